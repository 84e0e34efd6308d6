"""A cleaned laboratory test, as half cycles."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import median_filter

from huntfill.quantities import Array

Rows = NDArray[np.intp]

_SMOOTHED_SHARE = 0.04  # of a half cycle's rows


@dataclass(frozen=True, eq=False)
class LabTest:
    """It starts from the origin, and its deformation moves in every step. Tension is positive."""

    name: str
    deformation: Array
    force: Array
    lines: Rows  # of its file

    def rows(self, kept: slice | Rows) -> LabTest:
        return LabTest(self.name, self.deformation[kept], self.force[kept], self.lines[kept])

    @cached_property
    def turns(self) -> Rows:
        """The first row, each reversal, and the last row."""
        reverses = np.diff(np.sign(np.diff(self.deformation))) != 0
        return np.flatnonzero(np.concatenate([[True], reverses, [True]]))

    @cached_property
    def half_cycles(self) -> list[tuple[int, int]]:
        """The first and the last row of each."""
        return list(pairwise(self.turns.tolist()))

    @cached_property
    def travel(self) -> Array:
        return np.concatenate([[0.0], np.cumsum(np.abs(np.diff(self.deformation)))])

    @cached_property
    def smooth_force(self) -> Array:
        """A running median takes out noise and chatter, and leaves a steady rise or fall as it is."""
        smooth = self.force.copy()
        for first, last in self.half_cycles:
            width = 2 * min(int(_SMOOTHED_SHARE * (last - first) / 2), 100) + 1
            smooth[first + 1 : last + 1] = median_filter(self.force[first + 1 : last + 1], width, mode="nearest")
        return smooth

    @property
    def amplitude(self) -> float:
        return float(np.abs(self.deformation).max())

    @property
    def peak_force(self) -> float:
        return float(np.abs(self.force).max())

    @property
    def is_cyclic(self) -> bool:
        """More than one push and its unloading."""
        return len(self.half_cycles) > 2

    def work(self, force: Array) -> float:
        return float(np.trapezoid(force, self.deformation))


def turning_rows(values: Array, gate: float) -> list[int]:
    """The first row, each reversal from which the values come back by more than the gate, and the last extreme."""
    series, rows, direction = values.tolist(), [0], 0.0
    for row, value in enumerate(series):
        change = value - series[rows[-1]]
        if change * direction > 0:
            rows[-1] = row
        elif abs(change) > gate:
            rows.append(row)
            direction = change
    return rows
