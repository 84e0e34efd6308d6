"""Checking a building as designed."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from huntfill.design.analysis import analyse, brace_length_m
from huntfill.design.rules import Line, Rules
from huntfill.errors import InputError
from huntfill.standards import ec3
from huntfill.structure.bracing import diagonals
from huntfill.structure.building import Building, read_building
from huntfill.structure.sections import STEEL_DENSITY_T_M3, RestrainedCore

NOT_CHECKED = (
    "connections",
    "foundations",
    "torsion in plan",
    "load combinations other than the seismic one",
    "the vertical and the second horizontal component of the action",
    "the code's upper limit on q, which this tool exists to question",
)
_SHOWN_MODES = 6


@dataclass(frozen=True)
class StoreyCheck:
    shear_kN: float  # of the whole building
    displacement_m: float  # elastic, under the design spectrum
    design_drift: float
    theta: float
    amplification: float
    alpha_cr: float
    imperfection_shear_kN: float  # of the whole building; for combinations without earthquake
    brace_slenderness: float
    brace_force_kN: float
    brace_resistance_kN: float
    omega: float


@dataclass(frozen=True)
class DesignCheck:
    passed: bool
    periods_s: tuple[float, ...]
    mass_ratios: tuple[float, ...]
    base_shear_kN: float
    sway_imperfection: float
    steel_t: float  # of one frame
    governing: Line
    storeys: tuple[StoreyCheck, ...]
    checks: tuple[Line, ...]
    not_checked: tuple[str, ...]


def as_building(model: Building | str | Path, members_required: bool) -> Building:
    if not isinstance(model, Building) and Path(model).suffix.lower() == ".py":
        raise InputError(f"{model}: a script cannot be checked or designed. Give a TOML model file.")
    building = model if isinstance(model, Building) else read_building(Path(model), members_required)
    source = building.name if isinstance(model, Building) else model
    if members_required:
        building.require_members(source)
    if any(storey.brace and isinstance(storey.section("brace"), RestrainedCore) for storey in building.storey):
        raise InputError(f"{source}: EN 1998-1:2004 has no rules for buckling-restrained braces.")
    return building


def steel_t(building: Building) -> float:
    volume = 0.0
    for index, storey in enumerate(building.storey):
        braces = building.bays * len(diagonals(building.bracing, index, 0))
        volume += storey.section("brace").area * braces * brace_length_m(building, index)
        volume += storey.section("column").area * (building.bays + 1) * storey.height_m
        volume += storey.section("beam").area * building.bays * building.bay_m
    return volume * STEEL_DENSITY_T_M3


def governing(lines: list[Line]) -> Line:
    """A section class is a step, not a margin: it governs only when it fails."""
    return max(lines, key=lambda line: 0.0 if "section class" in line.rule and not line.fails else line.ratio)


def check(model: Building | str | Path) -> DesignCheck:
    """Every EC8 and EC3 check of the seismic design situation. A failed check is a result, not an error."""
    building = as_building(model, members_required=True)
    response = analyse(building)
    rules, frames = Rules(building, response), building.frames_per_direction
    lines = rules.all_lines()
    sway = ec3.sway_imperfection(float(rules.heights.sum()), building.bays + 1)
    braces = [rules.member("brace", rules.shape("brace", index)) for index in range(len(building.storey))]
    storeys = tuple(
        StoreyCheck(
            shear_kN=float(response.shears_kN[index] * frames),
            displacement_m=float(response.displacements_m[index]),
            design_drift=float(rules.design_drifts_m[index] / rules.heights[index]),
            theta=float(rules.theta[index]),
            amplification=float(rules.amplification[index]),
            alpha_cr=float(rules.alpha_cr[index]),
            imperfection_shear_kN=float(sway * rules.gravity_kN[index] * frames),
            brace_slenderness=brace.slenderness(rules.buckling_length_m(index), "weak"),
            brace_force_kN=float(rules.brace_forces_kN[index]),
            brace_resistance_kN=brace.N_pl,
            omega=float(rules.omegas[index]),
        )
        for index, brace in enumerate(braces)
    )
    skipped: tuple[str, ...] = ()
    if not building.design.beam_restraint_m:
        skipped += ("lateral buckling of beams: the floor is taken to hold them (see design.beam_restraint_m)",)
    if not (building.gravity_share or building.design.beam_load_kN_m or building.design.column_load_kN):
        skipped += ("floor loads on the frame's own members: none are given (see gravity_share)",)
    if rules.theta.max() > 0.2:
        skipped += ("the second-order analysis that EC8 asks for above theta = 0.2: 1 / (1 - theta) stands in for it",)
    return DesignCheck(
        passed=not any(line.fails for line in lines),
        periods_s=tuple(response.periods_s[:_SHOWN_MODES].tolist()),
        mass_ratios=tuple(response.mass_ratios[:_SHOWN_MODES].tolist()),
        base_shear_kN=storeys[0].shear_kN,
        sway_imperfection=sway,
        steel_t=steel_t(building),
        governing=governing(lines),
        storeys=storeys,
        checks=tuple(lines),
        not_checked=NOT_CHECKED + skipped,
    )
