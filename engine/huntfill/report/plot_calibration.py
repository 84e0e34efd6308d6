"""A calibration's results against the design q."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from huntfill.errors import InputError
from huntfill.hazard.curve import rate_from_probability
from huntfill.report.style import (
    BLACK,
    BLUE,
    FAINT,
    GREY,
    draw,
    error_bar,
    finish,
    mark_outdated_risk,
    one_of,
    series_style,
)
from huntfill.results.calibration import CalibrationResults, Trial
from huntfill.results.defensible import bounds_the_rate
from huntfill.serialisation import from_json_value

CALIBRATION_LABELS = {
    "probability": "Chance of a pass",
    "acmr": "ACMR",
    "maf_collapse": "MAF of collapse",
    "steel_t": "Steel in one frame (t)",
}
_MOST_NAMED = 4


def plot_calibration(ax: Axes, calibration: CalibrationResults | dict[str, Any], quantity: str = "acmr") -> None:
    """Draw one quantity against the design q, for each archetype.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    calibration : CalibrationResults or dict
        From `load_calibration` or `calibrate`.
    quantity : {"acmr", "maf_collapse", "steel_t", "probability"}, default "acmr"
        The last is the chance that all the archetypes pass.

    Examples
    --------
    >>> plots.plot_calibration(ax, huntfill.load_calibration("results/calibration"), "steel_t")
    """
    found = from_json_value(CalibrationResults, calibration) if isinstance(calibration, dict) else calibration
    label = CALIBRATION_LABELS[one_of(CALIBRATION_LABELS, quantity, "quantity")]
    if quantity == "steel_t" and found.has_own_designs:
        raise InputError("quantity: the steel of designs that were made elsewhere is not known.")
    trials = [trial for trial in found.trials if trial.passed is not None]
    qs = [trial.q for trial in trials]
    if quantity == "probability":
        chances = [np.nan if trial.probability is None else trial.probability for trial in trials]
        draw(ax, qs, chances, label, color=BLUE, marker="o")
        ax.set_ylim(-0.02, 1.02)
    if quantity == "probability" or not trials:
        return finish(ax, f"Design {found.factor_symbol}", label, None)
    _draw_archetypes(ax, trials, quantity)
    if quantity == "acmr":
        _draw_requirements(ax, trials)
    if quantity == "maf_collapse":
        target = float(rate_from_probability(found.study["assessment"]["target_probability_50y"], 50.0))
        draw(ax, qs, [target] * len(qs), "target", True, color=BLACK, linestyle=":")
        ax.set_yscale("log")
        if found.has_outdated_risk:
            mark_outdated_risk(ax)
    else:
        ax.set_ylim(0, None)
    finish(ax, f"Design {found.factor_symbol}", label, None)
    longest = max(map(len, ax.get_legend_handles_labels()[1]), default=0)
    columns = 3 if longest <= 18 else 2 if longest <= 34 else 1
    ax.legend(
        loc="lower center", bbox_to_anchor=(0.45, 1), ncols=columns, frameon=False, fontsize="x-small", columnspacing=1
    )


def _draw_archetypes(ax: Axes, trials: Sequence[Trial], quantity: str) -> None:
    """Among many, only those that govern some trial are named."""
    qs, names = [trial.q for trial in trials], list(trials[0].models)
    governing = list(dict.fromkeys(trial.governing.archetype for trial in trials if trial.governing))
    named = names if len(names) <= _MOST_NAMED else (governing or names)[:_MOST_NAMED]
    for name in names:
        values = [getattr(trial.models[name], quantity) for trial in trials]
        if name not in named:
            draw(ax, qs, values, name, color=FAINT, linewidth=0.6, zorder=1)
            continue
        style, shift = series_style(named.index(name), marker=True), 0.03 * (named.index(name) - (len(named) - 1) / 2)
        draw(ax, qs, values, name, True, **style)
        for trial in trials:
            bounds = next((bounds for key, bounds in trial.models[name].intervals.items() if key == quantity), None)
            if quantity != "maf_collapse" or (
                bounds and bounds_the_rate(trial.models[name].maf_collapse or 0.0, bounds)
            ):
                error_bar(ax, trial.q + shift, bounds, name, style["color"])


def _required_of_each(trial: Trial) -> float:
    """The largest. Calibrations up to release 0.2.0 required ACMR20%."""
    required = [acmr for group in trial.groups.values() for acmr in group.members_required.values()]
    return max(required or [model.acmr_20 or 0.0 for model in trial.models.values()])


def _draw_requirements(ax: Axes, trials: Sequence[Trial]) -> None:
    qs, groups = [trial.q for trial in trials], list(trials[0].groups)
    if len(groups) <= 2:
        means = {f"mean of {group}": [trial.groups[group].mean_acmr for trial in trials] for group in groups}
    else:
        means = {"lowest mean of a group": [min(one.mean_acmr for one in trial.groups.values()) for trial in trials]}
    for index, (name, values) in enumerate(means.items()):
        bold = {"color": BLACK, "linestyle": "-", "linewidth": 1.6}
        draw(ax, qs, values, name, True, **series_style(index, True) | bold)
    required = [max(group.acmr_required for group in trial.groups.values()) for trial in trials]
    draw(ax, qs, required, "required of a mean", True, color=BLACK, linestyle="--", linewidth=0.8)
    each = [_required_of_each(trial) for trial in trials]
    draw(ax, qs, each, "required of each", True, color=GREY, linestyle=":")
