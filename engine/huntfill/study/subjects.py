"""Models of either kind, ready to analyse, and their variants in a sweep."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePath
from typing import Any

from huntfill.errors import InputError, suggestion
from huntfill.solvers.history import HistorySettings
from huntfill.solvers.opensees.script import describe
from huntfill.structure.building import Building, Seismic, read_building
from huntfill.structure.frame import build_mesh
from huntfill.structure.modelling import Modelling
from huntfill.structure.user_model import Structure, UserModel
from huntfill.study.workers import in_worker
from huntfill.validated import validate

Model = Building | UserModel


def load_model(path: str | Path) -> Model:
    """A TOML model file, or a Python file whose build() makes an OpenSeesPy model. That file is run."""
    path = Path(path)
    if path.suffix.lower() == ".py":
        return in_worker(partial(describe, path), str(path), blame_input=True)
    return read_building(path)


@dataclass(frozen=True, eq=False)
class Subject:
    name: str
    model: Model
    structure: Structure
    seismic: Seismic
    history: HistorySettings
    variation: dict[str, Any] | None = None  # in a sweep: the model varied, the setting and its value

    def description(self) -> dict[str, Any]:
        """Enough to build the model again, or to tell that a script is the same."""
        if isinstance(self.model, Building):
            content = self.model.model_dump(mode="json")
        else:
            content = self.model.frame.model_dump(mode="json") | {
                "script": self.model.script,
                "files": self.model.hashes,
            }
        return content | {"history": self.history.model_dump(mode="json"), "variation": self.variation}


def subject_of(model: Model, history: HistorySettings, source: Path | None = None) -> Subject:
    if isinstance(model, UserModel):
        return Subject(model.frame.name or PurePath(model.script).stem, model, model, model.frame.seismic, history)
    return Subject(model.name, model, build_mesh(model, str(source or model.name)), model.seismic, history)


def variants(base: Subject, sweep: Mapping[str, Sequence[Any]], source: Path) -> list[Subject]:
    """Each setting is varied by itself, from the model as written."""
    known = {name.lower(): name for name in (*Modelling.model_fields, *HistorySettings.model_fields)}
    found = []
    for written, values in sweep.items():
        where = f"{source}: sweep"
        if (setting := known.get(written.lower())) is None:
            raise InputError(
                f"{where}.{written}: not a modelling or history setting.{suggestion(written, known.values())}"
            )
        for value in values:
            if setting in HistorySettings.model_fields:
                varied = replace(
                    base, history=validate(HistorySettings, base.history.model_dump() | {setting: value}, where)
                )
            elif isinstance(base.model, Building):
                modelling = validate(Modelling, base.model.modelling.model_dump() | {setting: value}, where)
                varied = subject_of(base.model.model_copy(update={"modelling": modelling}), base.history)
            else:
                raise InputError(f"{where}.{setting}: {base.name} is a script, which has no modelling settings.")
            name = f"{base.name} ({setting} = {json.dumps(value)})"
            found.append(replace(varied, name=name, variation={"model": base.name, "setting": setting, "value": value}))
    return list({variant.name: variant for variant in found}.values())
