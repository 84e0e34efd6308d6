"""The solver protocol on the compiled kernels, which only workers pay to import."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import ClassVar

import numpy as np

from huntfill.mesh.parts import Mesh
from huntfill.quantities import Array
from huntfill.solvers.history import History, Shaking
from huntfill.solvers.modal import Modal
from huntfill.solvers.native import support
from huntfill.solvers.native.code_cache import is_compiled
from huntfill.solvers.protocol import Abilities, Analysis, Solver
from huntfill.solvers.static import StaticAnalysis
from huntfill.user_models.user_model import Structure, UserModel


class NativeSolver(Solver):
    abilities = Abilities(meshes_scripts=True, audited_by="opensees", packages=("numba",))
    revisions: ClassVar[Mapping[Analysis, int]] = {"modal": 1, "pushover": 2, "run": 2}
    sound_run_revisions = (1,)

    @property
    def name(self) -> str:
        return "native" if type(self) is NativeSolver else super().name

    def packages(self, structure: Structure) -> tuple[str, ...]:
        """OpenSees's materials change between its releases: IMKBilin did in each from 3.3 to 3.7."""
        return (*super().packages(structure), *["openseespy"] * support.borrows(_mesh_of(structure)))

    def preparations(self, for_histories: bool) -> list[Callable[[], None]]:
        entries = ("newmark", "equilibrium") if for_histories else ("equilibrium",)
        return [partial(_load, entry) for entry in entries if not is_compiled(entry)]

    def warm_up(self) -> None:
        _load("newmark")
        _load("equilibrium")

    def modal(self, structure: Structure) -> Modal:
        from huntfill.solvers.native import analyses

        return analyses.modal(_mesh_of(structure), by_effective_mass=isinstance(structure, UserModel))

    def static(self, structure: Structure, pattern: Array) -> StaticAnalysis:
        from huntfill.solvers.native import analyses

        return analyses.static(_mesh_of(structure), pattern)

    def history(self, structure: Structure, shaking: Shaking, keep_trace: bool = False) -> History:
        from huntfill.solvers.native import analyses

        if isinstance(structure, Mesh):
            return analyses.history(structure, shaking, keep_trace)
        # A script's mesh holds all of its damping, that of `damping_ratio` too.
        run = analyses.history(structure.required_mesh(), replace(shaking, rayleigh=None), keep_trace)
        return _drawn_as(structure, run)

    def reactions(self, model: UserModel) -> Array:
        from huntfill.solvers.native import analyses

        return analyses.reactions(model.required_mesh())


def _mesh_of(structure: Structure) -> Mesh:
    return structure if isinstance(structure, Mesh) else structure.required_mesh()


def _drawn_as(model: UserModel, run: History) -> History:
    """By its outline, as on OpenSees, or as a stick of floors if it has no height. Its events have no times."""
    if run.trace is None or run.trace.deformation is None:
        return run
    trace, deformation = run.trace, run.trace.deformation._replace(skeleton=model.skeleton, onsets={})
    if model.outline is None:
        steps = np.searchsorted(trace.time_s, deformation.time_s)
        poses = np.array([deformation.skeleton.swayed(trace.storey_drifts[step]) for step in steps])
        deformation = deformation._replace(poses=poses)
    return replace(run, trace=replace(trace, deformation=deformation))


def _load(entry: str) -> None:
    from huntfill.solvers.native import analyses

    analyses.load_entry(entry)
