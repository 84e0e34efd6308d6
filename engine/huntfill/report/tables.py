"""The tables of an assessment, for the terminal, the page and the paper alike."""

from __future__ import annotations

import json
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, replace
from itertools import pairwise

from huntfill.assessment.q_routes import RouteName
from huntfill.members.rating import RATING_DRIFT
from huntfill.results.criterion import percent, verdict_at_drift
from huntfill.results.defensible import Cells, proportional_q, pushover_q, q_with_interval, rate, rate_with_interval
from huntfill.results.pushover import PushoverAssessment
from huntfill.results.summary import CapacityAssessment, ModelAssessment, StudyAssessment, headline
from huntfill.results.tabular import OUTDATED_RISK_IN_SHORT, InWords, ResultTable, Spelled, shown, verdict

ROUTE_NAMES: dict[RouteName, str] = {
    "pushover": "pushover",
    "p695": "P695",
    "risk": "risk",
    "low_fractile": "low fractile",
}
_OF_RISK = {
    "headline",
    "q-routes",
    "risk",
    "limit-states",
    "uncertainty",
    "measures",
    "drift-limits",
    "own-limits",
    "sweep",
}
_MEASURE_NAMES = {"sa": "Sa", "avg_sa": "AvgSa", "pga": "PGA"}
_SAME_PERIOD = 0.05
_NO_INTERVAL: Sequence[float | None] = (None, None)

Models = Mapping[str, ModelAssessment]


def route_cells(model: CapacityAssessment, key: RouteName) -> Cells:
    route = model.q_routes[key]
    if key != "pushover":
        return q_with_interval(route.q, route.interval, model)
    if isinstance(model, ModelAssessment):
        return model.pushover.defensible_q, None, None
    return route.q and pushover_q(route.q, has_ultimate_drift=True), None, None


def routes(models: Mapping[str, CapacityAssessment]) -> ResultTable:
    rows = [
        (name, ROUTE_NAMES[key], *route_cells(model, key), route.assumptions)
        for name, model in models.items()
        for key, route in model.q_routes.items()
        if key == "pushover" or model.fixes_collapse
    ]
    return ResultTable(
        "q-routes", "q by each route, with its interval", ("model", "route", "q", "low", "high", "assumes"), rows
    )


def risk(models: Mapping[str, CapacityAssessment]) -> ResultTable:
    header = (
        "model", "MAF", "low", "high", "with SSF", "closed form", "P in 50 years", "confidence below 2%", "below 1%",
        "target",
    )  # fmt: skip
    rows = [
        (
            name, *rate_with_interval(r.maf, model.intervals.get("maf_collapse")), rate(r.maf_with_ssf),
            rate(r.maf_closed_form), r.probability_50y, r.confidence_2_percent, r.confidence_1_percent,
            verdict(r.collapse_verdict(model.q_design)),
        )
        for name, model in models.items()
        if (r := model.risk) and model.fixes_collapse
    ]  # fmt: skip
    return ResultTable("risk", "Risk of collapse", header, rows)


def scalings(study: StudyAssessment) -> ResultTable:
    header = ("model or group", "scaling", "S_CT (g)", "dispersion", "ACMR", "q", "low", "high", "verdict")
    rows: list[tuple[object, ...]] = [
        (
            name,
            scaling,
            s.s_ct_g,
            s.beta_records,
            s.acmr,
            *q_with_interval(s.q, s.intervals.get("q"), model),
            verdict(s),
        )
        for name, model in study.unvaried.items()
        for scaling, s in model.scalings.items()
    ]
    rows += [
        (name, scaling, None, None, g.mean_acmr, None, None, None, verdict(g))
        for name, group in study.groups.items()
        for scaling, g in group.scalings.items()
    ]
    return ResultTable("scalings", "FEMA P695 under both scalings, from the same runs", header, rows)


