"""A fitted law over its test."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from scipy.integrate import cumulative_trapezoid

from huntfill.report.style import BLACK, BLUE, FAINT, GREY, VERMILION, draw, finish, one_of, plain

if TYPE_CHECKING:
    from huntfill.devices.device_fit import Comparison, DeviceFit


def plot_fit_loops(ax: Axes, fit: DeviceFit, test: str | None = None) -> None:
    """Draw the law's loops over those of a test, as it was read and cleaned.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    fit : DeviceFit
    test : str, optional
        Its file's name. By default the first.

    Examples
    --------
    >>> plots.plot_fit_loops(ax, fitted)
    """
    draw_loops(ax, fit, _named(fit, test))


def plot_fit_energy(ax: Axes, fit: DeviceFit, test: str | None = None) -> None:
    """Draw the work done on the law and on the specimen, against their travel.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    fit : DeviceFit
    test : str, optional
        Its file's name. By default the first.

    Examples
    --------
    >>> plots.plot_fit_energy(ax, fitted)
    """
    draw_energy(ax, fit, _named(fit, test))


def plot_fit_monotonic(ax: Axes, fit: DeviceFit, test: str | None = None) -> None:
    """Draw the law pushed one way, with the measured envelope and the capacity, over a test.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    fit : DeviceFit
    test : str, optional
        Its file's name. By default the first.

    Examples
    --------
    >>> plots.plot_fit_monotonic(ax, fitted)
    """
    draw_monotonic(ax, fit, _named(fit, test))


def draw_loops(ax: Axes, fit: DeviceFit, test: Comparison) -> None:
    draw(ax, test.deformation_m, test.force_kN, "test", True, color=GREY, linewidth=0.6)
    followed = test.deformation_m[: len(test.law_force_kN)]
    draw(ax, followed, test.law_force_kN, fit.law, True, color=BLUE, linewidth=0.6, linestyle="--")
    if (row := test.failure_row) is not None:
        draw(ax, [test.deformation_m[row]], [test.force_kN[row]], "failure", True, color=VERMILION, marker="X", ls="")
    role = "held out" if test.held_out else "fitted"
    _title(ax, f"{plain(test.name, 28)}, {role}: {test.grade}, {test.force_error:.1%}", test)
    _finish(ax, *_labels(fit))


def draw_energy(ax: Axes, fit: DeviceFit, test: Comparison) -> None:
    travel = np.append(0, np.cumsum(np.abs(np.diff(test.deformation_m))))
    for force, name, colour, dash in ((test.force_kN, "test", GREY, "-"), (test.law_force_kN, fit.law, BLUE, "--")):
        work = cumulative_trapezoid(force, test.deformation_m[: len(force)], initial=0)
        draw(ax, travel[: len(force)], work, name, True, color=colour, linestyle=dash)
    force_unit, unit = fit.units.split(", ")
    _title(ax, f"Energy: {test.energy_error:+.1%}", test)
    _finish(ax, f"travel ({unit})", f"work done ({force_unit} {unit})")


def draw_monotonic(ax: Axes, fit: DeviceFit, test: Comparison) -> None:
    draw(ax, test.deformation_m, test.force_kN, "test", color=FAINT, linewidth=0.5)
    envelope = fit.file_keys["envelope"]
    points = np.vstack([-np.array(envelope["compression"])[::-1], [(0, 0)], envelope["tension"]])
    draw(ax, points[:, 0], points[:, 1], "envelope", True, color=BLACK, marker=".", markersize=3, linewidth=0.7)
    draw(ax, fit.monotonic_m, fit.monotonic_kN, "law, one push", True, color=BLUE, linestyle="--")
    capacity = "capacity" if fit.broke else "capacity, at least"
    for side in (1, -1):
        ax.axvline(side * fit.capacity_m, color=VERMILION, ls=":", lw=0.8, label=capacity if side > 0 else None)
    ax.set_title("Monotonic curve", fontsize="medium")
    _finish(ax, *_labels(fit))


def _named(fit: DeviceFit, test: str | None) -> Comparison:
    names = [one.name for one in fit.tests]
    return fit.tests[names.index(one_of(names, test, "test"))]


def _labels(fit: DeviceFit) -> tuple[str, str]:
    force_unit, unit = fit.units.split(", ")
    return f"deformation ({unit})", f"force ({force_unit})"


def _title(ax: Axes, text: str, test: Comparison) -> None:
    ax.set_title(text, fontsize="medium", color=VERMILION if test.grade == "poor" else BLACK)


def _finish(ax: Axes, x_label: str, y_label: str) -> None:
    """Loops fill the corners, so the legend goes below."""
    finish(ax, x_label, y_label, legend_at=None)
    ax.locator_params(axis="x", nbins=6)
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=3, frameon=False, fontsize="small")
