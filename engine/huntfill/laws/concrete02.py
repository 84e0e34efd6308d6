"""Concrete with linear softening in tension (Yassin, 1994).

Every reloading line passes through one focus, on the initial tangent. The concrete unloads at its initial modulus,
until it meets a line of half the reloading slope. Tension starts from the strain at which both lines reach zero, and
unloads along the secant.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from huntfill.laws.arithmetic import Named, Response, Values, anywhere, pick
from huntfill.laws.concrete01 import envelope, envelope_constants
from huntfill.laws.dimensions import Dimensions
from huntfill.laws.equations import (
    Equations,
)
from huntfill.laws.law import NEVER, Thresholds
from huntfill.laws.steel01 import AT_REST


@dataclass(frozen=True)
class Concrete02(Equations, kind="concrete02"):
    material = "Concrete02"
    dimensions = Dimensions(strains="e0 eu", stresses="fc fu ft", moduli="softening_E")

    fc: float
    e0: float
    fu: float
    eu: float
    slope_ratio: float  # of the reloading line at eu, to the initial modulus
    ft: float
    softening_E: float  # in tension; positive

    @property
    def is_covered(self) -> bool:
        in_compression = self.fc < 0 and self.fu <= 0 and self.eu < self.e0 < 0
        return in_compression and 0 < self.slope_ratio < 1 and self.ft >= 0 and self.softening_E > 0

    @property
    def constants(self) -> dict[str, float]:
        E = self.initial_tangent
        focus = (self.fu - self.slope_ratio * E * self.eu) / (E * (1 - self.slope_ratio))
        tension = {"ft": self.ft, "cracking": self.ft / E, "softening_E": self.softening_E}
        return envelope_constants(self.fc, self.e0, self.fu, self.eu) | tension | {"focus": focus}

    @property
    def virgin(self) -> dict[str, float]:
        E = self.initial_tangent
        return dict.fromkeys(("strain", "stress", "lowest", "closing", "widest"), 0.0) | {"tangent": E, "slope": E}

    @property
    def initial_tangent(self) -> float:
        return 2 * self.fc / self.e0

    @property
    def thresholds(self) -> Thresholds:
        return Thresholds((self.e0, math.inf), (self.e0, math.inf), NEVER)

    @staticmethod
    def respond(law: Named, state: Named, strain: Values, rate: Values, dt: float) -> Response:
        further, opening = strain < state.lowest, strain - state.closing
        elastic = state.stress + law.E * (strain - state.strain)
        reloading, unloading = state.slope * opening, 0.5 * state.slope * opening
        stress = min(max(elastic, reloading), unloading)
        tangent = pick(elastic >= unloading, 0.5 * state.slope, pick(elastic > reloading, law.E, state.slope))
        if anywhere(opening > 0.0):
            pulled, pulled_tangent = _pull(law, state, opening)
            stress, tangent = pick(opening > 0.0, pulled, stress), pick(opening > 0.0, pulled_tangent, tangent)
        if anywhere(further):
            peak, peak_tangent = envelope(law, strain)
            stress, tangent = pick(further, peak, stress), pick(further, peak_tangent, tangent)
            state.slope = pick(further, (peak - law.E * law.focus) / (strain - law.focus), state.slope)
            state.closing = pick(further, strain - peak / state.slope, state.closing)
            state.lowest = min(strain, state.lowest)
        state.tangent = pick(abs(strain - state.strain) < AT_REST, state.tangent, tangent)
        state.strain, state.stress = strain, stress
        return stress, state.tangent, 0.0


def _pull(law: Named, state: Named, opening: Values) -> tuple[Values, Values]:
    wider = opening > state.widest
    state.widest = max(opening, state.widest)
    cracked = state.widest > law.cracking
    left = max(law.ft - law.softening_E * (state.widest - law.cracking), 0.0)
    secant = pick(cracked, left / state.widest, law.E)
    return secant * opening, pick(wider & cracked & (left > 0.0), -law.softening_E, secant)
