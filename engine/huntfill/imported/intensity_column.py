"""The records and their intensities in another program's table, of capacities or of runs."""

from __future__ import annotations

import re

from huntfill.errors import InputError
from huntfill.hazard.curve import Measure
from huntfill.hazard.formats.labels import labels_of, subject_of
from huntfill.hazard.formats.measures import StatedMeasure, fits_period, measure_in
from huntfill.inputs.column_units import column_unit, without_multiplier
from huntfill.inputs.options import option, unit_option
from huntfill.inputs.role_tables import RoleTable
from huntfill.inputs.titles import Wanted
from huntfill.inputs.units import IN_G, stated_unit
from huntfill.quantities import Array
from huntfill.readings import Fact

MAX_INTENSITY_G = 100.0

RECORD = Wanted(
    "record",
    "record",
    r"(?:records?|gm|(?:ground )?motion)(?: ?(?:name|id))?",
    r"\b(?:record|gm|rsn|file|name)\b",
    "model|station|scale|sa|pga|dur",
)
OWN_SA = Wanted("own_sa", "own_sa_g", "own sa", has_unit=True)


def in_g(table: RoleTable, role: str) -> tuple[Array, Fact]:
    """With the unit that they were in."""
    title, place = table[role].title, table.table.where
    unit = column_unit(title, role, table.options, place, lambda text: stated_unit(text, table.table.source))
    if unit.name is None:
        example = OWN_SA.example if role == OWN_SA.role else "sa_g"
        raise InputError(
            f"{place}: '{title}' states no unit. Call it {example} if it is in g, or give {unit_option(role, 'g')}."
        )
    return table.table.numbers(table.taken[role])[0] * unit.multiplier * IN_G[unit.name], unit.fact()


def measure_facts(table: RoleTable, role: str, measure: Measure, t1_s: float) -> dict[str, Fact]:
    """Neither the title, a column of labels nor the notes may contradict them. A plain sa_g may hold any measure."""
    title, place = without_multiplier(table[role].title), table.table.where
    stated = measure_in(title) or _in_labels(table)
    if stated is None and measure != "pga" and (noted := measure_in(table.table.preamble)):
        stated = noted if noted.name in (measure, "avg_sa") else None
    if stated and stated.name != measure:
        raise InputError(
            f"{place}: the capacities under '{title}' are in {stated.name}, not {measure}. Give"
            f" --set measure={stated.name}, with --s-mt in that measure too."
        )
    if stated and stated.name == "sa" and stated.period_s and not fits_period(stated.period_s, t1_s):
        raise InputError(f"{place}: the capacities are for {stated.period_s:g} s, but --t1 is {t1_s:g} s.")
    is_named = stated or (measure == "sa" and re.search(r"\bp?sa\b", table[role].name))
    period = Fact(f"{stated.period_s:g} s", "stated") if stated and stated.period_s else Fact(f"{t1_s:g} s", "assumed")
    return {"measure": Fact(measure, "stated" if is_named else "assumed")} | (
        {"period": period} if measure != "pga" else {}
    )


def _in_labels(table: RoleTable) -> StatedMeasure | None:
    """Of columns such as T1 or imt. Periods that differ between the rows are those of several models."""
    columns = [
        c
        for c in table.unused
        if c.cells and subject_of(c) == "measure" and c.name != "t" and not c.is_ignored(table.options)
    ]
    for column in (column for column in columns if len(column.labels) > 1):
        raise InputError(
            f"{table.table.where}: the column '{column.title}' {column.choice()}, or give"
            f" {option('ignore', repr(column.title))} if it is no period or measure of the capacities."
        )
    return labels_of([(column, "measure") for column in columns], 0).measure
