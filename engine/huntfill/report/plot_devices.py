"""Devices in a frame beside their test, and q against their capacity."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from huntfill.campaign.device_loop import loses_a_device
from huntfill.errors import InputError
from huntfill.members.devices import DeviceModelling
from huntfill.mesh.gauges import DEVICE_DEFORMATION
from huntfill.report.style import BLACK, BLUE, GREY, VERMILION, draw, finish, intensity_label, pick
from huntfill.results.calibration import CalibrationResults
from huntfill.results.results import Results
from huntfill.serialisation import from_json_value
from huntfill.systems.frame import build_mesh

_ABOVE = {"loc": "lower center", "bbox_to_anchor": (0.45, 1), "frameon": False, "fontsize": "x-small", "ncols": 2}


def plot_device_loop(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw the loops of the hardest-worked device, in a typical run just short of losing one, over its test's envelope.

    The envelope and the capacity are scaled to the size of that device.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first. It must have devices.

    Examples
    --------
    >>> plots.plot_device_loop(ax, results)
    Traceback (most recent call last):
    huntfill.errors.InputError: xbf3 has no devices, or no run in which it kept them all.
    """
    found, _ = pick(results, model)
    if not ((loop := found.device_loop) and found.building):
        raise InputError(f"{found.name} has no devices, or no run in which it kept them all.")
    device, modelling = found.building.devices()[loop.storey - 1], found.building.modelling
    assert isinstance(modelling, DeviceModelling)
    name = f"{loop.member}, {loop.record}"
    draw(ax, 1e3 * loop.deformation_m, loop.force_kN, name, True, color=BLUE, linewidth=0.6)
    if envelope := device.specimen.envelope:
        points = np.array([*(-np.array(envelope.compression[::-1])), (0, 0), *envelope.tension])
        scaled = points * (1e3 * device.deformation_scale, device.force_scale)
        draw(ax, scaled[:, 0], scaled[:, 1], "the test's envelope", True, color=BLACK, linestyle="--", linewidth=0.9)
    top = device.omega * device.beta * device.strength_kN
    for side in (-1, 1):
        style = {"color": VERMILION, "linestyle": ":"}
        draw(ax, [side * 1e3 * device.lost_at_m(modelling)] * 2, [-top, top], "capacity", side > 0, **style)
    finish(ax, "Deformation (mm)", "Force (kN)", None)
    ax.legend(**_ABOVE)


def plot_device_demands(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw the largest deformation of any device in each run, over its capacity, against the intensity.

    A run that lost a device short of its capacity lost it to fatigue.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first. It must have devices.

    Examples
    --------
    >>> plots.plot_device_demands(ax, results)
    Traceback (most recent call last):
    huntfill.errors.InputError: xbf3 has no devices.
    """
    found, verdict = pick(results, model)
    runs = [run for run in found.runs if DEVICE_DEFORMATION in run.history.demands]
    if not (runs and found.building):
        raise InputError(f"{found.name} has no devices.")
    demands = np.array([run.history.demands[DEVICE_DEFORMATION].peak for run in runs])
    intensities = np.array([run.sa_g * found.factor(run.record, verdict.measure) for run in runs])
    mesh = build_mesh(found.building)
    lost = np.array([loses_a_device(run.history, mesh) for run in runs])
    kinds = (
        ("all devices whole", ~lost, BLUE, "o"),
        ("one lost at its capacity", lost & (demands >= 1), VERMILION, "x"),
        ("lost by fatigue alone", lost & (demands < 1), BLACK, "^"),
    )
    for name, among, colour, marker in (kind for kind in kinds if kind[1].any()):
        style = {"color": colour, "marker": marker, "markersize": 2.5, "markeredgewidth": 0.6, "linestyle": ""}
        draw(ax, demands[among], intensities[among], name, True, markerfacecolor="none", **style)
    draw(ax, [0, max(demands.max(), 1)], [verdict.s_mt_g] * 2, "MCE", True, color=BLACK, linestyle=":", linewidth=0.9)
    ax.set(xlim=(0, None), ylim=(0, None))
    finish(
        ax, "Peak deformation of a device over its capacity", intensity_label(results, verdict, verdict.measure), None
    )
    ax.legend(**_ABOVE)


def plot_q_by_capacity(ax: Axes, calibration: CalibrationResults | dict[str, Any]) -> None:
    """Draw q against the deformation capacity of a calibration's device.

    A bar joins the trial that passes to the one that fails. A triangle points to a q beyond the trials.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    calibration : CalibrationResults or dict
        From `load_calibration` or `calibrate`.

    Examples
    --------
    >>> plots.plot_q_by_capacity(ax, huntfill.load_calibration("results/calibration"))
    Traceback (most recent call last):
    huntfill.errors.InputError: this calibration varied the capacity of no device.
    """
    found = from_json_value(CalibrationResults, calibration) if isinstance(calibration, dict) else calibration
    if not (found.device and (rows := found.device.by_capacity)):
        raise InputError("this calibration varied the capacity of no device.")
    draw(ax, [row.factor for row in rows], [row.q or np.nan for row in rows], "q", color=BLUE, marker="o")
    for row in rows:
        if row.passes_at and row.fails_at:
            draw(ax, [row.factor] * 2, [row.passes_at, row.fails_at], "trials", color=BLUE, marker="_", linewidth=0.8)
        elif bound := row.passes_at or row.fails_at:
            name, marker = ("at least", "^") if row.passes_at else ("below", "v")
            draw(ax, [row.factor], [bound], name, color=BLUE, marker=marker, markerfacecolor="none")
    ax.axvline(1, color=GREY, linewidth=0.6, linestyle=":")
    ax.set(xlim=(0, None), ylim=(0, 1.1 * ax.get_ylim()[1]))
    finish(ax, "Deformation capacity over the tested one", "Largest q that passes", None)
