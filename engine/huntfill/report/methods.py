"""The methods section of the page: enough for a referee to repeat the work."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from huntfill.campaign.runs import ModelResults
from huntfill.laws.imk import ImkBilinear
from huntfill.members.brace_modelling import BraceModelling
from huntfill.mesh.parts import FibreBeam
from huntfill.report.device_methods import device_sentences
from huntfill.report.member_limits import limit_sentences
from huntfill.report.style import MEASURE_LABELS
from huntfill.results.criterion import listed, percent
from huntfill.results.defensible import WIDE_MARGIN
from huntfill.results.results import Results
from huntfill.results.summary import ModelAssessment
from huntfill.results.tabular import ResultTable
from huntfill.systems import Building
from huntfill.systems.frame import build_mesh
from huntfill.us_units import us_keys
from huntfill.user_models.captured_model import script_statement

_BY_DRIFT = (
    "At a drift below that at which runs stop, a record's capacity lies on the straight line between its runs on either"
    " side, and the pushover's ductility ends there too. A record is ended by the drift limit if the frame stood beyond"
    " or near that limit, and by instability if its drift leapt there from well below. If its capacity is within 10% of"
    " that at the drift at which runs stop, it has the cause that it has there."
)


def collapse_statement(study: Mapping[str, Any]) -> str:
    """From the keys of a study or a calibration, as they are stored."""
    cap, failures = study["history"]["drift_cap"], study["failures"]
    drift, slope = study["assessment"].get("collapse_at_drift") or cap, study["ida"].get("slope_limit")
    growing = f"{percent(failures['collapse_drift'])}{' and is still growing' * failures['require_growth']}"
    is_sooner = failures["collapse_drift"] < drift
    unfinished = growing if drift >= cap else percent(drift) + f", or has reached {growing}" * is_sooner
    return (
        f"Collapse is a storey drift of {percent(drift)}"
        + (f", or an IDA slope below {slope:.0%} of the elastic one." if slope else ".")
        + f" Runs go on to {percent(cap)}." * (drift < cap)
        + f" A run that does not finish counts as collapse only if its drift has reached {unfinished}"
        + f"; otherwise it is retried up to {failures['retries']} times, {percent(failures['nudge'])} higher each time."
    )


def statements(results: Results) -> list[str]:
    study = results.settings
    history, assessment, ida = study.history, study.assessment, study.ida
    scaling = (
        (
            "chosen and scaled level by level"
            if study.stripes and study.stripes.level
            else "each record scaled by itself"
        )
        if study.records.scaling == "per-record"
        else "the suite normalised by PGV and scaled as a whole"
    )
    # Results of release 0.1.0 keep the statements that were true of them.
    is_old = "estimator" not in results.study["assessment"]
    capacity = "the last survival below the first collapse" if is_old else "the bracket's geometric middle"
    resampled = "resamples of whole stations" if is_old else "simulations of the campaign on the fitted lognormal"
    fitted = (
        "the counted median" if assessment.estimator == "counted" and not study.stripes else "by maximum likelihood"
    )
    covered = (
        f"the choice of records, and the model's uncertainty from {study.uncertainty.rounds}"
        " Latin hypercube samples a record"
        + ("" if all(one.uncertainty for one in results.assessments.values()) else ", where enough of them collapsed")
        if study.uncertainty
        else "the choice of records only, not errors of the model"
    )
    kind = (
        f"Multiple stripes at {MEASURE_LABELS[assessment.measure]} ="
        f" {', '.join(f'{level:g}' for level in study.stripes.levels_g)} g, fitted by maximum likelihood"
        if study.stripes
        else (
            f"Incremental dynamic analysis by hunt and fill, up to {ida.max_runs} runs a record, bracketed to "
            f"{100 * ida.resolution:g}%; a capacity is {capacity}"
        )
    )
    categories = {_category(results, name) for name in results.models}
    found = [
        f"{kind}. {len(results.records)} records, {scaling}. Solver: {results.overall.solver}.",
        "Newmark's average acceleration; a step that fails is halved, down to 1/64. "
        + (
            f"Records are cut to {100 * history.trim_start:g}% to {100 * history.trim_end:g}% of their Arias intensity."
            if history.trim
            else "Records are whole."
        ),
        collapse_statement(results.study),
        *[_BY_DRIFT] * any(model.by_collapse_drift for model in results.assessments.values()),
        (
            f"ACMR = SSF x S_CT / S_MT, in the measure '{assessment.measure}', with the SSF of category"
            f" {' or '.join(sorted(categories))}. q = design q x ACMR / required ACMR, which takes capacity as"
            f" inversely proportional to q. It is not shown above {WIDE_MARGIN:g} times the design q, or for a"
            " frame that drift sizes."
        ),
        (
            f"The MAF integrates a lognormal fragility ({fitted}; the records' dispersion combined with"
            f" {assessment.beta_u:g}) over the hazard curve.{_risk_intensity(results)}"
        ),
        (
            f"Intervals are {assessment.interval:.0%} bootstrap intervals from {assessment.resamples} {resampled}"
            f" (seed {assessment.seed}). They cover {covered}."
        ),
    ]
    found += [
        f"A group's mean ACMR must hold the probability of collapse at the MCE to {100 * probability:g}%, and each"
        f" member's to {200 * probability:g}%."
        for probability in {group.probability for group in results.groups.values()}
    ]
    found += _model_statements(results)
    if any(model.modal_across for model in results.models.values()):
        found.append(
            "Each pair of components runs in both orientations. Its intensity is their geometric mean, and drift is the"
            " worst of both directions and of any corners. The CMR is"
            f" {'multiplied by 1.2' if assessment.p695_3d_factor else 'without any factor'} for three dimensions."
        )
    found += filter(
        None, (script_statement(name, m.description) for name, m in results.models.items() if not m.variation)
    )
    found += [f"Measured of {name}: {m.measured.statement()}" for name, m in results.models.items() if m.measured]
    found += [one.statement(name) for name, m in results.models.items() if (one := m.cross_check)]
    return [*found, _releases(results)]


def _releases(results: Results) -> str:
    """Only release 0.1.0 kept no versions with a run that took a step."""
    runs = (run for model in results.models.values() for run in model.runs if run.history.steps)
    counts = Counter(run.versions.get("huntfill", "0.1.0") for run in runs)
    own = results.versions["huntfill"]
    others = " and ".join(f"release {release} made {n}" for release, n in sorted(counts.items()) if release != own)
    return f"huntfill {own} assessed these results." + f" Of their runs, {others}." * bool(others)


def _category(results: Results, name: str) -> str:
    """Up to release 0.2.0 it was not stored: a code's own category took the place of Dmax."""
    stated, named = results.settings.assessment.category, results.models[name].seismic.p695_category
    return results.assessments[name].category or (named if stated == "Dmax" else None) or stated or "Dmax"


