"""The solver protocol on OpenSees."""

from __future__ import annotations

import time
from dataclasses import dataclass

import numpy as np

from huntfill.quantities import Array
from huntfill.solvers.history import History, Response, Shaking, summarise
from huntfill.solvers.modal import Modal, lateral_modes
from huntfill.solvers.opensees.domain import build
from huntfill.solvers.opensees.eigen import eigenpairs
from huntfill.solvers.opensees.static import OpenSeesStatic
from huntfill.solvers.opensees.transient import Transient
from huntfill.solvers.protocol import Solver
from huntfill.structure.user_model import Structure


@dataclass(frozen=True)
class OpenSeesSolver(Solver):
    """The defaults are the tuned settings; the benchmark also runs others."""

    system: str = "SparseSYM"
    algorithm: str = "KrylovNewton"

    def modal(self, structure: Structure) -> Modal:
        domain = build(structure, "BandGeneral")
        return lateral_modes(lambda count: eigenpairs(domain, count), structure.floors)

    def static(self, structure: Structure, pattern: Array) -> OpenSeesStatic:
        return OpenSeesStatic(build(structure, self.system), pattern)

    def history(self, structure: Structure, shaking: Shaking, keep_trace: bool = False) -> History:
        started = time.process_time()
        domain = build(structure, self.system)
        run = Transient(domain, structure, shaking, self.algorithm)
        run.run(keep_trace)
        names = domain.braces.names
        response = Response(
            displacements_m=np.array(run.displacements),
            accelerations_m_s2=np.array(run.accelerations),
            converged=not run.failure,
            buckled=tuple(name for name in names if name in run.buckled),
            fractured=tuple(domain.braces.fractured()),
            loosened_steps=run.loosened_steps,
            cpu_s=time.process_time() - started,
            message=run.failure,
            brace_names=names,
            brace_loops=np.reshape(run.loops, (len(run.loops), len(names), 2)) if keep_trace else None,
        )
        return summarise(response, shaking, structure.floors)
