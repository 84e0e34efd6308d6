"""A study with all its inputs read and checked."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from huntfill.assessment.settings import AssessmentSettings
from huntfill.campaign.case import Case, Model
from huntfill.campaign.runs import Sample
from huntfill.errors import InputError, Problems, suggestion
from huntfill.hazard.site import Site
from huntfill.inputs.toml import read_toml
from huntfill.members.brace_modelling import BraceModelling
from huntfill.motions.motion import Motion, paired
from huntfill.motions.record import Record
from huntfill.results.settings import StudySettings
from huntfill.study.models import case_of, unswept, variants
from huntfill.study.sampling import sampled_cases
from huntfill.study.sources import Sources
from huntfill.study.stripes import Stripe, read_stripes
from huntfill.systems import Building
from huntfill.user_models.user_model import UserModel


@dataclass(frozen=True, eq=False)
class StudyInputs:
    settings: StudySettings
    cases: tuple[Case, ...]
    records: tuple[Record, ...]
    site: Site
    stripes: tuple[Stripe, ...] = ()
    samples: Mapping[Case, Sequence[tuple[Sample, Case]]] = field(default_factory=dict)

    @cached_property
    def motions(self) -> list[Motion]:
        return (
            paired(self.records, "the study") if self.cases[0].across else [Motion(record) for record in self.records]
        )

    def variation_warnings(self) -> list[str]:
        return self._left_out_warnings() + self._other_rule_warnings() + self._design_factor_warnings()

    def _design_factor_warnings(self) -> list[str]:
        factors = {case.name: case.seismic.behaviour_factor for case in self.cases}
        varied = (
            case.variation
            for case in self.cases
            if case.variation and factors[case.name] != factors[case.variation.model]
        )
        return [
            f"sweep.{key} does not design the frames again. It only relabels the same members, so the q that such a"
            " variant seems to support means nothing. Use `huntfill calibrate`."
            for key in dict.fromkeys(variation.setting for variation in varied)
        ]

    def _other_rule_warnings(self) -> list[str]:
        """The constants of the fibre rule also select it."""
        by_name = {case.name: case for case in self.cases}
        pairs = [(by_name[case.variation.model], case) for case in self.cases if case.variation]
        pairs += [(base, each[0][1]) for base, each in self.samples.items()]
        names = dict.fromkeys(
            base.name for base, varied in pairs if _implied_rule(varied) not in (None, _implied_rule(base))
        )
        return [
            f"Varying fatigue_e0 or fatigue_m also moves {name} to the fibre rule, with that rule's bow and notional"
            ' load. To see their effect alone, set fracture_rule = "fibre" in the model.'
            for name in names
        ]

    def _left_out_warnings(self) -> list[str]:
        """On the keys that are swept or sampled in some of the models, and cannot act on the others."""
        left_out = {f"sweep.{key}": names for key, names in unswept(self.cases, self.settings.sweep).items()}
        drawn = {case.name: {key.lower() for key in each[0][0].scores} for case, each in self.samples.items()}
        for key in self.settings.uncertainty.parameters if self.settings.uncertainty else ():
            left_out[f"uncertainty.{key}"] = [name for name, keys in drawn.items() if key.lower() not in keys]
        return [
            f"{key} has no effect on {' or '.join(names)}, and is varied only in the other models."
            for key, names in left_out.items()
            if names
        ]


def _implied_rule(case: Case) -> str | None:
    """The braces' fracture rule, where the model does not name it."""
    modelling = case.model.modelling if isinstance(case.model, Building) else None
    return modelling.rule if isinstance(modelling, BraceModelling) and not modelling.fracture_rule else None


class Study:
    """A study built in Python. It reads and checks every input at once; `run_study` runs it.

    Parameters
    ----------
    models : sequence of Building, UserModel, str or Path
        Paths are relative to the working folder.
    records : dict or sequence of Record
        The [records] table, or the records themselves. They may also stand as that table's `suite`.
        It may be left out if every level of [stripes] has its own.
    **settings
        The other keys of a study file, with tables as dictionaries. `hazard`, or its `file`, may be a `HazardCurve`.

    Examples
    --------
    >>> frame = huntfill.load_model("models/xbf3.toml")
    >>> huntfill.Study(models=[frame], records={"suite": "p695-far-field"}, solver="native")
    Study(xbf3 under 44 records, on native)
    """

    def __init__(
        self,
        models: Sequence[Model | str | Path],
        records: Mapping[str, Any] | Sequence[Record] | None = None,
        **settings: Any,
    ) -> None:
        self.inputs = read_study(
            {"models": models, **({} if records is None else {"records": records}), **settings}, Path("Study")
        )

    def __repr__(self) -> str:
        names = ", ".join(case.name for case in self.inputs.cases)
        return f"Study({names} under {len(self.inputs.records)} records, on {self.inputs.settings.solver})"


def load_study(path: str | Path) -> StudyInputs:
    return read_study(read_toml(Path(path)), Path(path))


def read_study(keys: Mapping[str, Any], file: Path) -> StudyInputs:
    """Reports the problems of all its inputs at once."""
    if {"calibration", "archetypes", "trial"} & set(keys):
        raise InputError(f"{file}: this is a calibration. Use `huntfill calibrate`.")
    sources, problems = Sources.of(StudySettings, keys, file), Problems()
    settings = sources.settings
    cases: list[Case] = []
    refusals: list[dict[str, str]] = []
    for model in sources.models:
        with problems.collect():
            case = case_of(model, settings.history)
            varied, refused = variants(case, settings.sweep, file)
            cases += [case, *varied]
            refusals.append(refused)
    if len(cases) >= len(sources.models):
        sources.check_names([case.name for case in cases], problems)
    if len(bases := [case for case in cases if not case.variation]) == len(sources.models):
        for key in (key for key, names in unswept(cases, settings.sweep).items() if len(names) == len(bases)):
            names = " or ".join(case.name for case in bases)
            idle = f"{file}: sweep.{key}: it has no effect on {names}, so a sweep would show nothing. Remove it."
            for text in [refused[key] for refused in refusals if key in refused] or [idle]:
                problems.add(text)
    study = StudyInputs(settings, tuple(cases), *sources.read_records_and_site(problems))
    if settings.stripes:
        records, stripes = read_stripes(settings.stripes, study.records, settings.records, file)
        study = replace(study, records=records, stripes=stripes)
    require_consistent(study.cases, study.records, settings.assessment, file)
    if settings.uncertainty:
        motions = [motion.name for motion in study.motions]
        return replace(study, samples=sampled_cases(bases, motions, settings.uncertainty, file))
    return study


def require_consistent(
    cases: Sequence[Case], records: Sequence[Record], assessment: AssessmentSettings, file: Path
) -> None:
    in_two = {bool(case.across) for case in cases}
    if len(in_two) > 1:
        raise InputError(f"{file}: models: only some have a second_direction. Give those a study of their own.")
    if True in in_two:
        paired(records, str(file))
    elif assessment.p695_3d_factor:
        raise InputError(f"{file}: assessment.p695_3d_factor is for scripts that are shaken in two directions.")
    observed = {name for case in cases if isinstance(case.model, UserModel) for name in case.model.measured.observed}
    for name in (name for name in assessment.limits if name not in observed):
        raise InputError(
            f"{file}: assessment.limits.{name}: no model file's [quantities] has it, and no script's observe() returns"
            f" it.{suggestion(name, observed)}"
        )
