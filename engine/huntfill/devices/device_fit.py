"""The answer of a fit."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from huntfill.devices.device import Device, Material
from huntfill.quantities import Array
from huntfill.readings import Reading
from huntfill.serialisation import NOT_STORED
from huntfill.validated import validate

Grade = Literal["good", "fair", "poor"]


@dataclass(frozen=True, eq=False)
class Comparison:
    """The law beside one test. The errors are those up to the failure; the arrays hold the whole test, cleaned."""

    name: str
    held_out: bool
    force_error: float
    energy_error: float
    peak_error: float
    grade: Grade
    capacity_m: float
    failure: Literal["deformation", "fatigue"] | None
    failure_line: int | None  # of its file
    deformation_m: Array = field(metadata=NOT_STORED)
    force_kN: Array = field(metadata=NOT_STORED)
    law_force_kN: Array = field(metadata=NOT_STORED)  # up to a rupture
    failure_row: int | None = field(metadata=NOT_STORED)


@dataclass(frozen=True)
class TriedLaw:
    law: str
    parameters: int
    misfit: float  # of force, energy and peaks together, which the search makes least
    grade: Grade
    chosen: bool


@dataclass(frozen=True, eq=False)
class DeviceFit:
    """A law fitted to a device's tests, and what their envelope shows. Tension is positive.

    Attributes
    ----------
    name : str
    law : str
        Such as "Steel02", or "Steel02+IMKBilin" for two in parallel.
    force_error, energy_error, peak_error : float
        The worst among the fitted tests, up to their failure: the RMS error over the peak force, the error of the
        work done over that work, and the error of the greatest force over the peak force.
    grade : {"good", "fair", "poor"}
    capacity_m : float
    broke : bool
        If False, the capacity and the fatigue life are lower bounds.
    design_strength_kN, omega : float or None
        None unless the design strength was stated.
    beta : float
        Like omega, it is the envelope's at the capacity.
    stiffness_kN_m : float
        The law's, at rest.
    envelope_yield_kN : float
        The knee of a bilinear fit to the envelope, to hold the design strength against.
    fatigue_range_m : float or None
        The range of the one cycle that would break it. None if no test was cyclic.
    units : str
        "kN, m", unless the test is of moments or stresses and its size was not given. Then these units replace those
        that the other names end with.
    opensees : tuple of tuple
        Arguments of `uniaxialMaterial`, with tags from 1. The last is the device.
    tests : tuple
        Each with its `name`, `held_out`, errors, `grade`, `capacity_m`, `failure` and `failure_line`, and the arrays
        `deformation_m`, `force_kN` and `law_force_kN`.
    tried : tuple
        Each law that was tried, with its number of `parameters`, its `misfit` and its `grade`.
    warnings : tuple of str
    inputs : tuple
        What was read from each file, and what was cleaned away.
    monotonic_m, monotonic_kN : ndarray
        The law, pushed from rest each way to 1.5 times the greatest amplitude.
    file_keys : dict
        Those of its device file.

    Examples
    --------
    >>> fitted.law, fitted.grade, fitted.broke
    ('Steel02', 'good', True)
    >>> round(fitted.device.omega_at(0.02), 1)
    1.2
    """

    name: str
    law: str
    force_error: float
    energy_error: float
    peak_error: float
    grade: Grade
    capacity_m: float
    broke: bool
    design_strength_kN: float | None
    omega: float | None
    beta: float
    stiffness_kN_m: float
    envelope_yield_kN: float
    fatigue_range_m: float | None
    units: str
    opensees: tuple[Material, ...]
    tests: tuple[Comparison, ...]
    tried: tuple[TriedLaw, ...]
    warnings: tuple[str, ...]
    inputs: tuple[Reading, ...]
    monotonic_m: Array = field(metadata=NOT_STORED)
    monotonic_kN: Array = field(metadata=NOT_STORED)
    file_keys: dict[str, Any] = field(metadata=NOT_STORED)

    @property
    def device(self) -> Device:
        """For a frame, which needs the design strength, and a law in kN and m."""
        return validate(Device, {key: value for key, value in self.file_keys.items() if value is not None}, self.name)

    def commands(self, language: Literal["tcl", "python"] = "tcl", limits: bool = False) -> list[str]:
        """The lines that define the law in a script of your own. `limits` adds its fatigue life and its capacity."""
        materials, last = list(self.opensees), len(self.opensees)
        bounds = ("-min", -self.capacity_m, "-max", self.capacity_m)
        if limits and (curve := self.file_keys.get("fatigue")):
            materials.append(("Fatigue", last + 1, last, "-E0", curve["range_m"], "-m", curve["exponent"], *bounds))
        elif limits:
            materials.append(("MinMax", last + 1, last, *bounds))
        if language == "tcl":
            return [f"uniaxialMaterial {' '.join(map(str, material))}" for material in materials]
        return [f"ops.uniaxialMaterial{material!r}" for material in materials]
