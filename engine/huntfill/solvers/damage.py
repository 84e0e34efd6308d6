"""The low-cycle fatigue of whole members, the same in every solver: rainflow counting and Miner's sum.

The peaks of a member's elongation are kept on a stack, with the present elongation on top. Where a range is no larger
than those before and after it, it closes as a full cycle and leaves the stack (the four-point method). Each range that
is still open counts as half a cycle, and one within the member's elastic range counts for nothing. A member whose
damage has reached 1 breaks when it is next in tension.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from huntfill.mesh.life import Life

_DEPTH = 32

COUNTER = np.dtype(
    [
        *((name, np.float64) for name in ("inverse_range", "exponent", "elastic_range", "limit", "closed", "damage")),
        ("peaks", np.float64, (_DEPTH,)),
        ("halves", np.float64, (_DEPTH,)),  # the damage of the open ranges up to each peak
        ("top", np.int64),
        ("broken", np.bool_),
    ],
    align=True,
)


def counters(lives: Sequence[Life | None], static: bool) -> np.recarray[Any, Any]:
    """A member without a life takes no damage."""
    table = np.zeros(len(lives), COUNTER)
    table["exponent"], table["limit"] = 1.0, np.inf
    for counter, life in zip(table, lives, strict=True):
        if life:
            counter["inverse_range"], counter["exponent"] = 1 / life.range_m, -1 / life.m
            counter["elastic_range"] = life.elastic_range_m
            counter["limit"] = life.static_limit_m if static and life.static_limit_m else np.inf
    return table.view(np.recarray)


def breaks(counter: Any, elongation: float, force: float) -> bool:
    """Count one more converged step of a member that is still whole. The native solver compiles this as it is."""
    peaks, halves, top = counter.peaks, counter.halves, counter.top
    if top == 0 or (elongation - peaks[top]) * (peaks[top] - peaks[top - 1]) < 0.0:
        top += 1
    peaks[top] = elongation
    while top >= 3:
        inner = abs(peaks[top - 1] - peaks[top - 2])
        # A swing that dies away closes nothing, so a full stack closes its smallest range.
        if top < _DEPTH - 1 and (
            inner > abs(elongation - peaks[top - 1]) or inner > abs(peaks[top - 2] - peaks[top - 3])
        ):
            break
        counter.closed += 2.0 * (halves[top - 1] - halves[top - 2])
        top -= 2
        peaks[top] = elongation
    halves[top], newest = halves[top - 1], abs(elongation - peaks[top - 1])
    if newest > counter.elastic_range:
        halves[top] += 0.5 * (newest * counter.inverse_range) ** counter.exponent
    counter.top, counter.damage = top, counter.closed + halves[top]
    counter.broken = (counter.damage >= 1.0 and force > 0.0) or elongation >= counter.limit
    return counter.broken
