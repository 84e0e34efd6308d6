"""IDA curves, drift profiles and fragility."""

from __future__ import annotations

from collections import Counter

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from huntfill.report.style import (
    BLACK,
    BLUE,
    FAINT,
    GREY,
    VERMILION,
    draw,
    finish,
    intensity_label,
    one_of,
    pick,
    series_style,
)
from huntfill.results.results import Results


def _split(points: list[tuple[float, float]]) -> tuple[list[float], list[float]]:
    return [x for x, _ in points], [y for _, y in points]


def plot_ida(ax: Axes, results: Results, model: str | None = None, measure: str = "sa") -> None:
    """Draw each record up to its capacity, the fractiles, and every run that did not finish. Stripes are dots.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first.
    measure : {"sa", "avg_sa", "pga"}, default "sa"

    Examples
    --------
    >>> plots.plot_ida(ax, results, measure="avg_sa")
    """
    found, verdict = pick(results, model)
    measure = one_of(verdict.measures, measure, "measure")
    cap, assessed, stripes = found.history_settings.drift_cap, verdict.measures[measure], results.settings.stripes
    at_drift = results.drift_below_cap(found.name)
    capacities = found.capacities(results.policy, results.settings.ida.slope_limit, at_drift=at_drift)
    unfinished = []
    for name, runs in found.runs_by_record().items():
        factor, bounds = found.factor(name, measure), capacities[name]
        unfinished += [
            (r.history.max_drift, r.sa_g * factor) for r in runs if r.history.outcome not in ("survived", "collapsed")
        ]
        if stripes:
            points = [(min(run.history.max_drift, cap), run.sa_g * factor) for run in runs]
            draw(ax, *_split(points), name, color=GREY, linestyle="", marker=".", markersize=2)
            continue
        stood = [run for run in runs if run.history.outcome == "survived" and run.sa_g <= (bounds.lower_g or 0.0)]
        points = [(0.0, 0.0), *((run.history.max_drift, run.sa_g * factor) for run in stood)]
        if at_drift and bounds.crossing_g:
            points.append((at_drift, bounds.crossing_g * factor))
        draw(
            ax,
            *_split(points if bounds.censored else [*points, (cap, points[-1][1])]),
            name,
            color=FAINT,
            linewidth=0.5,
        )
    fractiles = assessed.by_drift.fractiles_g.T
    for values, name, dash in zip(fractiles[::-1], ("84%", "median", "16%"), ("--", "-", "-."), strict=True):
        if np.isfinite(values).any():
            draw(ax, [0, *assessed.by_drift.drift], [0, *values], name, True, color=BLUE, linestyle=dash, linewidth=1.4)
    draw(ax, [0, cap], [assessed.s_mt_g] * 2, "MCE", True, color=BLACK, linestyle=":", linewidth=0.9)
    if at_drift:
        ax.axvline(at_drift, label="collapse drift", color=VERMILION, linestyle="--", linewidth=0.8)
    if unfinished:
        draw(
            ax,
            *_split(unfinished),
            "run did not finish",
            True,
            color=VERMILION,
            linestyle="",
            marker="x",
            markersize=4,
        )
    highest = 1.6 * assessed.fractiles_g["84"] if assessed.fixes_collapse else 1.4 * ax.dataLim.ymax
    top = max(highest, 1.2 * assessed.s_mt_g, *(1.05 * im for _, im in unfinished))
    reached = min(1.3 * max(run.history.max_drift for run in found.runs), cap)
    ax.set(xlim=(0, cap if assessed.fixes_collapse else reached or cap), ylim=(0, top))
    finish(ax, "Peak storey drift", intensity_label(results, verdict, measure), "upper left", percent_x=True)


def plot_drift_profiles(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw the peak drift of each storey in each record's strongest survival below collapse.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first.

    Examples
    --------
    >>> plots.plot_drift_profiles(ax, results)
    """
    found, _ = pick(results, model)
    capacities = found.capacities(results.policy, at_drift=results.drift_below_cap(found.name))
    storeys = np.arange(1, len(found.heights_m) + 1)
    profiles = {run.record: run.history.peak_drifts for run in found.runs if run.sa_g == capacities[run.record].lower_g}
    for name, profile in profiles.items():
        draw(ax, profile, storeys, name, color=FAINT, linewidth=0.5, marker=".", markersize=2)
    for index, (name, level) in enumerate((("median", 0.5), ("16%", 0.16), ("84%", 0.84)) if profiles else ()):
        draw(
            ax,
            np.quantile(list(profiles.values()), level, axis=0),
            storeys,
            name,
            True,
            **series_style(index, True) | {"color": BLUE},
        )
    ax.set_xlim(0, None)
    ax.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    finish(ax, "Peak drift in the last survival", "Storey", "upper right", percent_x=True)


def plot_collapse_storeys(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw how many records collapse in each storey.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first.

    Examples
    --------
    >>> plots.plot_collapse_storeys(ax, results)
    """
    found, verdict = pick(results, model)
    counts = Counter(collapse.storey for collapse in verdict.collapses.values())
    storeys = range(1, len(found.heights_m) + 1)
    ax.barh(storeys, [counts[storey] for storey in storeys], height=0.6, color=BLUE)
    draw(ax, [counts[storey] for storey in storeys], storeys, "records", linestyle="")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.set(xlim=(0, None), ylim=(0.4, len(storeys) + 0.6))
    finish(ax, "Records that collapse in this storey", "Storey")


def plot_fragility(ax: Axes, results: Results, model: str | None = None) -> None:
    """Draw the collapse fragility in the study's measure: observed, and fitted.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    results : Results
    model : str, optional
        By default the first.

    Examples
    --------
    >>> plots.plot_fragility(ax, results)
    """
    _, verdict = pick(results, model)
    empirical = verdict.measures[verdict.measure].empirical
    highest = verdict.s_ct_g * np.exp(2 * verdict.beta_t) if verdict.fixes_collapse else 1.2 * empirical.im_g.max()
    im_g = np.linspace(1e-3, 1, 200) * max(highest, 1.1 * verdict.s_mt_g)
    draw(
        ax,
        empirical.im_g,
        empirical.probability,
        "observed",
        True,
        color=GREY,
        linestyle="",
        marker="o",
        markersize=2.5,
        clip_on=verdict.fixes_collapse,
    )
    use = "for risk, in own Sa" if verdict.scaling == "p695" else "used for risk"
    fits = {f"{use}, β = {verdict.fragility.beta:.2f}": verdict.fragility} if verdict.fixes_collapse else {}
    if likeliest := verdict.maximum_likelihood:
        fits[f"max. likelihood, β = {likeliest.beta:.2f}"] = likeliest
    for index, (name, fit) in enumerate(fits.items()):
        draw(ax, im_g, fit.probability(im_g), name, True, **series_style(index))
    draw(ax, [verdict.s_mt_g] * 2, [0, 1], "MCE", True, color=BLACK, linestyle=":", linewidth=0.9)
    if bounds := verdict.intervals.get("s_ct_g"):
        draw(ax, bounds, [0.5, 0.5], "interval of the median", True, color=BLACK, marker="|", linewidth=0.9)
    ax.set(xlim=(0, im_g[-1]), ylim=(0, 1.02))
    finish(
        ax,
        intensity_label(results, verdict, verdict.measure),
        "Probability of collapse",
        "lower right" if fits else "best",
    )
