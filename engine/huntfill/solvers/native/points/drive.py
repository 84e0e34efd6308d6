"""Laws driven through a strain history on the compiled code, one committed step for each strain."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numpy.typing import ArrayLike

from huntfill.laws.law import Law
from huntfill.quantities import Array
from huntfill.solvers.native.lanes import LANES, block, spread
from huntfill.solvers.native.points.bridge import diverted_output
from huntfill.solvers.native.points.calls import COMMIT, EVALUATE, POINT, RUN, call
from huntfill.solvers.native.points.compiled import array_at, blocks_of, compile_callback
from huntfill.solvers.native.points.table import arrange

_RUN_BYTES = RUN.itemsize
_STEP = np.dtype([("strain", np.float64), ("rate", np.float64)])


class Loops(NamedTuple):
    stress: Array
    tangent: Array
    damping: Array


_ANSWER = blocks_of(("values",))


def drive(law: Law, strains: ArrayLike, rates: ArrayLike | None = None, dt: float = 0.0) -> Loops:
    return Loops(*(values[0] for values in drive_many([law], strains, rates, dt)))


def drive_many(laws: Sequence[Law], strains: ArrayLike, rates: ArrayLike | None = None, dt: float = 0.0) -> Loops:
    """All through the same history. Each array has a row for each law. Our own laws go several at a time."""
    history = np.zeros(np.size(strains), _STEP)
    history["strain"], history["rate"] = strains, 0.0 if rates is None else rates
    table = arrange([laws])
    (group,), points = table.points.groups, table.points
    answers = np.empty((len(Loops._fields), len(history), group["end_block"] * LANES))
    addresses = (array.ctypes.data for array in (points.runs, points.blocks, points.memory, history, answers))
    code = _code().ctypes
    with diverted_output() if table.originals else nullcontext():
        code(*addresses, group["end_run"], group["end_block"], len(history), dt)
    (places,) = table.places
    in_order = answers[:, :, : len(laws)] if (places == np.arange(len(laws))).all() else answers[:, :, places]
    return Loops(*in_order.transpose(0, 2, 1))


@cache
def _code() -> Any:
    return compile_callback(_drive, types.void(*[types.int64] * 8, types.float64), "drive")


def _drive(
    runs_at: int, blocks_at: int, memory_at: int, history_at: int, answers_at: int,
    run_count: int, block_count: int, steps: int, dt: float,
) -> None:  # fmt: skip
    runs, points = array_at(runs_at, run_count, RUN), array_at(blocks_at, block_count, POINT)
    history = array_at(history_at, steps, _STEP)
    size = steps * block_count
    answers = array_at(answers_at, 3 * size, _ANSWER)
    for step in range(steps):
        for n in range(block_count):
            point = block(points, n)
            point.strain, point.rate = spread(history[step].strain), spread(history[step].rate)
        for action in range(EVALUATE, COMMIT + 1):
            for n in range(run_count):
                call(runs[n].code, runs_at + n * _RUN_BYTES, blocks_at, memory_at, action, dt)
        for n in range(block_count):
            point, at = block(points, n), step * block_count + n
            block(answers, at).values = point.stress
            block(answers, size + at).values = point.tangent
            block(answers, 2 * size + at).values = point.damping
