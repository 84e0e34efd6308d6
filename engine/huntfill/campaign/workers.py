"""Starting workers, and getting a solver ready in them."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable
from contextlib import closing
from numbers import Integral
from typing import TypeVar

from huntfill.campaign.cluster_pool import ClusterPool
from huntfill.campaign.jobs import Failure, Job, Pool, value_of
from huntfill.campaign.local_pool import LocalPool, run_alone
from huntfill.campaign.scheduler import Chain, run_chains
from huntfill.errors import InputError
from huntfill.solvers.protocol import Solver
from huntfill.user_models.cross_check import USE_OPENSEES
from huntfill.user_models.user_model import Structure, UserModel

_TIME_LIMIT_S = 6 * 3600.0
_MAX_JOBS = 1024
Value = TypeVar("Value")


def in_worker(call: Callable[[], Value], what: str, blame_input: bool = False) -> Value:
    """In a child process, so that whatever a solver prints, or however it dies, stays there."""
    reply = run_alone(Job(what, call, _TIME_LIMIT_S))
    if blame_input and isinstance(reply, Failure) and reply.worker_died:
        raise InputError(f"{what}: {reply.message}")
    return value_of(reply, what)


def prepare_solver(
    solver: Solver, structures: Iterable[Structure], for_histories: bool, on_this_machine: bool = True
) -> None:
    for structure in structures:
        if isinstance(structure, UserModel) and not solver.abilities.runs_scripts:
            raise InputError(
                f"{structure.script}: the {solver.name} solver cannot analyse an OpenSeesPy script or a Tcl one."
                f" {USE_OPENSEES}"
            )
        if isinstance(structure, UserModel) and solver.abilities.meshes_scripts:
            structure.required_mesh()
    calls = solver.preparations(for_histories) if on_this_machine else []
    if not calls:
        return
    logging.getLogger("huntfill").warning("Compiling the %s solver. This takes about 20 seconds, once.", solver.name)

    def compiling(number: int) -> Chain:
        value_of((yield Job(f"compile:{number}", calls[number], _TIME_LIMIT_S)), f"compiling the {solver.name} solver")

    with closing(LocalPool()) as pool:
        run_chains(map(compiling, range(len(calls))), pool)


def open_pool(jobs: int | None, scheduler: str | None) -> Pool:
    if jobs is not None and not (isinstance(jobs, Integral) and 1 <= jobs <= _MAX_JOBS):
        raise InputError(f"--jobs must be from 1 to {_MAX_JOBS}. Leave it out to use every core.")
    if jobs and scheduler:
        raise InputError("--jobs does not apply with --scheduler: the cluster's workers set the number.")
    return ClusterPool(scheduler) if scheduler else LocalPool(jobs)
