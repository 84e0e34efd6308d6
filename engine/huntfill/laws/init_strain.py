"""A law that is strained before the analysis begins."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from huntfill.laws.arithmetic import Named, Values
from huntfill.laws.dimensions import Dimensions
from huntfill.laws.equations import (
    NO_RANGE,
    Lookup,
    Traits,
    Wrapper,
    are_numbers,
    thresholds_of,
)
from huntfill.laws.law import DefineMaterial, Law, Thresholds


@dataclass(frozen=True)
class InitStrain(Wrapper, kind="init-strain"):
    materials = ("InitStrain", "InitStrainMaterial")
    dimensions = Dimensions(strains="strain")

    law: Law
    strain: float

    @classmethod
    def read(cls, arguments: Sequence[Any], lookup: Lookup) -> Self | None:
        is_plain = len(arguments) == 2 and are_numbers(arguments)
        return cls(lookup(arguments[0]), float(arguments[1])) if is_plain else None

    def opensees(self, define: DefineMaterial) -> int:
        return define("InitStrainMaterial", self.law.opensees(define), float(self.strain))

    @property
    def inner(self) -> tuple[Law, ...]:
        return (self.law,)

    @property
    def constants(self) -> list[dict[str, float]]:
        return [{"strain": self.strain}]

    def traits(self, inner: Sequence[Traits]) -> Traits:
        return inner[0]._replace(elastic=NO_RANGE) if self.strain else inner[0]

    @property
    def thresholds(self) -> Thresholds:
        return Thresholds(*((low - self.strain, high - self.strain) for low, high in thresholds_of(self.law)))

    @staticmethod
    def inward(law: Named, state: Named, strain: Values, rate: Values) -> tuple[Values, Values]:
        return strain + law.strain, rate
