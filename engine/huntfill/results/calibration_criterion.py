"""How a calibration's answer depends on the drift that counts as collapse."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from huntfill.results import criterion
from huntfill.results.criterion import percent
from huntfill.results.tabular import ResultTable


@dataclass(frozen=True)
class TrialAtDrift:
    """A trial's verdict with collapse taken at this drift, from the same runs."""

    drift: float
    margin: float
    passed: bool
    rough: bool  # too few runs of some archetype lie near this drift


ByQ = Mapping[float, Sequence[TrialAtDrift]]


def _by_drift(trials: ByQ) -> dict[float, dict[float, TrialAtDrift]]:
    drifts = sorted({row.drift for rows in trials.values() for row in rows})
    return {drift: {q: row for q, rows in trials.items() for row in rows if row.drift == drift} for drift in drifts}


def in_words(drift: float, trials: ByQ, causes: Iterable[Mapping[str, int]]) -> str:
    """`causes` are those of the archetypes in the trial that decides."""
    largest, rough = {}, []
    for other, rows in _by_drift(trials).items():
        largest[other] = max((q for q, row in rows.items() if row.passed), default=None)
        rough += [percent(other)] * any(row.rough for row in rows.values())
    found = [f"A storey drift of {percent(drift)} counts as collapse."]
    if len(largest) > 1:
        is_disputed = len({q for other, q in largest.items() if criterion.is_in_use(other)}) > 1
        opening = "The answer depends on that choice:" if is_disputed else "With that limit moved,"
        each = ", and ".join(
            f"{'none' if q is None else f'{q:g}'} at {criterion.listed(map(percent, drifts))}"
            for q, drifts in groupby(largest, largest.get)
        )
        if any(largest.values()):
            found.append(f"{opening} of the q that were tried, the largest that passes is {each}.")
        else:
            found.append(f"No q that was tried passes with that limit at {criterion.listed(map(percent, largest))}.")
        if rough:
            found.append(f"Few runs lie near {criterion.listed(rough)}, where the margins tend to be too low.")
        found.append("To calibrate at another drift, set assessment.collapse_at_drift: finished runs are reused.")
    total = sum(map(Counter, causes), Counter[str]())
    return " ".join(filter(None, (found[0], criterion.what_ended(dict(total.most_common())), *found[1:])))


def margins_table(trials: ByQ) -> ResultTable:
    columns = _by_drift(trials)
    rows = [(q, *(_cell(by_q.get(q)) for by_q in columns.values())) for q in trials]
    title = "Verdict and margin with collapse at each drift, from the same runs"
    return ResultTable("verdicts-by-drift", title, ("q", *map(percent, columns)), rows)


def _cell(row: TrialAtDrift | None) -> str | None:
    return f"{'passes' if row.passed else 'fails'}, {row.margin:.2f}{' (few runs)' * row.rough}" if row else None
