"""The keys of a frame with devices: in series with each diagonal, or in shear at the apex of each chevron."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any, ClassVar, Literal, Self

from pydantic import Field, PrivateAttr, field_validator, model_validator

from huntfill.building.building import Storey
from huntfill.building.design_keys import MAX_STOREYS
from huntfill.building.distributions import Distribution
from huntfill.building.section_keys import Grade, ShapeName
from huntfill.building.strokes import Stroke
from huntfill.devices.device import Device
from huntfill.devices.device_file import load_device
from huntfill.errors import InputError
from huntfill.laws.law import UnsupportedMaterial
from huntfill.laws.materials import commands_of
from huntfill.members.columns import ColumnResistance
from huntfill.members.devices import DEVICE_SETTINGS, DeviceModelling, SizedDevice, device_warnings, specimen_law
from huntfill.members.rating import RATING_DRIFT, MemberRating
from huntfill.members.roles import BEAM, COLUMN, STEEL_SETTINGS, Role
from huntfill.standards.fema356 import BRACED_FRAME_DRIFTS, DriftLevels
from huntfill.systems.braced.keys import Diagonal, DiagonalFrame
from huntfill.systems.concentric.keys import Bracing, diagonals

BRACE = Role("brace", "brace_steel", "brace_fy_MPa", (*STEEL_SETTINGS, "brace_buckling_limit"))
DEVICE_STRENGTHS_KN = (10.0, 20_000.0)  # that sizing chooses from
_LONGEST_DEVICE = 0.95  # of its diagonal
_DRAWN_SHARE = 0.12  # of a diagonal or a bay
_STRENGTH_SCATTER, _CAPACITY_SCATTER = 0.07, 0.3  # assumed: those of a steel's yield stress and of a link's rotation


@dataclass(frozen=True)
class _Source:
    """The file that a device was read from. It only steers how the model is written again, so all are equal."""

    path: Path | None = field(default=None, compare=False)


class DeviceStorey(Storey):
    brace: ShapeName | None = None
    device_kN: float | None = Field(default=None, ge=0.1, le=100_000)


class DeviceFrame(DiagonalFrame):
    roles: ClassVar[tuple[Role, ...]] = (BRACE, COLUMN, BEAM)
    detail_keys: ClassVar[tuple[str, ...]] = ("device_kN",)
    file_keys: ClassVar[tuple[str, ...]] = ("device",)
    # On a fixed base the columns would take the first storey's shear from its devices.
    archetype_defaults: ClassVar[Mapping[str, Any]] = {"bracing": "inverted-v", "base": "pinned"}

    device: Device
    placement: Literal["brace", "apex"] = "brace"
    bracing: Bracing
    brace_steel: Grade | None = None
    modelling: DeviceModelling = DeviceModelling()
    storey: tuple[DeviceStorey, ...] = Field(min_length=1, max_length=MAX_STOREYS)

    _source: _Source = PrivateAttr(default=_Source())

    @field_validator("device", mode="before")
    @classmethod
    def _read_device(cls, written: Any) -> Any:
        if not isinstance(written, str | PathLike | Mapping | Device):
            raise ValueError('should name a device file, such as "pin.toml"')
        try:
            return load_device(Path(written)) if isinstance(written, str | PathLike) else written
        except InputError as error:
            raise ValueError(str(error)) from None

    @field_validator("device")
    @classmethod
    def _has_a_law(cls, device: Device) -> Device:
        try:
            specimen_law(device)
        except UnsupportedMaterial as error:
            raise ValueError(f"{device.name} has {error}") from None
        return device

    @model_validator(mode="wrap")
    @classmethod
    def _remember_source(cls, data: Any, handler: Callable[[Any], Self]) -> Self:
        building = handler(data)
        for key, value in data.items() if isinstance(data, Mapping) else ():
            if str(key).lower() == "device" and isinstance(value, str | PathLike):
                building._source = _Source(Path(value).resolve())
        return building

    @model_validator(mode="after")
    def _devices_fit(self) -> Self:
        if self.placement == "apex" and self.bracing not in ("inverted-v", "v", "two-storey-x"):
            raise ValueError(
                f'placement = "apex" needs a chevron, and bracing = "{self.bracing}" has none. Choose "inverted-v", "v"'
                ' or "two-storey-x", or placement = "brace"'
            )
        shortest_m = min(map(self.brace_length_m, range(len(self.storey))))
        if self.replaced_m > _LONGEST_DEVICE * shortest_m:
            raise ValueError(
                f"device: its length_m of {self.replaced_m:g} m does not fit into a diagonal of"
                f" {shortest_m:.3g} m. Choose a wider bay or another bracing"
            )
        return self

    @model_validator(mode="after")
    def _law_can_be_scaled(self) -> Self:
        try:
            if self.device.deformation_exponent:
                commands_of(specimen_law(self.device).scaled(2.0, 2.0))
        except UnsupportedMaterial as error:
            raise ValueError(f"device: deformation_exponent must be 0, since {self.device.name} has {error}") from None
        return self

    def require_members(self, source: str | Path) -> None:
        super().require_members(source)
        if missing := [number for number, storey in enumerate(self.storey, start=1) if storey.device_kN is None]:
            raise InputError(
                f"{source}: storey[{missing[0]}].device_kN: give each device's design strength, or let `huntfill"
                " design` choose."
            )

    def files_read(self) -> dict[str, Path]:
        path = self._source.path
        try:
            return {"device": path} if path and load_device(path) == self.device else {}
        except InputError:
            return {}

    @property
    def label(self) -> str:
        return f"{self.system}-{self.bracing}"

    @property
    def drift_levels(self) -> DriftLevels:
        return BRACED_FRAME_DRIFTS.noting("it has no row for frames with devices")

    @property
    def is_symmetric(self) -> bool:
        """A device need not be, so it takes a mirrored one beside it."""
        return self.placement == "brace" and len(self.storey_diagonals(0)) % 2 == 0

    def diagonals(self, storey: int, bay: int = 0) -> tuple[Diagonal, ...]:
        return diagonals(self.bracing, storey, bay)

    def apex_level(self, storey: int) -> int:
        """The floor at whose beams this storey's diagonals meet. Level 0 is the ground."""
        return storey + 1 if self.diagonals(storey)[0].top % 1 else storey

    @property
    def replaced_m(self) -> float:
        """The length of a diagonal whose elasticity is in the device's law already."""
        return self.device.length_m if self.placement == "brace" else 0.0

    def brace_stiffening(self, storey: int) -> float:
        """The stiffness of what is left of a brace, over that of a whole one."""
        return 1 / (1 - self.replaced_m / self.brace_length_m(storey))

    def sized_device(self, storey: int) -> SizedDevice:
        strength_kN = self.storey[storey].device_kN
        assert strength_kN
        return SizedDevice(self.device, strength_kN)

    def devices(self) -> list[SizedDevice]:
        return [self.sized_device(index) for index, storey in enumerate(self.storey) if storey.device_kN]

    def deformation_per_drift(self, storey: int) -> float:
        return 1.0 if self.placement == "apex" else self.brace_slope(storey)[0]

    def brace_forces_kN(self, storey: int) -> tuple[float, float]:
        """The greatest tension and compression that the tested device puts into a diagonal."""
        device = self.sized_device(storey)
        tension = device.omega * device.strength_kN
        if self.placement == "brace":
            return tension, device.beta * tension
        force = device.beta * tension / (2 * self.brace_slope(storey)[0])
        return force, force

    def brace_buckling_kN(self, storey: int) -> float:
        """In the steel of the nonlinear model."""
        shape, length = self.storey[storey].shape("brace"), self.buckling_length_m(storey)
        E = self.modelling.elastic_modulus_GPa * 1e6
        return ColumnResistance(shape, "weak", length, self.expected_fy("brace"), E, self.design.hollow_finish).least_kN

    def roles_with(self, setting: str) -> tuple[str, ...]:
        return ("device",) if setting in DEVICE_SETTINGS else super().roles_with(setting)

    def usual_uncertainty(self) -> dict[str, Distribution]:
        scatter = dict(zip(DEVICE_SETTINGS, (_STRENGTH_SCATTER, _CAPACITY_SCATTER, _CAPACITY_SCATTER), strict=True))
        return super().usual_uncertainty() | {key: Distribution(beta=beta) for key, beta in scatter.items()}

    def ratings(self) -> list[MemberRating]:
        found = []
        for index, device in enumerate(self.devices()):
            amplitude_m = RATING_DRIFT * self.storey[index].height_m * self.deformation_per_drift(index)
            life, is_lost = device.life(self.modelling), amplitude_m >= device.lost_at_m(self.modelling)
            cycles = 0.0 if is_lost else life.cycles(2 * amplitude_m) if life else None
            found.append(MemberRating(index + 1, device.name, None, cycles))
        return found

    def member_warnings(self) -> list[str]:
        return [*device_warnings(self.devices()), *self._weak_brace_warnings()]

    def _weak_brace_warnings(self) -> Iterator[str]:
        m = self.modelling
        for index, storey in enumerate(self.storey):
            force, resistance = m.device_strength_factor * self.brace_forces_kN(index)[1], self.brace_buckling_kN(index)
            if force > resistance:
                yield (
                    f"In storey {index + 1} the brace {storey.brace} buckles at {resistance:.0f} kN, and its device can"
                    f" put {force:.0f} kN into it. A run ends as a collapse at {m.brace_buckling_limit:g} times that"
                    " buckling load."
                )

    def outline(self, storey: int) -> list[Stroke]:
        if self.placement == "apex":
            half, level = _DRAWN_SHARE / 2, float(self.apex_level(storey))
            marks = [((bay + 0.5 - half, bay + 0.5 + half), (level, level)) for bay in range(self.bays)]
        else:
            near, far = _DRAWN_SHARE, 2 * _DRAWN_SHARE
            marks = [
                ((foot + near * (top - foot), foot + far * (top - foot)), (storey + near, storey + far))
                for foot, top in self.storey_diagonals(storey)
            ]
        return [*super().outline(storey), *(Stroke("device", *mark) for mark in marks)]

    def modelled_as(self) -> str:
        place = "in series with each brace" if self.placement == "brace" else "in shear at each chevron's apex"
        life = " or at the end of its fatigue life" if self.device.fatigue and self.modelling.fatigue else ""
        return (
            f"{super().modelled_as()}, and corotational trusses for the braces, with an undamped device"
            f" ({self.device.name}) {place}, which is lost at its deformation capacity{life}"
        )
