"""One analysis of one model. Each runs in a worker process, where the solver's output and its crashes stay."""

from __future__ import annotations

import logging
from dataclasses import replace
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any, Literal

from huntfill.assessment.settings import AssessmentSettings, YieldDrift
from huntfill.campaign import analyses
from huntfill.campaign.campaign import history_of
from huntfill.campaign.case import Case, Model
from huntfill.campaign.drift_levels import own_drift_levels
from huntfill.campaign.jobs import Job, value_of
from huntfill.campaign.policy import FailurePolicy
from huntfill.campaign.workers import in_worker, prepare_solver
from huntfill.errors import InputError
from huntfill.hazard.site import HazardSettings
from huntfill.mesh.parts import heights_and_weights
from huntfill.motions.motion import Motion
from huntfill.motions.record import Record
from huntfill.results.pushover import Pushover, read_pushover
from huntfill.single.waiting import run_watched
from huntfill.solvers import SolverName, get_solver
from huntfill.solvers.cross_checking import cross_check
from huntfill.solvers.history import History, HistorySettings
from huntfill.solvers.modal import Modal
from huntfill.solvers.patterns import Pattern, load_pattern
from huntfill.solvers.protocol import Solver
from huntfill.solvers.pushover import PushoverSettings
from huntfill.study.inputs_read import model_readings
from huntfill.study.models import case_of
from huntfill.study.plausibility import period_warnings
from huntfill.systems import Building
from huntfill.systems.derived_numbers import design_shear_kN
from huntfill.systems.model_warnings import warnings_of
from huntfill.user_models.user_model import UserModel
from huntfill.validated import require, validate

_agreed: set[str] = set()

_PUSHOVER_TIME_LIMIT_S = 6 * 3600.0


def _with_modes(
    model: Model | str | Path, solver: Solver, settings: HistorySettings | None = None
) -> tuple[Case, Modal]:
    case = case_of(model, settings or HistorySettings())
    is_meshed = isinstance(case.model, UserModel) and solver.abilities.meshes_scripts
    prepare_solver(solver, [case.structure], for_histories=settings is not None or is_meshed)
    if is_meshed:
        _require_agreement(solver, case)
    for warning in warnings_of(case.model) if isinstance(case.model, Building) else case.model.warnings():
        logging.getLogger("huntfill").warning("warning: %s", warning)
    modes = in_worker(partial(solver.modal, case.structure), f"{case.name}: modal analysis")
    for warning in period_warnings(modes, case):
        logging.getLogger("huntfill").warning("warning: %s", warning)
    return case, modes


def _require_agreement(solver: Solver, case: Case) -> None:
    """Once for each script in a process."""
    assert isinstance(case.model, UserModel)
    if (key := case.key(solver, "run")) not in _agreed:
        call = partial(cross_check, solver, get_solver("opensees"), case.model)
        in_worker(call, f"{case.name}: the comparison with OpenSees").require_agreement(case.name)
        _agreed.add(key)


def modal(model: Model | str | Path, *, solver: SolverName = "opensees") -> Modal:
    """Find the lateral modes under gravity.

    Parameters
    ----------
    model : Building, UserModel, str or Path
        A model, or its file.
    solver : {"opensees", "native"}, default "opensees"

    Returns
    -------
    Modal

    Examples
    --------
    >>> round(huntfill.modal("models/xbf3.toml").periods_s[0], 2)
    0.55
    """
    case, modes = _with_modes(model, get_solver(solver))
    return replace(modes, inputs=model_readings(case.model))


