"""A finished campaign in memory."""

from __future__ import annotations

import html
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from huntfill.campaign.policy import FailurePolicy, Reading
from huntfill.campaign.tracer import Capacity, Point, capacity
from huntfill.quantities import Array
from huntfill.solvers.history import History
from huntfill.solvers.modal import Modal
from huntfill.solvers.pushover import PushoverCurve

_PER_STOREY = ("peak_drifts", "residual_drifts", "peak_floor_accel_g")
_PER_RUN = (
    "outcome", "max_drift", "critical_storey", "end_time_s", "drift_growing", "steps", "loosened_steps", "solver_cpu_s",
)  # fmt: skip


@dataclass(frozen=True)
class Run:
    record: str
    sa_g: float
    scale: float
    history: History
    stripe_g: float | None = None

    def point(self, policy: FailurePolicy, reading: Reading = "policy") -> Point:
        return Point(self.sa_g, policy.verdict(self.history, reading), self.history.max_drift)


@dataclass(frozen=True)
class RecordFacts:
    name: str
    station: str
    source: str
    sha256: str
    dt_s: float
    points: int


@dataclass(frozen=True, eq=False)
class ModelResults:
    """`intensities_g` gives "sa", "avg_sa" and "pga" of each unscaled record, and "own_sa", which runs are scaled by.

    The two Sa(T1) differ only when a suite is scaled as a whole: "sa" is then the suite's median.
    """

    name: str
    description: dict[str, Any] = field(repr=False)  # the model file with its defaults filled in
    sha256: str
    heights_m: Array
    weights_kN: Array
    modal: Modal
    pushovers: dict[str, PushoverCurve] = field(repr=False)  # by pattern and direction; the first is the study's own
    intensities_g: dict[str, dict[str, float]] = field(repr=False)
    runs: tuple[Run, ...] = field(repr=False)
    audit_runs: tuple[Run, ...] = field(default=(), repr=False)  # repeats on OpenSees

    @property
    def pushover(self) -> PushoverCurve:
        return next(iter(self.pushovers.values()))

    def capacities(
        self, policy: FailurePolicy, slope_limit: float | None = None, reading: Reading = "policy"
    ) -> dict[str, Capacity]:
        """In each record's own Sa(T1)."""
        return {
            name: capacity([run.point(policy, reading) for run in runs], slope_limit)
            for name, runs in self.runs_by_record().items()
        }

    def factor(self, record: str, measure: str) -> float:
        """From a record's own Sa(T1) to another measure."""
        return self.intensities_g[measure][record] / self.intensities_g["own_sa"][record]

    def runs_by_record(self) -> dict[str, list[Run]]:
        """Each record's runs, by rising intensity."""
        grouped = defaultdict(list)
        for run in self.runs:
            grouped[run.record].append(run)
        return {name: sorted(runs, key=lambda run: run.sa_g) for name, runs in grouped.items()}

    def arrays(self) -> dict[str, NDArray[Any]]:
        return run_arrays(self.runs, len(self.heights_m))


def run_arrays(runs: tuple[Run, ...], storeys: int) -> dict[str, NDArray[Any]]:
    """A row for each run. Values that a run does not have are NaN."""
    missing = (np.nan,) * storeys
    return {
        **{name: np.array([getattr(run, name) for run in runs]) for name in ("record", "sa_g", "scale")},
        "stripe_g": np.array([run.stripe_g for run in runs], dtype=float),
        **{name: np.array([getattr(run.history, name) for run in runs]) for name in _PER_RUN},
        "energy_error": np.array([run.history.energy_error for run in runs], dtype=float),
        **{
            name: np.reshape([getattr(run.history, name) or missing for run in runs], (-1, storeys))
            for name in _PER_STOREY
        },
    }


HEADLINES = {
    "t1_s": "T1 (s)",
    "s_ct_g": "S_CT (g)",
    "s_mt_g": "S_MT (g)",
    "cmr": "CMR",
    "ssf": "SSF",
    "acmr": "ACMR",
    "acmr_required": "ACMR required",
    "q": "q",
    "maf_collapse": "MAF of collapse",
}


@dataclass(frozen=True, eq=False)
class Results:
    """Everything in results.h5. `summary` is the content of summary.json."""

    study: dict[str, Any] = field(repr=False)  # the study file with its defaults filled in
    versions: dict[str, str]
    records: tuple[RecordFacts, ...] = field(repr=False)
    spectrum_periods_s: Array = field(repr=False)
    spectra_g: Array = field(repr=False)  # a row for each record, unscaled
    models: dict[str, ModelResults]
    summary: dict[str, Any] = field(repr=False, default_factory=dict)

    @property
    def policy(self) -> FailurePolicy:
        return FailurePolicy.model_validate(self.study["failures"])

    def _repr_html_(self) -> str:
        head = "".join(f"<th>{title}</th>" for title in ("model", *HEADLINES.values()))
        rows = "".join(
            f"<tr><th>{html.escape(name)}</th>"
            + "".join(f"<td>{'-' if model.get(key) is None else format(model[key], '.3g')}</td>" for key in HEADLINES)
            + "</tr>"
            for name, model in self.summary.get("models", {}).items()
        )
        return f"<table><tr>{head}</tr>{rows}</table>"
