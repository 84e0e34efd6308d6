"""What follows the search: the audit of the answer's trial, any ratings that were assumed, and what a device adds."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from statistics import fmean

from huntfill.assessment.settings import AssessmentSettings
from huntfill.calibration.by_capacity import by_capacity
from huntfill.calibration.device_guide import design_rules, scope
from huntfill.calibration.inputs import CalibrationInputs
from huntfill.calibration.trial import audit_trial
from huntfill.campaign.campaign import Campaign
from huntfill.results.calibration import CalibrationResults, Trial
from huntfill.results.device_answer import DeviceAnswer
from huntfill.results.store import load_results
from huntfill.solvers.protocol import Solver
from huntfill.standards import p695


def completed(
    found: CalibrationResults, inputs: CalibrationInputs, campaign: Campaign, solver: Solver, out: Path
) -> CalibrationResults:
    if (trial := found.leading_trial) is None:
        return found
    if inputs.settings.audit and solver.abilities.audited_by:
        audit_trial(trial, inputs, campaign, solver, out / trial.folder)
        models = load_results(out / trial.folder).assessments
        found = replace(found, audits={name: model.audit for name, model in models.items() if model.audit})
    if inputs.settings.audit and not found.audits:
        idle = "audit has no effect unless the native solver has finished runs for OpenSees to repeat."
        found = replace(found, warnings=(*found.warnings, idle))
    if inputs.device_frames:
        found = _with_device(found, trial, inputs, campaign, solver, out)
    if inputs.own and inputs.assumes_ratings:
        found = replace(found, explanation=f"{found.explanation} {_on_ratings(trial, inputs.settings.assessment)}")
    return found


def _on_ratings(trial: Trial, assessment: AssessmentSettings) -> str:
    """q is about inversely proportional to the margin that is required."""
    ductilities = [model.ductility for model in trial.models.values() if model.ductility is not None]

    def required(ratings: str) -> float:
        return p695.acceptable_ACMR(fmean(p695.beta_TOT(one, ratings) for one in ductilities), assessment.probability)

    assumed, fair, poor = map(required, (assessment.ratings, "BCC", "CDC"))
    return (
        f"The quality ratings {assessment.ratings} of FEMA P695 were ASSUMED, as none are stated. They ask for a mean"
        f" ACMR of {assumed:.2f}. BCC, as for a system with one test, asks for {fair:.2f} and CDC for {poor:.2f}, which"
        f" lowers q by about {1 - assumed / fair:.0%} and {1 - assumed / poor:.0%}. State your own as"
        " assessment.ratings: finished runs are reused."
    )


def _with_device(
    found: CalibrationResults, trial: Trial, inputs: CalibrationInputs, campaign: Campaign, solver: Solver, out: Path
) -> CalibrationResults:
    frames, results = inputs.device_frames, load_results(out / trial.folder)
    varies = inputs.settings.calibration.capacity_factors and not inputs.own
    answer = DeviceAnswer(
        is_lower_bound=not all(frame.device.broke for frame in frames),
        rules={} if inputs.own else design_rules(frames, trial),
        scope=scope([*results.models.values()], inputs.settings, len(results.records), found.criterion == "risk"),
        at_q=trial.q,
        by_capacity=tuple(by_capacity(inputs, found.trials, trial.q, campaign, solver, out)) if varies else (),
    )
    and_q = ", and with them q," if found.largest_passing_q else ""
    unbroken = f" The specimen never broke, so its capacity and its fatigue life{and_q} are a lower bound."
    return replace(found, device=answer, explanation=found.explanation + unbroken * answer.is_lower_bound)
