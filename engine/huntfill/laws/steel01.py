"""Bilinear steel with kinematic hardening, and the isotropic hardening of Filippou, Popov and Bertero (1983).

The stress follows the elastic slope between two lines of slope b E. At a reversal the line ahead moves out, by the
factor 1 + a1 (range / (2 a2 e_y))^0.8 in compression, and with a3 and a4 in tension. That is felt from the next step.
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

HARDENING_EXPONENT = 0.8
AT_REST = 2.3e-16  # a smaller change of strain is rounding


@dataclass(frozen=True)
class Steel01(Equations, kind="steel01"):
    material = "Steel01"
    dimensions = Dimensions(stresses="fy", moduli="E")

    fy: float
    E: float
    b: float
    a1: float = 0.0
    a2: float = 1.0
    a3: float = 0.0
    a4: float = 1.0

    @property
    def is_covered(self) -> bool:
        return min(self.fy, self.E, self.a2, self.a4) > 0 and min(self.a1, self.a3) >= 0 and self.b < 1

    @property
    def constants(self) -> dict[str, float]:
        reach, swing = (1 - self.b) * self.fy, 2 * self.fy / self.E
        return {
            "E": self.E, "hardening_E": self.b * self.E, "reach": reach,
            "growth_down": reach * self.a1 / (self.a2 * swing) ** HARDENING_EXPONENT,
            "growth_up": reach * self.a3 / (self.a4 * swing) ** HARDENING_EXPONENT,
        }  # fmt: skip

    @property
    def virgin(self) -> dict[str, float]:
        zeros = dict.fromkeys(("strain", "stress", "direction", "lowest", "highest", "grown_down", "grown_up"), 0.0)
        return zeros | {"tangent": self.E}

    @property
    def initial_tangent(self) -> float:
        return self.E

    @property
    def traits(self) -> Traits:
        """Isotropic hardening counts elastic swings too."""
        return Traits(elastic=NO_RANGE if self.a1 or self.a3 else self.thresholds.yielded)

    @property
    def thresholds(self) -> Thresholds:
        return yielding_at(-self.fy / self.E, self.fy / self.E)

    @staticmethod
    def respond(law: Named, state: Named, strain: Values, rate: Values, dt: float) -> Response:
        change = strain - state.strain
        moved = abs(change) > AT_REST
        elastic, middle = state.stress + law.E * change, law.hardening_E * strain
        stress = min(max(elastic, middle - law.reach - state.grown_down), middle + law.reach + state.grown_up)
        turned = moved & (change * state.direction < 0.0)
        if anywhere(turned & (law.growth_down + law.growth_up > 0.0)):
            _harden(law, state, turned & (change < 0.0), turned & (change > 0.0))
        state.tangent = pick(moved, pick(stress == elastic, law.E, law.hardening_E), state.tangent)
        state.direction = pick(moved, pick(change > 0.0, 1.0, -1.0), state.direction)
        state.strain, state.stress = pick(moved, strain, state.strain), pick(moved, stress, state.stress)
        return state.stress, state.tangent, 0.0


def _harden(law: Named, state: Named, turned_down: Values, turned_up: Values) -> None:
    state.highest = pick(turned_down, max(state.highest, state.strain), state.highest)
    state.lowest = pick(turned_up, min(state.lowest, state.strain), state.lowest)
    spread = power(state.highest - state.lowest, HARDENING_EXPONENT)
    state.grown_down = pick(turned_down, law.growth_down * spread, state.grown_down)
    state.grown_up = pick(turned_up, law.growth_up * spread, state.grown_up)
