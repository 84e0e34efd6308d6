"""A building's mesh under construction."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from itertools import accumulate
from typing import NoReturn

from huntfill.building.building import Building, BuildingT
from huntfill.building.frame_parts import MAIN, FramePart
from huntfill.errors import InputError
from huntfill.members.hinge_regressions import Untested
from huntfill.mesh.draft import Draft
from huntfill.mesh.gauges import Gauge, SpringResponse
from huntfill.mesh.parts import ROTATION, ElasticTruss, FibreBeam, Floor, X, Y
from huntfill.quantities import G
from huntfill.systems.gravity_check import StandingColumn

RIGID_AREA_M2 = 1.0  # of the leaning column and of ties: rigid beside any real member

MemberName = tuple[str, str]  # its role, and its place
ByMember = Mapping[MemberName, Mapping[str, float]]


class FrameDraft:
    """A grid of joints for a lateral system to add its members to."""

    def __init__(self, building: Building, source: str, by_member: ByMember) -> None:
        self.building, self.source, self._by_member = building, source, by_member
        self.begun: dict[MemberName, None] = {}
        self.draft = Draft(building.modelling)
        self.levels = [0.0, *accumulate(storey.height_m for storey in building.storey)]
        self.joints: dict[tuple[int, float], int] = {}
        self.untested: list[tuple[str, str, Untested]] = []  # with the member's role and section
        self.columns: list[StandingColumn] = []
        self.fallen_beams: list[str] = []  # a sentence on each that gravity alone makes a mechanism
        self._part, self._left_m = MAIN, 0.0

    def beside(self, part: FramePart, building: Building, left_m: float) -> FrameDraft:
        """A second grid of joints in the same mesh."""
        other = copy.copy(self)
        other.building, other.joints, other._part, other._left_m = building, {}, part, left_m
        return other

    def named(self, storey: int, member: str) -> str:
        return " ".join(filter(None, (f"storey {storey + 1}", self._part.name, member)))

    def refuse(self, storey: int | None, key: str, cause: str) -> NoReturn:
        place = key if storey is None else f"storey[{storey + 1}].{self._part.key(key)}"
        raise InputError(f"{self.source}: {place}: {cause}")

    def tie_along_floor(self, i: int, j: int) -> None:
        self.draft.add(ElasticTruss(i, j, self.draft.E * RIGID_AREA_M2, corotational=False))

    def joint(self, level: int, position: float) -> int:
        """The node on this floor (0 is the ground), so many bays from the left column."""
        if (level, position) not in self.joints:
            # A brace that lands between the columns has its own footing, which does not turn.
            pinned = self.building.base == "pinned" and position == int(position)
            fixed = () if level else (X, Y) if pinned else (X, Y, ROTATION)
            x = self._left_m + position * self.building.bay_m
            self.joints[level, position] = self.draft.node(x, self.levels[level], fixed)
        return self.joints[level, position]

    def begin_member(self, building: BuildingT, role: str, place: str) -> BuildingT:
        """The building with this member's own settings, which the draft takes too."""
        self.begun[role, place] = None
        own = building.with_modelling(self.source, **self._by_member.get((role, place), {}))
        self.draft.modelling = own.modelling
        return own

    def add_fibre_member(self, storey: int, role: str, i: int, j: int) -> int:
        number = int(self.draft.nodes[i].x / self.building.bay_m + 1e-6) + 1  # both halves of a beam have the same
        own = self.begin_member(self.building, role, f"storey {storey + 1} {role} {number}")
        shape, m = own.storey[storey].shape(role), own.modelling
        axis = self.building.column_axis if role == "column" else "strong"
        section = self.draft.section(shape, axis, self.draft.steel(own.expected_fy(role)))
        return self.draft.add(FibreBeam(i, j, section, m.integration_points, m.frame_transformation), shape.area)

    def gauge_springs(self, first: int, quantity: str, storey: int, limit: float = 0.0, scale: float = 1.0) -> None:
        """The deformation of each spring from the `first` on. A limit of 0 is none."""
        for place, spring in enumerate(self.draft.springs[first:], start=first):
            sensors = (SpringResponse(place),)
            self.draft.gauges.append(Gauge(quantity, sensors, scale, spring.name, storey + 1, limit or None))

    def add_floor(self, index: int) -> Floor:
        """It takes the mass that the storey's own members have not."""
        building, keys = self.building, self.building.storey[index]
        nodes = tuple(self.joint(index + 1, line) for line in range(building.bays + 1))
        floor = Floor(nodes, keys.height_m, keys.weight_kN / building.frames_per_direction)
        rest = floor.weight_kN / G - self.draft.member_mass_t
        if rest <= 0:
            raise InputError(
                f"{self.source}: storey[{index + 1}].weight_kN: the frame's own steel weighs more than its "
                "share of this floor. Give the whole floor's weight, in kN."
            )
        for node in floor.nodes:
            self.draft.add_mass(node, rest / len(floor.nodes))
        return floor
