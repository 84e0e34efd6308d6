"""The frame, its modes and its pushover."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from huntfill.campaign.results import Results
from huntfill.report.style import BLACK, BLUE, GREY, VERMILION, draw, finish, pick, series_style
from huntfill.structure.bracing import diagonals

_SHOWN_MODES = 3
_MOST_LABELLED_STOREYS = 16


def plot_frame(ax: Axes, results: Results, model: str | None = None) -> None:
    """Elevation with each storey's sections; a stick of floors for a model script."""
    found, _ = pick(results, model)
    building, levels = found.description, np.append(0.0, np.cumsum(found.heights_m))
    if "bracing" not in building:
        draw(ax, np.zeros_like(levels), levels, "floors", color=BLACK, marker="o")
        for level, weight in zip(levels[1:], found.weights_kN, strict=True):
            ax.annotate(f"{weight:.4g} kN", (0, level), (8, 0), textcoords="offset points", va="center")
        ax.set_xticks([])
        return finish(ax, "", "Height (m)")
    bay, width = building["bay_m"], building["bay_m"] * building["bays"]
    for line in range(building["bays"] + 1):
        draw(ax, [line * bay] * 2, levels[[0, -1]], "column", color=BLACK, linewidth=1.4)
    for index, storey in enumerate(building["storey"]):
        ends = levels[index : index + 2]
        draw(ax, [0, width], [ends[1]] * 2, "beam", color=BLACK, linewidth=1)
        for diagonal in (
            d for number in range(building["bays"]) for d in diagonals(building["bracing"], index, number)
        ):
            draw(ax, np.multiply(diagonal, bay), ends, "brace", color=BLUE, linewidth=1)
        if len(levels) <= _MOST_LABELLED_STOREYS + 1:
            label = ("\n" if len(levels) < 6 else ", ").join(storey[role] for role in ("brace", "column", "beam"))
            ax.annotate(
                label, (width, ends.mean()), (5, 0), textcoords="offset points", va="center", fontsize="x-small"
            )
    ax.set_aspect("equal", anchor="W")
    ax.set(xlim=(-0.05 * width, 1.03 * width), ylim=(0, levels[-1] * 1.02), xticks=[0, width])
    finish(ax, "Width (m)", "Height (m)")


def plot_modes(ax: Axes, results: Results, model: str | None = None) -> None:
    found, _ = pick(results, model)
    modal, levels = found.modal, np.append(0.0, np.cumsum(found.heights_m))
    ax.axvline(0, ymax=1 / 1.4, color=GREY, linewidth=0.5)
    for index, shape in enumerate(modal.shapes[:_SHOWN_MODES]):
        name = f"T{index + 1} = {modal.periods_s[index]:.3g} s, {modal.mass_ratios[index]:.0%} of the mass"
        draw(ax, [0, *shape], levels, name, True, **series_style(index, marker=True))
    ax.set(xlim=(-1.1, 1.1), xticks=(-1, -0.5, 0, 0.5, 1), ylim=(0, 1.4 * levels[-1]))
    finish(ax, "Mode shape", "Height (m)", "upper center")


def plot_pushover(ax: Axes, results: Results, model: str | None = None) -> None:
    """The study's curve with its bilinear fit and brace events, and any other patterns."""
    found, summary = pick(results, model)
    height, read = found.heights_m.sum(), summary["pushover"]
    for index, (name, curve) in enumerate(found.pushovers.items()):
        style = series_style(index) | {"linewidth": 0.8 if index else 1.4}
        draw(ax, curve.floor_displacements_m[:, -1] / height, curve.base_shear_kN, name, True, **style)
    fit, curve = read["secant_fit"], found.pushover
    drifts = np.array([0, fit["yield_m"], fit["end_m"]]) / height
    draw(
        ax,
        drifts,
        [0, fit["yield_kN"], fit["end_kN"]],
        "bilinear fit",
        True,
        color=BLACK,
        linestyle="--",
        linewidth=0.8,
    )
    for kind, marker in (("buckled", "o"), ("fractured", "x")):
        if steps := [event.step for event in curve.events if event.kind == kind]:
            points = curve.floor_displacements_m[steps, -1] / height, curve.base_shear_kN[steps]
            draw(
                ax,
                *points,
                f"brace {kind}",
                True,
                linestyle="",
                marker=marker,
                color=VERMILION,
                markerfacecolor="none",
                markersize=4,
            )
    for level, name in ((read["v_design_kN"], "design shear"), (0.8 * read["v_max_kN"], "0.8 Vmax")):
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
    ax.set(xlim=(0, None), ylim=(0, None))
    ax.xaxis.set_major_locator(MaxNLocator(6))
    finish(ax, "Roof drift", "Base shear (kN)", "lower right", percent_x=True)
