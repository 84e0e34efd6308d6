"""The q at which each limit state meets its target frequency, and the verdict on them all."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from huntfill.assessment import bootstrap, risk
from huntfill.assessment.bootstrap import Fragility, Interval
from huntfill.assessment.fragility import Capacities, Estimate, Lognormal
from huntfill.assessment.frame_basis import FrameBasis
from huntfill.assessment.settings import AssessmentSettings
from huntfill.hazard.curve import HazardCurve, probability_in, rate_from_probability
from huntfill.quantities import Array

LimitState = Literal["collapse", "life_safety"]

LIFE_YEARS = 50.0
_OF_COLLAPSE = (
    "maf", "maf_with_ssf", "maf_closed_form", "probability_50y", "slope_k", "confidence_1_percent",
    "confidence_2_percent", "confidence_1_percent_with_ssf", "confidence_2_percent_with_ssf", "share_beyond_curve",
)  # fmt: skip


class TargetVerdict(NamedTuple):
    passed: bool | None
    within_noise: bool


@dataclass(frozen=True)
class LimitStateRisk:
    target_probability_50y: float
    fragility: Lognormal  # with beta_u
    maf: float
    q: float
    intervals: dict[Literal["maf", "q"], Interval]

    @property
    def probability_50y(self) -> float:
        return probability_in(LIFE_YEARS, self.maf)

    def no_rarer_than(self, collapse: LimitStateRisk) -> LimitStateRisk:
        """A collapse passes every limit. Where it ends most records first, their separate fits can say otherwise."""
        if self.maf >= collapse.maf:
            return self
        intervals = self.intervals | {key: bounds for key, bounds in collapse.intervals.items() if key == "maf"}
        return replace(self, maf=collapse.maf, intervals=intervals)

    def verdict(self, q_design: float) -> TargetVerdict:
        bounds = self.intervals.get("q")
        return TargetVerdict(self.q >= q_design, bounds is None or bounds[0] < q_design <= bounds[1])


@dataclass(frozen=True)
class Risk:
    """The verdict is on all the limit states; the other figures are of collapse, and NaN if the runs do not fix it."""

    hazard: str
    maf: float
    maf_with_ssf: float
    maf_closed_form: float
    probability_50y: float
    slope_k: float
    confidence_1_percent: float  # that the probability of collapse in 50 years is below 1%
    confidence_2_percent: float
    confidence_1_percent_with_ssf: float
    confidence_2_percent_with_ssf: float
    passed: bool | None  # the study's targets, at its confidence; None if that hangs on what is not fixed
    within_noise: bool
    share_beyond_curve: float
    maf_empirical: float | None = None  # from the capacities themselves, with no lognormal through them
    governing: LimitState = "collapse"
    limit_states: dict[LimitState, LimitStateRisk] = field(default_factory=dict)

    def collapse_verdict(self, q_design: float) -> TargetVerdict:
        """On the target for collapse alone. Results of release 0.1.0 list no limit states, and had no other."""
        if "collapse" in self.limit_states:
            return self.limit_states["collapse"].verdict(q_design)
        return TargetVerdict(None, False) if math.isnan(self.maf) else TargetVerdict(self.passed, self.within_noise)


@dataclass(frozen=True)
class RiskRoute:
    hazard: HazardCurve
    archetype: FrameBasis
    settings: AssessmentSettings

    def maf(self, found: Estimate) -> Array:
        return risk.maf(self.hazard, found.median_g, self._beta(found))

    def q(self, found: Estimate, state: LimitState) -> Array:
        settings = self.settings
        target = float(rate_from_probability(self._target(state), LIFE_YEARS))
        needed = risk.required_median(self.hazard, self._beta(found), settings.beta_u, target, settings.confidence)
        ssf = self.archetype.ssf if settings.risk_with_ssf and state == "collapse" else 1.0
        return self.archetype.q_design * found.median_g * ssf / needed

    def assess(self, states: Mapping[LimitState, Fragility]) -> tuple[Risk, Interval | None]:
        """With the interval of the governing q."""
        drawn = {state: self.q(one.draws, state) for state, one in states.items() if one.draws}
        each = {state: self._limit_state(state, one, drawn.get(state)) for state, one in states.items()}
        if "collapse" not in each:
            return self._without_collapse(each), None
        each = {state: one.no_rarer_than(each["collapse"]) for state, one in each.items()}
        governing, q_design, bounds = min(each, key=lambda state: each[state].q), self.archetype.q_design, None
        if governing in drawn:
            least = np.minimum.reduce(np.broadcast_arrays(*(drawn.get(state, each[state].q) for state in each)))
            bounds = bootstrap.interval(least, self.settings.interval)
        hazard, median, beta = self.hazard, each["collapse"].fragility.median_g, each["collapse"].fragility.beta
        shifted = median * self.archetype.ssf
        found = Risk(
            hazard=hazard.basis,
            maf=each["collapse"].maf,
            maf_with_ssf=float(risk.maf(hazard, shifted, beta)),
            maf_closed_form=risk.closed_form_maf(hazard, median, beta),
            probability_50y=probability_in(LIFE_YEARS, each["collapse"].maf),
            slope_k=float(risk.local_slope(hazard, median, beta)),
            confidence_1_percent=self._confidence(median, beta, 0.01),
            confidence_2_percent=self._confidence(median, beta, 0.02),
            confidence_1_percent_with_ssf=self._confidence(shifted, beta, 0.01),
            confidence_2_percent_with_ssf=self._confidence(shifted, beta, 0.02),
            passed=each[governing].q >= q_design,
            within_noise=bounds is None or bounds[0] < q_design <= bounds[1],
            share_beyond_curve=risk.share_beyond_ends(hazard, median, beta),
            maf_empirical=self._empirical_maf(states["collapse"]),
            governing=governing,
            limit_states=each,
        )
        return found, bounds

    def _without_collapse(self, each: dict[LimitState, LimitStateRisk]) -> Risk:
        """Life safety alone can fail a frame, but cannot pass it."""
        known = each["life_safety"].verdict(self.archetype.q_design) if each else None
        fails = known is not None and not known.passed
        return Risk(
            hazard=self.hazard.basis,
            **dict.fromkeys(_OF_COLLAPSE, math.nan),  # type: ignore[arg-type]
            passed=False if fails else None,
            within_noise=known is not None and fails and known.within_noise,
            governing="life_safety" if fails else "collapse",
            limit_states=each,
        )

    def _target(self, state: LimitState) -> float:
        settings = self.settings
        return settings.target_probability_50y if state == "collapse" else settings.life_safety_probability_50y

    def _beta(self, found: Estimate) -> Array:
        return np.hypot(found.beta, self.settings.beta_u)

    def _limit_state(self, state: LimitState, one: Fragility, drawn_q: Array | None) -> LimitStateRisk:
        intervals: dict[Literal["maf", "q"], Interval] = {}
        if one.draws and drawn_q is not None:
            level = self.settings.interval
            intervals = {"maf": bootstrap.interval(self.maf(one.draws), level), "q": bootstrap.interval(drawn_q, level)}
        used = Lognormal(float(one.best.median_g), float(self._beta(one.best)))
        return LimitStateRisk(
            self._target(state), used, float(self.maf(one.best)), float(self.q(one.best, state)), intervals
        )

    def _confidence(self, median_g: float, beta: float, probability: float) -> float:
        b = self.settings.beta_u * risk.local_slope(self.hazard, median_g, beta)
        limit = float(rate_from_probability(probability, LIFE_YEARS))
        return float(risk.confidence(risk.maf(self.hazard, median_g, beta), limit, b))

    def _empirical_maf(self, collapse: Fragility) -> float | None:
        """A censored record stands where the fit expects it."""
        capacities, fit = collapse.evidence, collapse.evidence.fits.first()
        if not isinstance(capacities, Capacities) or fit is None:
            return None
        return float(
            risk.maf(self.hazard, fit.median_g * np.exp(fit.beta * capacities.scores(fit)), self.settings.beta_u).mean()
        )
