"""What a model's runs say about collapse and drift, in any intensity measure."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from huntfill.assessment.fragility import Capacities, Evidence, Stripes, estimate
from huntfill.assessment.ida_curve import IdaCurve, capacities_at
from huntfill.campaign.policy import UnfinishedAs, Verdict
from huntfill.campaign.runs import ModelResults, Run
from huntfill.campaign.tracer import Capacity
from huntfill.errors import AnalysisError
from huntfill.results.causes import SMALL_GAIN, Ending, ending_of
from huntfill.results.criterion import INSTABILITY, NO_COLLAPSE
from huntfill.results.settings import StudySettings
from huntfill.results.summary import Collapse, Failures
from huntfill.solvers.history import OUTCOMES
from huntfill.standards.fema356 import DriftLevels
from huntfill.systems.frame import build_mesh

_FINISHED = ("survived", "collapsed")
_ROUGH_SHARE = 0.25  # of the records
_ROUGH_MEDIAN = 1.05  # the most by which their want of runs may leave the median too low


@dataclass(frozen=True, eq=False)
class Observations:
    model: ModelResults
    settings: StudySettings

    @cached_property
    def runs(self) -> dict[str, list[Run]]:
        return self.model.runs_by_record()

    @property
    def drift_below_cap(self) -> float | None:
        return self.settings.assessment.drift_below(self.model.history_settings.drift_cap)

    @property
    def collapse_drift(self) -> float:
        return self.drift_below_cap or self.model.history_settings.drift_cap

    @property
    def rough_records(self) -> int:
        """Those with no runs near the collapse drift."""
        return 0 if self.settings.stripes else sum(capacity.is_rough for capacity in self.bounds.values())

    @property
    def is_rough(self) -> bool:
        """A few such records are enough if they lie around the median."""
        if not self.rough_records:
            return False
        measure = self.settings.assessment.measure
        found, at_most = np.median(
            [
                np.array([one.sa_g, one.upper_g if one.is_rough else one.sa_g]) * self.model.factor(name, measure)
                for name, one in self.bounds.items()
            ],
            axis=0,
        )
        return self.rough_records > _ROUGH_SHARE * len(self.names) or bool(at_most > _ROUGH_MEDIAN * found)

    @cached_property
    def bounds(self) -> dict[str, Capacity]:
        """Of the records that have a decided run."""
        return self._bounds("policy")

    @cached_property
    def names(self) -> list[str]:
        if not self.bounds:
            message = next((run.history.message for run in self.model.runs if run.history.message), "")
            raise AnalysisError(
                f"{self.model.name}: no run finished, so there is nothing to assess. The first said: {message}"
            )
        return list(self.runs if self.settings.stripes else self.bounds)

    @cached_property
    def drift_levels(self) -> DriftLevels:
        return self.settings.assessment.drift_levels(self.model.drift_levels)

    @cached_property
    def limiting_drifts(self) -> tuple[float, ...]:
        return self.settings.assessment.limiting_drifts(self.model.drift_levels)

    def dispersion_ratio(self, evidence: Evidence, intensity: str) -> float:
        """Capacities are known in every intensity, but stripes only in that of their levels."""
        if not isinstance(evidence, Stripes):
            return 1.0
        wanted, levels = (self.model.intensities_g[key] for key in (intensity, self.settings.assessment.measure))
        return evidence.dispersion_ratio(np.log([wanted[name] / levels[name] for name in self.runs]))

    def collapse(self, measure: str, reading: UnfinishedAs = "policy") -> Evidence:
        if self.settings.stripes:
            return self._stripes(np.inf, reading)
        bounds = {name: self.bounds[name] for name in self.names} if reading == "policy" else self._bounds(reading)
        im_g = [(capacity.sa_g or 0.0) * self.model.factor(name, measure) for name, capacity in bounds.items()]
        return Capacities(np.array(im_g), np.array([capacity.censored for capacity in bounds.values()]))

    def drift_limit(self, measure: str, drift: float, own: str | None = None) -> Evidence:
        """Or a limit of the script's `own` result of that name."""
        if self.settings.stripes:
            return self._stripes(drift, "policy", own)
        at_limit = capacities_at(self._curves_of(own) if own else self._curves, drift)
        if self.drift_below_cap:
            at_limit = _first_of(at_limit, self.collapse("own_sa"))
        return Capacities(at_limit.im_g * [self.model.factor(name, measure) for name in self.names], at_limit.censored)

    def first_seen_beyond(self, drift: float, limit: float, own: str | None = None) -> int:
        """How many records pass both this drift and this limit, of drift or of an `own` result, in their lowest run."""
        curves = self._curves_of(own) if own else self._curves
        return sum(
            not self._to_cap[name].lower_g or bool(of_drift.drift[0] > drift and curve.drift[0] > limit)
            for name, of_drift, curve in zip(self.names, self._curves, curves, strict=True)
        )

    def outcomes(self) -> dict[str, int]:
        counts = Counter(run.history.outcome for run in self.model.runs)
        return {outcome: counts[outcome] for outcome in OUTCOMES}

    def failures(self, measure: str) -> Failures:
        verdicts = Counter(self.verdict(run) for run in self.model.runs if run.history.outcome not in _FINISHED)
        lowest, highest = self._bounds("collapsed"), self._bounds("survived")
        return Failures(
            counted_as_collapse=verdicts["collapsed"],
            undecided=verdicts["undecided"],
            loosened=sum(run.history.loosened_steps > 0 for run in self.model.runs),
            records_affected=tuple(name for name in self.runs if lowest[name] != highest[name]),
            records_without_capacity=tuple(name for name in self.runs if name not in self.bounds),
            s_ct_if_collapsed_g=estimate(self.collapse(measure, "collapsed")).fractiles_g[1],
            s_ct_if_survived_g=estimate(self.collapse(measure, "survived")).fractiles_g[1],
        )

    def collapses(self) -> dict[str, Collapse]:
        found = {}
        for name, runs in self.runs.items():
            if first := next((run for run in runs if self.verdict(run) == "collapsed"), None):
                history, ending = first.history, self._endings[name]
                went_on = self.drift_below_cap and history.max_drift >= self.drift_below_cap
                found[name] = Collapse(
                    ending.storey or history.critical_storey,
                    math.nan if went_on else history.end_time_s,
                    *history.events.values(),
                    cause=ending.cause,
                    member=ending.member,
                )
        return found

    @property
    def causes(self) -> dict[str, str]:
        """What ended each record."""
        return {name: ending.cause for name, ending in self._endings.items()}

    def cause_counts(self) -> dict[str, int]:
        return dict(Counter(sorted(self.causes.values())).most_common())

    @cached_property
    def _endings(self) -> dict[str, Ending]:
        return {name: self._ending(name) for name in self.names}

    def _ending(self, name: str) -> Ending:
        """A collapse drift below the cap does not set a capacity that hardly rises without it."""
        drift = self.drift_below_cap
        if not self.settings.stripes:
            own, at_cap = self.bounds[name], self._to_cap[name]
            if not at_cap.censored and (at_cap.sa_g or 0.0) <= SMALL_GAIN * (own.sa_g or 0.0):
                own, drift = at_cap, None
            if self.settings.ida.slope_limit and own.at_lower:
                return Ending(INSTABILITY)
        stood: list[Run] = []
        for run in self.runs[name]:
            if (verdict := run.verdict(self.settings.failures, drift)) == "collapsed":
                # A run that went on beyond the collapse drift does not tell what broke before that.
                breaking = self._breaking_limits if run.history.demands and not drift else {}
                return ending_of(run, stood, drift or self.model.history_settings.drift_cap, breaking)
            stood += [run] * (verdict == "survived")
        return Ending(NO_COLLAPSE)

    @cached_property
    def _breaking_limits(self) -> dict[str, float]:
        gauges = build_mesh(self.model.building).gauges if self.model.building else ()
        return {gauge.quantity: gauge.limit for gauge in gauges if gauge.breaks and gauge.limit}

    def verdict(self, run: Run, reading: UnfinishedAs = "policy") -> Verdict:
        return run.verdict(self.settings.failures, self.drift_below_cap, reading)

    def _bounds(self, reading: UnfinishedAs) -> dict[str, Capacity]:
        settings = self.settings
        found = self.model.capacities(settings.failures, settings.ida.slope_limit, reading, self.drift_below_cap)
        return {name: capacity for name, capacity in found.items() if capacity.sa_g}

    @cached_property
    def _to_cap(self) -> dict[str, Capacity]:
        """The runs beyond the collapse drift still shape the curves below it."""
        if not self.drift_below_cap:
            return self.bounds
        found = self.model.capacities(self.settings.failures, self.settings.ida.slope_limit)
        return {name: found[name] if found[name].sa_g else own for name, own in self.bounds.items()}

    @cached_property
    def _curves(self) -> list[IdaCurve]:
        return self._curves_of(None)

    def _curves_of(self, own: str | None) -> list[IdaCurve]:
        curves = []
        for name in self.names:
            capacity = self._to_cap[name]
            stood = [
                run
                for run in self.runs[name]
                if run.history.outcome == "survived" and run.sa_g <= (capacity.lower_g or 0.0)
            ]
            points = [(run.sa_g, _peak(run, own)) for run in stood] or [
                (capacity.upper_g or 0.0, 0.0 if own else self._drift_at_collapse(name))
            ]
            curves.append(
                IdaCurve(np.array(points)[:, 0], np.array(points)[:, 1], capacity.sa_g or 0.0, capacity.censored)
            )
        return curves

    def _drift_at_collapse(self, name: str) -> float:
        """The cap, unless a limit ended the record's weakest collapse short of it."""
        cap = self.model.history_settings.drift_cap
        first = next((run.history for run in self.runs[name] if self.verdict(run) == "collapsed"), None)
        return min(first.max_drift, cap) if first and first.limit else cap

    def _stripes(self, drift: float, reading: UnfinishedAs, own: str | None = None) -> Stripes:
        levels = sorted({run.stripe_g or 0.0 for run in self.model.runs})
        exceeded = np.full((len(self.runs), len(levels)), np.nan)
        for row, runs in zip(exceeded, self.runs.values(), strict=True):
            for run in reversed(runs):  # so that the first attempt that is decided stands
                verdict = self.verdict(run, reading)
                if verdict != "undecided":
                    row[levels.index(run.stripe_g or 0.0)] = verdict == "collapsed" or _peak(run, own) >= drift
        return Stripes(np.array(levels), exceeded)


def _first_of(limit: Capacities, collapse: Evidence) -> Capacities:
    """A record that has collapsed has reached every limit."""
    assert isinstance(collapse, Capacities)
    is_sooner = ~collapse.censored & (limit.censored | (collapse.im_g < limit.im_g))
    return Capacities(np.where(is_sooner, collapse.im_g, limit.im_g), limit.censored & ~is_sooner)


def _peak(run: Run, own: str | None) -> float:
    return run.history.peaks.get(own, 0.0) if own else run.history.max_drift
