"""A Maxwell damper: a spring in series with a nonlinear dashpot (Akcelyan, Lignos and Hikino, 2018).

    F' = K (v - sign(F) (|F| / C)^(1 / alpha)),

with the rate v linear through a step. It is integrated by an adaptive exponential Rosenbrock method of the third
order, which is exact if alpha is 1, and stable however stiff the spring. As in OpenSees it has no stiffness, and so
no share in periods. Unlike there it gives its damping tangent, without which a stiff damper's step may not converge.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from huntfill.laws.arithmetic import Named, Response, Values, anywhere, exp, pick, power
from huntfill.laws.equations import (
    Equations,
    Traits,
)
from huntfill.laws.law import Law

_TOLERANCE = 1e-7  # of the force, in each part of a step
_MOST_PARTS = 10_000


@dataclass(frozen=True)
class ViscousDamper(Equations, kind="viscous-damper"):
    material = "ViscousDamper"

    K: float
    C: float
    alpha: float

    def converted(self, strain: float, stress: float) -> Law:
        return replace(self, K=self.K * stress / strain, C=self.C * stress / strain**self.alpha)

    @property
    def is_covered(self) -> bool:
        return self.K > 0 and self.C > 0 and 0 < self.alpha <= 1

    @property
    def virgin(self) -> dict[str, float]:
        return {"force": 0.0, "rate": 0.0}

    @property
    def initial_tangent(self) -> float:
        return 0.0

    @property
    def traits(self) -> Traits:
        return Traits(viscous=True)

    @staticmethod
    def respond(law: Named, state: Named, strain: Values, rate: Values, dt: float) -> Response:
        force, elapsed = state.force, 0.0 * rate
        damping, h, parts = elapsed, elapsed + dt, 0
        acceleration = (rate - state.rate) / dt
        while anywhere(h > 0.0) and parts < _MOST_PARTS:
            flow, slope = _flow(law, force)
            decay, phi1, phi2, phi3 = _phis(-h * law.K * slope)
            guess = force + h * law.K * (phi1 * (state.rate + acceleration * elapsed - flow) + h * phi2 * acceleration)
            error = 2.0 * h * phi3 * law.K * (flow + slope * (guess - force) - _flow(law, guess)[0])
            excess = abs(error) / (_TOLERANCE * max(max(abs(force), abs(guess)), 1e-100))
            good = excess < 1.0
            force = pick(good, guess + error, force)
            damping = pick(good, decay * damping + h * law.K * (phi1 * elapsed + h * phi2) / dt, damping)
            elapsed += pick(good, h, 0.0)
            h = min(h * min(max(0.8 * power(excess, -1.0 / 3.0), 0.1), 4.0), dt - elapsed)
            parts += 1
        state.force, state.rate = pick(h > 0.0, math.nan, force), rate
        return state.force, 0.0, damping


def _flow(law: Named, force: Values) -> tuple[Values, Values]:
    """The dashpot's rate under that force, and its derivative."""
    secant = power(abs(force) / law.C, 1.0 / law.alpha - 1.0) / law.C
    return secant * force, secant / law.alpha


def _phis(z: Values) -> tuple[Values, Values, Values, Values]:
    """e^z, and the three functions that follow by phi_k+1 = (phi_k - 1 / k!) / z. Near zero they come from a series."""
    small = z > -0.2
    far1 = (exp(z) - 1.0) / z
    far2 = (far1 - 1.0) / z
    series = (1.0 + z / 4.0 * (1.0 + z / 5.0 * (1.0 + z / 6.0 * (1.0 + z / 7.0 * (1.0 + z / 8.0))))) / 6.0
    phi3 = pick(small, series, (far2 - 0.5) / z)
    phi2 = pick(small, 0.5 + z * phi3, far2)
    phi1 = pick(small, 1.0 + z * phi2, far1)
    return 1.0 + z * phi1, phi1, phi2, phi3
