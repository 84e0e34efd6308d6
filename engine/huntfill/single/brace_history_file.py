"""The history of a brace test: its samples, its reversals, or a protocol of amplitudes and numbers of cycles."""

from __future__ import annotations

import re
from functools import partial
from pathlib import Path

import numpy as np

from huntfill.errors import InputError
from huntfill.inputs.columns import Column, constant_warnings, sorts_rows
from huntfill.inputs.options import TableOptions, column_option, option
from huntfill.inputs.role_tables import GRAVITATIONAL_FORCES, RoleTable
from huntfill.inputs.titles import Wanted
from huntfill.quantities import KILONEWTONS, METRES, Array
from huntfill.readings import Fact
from huntfill.results.cyclic_test import Measured

_FORCES = {**KILONEWTONS, **GRAVITATIONAL_FORCES}

_MOST_CYCLES = 10_000
_WEAKEST, _STRONGEST = 0.3, 2.5  # the measured tension of a brace that has yielded, over A fy

_ELONGATION = Wanted(
    "elongation",
    "elongation_mm",
    r"(?:axial )?(?:elong|disp|deform)\w*",
    "elong|disp|deform|amplitude",
    "lateral|plane|force|load",
    sure="elong|axial",
    has_unit=True,
)
_FORCE = Wanted("force", "force_kN", r"(?:axial )?(?:force|load)", "force|load", "lateral|step|case", "axial", True)
_SPECIMEN = Wanted("specimen", "test", "test|specimen")
_CYCLES = Wanted("cycles", "cycles", r"(?:(?:number|no|num|n) (?:of )?)cycles|ncycles|cycle count|repetitions|repeats")
_PROGRESS = re.compile(r"cycle|step|stage|event|state|phase|level|point|sample|index|^(?:no|id)$")


def read_brace_history(path: Path, specimen: str | None, options: TableOptions) -> Measured:
    table = RoleTable.read(path, [[_ELONGATION]], [_ELONGATION, _FORCE, _SPECIMEN, _CYCLES], options)
    table = table.without_summaries().part("specimen", specimen, "--specimen")
    if not table.table.rows:
        raise InputError(f"{path}: there are no rows under the header.")
    (elongation, *force), facts = table.measured(
        elongation=METRES, **({"force": _FORCES} if "force" in table.taken else {})
    )
    table.require_no_bearing(partial(_doubt, table, elongation))
    facts["orientation"] = Fact("tension is positive", "assumed")
    if "cycles" in table.taken:
        elongation, force = _cycled(table, elongation), []
        facts["protocol"] = Fact("full cycles at each amplitude, compression first", "assumed")
    elif "amplitude" in table["elongation"].name and (elongation >= 0).all() and "elongation" not in options.columns:
        raise InputError(
            f"{table.table.where}: '{table['elongation'].title}' seems to hold a protocol's amplitudes. Give the number"
            f" of cycles at each with {column_option('cycles')}, or --column elongation=TITLE if it is one pull."
        )
    unknown = (column for column in table.unused if not _PROGRESS.search(column.name))
    warnings = tuple(f"{path.name}: {text}" for text in constant_warnings(unknown, options))
    inputs = (table.reading("brace history", facts),)
    return Measured(elongation, next(iter(force), None), table.described, inputs, warnings)


def _doubt(table: RoleTable, elongation: Array, column: Column) -> str | None:
    if second := table.second_column(column, _ELONGATION, METRES) or table.second_column(column, _FORCE, _FORCES):
        return second
    only_grows = (np.diff(elongation, prepend=0.0) >= 0).all()
    if only_grows and "cycles" not in table.taken and column.is_whole:
        numbers_rows = len(column.cells) > 1 and (np.diff(table.table.numbers(column.number - 1)[0]) == 1).all()
        if not numbers_rows or "cycles" in column.name:
            return f"may be the number of cycles at each amplitude. If so, give {column_option('cycles')}"
    return None if _PROGRESS.search(column.name) else sorts_rows(column)


def _cycled(table: RoleTable, amplitudes: Array) -> Array:
    counts = table.table.numbers(table.taken["cycles"])[0]
    if (amplitudes < 0).any() or (counts < 0).any() or (counts % 1).any() or not 0 < counts.sum() <= _MOST_CYCLES:
        raise InputError(
            f"{table.table.where}: beside '{table['cycles'].title}', each row needs a positive amplitude and a whole"
            f" number of cycles, {_MOST_CYCLES:,} at most in all. If that column only counts the cycles of a history,"
            f" give {option('ignore', repr(table['cycles'].title))}."
        )
    return np.outer(np.repeat(amplitudes, counts.astype(int)), [-1, 1]).ravel()


def history_warnings(measured: Measured, yield_m: float, yield_kN: float) -> list[str]:
    """Those of its file, and the history held against the brace that it is said to be of."""
    if measured.force_kN is None:
        return [*measured.warnings]
    found, force, stretch = [], measured.force_kN, measured.elongation_m
    if -force.min() > 1.2 * force.max():
        found.append("it is stronger in compression than in tension. Is tension positive?")
    elif np.diff(force) @ np.sign(np.diff(stretch)) < 0 and stretch.min() < 0 < stretch.max():
        found.append("its force falls as it lengthens. Is tension positive in both columns?")
    ratio = np.abs(force).max() / yield_kN
    if ratio > _STRONGEST or (ratio < _WEAKEST and stretch.max() > yield_m):
        found.append(
            f"its greatest force is {ratio:.3g} times A fy of this section. Check the section, --fy and the unit."
        )
    return [*measured.warnings, *(f"{measured.source}: {text}" for text in found)]
