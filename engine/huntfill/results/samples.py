"""What the sampled models say about the model's own uncertainty."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from huntfill.assessment import risk
from huntfill.assessment.collapse import CollapseAssessment
from huntfill.assessment.fragility import Capacities
from huntfill.assessment.model_error import ModelError
from huntfill.campaign.runs import Sample
from huntfill.hazard.curve import HazardCurve
from huntfill.results.observations import Observations
from huntfill.results.summary import ModelUncertainty
from huntfill.solvers.history import OUTCOMES

_FEWEST_PAIRS = 3


@dataclass(frozen=True, eq=False)
class SampledModels:
    written: Observations

    def pairs(self, drift: float | None = None) -> list[tuple[Sample, float]]:
        """Each sample with ln(its capacity / the written model's), at collapse or at a drift, where both are known."""
        base, found = _known(self.written, drift), []
        for sample, observed in self._each:
            own = _known(observed, drift) if observed.bounds else {}
            if sample.record in base and own:
                found.append((sample, math.log(own[sample.record] / base[sample.record])))
        return found

    @cached_property
    def collapse(self) -> ModelError | None:
        return self._error(None)

    @cached_property
    def life_safety(self) -> ModelError | None:
        return self._error(self.written.drift_levels.life_safety)

    def summary(self, records_only: CollapseAssessment, hazard: HazardCurve | None) -> ModelUncertainty | None:
        samples, error, used = self.written.model.samples, self.collapse, records_only.fragility
        if error is None:
            return None
        paired, shift = [sample for sample, _ in self.pairs()], math.exp(error.shift)
        scores = {name: np.array([sample.scores[name] for sample in paired]) for name in samples[0].scores}
        return ModelUncertainty(
            samples=len(samples),
            samples_used=len(paired),
            median_shift=shift,
            beta_model=error.beta,
            beta_records=records_only.beta_records,
            beta_combined=math.hypot(error.beta, records_only.beta_records),
            s_ct_g=records_only.s_ct_g * shift,
            q=records_only.q * shift,
            maf_collapse=float(risk.maf(hazard, used.median_g * shift, math.hypot(used.beta, error.beta)))
            if hazard
            else None,
            record_intervals=records_only.intervals,
            parameters=error.sensitivities(scores, self.written.settings.assessment.interval),
            outcomes={outcome: self._outcomes[outcome] for outcome in OUTCOMES},
        )

    def warnings(self) -> list[str]:
        found, samples, paired = [], len(self._each), len(self.pairs())
        if fallen := len(self.written.model.samples) - samples:
            found.append(
                f"{fallen} of {samples + fallen} sampled models reach a member's limit under gravity alone, and are"
                " left out. So the results hold for a frame that is known to stand. If that is in doubt, they are too"
                " hopeful; if it is not, narrow the distributions with low or high."
            )
        if self.collapse is None:
            found.append(
                f"Only {paired} of {samples} sampled models reached collapse together with their records, too few for"
                " [uncertainty]. So the intervals of collapse cover the records alone. Raise ida.max_runs or"
                " ida.max_sa_g, and run again: finished runs are reused."
            )
        elif paired < samples:
            found.append(
                f"{samples - paired} of {samples} sampled models, or their records, have no capacity and are left"
                " out. If they never collapsed, the model's shift and dispersion are too low."
            )
        if self.written.settings.assessment.life_safety and self.life_safety is None:
            found.append("Too few sampled models reached the drift of life safety for its intervals to cover them.")
        if unfinished := self._outcomes.total() - self._outcomes["survived"] - self._outcomes["collapsed"]:
            found.append(f"{unfinished} runs of sampled models did not finish.")
        return found

    @cached_property
    def _outcomes(self) -> Counter[str]:
        return Counter(run.history.outcome for sample in self.written.model.samples for run in sample.runs)

    @cached_property
    def _each(self) -> list[tuple[Sample, Observations]]:
        model, settings = self.written.model, self.written.settings
        standing = (sample for sample in model.samples if not _falls_under_gravity(sample))
        return [(sample, Observations(replace(model, runs=sample.runs), settings)) for sample in standing]

    def _error(self, drift: float | None) -> ModelError | None:
        """None where too few pairs fix it."""
        logs = [log for _, log in self.pairs(drift)]
        return ModelError(np.array(logs)) if len(logs) >= _FEWEST_PAIRS else None


def _falls_under_gravity(sample: Sample) -> bool:
    """Its capacity is nil, and has no logarithm."""
    return bool(sample.runs) and all(run.history.limit and run.history.steps <= 1 for run in sample.runs)


def _known(observed: Observations, drift: float | None) -> dict[str, float]:
    found = observed.collapse("own_sa") if drift is None else observed.drift_limit("own_sa", drift)
    assert isinstance(found, Capacities), "stripes are refused with [uncertainty]"
    return {name: im for name, im, bound in zip(observed.names, found.im_g, found.censored, strict=True) if not bound}
