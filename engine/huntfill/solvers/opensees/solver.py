"""The solver protocol on OpenSees."""

from __future__ import annotations

import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from huntfill.mesh.parts import EVENTS, Body
from huntfill.quantities import Array
from huntfill.solvers.history import History, Shaking
from huntfill.solvers.modal import Modal, lateral_modes
from huntfill.solvers.opensees.domain import build
from huntfill.solvers.opensees.eigen import eigenpairs
from huntfill.solvers.opensees.scripts import probes
from huntfill.solvers.opensees.scripts.building import build_script
from huntfill.solvers.opensees.scripts.history import script_history
from huntfill.solvers.opensees.scripts.modes import ScriptModes
from huntfill.solvers.opensees.scripts.observing import Observer
from huntfill.solvers.opensees.static import OpenSeesStatic, with_weakening_springs
from huntfill.solvers.opensees.transient import Transient
from huntfill.solvers.protocol import Abilities, Analysis, Solver
from huntfill.solvers.response import Response, summarise
from huntfill.user_models.user_model import Structure, UserModel


@dataclass(frozen=True)
class OpenSeesSolver(Solver):
    """The defaults are the tuned settings; the benchmark also runs others."""

    abilities = Abilities(packages=("openseespy",))
    revisions: ClassVar[Mapping[Analysis, int]] = {"modal": 1, "pushover": 2, "run": 1}

    system: str = "SparseSYM"
    algorithm: str = "KrylovNewton"

    @property
    def name(self) -> str:
        return "opensees" if type(self) is OpenSeesSolver else super().name

    def parameters(self) -> dict[str, Any]:
        return {} if self == OpenSeesSolver() else super().parameters()

    def modal(self, structure: Structure) -> Modal:
        if isinstance(structure, UserModel):
            return lateral_modes(ScriptModes(build_script(structure).domain), structure.floors)
        domain = build(structure, "BandGeneral")
        has_element_mass = any(isinstance(element, Body) and element.mass_t for element in structure.elements)
        if has_element_mass or any(tie.rigid for tie in structure.ties):  # the dense solver would find false modes
            return lateral_modes(ScriptModes(domain), structure.floors)
        return lateral_modes(lambda count: eigenpairs(domain, count), structure.floors)

    def static(self, structure: Structure, pattern: Array) -> OpenSeesStatic:
        if isinstance(structure, UserModel):
            domain, observe = build_script(structure)
            return OpenSeesStatic(domain, pattern, structure, Observer(observe))
        return OpenSeesStatic(build(with_weakening_springs(structure), self.system), pattern, structure)

    def reactions(self, model: UserModel) -> Array:
        domain = build_script(model).domain
        forces = (force for _, force in sorted(probes.reactions(domain.ops).items()))
        padded = np.array([np.pad(force, (0, 3 - len(force))) for force in forces])
        return padded * domain.kilonewtons * [1.0, 1.0, domain.metres]

    def history(self, structure: Structure, shaking: Shaking, keep_trace: bool = False) -> History:
        if isinstance(structure, UserModel):
            return script_history(structure, shaking, keep_trace)
        started = time.process_time()
        domain = build(structure, self.system)
        run = Transient(domain, structure, shaking, self.algorithm)
        run.run(keep_trace)
        members = domain.members
        members.look_at_springs()
        response = Response(
            displacements_m=np.array(run.displacements),
            accelerations_m_s2=np.array(run.accelerations),
            converged=not run.failure,
            events={event: members.with_event(event) for event in EVENTS},
            loosened_steps=run.ladder.loosened_steps,
            cpu_s=time.process_time() - started,
            message=run.failure,
            member_names=members.names,
            spring_names=members.springs.names,
            member_loops=np.reshape(run.loops, (len(run.loops), len(run.loops[0]), 2)) if keep_trace else None,
            gauged=run.gauges.result(keep_trace),
            mesh=structure,
            poses_m=np.array([*run.poses, run.pose()]) if keep_trace else None,
        )
        return summarise(response, shaking, structure.floors)
