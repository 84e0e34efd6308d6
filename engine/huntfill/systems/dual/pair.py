"""What every dual frame has: a braced part and a moment part, each of which is a building of its own system."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import replace
from pathlib import Path
from typing import Any

from huntfill.building.building import Building
from huntfill.building.distributions import Distribution
from huntfill.building.frame_parts import FramePart
from huntfill.building.section_keys import Grade, ShapeName
from huntfill.codes.code import Framing
from huntfill.members.hinge_keys import HingeModelling
from huntfill.members.rating import MemberRating
from huntfill.mesh.modelling import Modelling
from huntfill.standards.fema356 import BRACED_FRAME_DRIFTS, DriftLevels
from huntfill.systems.braced.keys import BracedFrame, with_cores_as_analysed
from huntfill.systems.moment.keys import HingedFrame, JointedStorey, MomentFrame
from huntfill.validated import Settings, SettingsT

MOMENT = FramePart("moment", {"column": "moment_column", "beam": "moment_beam", "inner_column": "moment_inner_column"})
MOMENT_ROLES = tuple(replace(role, name=MOMENT.key(role.name)) for role in MomentFrame.roles)
_OF_HINGES = set(HingeModelling.model_fields) - set(Modelling.model_fields)


def part_of(whole: Settings, kind: type[SettingsT], **own: Any) -> SettingsT:
    """With the keys that the two have in common, whose values are already valid."""
    fields = kind.model_fields
    return kind.model_construct(**{key: value for key, value in whole if key in fields} | own)


class MomentSections(JointedStorey):
    moment_column: ShapeName | None = None
    moment_inner_column: ShapeName | None = None
    moment_beam: ShapeName | None = None


class FramePair(HingedFrame):
    diagonals_joined: bool = True
    brace_steel: Grade | None = None

    @property
    @abstractmethod
    def braced_frame(self) -> BracedFrame: ...

    @property
    @abstractmethod
    def moment_frame(self) -> MomentFrame: ...

    @property
    def framing(self) -> Framing:
        return self.braced_frame.framing

    @property
    def bracing_in_words(self) -> str:
        return self.braced_frame.bracing_in_words or self.braced_frame.framing

    @property
    def is_symmetric(self) -> bool:
        return self.braced_frame.is_symmetric

    @property
    def drift_levels(self) -> DriftLevels:
        return BRACED_FRAME_DRIFTS.noting("the braced part of a dual frame is taken to reach its limits first")

    @classmethod
    def as_analysed(cls, stored: dict[str, Any]) -> dict[str, Any]:
        return super().as_analysed(with_cores_as_analysed(stored))

    def require_members(self, source: str | Path) -> None:
        super().require_members(source)
        self.braced_frame.require_members(source)

    def ratings(self) -> list[MemberRating]:
        return self.braced_frame.ratings()

    def member_warnings(self) -> list[str]:
        return self.braced_frame.member_warnings()

    def value_of(self, setting: str) -> float | None:
        return self._owner_of(setting).value_of(setting)

    def roles_with(self, setting: str) -> tuple[str, ...]:
        return self._owner_of(setting).roles_with(setting)

    def _owner_of(self, setting: str) -> Building:
        return self.moment_frame if setting in _OF_HINGES else self.braced_frame

    def usual_uncertainty(self) -> dict[str, Distribution]:
        return self.braced_frame.usual_uncertainty() | self.moment_frame.usual_uncertainty()
