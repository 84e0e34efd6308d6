"""The deformed frame with its damaged members: in one run, and at a typical collapse."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from huntfill.errors import InputError
from huntfill.mesh.deformation import Deformation, Points, Skeleton
from huntfill.report.plot_damage import AT_LIMIT, CLEARANCE, STATES, member_places
from huntfill.report.plot_frame import draw_supports
from huntfill.report.style import FAINT, GREY, draw, finish, pick, plain
from huntfill.results.results import Results
from huntfill.systems.frame import build_mesh

if TYPE_CHECKING:
    from huntfill.campaign.runs import ModelResults, Run
    from huntfill.solvers.history import Trace

_MAGNIFICATIONS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
_LARGEST_SHOWN = 0.35  # of a storey's height: the most by which a bar's two ends are drawn to move apart
_UNDAMAGED = "elastic"


class Picture:
    """The axes hold every pose, so that an animation only has to move the lines."""

    def __init__(self, ax: Axes, deformation: Deformation) -> None:
        self._ax, self._deformation = ax, deformation
        skeleton, poses = deformation.skeleton, deformation.poses
        self._ends = np.array([bar[:2] for bar in skeleton.bars])
        apart = np.abs(np.diff(poses[:, self._ends])).max() / skeleton.heights_m.min()
        self.magnification = max((m for m in _MAGNIFICATIONS if m * apart <= _LARGEST_SHOWN), default=1)
        draw(ax, *_path(skeleton.nodes[self._ends]), "at rest", color=FAINT, linewidth=0.5)
        size = min(4.5, 30 / len(skeleton.heights_m), 150 / max(np.ptp(skeleton.nodes.real), 1.0))
        dots: dict[str, Any] = {"linestyle": "", "marker": "o", "markersize": size, "markeredgewidth": 0, "zorder": 3}
        self._bars, self._springs = {}, {}
        for state, _, colour in ((_UNDAMAGED, (), GREY), *STATES):
            dashes = (0, (2, 1.5)) if state == "broken" else "-"
            width = 0.9 if state == _UNDAMAGED else 1.3
            self._bars[state] = draw(ax, [], [], f"{state} members", color=colour, linestyle=dashes, linewidth=width)
            self._springs[state] = draw(ax, [], [], f"{state} springs", color=colour, **dots)
        reach = (skeleton.nodes + self.magnification * poses)[:, self._ends.ravel()]
        top, margin = skeleton.heights_m.sum(), 0.15 * skeleton.heights_m.min()
        left, right = min(reach.real.min(), 0.0), max(reach.real.max(), skeleton.nodes[self._ends].real.max())
        spare = max(margin, (0.4 * top - (right - left)) / 2)
        foot = min(skeleton.nodes.imag.min(), 0.0)  # a script may have a basement
        ax.set(xlim=(left - spare, right + spare), ylim=(foot, max(top, reach.imag.max()) + margin), aspect="equal")
        finish(ax, "Width (m)", "Height (m)", None)
        if any(deformation.onsets.values()):
            marker = "o" if skeleton.springs else ""
            keys = [
                Line2D([], [], label=state, color=colour, marker=marker, linestyle=":" if state == "broken" else "-")
                for state, _, colour in STATES
            ]
            ax.legend(
                handles=keys, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False, fontsize="small",
                handlelength=1.4, handletextpad=0.4, columnspacing=0.8, borderpad=0,
            )  # fmt: skip

    def show(self, pose: int, title: str = "") -> None:
        skeleton, time_s, poses, onsets = self._deformation
        at, states = skeleton.nodes + self.magnification * poses[pose], dict[str, str]()
        for state, events, _ in STATES:
            states |= {
                name: state for e in events for name, since in onsets.get(e, {}).items() if since <= time_s[pose]
            }
        of_bars = np.array([states.get(name, _UNDAMAGED) for *_, name in skeleton.bars])
        for state, line in self._bars.items():
            line.set_data(*_path(at[self._ends[of_bars == state]]))
            marked = [(node, inward) for node, inward, name in skeleton.springs if states.get(name) == state]
            dots = np.array([at[node] + CLEARANCE * skeleton.heights_m.min() * inward for node, inward in marked])
            self._springs[state].set_data(dots.real, dots.imag)
        scale = "true scale" if self.magnification == 1 else f"movements × {self.magnification}"
        pad = 16 if self._ax.get_legend() else None
        self._ax.set_title(f"{title or f'At {time_s[pose]:.2f} s'}, {scale}", fontsize="medium", pad=pad)


def _path(ends: Points) -> tuple[list[float], list[float]]:
    """Separate strokes as one line."""
    points = np.column_stack([ends, np.full(len(ends), complex(np.nan, np.nan))]).ravel()
    return points.real.tolist(), points.imag.tolist()


def plot_deformed(ax: Axes, trace: Trace, time_s: float | None = None) -> None:
    """Draw the deformed frame, and the members that have yielded, buckled, capped or broken by then.

    A script's elements are drawn without their damage, since a run does not keep when that came.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    trace : Trace
    time_s : float, optional
        In the record's own time (s). By default that of the largest storey drift. The nearest kept pose is drawn.

    Examples
    --------
    >>> plots.plot_deformed(ax, run.trace)
    """
    if trace is None or trace.deformation is None:
        raise InputError("this run kept no shapes. Run it with keep_trace=True.")
    if time_s is None:
        time_s = float(trace.time_s[np.abs(trace.storey_drifts).max(axis=1).argmax()])
    Picture(ax, trace.deformation).show(int(np.abs(trace.deformation.time_s - time_s).argmin()))


def median_collapse(model: ModelResults, at_drift: float | None = None) -> Run | None:
    """Of each record's weakest run that collapsed, the middle one in intensity."""
    collapsed = (
        [run for run in runs if run.history.outcome == "collapsed" or run.history.max_drift >= (at_drift or np.inf)]
        for runs in model.runs_by_record().values()
    )
    weakest = [min(runs, key=lambda run: run.sa_g) for runs in collapsed if runs]
    weakest.sort(key=lambda run: run.sa_g * model.factor(run.record, "sa"))
    return weakest[len(weakest) // 2] if weakest else None


def plot_collapse(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw how the frame collapses under the median record: each storey at its peak drift, and the damaged members.

    Stored results hold only peaks, so all storeys lean the same way. `plot_deformed` draws a true instant.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first.

    Examples
    --------
    >>> plots.plot_collapse(ax, results)
    """
    found, verdict = pick(results, model)
    if (run := median_collapse(found, results.drift_below_cap(found.name))) is None:
        raise InputError(f"no run of {found.name} collapsed.")
    mesh = build_mesh(found.building) if found.building else None
    skeleton = Skeleton.of(mesh, found.heights_m)
    skeleton = found.outline.skeleton(found.heights_m) if found.outline else skeleton
    onsets = {event: dict.fromkeys(names, 0.0) for event, names in run.history.events.items()}
    deformation = Deformation(skeleton, np.zeros(1), skeleton.swayed(run.history.peak_drifts)[None], onsets)
    sa_g = run.sa_g * found.factor(run.record, "sa")
    (picture := Picture(ax, deformation)).show(0, f"{plain(run.record, 14)}, Sa = {sa_g:.3g} g")
    places = member_places(mesh, CLEARANCE * found.heights_m.min()) if mesh else {}
    if found.outline:
        draw_supports(ax, found.outline)
        places = found.outline.places()
    if (how := verdict.collapses.get(run.record)) and (at := places.get(how.member)) is not None:
        x = (
            at.real
            + picture.magnification * skeleton._replace(nodes=np.array([at])).swayed(run.history.peak_drifts).real
        )
        draw(ax, x, [at.imag], f"{how.member}: {how.cause}", markersize=7, **AT_LIMIT)
        side = 1 if at.real < skeleton.nodes.real.mean() else -1
        label = plain(how.cause) if mesh else f"{plain(how.cause)}\n{how.member}"
        ax.annotate(
            label, (x[0], at.imag), (6 * side, 0), textcoords="offset points", va="center", fontsize="small",
            ha="left" if side > 0 else "right", color=AT_LIMIT["color"], bbox={"color": "white", "pad": 0.5}, zorder=5,
        )  # fmt: skip
