"""Ground motions, their spectra, and the response to one of them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes

from huntfill.codes.code import DesignCode
from huntfill.errors import InputError
from huntfill.mesh.gauges import DEVICE_DEFORMATION
from huntfill.motions.record import Record
from huntfill.quantities import Array
from huntfill.report.style import BLACK, BLUE, FAINT, GREY, VERMILION, draw, finish, pick, series_style
from huntfill.results.results import Results

if TYPE_CHECKING:
    from huntfill.results.cyclic_test import CyclicTest
    from huntfill.solvers.history import Trace

_MOST_IN_LEGEND = 4
_NO_FORCE = 0.01  # of a member's peak
_FAR_BEYOND = 1.2  # times the width of its loops


def plot_record(ax: Axes, record: Record) -> None:
    """Draw a ground acceleration against time.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    record : Record

    Examples
    --------
    >>> plots.plot_record(ax, pulses[0])
    """
    draw(ax, np.arange(record.points) * record.dt_s, record.accel_g, record.name, color=BLUE, linewidth=0.5)
    ax.set_xlim(0, record.duration_s)
    finish(ax, "Time (s)", "Acceleration (g)")


def plot_suite(ax: Axes, periods_s: Array, spectra_g: Mapping[str, Array], code: DesignCode | None = None) -> None:
    few = len(spectra_g) <= _MOST_IN_LEGEND
    for index, (name, spectrum) in enumerate(spectra_g.items()):
        draw(ax, periods_s, spectrum, name, few, **(series_style(index) if few else {"color": FAINT, "linewidth": 0.5}))
    if not few:
        draw(
            ax,
            periods_s,
            np.exp(np.mean(np.log(list(spectra_g.values())), axis=0)),
            "geometric mean",
            True,
            color=BLUE,
            linewidth=1.4,
        )
    if code:
        periods = np.geomspace(periods_s[0], periods_s[-1], 200)
        draw(ax, periods, code.elastic_g(periods), f"{code.title}, elastic", True, color=BLACK, linestyle="--")
    ax.set(xscale="log", yscale="log", xlim=(periods_s[0], periods_s[-1]))
    finish(ax, "Period (s)", "Sa, 5% damping (g)", "lower left")


def plot_spectra(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw the unscaled records' spectra against that of the model's code.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first.

    Examples
    --------
    >>> plots.plot_spectra(ax, results)
    """
    found, verdict = pick(results, model)
    spectra = {record.name: spectrum for record, spectrum in zip(results.records, results.spectra_g, strict=True)}
    ax.axvline(found.modal.periods_s[0], color=GREY, linestyle=":", linewidth=0.9, label="T1")
    if verdict.code_period_s:
        ax.axvline(verdict.code_period_s, color=GREY, linestyle="--", linewidth=0.9, label="the code's period")
    plot_suite(ax, results.spectrum_periods_s, spectra, found.seismic)


def plot_drift_history(ax: Axes, trace: Trace) -> None:
    """Draw the storey drifts against time. Those that drift most are named.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    trace : Trace

    Examples
    --------
    >>> plots.plot_drift_history(ax, run.trace)
    """
    named = np.argsort(-np.abs(trace.storey_drifts).max(axis=0), kind="stable")[:_MOST_IN_LEGEND].tolist()
    for storey, drifts in enumerate(trace.storey_drifts.T):
        style = series_style(named.index(storey)) if storey in named else {"color": FAINT, "zorder": 1}
        draw(ax, trace.time_s, drifts, f"storey {storey + 1}", storey in named, linewidth=0.8, **style)
    finish(ax, "Time (s)", "Storey drift ratio")


def plot_brace_loops(ax: Axes, trace: Trace) -> None:
    """Draw the loops of the two braces that deform most.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    trace : Trace

    Examples
    --------
    >>> plots.plot_brace_loops(ax, run.trace)
    """
    for rank, brace in enumerate(np.argsort(-np.ptp(trace.brace_elongation_m, axis=0), kind="stable")[:2]):
        loop = _until_lost(trace.brace_elongation_m[:, brace], trace.brace_force_kN[:, brace])
        draw(ax, *loop, trace.brace_names[brace], True, linewidth=0.7, **series_style(rank))
    ax.locator_params(axis="x", nbins=5)
    finish(ax, "Elongation (m)", "Axial force (kN)", "upper left")


def plot_spring_loops(ax: Axes, trace: Trace) -> None:
    """Draw the loops of the hinge, link, panel or device that dissipates most, until it is lost.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    trace : Trace
        Of a frame that has any.

    Examples
    --------
    >>> sway = huntfill.history("models/mrf5.toml", pulses[0], 0.8, solver="native", keep_trace=True)
    >>> plots.plot_spring_loops(ax, sway.trace)
    """
    if not trace.spring_names:
        raise InputError("this frame has no hinges or links.")
    worst = int(np.trapezoid(trace.spring_force, trace.spring_deformation, axis=0).argmax())
    name = trace.spring_names[worst]
    loop = _until_lost(trace.spring_deformation[:, worst], trace.spring_force[:, worst])
    draw(ax, *loop, name, linewidth=0.7, color=BLUE)
    ax.set_title(name + ", until it is lost" * (len(loop[0]) < len(trace.spring_force)), fontsize="medium")
    ax.locator_params(axis="x", nbins=5)
    labels = ("Rotation (rad)", "Moment (kNm)") if trace.spring_rotates[worst] else ("Offset (m)", "Shear (kN)")
    if name in trace.member_demands.get(DEVICE_DEFORMATION, {}):
        labels = ("Deformation (m)", "Force (kN)")
    finish(ax, *labels, None)


def _until_lost(deformation: Array, force: Array) -> tuple[Array, Array]:
    """A member that carries nothing more may travel so far that its loops would be too small to read."""
    end = int(np.flatnonzero(np.abs(force) >= _NO_FORCE * np.abs(force).max())[-1]) + 2
    is_lost = np.ptp(deformation) > _FAR_BEYOND * np.ptp(deformation[:end])
    return (deformation[:end], force[:end]) if is_lost else (deformation, force)


def plot_brace_test(ax: Axes, test: CyclicTest) -> None:
    """Draw the loops of one cycled brace, over those of its laboratory test if it had one.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    test : CyclicTest

    Examples
    --------
    >>> plots.plot_brace_test(ax, cycled)
    """
    measured = test.measured
    if measured and measured.force_kN is not None:
        # Reversals alone are shown as points: lines between them would not be the test's loops.
        is_sparse = np.mean(np.diff(np.sign(np.diff(measured.elongation_m))) != 0) > 0.8
        style: dict[str, Any] = {"linestyle": "", "marker": "o", "markersize": 2.5} if is_sparse else {"linewidth": 0.7}
        draw(ax, measured.elongation_m, measured.force_kN, "test", True, color=GREY, **style)
    draw(
        ax,
        test.elongation_m,
        test.force_kN,
        "model" if measured else "brace",
        bool(measured),
        color=BLUE,
        linewidth=0.7,
    )
    if (step := test.fracture_step) is not None:
        draw(
            ax,
            [test.elongation_m[step]],
            [test.force_kN[step]],
            "fracture",
            True,
            color=VERMILION,
            marker="x",
            linestyle="",
        )
    ax.locator_params(axis="x", nbins=5)
    finish(ax, "Elongation (m)", "Axial force (kN)", "upper left")
