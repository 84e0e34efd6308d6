"""The assessment as typed results. As JSON values, they are summary.json."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from huntfill.assessment.bootstrap import Interval
from huntfill.assessment.collapse import CollapseAssessment, ScaledMargin, WithInterval
from huntfill.assessment.fragility import Lognormal
from huntfill.assessment.groups import GroupAssessment
from huntfill.assessment.model_error import Sensitivity
from huntfill.assessment.q_routes import Route, RouteName
from huntfill.assessment.settings import Scaling
from huntfill.campaign.audit import Audit
from huntfill.campaign.case import Variation
from huntfill.hazard.curve import HazardCurve, Measure
from huntfill.members.rating import MemberRating
from huntfill.quantities import Array
from huntfill.readings import Reading
from huntfill.results import criterion
from huntfill.results.criterion import MarginAtDrift
from huntfill.results.defensible import proportional_q, rate
from huntfill.results.notation import Notation
from huntfill.results.pushover import PushoverAssessment
from huntfill.results.stripe_demands import StripeDemands
from huntfill.results.tabular import SCALING_NAMES, InWords, ResultTable, merged_warnings, verdict
from huntfill.standards.fema356 import DriftLevels
from huntfill.standards.p695 import Category
from huntfill.user_models.cross_check import CrossCheck


@dataclass(frozen=True)
class Failures:
    """The runs that did not finish, and how much they could matter."""

    counted_as_collapse: int
    undecided: int
    loosened: int
    records_affected: tuple[str, ...]
    records_without_capacity: tuple[str, ...]
    s_ct_if_collapsed_g: float
    s_ct_if_survived_g: float


@dataclass(frozen=True)
class Collapse:
    """How a record's weakest collapse went. It has a field for each kind of event.

    Its `storey` is that of the member whose limit stopped the run, and otherwise the one that drifted most.
    A run that went on beyond the collapse drift has no `time_s`, and its storey and events are those of the whole run.
    """

    storey: int
    time_s: float
    buckled: tuple[str, ...]
    fractured: tuple[str, ...]
    yielded: tuple[str, ...] = ()
    capped: tuple[str, ...] = ()
    cause: str = field(default="", kw_only=True)
    member: str = field(default="", kw_only=True)  # the one that reached its limit


@dataclass(frozen=True, eq=False)
class DriftLimit:
    drift: float
    fractiles_g: Array  # at 16, 50 and 84%
    maf: float | None
    maximum_likelihood: Lognormal | None


@dataclass(frozen=True, eq=False)
class OwnLimit:
    """Of reaching this value of a script's own result, or collapsing."""

    name: str
    limit: float
    fractiles_g: Array
    maf: float | None
    maximum_likelihood: Lognormal | None


@dataclass(frozen=True, eq=False)
class DriftCurves:
    """The IDA's fractiles and the drift hazard curve, a row for each drift."""

    drift: Array
    fractiles_g: Array
    maf: Array


@dataclass(frozen=True, eq=False)
class EmpiricalFragility:
    im_g: Array
    probability: Array


@dataclass(frozen=True)
class ModelUncertainty:
    """From models with sampled parameters. S_CT and q are shifted; the MAF has the model's dispersion too."""

    samples: int
    samples_used: int
    median_shift: float  # a factor
    beta_model: float
    beta_records: float
    beta_combined: float
    s_ct_g: float
    q: float
    maf_collapse: float | None
    record_intervals: dict[WithInterval, Interval]  # without the model's uncertainty
    parameters: dict[str, Sensitivity]
    outcomes: dict[str, int]


@dataclass(frozen=True)
class MeasureAssessment(CollapseAssessment):
    by_drift: DriftCurves
    empirical: EmpiricalFragility
    hazard_curve: HazardCurve | None


@dataclass(frozen=True)
class CapacityAssessment(CollapseAssessment):
    """What collapse capacities alone can tell."""

    t1_s: float
    measure: Measure
    ductility: float
    q_routes: dict[RouteName, Route]
    capacities_g: dict[str, float]
    censored: tuple[str, ...]
    outcomes: dict[str, int]
    source: str = field(default="", kw_only=True)  # the file, columns and unit, if they came from a table
    category: Category | None = field(default=None, kw_only=True)
    category_source: str = field(default="", kw_only=True)
    sized_by_drift: bool | None = field(default=None, kw_only=True)  # None without design rules to tell by


