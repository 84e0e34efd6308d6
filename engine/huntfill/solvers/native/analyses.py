"""Each analysis on the compiled kernels."""

from __future__ import annotations

import time
from collections import OrderedDict

import numpy as np

from huntfill.mesh.parts import EVENTS, ROTATION, Connector, ElasticBeam, Event, Floor, Mesh, Node, SectionBeam, X, Y
from huntfill.quantities import Array, G
from huntfill.solvers.history import UNBALANCE_LIMIT, History, Shaking
from huntfill.solvers.modal import Modal, lateral_modes
from huntfill.solvers.native import newmark
from huntfill.solvers.native.frame import Frame
from huntfill.solvers.native.gauge_setup import Sensors
from huntfill.solvers.native.gravity import Standing
from huntfill.solvers.native.lanes import RecordArray, aligned_zeros
from huntfill.solvers.native.setup import set_up
from huntfill.solvers.native.static import NativeStatic
from huntfill.solvers.response import Response, summarise
from huntfill.solvers.static import BUCKLED_OFFSET

_KEPT_FRAMES = 8
# Setting up takes as long as a short run, so recent frames are kept.
_frames: OrderedDict[str, Standing] = OrderedDict()
_sensors: OrderedDict[tuple[str, str], Sensors] = OrderedDict()


def _under_gravity(mesh: Mesh) -> Standing:
    if mesh.digest not in _frames:
        _frames[mesh.digest] = Standing(mesh)
        if len(_frames) > _KEPT_FRAMES:
            _frames.popitem(last=False)
    return _frames[mesh.digest]


def _sensors_of(mesh: Mesh, frame: Frame) -> Sensors:
    """The frame may have been set up for a mesh that differs in the gauges that only watch."""
    if (key := (mesh.digest, mesh.gauges_digest)) not in _sensors:
        _sensors[key] = Sensors(mesh, frame)
        if len(_sensors) > _KEPT_FRAMES:
            _sensors.popitem(last=False)
    return _sensors[key]


def modal(mesh: Mesh, by_effective_mass: bool = False) -> Modal:
    """`by_effective_mass` takes the mode that has the most as the first, as for a script."""
    from huntfill.solvers.native.eigen import eigenpairs  # brings scipy, which histories do without

    frame = _under_gravity(mesh).frame
    return lateral_modes(lambda count: eigenpairs(frame, count, by_effective_mass), mesh.floors)


def reactions(mesh: Mesh) -> Array:
    """Under gravity, by node and freedom."""
    return _under_gravity(mesh).reactions()


def static(mesh: Mesh, pattern: Array) -> NativeStatic:
    frame = _under_gravity(mesh).frame.copy()
    return NativeStatic(frame, _sensors_of(mesh, frame), pattern)


def history(mesh: Mesh, shaking: Shaking, keep_trace: bool = False) -> History:
    standing = _under_gravity(mesh)
    frame = standing.asleep.copy()
    runs, motion = _start(frame, standing.at_rest, standing.damped_modes, shaking)
    sensors = _sensors_of(mesh, frame)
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
        events=standing.element_events.of(frame, not run["failed"]) if frame.mesh.element_tags else _events(frame),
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
    return summarise(response, shaking, mesh.floors)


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
        motion = _start(frame, frame.model.bars.terms, np.zeros((0, 0)), Shaking(np.zeros(2), 0.01))[1]
        _load_kernels(frame, Sensors(cantilever, frame), motion)


def _start(
    frame: Frame, at_rest: RecordArray, modes: Array, shaking: Shaking
) -> tuple[RecordArray, newmark.Kinematics]:
    model, damping = frame.model, frame.mesh.damping
    runs = np.zeros(1, newmark.RUN)
    runs["step"], runs["tolerance"], runs["drift_cap"] = shaking.step_s, shaking.tolerance_m, shaking.drift_cap
    runs["allowed_unbalance"] = UNBALANCE_LIMIT * sum(floor.weight_kN for floor in frame.mesh.floors)
    on_mass, on_stiffness = shaking.rayleigh if damping and shaking.rayleigh else (0.0, 0.0)
    added = [0.0, on_stiffness] if damping and damping.stiffness == "committed" else [on_stiffness, 0.0]
    of_bars, of_springs = (own[:, :1] * added + own[:, 1:] for own in frame.damped[:2])
    model.damping_factors[:], model.springs.table["damping_factors"] = of_bars, of_springs
    runs["damping_follows_tangent"] = of_bars[:, 1].any() or of_springs[:, 1].any()
    runs["has_viscous_springs"] = model.springs.table["is_viscous"].any()
    # The braces of our own frames have mass, which holds them on their path.
    runs["keeps_stable"] = any(isinstance(element, SectionBeam | Connector) for element in frame.mesh.elements)
    vectors = {name: np.zeros_like(model.u) for name in newmark.Kinematics._fields}
    others = {
        "ground_mass": frame.ground_mass,
        "mass_damping": on_mass * model.mass + frame.damped.on_mass,
        "constant_damping": np.zeros_like(model.factors),
        "damped_modes": modes,
        "damping": aligned_zeros(len(model.factors), model.factors.dtype),
        "at_rest": at_rest,
    }
    return runs, newmark.Kinematics(**vectors | others)


def _output(frame: Frame, sensors: Sensors, steps: int, keep_trace: bool, pose_stride: int = 1) -> newmark.Output:
    by_floor = (steps, len(frame.floors))
    loops = np.zeros((steps if keep_trace else 0, len(frame.members) + len(frame.mesh.springs), 2))
    poses = np.zeros((len(range(0, len(loops), pose_stride)), len(frame.model.u)))
    floors = frame.floors, frame.floor_freedoms, frame.base
    watched = frame.members, sensors.counters(static=False), sensors.records()
    return newmark.Output(*floors, *watched, np.zeros(by_floor), np.zeros(by_floor), loops, poses, pose_stride)


def _load_kernels(frame: Frame, sensors: Sensors, motion: newmark.Kinematics) -> None:
    """A run of no steps, so that compiling or loading is not counted as the solver's time."""
    if not newmark.integrate.overloads:  # type: ignore[attr-defined]
        output = _output(frame, sensors, 1, False)
        newmark.integrate(frame.model, motion, np.zeros(1, newmark.RUN), np.zeros(1), output)
