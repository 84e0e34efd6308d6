"""Linear isotropic and kinematic hardening, by the return mapping of one-dimensional plasticity."""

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
class Hardening(Equations, kind="hardening"):
    material = "Hardening"
    dimensions = Dimensions(stresses="fy", moduli="E H_isotropic H_kinematic")

    E: float
    fy: float
    H_isotropic: float
    H_kinematic: float

    @property
    def is_covered(self) -> bool:
        return min(self.E, self.fy, self.E + self.H_isotropic + self.H_kinematic) > 0

    @property
    def virgin(self) -> dict[str, float]:
        return {"plastic_strain": 0.0, "radius": self.fy}

    @property
    def initial_tangent(self) -> float:
        return self.E

    @property
    def traits(self) -> Traits:
        return Traits(elastic=self.thresholds.yielded)

    @property
    def thresholds(self) -> Thresholds:
        return yielding_at(-self.fy / self.E, self.fy / self.E)

    @staticmethod
    def respond(law: Named, state: Named, strain: Values, rate: Values, dt: float) -> Response:
        H = law.H_isotropic + law.H_kinematic
        relative = law.E * (strain - state.plastic_strain) - law.H_kinematic * state.plastic_strain
        flow = max(abs(relative) - state.radius, 0.0) / (law.E + H)
        state.plastic_strain += pick(relative > 0.0, flow, -flow)
        state.radius += law.H_isotropic * flow
        return law.E * (strain - state.plastic_strain), pick(flow > 0.0, law.E * H / (law.E + H), law.E), 0.0
