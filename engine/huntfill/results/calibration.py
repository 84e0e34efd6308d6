"""A calibration as typed results. As JSON values, they are calibration.json."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from huntfill.assessment.bootstrap import Interval
from huntfill.assessment.collapse import WithInterval
from huntfill.assessment.fit_warnings import FEW_RECORDS
from huntfill.assessment.groups import GroupAssessment
from huntfill.assessment.risk_route import Risk
from huntfill.campaign import folder
from huntfill.campaign.audit import Audit
from huntfill.errors import InputError
from huntfill.readings import Reading
from huntfill.results import calibration_criterion
from huntfill.results.calibration_criterion import ByQ, TrialAtDrift
from huntfill.results.checksums import read_checked_json
from huntfill.results.criterion import MarginAtDrift, percent
from huntfill.results.defensible import rate_with_interval
from huntfill.results.device_answer import DeviceAnswer
from huntfill.results.devices import losses_in_words
from huntfill.results.notation import Notation
from huntfill.results.tabular import (
    OUTDATED_RISK,
    OUTDATED_RISK_IN_SHORT,
    SCALING_NAMES,
    InWords,
    ResultTable,
    merged_warnings,
    verdict,
)
from huntfill.serialisation import from_json_value

Status = Literal["found", "not limited by collapse", "above the search", "none passes"]
Criterion = Literal["p695", "risk"]


@dataclass(frozen=True)
class ArchetypeResults:
    """One archetype at one q. It is assessed only if every archetype has a design there."""

    steel_t: float | None  # not known of the user's own designs
    sized_by: str
    governing: str
    conflicts: tuple[str, ...]
    t1_s: float | None = None
    s_ct_g: float | None = None
    acmr: float | None = None
    acmr_20: float | None = None
    maf_collapse: float | None = None
    intervals: dict[WithInterval, Interval] = field(default_factory=dict)
    outcomes: dict[str, int] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    risk: Risk | None = None
    frames: int | None = None  # in each direction
    torsion_factor: float = 1.0
    ductility: float | None = None
    overstrength: float | None = None
    collapse_storey: int | None = None  # the one that fails in most collapses, from 1
    collapse_storey_share: float | None = None
    fracture_share: float | None = None  # of the collapses, those in which a part has broken; None for a script
    by_collapse_drift: tuple[MarginAtDrift, ...] = ()
    collapse_causes: dict[str, int] = field(default_factory=dict)
    device_losses: dict[str, int] = field(default_factory=dict)  # collapses, by "capacity", "fatigue" or "none"


@dataclass(frozen=True)
class Governing:
    """The requirement with the least margin, which passes at 1, and the weakest archetype under it."""

    archetype: str
    requirement: str
    margin: float


@dataclass(frozen=True)
class Redesign:
    """A trial's archetypes, sized again for a larger q and not analysed."""

    q: float
    changed: tuple[str, ...]  # those that are then another frame, or have no design


@dataclass(frozen=True)
class Trial:
    q: float
    passed: bool | None  # None if some archetype has no design at this q
    strength_governs: bool = True  # in at least one archetype
    within_noise: bool = False
    groups: dict[str, GroupAssessment] = field(default_factory=dict)
    models: dict[str, ArchetypeResults] = field(default_factory=dict)
    probability: float | None = None  # that it passes
    governing: Governing | None = None
    resolution: float | None = None  # of the capacities' brackets
    redesigns: tuple[Redesign, ...] = ()  # only if it passes at q_max; they end at the first that changes a frame
    by_collapse_drift: tuple[TrialAtDrift, ...] = ()

    @property
    def folder(self) -> str:
        return f"q{self.q:g}"

    def what_governs(self) -> str:
        assert self.governing
        name, model = self.governing.archetype, self.models[self.governing.archetype]
        text = (
            f"At q = {self.q:g}, {name} governs through {self.governing.requirement}, with a margin of"
            f" {self.governing.margin:.2f}. It is sized by {model.sized_by}"
        )
        if model.collapse_storey is None:
            return f"{text}."
        return f"{text}, and {model.collapse_storey_share:.0%} of its collapses are in storey {model.collapse_storey}."


