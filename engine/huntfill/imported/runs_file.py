"""Another program's table of runs: a row for each record at each intensity."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path

import numpy as np

from huntfill.assessment.fragility import Evidence
from huntfill.assessment.settings import AssessmentSettings
from huntfill.campaign.policy import Verdict
from huntfill.campaign.tracer import Point
from huntfill.errors import InputError
from huntfill.hazard.curve import Measure
from huntfill.hazard.formats.measures import damping_warnings
from huntfill.imported.capacity_file import CapacityTable, describes_records
from huntfill.imported.imported_runs import ImportedRuns, RunsKind
from huntfill.imported.intensity_column import MAX_INTENSITY_G, OWN_SA, RECORD, in_g, measure_facts
from huntfill.inputs.column_units import column_unit
from huntfill.inputs.columns import NO, YES, Column, constant_warnings, sorts_rows
from huntfill.inputs.options import TableOptions, column_option, option, unit_option
from huntfill.inputs.role_tables import RoleTable, unit_among
from huntfill.inputs.separators import is_number
from huntfill.inputs.titles import Wanted
from huntfill.quantities import Array
from huntfill.readings import Fact

_LARGEST_STANDING_DRIFT = 0.3
_DRIFT_UNITS = {"ratio": 1.0, "rad": 1.0, "-": 1.0, "%": 0.01, "percent": 0.01, "pct": 0.01}
_NO_INTENSITY = r"unscaled|original|recorded|design|mce|target|\bmt\b|scale|factor|ratio|\bt[2-9]|\bown\b"


def _intensity(example: str, name: str, unlike: str = "") -> Wanted:
    exact, loose = rf"(?:{name})(?: t1)?", rf"\b(?:{name})\b"
    return Wanted("intensity", example, exact, loose, _NO_INTENSITY + unlike, has_unit=True)


_INTENSITY: dict[Measure, Wanted] = {
    "sa": _intensity("sa_g", "sa|im|intensity", "|avg|pga|pgv"),
    "avg_sa": _intensity("avg_sa_g", "avg ?sa|sa ?avg"),
    "pga": _intensity("pga_g", "pga"),
}
_DRIFT = Wanted(
    "drift",
    "drift",
    r"(?:(?:max\w*|peak) )?(?:(?:inter ?)?store?y )?(?:drift|[mp]?idr|[mp]?sdr|theta)(?: ratio)?(?: max)?",
    r"drift|\b[mp]?[is]dr\b",
    r"resid|roof|limit|cap\b|grow|\d",
    has_unit=True,
)
_VERDICT = Wanted("collapsed", "collapsed", "(?:is |has )?collapsed?(?: flag)?|read as", r"^(?:outcome|status|result)$")
_OTHERS = (RECORD, _DRIFT, _VERDICT, Wanted("station", "station", "station"), Wanted("model", "model", "model"))
_WORDS: dict[Verdict, tuple[str, ...]] = {
    "collapsed": (*YES, "collapsed", "collapse"),
    "survived": (*filter(None, NO), "survived", "no collapse", "non-collapse"),
    "undecided": ("undecided",),
}
# What a run may report of itself, besides its drift
_OF_A_RUN = re.compile(
    r"store?y|floor|time|steps|cpu|message|buckled|fractured|yielded|capped|cause|ended by|stripe|\brun\b|scale|\bsf\b"
)


def holds_runs(path: Path, model: str | None, measure: Measure, options: TableOptions) -> bool:
    """Whether it has the columns of runs, and rows that cannot be one capacity for each record."""
    if {"intensity", "drift"} & {*options.columns, *options.column_units}:
        return True
    try:
        table = _read(path, model, measure, options)
        names, levels = table["record"].cells, table["intensity"].labels
        if len(set(names)) < len(names):
            return True
        verdicts, sa_g = _verdicts(table), in_g(table, "intensity")[0]
    except InputError:
        return False
    # Stripes with records of their own: on a few levels, and with survivors below the highest
    stood_below = any(verdict == "survived" and one < sa_g.max() for verdict, one in zip(verdicts, sa_g, strict=True))
    return stood_below and 3 * len(levels) <= len(sa_g)


def read_runs(
    path: Path,
    model: str | None,
    settings: AssessmentSettings,
    t1_s: float,
    options: TableOptions,
    stated: RunsKind | None,
) -> CapacityTable:
    table, collapse_drift = _read(path, model, settings.measure, options), settings.collapse_at_drift
    facts, place = measure_facts(table, "intensity", settings.measure, t1_s), table.table.where
    if not table.table.rows:
        raise InputError(f"{place}: no runs stand under these titles.")
    if "collapsed" not in table.taken and collapse_drift is None:
        raise InputError(
            f"{place}: no column says which runs collapsed. Name it with {column_option('collapsed')}, or give the"
            " drift that is collapse with --set collapse_at_drift=0.1."
        )
    table.require_no_bearing(partial(_doubt, table))
    (sa_g, facts["units"]), verdicts, records = in_g(table, "intensity"), _verdicts(table), table["record"].cells
    drifts, facts["unit of drift"] = _drifts(table, verdicts)
    runs = ImportedRuns(_points(table, sa_g, verdicts, drifts), place)
    facts["runs"] = Fact(f"{len(sa_g)} of {len(runs.points)} records", "stated")
    kind = stated or runs.kind()
    facts["kind"] = Fact(kind, "given" if stated else "inferred")
    names, in_own_sa = runs.assessed(kind), None
    stations = dict(zip(records, table["station"].cells if "station" in table.taken else records, strict=True))
    if "own_sa" in table.taken:
        own_g, facts["unit of own_sa"] = in_g(table, "own_sa")
        factors = {name: own / one for name, own, one in zip(records, own_g, sa_g, strict=True) if one}
        in_own_sa = partial(runs.in_own_sa, kind, factors)
    unknown = (one for one in table.unused if not (describes_records(one) or _is_of_a_run(table, one)))
    warnings = [
        *runs.warnings(kind, collapse_drift),
        *_percent_warnings(table, drifts, facts["unit of drift"]),
        *damping_warnings(table["intensity"].title),
        *constant_warnings(unknown, options),
    ]
    for_risk: Callable[[float], Evidence] = in_own_sa or (lambda drift: runs.evidence(kind, drift))
    return CapacityTable(
        names,
        [stations[name] or name for name in names],
        runs.evidence(kind, collapse_drift),
        f"{table.described}; {kind}, in {facts['units'].value}",
        tuple(f"{path.name}: {text}" for text in warnings),
        (table.reading("runs", facts),),
        in_own_sa(collapse_drift) if in_own_sa else None,
        lambda drift: for_risk(min(drift, collapse_drift or drift)),
    )


def _read(path: Path, model: str | None, measure: Measure, options: TableOptions) -> RoleTable:
    """With its own measure's column, or else any other, so that the refusal can name the measure that it does hold."""
    needed, others = [[RECORD], list(_INTENSITY.values()), [_DRIFT]], (*_OTHERS, *[OWN_SA] * (measure == "sa"))
    for wanted in (_INTENSITY[measure], *_INTENSITY.values()):
        table = RoleTable.read(path, needed, [wanted, *others], options)
        if "intensity" in table.taken:
            break
    return table.without_summaries().part("model", model, "--model")


