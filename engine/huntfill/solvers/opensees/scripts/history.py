"""A script's response history. A step of a small model takes under 0.1 ms, so the loop keeps to plain floats."""

from __future__ import annotations

import math
import time
from dataclasses import replace

import numpy as np

from huntfill.mesh.parts import EVENTS
from huntfill.quantities import Array
from huntfill.solvers.gauging import Gauged
from huntfill.solvers.history import History, Shaking
from huntfill.solvers.opensees.domain import Domain
from huntfill.solvers.opensees.ladder import LINE_SEARCH, ON_INITIAL_STIFFNESS, Algorithm, Ladder
from huntfill.solvers.opensees.scripts.building import build_script
from huntfill.solvers.opensees.scripts.observing import Observer
from huntfill.solvers.opensees.transient import NOT_CONVERGED, NOT_FINITE, set_rayleigh, shake
from huntfill.solvers.response import Response, summarise
from huntfill.user_models.outline import Outline
from huntfill.user_models.user_model import UserModel

# Plain Newton cycles at a hinge's corners. Krylov's method does not, but may try rotations of whole radians there.
_ALGORITHM: Algorithm = ("KrylovNewton",)
_FALLBACKS = (("KrylovNewton", "-maxDim", 10), ON_INITIAL_STIFFNESS, LINE_SEARCH)
_GENTLE_FALLBACKS = (("NewtonLineSearch", "-type", "Bisection"), ON_INITIAL_STIFFNESS)


def script_history(model: UserModel, shaking: Shaking, keep_trace: bool) -> History:
    """Any algorithm may break a frail hinge by a wild trial, but two seldom do so in the same run."""
    first = _history(model, shaking, keep_trace, is_gentle=model.mends.has_frail_hinges)
    if first.outcome == "survived" or not model.mends.has_frail_hinges:
        return first
    second = _history(model, shaking, keep_trace, is_gentle=False)
    gets_further = second.outcome == "collapsed" or second.steps > first.steps
    is_better = second.outcome == "survived" or (first.outcome == "not_converged" and gets_further)
    return replace(second if is_better else first, solver_cpu_s=first.solver_cpu_s + second.solver_cpu_s)


def _history(model: UserModel, shaking: Shaking, keep_trace: bool, is_gentle: bool) -> History:
    started = time.process_time()
    domain, observe = build_script(model)
    ladder = ladder_for(domain, model, shaking, is_gentle)
    floors, observer = _Floors(domain, model, shaking.drift_cap), Observer(observe)
    poses = _Poses(domain, model.outline if keep_trace else None)
    failure = _integrate(ladder, floors, observer, poses, shaking)
    poses.keep()
    moved_m, accelerations_m_s2 = floors.displacements_m(), floors.accelerations_m_s2()
    response = Response(
        displacements_m=moved_m[:, 0],
        other_lines_m=moved_m[:, 1:],
        accelerations_m_s2=accelerations_m_s2[:, 0],
        across_m_s2=accelerations_m_s2[:, 1] if model.frame.second_direction else None,
        peaks=observer.peaks,
        gauged=Gauged(limit=observer.limit),
        declared_collapse=bool(observer.collapse),
        converged=not failure,
        events=dict.fromkeys(EVENTS, ()),
        loosened_steps=ladder.loosened_steps,
        cpu_s=time.process_time() - started,
        message=failure or observer.collapse,
        member_loops=np.zeros((len(moved_m), 0, 2)) if keep_trace else None,
        skeleton=model.skeleton if keep_trace else None,
        poses_m=np.array(poses.kept) * domain.metres if poses.kept else None,
    )
    return summarise(response, shaking, model.floors)


def ladder_for(domain: Domain, model: UserModel, shaking: Shaking, is_gentle: bool = False) -> Ladder:
    """Ready for the first step."""
    apply_shaking(domain, model, shaking)
    weight_kN = sum(floor.weight_kN for floor in model.floors)
    if is_gentle:
        return Ladder(domain, shaking, weight_kN, LINE_SEARCH, _GENTLE_FALLBACKS)
    return Ladder(domain, shaking, weight_kN, _ALGORITHM, _FALLBACKS)


