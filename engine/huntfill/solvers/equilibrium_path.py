"""Following the stable path of equilibrium under a sideways load, through peaks and snap-backs.

Each step controls the freedom that moved most in the one before. That is the roof at first, and a brace's bending as it
nears buckling. So the path follows the brace through its peak, even where the roof has to move against the load.

A step can converge on another equilibrium, such as a brace that stays straight above its buckling load. Two signs show
that. Some freedom moves much further than the controlled one. Or the tangent stiffness has the wrong number of negative
eigenvalues: the stable path has none while the load rises, and one while it falls. The path then goes back to the last
point that was found stable, and on with shorter steps. OpenSees cannot undo a step, so going back means starting a
fresh analysis and repeating the steps.

Some snap-backs cannot be followed, such as that of a brittle storey, where no freedom moves one way through the peak.
As a last resort the roof alone is pushed on in whole steps, and the load drops as it would in a test rig.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from huntfill.quantities import Array
from huntfill.solvers.drift import largest_drift
from huntfill.solvers.static import HALVINGS, LEAPS, ROTATION_STEP_FACTOR, StaticAnalysis, fastest_freedoms

# Lengths of steps are multiples of the nominal one, and slopes are shares of the first one.
_LONGEST_STEP = 8.0
_LONGEST_DRIFT = 2e-3  # of the roof: a member breaks only at the end of a step, so a longer one overshoots that
_SHORTEST_STEP = 1 / 64
_FLAT_SLOPE = 0.02
_GENTLE_SLOPES = (-0.2, 0.1)
_TRUSTED_MOVEMENT = 4.0  # of the fastest freedom, over the step's length
_WILD_DRIFT = 0.02  # of a storey, in one step
_CHECK_EVERY = 20  # steps; on OpenSees a check costs as much as four
_MOST_SETBACKS = 100
_CRAWL = 100  # steps; if so many converge only when they are next to nothing, the path is stuck
_MOST_STEPS = 200_000


class _Step(NamedTuple):
    freedom: int
    length: float  # with its sign
    persist: bool
    pattern: Array | None = None  # if it changes first


@dataclass(frozen=True, eq=False)
class PathPoint:
    """An equilibrium. The floors' displacements count from the start, and in the direction of the load."""

    floors_m: Array
    step: _Step  # that led here
    shear_kN: float = 0.0
    peak_kN: float = 0.0  # so far
    slope: float = 1.0
    spent: int = 0  # members that have broken
    excess_modes: int = 0  # unstable ones, which no shorter step avoided
    travel: float = 0.0  # the lengths of all steps so far
    is_shedding: bool = False  # whether something broken loses force in the next step
    has_collapsed: bool = False  # by the model's own word, here or before

    @property
    def is_unstable(self) -> bool:
        """Where two hinges could soften, both may do so for a moment. That counts only if it lasts for a whole step."""
        return self.excess_modes > 0 and abs(self.step.length) >= 1


class _Heading(NamedTuple):
    """Where the freedoms stand and how they last moved, in nominal steps; and the length of the next step."""

    freedoms: Array
    rates: Array
    length: float = 1.0


@dataclass
class _Caution:
    """How to go on after a setback, until the place of it is passed."""

    until: float = 0.0
    longest: float = _LONGEST_STEP
    avoided: set[int] = field(default_factory=set)  # freedoms whose control led off the path
    pushes_roof: bool = False  # the last resort


