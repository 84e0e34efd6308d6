"""A mesh's gauges as the records that the kernels read."""

from __future__ import annotations

from dataclasses import replace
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
from huntfill.mesh.parts import ROTATION, Connector, Mesh, RotationSpring
from huntfill.quantities import Array
from huntfill.solvers import damage
from huntfill.solvers.demands import LimitReached
from huntfill.solvers.gauging import Gauging
from huntfill.solvers.native import bars, gauges
from huntfill.solvers.native.frame import Frame
from huntfill.solvers.native.lanes import LANES, RecordArray

_BASIC = {"deformation": ("stretch", "turn_i", "turn_j"), "force": ("N", "Mi", "Mj")}


class _OfScript(Gauging):
    """Its limits name the element that reached them."""

    def limit_reached(self, peaks: Array) -> LimitReached | None:
        limit = super().limit_reached(peaks)
        if limit and isinstance(sensor := self.sensors[int((peaks / self._fatal).argmax())], ElementResponse):
            return replace(limit, element=self._mesh.element_tags[sensor.element])
        return limit


class Sensors:
    """Springs keep their own extremes, so a sensor that only watches one's deformation needs no record."""

    def __init__(self, mesh: Mesh, frame: Frame) -> None:
        self.gauging = gauging = (_OfScript if mesh.element_tags else Gauging)(mesh)
        idle = {
            place: sensor.spring
            for place, (sensor, gauge) in enumerate(zip(gauging.sensors, gauging.owners, strict=True))
            if isinstance(sensor, SpringResponse) and sensor.measure == "deformation" and not gauge.acts
        }
        self._idle, self._idle_springs = np.array(list(idle), int), np.array(list(idle.values()), int)
        found = {place: _fields(one, mesh, frame) for place, one in enumerate(gauging.sensors) if place not in idle}
        self._places = np.array(sorted(found, key=lambda place: found[place]["kind"]), int)
        self._table, self._lives = np.zeros(len(found), gauges.SENSOR), [member.life for member in mesh.members]
        self._table["limit"], self._table["breaks"] = gauging.limits[self._places], gauging.breaks[self._places]
        for record, place in zip(self._table, self._places, strict=True):
            for name, value in found[place].items():
                record[name] = value
            life = gauging.owners[place].life
            record["life"] = len(self._lives) if life else -1
            self._lives += [life] if life else []

    def records(self) -> RecordArray:
        return self._table.copy()

    def counters(self, static: bool) -> RecordArray:
        """Of the members' damage, and then of the gauges that have a life."""
        return np.asarray(damage.counters(self._lives, static), damage.COUNTER)

    def peaks(self, records: RecordArray, frame: Frame) -> Array:
        peaks = np.zeros(len(self.gauging.sensors))
        peaks[self._places] = records["peak"]
        peaks[self._idle] = np.abs(frame.model.springs.table["extremes"][self._idle_springs]).max(axis=1)
        return peaks

    def broken(self, records: RecordArray) -> list[int]:
        return sorted(self._places[records["broken"]].tolist())


def _fields(sensor: Sensor, mesh: Mesh, frame: Frame) -> dict[str, Any]:
    def number(element: int, name: str) -> int:
        """Its place among the numbers of the bars' table."""
        (block, lane), fields = divmod(frame.bar_places[element], LANES), list(bars.BAR.names or ())
        return (block * len(fields) + fields.index(name)) * LANES + lane

    match sensor:
        case Compression(element):
            return {"kind": gauges.COMPRESSION, "at": number(element, "N")}
        case Interaction(foot, top):
            at = number(foot, "N"), number(foot, "Mi"), number(top, "Mj")
            names = ("in_plane_kN", "out_of_plane_kN", "moment_kNm", "amplification")
            return {"kind": gauges.INTERACTION, "at": at} | {name: getattr(sensor, name) for name in names}
        case ElementResponse(element, measure, component):
            part = mesh.elements[element]
            if isinstance(part, Connector):
                return _fields(SpringResponse(frame.spring_places[element] + component, measure), mesh, frame)
            if not isinstance(part, RotationSpring):
                return {"kind": gauges.OF_BAR, "at": number(element, _BASIC[measure][component])}
            if measure == "force":
                return {"kind": gauges.OF_BAR, "at": number(element, "Mj")}
            return _fields(Movement(part.j, ROTATION, part.i), mesh, frame)
        case Movement(node, freedom, base):
            other = len(frame.model.u) - 1 if base is None else frame.equations[base, freedom]
            return {"kind": gauges.MOVEMENT, "at": (frame.equations[node, freedom], other, 0)}
        case SpringResponse(spring, measure):
            return {"kind": gauges.SPRING_FORCE if measure == "force" else gauges.SPRING_DEFORMATION, "at": spring}
        case Stretch(member):
            return {"kind": gauges.STRETCH, "at": member}
        case PlasticTravel(member, stiffness):
            return {"kind": gauges.PLASTIC_TRAVEL, "at": member, "stiffness": stiffness}
