"""The figures of a study's report, drawn here or by workers."""

from __future__ import annotations

import base64
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

from huntfill.campaign.jobs import Job, Pool, value_of
from huntfill.outputs import file_stem
from huntfill.report.figures import save_figure
from huntfill.results.results import Results
from huntfill.results.store import load_results

Plots = list[tuple[str, str, Callable[..., None]]]  # file name, caption, and a function of ax
_Wanted = list[tuple[str, str, Callable[..., None]]]  # subject, file name and function
_Files = dict[tuple[str, str], Path]

_TIME_LIMIT_S = 6 * 3600.0


class Gallery(NamedTuple):
    subject: str  # a model or a group
    plots: Plots


class ShownFigure(NamedTuple):
    caption: str
    svg: Path

    @property
    def data(self) -> str:
        return base64.b64encode(self.svg.read_bytes()).decode()


class Helpers(NamedTuple):
    """So many workers of a pool on this machine draw beside this process."""

    pool: Pool
    number: int


def draw_galleries(
    out: Path, results: Results, galleries: Mapping[str, Gallery], helpers: Helpers | None
) -> dict[str, dict[str, ShownFigure]]:
    """By the gallery's title and the figure's name."""
    wanted = [(subject, name, plot) for subject, plots in galleries.values() for name, _, plot in plots]
    if helpers and _is_built_in(results):
        files = _draw_with(helpers, out, results, wanted)
    else:
        files = _draw(out, results, wanted)
    return {
        title: {name: ShownFigure(caption, files[subject, name]) for name, caption, _ in plots}
        for title, (subject, plots) in galleries.items()
    }


def _is_built_in(results: Results) -> bool:
    """Workers do not know a system or a code that the user's program has added."""
    parts = (part for model in results.models.values() for part in (model.building, model.seismic) if part)
    return all(type(part).__module__.startswith("huntfill.") for part in parts)


def _draw_with(helpers: Helpers, out: Path, results: Results, wanted: _Wanted) -> _Files:
    shares = min(helpers.number + 1, len(wanted))
    for share in range(1, shares):
        call = partial(_draw_stored, out.resolve(), wanted[share::shares])
        helpers.pool.submit(Job(f"figures:{share}", call, _TIME_LIMIT_S))
    files, waiting = _draw(out, results, wanted[::shares]), shares - 1
    while waiting:
        for _, reply in helpers.pool.collect(1.0):
            files |= value_of(reply, "drawing the figures")
            waiting -= 1
    return files


def _draw(out: Path, results: Results, wanted: _Wanted) -> _Files:
    def saved(subject: str, name: str, plot: Callable[..., None]) -> Path:
        return save_figure(out / "figures", f"{file_stem(subject)}-{name}", lambda ax: plot(ax, results, subject))

    return {(subject, name): saved(subject, name, plot) for subject, name, plot in wanted}


def _draw_stored(out: Path, wanted: _Wanted) -> _Files:
    return _draw(out, load_results(out), wanted)
