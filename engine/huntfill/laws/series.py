"""Laws end to end: they share a stress, and their strains add.

It is not borrowed. OpenSees's own takes one linearised pass for each trial, and starts from memory that it has not set.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from huntfill.laws.dimensions import Dimensions
from huntfill.laws.equations import NO_EVENTS, NO_RANGE, Lookup, Traits, Wrapper, are_numbers
from huntfill.laws.law import DefineMaterial, Law, Thresholds


@dataclass(frozen=True)
class Series(Wrapper, kind="series"):
    """Of two laws or more, which get no strain rate. It is solved for as the first beside a Series of the rest."""

    materials = ("Series",)
    dimensions = Dimensions()

    laws: tuple[Law, ...]

    @classmethod
    def read(cls, arguments: Sequence[Any], lookup: Lookup) -> Self | None:
        return cls(tuple(map(lookup, arguments))) if are_numbers(arguments) and len(arguments) > 1 else None

    def opensees(self, define: DefineMaterial) -> int:
        return define("Series", *(law.opensees(define) for law in self.laws))

    @property
    def inner(self) -> tuple[Law, ...]:
        first, *rest = self.laws
        return first, Series(tuple(rest)) if len(rest) > 1 else rest[0]

    @property
    def constants(self) -> list[dict[str, float]]:
        return [{}, {}]

    @property
    def virgin(self) -> dict[str, float]:
        """The committed strains of the two, and then what the search for their balance needs."""
        return dict.fromkeys(("first", "rest", "low", "high"), 0.0)

    def initial_tangent(self, inner: Sequence[float]) -> float:
        return inner[0] * inner[1] / sum(inner) if sum(inner) else 0.0

    def traits(self, inner: Sequence[Traits]) -> Traits:
        return Traits(NO_RANGE, any(one.viscous for one in inner))

    @property
    def thresholds(self) -> Thresholds:
        return NO_EVENTS
