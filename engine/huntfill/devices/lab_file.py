"""A laboratory's table of deformation and force."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import numpy as np

from huntfill.devices.cleaning import cleaned
from huntfill.devices.lab_units import DEFORMATIONS, FORCES, Dimension, Size, Unit, unit_in
from huntfill.devices.loops import LabTest
from huntfill.errors import InputError
from huntfill.inputs.column_units import column_unit, unclear_factors, without_multiplier
from huntfill.inputs.columns import Column, constant_warnings, sorts_rows
from huntfill.inputs.options import TableOptions, column_option, unit_option
from huntfill.inputs.role_tables import NoHeader, RoleTable
from huntfill.inputs.separators import is_number
from huntfill.inputs.titles import Wanted, name_of
from huntfill.readings import Fact, Reading

_PROGRESS = re.compile(r"\b(?:cycle|step|stage|event|state|phase|level|sample|index|scan|time|run)s?\b|^(?:no|id)$")
_REMARK = re.compile(r"\b\d[\d.]* ?[a-z]{1,3}(?:/\w+)?$", re.I)  # as in "load cell 500 kN", above the table
_LARGEST = {"m": 5.0, "rad": 1.0, "m/m": 1.0}  # deformation


@dataclass(frozen=True)
class _Measure(Wanted):
    """Where no title names it, its unit tells it: P (kN), LVDT 1 (mm)."""

    units: dict[str, Unit] = field(default_factory=dict)
    usual_units: str = ""
    by_unit: bool = True

    def unit(self, title: str) -> str | None:
        return unit_in(without_multiplier(title), self.units)

    def candidates(self, titles: Sequence[str]) -> list[int]:
        titles = ["" if _REMARK.search(title) else title for title in titles]
        with_unit = [
            index
            for index, title in enumerate(titles)
            if self.by_unit and self.unit(title) not in (None, "-", "%") and not re.search(self.unlike, name_of(title))
        ]
        named = super().candidates(titles)
        return [index for index in named if index in with_unit] or named or with_unit


_DEFORMATION = _Measure(
    "deformation",
    "deformation_mm",
    r"(?:axial )?(?:elong|disp|deform)\w*",
    r"elong|disp|deform|defl|stroke|slip|rotation|strain|drift",
    r"force|load\b|rate|vel|acc|time",
    has_unit=True,
    units=DEFORMATIONS,
    usual_units="mm, m, in, rad, % or - for a plain ratio",
)
_FORCE = _Measure(
    "force",
    "force_kN",
    r"(?:axial )?(?:force|load)",
    r"force|load|shear|moment|stress",
    r"step|case|strain|disp|deform|rotation|rate|time",
    has_unit=True,
    units=FORCES,
    usual_units="kN, N, kip, lbf, kN m, kip in, MPa or ksi",
)
_SPECIMEN = Wanted("specimen", "test", "test|specimen")


@dataclass(frozen=True, eq=False)
class LabFile:
    test: LabTest
    dimensions: tuple[Dimension, Dimension]  # of its force and its deformation, as saved
    reading: Reading
    warnings: tuple[str, ...]


def read_lab_file(
    path: Path, options: TableOptions, size: Size, specimen: str | None = None, compression_positive: bool = False
) -> LabFile:
    table, facts = _without_unfinished_row(_opened(path, options).without_summaries())
    table = table.part("specimen", specimen, "--specimen")
    if table["deformation"].number == table["force"].number:
        raise InputError(f"{table.table.where}: '{table['force'].title}' cannot be both the deformation and the force.")
    values, dimensions = table.table.numbers(table.taken["deformation"], table.taken["force"]), []
    for index, measure in enumerate((_DEFORMATION, _FORCE)):
        unit, facts[f"unit of {measure.role}"] = _unit(table, measure)
        values[index] *= unit.factor * (size.factor(unit.dimension) or 1) * (-1 if compression_positive else 1)
        dimensions.append(unit.dimension)
    table.require_no_bearing(partial(_doubt, table))
    test, changes = cleaned(str(path), values[0], values[1], np.array([row.line for row in table.table.rows]))
    if test.amplitude > _LARGEST[unit_name := size.unit(dimensions[0])]:
        raise InputError(
            f"{table.table.where}: '{table['deformation'].title}' reaches {test.amplitude:.3g} {unit_name}, which no"
            f" device does. Correct its unit with {unit_option('deformation', 'UNIT')}."
        )
    facts["orientation"] = (
        Fact("compression is positive", "given") if compression_positive else Fact("tension is positive", "assumed")
    )
    unknown = (column for column in table.unused if not _PROGRESS.search(column.name))
    warnings = constant_warnings(unknown, options)
    warnings += [f"its header says '{words}', which is NOT applied." for words in unclear_factors(table.table.preamble)]
    return LabFile(
        replace(test, name=path.name),
        (dimensions[1], dimensions[0]),
        table.reading("device test", facts | changes),
        tuple(f"{path.name}: {text}" for text in warnings),
    )


def _opened(path: Path, options: TableOptions) -> RoleTable:
    """Under the titles that name both columns; or else under any line that has both units."""
    wanted = [_DEFORMATION, _FORCE, _SPECIMEN]
    with suppress(NoHeader):
        return RoleTable.read(path, [[replace(one, by_unit=False)] for one in (_DEFORMATION, _FORCE)], wanted, options)
    try:
        return RoleTable.read(path, [[_DEFORMATION], [_FORCE]], wanted, options)
    except NoHeader as error:
        raise NoHeader(
            f"{error} If it has no titles, give the columns' numbers and units, as in --column deformation=1"
            " --column force=2 --column-unit deformation=mm --column-unit force=kN."
        ) from None


def _without_unfinished_row(table: RoleTable) -> tuple[RoleTable, dict[str, Fact]]:
    """A logger may stop in the middle of a line."""
    rows = table.table.rows
    if not rows or all(is_number(rows[-1].cell(table[role].number - 1)) for role in ("deformation", "force")):
        return table, {}
    return table.with_rows(rows[:-1]), {"unfinished last row left out": Fact(f"line {rows[-1].line}", "inferred")}


def _unit(table: RoleTable, measure: _Measure) -> tuple[Unit, Fact]:
    title, place = table[measure.role].title, table.table.where
    found = column_unit(title, measure.role, table.options, place, measure.unit)
    if found.name is None:
        raise InputError(
            f"{place}: '{title}' must end with its unit, such as {measure.usual_units}. Or give it with"
            f" {unit_option(measure.role, 'UNIT')}."
        )
    dimension, factor = measure.units[found.name]
    if dimension == "strain" and re.search("drift|rotation|shear|angle", name_of(title)):
        dimension = "angle"
    return Unit(dimension, found.multiplier * factor), found.fact()


def _doubt(table: RoleTable, column: Column) -> str | None:
    """An actuator's stroke beside a transducer's reading, say: they differ by the give of the rig."""
    if _PROGRESS.search(column.name):
        return None
    for measure in (one for one in (_DEFORMATION, _FORCE) if one.role not in table.options.columns):
        own = table[measure.role].title
        units = [measure.units.get(measure.unit(title) or "") for title in (own, column.title)]
        if column.is_numeric and units[0] and units[1] and units[0].dimension == units[1].dimension:
            return f"could be the {measure.role}, like '{own}'. Choose with {column_option(measure.role)}"
    return sorts_rows(column)