class EquilibriumPath:
    """`pattern` sums to 1 or -1. `adapt` may give another for the next step, from the points so far."""

    def __init__(
        self,
        start: Callable[[Array], StaticAnalysis],
        pattern: Array,
        heights_m: Array,
        step_drift: float,
        adapt: Callable[[list[PathPoint]], Array | None] | None = None,
    ) -> None:
        self._start, self._heights_m, self._adapt = lambda: start(pattern), heights_m, adapt
        self.analysis = self._start()
        self._at_rest_m, self._modes_at_rest = self.analysis.floor_displacements_m(), self.analysis.unstable_modes()
        freedoms, floors = self.analysis.freedoms(), len(heights_m)
        places = np.arange(len(freedoms))
        self._units = step_drift * np.where(places < floors, heights_m.sum(), ROTATION_STEP_FACTOR)
        self._longest = min(_LONGEST_STEP, max(_LONGEST_DRIFT / step_drift, 1.0))
        self._wild_drift = max(_WILD_DRIFT, 2 * _LONGEST_STEP * step_drift * floors)
        self._roof, self._sign = floors - 1, float(np.sign(pattern.sum()))
        self._roof_alone = np.where(places == self._roof, self._sign, 0.0)
        self.points = [PathPoint(np.zeros(floors), _Step(self._roof, 0.0, False))]
        self._heading = _Heading(freedoms / self._units, self._roof_alone)
        self._stable = [(0, self._heading)]  # the points to which the path can go back
        self._caution, self._setbacks, self._is_in_doubt, self._first_gain_kN = _Caution(), 0, False, 0.0

    def follow(self, is_end: Callable[[list[PathPoint]], bool]) -> Iterator[None]:
        """Pauses whenever a point is added or some are taken back. It stops at a stable end, or where it is stuck."""
        while len(self.points) < _MOST_STEPS and self._extend(is_end):
            yield
            if is_end(self.points) and not self._is_in_doubt:
                return

    def _extend(self, is_end: Callable[[list[PathPoint]], bool]) -> bool:
        last = self.points[-1]
        if last.travel > self._caution.until:
            self._caution = _Caution()
        crawls = len(self.points) > _CRAWL and last.travel - self.points[-_CRAWL].travel < _CRAWL * _SHORTEST_STEP / 2
        if crawls and not self._caution.pushes_roof:
            return self._push_roof()
        step = next((step for step in self._tries() if self._take(step)), None)
        if step is None:
            # One wild iteration can leave OpenSees's elements stuck, so a fresh model may pass.
            return self._go_back(self._heading.length) if self._caution.longest > _SHORTEST_STEP else self._push_roof()
        point, heading = self._read(step)
        if self._has_leapt(point, heading):
            return self._go_back(abs(step.length), step.freedom)
        if point.has_collapsed and not last.has_collapsed and min(abs(step.length), self._caution.longest) > 1:
            return self._go_back(abs(step.length))  # a long step would overstate the ductility
        has_turned = _trend(point.slope) != _trend(last.slope) or self._goes_back(heading) != self._goes_back()
        self.points.append(point)
        self._heading = heading
        is_due = len(self.points) - 1 - self._stable[-1][0] >= _CHECK_EVERY or self._caution.until > 0
        return self._check() if is_due or has_turned or self._is_in_doubt or is_end(self.points) else True

    def _tries(self) -> Iterator[_Step]:
        """Ways to the next point: halves of the step, other freedoms, and then longer steps that leap over a snap."""
        if self.points[-1].is_shedding:
            # The roof is held. With any other freedom held, the frame could leap far ahead.
            yield from (_Step(self._roof, self._sign * length, True) for length in (_SHORTEST_STEP, *LEAPS))
            return
        if self._caution.pushes_roof:
            yield from (_Step(self._roof, self._sign * length, True) for length in LEAPS)
            return
        is_snapping = self._goes_back() or self.points[-1].slope <= _GENTLE_SLOPES[0]
        is_calm = not (is_snapping or self._is_in_doubt or self._caution.until)
        pattern = self._adapt(self.points) if self._adapt and is_calm else None
        rates, length = self._heading.rates, min(self._heading.length, self._caution.longest)
        ways = [(n, float(np.sign(rates[n]))) for n in fastest_freedoms(rates) if n not in self._caution.avoided]
        if self._roof not in self._caution.avoided and (self._roof, self._sign) not in ways:
            ways.append((self._roof, self._sign))
        for freedom, sign in ways[:1]:
            yield from (_Step(freedom, sign * length / 2**n, n in (2, HALVINGS), pattern) for n in range(HALVINGS + 1))
        for leap in LEAPS:
            yield from (_Step(freedom, sign * leap * max(length, 1.0), True, pattern) for freedom, sign in ways)

    def _take(self, step: _Step) -> bool:
        if step.pattern is not None:
            self.analysis.set_pattern(self._sign * step.pattern)
        return self.analysis.step(step.freedom, step.length * self._units[step.freedom], step.persist)

    def _read(self, step: _Step) -> tuple[PathPoint, _Heading]:
        analysis, last = self.analysis, self.points[-1]
        freedoms, shear, spent = analysis.freedoms() / self._units, analysis.base_shear_kN(), analysis.spent_members()
        rates = freedoms - self._heading.freedoms
        gain_kN = (shear - last.shear_kN) / np.abs(rates).max()
        if len(self.points) == 1:
            self._first_gain_kN = abs(gain_kN)
        point = PathPoint(
            floors_m=self._sign * (analysis.floor_displacements_m() - self._at_rest_m),
            shear_kN=shear,
            peak_kN=max(last.peak_kN, shear),
            slope=gain_kN / self._first_gain_kN,
            spent=spent,
            excess_modes=last.excess_modes,
            step=step,
            travel=last.travel + abs(step.length),
            is_shedding=spent > last.spent or analysis.is_shedding(),
            has_collapsed=last.has_collapsed or analysis.has_collapsed(),
        )
        if last.is_shedding or self._caution.pushes_roof:
            return point, _Heading(freedoms, self._roof_alone)
        if step.pattern is not None:  # then the movement says little of where the path leads
            return replace(point, slope=last.slope), self._heading._replace(freedoms=freedoms)
        # Longer steps are safe while the load hardly changes, since no further brace nears its buckling load.
        longest = self._longest if _GENTLE_SLOPES[0] < point.slope < _GENTLE_SLOPES[1] else 1.0
        return point, _Heading(freedoms, rates, min(max(2 * abs(step.length), _SHORTEST_STEP), longest))

    def _has_leapt(self, point: PathPoint, heading: _Heading) -> bool:
        """A leap to a lower load is a true snap, if a member broke or if even the shortest step takes it.

        No snap throws the roof ahead: that would add to the ductility a stretch that was never followed.
        """
        last, trusted = self.points[-1], _TRUSTED_MOVEMENT * max(abs(point.step.length), 1.0)
        rise_kN = point.shear_kN - last.shear_kN
        is_wild = bool(largest_drift(point.floors_m - last.floors_m, self._heights_m) > self._wild_drift)
        if point.step.pattern is not None:  # which moves every freedom
            return is_wild
        if self._sign * (heading.freedoms - self._heading.freedoms)[self._roof] > trusted:
            return True
        if point.spent > last.spent + 1 and abs(point.step.length) > 1:  # the first to break would spare the others
            return True
        if last.is_shedding or (point.spent > last.spent and point.step.freedom == self._roof and self._caution.until):
            return rise_kN > trusted * self._first_gain_kN
        if is_wild and (rise_kN > 0 or self._goes_back(heading)):
            return True
        if np.abs(heading.rates).max() <= trusted:
            return False
        return self._caution.longest > _SHORTEST_STEP or rise_kN > trusted * self._first_gain_kN

    def _goes_back(self, heading: _Heading | None = None) -> bool:
        return bool(self._sign * (heading or self._heading).rates[self._roof] < 0)

    def _check(self) -> bool:
        """Accept the last point as stable, wait for one more, or go back. False if the path must end."""
        point = self.points[-1]
        if self.points[-2].is_shedding or point.step.pattern is not None:
            return True  # the load's change then says nothing of the path's slope
        modes = self.analysis.unstable_modes()
        if modes is not None and self._modes_at_rest is not None:
            modes, trend = max(modes - self._modes_at_rest, 0), _trend(point.slope)
            if modes == 0 and trend < 0 and self._goes_back():  # it only unloads
                return self._go_back(abs(point.step.length), point.step.freedom, avoid=True)
            excess = max(modes - (trend <= 0), 0)
            if excess > point.excess_modes:
                if modes == point.excess_modes + 1 and not self._is_in_doubt:
                    self._is_in_doubt = True  # a step over a peak rises, and ends where the load falls
                    return True
                if self._caution.longest > _SHORTEST_STEP:
                    return self._go_back(abs(point.step.length))
            self.points[-1] = replace(point, excess_modes=excess)
        self._stable.append((len(self.points) - 1, self._heading))
        self._is_in_doubt = False
        return True

    def _go_back(self, length: float, freedom: int | None = None, avoid: bool = False) -> bool:
        caution = self._caution
        if caution.pushes_roof:
            return False
        if freedom is not None and (avoid or caution.longest <= _SHORTEST_STEP):
            caution.avoided.add(freedom)
        caution.until = self.points[-1].travel + length
        caution.longest = max(min(caution.longest, max(length, 1.0)) / 4, _SHORTEST_STEP)
        return self._repeat() or self._push_roof()

    def _push_roof(self) -> bool:
        if self._caution.pushes_roof:
            return False
        until = max(self._caution.until, self.points[-1].travel) + _TRUSTED_MOVEMENT
        self._caution = _Caution(until, _SHORTEST_STEP, pushes_roof=True)
        return self._repeat()

    def _repeat(self) -> bool:
        """Take a fresh analysis to the last stable point. If it fails on the way, give up the points from there on."""
        index, self._heading = self._stable[-1]
        del self.points[index + 1 :]
        self._setbacks, self._is_in_doubt = self._setbacks + 1, False
        if self._setbacks > _MOST_SETBACKS:
            return False
        self.analysis = self._start()
        # In OpenSees the failed steps between two points leave traces, so a step that passed once may not pass again.
        failed = next((n for n in range(1, index + 1) if not self._take(self.points[n].step)), None)
        if failed is None:
            return True
        self._stable = [stable for stable in self._stable if stable[0] < failed]
        return self._caution.pushes_roof and self._repeat()


def _trend(slope: float) -> int:
    return 0 if abs(slope) < _FLAT_SLOPE else 1 if slope > 0 else -1
