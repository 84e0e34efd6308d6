"""A linear spring beside a linear dashpot. It may have another modulus in compression."""

from __future__ import annotations

from dataclasses import dataclass

from huntfill.laws.arithmetic import Named, Response, Values, pick
from huntfill.laws.dimensions import Dimensions
from huntfill.laws.equations import (
    NO_RANGE,
    Equations,
    Traits,
)
from huntfill.laws.law import NEVER


@dataclass(frozen=True)
class Elastic(Equations, kind="elastic"):
    material = "Elastic"
    argument_counts = (1, 2, 3)
    dimensions = Dimensions(moduli="E eta E_negative")

    E: float
    eta: float = 0.0
    E_negative: float | None = None

    @property
    def constants(self) -> dict[str, float]:
        return {"E": self.E, "eta": self.eta, "E_negative": self.E if self.E_negative is None else self.E_negative}

    @property
    def initial_tangent(self) -> float:
        return self.E

    @property
    def traits(self) -> Traits:
        is_linear = self.E_negative in (None, self.E)
        return Traits(NEVER if is_linear and not self.eta else NO_RANGE, viscous=bool(self.eta))

    @staticmethod
    def respond(law: Named, state: Named, strain: Values, rate: Values, dt: float) -> Response:
        E = pick(strain > 0.0, law.E, pick(strain < 0.0, law.E_negative, max(law.E, law.E_negative)))
        return E * strain + law.eta * rate, E, law.eta
