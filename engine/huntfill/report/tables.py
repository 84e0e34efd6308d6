"""The tables of a summary, for the terminal, the page and the paper alike."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from huntfill.campaign.results import HEADLINES

ROUTE_NAMES = {"pushover": "pushover", "p695": "P695", "risk": "risk", "low_fractile": "low fractile"}
Summary = dict[str, Any]


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]

    def text_rows(self) -> list[list[str]]:
        return [[shown(cell) for cell in row] for row in self.rows]


def shown(value: Any) -> str:
    if value is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.2e}" if 0 < abs(value) < 1e-3 else f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return str(value)


def verdict(found: dict[str, Any]) -> str:
    return ("passes" if found["passed"] else "fails") + (" (within the noise)" if found["within_noise"] else "")


def _bounds(model: dict[str, Any], key: str) -> Sequence[float | None]:
    return model["intervals"].get(key) or (None, None)


def headline(summary: Summary) -> Table:
    rows = [(name, *(m[key] for key in HEADLINES), verdict(m)) for name, m in summary["models"].items()]
    return Table("headline", "Collapse assessment (FEMA P695)", ("model", *HEADLINES.values(), "verdict"), rows)


def routes(summary: Summary) -> Table:
    rows = [
        (name, ROUTE_NAMES[key], route["q"], *(route["interval"] or (None, None)), route["assumptions"])
        for name, model in _unvaried(summary)
        for key, route in model["q_routes"].items()
    ]
    return Table(
        "q-routes", "q by each route, with bootstrap intervals", ("model", "route", "q", "low", "high", "assumes"), rows
    )


def risk(summary: Summary) -> Table:
    keys = ("maf_with_ssf", "maf_closed_form", "probability_50y", "confidence_2_percent", "confidence_1_percent")
    rows = [
        (name, m["risk"]["maf"], *_bounds(m, "maf_collapse"), *(m["risk"][key] for key in keys), verdict(m["risk"]))
        for name, m in _unvaried(summary)
    ]
    header = (
        "model",
        "MAF",
        "low",
        "high",
        "with SSF",
        "closed form",
        "P in 50 years",
        "confidence below 2%",
        "below 1%",
        "target",
    )
    return Table("risk", "Risk of collapse", header, rows)


def outcomes(summary: Summary) -> Table:
    keys = ("loosened", "s_ct_if_collapsed_g", "s_ct_if_survived_g")
    rows = [
        (name, *m["outcomes"].values(), *(m["failures"][key] for key in keys)) for name, m in summary["models"].items()
    ]
    header = (
        "model",
        "survived",
        "collapsed",
        "not converged",
        "crashed",
        "timed out",
        "loosened",
        "S_CT if failures collapsed",
        "if they survived",
    )
    return Table("outcomes", "Runs", header, rows)


def measures(summary: Summary) -> Table:
    keys = ("s_mt_g", "beta_records", "acmr", "q", "maf_collapse")
    rows = [
        (name, measure, found["s_ct_g"], *_bounds(found, "s_ct_g"), *(found[key] for key in keys))
        for name, model in _unvaried(summary)
        for measure, found in model["measures"].items()
    ]
    return Table(
        "measures",
        "Intensity measures",
        ("model", "measure", "S_CT (g)", "low", "high", "S_MT (g)", "dispersion", "ACMR", "q", "MAF"),
        rows,
    )


def pushovers(summary: Summary) -> Table:
    keys = (
        "v_max_kN",
        "overstrength",
        "roof_drift_at_v_max",
        "ultimate_drift",
        "ductility_p695",
        "ductility_peak",
        "q",
    )
    rows = [
        (name, case, *(p[key] for key in keys)) for name, m in _unvaried(summary) for case, p in m["pushovers"].items()
    ]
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
    return Table("pushover", "Pushover", header, rows)


def targets(summary: Summary) -> Table:
    rows = [
        (name, case, method.replace("_", " "), t["roof_m"], t["max_storey_drift"], t["strength_ratio"], t["level"])
        for name, model in _unvaried(summary)
        for case, pushover in model["pushovers"].items()
        for method, t in pushover["targets"].items()
    ]
    header = ("model", "load", "method", "roof (m)", "storey drift", "strength left", "level met")
    return Table("targets", "Target displacement under the design action", header, rows)


def drift_limits(summary: Summary) -> Table:
    rows = [
        (name, s["drift"], *s["fractiles_g"], s["maf"]) for name, m in _unvaried(summary) for s in m["drift_limits"]
    ]
    return Table("drift-limits", "Drift limits", ("model", "drift", "16% (g)", "median (g)", "84% (g)", "MAF"), rows)


def groups(summary: Summary) -> Table:
    rows = [
        (
            name,
            g["mean_acmr"],
            *_bounds(g, "mean_acmr"),
            g["acmr_10"],
            ", ".join(g["failing_members"]) or None,
            g["mean_overstrength"],
            verdict(g),
        )
        for name, g in summary["groups"].items()
    ]
    header = ("group", "mean ACMR", "low", "high", "ACMR10%", "below ACMR20%", "overstrength", "verdict")
    return Table("groups", "Performance groups", header, rows)


def sweep(summary: Summary) -> Table:
    rows = [
        (
            r["model"],
            r["setting"],
            None if r["value"] is None else json.dumps(r["value"]),
            r["s_ct_g"],
            *_bounds(r, "s_ct_g"),
            r["s_ct_change"],
            r["q"],
            r["maf_collapse"],
        )
        for r in summary["sweep"]
    ]
    return Table("sweep", "Sweep", ("model", "setting", "value", "S_CT (g)", "low", "high", "change", "q", "MAF"), rows)


def audits(summary: Summary) -> Table:
    keys = (
        "runs",
        "same_outcome",
        "undecided_on_opensees",
        "median_drift_difference",
        "largest_drift_difference",
        "agrees",
    )
    rows = [(name, *(m["audit"][key] for key in keys)) for name, m in summary["models"].items() if m["audit"]]
    header = ("model", "runs", "same outcome", "undecided there", "median drift difference", "largest", "agrees")
    return Table("audit", "Audit on OpenSees", header, rows)


def capacities(summary: Summary) -> Table:
    rows = [
        (name, record, *bounds, *(m["collapses"].get(record, {}).get(key) for key in ("storey", "time_s")))
        for name, m in _unvaried(summary)
        for record, bounds in m["capacity_bounds_g"].items()
    ]
    header = ("model", "record", "last survival (g)", "first collapse (g)", "storey", "time (s)")
    return Table("capacities", "Capacities in Sa(T1)", header, rows)


def calibration(content: dict[str, Any]) -> Table:
    rows = []
    for trial in content["trials"]:
        result = "no design" if trial["passed"] is None else verdict(trial)
        for name, model in trial["models"].items():
            found: list[float | None] = [None] * 6
            if trial["passed"] is not None:
                found = [model["acmr"], *_bounds(model, "acmr"), model["maf_collapse"], *_bounds(model, "maf_collapse")]
            rule = "; ".join(model["conflicts"]) or model["sized_by"]
            rows.append((trial["q"], name, None if model["conflicts"] else model["steel_t"], rule, *found, result))
    header = ("q", "archetype", "steel (t)", "sized by", "ACMR", "low", "high", "MAF", "low", "high", "this q")
    return Table("calibration", "Trials", header, rows)


def main_tables(summary: Summary) -> list[Table]:
    return [
        table for make in (headline, groups, routes, risk, sweep, outcomes, audits) if (table := make(summary)).rows
    ]


def detail_tables(summary: Summary) -> list[Table]:
    return [table for make in (measures, pushovers, targets, drift_limits, capacities) if (table := make(summary)).rows]


def all_warnings(summary: Summary) -> list[str]:
    """Each once, with the models that it is about unless it is about all."""
    about: dict[str, list[str]] = {}
    for name, model in summary["models"].items():
        for warning in model["warnings"]:
            about.setdefault(warning, []).append(name)
    named = [
        text if len(names) == len(summary["models"]) else f"{', '.join(names)}: {text}" for text, names in about.items()
    ]
    return [*summary.get("warnings", ()), *named]


def calibration_warnings(content: dict[str, Any]) -> list[str]:
    """Of the largest q that passes, and the trial just above it."""
    best = content["largest_passing_q"] or 0.0
    near = [trial for trial in content["trials"] if trial["q"] >= best and trial["passed"] is not None][:2]
    found = [
        f"The verdict at q = {trial['q']:g} is within the noise of the records."
        for trial in near
        if trial["within_noise"]
    ]
    return found + (all_warnings(near[0]) if near else [])


def _unvaried(summary: Summary) -> list[tuple[str, dict[str, Any]]]:
    return [(name, model) for name, model in summary["models"].items() if not model.get("variation")]
