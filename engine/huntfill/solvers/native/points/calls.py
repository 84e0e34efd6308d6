"""The points' arrays, and how kernels evaluate them.

A *run* is some whole blocks of points whose laws have one shape, and a *group* is the runs that are evaluated together.
Each kind of law is compiled by itself and called through its address, so no law is part of the solver's own code.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from huntfill.solvers.native.compiler import inline
from huntfill.solvers.native.lanes import LANES, RecordArray, block_type, numbers_of

EVALUATE, COMMIT, REVERT, RELEASE = range(4)

POINT = block_type("strain", "rate", "stress", "tangent", "damping", "initial")
_STRAIN, _RATE, _STRESS, _TANGENT, _DAMPING = range(0, 5 * LANES, LANES)
_BLOCK_SIZE = POINT.itemsize // 8
RUN = np.dtype(
    [
        (name, np.int64)
        for name in (
            "code", "count", "blocks",  # the law's address, and how many points and blocks it has
            "points",  # the offset of its blocks, in bytes
            "constants", "committed", "trial",  # offsets in the memory
            "constants_step",  # 0 if all its blocks share one block of constants, or else 1
            "inner", "inner_count",  # of a wrapper: the offset of its inner runs from this one
        )
    ]
)  # fmt: skip
GROUP = np.dtype([(name, np.int64) for name in ("first_run", "end_run", "first_block", "end_block")])
# The addresses of a run, the blocks and the memory; the action; and the time step
SIGNATURE = types.void(types.int64, types.int64, types.int64, types.int64, types.float64)
_RUN_BYTES = RUN.itemsize


class Points(NamedTuple):
    groups: RecordArray
    runs: RecordArray
    blocks: RecordArray
    memory: RecordArray  # the laws' constants and states


@intrinsic
def call(_context: Any, _code: Any, _run: Any, _blocks: Any, _memory: Any, _action: Any, _dt: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, values: Any) -> None:
        function = ir.FunctionType(ir.VoidType(), [value.type for value in values[1:]])
        builder.call(builder.inttoptr(values[0], function.as_pointer()), values[1:])

    return types.void(types.int64, *SIGNATURE.args), emit


@intrinsic
def _address(_context: Any, array: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return builder.ptrtoint(context.make_array(array)(context, builder, values[0]).data, cgutils.intp_t)

    return types.int64(array), emit


@inline
def act(points: Points, group: int, action: Any, dt: float) -> None:
    for n in range(points.groups[group].first_run, points.groups[group].end_run):
        run = _address(points.runs) + n * _RUN_BYTES
        call(points.runs[n].code, run, _address(points.blocks), _address(points.memory), action, dt)


@inline
def evaluate(points: Points, group: int, dt: float) -> None:
    """The stress and tangents at the group's strains and rates, one step on from its committed state."""
    act(points, group, np.int64(EVALUATE), dt)


@inline
def commit(points: Points, group: int, dt: float) -> None:
    """Accept what was last evaluated. A law that breaks does so now, and changes its stress and tangents."""
    act(points, group, np.int64(COMMIT), dt)


@inline
def revert(points: Points, group: int) -> None:
    """Forget the trials. The group must be evaluated again before it is read or committed."""
    act(points, group, np.int64(REVERT), 0.0)


@inline
def _index(place: int) -> int:
    return np.int64(place) // LANES * _BLOCK_SIZE + np.int64(place) % LANES  # type: ignore[return-value]


@inline
def set_strain(points: Points, place: int, strain: float, rate: float) -> None:
    numbers_of(points.blocks)[_index(place) + _STRAIN] = strain
    numbers_of(points.blocks)[_index(place) + _RATE] = rate


@inline
def stress_at(points: Points, place: int) -> float:
    return numbers_of(points.blocks)[_index(place) + _STRESS]


@inline
def tangent_at(points: Points, place: int) -> float:
    return numbers_of(points.blocks)[_index(place) + _TANGENT]


@inline
def damping_at(points: Points, place: int) -> float:
    return numbers_of(points.blocks)[_index(place) + _DAMPING]
