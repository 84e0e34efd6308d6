"""Models of either kind, and their variants in a sweep."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from huntfill.campaign.case import Case, Model, Variation
from huntfill.errors import InputError, suggestion
from huntfill.inputs.toml import read_toml
from huntfill.results.idle_keys import OF_TRIMMING
from huntfill.solvers.history import HistorySettings
from huntfill.study.scripts import IdleKeyError, load_build_script, load_script_file, swept_scripts, varying
from huntfill.study.swept_keys import SweptKey, key_in, keys_of, without_own_in_storeys
from huntfill.systems import SYSTEMS, Building
from huntfill.systems.idle_keys import setting_test
from huntfill.systems.model_file import read_building
from huntfill.user_models.script_facts import ScriptCheck
from huntfill.user_models.script_file import is_script_file
from huntfill.user_models.user_model import UserModel
from huntfill.validated import changed, require


def load_model(path: str | Path) -> Model:
    """Read a model file, or run a model script.

    Parameters
    ----------
    path : str or Path
        A TOML model file, which may name a Tcl or Python script, or a Python file whose `build()` makes an OpenSeesPy
        model. A script is code: it is run, with your rights.

    Returns
    -------
    Building or UserModel

    Examples
    --------
    >>> huntfill.load_model("models/xbf3.toml").bay_m
    9.0
    """
    require(path, str | PathLike, "load_model: path")
    path = Path(path)
    if path.suffix.lower() == ".py":
        return load_build_script(path)
    if path.suffix.lower() == ".tcl":
        raise InputError(f"{path}: name this script in a model file. `huntfill init --from {path}` writes one.")
    keys = read_toml(path)
    return load_script_file(path, keys) if is_script_file(keys) else read_building(path)


def check_script(model: UserModel | str | Path) -> ScriptCheck:
    """Measure a model script's constraints, gravity, mass, modes, damping and heights. Loading one does the same.

    Parameters
    ----------
    model : UserModel, str or Path

    Returns
    -------
    ScriptCheck

    Examples
    --------
    >>> huntfill.check_script("models/moment_frame.py").constraints
    'Plain'
    """
    found = model if isinstance(model, UserModel) else load_model(model)
    if not isinstance(found, UserModel):
        raise InputError(f"{model}: this is a model file, not a script. Use `check`.")
    return found.measured


def case_of(model: Model | str | Path, history: HistorySettings) -> Case:
    require(model, Model | str | PathLike, "model")
    return Case.of(model, history) if isinstance(model, Model) else Case.of(load_model(model), history, Path(model))


def variants(base: Case, sweep: Mapping[str, Sequence[Any]], source: Path) -> tuple[list[Case], dict[str, str]]:
    """Each setting is varied by itself, from the model as written.

    One that cannot act on the model is passed over. The second result has the refusals of those that no model takes.
    """
    found, refusals = [], {}
    for written, values in sweep.items():
        try:
            found += _varied(base, written, values, source)
        except IdleKeyError as error:
            refusals[written] = str(error)
    return list({variant.name: variant for variant in found}.values()), refusals


def _varied(base: Case, written: str, values: Sequence[Any], source: Path) -> list[Case]:
    where = f"{source}: sweep"
    if isinstance(base.model, UserModel) and (setting := _own_setting(base.model, written)):
        models = swept_scripts(base.model, setting, values, where)
        return [_named(Case.of(m, base.history), base, setting, v) for m, v in zip(models, values, strict=True)]
    tables: list[Any] = [
        HistorySettings,
        *(type(system.model_fields["modelling"].default) for system in SYSTEMS.values()),
    ]
    known = {name.lower(): name for table in tables for name in table.all_keys()}
    if (setting := known.get(re.sub(r"^(?:modelling|history)\.", "", written.lower()))) is None:
        return _with_model_key(base, written, values, source, list(known.values()))
    if setting in OF_TRIMMING and not base.history.trim:
        raise InputError(f"{where}.{setting}: it has no effect with history.trim = false.")
    if setting in HistorySettings.model_fields:
        cases = [replace(base, history=changed(base.history, where, **{setting: value})) for value in values]
    elif not isinstance(base.model, Building):
        raise IdleKeyError(f"{where}.{setting}: {base.name} is a script, which has no modelling settings.")
    else:
        metric = base.model.modelling.metric_key(setting)
        building = without_own_in_storeys(base.model, metric)
        if not setting_test(building)(metric):
            return []
        cases = [Case.of(building.with_modelling(where, **{setting: value}), base.history) for value in values]
    shown = written if "." in written else setting
    return [_named(case, base, shown, value) for case, value in zip(cases, values, strict=True)]


def _with_model_key(base: Case, written: str, values: Sequence[Any], source: Path, others: list[str]) -> list[Case]:
    model, place = base.model, f"{source}: sweep.{written}"
    models: list[Model]
    if isinstance(model, Building) and (key := SweptKey.find(model, written)):
        given = (source.parent / v if key.key in model.file_keys and isinstance(v, str) else v for v in values)
        models = [key.set_in(model, value, f"{place}, in {base.name}") for value in given]
    elif isinstance(model, UserModel) and (of_action := key_in(base.seismic, written.lower().removeprefix("seismic."))):
        actions = [changed(base.seismic, place, **{of_action: value}) for value in values]
        models = [replace(model, frame=model.frame.model_copy(update={"seismic": action})) for action in actions]
    else:
        own = keys_of(model) if isinstance(model, Building) else varying(model)
        raise IdleKeyError(
            f"{place}: not a modelling or history setting, nor another key of the model file of {base.name} or of its"
            f" [variables].{suggestion(written, [*own, *others])}"
        )
    cases = [Case.of(other, base.history) for other in models]
    are_alike = all((case.structure.digest, case.seismic) == (base.structure.digest, base.seismic) for case in cases)
    if are_alike and any(other.description() != base.description() for other in cases):
        return []
    return [_named(case, base, written, value) for case, value in zip(cases, values, strict=True)]


def unswept(cases: Sequence[Case], sweep: Mapping[str, Sequence[Any]]) -> dict[str, list[str]]:
    """For each key of the sweep, the models that it was not tried on."""
    varied = {(case.variation.model, case.variation.setting.lower()) for case in cases if case.variation}
    bases = [case.name for case in cases if not case.variation]
    return {key: [name for name in bases if (name, key.lower()) not in varied] for key in sweep if sweep[key]}


def _own_setting(model: UserModel, written: str) -> str | None:
    """A script's variables may differ in their letter case alone."""
    names = varying(model)
    return written if written in names else next((name for name in names if name.lower() == written.lower()), None)


def _named(varied: Case, base: Case, setting: str, value: Any) -> Case:
    name = f"{base.name} ({setting} = {json.dumps(value)})"
    return replace(varied, name=name, variation=Variation(base.name, setting, value))
