"""Concrete with no tension: the envelope of Kent, Scott and Park, and unloading after Karsan and Jirsa (1969).

With n the peak strain, up to crushing, over e0, it unloads and reloads on a line to the strain e0 (0.145 n^2 + 0.13 n),
or to e0 (0.707 (n - 2) + 0.834) from n = 2. That line is never steeper than 2 fc / e0.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from huntfill.laws.arithmetic import Named, Response, Values, anywhere, pick
from huntfill.laws.dimensions import Dimensions
from huntfill.laws.equations import (
    Equations,
)
from huntfill.laws.law import NEVER, Thresholds


@dataclass(frozen=True)
class Concrete01(Equations, kind="concrete01"):
    """All four are taken as compressive, whatever their signs."""

    material = "Concrete01"
    dimensions = Dimensions(strains="e0 eu", stresses="fc fu")

    fc: float
    e0: float
    fu: float
    eu: float

    @property
    def is_covered(self) -> bool:
        return self.fc != 0 and 0 < abs(self.e0) < abs(self.eu)

    @property
    def constants(self) -> dict[str, float]:
        return envelope_constants(self.fc, self.e0, self.fu, self.eu)

    @property
    def virgin(self) -> dict[str, float]:
        return {"lowest": 0.0, "closing": 0.0, "slope": self.initial_tangent}

    @property
    def initial_tangent(self) -> float:
        return abs(2 * self.fc / self.e0)

    @property
    def thresholds(self) -> Thresholds:
        return Thresholds((-abs(self.e0), math.inf), (-abs(self.e0), math.inf), NEVER)

    @staticmethod
    def respond(law: Named, state: Named, strain: Values, rate: Values, dt: float) -> Response:
        further = strain < state.lowest
        stress, tangent = envelope(law, strain)
        if anywhere(further):
            n = max(strain, law.eu) / law.e0
            closing = law.e0 * pick(n < 2.0, n * (0.145 * n + 0.13), 0.707 * (n - 2.0) + 0.834)
            closing = max(closing, strain - stress / law.E)
            state.slope = pick(further, pick(closing > strain, stress / (strain - closing), law.E), state.slope)
            state.closing, state.lowest = pick(further, closing, state.closing), min(strain, state.lowest)
        slope = pick(strain > state.closing, 0.0, state.slope)
        return pick(further, stress, slope * (strain - state.closing)), pick(further, tangent, slope), 0.0


def envelope_constants(fc: float, e0: float, fu: float, eu: float) -> dict[str, float]:
    fc, e0, fu, eu = (-abs(value) for value in (fc, e0, fu, eu))
    return {"fc": fc, "e0": e0, "eu": eu, "E": 2 * fc / e0, "falling": (fu - fc) / (eu - e0)}


def envelope(law: Named, strain: Values) -> tuple[Values, Values]:
    """A parabola to the peak, a line to crushing, and then flat. Returns the stress and the tangent."""
    n = strain / law.e0
    rising = n < 1.0
    stress = pick(rising, law.fc * n * (2.0 - n), law.fc + law.falling * (max(strain, law.eu) - law.e0))
    return stress, pick(rising, law.E * (1.0 - n), pick(strain > law.eu, law.falling, 0.0))
