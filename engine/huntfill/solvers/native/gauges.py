"""Reading the sensors after each step, and breaking the parts whose gauges have reached their limit."""

from __future__ import annotations

import numpy as np

from huntfill.solvers import damage, gauging
from huntfill.solvers.native import assembly, fracture
from huntfill.solvers.native.assembly import Assembly
from huntfill.solvers.native.compiler import inline, kernel, stage
from huntfill.solvers.native.lanes import Fields, RecordArray, numbers_of

# What a sensor's places `at` are: among the bars' numbers, freedoms, a spring, or a member
COMPRESSION, INTERACTION, OF_BAR, MOVEMENT, SPRING_DEFORMATION, SPRING_FORCE, STRETCH, PLASTIC_TRAVEL = range(8)

SENSOR = np.dtype(
    [
        *((name, np.float64) for name in ("peak", "limit", "last", "stiffness")),
        *((name, np.float64) for name in ("in_plane_kN", "out_of_plane_kN", "moment_kNm", "amplification")),
        ("at", np.uint32, (3,)),
        ("life", np.int32),  # its counter, after those of the members; -1 if it has none
        ("kind", np.uint8),
        *((name, np.bool_) for name in ("breaks", "reached", "broken")),
    ],
    align=True,
)

_interaction = inline(gauging.interaction)
_tires = kernel(damage.breaks)


@stage
def count_step(model: Assembly, members: RecordArray, counters: RecordArray, sensors: RecordArray) -> tuple[bool, bool]:
    """Call after each converged step. Returns whether a part broke, and whether a limit ends the run."""
    broke, ends = fracture.count_step(model, members, counters), False
    if _read(sensors, model.u, model.bars.table, model.springs.table, members, counters):
        for index in range(len(sensors)):
            sensor = sensors[index]
            ends |= sensor.reached and not sensor.breaks
            if sensor.reached and sensor.breaks and not sensor.broken:
                sensor.broken = broke = True
                if sensor.kind == STRETCH:
                    counters[sensor.at[0]].broken = True
                    fracture.cut(model, members[sensor.at[0]])
                else:
                    spring = model.springs.table[sensor.at[0]]
                    spring.lost, spring.damping_factors[0], spring.damping_factors[1] = 1.0, 0.0, 0.0
    if broke:
        assembly.revert(model)
    return broke, ends


@kernel
def _read(
    sensors: RecordArray, u: RecordArray, bars: RecordArray, springs: RecordArray, members: RecordArray,
    counters: RecordArray,
) -> bool:  # fmt: skip
    """Returns whether any has reached its limit, or the end of its life."""
    numbers, found = numbers_of(bars), False
    for index in range(len(sensors)):
        sensor = sensors[index]
        first, kind = sensor.at[0], sensor.kind
        if kind == COMPRESSION:
            value = max(-numbers[first], 0.0)
        elif kind == INTERACTION:
            value = _interaction(sensor, numbers[first], numbers[sensor.at[1]], numbers[sensor.at[2]])
        elif kind == OF_BAR:
            value = numbers[first]
        elif kind == MOVEMENT:
            value = u[first] - u[sensor.at[1]]
        elif sensor.broken or (kind >= STRETCH and counters[first].broken):
            continue
        elif kind >= STRETCH:
            value = members[first].elongation if kind == STRETCH else _travel(sensor, members[first])
        else:
            value = springs[first].deformation if kind == SPRING_DEFORMATION else springs[first].force
        sensor.peak = max(sensor.peak, abs(value))
        if sensor.peak >= sensor.limit or (sensor.life >= 0 and _tires(counters[sensor.life], value, 1.0)):
            sensor.reached = found = True
    return found


@inline
def _travel(sensor: Fields, member: Fields) -> float:
    plastic = member.elongation - member.force / sensor.stiffness
    change, sensor.last = abs(plastic - sensor.last), plastic
    return sensor.peak + change
