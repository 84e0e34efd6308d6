"""Dissipative devices in a frame: one of a given size, the keys that they add to [modelling], and their springs."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from pydantic import Field

from huntfill.devices.device import Device
from huntfill.laws.borrowed_arguments import stiffness_among
from huntfill.laws.equations import thresholds_of
from huntfill.laws.law import Law
from huntfill.laws.materials import initial_tangent, laws_of
from huntfill.mesh.draft import Draft
from huntfill.mesh.gauges import DEVICE_DEFORMATION, Gauge, SpringResponse
from huntfill.mesh.life import Life
from huntfill.mesh.modelling import Modelling
from huntfill.mesh.parts import X
from huntfill.mesh.springs import Spring

DEVICE_SETTINGS = ("device_strength_factor", "device_capacity_factor", "device_life_factor")
_NEAR_THE_SPECIMEN = (0.5, 2.0)  # of its design strength
_STIFFNESS_MISMATCH = 1.5
_MOST_CYCLES_AT_CAPACITY = 1e5  # a range in mm gives far more, and a test far fewer


class DeviceModelling(Modelling):
    brace_fy_MPa: float | None = Field(default=None, ge=80, le=1200)
    brace_buckling_limit: float = Field(default=1.0, ge=0.1, le=100)
    device_strength_factor: float = Field(default=1.0, ge=0.2, le=5)
    device_capacity_factor: float = Field(default=1.0, ge=0.1, le=10)
    device_life_factor: float = Field(default=1.0, ge=0.05, le=20)
    fatigue: bool = True


@dataclass(frozen=True)
class SizedDevice:
    """The specimen, scaled to a design strength."""

    specimen: Device
    strength_kN: float

    @property
    def name(self) -> str:
        return f"{self.specimen.name} {self.strength_kN:g} kN"

    @cached_property
    def force_scale(self) -> float:
        return self.specimen.force_scale(self.strength_kN)

    @cached_property
    def deformation_scale(self) -> float:
        return self.specimen.deformation_scale(self.strength_kN)

    @property
    def stiffness_kN_m(self) -> float:
        return self.specimen.stiffness_kN_m * self.force_scale / self.deformation_scale

    @property
    def capacity_m(self) -> float:
        return self.specimen.capacity_m * self.deformation_scale

    @property
    def omega(self) -> float:
        """Like beta, at its capacity: the most that it can deliver."""
        return self.specimen.omega_at(self.specimen.capacity_m)

    @property
    def beta(self) -> float:
        return self.specimen.beta_at(self.specimen.capacity_m)

    def law(self, m: DeviceModelling) -> Law:
        """A stronger device is as much stiffer, so it yields at the same deformation."""
        return specimen_law(self.specimen).scaled(self.deformation_scale, self.force_scale * m.device_strength_factor)

    def lost_at_m(self, m: DeviceModelling) -> float:
        return self.capacity_m * m.device_capacity_factor

    def life(self, m: DeviceModelling) -> Life | None:
        curve = self.specimen.fatigue
        if not (curve and m.fatigue):
            return None
        return Life(curve.range_m * self.deformation_scale * m.device_life_factor, curve.exponent)


def specimen_law(specimen: Device) -> Law:
    return laws_of(specimen.opensees)[len(specimen.opensees)]


def add_device(
    draft: Draft, device: SizedDevice, m: DeviceModelling, ends: tuple[int, int], axis: complex, storey: int, name: str
) -> None:
    """Between two nodes at one place. It is in tension when the second moves along `axis`.

    It is undamped: damping on its high stiffness would add a force that no test has shown.
    """
    law, yield_m = device.law(m), device.strength_kN / device.stiffness_kN_m
    events = thresholds_of(law)._replace(yielded=(-yield_m, yield_m))
    sensor, capacity_m = SpringResponse(len(draft.springs)), device.lost_at_m(m)
    inward = axis if axis.imag else 0j  # a level one lies at an apex, and along no brace
    draft.springs.append(Spring(name, *ends, X, law, inward=inward, axis=(axis.real, axis.imag), events_at=events))
    draft.gauges.append(
        Gauge(DEVICE_DEFORMATION, (sensor,), 1 / capacity_m, name, storey, limit=1.0, breaks=True, life=device.life(m))
    )


def device_warnings(devices: Sequence[SizedDevice]) -> Iterator[str]:
    """For one device of each storey."""
    specimen, (low, high) = devices[0].specimen, _NEAR_THE_SPECIMEN
    if far := {n: one.force_scale for n, one in enumerate(devices, start=1) if not low <= one.force_scale <= high}:
        ratios = " to ".join(dict.fromkeys(f"{ratio:.2g}" for ratio in (min(far.values()), max(far.values()))))
        yield (
            f"The devices of storey {', '.join(map(str, far))} are far from the size of the specimen, at {ratios} times"
            f" its {specimen.design_strength_kN:g} kN. Their loops and capacity are scaled, and were not tested."
        )
    yield from _contradictions(specimen)
    if specimen.tested.poor_fit:
        yield f"The law of {specimen.name} is a poor fit to its test, so the analyses may misjudge the device."


def _contradictions(specimen: Device) -> Iterator[str]:
    """Of numbers that do not suit each other, as when some are in other units. N/mm is kN/m, so stiffness may agree."""
    law, name, capacity_m = specimen_law(specimen), specimen.name, specimen.capacity_m
    ratio = initial_tangent(law, lambda one: stiffness_among(one.material, one.arguments)) / specimen.stiffness_kN_m
    low_m, high_m = thresholds_of(law).yielded
    if ratio > _STIFFNESS_MISMATCH or ratio < 1 / _STIFFNESS_MISMATCH:
        yield (
            f"The law of {name} is {ratio:.3g} times as stiff as its stiffness_kN_m, so the frame that is"
            " analysed is not the one that is checked. The arguments under opensees are in kN and m."
        )
    elif capacity_m <= (yield_m := min(-low_m, high_m)) < math.inf:
        yield (
            f"The law of {name} first yields at {yield_m:.3g} m, and the device is lost at {capacity_m:.3g} m, so it"
            " stays elastic in the analyses. The arguments under opensees are in kN and m."
        )
    if (overstrength := specimen.omega_at(capacity_m) * specimen.beta_at(capacity_m)) < 1:
        yield (
            f"{name} reaches only {overstrength:.0%} of its design strength, so the frames are weaker than their q"
            " says. Check design_strength_kN."
        )
    curve = specimen.fatigue
    if curve and 2 * capacity_m < curve.range_m * _MOST_CYCLES_AT_CAPACITY**curve.exponent:
        yield (
            f"By its fatigue curve {name} lasts over {_MOST_CYCLES_AT_CAPACITY:,.0f} cycles at its capacity, so it"
            " never tires. Check that fatigue.range_m is in m."
        )
