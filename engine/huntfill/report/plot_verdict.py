"""q by each route, the parameters that move it, and performance groups."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from huntfill.errors import InputError
from huntfill.report.style import (
    BLACK,
    BLUE,
    GREY,
    VERMILION,
    draw,
    error_bar,
    finish,
    mark_outdated_risk,
    one_of,
    pick,
    plain,
)
from huntfill.report.tables import ROUTE_NAMES, route_cells
from huntfill.results.criterion import percent
from huntfill.results.results import Results
from huntfill.results.tabular import InWords

_MOST_LABELLED = 8


def plot_q_routes(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw q by each route, with its interval.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first.

    Examples
    --------
    >>> plots.plot_q_routes(ax, results)
    """
    _, verdict = pick(results, model)
    routes = {key: route for key, route in verdict.q_routes.items() if route.q}
    draw(
        ax,
        [-0.5, len(routes) - 0.5],
        [verdict.q_design] * 2,
        f"design {verdict.factor_symbol}",
        True,
        color=BLACK,
        linestyle=":",
    )
    for position, (key, route) in enumerate(routes.items()):
        name = ROUTE_NAMES[key]
        if isinstance(q := route_cells(verdict, key)[0], InWords):
            where = ax.get_xaxis_transform()
            ax.text(position, 0.85, q.words.replace(" ", "\n", 1), transform=where, ha="center", color=GREY)
            continue
        draw(ax, [position], [route.q or np.nan], name, color=BLUE, marker="o")
        error_bar(ax, position, route.interval, name, BLUE)
        ax.annotate(f"{route.q:.1f}", (position, route.q or np.nan), (5, 1), textcoords="offset points")
    ax.set_xticks(range(len(routes)), [ROUTE_NAMES[key] for key in routes])
    ax.set(xlim=(-0.5, len(routes) - 0.5), ylim=(0, max(1.1 * ax.dataLim.ymax, 1.4 * verdict.q_design)))
    if results.has_outdated_risk and verdict.measure == "sa":
        mark_outdated_risk(ax)
    finish(ax, "", f"Behaviour factor {verdict.factor_symbol}", "lower right")


def plot_collapse_drifts(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw the ACMR, with its interval, against the storey drift that counts as collapse.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first.

    Examples
    --------
    >>> plots.plot_collapse_drifts(ax, huntfill.load_results("results/pulses"))
    """
    found, verdict = pick(results, model)
    if not (rows := [row for row in verdict.by_collapse_drift if np.isfinite(row.acmr)]):
        raise InputError(f"the results of {found.name} hold no ACMR by collapse drift.")
    drifts = [row.drift for row in rows]
    draw(ax, drifts, [row.acmr for row in rows], "ACMR", True, color=BLUE, marker="o")
    for row in rows:
        error_bar(ax, row.drift, row.intervals.get("acmr"), f"ACMR at {percent(row.drift)}", BLUE)
    if rough := [row for row in rows if row.rough]:
        hollow = {"marker": "o", "markerfacecolor": "white", "linestyle": ""}
        draw(ax, [row.drift for row in rough], [row.acmr for row in rough], "from few runs", True, color=BLUE, **hollow)
    draw(ax, drifts, [row.acmr_required for row in rows], "required", True, color=VERMILION, linestyle="--", marker="_")
    ax.set(xlim=(0, 1.08 * drifts[-1]), ylim=(0, 1.1 * ax.dataLim.ymax), xticks=drifts)
    finish(ax, "Storey drift that counts as collapse", "ACMR", "lower right", percent_x=True)


def plot_sensitivities(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw how much one standard deviation of each sampled parameter changes the collapse capacity.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
        Of a study with [uncertainty].
    model : str, optional
        By default the first.

    Examples
    --------
    >>> uncertain = {"rounds": 2, "brace_fy_MPa": {"beta": 0.1}}
    >>> study = huntfill.Study(["models/brb3.toml"], pulses, solver="native", uncertainty=uncertain)
    >>> plots.plot_sensitivities(ax, huntfill.run_study(study, "results/sampled", report=False))
    """
    _, verdict = pick(results, model)
    if not (verdict.uncertainty and verdict.uncertainty.parameters):
        raise InputError("these results have too few samples, or none. Add [uncertainty] to the study, or more rounds.")
    parameters = verdict.uncertainty.parameters
    for position, (name, found) in enumerate(parameters.items()):
        ax.barh(position, found.effect, height=0.6, color=BLUE, alpha=0.4)
        draw(ax, [found.effect], [position], name, color=BLUE, marker="o", markersize=3)
        draw(ax, found.interval, [position] * 2, f"{name}, interval", color=BLACK, marker="|", linewidth=0.8)
    ax.axvline(0, color=GREY, linewidth=0.6)
    ax.set_yticks(range(len(parameters)), [plain(name, 24) for name in parameters])
    ax.set_ylim(len(parameters) - 0.5, -0.5)
    finish(ax, "Change of capacity", "", None, percent_x=True)


def plot_group(ax: Axes, results: Results, group: str | None = None) -> None:
    """Draw ACMR against period for one performance group.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    group : str, optional
        By default the first.

    Examples
    --------
    >>> plots.plot_group(ax, results)
    """
    found = results.groups[one_of(results.groups, group, "performance group")]
    members = sorted(((name, results.assessments[name]) for name in found.members), key=lambda item: item[1].t1_s)
    periods = [member.t1_s for _, member in members]
    extremes = [pick_one(member.acmr for _, member in members) for pick_one in (min, max)]
    span = [0.0, 1.25 * periods[-1]]
    for index, (name, member) in enumerate(members):
        draw(ax, [member.t1_s], [member.acmr], name, color=BLUE, marker="o")
        error_bar(ax, member.t1_s, member.intervals.get("acmr"), name, BLUE)
        if len(members) > _MOST_LABELLED and member.acmr not in extremes:
            continue
        offset = (-4, 2) if index % 2 == 0 else (4, 2)
        ax.annotate(
            plain(name, 16),
            (member.t1_s, member.acmr),
            offset,
            textcoords="offset points",
            fontsize="x-small",
            ha="right" if offset[0] < 0 else "left",
        )
    draw(ax, span, [found.mean_acmr] * 2, "mean", True, color=BLUE, linewidth=0.8)
    draw(ax, span, [found.acmr_required] * 2, "required of the mean", True, color=BLACK, linestyle="--", linewidth=0.8)
    draw(
        ax,
        periods,
        [found.members_required.get(name, member.acmr_20) for name, member in members],
        "required of each",
        True,
        color=GREY,
        linestyle=":",
        marker="_",
    )
    ax.set(xlim=span, ylim=(0, 1.1 * ax.dataLim.ymax))
    finish(ax, "Period T1 (s)", "ACMR", "lower left")
