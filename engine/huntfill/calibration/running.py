"""A calibration from start to finish. All trials share one journal, so a design met before costs nothing."""

from __future__ import annotations

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from huntfill.calibration.answer import completed
from huntfill.calibration.inputs import Calibration, CalibrationInputs, read_calibration
from huntfill.calibration.search import Passes, conclude, next_q, q_interval
from huntfill.calibration.trial import try_q
from huntfill.campaign import folder
from huntfill.campaign.campaign import open_campaign
from huntfill.campaign.progress import Listener
from huntfill.campaign.workers import open_pool
from huntfill.errors import InputError
from huntfill.inputs.toml import read_toml
from huntfill.report.progress_bar import listening
from huntfill.results.calibration import CalibrationResults, Trial
from huntfill.results.checksums import with_checksum
from huntfill.serialisation import field_values, to_json_value
from huntfill.solvers import AnySolver, get_solver
from huntfill.study.reporting import write_report
from huntfill.validated import changed, require
from huntfill.version import VERSION


def calibrate(
    study: Calibration | str | Path,
    out: str | Path,
    *,
    solver: AnySolver | None = None,
    jobs: int | None = None,
    audit: int | None = None,
    scheduler: str | None = None,
    retry_failed: bool = False,
    report: bool = True,
    progress: Listener | bool | None = None,
) -> dict[str, Any]:
    """Find the largest q at which the archetypes, designed anew for it, pass.

    Each trial's designs and results go into a folder of their own, such as q4, which opens like any other.

    Parameters
    ----------
    study : Calibration, str or Path
        A calibration, or its file.
    out : str or Path
        The results folder. The same call resumes in it.
    solver : {"opensees", "native"}, optional
        Overrides the study's own.
    jobs : int, optional
        Worker processes; by default one for each core.
    audit : int, optional
        How many native runs of the answer's trial to repeat on OpenSees. Overrides the calibration's own.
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
    dict
        The content of calibration.json. `load_calibration` gives the same as typed results.

    Examples
    --------
    >>> search = {"q_min": 2, "q_max": 3, "q_resolution": 1}
    >>> plan = huntfill.Calibration([shed], pulses, solver="native", ida={"max_runs": 6}, calibration=search)
    >>> [trial["q"] for trial in huntfill.calibrate(plan, "results/calibration", report=False)["trials"]]
    [2.0, 3.0]
    """
    require(study, Calibration | str | PathLike, "calibrate: study")
    require(out, str | PathLike, "calibrate: out")
    inputs = study.inputs if isinstance(study, Calibration) else read_calibration(read_toml(Path(study)), Path(study))
    if audit is not None:
        inputs = replace(inputs, settings=changed(inputs.settings, "calibrate", audit=audit))
    settings, search, out = inputs.settings, inputs.settings.calibration, Path(out)
    chosen, listed = get_solver(solver or settings.solver), inputs.own.listed_qs if inputs.own else ()
    if audit and not chosen.abilities.audited_by:
        raise InputError("--audit repeats runs of the native solver on OpenSees: use it with --solver native.")
    folder.require_kind(out, "calibration")
    with (
        listening(progress) as listener,
        open_campaign(out, settings.failures, open_pool(jobs, scheduler), retry_failed, listener) as campaign,
    ):
        trials: list[Trial] = []
        passes: dict[float, Passes] = {}
        while (q := next_q(trials, search, settings.assessment.interval, listed)) is not None:
            trial, passes[q] = try_q(q, inputs, campaign, chosen, out / f"q{q:g}")
            trials.append(trial)
        trials.sort(key=lambda trial: trial.q)
        found = CalibrationResults(
            **field_values(conclude(trials, search, listed)),
            criterion=search.criterion,
            trials=tuple(trials),
            study=settings.model_dump(mode="json"),
            q_interval=q_interval(passes, settings.assessment.interval),
            warnings=tuple(inputs.warnings()),
            inputs=inputs.readings(),
            factor_symbol=_factor_symbol(inputs),
        )
        content = with_checksum(to_json_value(completed(found, inputs, campaign, chosen, out)) | {"release": VERSION})
        folder.write_json(out / folder.CALIBRATION, content)
        if report:
            write_report(out)
    return content


def _factor_symbol(inputs: CalibrationInputs) -> str:
    symbols = {one.seismic.factor_symbol for one in (inputs.own.first_cases() if inputs.own else inputs.archetypes)}
    return symbols.pop() if len(symbols) == 1 else "q"
