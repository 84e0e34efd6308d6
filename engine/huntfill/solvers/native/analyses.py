"""Each analysis on the compiled kernels."""

from __future__ import annotations

import time
from collections import OrderedDict

import numpy as np

from huntfill.mesh.parts import EVENTS, ROTATION, ElasticBeam, Event, Floor, Mesh, Node, X, Y
from huntfill.quantities import Array, G
from huntfill.solvers.history import UNBALANCE_LIMIT, History, Shaking
from huntfill.solvers.modal import Modal, lateral_modes
from huntfill.solvers.native import newmark
from huntfill.solvers.native.element import put_to_sleep
from huntfill.solvers.native.gauge_setup import Sensors
from huntfill.solvers.native.lanes import RecordArray, aligned_zeros
from huntfill.solvers.native.numbering import refuse
from huntfill.solvers.native.setup import Frame, set_up
from huntfill.solvers.native.static import NativeStatic, apply_gravity
from huntfill.solvers.response import Response, summarise
from huntfill.solvers.static import BUCKLED_OFFSET
from huntfill.user_models.user_model import Structure

_KEPT_FRAMES = 8
# Setting up takes as long as a short run, so recent frames are kept: under gravity, with their stiffness at rest.
_frames: OrderedDict[str, tuple[Frame, RecordArray]] = OrderedDict()
_sensors: OrderedDict[tuple[str, str], Sensors] = OrderedDict()


def _under_gravity(structure: Structure) -> tuple[Frame, RecordArray]:
    if not isinstance(structure, Mesh):
        refuse(f"{structure.script}, which is an OpenSeesPy script")
    if structure.digest not in _frames:
        frame = set_up(structure)
        apply_gravity(frame, steps=1, share=0.0)
        at_rest = frame.model.bars.terms.copy()
        apply_gravity(frame)
        _frames[structure.digest] = frame, at_rest
        if len(_frames) > _KEPT_FRAMES:
            _frames.popitem(last=False)
    frame, at_rest = _frames[structure.digest]
    return frame.copy(), at_rest


def _sensors_of(structure: Structure, frame: Frame) -> Sensors:
    """The frame may have been set up for a mesh that differs in the gauges that only watch."""
    assert isinstance(structure, Mesh)
    if (key := (structure.digest, structure.gauges_digest)) not in _sensors:
        _sensors[key] = Sensors(structure, frame)
        if len(_sensors) > _KEPT_FRAMES:
            _sensors.popitem(last=False)
    return _sensors[key]


def modal(structure: Structure) -> Modal:
    from huntfill.solvers.native.eigen import eigenpairs  # brings scipy, which histories do without

    frame, _ = _under_gravity(structure)
    return lateral_modes(lambda count: eigenpairs(frame, count), structure.floors)


def static(structure: Structure, pattern: Array) -> NativeStatic:
    frame, _ = _under_gravity(structure)
    return NativeStatic(frame, _sensors_of(structure, frame), pattern)