def _is_of_a_run(table: RoleTable, column: Column) -> bool:
    """Our own runs.csv has each run's `outcome` beside the verdict that it is `read_as`."""
    is_ours = "collapsed" in table.taken and table["collapsed"].name == "read as"
    return bool(_OF_A_RUN.search(column.name)) or (is_ours and column.name == "outcome")


def _doubt(table: RoleTable, column: Column) -> str | None:
    """Labels that differ between one record's runs may mean that those are of two models, or two directions."""
    is_of_records = len(set(zip(table["record"].cells, column.cells, strict=True))) == len(table["record"].labels)
    return None if _is_of_a_run(table, column) or (is_of_records and describes_records(column)) else sorts_rows(column)


def _verdicts(table: RoleTable) -> list[Verdict]:
    if "collapsed" not in table.taken:
        return ["survived"] * len(table.table.rows)
    column, found = table["collapsed"], list[Verdict]()
    meanings = {word: verdict for verdict, words in _WORDS.items() for word in words}
    if "collaps" not in column.name and "collapsed" not in table.options.columns:  # a 1 may mean that all went well
        meanings = {word: verdict for word, verdict in meanings.items() if word not in YES + NO}
    elif {label.lower() for label in column.labels} <= {*YES, ""}:
        meanings[""] = "survived"
    for row, cell in zip(table.table.rows, column.cells, strict=True):
        if cell.lower() not in meanings:
            raise InputError(
                f"{table.table.source}, line {row.line}: '{cell[:40]}' under '{column.title}' does not say whether the"
                " run collapsed. Write collapsed, survived or undecided; or true and false under the title collapsed."
            )
        found.append(meanings[cell.lower()])
    return found


