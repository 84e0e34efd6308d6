"""Time stepping by Newmark's average acceleration (1959), for M a + C v + R(u) = gravity - M i a_g.

Over a step h with the displacement change d: v = 2 d / h - v0 and a = 4 (d - h v0) / h^2 - a0. Newton's method
solves for d with the matrix K + 2 C / h + 4 M / h^2, and Rayleigh's C is fixed through the step. Modal damping stays
out of the matrix, as it changes a correction by no more than its ratio.

Two things spare most of the work. Corrections shrink by about the same ratio each time, so a step ends as soon as the
*next* correction would be within the tolerance; the last one moves the nodes, and the sections catch up in the next
step. And the matrices are kept from step to step for as long as the first correction nearly solves the step.

A brace without mass can be carried past its buckling load within one step, and Newton's method then finds it straight
and unstable. The matrix shows that by one more negative pivot, and the step is halved.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from huntfill.quantities import Array
from huntfill.solvers.history import LOOSENING, MAX_HALVINGS
from huntfill.solvers.native import assembly, dependents, gauges, line_search, linear_solver, springs, watch
from huntfill.solvers.native.assembly import Assembly
from huntfill.solvers.native.compiler import entry, inline, kernel, stage, summing
from huntfill.solvers.native.lanes import Fields, RecordArray, numbers_of
from huntfill.solvers.native.linear_solver import Indices
from huntfill.solvers.native.vectors import copy, dot, fill

_ITERATIONS = 25
_PATIENT_ITERATIONS = 200
# In tolerances:
_SMALL_MOVE = 1e3  # after a larger correction, the matrix is factorised anew
_LAST_MOVE = 30.0  # the largest correction that may be the last
_NEXT_MOVE = 0.3  # and what the one after it may be expected to be
_FRESH_MOVE = 3.0  # a larger second correction renews the matrices for the next step
_LEAST_MOVE = 0.1  # of a section
_STRICT_BALANCE_M = 0.005  # a step that ends early must balance better than others, by the tolerance over this
_FAST_CONVERGENCE = 0.01  # of the squared correction: while it shrinks this fast, the old factors still serve
_TICKS = 2**MAX_HALVINGS
_UNSTABLE_TICKS = _TICKS // 16  # a step this short may lose stability, as the frame itself then does

RUN = np.dtype(
    [
        *((name, np.float64) for name in ("step", "tolerance", "drift_cap")),
        ("allowed_unbalance", np.float64),
        ("damping_follows_tangent", np.bool_),
        *((name, np.bool_) for name in ("has_viscous_springs", "keeps_stable")),
        *((name, np.int64) for name in ("negative_pivots", "committed_negative_pivots")),
        ("factorised_step", np.float64),  # the h of the present factors; 0 if the matrices are out of date
        # Results
        *((name, np.int64) for name in ("steps", "loosened_steps")),
        ("failed", np.bool_),
        *((name, np.float64) for name in ("input_work", "damping_work", "resisting_work")),
    ],
    align=True,
)


class Kinematics(NamedTuple):
    """Committed values, unless named trial."""

    velocity: Array
    acceleration: Array
    trial_velocity: Array
    ground_mass: Array  # M i: the mass of horizontal freedoms
    mass_damping: Array  # a_M M
    damping: Array  # the matrix C
    constant_damping: Array  # its part that is not from the tangent
    damped_modes: Array  # mode, freedom: (2 ratio omega)^(1/2) M phi
    damping_force: Array
    trial_damping_force: Array
    resisting: Array
    at_rest: RecordArray  # the bars' initial stiffness terms


class Output(NamedTuple):
    floors: RecordArray
    floor_freedoms: Indices
    base: int  # the freedom from which they are measured
    members: RecordArray
    counters: RecordArray  # of their damage
    sensors: RecordArray
    displacements: Array  # step, floor
    accelerations: Array
    member_loops: Array  # step, member or spring, (deformation, force); no steps unless wanted
    poses: Array  # pose, equation; likewise
    pose_stride: int


@entry
def integrate(model: Assembly, motion: Kinematics, runs: RecordArray, ground: Array, output: Output) -> None:
    run = runs[0]
    copy(model.resisting, motion.resisting)
    for step in range(len(ground)):
        if step and not _advance(model, motion, run, ground[step - 1], ground[step]):
            run.failed = True
            return
        run.steps = step
        broke, ends = gauges.count_step(model, output.members, output.counters, output.sensors)
        if broke or step == 0:
            run.factorised_step = 0.0
            _set_damping(model, motion, False)
        if _observe(model, motion, output, step) >= run.drift_cap or ends:
            return


@stage
def _advance(model: Assembly, motion: Kinematics, run: Fields, ground_before: float, ground_after: float) -> bool:
    """One step, halved where it fails. At two depths more and cautious iterations follow; last, a looser tolerance."""
    done, ticks, rung = 0, _TICKS, 0
    slope = (ground_after - ground_before) / _TICKS
    while done < _TICKS:
        h = run.step * ticks / _TICKS
        before, after = ground_before + slope * done, ground_before + slope * (done + ticks)
        tolerance = run.tolerance * (LOOSENING if rung == 2 else 1.0)
        if rung == 1:
            assembly.set_caution(model.sections.table, True)
        converged = _iterate(model, motion, run, h, after, tolerance, rung > 0)
        if rung == 1:
            assembly.set_caution(model.sections.table, False)
        is_astray = run.keeps_stable and ticks > _UNSTABLE_TICKS and run.negative_pivots > run.committed_negative_pivots
        if converged and not is_astray:
            _accept(model, motion, run, h, before, after)
            run.loosened_steps += rung == 2
            run.committed_negative_pivots = run.negative_pivots
            done += ticks
            ticks, rung = done & -done, 0  # the longest step that keeps to the halves
            continue
        assembly.revert(model)
        run.factorised_step = 0.0
        if ticks == 1 or (ticks == _TICKS // 4 and rung == 0 and not converged):
            rung += 1
            if rung > 2:
                return False
        else:
            ticks, rung = ticks // 2, 0
    return True


@stage
def _iterate(
    model: Assembly, motion: Kinematics, run: Fields, h: float, ground: float, tolerance: float, patient: bool
) -> bool:
    """The size of a correction is its squared norm, or that of the sections' change if that is larger."""
    size, renew, limit = np.inf, run.factorised_step != h, tolerance**2
    if run.has_viscous_springs:  # their forces change even if nothing moves
        assembly.add_up_forces(model, h, h)
    for iteration in range(_PATIENT_ITERATIONS if patient else _ITERATIONS):
        renew = renew or (run.has_viscous_springs and springs.viscosity_has_changed(model.springs.table))
        if renew:
            assembly.assemble_stiffness(model)
            if iteration == 0 and run.damping_follows_tangent:
                _set_damping(model, motion, True)
            _factorise(model, motion, run, h)
        if iteration == 0:
            run.factorised_step = h
            _find_unbalance(model, motion, h, ground, not renew)
        copy(model.unbalance, model.correction)
        linear_solver.solve(model.pattern, model.factors, model.correction)
        previous = size
        size, work = assembly.apply_correction(model)
        if not size < np.inf:
            return False
        if iteration and size > _FRESH_MOVE**2 * limit:
            run.factorised_step = 0.0
        is_last = iteration > 0 and size <= _LAST_MOVE**2 * limit and size * size <= _NEXT_MOVE**2 * limit * previous
        if size <= limit or is_last:
            assembly.add_up_forces(model, h, 0.0)
            allowed = run.allowed_unbalance * (1.0 if size <= limit else min(tolerance / _STRICT_BALANCE_M, 1.0))
            if _find_unbalance(model, motion, h, ground, False) <= allowed:
                return True
        assembly.resist(model, 1.0, 0.0 if patient else _LEAST_MOVE * tolerance, h)
        _search_along(model, motion, h, ground, work)
        renew = patient or (iteration > 0 and size > min(_FAST_CONVERGENCE * previous, _SMALL_MOVE**2 * limit))
    return False


