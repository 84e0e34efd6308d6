"""Warnings on a model's runs: those that did not finish, fell short, or disagree with their audit."""

from __future__ import annotations

import math

from huntfill.assessment.collapse import CollapseAssessment
from huntfill.assessment.fit_warnings import levels_to_add
from huntfill.assessment.fragility import Stripes
from huntfill.campaign import audit
from huntfill.results.member_demands import demand_warnings
from huntfill.results.observations import Observations
from huntfill.results.summary import (
    Failures,
)


def run_warnings(
    observed: Observations, headline: CollapseAssessment, failures: Failures, audited: audit.Audit | None
) -> list[str]:
    settings = observed.settings
    warnings = []
    if unfinished := failures.counted_as_collapse + failures.undecided:
        warnings.append(
            f"{unfinished} runs did not finish ({failures.counted_as_collapse} count as collapse on the evidence"
            f" of their drift). S_CT is {_in_g(failures.s_ct_if_collapsed_g)} if all collapsed and"
            f" {_in_g(failures.s_ct_if_survived_g)} if all survived."
        )
    bounds = {} if settings.stripes else observed.model.capacities(settings.failures, at_drift=observed.drift_below_cap)
    coarse = [
        n for n, b in bounds.items() if b.upper_g and not (b.crossing_g or b.is_resolved(settings.ida.resolution))
    ]
    for names, meaning in (
        (failures.records_without_capacity, "have no finished run and are left out"),
        (
            [n for n, b in bounds.items() if b.censored and b.lower_g],
            "never collapsed, and are censored at their strongest run",
        ),
        (coarse, f"ran out of ida.max_runs before a bracket of {settings.ida.resolution:.0%}"),
    ):
        if names:
            warnings.append(
                f"Records that {meaning} ({len(names)}): {', '.join(names[:6])}{' ...' if len(names) > 6 else ''}."
            )
    if observed.is_rough:
        warnings.append(_too_few_near_collapse(observed))
    if settings.assessment.life_safety and headline.risk and "life_safety" not in headline.risk.limit_states:
        stripes = observed.drift_limit(settings.assessment.measure, observed.drift_levels.life_safety)
        assert isinstance(stripes, Stripes)
        follows = ", so the risk route to q is of collapse alone" if headline.fixes_collapse else " either"
        warnings.append(f"The stripes do not fix life safety{follows}. {levels_to_add(stripes)}.")
    if settings.stripes and settings.scaling == "p695":
        warnings.append(
            "These stripes scale the suite as a whole, but a hazard curve is of each record's own Sa(T1). The"
            ' dispersions behind the MAFs are converted to that. Stripes with scaling = "per-record" measure them.'
        )
    judged = {*observed.limiting_drifts, *[observed.drift_levels.life_safety] * settings.assessment.life_safety}
    if not (settings.stripes or settings.ida.fill) and (rough := sorted(judged - {settings.ida.fill_drift})):
        drifts = ", ".join(f"{drift:.3g}" for drift in rough)
        warnings.append(
            f"The IDA curves were not filled, so the results at drifts of {drifts} are rough."
            " Set ida.fill = true and run again: finished runs are reused."
        )
    if audited and not audited.agrees:
        warnings.append(f"The audit disagrees by more than scatter explains: {' '.join(audited.findings)}")
    return [*warnings, *demand_warnings(observed.model, observed.causes)]


def _too_few_near_collapse(observed: Observations) -> str:
    ida, drift = observed.settings.ida, observed.collapse_drift
    cure = "Raise ida.max_runs" if ida.fill_drift == drift else f"Set ida.fill_drift = {drift:g}"
    return (
        f"In {observed.rough_records} of {len(observed.names)} records no runs lie near the collapse drift of"
        f" {drift:g}, so S_CT and all that follows from it are rough. {cure} and run again: finished runs are reused."
    )


def _in_g(value: float) -> str:
    return "not known" if math.isnan(value) else f"{value:.3g} g"
