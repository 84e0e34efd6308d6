"""One trial of a calibration: the archetypes are sized for a q, analysed and judged."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from huntfill.calibration.inputs import CalibrationInputs, CalibrationSettings
from huntfill.calibration.judging import judge
from huntfill.calibration.own_designs import OwnDesigns
from huntfill.calibration.search import Passes, redesign_qs
from huntfill.campaign.campaign import Campaign, Steps
from huntfill.campaign.case import Case, Model
from huntfill.campaign.drift_levels import own_drift_levels
from huntfill.campaign.jobs import Job, value_of
from huntfill.campaign.tracer import IdaSettings
from huntfill.design.sizing import Design
from huntfill.outputs import file_stem, writing_to
from huntfill.results.calibration import ArchetypeResults, Redesign, Trial
from huntfill.results.results import Results
from huntfill.results.settings import CampaignSettings, StudySettings
from huntfill.single.design import size_members
from huntfill.solvers.protocol import Solver
from huntfill.study.analyses import run_analyses
from huntfill.study.running import assessed, save_study
from huntfill.study.sampling import sampled_cases
from huntfill.study.study import StudyInputs
from huntfill.systems import Building
from huntfill.systems.model_file import write_model

_SIZING_TIME_LIMIT_S = 3600.0
_SETTLED = 0.01  # the chance of the other verdict, below which finer brackets are not worth their runs


class _Designed(NamedTuple):
    """The archetypes at one q. There are no cases if any of them has no design."""

    trial: Trial
    cases: tuple[Case, ...]
    files: list[str]
    changed_at: Callable[[float], list[str]]  # the archetypes that are other frames at that q


def try_q(
    q: float, inputs: CalibrationInputs, campaign: Campaign, solver: Solver, out: Path, redesigns: bool = True
) -> tuple[Trial, Passes]:
    designed = _designed(q, inputs, campaign, out)
    if not designed.cases:
        return designed.trial, np.array([], dtype=bool)
    study = _study_of(designed, inputs)
    for resolution in resolutions(study.settings.ida, inputs.settings):
        results = _analysed(study, resolution, campaign, solver)
        judged, passes = judge(designed.trial, results, inputs.site, inputs.settings.calibration.criterion)
        if judged.probability is not None and abs(judged.probability - bool(judged.passed)) < _SETTLED:
            break
    save_study(results, out)
    if redesigns and judged.passed and q == inputs.settings.calibration.grid()[0] and not inputs.settings.trial:
        judged = replace(judged, redesigns=tuple(_redesigns(q, designed.changed_at)))
    return judged, passes


def audit_trial(trial: Trial, inputs: CalibrationInputs, campaign: Campaign, solver: Solver, out: Path) -> None:
    """Its own runs come from the journal. Its results are stored again, with the audit."""
    study = _study_of(_designed(trial.q, inputs, campaign, out), inputs)
    study = replace(study, settings=study.settings.model_copy(update={"audit": inputs.settings.audit}))
    save_study(_analysed(study, trial.resolution or study.settings.ida.resolution, campaign, solver), out)


def _analysed(study: StudyInputs, resolution: float, campaign: Campaign, solver: Solver) -> Results:
    ida = study.settings.ida.model_copy(update={"resolution": resolution})
    study = replace(study, settings=study.settings.model_copy(update={"ida": ida}))
    return assessed(*run_analyses(study, campaign, solver), study, campaign)


def _designed(q: float, inputs: CalibrationInputs, campaign: Campaign, out: Path) -> _Designed:
    return _own(q, inputs.own, out) if inputs.own else _sized_here(q, inputs, campaign, out)


def _sized_here(q: float, inputs: CalibrationInputs, campaign: Campaign, out: Path) -> _Designed:
    designs = _designs(q, inputs, campaign)

    def changed_at(larger: float) -> list[str]:
        others = _designs(larger, inputs, campaign)
        return [name for name, design in designs.items() if not _is_same_frame(design, others[name])]

    trial = Trial(q, None, models={name: _as_designed(design) for name, design in designs.items()})
    if any(design.conflicts for design in designs.values()):
        return _Designed(trial, (), [], changed_at)
    trial = replace(trial, strength_governs=any(design.strength_governs for design in designs.values()))
    files = [f"{file_stem(name)}.toml" for name in designs]
    for file, design in zip(files, designs.values(), strict=True):
        write_model(design.building, out / file, files={})
    cases = tuple(Case.of(design.building, inputs.settings.history) for design in designs.values())
    return _Designed(trial, cases, files, changed_at)


def _own(q: float, own: OwnDesigns, out: Path) -> _Designed:
    designs = own.at(q)

    def changed_at(larger: float) -> list[str]:
        return [name for name, other in own.at(larger).items() if other.digest != designs[name].digest]

    models = {
        name: ArchetypeResults(None, one.origin, "", ()) if one.case else ArchetypeResults(None, "", "", (one.origin,))
        for name, one in designs.items()
    }
    trial, cases = Trial(q, None, models=models), tuple(one.case for one in designs.values() if one.case)
    if len(cases) < len(designs):
        return _Designed(trial, (), [], changed_at)
    with writing_to(out):
        out.mkdir(exist_ok=True)
    return _Designed(trial, cases, own.model_files(q, out), changed_at)


def _designs(q: float, inputs: CalibrationInputs, campaign: Campaign) -> dict[str, Design]:
    more_frames = inputs.settings.calibration.more_frames
    sizing = {one.name: _sized(one, q, more_frames) for one in inputs.archetypes}
    return campaign.complete(f"design for q = {q:g}", sizing)


def _redesigns(q: float, changed_at: Callable[[float], list[str]]) -> Iterator[Redesign]:
    """The rule that sizes a frame does not tell whether a larger q would change it. Sizing it again does."""
    for larger in redesign_qs(q):
        changed = tuple(changed_at(larger))
        yield Redesign(larger, changed)
        if changed:
            return


def _is_same_frame(design: Design, other: Design) -> bool:
    return (
        not other.conflicts
        and other.building.model_copy(update={"seismic": design.building.seismic}) == design.building
    )


def resolutions(ida: IdaSettings, settings: CalibrationSettings) -> list[float]:
    """The coarse brackets are two halvings short of the fine ones, so their runs are all needed for those."""
    screens = settings.calibration.screening and not ida.fill and ida.resolution <= 0.05
    return [(1 + ida.resolution) ** 4 - 1] * screens + [ida.resolution]


def _sized(archetype: Building, q: float, more_frames: bool) -> Steps[Design]:
    call = partial(size_members, archetype, q, more_frames=more_frames)
    reply = yield Job(f"design:{archetype.name}", call, _SIZING_TIME_LIMIT_S, len(archetype.storey))
    return value_of(reply, f"sizing {archetype.name}")


def _as_designed(design: Design) -> ArchetypeResults:
    check, frames = design.check, design.building.frames_per_direction
    found = ArchetypeResults(check.steel_t, design.sized_by, check.governing.rule, design.conflicts)
    return replace(found, frames=frames, torsion_factor=check.torsion_factor)


def _study_of(designed: _Designed, inputs: CalibrationInputs) -> StudyInputs:
    settings, cases = inputs.settings, designed.cases
    shared = {name: getattr(settings, name) for name in CampaignSettings.model_fields}
    if settings.leaves_unfilled:
        shared |= _unfilled(settings, [case.model for case in cases])
    shared |= {"groups": inputs.groups, "models": designed.files}
    study = StudyInputs(StudySettings.model_validate(shared), cases, inputs.records, inputs.site)
    if not settings.uncertainty:
        return study
    records = [motion.name for motion in study.motions]
    return replace(study, samples=sampled_cases(cases, records, settings.uncertainty, inputs.file))


def _unfilled(settings: CalibrationSettings, models: Sequence[Model]) -> dict[str, Any]:
    """The verdict needs only capacities, any lower drift that counts as collapse, and by risk that of life safety.

    What the runs cannot fix is left out.
    """
    assessment = settings.assessment
    is_asked_for = bool({"life_safety", "life_safety_probability_50y", "level_drifts"} & assessment.model_fields_set)
    for_life_safety = assessment.life_safety and (is_asked_for or settings.calibration.criterion == "risk")
    levels = [
        own_drift_levels(m, {}) if isinstance(m, Building) else own_drift_levels(None, m.description()) for m in models
    ]
    drifts = {assessment.drift_levels(own).life_safety for own in levels if for_life_safety}
    collapse = assessment.drift_below(settings.history.drift_cap)
    drifts |= {collapse} if collapse else set()
    # Limits that differ need the whole curve.
    ida = {"fill": len(drifts) > 1, "fill_drift": min(drifts) if len(drifts) == 1 else collapse}
    return {
        "ida": settings.ida.model_copy(update=ida),
        "assessment": assessment.model_copy(update={"life_safety": for_life_safety, "drift_limits": ()}),
    }
