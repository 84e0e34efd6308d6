"""A building to its nonlinear mesh."""

from __future__ import annotations

from itertools import accumulate, pairwise

from huntfill.errors import InputError
from huntfill.quantities import G
from huntfill.structure.braces import add_brace
from huntfill.structure.bracing import diagonals
from huntfill.structure.building import Building, Role
from huntfill.structure.draft import Draft
from huntfill.structure.mesh import ROTATION, ElasticBeam, ElasticTruss, FibreBeam, Floor, Mesh, Tie, X, Y
from huntfill.structure.sections import RestrainedCore

_LEANING_AREA_M2 = 1.0  # of the leaning column and its ties: rigid beside any real member
_LEANING_INERTIA_M4 = 1e-10


def build_mesh(building: Building, source: str = "") -> Mesh:
    """`source` names the file in messages."""
    building.require_members(source or building.name)
    return _Frame(building, source or building.name).build()


class _Frame:
    def __init__(self, building: Building, source: str) -> None:
        self.building, self.source = building, source
        self.draft = Draft(building.modelling)
        self.levels = [0.0, *accumulate(storey.height_m for storey in building.storey)]
        self.lines = range(building.bays + 1)
        self.joints: dict[tuple[int, float], int] = {}

    def build(self) -> Mesh:
        floors = []
        # Braces first: a beam is split only where a brace or its gravity load needs a joint.
        brace_masses = [self._add_braces(index) for index in range(len(self.building.storey))]
        for index, storey in enumerate(self.building.storey):
            self.draft.member_mass_t = brace_masses[index]
            self._add_columns(index)
            self._add_beams(index)
            weight = storey.weight_kN / self.building.frames_per_direction
            floors.append(Floor(tuple(self._joint(index + 1, line) for line in self.lines), storey.height_m, weight))
            self._add_floor_mass(index, floors[-1])
        if self.building.modelling.leaning_column:
            self._add_leaning_column(floors)
        return self.draft.finish(floors)

    def _joint(self, level: int, position: float) -> int:
        if (level, position) not in self.joints:
            # A brace that lands between the columns has its own footing, which does not turn.
            pinned = self.building.base == "pinned" and position == int(position)
            fixed = () if level else (X, Y) if pinned else (X, Y, ROTATION)
            self.joints[level, position] = self.draft.node(position * self.building.bay_m, self.levels[level], fixed)
        return self.joints[level, position]

    def _add_member(self, index: int, role: Role, i: int, j: int) -> None:
        shape, m = self.building.storey[index].section(role), self.building.modelling
        assert not isinstance(shape, RestrainedCore)
        axis = self.building.column_axis if role == "column" else "strong"
        section = self.draft.section(shape, axis, self.draft.steel(self.building.expected_fy(role)))
        self.draft.add(FibreBeam(i, j, section, m.integration_points, m.frame_transformation), shape.area)

    def _add_columns(self, index: int) -> None:
        for line in self.lines:
            self._add_member(index, "column", self._joint(index, line), self._joint(index + 1, line))

    def _add_beams(self, index: int) -> None:
        building, level = self.building, index + 1
        load = building.storey[index].weight_kN / building.frames_per_direction * building.gravity_share / building.bays
        for bay in range(building.bays):
            left, right = self._joint(level, bay), self._joint(level, bay + 1)
            nodes = [self.draft.hinge(end) if building.beam_ends == "pinned" else end for end in (left, right)]
            if load or (level, bay + 0.5) in self.joints:
                nodes.insert(1, self._joint(level, bay + 0.5))
                # Half at mid-span gives a simple beam the moment of the same load spread evenly.
                for node, share in ((left, 0.25), (nodes[1], 0.5), (right, 0.25)):
                    self.draft.add_weight(node, share * load)
            for i, j in pairwise(nodes):
                self._add_member(index, "beam", i, j)

    def _add_braces(self, index: int) -> float:
        """Returns their mass."""
        building = self.building
        self.draft.member_mass_t = 0.0
        crossed = building.bracing == "x" and building.diagonals_joined
        section, fy = building.storey[index].section("brace"), building.expected_fy("brace")
        for bay in range(building.bays):
            middles = []
            for diagonal in diagonals(building.bracing, index, bay):
                ends = self._joint(index, diagonal.bottom), self._joint(index + 1, diagonal.top)
                where = f"storey {index + 1}" + (f" bay {bay + 1}" if building.bays > 1 else "")
                name = f"{where} {'rising' if diagonal.top > diagonal.bottom else 'falling'}"
                middles.append(add_brace(self.draft, ends, section, fy, index + 1, name, crossed))
            if len(middles) == 2 and middles[0] is not None and middles[1] is not None:
                self.draft.ties.append(Tie(middles[0], middles[1]))
        return self.draft.member_mass_t

    def _add_floor_mass(self, index: int, floor: Floor) -> None:
        rest = floor.weight_kN / G - self.draft.member_mass_t
        if rest <= 0:
            raise InputError(
                f"{self.source}: storey[{index + 1}].weight_kN: the frame's own steel weighs more than its "
                "share of this floor. Give the whole floor's weight, in kN."
            )
        for node in floor.nodes:
            self.draft.add_mass(node, rest / len(floor.nodes))

    def _add_leaning_column(self, floors: list[Floor]) -> None:
        draft = self.draft
        x = (self.building.bays + 0.5) * self.building.bay_m
        below = draft.node(x, 0.0, (X, Y, ROTATION))
        for floor, level in zip(floors, self.levels[1:], strict=True):
            node = draft.node(x, level, (ROTATION,))
            draft.add_weight(node, floor.weight_kN * (1 - self.building.gravity_share))
            draft.add(ElasticBeam(below, node, draft.E * _LEANING_AREA_M2, draft.E * _LEANING_INERTIA_M4, "p-delta"))
            draft.add(ElasticTruss(floor.nodes[-1], node, draft.E * _LEANING_AREA_M2, corotational=False))
            below = node
