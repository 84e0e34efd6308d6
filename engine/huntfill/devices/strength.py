"""What a test shows of strength, with no law: its envelope, its stiffness, and where it failed.

A half cycle *leads* if it goes about as far as any before it on its side. Those make the envelope. Smaller cycles
say little of strength, since a pinched device carries next to nothing in them and is still sound.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from huntfill.devices.loops import LabTest
from huntfill.quantities import Array

TENSION, COMPRESSION = 1, -1
FAILED = 0.8  # of the peak force, as in FEMA P795
_SOFTENED = 0.85
_RUPTURED = 0.5
_SAME_AMPLITUDE = 0.05
_MOST_REPEATS = 5  # at one amplitude; a failure after more is by fatigue
_ELASTIC = 1 / 3  # of the peak force
_MOST_POINTS = 16

Points = list[tuple[float, float]]


class _Excursion(NamedTuple):
    """A half cycle, with signs that make it a rise."""

    first: int  # its first row after the reversal
    start: float
    deformation: Array
    force: Array
    reached: float  # on this side, before it

    @property
    def last(self) -> int:
        return self.first + len(self.force) - 1

    @property
    def tip(self) -> float:
        return float(self.deformation[-1])

    @property
    def leads(self) -> bool:
        return self.tip > (1 - _SAME_AMPLITUDE) * self.reached

    @property
    def goes_further(self) -> bool:
        return self.tip > (1 + _SAME_AMPLITUDE) * self.reached

    def is_like(self, other: _Excursion) -> bool:
        gaps = abs(self.tip - other.tip), abs(self.start - other.start)
        return max(gaps) <= _SAME_AMPLITUDE * (self.tip - self.start)

    @property
    def strongest(self) -> int:
        """Its row of greatest force on new ground, or near the tip of a repeat."""
        near = int(np.searchsorted(self.deformation, min(self.reached, (1 - _SAME_AMPLITUDE) * self.tip)))
        return near + int(self.force[near:].argmax())

    @property
    def strength(self) -> float:
        return float(self.force[self.strongest])


@dataclass(frozen=True)
class Failure:
    row: int
    capacity: float
    cause: Literal["deformation", "fatigue"]


def _excursions(test: LabTest, side: int) -> list[_Excursion]:
    deformation, force, reached, found = side * test.deformation, side * test.smooth_force, 0.0, []
    for first, last in test.half_cycles:
        if deformation[last] > deformation[first]:
            rows = slice(first + 1, last + 1)
            found.append(_Excursion(first + 1, float(deformation[first]), deformation[rows], force[rows], reached))
            reached = max(reached, float(deformation[last]))
    return found


def tested_sides(test: LabTest) -> list[int]:
    """A test one way may stray a little to the other."""
    return [side for side in (TENSION, COMPRESSION) if (side * test.deformation).max() > 0.1 * test.amplitude]


def envelope(test: LabTest, side: int) -> Points:
    """The greatest force at each amplitude, repeats included, without signs."""
    points: Points = []
    for one in (one for one in _excursions(test, side) if one.leads):
        if one.goes_further:
            points += [(float(one.deformation[row]), float(one.force[row])) for row in _on_new_ground(one)]
        if one.strongest >= len(one.force) - 1 or not one.goes_further:
            points[-1] = (max(one.tip, points[-1][0]), max(one.strength, points[-1][1]))
    return [(deformation, max(force, 0.0)) for deformation, force in points]


def _on_new_ground(one: _Excursion) -> list[int]:
    """Its tip and any peak before it; and all the way there, if no smaller cycles have shown that."""
    rows = {len(one.force) - 1, one.strongest}
    if one.tip > 3 * one.reached:
        steps = np.geomspace(max(1.5 * one.reached, 0.02 * one.tip), one.tip, 24, endpoint=False)
        rows |= set(np.searchsorted(one.deformation, steps).tolist())
    return sorted(row for row in rows if one.deformation[row] > one.reached)


def upper_envelope(envelopes: Sequence[Points]) -> Points:
    """The greatest force of any, by the few points that keep it within 1% of its peak."""
    deformations = np.unique([0.0, *(deformation for points in envelopes for deformation, _ in points)])
    curves = (np.array([(0, 0), *points]) for points in envelopes)
    forces = np.max([np.interp(deformations, curve[:, 0], curve[:, 1], right=0) for curve in curves], axis=0)
    is_clear = (deformations == 0) | (np.maximum.accumulate(forces) >= _ELASTIC * forces.max())  # of noise and slack
    deformations, forces = deformations[is_clear], forces[is_clear]
    kept = {0, int(forces.argmax()), len(forces) - 1}
    while len(kept) <= _MOST_POINTS:
        rows = sorted(kept)
        gaps = np.abs(forces - np.interp(deformations, deformations[rows], forces[rows]))
        if gaps.max() <= 0.01 * forces.max():
            break
        kept.add(int(gaps.argmax()))
    return [(float(deformations[row]), float(forces[row])) for row in sorted(kept)[1:]]


def initial_stiffness(test: LabTest) -> float:
    """Over all rows until the force first passes a third of its peak."""
    rows = slice(0, int(np.argmax(np.abs(test.smooth_force) >= _ELASTIC * np.abs(test.smooth_force).max())) + 1)
    return float(np.linalg.norm(test.force[rows]) / np.linalg.norm(test.deformation[rows]))


def unloading_stiffness(test: LabTest) -> float:
    """The median slope over the first third of the force that each strong half cycle takes off."""
    slopes = []
    for first, last in test.half_cycles[1:]:
        moved, lost = (np.abs(values[first : last + 1] - values[first]) for values in (test.deformation, test.force))
        if (
            abs(test.force[first]) > _ELASTIC * test.peak_force
            and (far := lost > _ELASTIC * abs(test.force[first])).any()
        ):
            slopes.append(lost[far.argmax()] / moved[far.argmax()])
    return float(np.median(slopes)) if slopes else initial_stiffness(test)


def yield_force(points: Points, stiffness: float) -> float:
    """Of the bilinear curve with this stiffness that has the envelope's peak, and its area up to there."""
    deformations, forces = np.array([(0.0, 0.0), *points]).T
    rows = slice(0, int(forces.argmax()) + 1)
    area, far, peak = np.trapezoid(forces[rows], deformations[rows]), deformations[rows][-1], forces.max()
    plastic = far - peak / stiffness
    return float(np.clip((2 * area - peak * far) / plastic, 0.2 * peak, peak) if plastic > 0 else peak)


