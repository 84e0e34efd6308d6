"""Users' scripts: loading them, varying them, drawing them, and writing their first model file."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from huntfill.campaign.workers import in_worker
from huntfill.errors import InputError
from huntfill.inputs.text import relative_to
from huntfill.outputs import writing_to
from huntfill.solvers.native import support
from huntfill.solvers.opensees.capture import capture
from huntfill.solvers.opensees.capture.build import sets_damping
from huntfill.solvers.opensees.capture.limits import TIME_LIMIT_S
from huntfill.solvers.opensees.scripts import loading
from huntfill.solvers.opensees.scripts.sketching import sketch_of
from huntfill.user_models.captured_model import CapturedModel
from huntfill.user_models.commands import CapturedScript
from huntfill.user_models.script_file import ScriptFile
from huntfill.user_models.user_model import UserModel
from huntfill.validated import changed, validate

Value = TypeVar("Value")
_SWEPT_KEYS = ("damping_ratio", "damping_modes", "damping_stiffness", "direction", "floor_nodes")


class IdleKeyError(InputError):
    """A key of a sweep cannot act on one model. It may on another."""


def load_build_script(path: Path) -> UserModel:
    return _on_opensees(partial(_within_native_reach, partial(loading.load_script, path)), path)


def load_script_file(path: Path, keys: Mapping[str, Any]) -> UserModel:
    settings = validate(ScriptFile, keys, path)
    script = relative_to(path, settings.script)
    if not script.is_file():
        raise InputError(f"{path}: script: there is no file {script}.")
    captured = _captured(script, settings)
    load = partial(loading.load_captured, path, script.resolve(), settings, captured)
    return _on_opensees(partial(_within_native_reach, load), path)


def varying(model: UserModel) -> list[str]:
    """What a sweep can change. Samples need numbers, which are in its `defaults`."""
    return [*model.settings.variables, *_SWEPT_KEYS] if isinstance(model, CapturedModel) else list(model.defaults)


def varied_scripts(model: UserModel, each: Sequence[dict[str, Any]], where: str) -> list[UserModel]:
    """With other values of its variables, or of the arguments of its `build()`."""
    if not isinstance(model, CapturedModel):
        return _on_opensees(partial(_each_of, [partial(loading.with_arguments, model, one) for one in each]), where)
    script, own, calls = Path(model.root) / model.script, model.settings.variables, []
    for values in each:
        variables = {name: values.get(name, value) for name, value in own.items()}
        others = {name: value for name, value in values.items() if name not in own}
        settings = changed(model.settings, where, variables=variables, **others)
        captured = model.captured if variables == own else _captured(script, settings)
        calls.append(partial(loading.load_captured, Path(model.source), script, settings, captured))
    return _on_opensees(partial(_each_of, calls), where)


def swept_scripts(model: UserModel, setting: str, values: Sequence[Any], where: str) -> list[UserModel]:
    """A variable that the script overlooks would pass for one that does not matter."""
    models = varied_scripts(model, [{setting: value} for value in values], where)
    own = model.settings.variables.get(setting) if isinstance(model, CapturedModel) else None
    if own is not None and any(value != own for value in values) and respond_alike(model, models):
        why = " Its own damping does not count, since damping_ratio takes its place."
        raise IdleKeyError(
            f"{where}.{setting}: these values change nothing in the model that {model.script} builds."
            + why * any(other.digest != model.digest for other in models)
        )
    return models


def respond_alike(model: UserModel, others: Sequence[UserModel]) -> bool:
    digest = _acting_part(model).digest
    return all(_acting_part(other).digest == digest for other in others)


def built_digest(model: UserModel) -> str:
    """Of what it builds. The key of a script with `build()` holds its arguments, even those that change nothing."""
    if isinstance(model, CapturedModel):
        return _acting_part(model).digest
    return _on_opensees(partial(loading.digest_of_commands, model), model.script)


def _acting_part(model: UserModel) -> UserModel:
    """Without the script's own damping, where `damping_ratio` takes its place."""
    if not isinstance(model, CapturedModel) or model.frame.damping_ratio is None:
        return model
    commands = tuple(one for one in model.captured.commands if not (sets_damping(one) or one.name == "damping"))
    return replace(model, captured=CapturedScript(commands))


def draw_script(model: UserModel, out: Path) -> Path:
    from huntfill.report.command_files import save_sketch  # matplotlib is slow to import

    return save_sketch(out, _on_opensees(partial(sketch_of, model), model.script))


def write_first_file(script: Path, folder: Path, variables: Mapping[str, Any]) -> dict[str, Any]:
    """Never overwrites."""
    path = folder / f"{script.stem}.toml"
    if os.path.lexists(path):
        raise InputError(f"{path}: this file exists, and is kept. Give another folder, or move it.")
    captured = capture(script, variables)
    try:
        written = Path(os.path.relpath(script.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        written = script.resolve().as_posix()
    first = _on_opensees(partial(loading.first_file_of, script, written, variables, captured), script)
    with writing_to(path):
        folder.mkdir(parents=True, exist_ok=True)
        path.write_text(first.text, encoding="utf-8")
    return {
        "file": str(path),
        "floor_nodes": first.floor_nodes,
        "to_fill_in": first.to_fill_in,
        "warnings": [str(note) for note in captured.notes],
    }


def _captured(script: Path, settings: ScriptFile) -> CapturedScript:
    return capture(script, settings.variables, settings.time_limit_s or TIME_LIMIT_S)


def _on_opensees(call: Callable[[], Value], what: str | Path) -> Value:
    return in_worker(call, str(what), blame_input=True)


def _each_of(calls: Sequence[Callable[[], UserModel]]) -> list[UserModel]:
    return [_within_native_reach(call) for call in calls]


def _within_native_reach(load: Callable[[], UserModel]) -> UserModel:
    """A mesh can hold more than the native solver can run, and what that may borrow depends on the machine."""
    model = load()
    if lacks := tuple(support.lacks(model.mesh) if model.mesh else ()):
        return replace(model, mesh=None, measured=replace(model.measured, native_lacks=lacks))
    return model
