"""The poses that a traced run keeps for drawing, and when each of its events began."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from huntfill.mesh.deformation import Onsets, Points
from huntfill.mesh.parts import Event, Member, Mesh
from huntfill.mesh.springs import Spring
from huntfill.quantities import Array
from huntfill.solvers.static import BUCKLED_OFFSET

_INTERVAL_S = 0.05
_MOST_POSES = 1000
_STILL_WHOLE = 0.05  # of its peak force: a member has broken after it last carried this


def pose_stride(steps: int, step_s: float) -> int:
    return max(round(_INTERVAL_S / step_s), math.ceil(steps / _MOST_POSES), 1)


def onsets(
    mesh: Mesh, events: Mapping[Event, Sequence[str]], time_s: Array, loops: Array, pose_time_s: Array, poses: Points
) -> Onsets:
    """The solver says which events happened. Their times are read from the loops: step, member, then as in Response."""

    def signs() -> Iterator[tuple[Event, str, Array, NDArray[np.bool_]]]:
        """Each with its clock, and whether the event shows at each tick."""
        parts: list[Member | Spring] = [*mesh.members, *mesh.springs]
        for part, (deformation, force) in zip(parts, loops.transpose(1, 2, 0), strict=True):
            strongest_to_come = np.maximum.accumulate(np.abs(force)[::-1])[::-1]
            yield "fractured", part.name, time_s, strongest_to_come < _STILL_WHOLE * strongest_to_come[0]
            if isinstance(part, Member):
                yield "yielded", part.name, time_s, deformation >= part.yield_m
                if part.middle is not None:
                    offsets = _offsets(mesh, (part.start, part.middle, part.end), poses)
                    yield "buckled", part.name, pose_time_s, offsets >= min(BUCKLED_OFFSET, offsets.max())
            else:
                limits = part.thresholds
                passed: dict[Event, tuple[float, float]] = {"yielded": limits.yielded, "capped": limits.capped}
                for event, (low, high) in passed.items():
                    yield event, part.name, time_s, (deformation <= low) | (deformation >= high)

    found = {event: dict.fromkeys(names, float(time_s[-1])) for event, names in events.items()}
    for event, name, clock, shows in signs():
        if name in found[event] and shows.any():
            found[event][name] = float(clock[shows.argmax()])
    return found


def _offsets(mesh: Mesh, nodes: tuple[int, int, int], poses: Points) -> Array:
    """Of the middle node from the chord, over the chord."""
    start, middle, end = (complex(mesh.nodes[n].x, mesh.nodes[n].y) + poses[:, n] for n in nodes)
    return np.abs(((middle - start) / (end - start)).imag)
