"""Points whose material is OpenSees's own. Each has a *loan*: its copy of the material, and what it last answered.

A point takes its copy only when it first leaves its elastic range, and then brings it up to date. So a spring that
stays elastic costs no call, and a copied table shares nothing: its points begin again with no copy. A copy cannot be
made from another's state, so each point logs its first static steps, such as those of gravity, and replays them.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from huntfill.solvers.native.compiler import inline, kernel
from huntfill.solvers.native.lanes import LANES, Fields
from huntfill.solvers.native.points.bridge import METHODS
from huntfill.solvers.native.points.calls import COMMIT, EVALUATE, POINT, REVERT, RUN
from huntfill.solvers.native.points.compiled import array_at
from huntfill.solvers.native.points.probing import outline

LOGGED_STEPS = 128
_STATIC_STEP = 1.0  # OpenSees gives materials a static step's pseudo-time, and some divide by it

_outline = inline(outline)
_NUMBER, _ADDRESS = np.dtype(np.float64), np.dtype(np.int64)
_LOG = np.dtype([("strains", np.float64, (LOGGED_STEPS,))])
# The methods' places; and the addresses of OpenSees's time step, of its pointer to a stream, and of our stream
LINK = np.dtype([(name, np.int64) for name in (*METHODS, "time_step", "messages", "stream")])
LOAN = np.dtype(
    [
        *((name, np.int64) for name in ("material", "original")),  # addresses
        *((name, np.float64) for name in ("low", "high", "stiffness")),  # of its elastic range
        *((name, np.float64) for name in ("strain", "stress", "tangent", "damping")),
        *((name, np.float64) for name in ("committed_strain", "committed_stress", "committed_tangent")),
        *((name, np.float64) for name in ("lowest", "highest")),
        ("logged", np.int32),  # -1 once the log is incomplete
        *((name, np.bool_) for name in ("viscous", "damps", "tried")),
    ],
    align=True,
)


def _virtual(builder: Any, result: Any, material: Any, place: Any, *arguments: Any) -> Any:
    function = ir.FunctionType(result, [value.type for value in (material, *arguments)]).as_pointer()
    table = builder.load(builder.inttoptr(material, function.as_pointer().as_pointer()))
    return builder.call(builder.load(builder.gep(table, [place])), [material, *arguments])


def _method(result: Any, llvm_result: Any) -> Any:
    @intrinsic
    def method(_context: Any, _material: Any, _place: Any) -> Any:
        return result(types.int64, types.int64), lambda _c, builder, _s, values: _virtual(builder, llvm_result, *values)

    return method


_number, _address = _method(types.float64, ir.DoubleType()), _method(types.int64, ir.IntType(64))
_do = _method(types.int32, ir.IntType(32))


@intrinsic
def _set_trial(_context: Any, _material: Any, _place: Any, _strain: Any, _rate: Any) -> Any:
    signature = types.int32(types.int64, types.int64, types.float64, types.float64)
    return signature, lambda _c, builder, _s, values: _virtual(builder, ir.IntType(32), *values)


def act_on_loans(run_at: int, blocks_at: int, memory_at: int, action: int, dt: float) -> None:
    run = array_at(run_at, 1, RUN)[0]
    link = array_at(memory_at + run.constants, 1, LINK)[0]
    loans = array_at(memory_at + run.committed, run.count, LOAN)
    logs = array_at(memory_at + run.trial, run.count, _LOG)
    points = array_at(blocks_at + run.points, run.blocks, POINT)
    time_step, messages = array_at(link.time_step, 1, _NUMBER), array_at(link.messages, 1, _ADDRESS)
    their_stream, messages[0] = messages[0], link.stream
    their_step, time_step[0] = time_step[0], dt if dt > 0.0 else _STATIC_STEP
    for n in range(run.count):
        loan, point, lane = loans[n], points[n // LANES], n % LANES
        if action == EVALUATE:
            _evaluate(link, loan, logs[n], point.strain[lane], point.rate[lane])
        elif action == COMMIT:
            _commit(link, loan, logs[n], dt)
        elif action == REVERT:
            _revert(link, loan)
        elif loan.material:
            _do(loan.material, link.delete)
            loan.material = 0
        point.stress[lane], point.tangent[lane], point.damping[lane] = loan.stress, loan.tangent, loan.damping
    time_step[0], messages[0] = their_step, their_stream


@inline
def _evaluate(link: Fields, loan: Fields, log: Fields, strain: float, rate: float) -> None:
    if not abs(strain) + abs(rate) < np.inf:  # some materials would never return
        loan.strain = loan.stress = np.nan
        return
    if not loan.material:
        if loan.low < min(strain, loan.lowest) and max(strain, loan.highest) < loan.high:
            loan.strain, loan.stress, loan.tangent, loan.tried = strain, loan.stiffness * strain, loan.stiffness, True
            return
        _take_copy(link, loan, log)
    elif not loan.viscous:
        if strain == loan.strain:
            return
        if loan.tried:  # or a stray trial would change the loops of some, such as Hysteretic
            _do(loan.material, link.revert)
    has_failed = _set_trial(loan.material, link.set_trial, strain, rate) < 0
    loan.strain, loan.tried = strain, True
    loan.stress = np.nan if has_failed else _number(loan.material, link.stress)
    loan.tangent = _number(loan.material, link.tangent)
    if loan.damps:
        loan.damping = _number(loan.material, link.damping)


@kernel
def _take_copy(link: Fields, loan: Fields, log: Fields) -> None:
    """Without a whole log the point has slept, and an outline stands for its history."""
    loan.material = _address(loan.original, link.copy)
    strains = _outline(loan.lowest, loan.highest, loan.committed_strain)
    for step in range(loan.logged if loan.logged >= 0 else len(strains)):
        _set_trial(loan.material, link.set_trial, log.strains[step] if loan.logged >= 0 else strains[step], 0.0)
        _do(loan.material, link.commit)


@inline
def _commit(link: Fields, loan: Fields, log: Fields, dt: float) -> None:
    if not loan.tried:
        return
    if loan.material:
        _do(loan.material, link.commit)
        if loan.viscous:  # as are all that we do not know, which may break now
            loan.stress, loan.tangent = _number(loan.material, link.stress), _number(loan.material, link.tangent)
    loan.committed_strain, loan.committed_stress, loan.committed_tangent = loan.strain, loan.stress, loan.tangent
    loan.lowest, loan.highest, loan.tried = min(loan.lowest, loan.strain), max(loan.highest, loan.strain), False
    if dt == 0.0 and 0 <= loan.logged < LOGGED_STEPS:
        log.strains[loan.logged] = loan.strain
        loan.logged += 1
    else:
        loan.logged = -1


@inline
def _revert(link: Fields, loan: Fields) -> None:
    if loan.tried and loan.material:
        _do(loan.material, link.revert)
    loan.strain, loan.stress, loan.tangent = loan.committed_strain, loan.committed_stress, loan.committed_tangent
    loan.tried = False
