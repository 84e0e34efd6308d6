"""The assessment of one model of a study."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from huntfill.assessment import risk
from huntfill.assessment.collapse import Archetype, Assessment, assess_collapse, resampled_fractiles
from huntfill.assessment.fragility import dispersion
from huntfill.assessment.hazard import HazardCurve
from huntfill.assessment.settings import Measure
from huntfill.campaign import audit
from huntfill.campaign.codec import to_plain
from huntfill.campaign.results import ModelResults
from huntfill.errors import AnalysisError, InputError
from huntfill.motions.spectra import geometric_mean
from huntfill.quantities import Array
from huntfill.solvers.modal import Modal
from huntfill.standards import p695
from huntfill.study.evidence import Observations
from huntfill.study.routes import q_routes
from huntfill.study.site import hazard_warnings, mce_g, measure_periods
from huntfill.study.statics import read_pushover
from huntfill.study.study_file import Study
from huntfill.study.subjects import Subject

_MEASURES: tuple[Measure, ...] = ("sa", "avg_sa", "pga")
_CURVE_POINTS = 30


def _surroundings(
    subject: Subject, modal: Modal, study: Study, measure: Measure
) -> tuple[float | None, HazardCurve | None]:
    """S_MT and the hazard curve."""
    settings, spectrum = study.settings.assessment, subject.seismic.spectrum
    periods, t1 = measure_periods(measure, modal, settings), modal.periods_s[0]
    code_g, code_sa_g = geometric_mean(spectrum.Se(periods)), float(spectrum.Se(t1))
    return mce_g(periods, spectrum, settings), study.site.hazard(measure, periods, t1, code_g, code_sa_g)


def require_assessable(subject: Subject, modal: Modal, study: Study) -> None:
    """What can be checked only once the periods are known, and must be before the first history."""
    _surroundings(subject, modal, study, "sa")
    s_mt, hazard = _surroundings(subject, modal, study, measure := study.settings.assessment.measure)
    if s_mt is None:
        raise InputError(
            f"assessment.mce: this spectrum gives no {measure} for {subject.name} (T1 = {modal.periods_s[0]:.3g} s)."
        )
    if hazard is None:
        raise InputError(
            f"hazard: the files hold no curve of {measure}, the study's measure. "
            "For AvgSa give avg_sa_file, or accept approximate_avg_sa = true."
        )


@dataclass(frozen=True, eq=False)
class Judged:
    subject: Subject
    model: ModelResults
    study: Study
    stations_by_record: dict[str, str]

    @cached_property
    def seen(self) -> Observations:
        return Observations(self.model, self.study.settings)

    @cached_property
    def pushovers(self) -> dict[str, dict[str, Any]]:
        model, settings = self.model, self.study.settings
        facts = (
            self.subject.structure.floors,
            model.modal,
            self.subject.seismic,
            settings.assessment,
            settings.hazard.k,
        )
        return {name: read_pushover(curve, *facts).as_dict() for name, curve in model.pushovers.items()}

    @cached_property
    def assessments(self) -> dict[Measure, Assessment]:
        found = {}
        for measure in _MEASURES[:1] if self.study.settings.stripes else _MEASURES:
            s_mt, hazard = _surroundings(self.subject, self.model.modal, self.study, measure)
            evidence = self.seen.collapse(measure)
            if not np.isfinite(evidence.fractiles_g()).all():
                raise AnalysisError(
                    f"{self.model.name}: the stripes fix no fragility. Add levels at which some records collapse and"
                    " some survive, and run again: finished runs are reused."
                )
            if s_mt:
                archetype = self._archetype(measure, s_mt)
                found[measure] = assess_collapse(
                    evidence, self._stations, archetype, hazard, self.study.settings.assessment
                )
        return found

    @property
    def headline(self) -> Assessment:
        return self.assessments[self.study.settings.assessment.measure]

    def resampled_acmr(self) -> Array:
        settings = self.study.settings.assessment
        medians = resampled_fractiles(self.seen.collapse(settings.measure), self._stations, settings)[:, 1]
        return medians * self.headline.ssf / self.headline.s_mt_g

    def summary(self) -> dict[str, Any]:
        settings, seen, modal = self.study.settings, self.seen, self.model.modal
        measure, pushover = settings.assessment.measure, next(iter(self.pushovers.values()))
        bounds = {} if settings.stripes else seen.bounds
        to_sa = {name: self.model.factor(name, "sa") for name in bounds}
        failures = seen.failures(measure)
        audited = audit.compare(self.model, settings.failures) if self.model.audit_runs else None
        return {
            "t1_s": modal.periods_s[0],
            "measure": measure,
            **to_plain(self.headline),
            "ductility": pushover["ductility"],
            "q_routes": q_routes(self.headline, pushover["q"], settings.assessment),
            "capacities_g": {name: (bound.sa_g or 0.0) * to_sa[name] for name, bound in bounds.items()},
            "capacity_bounds_g": {
                name: [value and value * to_sa[name] for value in (bound.lower_g, bound.upper_g)]
                for name, bound in bounds.items()
            },
            "censored": [name for name, bound in bounds.items() if bound.censored],
            "outcomes": seen.outcomes(),
            "failures": failures,
            "collapses": seen.collapses(),
            "audit": audited,
            "periods_s": modal.periods_s,
            "avg_sa_periods_s": measure_periods("avg_sa", modal, settings.assessment)[[0, -1]],
            "measures": {name: to_plain(found) | self._curves(name) for name, found in self.assessments.items()},
            "drift_limits": [self._drift_limit(measure, drift) for drift in settings.assessment.drift_limits],
            "pushover": pushover,
            "pushovers": self.pushovers,
            "variation": self.subject.variation,
            "warnings": [*self.headline.warnings, *self._warnings(failures, audited), *pushover["warnings"]],
        }

    @property
    def _stations(self) -> list[str]:
        return [self.stations_by_record[name] for name in self.seen.names]

    def _archetype(self, measure: Measure, s_mt: float) -> Archetype:
        settings, ductility = self.study.settings.assessment, next(iter(self.pushovers.values()))["ductility"]
        near = all("nearfield" in record.source for record in self.study.records)
        record_set = settings.record_set or ("near-field" if near else "far-field")
        # The spectral shape factor corrects Sa(T1) only.
        ssf = (
            p695.SSF(self.model.modal.periods_s[0], ductility, settings.category, record_set)
            if measure == "sa"
            else 1.0
        )
        return Archetype(ductility, s_mt, ssf, self.subject.seismic.q)

    @cached_property
    def _curve_drifts(self) -> list[float]:
        cap = self.subject.history.drift_cap
        return np.geomspace(cap / 100, cap, _CURVE_POINTS).tolist()

    @cached_property
    def _limit_states(self) -> dict[Measure, dict[float, dict[str, Any]]]:
        """Each drift is fitted by itself, so noise can make it rarer than a larger one. It then takes that MAF."""
        settings = self.study.settings.assessment
        found: dict[Measure, dict[float, dict[str, Any]]] = {measure: {} for measure in self.assessments}
        for measure, states in found.items():
            hazard, maf = self._hazards[measure], 0.0
            for drift in sorted({*self._curve_drifts, *settings.drift_limits}, reverse=True):
                fractiles = self.seen.drift_limit(measure, drift).fractiles_g()
                beta = np.hypot(dispersion(fractiles), settings.beta_u)
                own = risk.maf(hazard, fractiles[1], beta) if hazard else np.nan
                maf = float(np.fmax(maf, own))
                states[drift] = {"drift": drift, "fractiles_g": fractiles, "maf": maf if np.isfinite(own) else None}
        return found

    def _drift_limit(self, measure: Measure, drift: float) -> dict[str, Any]:
        fit = self.seen.drift_limit(measure, drift).maximum_likelihood()
        return self._limit_states[measure][drift] | {"maximum_likelihood": fit}

    @cached_property
    def _hazards(self) -> dict[Measure, HazardCurve | None]:
        return {measure: _surroundings(self.subject, self.model.modal, self.study, measure)[1] for measure in _MEASURES}

    def _curves(self, measure: Measure) -> dict[str, Any]:
        """IDA fractiles, the drift hazard curve, and what the figures need of the fragility and the hazard."""
        states = [self._limit_states[measure][drift] for drift in self._curve_drifts]
        im_g, probability = self.seen.collapse(measure).empirical()
        hazard = self._hazards[measure]
        return {
            "by_drift": {key: [state[key] for state in states] for key in ("drift", "fractiles_g", "maf")},
            "empirical": {"im_g": im_g, "probability": probability},
            "hazard_curve": hazard,
        }

    def _warnings(self, failures: dict[str, Any], audited: audit.Audit | None) -> list[str]:
        settings = self.study.settings
        warnings = hazard_warnings(self._hazards[settings.assessment.measure])
        if unfinished := failures["counted_as_collapse"] + failures["undecided"]:
            warnings.append(
                f"{unfinished} runs did not finish ({failures['counted_as_collapse']} count as collapse on the evidence"
                f" of their drift). S_CT is {failures['s_ct_if_collapsed_g']:.3g} g if all collapsed and"
                f" {failures['s_ct_if_survived_g']:.3g} g if all survived."
            )
        bounds = {} if settings.stripes else self.model.capacities(settings.failures)
        coarse = [n for n, b in bounds.items() if b.upper_g and not b.is_resolved(settings.ida.resolution)]
        for names, meaning in (
            (failures["records_without_capacity"], "have no finished run and are left out"),
            (
                [n for n, b in bounds.items() if b.censored and b.lower_g],
                "never collapsed and count at their strongest run",
            ),
            (coarse, f"ran out of ida.max_runs before a bracket of {settings.ida.resolution:.0%}"),
        ):
            if names:
                warnings.append(
                    f"Records that {meaning} ({len(names)}): {', '.join(names[:6])}{' ...' if len(names) > 6 else ''}."
                )
        if audited and not audited.agrees:
            warnings.append(f"The audit disagrees by more than scatter explains: {' '.join(audited.findings)}")
        return warnings
