"""The rules for a frame with devices."""

from __future__ import annotations

from dataclasses import dataclass

from huntfill.codes.rules import Rule
from huntfill.design.verification import Verification
from huntfill.quantities import Array
from huntfill.standards import ec3
from huntfill.systems.concentric.fuses import DEFORMATION_CLAUSE, SPREAD_CLAUSE, Delivered, FuseRules
from huntfill.systems.device.keys import DeviceFrame


def brace_share(building: DeviceFrame, storey: int) -> float:
    """Of the elastic stretch of a diagonal that holds a device, that of the brace."""
    EA = ec3.E * building.storey[storey].shape("brace").area * building.brace_stiffening(storey)
    return 1 / (1 + EA / building.brace_length_m(storey) / building.sized_device(storey).stiffness_kN_m)


@dataclass(frozen=True, eq=False)
class DeviceRules(FuseRules):
    """A size is the device's design strength in kN."""

    building: DeviceFrame

    uniform = ("device", SPREAD_CLAUSE)
    resistance_rule = Rule.DEVICE_RESISTANCE

    @property
    def roles(self) -> tuple[str, ...]:
        return ("device", *super().roles)

    def size(self, index: int) -> float:
        return self.building.sized_device(index).strength_kN

    def resistance_kN(self, size: float) -> float:
        return size

    def fuse_force_kN(self, index: int) -> float:
        if self.building.placement == "apex":
            return float(self.response.seismic["device", index][:, 0].max())
        return super().fuse_force_kN(index)

    def delivered(self, index: int) -> Delivered:
        return Delivered(*(self.building.design.gamma_device * force for force in self.building.brace_forces_kN(index)))

    def deformation_check(self, index: int) -> Verification:
        device, per_drift = self.building.sized_device(index), self.building.deformation_per_drift(index)
        demand = self.fuse_force_kN(index) / device.stiffness_kN_m + per_drift * self.plastic_drift_m(index)
        return Verification(
            Rule.DEVICE_DEFORMATION, DEFORMATION_CLAUSE, index + 1, "device", demand, device.capacity_m, "m"
        )

    def is_propped(self, index: int) -> bool:
        return self.building.placement == "brace" and super().is_propped(index)

    def drift_shares(self, role: str, index: int) -> Array:
        if self.building.placement == "apex" or role not in ("device", "brace"):
            return super().drift_shares(role, index)
        share = brace_share(self.building, index)
        return super().drift_shares("brace", index) * (share if role == "brace" else 1 - share)

    def volume_m3(self, role: str, storey: int) -> float:
        """A device's own steel is not known."""
        if role == "device":
            return 0.0
        return super().volume_m3(role, storey) / (self.building.brace_stiffening(storey) if role == "brace" else 1.0)

    def not_checked(self) -> tuple[str, ...]:
        return ("the devices' lateral stability, the moments from their own height, and their qualification by tests",)
