"""A trial's verdict, how sure it is, and what decides it."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from huntfill.assessment.groups import group_margin
from huntfill.calibration.search import Passes
from huntfill.hazard.site import Site
from huntfill.quantities import Array
from huntfill.results.assessing import assessors_of
from huntfill.results.calibration import ArchetypeResults, Criterion, Governing, Trial
from huntfill.results.calibration_criterion import TrialAtDrift
from huntfill.results.devices import device_losses
from huntfill.results.results import Results
from huntfill.serialisation import field_values


class _Requirement(NamedTuple):
    """The draws of all requirements, at every q, go together row by row: they weigh the records alike."""

    governing: Governing
    draws: Array  # of the margin; empty if the records give no interval
    within_noise: bool


def judge(designed: Trial, results: Results, site: Site, criterion: Criterion) -> tuple[Trial, Passes]:
    requirements = _by_risk(results, site) if criterion == "risk" else _by_groups(results, site)
    governing = min((one.governing for one in requirements), key=lambda one: one.margin)
    passed, drawn = governing.margin >= 1, all(len(one.draws) for one in requirements)
    passes = np.all([one.draws >= 1 for one in requirements], axis=0) if drawn else np.array([], dtype=bool)
    deciding = [one.within_noise for one in requirements if (one.governing.margin >= 1) == passed]
    trial = replace(
        designed,
        passed=passed,
        within_noise=any(deciding) if passed else all(deciding),
        groups=results.groups,
        models={name: _with_margins(model, results, name) for name, model in designed.models.items()},
        probability=float(passes.mean()) if drawn else None,
        governing=governing,
        resolution=results.settings.ida.resolution,
        by_collapse_drift=_by_collapse_drift(results, criterion),
    )
    return trial, passes


def _by_collapse_drift(results: Results, criterion: Criterion) -> tuple[TrialAtDrift, ...]:
    """At each drift, the least margin of any requirement."""
    if criterion == "risk":
        models = results.assessments.values()
        each = [(r.drift, (r.q_risk or 0.0) / m.q_design, r.rough) for m in models for r in m.by_collapse_drift]
    else:
        each = [(r.drift, r.margin, r.rough) for group in results.groups.values() for r in group.by_collapse_drift]
    found = []
    for drift in sorted({drift for drift, *_ in each}):
        margins, rough = zip(*((margin, rough) for at, margin, rough in each if at == drift), strict=True)
        found.append(TrialAtDrift(drift, min(margins), min(margins) >= 1, any(rough)))
    return tuple(found)


def _by_groups(results: Results, site: Site) -> list[_Requirement]:
    acmr, found = {name: one.resampled_acmr() for name, one in assessors_of(results, site).items()}, []
    for name, group in results.groups.items():
        members = {member: results.assessments[member] for member in group.members}
        margin, weakest = min((one.acmr / group.members_required[member], member) for member, one in members.items())
        own = f"its own ACMR{200 * group.probability:g}%"
        what = own if margin <= group.margin * (1 + 1e-9) else f"the mean ACMR of '{name}'"
        draws = (
            group_margin(members, np.column_stack([acmr[m] for m in members]), group.probability)
            if group.intervals
            else np.array([])
        )
        found.append(_Requirement(Governing(weakest, what, group.margin), draws, group.within_noise))
    return found


def _by_risk(results: Results, site: Site) -> list[_Requirement]:
    found = []
    for name, assessor in assessors_of(results, site).items():
        model = results.assessments[name]
        assert model.risk
        state = model.risk.governing
        margin = model.risk.limit_states[state].q / model.q_design
        governing = Governing(name, f"the target for {state.replace('_', ' ')}", margin)
        found.append(_Requirement(governing, assessor.resampled_risk_margin(), model.risk.within_noise))
    return found


def _with_margins(designed: ArchetypeResults, results: Results, name: str) -> ArchetypeResults:
    found, analysed = results.assessments[name], results.models[name]
    shared = {key: value for key, value in field_values(found).items() if key in field_values(designed)}
    model, collapses = replace(designed, **shared, overstrength=found.pushover.overstrength), found.collapses.values()
    if not collapses:
        return model
    storey, count = Counter(sorted(one.storey for one in collapses)).most_common(1)[0]
    fractured = sum(bool(one.fractured) for one in collapses) / len(collapses)
    return replace(
        model,
        collapse_storey=storey,
        collapse_storey_share=count / len(collapses),
        fracture_share=fractured if analysed.building else None,  # not all that can break in a script is watched
        device_losses=device_losses(analysed, results.settings),
    )