@stage
def _search_along(model: Assembly, motion: Kinematics, h: float, ground: float, work: float) -> None:
    """Shorten the last correction if it overshot."""
    search, trial = line_search.start(work), 0
    while True:
        _find_unbalance(model, motion, h, ground, False)
        share, search = line_search.next_move(search, assembly.unbalanced_work(model))
        if share == 0.0 or trial == line_search.TRIALS:
            return
        assembly.slide(model, share, h)
        trial += 1


@kernel
def _set_damping(model: Assembly, motion: Kinematics, from_tangent: bool) -> None:
    """Its constant part alone, or else with that from the stiffness terms that were last found."""
    terms, routes = numbers_of(model.bars.terms if from_tangent else motion.at_rest), model.term_routes
    damping, part = motion.damping, np.uint64(from_tangent)
    if from_tangent:
        copy(motion.constant_damping, damping)
    else:
        fill(damping, 0.0)
        for i in range(len(model.u) - 1):
            damping[model.diagonal[i]] = motion.mass_damping[i]
    for n in range(len(routes)):
        damping[routes[n, 1]] += model.damping_factors[routes[n, 2], part] * terms[routes[n, 0]]
    for index in range(len(model.springs.table)):
        spring = model.springs.table[index]
        stiffness = spring.tangent if from_tangent else spring.elastic
        springs.add_stiffness(spring, spring.damping_factors[part] * stiffness, damping)
    dependents.fold(model.matrix_links, damping)
    if not from_tangent:
        copy(damping, motion.constant_damping)