def history(structure: Structure, shaking: Shaking, keep_trace: bool = False) -> History:
    frame, at_rest = _under_gravity(structure)
    put_to_sleep(frame.model.elements, frame.model.sections, frame.members)
    runs, motion = _start(frame, at_rest, shaking)
    sensors = _sensors_of(structure, frame)
    _load_kernels(frame, sensors, motion)
    started = time.process_time()
    output = _output(frame, sensors, len(shaking.ground_g), keep_trace, shaking.pose_stride)
    newmark.integrate(frame.model, motion, runs, shaking.ground_g * G, output)
    run, members = runs[0], frame.mesh.members
    rows = slice(run["steps"] + 1)
    kinetic = frame.model.mass @ motion.velocity**2 / 2
    unexplained = run["input_work"] - kinetic - run["damping_work"] - run["resisting_work"]
    poses = np.vstack([output.poses[: run["steps"] // shaking.pose_stride + 1], frame.model.committed_u])
    response = Response(
        displacements_m=output.displacements[rows] - output.displacements[0],
        accelerations_m_s2=output.accelerations[rows],
        converged=not run["failed"],
        events=_events(frame),
        loosened_steps=int(run["loosened_steps"]),
        cpu_s=time.process_time() - started,
        message="no iteration converged, even in the shortest step" if run["failed"] else "",
        energy_error=float(abs(unexplained) / run["input_work"]) if run["input_work"] > 0 else None,
        member_names=tuple(member.name for member in members),
        spring_names=frame.spring_events.names,
        member_loops=output.member_loops[rows] if keep_trace else None,
        gauged=sensors.gauging.result(sensors.peaks(output.sensors, frame), sensors.broken(output.sensors), keep_trace),
        mesh=frame.mesh,
        poses_m=poses[:, frame.equations[:, [X, Y]]] if keep_trace else None,
    )
    return summarise(response, shaking, structure.floors)


def _events(frame: Frame) -> dict[Event, list[str]]:
    peaks = list(zip(frame.mesh.members, frame.members, strict=True))
    of_members = {
        "buckled": [member.name for member, peak in peaks if peak["peak_offset"] > BUCKLED_OFFSET],
        "yielded": [member.name for member, peak in peaks if peak["peak_elongation"] >= member.yield_m],
        "fractured": frame.fractured(),
    }
    return {event: of_members.get(event, []) + frame.springs_with(event) for event in EVENTS}


def load_entry(module: str) -> None:
    """Compile that module's kernels, or read them from the cache, by analysing a cantilever."""
    nodes = (Node(0.0, 0.0, (X, Y, ROTATION)), Node(0.0, 1.0, mass=(1.0, 0.0, 0.0)))
    cantilever = Mesh(nodes, (), (ElasticBeam(0, 1, 1.0, 1.0, "linear"),), (Floor((1,), 1.0, G),), None)
    if module == "equilibrium":
        static(cantilever, np.ones(1))
    else:
        frame = set_up(cantilever)
        motion = _start(frame, frame.model.bars.terms, Shaking(np.zeros(2), 0.01))[1]
        _load_kernels(frame, Sensors(cantilever, frame), motion)


def _start(frame: Frame, at_rest: RecordArray, shaking: Shaking) -> tuple[RecordArray, newmark.Kinematics]:
    model, damping = frame.model, frame.mesh.damping
    runs = np.zeros(1, newmark.RUN)
    runs["step"], runs["tolerance"], runs["drift_cap"] = shaking.step_s, shaking.tolerance_m, shaking.drift_cap
    runs["allowed_unbalance"] = UNBALANCE_LIMIT * sum(floor.weight_kN for floor in frame.mesh.floors)
    runs["mass_damping"], runs["stiffness_damping"] = shaking.rayleigh or (0.0, 0.0)
    runs["damping_follows_tangent"] = damping is not None and damping.stiffness == "committed"
    vectors = {name: np.zeros_like(model.u) for name in newmark.Kinematics._fields}
    others = {
        "ground_mass": frame.nodal_mass((X,)),
        "damping": aligned_zeros(len(model.factors), model.factors.dtype),
        "at_rest": at_rest,
    }
    return runs, newmark.Kinematics(**vectors | others)


def _output(frame: Frame, sensors: Sensors, steps: int, keep_trace: bool, pose_stride: int = 1) -> newmark.Output:
    by_floor = (steps, len(frame.floors))
    loops = np.zeros((steps if keep_trace else 0, len(frame.members) + len(frame.mesh.springs), 2))
    poses = np.zeros((len(range(0, len(loops), pose_stride)), len(frame.model.u)))
    watched = frame.floors, frame.members, sensors.counters(static=False), sensors.records()
    return newmark.Output(*watched, np.zeros(by_floor), np.zeros(by_floor), loops, poses, pose_stride)


def _load_kernels(frame: Frame, sensors: Sensors, motion: newmark.Kinematics) -> None:
    """A run of no steps, so that compiling or loading is not counted as the solver's time."""
    if not newmark.integrate.signatures:  # type: ignore[attr-defined]
        output = _output(frame, sensors, 1, False)
        newmark.integrate(frame.model, motion, np.zeros(1, newmark.RUN), np.zeros(1), output)
