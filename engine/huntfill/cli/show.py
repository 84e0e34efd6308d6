"""Printing: results go to stdout, progress and warnings to stderr."""

from __future__ import annotations

import json
import sys
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, TextColumn
from rich.progress import Progress as Bar
from rich.table import Table as RichTable
from rich.text import Text

from huntfill.campaign.codec import to_plain
from huntfill.campaign.progress import Listener, Progress
from huntfill.report.tables import Table

_LOG_INTERVAL_S = 10.0
_PIPE_WIDTH = 160


def document(content: Any) -> None:
    print(json.dumps(to_plain(content), indent=2, allow_nan=False))


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def table(content: Table) -> None:
    drawn = RichTable(
        title=Text(_printable(content.title)),
        title_justify="left",
        box=box.SIMPLE_HEAD,
        pad_edge=False,
        collapse_padding=True,
    )
    for title in content.header:
        drawn.add_column(Text(title), overflow="fold")
    for row in content.text_rows():
        drawn.add_row(*(Text(_printable(cell)) for cell in row))
    Console(width=None if sys.stdout.isatty() else _PIPE_WIDTH).print(drawn)


def facts(title: str, content: Mapping[str, Any]) -> None:
    """The single values of a JSON document."""
    table(
        Table(
            "",
            title,
            ("quantity", "value"),
            [(k, v) for k, v in content.items() if not isinstance(v, dict | list | tuple)],
        )
    )


def warnings(texts: Iterable[str]) -> None:
    for text in texts:
        print(f"warning: {_printable(text)}", file=sys.stderr)


def _time_left(now: Progress) -> str:
    return "" if now.time_left_s is None else f"about {timedelta(seconds=round(now.time_left_s))} left"


@contextmanager
def progress() -> Iterator[Listener]:
    """A bar on a terminal; otherwise a line at each stage and every few seconds."""
    console = Console(stderr=True)
    last_stage, last_time = "", 0.0

    def log(now: Progress) -> None:
        nonlocal last_stage, last_time
        if now.stage != last_stage or time.monotonic() > last_time + _LOG_INTERVAL_S:
            last_stage, last_time = now.stage, time.monotonic()
            counts = f"{now.runs_done}/{now.runs_planned} runs ({now.runs_reused} reused)" if now.runs_planned else ""
            print(", ".join(filter(None, (now.stage, counts, _time_left(now)))), file=sys.stderr, flush=True)

    columns = (TextColumn("{task.description}"), BarColumn(), MofNCompleteColumn(), TextColumn("{task.fields[left]}"))
    try:
        if not sys.stderr.isatty():
            yield log
            return
        with Bar(*columns, console=console, transient=True, redirect_stdout=False) as bar:
            task = bar.add_task("reading", total=None, left="")
            yield lambda now: bar.update(
                task,
                description=now.stage,
                completed=now.runs_done,
                total=now.runs_planned or None,
                left=_time_left(now),
            )
    except KeyboardInterrupt:
        print("Stopped. Finished runs are kept: run the same command to resume.", file=sys.stderr)
        raise
