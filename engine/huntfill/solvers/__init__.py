"""Modal, pushover and response-history analysis behind one protocol."""

from __future__ import annotations

from typing import Literal

from huntfill.solvers.protocol import Solver

SolverName = Literal["opensees", "native"]


def get_solver(name: SolverName) -> Solver:
    """Imports only the solver that is asked for."""
    if name == "native":
        from huntfill.solvers.native.solver import NativeSolver

        return NativeSolver()
    from huntfill.solvers.opensees.solver import OpenSeesSolver

    return OpenSeesSolver()
