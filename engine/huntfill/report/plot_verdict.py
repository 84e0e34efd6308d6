"""q by each route, performance groups, and calibration curves."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from huntfill.assessment.hazard import rate_from_probability
from huntfill.campaign.results import Results
from huntfill.report.style import BLACK, BLUE, GREY, draw, finish, pick, plain, series_style
from huntfill.report.tables import ROUTE_NAMES


def _error_bar(ax: Axes, x: float, bounds: list[float] | None, name: str, colour: str) -> None:
    if bounds:
        draw(ax, [x, x], bounds, f"{name}, interval", color=colour, marker="_", linewidth=0.8)


def plot_q_routes(ax: Axes, results: Results, model: str | None = None) -> None:
    _, summary = pick(results, model)
    routes = {ROUTE_NAMES[key]: route for key, route in summary["q_routes"].items() if route["q"]}
    draw(ax, [-0.5, len(routes) - 0.5], [summary["q_design"]] * 2, "design q", True, color=BLACK, linestyle=":")
    for position, (name, route) in enumerate(routes.items()):
        draw(ax, [position], [route["q"]], name, color=BLUE, marker="o")
        _error_bar(ax, position, route["interval"], name, BLUE)
        ax.annotate(f"{route['q']:.1f}", (position, route["q"]), (5, 1), textcoords="offset points")
    ax.set_xticks(range(len(routes)), list(routes))
    ax.set(xlim=(-0.5, len(routes) - 0.5), ylim=(0, 1.1 * ax.dataLim.ymax))
    finish(ax, "", "Behaviour factor q", "lower right")


def plot_group(ax: Axes, results: Results, group: str | None = None) -> None:
    """ACMR against period, for one performance group (the first if none is named)."""
    found = results.summary["groups"][group or next(iter(results.summary["groups"]))]
    members = sorted(
        ((name, results.summary["models"][name]) for name in found["members"]), key=lambda item: item[1]["t1_s"]
    )
    periods = [member["t1_s"] for _, member in members]
    span = [0.0, 1.25 * periods[-1]]
    for index, (name, member) in enumerate(members):
        draw(ax, [member["t1_s"]], [member["acmr"]], name, color=BLUE, marker="o")
        _error_bar(ax, member["t1_s"], member["intervals"].get("acmr"), name, BLUE)
        offset = (-4, 2) if index % 2 == 0 else (4, 2)
        ax.annotate(
            plain(name, 16),
            (member["t1_s"], member["acmr"]),
            offset,
            textcoords="offset points",
            fontsize="x-small",
            ha="right" if offset[0] < 0 else "left",
        )
    draw(ax, span, [found["mean_acmr"]] * 2, "mean", True, color=BLUE, linewidth=0.8)
    draw(ax, span, [found["acmr_10"]] * 2, "required of the mean", True, color=BLACK, linestyle="--", linewidth=0.8)
    draw(
        ax,
        periods,
        [member["acmr_20"] for _, member in members],
        "required of each",
        True,
        color=GREY,
        linestyle=":",
        marker="_",
    )
    ax.set(xlim=span, ylim=(0, 1.1 * ax.dataLim.ymax))
    finish(ax, "Period T1 (s)", "ACMR", "lower left")


def plot_calibration(ax: Axes, calibration: dict[str, Any], quantity: str = "acmr") -> None:
    """One of "acmr", "maf_collapse" and "steel_t" against the design q, for each archetype."""
    trials = [trial for trial in calibration["trials"] if trial["passed"] is not None]
    qs, names = np.array([trial["q"] for trial in trials]), list(calibration["trials"][0]["models"])
    for index, name in enumerate(names):
        style, shift = series_style(index, marker=True), 0.04 * (index - (len(names) - 1) / 2)
        draw(ax, qs, [trial["models"][name][quantity] for trial in trials], name, True, **style)
        for trial in trials:
            _error_bar(ax, trial["q"] + shift, trial["models"][name]["intervals"].get(quantity), name, style["color"])
    if quantity == "acmr" and trials:
        for group in trials[0]["groups"]:
            draw(
                ax,
                qs,
                [trial["groups"][group]["mean_acmr"] for trial in trials],
                f"mean of {group}",
                True,
                color=BLACK,
                linewidth=1.6,
            )
        required = [max(group["acmr_10"] for group in trial["groups"].values()) for trial in trials]
        draw(ax, qs, required, "required of a mean", True, color=BLACK, linestyle="--", linewidth=0.8)
        each = [max(model["acmr_20"] for model in trial["models"].values()) for trial in trials]
        draw(ax, qs, each, "required of each", True, color=GREY, linestyle=":")
    if quantity == "maf_collapse" and trials:
        target = float(rate_from_probability(calibration["study"]["assessment"]["target_probability_50y"], 50.0))
        draw(ax, qs, [target] * len(qs), "target", True, color=BLACK, linestyle=":")
        ax.set_yscale("log")
    else:
        ax.set_ylim(0, None)
    finish(
        ax,
        "Design q",
        {"acmr": "ACMR", "maf_collapse": "MAF of collapse", "steel_t": "Steel in one frame (t)"}[quantity],
        None,
    )
    if trials:
        ax.legend(
            loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False, fontsize="x-small", columnspacing=1
        )
