"""What the page says of the members' demands and limits."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from huntfill.campaign.runs import Run
from huntfill.mesh.gauges import QUANTITIES
from huntfill.results.member_demands import has_broken
from huntfill.results.results import Results
from huntfill.results.tabular import InWords, ResultTable
from huntfill.systems import Building
from huntfill.systems.frame import build_mesh


def member_tables(results: Results) -> list[ResultTable]:
    """One table, unless no run has demands."""
    rows = [row for name in results.overall.unvaried for row in _rows(name, _last_survivals(results, name))]
    header = ("model", "quantity", "median", "largest", "in", "record", "records", "broken in")
    title = "Members' peak demands in each record's last run before collapse"
    return [ResultTable("member-demands", title, header, rows)] if rows else []


def _last_survivals(results: Results, name: str) -> list[Run]:
    """By the study's own criterion of collapse."""
    last = []
    for runs in results.models[name].runs_by_record().values():
        verdicts = [run.verdict(results.policy, results.drift_below_cap(name)) for run in runs]
        end = [*verdicts, "collapsed"].index("collapsed")
        last += [run for run, verdict in zip(runs[:end], verdicts, strict=False) if verdict == "survived"][-1:]
    return last


def _rows(name: str, runs: list[Run]) -> Iterator[tuple[Any, ...]]:
    for quantity in dict.fromkeys(quantity for run in runs for quantity in run.history.demands):
        demands = {run.record: run.history.demands[quantity] for run in runs if quantity in run.history.demands}
        record, worst = max(demands.items(), key=lambda item: item[1].peak)
        median = float(np.median([demand.peak for demand in demands.values()]))
        broken = sum(has_broken(run, quantity) for run in runs if run.record in demands)
        yield (
            name, QUANTITIES.get(quantity, quantity),
            InWords(median, "broken") if 2 * broken >= len(demands) else median,
            InWords(worst.peak, "broken") if broken else worst.peak,
            worst.member, record, len(demands), broken,
        )  # fmt: skip


def limit_sentences(building: Building) -> Iterator[str]:
    """Read from the mesh, so that they hold no limit that did not act."""
    m, gauges = building.modelling, build_mesh(building).gauges
    if any(gauge.quantity == "column_shortening" for gauge in gauges):
        yield (
            f"Fibre columns have {m.column_elements} corotational elements and a bow of L/{1 / m.column_bow:.0f}, so"
            " they buckle in the frame's plane; their buckling resistance is then the one out of that plane."
        )
    fatal = {gauge.quantity: gauge.limit for gauge in gauges if gauge.limit and not gauge.breaks}
    if fatal:
        limits = ", or if ".join(f"a {QUANTITIES.get(name, name)} reaches {limit:g}" for name, limit in fatal.items())
        yield f"A run also ends as a collapse, which is not simulated, if {limits}."
    if fatal.keys() & {"column_buckling", "column_buckling_with_bending"}:
        yield (
            "A column's buckling resistance is EN 1993-1-1's, with the model's yield stress, no partial factor, and a"
            f" buckling length of {m.column_length_factor:g} times the storey's height."
        )
    if strains := {gauge.limit for gauge in gauges if gauge.quantity == "core_strain" and gauge.limit}:
        yield f"A restrained core also breaks at a strain of {100 * max(strains):g}%, in tension or in compression."
