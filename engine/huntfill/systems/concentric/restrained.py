"""The design of a frame with buckling-restrained braces."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from huntfill.building.building import Building
from huntfill.codes.rules import Rule
from huntfill.design.verification import Verification
from huntfill.mesh.sections import Corners
from huntfill.standards import ec3
from huntfill.systems.braced.keys import BracedFrame
from huntfill.systems.concentric.fuses import (
    DEFORMATION_CLAUSE,
    SPREAD_CLAUSE,
    Delivered,
    FuseRules,
    FuseSizing,
    fine_sizes,
)

_M2_PER_MM2 = 1e-6
_CORE_AREAS_MM2 = (100.0, 40_000.0)


@dataclass(frozen=True, eq=False)
class RestrainedRules(FuseRules):
    """A size is the core's area in mm2."""

    building: BracedFrame

    uniform = ("brace", SPREAD_CLAUSE)
    resistance_rule = Rule.BRACE_RESISTANCE

    def size(self, index: int) -> float:
        return self.building.storey[index].section("brace").area / _M2_PER_MM2

    def resistance_kN(self, size: float) -> float:
        return size * _M2_PER_MM2 * self.building.nominal_fy("brace") / self.building.design.gamma_m0

    def delivered(self, index: int) -> Delivered:
        rules = self.building.design
        tension = rules.gamma_ov * rules.brb_omega * rules.gamma_m0 * self.resistance_kN(self.size(index))
        return Delivered(tension, rules.brb_beta * tension)

    def deformation_check(self, index: int) -> Verification:
        building = self.building
        core_m = building.brace_length_m(index) * building.brace_modelling(index).core_share
        elastic = self.fuse_force_kN(index) / (ec3.E * self.size(index) * _M2_PER_MM2)
        strain = elastic + self.plastic_drift_m(index) * building.brace_slope(index)[0] / core_m
        limit = building.design.brb_design_strain
        return Verification(Rule.CORE_STRAIN, DEFORMATION_CLAUSE, index + 1, "brace", strain, limit)

    def not_checked(self) -> tuple[str, ...]:
        return ("the casings of the restrained braces, whose steel is not counted, and their qualification by tests",)


@dataclass(frozen=True, eq=False)
class CoreSizing(FuseSizing):
    role: str = "brace"

    def stock(self, corners: Corners) -> tuple[float, ...]:
        return fine_sizes(*_CORE_AREAS_MM2)

    def name(self, size: float) -> str:
        return f"BRB{size:g}"

    def storey_keys(self, size: float, building: Building, storey: int) -> dict[str, Any]:
        return {"brace": self.name(size)}
