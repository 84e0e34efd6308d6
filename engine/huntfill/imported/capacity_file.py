"""A table of collapse capacities from another program."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from huntfill.assessment.fragility import Capacities, Evidence
from huntfill.errors import InputError, Problems
from huntfill.hazard.curve import Measure
from huntfill.hazard.formats.labels import states_the_usual, subject_of
from huntfill.hazard.formats.measures import damping_warnings
from huntfill.imported.capacity_title import LESSER_STATE, qualifier_warnings
from huntfill.imported.intensity_column import MAX_INTENSITY_G, OWN_SA, RECORD, in_g, measure_facts
from huntfill.inputs.column_units import without_multiplier
from huntfill.inputs.columns import NO, YES, Column, constant_warnings, sorts_rows
from huntfill.inputs.options import TableOptions, column_option, option, unit_option
from huntfill.inputs.role_tables import NoHeader, RoleTable
from huntfill.inputs.titles import Wanted, is_summary, unit_of
from huntfill.inputs.units import find_units
from huntfill.quantities import Array
from huntfill.readings import Fact, Reading

_MOST_SUMMARIES = 8
_TIES = 3  # so many equal highest capacities look like the intensity at which the analyses stopped

_NOT_A_CAPACITY = (
    r"unscaled|original|recorded|design|mce|target|\bmt\b|yield|lower|upper|scale|factor|ratio|first|last|step|\bt[2-9]"
)
_AT_COLLAPSE = r"col+aps|capacity|\b(?:col|ct?)$"


def _capacity(example: str, name: str, unlike: str = "") -> Wanted:
    exact = rf"(?:collapse )?(?:{name})(?: t1)?(?: (?:at )?col\w*| capacity| ct?)?"
    return Wanted("capacity", example, exact, rf"\b(?:{name})\b", _NOT_A_CAPACITY + unlike, has_unit=True)


_CAPACITY: dict[Measure, Wanted] = {
    "sa": _capacity("sa_g", "sa|im|capacity", "|avg|pga|pgv"),
    "avg_sa": _capacity("avg_sa_g", "avg ?sa|sa ?avg"),
    "pga": _capacity("pga_g", "pga"),
}
_OTHERS = (
    Wanted("station", "station", "station"),
    Wanted("censored", "censored", "(?:is )?censored|survived|no collapse|not collapsed"),
    Wanted("collapsed", "collapsed", "(?:is |has )?collapsed"),
    Wanted("model", "model", "model"),
)
_OUTCOME = re.compile(r"col+aps|surviv|censor|converg|\bfail|not reached|lower bound|stable|^[>≥]", re.I)
_DESCRIPTIVE = re.compile(
    r"\bevent|earthquake|\beq\b|\bcomp\b|component|\bdir\b|direction|angle|azimuth|nehrp|country|region"
    r"|soil|site|ground type|mechanism|fault|pulse|year|magnitude|\bmw?\b"
    r"|stor[e]?y|floor|mode\b|runs|analyses|\bset\b|suite|source|database|network"
)
_NOTHING = {"", "-", "--", "none", "no", "n/a", "na", "nan"}
_RECORD_SET = re.compile(r"[fn]f|(?:far|near)[ _-]?(?:field|fault)", re.I)
_SCALE = re.compile(r"scal(?:e|ing)|\bsf\b|factor|multipl")


@dataclass(frozen=True)
class CapacityTable:
    names: list[str]
    stations: list[str]
    capacities: Evidence
    source: str = ""
    warnings: tuple[str, ...] = ()
    inputs: tuple[Reading, ...] = ()
    in_own_sa: Capacities | None = None  # where `capacities` are in the median of a suite that is scaled as a whole
    at_drift: Callable[[float], Evidence] | None = None  # of runs: reaching it or collapsing, in the hazard's measure


def read_capacities(
    path: Path, model: str | None, measure: Measure, t1_s: float, options: TableOptions
) -> CapacityTable:
    read = partial(_read, path, options)
    # Its own measure's column, or else any other, so that the refusal can name the measure that it does hold
    others = (*_OTHERS, OWN_SA) if measure == "sa" else _OTHERS
    tables = (read([RECORD, wanted, *others]) for wanted in (_CAPACITY[measure], *_CAPACITY.values()))
    table = next((table for table in tables if "capacity" in table.taken), None) or read([RECORD])
    names = _names(table)
    warnings = [f"{path.name}: {text}" for text in _summary_warnings(names)]
    table = table.without_rows([row for row, name in zip(table.table.rows, names, strict=True) if is_summary(name)])
    table = table.part("model", model, "--model")
    title, place = table["capacity"].title, table.table.where
    facts = measure_facts(table, "capacity", measure, t1_s)
    if facts["measure"].basis == "assumed" and measure != "sa":
        warnings.append(f"{place}: '{title}' is taken to hold {measure}, the measure that was set.")
    if "capacity" not in options.columns:
        warnings += qualifier_warnings(title, place)
    table.require_no_bearing(partial(_doubt, table, measure))
    warnings += [f"{path.name}: {text}" for text in _unused_warnings(table, measure)]
    values_g, unit = in_g(table, "capacity")
    stations, censored = _stations(table, values_g), _censored(table)
    facts["records"] = Fact(str(len(stations)), "stated")
    if has_flags := bool({"censored", "collapsed"} & set(table.taken)):
        facts["records without collapse"] = Fact(str(censored.sum()), "stated")
    else:
        facts["records without collapse"] = Fact("0", "assumed")
    in_own_sa = None
    if "own_sa" in table.taken:
        own_g, facts["unit of own_sa"] = in_g(table, "own_sa")
        _stations(table, own_g)  # they must be as plausible
        in_own_sa = Capacities(own_g, censored)
    if not has_flags and (ties := int((values_g == values_g.max()).sum())) >= _TIES:
        warnings.append(
            f"{path.name}: {ties} records have the highest capacity, {values_g.max():g} g. If they had not collapsed"
            " there, mark them true in a column titled censored."
        )
    return CapacityTable(
        list(stations),
        list(stations.values()),
        Capacities(values_g, censored),
        f"{table.described}; capacities in {unit.value}",
        (*warnings, *(f"{path.name}: {text}" for text in damping_warnings(title))),
        (table.reading("capacities", {"units": unit, **facts}),),
        in_own_sa,
    )


def _read(path: Path, options: TableOptions, wanted: Sequence[Wanted]) -> RoleTable:
    """Without names of records, its rows may be the runs of one IDA. So then the user must name the capacities."""
    capacities = list(_CAPACITY.values())
    try:
        return RoleTable.read(path, [[RECORD], capacities], wanted, options)
    except NoHeader as error:
        if "capacity" not in options.columns:
            raise InputError(f"{error} If the records have no names, the last is enough.") from None
    return RoleTable.read(path, [capacities], wanted, options)


def _names(table: RoleTable) -> Sequence[str]:
    is_unnamed = "record" not in table.taken and "capacity" in table.options.columns
    return [f"line {row.line}" for row in table.table.rows] if is_unnamed else table["record"].cells


def _summary_warnings(names: Sequence[str]) -> list[str]:
    if not (summaries := list(filter(is_summary, names))):
        return []
    found = [f"these rows are summaries, and are left out: {', '.join(summaries[:10])}."]
    below = [name for name in names[names.index(summaries[0]) :] if not is_summary(name)]
    if 0 < len(below) <= min(_MOST_SUMMARIES, names.index(summaries[0]) / 2):
        found.append(f"these rows stand among the summaries, but are taken for records: {', '.join(below)}.")
    return found


def _doubt(table: RoleTable, measure: Measure, column: Column) -> str | None:
    has_flags = bool({"censored", "collapsed"} & set(table.taken))
    tells_outcome = not column.is_numeric and any(map(_OUTCOME.search, column.labels))
    tells_outcome |= all(label.lower() in YES + NO for label in column.labels) and bool(_OUTCOME.search(column.name))
    # How or where each record collapsed, with gaps for those that did not
    gaps = sum(label.lower() in _NOTHING for label in column.labels)
    tells_outcome |= 0 < gaps < len(column.labels) and re.search("col+aps", column.name) is not None
    if column.name in ("unit", "units") and _contradicts_unit(table, column):
        return f"names another unit than '{table['capacity'].title}'. Give {unit_option('capacity', 'UNIT')}"
    if len(column.labels) == 1 and re.fullmatch(r"collapsed?", column.labels[0], re.I):
        return None
    is_statement = len(column.labels) == 1 and not (column.is_remarks or describes_records(column))
    if is_statement and LESSER_STATE.search(column.labels[0].lower()):
        return f"names the limit state {column.labels[0][:40]}. Give the capacities at collapse"
    if not has_flags and (tells_outcome or (column.is_flag and not _DESCRIPTIVE.search(column.name))):
        return (
            f"may say which records did not collapse. If it holds yes and no, give --column collapsed=TITLE or"
            f" {column_option('censored')}, whichever yes means; if not, add such a column"
        )
    way_out = f"Choose with {column_option('capacity')}"
    if _could_be_capacity(table, measure, column) and not _scales_own_title(table, measure, column):
        return f"could hold the capacity, or change that under '{table['capacity'].title}'. {way_out}"
    return None if describes_records(column) or tells_outcome else sorts_rows(column)


def describes_records(column: Column) -> bool:
    """By its title, or since it holds ground types or the names of record sets."""
    holds_ground_types = column.name == "class" and set(column.labels) <= set("ABCDE")
    return (
        bool(_DESCRIPTIVE.search(column.name)) or holds_ground_types or all(map(_RECORD_SET.fullmatch, column.labels))
    )


def _scales_own_title(table: RoleTable, measure: Measure, column: Column) -> bool:
    """The manual defines sa_g as the capacity, so a scale factor beside it is likely the one that led there."""
    is_scale = _SCALE.search(column.name) and not re.search("col+aps|capacity", column.name)
    return bool(is_scale) and len(column.labels) > 1 and table["capacity"].title.lower() == _CAPACITY[measure].example


def _unused_warnings(table: RoleTable, measure: Measure) -> list[str]:
    unused = [column for column in table.unused if not column.is_ignored(table.options)]
    found = [
        f"'{table['capacity'].title}' is taken for the capacity, and is NOT multiplied by '{column.title}'. If it is"
        f" that of the unscaled record, multiply it. If not, confirm with {column_option('capacity')}."
        for column in unused
        if _could_be_capacity(table, measure, column)
    ]
    return found + constant_warnings((column for column in unused if not _is_known(column)), table.options)


def _is_known(column: Column) -> bool:
    """Of a column with one value: it is checked elsewhere, or says what is assumed anyway."""
    is_checked = column.name in ("unit", "units") or (subject_of(column) == "measure" and column.name != "t")
    says_collapse = all(re.fullmatch(r"collapsed?", label, re.I) for label in column.labels)
    is_descriptive = describes_records(replace(column, title=column.noun))
    return is_checked or says_collapse or states_the_usual(column) or is_descriptive


def _contradicts_unit(table: RoleTable, column: Column) -> bool:
    own, named = find_units(table["capacity"].title), set().union(*map(find_units, column.labels))
    return len(named) > 1 or bool(own and named - own and "capacity" not in table.options.column_units)


def _could_be_capacity(table: RoleTable, measure: Measure, column: Column) -> bool:
    """Beside an intensity at collapse or a scale factor, a plain Sa(T1) may be that of the record as recorded."""
    if not column.is_numeric or "capacity" in table.options.columns or re.search(_AT_COLLAPSE, table["capacity"].name):
        return False
    if _SCALE.search(column.name) and not find_units(column.title):
        unscaled = [other.name for other in table.unused if "unscaled" in other.name and "pgv" not in other.name]
        return not any(("pga" in name) == (measure == "pga") for name in unscaled) and column.labels != ["1"]
    is_acceleration = bool(find_units(without_multiplier(column.title)))
    if not (is_acceleration or not unit_of(column.title)) or re.search(
        r"drift|time|margin|prob|^(?:ln|log)|" + _DESCRIPTIVE.pattern, column.name
    ):
        return False
    if re.search(_AT_COLLAPSE, column.name):
        return True
    if re.search(_NOT_A_CAPACITY, column.name) or any(
        w.candidates([column.title]) for m, w in _CAPACITY.items() if m != measure
    ):
        return False
    return is_acceleration or re.search(r"intens|\b(?:im|sa)\b", column.name) is not None


def _stations(table: RoleTable, values_g: Array) -> dict[str, str]:
    """Of each record."""
    problems, found, names = Problems(), dict[str, str](), _names(table)
    stations = table["station"].cells if "station" in table.taken else names
    for row, name, station, value in zip(table.table.rows, names, stations, values_g, strict=True):
        place = f"{table.table.source}, line {row.line}"
        if not 0 < value <= MAX_INTENSITY_G:
            problems.add(f"{place}: a capacity of {value:g} g is implausible; it must be above 0 and at most 100.")
        if not name or name in found:
            problems.add(
                f"{place}: '{name}' is not the name of a new record. Give each record one row, and no totals, or choose"
                f" the rows with {option('where', 'TITLE=VALUE')}. A table of runs also needs their `drift`."
            )
        found[name] = station or name
    problems.raise_if_any()
    if len(found) < 2:
        raise InputError(f"{table.table.source}: at least two records are needed.")
    return found


def _censored(table: RoleTable) -> NDArray[np.bool_]:
    problems, found = Problems(), []
    for role in (role for role in ("censored", "collapsed") if role in table.taken):
        flags = [cell.lower() for cell in table[role].cells]
        for row, flag in zip(table.table.rows, flags, strict=True):
            if flag not in YES + NO or (not flag and role == "collapsed" and set(flags) & (set(NO) - {""})):
                problems.add(f"{table.table.source}, line {row.line}: {role} must be true or false.")
        found.append(np.isin(flags, YES) == (role == "censored"))
    if len(found) == 2 and (found[0] != found[1]).any():
        problems.add(f"{table.table.where}: '{table['censored'].title}' and '{table['collapsed'].title}' disagree.")
    problems.raise_if_any()
    return found[0] if found else np.zeros(len(table.table.rows), bool)
