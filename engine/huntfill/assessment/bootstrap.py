"""Record-to-record sampling error."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from huntfill.quantities import Array

Interval = tuple[float, float]


def resamples(stations: Sequence[str], count: int, seed: int) -> Iterator[NDArray[np.intp]]:
    """Records drawn with replacement, a whole station at a time: its components are not independent."""
    members, station_of = np.unique(stations, return_inverse=True)
    generator = np.random.default_rng(seed)
    for _ in range(count):
        times_drawn = np.bincount(generator.integers(len(members), size=len(members)), minlength=len(members))
        yield np.repeat(np.arange(len(stations)), times_drawn[station_of])


def interval(values: Array, level: float) -> Interval:
    low, high = np.quantile(values, [(1 - level) / 2, (1 + level) / 2])
    return float(low), float(high)
