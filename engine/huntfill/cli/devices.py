"""fit."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import huntfill
from huntfill.cli import show
from huntfill.cli.options import Json
from huntfill.cli.reading_flags import Keys, table_keys, with_flags
from huntfill.errors import InputError
from huntfill.results.tabular import ResultTable
from huntfill.serialisation import to_json_value


@with_flags(table_keys)
def fit(
    tests: Annotated[list[Path], Argument(metavar="TEST...", help="Tables of deformation and force, of one device.")],
    design_strength: Annotated[
        float | None, Option(help="Of the specimen, by the formula that designers will use (kN).")
    ] = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="FILE", help="The device file. The commands and a figure go beside it."),
    ] = None,
    hold_out: Annotated[
        list[Path] | None, Option(metavar="TEST", help="A test that only judges the fit; may be repeated.")
    ] = None,
    law: Annotated[str | None, Option(help="Such as Steel02, or Steel02+IMKBilin. By default all are tried.")] = None,
    broke: Annotated[
        bool | None, Option("--broke/--survived", help="How the specimens ended, if their records do not show it.")
    ] = None,
    compression_positive: Annotated[bool, Option("--compression-positive", help="In the files.")] = False,
    lever_arm: Annotated[float | None, Option(help="For a test of moments or rotations (m).")] = None,
    length: Annotated[float | None, Option(help="Over which the deformation or strain was measured (m).")] = None,
    area: Annotated[float | None, Option(help="For a test of stresses (mm2).")] = None,
    fatigue_exponent: Annotated[float, Option(help="The slope of the fatigue curve.")] = -0.4,
    deformation_exponent: Annotated[float, Option(help="Deformations grow as the strength to this power.")] = 0.0,
    specimen: Annotated[str | None, Option(help="Which one, in a table with a test column.")] = None,
    *,
    reading: Keys,
    as_json: Json = False,
) -> None:
    """Fit a law to a device's cyclic tests, and write its device file. A poor fit is a result: the exit code is 0."""
    if output:
        _require_spared([*tests, *(hold_out or ())], output)
    found = huntfill.fit(
        tests,
        design_strength,
        held_out=hold_out or (),
        name=output.stem if output else None,
        law=law,
        broke=broke,
        compression_positive=compression_positive,
        lever_arm_m=lever_arm,
        length_m=length,
        area_mm2=area,
        fatigue_exponent=fatigue_exponent,
        deformation_exponent=deformation_exponent,
        specimen=specimen,
        **reading,
    )
    written = [str(path) for path in huntfill.save_fit(found, output)] if output else []
    if as_json:
        show.document(to_json_value(found) | {"files": written})
    else:
        _show(found)
        show.paragraphs([f"Wrote {', '.join(written)}." if written else "Give -o FILE.toml to write the device file."])
    show.warnings(found.warnings)


def _require_spared(tests: list[Path], output: Path) -> None:
    from huntfill.report.fit_files import files_of

    for path in (path for path in files_of(output) if path.resolve() in map(Path.resolve, tests)):
        raise InputError(f"{path}: this would overwrite a test. Give another file to -o.")


def _show(found: huntfill.DeviceFit) -> None:
    show.inputs(found.inputs)
    laws = [
        (one.law, one.parameters, f"{one.misfit:.1%}", one.grade, "chosen" * one.chosen)
        for rank, one in enumerate(sorted(found.tried, key=lambda one: one.misfit))
        if rank < 3 or one.chosen or "+" not in one.law
    ]
    show.table(ResultTable("", "The best laws, and each alone", ("law", "parameters", "misfit", "fit", ""), laws))
    tests = [
        (
            one.name, "held out" if one.held_out else "fitted", f"{one.force_error:.1%}", f"{one.energy_error:+.1%}",
            f"{one.peak_error:+.1%}", one.grade, f"{one.failure}, line {one.failure_line}" if one.failure else "none",
        )
        for one in found.tests
    ]  # fmt: skip
    show.table(ResultTable("", "Errors", ("test", "", "force", "energy", "peak", "fit", "failure"), tests))
    show.facts(found.name, {key: value for key, value in to_json_value(found).items() if key != "name"})
    print(*found.commands(), "", sep="\n")
