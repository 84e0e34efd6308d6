"""The figures of a study's report, drawn here or by workers."""

from __future__ import annotations

import base64
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

from huntfill.campaign.jobs import Job, Pool, value_of
from huntfill.outputs import file_stem
from huntfill.report.figures import save_figure
from huntfill.results.results import Results
from huntfill.results.store import load_results

Plots = list[tuple[str, str, Callable[..., None]]]  # file name, caption, and a function of ax
_Figure = tuple[str, str, Callable[..., None]]  # subject, file name and function
_Wanted = list[_Figure]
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
    """Each process takes the next figure that no other has, so a helper that starts late draws fewer."""
    with tempfile.TemporaryDirectory(prefix="huntfill-", ignore_cleanup_errors=True) as taken:
        waiting = min(helpers.number, len(wanted) - 1)
        for number in range(waiting):
            call = partial(_draw_stored, out.resolve(), wanted, Path(taken))
            helpers.pool.submit(Job(f"figures:{number}", call, _TIME_LIMIT_S))
        files = _draw(out, results, _not_yet_taken(wanted, Path(taken)))
        while waiting > 0:
            for _, reply in helpers.pool.collect(1.0):
                files |= value_of(reply, "drawing the figures")
                waiting -= 1
    return files


def _not_yet_taken(wanted: _Wanted, taken: Path) -> Iterator[_Figure]:
    for number, figure in enumerate(wanted):
        try:
            (taken / str(number)).touch(exist_ok=False)
        except FileExistsError:
            continue
        yield figure


def _draw(out: Path, results: Results, wanted: Iterable[_Figure]) -> _Files:
    def saved(subject: str, name: str, plot: Callable[..., None]) -> Path:
        return save_figure(out / "figures", f"{file_stem(subject)}-{name}", lambda ax: plot(ax, results, subject))

    return {(subject, name): saved(subject, name, plot) for subject, name, plot in wanted}


def _draw_stored(out: Path, wanted: _Wanted, taken: Path) -> _Files:
    return _draw(out, load_results(out), _not_yet_taken(wanted, taken))
