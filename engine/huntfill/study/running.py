"""A study from start to finish."""

from __future__ import annotations

import logging
from dataclasses import replace
from os import PathLike
from pathlib import Path

from huntfill.campaign import folder
from huntfill.campaign.campaign import Campaign, open_campaign
from huntfill.campaign.progress import Listener
from huntfill.campaign.workers import open_pool
from huntfill.errors import InputError
from huntfill.readings import Reading, each_once
from huntfill.report.progress_bar import listening
from huntfill.results.action import SeismicAction
from huntfill.results.assessing import assess_study
from huntfill.results.results import Results
from huntfill.results.store import write_results
from huntfill.serialisation import to_json_value
from huntfill.solvers import AnySolver, get_solver
from huntfill.study.analyses import run_analyses
from huntfill.study.inputs_read import hazard_readings, model_readings, spectrum_readings
from huntfill.study.plausibility import settings_warnings, site_warnings
from huntfill.study.reporting import import_plots, report_with
from huntfill.study.study import Study, StudyInputs, load_study
from huntfill.validated import changed, require
from huntfill.version import VERSION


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
    progress: Listener | bool | None = None,
) -> Results:
    """Run or resume a study, and write results.h5, summary.json and the report.

    Parameters
    ----------
    study : Study, str or Path
        A study, or its file.
    out : str or Path
        The results folder. The same call resumes in it.
    solver : {"opensees", "native"}, optional
        Overrides the study's own.
    jobs : int, optional
        Worker processes; by default one for each core.
    audit : int, optional
        How many native runs to repeat on OpenSees. Overrides the study's own.
    scheduler : str, optional
        The address of a Dask scheduler to run on.
    retry_failed : bool, default False
        Repeat stored runs that crashed or timed out.
    report : bool, default True
        Write the figures, the tables and report.html.
    progress : bool or callable, optional
        Whether to show a progress bar; by default only in a notebook. A function is called with each `Progress`.

    Returns
    -------
    Results

    Examples
    --------
    >>> study = huntfill.Study(["models/brb3.toml"], pulses, solver="native", ida={"max_runs": 6})
    >>> found = huntfill.run_study(study, "results/pulses", report=False)
    >>> len(found.assessments["brb3"].capacities_g) == len(pulses)
    True
    """
    require(study, Study | str | PathLike, "run_study: study")
    require(out, str | PathLike, "run_study: out")
    inputs, out = study.inputs if isinstance(study, Study) else load_study(study), Path(out)
    chosen = get_solver(solver or inputs.settings.solver)
    if audit and not chosen.abilities.audited_by:
        raise InputError("--audit repeats runs of the native solver on OpenSees: use it with --solver native.")
    folder.require_kind(out, "study")
    if audit is not None:
        inputs = replace(inputs, settings=changed(inputs.settings, "run_study", audit=audit))
    with (
        listening(progress) as listener,
        open_campaign(out, inputs.settings.failures, open_pool(jobs, scheduler), retry_failed, listener) as campaign,
    ):
        results, notes = run_analyses(inputs, campaign, chosen, import_plots if report else None)
        results = assessed(results, notes, inputs, campaign)
        save_study(results, out)
        if report:
            campaign.tracker.begin("report")
            report_with(out, campaign.pool, campaign.pool.free_places() - 1)
        elif (out / "report.html").exists():
            logging.getLogger("huntfill").warning(
                "%s keeps the report of an earlier run: `huntfill report` renews it.", out
            )
    return results


def assessed(results: Results, notes: list[str], study: StudyInputs, campaign: Campaign) -> Results:
    campaign.tracker.begin("assessment")
    notes = [*notes, *(warning for record in study.records for warning in record.warnings)]
    inputs, unlikely = _as_read(study, results)
    found = replace(assess_study(results, study.site, [*notes, *unlikely]), inputs=inputs)
    return replace(results, summary=to_json_value(found) | {"release": VERSION})


def _as_read(study: StudyInputs, results: Results) -> tuple[tuple[Reading, ...], list[str]]:
    """With warnings on inputs that do not fit each other. Which hazard curves were used depends on the periods."""
    assessment, warnings = study.settings.assessment, settings_warnings(study.settings) + study.variation_warnings()
    readings = [*spectrum_readings(assessment), *(reading for record in study.records for reading in record.inputs)]
    for case in (case for case in study.cases if not case.variation):
        action = SeismicAction(case.seismic, results.models[case.name].modal, case.height_m, assessment, study.site)
        curve = action.hazards[assessment.measure]
        others = (reading for other in action.hazards.values() if other for reading in other.inputs)
        readings += [*model_readings(case.model), *hazard_readings(curve, assessment.measure), *others]
        warnings += site_warnings(case, action)
    return each_once(readings), warnings


def save_study(results: Results, out: Path) -> None:
    write_results(out, results)
    folder.write_json(out / folder.SUMMARY, results.summary)
