"""A law that fails for good, both ways, once its strain reaches a limit.

OpenSees lets it fail within a step. Here the step converges first, and the stress is shed in the next.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from huntfill.laws.arithmetic import Named, Response, Values, pick
from huntfill.laws.dimensions import Dimensions
from huntfill.laws.equations import (
    NO_RANGE,
    Lookup,
    Traits,
    Wrapper,
    flagged_numbers,
    limit_flags,
    overlap,
    thresholds_of,
)
from huntfill.laws.law import DefineMaterial, Law, Thresholds

BROKEN_SHARE = 1e-8


@dataclass(frozen=True)
class MinMax(Wrapper, kind="min-max"):
    materials = ("MinMax", "MinMaxMaterial")
    dimensions = Dimensions(strains="low high")

    law: Law
    low: float = -math.inf
    high: float = math.inf

    @classmethod
    def read(cls, arguments: Sequence[Any], lookup: Lookup) -> Self | None:
        limits = flagged_numbers(arguments[1:], {"-min": "low", "-max": "high"})
        return None if limits is None else cls(lookup(arguments[0]), **limits)

    def opensees(self, define: DefineMaterial) -> int:
        return define("MinMax", self.law.opensees(define), *limit_flags(self.low, self.high))

    @property
    def inner(self) -> tuple[Law, ...]:
        return (self.law,)

    @property
    def constants(self) -> list[dict[str, float]]:
        return [{"low": self.low, "high": self.high}]

    @property
    def virgin(self) -> dict[str, float]:
        return {"broken": 0.0, "last_strain": 0.0}

    def traits(self, inner: Sequence[Traits]) -> Traits:
        elastic = overlap(inner[0].elastic, (self.low, self.high)) if self.low < 0 < self.high else NO_RANGE
        return inner[0]._replace(elastic=elastic)

    @property
    def thresholds(self) -> Thresholds:
        own = thresholds_of(self.law)
        return own._replace(fractured=overlap(own.fractured, (self.low, self.high)))

    @staticmethod
    def inward(law: Named, state: Named, strain: Values, rate: Values) -> tuple[Values, Values]:
        """A broken law stands still, so that it costs little and cannot go wrong."""
        return pick(state.broken > 0.0, state.last_strain, strain), pick(state.broken > 0.0, 0.0, rate)

    @staticmethod
    def settle(law: Named, state: Named, inner: Named) -> None:
        state.broken = pick((inner.strain >= law.high) | (law.low >= inner.strain), 1.0, state.broken)
        state.last_strain = inner.strain

    @staticmethod
    def outward(law: Named, state: Named, inner: Named) -> Response:
        broken = state.broken > 0.0
        tangent = pick(broken, BROKEN_SHARE * inner.initial, inner.tangent)
        return pick(broken, 0.0, inner.stress), tangent, pick(broken, 0.0, inner.damping)
