"""The linear model of a frame with devices, and the sizing of those."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from huntfill.building.building import Building
from huntfill.design.analysis import LinearResponse
from huntfill.design.designer import Designer
from huntfill.design.linear_frame import Bar
from huntfill.design.linear_model import LinearModel
from huntfill.design.member_sizing import BeamSizing, ColumnSizing, Sizing
from huntfill.design.rules import FrameRules
from huntfill.mesh.sections import Corners
from huntfill.standards import ec3
from huntfill.systems.braced.design import BraceSizing, add_braces
from huntfill.systems.concentric.fuses import FuseSizing, fine_sizes
from huntfill.systems.device.keys import DEVICE_STRENGTHS_KN, DeviceFrame
from huntfill.systems.device.rules import DeviceRules, brace_share


@dataclass(frozen=True, eq=False)
class DeviceSizing(FuseSizing):
    role: str = "device"

    def stock(self, corners: Corners) -> tuple[float, ...]:
        return fine_sizes(*DEVICE_STRENGTHS_KN)

    def name(self, size: float) -> str:
        return f"{size:g} kN"

    def storey_keys(self, size: float, building: Building, storey: int) -> dict[str, Any]:
        return {"device_kN": size}


class DeviceDesigner(Designer[DeviceFrame]):
    def add_bars(self, building: DeviceFrame, model: LinearModel) -> None:
        for index in range(len(building.storey)):
            model.add_plain_framing(building, index)
            if model.for_gravity:  # EC8 6.7.2(1)
                continue
            if building.placement == "apex":
                _add_chevrons(building, model, index)
            else:
                in_series = building.brace_stiffening(index) * brace_share(building, index)
                add_braces(model, building, index, building.storey_diagonals(index), in_series)

    def rules(self, building: DeviceFrame, response: LinearResponse) -> FrameRules:
        return DeviceRules(building, response)

    def sizings(self) -> list[Sizing[Any]]:
        return [DeviceSizing(), BraceSizing(), BeamSizing(), ColumnSizing()]


def _add_chevrons(building: DeviceFrame, model: LinearModel, storey: int) -> None:
    """Each device is a level bar of unit length."""
    keys, level = building.storey[storey], building.apex_level(storey)
    for bay in range(building.bays):
        apex, middle = model.pin(), model.joint(building, level, bay + 0.5)
        model.add("device", storey, Bar((*apex, *middle), 1.0, 0.0, building.sized_device(storey).stiffness_kN_m))
        for bottom, top in building.diagonals(storey, bay):
            foot = apex if bottom % 1 else model.joint(building, storey, bottom)
            head = apex if top % 1 else model.joint(building, storey + 1, top)
            EA = ec3.E * keys.shape("brace").area
            model.add("brace", storey, Bar((*foot, *head), (top - bottom) * building.bay_m, keys.height_m, EA))
