"""What is read from the model while it runs: floors and members."""

from __future__ import annotations

import math

import numpy as np

from huntfill.quantities import Array
from huntfill.solvers.native.compiler import inline
from huntfill.solvers.native.lanes import Fields, RecordArray
from huntfill.solvers.native.linear_solver import Indices

FLOOR = np.dtype([("height", np.float64), ("first", np.uint32), ("end", np.uint32)])  # in a list of all their freedoms
# Rows of `freedoms` and `position`: the start, the middle and the end; columns: x and y
MEMBER = np.dtype(
    [
        ("position", np.float64, (3, 2)),
        *((name, np.float64) for name in ("length", "elongation", "force", "peak_elongation", "peak_offset")),
        ("freedoms", np.uint32, (3, 2)),
        *(
            (name, np.uint32) for name in ("first_element", "end_element", "block", "lane")
        ),  # the last two, of its first bar
    ],
    align=True,
)


@inline
def floor_mean(floor: Fields, freedoms: Indices, values: Array) -> float:
    total = 0.0
    for node in range(floor.first, floor.end):
        total += values[freedoms[node]]
    return total / (floor.end - floor.first)


@inline
def _from_start(member: Fields, point: int, axis: int, u: Array) -> float:
    moved = u[member.freedoms[point, axis]] - u[member.freedoms[0, axis]]
    return member.position[point, axis] - member.position[0, axis] + moved


@inline
def measure(member: Fields, u: Array, bars: RecordArray) -> None:
    """The offset is the distance of the middle from the chord, over the chord."""
    x, y = _from_start(member, 2, 0, u), _from_start(member, 2, 1, u)
    offset = abs(x * _from_start(member, 1, 1, u) - y * _from_start(member, 1, 0, u)) / (x * x + y * y)
    member.elongation, member.force = math.sqrt(x * x + y * y) - member.length, bars[member.block].N[member.lane]
    member.peak_offset = max(member.peak_offset, offset)
    member.peak_elongation = max(member.peak_elongation, member.elongation)
