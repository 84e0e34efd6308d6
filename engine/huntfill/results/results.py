"""A finished study in memory."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, zip_longest
from typing import Any

from huntfill.assessment.groups import GroupAssessment
from huntfill.campaign.policy import FailurePolicy, Verdict
from huntfill.campaign.runs import ModelResults, RecordFacts, Run
from huntfill.campaign.tracer import capacity
from huntfill.hazard.curve import MEASURES
from huntfill.mesh.parts import EVENTS
from huntfill.quantities import Array
from huntfill.results import member_demands
from huntfill.results.assessment_row import assessment_row
from huntfill.results.notation import Notation
from huntfill.results.settings import StudySettings
from huntfill.results.summary import ModelAssessment, StudyAssessment, headline
from huntfill.results.tabular import OUTDATED_RISK, merged_warnings
from huntfill.serialisation import from_json_value
from huntfill.validated import validate

Columns = dict[str, list[Any]]

_OF_A_HISTORY = (
    "outcome", "max_drift", "critical_storey", "end_time_s", "steps", "loosened_steps", "solver_cpu_s", "message",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class Results:
    """Everything that a study found. In a notebook it shows as a table of the verdicts, with their warnings.

    Attributes
    ----------
    assessments : dict of str to ModelAssessment
        The verdict on each model.
    groups : dict of str to GroupAssessment
    models : dict of str to ModelResults
        Each model's modes, pushovers and runs.
    summary : dict
        The content of summary.json.
    study : dict
        The study's keys with their defaults filled in.
    versions : dict of str to str
        Of the packages that assessed it. Each run keeps those that made it.
    records : tuple
        The `name`, `station`, `source`, `sha256`, `dt_s`, `points` and `record_set` of each.
    spectrum_periods_s, spectra_g : ndarray
        The spectra of the unscaled records (g), a row for each.

    Examples
    --------
    >>> import pandas
    >>> pandas.DataFrame(results.runs_table()).groupby("record").size().tolist()
    [8, 8, 8]
    >>> results.assessments["xbf3"].q == results.summary["models"]["xbf3"]["q"]
    True
    """

    study: dict[str, Any] = field(repr=False)
    versions: dict[str, str] = field(repr=False)
    records: tuple[RecordFacts, ...] = field(repr=False)
    spectrum_periods_s: Array = field(repr=False)
    spectra_g: Array = field(repr=False)
    models: dict[str, ModelResults]
    summary: dict[str, Any] = field(repr=False, default_factory=dict)

    @cached_property
    def settings(self) -> StudySettings:
        unused = ("solver", "ida" if self.study["stripes"] else "stripes")  # the solver may be an object's name
        return validate(StudySettings, {k: v for k, v in self.study.items() if k not in unused}, "the stored study")

    @property
    def policy(self) -> FailurePolicy:
        return self.settings.failures

    def drift_below_cap(self, model: str) -> float | None:
        """The study's `collapse_at_drift`, if this model's runs went on beyond it."""
        return self.settings.assessment.drift_below(self.models[model].history_settings.drift_cap)

    @property
    def has_outdated_risk(self) -> bool:
        """Up to release 0.2.0 a model did not name its scaling, and its MAF was in the suite's median Sa(T1)."""
        is_earlier = any("scaling" not in model for model in self.summary["models"].values())
        return is_earlier and self.settings.records.scaling == "p695"

    @cached_property
    def overall(self) -> StudyAssessment:
        stored = from_json_value(StudyAssessment, self.summary)
        if not self.has_outdated_risk:
            return stored
        warned = {name: replace(one, warnings=(OUTDATED_RISK, *one.warnings)) for name, one in stored.models.items()}
        return replace(stored, models=warned)

    @property
    def assessments(self) -> dict[str, ModelAssessment]:
        return self.overall.models

    @property
    def groups(self) -> dict[str, GroupAssessment]:
        return self.overall.groups

    def runs_table(self) -> Columns:
        """The columns of runs.csv, a row for each run. `pandas.DataFrame` takes them as they are."""
        own = list(dict.fromkeys(key for m in self.models.values() for run in m.runs for key in run.history.peaks))
        header = ("model", "record", "sa_g", "avg_sa_g", "pga_g", "scale", "read_as", *_OF_A_HISTORY, *EVENTS)
        rows = (
            (
                name, run.record, *(run.sa_g * model.factor(run.record, measure) for measure in MEASURES), run.scale,
                self._read_as(name, run),
                *(getattr(run.history, column) for column in _OF_A_HISTORY),
                *map(" | ".join, run.history.events.values()), *map(run.history.peaks.get, own),
            )
            for name, model in self.models.items()
            for run in model.runs
        )  # fmt: skip
        return _columns((*header, *(f"own_{key}" for key in own)), rows) | self._intensities(self._runs())

    def _read_as(self, model: str, run: Run) -> Verdict:
        return run.verdict(self.policy, self.drift_below_cap(model))

    def _runs(self) -> list[tuple[ModelResults, Run]]:
        return [(model, run) for model in self.models.values() for run in model.runs]

    def _intensities(self, runs: Sequence[tuple[ModelResults, Run]]) -> Columns:
        """Those that only some studies have."""
        found: Columns = {"stripe_g": [run.stripe_g for _, run in runs]} if self.settings.stripes else {}
        return found | ({"own_sa_g": [run.sa_g for _, run in runs]} if self.settings.records.scaling == "p695" else {})

    def assessments_table(self) -> Columns:
        """The columns of assessments.csv, a row for each model. An interval's ends have `_low` and `_high` titles."""
        rows = [
            assessment_row(name, found, len(self.models[name].runs_by_record()))
            for name, found in self.assessments.items()
        ]
        return {title: [row.get(title) for row in rows] for title in dict.fromkeys(chain(*rows))}

    def storeys_table(self) -> Columns:
        """The columns of storeys.csv, a row for each storey of each run."""
        header = (
            "model", "record", "sa_g", "storey", "peak_drift", "residual_drift", "peak_floor_accel_g", "height_m",
            "avg_sa_g", "pga_g", "scale", "read_as", "outcome",
        )  # fmt: skip
        rows = (
            (
                model.name, run.record, sa_g, storey, *values, avg_sa_g, pga_g, run.scale,
                self._read_as(model.name, run), run.history.outcome,
            )
            for model, run in self._runs()
            for sa_g, avg_sa_g, pga_g in [[run.sa_g * model.factor(run.record, measure) for measure in MEASURES]]
            for peaks in [(run.history.peak_drifts, run.history.residual_drifts, run.history.peak_floor_accel_g)]
            for storey, values in enumerate(zip_longest(*peaks, model.heights_m.tolist()), start=1)
        )  # fmt: skip
        each_storey = [(model, run) for model, run in self._runs() for _ in model.heights_m]
        return _columns(header, rows) | self._intensities(each_storey)

    def members_table(self) -> Columns:
        """The columns of members.csv, a row for each of the members' demands in each storey of each run."""
        return _columns(member_demands.HEADER, member_demands.demand_rows(self.models, self._read_as))

    def capacities_table(self) -> Columns:
        """The columns of capacities.csv, a row for each record of each model."""
        stations = {record.name: record.station for record in self.records}
        rows = (
            (name, record, stations[record], found.capacities_g[record], *bounds, record in found.censored)
            for name, found in self.assessments.items()
            for record, bounds in found.capacity_bounds_g.items()
        )
        table = _columns(("model", "record", "station", "sa_g", "lower_g", "upper_g", "censored"), rows)
        if self.settings.records.scaling == "p695":  # sa_g is then the suite's, which no hazard curve is of
            each = zip(table["model"], table["record"], table["sa_g"], strict=True)
            table["own_sa_g"] = [sa_g / self.models[name].factor(record, "sa") for name, record, sa_g in each]
        if any(found.collapse_causes for found in self.assessments.values()):
            records = zip(table["model"], table["record"], strict=True)
            table["failure_mode"] = [self.assessments[name].ended_by(record) for name, record in records]
        return table

    def samples_table(self) -> Columns:
        """The columns of samples.csv, a row for each sampled value. Capacities are in the written model's Sa(T1)."""
        rows = (
            (name, sample.round, sample.record, sample.t1_s, *in_sa, parameter, value)
            for name, model in self.models.items()
            for sample in model.samples
            for found in [
                capacity(
                    [run.point(self.policy) for run in sample.runs],
                    self.settings.ida.slope_limit,
                    self.drift_below_cap(name),
                )
            ]
            for in_sa in [
                [g and g * model.factor(sample.record, "sa") for g in (found.sa_g, found.lower_g, found.upper_g)]
            ]
            for parameter, value in sample.values.items()
        )
        return _columns(("model", "round", "record", "t1_s", "sa_g", "lower_g", "upper_g", "parameter", "value"), rows)

    @property
    def notation(self) -> Notation:
        return Notation.of(self.assessments, self.overall.groups)

    def _repr_html_(self) -> str:
        criteria = {name: filter(None, [model.criterion_in_words]) for name, model in self.overall.unvaried.items()}
        return self.notation.html(
            headline(self.assessments), [*merged_warnings(criteria), *self.overall.all_warnings()]
        )


def _columns(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> Columns:
    columns: Columns = {title: [] for title in header}
    for row in rows:
        for column, value in zip(columns.values(), row, strict=True):
            column.append(value)
    return columns
