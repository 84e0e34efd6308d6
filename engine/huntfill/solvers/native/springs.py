"""Springs of any law between two freedoms. An inclined one runs from the ground to a dependent freedom.

A truss of any law is a spring too. It takes its deformation from its bar, and gives that its axial force and stiffness.
The hinges and sliders of our own frames have kernels of their own, and any other law is a point.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from huntfill.quantities import Array
from huntfill.solvers.native import hinge, sliders
from huntfill.solvers.native.compiler import inline, kernel
from huntfill.solvers.native.lanes import LANES, Fields, RecordArray
from huntfill.solvers.native.linear_solver import Indices
from huntfill.solvers.native.points import calls
from huntfill.solvers.native.points.calls import Points
from huntfill.solvers.native.vectors import fill

LINEAR, POINT, HINGE, SLIDERS = range(4)
GROUP = 0  # of their points
_LEAST_TANGENT = 1e-8  # of the elastic one, or a joint whose springs are all flat could not be solved for
_VISCOSITY_CHANGE = 0.05  # beyond this share, the matrix is renewed

SPRING = np.dtype(
    [
        ("freedoms", np.uint32, (2,)),
        *((name, np.uint32) for name in ("first", "end")),  # the place of its point or its hinge, or of its sliders
        ("kind", np.uint8),
        ("is_viscous", np.bool_),
        ("bar", np.int32),  # -1 if it has none
        *((name, np.float64) for name in ("deformation", "force", "tangent", "elastic")),
        ("lost", np.float64),  # the share of its strength that it has lost as a whole
        *((name, np.float64) for name in ("area", "inverse_length")),  # 1, unless its law is a stress against a strain
        *((name, np.float64) for name in ("committed", "committed_rate", "rate", "viscosity", "viscosity_in_use")),
        ("extremes", np.float64, (2,)),
        ("breaks_at", np.float64, (2,)),  # as a whole
        ("damping_factors", np.float64, (2,)),  # on its elastic stiffness, and on its tangent
        ("moment_arms", np.float64, (2,)),  # its bar's end moments, over its force times the turn of its chord
        ("slots", np.uint32, (4,)),
    ],
    align=True,
)


class Springs(NamedTuple):
    table: RecordArray
    with_points: Indices  # the places of those that have one
    hinges: RecordArray
    trial_hinges: RecordArray
    sliders: RecordArray


@kernel
def resist(
    springs: Springs, points: Points, bars: RecordArray, u: Array, forces: Array, h: float, ahead: float
) -> None:
    """Start the `forces` with theirs."""
    per_step = 2.0 / h if h else 0.0
    for n in range(len(springs.with_points)):
        spring = springs.table[springs.with_points[n]]
        deformation = _deformation(spring, bars, u)
        if spring.is_viscous:
            deformation += ahead * spring.committed_rate
            change = per_step * (deformation - spring.committed)
            spring.rate = change - spring.committed_rate if h else spring.committed_rate
        calls.set_strain(points, spring.first, deformation * spring.inverse_length, spring.rate * spring.inverse_length)
    calls.evaluate(points, GROUP, h)
    fill(forces, 0.0)
    for index in range(len(springs.table)):
        spring = springs.table[index]
        spring.deformation = _deformation(spring, bars, u)
        if spring.kind == LINEAR:
            spring.force = spring.elastic * spring.deformation
        else:
            stress, modulus = _respond(spring, springs, points)
            area = (1.0 - spring.lost) * spring.area
            spring.force, tangent = area * stress, area * spring.inverse_length * modulus
            spring.tangent = tangent if tangent else _LEAST_TANGENT * spring.elastic
            if spring.is_viscous:
                spring.viscosity = area * spring.inverse_length * calls.damping_at(points, spring.first)
                spring.force -= (tangent + per_step * spring.viscosity) * ahead * spring.committed_rate
        if spring.bar < 0:
            forces[spring.freedoms[0]] -= spring.force
            forces[spring.freedoms[1]] += spring.force
        else:
            bar, k = bars[np.uint64(spring.bar // LANES)], np.uint64(spring.bar % LANES)
            bar.k_NN[k], bar.rest_N[k] = spring.tangent, spring.force - spring.tangent * spring.deformation
            sway = spring.force * bar.turn[k]
            bar.rest_Mi[k], bar.rest_Mj[k] = spring.moment_arms[0] * sway, spring.moment_arms[1] * sway


@inline
def _deformation(spring: Fields, bars: RecordArray, u: Array) -> float:
    if spring.bar < 0:
        return u[spring.freedoms[1]] - u[spring.freedoms[0]]
    return bars[np.uint64(spring.bar // LANES)].stretch[np.uint64(spring.bar % LANES)]


@inline
def _respond(spring: Fields, springs: Springs, points: Points) -> tuple[float, float]:
    """Its law's stress and tangent."""
    if spring.kind == POINT:
        return calls.stress_at(points, spring.first), calls.tangent_at(points, spring.first)
    if spring.kind == SLIDERS:
        return sliders.slide(springs.sliders, spring.first, spring.end, spring.deformation * spring.inverse_length)
    springs.trial_hinges[spring.first] = springs.hinges[spring.first]
    trial = springs.trial_hinges[spring.first]
    hinge.turn(trial, spring.deformation * spring.inverse_length)
    return trial.moment, trial.tangent