def collapse_drifts(study: StudyAssessment) -> ResultTable:
    header = ("model or group", "drift", "S_CT (g)", "ACMR", "required", "q", "MAF", "verdict")
    rows: list[tuple[object, ...]] = [
        (
            name, InWords(r.drift, percent(r.drift)), r.s_ct_g, r.acmr, r.acmr_required,
            proportional_q(r.q, model), rate(r.maf_collapse), verdict_at_drift(r),
        )
        for name, model in study.unvaried.items()
        for r in model.by_collapse_drift
    ]  # fmt: skip
    rows += [
        (name, InWords(g.drift, percent(g.drift)), None, g.mean_acmr, g.acmr_required, None, None, verdict_at_drift(g))
        for name, group in study.groups.items()
        for g in group.by_collapse_drift
    ]
    has_rise = any(
        low.maf_collapse and high.maf_collapse and high.maf_collapse > 1.005 * low.maf_collapse
        for model in study.unvaried.values()
        for low, high in pairwise(model.by_collapse_drift)
    )
    noise = " (each is fitted by itself, so a MAF that rises with the drift is noise)" * has_rise
    title = f"FEMA P695 with collapse at each drift, from the same runs{noise}"
    return ResultTable("collapse-drifts", title, header, rows)


def collapse_causes(models: Models) -> ResultTable:
    rows = [
        (name, cause, count, _most_named(how.member for how in model.collapses.values() if how.cause == cause))
        for name, model in models.items()
        for cause, count in model.collapse_causes.items()
    ]
    return ResultTable("collapse-causes", "What ended the records", ("model", "cause", "records", "members"), rows)


def _most_named(members: Iterable[str]) -> str | None:
    return ", ".join(f"{name} ({count})" for name, count in Counter(filter(None, members)).most_common()) or None


def stripes(models: Models) -> ResultTable:
    header = (
        "model", "level (g)", "records", "collapsed", "undecided", "drift", "its dispersion", "residual drift",
        "floor acceleration (g)",
    )  # fmt: skip
    rows = [(name, *astuple(stripe)) for name, model in models.items() for stripe in model.stripes]
    return ResultTable("stripes", "Stripes, with the median peak demands of the runs that stood", header, rows)


def limit_states(models: Models) -> ResultTable:
    header = (
        "model",
        "limit state",
        "target in 50 years",
        "median (g)",
        "MAF",
        "q",
        "low",
        "high",
        "governs",
        "P in 50 years",
        "verdict",
    )
    rows = [
        (
            name, state.replace("_", " "), s.target_probability_50y, s.fragility.median_g, rate(s.maf),
            *q_with_interval(s.q, s.intervals.get("q"), m), state == m.risk.governing, s.probability_50y,
            verdict(s.verdict(m.q_design)),
        )
        for name, m in models.items()
        if m.risk
        for state, s in m.risk.limit_states.items()
    ]  # fmt: skip
    return ResultTable("limit-states", "The risk route to q", header, rows)


def uncertainty(models: Models) -> ResultTable:
    header = (
        "model", "samples", "shift of the median", "dispersion: model", "records", "both", "q, shifted", "low", "high",
        "mean MAF",
    )  # fmt: skip
    rows = [
        (
            name, u.samples_used, u.median_shift, u.beta_model, u.beta_records, u.beta_combined,
            *q_with_interval(u.q, m.intervals.get("q"), m), rate(u.maf_collapse),
        )
        for name, m in models.items()
        if (u := m.uncertainty)
    ]  # fmt: skip
    return ResultTable("uncertainty", "Model uncertainty", header, rows)


def sensitivities(models: Models) -> ResultTable:
    rows = [
        (name, parameter, s.effect, *s.interval, s.share)
        for name, m in models.items()
        if m.uncertainty
        for parameter, s in m.uncertainty.parameters.items()
    ]
    header = ("model", "parameter", "effect on ln(capacity)", "low", "high", "share of the variance")
    return ResultTable("sensitivities", "One standard deviation of each parameter", header, rows)


def outcomes(models: Models) -> ResultTable:
    header = (
        "model", "survived", "collapsed", "not converged", "crashed", "timed out", "loosened",
        "S_CT if failures collapsed", "if they survived",
    )  # fmt: skip
    rows = [
        (name, *m.outcomes.values(), m.failures.loosened, m.failures.s_ct_if_collapsed_g, m.failures.s_ct_if_survived_g)
        for name, m in models.items()
    ]
    return ResultTable("outcomes", "Runs", header, rows)


