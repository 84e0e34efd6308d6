"""The members' peak demands: those of every run, and the worst near collapse."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from huntfill.campaign.runs import ModelResults, Run
from huntfill.mesh.gauges import QUANTITIES
from huntfill.results.summary import ModelAssessment
from huntfill.results.tabular import ResultTable

ROW_HEADER = ("model", "record", "sa_g", "outcome", "quantity", "storey", "peak", "worst_member")


def demand_rows(models: Mapping[str, ModelResults]) -> Iterator[tuple[Any, ...]]:
    """For each run, quantity and storey. The member is named in the storey in which the quantity was largest."""
    for name, model in models.items():
        for run in model.runs:
            lead = name, run.record, run.sa_g * model.factor(run.record, "sa"), run.history.outcome
            for quantity, demand in run.history.demands.items():
                worst = demand.by_storey.index(demand.peak)
                for index, peak in enumerate(demand.by_storey):
                    yield *lead, quantity, index + 1, peak, demand.member if index == worst else ""


def near_collapse(models: Mapping[str, ModelResults], assessments: Mapping[str, ModelAssessment]) -> list[ResultTable]:
    """One table, unless no run has demands."""
    rows = [row for name, found in assessments.items() for row in _rows(name, _last_survivals(models[name], found))]
    header = ("model", "quantity", "median", "largest", "in", "under", "records")
    title = "Members' peak demands in each record's last run before collapse"
    return [ResultTable("member-demands", title, header, rows)] if rows else []


def _last_survivals(model: ModelResults, found: ModelAssessment) -> list[Run]:
    """By the study's own criterion of collapse. Stripes have no brackets, so there it is the highest run that stood."""
    last = []
    for record, runs in model.runs_by_record().items():
        lower_g = found.capacity_bounds_g[record][0] or 0.0 if record in found.capacity_bounds_g else np.inf
        own_g = lower_g / model.factor(record, "sa") * (1 + 1e-9)
        last += [run for run in runs if run.history.outcome == "survived" and run.sa_g <= own_g][-1:]
    return last


def _rows(name: str, runs: list[Run]) -> Iterator[tuple[Any, ...]]:
    for quantity in dict.fromkeys(quantity for run in runs for quantity in run.history.demands):
        demands = {run.record: run.history.demands[quantity] for run in runs if quantity in run.history.demands}
        record, worst = max(demands.items(), key=lambda item: item[1].peak)
        median = float(np.median([demand.peak for demand in demands.values()]))
        yield name, QUANTITIES.get(quantity, quantity), median, worst.peak, worst.member, record, len(demands)