def _risk_intensity(results: Results) -> str:
    if results.settings.records.scaling != "p695":
        return ""
    if not results.has_outdated_risk:
        return " Like that curve, every MAF's fragility is in each record's own intensity, not in the suite's median."
    return " These results took that fragility in the suite's median Sa(T1), which is not the hazard curve's intensity."


def _model_statements(results: Results) -> list[str]:
    """What is true of all models, then one paragraph with the rest of each. A variant has only what it changes."""
    hazard = results.settings.hazard
    by_code = hazard.scale_to_code or not (hazard.file or hazard.avg_sa_file)
    said = {name: _sentences_on(model, results.assessments[name], by_code) for name, model in results.models.items()}
    first, *others = (said[name] for name in results.overall.unvaried)
    shared = [sentence for sentence in first if all(sentence in other for other in others)]
    paragraphs: dict[str, list[str]] = {}
    for name, model in results.models.items():
        known = said[model.variation.model] if model.variation else shared
        paragraphs.setdefault(" ".join(sentence for sentence in said[name] if sentence not in known), []).append(name)
    own = [f"{listed(names)}: {text}" for text, names in paragraphs.items() if text]
    return ["All models: " * bool(others) + " ".join(shared), *own] if shared else own


def _sentences_on(model: ModelResults, found: ModelAssessment, uses_code_hazard: bool) -> list[str]:
    sentences = _frame_sentences(model.building) if model.building else []
    sentences.append(f"The time step is {model.history_settings.step_s(found.t1_s):.3g} s.")
    if found.drift_levels:
        sentences += [
            f"The design category is {found.category}, {found.category_source}.",
            f"Limited damage, life safety and collapse prevention are {found.drift_levels}.",
        ]
    if found.code_period_s:
        sentences.append(
            f"Sa(T1), S_MT and the SSF are taken at the code's period of {found.code_period_s:.3g} s, not at"
            f" {found.t1_s:.3g} s."
        )
    if found.risk:
        sentences.append(f"Hazard: {found.risk.hazard}.")
    return sentences + [model.seismic.reference_note] * bool(model.seismic.reference_note and uses_code_hazard)


def _frame_sentences(building: Building) -> list[str]:
    gravity = (
        "The gravity frame is one bay of continuous fibre columns"
        + ", with beams on shear tabs" * bool(building.gravity_frame.beams)
        if building.gravity_frame
        else "The strength of the gravity frame is left out"
    )
    return [
        "The frame is plane, and its keys are listed below.",
        f"Its system is {building.system_in_words}.",
        f"The model has {building.modelled_as()}.",
        *device_sentences(building),
        *_steel_sentences(building),
        _damping_sentence(building),
        _second_order_sentence(building),
        f"{gravity}.",
        "Fibre members, if any, do not buckle locally, and welds, bolts and gusset plates do not break.",
        *limit_sentences(building),
    ]


