"""Cycling one brace, as a laboratory does."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import Field

from huntfill.campaign import analyses
from huntfill.campaign.workers import in_worker, prepare_solver
from huntfill.devices.loops import turning_rows
from huntfill.errors import InputError
from huntfill.inputs.options import table_options
from huntfill.members.brace_modelling import BraceModelling
from huntfill.members.brace_rating import ModelledBrace
from huntfill.members.braces import lone_brace
from huntfill.mesh import catalogue
from huntfill.quantities import Array
from huntfill.results.cyclic_test import CyclicTest
from huntfill.serialisation import field_values
from huntfill.single.brace_history_file import history_warnings, read_brace_history
from huntfill.solvers import SolverName, get_solver
from huntfill.validated import Settings, validate

_STEPS_PER_YIELD = 50
_NOISE = 0.1  # of the yield elongation: a smaller turn in a measured history is no reversal
_LARGEST_STRAIN = 0.15
_MOST_PEAKS = 2000
_USUAL_PEAKS = [
    sign * level / 100 for level in (0.1, 0.2, 0.35, 0.5, 0.75, 1, 1.5, 2, 2.5, 3) for sign in (-1, 1, -1, 1)
]


class _Rig(Settings):
    length_m: float = Field(ge=0.5, le=30)
    fy_MPa: float = Field(ge=80, le=1200)
    peaks: tuple[float, ...] = Field(min_length=1, max_length=_MOST_PEAKS)


def brace_test(
    section: str,
    length_m: float,
    *,
    fy_MPa: float = 355.0,
    peaks: Sequence[float] | None = None,
    history: str | Path | None = None,
    specimen: str | None = None,
    columns: Mapping[str, str] | None = None,
    column_units: Mapping[str, str] | None = None,
    ignore: Sequence[str] = (),
    where: Mapping[str, str] | None = None,
    sheet: str | None = None,
    solver: SolverName = "opensees",
    **modelling: Any,
) -> CyclicTest:
    """Cycle one brace, with its gussets and end pieces, until it fractures or the protocol ends.

    Parameters
    ----------
    section : str
        Such as "SHS140x10", "HEA200" or "BRB4000".
    length_m : float
        Between work points (m).
    fy_MPa : float, default 355
    peaks : sequence of float, optional
        Elongations over that length. By default two cycles at each of 0.1% to 3%, compression first.
    history : str or Path, optional
        In place of `peaks`, a table of a measured elongation, such as `elongation_mm`, and optionally `force_kN`.
        It may hold every sample or only the reversals, or amplitudes beside their numbers of cycles. Tension is
        positive.
    specimen : str, optional
        Which one, in a table with a `test` or `specimen` column.
    columns : mapping of str to str, optional
        The title of the column for a role, where the table leaves it open: "elongation", "force", "cycles" or
        "specimen".
    column_units, ignore, where, sheet : optional
        A role's unit or multiplier; the columns that have no bearing; the value that the rows must have under a title;
        and a workbook's sheet.
    solver : {"opensees", "native"}, default "opensees"
    **modelling
        The keys of a model's [modelling] table.

    Returns
    -------
    CyclicTest

    Examples
    --------
    >>> test = huntfill.brace_test("SHS100x6", 4.0, peaks=[0.004])
    >>> round(test.summary()["peak_tension_kN"], -2)  # A fy is 801 kN
    800.0
    """
    if history is not None and peaks is not None:
        raise InputError("brace: give --peaks or --history, not both.")
    if history is None and specimen is not None:
        raise InputError("brace: --specimen chooses among the tests of a --history file.")
    rig = validate(
        _Rig, {"length_m": length_m, "fy_MPa": fy_MPa, "peaks": _USUAL_PEAKS if peaks is None else peaks}, "brace"
    )
    choices, chosen = validate(BraceModelling, modelling, "brace"), get_solver(solver)
    try:
        brace = ModelledBrace(choices, catalogue.section(str(section)), rig.fy_MPa * 1e3, rig.length_m)
    except ValueError as error:
        raise InputError(f"brace: {error}") from None
    yield_m = rig.fy_MPa / (1e3 * choices.elastic_modulus_GPa) * rig.length_m
    options = table_options("brace", columns, column_units, ignore, where, sheet)
    measured = read_brace_history(Path(history), specimen, options) if history else None
    peaks_m = reversals(measured.elongation_m, _NOISE * yield_m) if measured else np.multiply(rig.peaks, rig.length_m)
    if measured and not (
        len(peaks_m) <= _MOST_PEAKS and _NOISE * yield_m < np.abs(peaks_m).max() <= _LARGEST_STRAIN * rig.length_m
    ):
        raise InputError(
            f"{measured.source}: {len(peaks_m)} reversals of up to {np.abs(peaks_m).max():.3g} m do not suit a brace of"
            f" {rig.length_m:g} m. Check the units, or correct them with --column-unit elongation=mm. The limits are"
            f" {_MOST_PEAKS} reversals and"
            f" {_LARGEST_STRAIN:.0%} of the length."
        )
    if np.abs(peaks_m).max() > _LARGEST_STRAIN * rig.length_m:
        raise InputError("brace: peaks are elongation over length, such as 0.01 for 1%, and at most 0.15.")
    mesh = lone_brace(brace.section, rig.length_m, brace.fy, choices)
    prepare_solver(chosen, [mesh], for_histories=False)
    loops = in_worker(partial(analyses.cyclic, chosen, mesh, peaks_m, yield_m / _STEPS_PER_YIELD), "the brace test")
    rating = brace.rating(1, yield_m)
    warnings = history_warnings(measured, yield_m, brace.section.area * brace.fy) if measured else []
    return CyclicTest(
        **field_values(loops),
        slenderness=rating.slenderness,
        fracture_range_m=brace.life.range_m if brace.life else None,
        measured=measured,
        warnings=(*rating.warnings, *warnings),
        inputs=measured.inputs if measured else (),
    )


def reversals(values: Array, noise: float) -> Array:
    """The turning points of a history that starts from zero, and its end."""
    history = np.append(0.0, values)
    return history[turning_rows(history, noise)[1:] or [0]]
