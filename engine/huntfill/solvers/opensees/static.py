"""Displacement control in OpenSees."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from huntfill.laws.iwan import Iwan, WeakeningIwan
from huntfill.mesh.parts import Event, Mesh
from huntfill.quantities import Array
from huntfill.solvers.demands import LimitReached
from huntfill.solvers.opensees.domain import OWN_TAG, Domain
from huntfill.solvers.opensees.gauges import GaugeWatch
from huntfill.solvers.opensees.scripts.observing import Observer
from huntfill.solvers.static import STATIC_TOLERANCE_M, Shedding
from huntfill.user_models.user_model import Structure

Rung = tuple[str, int]  # an algorithm and its iterations
_FAST: Rung = ("KrylovNewton", 40)
# Where members must unload, the tangent of yielded steel throws them far past that. The elastic one does not.
_ELASTIC: Rung = ("KrylovNewton -iterate initial -increment initial", 1000)
_PERSISTENT: tuple[Rung, ...] = (_FAST, ("Newton", 40), ("NewtonLineSearch", 60), _ELASTIC)
_MOST_DENSE_EQUATIONS = 2500  # their matrix takes 250 MB on its way to Python


def with_weakening_springs(mesh: Mesh) -> Mesh:
    """The mesh to build for a static analysis."""
    springs = (
        replace(spring, law=WeakeningIwan(spring.law.parts, spring.law.thresholds))
        if isinstance(spring.law, Iwan) and spring.law.breaks_whole
        else spring
        for spring in mesh.springs
    )
    return replace(mesh, springs=tuple(springs))


class OpenSeesStatic:
    def __init__(self, domain: Domain, pattern: Array, structure: Structure, observer: Observer | None = None) -> None:
        self._observer = observer or Observer(None)
        sways, self._weight_kN = structure.sways, sum(floor.weight_kN for floor in structure.floors)
        self._domain, ops = domain, domain.ops
        self._add_loads(pattern)
        domain.reset_analysis()
        self._use(_FAST)
        ops.integrator("LoadControl", 0.0)
        ops.analysis("Static")
        ops.initialize()  # OpenSees crashes if it drops a SparseSYM that was never set up
        self._is_dense = False
        self._freedoms = [
            (domain.leader(nodes[0]), domain.direction) for nodes in domain.floor_nodes
        ] + self._free_rotations()
        self._scales = np.where(np.arange(len(self._freedoms)) < len(pattern), domain.metres, 1.0)
        self._freedoms += [(node + 1, freedom + 1) for node, freedom, _ in sways]
        self._scales = np.append(self._scales, [1 / arm for *_, arm in sways])
        domain.members.start_counting(static=True)
        self._gauges = GaugeWatch(ops, structure, domain.members, static=True) if isinstance(structure, Mesh) else None
        self._control: tuple[int, float] | None = None
        self._members, self._springs = Shedding(domain.members.weaken), Shedding(domain.members.weaken_spring)
        self._equations = sum(len(ops.nodeDisp(node)) for node in ops.getNodeTags())  # at most

    def freedoms(self) -> Array:
        read = self._domain.ops.nodeDisp
        return np.array([read(*freedom) for freedom in self._freedoms]) * self._scales

    def step(self, freedom: int, increment: float, persist: bool) -> bool:
        ops, members = self._domain.ops, self._domain.members
        if self._is_dense:
            ops.system(self._domain.system)
            self._is_dense = False
        for rung in _PERSISTENT if persist else (_FAST,):
            if rung != self._rung:
                self._use(rung)
            if (freedom, increment) != self._control:
                self._control = (freedom, increment)
                ops.integrator(
                    "DisplacementControl", *self._freedoms[freedom], float(increment / self._scales[freedom])
                )
            if ops.analyze(1) == 0:
                members.count_step()
                members.look_at_springs()
                self._observer.look()
                if self._gauges:
                    self._gauges.look()
                self._members.go_on(members.spent())
                self._springs.go_on(members.spent_springs())
                return bool(np.isfinite(self.base_shear_kN()))
            self._control = None
        return False

    def set_pattern(self, pattern: Array) -> None:
        self._domain.ops.remove("loadPattern", OWN_TAG)
        self._domain.ops.remove("timeSeries", OWN_TAG)
        self._add_loads(pattern)

    def unstable_modes(self) -> int | None:
        """Only the dense system gives its matrix away. Setting it up moves nothing."""
        ops = self._domain.ops
        if self._equations > _MOST_DENSE_EQUATIONS:
            return None
        ops.integrator("LoadControl", 0.0)
        ops.system("FullGeneral")
        ops.initialize()
        terms = np.array(ops.printA("-ret"))
        self._control, self._is_dense = None, True
        return _negative_eigenvalues(terms.reshape(math.isqrt(terms.size), -1))

    def floor_displacements_m(self) -> Array:
        return self._domain.floor_displacements_m()

    def base_shear_kN(self) -> float:
        return self._domain.ops.getTime()

    def spent_members(self) -> int:
        return len(self._domain.members.spent()) + len(self._domain.members.springs_with("fractured"))

    def is_shedding(self) -> bool:
        return self._members.is_under_way or self._springs.is_under_way

    def has_collapsed(self) -> bool:
        return bool(self._observer.collapse or self.limit_reached())

    def limit_reached(self) -> LimitReached | None:
        return self._gauges.limit if self._gauges else None

    def members_with(self, event: Event) -> list[str]:
        members = self._domain.members
        return members.buckled_now() if event == "buckled" else members.with_event(event)

    def _add_loads(self, pattern: Array) -> None:
        domain, ops = self._domain, self._domain.ops
        ops.timeSeries("Linear", OWN_TAG)
        ops.pattern("Plain", OWN_TAG, OWN_TAG)
        for nodes, share in zip(domain.floor_nodes, pattern, strict=True):
            for node in nodes:
                load = np.zeros(len(ops.nodeDisp(node)))
                load[domain.direction - 1] = share / len(nodes) / domain.kilonewtons
                ops.load(node, *load.tolist())

    def _use(self, rung: Rung) -> None:
        self._domain.require_balance(STATIC_TOLERANCE_M, self._weight_kN, rung[1])
        self._domain.ops.algorithm(*rung[0].split())
        self._rung = rung

    def _free_rotations(self) -> list[tuple[int, int]]:
        """Fixed rotations never move, so they are never chosen. Those that follow another node have no equation."""
        ops = self._domain.ops
        followers = set(ops.getConstrainedNodes())
        return [
            (node, freedom)
            for node in ops.getNodeTags()
            for freedom in range(len(ops.nodeCoord(node)) + 1, len(ops.nodeDisp(node)) + 1)
            if node not in followers or freedom not in ops.getConstrainedDOFs(node)
        ]


def _negative_eigenvalues(matrix: Array) -> int | None:
    """Of its symmetric part: as many as the negative pivots, if all are taken from the diagonal (Sylvester)."""
    from scipy.sparse import csc_array  # slow to import, and histories do without
    from scipy.sparse.linalg import splu

    sparse = csc_array(matrix)
    try:
        factors = splu(csc_array(sparse + sparse.T), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    except RuntimeError:  # singular
        return None
    return int((factors.U.diagonal() < 0).sum()) if np.array_equal(factors.perm_r, factors.perm_c) else None
