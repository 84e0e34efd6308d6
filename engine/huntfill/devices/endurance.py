"""The one point of a fatigue curve that a test gives."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise

from huntfill.devices.loops import LabTest


def rainflow(peaks: Iterable[float]) -> Iterator[tuple[float, float]]:
    """Each range with its number of cycles, by the four-point method. A range that stays open is half a cycle."""
    held: list[float] = []
    for peak in peaks:
        held.append(peak)
        while len(held) > 3:
            before, inner, after = (abs(later - earlier) for earlier, later in pairwise(held[-4:]))
            if inner > min(before, after):
                break
            yield inner, 1.0
            del held[-3:-1]
    yield from ((abs(later - earlier), 0.5) for earlier, later in pairwise(held))


def one_cycle_range(test: LabTest, exponent: float) -> float:
    """E0 of the curve N = (range / E0)^(1 / exponent) on which this test has a Miner's sum of just 1."""
    cycles = rainflow(test.deformation[test.turns].tolist())
    return sum(count * span ** (-1 / exponent) for span, count in cycles) ** -exponent
