"""From a campaign's finished runs to its verdicts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from huntfill.assessment.collapse import acmr_bounds
from huntfill.assessment.groups import GroupAssessment, GroupAtDrift, GroupMargin, assess_group
from huntfill.assessment.settings import AssessmentSettings, Scaling
from huntfill.campaign.case import Variation
from huntfill.hazard.site import Site
from huntfill.results.idle_keys import idle_study_keys
from huntfill.results.model_assessor import ModelAssessor
from huntfill.results.results import Results
from huntfill.results.summary import (
    ModelAssessment,
    StudyAssessment,
    SweepRow,
)
from huntfill.standards import p695


def assessors_of(results: Results, site: Site) -> dict[str, ModelAssessor]:
    records = {record.name: record for record in results.records}
    return {name: ModelAssessor(model, results.settings, site, records) for name, model in results.models.items()}


def assess_study(results: Results, site: Site, notes: Sequence[str]) -> StudyAssessment:
    settings, assessors = results.settings, assessors_of(results, site)
    models = {name: assessor.assess() for name, assessor in assessors.items()}
    groups = {
        name: _group({member: assessors[member] for member in members}, settings.assessment)
        for name, members in settings.groups.items()
    }
    idle = idle_study_keys(settings, site, any(model.audit_runs for model in results.models.values()))
    return StudyAssessment(
        solver=results.study["solver"],
        kind="stripes" if settings.stripes else "ida",
        records=len(results.records),
        warnings=tuple(filter(None, (settings.note, *idle, *notes, _mixed_versions(results)))),
        models=models,
        groups=groups,
        system_overstrength=p695.system_overstrength([g.mean_overstrength for g in groups.values()])
        if groups
        else None,
        sweep=tuple(_sweep_row(name, models) for name in models) if settings.sweep else (),
    )


def _group(members: Mapping[str, ModelAssessor], settings: AssessmentSettings) -> GroupAssessment:
    scalings = min((one.by_scaling for one in members.values()), key=len)
    known = {scaling: _group_under(members, scaling, settings) for scaling in scalings}
    margins = {key: GroupMargin(g.mean_acmr, g.margin, g.passed, g.within_noise) for key, g in known.items()}
    drifts = set.intersection(*(set(one.at_drifts) for one in members.values()))
    by_drift = tuple(_group_at(members, drift, settings) for drift in sorted(drifts))
    return replace(_group_under(members, None, settings), scalings=margins, by_collapse_drift=by_drift)


def _group_under(
    members: Mapping[str, ModelAssessor], scaling: Scaling | None, settings: AssessmentSettings
) -> GroupAssessment:
    found = {name: one.by_scaling[scaling] if scaling else one.margin for name, one in members.items()}
    return assess_group(
        found,
        {name: one.pushover.overstrength for name, one in members.items()},
        {name: one.resampled_acmr(scaling) for name, one in members.items()},
        settings.interval,
        settings.probability,
        {name: acmr_bounds(one, settings) for name, one in found.items()},
    )


def _group_at(members: Mapping[str, ModelAssessor], drift: float, settings: AssessmentSettings) -> GroupAtDrift:
    there = {name: one.at_drifts[drift] for name, one in members.items()}
    g, rough = _group_under(there, None, settings), any(one.observed.is_rough for one in there.values())
    return GroupAtDrift(drift, g.mean_acmr, g.acmr_required, g.margin, g.passed, g.within_noise, rough)


def _sweep_row(name: str, models: Mapping[str, ModelAssessment]) -> SweepRow:
    m = models[name]
    varied = m.variation or Variation(name, "as written", None)
    change = m.s_ct_g / models[varied.model].s_ct_g - 1
    own, base = m.maximum_likelihood, models[varied.model].maximum_likelihood
    of_mean = own.median_g / base.median_g - 1 if own and base else None
    return SweepRow(
        varied.model,
        varied.setting,
        varied.value,
        m.t1_s,
        m.s_ct_g,
        m.acmr,
        m.q,
        m.maf_collapse,
        m.intervals,
        change,
        of_mean,
    )


def _mixed_versions(results: Results) -> str:
    runs = [run for model in results.models.values() for run in model.runs if run.history.steps]
    runs = [run for run in runs if "openseespy" in run.versions or not run.versions]  # a native run may need none
    counts = Counter(run.versions.get("openseespy", "a version that was not recorded") for run in runs)
    if len(counts) < 2:
        return ""
    listed = ", ".join(f"{count} from {version}" for version, count in counts.items())
    return f"The runs mix versions of OpenSeesPy: {listed}. For results of one version, run the study in a new folder."
