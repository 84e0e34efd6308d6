"""The keys of a study: models x records x analyses x assessment. Results keep them all."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field, field_validator, model_validator

from huntfill.assessment.settings import AssessmentSettings, Scaling
from huntfill.building.distributions import Distribution
from huntfill.campaign.policy import FailurePolicy
from huntfill.campaign.tracer import IdaSettings
from huntfill.errors import suggestion
from huntfill.hazard.site import HazardSettings
from huntfill.motions.suites import Selection
from huntfill.solvers import SolverName
from huntfill.solvers.history import HistorySettings
from huntfill.solvers.patterns import Pattern
from huntfill.solvers.pushover import PushoverSettings
from huntfill.validated import Settings


class RecordSettings(Selection):
    scaling: Scaling = "per-record"


_Level = Annotated[float, Field(ge=1e-4, le=50)]
_Scale = Annotated[float, Field(gt=0, le=1000)]
BY_LEVEL = "(by level)"


class StripeLevel(Selection):
    """A level with its own records. What it leaves unsaid comes from [records]."""

    needs_source = False

    sa_g: _Level
    scales: _Scale | str | dict[str, _Scale] | None = None


class StripeSettings(Settings):
    sa_g: tuple[_Level, ...] = Field(default=(), max_length=200)
    level: tuple[StripeLevel, ...] = Field(default=(), max_length=200)

    @property
    def levels_g(self) -> list[float]:
        return sorted({*self.sa_g, *(level.sa_g for level in self.level)})

    @model_validator(mode="after")
    def _distinct_levels(self) -> StripeSettings:
        if not self.levels_g:
            raise ValueError("give one or more levels, in sa_g or as [[stripes.level]] tables")
        if len(self.levels_g) < len(set(self.sa_g)) + len(self.level):
            raise ValueError("two levels have the same sa_g. Put their records into one")
        return self


class UncertaintySettings(Settings):
    """Every key with a table for its value is a parameter."""

    rounds: int = Field(default=1, ge=1, le=100)
    seed: int = Field(default=0, ge=0)
    defaults: bool | None = None
    parameters: dict[str, Distribution] = Field(default_factory=dict)

    @model_validator(mode="before")
    @classmethod
    def _gather_parameters(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        own = {key: value for key, value in data.items() if str(key).lower() in cls.model_fields}
        named = {key: value for key, value in data.items() if key not in own}
        for key in (key for key, value in named.items() if not isinstance(value, Mapping)):
            hint = suggestion(str(key), cls.model_fields)
            raise ValueError(f"{key}: a parameter takes a distribution, such as {{ beta = 0.2 }}.{hint}")
        return own | {"parameters": named | dict(own.get("parameters", {}))}

    @property
    def with_defaults(self) -> bool:
        return not self.parameters if self.defaults is None else self.defaults


class StudyPushover(PushoverSettings):
    """The first pushover gives ductility and overstrength; the others are set beside it."""

    compare: tuple[Pattern, ...] = ()
    both_directions: bool = False

    def all_asked(self) -> dict[str, PushoverSettings]:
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
    uncertainty: UncertaintySettings | None = None

    @property
    def scaling(self) -> Scaling:
        """Of the headline results. Only Sa(T1) has a collective form."""
        return self.records.scaling if self.assessment.measure == "sa" else "per-record"

    @model_validator(mode="after")
    def _runs_reach_the_collapse_drift(self) -> CampaignSettings:
        drift, cap = self.assessment.collapse_at_drift, self.history.drift_cap
        if drift and drift > cap:
            raise ValueError(
                f"assessment.collapse_at_drift is {drift:g}, but runs stop at history.drift_cap, {cap:g}. Lower the"
                " first or raise the second. Drifts are ratios: 0.05 stands for 5%"
            )
        return self


class StudySettings(CampaignSettings):
    stripes: StripeSettings | None = None
    audit: int = Field(default=0, ge=0)
    sweep: dict[str, Annotated[tuple[Any, ...], Field(min_length=1, max_length=100)]] = Field(default_factory=dict)

    @property
    def sweeps_trimming(self) -> bool:
        return any(key.lower() in ("trim", "history.trim") for key in self.sweep)

    @field_validator("sweep", mode="before")
    @classmethod
    def _join_dotted_keys(cls, sweep: Any) -> Any:
        """TOML reads `seismic.ag_g` as a table."""
        if not isinstance(sweep, Mapping):
            return sweep
        tables = {name: keys for name, keys in sweep.items() if isinstance(keys, Mapping)}
        joined = {f"{name}.{key}": values for name, keys in tables.items() for key, values in keys.items()}
        return {key: values for key, values in sweep.items() if key not in tables} | joined

    @model_validator(mode="before")
    @classmethod
    def _levels_may_hold_all_records(cls, data: Any) -> Any:
        tables = {str(key).lower(): value for key, value in data.items()} if isinstance(data, Mapping) else {}
        stripes, records = tables.get("stripes"), tables.get("records", {})
        if not (isinstance(stripes, Mapping) and isinstance(records, Mapping)):
            return data
        if "level" in map(str.lower, stripes) and not {"suite", "files", "record"} & set(map(str.lower, records)):
            return tables | {"records": {**records, "suite": BY_LEVEL}}
        return data

    @model_validator(mode="after")
    def _one_kind(self) -> StudySettings:
        if self.stripes and "ida" in self.model_fields_set:
            raise ValueError("[stripes] takes the place of [ida]")
        if self.stripes and self.stripes.level and self.records.scaling == "p695":
            raise ValueError('records.scaling = "p695" scales one suite as a whole, so levels cannot have their own')
        if self.stripes and self.uncertainty:
            raise ValueError("[uncertainty] compares each record's capacities, so it needs [ida], not [stripes]")
        return self
