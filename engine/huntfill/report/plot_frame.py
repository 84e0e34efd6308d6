"""The frame, its modes and its pushover."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from huntfill.mesh.parts import EVENTS
from huntfill.quantities import Array
from huntfill.report.style import BLACK, BLUE, GREY, VERMILION, draw, finish, pick, series_style
from huntfill.results.results import Results
from huntfill.systems import Building
from huntfill.user_models.outline import Outline

_STYLES: dict[str, dict[str, Any]] = {
    "link": {"color": VERMILION, "linewidth": 2.5},
    "device": {"color": VERMILION, "linewidth": 3, "solid_capstyle": "butt"},
    "tie": {"color": GREY, "linewidth": 0.6, "linestyle": ":"},
    "gravity": {"color": GREY, "linewidth": 0.8},
    "column": {"color": BLACK, "linewidth": 1.4},
    "beam": {"color": BLACK, "linewidth": 1},
}
_MARKS: dict[str, dict[str, Any]] = {
    "springs": {"marker": "o", "markersize": 1.8, "color": VERMILION},
    "pinned supports": {"marker": 6, "markersize": 5, "color": GREY},
    "fixed supports": {"marker": "_", "markersize": 8, "markeredgewidth": 2.5, "color": GREY},
}
_EVENT_MARKERS = "ox^s"
_DRAWN_POINTS, _LINE_POINTS = (100, 140), 7.5  # the width and height left for a frame, and a line of its labels
_SHOWN_MODES = 3
_MOST_LABELLED_STOREYS = 16


def plot_frame(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw the elevation with each storey's sections, or with a script's elements, springs and floor weights.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first.

    Examples
    --------
    >>> plots.plot_frame(ax, results)
    """
    found, _ = pick(results, model)
    building, levels = found.building, np.append(0.0, np.cumsum(found.heights_m))
    if found.outline:
        return _plot_outline(ax, found.outline, levels[1:], found.weights_kN)
    if building is None:
        draw(ax, np.zeros_like(levels), levels, "floors", color=BLACK, marker="o")
        for level, weight in zip(levels[1:], found.weights_kN, strict=True):
            ax.annotate(f"{weight:.4g} kN", (0, level), (8, 0), textcoords="offset points", va="center")
        ax.set_xticks([])
        return finish(ax, "", "Height (m)")
    width = draw_outline(ax, building, lambda role: _STYLES.get(role, {"color": BLUE, "linewidth": 1}))
    points_per_m = min(_DRAWN_POINTS[0] / width, _DRAWN_POINTS[1] / levels[-1])
    if len(levels) <= _MOST_LABELLED_STOREYS + 1:
        roles = dict.fromkeys(role for index in range(len(building.storey)) for role in building.section_names(index))
        order = [role.replace("_", " ") for role in roles] + ["device"] * bool(building.devices())
        ax.set_title(textwrap.fill(f"In each storey: {', '.join(order)}", 55), loc="left", fontsize="x-small")
    for index in range(len(building.storey)):
        if len(levels) <= _MOST_LABELLED_STOREYS + 1:
            names = list(building.section_names(index).values())
            names += [f"{device.strength_kN:g} kN" for device in building.devices()[index : index + 1]]
            in_a_row = -(-len(names) // max(int(points_per_m * found.heights_m[index] / _LINE_POINTS), 1))
            label = "\n".join(", ".join(names[n : n + in_a_row]) for n in range(0, len(names), in_a_row))
            ax.annotate(
                label,
                (width, levels[index : index + 2].mean()),
                (5, 0),
                textcoords="offset points",
                va="center",
                fontsize="x-small",
            )
    ax.set_aspect("equal", anchor="W")
    ax.set(xlim=(-0.05 * width, 1.03 * width), ylim=(0, levels[-1] * 1.02), xticks=[0, building.width_m])
    finish(ax, "Width (m)", "Height (m)")


def _plot_outline(ax: Axes, outline: Outline, levels_m: Array, weights_kN: Array) -> None:
    points = np.array(outline.points_m)
    links = set(outline.links)
    _draw_bars(ax, outline, outline.ties, "ties", **_STYLES["tie"])
    _draw_bars(ax, outline, [bar for bar in outline.bars if bar not in links], "elements", color=BLACK, linewidth=0.8)
    _draw_bars(ax, outline, outline.links, "links", color=VERMILION, linewidth=0.8)
    if outline.springs:
        x, y = points[list(outline.springs)].T
        draw(ax, x, y, "springs", True, linestyle="", clip_on=False, **_MARKS["springs"])
    draw_supports(ax, outline, legend=True)
    every = -(-len(levels_m) // _MOST_LABELLED_STOREYS)
    for level, weight in zip(levels_m[::-every], weights_kN[::-every], strict=True):
        at = (points[:, 0].max(), level)
        label = f"{weight:,.0f} kN" if weight >= 100 else f"{weight:.3g} kN"
        ax.annotate(label, at, (6, 0), textcoords="offset points", va="center", fontsize="x-small")
    is_wide = np.ptp(points[:, 0]) > 0.2 * levels_m[-1]
    ax.set_aspect("equal", adjustable="box" if is_wide else "datalim", anchor="W")
    finish(ax, "Width (m)", "Height (m)", None)
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, frameon=False, fontsize="x-small", columnspacing=1)


def _draw_bars(ax: Axes, outline: Outline, bars: Sequence[tuple[int, int]], name: str, **style: Any) -> None:
    if bars:
        ends = np.array(outline.points_m)[np.array(bars)]
        x, y = np.pad(ends, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2).T
        draw(ax, x, y, name, True, **style)


def draw_supports(ax: Axes, outline: Outline, legend: bool = False) -> None:
    pinned = [node for node in outline.supports if node not in outline.clamped]
    for name, nodes in (("pinned supports", pinned), ("fixed supports", list(outline.clamped))):
        if nodes:
            x, y = np.array(outline.points_m)[nodes].T
            draw(ax, x, y, name, legend, linestyle="", clip_on=False, **_MARKS[name])


def draw_outline(ax: Axes, building: Building, style_of: Callable[[str], dict[str, Any]]) -> float:
    """Returns its width (m)."""
    levels = np.append(0.0, np.cumsum([storey.height_m for storey in building.storey]))
    strokes = [s for index in range(len(building.storey)) for s in building.elevation(index)]
    for role, bays, at in strokes:
        draw(ax, np.multiply(bays, building.bay_m), np.interp(at, range(len(levels)), levels), role, **style_of(role))
    return max(max(stroke.bays) for stroke in strokes) * building.bay_m


def plot_modes(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw the first three lateral modes.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first.

    Examples
    --------
    >>> plots.plot_modes(ax, results)
    """
    found, _ = pick(results, model)
    modal, levels = found.modal, np.append(0.0, np.cumsum(found.heights_m))
    ax.axvline(0, ymax=1 / 1.4, color=GREY, linewidth=0.5)
    for index, shape in enumerate(modal.shapes[:_SHOWN_MODES]):
        name = f"T{index + 1} = {modal.periods_s[index]:.3g} s, {modal.mass_ratios[index]:.0%} of the mass"
        draw(ax, [0, *shape], levels, name, True, **series_style(index, marker=True))
    ax.set(xlim=(-1.1, 1.1), xticks=(-1, -0.5, 0, 0.5, 1), ylim=(0, 1.4 * levels[-1]))
    finish(ax, "Mode shape", "Height (m)", "upper center")


def plot_pushover(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw the study's pushover with its bilinear fit and its members' events, and any other patterns.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first.

    Examples
    --------
    >>> plots.plot_pushover(ax, results)
    """
    found, verdict = pick(results, model)
    height, read = found.heights_m.sum(), verdict.pushover
    for index, (name, curve) in enumerate(found.pushovers.items()):
        style = series_style(index) | {"linewidth": 0.8 if index else 1.4}
        draw(ax, curve.floor_displacements_m[:, -1] / height, curve.base_shear_kN, name, True, **style)
    fit, curve = read.secant_fit, found.pushover
    drifts = np.array([0, fit.yield_m, fit.end_m]) / height
    draw(
        ax,
        drifts,
        [0, fit.yield_kN, fit.end_kN],
        "bilinear fit",
        True,
        color=BLACK,
        linestyle="--",
        linewidth=0.8,
    )
    for kind, marker in zip(EVENTS, _EVENT_MARKERS, strict=False):
        if steps := sorted({event.step for event in curve.events if event.kind == kind}):
            points = curve.floor_displacements_m[steps, -1] / height, curve.base_shear_kN[steps]
            draw(
                ax,
                *points,
                f"member {kind}",
                True,
                linestyle="",
                marker=marker,
                color=VERMILION,
                markerfacecolor="none",
                markersize=4,
            )
    for level, name in ((read.v_design_kN, "design shear"), (0.8 * read.v_max_kN, "0.8 Vmax")):
        draw(
            ax,
            [0, ax.dataLim.xmax],
            [level] * 2,
            name,
            True,
            color=GREY,
            linewidth=0.6,
            linestyle=":" if name[0] == "0" else "-.",
        )
    if not read.reached_80_percent and read.ultimate_drift < 0.99 * curve.floor_displacements_m[:, -1].max() / height:
        ax.axvline(read.ultimate_drift, label="read up to here", color=VERMILION, linestyle="--", linewidth=0.8)
    ax.set(xlim=(0, None), ylim=(0, None))
    ax.xaxis.set_major_locator(MaxNLocator(6))
    finish(ax, "Roof drift", "Base shear (kN)", "lower right", percent_x=True)