def measures(models: Models) -> ResultTable:
    header = ("model", "measure", "S_CT (g)", "low", "high", "S_MT (g)", "dispersion", "ACMR", "q", "MAF")
    rows = [
        (
            name, Spelled(measure, _MEASURE_NAMES[measure]), m.s_ct_g, *m.intervals.get("s_ct_g", _NO_INTERVAL),
            m.s_mt_g, m.beta_records, m.acmr, proportional_q(m.q, model), rate(m.maf_collapse),
        )
        for name, model in models.items()
        for measure, m in model.measures.items()
    ]  # fmt: skip
    return ResultTable("measures", "Intensity measures", header, rows)


def pushovers(models: Models) -> ResultTable:
    header = (
        "model",
        "load",
        "Vmax (kN)",
        "overstrength",
        "drift at Vmax",
        "at 0.8 Vmax",
        "ductility (P695)",
        "(peak)",
        "q",
    )
    rows = [
        (
            name,
            load,
            _at_the_end(p.v_max_kN, p) if p.roof_drift_at_v_max >= p.ultimate_drift else p.v_max_kN,
            p.overstrength,
            p.roof_drift_at_v_max,
            _at_the_end(p.ultimate_drift, p),
            p.ductility_p695,
            p.ductility_peak,
            p.defensible_q,
        )
        for name, model in models.items()
        for load, p in model.pushovers.items()
    ]
    return ResultTable("pushover", "Pushover", header, rows)


def _at_the_end(value: float, pushover: PushoverAssessment) -> float:
    """Of a curve that ends, or is read only so far, before it has fallen."""
    return value if pushover.reached_80_percent else InWords(value, f"{shown(value)} (at its end)")


def targets(models: Models) -> ResultTable:
    header = ("model", "load", "method", "roof (m)", "storey drift", "strength left", "level met")
    rows = [
        (name, load, method.replace("_", " "), t.roof_m, t.max_storey_drift, t.strength_ratio, t.level)
        for name, model in models.items()
        for load, pushover in model.pushovers.items()
        for method, t in pushover.targets.items()
    ]
    return ResultTable("targets", "Target displacement under the design action", header, rows)


def drift_limits(models: Models) -> ResultTable:
    rows = [(name, s.drift, *s.fractiles_g.tolist(), rate(s.maf)) for name, m in models.items() for s in m.drift_limits]
    return ResultTable(
        "drift-limits", "Drift limits", ("model", "drift", "16% (g)", "median (g)", "84% (g)", "MAF"), rows
    )


def own_limits(models: Models) -> ResultTable:
    rows = [
        (name, s.name, s.limit, *s.fractiles_g.tolist(), rate(s.maf)) for name, m in models.items() for s in m.limits
    ]
    header = ("model", "result", "limit", "16% (g)", "median (g)", "84% (g)", "MAF")
    return ResultTable("own-limits", "Limits of the script's own results", header, rows)


def groups(study: StudyAssessment) -> ResultTable:
    chance = 100 * next((group.probability for group in study.groups.values()), 0.1)
    required = (f"ACMR{chance:g}%", f"below ACMR{2 * chance:g}%")
    header = ("group", "mean ACMR", "low", "high", *required, "overstrength", "verdict")
    rows = [
        (
            name, g.mean_acmr, *g.intervals.get("mean_acmr", _NO_INTERVAL), g.acmr_required,
            ", ".join(g.failing_members) or None, g.mean_overstrength, verdict(g),
        )
        for name, g in study.groups.items()
    ]  # fmt: skip
    return ResultTable("groups", "Performance groups", header, rows)


