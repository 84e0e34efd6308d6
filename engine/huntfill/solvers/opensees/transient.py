"""Response history of a mesh in OpenSees, and the damping and the shaking that a script's shares with it."""

from __future__ import annotations

from typing import Any

import numpy as np

from huntfill.mesh.parts import Damping, Mesh
from huntfill.quantities import Array, G
from huntfill.solvers.drift import largest_drift
from huntfill.solvers.history import Shaking
from huntfill.solvers.opensees.domain import OWN_TAG, Domain
from huntfill.solvers.opensees.gauges import GaugeWatch
from huntfill.solvers.opensees.ladder import LINE_SEARCH, ON_INITIAL_STIFFNESS, Ladder
from huntfill.solvers.opensees.translate import set_damping

NOT_CONVERGED = "no algorithm converged, even in the shortest step"
NOT_FINITE = "a step gave displacements that are not finite"
_LOOKING_STEPS = 5


def set_rayleigh(ops: Any, factors: tuple[float, float], damping: Damping) -> None:
    (mass, stiffness), initial = factors, damping.stiffness == "initial"
    ops.rayleigh(mass, 0.0, stiffness * initial, stiffness * (not initial))


def shake(domain: Domain, axis: int, ground_g: Array, step_s: float) -> int:
    """Returns the tag of its series."""
    ops, tag = domain.ops, OWN_TAG + axis
    # Values, not a file: a Path series whose file fails to load gives no load and no error.
    ops.timeSeries("Path", tag, "-dt", step_s, "-values", *ground_g.tolist(), 0.0, "-factor", G / domain.metres)
    ops.pattern("UniformExcitation", tag, axis, "-accel", tag)
    return tag


class Transient:
    """One run. Its public attributes fill as it goes."""

    def __init__(self, domain: Domain, mesh: Mesh, shaking: Shaking, algorithm: str) -> None:
        self._domain, self._shaking, self._nodes = domain, shaking, len(mesh.nodes)
        self._heights = np.array([floor.height_m for floor in mesh.floors])
        self._at_rest = domain.floor_displacements_m()
        self.displacements = [np.zeros(len(self._heights))]
        self.accelerations = [np.zeros(len(self._heights))]
        self.loops = [domain.members.loops()]
        self.poses = [self.pose()]
        self.failure = ""

        domain.members.start_counting(static=False)
        self.gauges = GaugeWatch(domain.ops, mesh, domain.members, static=False)
        set_damping(domain.ops, mesh, shaking.rayleigh)
        shake(domain, 1, shaking.ground_g, shaking.step_s)
        weight_kN = sum(floor.weight_kN for floor in mesh.floors)
        self.ladder = Ladder(domain, shaking, weight_kN, (algorithm,), (LINE_SEARCH, ON_INITIAL_STIFFNESS))

    def run(self, keep_loops: bool) -> None:
        domain, ops = self._domain, self._domain.ops
        for step in range(1, len(self._shaking.ground_g)):
            if not self.ladder.advance(self._shaking.step_s):
                self.failure = NOT_CONVERGED
                break
            moved = domain.floor_displacements_m() - self._at_rest
            if not np.isfinite(moved).all():
                self.failure = NOT_FINITE
                break
            self.displacements.append(moved)
            self.accelerations.append(domain.floor_values(ops.nodeAccel))
            if keep_loops:
                self.loops.append(domain.members.loops())
                if step % self._shaking.pose_stride == 0:
                    self.poses.append(self.pose())
            domain.members.count_step()
            self.gauges.look()
            if step % _LOOKING_STEPS == 0:
                domain.members.look()
            if largest_drift(moved, self._heights) >= self._shaking.drift_cap or self.gauges.limit:
                break

    def pose(self) -> list[list[float]]:
        return [self._domain.ops.nodeDisp(node + 1)[:2] for node in range(self._nodes)]
