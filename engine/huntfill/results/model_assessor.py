"""One model's verdict, in each measure and for each limit."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from huntfill.assessment import risk
from huntfill.assessment.bootstrap import Fragility
from huntfill.assessment.collapse import CollapseAssessment, ScaledMargin, assess_collapse, margins
from huntfill.assessment.fragility import Estimate, Evidence, Lognormal, estimate
from huntfill.assessment.frame_basis import FrameBasis
from huntfill.assessment.model_error import ModelError
from huntfill.assessment.q_routes import q_routes
from huntfill.assessment.risk_route import LimitState, RiskRoute
from huntfill.assessment.settings import Scaling
from huntfill.campaign import audit
from huntfill.campaign.runs import ACROSS, ModelResults, RecordFacts
from huntfill.hazard.curve import MEASURES, HazardCurve, Measure
from huntfill.hazard.site import Site, hazard_warnings
from huntfill.quantities import Array
from huntfill.results.action import SeismicAction
from huntfill.results.criterion import USUAL_DRIFTS, MarginAtDrift
from huntfill.results.limit_warnings import limit_warnings, storey_drift_at
from huntfill.results.observations import Observations
from huntfill.results.pushover import PushoverAssessment, read_pushover
from huntfill.results.run_warnings import run_warnings
from huntfill.results.samples import SampledModels
from huntfill.results.settings import StudySettings
from huntfill.results.stripe_demands import stripe_demands
from huntfill.results.summary import (
    DriftCurves,
    DriftLimit,
    EmpiricalFragility,
    MeasureAssessment,
    ModelAssessment,
    OwnLimit,
)
from huntfill.serialisation import field_values
from huntfill.systems.derived_numbers import design_shear_kN
from huntfill.systems.model_warnings import warnings_of
from huntfill.systems.sizing_rule import is_sized_by_drift

_CURVE_POINTS = 30
_SA_BY_SCALING: dict[Scaling, str] = {"per-record": "own_sa", "p695": "suite_sa"}  # keys of a model's intensities


def _of_hazard(measure: Measure) -> str:
    """A hazard curve is of the record's own intensity, however the study scales its suite."""
    return "own_sa" if measure == "sa" else measure


class _LimitFit(NamedTuple):
    fractiles_g: Array
    maf: float | None
    maximum_likelihood: Lognormal | None


