"""One test with what it shows: where it failed, and the part of it that a law should follow."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from huntfill.devices import strength
from huntfill.devices.candidates import Scales
from huntfill.devices.device import Envelope, FatigueCurve
from huntfill.devices.endurance import one_cycle_range
from huntfill.devices.loops import LabTest
from huntfill.devices.misfit import Target
from huntfill.devices.search import Problem, rounded
from huntfill.devices.strength import COMPRESSION, TENSION, Failure, Points
from huntfill.errors import InputError

_ROWS, _ROWS_IN_ALL = 900, 3000
_ROWS_A_HALF_CYCLE = (4, 12)  # the fewest, and enough
_FEWEST_SOUND_ROWS = 6
_SHARE_OF_FADING = 0.4


@dataclass(frozen=True, eq=False)
class Specimen:
    test: LabTest
    broke: bool | None = None  # the user's word, which goes before the record's

    def __post_init__(self) -> None:
        if self.failure and self.failure.row < _FEWEST_SOUND_ROWS:
            raise InputError(
                f"{self.test.name}: it loses its strength by line {self.test.lines[self.failure.row - 1]}, which leaves"
                " too few rows to fit. If that is no failure, give --survived."
            )
        forces = [force for side in (TENSION, COMPRESSION) for _, force in self.envelope(side)]
        if max(forces, default=0.0) < 0.1 * self.test.peak_force:
            raise InputError(
                f"{self.test.name}: it carries next to no force at its greatest deformations. Check the columns, and"
                " that the record starts from rest."
            )

    @cached_property
    def failure(self) -> Failure | None:
        if self.broke is False:
            return None
        return strength.failure(self.test) or (strength.failure_at_end(self.test) if self.broke else None)

    @cached_property
    def until_failure(self) -> LabTest:
        return self.test.rows(slice(0, self.failure.row)) if self.failure else self.test

    @cached_property
    def followed(self) -> LabTest:
        """A law can fade with a specimen, but it cannot rupture."""
        return self.test if self.failure and strength.fades(self.test, self.failure) else self.until_failure

    @property
    def softens(self) -> bool:
        return strength.softens(self.followed)

    @property
    def capacity(self) -> float:
        return self.failure.capacity if self.failure else self.test.amplitude

    def envelope(self, side: int) -> Points:
        return strength.envelope(self.followed, side) if side in strength.tested_sides(self.followed) else []


def cyclic_if_any(specimens: Sequence[Specimen]) -> Sequence[Specimen]:
    """One push goes further than cycles do, so it would flatter the device."""
    return [one for one in specimens if one.test.is_cyclic] or specimens


def capacity(specimens: Sequence[Specimen]) -> float:
    """The least at which one failed by its deformation; or else the most that any reached."""
    chosen = cyclic_if_any(specimens)
    failed = [one.capacity for one in chosen if one.failure and one.failure.cause == "deformation"]
    return min(failed) if failed else max(one.capacity for one in chosen)


def broke(specimens: Sequence[Specimen]) -> bool:
    return any(one.failure for one in cyclic_if_any(specimens))


def fatigue_curve(specimens: Sequence[Specimen], exponent: float) -> FatigueCurve | None:
    """Through the weakest that failed by fatigue; or else through the most that any endured, which is a lower bound."""
    ranges = {one: one_cycle_range(one.until_failure, exponent) for one in specimens if one.test.is_cyclic}
    if not ranges:
        return None
    spent = [span for one, span in ranges.items() if one.failure and one.failure.cause == "fatigue"]
    return FatigueCurve(range_m=rounded(min(spent) if spent else max(ranges.values())), exponent=exponent)


def measured_envelope(specimens: Sequence[Specimen]) -> Envelope:
    """The greatest force of any. A side that none was tested on mirrors the other."""
    sides = [[points for one in specimens if (points := one.envelope(side))] for side in (TENSION, COMPRESSION)]
    sides = [each if any(force for points in each for _, force in points) else [] for each in sides]
    tension, compression = (
        {rounded(deformation): rounded(force) for deformation, force in strength.upper_envelope(own or other)}
        for own, other in (sides, sides[::-1])
    )
    return Envelope(tension=tuple(tension.items()), compression=tuple(compression.items()))


def initial_stiffness(specimens: Sequence[Specimen]) -> float:
    return float(np.median([strength.initial_stiffness(one.test) for one in specimens]))


def yield_force(specimens: Sequence[Specimen]) -> float:
    envelope = measured_envelope(specimens)
    sides = (envelope.tension, envelope.compression)
    return float(np.mean([strength.yield_force(list(points), initial_stiffness(specimens)) for points in sides]))


def fitting_problem(specimens: Sequence[Specimen], fine: bool = False) -> Problem:
    """Each test counts the same. One that fades counts partly up to its failure, and partly as a whole."""
    fading = [one for one in specimens if one.followed is not one.until_failure]
    tests = [*(one.until_failure for one in specimens), *(one.followed for one in fading)]
    shares = [1 - _SHARE_OF_FADING * (one in fading) for one in specimens] + [_SHARE_OF_FADING] * len(fading)
    unloading = float(np.median([strength.unloading_stiffness(one.until_failure) for one in specimens]))
    first = initial_stiffness(specimens)  # slack makes it too soft, and sticking too stiff
    low, high = sorted((first, max(unloading, first / 1.5)))
    amplitude, travel = max(test.amplitude for test in tests), max(float(test.travel[-1]) for test in tests)
    return Problem(
        [_thinned(test, len(tests), fine) for test in tests],
        [share / len(specimens) for share in shares],
        len(specimens),
        Scales(high, yield_force(specimens), amplitude, travel),
        (low, high),
    )


def _thinned(test: LabTest, among: int, fine: bool) -> Target:
    fewest, enough = (count * len(test.half_cycles) for count in _ROWS_A_HALF_CYCLE)
    rows = max(fewest, min(max(_ROWS, enough), _ROWS_IN_ALL // among))
    return Target.of(test, 3 * rows) if fine else Target.of(test, rows, is_fine=False)