@dataclass(frozen=True, repr=False)
class ModelAssessment(CapacityAssessment):
    """The verdict on one model. It has the keys of that model in summary.json as attributes; these are the main ones.

    Attributes
    ----------
    t1_s : float
        First period (s).
    period_s : float
        The period at which intensity is measured (s): the first, unless the code or the study sets another.
    s_ct_g, s_mt_g : float
        The median collapse intensity, and that of the maximum considered earthquake (g), in the study's `measure`.
    cmr, ssf, acmr, acmr_required : float
        Their ratio; the spectral shape factor; the product of the two; and what FEMA P695 requires of it.
    q : float
        The behaviour factor that FEMA P695 supports. `q_routes` has the other routes too. It means little above
        twice the design q, or if the frame is `sized_by_drift`, and is then shown as words.
    collapse_drift : float
        The storey drift that counts as collapse.
    by_collapse_drift : tuple
        The `s_ct_g`, `acmr`, `q` and `passed` with collapse at each `drift` of 3, 4, 5, 7 and 10%, up to the drift cap.
    collapse_causes : dict of str to int
        How many records were ended by instability, by the drift limit, and by each limit of a member.
    passed, within_noise : bool
        The verdict, and whether the interval of q spans it. Stripes that fix no fragility of collapse leave NaN or
        None for what follows from it; `s_ct_bounds_g` then holds the levels around S_CT, which may give a verdict.
    scaling, scalings
        Whether these figures are of "per-record" or of "p695" scaling, and the check in Sa(T1) under both.
    category, category_source : str
        FEMA P695's design category for the SSF, and where it came from.
    maf_collapse : float
        Mean annual frequency of collapse (1/year). `risk` has its variants and the verdict on it. No scaling
        changes it: it is in each record's own intensity, as the hazard curve is.
    drift_levels
        The `drifts` of limited damage, life safety and collapse prevention, and their `source`.
    stripes
        For each level of a multiple-stripe analysis: its collapses, and the demands of the runs that stood.
    intervals : dict
        The bounds of "s_ct_g", "acmr", "q", "q_low_fractile", "q_risk" and "maf_collapse".
    capacities_g, capacity_bounds_g : dict
        Each record's capacity in Sa(T1) (g), and the last survival and first collapse around it.
    outcomes, failures, collapses, audit
        What happened to the runs.
    cross_check
        Of a script on the native solver: what was `compared` with OpenSees before its runs.
    measures, drift_limits, limits
        The same assessment in each intensity measure, and for limits of drift and of a script's own results.
    pushover, pushovers
        The static results.
    members
        Each storey's dissipative member as modelled: its `slenderness`, and its `life_cycles` at 1% drift each way.
    uncertainty
        With [uncertainty]: the `median_shift`, `beta_model`, and the `parameters` that matter. `intervals` then hold
        the model's uncertainty as well as the records'.
    warnings : tuple of str

    Examples
    --------
    >>> found = results.assessments["xbf3"]
    >>> low, high = found.intervals["q"]
    >>> low <= found.q <= high
    True
    """

    capacity_bounds_g: dict[str, tuple[float | None, float | None]]
    failures: Failures
    collapses: dict[str, Collapse]
    audit: Audit | None
    periods_s: tuple[float, ...]
    avg_sa_periods_s: tuple[float, ...]
    measures: dict[Measure, MeasureAssessment]
    drift_limits: tuple[DriftLimit, ...]
    pushover: PushoverAssessment
    pushovers: dict[str, PushoverAssessment]
    variation: Variation | None
    members: tuple[MemberRating, ...] = ()
    uncertainty: ModelUncertainty | None = None
    limits: tuple[OwnLimit, ...] = ()
    period_s: float | None = None
    scaling: Scaling | None = None
    scalings: dict[Scaling, ScaledMargin] = field(default_factory=dict)
    drift_levels: DriftLevels | None = None
    stripes: tuple[StripeDemands, ...] = ()
    collapse_drift: float | None = None
    by_collapse_drift: tuple[MarginAtDrift, ...] = ()
    collapse_causes: dict[str, int] = field(default_factory=dict)
    cross_check: CrossCheck | None = None
    factor_symbol: str = "q"  # what the model's code calls its behaviour factor

    def ended_by(self, record: str) -> str:
        """With the member, if one did."""
        if how := self.collapses.get(record):
            return f"{how.cause}: {how.member}" if how.member else how.cause
        return criterion.NO_COLLAPSE if record in self.censored else criterion.INSTABILITY  # by the slope rule

    @property
    def criterion_in_words(self) -> str:
        words = criterion.in_words(self.collapse_drift, self.by_collapse_drift, self.collapse_causes)
        return words and words + criterion.who_ended([how.member for how in self.collapses.values()])

    @property
    def code_period_s(self) -> float | None:
        """The period of Sa, S_MT and the SSF, where the code puts another in the place of T1."""
        return None if self.period_s == self.t1_s else self.period_s

    def __repr__(self) -> str:
        q = proportional_q(self.q, self)
        said = f"<{q.words}>" if isinstance(q, InWords) else f"{q:.3g}"
        return f"ModelAssessment(s_ct_g={self.s_ct_g:.3g}, acmr={self.acmr:.3g}, q={said}, passed={self.passed})"

    def _repr_html_(self) -> str:
        return Notation.of({"": self}).html(
            headline({"": self}), [*filter(None, [self.criterion_in_words]), *self.warnings]
        )