@inline
def add_stiffness(spring: Fields, stiffness: float, matrix: Array) -> None:
    matrix[spring.slots[0]] += stiffness
    matrix[spring.slots[1]] -= stiffness
    matrix[spring.slots[2]] -= stiffness
    matrix[spring.slots[3]] += stiffness


@kernel
def add_viscosity(springs: RecordArray, factor: float, matrix: Array) -> None:
    for index in range(len(springs)):
        spring = springs[index]
        spring.viscosity_in_use = spring.viscosity
        add_stiffness(spring, factor * spring.viscosity, matrix)


@kernel
def viscosity_has_changed(springs: RecordArray) -> bool:
    """Since it was last added to the matrix. Under an exponent below 1, it can by any factor."""
    has_changed = False
    for index in range(len(springs)):
        spring = springs[index]
        has_changed |= abs(spring.viscosity - spring.viscosity_in_use) > _VISCOSITY_CHANGE * abs(spring.viscosity)
    return has_changed


@kernel
def start_stiffness(springs: RecordArray, idle_slots: Indices, matrix: Array) -> None:
    fill(matrix, 0.0)
    for n in range(len(idle_slots)):
        matrix[idle_slots[n]] = 1.0
    for index in range(len(springs)):
        if springs[index].bar < 0:
            add_stiffness(springs[index], springs[index].tangent, matrix)


@kernel
def commit(springs: Springs, points: Points, h: float) -> None:
    """Accept the step. What breaks now sheds its force in the next one."""
    calls.commit(points, GROUP, h)
    for index in range(len(springs.table)):
        spring = springs.table[index]
        spring.extremes[0] = min(spring.extremes[0], spring.deformation)
        spring.extremes[1] = max(spring.extremes[1], spring.deformation)
        if spring.kind == LINEAR:
            continue
        strain = spring.deformation * spring.inverse_length
        if spring.kind == POINT:
            spring.committed, spring.committed_rate = spring.deformation, spring.rate
            stress = calls.stress_at(points, spring.first)
        elif spring.kind == SLIDERS:
            stress = sliders.settle(springs.sliders, spring.first, spring.end, strain)
            if not spring.breaks_at[0] < spring.deformation < spring.breaks_at[1]:
                spring.lost = 1.0
        else:
            trial = springs.trial_hinges[spring.first]
            hinge.settle(trial, strain, springs.hinges[spring.first].moment)
            springs.hinges[spring.first], stress = trial, trial.moment
        spring.force = (1.0 - spring.lost) * spring.area * stress
