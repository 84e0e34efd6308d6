"""One static step by Newton's method, under load or displacement control."""

from __future__ import annotations

import math
from typing import NamedTuple

from huntfill.quantities import Array
from huntfill.solvers.history import UNBALANCE_LIMIT
from huntfill.solvers.native import assembly, dependents, gauges, line_search, linear_solver
from huntfill.solvers.native.assembly import Assembly
from huntfill.solvers.native.compiler import entry, kernel
from huntfill.solvers.native.lanes import RecordArray
from huntfill.solvers.native.vectors import copy, dot

_STIFFENING_DECAY = 0.95


class Loading(NamedTuple):
    """The load is `constant` + factor * `pattern`. With a control vector, the factor follows from control . u.

    Neither the pattern nor the control has a term on a dependent freedom.
    """

    constant: Array
    pattern: Array
    control: Array
    factor: Array  # one committed value
    response: Array  # to the pattern; scratch
    elastic: Array  # the stiffness matrix at the start


@entry
def static_step(
    model: Assembly, loading: Loading, increment: float, tolerance: float, iterations: int, stiffening: float
) -> bool:
    """Raise control . u, or the factor if the control vector is zero. On failure the state is restored.

    `stiffening` adds that share of the elastic stiffness to the tangent, and less in each iteration (Levenberg and
    Marquardt). The corrections then stay short where members must unload, which their tangents know nothing of.
    """
    controlled = dot(loading.control, loading.control) > 0.0
    target = dot(loading.control, model.u) + increment
    factor = loading.factor[0] + (0.0 if controlled else increment)
    assembly.revert(model)
    for iteration in range(iterations):
        assembly.assemble_stiffness(model)
        for n in range(len(model.stiffness) if stiffening else 0):
            model.stiffness[n] += stiffening * loading.elastic[n]
        stiffening *= _STIFFENING_DECAY
        dependents.fold(model.matrix_links, model.stiffness)
        linear_solver.factorise(model.pattern, model.stiffness, model.factors)
        _find_unbalance(model, loading, factor)
        copy(model.unbalance, model.correction)
        linear_solver.solve(model.pattern, model.factors, model.correction)
        change = _meet_target(model, loading, target) if controlled else 0.0
        factor += change
        _find_unbalance(model, loading, factor)
        unbalance = math.sqrt(dot(model.unbalance, model.unbalance))
        size, work = assembly.apply_correction(model)
        if not size < math.inf:
            break
        assembly.resist(model, 1.0, 0.0, 0.0)
        if size <= tolerance**2 and unbalance <= _allowed_unbalance(loading, factor):
            loading.factor[0] = factor
            assembly.assemble_stiffness(model)
            assembly.commit(model, 0.0)
            return True
        search = line_search.start(work)
        for _ in range(line_search.TRIALS if iteration else 0):
            _find_unbalance(model, loading, factor)
            share, search = line_search.next_move(search, assembly.unbalanced_work(model))
            if share == 0.0:
                break
            assembly.slide(model, share, 0.0)
    assembly.revert(model)
    return False


@kernel
def _allowed_unbalance(loading: Loading, factor: float) -> float:
    total_kN = abs(factor) + 1.0
    for i in range(len(loading.constant) - 1):
        total_kN += abs(loading.constant[i])
    return UNBALANCE_LIMIT * total_kN


@kernel
def _find_unbalance(model: Assembly, loading: Loading, factor: float) -> None:
    for i in range(len(model.u) - 1):
        model.unbalance[i] = loading.constant[i] + factor * loading.pattern[i] - model.resisting[i]
    dependents.fold(model.links, model.unbalance)


@kernel
def _meet_target(model: Assembly, loading: Loading, target: float) -> float:
    """Add as much of the response to the pattern as meets the target (Batoz and Dhatt). Returns that load change."""
    copy(loading.pattern, loading.response)
    linear_solver.solve(model.pattern, model.factors, loading.response)
    shortfall = target - dot(loading.control, model.u) - dot(loading.control, model.correction)
    change = shortfall / dot(loading.control, loading.response)
    for i in range(len(model.u) - 1):
        model.correction[i] += change * loading.response[i]
    return change


@entry
def count_step(model: Assembly, members: RecordArray, counters: RecordArray, sensors: RecordArray) -> bool:
    """Returns whether a limit ends the analysis."""
    return gauges.count_step(model, members, counters, sensors)[1]
