"""A calibration with all its inputs read and checked."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import Field, model_validator

from huntfill.assessment.idle_keys import changed_keys
from huntfill.calibration.archetypes import read_archetypes
from huntfill.calibration.listed_designs import MAX_TRIALS, ListedDesigns, ListedTrial
from huntfill.calibration.own_designs import OwnDesigns
from huntfill.calibration.script_designs import ScriptDesigns
from huntfill.calibration.search import SearchSettings
from huntfill.design.checking import mixed_codes
from huntfill.design.completion import sizing_warnings
from huntfill.errors import InputError, Problems
from huntfill.hazard.site import Site
from huntfill.motions.record import Record
from huntfill.readings import Reading, each_once
from huntfill.results.idle_keys import idle_campaign_keys
from huntfill.results.settings import CampaignSettings
from huntfill.single.design import as_designable
from huntfill.study.inputs_read import hazard_readings, model_readings, spectrum_readings
from huntfill.study.plausibility import settings_warnings
from huntfill.study.sources import Sources
from huntfill.study.study import require_consistent
from huntfill.systems import Building
from huntfill.systems.device.keys import DeviceFrame
from huntfill.systems.registry import designer_of
from huntfill.user_models.script_file import is_script_file

_FEWEST_IN_A_GROUP = 3
_OF_THE_GRID = {"q_min", "q_max", "q_step", "q_resolution"}
# Keys of [assessment], by what they act on
_OF_P695 = ("mce", "mce_table", "probability", "beta", "beta_total", "ratings")
_OF_RISK = ("target_probability_50y", "confidence", "risk_with_ssf", "life_safety_probability_50y", "level_drifts")
_OF_TARGETS = ("performance_level", "framing_type", "c0_table", "eak_ground")


class CalibrationSettings(CampaignSettings):
    models: tuple[str, ...] = Field(default=(), max_length=1000)
    archetypes: dict[str, Any] | None = None
    trial: tuple[ListedTrial, ...] = Field(default=(), max_length=MAX_TRIALS)
    calibration: SearchSettings = SearchSettings()
    audit: int = Field(default=0, ge=0)

    @property
    def has_own_designs(self) -> bool:
        return bool(self.trial) or is_script_file(self.archetypes or {})

    @property
    def leaves_unfilled(self) -> bool:
        """Whether nothing asks for more of the IDA curves than the verdict needs."""
        return not {"fill", "fill_drift"} & self.ida.model_fields_set and self.assessment.drift_limits is None

    @model_validator(mode="after")
    def _has_frames(self) -> CalibrationSettings:
        ways = bool(self.models) + (self.archetypes is not None) + bool(self.trial)
        if not ways:
            raise ValueError("give the frames as `models`, as an [archetypes] table or both, or as [[trial]] tables")
        if ways > 1 and self.has_own_designs:
            raise ValueError(
                "designs of your own, in [[trial]] tables or from a script, cannot be mixed with other archetypes"
            )
        if self.trial and (idle := sorted(self.calibration.model_fields_set & _OF_THE_GRID)):
            raise ValueError(f"calibration.{idle[0]}: the [[trial]] tables say which q are tried. Remove it")
        return self

    @model_validator(mode="after")
    def _of_plane_frames(self) -> CalibrationSettings:
        if (self.assessment.p695_3d_factor or self.assessment.limits) and not self.has_own_designs:
            raise ValueError("assessment.p695_3d_factor and limits are for scripts, and these archetypes are none")
        return self


@dataclass(frozen=True, eq=False)
class CalibrationInputs:
    settings: CalibrationSettings
    archetypes: tuple[Building, ...]
    records: tuple[Record, ...]
    site: Site
    groups: dict[str, tuple[str, ...]]
    file: Path
    own: OwnDesigns | None = None  # in place of the `archetypes`, which are sized here

    @property
    def names(self) -> list[str]:
        return list(self.own.groups) if self.own else [archetype.name for archetype in self.archetypes]

    @property
    def device_frames(self) -> list[DeviceFrame]:
        models = [case.model for case in self.own.first_cases()] if self.own else self.archetypes
        return [model for model in models if isinstance(model, DeviceFrame)]

    @property
    def assumes_ratings(self) -> bool:
        """Whether the verdicts rest on quality ratings that nobody stated."""
        assessment = self.settings.assessment
        is_rated = self.settings.calibration.criterion == "p695" and assessment.beta == "ratings"
        return is_rated and not assessment.beta_total and "ratings" not in assessment.model_fields_set

    def __post_init__(self) -> None:
        if self.assumes_ratings and not self.own and self.device_frames:
            raise InputError(
                f"{self.file}: assessment.ratings: a new device has no usual quality ratings, and they can move q by"
                " 40%. State FEMA P695's for the design rules, the tests and the model, each from A to D, such as"
                ' ratings = "BCC". One test of one size is hardly better than C.'
            )

    def warnings(self) -> list[str]:
        found = [*dict.fromkeys(filter(None, (self.settings.note, *map(mixed_codes, self.archetypes))))]
        found += dict.fromkeys(text for one in self.archetypes for text in sizing_warnings(designer_of(one)))
        if self.own:
            found += self.own.warnings
            stated = changed_keys(self.settings.calibration, ("more_frames",), "calibration.")
            found += [f"{key} has no effect on designs of your own." for key in stated]
        if self.own or not self.device_frames:
            stated = changed_keys(self.settings.calibration, ("capacity_factors",), "calibration.")
            found += [f"{key} has no effect unless huntfill sizes frames with devices." for key in stated]
        found += idle_campaign_keys(self.settings, self.site, self.settings.history.trim)
        found += _beside_the_criterion(self.settings)
        small = [name for name, members in self.groups.items() if len(members) < _FEWEST_IN_A_GROUP]
        if small and self.settings.calibration.criterion == "p695":
            found.append(f"FEMA P695 asks for three archetypes in each group. There are fewer in: {'; '.join(small)}.")
        found += settings_warnings(self.settings)
        return found + [warning for record in self.records for warning in record.warnings]

    def readings(self) -> tuple[Reading, ...]:
        """Every hazard curve of the site, since the periods change from trial to trial."""
        assessment, held = self.settings.assessment, filter(None, (self.site.curves, self.site.avg_sa))
        curves = [curve for one in held for curve in one.curves.values()] or [self.site.assumed(1.0)]
        models = [case.model for case in self.own.first_cases()] if self.own else self.archetypes
        return each_once(
            [
                *(reading for model in models for reading in model_readings(model)),
                *(reading for record in self.records for reading in record.inputs),
                *(reading for curve in curves for reading in hazard_readings(curve, assessment.measure)),
                *spectrum_readings(assessment),
            ]
        )


def _beside_the_criterion(settings: CalibrationSettings) -> list[str]:
    """A warning on the keys that act only on the figures which are reported beside the answer."""
    assessment, criterion = settings.assessment, settings.calibration.criterion
    if criterion == "risk":
        of_ssf = () if assessment.risk_with_ssf else ("category", "record_set", "yield_drift")
        idle = changed_keys(assessment, (*_OF_P695, *of_ssf, *_OF_TARGETS), "assessment.")
        idle += changed_keys(settings.records, ("scaling",), "records.") + changed_keys(settings, ("groups",))
    else:
        beta_u = ("beta_u", "estimator") * (assessment.beta != "measured")
        idle = changed_keys(assessment, (*_OF_RISK, *beta_u, *_OF_TARGETS), "assessment.")
    idle += changed_keys(settings.pushover, ("compare", "both_directions"), "pushover.")
    if not idle:
        return []
    return [
        f'With criterion = "{criterion}" these settings do not change which q passes, only what is reported beside it:'
        f" {', '.join(idle)}."
    ]


class Calibration:
    """A calibration built in Python. It reads and checks every input at once; `calibrate` runs it.

    Parameters
    ----------
    models : sequence of Building, str or Path
        The archetypes, whose members are ignored. They may be left out if `archetypes` or `trial` has them.
    records : dict or sequence of Record
        As for a `Study`.
    **settings
        The other keys of a calibration's file, such as `calibration={"q_min": 2, "q_max": 6}` or `archetypes`.

    Examples
    --------
    >>> huntfill.Calibration(["models/x3.toml"], {"suite": "p695-far-field"}, calibration={"q_max": 6})
    Calibration(x3 under 44 records, q from 1.5 to 6)
    """

    def __init__(
        self,
        models: Sequence[Building | str | Path] = (),
        records: Mapping[str, Any] | Sequence[Record] | None = None,
        **settings: Any,
    ) -> None:
        keys = {"models": models, **({} if records is None else {"records": records}), **settings}
        self.inputs = read_calibration(keys, Path("Calibration"))

    def __repr__(self) -> str:
        names, settings = ", ".join(self.inputs.names), self.inputs.settings
        qs = [trial.q for trial in settings.trial] or settings.calibration.grid()
        span = f"q from {min(qs):g} to {max(qs):g}"
        return f"Calibration({names} under {len(self.inputs.records)} records, {span})"


def read_calibration(keys: Mapping[str, Any], file: Path) -> CalibrationInputs:
    sources, problems, archetypes = Sources.of(CalibrationSettings, keys, file), Problems(), []
    if sources.settings.has_own_designs:
        return _of_own_designs(sources, problems)
    for model in sources.models:
        with problems.collect():
            archetypes.append(as_designable(model, members_required=False))
    group_of: dict[str, str] = {}
    with problems.collect():
        for building, group in () if (table := sources.settings.archetypes) is None else read_archetypes(table, file):
            archetypes.append(as_designable(building, members_required=False))
            group_of[building.name] = group
    names = [archetype.name for archetype in archetypes]
    if len(archetypes) - len(group_of) == len(sources.models) and (group_of or sources.settings.archetypes is None):
        sources.check_names(names, problems)
    records, site = sources.read_records_and_site(problems)
    return CalibrationInputs(
        sources.settings, tuple(archetypes), records, site, _groups(names, sources.settings.groups, group_of), file
    )


def _of_own_designs(sources: Sources[CalibrationSettings], problems: Problems) -> CalibrationInputs:
    settings, file = sources.settings, sources.file
    with problems.collect():
        own: OwnDesigns
        if settings.archetypes:
            own = ScriptDesigns(settings.archetypes, settings.calibration, settings.history, file)
        else:
            own = ListedDesigns(settings.trial, settings.history, file)
        sources.check_names(list(own.groups), problems)
    records, site = sources.read_records_and_site(problems)
    require_consistent(own.first_cases(), records, settings.assessment, file)
    groups = _groups(list(own.groups), settings.groups, {name: group for name, group in own.groups.items() if group})
    return CalibrationInputs(settings, (), records, site, groups, file, own)


def _groups(
    names: list[str], stated: dict[str, tuple[str, ...]], group_of: Mapping[str, str]
) -> dict[str, tuple[str, ...]]:
    """A group that the file states comes before an archetype's own."""
    groups, rest = dict(stated), "(ungrouped)" if stated or group_of else "all"
    for name in (name for name in names if not any(name in members for members in stated.values())):
        group = group_of.get(name, rest)
        groups[group] = (*groups.get(group, ()), name)
    return groups
