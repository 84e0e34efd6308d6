"""A law that keeps its own units, and whose loops are stretched from outside."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from huntfill.laws.arithmetic import Named, Response, Values
from huntfill.laws.equations import (
    Lookup,
    Traits,
    Wrapper,
    are_numbers,
    thresholds_of,
)
from huntfill.laws.law import DefineMaterial, Law, Thresholds


@dataclass(frozen=True)
class Scaled(Wrapper, kind="scaled"):
    """At `strain` times the inner law's strain, it has `stress` times its stress."""

    materials = ("Multiplier",)

    law: Law
    strain: float = 1.0
    stress: float = 1.0

    @classmethod
    def read(cls, arguments: Sequence[Any], lookup: Lookup) -> Self | None:
        is_plain = len(arguments) == 2 and are_numbers(arguments)
        return cls(lookup(arguments[0]), stress=float(arguments[1])) if is_plain else None

    def opensees(self, define: DefineMaterial) -> int:
        """No material of OpenSees scales a strain, so there the inner law's parameters must change."""
        law = self.law if self.strain == 1 else self.law.converted(self.strain, 1.0)
        return define("Multiplier", law.opensees(define), float(self.stress))

    def converted(self, strain: float, stress: float) -> Law:
        return Scaled(self.law, self.strain * strain, self.stress * stress)

    @property
    def inner(self) -> tuple[Law, ...]:
        return (self.law,)

    @property
    def constants(self) -> list[dict[str, float]]:
        return [{"inverse_strain": 1 / self.strain, "stress": self.stress, "modulus": self.stress / self.strain}]

    def initial_tangent(self, inner: Sequence[float]) -> float:
        return inner[0] * self.stress / self.strain

    def traits(self, inner: Sequence[Traits]) -> Traits:
        low, high = inner[0].elastic
        return inner[0]._replace(elastic=(low * self.strain, high * self.strain))

    @property
    def thresholds(self) -> Thresholds:
        return Thresholds(*((low * self.strain, high * self.strain) for low, high in thresholds_of(self.law)))

    @staticmethod
    def inward(law: Named, state: Named, strain: Values, rate: Values) -> tuple[Values, Values]:
        return strain * law.inverse_strain, rate * law.inverse_strain

    @staticmethod
    def outward(law: Named, state: Named, inner: Named) -> Response:
        return law.stress * inner.stress, law.modulus * inner.tangent, law.modulus * inner.damping
