"""Showing a campaign's progress in a terminal, a log or a notebook."""

from __future__ import annotations

import html
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

from huntfill.campaign.progress import Listener, Progress
from huntfill.errors import InputError

_LOG_INTERVAL_S = 10.0


@contextmanager
def listening(progress: Listener | bool | None) -> Iterator[Listener | None]:
    """True asks for a bar, and None for one only in a notebook."""
    if callable(progress) or progress is False:
        yield progress or None
    elif progress not in (True, None):
        raise InputError("progress must be True, False or a function.")
    elif _is_notebook():
        yield _notebook_bar()
    elif progress and sys.stderr.isatty():
        with _terminal_bar() as listener:
            yield listener
    else:
        yield _log_lines() if progress else None


@contextmanager
def status_line(progress: bool | None) -> Iterator[Callable[[str], None] | None]:
    """For one analysis. Nothing appears until the first text is given."""
    if progress not in (True, False, None):
        raise InputError("progress must be True or False.")
    if progress is not False and _is_notebook():
        yield _notebook_line()
    elif progress and sys.stderr.isatty():
        from rich import console, live, text

        with live.Live(console=console.Console(stderr=True), transient=True, redirect_stdout=False) as line:
            yield lambda words: line.update(text.Text(words))
    else:
        yield _logged_line() if progress else None


def _notebook_line() -> Callable[[str], None]:
    from IPython.display import display

    handle = None

    def update(words: str) -> None:
        nonlocal handle
        handle = handle or display({"text/plain": words}, raw=True, display_id=True)
        handle.update({"text/plain": words}, raw=True)

    return update


def _logged_line() -> Callable[[str], None]:
    due = 0.0

    def log(words: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _LOG_INTERVAL_S
            print(words, file=sys.stderr, flush=True)

    return log


def _is_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")


def _time_left(now: Progress) -> str:
    return "" if now.time_left_s is None else f"about {timedelta(seconds=round(now.time_left_s))} left"


def _in_words(now: Progress) -> str:
    counts = f"{now.runs_done}/{now.runs_planned} runs ({now.runs_reused} reused)" if now.runs_planned else ""
    return ", ".join(filter(None, (now.stage, counts, _time_left(now))))


def _notebook_bar() -> Listener:
    """Plain HTML that is replaced in place, so that it needs no widgets."""
    from IPython.display import display

    handle = display({"text/plain": "starting"}, raw=True, display_id=True)

    def update(now: Progress) -> None:
        bar = f'<progress value="{now.runs_done}" max="{max(now.runs_planned, 1)}"></progress>'
        handle.update({"text/plain": _in_words(now), "text/html": f"{bar} {html.escape(_in_words(now))}"}, raw=True)

    return update


def _log_lines() -> Listener:
    """A line at each stage, and every few seconds."""
    last_stage, last_time = "", 0.0

    def log(now: Progress) -> None:
        nonlocal last_stage, last_time
        if now.stage != last_stage or time.monotonic() > last_time + _LOG_INTERVAL_S:
            last_stage, last_time = now.stage, time.monotonic()
            print(_in_words(now), file=sys.stderr, flush=True)

    return log


@contextmanager
def _terminal_bar() -> Iterator[Listener]:
    from rich import console, progress

    text = progress.TextColumn
    columns = (
        text("{task.description}"),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        text("{task.fields[left]}"),
    )
    with progress.Progress(
        *columns, console=console.Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("starting", total=None, left="")
        yield lambda now: bar.update(
            task, description=now.stage, completed=now.runs_done, total=now.runs_planned or None, left=_time_left(now)
        )
