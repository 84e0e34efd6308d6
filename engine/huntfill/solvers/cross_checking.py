"""A script's mesh on one solver against the script itself on another: periods, reactions, damping and a history.

Both get the same made-up motions, so the result depends on no record and on no setting of a study.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from huntfill.errors import AnalysisError, InputError
from huntfill.quantities import Array, G
from huntfill.solvers.decay import Decay, decays
from huntfill.solvers.history import History, Shaking, Trace
from huntfill.solvers.modal import Modal
from huntfill.solvers.protocol import Solver
from huntfill.user_models.cross_check import INELASTIC, Compared, CrossCheck
from huntfill.user_models.user_model import UserModel

# The differences that are allowed
_PERIODS = 0.001
_REACTIONS = 0.005
_DAMPING = 0.03  # of the ratio, or of `_LEAST_DAMPING` if that is more
_SWAY = 0.01  # of the mode's own, or of `_LEAST_SWAY` times the largest if that is more
_PEAK_DRIFTS = 0.02
_DRIFT_HISTORY = 0.03
_QUANTITIES = 0.05

_LEAST_DAMPING = 0.02
_LEAST_SWAY = 0.2
_DAMPED_MODES = 3
_BLOW_STEPS = 5
_SMALL_DRIFT, _FIRM_DRIFT = 5e-4, 0.01  # of the roof in free vibration, if the frame were elastic and undamped
_TIGHT_M, _LOOSER_M = 1e-9, 1e-7  # the tolerances of small and of moderate motions
_MODERATE_DRIFT = 0.02
_LARGE_DRIFT = 0.04  # for a frame that is still elastic at the first
_ATTEMPTS = 16
_NUDGE, _STEADY = 0.005, 0.025  # a change in the motion, and the most that it may change the drifts by
_CYCLES = 2.5  # of the made-up motion; one of free vibration follows
_STEPS_PER_PERIOD = 60
_LONGEST_STEP_S = 0.02


def cross_check(solver: Solver, reference: Solver, model: UserModel) -> CrossCheck:
    compared: list[Compared] = []
    try:
        modal = reference.modal(model)
        compared += compared_periods(solver.modal(model).periods_s, modal.periods_s)
        compared += _reactions(solver.reactions(model), reference.reactions(model), model)
        compared += _damping(solver, reference, model, modal)
        shaking, ours, inelastic_share = _moderate_run(solver, model, modal)
        of_history = list(_histories(ours, reference.history(model, shaking, keep_trace=True)))
        if not all(one.agrees for one in of_history):
            # In a long step, a brace without mass may buckle either way, or not at all. A wrong mesh stays wrong.
            ours, theirs = (one.history(model, in_quarter_steps(shaking), True) for one in (solver, reference))
            of_history = [
                replace(one, quantity=f"{one.quantity}, in quarter steps") for one in _histories(ours, theirs)
            ]
        compared += of_history
    except (AnalysisError, InputError) as error:
        return CrossCheck(tuple(compared), str(error).rstrip("."))
    return CrossCheck(tuple(compared), inelastic_share=inelastic_share)


def _worst(quantity: str, ours: Array, theirs: Array, allowed: float, least: float = 1e-300) -> Compared:
    """The pair that differs most, against the largest value."""
    at = int(np.abs(ours - theirs).argmax())
    one, other = float(ours.flat[at]), float(theirs.flat[at])
    return Compared(quantity, one, other, abs(one - other) / max(float(np.abs(theirs).max()), least), allowed)


def _compared(quantity: str, ours: float, theirs: float, allowed: float, least: float = 1e-300) -> Compared:
    return _worst(quantity, np.array([ours]), np.array([theirs]), allowed, least)


def compared_periods(ours: Sequence[float], theirs: Sequence[float]) -> Iterator[Compared]:
    for mode, (one, other) in enumerate(zip(ours, theirs, strict=False), 1):
        yield _compared(f"period {mode} (s)", one, other, _PERIODS)
    if len(ours) < min(len(theirs), _DAMPED_MODES):
        yield Compared("the number of lateral modes", len(ours), len(theirs), 1.0, 0.0)


def _reactions(ours: Array, theirs: Array, model: UserModel) -> Iterator[Compared]:
    """A small moment, or a small force, is judged against the largest force."""
    least_kN = max(float(np.abs(theirs[:, :2]).max()), 1e-3 * model.measured.weight_kN)
    yield _compared("gravity on the supports (kN)", ours[:, 1].sum(), theirs[:, 1].sum(), _REACTIONS, least_kN)
    yield _worst("the reaction that differs most (kN)", ours[:, :2], theirs[:, :2], _REACTIONS, least_kN)
    arm_m = 0.1 * model.floors[0].height_m
    yield _worst("the moment that differs most (kNm)", ours[:, 2], theirs[:, 2], _REACTIONS, least_kN * arm_m)


def _shaking(model: UserModel, modal: Modal, ground_g: Array, step_s: float, tolerance_m: float) -> Shaking:
    rayleigh = modal.rayleigh(model.damping) if model.damping else None
    return Shaking(ground_g, step_s, rayleigh=rayleigh, tolerance_m=tolerance_m)


def _trace(run: History) -> Trace:
    assert run.trace
    return run.trace


def _damping(solver: Solver, reference: Solver, model: UserModel, modal: Modal) -> list[Compared]:
    """As it shows in the decay after a blow, so whatever damps the frame counts.

    A light blow locks a damper whose exponent is below 1, and the frame then has neither its modes nor a damping ratio.
    """
    light = _blow(model, modal, _SMALL_DRIFT, _TIGHT_M)
    ours, theirs = (_decay(one, model, modal, light) for one in (solver, reference))
    if ours and theirs and None not in (ours[0].ratio, theirs[0].ratio):
        return list(_decays(ours, theirs, "a light blow"))
    firm = _blow(model, modal, _FIRM_DRIFT, _LOOSER_M)
    for shaking, how in ((firm, "a firm blow"), (in_quarter_steps(firm), "a firm blow, in quarter steps")):
        ours, theirs = (_decay(one, model, modal, shaking) for one in (solver, reference))
        found = list(_decays(ours, theirs, how, with_ratios=False)) if ours and theirs else []
        if found and all(one.agrees for one in found):
            break
    if ours is None or theirs is None:
        raise AnalysisError(f"a free vibration does not converge on the {(reference if ours else solver).name} solver")
    if bool(ours) != bool(theirs):
        raise AnalysisError(f"a blow ends as a collapse only on the {(reference if ours else solver).name} solver")
    return found


def _blow(model: UserModel, modal: Modal, roof_drift: float, tolerance_m: float) -> Shaking:
    periods = modal.periods_s[:_DAMPED_MODES]
    step_s = min(max(periods[-1] / 8, periods[0] / 60), periods[0] / 20)
    ground_g = np.zeros(round(2 * periods[0] / step_s))
    blow = np.hanning(_BLOW_STEPS + 2)  # too slow to ring single members
    ground_g[: len(blow)] = blow / blow.sum() * roof_drift * _height_m(model) * 2 * math.pi / periods[0] / step_s / G
    return replace(_shaking(model, modal, ground_g, step_s, tolerance_m), free_steps=len(ground_g) - len(blow))


def _decay(solver: Solver, model: UserModel, modal: Modal, blow: Shaking) -> list[Decay] | None:
    """None if it does not converge, and empty if one of the model's own limits ends it."""
    run = solver.history(model, blow, keep_trace=True)
    if run.outcome != "survived":
        return [] if run.outcome == "collapsed" else None
    return decays(_trace(run).storey_drifts[-blow.free_steps :], model.floors, modal, blow.step_s)[:_DAMPED_MODES]


