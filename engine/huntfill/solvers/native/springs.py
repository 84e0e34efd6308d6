"""Springs between two freedoms: a deteriorating hinge, or elastic-plastic sliders side by side."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from huntfill.laws.imk import ImkBilinear
from huntfill.laws.iwan import Iwan
from huntfill.mesh.springs import Spring
from huntfill.quantities import Array
from huntfill.solvers.native import hinge
from huntfill.solvers.native.compiler import inline, kernel
from huntfill.solvers.native.lanes import Fields, RecordArray

_LEAST_TANGENT = 1e-8  # of the elastic one, or a joint whose springs are all flat could not be solved for

SPRING = np.dtype(
    [
        *((name, np.float64) for name in ("deformation", "force", "tangent", "elastic", "damping_factor")),
        ("lost", np.float64),  # the share of its strength that a gauge has taken
        ("extremes", np.float64, (2,)),
        ("freedoms", np.uint32, (2,)),
        ("slots", np.uint32, (4,)),
        *((name, np.uint32) for name in ("first", "end")),  # of its sliders; or its hinge, if they are equal
    ],
    align=True,
)
# Its force is zero at the deformation `rest`, and stays between `low` and `high`.
SLIDER = np.dtype([(name, np.float64) for name in ("stiffness", "low", "high", "rest", "break_low", "break_high")])


class Springs(NamedTuple):
    table: RecordArray
    hinges: RecordArray
    trial_hinges: RecordArray
    sliders: RecordArray


def arrange(springs: Sequence[Spring]) -> Springs:
    """Their freedoms and slots are left to fill."""
    table = np.zeros(len(springs), SPRING)
    laws: list[ImkBilinear] = []
    sliders: list[tuple[float, ...]] = []
    for record, spring in zip(table, springs, strict=True):
        record["damping_factor"], law = spring.damping_factor, spring.law
        if isinstance(law, ImkBilinear):
            record["first"] = record["end"] = len(laws)
            record["elastic"] = law.stiffness
            laws.append(law)
            continue
        assert isinstance(law, Iwan)
        record["first"], record["end"] = len(sliders), len(sliders) + len(law.parts)
        record["elastic"] = sum(part.stiffness for part in law.parts if not part.gap)
        for part in law.parts:
            limits = sorted((part.strength, 0.0 if part.gap else -part.strength))
            sliders.append((part.stiffness, *limits, part.gap, *part.breaks_at))
    hinges = np.zeros(len(laws), hinge.HINGE)
    for record, law in zip(hinges, laws, strict=True):
        hinge.set_hinge(record, law)
    return Springs(table, hinges, hinges.copy(), np.array(sliders, SLIDER))


@kernel
def resist(springs: Springs, u: Array, forces: Array) -> None:
    for index in range(len(springs.table)):
        spring = springs.table[index]
        i, j = spring.freedoms[0], spring.freedoms[1]
        spring.deformation = u[j] - u[i]
        if spring.first == spring.end:
            springs.trial_hinges[spring.first] = springs.hinges[spring.first]
            trial = springs.trial_hinges[spring.first]
            hinge.turn(trial, spring.deformation)
            spring.force, spring.tangent = trial.moment, trial.tangent
        else:
            _slide(spring, springs.sliders)
        if spring.lost:
            spring.force, spring.tangent = (1.0 - spring.lost) * spring.force, (1.0 - spring.lost) * spring.tangent
        if spring.tangent == 0.0:
            spring.tangent = _LEAST_TANGENT * spring.elastic
        forces[i] -= spring.force
        forces[j] += spring.force


@inline
def _slide(spring: Fields, sliders: RecordArray) -> None:
    force = tangent = 0.0
    for index in range(spring.first, spring.end):
        slider = sliders[index]
        elastic = slider.stiffness * (spring.deformation - slider.rest)
        force += min(max(elastic, slider.low), slider.high)
        tangent += slider.stiffness if slider.low < elastic < slider.high else 0.0
    spring.force, spring.tangent = force, tangent


@inline
def add_stiffness(spring: Fields, stiffness: float, matrix: Array) -> None:
    matrix[spring.slots[0]] += stiffness
    matrix[spring.slots[1]] -= stiffness
    matrix[spring.slots[2]] -= stiffness
    matrix[spring.slots[3]] += stiffness


@kernel
def commit(springs: Springs) -> None:
    """Accept the step. What breaks now sheds its force in the next one."""
    for index in range(len(springs.table)):
        spring = springs.table[index]
        deformation = spring.deformation
        spring.extremes[0] = min(spring.extremes[0], deformation)
        spring.extremes[1] = max(spring.extremes[1], deformation)
        if spring.first == spring.end:
            trial = springs.trial_hinges[spring.first]
            hinge.settle(trial, deformation, springs.hinges[spring.first].moment)
            springs.hinges[spring.first] = trial
            spring.force = (1.0 - spring.lost) * trial.moment
        for at in range(spring.first, spring.end):
            slider = springs.sliders[at]
            elastic = slider.stiffness * (deformation - slider.rest)
            if not slider.break_low < deformation < slider.break_high:
                spring.force -= (1.0 - spring.lost) * min(max(elastic, slider.low), slider.high)
                slider.stiffness = 0.0
            elif elastic > slider.high > 0.0:
                slider.rest = deformation - slider.high / slider.stiffness
            elif elastic < slider.low < 0.0:
                slider.rest = deformation - slider.low / slider.stiffness
