"""Two laws in series: the share of the strain at which their stresses are equal.

The search starts from an elastic step, so that one law unloads while the other softens. It goes on by Newton's method,
and by halving where that would leave the bracket.
"""

from __future__ import annotations

import numpy as np

from huntfill.laws.series import Series
from huntfill.solvers.native.compiler import inline
from huntfill.solvers.native.lanes import Block, block, pick, spread
from huntfill.solvers.native.points.calls import COMMIT, EVALUATE, POINT, RUN, call
from huntfill.solvers.native.points.compiled import array_at, blocks_of

_ITERATIONS = 100
_TOLERANCE = 1e-10  # of the stress
_ROUNDING = 1e-15  # of the strains
_FLAT = 1e-9  # of the initial tangents
_RUN_BYTES = RUN.itemsize
_STATE = blocks_of(tuple(Series(()).virgin))


def act_in_series(run_at: int, blocks_at: int, memory_at: int, action: int, dt: float) -> None:
    run = array_at(run_at, 1, RUN)[0]
    inner = array_at(run_at + run.inner, 2, RUN)
    states = array_at(memory_at + run.committed, run.blocks, _STATE)
    points = array_at(blocks_at + run.points, run.blocks, POINT)
    firsts = array_at(blocks_at + inner[0].points, run.blocks, POINT)
    rests = array_at(blocks_at + inner[1].points, run.blocks, POINT)
    for n in range(run.blocks if action == EVALUATE else 0):
        _start(block(points, n), block(states, n), block(firsts, n), block(rests, n))
    for iteration in range(_ITERATIONS):
        for k in range(2):
            call(inner[k].code, run_at + run.inner + k * _RUN_BYTES, blocks_at, memory_at, action, dt)
        has_moved = False
        for n in range(run.blocks if action == EVALUATE and iteration < _ITERATIONS - 1 else 0):
            has_moved |= _improve(block(points, n), block(states, n), block(firsts, n), block(rests, n), iteration)
        if not has_moved:
            break
    for n in range(run.blocks if action <= COMMIT else 0):
        point, state, first, rest = block(points, n), block(states, n), block(firsts, n), block(rests, n)
        point.stress = pick(abs(first.tangent) < abs(rest.tangent), first.stress, rest.stress)
        both = first.tangent + rest.tangent
        point.tangent = pick(both == 0.0, 0.0, first.tangent * rest.tangent / both)
        if action == COMMIT:
            state.first, state.rest = first.strain, rest.strain
        else:
            point.stress = pick(_is_balanced(state, first, rest), point.stress, np.nan)


@inline
def _start(point: Block, state: Block, first: Block, rest: Block) -> None:
    both = first.initial + rest.initial
    first.strain = state.first + pick(both > 0.0, rest.initial / both, 0.5) * (point.strain - state.first - state.rest)
    rest.strain = point.strain - first.strain
    state.low, state.high = spread(-np.inf), spread(np.inf)


@inline
def _is_balanced(state: Block, first: Block, rest: Block) -> Block:
    """Or as nearly as rounding, or a jump in a law, allows."""
    rounding = _ROUNDING * (abs(first.strain) + abs(rest.strain))
    allowed = _TOLERANCE * abs(first.stress) + rounding * (abs(first.tangent) + abs(rest.tangent))
    return (allowed >= abs(first.stress - rest.stress)) | (rounding >= state.high - state.low)


@inline
def _improve(point: Block, state: Block, first: Block, rest: Block, iteration: int) -> bool:
    """Returns whether any strain has moved. Where the laws are flat, the moves double until they find a bracket."""
    excess = first.stress - rest.stress
    state.low, state.high = pick(excess < 0.0, first.strain, state.low), pick(excess > 0.0, first.strain, state.high)
    slope, elastic = first.tangent + rest.tangent, first.initial + rest.initial
    aim = first.strain - excess / pick(slope > _FLAT * elastic, slope, elastic / 2.0**iteration)
    is_inside = (
        (aim > state.low) & (aim < state.high) & ((state.high - state.low == np.inf) | (spread(iteration) < 12.0))
    )
    aim = pick(is_inside, aim, 0.5 * (state.low + state.high))
    aim = pick(_is_balanced(state, first, rest), first.strain, aim)
    has_moved = any(abs(aim - first.strain) > 0.0)
    first.strain, rest.strain = aim, point.strain - aim
    return has_moved
