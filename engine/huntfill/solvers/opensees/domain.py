"""A structure built in OpenSees and standing under gravity."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from huntfill.errors import AnalysisError
from huntfill.mesh.freedoms import Freedoms
from huntfill.mesh.parts import Connector, Mesh
from huntfill.quantities import Array
from huntfill.solvers.history import UNBALANCE_LIMIT
from huntfill.solvers.opensees.library import opensees
from huntfill.solvers.opensees.members import MemberWatch
from huntfill.solvers.opensees.translate import Translator
from huntfill.solvers.static import STATIC_TOLERANCE_M

OWN_TAG = 987_000_000  # far above the tags of any user's script
_GRAVITY_STEPS = 5
_PENALTY = ("Penalty", 1e14, 1e14)  # in kN and m. No other handler takes a tie to the end of a rigid arm.


@dataclass(frozen=True)
class Domain:
    """Reads the model in our units, whatever its own."""

    ops: Any
    floor_nodes: list[list[int]]
    members: MemberWatch
    direction: int = 1
    metres: float = 1.0  # in one of the model's length units
    kilonewtons: float = 1.0
    constraints: tuple[str | float, ...] = ("Plain",)
    system: str = "SparseSYM"
    base_nodes: Mapping[int, int] = field(default_factory=dict)  # by axis, where the base moves

    def reset_analysis(self) -> None:
        self.ops.wipeAnalysis()
        self.ops.constraints(*self.constraints)
        self.ops.numberer("RCM")
        self.ops.system(self.system)

    def floor_values(self, read: Any) -> Array:
        """Displacements (m) or accelerations (m/s2), by the OpenSees function that reads one node."""
        way = self.direction
        return np.array([sum([read(n, way) for n in nodes]) / len(nodes) for nodes in self.floor_nodes]) * self.metres

    def floor_displacements_m(self) -> Array:
        """From the base."""
        base = self.base_nodes.get(self.direction)
        moved = 0.0 if base is None else self.ops.nodeDisp(base, self.direction) * self.metres
        return self.floor_values(self.ops.nodeDisp) - moved

    def leader(self, node: int) -> int:
        """The node that has the equation for its sway."""
        for _ in self.ops.getConstrainedNodes() if self.constraints != _PENALTY else ():
            if node not in self.ops.getConstrainedNodes() or self.direction not in self.ops.getConstrainedDOFs(node):
                break
            node = next(
                n for n in self.ops.getRetainedNodes(node) if self.direction in self.ops.getConstrainedDOFs(node, n)
            )
        return node

    def require_balance(self, tolerance_m: float, weight_kN: float, iterations: int) -> None:
        """The displacement norm alone can pass while forces do not balance, above all with Krylov acceleration."""
        # The norm holds rotations too, so a small unit of length must not loosen it.
        # Exactly these arguments: without the print flag OpenSees falls back to its default test.
        unbalance = UNBALANCE_LIMIT * weight_kN / self.kilonewtons
        self.ops.test("NormDispAndUnbalance", min(tolerance_m, tolerance_m / self.metres), unbalance, iterations, 0)


def build(mesh: Mesh, system: str = "SparseSYM") -> Domain:
    """Always from nothing: OpenSees's reset() would leave fatigue damage behind."""
    ops = opensees(native_serves=True)
    ops.wipe()
    freedoms = Freedoms(mesh)
    Translator(ops).translate(mesh, freedoms)
    domain = Domain(
        ops,
        [[node + 1 for node in floor.nodes] for floor in mesh.floors],
        MemberWatch(ops, mesh),
        constraints=_PENALTY if any(tie.rigid for tie in mesh.ties) else ("Plain",),
        system=system if system != "SparseSYM" else _fit_system(mesh, freedoms),
        base_nodes={} if mesh.base is None else {1: mesh.base + 1},
    )
    if (modal := mesh.modal_damping) and not modal.under_gravity:
        _damp_modes(domain, modal.ratios)
    domain.reset_analysis()
    ops.test("NormDispIncr", STATIC_TOLERANCE_M, 50)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1 / _GRAVITY_STEPS)
    ops.analysis("Static")
    if ops.analyze(_GRAVITY_STEPS) != 0:
        raise AnalysisError("the frame cannot carry its gravity load. Check the weights and gravity_share.")
    ops.loadConst("-time", 0.0)
    if modal and modal.under_gravity:
        _damp_modes(domain, modal.ratios)
    return domain


def _fit_system(mesh: Mesh, freedoms: Freedoms) -> str:
    """SparseSYM crashes on one equation, loses the stiffness between tied freedoms, and misplaces modal damping."""
    if len(freedoms.own) <= 1:
        return "BandGeneral"
    for element in mesh.elements:
        is_unsymmetric = isinstance(element, Connector) and any(element.p_delta or ())
        starts, ends = ({freedoms.root((node, f)) for f in range(3)} for node in (element.i, element.j))
        start, end = mesh.nodes[element.i], mesh.nodes[element.j]
        if is_unsymmetric or (starts & ends and (start.x, start.y) != (end.x, end.y)):
            return "UmfPack"
    return "UmfPack" if mesh.modal_damping or any(tie.rigid for tie in mesh.ties) else "SparseSYM"


def _damp_modes(domain: Domain, ratios: tuple[float, ...]) -> None:
    domain.reset_analysis()
    try:
        found = domain.ops.eigen(len(ratios))
    except domain.ops.OpenSeesError:  # few freedoms have mass
        found = domain.ops.eigen("-fullGenLapack", len(ratios))
    domain.ops.modalDamping(*map(float, ratios[: len(found)]))
