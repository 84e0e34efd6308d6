"""A pushover curve from another program, as one push from the frame at rest."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from huntfill.assessment.bilinear import CapacityCurve
from huntfill.errors import InputError
from huntfill.inputs.columns import LINES, Column, constant_warnings, sorts_rows
from huntfill.inputs.options import TableOptions, option
from huntfill.inputs.role_tables import GRAVITATIONAL_FORCES, RoleTable
from huntfill.inputs.titles import Wanted
from huntfill.quantities import KILONEWTONS, METRES, Array
from huntfill.readings import Fact, Reading

_FORCES = {**KILONEWTONS, **GRAVITATIONAL_FORCES}

# Shares of the greatest shear
_NO_LOAD, _SOME_LOAD, _ELASTIC_LOAD, _NEAR_PEAK = 1e-4, 0.02, 0.3, 0.8
_BACK_AT_START = 0.1  # of the farthest displacement so far

_OF_A_STOREY = r"floor|stor[e]?y|level|ratio|coeff|norm|spectral|target|yield|\bsd\b|height|weight|axial|vertical"
_ROOF = Wanted(
    "roof",
    "roof_m",
    r"(?:roof|top)(?: disp\w*)?|disp\w*",
    "roof|disp",
    rf"drift|rot|vel|acc|shear|force|{_OF_A_STOREY}",
    sure="roof|top",
    has_unit=True,
)
_SHEAR = Wanted(
    "shear",
    "base_shear_kN",
    r"base ?(?:shear|force|reaction)|shear|vb|v base",
    "shear|force|reaction",
    _OF_A_STOREY,
    sure="base|vb",
    has_unit=True,
)
# Counts of hinges in each state, and names for the stages of one push
_PROGRESS = re.compile(
    r"(?:[a-e]|io|ls|cp) ?(?:to)? ?(?:[a-e]|io|ls|cp)|beyond.*|e|cp|total"
    r"|.*(?:hinge|state|event|stage|iter|algorithm|substep|yielded|buckled|critical|performance).*"
)
_STATES = re.compile(r"(?:in)?elastic|plastic|yield\w*|buckl\w*|hardening|softening", re.I)
_OF_A_MEMBER = re.compile(r"brace|link|beam|damper")


@dataclass(frozen=True, eq=False)
class ImportedCurve:
    curve: CapacityCurve
    source: str
    reading: Reading
    warnings: tuple[str, ...]


def read_pushover_file(path: Path, options: TableOptions) -> ImportedCurve:
    table = RoleTable.read(path, [[_ROOF], [_SHEAR]], [_ROOF, _SHEAR], options).without_summaries()
    (roof, shear), facts = table.measured(roof=METRES, shear=_FORCES)
    table.require_no_bearing(partial(_doubt, table))
    too_short = InputError(f"{path}: a pushover curve needs two or more points beyond the origin, with some load.")
    if not shear.any():
        raise too_short
    most = np.abs(shear).max()
    start, loaded = (int(np.argmax(np.abs(shear) > share * most)) for share in (_NO_LOAD, _SOME_LOAD))
    shear_sign = np.sign(shear[loaded])
    origin = _origin(roof, shear * shear_sign, start, loaded)
    roof_sign = np.sign(roof[loaded] - origin)
    roof, shear = (roof[start:] - origin) * roof_sign, shear[start:] * shear_sign
    _require_one_push(roof, shear, [row.line for row in table.table.rows[start:]], table)
    pushed = _without_settling(CapacityCurve.envelope(roof, shear))
    curve = _while_it_resists(pushed)
    if len(curve.roof_m) < 3 or curve.shear_kN[1] <= 0:
        raise too_short
    facts["orientation"] = Fact(f"pushed in the {'positive' if roof_sign > 0 else 'negative'} direction", "inferred")
    if origin:
        facts["start"] = Fact(f"from {origin:.3g} m, where the roof stands under gravity", "inferred")
    if curve is not pushed:
        facts["end"] = Fact(f"at {curve.roof_m[-1]:.3g} m, where the shear falls to zero", "inferred")
    unknown = (column for column in table.unused if not _tells_progress(column))
    warnings = tuple(f"{path.name}: {text}" for text in constant_warnings(unknown, options))
    return ImportedCurve(curve, table.described, table.reading("pushover curve", facts), warnings)


def _doubt(table: RoleTable, column: Column) -> str | None:
    for wanted, units in ((_ROOF, METRES), (_SHEAR, _FORCES)):
        is_told_apart = _OF_A_MEMBER.search(column.name) and re.search(wanted.sure, table[wanted.role].name)
        if not is_told_apart and (second := table.second_column(column, wanted, units)):
            return second
    return None if _tells_progress(column) else sorts_rows(column)


def _tells_progress(column: Column) -> bool:
    return bool(_PROGRESS.fullmatch(column.name)) or all(map(_STATES.fullmatch, column.labels))


def _origin(roof: Array, shear: Array, start: int, loaded: int) -> float:
    """Where the roof stands under gravity: in the last row without load, or where a straight start points back to."""
    roofs, shears = roof[loaded : loaded + 3], shear[loaded : loaded + 3]
    at_rest = float(roof[start - 1]) if start else 0.0
    if len(roofs) < 3 or not (np.diff(shears) > 0).all() or shears[-1] > _NEAR_PEAK * shear.max():
        return at_rest
    flexibility = np.diff(roofs) / np.diff(shears)
    foot = float(roofs[0] - shears[0] * flexibility[0])
    is_straight = np.isclose(flexibility[0], flexibility[1], rtol=0.01, atol=0)
    return foot if is_straight and abs(foot - at_rest) > 0.05 * abs(roofs[0] - foot) else at_rest


def _require_one_push(roof: Array, shear: Array, lines: list[int], table: RoleTable) -> None:
    """A snap-back or an unloading may end it, but a roof that comes back and is pushed again starts another."""
    has_load = np.abs(shear) > _SOME_LOAD * np.abs(shear).max()
    farthest = np.maximum.accumulate(np.where(has_load, roof, 0.0))
    step_before = np.diff(roof, prepend=0.0)
    is_back = (roof < _BACK_AT_START * farthest) & (farthest > 0)
    # A second curve need not list its origin: then the roof jumps back by half, and the load climbs from there.
    is_back[:-1] |= (
        (step_before < -0.5 * farthest)[:-1] & (farthest > 0)[:-1] & (np.diff(shear) > 0) & (np.diff(roof) > 0)
    )
    if is_back.any() and has_load[(again := int(is_back.argmax())) + 1 :].any():
        rows = option("where", f"{LINES}={table.table.rows[0].line}-{lines[again] - 1}")
        raise InputError(
            f"{table.table.source}, line {lines[again]}: the roof goes back to its start and is loaded again, so the"
            f" table holds several curves, or cycles. Choose one push with {rows}, or by a column's title and value."
        )


def _without_settling(curve: CapacityCurve) -> CapacityCurve:
    """The first point sets the initial stiffness, so one of hardly any load must lie on the elastic line."""
    roof, shear, most = curve.roof_m, curve.shear_kN, curve.shear_kN.max()
    if most <= 0:
        return curve
    is_early = np.arange(len(shear)) < np.argmax(shear > _SOME_LOAD * most)
    keep = ~is_early | np.isclose(shear, elastic_stiffness(curve) * roof, rtol=0.2, atol=0)
    return CapacityCurve(roof[keep], shear[keep])


def _while_it_resists(curve: CapacityCurve) -> CapacityCurve:
    """Beyond zero shear the frame is held up, not pushed."""
    roof, shear, peak = curve.roof_m, curve.shear_kN, int(curve.shear_kN.argmax())
    if not (shear[peak:] < 0).any():
        return curve
    end = peak + int(np.argmax(shear[peak:] <= 0))
    crossing = np.interp(0.0, shear[[end, end - 1]], roof[[end, end - 1]])
    return CapacityCurve(np.append(roof[:end], crossing), np.append(shear[:end], 0.0))


def elastic_stiffness(curve: CapacityCurve) -> float:
    """The secant to the first point that is well loaded (kN/m)."""
    point = int(np.argmax(curve.shear_kN >= _ELASTIC_LOAD * curve.shear_kN.max()))
    load = _ELASTIC_LOAD * float(curve.shear_kN.max())
    return load / float(np.interp(load, curve.shear_kN[point - 1 : point + 1], curve.roof_m[point - 1 : point + 1]))
