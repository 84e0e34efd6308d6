"""Runs many chains of jobs on one pool. Within a chain, each job may depend on the replies before it."""

from __future__ import annotations

import contextlib
import heapq
from collections import Counter
from collections.abc import Callable, Generator, Iterable
from itertools import count

from huntfill.campaign.jobs import Done, Failure, Job, Pool

Chain = Generator[Job, Done | Failure, None]

_TICK_S = 0.2
_ATTEMPTS = 2  # a worker may be killed from outside: only a job that dies twice has crashed


def run_chains(chains: Iterable[Chain], pool: Pool, on_tick: Callable[[], None] = lambda: None) -> None:
    ready: list[tuple[float, int, Job]] = []
    waiting: dict[str, list[Chain]] = {}  # chains that ask for the same job share its reply
    deaths: Counter[str] = Counter()
    arrival = count()

    def enqueue(job: Job) -> None:
        heapq.heappush(ready, (-job.work_left, next(arrival), job))

    def resume(chain: Chain, reply: Done | Failure | None) -> None:
        with contextlib.suppress(StopIteration):
            job = next(chain) if reply is None else chain.send(reply)
            if job.key not in waiting:
                enqueue(job)
            waiting.setdefault(job.key, []).append(chain)

    for chain in chains:
        resume(chain, None)
    while waiting:
        while ready and pool.free_places() > 0:
            pool.submit(heapq.heappop(ready)[2])
        on_tick()
        for job, reply in pool.collect(_TICK_S):
            if isinstance(reply, Failure) and reply.worker_died:
                deaths[job.key] += 1
                if deaths[job.key] < _ATTEMPTS:
                    enqueue(job)
                    continue
            for chain in waiting.pop(job.key):
                resume(chain, reply)
