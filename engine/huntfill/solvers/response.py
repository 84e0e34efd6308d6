"""From what a solver hands over to what is kept of a run."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from huntfill.mesh.deformation import Deformation, Skeleton
from huntfill.mesh.parts import ROTATION, Event, Floor, Mesh, heights_and_weights
from huntfill.quantities import Array, G
from huntfill.solvers.gauging import Gauged
from huntfill.solvers.history import History, Outcome, Shaking, Trace
from huntfill.solvers.poses import onsets

_GROWTH_WINDOW_S = 0.05


@dataclass(frozen=True, eq=False)
class Response:
    """What a solver hands over. Floor motions are relative to the ground, a row for each converged step from rest."""

    displacements_m: Array
    accelerations_m_s2: Array
    converged: bool
    events: Mapping[Event, Sequence[str]]  # the names of the members that had each
    loosened_steps: int
    cpu_s: float
    message: str = ""
    energy_error: float | None = None
    member_names: tuple[str, ...] = ()
    spring_names: tuple[str, ...] = ()
    member_loops: Array | None = None  # step, member (the springs last), then deformation and force
    other_lines_m: Array | None = None  # step, line, floor: displacements across, and at corners
    across_m_s2: Array | None = None  # the floors' accelerations in the second direction
    peaks: Mapping[str, float] = field(default_factory=dict)
    declared_collapse: bool = False
    gauged: Gauged = field(default_factory=Gauged)
    mesh: Mesh | None = None
    skeleton: Skeleton | None = None  # of a script, which the poses then belong to
    poses_m: Array | None = None  # pose, node, (x, y): at every `pose_stride` steps from rest, and then at the end


def summarise(response: Response, shaking: Shaking, floors: Sequence[Floor]) -> History:
    gauged = response.gauged
    if gauged.broken:
        fractured = list(dict.fromkeys([*response.events["fractured"], *gauged.broken]))
        response = replace(response, events={**response.events, "fractured": fractured})
    drifts = np.diff(response.displacements_m, axis=1, prepend=0.0) / [floor.height_m for floor in floors]
    ground = shaking.ground_g[: len(drifts)]
    absolute = response.accelerations_m_s2 / G + ground[:, None]
    accelerations, lines = np.abs(absolute), drifts[:, None]
    if response.other_lines_m is not None:
        others = np.diff(response.other_lines_m, axis=2, prepend=0.0) / [floor.height_m for floor in floors]
        lines = np.concatenate([lines, others], axis=1)
    if response.across_m_s2 is not None and shaking.across_g is not None:
        accelerations = np.maximum(
            accelerations, np.abs(response.across_m_s2 / G + shaking.across_g[: len(drifts), None])
        )
    worst = np.abs(lines).max(axis=1)
    peaks = worst.max(axis=0)
    critical = int(peaks.argmax())
    outcome: Outcome = "survived" if response.converged else "not_converged"
    if peaks[critical] >= shaking.drift_cap or response.declared_collapse or gauged.limit:
        outcome = "collapsed"
    residual: list[float] = []
    if outcome == "survived" and shaking.free_steps:
        # The frame is still swinging: a tapered mean finds the position that it swings about.
        window = np.hanning(shaking.free_steps + 2)[1:-1]
        residual = np.abs(np.average(lines[-shaking.free_steps :], axis=0, weights=window)).max(axis=0).tolist()
    recent = worst[-1 - max(round(_GROWTH_WINDOW_S / shaking.step_s), 1) :, critical]
    time = shaking.start_s + shaking.step_s * np.arange(len(drifts))
    trace = None
    if response.member_loops is not None:
        braces, springs = (
            part.transpose(2, 0, 1) for part in np.split(response.member_loops, [len(response.member_names)], axis=1)
        )
        trace = Trace(
            time,
            ground,
            drifts,
            absolute,
            response.member_names,
            braces[0],
            braces[1],
            response.spring_names,
            springs[0],
            springs[1],
            _deformation(response, shaking.pose_stride, floors, time, drifts),
            tuple(spring.freedom == ROTATION for spring in response.mesh.springs) if response.mesh else (),
            gauged.by_member,
        )
    events: dict[str, Any] = {event: tuple(names) for event, names in response.events.items()}
    return History(
        outcome=outcome,
        max_drift=float(peaks[critical]),
        peak_drifts=tuple(peaks.tolist()),
        residual_drifts=tuple(residual),
        peak_floor_accel_g=tuple(accelerations.max(axis=0).tolist()),
        critical_storey=critical + 1,
        end_time_s=float(time[-1]),
        drift_growing=bool(recent[-1] >= peaks[critical] and recent[-1] > recent[0]),
        **events,
        steps=len(drifts) - 1,
        loosened_steps=response.loosened_steps,
        solver_cpu_s=response.cpu_s,
        energy_error=response.energy_error,
        message=str(gauged.limit or response.message),
        peaks={**response.peaks, **gauged.peaks},
        demands=gauged.demands,
        limit=gauged.limit,
        trace=trace,
    )


def _deformation(response: Response, stride: int, floors: Sequence[Floor], time_s: Array, drifts: Array) -> Deformation:
    mesh, moved, last = response.mesh, response.poses_m, len(time_s) - 1
    # A failed step leaves the nodes somewhere between two steps.
    steps = [*range(0, last + 1, stride), *[last] * (response.converged and last % stride > 0)]
    skeleton = response.skeleton or Skeleton.of(None if moved is None else mesh, heights_and_weights(floors)[0])
    if moved is None or response.member_loops is None:
        return Deformation(skeleton, time_s[steps], np.array([skeleton.swayed(drifts[step]) for step in steps]), {})
    poses = (moved[: len(steps)] - moved[0]) @ np.array([1, 1j])
    began = onsets(mesh, response.events, time_s, response.member_loops, time_s[steps], poses) if mesh else {}
    return Deformation(skeleton, time_s[steps], poses, began)
