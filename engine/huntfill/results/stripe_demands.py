"""What each stripe shows by itself, with no fragility fitted: the input of a loss study."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from huntfill.campaign.policy import FailurePolicy, Verdict
from huntfill.campaign.runs import ModelResults, Run


@dataclass(frozen=True)
class StripeDemands:
    """Demands are the largest over the storeys, and the median over the runs that stood. None if there are none."""

    level_g: float
    records: int
    collapsed: int
    undecided: int
    drift: float | None
    beta_drift: float | None
    residual_drift: float | None
    floor_accel_g: float | None


def stripe_demands(
    model: ModelResults, policy: FailurePolicy, at_drift: float | None = None
) -> tuple[StripeDemands, ...]:
    levels = decisive_runs(model, lambda run: run.verdict(policy, at_drift))
    return tuple(_demands(level, runs, policy, at_drift) for level, runs in levels.items())


def decisive_runs(model: ModelResults, verdict: Callable[[Run], Verdict]) -> dict[float, list[Run]]:
    """By rising level, a run for each record. One that is undecided gives way to its retry."""
    decisive: dict[float, dict[str, Run]] = {}
    for name, runs in model.runs_by_record().items():
        for run in runs:
            of_level = decisive.setdefault(run.stripe_g or 0.0, {})
            if name not in of_level or verdict(of_level[name]) == "undecided":
                of_level[name] = run
    return {level: list(decisive[level].values()) for level in sorted(decisive)}


def _demands(level_g: float, runs: Sequence[Run], policy: FailurePolicy, at_drift: float | None) -> StripeDemands:
    verdicts = [run.verdict(policy, at_drift) for run in runs]
    stood = [run.history for run, verdict in zip(runs, verdicts, strict=True) if verdict == "survived"]
    drifts = [history.max_drift for history in stood if history.max_drift > 0]
    return StripeDemands(
        level_g=level_g,
        records=len(runs),
        collapsed=verdicts.count("collapsed"),
        undecided=verdicts.count("undecided"),
        drift=_median_peak([[history.max_drift] for history in stood]),
        beta_drift=float(np.log(drifts).std(ddof=1)) if len(drifts) > 1 else None,
        residual_drift=_median_peak([history.residual_drifts for history in stood]),
        floor_accel_g=_median_peak([history.peak_floor_accel_g for history in stood]),
    )


def _median_peak(by_storey: Sequence[Sequence[float]]) -> float | None:
    peaks = [max(map(abs, values)) for values in by_storey if values]
    return float(np.median(peaks)) if peaks else None
