"""Tidy CSV tables of a campaign."""

from __future__ import annotations

from itertools import zip_longest
from pathlib import Path

from huntfill.campaign.store import load_results
from huntfill.outputs import write_csv

_HISTORY_COLUMNS = (
    "outcome",
    "max_drift",
    "critical_storey",
    "end_time_s",
    "steps",
    "loosened_steps",
    "solver_cpu_s",
    "message",
)
_MEASURES = ("sa", "avg_sa", "pga")


def export(results: str | Path, out: str | Path | None = None) -> list[Path]:
    """Write runs.csv, storeys.csv and capacities.csv into `out`, by default beside the results."""
    stored, source = load_results(results), Path(results)
    folder = Path(out) if out else source if source.is_dir() else source.parent
    policy, stations = stored.policy, {record.name: record.station for record in stored.records}
    runs = [(model, run) for model in stored.models.values() for run in model.runs]
    run_rows = (
        (
            model.name, run.record, *(run.sa_g * model.factor(run.record, measure) for measure in _MEASURES), run.scale,
            run.point(policy).verdict, *(getattr(run.history, column) for column in _HISTORY_COLUMNS),
            " | ".join(run.history.buckled), " | ".join(run.history.fractured),
        )
        for model, run in runs
    )  # fmt: skip
    storey_rows = (
        (model.name, run.record, run.sa_g * model.factor(run.record, "sa"), storey, *values)
        for model, run in runs
        for storey, values in enumerate(
            zip_longest(run.history.peak_drifts, run.history.residual_drifts, run.history.peak_floor_accel_g), start=1
        )
    )
    capacity_rows = (
        (name, record, stations[record], summary["capacities_g"][record], *bounds, record in summary["censored"])
        for name, summary in stored.summary["models"].items()
        for record, bounds in summary["capacity_bounds_g"].items()
    )
    run_header = (
        "model",
        "record",
        "sa_g",
        "avg_sa_g",
        "pga_g",
        "scale",
        "read_as",
        *_HISTORY_COLUMNS,
        "buckled",
        "fractured",
    )
    storey_header = ("model", "record", "sa_g", "storey", "peak_drift", "residual_drift", "peak_floor_accel_g")
    return [
        write_csv(folder / "runs.csv", run_header, run_rows),
        write_csv(folder / "storeys.csv", storey_header, storey_rows),
        write_csv(
            folder / "capacities.csv",
            ("model", "record", "station", "sa_g", "lower_g", "upper_g", "censored"),
            capacity_rows,
        ),
    ]
