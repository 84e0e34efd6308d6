"""How far a law's force is from a test's. Every row weighs as much as the travel that it stands for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from huntfill.devices.device import Material
from huntfill.devices.device_fit import Grade
from huntfill.devices.loops import LabTest, Rows
from huntfill.quantities import Array

# The force of the last of these materials, from rest, at each of these deformations
Driver = Callable[[Sequence[Material], list[float]], Array]

_LONGEST_STEP = 0.003  # of the amplitude: OpenSees's SelfCentering lags by one step on reloading
_LONGEST_COARSE_STEP = 0.1
_ENERGY_WEIGHT, _PEAK_WEIGHT = 0.3, 0.4


class Errors(NamedTuple):
    force: float  # RMS, over the peak force
    energy: float  # of the work done, with its sign
    peak: float  # the worse side's greatest force, with its sign, over the peak force

    @property
    def grade(self) -> Grade:
        sizes = np.abs(self)
        return "good" if (sizes <= GOOD).all() else "fair" if (sizes <= FAIR).all() else "poor"


GOOD, FAIR = Errors(0.06, 0.07, 0.2), Errors(0.1, 0.15, 0.3)


@dataclass(frozen=True, eq=False)
class Target:
    """Rows of a test, made ready for many trials."""

    path: list[float]  # their deformations, and more where they are far apart
    on_path: Rows
    force: Array
    smooth_force: Array
    peak: float
    weights: Array  # their squares sum to 1
    work_weights: Array  # a force's work is its product with these
    work: float
    tips: Rows
    tip_weights: Array

    @classmethod
    def of(cls, test: LabTest, most_rows: int | None = None, is_fine: bool = True) -> Target:
        """With `most_rows`, it is thinned, and its path is not much longer than that."""
        rows = np.arange(len(test.force)) if most_rows is None else _even_rows(test, most_rows)
        deformation, force = test.deformation[rows], test.force[rows]
        steps = np.diff(deformation)
        longest = (_LONGEST_STEP if is_fine else _LONGEST_COARSE_STEP) * test.amplitude
        if most_rows is not None:
            longest = max(longest, test.travel[-1] / (most_rows * (2 if is_fine else 0.5)))
        on_path = np.append(0, np.cumsum(np.ceil(np.abs(steps) / longest))).astype(np.intp)
        path = np.interp(np.arange(on_path[-1] + 1), on_path, deformation)
        travel, work_weights = (np.convolve(values, [0.5, 0.5]) for values in (np.abs(steps), steps))
        ranges = np.abs(np.diff(test.deformation[test.turns]))
        return cls(
            path.tolist(),
            on_path,
            force,
            test.smooth_force[rows],
            test.peak_force,
            np.sqrt(travel / travel.sum()),
            work_weights,
            max(float(work_weights @ force), 0.05 * test.peak_force * test.amplitude),
            np.searchsorted(rows, test.turns[1:]),
            ranges / np.linalg.norm(ranges),
        )

    def response(self, drive: Driver, materials: Sequence[Material]) -> Array:
        return drive(materials, self.path)[self.on_path]

    def residuals(self, force: Array) -> Array:
        """Least squares on the force alone loses a thin loop's energy, and the tips of a fat one."""
        gaps = force - self.force
        at_tips = (force[self.tips] - self.smooth_force[self.tips]) * self.tip_weights
        energy = _ENERGY_WEIGHT * (self.work_weights @ gaps) / self.work
        return np.concatenate([gaps * self.weights / self.peak, _PEAK_WEIGHT * at_tips / self.peak, [energy]])

    def errors(self, force: Array) -> Errors:
        gaps = force - self.force
        peaks = ((side * force).max() - (side * self.smooth_force).max() for side in (1, -1))
        return Errors(
            float(np.linalg.norm(gaps * self.weights)) / self.peak,
            float(self.work_weights @ gaps) / self.work,
            float(max(peaks, key=abs)) / self.peak,
        )


def _even_rows(test: LabTest, count: int) -> Rows:
    """Even in travel, with every reversal and the middle of every half cycle."""
    middles = np.convolve(test.travel[test.turns], [0.5, 0.5], "valid")
    marks = np.append(np.linspace(0, test.travel[-1], count, endpoint=False), middles)
    return np.union1d(np.searchsorted(test.travel, marks), test.turns)