@inline
def _factorise(model: Assembly, motion: Kinematics, run: Fields, h: float) -> None:
    for slot in range(len(model.stiffness)):
        model.stiffness[slot] += 2.0 / h * motion.damping[slot]
    for i in range(len(model.u) - 1):
        model.stiffness[model.diagonal[i]] += 4.0 / h**2 * model.mass[i]
    if run.has_viscous_springs:
        springs.add_viscosity(model.springs.table, 2.0 / h, model.stiffness)
    dependents.fold(model.matrix_links, model.stiffness)
    run.negative_pivots = linear_solver.factorise(model.pattern, model.stiffness, model.factors)


@inline
def _find_unbalance(model: Assembly, motion: Kinematics, h: float, ground: float, is_unmoved: bool) -> float:
    """Returns its norm. While neither the nodes nor C have changed, the damping forces are the last ones reversed."""
    count = len(model.u) - 1
    for i in range(count):
        motion.trial_velocity[i] = 2.0 / h * (model.u[i] - model.committed_u[i]) - motion.velocity[i]
    if is_unmoved:
        for i in range(count):
            motion.trial_damping_force[i] = -motion.damping_force[i]
    else:
        linear_solver.multiply(model.pattern, motion.damping, motion.trial_velocity, motion.trial_damping_force)
        if len(motion.damped_modes):
            _damp_modes(motion.damped_modes, motion.trial_velocity, motion.trial_damping_force)
    for i in range(count):
        acceleration = 2.0 / h * (motion.trial_velocity[i] - motion.velocity[i]) - motion.acceleration[i]
        load = model.gravity[i] - motion.ground_mass[i] * ground
        model.unbalance[i] = load - model.mass[i] * acceleration - motion.trial_damping_force[i] - model.resisting[i]
    if len(model.links):
        dependents.fold(model.links, model.unbalance)
    return math.sqrt(dot(model.unbalance, model.unbalance))


@summing
def _damp_modes(modes: Array, velocity: Array, forces: Array) -> None:
    for mode in range(len(modes)):
        size = 0.0
        for i in range(modes.shape[1]):
            size += modes[mode, i] * velocity[i]
        for i in range(modes.shape[1]):
            forces[i] += size * modes[mode, i]


@stage
def _accept(
    model: Assembly, motion: Kinematics, run: Fields, h: float, ground_before: float, ground_after: float
) -> None:
    _add_work(model, motion, run, ground_before + ground_after)
    for i in range(len(model.u) - 1):
        velocity = 2.0 / h * (model.u[i] - model.committed_u[i]) - motion.velocity[i]
        motion.acceleration[i] = 2.0 / h * (velocity - motion.velocity[i]) - motion.acceleration[i]
        motion.velocity[i] = velocity
    copy(motion.trial_damping_force, motion.damping_force)
    copy(model.resisting, motion.resisting)
    assembly.commit(model, h)


@summing
def _add_work(model: Assembly, motion: Kinematics, run: Fields, both_grounds: float) -> None:
    """By the trapezoidal rule."""
    input_work = damping_work = resisting_work = 0.0
    for i in range(len(model.u) - 1):
        half_change = 0.5 * (model.u[i] - model.committed_u[i])
        input_work -= half_change * motion.ground_mass[i] * both_grounds
        damping_work += half_change * (motion.damping_force[i] + motion.trial_damping_force[i])
        resisting_work += half_change * (motion.resisting[i] + model.resisting[i] - 2.0 * model.gravity[i])
    run.input_work += input_work
    run.damping_work += damping_work
    run.resisting_work += resisting_work


@inline
def _observe(model: Assembly, motion: Kinematics, output: Output, step: int) -> float:
    """Record the step, and return its largest storey drift."""
    largest, below, base = 0.0, 0.0, model.u[output.base]
    for index in range(len(output.floors)):
        floor = output.floors[index]
        output.displacements[step, index] = watch.floor_mean(floor, output.floor_freedoms, model.u) - base
        output.accelerations[step, index] = watch.floor_mean(floor, output.floor_freedoms, motion.acceleration)
        sway = output.displacements[step, index] - output.displacements[0, index]
        largest, below = max(largest, abs(sway - below) / floor.height), sway
    if len(output.member_loops):
        if step % output.pose_stride == 0:
            for i in range(len(model.u)):
                output.poses[step // output.pose_stride, i] = model.u[i]
        for index in range(len(output.members)):
            output.member_loops[step, index, 0] = output.members[index].elongation
            output.member_loops[step, index, 1] = output.members[index].force
        for index in range(output.member_loops.shape[1] - len(output.members)):
            output.member_loops[step, len(output.members) + index, 0] = model.springs.table[index].deformation
            output.member_loops[step, len(output.members) + index, 1] = model.springs.table[index].force
    return largest
