"""Saving a figure at a journal's column width, with its data, in the same bytes every time."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogFormatterMathtext, NullFormatter

from huntfill.outputs import write_csv, writing_to
from huntfill.report.font import font_families

_SIZE_IN = (3.5, 2.7)  # 89 mm
_STYLE = {
    "font.size": 8,
    "lines.linewidth": 1.1,
    "lines.markersize": 4.5,
    "svg.hashsalt": "huntfill",
    "pdf.fonttype": 42,
}
_PASSES_TO_SCALE = 3  # a drawing to scale changes its box or its ticks with each, and so the room for its labels
_WIDE_RANGE = 100  # of a logarithmic axis, which then has two decades or more to label
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_UNDATED: dict[str, dict[str, Any]] = {
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "svg": {"Date": None, "Creator": None},
    "png": {"Software": None},
}


@contextmanager
def new_figure(folder: Path) -> Iterator[tuple[Figure, Axes]]:
    """In our own style, whatever the user's, and ready to be saved into the folder."""
    style = _STYLE | {"font.family": font_families()}
    with matplotlib.style.context(["default", style]), warnings.catch_warnings(), writing_to(folder):  # type: ignore[list-item]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        folder.mkdir(parents=True, exist_ok=True)
        figure = Figure(_SIZE_IN, layout="constrained")
        yield figure, figure.add_subplot()


def _label_decades_plainly(ax: Axes) -> None:
    """Matplotlib's own labels are mathematics, which is slow to set. Our font has raised digits."""
    for axis in (ax.xaxis, ax.yaxis):
        low, high = axis.get_view_interval()
        if isinstance(axis.get_major_formatter(), LogFormatterMathtext) and high > _WIDE_RANGE * low:
            axis.set_major_formatter(FuncFormatter(lambda at, _: "10" + str(round(np.log10(at))).translate(_RAISED)))
            axis.set_minor_formatter(NullFormatter())


def _settle_layout(figure: Figure, ax: Axes) -> None:
    """Once, or each format would measure every label anew, and twice."""
    if engine := figure.get_layout_engine():
        for _ in range(1 if ax.get_aspect() == "auto" else _PASSES_TO_SCALE):
            engine.execute(figure)
    figure.set_layout_engine(None)
    ax.apply_aspect()
    for axis in (ax.xaxis, ax.yaxis):
        axis.get_tightbbox()  # which puts its label in place
        place = (axis.label.get_transform() - ax.transAxes).transform(axis.label.get_position())
        axis.set_label_coords(*place)


def save_figure(folder: Path, name: str, plot: Callable[[Axes], None]) -> Path:
    """Writes name.pdf, .svg, .png and .csv. Returns the SVG's path."""
    with new_figure(folder) as (figure, ax):
        plot(ax)
        _label_decades_plainly(ax)
        _settle_layout(figure, ax)
        for kind, metadata in _UNDATED.items():
            figure.savefig(folder / f"{name}.{kind}", dpi=300, metadata=metadata)
    rows = (
        (line.series_name, float(x), float(y))
        for line in ax.get_lines()
        if hasattr(line, "series_name")
        for x, y in np.asarray(line.get_xydata())
    )
    write_csv(folder / f"{name}.csv", ("series", ax.get_xlabel() or "position", ax.get_ylabel()), rows)
    return folder / f"{name}.svg"
