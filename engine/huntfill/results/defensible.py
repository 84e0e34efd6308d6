"""Numbers that the analysis cannot defend are shown as words. JSON and CSV files keep the numbers."""

from __future__ import annotations

from typing import Protocol

from huntfill.assessment.bootstrap import Interval
from huntfill.results.tabular import InWords

WIDE_MARGIN = 2.0  # of a proportional q over the design q
_MOST_PUSHOVER_Q = 16.0  # twice the largest factor of the codes, ASCE 7's R of 8
MOST_RATE = 1.0  # a year: beyond it the hazard curve is extended to shaking that harms nothing
_LOOSE_RATE, _LOOSE_FACTOR = 0.1, 10.0  # an upper bound above both comes of too few records
_NOT_SHOWN = "-"

Cells = tuple[float | None, float | None, float | None]


class Designed(Protocol):
    @property
    def q_design(self) -> float: ...

    @property
    def sized_by_drift(self) -> bool | None: ...


def is_wide(q: float, frame: Designed) -> bool:
    return q > WIDE_MARGIN * frame.q_design


def proportional_q(q: float | None, frame: Designed) -> float | None:
    """It takes capacity as inversely proportional to q, which holds near the design q where strength sizes a frame."""
    if q and is_wide(q, frame):
        return InWords(q, "wide margin")
    return InWords(q, "sized by drift") if q and q > 0 and frame.sized_by_drift else q


def q_with_interval(q: float | None, interval: Interval | None, frame: Designed) -> Cells:
    shown = proportional_q(q, frame)
    if interval is None:
        return shown, None, None
    low, high = (InWords(bound, _NOT_SHOWN) if isinstance(shown, InWords) else bound for bound in interval)
    return shown, low, high


def pushover_q(q: float, has_ultimate_drift: bool) -> float:
    """Without a fall in strength or a collapse, it measures only how far the frame was pushed."""
    if not has_ultimate_drift:
        return InWords(q, "never falls")
    return InWords(q, "beyond any code") if q > _MOST_PUSHOVER_Q else q


def rate(maf: float | None) -> float | None:
    return InWords(maf, f"over {MOST_RATE:g}") if maf and maf > MOST_RATE else maf


def bounds_the_rate(maf: float, interval: Interval) -> bool:
    return interval[1] <= min(max(_LOOSE_RATE, _LOOSE_FACTOR * maf), MOST_RATE)


def rate_with_interval(maf: float | None, interval: Interval | None) -> Cells:
    if interval is None or maf is None:
        return rate(maf), None, None
    return (
        rate(maf),
        rate(interval[0]),
        interval[1] if bounds_the_rate(maf, interval) else InWords(interval[1], "no bound"),
    )