def rayleigh_factors(model: UserModel, from_periods: tuple[float, float]) -> tuple[float, float]:
    return from_periods[0] + model.mends.mass_damping, from_periods[1]


def apply_shaking(domain: Domain, model: UserModel, shaking: Shaking) -> None:
    """With the damping, if that is not the script's own."""
    ops = domain.ops
    if shaking.rayleigh and model.damping:
        set_rayleigh(ops, rayleigh_factors(model, shaking.rayleigh), model.damping)
    for axis, ground_g in zip(model.frame.axes, (shaking.ground_g, shaking.across_g, shaking.upward_g), strict=False):
        if ground_g is None:
            continue
        series = shake(domain, axis, ground_g, shaking.step_s)
        if missing := model.mends.missing_loads.get(axis):
            ops.pattern("Plain", series + 10, series)
            for node, load in missing.items():
                ops.load(node, *load)


def _integrate(ladder: Ladder, floors: _Floors, observer: Observer, poses: _Poses, shaking: Shaking) -> str:
    """Returns why it failed, if it did."""
    stride = shaking.pose_stride
    for step in range(1, len(shaking.ground_g)):
        if not ladder.advance(shaking.step_s):
            return NOT_CONVERGED
        if not floors.keep():
            return NOT_FINITE
        observer.look()
        if step % stride == 0:
            poses.keep()
        if floors.at_cap or observer.collapse:
            break
    return ""


class _Poses:
    """The movements of the outline's nodes, from rest on. Without an outline, none are kept."""

    def __init__(self, domain: Domain, outline: Outline | None) -> None:
        self._read, self._outline = domain.ops.nodeDisp, outline
        self.kept: list[list[list[float]]] = []
        self.keep()

    def keep(self) -> None:
        if outline := self._outline:
            self.kept.append([[self._read(tag, axis) for axis in outline.axes] for tag in outline.tags])


class _Floors:
    """The motion of the floor nodes along each horizontal axis, and then of the corners: a line of nodes for each."""

    def __init__(self, domain: Domain, model: UserModel, drift_cap: float) -> None:
        frame, self._ops, self._metres = model.frame, domain.ops, domain.metres
        axes, self._count = frame.axes[:2], len(frame.floor_nodes)
        lines = [(nodes, axis) for nodes in (frame.floor_nodes, *frame.corner_nodes) for axis in axes]
        # Each line starts with its base, which is None if that is fixed.
        self._moving = [(node, axis) for nodes, axis in lines for node in (domain.base_nodes.get(axis), *nodes)]
        self._shaken = [(node, axis) for axis in axes for node in frame.floor_nodes]
        at_rest = self._read()
        self._moved, self._accelerations = [at_rest], [[0.0] * len(self._shaken)]
        # Each storey's top in those lists, its sway under gravity, and how much more is the cap
        self._storeys = [
            (top, at_rest[top] - at_rest[top - 1], (1 + 1e-9) * drift_cap * height)
            for start in range(0, len(at_rest), self._count + 1)
            for top, height in enumerate(frame.storey_heights, start + 1)
        ]
        self.at_cap = False

    def keep(self) -> bool:
        """The present step, if it is finite."""
        moved, read = self._read(), self._ops.nodeAccel
        if not math.isfinite(sum(moved)):
            return False
        self._moved.append(moved)
        self._accelerations.append([read(node, axis) for node, axis in self._shaken])
        for top, at_rest, cap in self._storeys:
            if abs(moved[top] - moved[top - 1] - at_rest) >= cap:
                self.at_cap = True
        return True

    def displacements_m(self) -> Array:
        """By step, line and floor, from the base and from rest."""
        moved = np.reshape(self._moved, (len(self._moved), -1, self._count + 1)) * self._metres
        from_base = moved[..., 1:] - moved[..., :1]
        return from_base - from_base[0]

    def accelerations_m_s2(self) -> Array:
        """By step, axis and floor."""
        return np.reshape(self._accelerations, (len(self._accelerations), -1, self._count)) * self._metres

    def _read(self) -> list[float]:
        read = self._ops.nodeDisp
        return [0.0 if node is None else read(node, axis) for node, axis in self._moving]
