"""A study file: models x records x analyses x assessment."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from huntfill.assessment.settings import AssessmentSettings
from huntfill.campaign.policy import FailurePolicy
from huntfill.campaign.tracer import IdaSettings
from huntfill.errors import InputError, Problems, suggestion
from huntfill.inputs.text import relative_to
from huntfill.inputs.toml import read_toml
from huntfill.motions.record import Record
from huntfill.motions.suites import Selection, select
from huntfill.solvers import SolverName
from huntfill.solvers.history import HistorySettings
from huntfill.solvers.patterns import Pattern
from huntfill.solvers.pushover import PushoverSettings
from huntfill.study.site import HazardSettings, Site, read_hazard_files
from huntfill.study.subjects import Subject, load_model, subject_of, variants
from huntfill.validated import Settings, validate


class RecordSettings(Selection):
    scaling: Literal["per-record", "p695"] = "per-record"


class StripeSettings(Settings):
    sa_g: tuple[Annotated[float, Field(ge=1e-4, le=50)], ...] = Field(min_length=2, max_length=200)


class StudyPushover(PushoverSettings):
    """The first pushover gives ductility and overstrength; the others are set beside it."""

    compare: tuple[Pattern, ...] = ()
    both_directions: bool = False

    def cases(self) -> dict[str, PushoverSettings]:
        shared = self.model_dump(include=set(PushoverSettings.model_fields))
        directions = (self.direction, "positive", "negative") if self.both_directions else (self.direction,)
        return {
            f"{pattern} {direction}": PushoverSettings.model_validate(
                shared | {"pattern": pattern, "direction": direction}
            )
            for pattern in (self.pattern, *self.compare)
            for direction in directions
        }


class CampaignSettings(Settings):
    """What a study and a calibration have in common."""

    models: tuple[str, ...] = Field(min_length=1, max_length=1000)
    groups: dict[str, Annotated[tuple[str, ...], Field(min_length=1)]] = Field(default_factory=dict)
    solver: SolverName = "opensees"
    note: str = ""
    records: RecordSettings
    ida: IdaSettings = IdaSettings()
    history: HistorySettings = HistorySettings()
    pushover: StudyPushover = StudyPushover()
    failures: FailurePolicy = FailurePolicy()
    assessment: AssessmentSettings = AssessmentSettings()
    hazard: HazardSettings = HazardSettings()


class StudySettings(CampaignSettings):
    stripes: StripeSettings | None = None
    audit: int = Field(default=0, ge=0)
    sweep: dict[str, Annotated[tuple[Any, ...], Field(min_length=1, max_length=100)]] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _one_kind(self) -> StudySettings:
        if self.stripes and ("ida" in self.model_fields_set or self.assessment.measure != "sa"):
            raise ValueError("[stripes] takes the place of [ida], and its measure is Sa(T1)")
        return self


@dataclass(frozen=True, eq=False)
class Study:
    """A study with all its files read and checked."""

    settings: StudySettings
    subjects: tuple[Subject, ...]
    records: tuple[Record, ...]
    site: Site


def load_study(path: str | Path) -> Study:
    """Reads every input, and reports all their problems at once."""
    path = Path(path)
    content = read_toml(path)
    if "calibration" in content:
        raise InputError(f"{path}: this is a calibration. Use `huntfill calibrate`.")
    settings = validate(StudySettings, content, path)
    problems = Problems()
    subjects: list[Subject] = []
    for written in settings.models:
        with problems.collect():
            file = relative_to(path, written)
            subject = subject_of(load_model(file), settings.history, file)
            subjects += [subject, *variants(subject, settings.sweep, path)]
    if len(subjects) >= len(settings.models):
        check_names(settings, [subject.name for subject in subjects], path, problems)
    records, site = read_surroundings(settings, path, problems)
    return Study(settings, tuple(subjects), records, site)


def check_names(settings: CampaignSettings, names: list[str], path: Path, problems: Problems) -> None:
    for name in {name for name in names if names.count(name) > 1}:
        problems.add(f"{path}: models: two are called '{name}'. Give each model file its own name.")
    for group, members in settings.groups.items():
        for member in sorted(set(members) - set(names)):
            problems.add(f"{path}: groups.{group}: no model is called '{member}'.{suggestion(member, names)}")


def read_surroundings(settings: CampaignSettings, path: Path, problems: Problems) -> tuple[tuple[Record, ...], Site]:
    """The records and the hazard. Raises their problems together with those found before."""
    with problems.collect():
        records = select(settings.records, path)
    with problems.collect():
        site = read_hazard_files(settings.hazard, path)
    problems.raise_if_any()
    return tuple(records), site