def sweep(study: StudyAssessment) -> ResultTable:
    rows = [
        (
            r.model, r.setting, None if r.value is None else json.dumps(r.value), r.s_ct_g,
            *r.intervals.get("s_ct_g", _NO_INTERVAL), r.s_ct_change, r.mean_change, proportional_q(r.q, model),
            rate(r.maf_collapse),
        )
        for r, model in zip(study.sweep, study.models.values(), strict=False)  # a row for each model, or none
    ]  # fmt: skip
    header = ("model", "setting", "value", "S_CT (g)", "low", "high", "change", "of the mean", "q", "MAF")
    periods = [(m.period_s, study.models[v.model].period_s) for m in study.models.values() if (v := m.variation)]
    has_moved = any(own and base and abs(own / base - 1) > _SAME_PERIOD for own, base in periods)
    is_in_sa = any(model.measure != "pga" for model in study.models.values())
    moved = " (S_CT is at each variant's own period, so its change is partly that of the period)"
    return ResultTable("sweep", "Sweep" + moved * (has_moved and is_in_sa), header, rows)


def audits(models: Models) -> ResultTable:
    header = ("model", "runs", "same outcome", "undecided there", "median drift difference", "largest", "agrees")
    rows = [
        (
            name,
            a.runs,
            a.same_outcome,
            a.undecided_on_opensees,
            _in_percent(a.median_drift_difference),
            _in_percent(a.largest_drift_difference),
            a.agrees,
        )
        for name, model in models.items()
        if (a := model.audit)
    ]
    return ResultTable("audit", "Audit on OpenSees", header, rows)


def _in_percent(share: float | None) -> float | None:
    return share if share is None or math.isnan(share) else InWords(share, f"{share:.3%}")


def cross_checks(models: Models) -> ResultTable:
    rows = [
        (name, one.quantity, one.native, one.opensees, f"{one.difference:.3%}", f"{one.allowed:.1%}")
        for name, model in models.items()
        for one in (model.cross_check.compared if model.cross_check else ())
    ]
    header = ("model", "quantity", "native", "OpenSees", "difference", "allowed")
    return ResultTable("cross-check", "Scripts on the native solver, against OpenSees before the runs", header, rows)


def members(models: Models) -> ResultTable:
    header = ("model", "storey", "section", "slenderness", f"cycles to fracture at {RATING_DRIFT:.0%} drift")
    rows = [(name, r.storey, r.section, r.slenderness, r.life_cycles) for name, m in models.items() for r in m.members]
    return ResultTable("members", "Dissipative members as modelled", header, rows)


def capacities(models: Models) -> ResultTable:
    header = ("model", "record", "last survival (g)", "first collapse (g)", "storey", "time (s)", "ended by")
    rows = [
        (
            name, record, *bounds,
            *((how.storey, how.time_s) if (how := model.collapses.get(record)) else (None, None)),
            model.ended_by(record) if model.collapse_causes else None,
        )
        for name, model in models.items()
        for record, bounds in model.capacity_bounds_g.items()
    ]  # fmt: skip
    return ResultTable("capacities", "Capacities in Sa(T1)", header, rows)


def with_outdated_risk(found: Sequence[ResultTable]) -> list[ResultTable]:
    """The page's warnings stand far from most tables, so the title of each that holds a risk says so."""
    return [replace(t, title=f"{t.title} ({OUTDATED_RISK_IN_SHORT})") if t.name in _OF_RISK else t for t in found]


def _fixes_collapse(study: StudyAssessment) -> bool:
    """If not, the limits of drift are the study's main result."""
    return all(model.fixes_collapse for model in study.unvaried.values())


def main_tables(study: StudyAssessment) -> list[ResultTable]:
    every, unvaried, has_collapse = study.models, study.unvaried, _fixes_collapse(study)
    found = (
        headline(every),
        groups(study),
        collapse_drifts(study),
        collapse_causes(unvaried),
        scalings(study),
        stripes(every),
        routes(unvaried),
        risk(unvaried),
        limit_states(unvaried),
        drift_limits({} if has_collapse else every),
        own_limits(unvaried),
        uncertainty(unvaried),
        sweep(study),
        outcomes(every),
        audits(every),
    )
    return [table for table in found if table.rows]


def detail_tables(study: StudyAssessment) -> list[ResultTable]:
    limits = [drift_limits] * _fixes_collapse(study)
    makers = (sensitivities, members, measures, pushovers, targets, *limits, capacities, cross_checks)
    return [table for make in makers if (table := make(study.unvaried)).rows]
