"""The keys of a row of bays, of which some are braced and the others are moment bays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from huntfill.building.building import MAX_BAYS
from huntfill.building.design_keys import MAX_STOREYS
from huntfill.building.section_keys import ShapeName
from huntfill.building.strokes import Stroke
from huntfill.members.brace_modelling import BraceModelling
from huntfill.members.hinge_keys import HingeModelling
from huntfill.members.roles import BEAM, Role
from huntfill.systems.braced.keys import BracedFrame, BracedStorey, Diagonal
from huntfill.systems.concentric.keys import Bracing, ConcentricFrame, diagonals
from huntfill.systems.dual.pair import MOMENT, MOMENT_ROLES, FramePair, MomentSections, part_of
from huntfill.systems.moment.keys import MomentFrame, MomentStorey

_INNER_BEAM = replace(BEAM, name="moment_inner_beam", settings=(), required=False)


class SharedDualModelling(BraceModelling, HingeModelling):
    pass


class SharedDualStorey(BracedStorey, MomentSections):
    moment_inner_beam: ShapeName | None = None


class BracedBays(ConcentricFrame):
    """The whole row, as the braces know it."""

    braced_bays: tuple[int, ...]  # from 1

    def diagonals(self, storey: int, bay: int | None = None) -> tuple[Diagonal, ...]:
        """By default of the first braced bay. Single diagonals alternate from one braced bay to the next."""
        bay = self.braced_bays[0] - 1 if bay is None else bay
        if bay + 1 not in self.braced_bays:
            return ()
        number = self.braced_bays.index(bay + 1)
        return tuple(
            Diagonal(one.bottom + bay - number, one.top + bay - number)
            for one in diagonals(self.bracing, storey, number)
        )

    @property
    def diagonal_imbalance(self) -> float | None:
        count = len(self.braced_bays)
        return (count % 2) / count if len(self.diagonals(0)) == 1 else None


class _SharedStorey(MomentStorey):
    braced_column: ShapeName | None = None


class MomentBays(MomentFrame):
    """The whole row, as a moment bay knows it: its beams end at the faces of the braced bays' columns."""

    shared_lines: frozenset[int]

    def column_role(self, storey: int, line: int) -> str:
        return "braced_column" if line in self.shared_lines else super().column_role(storey, line)


class SharedDualFrame(FramePair):
    """`bays` counts them all. The plain names of members belong to the braced bays."""

    roles: ClassVar[tuple[Role, ...]] = (*BracedFrame.roles, *MOMENT_ROLES, _INNER_BEAM)

    bracing: Bracing
    bays: int = Field(ge=2, le=MAX_BAYS)
    braced_bays: tuple[int, ...] = Field(min_length=1, max_length=MAX_BAYS)
    column_axis: Literal["strong"] = "strong"
    modelling: SharedDualModelling = SharedDualModelling()
    storey: tuple[SharedDualStorey, ...] = Field(min_length=1, max_length=MAX_STOREYS)

    @model_validator(mode="after")
    def _bays_of_both_kinds(self) -> Self:
        if not (
            set(self.braced_bays) < set(range(1, self.bays + 1)) and len(set(self.braced_bays)) == len(self.braced_bays)
        ):
            raise ValueError(
                f"braced_bays: count from 1 to {self.bays}, name each once, and leave at least one as a moment bay"
            )
        return self

    @property
    def shared_lines(self) -> frozenset[int]:
        """Those on either side of a braced bay."""
        return frozenset(line for bay in self.braced_bays for line in (bay - 1, bay))

    @property
    def moment_bay_indices(self) -> list[int]:
        return [bay for bay in range(self.bays) if bay + 1 not in self.braced_bays]

    def moment_bays_beside(self, line: int) -> list[int]:
        return [bay for bay in self.moment_bay_indices if bay in (line - 1, line)]

    @property
    def braced_frame(self) -> BracedBays:
        return part_of(self, BracedBays, braced_bays=tuple(sorted(self.braced_bays)))

    @property
    def moment_frame(self) -> MomentBays:
        return self.moment_frame_with_beams_of(self.moment_bay_indices)

    def moment_frame_with_beams_of(self, bays: Sequence[int]) -> MomentBays:
        """Each storey has the deepest beam of these bays, which sets the depth of a joint between them."""

        def of_moment_frame(storey: SharedDualStorey) -> _SharedStorey:
            keys = [self._beam_key(storey, bay) for bay in bays]
            beam = max(keys, key=lambda key: storey.shape(key).h if storey.value(key) else 0.0)
            sections = {role: storey.value(key) for role, key in (*MOMENT.section_keys.items(), ("beam", beam))}
            return part_of(storey, _SharedStorey, braced_column=storey.column, **sections)

        storeys = tuple(map(of_moment_frame, self.storey))
        return part_of(self, MomentBays, storey=storeys, beam_ends="fixed", shared_lines=self.shared_lines)

    def _beam_key(self, storey: SharedDualStorey, bay: int) -> str:
        return _INNER_BEAM.name if storey.moment_inner_beam and 0 < bay < self.bays - 1 else MOMENT.key("beam")

    @property
    def has_moment_bays(self) -> bool:
        return True

    @property
    def is_symmetric(self) -> bool:
        mirrored = {self.bays + 1 - bay for bay in self.braced_bays}
        return super().is_symmetric and mirrored == set(self.braced_bays)

    def outline(self, storey: int) -> list[Stroke]:
        return self.braced_frame.outline(storey)

    def modelled_as(self) -> str:
        braced, moment = self.braced_frame.modelled_as(), self.moment_frame.modelled_as()
        return f"braced bays of {braced}, which share their columns with moment bays of {moment}"
