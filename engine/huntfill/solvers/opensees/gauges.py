"""Reading a mesh's gauges in OpenSees, and breaking the parts whose gauges have reached their limit."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from huntfill.mesh.gauges import (
    Compression,
    ElementResponse,
    Interaction,
    Movement,
    PlasticTravel,
    Sensor,
    SpringResponse,
    Stretch,
)
from huntfill.mesh.parts import Mesh
from huntfill.solvers import damage
from huntfill.solvers.demands import LimitReached
from huntfill.solvers.gauging import Gauged, Gauging, interaction
from huntfill.solvers.opensees.members import MemberWatch


class GaugeWatch:
    def __init__(self, ops: Any, mesh: Mesh, members: MemberWatch, static: bool) -> None:
        self._ops, self._mesh, self._members = ops, mesh, members
        self._gauging = gauging = Gauging(mesh)
        self._readers = list(map(self._reader, gauging.sensors))
        self._peaks = np.zeros(len(self._readers))
        lives = {place: gauge.life for place, gauge in enumerate(gauging.owners) if gauge.life}
        self._counters = dict(zip(lives, damage.counters(list(lives.values()), static), strict=True))
        self._broken: list[int] = []
        self.limit: LimitReached | None = None
        self.look()

    def look(self) -> None:
        """Call after each converged step, once the members have counted it."""
        if not self._readers:
            return
        values = np.array([read() for read in self._readers])
        values[self._broken] = 0.0
        self._peaks = np.maximum(self._peaks, np.abs(values))
        reached = self._peaks >= self._gauging.limits
        for place, counter in self._counters.items():
            reached[place] |= counter.broken or damage.breaks(counter, values[place], 1.0)
        if reached.any():
            self.limit = self._gauging.limit_reached(self._peaks)
            for place in np.flatnonzero(reached & self._gauging.breaks).tolist():
                if place not in self._broken:
                    self._break(place)

    def result(self, in_full: bool) -> Gauged:
        return self._gauging.result(self._peaks, sorted(self._broken), in_full)

    def _break(self, place: int) -> None:
        self._broken.append(place)
        sensor = self._gauging.sensors[place]
        if isinstance(sensor, Stretch):
            self._members.cut(sensor.member)
        else:
            self._members.cut_spring(*self._gauging.broken_springs([place]))

    def _interaction(self, column: Interaction) -> float:
        N, Mi, _ = self._ops.basicForce(column.foot + 1)
        return interaction(column, N, Mi, self._ops.basicForce(column.top + 1)[2])

    def _reader(self, sensor: Sensor) -> Callable[[], float]:
        ops, members = self._ops, self._members
        basic = {"deformation": ops.basicDeformation, "force": ops.basicForce}
        match sensor:
            case Compression(element):
                return lambda: max(-ops.basicForce(element + 1)[0], 0.0)
            case Interaction():
                return lambda: self._interaction(sensor)
            case ElementResponse(element, measure, component):
                return lambda: basic[measure](element + 1)[component]
            case Movement(node, freedom, None):
                return lambda: ops.nodeDisp(node + 1, freedom + 1)
            case Movement(node, freedom, base):
                other = self._reader(Movement(base or 0, freedom))
                return lambda: ops.nodeDisp(node + 1, freedom + 1) - other()
            case SpringResponse(spring, measure):
                return lambda: basic[measure](len(self._mesh.elements) + spring + 1)[0]
            case Stretch(member):
                return lambda: 0.0 if members.is_cut(member) else members.loop_point(member)[0]
            case PlasticTravel():
                return _Travel(members, sensor)


class _Travel:
    def __init__(self, members: MemberWatch, sensor: PlasticTravel) -> None:
        self._members, self._sensor = members, sensor
        self._last = self._total = 0.0

    def __call__(self) -> float:
        if not self._members.is_cut(self._sensor.member):
            stretch, force = self._members.loop_point(self._sensor.member)
            plastic = stretch - force / self._sensor.stiffness
            self._total, self._last = self._total + abs(plastic - self._last), plastic
        return self._total
