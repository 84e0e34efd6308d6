"""A law's equations as machine code that works on runs of points. Each kind is compiled when a model first uses it."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.core.ccallback import CFunc
from numba.extending import intrinsic

from huntfill.laws import arithmetic
from huntfill.laws.equations import Equations, Wrapper
from huntfill.solvers.native import lanes, powers
from huntfill.solvers.native.compiler import OPTIONS, CheckedCache, inline
from huntfill.solvers.native.lanes import Lanes, block, block_type, spread
from huntfill.solvers.native.points.calls import COMMIT, EVALUATE, POINT, RUN, SIGNATURE, call

_LOG2_E = math.log2(math.e)
_RUN_BYTES = RUN.itemsize
# Of this package. The solver's own modules, which these use too, name the cache's folder.
COMPILED_MODULES = ("bridge", "calls", "compiled", "drive", "loans", "probing", "series")

Names = tuple[str, ...]


@intrinsic
def array_at(_context: Any, _address: Any, _count: Any, kind: Any) -> Any:
    """numba's own carray needs its reference counting."""
    array_type = types.Array(kind.dtype, 1, "C")

    def emit(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        array = context.make_array(array_type)(context, builder)
        size = cgutils.intp_t(context.get_abi_sizeof(context.get_data_type(kind.dtype)))
        data = builder.inttoptr(values[0], array.data.type)
        context.populate_array(array, data=data, shape=[values[1]], strides=[size], itemsize=size, meminfo=None)
        return array._getvalue()

    return array_type(types.int64, types.int64, kind), emit


@inline
def _exp(exponent: Lanes) -> Lanes:
    return powers.exp2(_LOG2_E * exponent)


@inline
def _power(base: Lanes, exponent: Lanes) -> Lanes:
    return powers.power(spread(base), exponent)


_IN_LANES: dict[Any, Any] = {
    arithmetic.pick: lanes.pick,
    arithmetic.anywhere: any,
    arithmetic.power: _power,
    arithmetic.exp: _exp,
}


def blocks_of(names: Names) -> np.dtype[Any]:
    return block_type(*names or ("unused",))


def compile_callback(function: Any, signature: Any, name: str, made_from: Any = ()) -> Any:
    """Its name holds a digest of all that it is made from, which names its cached code and its symbol."""
    digest = hashlib.sha256(_own_source() + repr(made_from).encode()).hexdigest()[:16]
    function.__name__ = function.__qualname__ = f"{name}_{digest}"
    compiled = CFunc(function, (signature.args, signature.return_type), {}, dict(OPTIONS))
    compiled._cache = CheckedCache(function)  # type: ignore[attr-defined]
    compiled.compile()
    return compiled


@cache
def _own_source() -> bytes:
    return b"".join((Path(__file__).parent / f"{module}.py").read_bytes() for module in COMPILED_MODULES)


@cache
def code_of_equations(kind: type[Equations], constant_names: Names, state_names: Names) -> Any:
    made_from: list[Any] = [constant_names, state_names]
    respond = _in_lanes(kind.respond, made_from)
    CONSTANTS, STATE = blocks_of(constant_names), blocks_of(state_names)

    def act(run_at: int, blocks_at: int, memory_at: int, action: int, dt: float) -> None:
        run = array_at(run_at, 1, RUN)[0]
        constants = array_at(memory_at + run.constants, run.blocks, CONSTANTS)
        committed = array_at(memory_at + run.committed, run.blocks, STATE)
        trial = array_at(memory_at + run.trial, run.blocks, STATE)
        points = array_at(blocks_at + run.points, run.blocks, POINT)
        if action == COMMIT:
            for n in range(run.blocks):
                committed[n] = trial[n]
        elif action == EVALUATE:
            for n in range(run.blocks):
                trial[n] = committed[n]
                law, point = block(constants, n * run.constants_step), block(points, n)
                stress, tangent, damping = respond(law, block(trial, n), point.strain, point.rate, dt)
                point.stress, point.tangent, point.damping = spread(stress), spread(tangent), spread(damping)

    return compile_callback(act, SIGNATURE, kind.__name__, made_from)


@cache
def code_of_wrapper(kind: type[Wrapper], constant_names: Names, state_names: Names) -> Any:
    made_from: list[Any] = [constant_names, state_names]
    inward, settle, outward = (_in_lanes(part, made_from) for part in (kind.inward, kind.settle, kind.outward))
    CONSTANTS, STATE = blocks_of(constant_names), blocks_of(state_names)

    def act(run_at: int, blocks_at: int, memory_at: int, action: int, dt: float) -> None:
        run = array_at(run_at, 1, RUN)[0]
        inner_runs = array_at(run_at + run.inner, run.inner_count, RUN)
        constants = array_at(memory_at + run.constants, run.blocks * run.inner_count, CONSTANTS)
        states = array_at(memory_at + run.committed, run.blocks, STATE)
        points = array_at(blocks_at + run.points, run.blocks, POINT)
        for k in range(run.inner_count):
            inner_points = array_at(blocks_at + inner_runs[k].points, run.blocks, POINT)
            for n in range(run.blocks if action == EVALUATE else 0):
                law = block(constants, n * run.constants_step * run.inner_count + k)
                point, inner = block(points, n), block(inner_points, n)
                inner.strain, inner.rate = inward(law, block(states, n), point.strain, point.rate)
            call(inner_runs[k].code, run_at + run.inner + k * _RUN_BYTES, blocks_at, memory_at, action, dt)
            for n in range(run.blocks if action <= COMMIT else 0):
                law = block(constants, n * run.constants_step * run.inner_count + k)
                point, inner = block(points, n), block(inner_points, n)
                if action == COMMIT:
                    settle(law, block(states, n), inner)
                stress, tangent, damping = outward(law, block(states, n), inner)
                if k:
                    stress, tangent, damping = stress + point.stress, tangent + point.tangent, damping + point.damping
                point.stress, point.tangent, point.damping = stress, tangent, damping

    return compile_callback(act, SIGNATURE, kind.__name__, made_from)


def _in_lanes(function: Callable[..., Any], made_from: list[Any]) -> Any:
    """A twin of a plain function, and of those that it calls, that works on lanes. Their code joins `made_from`."""
    code, scope = function.__code__, dict(function.__globals__)
    made_from.append((code.co_code, code.co_consts, code.co_names))
    for name in code.co_names:
        value = scope.get(name)
        if isinstance(value, FunctionType):
            made_from.append((value.__module__, value.__qualname__))
            scope[name] = _IN_LANES.get(value) or _in_lanes(value, made_from)
        elif isinstance(value, int | float | tuple):
            made_from.append(value)
    return inline(FunctionType(code, scope, function.__name__, function.__defaults__, function.__closure__))
