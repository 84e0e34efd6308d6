"""Several models on one pair of axes. Each keeps only its main curve, under one legend."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from huntfill.assessment import risk
from huntfill.assessment.fragility import Lognormal
from huntfill.errors import InputError
from huntfill.report.compared import Compared
from huntfill.report.style import (
    BLACK,
    GREY,
    MEASURE_LABELS,
    draw,
    error_bar,
    finish,
    mark_outdated_risk,
    measure_label,
    one_of,
    plain,
    series_style,
)
from huntfill.report.tables import ROUTE_NAMES, route_cells
from huntfill.results.tabular import InWords

Models = Sequence[Compared]
_MOST_INSIDE = 4  # entries of a legend


def _styled(models: Models, marker: bool = False) -> Iterator[tuple[Compared, dict[str, Any]]]:
    for index, one in enumerate(models):
        yield one, series_style(index, marker) | {"linewidth": 1.3} | dict(one.style)


def _points(ax: Axes, x: ArrayLike, y: ArrayLike, name: str, style: dict[str, Any], **own: Any) -> None:
    draw(ax, x, y, name, **{"color": style["color"], "linestyle": ""} | own)


def _axis_marks(ax: Axes, models: Models, values: Sequence[float], what: str, marker: Literal["^", ">"]) -> None:
    """On the horizontal axis or the vertical. One that falls on others is drawn around them."""
    for index, ((one, style), value) in enumerate(zip(_styled(models), values, strict=True)):
        hidden = int(np.isclose(values[:index], value, rtol=0, atol=0.02 * max(values)).sum())
        around = {"markersize": 4.5 + 3.5 * hidden, "markerfacecolor": "none"} if hidden else {}
        x, y = (value, 0.0) if marker == "^" else (0.0, value)
        _points(ax, [x], [y], f"{one.label}, {what}", style, marker=marker, clip_on=False, zorder=3, **around)
    _key(ax, what, marker=marker)


def _key(ax: Axes, name: str, **style: Any) -> None:
    """One entry of the legend for a mark that each model has in its own colour."""
    ax.add_line(Line2D([], [], label=name, color=BLACK, linestyle="")).set(**style)


def _finish(ax: Axes, x_label: str, y_label: str, legend_at: str, percent_x: bool = False) -> None:
    """A long legend stands above the axes, where it hides nothing."""
    finish(ax, x_label, y_label, legend_at, percent_x)
    labels = ax.get_legend_handles_labels()[1]
    if len(labels) > _MOST_INSIDE or max(map(len, labels), default=0) > 18:
        longest = max(map(len, labels))
        columns = 3 if longest <= 14 else 2 if longest <= 26 else 1
        ax.legend(loc="lower center", bbox_to_anchor=(0.45, 1), ncols=columns, frameon=False, fontsize="small")


def _intensity_label(models: Models, measure: str | None = None, of_suite: bool = True) -> str:
    measures = {measure or one.verdict.measure for one in models}
    if len(measures) > 1:
        raise InputError(f"these models were assessed in {' and '.join(sorted(measures))}, which share no axis.")
    measure = measures.pop()
    labels = {measure_label(one.verdict, measure) for one in models}
    label = labels.pop() if len(labels) == 1 else MEASURE_LABELS[measure].replace("T1", "T")
    collective = [of_suite and measure == "sa" and one.results.settings.records.scaling == "p695" for one in models]
    scaling = ", median of the suite" if all(collective) else ", as each was scaled" if any(collective) else ""
    return f"{label}{scaling} (g)"


def _mark_outdated(ax: Axes, models: Models) -> None:
    if any(one.results.has_outdated_risk and one.verdict.measure == "sa" for one in models):
        mark_outdated_risk(ax)


def fragilities(ax: Axes, models: Models, over_mce: bool = False) -> None:
    """The lognormal of each S_CT and dispersion of the records, over what was observed."""
    units = {one: one.verdict.s_mt_g if over_mce else 1.0 for one in models}
    seen = {one: one.verdict.measures[one.verdict.measure].empirical for one in models}
    ends = [
        max(
            np.nan_to_num(v.s_ct_g * np.exp(2.2 * v.beta_records)),
            1.1 * v.s_mt_g,
            *seen[one].im_g * (not v.fixes_collapse),
        )
        / units[one]
        for one in models
        for v in [one.verdict]
    ]
    along = np.linspace(1e-3, 1, 200) * max(ends)
    for one, style in _styled(models):
        verdict, unit = one.verdict, units[one]
        observed = seen[one].im_g / unit, seen[one].probability
        if verdict.fixes_collapse:
            _points(ax, *observed, f"{one.label}, observed", style, marker="o", markersize=1.8, alpha=0.4, mew=0)
            fit = Lognormal(verdict.s_ct_g, verdict.beta_records)
            draw(ax, along, fit.probability(along * unit), one.label, True, **style)
        else:
            draw(ax, *observed, f"{one.label}, no fit", True, **style | {"linestyle": "", "marker": "o"})
    if over_mce:
        draw(ax, [1, 1], [0, 1], "MCE", True, color=BLACK, linestyle=":", linewidth=0.9)
    else:
        _axis_marks(ax, models, [one.verdict.s_mt_g for one in models], "MCE", "^")
    ax.set(xlim=(0, along[-1]), ylim=(0, 1.02))
    label = "Intensity over that of the MCE" if over_mce else _intensity_label(models)
    _finish(ax, label, "Probability of collapse", "lower right")


def median_ida_curves(ax: Axes, models: Models, measure: str = "sa") -> None:
    mces = []
    for one, style in _styled(models):
        assessed = one.verdict.measures[one_of(one.verdict.measures, measure, "measure")]
        curve = assessed.by_drift
        draw(ax, [0, *curve.drift], [0, *curve.fractiles_g[:, 1]], one.label, True, **style)
        mces.append(assessed.s_mt_g)
    _axis_marks(ax, models, mces, "MCE", ">")
    drifts = {drift for one in models if (drift := one.results.drift_below_cap(one.name))}
    for index, drift in enumerate(sorted(drifts)):
        ax.axvline(drift, label=None if index else "collapse drift", color=GREY, linestyle="--", linewidth=0.6)
    ax.set(xlim=(0, ax.dataLim.xmax), ylim=(0, 1.08 * ax.dataLim.ymax))
    _finish(ax, "Peak storey drift", f"Median {_intensity_label(models, measure)}", "lower right", percent_x=True)


def pushovers(ax: Axes, models: Models, over_weight: bool = False) -> None:
    shears = []
    for one, style in _styled(models):
        curve, unit = one.found.pushover, one.found.weights_kN.sum() if over_weight else 1.0
        roof_drift = curve.floor_displacements_m[:, -1] / one.found.heights_m.sum()
        draw(ax, roof_drift, curve.base_shear_kN / unit, one.label, True, **style)
        shears.append(one.verdict.pushover.v_design_kN / unit)
    _axis_marks(ax, models, shears, "design shear", ">")
    ax.set(xlim=(0, None), ylim=(0, 1.08 * ax.dataLim.ymax))
    ax.xaxis.set_major_locator(MaxNLocator(6))
    _finish(ax, "Roof drift", "Base shear over weight" if over_weight else "Base shear (kN)", "best", percent_x=True)


def _relative_levels(one: Compared) -> Any:
    return np.cumsum(one.found.heights_m) / one.found.heights_m.sum()


def first_modes(ax: Axes, models: Models) -> None:
    for one, style in _styled(models, marker=True):
        name = f"{one.label}, {one.found.modal.periods_s[0]:.3g} s"
        draw(ax, [0, *one.found.modal.shapes[0]], [0, *_relative_levels(one)], name, True, **style)
    _finish(ax, "First mode", "Height over that of the roof", "lower right")


def drift_profiles(ax: Axes, models: Models) -> None:
    for one, style in _styled(models, marker=True):
        bounds = one.found.capacities(one.results.policy, at_drift=one.results.drift_below_cap(one.name))
        if profiles := [run.history.peak_drifts for run in one.found.runs if run.sa_g == bounds[run.record].lower_g]:
            draw(ax, np.median(profiles, axis=0), _relative_levels(one), one.label, True, **style)
    ax.set(xlim=(0, None), ylim=(0, 1.05))
    _finish(ax, "Median peak drift in the last survival", "Height over that of the roof", "best", percent_x=True)


def collapse_storeys(ax: Axes, models: Models) -> None:
    for one, style in _styled(models, marker=True):
        counts = Counter(collapse.storey for collapse in one.verdict.collapses.values())
        storeys = range(1, len(one.found.heights_m) + 1)
        draw(ax, [counts[storey] for storey in storeys], storeys, one.label, True, **style)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    _finish(ax, "Records that collapse in this storey", "Storey", "best")


def spectra(ax: Axes, models: Models) -> None:
    for one, style in _styled(models):
        periods, mean = one.results.spectrum_periods_s, np.exp(np.log(one.results.spectra_g).mean(axis=0))
        draw(ax, periods, one.found.seismic.elastic_g(periods), one.label, True, **style)
        _points(ax, periods, mean, f"{one.label}, records", style, linestyle="-", linewidth=0.5)
    _key(ax, "mean of the records", linestyle="-", linewidth=0.5)
    ax.set(xscale="log", yscale="log")
    _finish(ax, "Period (s)", "Sa, 5% damping (g)", "lower left")


def hazards(ax: Axes, models: Models) -> None:
    for one, style in _styled(models):
        curve, rates = one.verdict.measures[one.verdict.measure].hazard_curve, np.geomspace(0.1, 1e-6, 41)
        assert curve, "a study is refused if its own measure has none"
        draw(ax, curve.im_at(rates), rates, one.label, True, **style)
        if one.verdict.fixes_collapse:
            median = [one.verdict.fragility.median_g]
            _points(ax, median, curve.rate_at(median), f"{one.label}, median capacity", style, marker="s")
    _key(ax, "median capacity", marker="s")
    ax.set(xscale="log", yscale="log")
    _finish(ax, _intensity_label(models, of_suite=False), "Annual rate of exceedance", "lower left")


def maf_contributions(ax: Axes, models: Models) -> None:
    for one, style in _styled(models):
        curve, fit = one.verdict.measures[one.verdict.measure].hazard_curve, one.verdict.fragility
        if not (curve and one.verdict.fixes_collapse):
            raise InputError(f"the stripes of {one.label} fix no MAF of collapse.")
        im_g, added = risk.contributions(curve, fit.median_g, fit.beta)
        shown = added > 1e-3 * added.max()
        draw(ax, im_g[shown], added[shown], one.label, True, **style)
    ax.set(xscale="log", ylim=(0, 1.1 * ax.dataLim.ymax))
    ax.ticklabel_format(axis="y", scilimits=(0, 0))
    _mark_outdated(ax, models)
    _finish(ax, _intensity_label(models, of_suite=False), "MAF per unit of ln(intensity)", "best")


def drift_hazards(ax: Axes, models: Models) -> None:
    for one, style in _styled(models):
        curve = one.verdict.measures[one.verdict.measure].by_drift
        draw(ax, curve.drift, curve.maf, one.label, True, **style)
    ax.set(xscale="log", yscale="log")
    _mark_outdated(ax, models)
    _finish(ax, "Peak storey drift", "Annual rate of exceedance", "upper right", percent_x=True)


def collapse_drifts(ax: Axes, models: Models) -> None:
    for one, style in _styled(models, marker=True):
        rows = one.verdict.by_collapse_drift
        draw(ax, [row.drift for row in rows], [row.acmr / row.acmr_required for row in rows], one.label, True, **style)
    ax.axhline(1, label="required", color=BLACK, linestyle=":", linewidth=0.9)
    ax.set(xlim=(0, None), ylim=(0, None))
    _finish(ax, "Storey drift that counts as collapse", "ACMR over that required", "best", percent_x=True)


def _shifted(models: Models) -> Iterator[tuple[Compared, dict[str, Any], float]]:
    """So that the marks of one category stand side by side."""
    for index, (one, style) in enumerate(_styled(models, marker=True)):
        yield one, style | {"linestyle": ""}, 0.6 * ((index + 0.5) / len(models) - 0.5)


def q_routes(ax: Axes, models: Models) -> None:
    """A q that is shown as words in the tables has no mark."""
    for one, style, shift in _shifted(models):
        cells = [route_cells(one.verdict, key) for key in ROUTE_NAMES]
        qs = [np.nan if q is None or isinstance(q, InWords) else q for q, _, _ in cells]
        draw(ax, np.arange(len(qs)) + shift, qs, one.label, True, **style)
        for place, (key, q) in enumerate(zip(ROUTE_NAMES, qs, strict=True)):
            interval = one.verdict.q_routes[key].interval if np.isfinite(q) else None
            error_bar(ax, place + shift, interval, one.label, style["color"])
    ax.set_xticks(range(len(ROUTE_NAMES)), list(ROUTE_NAMES.values()))
    ax.set(xlim=(-0.5, len(ROUTE_NAMES) - 0.5), ylim=(0, None))
    _mark_outdated(ax, models)
    _finish(ax, "", "Behaviour factor q", "best")


def sensitivities(ax: Axes, models: Models) -> None:
    sampled = {one: one.verdict.uncertainty.parameters if one.verdict.uncertainty else {} for one in models}
    names = list(dict.fromkeys(name for parameters in sampled.values() for name in parameters))
    for one, style, shift in _shifted(models):
        if not sampled[one]:
            raise InputError(
                f"{one.label} has too few samples, or none. Add [uncertainty] to its study, or more rounds."
            )
        places = [names.index(name) + shift for name in sampled[one]]
        draw(ax, [found.effect for found in sampled[one].values()], places, one.label, True, **style)
        for place, (name, found) in zip(places, sampled[one].items(), strict=True):
            _points(ax, found.interval, [place] * 2, f"{one.label}, {name}, interval", style, linestyle="-", lw=0.8)
    ax.set_yticks(range(len(names)), [plain(name, 24) for name in names])
    ax.set_ylim(len(names) - 0.5, -0.5)
    _finish(ax, "Change of capacity", "", "best", percent_x=True)
