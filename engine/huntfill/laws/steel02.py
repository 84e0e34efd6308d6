"""Menegotto-Pinto steel (1973) with the isotropic hardening of Filippou, Popov and Bertero (1983).

A branch runs from the last reversal (e_r, s_r) toward the corner e_0 where its elastic and its hardening asymptote
meet. With x = |e - e_r| / |e_0 - e_r|,

    s = s_r + E (e - e_r) [b + (1 - b) / (1 + x^R)^(1/R)],    R = R0 (1 - cR1 xi / (cR2 + xi)),

where xi is the distance from the corner to the farthest strain yet reached that way, in yield strains.
"""

from __future__ import annotations

from dataclasses import dataclass

from huntfill.laws.arithmetic import Named, Response, Values, anywhere, pick, power
from huntfill.laws.dimensions import Dimensions
from huntfill.laws.equations import (
    NO_RANGE,
    Equations,
    Traits,
    yielding_at,
)
from huntfill.laws.law import Thresholds
from huntfill.laws.steel01 import AT_REST, HARDENING_EXPONENT

_ELASTIC_ERROR = 2e-4  # of a stress, where it is taken as elastic


@dataclass(frozen=True)
class Steel02(Equations, kind="steel02"):
    material = "Steel02"
    argument_counts = (3, 6, 10, 11)
    dimensions = Dimensions(stresses="fy initial_stress", moduli="E")

    fy: float
    E: float
    b: float
    R0: float = 15.0
    cR1: float = 0.925
    cR2: float = 0.15
    a1: float = 0.0
    a2: float = 1.0
    a3: float = 0.0
    a4: float = 1.0
    initial_stress: float = 0.0

    @property
    def is_covered(self) -> bool:
        return min(self.fy, self.E, self.R0, self.cR2, self.a2, self.a4) > 0 and self.b < 1 and self.cR1 <= 1

    @property
    def constants(self) -> dict[str, float]:
        yield_strain = self.fy / self.E
        return {
            "hardening_E": self.b * self.E, "softening_E": (1 - self.b) * self.E, "yield_strain": yield_strain,
            "R0": self.R0, "cR1": self.cR1, "cR2": self.cR2, "initial_strain": self.initial_stress / self.E,
            "growth_down": self.a1 / (2 * self.a2 * yield_strain) ** HARDENING_EXPONENT,
            "growth_up": self.a3 / (2 * self.a4 * yield_strain) ** HARDENING_EXPONENT,
        }  # fmt: skip

    @property
    def virgin(self) -> dict[str, float]:
        yield_strain = self.fy / self.E
        return {
            "strain": self.initial_stress / self.E, "stress": self.initial_stress, "direction": 0.0,
            "origin_strain": 0.0, "origin_stress": 0.0, "inverse_span": 1 / yield_strain, "R": self.R0,
            "lowest": -yield_strain, "highest": yield_strain,
        }  # fmt: skip

    @property
    def initial_tangent(self) -> float:
        return self.E

    @property
    def traits(self) -> Traits:
        reach = elastic_share(self.R0) * self.fy / self.E
        return Traits(elastic=NO_RANGE if self.initial_stress else (-reach, reach))

    @property
    def thresholds(self) -> Thresholds:
        return yielding_at((-self.fy - self.initial_stress) / self.E, (self.fy - self.initial_stress) / self.E)

    @staticmethod
    def respond(law: Named, state: Named, strain: Values, rate: Values, dt: float) -> Response:
        strain = strain + law.initial_strain
        change = strain - state.strain
        turned = change * state.direction < 0.0
        if anywhere(turned):
            _turn(law, state, turned)
        untouched = (state.direction == 0.0) & (abs(change) < 10.0 * AT_REST)
        state.direction = pick(untouched | (change == 0.0), state.direction, pick(change > 0.0, 1.0, -1.0))
        along = strain - state.origin_strain
        x = abs(along) * state.inverse_span
        secant = slope = 1.0 + 0.0 * x
        curved = (abs(state.direction) > 0.0) & ((x > 0.3) | (state.R < 16.0))  # or else straight to 3e-10
        if anywhere(curved):
            rounding = 1.0 + power(x, state.R)
            secant = pick(curved, min(power(rounding, -1.0 / state.R), 1.0 / x), 1.0)  # 1 / x if x^R overflows
            slope = pick(curved, secant / rounding, 1.0)
        state.strain, state.stress = strain, state.origin_stress + along * (law.hardening_E + law.softening_E * secant)
        return state.stress, law.hardening_E + law.softening_E * slope, 0.0


def _turn(law: Named, state: Named, turned: Values) -> None:
    """Start a branch at the committed point."""
    down = state.direction > 0.0
    state.highest = pick(turned & down, max(state.highest, state.strain), state.highest)
    state.lowest = pick(turned & (state.direction < 0.0), min(state.lowest, state.strain), state.lowest)
    shift = 1.0 + pick(down, law.growth_down, law.growth_up) * power(state.highest - state.lowest, HARDENING_EXPONENT)
    span = (law.hardening_E * state.strain - state.stress) / law.softening_E
    span -= state.direction * law.yield_strain * shift
    xi = abs(pick(down, state.lowest, state.highest) - state.strain - span) / law.yield_strain
    state.R = pick(turned, law.R0 * (1.0 - law.cR1 * xi / (law.cR2 + xi)), state.R)
    state.inverse_span = pick(turned, 1.0 / max(abs(span), AT_REST), state.inverse_span)
    state.origin_strain = pick(turned, state.strain, state.origin_strain)
    state.origin_stress = pick(turned, state.stress, state.origin_stress)


def elastic_share(R0: float) -> float:
    """Swings of this share of the yield strain each way stay within _ELASTIC_ERROR of a line: 0.55 if R0 is 20."""
    R = 0.85 * R0  # isotropic hardening rounds a branch a little even before yield
    x = (_ELASTIC_ERROR * R) ** (1 / R)
    return x / (2 - x)