def _decays(ours: list[Decay], theirs: list[Decay], how: str, with_ratios: bool = True) -> Iterator[Compared]:
    """A mode that has no damping ratio is judged by how far it sways."""
    least_m = _LEAST_SWAY * max(one.sway_m for one in theirs)
    for mode, (one, other) in enumerate(zip(ours, theirs, strict=True), 1):
        if with_ratios and one.ratio is not None and other.ratio is not None:
            yield _compared(f"damping in mode {mode}", one.ratio, other.ratio, _DAMPING, _LEAST_DAMPING)
        else:
            yield _compared(f"the rms sway of mode {mode} (m) after {how}", one.sway_m, other.sway_m, _SWAY, least_m)


def _height_m(model: UserModel) -> float:
    return sum(floor.height_m for floor in model.floors)


def _moderate_run(solver: Solver, model: UserModel, modal: Modal) -> tuple[Shaking, History, float]:
    """One that yields the frame, but stays clear of collapse, near which two sound solvers part ways."""
    first, second = modal.periods_s[0], modal.periods_s[:2][-1]
    step_s = min(first / _STEPS_PER_PERIOD, _LONGEST_STEP_S)
    time_s = np.arange(0, (_CYCLES + 1) * first, step_s)
    envelope = np.sin(np.pi * np.minimum(time_s / (_CYCLES * first), 1))
    shape = envelope * (np.sin(2 * np.pi * time_s / first) + 0.5 * np.sin(2 * np.pi * time_s / second))
    small_g = _SMALL_DRIFT * _height_m(model) * (2 * math.pi / first) ** 2 / G / (2 * _CYCLES)
    light = _shaking(model, modal, small_g * shape, step_s, _TIGHT_M)
    elastic = _trace(solver.history(model, light, keep_trace=True)).storey_drifts

    factor = _MODERATE_DRIFT / np.abs(elastic).max()
    moderate = replace(light, tolerance_m=_LOOSER_M)
    for drift in (_MODERATE_DRIFT, _LARGE_DRIFT):
        factor, run = steady_run(solver, model, moderate, factor, drift)
        departure = float(np.abs(_trace(run).storey_drifts - factor * elastic).max() / run.max_drift)
        if departure > INELASTIC:
            break
    return scaled(moderate, factor), run, departure


