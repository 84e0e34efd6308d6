"""One analysis of one model. Each runs in a worker process, where the solver's output and its crashes stay."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any, Literal

import numpy as np
from pydantic import Field

from huntfill.assessment.settings import AssessmentSettings, YieldDrift
from huntfill.campaign import analyses
from huntfill.campaign.jobs import Job
from huntfill.campaign.local_pool import run_alone
from huntfill.campaign.policy import FailurePolicy
from huntfill.campaign.session import history_of
from huntfill.errors import InputError
from huntfill.motions.record import Record
from huntfill.motions.spectra import sa_g as sa_of
from huntfill.solvers import SolverName
from huntfill.solvers.history import History, HistorySettings
from huntfill.solvers.modal import Modal
from huntfill.solvers.patterns import Pattern, load_pattern
from huntfill.solvers.pushover import PushoverSettings
from huntfill.solvers.static import CyclicTest
from huntfill.structure import catalogue
from huntfill.structure.braces import lone_brace
from huntfill.structure.modelling import Modelling
from huntfill.study.site import HazardSettings
from huntfill.study.statics import Pushover, read_pushover
from huntfill.study.subjects import Model, Subject, load_model, subject_of
from huntfill.study.workers import in_worker, prepare_solver
from huntfill.validated import Settings, validate

_STEPS_PER_YIELD = 50


def _subject(model: Model | str | Path, solver: SolverName, settings: HistorySettings | None = None) -> Subject:
    source = Path(model) if isinstance(model, str | Path) else None
    subject = subject_of(
        load_model(model) if isinstance(model, str | Path) else model, settings or HistorySettings(), source
    )
    prepare_solver(solver, [subject.structure])
    return subject


def _modes(subject: Subject, solver: SolverName) -> Modal:
    return in_worker(partial(analyses.modal, solver, subject.structure), f"{subject.name}: modal analysis")


def modal(model: Model | str | Path, *, solver: SolverName = "opensees") -> Modal:
    """The lateral modes under gravity."""
    return _modes(_subject(model, solver), solver)


def pushover(
    model: Model | str | Path,
    *,
    solver: SolverName = "opensees",
    pattern: Pattern = "fema356",
    direction: Literal["positive", "negative"] = "positive",
    yield_drift: YieldDrift = "p695",
) -> Pushover:
    """Push through the peak to 0.75 Vmax, and read the curve by every static method."""
    settings = validate(PushoverSettings, {"pattern": pattern, "direction": direction}, "pushover")
    assessment = validate(AssessmentSettings, {"yield_drift": yield_drift}, "pushover")
    subject = _subject(model, solver)
    modes, floors = _modes(subject, solver), subject.structure.floors
    forces = load_pattern(settings.pattern, floors, modes, subject.seismic.spectrum)
    curve = in_worker(
        partial(analyses.pushover, solver, subject.structure, forces, settings), f"{subject.name}: pushover"
    )
    return read_pushover(curve, floors, modes, subject.seismic, assessment, HazardSettings().k)


def history(
    model: Model | str | Path,
    record: Record,
    sa_g: float,
    *,
    solver: SolverName = "opensees",
    keep_trace: bool = False,
    **settings: Any,
) -> History:
    """One run with the record scaled to this Sa(T1, 5%). `settings` are the keys of a study's [history] table."""
    if not 0 < sa_g <= 100:
        raise InputError(f"--sa {sa_g:g}: give Sa(T1) in g, above 0 and up to 100.")
    subject = _subject(model, solver, validate(HistorySettings, settings, "history"))
    modes = _modes(subject, solver)
    scale = sa_g / sa_of(record, modes.periods_s[0])
    call = partial(analyses.history, solver, subject.structure, modes, record, scale, subject.history, keep_trace)
    return history_of(run_alone(Job(record.name, call, FailurePolicy().time_limit_s)))


class _Rig(Settings):
    length_m: float = Field(ge=0.5, le=30)
    fy_MPa: float = Field(ge=80, le=1200)
    peaks: tuple[float, ...] = Field(min_length=1, max_length=2000)


def brace_test(
    section: str,
    length_m: float,
    *,
    fy_MPa: float = 355.0,
    peaks: list[float] | None = None,
    solver: SolverName = "opensees",
    **modelling: Any,
) -> CyclicTest:
    """Cycle one brace, with its gussets and end pieces, until it fractures or the protocol ends.

    `length_m` is between work points. `peaks` are elongations over that length; by default two cycles at each of
    0.1% to 3%, compression first. `modelling` takes the keys of a model's [modelling] table.
    """
    if peaks is None:
        peaks = [
            sign * level / 100 for level in (0.1, 0.2, 0.35, 0.5, 0.75, 1, 1.5, 2, 2.5, 3) for sign in (-1, 1, -1, 1)
        ]
    rig = validate(_Rig, {"length_m": length_m, "fy_MPa": fy_MPa, "peaks": peaks}, "brace")
    if max(map(abs, rig.peaks)) > 0.15:
        raise InputError("brace: peaks are elongation over length, such as 0.01 for 1%, and at most 0.15.")
    choices = validate(Modelling, modelling, "brace")
    try:
        mesh = lone_brace(catalogue.section(section), rig.length_m, rig.fy_MPa * 1e3, choices)
    except ValueError as error:
        raise InputError(f"brace: {error}") from None
    prepare_solver(solver, [mesh])
    step_m = rig.fy_MPa / (1e3 * choices.elastic_modulus_GPa) * rig.length_m / _STEPS_PER_YIELD
    return in_worker(
        partial(analyses.cyclic, solver, mesh, np.multiply(rig.peaks, rig.length_m), step_m), "the brace test"
    )
