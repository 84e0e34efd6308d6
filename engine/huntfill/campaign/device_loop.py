"""What the hardest-worked device goes through in one run, for the report to set beside its test."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from huntfill.mesh.gauges import DEVICE_DEFORMATION, Gauge
from huntfill.mesh.parts import Mesh
from huntfill.quantities import Array
from huntfill.solvers import damage
from huntfill.solvers.history import History

_STEPS_IN_A_PEAK = 100  # of the points that are kept, in deformation and in force


@dataclass(frozen=True, eq=False)
class DeviceLoop:
    """Forces and deformations are those of the device in the frame, at its own size."""

    sa_g: float
    member: str
    storey: int  # from 1
    travel_m: float
    energy_kNm: float
    life_used: float | None  # Miner's sum; None without a fatigue curve
    deformation_m: Array = field(repr=False)
    force_kN: Array = field(repr=False)
    record: str = ""


def device_gauges(mesh: Mesh) -> list[Gauge]:
    return [gauge for gauge in mesh.gauges if gauge.quantity == DEVICE_DEFORMATION]


def loses_a_device(history: History, mesh: Mesh) -> bool:
    """Other parts may break too, such as shear tabs."""
    return any(gauge.member in history.fractured for gauge in device_gauges(mesh))


def hardest_loop(traced_run: Callable[[], History], mesh: Mesh, sa_g: float) -> DeviceLoop:
    trace = traced_run().trace
    assert trace
    peaks = trace.member_demands[DEVICE_DEFORMATION]
    gauge = max(device_gauges(mesh), key=lambda gauge: peaks[gauge.member])
    column = trace.spring_names.index(gauge.member)
    deformation, force = trace.spring_deformation[:, column], trace.spring_force[:, column]
    moves, kept = np.diff(deformation), _worth_drawing((deformation, force))
    travel, energy = float(np.abs(moves).sum()), float(moves @ (force[1:] + force[:-1]) / 2)
    drawn = deformation[kept].round(7), force[kept].round(3)
    return DeviceLoop(sa_g, gauge.member, gauge.storey, travel, energy, _life_used(gauge, deformation), *drawn)


def _worth_drawing(series: Iterable[Array]) -> list[int]:
    """The points between which the loop has moved by a visible step."""
    cells = np.array([np.round(_STEPS_IN_A_PEAK * values / (np.abs(values).max() or 1.0)) for values in series])
    return sorted({0, *(1 + np.flatnonzero(np.diff(cells).any(axis=0))).tolist()})


def _life_used(gauge: Gauge, deformation: Array) -> float | None:
    if gauge.life is None:
        return None
    counter = damage.counters([gauge.life], static=False)[0]
    for value in deformation.tolist():
        damage.breaks(counter, value, 0.0)
    return float(counter.damage)