def pushover(
    model: Model | str | Path,
    *,
    solver: SolverName = "opensees",
    pattern: Pattern = "fema356",
    direction: Literal["positive", "negative"] = "positive",
    yield_drift: YieldDrift = "p695",
    progress: bool | None = None,
) -> Pushover:
    """Push through the peak to 0.75 Vmax, and read the curve by every static method.

    Parameters
    ----------
    model : Building, UserModel, str or Path
        A model, or its file.
    solver : {"opensees", "native"}, default "opensees"
    pattern : str, default "fema356"
        Or "triangular", "uniform", "modal", "response-spectrum" or "adaptive".
    direction : {"positive", "negative"}, default "positive"
    yield_drift : {"p695", "peak"}, default "p695"
        For the ductility: FEMA P695's effective yield drift, or the drift at the peak.
    progress : bool, optional
        Whether to show how far it has come, if it takes long; by default only in a notebook.

    Returns
    -------
    Pushover

    Examples
    --------
    >>> huntfill.pushover("models/inverted-v3.toml", solver="native").strength.reached_80_percent
    True
    """
    settings = validate(PushoverSettings, {"pattern": pattern, "direction": direction}, "pushover")
    assessment = validate(AssessmentSettings, {"yield_drift": yield_drift}, "pushover")
    chosen = get_solver(solver)
    case, modes = _with_modes(model, chosen)
    floors = case.structure.floors
    forces = load_pattern(settings.pattern, floors, modes, case.seismic)
    job = Job(
        f"{case.name}: pushover", partial(chosen.pushover, case.structure, forces, settings), _PUSHOVER_TIME_LIMIT_S
    )
    curve = value_of(run_watched(job, "pushover", progress), job.key)
    found = read_pushover(
        curve,
        *heights_and_weights(floors),
        modes,
        case.seismic,
        assessment,
        HazardSettings().k,
        design_shear_kN(case.model) if isinstance(case.model, Building) else None,
        own_drift_levels(case.model if isinstance(case.model, Building) else None, case.description()),
    )
    if isinstance(case.model, Building) and not case.model.is_symmetric:
        one_way = "This frame differs in the two directions, and was pushed in one. Push it in the other too."
        found = replace(found, strength=replace(found.strength, warnings=(*found.strength.warnings, one_way)))
    return replace(found, inputs=model_readings(case.model))


def history(
    model: Model | str | Path,
    record: Record,
    sa_g: float,
    *,
    solver: SolverName = "opensees",
    keep_trace: bool = False,
    across: Record | None = None,
    upward: Record | None = None,
    progress: bool | None = None,
    **settings: Any,
) -> History:
    """Run one response history.

    Parameters
    ----------
    model : Building, UserModel, str or Path
        A model, or its file.
    record : Record
    sa_g : float
        The Sa(T1, 5%) that the record is scaled to (g).
    solver : {"opensees", "native"}, default "opensees"
    keep_trace : bool, default False
        Keep the response at every step.
    across, upward : Record, optional
        Further components, for a script with a `second_direction`. `sa_g` is then the pair's geometric mean.
    progress : bool, optional
        Whether to show how far it has come, if it takes long; by default only in a notebook.
    **settings
        The keys of a study's [history] table.

    Returns
    -------
    History
        A run that does not converge, crashes or times out is returned with that outcome.

    Examples
    --------
    >>> huntfill.history("models/xbf3.toml", pulses[0], 0.2, solver="native").outcome
    'survived'
    """
    require(record, Record, "history: record")
    if not (isinstance(sa_g, Real) and 0 < sa_g <= 100):
        raise InputError(f"--sa {sa_g}: give Sa(T1) in g, above 0 and up to 100.")
    chosen, motion = get_solver(solver), Motion(record, across, upward)
    for more in (across, upward):
        require(more, Record | None, "history: across and upward")
    case, modes = _with_modes(model, chosen, validate(HistorySettings, settings, "history"))
    if (across or upward) and not case.across:
        raise InputError(f"{case.name}: further components need a script with a second_direction.")
    scale = sa_g / float(motion.spectrum_g(case.seismic.period_s(modes.periods_s[0], case.height_m))[0])
    call = partial(analyses.history, chosen, case.structure, modes, motion, scale, case.history, keep_trace)
    of_records = (reading for component in motion.components for reading in component.inputs)
    found = history_of(run_watched(Job(record.name, call, FailurePolicy().time_limit_s), "history", progress))
    return replace(found, inputs=(*model_readings(case.model), *of_records))
