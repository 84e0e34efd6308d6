"""Lines that differ in dash and marker as well as colour, so that they survive grey print and colour blindness."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from numpy.typing import ArrayLike

from huntfill.errors import InputError, suggestion
from huntfill.results.tabular import OUTDATED_RISK_IN_SHORT

if TYPE_CHECKING:
    from huntfill.campaign.runs import ModelResults
    from huntfill.results.results import Results
    from huntfill.results.summary import ModelAssessment

Name = TypeVar("Name", bound=str)

# Okabe and Ito's palette
BLUE, VERMILION, GREEN, PURPLE, ORANGE, BLACK = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#000000"
GREY, FAINT = "#707070", "#c4c4c4"
PALE_BLUE = "#7db8e0"
MEASURE_LABELS = {"sa": "Sa(T1, 5%)", "avg_sa": "AvgSa", "pga": "PGA"}

# A pale ground keeps lines from running through the text.
LEGEND: dict[str, Any] = {"fontsize": "small", "edgecolor": "none", "framealpha": 0.85, "fancybox": False}

_COLOURS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, BLACK)
_DASHES = ("-", "--", "-.", ":")
_MARKERS = "os^Dv"


def series_style(index: int, marker: bool = False) -> dict[str, Any]:
    style = {"color": _COLOURS[index % len(_COLOURS)], "linestyle": _DASHES[index % len(_DASHES)]}
    return style | {"marker": _MARKERS[index % len(_MARKERS)], "markersize": 3.5} if marker else style


def plain(text: str, limit: int = 60) -> str:
    """Matplotlib would read $...$ as mathematics, and hide a label that starts with an underscore."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    text = (text if len(text) <= limit else text[: limit - 3] + "...").replace("$", r"\$")
    return " " + text if text.startswith("_") else text


def draw(ax: Axes, x: ArrayLike, y: ArrayLike, name: str, legend: bool = False, **style: Any) -> Line2D:
    """A line that carries its name into the figure's CSV file."""
    (line,) = ax.plot(
        np.asarray(x, dtype=float), np.asarray(y, dtype=float), label=plain(name) if legend else None, **style
    )
    line.series_name = name  # type: ignore[attr-defined]
    return line


def error_bar(ax: Axes, x: float, bounds: tuple[float, float] | None, name: str, colour: str) -> None:
    if bounds:
        draw(ax, [x, x], bounds, f"{name}, interval", color=colour, marker="_", linewidth=0.8)


def finish(ax: Axes, x_label: str, y_label: str, legend_at: str | None = "best", percent_x: bool = False) -> None:
    ax.set(xlabel=x_label, ylabel=y_label)
    ax.spines[["top", "right"]].set_visible(False)
    for axis in (ax.xaxis, ax.yaxis):
        low, high = axis.get_view_interval()
        if axis.get_scale() == "log" and low > 9e-4:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 150 else (1,)))
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axis.set_minor_formatter(NullFormatter())
    if percent_x:
        ax.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{100 * value:.4g}%"))
    if legend_at and ax.get_legend_handles_labels()[0]:
        ax.legend(loc=legend_at, **LEGEND)  # type: ignore[call-overload]


def mark_outdated_risk(ax: Axes) -> None:
    """A figure is also used without the page and its warnings."""
    ax.text(0.5, 0.3, OUTDATED_RISK_IN_SHORT, color=VERMILION, fontsize="small", transform=ax.transAxes, ha="center")


def pick(results: Results, model: str | None) -> tuple[ModelResults, ModelAssessment]:
    """A model's results and its assessment; the first model if none is named."""
    name = one_of(results.models, model, "model")
    return results.models[name], results.assessments[name]


def measure_label(model: ModelAssessment, measure: str) -> str:
    return (
        f"Sa({model.code_period_s:.3g} s, 5%)" if measure == "sa" and model.code_period_s else MEASURE_LABELS[measure]
    )


def intensity_label(results: Results, model: ModelAssessment, measure: str) -> str:
    """Of the axis that capacities are drawn on."""
    is_collective = measure == "sa" and results.settings.records.scaling == "p695"
    return f"{measure_label(model, measure)}{', median of the suite' * is_collective} (g)"


def one_of(known: Collection[Name], wanted: str | None, what: str) -> Name:
    """The first, if none is wanted."""
    if not known:
        raise InputError(f"these results have no {what}.")
    found = next((name for name in known if wanted in (None, name)), None)
    if found is None:
        raise InputError(
            f"no {what} is called '{wanted}'; there is {', '.join(known)}.{suggestion(str(wanted), known)}"
        )
    return found
