"""Laws side by side: they share a strain, and their stresses add."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from huntfill.laws.arithmetic import Named, Response
from huntfill.laws.dimensions import Dimensions
from huntfill.laws.equations import (
    Lookup,
    Traits,
    Wrapper,
    are_numbers,
    overlap,
    thresholds_of,
)
from huntfill.laws.law import DefineMaterial, Law, Thresholds


@dataclass(frozen=True)
class Parallel(Wrapper, kind="parallel"):
    materials = ("Parallel",)
    dimensions = Dimensions()

    laws: tuple[Law, ...]
    factors: tuple[float, ...] = ()  # on each law's stress, if any

    @classmethod
    def read(cls, arguments: Sequence[Any], lookup: Lookup) -> Self | None:
        count = arguments.index("-factors") if "-factors" in arguments else len(arguments)
        tags, factors = arguments[:count], arguments[count + 1 :]
        if not are_numbers([*tags, *factors]) or len(factors) not in (0, count):
            return None
        return cls(tuple(map(lookup, tags)), tuple(map(float, factors)))

    def opensees(self, define: DefineMaterial) -> int:
        factors = ("-factors", *map(float, self.factors)) if self.factors else ()
        return define("Parallel", *(law.opensees(define) for law in self.laws), *factors)

    @property
    def inner(self) -> tuple[Law, ...]:
        return self.laws

    @property
    def constants(self) -> list[dict[str, float]]:
        return [{"factor": factor} for factor in self.factors or [1.0] * len(self.laws)]

    def initial_tangent(self, inner: Sequence[float]) -> float:
        return sum(own["factor"] * tangent for own, tangent in zip(self.constants, inner, strict=True))

    def traits(self, inner: Sequence[Traits]) -> Traits:
        elastic, viscous = zip(*inner, strict=True)
        return Traits(overlap(*elastic), any(viscous))

    @property
    def thresholds(self) -> Thresholds:
        """It yields with the first of its laws, and has fractured with the last."""
        yielded, capped, fractured = zip(*map(thresholds_of, self.laws), strict=True)
        lows, highs = zip(*fractured, strict=True)
        return Thresholds(overlap(*yielded), overlap(*capped), (min(lows), max(highs)))

    @staticmethod
    def outward(law: Named, state: Named, inner: Named) -> Response:
        return law.factor * inner.stress, law.factor * inner.tangent, law.factor * inner.damping
