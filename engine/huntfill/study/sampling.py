"""Latin hypercube samples of a model's uncertain parameters: in each round, one sampled model for each record."""

from __future__ import annotations

import math
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

import numpy as np
from scipy.special import ndtri

from huntfill.building.distributions import Distribution
from huntfill.campaign.case import Case
from huntfill.campaign.runs import Sample
from huntfill.errors import InputError, suggestion
from huntfill.quantities import Array
from huntfill.results.settings import UncertaintySettings
from huntfill.serialisation import field_values
from huntfill.study.scripts import respond_alike, varied_scripts
from huntfill.study.swept_keys import storeys_with_own
from huntfill.systems import Building
from huntfill.systems.frame import build_mesh, member_names
from huntfill.systems.frame_draft import MemberName
from huntfill.systems.idle_keys import setting_test
from huntfill.user_models.user_model import UserModel

MAX_SAMPLES = 20_000  # of one model
_FEWEST_SAMPLES = 3


@dataclass(frozen=True)
class _Parameter:
    distribution: Distribution
    nominal: float | None
    limits: tuple[float, float] = (-math.inf, math.inf)
    step: int | None = None  # of a whole number
    members: Sequence[MemberName | None] = (None,)


def sampled_cases(
    bases: Sequence[Case], records: Sequence[str], settings: UncertaintySettings, file: Path
) -> dict[Case, list[tuple[Sample, Case]]]:
    """A parameter applies to every model that it acts on. Further rounds leave the earlier ones as they are."""
    where, known = f"{file}: uncertainty", {case: _settings_of(case) for case in bases}
    if not _FEWEST_SAMPLES <= settings.rounds * len(records) <= MAX_SAMPLES:
        raise InputError(f"{where}.rounds: rounds times records must be {_FEWEST_SAMPLES} to {MAX_SAMPLES:,}.")
    names = {name.lower(): name for each in known.values() for name in each}
    for written in settings.parameters:
        if written.lower() not in names:
            raise InputError(
                f"{where}.{written}: no model has such a numeric modelling setting, key of [variables] or"
                " argument of build()." + suggestion(written, names.values())
            )
    for building in (case.model for case in bases if isinstance(case.model, Building)):
        _require_one_unit(building, settings, where)
        _require_to_reach_all_storeys(building, settings, where)
    acting = {case: _acting(case, known[case], settings) for case in bases}
    for written in settings.parameters:
        if not any(written.lower() == name.lower() for each in acting.values() for name in each):
            models = " or ".join(case.name for case in bases)
            raise InputError(
                f"{where}.{written}: it has no effect on {models}, so samples would show nothing. Remove it."
            )
    return {case: _sample(case, _parameters(case, acting[case], where), records, settings, where) for case in bases}


def _require_one_unit(building: Building, settings: UncertaintySettings, where: str) -> None:
    seen: dict[str, str] = {}
    for written in settings.parameters:
        if (other := seen.setdefault(building.modelling.metric_key(written).lower(), written)) != written:
            raise InputError(f"{where}: {other} and {written} are the same setting. Remove one of them.")


def _require_to_reach_all_storeys(building: Building, settings: UncertaintySettings, where: str) -> None:
    for written in settings.parameters:
        if own := storeys_with_own(building, written.lower()):
            raise InputError(
                f"{where}.{written}: in {building.name}, storey {', '.join(map(str, own))} states a value of its own,"
                " which samples would leave as it is. State it once, under [modelling]."
            )


def _settings_of(case: Case) -> list[str]:
    if isinstance(case.model, UserModel):
        return list(case.model.defaults)
    kind = type(case.model.modelling)
    return [
        key
        for key in kind.all_keys()
        if kind.model_fields[kind.metric_key(key)].annotation in (int, float, float | None)
    ]


def _acting(case: Case, known: list[str], settings: UncertaintySettings) -> dict[str, Distribution]:
    """The distributions, named or usual, of the settings that can change this model."""
    model, own = case.model, {name.lower(): name for name in known}
    chosen = model.usual_uncertainty() if settings.with_defaults and isinstance(model, Building) else {}
    for written, distribution in settings.parameters.items():
        if name := (written if written in known else own.get(written.lower())):
            chosen[name] = distribution
    if isinstance(model, UserModel):
        return chosen
    acts, metric = setting_test(model), model.modelling.metric_key
    replaced = {metric(name) for name in chosen if metric(name) != name}  # a usual one, by the same in another unit
    return {name: one for name, one in chosen.items() if name not in replaced and acts(metric(name))}


