"""The flag-shaped law of a self-centring device, without slip or bearing.

Each way, the stress follows the slope k1 between two bilinear curves, which leave the line through the origin at the
activation stress and at 1 - beta of it.
"""

from __future__ import annotations

from dataclasses import dataclass

from huntfill.laws.arithmetic import Named, Response, Values, pick
from huntfill.laws.dimensions import Dimensions
from huntfill.laws.equations import (
    Equations,
    Traits,
    yielding_at,
)
from huntfill.laws.law import Thresholds


@dataclass(frozen=True)
class SelfCentering(Equations, kind="self-centering"):
    material = "SelfCentering"
    dimensions = Dimensions(stresses="activation", moduli="k1 k2")

    k1: float
    k2: float
    activation: float
    beta: float

    @property
    def is_covered(self) -> bool:
        return self.activation > 0 and 0 <= self.k2 < self.k1 and 0 <= self.beta <= 1

    @property
    def constants(self) -> dict[str, float]:
        intercept = self.activation * (1 - self.k2 / self.k1)
        return {"k1": self.k1, "k2": self.k2, "upper": intercept, "lower": (1 - self.beta) * intercept}

    @property
    def virgin(self) -> dict[str, float]:
        return {"rest": 0.0}

    @property
    def initial_tangent(self) -> float:
        return self.k1

    @property
    def traits(self) -> Traits:
        return Traits(may_lag=True, elastic=self.thresholds.yielded)

    @property
    def thresholds(self) -> Thresholds:
        return yielding_at(-self.activation / self.k1, self.activation / self.k1)

    @staticmethod
    def respond(law: Named, state: Named, strain: Values, rate: Values, dt: float) -> Response:
        sign, size = pick(strain < 0.0, -1.0, 1.0), abs(strain)
        elastic = law.k1 * (size - max(sign * state.rest, 0.0))
        bounded = min(max(elastic, law.lower + law.k2 * size), law.upper + law.k2 * size)
        stress = min(bounded, law.k1 * size)
        state.rest = sign * (size - stress / law.k1)
        return sign * stress, pick((bounded == elastic) | (bounded >= law.k1 * size), law.k1, law.k2), 0.0
