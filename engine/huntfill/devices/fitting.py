"""From specimens to a fit. The driver is whichever program runs a law, so this may be called in a worker."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from pydantic import Field

from huntfill.devices import specimen as measured
from huntfill.devices.candidates import candidates
from huntfill.devices.device import FRAME_UNITS, Envelope, Material, Tested
from huntfill.devices.device_fit import Comparison, DeviceFit, TriedLaw
from huntfill.devices.lab_units import Size
from huntfill.devices.misfit import Driver, Errors, Target
from huntfill.devices.search import FittedLaw, polished, rounded, search, simplest, worst
from huntfill.devices.specimen import Specimen
from huntfill.quantities import Array

_BEYOND_THE_TEST = 1.5
_PUSH_STEPS = 150


class FitSettings(Size):
    name: str
    design_strength_kN: float | None = Field(None, gt=0, le=1e9)
    broke: bool | None = None
    fatigue_exponent: float = Field(-0.4, ge=-1, le=-0.1)
    deformation_exponent: float = Field(0.0, ge=-1, le=1)


def fit_specimens(
    fitted: Sequence[Specimen],
    held_out: Sequence[Specimen],
    settings: FitSettings,
    materials: tuple[str, ...],
    units: str,
    drive: Driver,
) -> DeviceFit:
    """Tests that are held out judge the law, and change nothing. Warnings and inputs are left to the caller."""
    tried = candidates(any(one.softens for one in fitted), any(one.test.is_cyclic for one in fitted), materials)
    laws = search(tried, measured.fitting_problem(fitted), drive)
    chosen = simplest(laws)
    law = polished(chosen, measured.fitting_problem(fitted, fine=True), drive)
    tests = [_compared(one, law.materials, drive, one in held_out) for one in (*fitted, *held_out)]
    errors = worst([Errors(one.force_error, one.energy_error, one.peak_error) for one in tests if not one.held_out])
    envelope, capacity = measured.measured_envelope(fitted), rounded(measured.capacity(fitted))
    keys = _file_keys(fitted, settings, units, law, errors, envelope)
    tension, compression = envelope.strengths_kN(capacity)
    pushes = _pushes(law.materials, _BEYOND_THE_TEST * max(one.followed.amplitude for one in fitted), drive)
    return DeviceFit(
        name=settings.name,
        law=law.name,
        force_error=errors.force,
        energy_error=errors.energy,
        peak_error=errors.peak,
        grade=errors.grade,
        capacity_m=capacity,
        broke=keys["broke"],
        design_strength_kN=settings.design_strength_kN,
        omega=tension / settings.design_strength_kN if settings.design_strength_kN else None,
        beta=max(1.0, compression / tension) if tension else 1.0,
        stiffness_kN_m=law.stiffness,
        envelope_yield_kN=measured.yield_force(fitted),
        fatigue_range_m=keys.get("fatigue", {}).get("range_m"),
        units=units,
        opensees=law.materials,
        tests=tuple(tests),
        tried=tuple(TriedLaw(one.name, one.parameters, one.misfit, one.errors.grade, one is chosen) for one in laws),
        warnings=(),
        inputs=(),
        monotonic_m=pushes[0],
        monotonic_kN=pushes[1],
        file_keys=keys,
    )


def _compared(specimen: Specimen, materials: Sequence[Material], drive: Driver, held_out: bool) -> Comparison:
    """On every row, with the commands as they are written."""
    force = Target.of(specimen.followed).response(drive, materials)
    errors = Target.of(specimen.until_failure).errors(force[: len(specimen.until_failure.force)])
    test, failure = specimen.test, specimen.failure
    row = min(failure.row, len(test.force) - 1) if failure else None
    return Comparison(
        test.name, held_out, *errors, errors.grade, specimen.capacity, failure.cause if failure else None,
        None if row is None else int(test.lines[row]), test.deformation, test.force, force, row,
    )  # fmt: skip


def _pushes(materials: Sequence[Material], reach: float, drive: Driver) -> tuple[Array, Array]:
    out = np.linspace(0, reach, _PUSH_STEPS)
    back, forth = (drive(materials, (side * out).tolist()) for side in (-1, 1))
    return np.append(-out[:0:-1], out), np.append(back[:0:-1], forth)


def _file_keys(
    fitted: Sequence[Specimen], settings: FitSettings, units: str, law: FittedLaw, errors: Errors, envelope: Envelope
) -> dict[str, Any]:
    tests, fatigue = [one.until_failure for one in fitted], measured.fatigue_curve(fitted, settings.fatigue_exponent)
    tested = Tested(
        files=tuple(test.name for test in tests),
        tension_m=rounded(max(test.deformation.max() for test in tests)),
        compression_m=rounded(max(abs(test.deformation.min()) for test in tests)),
        travel_m=rounded(max(test.travel[-1] for test in tests)),
        energy_kNm=rounded(max(abs(test.work(test.force)) for test in tests)),
        force_error=round(errors.force, 4),
        energy_error=round(errors.energy, 4),
        poor_fit=errors.grade == "poor",
    )
    return {
        "name": settings.name,
        **({} if units == FRAME_UNITS else {"units": units}),
        "design_strength_kN": settings.design_strength_kN,
        "stiffness_kN_m": law.stiffness,
        "capacity_m": rounded(measured.capacity(fitted)),
        "broke": measured.broke(fitted),
        "deformation_exponent": settings.deformation_exponent,
        **({"length_m": settings.length_m} if settings.length_m else {}),
        "opensees": law.materials,
        "envelope": envelope.model_dump(),
        **({"fatigue": fatigue.model_dump()} if fatigue else {}),
        "tested": tested.model_dump(),
    }