def _parameters(case: Case, chosen: Mapping[str, Distribution], where: str) -> dict[str, _Parameter]:
    model = case.model
    if not chosen:
        raise InputError(
            f"{where}: nothing is uncertain in {case.name}. Give a distribution to one of its settings; a script needs"
            " numbers under [variables] in its model file, or arguments with defaults, as in build(fy=355.0)."
        )
    found = {}
    for name, distribution in chosen.items():
        if distribution.per == "member" and not (
            isinstance(model, Building) and model.roles_with(model.modelling.metric_key(name))
        ):
            raise InputError(f"{where}.{name}: this belongs to the whole frame. Leave out per = 'member'.")
        found[name] = (
            _Parameter(distribution, model.defaults[name])
            if isinstance(model, UserModel)
            else _setting(model, name, distribution)
        )
    return found


def _setting(building: Building, written: str, distribution: Distribution) -> _Parameter:
    """In the unit of the key as it is written."""
    us_key = building.modelling.us_key(written)
    name, size = (us_key.metric, us_key.size) if us_key else (written, 1.0)
    field = type(building.modelling).model_fields[name]
    rules = {key: value for rule in field.metadata for key, value in field_values(rule).items()}
    limits = rules.get("ge", rules.get("gt", -math.inf)) / size, rules.get("le", math.inf) / size
    own = building.value_of(name)
    found = _Parameter(
        distribution, own and own / size, limits, rules.get("multiple_of", 1) if field.annotation is int else None
    )
    if distribution.per == "member":
        return replace(found, members=[one for one in member_names(building) if one[0] in building.roles_with(name)])
    return found


def _hypercube(label: str, records: int, settings: UncertaintySettings) -> Array:
    """One column of probabilities. It has its own stream, so that other parameters do not change it."""
    columns = []
    for number in range(settings.rounds):
        chance = np.random.default_rng([settings.seed, number, zlib.crc32(label.encode())])
        columns.append((chance.permutation(records) + chance.uniform(0.001, 0.999, records)) / records)
    return np.concatenate(columns)


def _sample(
    base: Case, parameters: Mapping[str, _Parameter], records: Sequence[str], settings: UncertaintySettings, where: str
) -> list[tuple[Sample, Case]]:
    values: dict[tuple[str, MemberName | None], list[float]] = {}
    scores = {}
    for name, one in parameters.items():
        drawn = {member: _hypercube(_label(name, member), len(records), settings) for member in one.members}
        scores[name] = ndtri(list(drawn.values())).mean(axis=0).tolist()
        for member, probabilities in drawn.items():
            try:
                found = one.distribution.quantiles(probabilities, one.nominal, one.limits)
            except ValueError as error:
                raise InputError(f"{where}.{name}: {error}.") from None
            # Six digits, so that a run has the same key on every machine.
            values[name, member] = [round(v / one.step) * one.step if one.step else float(f"{v:.6g}") for v in found]
    rows = [dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True)]
    samples = [
        Sample(
            record, number + 1, {_label(*key): v for key, v in rows[i].items()}, {n: z[i] for n, z in scores.items()}
        )
        for i, (number, record) in enumerate(product(range(settings.rounds), records))
    ]
    if isinstance(base.model, UserModel):
        models = varied_scripts(base.model, [sample.values for sample in samples], where)
        if respond_alike(base.model, models):
            raise InputError(f"{where}: {' and '.join(parameters)} changed nothing in the model of {base.name}.")
        cases = [Case.of(model, base.history) for model in models]
    else:
        cases = [_varied(base, base.model, row, where) for row in rows]
    named = (
        replace(c, name=f"{base.name}, sample {s.round} of {s.record}") for s, c in zip(samples, cases, strict=True)
    )
    return list(zip(samples, named, strict=True))


def _label(name: str, member: MemberName | None) -> str:
    return f"{name}, {member[1]}" if member else name


def _varied(base: Case, building: Building, row: Mapping[tuple[str, MemberName | None], float], where: str) -> Case:
    by_member: dict[MemberName, dict[str, float]] = {}
    for (name, member), value in row.items():
        if member:
            by_member.setdefault(member, {})[name] = value
    model = building.with_modelling(where, **{name: value for (name, member), value in row.items() if not member})
    return replace(base, model=model, structure=build_mesh(model, where, by_member))
