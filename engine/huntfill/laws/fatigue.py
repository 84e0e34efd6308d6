"""A law that breaks by low-cycle fatigue (Uriz, 2005): Coffin-Manson lives and Miner's sum.

A cycle of the strain range r does the damage (r / e0)^(-1/m). Counting looks at the last four peaks only. With A, B and
C held and a new one, the smaller of the last two ranges closes as a full cycle. With only A and B held, a range from B
that outgrows A-B closes A-B as a half. Closed cycles can break the law under a stress of either sign. The open ones,
with the present strain taken as a peak, break it only in tension.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from huntfill.laws.arithmetic import Named, Response, Values, anywhere, pick, power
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
from huntfill.laws.min_max import BROKEN_SHARE


@dataclass(frozen=True)
class Fatigued(Wrapper, kind="fatigued"):
    materials = ("Fatigue",)
    dimensions = Dimensions(strains="e0 low high")

    law: Law
    e0: float = 0.191
    m: float = -0.458
    low: float = -math.inf  # it also breaks at these strains
    high: float = math.inf

    @classmethod
    def read(cls, arguments: Sequence[Any], lookup: Lookup) -> Self | None:
        given = flagged_numbers(arguments[1:], {"-E0": "e0", "-m": "m", "-min": "low", "-max": "high"})
        law = None if given is None else cls(lookup(arguments[0]), **given)
        return law if law and law.m < 0 < law.e0 else None

    def opensees(self, define: DefineMaterial) -> int:
        life = ("-E0", float(self.e0), "-m", float(self.m))
        return define("Fatigue", self.law.opensees(define), *life, *limit_flags(self.low, self.high))

    @property
    def inner(self) -> tuple[Law, ...]:
        return (self.law,)

    @property
    def constants(self) -> list[dict[str, float]]:
        return [{"inverse_e0": 1 / self.e0, "exponent": -1 / self.m, "low": self.low, "high": self.high}]

    @property
    def virgin(self) -> dict[str, float]:
        names = ("broken", "damage", "strain", "direction", "A", "B", "C", "widest")
        return dict.fromkeys(names, 0.0) | {"later_peaks": -1.0}  # 0 with A alone, 1 with B, 2 with C

    def traits(self, inner: Sequence[Traits]) -> Traits:
        """Elastic cycles count too."""
        return inner[0]._replace(elastic=NO_RANGE)

    @property
    def thresholds(self) -> Thresholds:
        own = thresholds_of(self.law)
        return own._replace(fractured=overlap(own.fractured, (self.low, self.high)))

    @staticmethod
    def settle(law: Named, state: Named, inner: Named) -> None:
        strain, starts = inner.strain, state.later_peaks < 0.0
        state.A, state.later_peaks = pick(starts, strain, state.A), max(state.later_peaks, 0.0)
        change = pick(starts, 0.0, strain - state.strain)
        turned = change * state.direction < 0.0
        if anywhere(turned):
            _count_peak(law, state, turned)
        state.direction = pick(change == 0.0, state.direction, pick(change > 0.0, 1.0, -1.0))
        state.strain, state.widest = strain, max(state.widest, 2.0 * abs(strain))
        breaks = (state.damage >= 1.0) | (strain >= law.high) | (law.low >= strain)
        # No more than three half cycles are open. This bound on them needs no powers.
        relative = state.widest * law.inverse_e0
        if anywhere((state.damage + 1.5 * relative >= 1.0) | (relative > 1.0) | (law.exponent < 1.0)):
            breaks = breaks | ((inner.stress > 0.0) & (state.damage + _open_damage(law, state) >= 1.0))
        state.broken = pick(breaks, 1.0, state.broken)

    @staticmethod
    def outward(law: Named, state: Named, inner: Named) -> Response:
        share = pick(state.broken > 0.0, BROKEN_SHARE, 1.0)
        return share * inner.stress, share * inner.tangent, share * inner.damping


def _half_cycle(law: Named, strain_range: Values) -> Values:
    return 0.5 * power(abs(strain_range) * law.inverse_e0, law.exponent)


def _last_ranges(state: Named) -> tuple[Values, Values]:
    """To the state's strain from the last peak, and to that peak from the one before."""
    has_C = state.later_peaks == 2.0
    return abs(state.strain - pick(has_C, state.C, state.B)), abs(state.B - pick(has_C, state.C, state.A))


def _count_peak(law: Named, state: Named, is_peak: Values) -> None:
    held = state.later_peaks
    newest, previous = _last_ranges(state)
    outgrows = newest >= previous
    closes = is_peak & ((held == 2.0) | ((held == 1.0) & outgrows))
    state.damage += pick(closes, held, 0.0) * _half_cycle(law, min(newest, previous))
    state.A = pick(closes & (held == 1.0), state.B, state.A)
    state.B = pick(is_peak & ((held == 0.0) | outgrows), state.strain, state.B)
    state.C = pick(is_peak, state.strain, state.C)
    state.later_peaks = pick(closes, 1.0, held + pick(is_peak, 1.0, 0.0))


def _open_damage(law: Named, state: Named) -> Values:
    held = state.later_peaks
    newest, previous = _last_ranges(state)
    outer = pick((held == 0.0) | ((held == 2.0) & (newest >= previous)), state.strain, state.B) - state.A
    return _half_cycle(law, outer) + held * _half_cycle(law, pick(held == 2.0, min(newest, previous), newest))
