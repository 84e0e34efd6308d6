"""Hunt and fill (Vamvatsikos and Cornell): a record's runs in, the next intensity out. No state and no solver."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise

from pydantic import Field

from huntfill.campaign.policy import FailurePolicy, Verdict
from huntfill.validated import Settings

_GUESS_ERROR = 1.5  # how far off a guess at a capacity usually is
_LEAST_CHANCE = 1 / 16  # of a run that is worth starting before it is asked for
DRIFT_BRACKET = 1.4  # of intensity, within which a curve is taken as straight
_WEAKEST_G = 1e-4  # a frame that falls even then cannot stand at all
_ELASTIC_SHARE = 0.1  # of the first intensity: low enough to give the elastic slope


class IdaSettings(Settings):
    """The [ida] table of a study."""

    max_runs: int = Field(default=12, ge=1, le=1000)
    resolution: float = Field(default=0.05, ge=0.001, le=1)
    first_sa_g: float | None = Field(default=None, ge=1e-4, le=20)
    step_growth: float = Field(default=1.5, ge=1, le=5)
    max_sa_g: float = Field(default=50.0, gt=0, le=1000)
    slope_limit: float | None = Field(default=None, gt=0, lt=1)
    fill: bool = True
    fill_drift: float | None = Field(default=None, gt=0, le=0.5)

    @property
    def climbs(self) -> bool:
        """Whether the hunt starts low. The slope rule needs that, and these keys ask for it."""
        return bool(self.first_sa_g or self.slope_limit) or self.step_growth != IdaSettings().step_growth


@dataclass(frozen=True)
class Start:
    """The first intensity: a low one to climb from, or a guess at the capacity."""

    sa_g: float
    is_guess: bool = False


@dataclass(frozen=True)
class Point:
    sa_g: float
    verdict: Verdict
    drift: float = 0.0


@dataclass(frozen=True)
class Capacity:
    """The last survival below the first collapse, and that collapse. Either is None if there was none."""

    lower_g: float | None
    upper_g: float | None
    at_lower: bool = False  # as where the slope rule ends the curve, which has not yet collapsed at the upper bound
    crossing_g: float | None = None  # where the curve passes a collapse drift below the cap, between the bounds

    @property
    def censored(self) -> bool:
        return self.upper_g is None

    @property
    def sa_g(self) -> float | None:
        """The geometric middle, which is as often too high as too low; or the one bound that there is."""
        if self.crossing_g:
            return self.crossing_g
        if self.lower_g and self.upper_g and not self.at_lower:
            return math.sqrt(self.lower_g * self.upper_g)
        return self.lower_g or self.upper_g

    @property
    def is_rough(self) -> bool:
        """Whether its crossing lies between runs too far apart for a straight line."""
        return bool(self.crossing_g) and (self.upper_g or 0.0) > DRIFT_BRACKET * (self.lower_g or 0.0)

    def is_resolved(self, resolution: float) -> bool:
        return self.lower_g is not None and self.upper_g is not None and self.upper_g <= self.lower_g * (1 + resolution)


def capacity(points: Sequence[Point], slope_limit: float | None = None, at_drift: float | None = None) -> Capacity:
    """With `slope_limit`, the curve also ends at the last run that it reaches with that share of its first slope.

    With `at_drift`, it also ends where it first reaches that drift.
    """
    upper = min((p.sa_g for p in points if p.verdict == "collapsed"), default=None)
    survivals = sorted((p.sa_g, p.drift) for p in points if p.verdict == "survived" and p.sa_g < (upper or math.inf))
    by_slope = False
    while slope_limit and len(survivals) > 1:
        (first_sa, first_drift), (low_sa, low_drift), (high_sa, high_drift) = survivals[0], *survivals[-2:]
        if (high_sa - low_sa) * first_drift >= slope_limit * first_sa * (high_drift - low_drift):
            break
        upper, by_slope = survivals.pop()[0], True
    ended = Capacity(survivals[-1][0] if survivals else None, upper, by_slope)
    if at_drift is None:
        return ended
    found = _crossing(survivals, at_drift) or ended
    # A run that got so far has collapsed, whether or not it finished.
    stopped = min((p.sa_g for p in points if p.verdict == "undecided" and p.drift >= at_drift), default=None)
    if stopped and (found.censored or stopped < (found.sa_g or 0.0)):
        return Capacity(
            max((sa_g for sa_g, _ in survivals if sa_g < stopped), default=None), stopped, crossing_g=stopped
        )
    return found


def _crossing(survivals: Sequence[tuple[float, float]], drift: float) -> Capacity | None:
    """On the straight line between the first survival that reaches the drift and the one before it."""
    for (low, low_drift), (high, high_drift) in pairwise([(0.0, 0.0), *survivals]):
        if high_drift >= drift:
            share = (drift - low_drift) / (high_drift - low_drift)
            return Capacity(low or None, high, crossing_g=low + share * (high - low))
    return None


def next_intensity(points: Sequence[Point], start: Start, settings: IdaSettings, policy: FailurePolicy) -> float | None:
    """Sa(T1) of the next run, or None when the record is done. The order of `points` does not matter."""
    if len(points) >= settings.max_runs:
        return None
    if not points and settings.slope_limit:
        return rounded(_ELASTIC_SHARE * start.sa_g)
    bounds = capacity(points)
    relevant = [point for point in points if point.sa_g <= (bounds.upper_g or math.inf)]
    levels = sorted(point.sa_g for point in relevant)
    choice = retry_intensity(relevant, policy)
    if choice is None and bounds.upper_g is None:
        choice = _hunt(max(levels, default=0.0), start, settings)
    elif choice is None and bounds.lower_g is None:
        if levels[0] <= _WEAKEST_G:
            return None
        choice = max(_next_step(levels[0], start, settings, -1) if start.is_guess else levels[0] / 2, _WEAKEST_G)
    elif choice is None:
        choice = _bracket(levels, bounds, settings.resolution)
    if choice is None and settings.fill_drift:
        choice = _near_drift(relevant, bounds, settings.fill_drift)
    if choice is None and settings.fill:
        choice = _fill([level for level in levels if level <= (bounds.lower_g or 0.0)])
    return None if choice is None or rounded(choice) in levels else rounded(choice)


def likely_intensities(
    points: Sequence[Point], start: Start, settings: IdaSettings, policy: FailurePolicy
) -> Iterator[tuple[float, float]]:
    """The runs that may follow the next one, each with the chance that it is needed, the likeliest first."""
    order = count()
    futures = [(-1.0, next(order), list(points))]
    while futures:
        chance, _, known = heapq.heappop(futures)
        if (level := next_intensity(known, start, settings, policy)) is None:
            continue
        if len(known) > len(points):
            yield -chance, level
        bounds = capacity(known)
        if bounds.lower_g and level < bounds.lower_g:
            if not settings.fill_drift:  # which would need the run's drift
                heapq.heappush(futures, (chance, next(order), [*known, Point(level, "survived")]))
        elif chance <= -2 * _LEAST_CHANCE:
            for verdict in ("survived", "collapsed"):
                heapq.heappush(futures, (chance / 2, next(order), [*known, Point(level, verdict)]))


def rounded(intensity: float) -> float:
    """Six digits, so that a run has the same key on every machine."""
    return float(f"{intensity:.6g}")


def retry_intensity(points: Sequence[Point], policy: FailurePolicy) -> float | None:
    """Just above an undecided run that has no decided neighbour and has retries left."""
    reach = (policy.retries + 0.5) * math.log1p(policy.nudge)
    for level in sorted(point.sa_g for point in points if point.verdict == "undecided"):
        near = [point for point in points if abs(math.log(point.sa_g / level)) <= reach]
        if len(near) <= policy.retries and all(point.verdict == "undecided" for point in near):
            return max(point.sa_g for point in near) * (1 + policy.nudge)
    return None


def _hunt(highest: float, start: Start, settings: IdaSettings) -> float | None:
    if highest >= rounded(settings.max_sa_g):
        return None
    level = step = start.sa_g
    if start.is_guess and highest:
        level = _next_step(highest, start, settings, 1)
    while level <= highest * 1.001:
        step *= settings.step_growth
        level += step
    return min(level, settings.max_sa_g)


def _next_step(last: float, start: Start, settings: IdaSettings, way: int) -> float:
    """Away from a guess, by 1, 2, 4, ... strides. A stride halves into exactly the resolution, so no run is wasted."""
    finest = 0.999 * math.log1p(settings.resolution)
    stride, strides = finest * 2 ** max(round(math.log2(math.log(_GUESS_ERROR) / finest)), 0), 1
    while strides * stride <= way * math.log(last / start.sa_g) + 1e-4:
        strides *= 2
    return start.sa_g * math.exp(way * strides * stride)


def _near_drift(points: Sequence[Point], bounds: Capacity, drift: float) -> float | None:
    """Until the runs on either side of this drift are near each other."""
    stood = sorted((p.sa_g, p.drift) for p in points if p.verdict == "survived" and p.sa_g <= (bounds.lower_g or 0.0))
    above = next((n for n, (_, found) in enumerate(stood) if found >= drift), None)
    if above is None:
        return None
    (low, low_drift), (high, high_drift) = stood[above - 1] if above else (0.0, 0.0), stood[above]
    if high <= DRIFT_BRACKET * low:
        return None
    aim = low + (high - low) * (drift - low_drift) / (high_drift - low_drift)
    reach = 0.99 * DRIFT_BRACKET
    return min(max(aim, reach * low), high / reach) if high > reach**2 * low else math.sqrt(low * high)


def _bracket(levels: list[float], bounds: Capacity, resolution: float) -> float | None:
    if bounds.is_resolved(resolution):
        return None
    # Undecided runs may lie between the bounds: halve the widest gap among them.
    low, high = max(
        pairwise(level for level in levels if level >= (bounds.lower_g or 0.0)), key=lambda gap: gap[1] / gap[0]
    )
    return math.sqrt(low * high) if high / low > 1 + resolution / 4 else None


def _fill(levels: list[float]) -> float | None:
    if not levels:
        return None
    return sum(max(pairwise([0.0, *levels]), key=lambda gap: gap[1] - gap[0])) / 2
