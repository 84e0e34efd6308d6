"""The structure's state, and its forces and stiffness from those of the bars and springs.

Vectors have one spare term at the end, which stands for every fixed freedom and is kept at zero in `u`. The time step h
is zero in a static analysis.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from huntfill.quantities import Array
from huntfill.solvers.native import bars, dependents, element, section, springs
from huntfill.solvers.native.bars import Bars
from huntfill.solvers.native.compiler import inline, kernel
from huntfill.solvers.native.lanes import RecordArray, numbers_of
from huntfill.solvers.native.linear_solver import Indices, Sparsity
from huntfill.solvers.native.points import calls
from huntfill.solvers.native.points.calls import Points
from huntfill.solvers.native.section import Sections
from huntfill.solvers.native.springs import Springs
from huntfill.solvers.native.vectors import copy, dot


class Assembly(NamedTuple):
    bars: Bars
    elements: RecordArray
    sections: Sections
    springs: Springs
    points: Points  # the first group is that of the springs
    pattern: Sparsity
    force_routes: Indices  # from a place among the bars' end forces, to a freedom
    term_routes: Indices  # from a place among their stiffness terms, to a slot; and the bar
    links: RecordArray  # of dependent freedoms
    matrix_links: RecordArray  # and of their slots
    diagonal: Indices  # the slot of each freedom
    idle_slots: Indices  # of equations that only fill a group
    damping_factors: Array  # of each bar: on its initial stiffness, and on its tangent
    mass: Array
    gravity: Array
    u: Array
    committed_u: Array
    resisting: Array
    stiffness: Array
    factors: Array
    unbalance: Array
    correction: Array


@inline
def apply_correction(model: Assembly) -> tuple[float, float]:
    """Move the nodes by `correction`, and find how the sections must follow. `resist` then completes the move.

    Returns its squared size, and the work that the old unbalance does on it.
    """
    dependents.follow(model.links, model.correction)
    for i in range(len(model.u) - 1):
        model.u[i] += model.correction[i]
    bars.deform(model.bars, model.u)
    size, work = element.find_changes(model.elements, model.bars.table, model.sections)
    return max(dot(model.correction, model.correction), size), work + dot(model.correction, model.unbalance)


@inline
def slide(model: Assembly, share: float, h: float) -> None:
    """Move further along the last correction by this share of it; back, if negative."""
    for i in range(len(model.u) - 1):
        model.u[i] += share * model.correction[i]
    bars.deform(model.bars, model.u)
    resist(model, share, 0.0, h)


@inline
def unbalanced_work(model: Assembly) -> float:
    """Of the present unbalance, at nodes and in sections, on the last correction."""
    in_sections = element.unbalanced_work(model.elements, model.bars.table, model.sections.table)
    return dot(model.correction, model.unbalance) + in_sections


@inline
def resist(model: Assembly, share: float, least: float, h: float) -> None:
    """Move the sections that must go further than the `least` displacement, and add up the forces."""
    element.move_sections(model.elements, model.bars.table, model.sections, model.points, share, least, h)
    add_up_forces(model, h, 0.0)


@inline
def add_up_forces(model: Assembly, h: float, ahead: float) -> None:
    """Viscous springs are linearised where they will be after the time `ahead`, at their committed rates."""
    springs.resist(model.springs, model.points, model.bars.table, model.u, model.resisting, h, ahead)
    bars.find_end_forces(model.bars)
    _add_up(numbers_of(model.bars.end_forces), model.force_routes, model.resisting)


@inline
def assemble_stiffness(model: Assembly) -> None:
    """The terms of dependent freedoms are left to fold."""
    bars.find_terms(model.bars)
    springs.start_stiffness(model.springs.table, model.idle_slots, model.stiffness)
    _add_up(numbers_of(model.bars.terms), model.term_routes, model.stiffness)


@kernel
def _add_up(values: Any, routes: Indices, sums: Array) -> None:
    for n in range(len(routes)):
        sums[routes[n, 1]] += values[routes[n, 0]]


@inline
def commit(model: Assembly, h: float) -> None:
    copy(model.u, model.committed_u)
    section.commit(model.sections, model.points, h)
    springs.commit(model.springs, model.points, h)


@kernel
def set_caution(sections: RecordArray, is_cautious: bool) -> None:
    for n in range(len(sections)):
        sections[n].is_cautious = is_cautious


@kernel
def revert(model: Assembly) -> None:
    """Back to the last committed state."""
    copy(model.committed_u, model.u)
    for n in range(len(model.sections.table)):
        one = model.sections.table[n]
        one.strain, one.curvature = one.committed_strain, one.committed_curvature
        one.strain_change = one.curvature_change = 0.0
        one.stale |= one.moved
        if one.moved and one.group:
            calls.revert(model.points, one.group)
    calls.revert(model.points, springs.GROUP)
    bars.deform(model.bars, model.u)
    resist(model, 0.0, np.inf, 0.0)
