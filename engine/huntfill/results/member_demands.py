"""The members' peak demands, and what a reader must know of the limits on them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from huntfill.campaign.policy import Verdict
from huntfill.campaign.runs import ModelResults, Run
from huntfill.results.causes import CORE_STRAIN_LIMIT

HEADER = ("model", "record", "sa_g", "outcome", "quantity", "storey", "peak", "worst_member", "broken", "read_as")
_COLUMN = "column_buckling"


def has_broken(run: Run, quantity: str) -> bool:
    """Whether the member with the largest demand has. A spring's rotation is then only the gap that it left."""
    return run.history.demands[quantity].member in run.history.fractured


def demand_rows(
    models: Mapping[str, ModelResults], verdict: Callable[[str, Run], Verdict]
) -> Iterator[tuple[Any, ...]]:
    """For each run, quantity and storey. The member is named in the storey in which the quantity was largest."""
    for name, model in models.items():
        for run in model.runs:
            lead = name, run.record, run.sa_g * model.factor(run.record, "sa"), run.history.outcome
            for quantity, demand in run.history.demands.items():
                worst = demand.by_storey.index(demand.peak)
                for index, peak in enumerate(demand.by_storey):
                    member = (demand.member, has_broken(run, quantity)) if index == worst else ("", None)
                    yield *lead, quantity, index + 1, peak, *member, verdict(name, run)


def demand_warnings(model: ModelResults, causes: Mapping[str, str]) -> Iterator[str]:
    """`causes` holds what ended each record."""
    if model.building is None:
        return
    m, histories = model.building.modelling, [run.history for run in model.runs]
    by_column = {one.limit.cause for one in histories if one.limit and one.limit.quantity == _COLUMN}
    ended = sum(cause in by_column for cause in causes.values())
    if 4 * ended >= len(causes) > 0:
        yield (
            f"A column reaching its buckling resistance ends {ended} of {len(causes)} records. That limit gives no"
            " credit for fixed or continuous ends, nor for a frame that outlives the column, so the capacity can be"
            " several times too low. Strengthen the columns; or set modelling.column_length_factor, or column_elements"
            " = 4, with which fibre columns buckle in the frame's plane."
        )
    if 4 * (ended := sum(cause == CORE_STRAIN_LIMIT for cause in causes.values())) >= len(causes) > 0:
        yield (
            f"A restrained core breaking at a strain of {100 * m.value('core_strain_limit'):g}% ends {ended} of"
            f" {len(causes)} records, so the capacity rises and falls with that limit. Its default rests on one test:"
            " set modelling.core_strain_limit from your maker's tests, and sweep it."
        )
    stood = [one.demands[_COLUMN] for one in histories if one.outcome == "survived" and _COLUMN in one.demands]
    worst = max(stood, key=lambda demand: demand.peak, default=None)
    if worst and worst.peak >= 1 and not m.column_buckling_limit:
        yield (
            f"In a run that counts as a survival, {worst.member} carries {worst.peak:.2f} times its buckling"
            " resistance. Nothing ends a run there, since column_buckling_limit is 0, so the capacity may be too high."
        )
    if without := sum(bool(one.steps) and not one.demands for one in histories):
        yield f"{without} runs are reused from an earlier release, and have no members' demands."