def _steel_sentences(building: Building) -> Iterator[str]:
    m, storeys = building.modelling, range(len(building.storey))
    roles = dict.fromkeys(role for index in storeys for role in building.section_names(index))
    stresses = (f"{building.expected_fy(role) / 1e3:.0f} MPa in the {role.replace('_', ' ')}s" for role in roles)
    yield f"E is {m.elastic_modulus_GPa:.4g} GPa, and the yield stress is {listed(stresses)}."
    mesh = build_mesh(building)
    if any(isinstance(element, FibreBeam) for element in mesh.elements):
        yield f"Fibres harden at {percent(m.hardening)} of E."
    if isinstance(m, BraceModelling) and any(gauge.quantity == "core_strain" for gauge in mesh.gauges):
        shortened = f", and at {percent(m.brb_hardening + m.extra_compression_hardening)} in compression"
        yield f"Restrained cores harden at {percent(m.brb_hardening)}{shortened * bool(m.extra_compression_hardening)}."


def _damping_sentence(building: Building) -> str:
    m = building.modelling
    if not m.damping_ratio:
        return "There is no viscous damping."
    modes = dict.fromkeys(str(min(mode, len(building.storey))) for mode in m.damping_modes)
    return (
        f"Rayleigh damping is {percent(m.damping_ratio)} in mode{'s' * (len(modes) > 1)} {listed(modes)}, on the mass"
        f" and the {m.damping_stiffness} stiffness."
    )


def _second_order_sentence(building: Building) -> str:
    m = building.modelling
    carrier = "the gravity frame" if building.gravity_frame else "a leaning column"
    rest = f"stands on {carrier}, with P-delta" if m.leaning_column else "is left out"
    return f"Beams and columns have a {m.frame_transformation} transformation. The rest of the gravity load {rest}."


def _hinges(model: ModelResults) -> list[tuple[Any, ...]]:
    mesh = model.building and build_mesh(model.building)
    if not mesh or model.sha256 not in (mesh.digest, mesh.counting_elastic_cycles.digest):
        return []  # another release analysed other springs
    return [
        (
            spring.name,
            side.my,
            law.negative.my,
            side.cap_ratio,
            side.theta_p,
            side.theta_pc,
            side.theta_u,
            law.lambdas[0],
        )
        for spring in mesh.springs
        if isinstance(law := spring.law, ImkBilinear) and (side := law.positive)
    ]


def input_tables(results: Results) -> list[ResultTable]:
    records = [(r.name, r.source, r.dt_s, r.points, r.sha256) for r in results.records]
    tables = [settings_table("Study settings", results.study)]
    for name, model in results.models.items():
        tables.append(
            settings_table(f"Model {name}", {"sha256 of the mesh or script": model.sha256} | model.description)
        )
        if model.variation is None and (hinges := _hinges(model)):
            header = ("hinge", "My+ (kNm)", "My- (kNm)", "Mc / My", "theta_p", "theta_pc", "theta_u", "Lambda (rad)")
            tables.append(ResultTable("", f"Springs of {name}", header, hinges))
    return [
        *tables,
        ResultTable("", "Records", ("record", "source", "step (s)", "points", "SHA-256 of the values"), records),
        settings_table("Versions", results.versions),
    ]


def settings_table(title: str, content: dict[str, Any]) -> ResultTable:
    return ResultTable("", title, ("key", "value"), list(_flattened(content, "")))


def _flattened(value: Any, key: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _flattened(item, f"{key}.{name}" if key else name)
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        for number, item in enumerate(value, start=1):
            yield (
                f"{key}[{number}]",
                ", ".join(
                    f"{name} = {entry}{_in_us_unit(name, entry)}" for name, entry in item.items() if entry is not None
                ),
            )
    elif (key, value) == ("assessment.mce", "ec8"):
        yield key, "ec8, which is the MCE of each model's own code"
    elif value not in (None, [], ""):
        yield key, value if isinstance(value, str) else json.dumps(value, ensure_ascii=False) + _in_us_unit(key, value)


def _in_us_unit(key: str, value: Any) -> str:
    """Results keep metric keys. A value that is a shorter number in an American unit was written in that."""
    if not isinstance(value, float) or value <= 0:
        return ""
    forms = [(one.from_metric(value), one.unit) for one in us_keys(key)]
    number, unit = min([(value, ""), *forms], key=lambda form: len(f"{form[0]:.12g}".replace(".", "").strip("0")))
    return f" ({number:.12g} {unit})" if unit else ""
