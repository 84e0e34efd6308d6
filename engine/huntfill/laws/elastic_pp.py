"""Elastic and perfectly plastic."""

from __future__ import annotations

from dataclasses import dataclass

from huntfill.laws.arithmetic import Named, Response, Values, pick
from huntfill.laws.dimensions import Dimensions
from huntfill.laws.equations import (
    NO_RANGE,
    Equations,
    Traits,
    yielding_at,
)
from huntfill.laws.law import DefineMaterial, Thresholds


@dataclass(frozen=True)
class ElasticPP(Equations, kind="elastic-pp"):
    material = "ElasticPP"
    argument_counts = (2, 3, 4)
    dimensions = Dimensions(strains="yield_strain negative_yield_strain initial_strain", moduli="E")

    E: float
    yield_strain: float
    negative_yield_strain: float | None = None
    initial_strain: float = 0.0  # at which it has no stress

    def opensees(self, define: DefineMaterial) -> int:
        low, high = self._yield_strains
        return define(self.material, *map(float, (self.E, high, low, self.initial_strain)))

    @property
    def _yield_strains(self) -> tuple[float, float]:
        low = self.yield_strain if self.negative_yield_strain is None else self.negative_yield_strain
        return -abs(low), abs(self.yield_strain)

    @property
    def is_covered(self) -> bool:
        return self.E > 0

    @property
    def constants(self) -> dict[str, float]:
        low, high = self._yield_strains
        return {"E": self.E, "low": low, "high": high}

    @property
    def virgin(self) -> dict[str, float]:
        return {"rest": self.initial_strain}

    @property
    def initial_tangent(self) -> float:
        return self.E

    @property
    def traits(self) -> Traits:
        return Traits(elastic=NO_RANGE if self.initial_strain else self._yield_strains)

    @property
    def thresholds(self) -> Thresholds:
        return yielding_at(*(strain + self.initial_strain for strain in self._yield_strains))

    @staticmethod
    def respond(law: Named, state: Named, strain: Values, rate: Values, dt: float) -> Response:
        stretch = strain - state.rest
        elastic = min(max(stretch, law.low), law.high)
        state.rest += stretch - elastic
        return law.E * elastic, pick((stretch > law.low) & (stretch < law.high), law.E, 0.0), 0.0
