"""The rules for diagonals that yield both ways, through a fuse: a restrained core, or a device.

EN 1998-1:2004 has none. Fuses are sized as its braces are. All else is sized as in AISC 341, F4.3, for every fuse at
the force that it can deliver, and the fuse must reach its deformation at a multiple of the design drift.
"""

from __future__ import annotations

import math
from abc import abstractmethod
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from huntfill.codes.rules import Rule
from huntfill.design.analysis import above, framing_forces
from huntfill.design.linear_model import Group, beam_load_kN_m, own_weight_kN_m
from huntfill.design.member_sizing import Sizing
from huntfill.design.resistance import Actions, Lengths
from huntfill.design.rules import BraceValues, FrameRules, LoadCase
from huntfill.design.verification import Verification
from huntfill.mesh.sections import Shape
from huntfill.quantities import Array
from huntfill.systems.braced.rules import BracedRules

CAPACITY_CLAUSE = "after AISC 341 F4.3"
DEFORMATION_CLAUSE = "after AISC 341 F4.2"
SPREAD_CLAUSE = "after EC8 6.7.3(8)"
_SIZES_PER_DECADE = 80  # steps of 3%


class Delivered(NamedTuple):
    """The greatest forces in one diagonal (kN), without signs."""

    tension: float
    compression: float


