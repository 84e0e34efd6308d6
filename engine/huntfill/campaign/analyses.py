"""The functions that workers run. This module is all that a worker imports of the campaign."""

from __future__ import annotations

import numpy as np

from huntfill.motions.record import Record
from huntfill.quantities import Array
from huntfill.solvers import SolverName, get_solver
from huntfill.solvers.history import History, HistorySettings, prepare_shaking
from huntfill.solvers.modal import Modal
from huntfill.solvers.opensees.library import opensees
from huntfill.solvers.protocol import Solver
from huntfill.solvers.pushover import PushoverCurve, PushoverSettings
from huntfill.solvers.static import CyclicTest, cycle
from huntfill.structure.user_model import Structure

AnySolver = SolverName | Solver


def _solver(solver: AnySolver) -> Solver:
    return get_solver(solver) if isinstance(solver, str) else solver


def modal(solver: AnySolver, structure: Structure) -> Modal:
    return _solver(solver).modal(structure)


def pushover(solver: AnySolver, structure: Structure, pattern: Array, settings: PushoverSettings) -> PushoverCurve:
    return _solver(solver).pushover(structure, pattern, settings)


def history(
    solver: AnySolver,
    structure: Structure,
    modes: Modal,
    record: Record,
    scale: float,
    settings: HistorySettings,
    keep_trace: bool = False,
) -> History:
    return _solver(solver).history(
        structure, prepare_shaking(record, scale, modes, structure.damping, settings), keep_trace
    )


def cyclic(solver: AnySolver, structure: Structure, peaks_m: Array, step_m: float) -> CyclicTest:
    return cycle(_solver(solver).static(structure, np.ones(1)), peaks_m, step_m)


def opensees_version() -> str:
    return opensees().version()


def compile_native() -> None:
    from huntfill.solvers.native.solver import compile_kernels

    compile_kernels()