def failure(test: LabTest, share: float = FAILED) -> Failure | None:
    """The first time that a side falls below this share of its peak force, never to regain it."""
    found = (one for side in tested_sides(test) for one in _failures(test, side, share))
    return min(found, key=lambda one: one.row, default=None)


def failure_at_end(test: LabTest) -> Failure:
    """Of a specimen that broke just after its record ends."""
    repeats = min(
        next(count for count, one in enumerate(reversed(_excursions(test, side))) if one.goes_further)
        for side in tested_sides(test)
    )
    return Failure(len(test.force), test.amplitude, "fatigue" if repeats > _MOST_REPEATS else "deformation")


def softens(test: LabTest) -> bool:
    return failure(test, _SOFTENED) is not None


def _failures(test: LabTest, side: int, share: float) -> Iterator[Failure]:
    excursions = _excursions(test, side)
    peak = max(one.strength for one in excursions if one.leads)
    if peak < 0.1 * test.peak_force:  # such as a tie in compression
        return
    last_strong, last_sound = (
        int(np.flatnonzero(side * test.smooth_force >= part * peak)[-1]) for part in (share, _RUPTURED)
    )
    before, repeats = (0.0, 0.0), 0  # the last point of the envelope, and the cycles since it was first reached
    still_to_come = np.maximum.accumulate([one.force.max() for one in reversed(excursions)])[::-1]
    series: list[_Excursion] = []  # of like cycles, just before this one
    for one, most_from_now in zip(excursions, still_to_come, strict=True):
        series = series if series and one.is_like(series[0]) else []
        repeats = 0 if one.goes_further else repeats + 1
        weak = max(0, last_strong + 1 - one.first)
        row = _rupture(one, series, peak) if one.last > last_sound else None
        if row is None and not one.leads and most_from_now < share * _settled_strength(series, peak):
            row = len(one.force) - 1
        if row is None and one.leads and one.last > last_strong and (one.goes_further or one.strength < share * peak):
            row = max(weak, one.strongest)
        if row is not None:
            on_new_ground = one.deformation[row] > (1 + _SAME_AMPLITUDE) * one.reached
            reached = test.rows(slice(0, one.first + row + 1)).amplitude
            yield Failure(
                one.first + (row if one.force.max() > _RUPTURED * peak or one.force[row] > 0.3 * peak else 0),
                _crossing(one, row, before, share * peak, peak) if on_new_ground else reached,
                "fatigue" if repeats > _MOST_REPEATS else "deformation",
            )
            return
        series.append(one)
        if one.leads:
            before = (one.tip, float(one.force[-1]))


def _rupture(one: _Excursion, series: Sequence[_Excursion], peak: float) -> int | None:
    """Short of new ground: the row where its force gives way, or its first if it lacks what a like cycle carried."""
    known = one.force[one.deformation <= one.reached]
    if len(known) and known.max() > 0.3 * peak and max(known[-1], one.force[-1]) < _RUPTURED * known.max():
        return int(np.flatnonzero(known >= FAILED * known.max())[-1]) + 1
    like = max((other.force[-1] for other in series[-_MOST_REPEATS:]), default=0.0)
    return 0 if like > _RUPTURED * peak and one.force.max() < _RUPTURED * like else None


def _settled_strength(series: Sequence[_Excursion], peak: float) -> float:
    """Of a long series of strong cycles, if this is one. Its first few still relax from the larger ones before."""
    if len(series) <= _MOST_REPEATS:
        return -np.inf
    settled = float(np.median([one.force[-1] for one in series[: 2 * _MOST_REPEATS]]))
    return settled if settled > _RUPTURED * peak else -np.inf


def _crossing(one: _Excursion, row: int, before: tuple[float, float], limit: float, peak: float) -> float:
    """Where the envelope passes the limit: within this half cycle, or between the last and this one."""
    if row > one.strongest:
        before = (float(one.deformation[row - 1]), float(one.force[row - 1]))
    if one.force[row] < _RUPTURED * peak or before[1] <= limit:  # nothing shows that it got any further
        return max(before[0], one.reached)
    return max(one.reached, float(np.interp(limit, [one.force[row], before[1]], [one.deformation[row], before[0]])))


def fades(test: LabTest, failed: Failure) -> bool:
    """Whether it went on carrying force well after its failure, as a law can, rather than rupturing."""
    least = 0.25 * test.peak_force
    if not test.is_cyclic:
        further = np.abs(test.deformation) > 1.2 * failed.capacity
        return bool((np.abs(test.smooth_force[further]) > least).any())
    later = test.turns[test.turns > failed.row]
    if len(later) < 5:
        return False
    return all((side * test.smooth_force[later[1] :]).max() > least for side in tested_sides(test))