@dataclass(frozen=True, eq=False)
class ModelAssessor:
    model: ModelResults
    settings: StudySettings
    site: Site
    records: Mapping[str, RecordFacts]

    @cached_property
    def observed(self) -> Observations:
        return Observations(self.model, self.settings)

    @cached_property
    def action(self) -> SeismicAction:
        model = self.model
        return SeismicAction(
            model.seismic, model.modal, float(model.heights_m.sum()), self.settings.assessment, self.site
        )

    @cached_property
    def pushovers(self) -> dict[str, PushoverAssessment]:
        model, settings, drift = self.model, self.settings, self.observed.collapse_drift
        modals = {
            name: model.modal_across if name == ACROSS and model.modal_across else model.modal
            for name in model.pushovers
        }
        return {
            name: read_pushover(
                curve,
                model.heights_m,
                model.weights_kN,
                modals[name],
                model.seismic,
                settings.assessment,
                settings.hazard.k,
                design_shear_kN(model.building) if model.building else None,
                model.drift_levels,
                drift if drift < settings.pushover.max_drift else None,
            ).assessment
            for name, curve in model.pushovers.items()
        }

    @property
    def ductility(self) -> float:
        """In two directions, their mean."""
        return (self.pushover.ductility + self.pushovers.get(ACROSS, self.pushover).ductility) / 2

    @property
    def pushover(self) -> PushoverAssessment:
        return next(iter(self.pushovers.values()))

    @cached_property
    def sampled(self) -> SampledModels | None:
        return SampledModels(self.observed) if self.model.samples else None

    @cached_property
    def by_measure(self) -> dict[Measure, CollapseAssessment]:
        measures = (self.settings.assessment.measure,) if self.settings.stripes else MEASURES
        return {
            measure: self.headline
            if measure == self.settings.assessment.measure
            else self._verdict(measure, self.sampled)
            for measure in measures
            if self.action.mce_g(measure)
        }

    @cached_property
    def headline(self) -> CollapseAssessment:
        return self._verdict(self.settings.assessment.measure, self.sampled)

    @cached_property
    def margin(self) -> CollapseAssessment:
        """The headline's check of FEMA P695 alone."""
        settings = self.settings.assessment
        collapse = self._collapse(settings.measure, self.sampled)
        return assess_collapse(collapse, self._archetype(settings.measure), None, settings)

    @cached_property
    def at_drifts(self) -> dict[float, ModelAssessor]:
        """The same runs, with collapse taken at each of the usual drifts that they reach, and at the study's own."""
        own, cap = self.observed.collapse_drift, self.model.history_settings.drift_cap
        drifts = sorted({own, cap, *(drift for drift in USUAL_DRIFTS if drift <= cap)})
        return {drift: self if drift == own else self._collapsing_at(drift) for drift in drifts}

    def _collapsing_at(self, drift: float) -> ModelAssessor:
        assessment = self.settings.assessment.model_copy(update={"collapse_at_drift": drift})
        return replace(self, settings=self.settings.model_copy(update={"assessment": assessment}))

    def _margin_at_own_drift(self) -> MarginAtDrift:
        """Its figures of risk go without intervals, which are the costly part."""
        found, settings, observed = self.margin, self.settings.assessment, self.observed
        measure = settings.measure
        states = (self._collapse(_of_hazard(measure), self.sampled), self._life_safety(measure, None, resampled=False))
        collapse, life_safety = (state and replace(state, draws=None) for state in states)
        assert collapse
        at_risk = assess_collapse(
            collapse, self._archetype(measure), self.action.hazards[measure], settings, life_safety
        )
        return MarginAtDrift(
            observed.collapse_drift, found.s_ct_g, found.acmr, found.q, found.passed, found.within_noise,
            found.acmr_required, at_risk.q_risk, at_risk.maf_collapse, found.intervals, observed.is_rough,
            observed.cause_counts(),
        )  # fmt: skip

    @cached_property
    def by_scaling(self) -> dict[Scaling, CollapseAssessment]:
        """The check of FEMA P695 alone. Stripes with records of their own have no one suite to scale."""
        settings = self.settings
        has_one_suite = not (settings.stripes and settings.stripes.level)
        if settings.assessment.measure != "sa" or not (has_one_suite and self.headline.fixes_collapse):
            return {}
        archetype = self._archetype("sa")
        return {
            scaling: assess_collapse(self._collapse(intensity, self.sampled), archetype, None, settings.assessment)
            for scaling, intensity in _SA_BY_SCALING.items()
        }

    def resampled_acmr(self, scaling: Scaling | None = None) -> Array:
        """By default that of the headline."""
        measure, settings = self.settings.assessment.measure, self.settings.assessment
        draws = self._collapse(_SA_BY_SCALING[scaling] if scaling else measure, self.sampled).draws
        return margins(draws, self._archetype(measure), settings)["acmr"] if draws else np.array([])

    def resampled_risk_margin(self) -> Array:
        """The q that both limit states allow, over the design q."""
        settings, measure = self.settings.assessment, self.settings.assessment.measure
        hazard, archetype = self.action.hazards[measure], self._archetype(measure)
        states: dict[LimitState, Fragility | None] = {
            "collapse": self._collapse(_of_hazard(measure), self.sampled),
            "life_safety": self._life_safety(measure, self.sampled),
        }
        if not hazard or not all(one.draws for one in states.values() if one):
            return np.array([])
        route = RiskRoute(hazard, archetype, settings)
        return (
            np.min([route.q(one.draws, state) for state, one in states.items() if one and one.draws], axis=0)
            / archetype.q_design
        )

    def _fragility(
        self, evidence: Evidence, intensity: str, error: ModelError | None, resampled: bool = True
    ) -> Fragility:
        settings, ratio = self.settings.assessment, self.observed.dispersion_ratio(evidence, intensity)
        drawing = settings if resampled else settings.model_copy(update={"resamples": 0})
        found = Fragility.of(evidence, self._stations, drawing).dispersed(ratio)
        return found.widened(error.factors(settings.resamples, settings.seed)) if error else found

    @cached_property
    def _collapses(self) -> dict[tuple[str, SampledModels | None], Fragility]:
        """Each takes many simulations, and serves several verdicts."""
        return {}

    def _collapse(self, intensity: str, sampled: SampledModels | None) -> Fragility:
        intensity = _SA_BY_SCALING[self.settings.records.scaling] if intensity == "sa" else intensity
        if (intensity, sampled) not in self._collapses:
            evidence, error = self.observed.collapse(intensity), sampled.collapse if sampled else None
            self._collapses[intensity, sampled] = self._fragility(evidence, intensity, error)
        return self._collapses[intensity, sampled]

    def _life_safety(self, measure: Measure, sampled: SampledModels | None, resampled: bool = True) -> Fragility | None:
        """None too where the runs do not fix it."""
        if not self.settings.assessment.life_safety:
            return None
        evidence = self.observed.drift_limit(_of_hazard(measure), self.observed.drift_levels.life_safety)
        found = self._fragility(evidence, _of_hazard(measure), sampled.life_safety if sampled else None, resampled)
        return found if found.is_fixed else None

    def _verdict(self, measure: Measure, sampled: SampledModels | None) -> CollapseAssessment:
        return assess_collapse(
            self._collapse(measure, sampled),
            self._archetype(measure),
            self.action.hazards[measure],
            self.settings.assessment,
            self._life_safety(measure, sampled),
            self._collapse(_of_hazard(measure), sampled),
        )

    def assess(self) -> ModelAssessment:
        settings, observed, modal = self.settings, self.observed, self.model.modal
        measure, headline = settings.assessment.measure, self.headline
        bounds = {} if settings.stripes else observed.bounds
        to_sa = {name: self.model.factor(name, "sa") for name in bounds}
        failures = observed.failures(measure)
        audited = audit.compare(self.model, settings.failures) if self.model.audit_runs else None
        building, uncertainty = self.model.building, None
        if self.sampled:
            uncertainty = self.sampled.summary(self._verdict(measure, None), self.action.hazards[measure])
        warnings = (
            *headline.warnings,
            *self.action.warnings(),
            *hazard_warnings(self.action.hazards[measure]),
            *run_warnings(observed, headline, failures, audited),
            *limit_warnings(observed, self._elastic_drift, self._asked_limits),
            *(self.sampled.warnings() if self.sampled else ()),
            *self.pushover.warnings,
            *(warnings_of(building) if building else ()),
            *(self.model.measured.warnings if self.model.measured else ()),
        )
        return ModelAssessment(
            **field_values(replace(headline, warnings=warnings)),
            t1_s=modal.periods_s[0],
            measure=measure,
            ductility=self.ductility,
            q_routes=q_routes(
                headline,
                self.pushover.q,
                settings.assessment,
                self.action.category.name,
                observed.drift_levels.life_safety,
            ),
            capacities_g={name: (bound.sa_g or 0.0) * to_sa[name] for name, bound in bounds.items()},
            capacity_bounds_g={
                name: (bound.lower_g and bound.lower_g * to_sa[name], bound.upper_g and bound.upper_g * to_sa[name])
                for name, bound in bounds.items()
            },
            censored=tuple(name for name, bound in bounds.items() if bound.censored),
            outcomes=observed.outcomes(),
            failures=failures,
            collapses=observed.collapses(),
            audit=audited,
            cross_check=self.model.cross_check,
            periods_s=modal.periods_s,
            avg_sa_periods_s=tuple(self.action.periods_s("avg_sa")[[0, -1]]),
            measures={name: self._with_curves(name) for name in self.by_measure},
            drift_limits=self._drift_limits(),
            pushover=self.pushover,
            pushovers=self.pushovers,
            variation=self.model.variation,
            members=tuple(building.ratings()) if building else (),
            uncertainty=uncertainty,
            limits=self._own_limits(),
            period_s=self.action.period_s,
            factor_symbol=self.action.code.factor_symbol,
            category=self.action.category.name,
            category_source=self.action.category.source,
            scaling=settings.scaling,
            scalings={scaling: ScaledMargin.of(found) for scaling, found in self.by_scaling.items()},
            drift_levels=observed.drift_levels,
            stripes=stripe_demands(self.model, settings.failures, observed.drift_below_cap) if settings.stripes else (),
            collapse_drift=observed.collapse_drift,
            by_collapse_drift=tuple(one._margin_at_own_drift() for one in self.at_drifts.values()),
            collapse_causes=observed.cause_counts(),
            sized_by_drift=is_sized_by_drift(building) if building else None,
        )

    @property
    def _stations(self) -> list[str]:
        return [self.records[name].station for name in self.observed.names]

    def _archetype(self, measure: Measure) -> FrameBasis:
        sets = {record.record_set for record in self.records.values()}
        ductility, record_set = self.ductility, sets.pop() if len(sets) == 1 else None
        ssf = self.settings.assessment.ssf(
            self.action.period_s, ductility, measure, self.action.category.name, record_set
        )
        return FrameBasis(ductility, self.action.mce_g(measure) or 0.0, ssf, self.model.seismic.behaviour_factor)

    @cached_property
    def _curve_drifts(self) -> list[float]:
        cap = self.model.history_settings.drift_cap
        return np.geomspace(cap / 100, cap, _CURVE_POINTS).tolist()

    def _limit_fits(
        self, measure: Measure, limits: Iterable[float], fitted: Collection[float], own: str | None, least_maf: float
    ) -> dict[float, _LimitFit]:
        """Each limit is fitted by itself, so noise can make it rarer than a larger one. It then takes that MAF."""
        settings, hazard, maf = self.settings.assessment, self.action.hazards[measure], least_maf
        found = {}
        for limit in sorted(limits, reverse=True):
            evidence = self.observed.drift_limit(measure, limit, own)
            best = estimate(evidence, settings.estimator)
            is_fixed = bool(np.isfinite(best.beta))
            if hazard and is_fixed:
                maf = max(maf, self._limit_maf(hazard, measure, limit, own, evidence, best))
            fit = evidence.fits.first() if limit in fitted and is_fixed else None
            found[limit] = _LimitFit(best.fractiles_g, maf if hazard and is_fixed else None, fit)
        return found

    def _limit_maf(
        self, hazard: HazardCurve, measure: Measure, limit: float, own: str | None, evidence: Evidence, best: Estimate
    ) -> float:
        """`evidence` and its `best` estimate are in the study's scaling."""
        settings = self.settings.assessment
        if measure == "sa" and self.settings.records.scaling == "p695":
            evidence = self.observed.drift_limit("own_sa", limit, own)
            best = estimate(evidence, settings.estimator).dispersed(self.observed.dispersion_ratio(evidence, "own_sa"))
        return float(risk.maf(hazard, best.median_g, np.hypot(best.beta, settings.beta_u)))

    @cached_property
    def _limit_states(self) -> dict[Measure, dict[float, _LimitFit]]:
        found = {}
        for measure in self.by_measure:
            asked = self.observed.limiting_drifts if measure == self.settings.assessment.measure else ()
            found[measure] = self._limit_fits(measure, {*self._curve_drifts, *asked}, asked, None, 0.0)
        return found

    def _drift_limits(self) -> tuple[DriftLimit, ...]:
        fits = self._limit_states[self.settings.assessment.measure]
        return tuple(DriftLimit(drift, *fits[drift]) for drift in self.observed.limiting_drifts)

    @property
    def _elastic_drift(self) -> float:
        curve = next(iter(self.model.pushovers.values()))
        return storey_drift_at(self.pushover.effective_yield_drift, curve, self.model.heights_m)

    @property
    def _asked_limits(self) -> dict[str, tuple[float, ...]]:
        """Of a script's own results. A study's replace the model file's."""
        if not (measured := self.model.measured):
            return {}
        asked = measured.limits | self.settings.assessment.limits
        return {name: limits for name, limits in sorted(asked.items()) if name in measured.observed}

    def _own_limits(self) -> tuple[OwnLimit, ...]:
        settings, least_maf = self.settings.assessment, self.headline.maf_collapse or 0.0
        return tuple(
            OwnLimit(name, limit, *fit)
            for name, limits in self._asked_limits.items()
            for limit, fit in reversed(self._limit_fits(settings.measure, limits, limits, name, least_maf).items())
        )

    def _with_curves(self, measure: Measure) -> MeasureAssessment:
        states = [self._limit_states[measure][drift] for drift in self._curve_drifts]
        return MeasureAssessment(
            **field_values(self.by_measure[measure]),
            by_drift=DriftCurves(
                np.array(self._curve_drifts),
                np.array([state.fractiles_g for state in states]),
                np.array([state.maf for state in states], dtype=float),
            ),
            empirical=EmpiricalFragility(*self.observed.collapse(measure).empirical()),
            hazard_curve=self.action.hazards[measure],
        )
