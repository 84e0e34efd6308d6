"""A study's verdict in words, for the terminal and the page."""

from __future__ import annotations

import math
from collections.abc import Mapping

from huntfill.assessment.groups import GroupAssessment
from huntfill.assessment.risk_route import LimitState
from huntfill.results import criterion
from huntfill.results.defensible import is_wide, proportional_q, rate
from huntfill.results.devices import device_losses, losses_in_words
from huntfill.results.notation import Notation
from huntfill.results.results import Results
from huntfill.results.settings import StudySettings
from huntfill.results.summary import ModelAssessment, StudyAssessment
from huntfill.results.tabular import SCALING_NAMES, InWords, PassOrFail, shown

_NOISE = ", though other records could reverse that"
_WIDELY = " by a wide margin"
_AS_P695 = ", as in FEMA P695 itself,"
_P695 = "the collapse check of FEMA P695"


def governing_model(study: StudyAssessment) -> str:
    """The one with the least margin. Of those whose margin is not known, only one that is known to fail comes first."""

    def margin(model: ModelAssessment) -> float:
        return model.acmr / model.acmr_required if model.fixes_collapse else 0.0 if model.passed is False else math.inf

    models = study.unvaried
    return min(models, key=lambda name: margin(models[name]))


def of_study(results: Results) -> list[str]:
    study = results.overall
    models, governing = study.unvaried, governing_model(study)
    found = [_of_group(name, group) for name, group in study.groups.items()]
    if len(models) > 1:
        passing = sum(bool(model.passed) for model in models.values())
        unknown = sum(model.passed is None for model in models.values())
        least = f" {governing} has the least margin." * all(model.fixes_collapse for model in models.values())
        left_open = f", and the stripes leave {unknown} open" * bool(unknown)
        found.append(f"Taken singly, {passing} of the {len(models)} models pass{left_open}.{least}")
    return found + of_model(results, governing) + _of_the_others({n: m for n, m in models.items() if n != governing})


def of_several(models: Mapping[str, ModelAssessment]) -> list[str]:
    """Of models that are set side by side, none of which has the lead."""
    outcomes = (("passes", "pass", True), ("fails", "fail", False))
    said = [
        f"{criterion.listed(names)} {several if len(names) > 1 else one} {_P695}."
        for one, several, passed in outcomes
        if (names := [name for name, model in models.items() if model.passed == passed])
    ]
    return [" ".join(said) or f"The stripes leave {_P695} open.", *_of_the_others(models)]


def _of_the_others(models: Mapping[str, ModelAssessment]) -> list[str]:
    narrowly = [name for name, model in models.items() if model.passed and model.within_noise]
    disputed = [name for name, model in models.items() if criterion.is_disputed(model.by_collapse_drift)]
    limited = [name for name, model in models.items() if criterion.is_set_by_the_limit(model.collapse_causes)]
    by_members = [name for name, model in models.items() if criterion.is_set_by_members(model.collapse_causes)]
    rough = [n for n, m in models.items() if any(r.rough and r.drift == m.collapse_drift for r in m.by_collapse_drift)]
    without_q = [name for name, model in models.items() if isinstance(proportional_q(model.q, model), InWords)]
    sentences = (
        ("Other records could reverse the pass of {}.", narrowly),
        *(
            (
                f"With {words}{_AS_P695 if scaling == 'p695' else ','} {{}} would fail.",
                [n for n, m in models.items() if m.passed and scaling in m.scalings and not m.scalings[scaling].passed],
            )
            for scaling, words in SCALING_NAMES.items()
        ),
        ("Few runs lie near the collapse drift of {}, so those figures are rough.", rough),
        (
            "The collapse check gives no q for {}, where the margin is wide or drift sizes the frame: see"
            " `huntfill calibrate`.",
            without_q,
        ),
        ("The verdict on {} changes with the drift that counts as collapse, between 5% and 10%.", disputed),
        ("The drift limit, and not the frame, sets most capacities of {}.", limited),
        ("A limit on the members sets most capacities of {}.", by_members),
    )
    return [text.format(criterion.listed(names)) for text, names in sentences if names]


def of_model(results: Results, name: str) -> list[str]:
    model, settings = results.assessments[name], results.settings
    margin = _of_margin(name, model, settings.assessment.interval) if model.fixes_collapse else _of_bounds(name, model)
    losses = losses_in_words([device_losses(results.models[name], settings)])
    words = (margin, _of_basis(model), _of_period(model), model.criterion_in_words, losses, _of_risk(model, settings))
    return Notation.of({name: model}).texts(filter(None, words))


def _of_period(model: ModelAssessment) -> str:
    if not model.code_period_s:
        return ""
    return f"Sa is taken at its code's period of {model.code_period_s:.3g} s. Its own T1 is {model.t1_s:.3g} s."


def _of_margin(name: str, model: ModelAssessment, level: float) -> str:
    if isinstance(proportional_q(model.q, model), InWords):
        return _of_margin_without_q(name, model)
    bounds = model.intervals.get("q")
    interval = " ({:.0%} interval: {:.1f} to {:.1f})".format(level, *bounds) if bounds else ""
    return (
        f"{name} {_outcome(model, _P695)}. It was designed for q = {model.q_design:g}, and its margin against collapse"
        f" supports q = {model.q:.1f}{interval}."
    )


