"""The pushover procedure, the same for every solver."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import ClassVar, Literal

import numpy as np
from pydantic import Field

from huntfill.errors import AnalysisError
from huntfill.keys import Keyed
from huntfill.mesh.parts import EVENTS, Event, Floor, heights_and_weights
from huntfill.quantities import Array
from huntfill.serialisation import stored_as
from huntfill.solvers.demands import LimitReached
from huntfill.solvers.drift import largest_drift
from huntfill.solvers.equilibrium_path import EquilibriumPath, PathPoint
from huntfill.solvers.heartbeat import beat
from huntfill.solvers.patterns import Pattern
from huntfill.solvers.static import StaticAnalysis
from huntfill.validated import Settings

Ending = Literal["strength lost", "drift cap", "declared collapse", "not converged"]

FINAL_STRENGTH = 0.75  # past 0.8 Vmax, to show how sensitive the ultimate drift is
_PEAK_AGREEMENT = 0.01
_REFINEMENTS = 3
_RECOVERY_DRIFT = 0.01
_DEEPEST_DIP = 0.1  # of the peak; below that only a rising load is waited for
_COARSE_FINAL_STRENGTH = 0.93
_ADAPTING_STEPS = 5
_ADAPTING_RATE = 0.2


class PushoverSettings(Settings, Keyed):
    """One pushover."""

    first_fields: ClassVar[str] = "pattern direction quadratic_period_s step_drift max_drift"

    pattern: Pattern = "fema356"
    direction: Literal["positive", "negative"] = "positive"
    quadratic_period_s: float = Field(default=2.5, gt=0.5, le=10)
    step_drift: float = Field(default=1e-5, ge=1e-7, le=1e-3)
    max_drift: float = Field(default=0.1, ge=0.005, le=0.5)


@dataclass(frozen=True)
class MemberEvent:
    step: int
    member: str = field(metadata=stored_as("brace"))
    kind: Event

    @property
    def brace(self) -> str:
        return self.member


@dataclass(frozen=True, eq=False)
class PushoverCurve:
    """The path of a pushover, a point for each step.

    Attributes
    ----------
    base_shear_kN : ndarray
    floor_displacements_m : ndarray
        A row for each step and a column for each floor; positive in the direction of the load.
    pattern : ndarray
        Each floor's share of the load, at the start.
    events : tuple
        The `step` at which each `member` first showed each `kind` of event.
    ending : {"strength lost", "drift cap", "declared collapse", "not converged"}
        A member's limit declares a collapse, and so does the `collapse` of a script's quantity or of its `observe()`.
    step_drift : float
        The step of roof drift at which halving no longer changed the strength.
    unstable_steps : tuple of int
        The steps that lie on an unstable branch, because no step, however short, found a stable one. Usually none.
    limit : object or None
        The member's limit that declared the collapse, as in `History.limit`.

    Examples
    --------
    >>> curve = results.models["xbf3"].pushover
    >>> curve.ending, curve.events[0].kind
    ('strength lost', 'buckled')
    """

    base_shear_kN: Array
    floor_displacements_m: Array
    pattern: Array
    events: tuple[MemberEvent, ...]
    ending: Ending
    step_drift: float
    unstable_steps: tuple[int, ...] = ()
    limit: LimitReached | None = None


def push(
    start: Callable[[Array], StaticAnalysis], floors: Sequence[Floor], pattern: Array, settings: PushoverSettings
) -> PushoverCurve:
    """Push until halving the step leaves the strength unchanged: a step that is too long can miss a sharp peak."""
    step = settings.step_drift
    curve = _push_once(start, floors, pattern, settings, 2 * step, _COARSE_FINAL_STRENGTH)
    for _ in range(_REFINEMENTS + 1):
        coarse, curve = curve, _push_once(start, floors, pattern, settings, step, FINAL_STRENGTH, _RECOVERY_DRIFT)
        if len(curve.base_shear_kN) < 2:
            raise AnalysisError("the pushover did not converge in its first step.")
        collapses = [_storey_drifts(one, floors)[-1] for one in (coarse, curve) if one.ending == "declared collapse"]
        by_long, by_short = (_first_peak(one, floors, min([settings.max_drift, *collapses])) for one in (coarse, curve))
        if abs(by_long / by_short - 1) <= _PEAK_AGREEMENT:
            return curve
        step /= 2
    raise AnalysisError(
        f"the pushover strength still changes with the step ({coarse.base_shear_kN.max():.0f} and "
        f"{curve.base_shear_kN.max():.0f} kN): a brace may be passing its buckling load. "
        "Lower pushover.step_drift or raise modelling.brace_bow."
    )


def _storey_drifts(curve: PushoverCurve, floors: Sequence[Floor]) -> Array:
    return largest_drift(curve.floor_displacements_m, heights_and_weights(floors)[0])


def _first_peak(curve: PushoverCurve, floors: Sequence[Floor], max_drift: float) -> float:
    """The strength before the load first falls as far as a coarse run goes, and within this storey drift."""
    shears = curve.base_shear_kN
    if curve.ending in ("drift cap", "declared collapse"):  # a longer step ends further beyond it
        drifts = _storey_drifts(curve, floors)
        end = int((drifts >= max_drift).argmax())
        shears = np.append(shears[:end], np.interp(max_drift, drifts[end - 1 : end + 1], shears[end - 1 : end + 1]))
    peaks = np.maximum.accumulate(shears)
    fallen = shears < _COARSE_FINAL_STRENGTH * peaks
    return float(peaks[fallen.argmax() if fallen.any() else -1])


def _push_once(
    start: Callable[[Array], StaticAnalysis],
    floors: Sequence[Floor],
    pattern: Array,
    settings: PushoverSettings,
    step: float,
    final_strength: float,
    recovery_drift: float = 0.0,
) -> PushoverCurve:
    """The curve ends where the load falls below `final_strength` of its peak for good.

    The load may rise again after a brace buckles or a link breaks, as other members take over. So the push goes on for
    `recovery_drift` of a storey, and then for as long as the load rises fast enough to recover within the drift cap.
    """
    heights, weights = heights_and_weights(floors)
    sign = 1.0 if settings.direction == "positive" else -1.0
    adapt = partial(_adapted, pattern, weights) if settings.pattern == "adaptive" else None
    path = EquilibriumPath(start, sign * pattern, heights, step, adapt)
    if path.analysis.has_collapsed() and (limit := path.analysis.limit_reached()) and limit.member:
        raise AnalysisError(f"the frame collapses under gravity alone, in {limit}.")
    events: dict[tuple[str, str], MemberEvent] = {}

    def is_end(points: list[PathPoint]) -> bool:
        if points[-1].has_collapsed:
            return True
        drift, strong = float(largest_drift(points[-1].floors_m, heights)), points[_last_strong(points, final_strength)]
        if drift >= settings.max_drift or strong is points[-1] or not recovery_drift:
            return drift >= settings.max_drift or strong is not points[-1]
        before, last = points[-2:]
        is_early = drift < float(largest_drift(strong.floors_m, heights)) + recovery_drift
        if before.is_shedding or (is_early and last.shear_kN > _DEEPEST_DIP * last.peak_kN):
            return False
        rate_kN = (last.shear_kN - before.shear_kN) / float(largest_drift(last.floors_m - before.floors_m, heights))
        return last.shear_kN + rate_kN * (settings.max_drift - drift) < final_strength * last.peak_kN

    def reached() -> str:
        point, which = path.points[-1], "push" if recovery_drift else "trial push"
        return f"{which} at a storey drift of {largest_drift(point.floors_m, heights):.2%}, {point.shear_kN:.0f} kN"

    count = 0
    for _ in path.follow(is_end):
        if len(path.points) - 1 <= count:
            events = {key: event for key, event in events.items() if event.step < len(path.points)}
        count = len(path.points) - 1
        beat(reached)
        if count % 10 == 0 or count == _last_strong(path.points, final_strength) + 1 or is_end(path.points):
            _note_events(path.analysis, events, count)
    ending: Ending = "drift cap" if is_end(path.points) else "not converged"
    points = path.points
    if points[-1].has_collapsed:
        ending, points = "declared collapse", points[: 1 + sum(not point.has_collapsed for point in points)]
    strong = _last_strong(points, final_strength)
    points = points[: strong + 2]
    ending = "strength lost" if len(points) > strong + 1 else ending
    return PushoverCurve(
        base_shear_kN=np.array([point.shear_kN for point in points]),
        floor_displacements_m=np.array([point.floors_m for point in points]),
        pattern=pattern,
        events=tuple(event for event in events.values() if event.step < len(points)),
        ending=ending,
        step_drift=step,
        unstable_steps=tuple(number for number, point in enumerate(points) if point.is_unstable),
        limit=path.analysis.limit_reached() if ending == "declared collapse" else None,
    )


def _last_strong(points: Sequence[PathPoint], share: float) -> int:
    return next(n for n in reversed(range(len(points))) if points[n].shear_kN >= share * points[n].peak_kN)


def _adapted(pattern: Array, weights: Array, points: Sequence[PathPoint]) -> Array | None:
    """Forces follow the deflected shape, and only part of the way each time, or they would shake the path."""
    changes = ((age, point.step.pattern) for age, point in enumerate(reversed(points), start=1))
    age, last = next(((age, last) for age, last in changes if last is not None), (len(points) - 1, pattern))
    if age < _ADAPTING_STEPS:
        return None
    shaped = weights * np.maximum(points[-1].floors_m, 0.0)
    return last + _ADAPTING_RATE * (shaped / shaped.sum() - last)


def _note_events(analysis: StaticAnalysis, events: dict[tuple[str, str], MemberEvent], step: int) -> None:
    for event in EVENTS:
        # The fracture of fibres is slow to read, and seldom comes first.
        if event != "fractured" or events or step % 50 == 0 or analysis.spent_members():
            for name in analysis.members_with(event):
                events.setdefault((name, event), MemberEvent(step, name, event))
