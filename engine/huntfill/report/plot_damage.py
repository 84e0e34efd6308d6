"""Where a frame is damaged when it collapses."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from huntfill.errors import InputError
from huntfill.mesh.gauges import Compression, Interaction
from huntfill.mesh.parts import Event, Mesh
from huntfill.report.plot_frame import draw_outline
from huntfill.report.style import BLACK, FAINT, PALE_BLUE, PURPLE, VERMILION, draw, finish, pick
from huntfill.results.results import Results
from huntfill.systems.frame import build_mesh

if TYPE_CHECKING:
    from huntfill.results.summary import Collapse

# Each state holds the members of those after it.
STATES: tuple[tuple[str, tuple[Event, ...], str], ...] = (
    ("yielded", ("yielded", "capped", "buckled", "fractured"), PALE_BLUE),
    ("capped or buckled", ("capped", "buckled", "fractured"), VERMILION),
    ("broken", ("fractured",), BLACK),
)
CLEARANCE = 0.2  # of a storey: hinges are drawn this far from their joint, so that they do not hide each other
AT_LIMIT: dict[str, Any] = {"linestyle": "", "marker": "X", "color": PURPLE, "markeredgewidth": 0, "zorder": 4}
_LARGEST_MARKER = 8.0


def plot_damage(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw where hinges, links and braces have yielded, capped or broken in each record's weakest collapse.

    A marker's area is the share of those collapses in which its member reached that state. A cross marks a member
    whose limit ended them.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first. It must come from a model file.

    Examples
    --------
    >>> plots.plot_damage(ax, results)
    """
    found, verdict = pick(results, model)
    if found.building is None:
        raise InputError(f"{found.name} is a script, whose members are not known.")
    building, collapses = found.building, list(verdict.collapses.values())
    draw_outline(ax, building, lambda _: {"color": FAINT, "linewidth": 0.8})
    places = member_places(build_mesh(building), CLEARANCE * found.heights_m.min())
    largest = min(_LARGEST_MARKER, 36 / max(len(building.storey), 0.8 * building.width_m / found.heights_m.mean()))
    for state, events, colour in STATES:
        counts = Counter(name for collapse in collapses for name in _members_with(collapse, events))
        for name, at in places.items():
            if share := counts[name] / max(len(collapses), 1):
                style = {"marker": "o", "markersize": largest * share**0.5, "markeredgewidth": 0, "clip_on": False}
                draw(ax, [at.real], [at.imag], f"{name}: {state} in {share:.0%}", color=colour, zorder=3, **style)
    ended = Counter(collapse.member for collapse in collapses if collapse.member in places)
    for name, count in ended.items():
        at, share = places[name], count / len(collapses)
        size = 1.2 * largest * share**0.5
        draw(
            ax, [at.real], [at.imag], f"{name}: at its limit in {share:.0%}", markersize=size, clip_on=False, **AT_LIMIT
        )
    ax.set_aspect("equal")
    ax.set_ylim(0, None)
    finish(ax, "Width (m)", "Height (m)", None)
    keys = [Line2D([], [], linestyle="", marker="o", color=colour, label=state) for state, _, colour in STATES]
    keys += [Line2D([], [], label="its limit ended the record", **AT_LIMIT)] * bool(ended)
    ax.legend(
        handles=keys, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2 if ended else 3, frameon=False,
        fontsize="small", handletextpad=0, columnspacing=0.8,
    )  # fmt: skip


def _members_with(collapse: Collapse, events: tuple[str, ...]) -> set[str]:
    return {name for event in events for name in getattr(collapse, event)}


def member_places(mesh: Mesh, clearance_m: float) -> dict[str, complex]:
    """Where each member that dissipates or has a limit is marked, as x + iy. A hinge is moved along its member."""
    at = np.array([complex(node.x, node.y) for node in mesh.nodes])
    # Off the middle, where the diagonals of an X would coincide
    places = {member.name: 0.6 * at[member.start] + 0.4 * at[member.end] for member in mesh.members}
    for gauge in mesh.gauges:
        if isinstance(sensor := gauge.sensors[0], Interaction):
            places[gauge.member] = (at[mesh.elements[sensor.foot].i] + at[mesh.elements[sensor.top].j]) / 2
        elif isinstance(sensor, Compression):
            element = mesh.elements[sensor.element]
            places.setdefault(gauge.member, (at[element.i] + at[element.j]) / 2)
    return places | {spring.name: at[spring.i] + clearance_m * spring.inward for spring in mesh.springs}