def _drifts(table: RoleTable, verdicts: list[Verdict]) -> tuple[Array, Fact]:
    """A run that did not survive may have none."""
    column, stood = table["drift"], np.array(verdicts) == "survived"
    unit = column_unit(column.title, "drift", table.options, table.table.where, partial(_drift_unit, table))
    given = stood | [is_number(cell) and cell.lower().strip("+-") not in ("nan", "inf") for cell in column.cells]
    rows = [row for row, is_given in zip(table.table.rows, given, strict=True) if is_given]
    drifts = np.full(len(stood), np.nan)
    drifts[given] = np.abs(table.with_rows(rows).table.numbers(column.number - 1)[0])
    drifts *= unit.multiplier * _DRIFT_UNITS[unit.name or "ratio"]
    # Without flags the collapses are among them, at any drift.
    moved = drifts[stood & (drifts > 0)]
    usual = np.quantile(moved, 0.9 if "collapsed" in table.taken else 0.25) if moved.size else 0.0
    if usual > _LARGEST_STANDING_DRIFT:
        raise InputError(
            f"{table.table.where}: '{column.title}' reaches {usual:g} in runs that stood, which is no drift ratio. If"
            f" it is in percent, give {unit_option('drift', '%')}."
        )
    fell = given & (np.array(verdicts) == "collapsed") & (drifts > 0)
    if fell.any() and stood.any() and np.median(drifts[fell]) < np.median(drifts[stood]):
        raise InputError(
            f"{table.table.where}: the runs that '{table['collapsed'].title}' marks as collapsed drift less than the"
            " others. Check that it is true for a collapse."
        )
    return drifts, unit.fact("ratio")


def _percent_warnings(table: RoleTable, drifts: Array, unit: Fact) -> Iterator[str]:
    """Without flags, drifts in percent look like many collapses."""
    large = int((drifts > _LARGEST_STANDING_DRIFT).sum())
    if "collapsed" not in table.taken and unit.basis == "assumed" and 3 * large > (drifts > 0).sum():
        yield (
            f"'{table['drift'].title}' is taken as a ratio, and is above {_LARGEST_STANDING_DRIFT:g} in {large} runs."
            f" If it is in percent, give {unit_option('drift', '%')}."
        )


def _drift_unit(table: RoleTable, title: str) -> str | None:
    if unit_among(dict.fromkeys(("m", "cm", "mm", "in", "ft"), 1.0), title):
        raise InputError(f"{table.table.where}: '{title}' is a length. Give the largest storey drift as a ratio.")
    return "%" if "%" in title else unit_among(_DRIFT_UNITS, title)


def _points(table: RoleTable, sa_g: Array, verdicts: list[Verdict], drifts: Array) -> Mapping[str, list[Point]]:
    found: dict[str, dict[float, Point]] = {}
    for row, name, level, verdict, drift in zip(
        table.table.rows, table["record"].cells, sa_g.tolist(), verdicts, drifts.tolist(), strict=True
    ):
        place = f"{table.table.source}, line {row.line}"
        if level == 0 and verdict == "survived":  # the origin of a curve
            continue
        if not 0 < level <= MAX_INTENSITY_G:
            raise InputError(
                f"{place}: an intensity of {level:g} g is implausible. It must be above 0 and at most 100."
            )
        if not name:
            raise InputError(f"{place}: the run has no record. Name it in every row.")
        if level in found.setdefault(name, {}):
            raise InputError(
                f"{place}: '{name}' is run at {level:g} g twice. Give each run one row, with the intensity of the"
                f" scaled record, or choose the rows with {option('where', 'TITLE=VALUE')}."
            )
        found[name][level] = Point(level, verdict, drift)
    return {name: [points[level] for level in sorted(points)] for name, points in found.items()}