def scaled(shaking: Shaking, factor: float) -> Shaking:
    return replace(shaking, ground_g=factor * shaking.ground_g)


def in_quarter_steps(shaking: Shaking) -> Shaking:
    steps = len(shaking.ground_g) - 1
    ground_g = np.interp(np.arange(4 * steps + 1) / 4, np.arange(steps + 1), shaking.ground_g)
    return replace(shaking, ground_g=ground_g, step_s=shaking.step_s / 4, free_steps=4 * shaking.free_steps)


def steady_run(
    solver: Solver, model: UserModel, shaking: Shaking, factor: float, drift: float
) -> tuple[float, History]:
    """One of about this drift, or a weaker one if the frame collapses, or if a nudge changes how it breaks."""
    for attempt in range(_ATTEMPTS):
        run = solver.history(model, scaled(shaking, factor), keep_trace=True)
        if run.outcome != "survived":
            factor, drift = factor / 2, min(drift, 0.8 * run.max_drift)
        elif run.max_drift > 1.2 * drift or (run.max_drift < 0.8 * drift and attempt < _ATTEMPTS / 2):
            factor *= float(np.clip(drift / run.max_drift, 0.6, 2.0))
        elif _is_steady(run, solver.history(model, scaled(shaking, (1 + _NUDGE) * factor), keep_trace=True)):
            return factor, run
        else:
            factor, drift = 0.8 * factor, 0.75 * run.max_drift
    raise AnalysisError(f"no short history on the {solver.name} solver is steady enough to compare")


def _is_steady(run: History, nudged: History) -> bool:
    if nudged.outcome != "survived":
        return False
    change = np.abs(_trace(run).storey_drifts - _trace(nudged).storey_drifts).max()
    return bool(change <= _STEADY * run.max_drift)


def _histories(ours: History, theirs: History) -> Iterator[Compared]:
    """If OpenSees fails on the way, its steps until then count, provided that they hold half of the largest drift."""
    if ours.outcome != "survived":
        raise AnalysisError("a short history does not finish on the native solver")
    reference = _trace(theirs).storey_drifts
    drifts = _trace(ours).storey_drifts[: len(reference)]
    if theirs.outcome == "collapsed":
        raise AnalysisError(
            f"a short history ends as a collapse only on OpenSees, at a drift of {theirs.max_drift:.1%}"
        )
    if theirs.outcome != "survived" and np.abs(drifts).max() < ours.max_drift / 2:
        raise AnalysisError("a short history does not converge on OpenSees, so there is nothing to compare it with")
    peaks = np.abs(drifts).max(axis=0), np.abs(reference).max(axis=0)
    yield _compared("the largest drift in a short history", peaks[0].max(), peaks[1].max(), _PEAK_DRIFTS)
    yield _worst("the storey's peak drift that differs most", *peaks, _PEAK_DRIFTS)
    yield _worst("the drift at the step that differs most", drifts, reference, _DRIFT_HISTORY)
    for name, peak in theirs.peaks.items() if theirs.outcome == "survived" else ():
        yield _compared(f"the peak of {name}", ours.peaks.get(name, 0.0), peak, _QUANTITIES, least=1e-9)
