"""A calibration from start to finish. All trials share one journal, so a design met before costs nothing."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Any

from huntfill.calibration.search import SearchSettings, Trial, conclude, next_q
from huntfill.campaign import folder
from huntfill.campaign.analyses import AnySolver
from huntfill.campaign.jobs import Job, value_of
from huntfill.campaign.progress import Listener
from huntfill.campaign.session import Steps
from huntfill.design.checking import as_building
from huntfill.design.sizing import STRENGTH_RULES, Design, size_members
from huntfill.errors import InputError, Problems
from huntfill.inputs.text import relative_to
from huntfill.inputs.toml import read_toml
from huntfill.motions.record import Record
from huntfill.outputs import file_stem
from huntfill.structure.building import Building
from huntfill.structure.model_file import save_model
from huntfill.study.conduct import Bench, open_bench
from huntfill.study.running import complete_study
from huntfill.study.site import Site
from huntfill.study.study_file import CampaignSettings, Study, StudySettings, check_names, read_surroundings
from huntfill.study.subjects import subject_of
from huntfill.validated import validate

_FORMAT_VERSION = 1
_SIZING_TIME_LIMIT_S = 3600.0
_KEPT = ("t1_s", "s_ct_g", "acmr", "acmr_20", "maf_collapse", "intervals", "outcomes", "warnings")


class CalibrationSettings(CampaignSettings):
    calibration: SearchSettings = SearchSettings()


def calibrate(
    study: str | Path,
    out: str | Path,
    *,
    solver: AnySolver | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    retry_failed: bool = False,
    report: bool = True,
    progress: Listener | None = None,
) -> dict[str, Any]:
    """Find the largest q at which the study's archetypes pass. Returns the content of calibration.json.

    Each trial's designs and results go into a folder of their own, such as q4, which opens like any other.
    """
    path, out = Path(study), Path(out)
    settings = validate(CalibrationSettings, read_toml(path), path)
    if (out / folder.RESULTS).exists():
        raise InputError(f"{out}: this folder holds a study's results. Use another --out.")
    problems, archetypes = Problems(), []
    for written in settings.models:
        with problems.collect():
            archetypes.append(as_building(relative_to(path, written), members_required=False))
    if len(archetypes) == len(settings.models):
        check_names(settings, [archetype.name for archetype in archetypes], path, problems)
    loop = _Loop(settings, archetypes, *read_surroundings(settings, path, problems), solver or settings.solver, out)
    with open_bench(out, settings, jobs, scheduler, retry_failed, progress) as bench:
        details: dict[Trial, dict[str, Any]] = {}
        while (q := next_q(list(details), settings.calibration)) is not None:
            trial, detail = loop.attempt(q, bench)
            details[trial] = asdict(trial) | detail
        trials = sorted(details, key=lambda trial: trial.q)
        content = {
            "format_version": _FORMAT_VERSION,
            **asdict(conclude(trials, settings.calibration)),
            "criterion": settings.calibration.criterion,
            "trials": [details[trial] for trial in trials],
            "study": settings.model_dump(mode="json"),
        }
        folder.write_json(out / folder.CALIBRATION, content)
        if report:
            from huntfill.report.writing import write_report  # matplotlib is slow to import

            write_report(out)
    return content


@dataclass(frozen=True)
class _Loop:
    settings: CalibrationSettings
    archetypes: list[Building]
    records: tuple[Record, ...]
    site: Site
    solver: AnySolver
    out: Path

    def attempt(self, q: float, bench: Bench) -> tuple[Trial, dict[str, Any]]:
        designs: dict[str, Design] = bench.complete(
            f"design for q = {q:g}", {a.name: _sized(a, q) for a in self.archetypes}
        )
        models: dict[str, dict[str, Any]] = {
            name: {
                "steel_t": d.check.steel_t,
                "sized_by": d.sized_by,
                "governing": d.check.governing.rule,
                "conflicts": d.conflicts,
            }
            for name, d in designs.items()
        }
        if any(design.conflicts for design in designs.values()):
            return Trial(q, None), {"within_noise": False, "groups": {}, "models": models}
        place = self.out / f"q{q:g}"
        for name, design in designs.items():
            save_model(design.building, place / f"{file_stem(name)}.toml")
        summary = complete_study(self._study_of(designs), bench, self.solver, place).summary
        for name, model in models.items():
            model |= {key: summary["models"][name][key] for key in (*_KEPT, "risk")}
        by_risk = self.settings.calibration.criterion == "risk"
        verdicts = [model["risk"] for model in models.values()] if by_risk else list(summary["groups"].values())
        passed = all(verdict["passed"] for verdict in verdicts)
        deciding = [verdict["within_noise"] for verdict in verdicts if verdict["passed"] == passed]
        trial = Trial(q, passed, any(design.sized_by in STRENGTH_RULES for design in designs.values()))
        return trial, {
            "within_noise": any(deciding) if passed else all(deciding),
            "groups": summary["groups"],
            "models": models,
        }

    def _study_of(self, designs: dict[str, Design]) -> Study:
        shared = {name: getattr(self.settings, name) for name in CampaignSettings.model_fields}
        grouped = {member for members in self.settings.groups.values() for member in members}
        rest = tuple(name for name in designs if name not in grouped)
        groups = self.settings.groups | ({"(ungrouped)" if grouped else "all": rest} if rest else {})
        subjects = tuple(subject_of(design.building, self.settings.history) for design in designs.values())
        return Study(StudySettings.model_validate(shared | {"groups": groups}), subjects, self.records, self.site)


def _sized(archetype: Building, q: float) -> Steps[Design]:
    reply = yield Job(
        f"design:{archetype.name}", partial(size_members, archetype, q), _SIZING_TIME_LIMIT_S, len(archetype.storey)
    )
    return value_of(reply, f"sizing {archetype.name}")