@dataclass(frozen=True)
class SweepRow:
    model: str
    setting: str
    value: Any
    t1_s: float
    s_ct_g: float
    acmr: float
    q: float
    maf_collapse: float | None
    intervals: dict[WithInterval, Interval]
    s_ct_change: float
    mean_change: float | None = None  # of the fitted median, which moves more smoothly than the counted one


@dataclass(frozen=True)
class StudyAssessment:
    solver: str
    kind: Literal["ida", "stripes"]
    records: int
    warnings: tuple[str, ...]
    models: dict[str, ModelAssessment]
    groups: dict[str, GroupAssessment]
    system_overstrength: float | None
    sweep: tuple[SweepRow, ...]
    inputs: tuple[Reading, ...] = field(default=(), kw_only=True)

    @property
    def unvaried(self) -> dict[str, ModelAssessment]:
        """The models as written, without their variants in a sweep."""
        return {name: model for name, model in self.models.items() if not model.variation}

    def all_warnings(self) -> list[str]:
        return [*self.warnings, *merged_warnings({name: model.warnings for name, model in self.models.items()})]


def headline(models: Mapping[str, CapacityAssessment]) -> ResultTable:
    header = (
        "model",
        "T1 (s)",
        "S_CT (g)",
        "S_MT (g)",
        "CMR",
        "SSF",
        "ACMR",
        "ACMR required",
        "q",
        "MAF of collapse",
        "verdict",
    )
    rows = [
        (
            name, m.t1_s, m.s_ct_g, m.s_mt_g, m.cmr, m.ssf, m.acmr, m.acmr_required, proportional_q(m.q, m),
            rate(m.maf_collapse), verdict(m),
        )
        for name, m in models.items()
    ]  # fmt: skip
    scaling = next((m.scaling for m in models.values() if isinstance(m, ModelAssessment)), None)
    method = f"FEMA P695, with {SCALING_NAMES[scaling]}" if scaling else "FEMA P695"
    title = f"Collapse assessment ({method})"
    periods = [
        m.code_period_s if isinstance(m, ModelAssessment) and m.measure == "sa" else None for m in models.values()
    ]
    if not any(periods):
        return ResultTable("headline", title, header, rows)
    with_period = [(*row[:2], period or row[1], *row[2:]) for row, period in zip(rows, periods, strict=True)]
    return ResultTable("headline", title, (*header[:2], "Sa at (s)", *header[2:]), with_period)
