"""Hazard, and what makes up the MAF."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from huntfill.assessment import risk
from huntfill.errors import InputError
from huntfill.hazard.curve import HazardCurve
from huntfill.report.style import (
    BLACK,
    BLUE,
    GREY,
    MEASURE_LABELS,
    VERMILION,
    draw,
    finish,
    mark_outdated_risk,
    measure_label,
    pick,
)
from huntfill.results.defensible import MOST_RATE, rate
from huntfill.results.results import Results
from huntfill.results.summary import ModelAssessment
from huntfill.results.tabular import InWords


def _stored_hazard(verdict: ModelAssessment) -> HazardCurve:
    curve = verdict.measures[verdict.measure].hazard_curve
    assert curve, "a study is refused if its own measure has none"
    return curve


def plot_hazard_curve(ax: Axes, curve: HazardCurve, return_period_years: float = 475.0) -> None:
    """Draw a hazard curve, with one return period marked.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    curve : HazardCurve
    return_period_years : float, default 475

    Examples
    --------
    >>> plots.plot_hazard_curve(ax, huntfill.HazardCurve.from_points([0.1, 1], [1e-2, 1e-5]))
    """
    shown = curve.annual_rate > 1e-9
    im_g = curve.im_at(np.geomspace(0.1, 1e-7, 13)) if curve.is_law or shown.sum() < 2 else curve.im_g[shown]
    draw(ax, im_g, curve.rate_at(im_g), "assumed power law" if curve.is_law else "hazard curve", True, color=BLUE)
    at = float(curve.im_at(1 / return_period_years))
    draw(
        ax,
        [at],
        [1 / return_period_years],
        f"{return_period_years:g} years: {at:.3g} g",
        True,
        color=VERMILION,
        marker="o",
        linestyle="",
    )
    ax.set(xscale="log", yscale="log")
    finish(ax, f"{MEASURE_LABELS.get(curve.measure or '', 'Intensity')} (g)", "Annual rate of exceedance", "lower left")


def plot_hazard(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw the hazard curve that a model was assessed with, and its median capacity.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first.

    Examples
    --------
    >>> plots.plot_hazard(ax, results)
    """
    _, verdict = pick(results, model)
    curve = _stored_hazard(verdict)
    if verdict.fixes_collapse:
        median = [verdict.fragility.median_g]
        draw(ax, median, curve.rate_at(median), "median capacity", True, color=BLACK, marker="s", linestyle="")
    plot_hazard_curve(ax, curve)
    ax.set_xlabel(f"{measure_label(verdict, verdict.measure)} (g)")


def plot_maf_contributions(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw what each intensity adds to the MAF of collapse. The area under the curve, on its log scale, is the MAF.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first.

    Examples
    --------
    >>> plots.plot_maf_contributions(ax, results)
    """
    found, verdict = pick(results, model)
    if not verdict.fixes_collapse:
        raise InputError(f"the stripes of {found.name} fix no MAF of collapse.")
    curve = _stored_hazard(verdict)
    im_g, added = risk.contributions(curve, verdict.fragility.median_g, verdict.fragility.beta)
    shown, top = added > 1e-3 * added.max(), 1.4 * added.max()
    maf = rate(verdict.maf_collapse)
    said = maf.words if isinstance(maf, InWords) else f"= {maf:.2g}"
    ax.fill_between(im_g[shown], added[shown], color=BLUE, alpha=0.15, linewidth=0)
    draw(ax, im_g[shown], added[shown], f"MAF {said} a year", True, color=BLUE)
    draw(
        ax,
        [verdict.fragility.median_g] * 2,
        [0, added.max()],
        "median capacity",
        True,
        color=BLACK,
        linestyle="--",
        linewidth=0.9,
    )
    for end in () if curve.is_law else curve.im_g[[0, -1]]:
        if im_g[shown][0] < end < im_g[shown][-1]:
            draw(ax, [end] * 2, [0, added.max()], "end of the hazard curve", True, color=GREY, linestyle=":")
    ax.set(xscale="log", ylim=(0, top))
    ax.ticklabel_format(axis="y", scilimits=(0, 0))
    if results.has_outdated_risk and verdict.measure == "sa":
        mark_outdated_risk(ax)
    finish(ax, f"{measure_label(verdict, verdict.measure)} (g)", "MAF per unit of ln(intensity)", "upper left")


def plot_drift_hazard(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw the annual rate at which each storey drift is exceeded.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first.

    Examples
    --------
    >>> plots.plot_drift_hazard(ax, results)
    """
    found, verdict = pick(results, model)
    by_drift = verdict.measures[verdict.measure].by_drift
    if not np.isfinite(by_drift.maf).any():
        raise InputError(f"the stripes of {found.name} fix the MAF of no drift.")
    draw(
        ax,
        by_drift.drift,
        by_drift.maf,
        "drift or collapse",
        True,
        color=BLUE,
        marker="" if verdict.fixes_collapse else ".",
    )
    if verdict.maf_collapse:
        draw(ax, by_drift.drift[[0, -1]], [verdict.maf_collapse] * 2, "collapse", True, color=BLACK, linestyle=":")
    ax.set(xscale="log", yscale="log")
    if ax.get_ylim()[0] < MOST_RATE < ax.get_ylim()[1]:
        ax.set_ylim(top=MOST_RATE)
    if results.has_outdated_risk and verdict.measure == "sa":
        mark_outdated_risk(ax)
    finish(ax, "Peak storey drift", "Annual rate of exceedance", "upper right", percent_x=True)
