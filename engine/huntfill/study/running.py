"""A study from start to finish."""

from __future__ import annotations

import logging
from dataclasses import replace
from pathlib import Path

from huntfill.campaign import folder
from huntfill.campaign.analyses import AnySolver
from huntfill.campaign.progress import Listener
from huntfill.campaign.results import Results
from huntfill.campaign.store import write_results
from huntfill.errors import InputError
from huntfill.study.conduct import Bench, conduct, open_bench
from huntfill.study.study_file import Study, load_study
from huntfill.study.summary import summarise


def run_study(
    study: Study | str | Path,
    out: str | Path,
    *,
    solver: AnySolver | None = None,
    jobs: int | None = None,
    audit: int | None = None,
    scheduler: str | None = None,
    retry_failed: bool = False,
    report: bool = True,
    progress: Listener | None = None,
) -> Results:
    """Run or resume a study, and write results.h5, summary.json and the report into `out`.

    `solver` and `audit` override the study's own. `scheduler` is the address of a Dask scheduler.
    """
    study, out = study if isinstance(study, Study) else load_study(study), Path(out)
    solver = solver or study.settings.solver
    if audit and solver != "native":
        raise InputError("--audit repeats runs of the native solver on OpenSees: use it with --solver native.")
    if (out / folder.CALIBRATION).exists():
        raise InputError(f"{out}: this folder holds a calibration. Use another --out.")
    if audit is not None:
        study = replace(study, settings=study.settings.model_copy(update={"audit": audit}))
    with open_bench(out, study.settings, jobs, scheduler, retry_failed, progress) as bench:
        results = complete_study(study, bench, solver, out)
        if report:
            from huntfill.report.writing import write_report  # matplotlib is slow to import

            bench.session.tracker.begin("report")
            write_report(out)
        elif (out / "report.html").exists():
            logging.getLogger("huntfill").warning(
                "%s keeps the report of an earlier run: `huntfill report` renews it.", out
            )
    return results


def complete_study(study: Study, bench: Bench, solver: AnySolver, out: Path) -> Results:
    results = conduct(study, bench, solver)
    bench.session.tracker.begin("assessment")
    results = replace(results, summary=summarise(results, study))
    write_results(out, results)
    folder.write_json(out / folder.SUMMARY, results.summary)
    return results
