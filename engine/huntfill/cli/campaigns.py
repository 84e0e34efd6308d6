"""run, calibrate, and the commands that read their folders."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import huntfill
from huntfill.cli import show
from huntfill.cli.options import Json
from huntfill.report import tables, verdicts
from huntfill.results.notation import Notation
from huntfill.results.tabular import ResultTable
from huntfill.solvers import SolverName

StudyFile = Annotated[Path, Argument(metavar="STUDY")]
Folder = Annotated[Path, Argument(metavar="DIR", help="A results folder.")]
Out = Annotated[Path, Option("--out", metavar="DIR", help="The results folder. The same command resumes in it.")]
Jobs = Annotated[int | None, Option(help="Worker processes; all cores by default.")]
SolverOverride = Annotated[SolverName | None, Option(case_sensitive=False, help="Overrides the study's.")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler.")]
Audit = Annotated[int | None, Option(min=0, help="Repeat this many native runs on OpenSees.")]
Retry = Annotated[bool, Option("--retry-failed", help="Repeat stored runs that crashed or timed out.")]
Report = Annotated[bool, Option(help="Write figures, tables and report.html at the end.")]


def run(
    study: StudyFile,
    out: Out,
    jobs: Jobs = None,
    solver: SolverOverride = None,
    audit: Audit = None,
    scheduler: Scheduler = None,
    retry_failed: Retry = False,
    report: Report = True,
    as_json: Json = False,
) -> None:
    """Run or resume a study: modes, pushover, IDA, q and the MAF of collapse."""
    with show.campaign():
        results = huntfill.run_study(
            study,
            out,
            solver=solver,
            jobs=jobs,
            audit=audit,
            scheduler=scheduler,
            retry_failed=retry_failed,
            report=report,
            progress=True,
        )
    if as_json:
        show.document(results.summary)
        return show.warnings(results.overall.all_warnings())
    found = out / ("report.html" if report else "summary.json")
    show.inputs(results.overall.inputs)
    whole = results.overall
    _conclude(results.notation, tables.main_tables(whole), whole.all_warnings(), verdicts.of_study(results), found)


def _conclude(
    notation: Notation, shown: Iterable[ResultTable], warnings: Iterable[str], words: Iterable[str], file: Path
) -> None:
    """What matters most comes last, where it stays on the screen."""
    for table in shown:
        show.table(notation.table(table))
    show.warnings(notation.texts(warnings), wrap=True)
    print()
    show.paragraphs(notation.texts(words))
    print(f"\nResults: {file}")


def calibrate(
    study: StudyFile,
    out: Out,
    jobs: Jobs = None,
    solver: SolverOverride = None,
    audit: Audit = None,
    scheduler: Scheduler = None,
    retry_failed: Retry = False,
    report: Report = True,
    as_json: Json = False,
) -> None:
    """Design, analyse and assess archetypes, to find the largest q that passes."""
    with show.campaign():
        found = huntfill.calibrate(
            study,
            out,
            solver=solver,
            jobs=jobs,
            audit=audit,
            scheduler=scheduler,
            retry_failed=retry_failed,
            report=report,
            progress=True,
        )
    answer = huntfill.load_calibration(out)
    if as_json:
        show.document(found)
        return show.warnings(answer.all_warnings())
    file = out / ("report.html" if report else "calibration.json")
    show.inputs(answer.inputs)
    shown = [one for one in (answer.table(), answer.verdict_table(), answer.drift_verdicts_table()) if one.rows]
    _conclude(answer.notation, [*shown, *answer.device_tables()], answer.all_warnings(), answer.conclusions(), file)


def status(folder: Folder, as_json: Json = False) -> None:
    """How far a campaign has come. Works while it runs."""
    found = huntfill.status(folder)
    if as_json:
        return show.document(found)
    note = found.pop("note", None)
    show.facts("Campaign", found | found["outcomes"])
    show.warnings([note] if note else [], wrap=True)


def report(folder: Folder, jobs: Jobs = None, as_json: Json = False) -> None:
    """Write report.html, figures and tables from stored results."""
    page = str(huntfill.write_report(folder, jobs=jobs))
    if as_json:
        return show.document({"report": page})
    print(page)


def export(
    folder: Folder,
    out: Annotated[Path | None, Option("--out", metavar="DIR", help="By default the results folder.")] = None,
    pelicun: Annotated[bool, Option("--pelicun", help="Also write demand files for pelicun.")] = False,
    at: Annotated[list[float] | None, Option("--at", help="An intensity of those files (g). Repeat it.")] = None,
    as_json: Json = False,
) -> None:
    """Write tidy CSV files of the runs, their storeys, the capacities and the assessments."""
    files = [str(file) for file in huntfill.export(folder, out, pelicun=pelicun, at_g=at or ())]
    if as_json:
        return show.document({"files": files})
    print("\n".join(files))
