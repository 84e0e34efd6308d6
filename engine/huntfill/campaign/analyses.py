"""The functions that workers run, where a solver's own methods are not enough."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from importlib import metadata

import numpy as np

from huntfill.motions.motion import Motion
from huntfill.quantities import Array
from huntfill.solvers.cyclic import Loops, cycle
from huntfill.solvers.history import History, HistorySettings, prepare_shaking
from huntfill.solvers.modal import Modal
from huntfill.solvers.opensees.library import opensees
from huntfill.solvers.protocol import Solver
from huntfill.user_models.user_model import Structure
from huntfill.version import VERSION


def history(
    solver: Solver,
    structure: Structure,
    modes: Modal,
    motion: Motion,
    scale: float,
    settings: HistorySettings,
    keep_trace: bool = False,
) -> History:
    return solver.history(structure, prepare_shaking(motion, scale, modes, structure.damping, settings), keep_trace)


def with_versions(solver: Solver, structure: Structure, run: Callable[[], History]) -> tuple[History, dict[str, str]]:
    """Asked of the worker: on a cluster, its packages need not be ours."""
    return run(), {package: version_of(package) for package in ("huntfill", *solver.packages(structure))}


@cache
def version_of(package: str) -> str:
    if package == "huntfill":  # the metadata of an editable install lags its code
        return VERSION
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "not installed"


def cyclic(solver: Solver, structure: Structure, peaks_m: Array, step_m: float) -> Loops:
    return cycle(solver.static(structure, np.ones(1)), peaks_m, step_m, structure.floors[0].height_m)


def opensees_version() -> str:
    return opensees(native_serves=True).version()
