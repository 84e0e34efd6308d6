"""Fitting a law to a device's laboratory tests."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from huntfill.campaign.workers import in_worker
from huntfill.devices.candidates import materials_in
from huntfill.devices.cleaning import MOST_HALF_CYCLES
from huntfill.devices.device_fit import DeviceFit
from huntfill.devices.fit_warnings import fit_warnings
from huntfill.devices.fitting import FitSettings, fit_specimens
from huntfill.devices.lab_file import LabFile, read_lab_file
from huntfill.devices.specimen import Specimen
from huntfill.errors import InputError
from huntfill.inputs.options import table_options
from huntfill.solvers.opensees.material_test import material_forces
from huntfill.validated import require, validate

MOST_TESTS = 12
_MOST_UNLIKE = 5.0  # the peak force of one test over another's

Files = str | Path | Sequence[str | Path]


def fit(
    tests: Files,
    design_strength_kN: float | None = None,
    *,
    held_out: Files = (),
    name: str | None = None,
    law: str | None = None,
    broke: bool | None = None,
    compression_positive: bool = False,
    lever_arm_m: float | None = None,
    length_m: float | None = None,
    area_mm2: float | None = None,
    fatigue_exponent: float = -0.4,
    deformation_exponent: float = 0.0,
    specimen: str | None = None,
    columns: Mapping[str, str] | None = None,
    column_units: Mapping[str, str] | None = None,
    ignore: Sequence[str] = (),
    where: Mapping[str, str] | None = None,
    sheet: str | None = None,
) -> DeviceFit:
    """Fit the simplest law that follows a device's cyclic tests, and take its limits from their envelope.

    Parameters
    ----------
    tests : str, Path or a sequence of them
        Tables of deformation and force, with their units, from specimens of one size.
    design_strength_kN : float, optional
        Of the specimen, by the formula that designers will use. Omega needs it, and so does a frame.
    held_out : str, Path or a sequence of them, optional
        Tests that judge the fit and take no part in it.
    name : str, optional
        By default that of the first test's file.
    law : str, optional
        "Steel02", "IMKBilin", "IMKPinching" or "SelfCentering", or two joined by "+". By default all are tried.
    broke : bool, optional
        True if the fitted specimens broke where their records end; False if they survived, whatever those show.
    compression_positive : bool, default False
        In the files.
    lever_arm_m : float, optional
        Turns rotations into deformations, and moments into forces.
    length_m : float, optional
        The length over which the deformation was measured. It turns strains into deformations.
    area_mm2 : float, optional
        Turns stresses into forces.
    fatigue_exponent : float, default -0.4
        The slope of the fatigue curve, of which a test gives one point.
    deformation_exponent : float, default 0
        In a device n times as strong, deformations are n to this power times as large.
    specimen : str, optional
        Which one, in tables with a `test` or `specimen` column.
    columns : mapping of str to str, optional
        The title or number of the column for a role, where the tables leave it open: "deformation", "force" or
        "specimen".
    column_units, ignore, where, sheet : optional
        A role's unit or multiplier; the columns that have no bearing; the value that the rows must have under a title;
        and a workbook's sheet.

    Returns
    -------
    DeviceFit

    Examples
    --------
    >>> found = huntfill.fit("models/devices/made-up-test.csv", 400, law="Steel02")
    >>> round(found.capacity_m, 2), found.force_error < 0.06
    (0.08, True)
    """
    fitted_paths, held_paths = _paths(tests, "tests"), _paths(held_out, "held_out")
    _require_distinct(fitted_paths, held_paths)
    keys = {
        "name": name or fitted_paths[0].stem, "design_strength_kN": design_strength_kN, "broke": broke,
        "lever_arm_m": lever_arm_m, "length_m": length_m, "area_mm2": area_mm2,
        "fatigue_exponent": fatigue_exponent, "deformation_exponent": deformation_exponent,
    }  # fmt: skip
    settings, materials = validate(FitSettings, keys, "fit"), materials_in(str(law)) if law else ()
    options = table_options("fit", columns, column_units, ignore, where, sheet)
    files = [
        read_lab_file(path, options, settings, specimen, compression_positive) for path in fitted_paths + held_paths
    ]
    if (count := sum(len(file.test.half_cycles) for file in files[: len(fitted_paths)])) > MOST_HALF_CYCLES:
        raise InputError(f"fit: {count:,} half cycles are over the limit of {MOST_HALF_CYCLES:,}. Hold some tests out.")
    units = _shared_units(files, settings)
    fitted = [Specimen(file.test, settings.broke) for file in files[: len(fitted_paths)]]
    judges = [Specimen(file.test) for file in files[len(fitted_paths) :]]
    found = in_worker(partial(fit_specimens, fitted, judges, settings, materials, units, material_forces), "the fit")
    warnings = (*fit_warnings(found, fitted), *(text for file in files for text in file.warnings))
    return replace(found, warnings=warnings, inputs=tuple(file.reading for file in files))


def _paths(files: Files, what: str) -> list[Path]:
    listed = list(files) if isinstance(files, Sequence) and not isinstance(files, str) else [files]
    for file in listed:
        require(file, str | Path, f"fit: each of {what}")
    return [Path(file) for file in listed]


def _require_distinct(fitted: Sequence[Path], held_out: Sequence[Path]) -> None:
    if not fitted or len(fitted) + len(held_out) > MOST_TESTS:
        raise InputError(f"fit: give at least one test to fit, and at most {MOST_TESTS} in all.")
    places = [path.resolve() for path in (*fitted, *held_out)]
    for path in (path for path in (*fitted, *held_out) if places.count(path.resolve()) > 1):
        raise InputError(f"{path}: this test is given twice. Each is either fitted or held out, once.")


def _shared_units(files: Sequence[LabFile], settings: FitSettings) -> str:
    """Refuses tests that cannot be of one device, and a size that nothing uses."""
    units = [", ".join(map(settings.unit, file.dimensions)) for file in files]
    first = files[0].test
    for file, own in zip(files, units, strict=True):
        if own != units[0]:
            raise InputError(f"{file.test.name} is in {own}, and {first.name} in {units[0]}. Give the specimen's size.")
        if not 1 / _MOST_UNLIKE < (ratio := file.test.peak_force / first.peak_force) < _MOST_UNLIKE:
            raise InputError(
                f"{file.test.name}: its peak force is {ratio:.3g} times that of {first.name}. The tests must be of one"
                " device at one size. Check their units."
            )
    dimensions = {dimension for file in files for dimension in file.dimensions}
    if settings.lever_arm_m and not dimensions & {"angle", "moment"}:
        raise InputError("fit: --lever-arm is for a test of moments or rotations, and none is. Leave it out.")
    if settings.area_mm2 and "stress" not in dimensions:
        raise InputError("fit: --area is for a test of stresses, and none is. Leave it out.")
    return units[0]
