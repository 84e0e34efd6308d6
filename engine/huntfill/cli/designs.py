"""check and design."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

import huntfill
from huntfill.building.as_read import reading_of
from huntfill.cli import show
from huntfill.cli.options import Json
from huntfill.codes.rules import Rule
from huntfill.errors import InputError
from huntfill.results.tabular import ResultTable
from huntfill.serialisation import to_json_value
from huntfill.user_models.script_file import names_script

if TYPE_CHECKING:
    from huntfill.design.checking import DesignCheck

BuildingFile = Annotated[Path, Argument(metavar="MODEL", help="A model file (TOML).")]


def _conclusion(found: DesignCheck) -> str:
    one = found.governing
    where = f"storey {one.storey} {one.member}" if one.storey else "the whole frame"
    return (
        f"{'Passes' if found.passed else 'FAILS'}. Governed by {one.rule} ({one.clause}) in {where}, at a ratio of"
        f" {one.ratio:.3f}."
    )


def check(
    model: BuildingFile,
    every: Annotated[
        bool, Option("--all", help="List every check, not only each rule's worst and those that fail.")
    ] = False,
    out: Annotated[
        Path | None, Option("--out", metavar="DIR", help="Draw a script's model here, with its floors and first mode.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Check the frame to EC8 and EC3. A failed check is a result: the exit code is 0. A script is measured."""
    if names_script(model):
        from huntfill.cli.scripts import check_script  # which loads the solvers

        return check_script(model, out, as_json)
    if out:
        raise InputError("--out draws the model of a script. A study's report draws any other frame.")
    found = huntfill.check(model)
    show.warnings(found.warnings)
    if as_json:
        return show.document(found)
    show.inputs(found.inputs)
    show.facts(
        "Linear model", {"t1_s": found.periods_s[0], "base_shear_kN": found.base_shear_kN, "steel_t": found.steel_t}
    )
    keys = [
        "shear_kN",
        "displacement_m",
        "design_drift",
        "theta",
        "alpha_cr",
        "brace_slenderness",
        "omega",
        "modelled_slenderness",
        "life_cycles",
    ]
    keys = [key for key in keys if any(getattr(storey, key) is not None for storey in found.storeys)]
    show.table(
        ResultTable(
            "",
            "Storeys",
            ("storey", *(key.replace("_", " ") for key in keys)),
            [(n, *(getattr(s, key) for key in keys)) for n, s in enumerate(found.storeys, 1)],
        )
    )
    if "life_cycles" in keys:
        show.paragraphs(
            ["Life cycles are those of ±1% storey drift that a brace or device lasts. No rule limits them."]
        )
    worst = {(one.rule, one.member): one for one in sorted(found.checks, key=lambda one: one.ratio)}.values()
    rows = [
        (
            one.storey or None,
            one.member,
            one.rule,
            one.clause,
            one.demand,
            one.capacity,
            one.unit,
            one.ratio,
            "FAILS" if one.fails else "",
        )
        for one in found.checks
        if every or one.fails or one in worst
    ]
    show.table(
        ResultTable(
            "", "Checks", ("storey", "member", "rule", "clause", "demand", "capacity", "unit", "ratio", ""), rows
        )
    )
    show.paragraphs([f"Not checked: {'; '.join(found.not_checked)}.", _conclusion(found)])


def design(
    model: BuildingFile,
    output: Annotated[Path, Option("--output", "-o", metavar="FILE", help="The model file to write.")],
    q: Annotated[float | None, Option("--q", help="By default the model's own.")] = None,
    more_frames: Annotated[bool, Option("--more-frames", help="Add frames until a design passes.")] = False,
    as_json: Json = False,
) -> None:
    """Size the lightest members that pass every check. If none do, name the rules in conflict and exit with 1."""
    if output.resolve() == model.resolve():
        raise InputError(f"{output}: this would overwrite the model itself. Give another file to -o.")
    found = huntfill.size_members(model, q, more_frames=more_frames)
    show.warnings(found.check.warnings)
    if not found.conflicts:
        huntfill.save_model(found.building, output)
    building = found.building
    details = (key for key in building.detail_keys if building.storey[0].value(key) is not None)
    chosen = (*building.section_names(0), *details)
    storeys = [{key: storey.value(key) for key in chosen} for storey in building.storey]
    inputs = (reading_of(found.building),)
    if as_json:
        facts = {
            "inputs": inputs,
            "passed": found.check.passed,
            "steel_t": found.check.steel_t,
            "sized_by": found.sized_by,
            "conflicts": found.conflicts,
            "frames_per_direction": found.building.frames_per_direction,
        }
        show.document(facts | {"governing": to_json_value(found.check.governing), "storeys": storeys})
    elif found.conflicts:
        print("No design passes, so no file was written. The nearest fails:", *found.conflicts, sep="\n  ")
        if any(one.fails and one.kind is Rule.DIAGONAL_BALANCE for one in found.check.checks):
            print("Single diagonals balance in an even number of bays. Change bays, or the bracing.")
        elif not more_frames:
            print("--more-frames tries more frames in each direction.")
    else:
        show.inputs(inputs)
        show.table(
            ResultTable(
                "", "Members", ("storey", *storeys[0]), [(n, *storey.values()) for n, storey in enumerate(storeys, 1)]
            )
        )
        amount = f"{found.building.frames_per_direction} in each direction, of {found.check.steel_t:.1f} t each"
        show.paragraphs(
            [_conclusion(found.check), f"The frame is sized by {found.sized_by}. There are {amount}. Wrote {output}."]
        )
    raise Exit(int(bool(found.conflicts)))
