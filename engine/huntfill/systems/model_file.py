"""Reading and writing model files."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from huntfill.building.building import Building
from huntfill.inputs.toml import read_toml
from huntfill.members.brace_modelling import BraceModelling
from huntfill.outputs import writing_to
from huntfill.validated import require, validate


def read_building(path: Path, members_required: bool = True) -> Building:
    building = validate(Building, with_files_in(path.parent, read_toml(path)), path)
    if members_required:
        building.require_members(path)
    return building


def with_files_in(folder: Path, keys: Mapping[str, Any]) -> dict[str, Any]:
    """A file that a model names lies relative to the file that names it."""
    system = Building.chosen(keys)[1]
    names_file = system.file_keys if system else ()
    return {k: str(folder / v) if k.lower() in names_file and isinstance(v, str) else v for k, v in keys.items()}


def save_model(building: Building, path: str | Path) -> None:
    """Write a building as a model file. Settings at their defaults are left out, but for a stated `brace_ends`.

    Keys that were given in American units are written in them. A device is named by its file, if that still holds it,
    and is otherwise written out.

    Parameters
    ----------
    building : Building
    path : str or Path
        The TOML file to write. Its folder is made if need be.

    Examples
    --------
    >>> frame = huntfill.load_model("models/x3.toml")
    >>> huntfill.save_model(frame, "copy.toml")
    >>> huntfill.load_model("copy.toml") == frame
    True
    """
    require(building, Building, "save_model: building")
    folder = Path(path).resolve().parent
    write_model(building, Path(path), {key: _relative(file, folder) for key, file in building.files_read().items()})


def _relative(file: Path, folder: Path) -> str:
    return Path(os.path.relpath(file, folder) if file.anchor == folder.anchor else file).as_posix()


def write_model(building: Building, path: Path, files: Mapping[str, str]) -> None:
    """With these names of files in place of their tables. Without any, the file stands alone."""
    content = building.without_implied_walls().model_dump(mode="json", exclude_defaults=True)
    content.update(files)
    storeys = content.pop("storey")
    if content["seismic"].get("framing") == building.framing:  # it follows from the system, and must follow an edit
        del content["seismic"]["framing"]
    if isinstance(building.modelling, BraceModelling) and building.modelling.forbids_sized_ends:
        content.setdefault("modelling", {})["brace_ends"] = "given"  # the default, but only when stated does it bind
    restated = building.written_keys.restated
    blocks = list(_blocks(restated(content)))
    _write([*blocks, *(f"[[storey]]\n{_lines(restated(storey))}" for storey in storeys)], path)


def write_toml(content: Mapping[str, Any], path: Path) -> None:
    _write(list(_blocks(content)), path)


def _write(blocks: list[str], path: Path) -> None:
    with writing_to(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("\n".join(blocks), encoding="utf-8")


def _blocks(content: Mapping[str, Any], heading: str = "") -> Iterator[str]:
    if values := {key: value for key, value in content.items() if not isinstance(value, dict)}:
        yield (f"[{heading}]\n" if heading else "") + _lines(values)
    for key, table in content.items():
        if isinstance(table, dict):
            yield from _blocks(table, f"{heading}.{_key(key)}" if heading else _key(key))


def _key(key: str) -> str:
    return key if key.isascii() and key.isidentifier() else json.dumps(key, ensure_ascii=False)


def _lines(table: Mapping[str, Any]) -> str:
    # JSON's strings, numbers, booleans and lists of them are TOML's too.
    return "".join(f"{_key(key)} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in table.items())
