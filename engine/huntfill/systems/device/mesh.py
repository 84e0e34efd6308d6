"""Devices, and the braces that they act through."""

from __future__ import annotations

from dataclasses import replace

from huntfill.laws.elastic import Elastic
from huntfill.members.devices import add_device
from huntfill.mesh.gauges import Compression, Gauge
from huntfill.mesh.parts import ROTATION, Connector, SteelTruss, Y
from huntfill.systems.braced.keys import Diagonal
from huntfill.systems.device.keys import DeviceFrame
from huntfill.systems.mesher import Mesher


class DeviceMesher(Mesher[DeviceFrame]):
    """The node between a device and its braces has no mass, so that it cannot rattle and feign reversals."""

    def add_bracing(self, storey: int) -> None:
        for bay in range(self.building.bays):
            if self.building.placement == "apex":
                self._add_chevron(storey, bay)
            else:
                for diagonal in self.building.diagonals(storey, bay):
                    self._add_in_series(storey, bay, diagonal)

    def _add_in_series(self, storey: int, bay: int, diagonal: Diagonal) -> None:
        draft, (foot, top) = self.frame.draft, self._joints(storey, diagonal)
        span = complex(draft.nodes[top].x - draft.nodes[foot].x, draft.nodes[top].y - draft.nodes[foot].y)
        inner, axis, place = self._node_at(foot), span / abs(span), self._place(storey, bay, diagonal)
        self._add_device(storey, place, (foot, inner), axis)
        guide = Elastic(draft.E * self.building.storey[storey].shape("brace").area / abs(span))
        draft.add(Connector(foot, inner, ((Y, guide),), (axis.real, axis.imag)))
        self._add_brace(storey, place, (inner, top), (foot, top))

    def _add_chevron(self, storey: int, bay: int) -> None:
        """The device passes shear alone, so the chevron does not prop the beam."""
        middle = self.frame.joint(self.building.apex_level(storey), bay + 0.5)
        apex = self._node_at(middle)
        ends = (apex, middle) if self.building.apex_level(storey) > storey else (middle, apex)
        self._add_device(storey, self._place(storey, bay), ends, 1 + 0j)
        for diagonal in self.building.diagonals(storey, bay):
            foot, top = joints = self._joints(storey, diagonal)
            ends = (foot, apex) if top == middle else (apex, top)
            self._add_brace(storey, self._place(storey, bay, diagonal), ends, joints)

    def _add_device(self, storey: int, place: str, ends: tuple[int, int], axis: complex) -> None:
        name = f"{place} device"
        own = self.frame.begin_member(self.building, "device", name)
        add_device(self.frame.draft, own.sized_device(storey), own.modelling, ends, axis, storey + 1, name)

    def _add_brace(self, storey: int, name: str, ends: tuple[int, int], joints: tuple[int, int]) -> None:
        """A truss cannot buckle, so the load at which the brace would is a limit."""
        draft, own = self.frame.draft, self.frame.begin_member(self.building, "brace", name)
        area, limit = own.storey[storey].shape("brace").area, own.modelling.brace_buckling_limit
        steel = replace(draft.steel(own.expected_fy("brace")), E=draft.E * own.brace_stiffening(storey))
        sensor = Compression(draft.add(SteelTruss(*ends, area, steel)))
        draft.add_steel_mass(*joints, area)
        draft.gauges.append(
            Gauge("brace_buckling", (sensor,), 1 / own.brace_buckling_kN(storey), name, storey + 1, limit)
        )

    def _joints(self, storey: int, diagonal: Diagonal) -> tuple[int, int]:
        return self.frame.joint(storey, diagonal.bottom), self.frame.joint(storey + 1, diagonal.top)

    def _node_at(self, joint: int) -> int:
        draft = self.frame.draft
        return draft.node(draft.nodes[joint].x, draft.nodes[joint].y, (ROTATION,))

    def _place(self, storey: int, bay: int, diagonal: Diagonal | None = None) -> str:
        way = f" {'rising' if diagonal.top > diagonal.bottom else 'falling'}" if diagonal else ""
        return f"storey {storey + 1}" + f" bay {bay + 1}" * (self.building.bays > 1) + way
