"""The flag-shaped law of a self-centring device, without slip or bearing.

Each way, the stress follows the slope k1 between two bilinear curves, which leave the line through the origin at the
activation stress and at 1 - beta of it. As in OpenSees, each way keeps the elastic line on which it last was above the
lower corner, so reloading after a long step down begins on the lower curve.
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
        return {"rest_up": 0.0, "rest_down": 0.0}

    @property
    def initial_tangent(self) -> float:
        return self.k1

    @property
    def traits(self) -> Traits:
        return Traits(elastic=self.thresholds.yielded)

    @property
    def thresholds(self) -> Thresholds:
        return yielding_at(-self.activation / self.k1, self.activation / self.k1)

    @staticmethod
    def respond(law: Named, state: Named, strain: Values, rate: Values, dt: float) -> Response:
        size, down = abs(strain), strain < 0.0
        elastic = law.k1 * (size - pick(down, state.rest_down, state.rest_up))
        bounded = min(max(elastic, law.lower + law.k2 * size), law.upper + law.k2 * size)
        is_open = law.k1 * size > law.lower + law.k2 * size
        stress = pick(is_open, bounded, law.k1 * size)
        state.rest_down = pick(is_open & down, size - stress / law.k1, state.rest_down)
        state.rest_up = pick(is_open & (strain > 0.0), size - stress / law.k1, state.rest_up)
        slides = is_open & ((bounded > elastic) | (bounded < elastic))
        return pick(down, -stress, stress), pick(slides, law.k2, law.k1), 0.0
