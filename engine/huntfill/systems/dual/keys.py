"""The keys of a dual frame: a moment frame beside a braced one. The floors tie them together."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from huntfill.building.building import MAX_BAYS, Building
from huntfill.building.design_keys import MAX_STOREYS
from huntfill.building.distributions import Distribution
from huntfill.building.frame_parts import FramePart
from huntfill.building.section_keys import Grade, ShapeName
from huntfill.building.strokes import Stroke
from huntfill.codes.code import Framing
from huntfill.members.hinge_keys import HingeModelling
from huntfill.members.link_modelling import LINK, LinkModelling
from huntfill.members.rating import MemberRating
from huntfill.members.roles import Role
from huntfill.standards.fema356 import BRACED_FRAME_DRIFTS, DriftLevels
from huntfill.systems.braced.keys import BracedFrame
from huntfill.systems.concentric.keys import BraceType, Bracing, ConcentricFrame
from huntfill.systems.eccentric.keys import EccentricFrame, LinkedStorey
from huntfill.systems.moment.keys import HingedFrame, JointedStorey, MomentFrame, MomentStorey
from huntfill.validated import Settings, SettingsT

MOMENT = FramePart("moment", {"column": "moment_column", "beam": "moment_beam", "inner_column": "moment_inner_column"})
_COLUMN, _BEAM, _INNER_COLUMN = (replace(role, name=MOMENT.key(role.name)) for role in MomentFrame.roles)
_GAP_BAYS = 0.5  # between the two frames, in the mesh and in drawings


class DualModelling(LinkModelling, HingeModelling):
    pass


class DualStorey(LinkedStorey, JointedStorey):
    moment_column: ShapeName | None = None
    moment_inner_column: ShapeName | None = None
    moment_beam: ShapeName | None = None

    @property
    def of_moment_frame(self) -> MomentStorey:
        return _part_of(self, MomentStorey, **{role: self.value(key) for role, key in MOMENT.section_keys.items()})


def _part_of(whole: Settings, kind: type[SettingsT], **own: Any) -> SettingsT:
    """With the keys that the two have in common, whose values are already valid."""
    fields = kind.model_fields
    return kind.model_construct(**{key: value for key, value in whole if key in fields} | own)


class DualFrame(HingedFrame):
    """`bays`, `bay_m` and the plain names of members belong to the braced frame."""

    roles: ClassVar[tuple[Role, ...]] = (*BracedFrame.roles, _COLUMN, _BEAM, LINK, _INNER_COLUMN)
    detail_keys: ClassVar[tuple[str, ...]] = EccentricFrame.detail_keys + MomentFrame.detail_keys
    archetype_defaults: ClassVar[Mapping[str, Any]] = {"bracing": "x"}

    bracing: Bracing | Literal["eccentric"]
    diagonals_joined: bool = True
    brace_type: BraceType | None = None
    brace_steel: Grade | None = None
    link_m: float | None = Field(default=None, ge=0.15, le=10)
    link_steel: Grade | None = None
    moment_bays: int = Field(default=1, ge=1, le=MAX_BAYS)
    moment_bay_m: float | None = Field(default=None, ge=1, le=30)
    modelling: DualModelling = DualModelling()
    storey: tuple[DualStorey, ...] = Field(min_length=1, max_length=MAX_STOREYS)

    @model_validator(mode="after")
    def _links_need_eccentric_bracing(self) -> Self:
        braced = self.braced_frame
        if isinstance(braced, EccentricFrame):
            braced.require_links_to_fit()
            if self.brace_type == "restrained":
                raise ValueError("brace_type: the link yields here, so the braces cannot be restrained ones")
        elif self.link_m or any(storey.link or storey.link_m for storey in self.storey):
            raise ValueError('link and link_m need bracing = "eccentric"')
        return self

    @property
    def braced_frame(self) -> BracedFrame:
        share = self.gravity_share * self.bays * self.bay_m / (self.bays * self.bay_m + self._moment_span_m)
        return _part_of(self, EccentricFrame if self.bracing == "eccentric" else ConcentricFrame, gravity_share=share)

    @property
    def moment_frame(self) -> MomentFrame:
        return _part_of(
            self,
            MomentFrame,
            storey=tuple(storey.of_moment_frame for storey in self.storey),
            bays=self.moment_bays,
            bay_m=self.moment_bay_m or self.bay_m,
            beam_ends="fixed",
            column_axis="strong",
            gravity_share=self.gravity_share * self._moment_span_m / (self.bays * self.bay_m + self._moment_span_m),
        )

    @property
    def _moment_span_m(self) -> float:
        return self.moment_bays * (self.moment_bay_m or self.bay_m)

    @property
    def framing(self) -> Framing:
        return self.braced_frame.framing

    @property
    def is_symmetric(self) -> bool:
        return self.braced_frame.is_symmetric

    @property
    def drift_levels(self) -> DriftLevels:
        return BRACED_FRAME_DRIFTS.noting("the braced part of a dual frame is taken to reach its limits first")

    @property
    def label(self) -> str:
        return f"{self.system}-{self.bracing}"

    def load_on_frame_kN(self, storey: int) -> float:
        return self.braced_frame.load_on_frame_kN(storey) + self.moment_frame.load_on_frame_kN(storey)

    @property
    def width_m(self) -> float:
        return (self.bays + _GAP_BAYS) * self.bay_m + self._moment_span_m

    def require_members(self, source: str | Path) -> None:
        super().require_members(source)
        self.braced_frame.require_members(source)

    def outline(self, storey: int) -> list[Stroke]:
        braced, moment = self.braced_frame, self.moment_frame
        start, scale = self.bays + _GAP_BAYS, moment.bay_m / self.bay_m
        moved = [
            s._replace(bays=(start + s.bays[0] * scale, start + s.bays[1] * scale)) for s in moment.outline(storey)
        ]
        return [*braced.outline(storey), *moved, Stroke("tie", (self.bays, start), (storey + 1, storey + 1))]

    def ratings(self) -> list[MemberRating]:
        return self.braced_frame.ratings()

    def member_warnings(self) -> list[str]:
        return self.braced_frame.member_warnings()

    def value_of(self, setting: str) -> float | None:
        return self._owner_of(setting).value_of(setting)

    def roles_with(self, setting: str) -> tuple[str, ...]:
        return self._owner_of(setting).roles_with(setting)

    def _owner_of(self, setting: str) -> Building:
        return self.braced_frame if setting in LinkModelling.model_fields else self.moment_frame

    def usual_uncertainty(self) -> dict[str, Distribution]:
        return self.braced_frame.usual_uncertainty() | self.moment_frame.usual_uncertainty()

    def modelled_as(self) -> str:
        return f"{self.braced_frame.modelled_as()}, beside a moment frame of {self.moment_frame.modelled_as()}"
