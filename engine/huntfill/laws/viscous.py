"""A dashpot, whose stress is C |v|^alpha. It has no stiffness."""

from __future__ import annotations

from dataclasses import dataclass, replace

from huntfill.laws.arithmetic import Named, Response, Values, power
from huntfill.laws.equations import (
    Equations,
    Traits,
)
from huntfill.laws.law import Law


@dataclass(frozen=True)
class Viscous(Equations, kind="viscous"):
    material = "Viscous"

    C: float
    alpha: float
    least_rate: float = 1e-11  # the damping tangent is taken at no less, as it may be infinite at rest

    def converted(self, strain: float, stress: float) -> Law:
        return replace(self, C=self.C * stress / strain**self.alpha, least_rate=self.least_rate * strain)

    @property
    def is_covered(self) -> bool:
        return self.alpha > 0 and self.least_rate > 0

    @property
    def initial_tangent(self) -> float:
        return 0.0

    @property
    def traits(self) -> Traits:
        return Traits(viscous=True)

    @staticmethod
    def respond(law: Named, state: Named, strain: Values, rate: Values, dt: float) -> Response:
        speed = max(abs(rate), law.least_rate)
        secant = law.C * power(speed, law.alpha - 1.0)
        return secant * rate, 0.0, law.alpha * secant