@dataclass(frozen=True, eq=False)
class FuseRules(BracedRules):
    """The fuse is the first of `roles`. Its size is one number."""

    resistance_rule: ClassVar[Rule]

    @abstractmethod
    def size(self, index: int) -> float: ...

    @abstractmethod
    def resistance_kN(self, size: float) -> float: ...

    @abstractmethod
    def delivered(self, index: int) -> Delivered: ...

    @abstractmethod
    def deformation_check(self, index: int) -> Verification: ...

    def fuse_force_kN(self, index: int) -> float:
        """Under the design spectrum, before the second-order effects."""
        return float(self.response.seismic["brace", index][:, 0].max())

    @cached_property
    def forces_kN(self) -> Array:
        return self.amplification * np.array([self.fuse_force_kN(index) for index in range(len(self.heights))])

    @cached_property
    def omegas(self) -> Array:
        return np.array([self.resistance_kN(self.size(index)) for index in range(len(self.heights))]) / self.forces_kN

    def resistance_check(self, index: int, size: float) -> Verification:
        force, resistance = float(self.forces_kN[index]), self.resistance_kN(size)
        return Verification(
            self.resistance_rule, "after EC8 6.7.3(5)", index + 1, self.roles[0], force, resistance, "kN"
        )

    def brace_values(self, index: int) -> BraceValues:
        return BraceValues(None, float(self.forces_kN[index]), self.resistance_kN(self.size(index)))

    def checks_of_members(self, index: int) -> list[Verification]:
        others = (one for role in self.roles[1:] for one in self.member_checks(role, index, self.shape(role, index)))
        return [self.resistance_check(index, self.size(index)), self.deformation_check(index), *others]

    def plastic_drift_m(self, index: int) -> float:
        """At the multiple of the design drift that the fuse must reach. It takes all of this."""
        reached = self.building.design.deformation_factor * self.design_drifts_m[index]
        return float(reached - self.response.drifts_m[index])

    def own_checks(self, role: str, index: int, shape: Shape) -> list[Verification]:
        if role != "column":
            return []
        pull, resistance = self._column_force_kN(index, 1), self.member(role, shape).N_pl
        clause = f"{CAPACITY_CLAUSE}; EC3 6.2.3"
        return [Verification(Rule.AXIAL_FORCE, clause, index + 1, role, pull, resistance, "kN", "uplift")]

    def load_cases(self, role: str, index: int, shape: Shape) -> list[LoadCase]:
        case = self._cases[role, index]
        if role != "beam":
            return [case]
        # The diagonals give the beam no support against gravity.
        span, (N, M, V, psi) = self.building.bay_m, case.actions
        load = beam_load_kN_m(self.building, index) + own_weight_kN_m(shape.area)
        return [case._replace(actions=Actions(N, M + load * span**2 / 8, V + load * span / 2, psi))]

    @cached_property
    def _cases(self) -> dict[Group, LoadCase]:
        """Those of the beams are before gravity."""
        cases = {}
        for index in range(len(self.heights)):
            length = self.building.buckling_length_m(index)
            body = Actions(max(self.delivered(index)), 0.0)
            cases["brace", index] = LoadCase(body, Lengths(length, length), CAPACITY_CLAUSE)
            cases["column", index] = self._column_case(index)
            cases["beam", index] = self._beam_case(index)
        return cases

    @cached_property
    def _swaying(self) -> dict[Group, Array]:
        """The forces in columns and beams from all diagonals at once, in a sway to each side."""
        return framing_forces(self.building, [self._joint_forces(way) for way in (1, -1)])

    def _joint_forces(self, way: int) -> dict[tuple[int, float], float]:
        """Upward, in a sway to the right (1) or the left (-1)."""
        forces: dict[tuple[int, float], float] = defaultdict(float)
        for index in range(len(self.heights)):
            delivered, sine = self.delivered(index), self.building.brace_slope(index)[1]
            for bottom, top in self.building.storey_diagonals(index):
                pull = delivered.tension if way * (top - bottom) > 0 else -delivered.compression
                forces[index, bottom] += pull * sine
                forces[index + 1, top] -= pull * sine
        return forces

    def _sway_moment_kNm(self, index: int) -> float:
        """Of a beam that is fixed to its columns."""
        is_fixed = self.building.beam_ends == "fixed"
        return float(is_fixed * self.amplification[index] * self.response.seismic["beam", index][:, 1:].max())

    @cached_property
    def _frame_action_kN(self) -> Array:
        """What the shears of such beams add to each storey's columns, raised as the diagonals' forces are."""
        storeys = range(len(self.heights))
        forces = self.amplification * [self.response.seismic["brace", index][:, 0].max() for index in storeys]
        overstrength = (np.array([max(self.delivered(index)) for index in storeys]) / forces).min()
        return overstrength * above(np.array([2 * self._sway_moment_kNm(i) / self.building.bay_m for i in storeys]))

    def _column_force_kN(self, index: int, sign: int) -> float:
        """The greatest tension (1) or compression (-1)."""
        forces = self._swaying["column", index][:, 0] + self.response.gravity["column", index][:, :1]
        return max(float((sign * forces).max() + self._frame_action_kN[index]), 0.0)

    def _column_case(self, index: int) -> LoadCase:
        gravity, seismic = self.response.gravity["column", index], self.response.seismic["column", index]
        axial, swaying = self._column_force_kN(index, -1), self._swaying["column", index]
        moments = np.abs(gravity[:, 1:]) + self.amplification[index] * seismic[:, 1:] + np.abs(swaying[:, 1:]).max(2)
        # Combined modes have no signs, so single curvature is assumed.
        psi, height = (moments.min(axis=1) / np.maximum(moments.max(axis=1), 1e-9)).max(), float(self.heights[index])
        actions = Actions(*map(float, (axial, moments.max(), moments.sum(axis=1).max() / height, psi)))
        return LoadCase(actions, Lengths(height, height), CAPACITY_CLAUSE)

    def _beam_case(self, index: int) -> LoadCase:
        """Floors are rigid in the analysis, so the beam takes the whole thrust of the strongest diagonal at it."""
        building, span, sway_moment = self.building, self.building.bay_m, self._sway_moment_kNm(index)
        neighbours = range(index, min(index + 2, len(self.heights)))
        thrust = max(max(self.delivered(i)) * building.brace_slope(i)[0] for i in neighbours)
        moments = self._swaying["beam", index][:, 1:]  # of each half of a beam
        shear = (float(np.abs(moments.sum(axis=1)).max()) + sway_moment) / (span / 2)
        lengths = Lengths(span / 2 if self.is_propped(index) else span, min(building.design.beam_restraint_m, span))
        return LoadCase(Actions(thrust, float(np.abs(moments).max()) + sway_moment, shear), lengths, CAPACITY_CLAUSE)

    def is_propped(self, index: int) -> bool:
        """Whether diagonals hold the middle of the beam on this storey against buckling."""
        over = self.building.diagonals(index + 1) if index + 1 < len(self.heights) else ()
        return any(one.top % 1 for one in self.building.diagonals(index)) or any(one.bottom % 1 for one in over)


@dataclass(frozen=True, eq=False)
class FuseSizing(Sizing[float]):
    """Fuses are made to order, so their sizes come in fine steps."""

    scaling_preference: float | None = 1.0

    def stiffness(self, size: float) -> float:
        return size

    def cost(self, size: float, storey: int) -> float:
        return size

    def checks(self, rules: FrameRules, index: int, size: float) -> list[Verification]:
        assert isinstance(rules, FuseRules)
        return [rules.resistance_check(index, size)]

    def reserve(self, rules: FrameRules, index: int, size: float) -> float:
        assert isinstance(rules, FuseRules)
        return rules.resistance_kN(size) / float(rules.forces_kN[index])


@cache
def fine_sizes(least: float, most: float) -> tuple[float, ...]:
    """A geometric series, rounded to three digits."""
    first, last = (round(_SIZES_PER_DECADE * math.log10(end)) for end in (least, most))
    return tuple(float(f"{10 ** (step / _SIZES_PER_DECADE):.3g}") for step in range(first, last + 1))