def _of_margin_without_q(name: str, model: ModelAssessment) -> str:
    why = (
        "Drift, and not strength, sizes this frame, so its margin is not in proportion to q"
        if model.sized_by_drift
        else "A frame designed for a far larger q would be another frame, so this margin gives no q"
    )
    return (
        f"{name} {_outcome(model, _P695 + _WIDELY * is_wide(model.q, model))}. It was designed for"
        f" q = {model.q_design:g}. Its ACMR is {model.acmr:.2f}, and {model.acmr_required:.2f} is required. {why}."
        " A calibration finds one by redesigning: see `huntfill calibrate`."
    )


def _of_bounds(name: str, model: ModelAssessment) -> str:
    sides = zip(("above", "below"), model.s_ct_bounds_g or (None, None), strict=True)
    bounds = " and ".join(f"{side} {level:g} g" for side, level in sides if level)
    text = f"The stripes fix no fragility of collapse for {name}, and so no q." + f" S_CT is {bounds}." * bool(bounds)
    if model.passed is None:
        return f"{text} That leaves {_P695} open."
    return f"{text} By that alone it {_outcome(model, _P695)}."


def _of_basis(model: ModelAssessment) -> str:
    """Results up to release 0.2.0 do not hold it."""
    if not model.scaling or model.passed is None:
        return ""
    ssf = f", and the SSF of category {model.category}" * (model.measure == "sa")
    text = f"That is with {SCALING_NAMES[model.scaling]}{ssf}."
    for scaling, other in model.scalings.items():
        if scaling != model.scaling:
            whose = _AS_P695 * (scaling == "p695")
            outcome = f"it {'passes' if other.passed else 'fails'}{_WIDELY * is_wide(other.q, model)}"
            if not isinstance(proportional_q(other.q, model), InWords):
                outcome += f", and supports q = {other.q:.1f}"
            text += f" With {SCALING_NAMES[scaling]}{whose} {outcome}."
    return text


def _of_risk(model: ModelAssessment, settings: StudySettings) -> str:
    risk, found = model.risk, []
    assert risk, "a study is refused if its own measure has no hazard curve"
    if model.fixes_collapse:
        often = f"{shown(rate(model.maf_collapse))}, or {_percent(risk.probability_50y)} in 50 years"
        outcome = _outcome(risk.collapse_verdict(model.q_design), _target(model, "collapse"))
        found.append(f"its mean annual frequency of collapse is {often}. It {outcome}.")
    if state := risk.limit_states.get("life_safety"):
        levels = model.drift_levels
        drift = f" (a drift of {_percent(levels.life_safety)})" if levels else ""
        outcome = _outcome(state.verdict(model.q_design), _target(model, "life_safety"))
        found.append(
            f"{'Its' if found else 'its'} probability of reaching the limit of life safety{drift} is"
            f" {_percent(state.probability_50y)} in 50 years. It {outcome}."
            + (f" That drift is from {levels.source}." if levels else "")
        )
    if not found:
        return ""
    hazard = "the given" if settings.hazard.file or settings.hazard.avg_sa_file else "an assumed"
    governs = f" Of the two targets, {risk.governing.replace('_', ' ')} governs." * (len(found) > 1)
    confidence = f"A target must be met with {settings.assessment.confidence:.0%} confidence."
    return f"On {hazard} hazard curve, {' '.join(found)}{governs} {confidence}"


def _target(model: ModelAssessment, state: LimitState) -> str:
    found = model.risk and model.risk.limit_states.get(state)
    size = f" of {_percent(found.target_probability_50y)}" if found else ""
    return f"the target{size} for {state.replace('_', ' ')}"


def _percent(share: float) -> str:
    return f"{float(f'{100 * share:.3g}' if share >= 0.01 else f'{100 * share:.2g}'):g}%"


def _of_group(name: str, group: GroupAssessment) -> str:
    below = f" Too low by themselves: {', '.join(group.failing_members)}." if group.failing_members else ""
    if group.passed is None:
        return f"Group {name} has no verdict, since the stripes do not bound its members' ACMRs closely enough."
    if math.isnan(group.mean_acmr):
        return f"By the bounds on its members' S_CT alone, group {name} {_outcome(group, 'FEMA P695')}.{below}"
    reversed_by = [SCALING_NAMES[scaling] for scaling, one in group.scalings.items() if one.passed != group.passed]
    return (
        f"Group {name} {_outcome(group, 'FEMA P695')}. Its mean ACMR is {group.mean_acmr:.2f}, and"
        f" {group.acmr_required:.2f} is required.{below}"
        + "".join(f" With {scaling} it {'fails' if group.passed else 'passes'}." for scaling in reversed_by)
        + _of_group_criterion(group)
    )


def _of_group_criterion(group: GroupAssessment) -> str:
    if not criterion.is_disputed(group.by_collapse_drift):
        return ""
    return (
        f" Its verdict depends on the drift that counts as collapse: it {criterion.by_drift(group.by_collapse_drift)}."
    )


def _outcome(found: PassOrFail, check: str) -> str:
    return f"{'passes' if found.passed else 'fails'} {check}{_NOISE * found.within_noise}"
