"""Menegotto-Pinto steel, OpenSees's Steel02, which may tire or be broken."""

from __future__ import annotations

from dataclasses import dataclass

from huntfill.keys import Keyed
from huntfill.laws.dimensions import Dimensioned, Dimensions
from huntfill.laws.law import DefineMaterial, Law


@dataclass(frozen=True)
class Fatigue(Keyed, Dimensioned):
    """Coffin-Manson life N = (range / e0)^(1 / m); a fractured fibre keeps `stiffness_ratio` of E."""

    first_fields = "e0 m stiffness_ratio"
    dimensions = Dimensions(strains="e0")

    e0: float
    m: float
    stiffness_ratio: float


@dataclass(frozen=True)
class Steel(Law, kind="steel"):
    """Menegotto-Pinto steel with Filippou's isotropic hardening; in a spring, moment against rotation."""

    first_fields = "fy E b R0 cR1 cR2 a1 a2 a3 a4 fatigue"
    dimensions = Dimensions(stresses="fy", moduli="E")

    fy: float
    E: float
    b: float
    R0: float = 20.0
    cR1: float = 0.925
    cR2: float = 0.15
    a1: float = 0.0
    a2: float = 1.0
    a3: float = 0.0
    a4: float = 1.0
    fatigue: Fatigue | None = None
    broken_ratio: float = 0.0  # in a member that can break whole: the share of E that is left when it breaks

    @property
    def parallel_E(self) -> float:
        """Of a soft material beside the steel, which keeps a fractured model solvable."""
        return self.E * (self.fatigue.stiffness_ratio if self.fatigue else self.broken_ratio)

    def opensees(self, define: DefineMaterial) -> int:
        curve = (self.fy, self.E, self.b, self.R0, self.cR1, self.cR2)
        tag = define("Steel02", *map(float, (*curve, self.a1, self.a2, self.a3, self.a4)))
        if self.fatigue:
            tag = define("Fatigue", tag, "-E0", self.fatigue.e0, "-m", self.fatigue.m)
        if self.broken_ratio:
            tag = define("Multiplier", tag, 1.0)  # set to zero when its member breaks
        return define("Parallel", tag, define("Elastic", self.parallel_E)) if self.parallel_E else tag
