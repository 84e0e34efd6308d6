"""What counts as collapse: the verdict at each drift that is in use as a limit, and what ended each record."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from huntfill.assessment.bootstrap import Interval
from huntfill.assessment.collapse import WithInterval
from huntfill.results.tabular import PassOrFail, verdict

USUAL_DRIFTS = (0.03, 0.04, 0.05, 0.07, 0.1)
_DISPUTED = (0.05, 0.1)  # published studies of steel frames take collapse anywhere between these

# The causes that are not a member's limit
INSTABILITY = "instability"
DRIFT_LIMIT = "drift limit"
EITHER = "instability or drift limit"
UNFINISHED = "run did not finish"
DECLARED = "declared by the script"
NO_COLLAPSE = "no collapse"
_OF_NO_MEMBER = (INSTABILITY, DRIFT_LIMIT, EITHER, UNFINISHED, DECLARED, NO_COLLAPSE)


@dataclass(frozen=True)
class MarginAtDrift:
    """What the study would give with this `collapse_at_drift`, from the same runs."""

    drift: float
    s_ct_g: float
    acmr: float
    q: float
    passed: bool | None
    within_noise: bool
    acmr_required: float
    q_risk: float | None
    maf_collapse: float | None
    intervals: dict[WithInterval, Interval]
    rough: bool  # too few runs lie near this drift
    collapse_causes: dict[str, int] = field(default_factory=dict)


class VerdictAtDrift(PassOrFail, Protocol):
    @property
    def drift(self) -> float: ...

    @property
    def rough(self) -> bool: ...


def percent(drift: float) -> str:
    return f"{100 * drift:.4g}%"


def listed(words: Iterable[str]) -> str:
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last


def verdict_at_drift(row: VerdictAtDrift) -> str:
    return verdict(row) + " (few runs)" * row.rough


def is_in_use(drift: float) -> bool:
    return _DISPUTED[0] <= drift <= _DISPUTED[1]


def is_disputed(rows: Sequence[VerdictAtDrift]) -> bool:
    """Whether the verdict changes among the drifts that a referee could ask for."""
    return {True, False} <= {row.passed for row in rows if is_in_use(row.drift)}


def is_set_by_the_limit(causes: Mapping[str, int]) -> bool:
    return 2 * causes.get(DRIFT_LIMIT, 0) > sum(causes.values())


def is_set_by_members(causes: Mapping[str, int]) -> bool:
    return 2 * sum(count for cause, count in causes.items() if cause not in _OF_NO_MEMBER) > sum(causes.values())


def by_drift(rows: Sequence[VerdictAtDrift]) -> str:
    """Such as: passes at 5% and 10%, and fails at 3%."""
    known = [row for row in rows if row.passed is not None]
    parts = [
        f"{word} at {listed(drifts)}"
        for word, passed in (("passes", True), ("fails", False))
        if (drifts := [percent(row.drift) for row in known if row.passed == passed])
    ]
    rough = [percent(row.drift) for row in known if row.rough]
    return ", and ".join(parts) + (f" (from few runs at {listed(rough)})" if rough else "")


def _dependence(rows: Sequence[VerdictAtDrift]) -> str:
    if sum(row.passed is not None for row in rows) < 2:
        return ""
    opening = "The verdict depends on that choice:" if is_disputed(rows) else "With that limit moved,"
    return f"{opening} it {by_drift(rows)}."


def what_ended(causes: Mapping[str, int]) -> str:
    records = sum(causes.values())
    if is_set_by_the_limit(causes):
        return (
            f"That limit, and not the frame, sets most capacities: in {causes[DRIFT_LIMIT]} of {records} records the"
            " frame still stands when it gets there."
        )
    counts = ", ".join(f"{cause} {count}" for cause, count in causes.items())
    limited = " So a limit on the members sets most capacities, and they move with it." * is_set_by_members(causes)
    return f"What ended the {records} records: {counts}.{limited}" if records else ""


def who_ended(members: Sequence[str]) -> str:
    """A sentence to append. `members` has for each collapse the one that reached its limit, or an empty name."""
    most = Counter(filter(None, members)).most_common(1)
    return "".join(f" The limit of {name} ended {count} of the records." for name, count in most)


def in_words(drift: float | None, rows: Sequence[VerdictAtDrift], causes: Mapping[str, int]) -> str:
    """Results up to release 0.2.0 do not hold their criterion."""
    if drift is None:
        return ""
    return " ".join(
        filter(None, (f"A storey drift of {percent(drift)} counts as collapse.", _dependence(rows), what_ended(causes)))
    )