@dataclass(frozen=True)
class Answer:
    status: Status
    q: float | None
    largest_passing_q: float | None
    explanation: str


@dataclass(frozen=True)
class CalibrationResults(Answer):
    """The answer of a calibration, and the trials that led to it. In a notebook it shows as a table.

    Attributes
    ----------
    status : {"found", "not limited by collapse", "above the search", "none passes"}
    q : float or None
        Given only when collapse sets it.
    largest_passing_q : float or None
        With the status "above the search", it is a lower bound on q.
    explanation : str
    criterion : {"p695", "risk"}
    trials : tuple
        For each `q` by rising value: whether it `passed` and the `probability` of that, what is `governing`, its
        `groups`, and the design, margins and failure modes of its `models`. `by_collapse_drift` has its verdict with
        collapse at other drifts.
    study : dict
        The calibration's keys with their defaults filled in.
    format_version : int
    q_interval : tuple or None
        The trials that bound the largest passing q, at the assessment's `interval`. A bound beyond them is None.
    warnings : tuple of str
        On the calibration as a whole. `all_warnings()` adds those of the deciding trials.
    inputs : tuple
        What was read from each input: its `facts`, and its `unused` columns.
    factor_symbol : str
        What the archetypes' code calls q, such as "R".
    audits : dict
        By archetype, if runs were repeated on OpenSees: those of the largest q that passes, or of the nearest miss.
    device : object or None
        For frames with devices: whether q `is_lower_bound`, the design `rules` and the `scope` that go with it, and
        the answer `by_capacity` of the device.

    Examples
    --------
    >>> [trial.q for trial in huntfill.load_calibration("results/calibration").trials]
    [2.0, 3.0]
    """

    criterion: Criterion
    trials: tuple[Trial, ...] = field(repr=False)
    study: dict[str, Any] = field(repr=False)
    format_version: int = field(default=1, repr=False)
    q_interval: tuple[float | None, float | None] | None = None
    warnings: tuple[str, ...] = field(default=(), repr=False)
    inputs: tuple[Reading, ...] = field(default=(), repr=False, kw_only=True)
    audits: dict[str, Audit] = field(default_factory=dict, repr=False, kw_only=True)
    device: DeviceAnswer | None = field(default=None, repr=False, kw_only=True)
    factor_symbol: str = field(default="q", repr=False, kw_only=True)  # what the archetypes' code calls q

    @property
    def leading_trial(self) -> Trial | None:
        """That of the largest q which passes, or else the nearest miss."""
        margins = {trial.q: trial.governing.margin for trial in self.trials if trial.governing}
        q = self.largest_passing_q or max(margins, key=margins.__getitem__, default=None)
        return next((trial for trial in self.trials if trial.q == q), None)

    @property
    def collapse_drift(self) -> float:
        return float(self.study["assessment"].get("collapse_at_drift") or self.study["history"]["drift_cap"])

    @property
    def _by_drift(self) -> ByQ:
        return {trial.q: trial.by_collapse_drift for trial in self.trials if trial.by_collapse_drift}

    @property
    def has_own_designs(self) -> bool:
        return all(model.steel_t is None for trial in self.trials for model in trial.models.values())

    @property
    def has_outdated_risk(self) -> bool:
        """Up to release 0.2.0 a group held no `scalings`, and each MAF was in the suite's median Sa(T1)."""
        is_earlier = any(not group.scalings for trial in self.trials for group in trial.groups.values())
        return is_earlier and self.study["records"].get("scaling") == "p695"

    def conclusions(self) -> list[str]:
        """The answer, its interval, and what decides it: in the trial above the answer, or in the nearest miss."""
        found, judged = [self.explanation, *self._on_smaller_q()], [trial for trial in self.trials if trial.governing]
        found += self.device.conclusions(has_q=bool(self.largest_passing_q)) if self.device else []
        if self.status == "not limited by collapse" and not any(trial.redesigns for trial in self.trials):
            found.append(
                "The release that stored this answer did not compare the designs for a larger q, so take"
                f" {self.largest_passing_q:g} as a lower bound only. Run the calibration again to settle it."
            )
        found += self._on_interval()
        if self.largest_passing_q:
            deciding = [trial for trial in judged if trial.q >= self.largest_passing_q][:2][-1:]
        else:
            deciding = sorted(judged, key=lambda trial: trial.governing.margin if trial.governing else 0.0)[-1:]
        causes = [model.collapse_causes for trial in deciding for model in trial.models.values()]
        counted = [calibration_criterion.in_words(self.collapse_drift, self._by_drift, causes)] if judged else []
        counted += filter(None, [losses_in_words(m.device_losses for t in deciding for m in t.models.values())])
        return found + [trial.what_governs() for trial in deciding] + counted + self._on_scaling() + self._on_audit()

    def _on_smaller_q(self) -> list[str]:
        least = min(self.trials, key=lambda trial: trial.q, default=None)
        if self.status != "none passes" or not least or least.passed is None or least.q <= 1:
            return []
        return ["Add designs for a smaller q." if self.study.get("trial") else "Lower q_min, which may go down to 1."]

    def _on_interval(self) -> list[str]:
        if not (self.q_interval and any(self.q_interval)):
            return []
        low, high = self.q_interval
        span = f"between {low:g} and {high:g}" if low and high else f"at least {low:g}" if low else f"below {high:g}"
        level = self.study["assessment"]["interval"]
        sure = level if low and high else (1 + level) / 2
        text = f"With {sure:.0%} confidence, the largest q that passes is {span}."
        if high and self.device and self.device.is_lower_bound:
            text += " That is at the tested capacity: a device that reaches further may earn more."
        records = max(sum(m.collapse_causes.values()) for trial in self.trials for m in trial.models.values())
        if 0 < records < FEW_RECORDS:
            text += f" This takes {records} records to be typical of all, which so few cannot show."
        return [text]

    def _on_audit(self) -> list[str]:
        if not (audits := self.audits.values()):
            return []
        runs, same = sum(one.runs for one in audits), sum(one.same_outcome for one in audits)
        agrees = "agrees" if all(one.agrees for one in audits) else "DISAGREES"
        return [f"The audit on OpenSees {agrees}: {same} of {runs} repeated runs have the same outcome."]

    def device_tables(self) -> list[ResultTable]:
        return self.device.tables() if self.device else []

    def _on_scaling(self) -> list[str]:
        """Which scaling the verdicts are of, and where the other gives another."""
        judged = [trial for trial in self.trials if trial.groups and all(g.scalings for g in trial.groups.values())]
        if self.criterion != "p695" or not judged:
            return []
        own = self.study["records"]["scaling"]
        other = next(scaling for scaling in SCALING_NAMES if scaling != own)
        passes = {trial.q: all(group.scalings[other].passed for group in trial.groups.values()) for trial in judged}
        differing = [f"q = {t.q:g} {'passes' if passes[t.q] else 'fails'}" for t in judged if passes[t.q] != t.passed]
        outcome = ", ".join(differing) or "every trial has the same verdict"
        return [f"These verdicts are with {SCALING_NAMES[own]}. With {SCALING_NAMES[other]}, {outcome}."]

    def verdict_table(self) -> ResultTable:
        rows: list[tuple[Any, ...]] = []
        for trial in self.trials:
            said = (trial.q, "no design" if trial.passed is None else "passes" if trial.passed else "fails")
            if by := trial.governing:
                model = trial.models[by.archetype]
                rows.append((*said, trial.probability, by.margin, by.archetype, model.collapse_storey, model.sized_by))
            else:
                rows.append((*said, *[None] * 5))
        header = ("q", "verdict", "chance of a pass", "margin", "governing archetype", "storey", "sized by")
        return ResultTable("verdicts", "Verdicts", header, rows)

    def drift_verdicts_table(self) -> ResultTable:
        return calibration_criterion.margins_table(self._by_drift)

    def drifts_table(self) -> ResultTable:
        rows = [
            (
                trial.q, name, InWords(row.drift, percent(row.drift)), row.s_ct_g, row.acmr, row.rough,
                ", ".join(f"{cause} {count}" for cause, count in row.collapse_causes.items()),
            )
            for trial in self.trials
            for name, model in trial.models.items()
            for row in model.by_collapse_drift
        ]  # fmt: skip
        header = ("q", "archetype", "collapse drift", "S_CT (g)", "ACMR", "from few runs", "records ended by")
        return ResultTable("collapse-drifts", "Each archetype with collapse at each drift", header, rows)

    def modes_table(self) -> ResultTable:
        rows = [
            (
                trial.q,
                name,
                m.frames,
                m.t1_s,
                m.overstrength,
                m.ductility,
                m.collapse_storey,
                m.collapse_storey_share,
                m.fracture_share,
            )
            for trial in self.trials
            for name, m in trial.models.items()
            if trial.passed is not None
        ]
        header = (
            "q",
            "archetype",
            "frames",
            "T1 (s)",
            "overstrength",
            "ductility",
            "storey",
            "its share",
            "with fracture",
        )
        return ResultTable("failure-modes", "Designs and their collapses", header, rows)

    def table(self) -> ResultTable:
        rows = [
            (
                trial.q, name, None if m.conflicts else m.steel_t, "; ".join(m.conflicts) or m.sized_by,
                m.acmr, *m.intervals.get("acmr", (None, None)),
                *rate_with_interval(m.maf_collapse, m.intervals.get("maf_collapse")),
                "no design" if trial.passed is None else verdict(trial),
            )
            for trial in self.trials
            for name, m in trial.models.items()
        ]  # fmt: skip
        header = ("q", "archetype", "steel (t)", "sized by", "ACMR", "low", "high", "MAF", "low", "high", "this q")
        title = "Trials" + f" ({OUTDATED_RISK_IN_SHORT})" * self.has_outdated_risk
        return ResultTable("calibration", title, header, rows)

    def all_warnings(self) -> list[str]:
        """Of the largest q that passes, and the trial just above it."""
        best = self.largest_passing_q or 0.0
        near = [trial for trial in self.trials if trial.q >= best and trial.passed is not None][:2]
        noisy = [f"The verdict at q = {t.q:g} is within the noise of the records." for t in near if t.within_noise]
        own = merged_warnings({name: m.warnings for name, m in near[0].models.items()}) if near else []
        for above in near[1:]:
            more = merged_warnings({name: m.warnings for name, m in above.models.items()})
            own += [f"At q = {above.q:g}: {text}" for text in more if text not in own]
        for trial in (trial for trial in self.trials if self.has_own_designs and trial.passed is None):
            name, why = next((name, m.conflicts[0]) for name, m in trial.models.items() if m.conflicts)
            own.append(f"At q = {trial.q:g} the script gives no design for {name}: {why}")
        if near and (torsion := max(m.torsion_factor for m in near[0].models.values())) > 1:
            own.append(
                f"The designs allow for accidental torsion by a factor of {torsion:g}. The plane analysis has none, so"
                " that adds to the margins. design.plan_position = 0 leaves it out."
            )
        own += [
            f"{name}: the audit disagrees: {' '.join(one.findings)}"
            for name, one in self.audits.items()
            if one.findings
        ]
        return [*[OUTDATED_RISK] * self.has_outdated_risk, *self.warnings, *noisy, *own]

    @property
    def notation(self) -> Notation:
        names = (name for trial in self.trials for name in (*trial.models, *trial.groups))
        return Notation(self.factor_symbol, names=tuple(dict.fromkeys(names)))

    def _repr_html_(self) -> str:
        return self.notation.html(self.table(), [*self.conclusions(), *self.all_warnings()])


def load_calibration(path: str | Path) -> CalibrationResults:
    """Open a finished calibration.

    Parameters
    ----------
    path : str or Path
        The folder that `calibrate` wrote.

    Returns
    -------
    CalibrationResults

    Examples
    --------
    >>> huntfill.load_calibration("results/calibration").criterion
    'p695'
    """
    file = Path(path) / folder.CALIBRATION
    if not file.is_file():
        raise InputError(
            f"{path}: no finished calibration here. Give the folder that `huntfill calibrate --out` wrote."
        )
    try:
        return from_json_value(CalibrationResults, read_checked_json(file))
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(
            f"{file}: damaged. Run the same `huntfill calibrate` again, with --out {path}: that rebuilds it from"
            f" {folder.JOURNAL}, and repeats no analysis."
        ) from None
