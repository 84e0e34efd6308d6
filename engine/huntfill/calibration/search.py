"""Which q to try next, and what the trials mean. Pure functions of the trials so far."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from huntfill.results.calibration import Answer, Criterion, Trial
from huntfill.validated import Settings

Passes = NDArray[np.bool_]  # whether a trial passes in each draw of its uncertainty

LARGEST_Q = 20.0  # that a model may state
_REDESIGN_FACTORS = (1.25, 1.5, 2.0)
_FAR_LARGER = 2.0


class SearchSettings(Settings):
    """The [calibration] table."""

    criterion: Criterion = "p695"
    q_min: float = Field(default=1.5, ge=1, le=LARGEST_Q)
    q_max: float = Field(default=8.0, ge=1, le=LARGEST_Q)
    q_step: float = Field(default=1.0, ge=0.1)
    q_resolution: float = Field(default=0.25, ge=0.05)
    whole_curve: bool = False
    more_frames: bool = True
    screening: bool = True
    capacity_factors: tuple[Annotated[float, Field(ge=0.2, le=5)], ...] = Field(
        default=(0.5, 0.75, 1.5, 2.0), max_length=10
    )

    @model_validator(mode="after")
    def _ordered(self) -> SearchSettings:
        if self.q_min >= self.q_max:
            raise ValueError("q_min must be below q_max")
        return self

    def grid(self) -> list[float]:
        """From the top down."""
        steps = range(int((self.q_max - self.q_min) / self.q_step - 1e-9) + 1)
        return [*(round(self.q_max - step * self.q_step, 6) for step in steps), self.q_min]


def next_q(
    trials: Sequence[Trial], settings: SearchSettings, level: float = 0.9, listed: Sequence[float] = ()
) -> float | None:
    """Discrete sections make the margin uneven in q, so bisection could miss the largest q that passes.

    The grid is scanned from the top to one step below the first pass, and on until a pass is sure enough to be the
    foot of the interval at this `level`. Only the step above the first pass is then halved. The q that
    have `listed` designs take the grid's place, and nothing lies between them.
    """
    tried = {trial.q for trial in trials}
    best = max((trial.q for trial in trials if trial.passed), default=None)
    sure = any(trial.passed and (trial.probability is None or trial.probability >= (1 + level) / 2) for trial in trials)
    for q in listed or settings.grid():
        if q not in tried:
            if best is None or settings.whole_curve or min(tried) >= best or not sure:
                return q
            break
    if listed:
        return None
    steps = pairwise(sorted(trials, key=lambda trial: trial.q))
    if best is None:  # the least q that can be designed may lie between two of the grid, and may pass
        gaps = [(low.q, high.q) for low, high in steps if low.passed is None and high.passed is False]
    else:
        gaps = [(low.q, high.q) for low, high in steps if low.q == best]
    return next((round((low + high) / 2, 6) for low, high in gaps if high - low > settings.q_resolution + 1e-9), None)


def q_interval(passes: Mapping[float, Passes], level: float) -> tuple[float | None, float | None] | None:
    """Each draw has a largest q that passes, and above it a trial that fails. A bound beyond the trials is None."""
    qs = sorted(q for q, draws in passes.items() if len(draws))
    if not qs:
        return None
    # For each trial, the share of draws that pass there or at any larger q
    reached = np.logical_or.accumulate([passes[q] for q in reversed(qs)])[::-1].mean(axis=1)
    low = max((q for q, share in zip(qs, reached, strict=True) if share >= (1 + level) / 2), default=None)
    return low, min((q for q, share in zip(qs, reached, strict=True) if share <= (1 - level) / 2), default=None)


def conclude(trials: Sequence[Trial], settings: SearchSettings, listed: Sequence[float] = ()) -> Answer:
    best = max((trial for trial in trials if trial.passed), key=lambda trial: trial.q, default=None)
    if best is None:
        span = listed or (settings.q_min, settings.q_max)
        tried = f"No q tried from {min(span):g} to {max(span):g}"
        barred = ", ".join(f"{trial.q:g}" for trial in trials if trial.passed is None)
        if all(trial.passed is None for trial in trials):
            text = f"{tried} gives a design for every archetype."
        elif barred:
            text = f"{tried} passes. At q = {barred} the design rules leave some archetype no design."
        else:
            text = f"{tried} passes."
        return Answer("none passes", None, None, text)
    failing_above = [trial.q for trial in trials if trial.q > best.q and trial.passed is False]
    failing_below = ", ".join(f"{trial.q:g}" for trial in trials if trial.q < best.q and trial.passed is False)
    uneven = (
        f" The curve is uneven: q = {failing_below} fails, so smaller values are not all safe." if failing_below else ""
    )
    if failing_above:
        return Answer(
            "found", best.q, best.q, f"q = {best.q:g} is the largest that passes; {min(failing_above):g} fails.{uneven}"
        )
    if _is_shown_unchanged(best):
        text = (
            f"At q = {best.q:g} the frames pass. Sized for q = {', '.join(f'{one.q:g}' for one in best.redesigns)} they"
            " are the same frames, so a larger q cannot make them weaker. Collapse sets no q here."
        )
        return Answer("not limited by collapse", None, best.q, text + uneven)
    at_the_top = (
        f"The frames pass at q = {best.q:g}, the largest that is listed, which is therefore only a lower bound. Add"
        " designs for a larger q."
    )
    return Answer("above the search", None, best.q, (at_the_top if listed else _lower_bound(best, settings)) + uneven)


def redesign_qs(q: float) -> list[float]:
    """Those at which the frames must stay the same, before a larger q is said not to matter."""
    return sorted({min(round(factor * q, 6), LARGEST_Q) for factor in (*_REDESIGN_FACTORS, LARGEST_Q)} - {q})


def _is_shown_unchanged(trial: Trial) -> bool:
    same = [one.q for one in trial.redesigns if not one.changed]
    return same == redesign_qs(trial.q) and max(same, default=0.0) >= _FAR_LARGER * trial.q


def _lower_bound(best: Trial, settings: SearchSettings) -> str:
    if best.q < settings.q_max:
        return (
            f"The frames pass at q = {best.q:g}, which is only a lower bound on what collapse allows: at each larger q"
            " tried, the design rules leave some archetype no design."
        )
    text = f"The frames still pass at the search limit of {best.q:g}, which is therefore only a lower bound."
    if other := next((one for one in best.redesigns if one.changed), None):
        text += f" At q = {other.q:g} the design changes for {', '.join(other.changed)}."
    return f"{text} Raise q_max." if best.q < LARGEST_Q else text
