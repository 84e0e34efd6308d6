"""Worker processes on this machine. Each has its own executor, so that one's death does not touch the others."""

from __future__ import annotations

import concurrent.futures
import os
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from joblib import cpu_count
from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor

from huntfill.campaign import worker
from huntfill.campaign.jobs import Done, Failure, Job
from huntfill.errors import AnalysisError

_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_ALLOWED_GROWTH_BYTES = 120 * 2**20  # over what a worker held after its first job
_DRAIN_S = 2.0


class _Place:
    """A place for one job at a time. Its process starts when needed, and is replaced after a fault or a leak."""

    def __init__(self, log: Path) -> None:
        self._log = str(log)
        self._executor: Any = None
        self._last_started: Any = None
        self._first_memory: int | None = None
        self.job: Job | None = None
        self.future: Any = None
        self._deadline = 0.0

    def submit(self, job: Job) -> None:
        self.future = self.start(job.call)
        self.job, self._deadline = job, time.monotonic() + job.time_limit_s

    def start(self, call: Callable[[], Any]) -> Any:
        self._executor = self._executor or ProcessPoolExecutor(
            1, initializer=worker.start, initargs=(os.getpid(), self._log), env=_ONE_THREAD
        )
        try:
            self._last_started = self._executor.submit(worker.perform, call, self._log)
        except BrokenProcessPool:  # it died while idle
            self.stop()
            return self.start(call)
        return self._last_started

    def reply(self) -> Done | Failure | None:
        if not self.future.done():
            if self.job is None or time.monotonic() < self._deadline:
                return None
            self.stop()
            return Failure("timed_out", f"stopped after {self.job.time_limit_s:g} s")
        try:
            reply, memory = self.future.result()
        except BrokenProcessPool:
            self.stop()
            return Failure("crashed", f"the worker process died. {worker.tail_of(self._log)}".strip(), worker_died=True)
        self._first_memory = self._first_memory or memory
        if memory > self._first_memory + _ALLOWED_GROWTH_BYTES or isinstance(reply, Failure):
            self.stop()
        return reply

    def stop(self) -> None:
        executor, self._executor, self._first_memory = self._executor, None, None
        if executor:
            self._let_the_queue_drain()
            executor.shutdown(kill_workers=True)

    def _let_the_queue_drain(self) -> None:
        """loky's own thread dies with a traceback if it is shut down before it has passed on every call."""
        future, deadline = self._last_started, time.monotonic() + _DRAIN_S
        while future and not (future.running() or future.done()) and time.monotonic() < deadline:
            time.sleep(0.001)


class LocalPool:
    is_local = True

    def __init__(self, jobs: int | None = None) -> None:
        try:
            self._logs = tempfile.TemporaryDirectory(prefix="huntfill-", ignore_cleanup_errors=True)
        except OSError as error:
            raise AnalysisError(
                f"the workers have nowhere to write ({error.strerror}). Make room, or set TMPDIR to a folder with some."
            ) from None
        self._places = [_Place(Path(self._logs.name) / f"{index}.log") for index in range(jobs or cpu_count())]

    def free_places(self) -> int:
        return sum(place.job is None for place in self._places)

    def idle_workers(self) -> int:
        return self.free_places()

    def submit(self, job: Job) -> None:
        next(place for place in self._places if place.job is None).submit(job)

    def warm_up(self, call: Callable[[], None]) -> None:
        for place in self._places:
            place.start(partial(worker.load_for_good, call))

    def collect(self, wait_s: float) -> list[tuple[Job, Done | Failure]]:
        busy = [place for place in self._places if place.job]
        concurrent.futures.wait([place.future for place in busy], wait_s, concurrent.futures.FIRST_COMPLETED)
        ended = []
        for place in busy:
            if place.job and (reply := place.reply()):
                ended.append((place.job, reply))
                place.job = None
        return ended

    def close(self) -> None:
        for place in self._places:
            place.stop()
        self._logs.cleanup()


def run_alone(job: Job, pool: LocalPool | None = None, on_wait: Callable[[], None] | None = None) -> Done | Failure:
    """Do one job in a worker, and wait for it."""
    used = pool or LocalPool(1)
    try:
        used.submit(job)
        while not (ended := used.collect(0.2)):
            if on_wait:
                on_wait()
        return ended[0][1]
    finally:
        if pool is None:
            used.close()
