"""Waiting for one analysis, with its progress shown if it takes long."""

from __future__ import annotations

import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from huntfill.campaign.jobs import Done, Failure, Job
from huntfill.campaign.local_pool import run_alone
from huntfill.report.progress_bar import status_line
from huntfill.solvers.heartbeat import beating_into, last_beat

PATIENCE_S = 3.0


def run_watched(job: Job, what: str, progress: bool | None) -> Done | Failure:
    with status_line(progress) as show, tempfile.TemporaryDirectory(prefix="huntfill-") as folder:
        if show is None:
            return run_alone(job)
        file, started, reached = Path(folder) / "progress", time.monotonic(), ""

        def look() -> None:
            nonlocal reached
            reached = last_beat(file) or reached  # it is empty while it is being written
            if (waited_s := time.monotonic() - started) >= PATIENCE_S:
                show(f"{what}: {reached or 'running'}, after {waited_s:.0f} s")

        return run_alone(replace(job, call=partial(beating_into, file, job.call)), on_wait=look)
