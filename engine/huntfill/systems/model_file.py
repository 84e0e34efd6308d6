"""Reading and writing model files."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from huntfill.building.building import Building
from huntfill.inputs.toml import read_toml
from huntfill.members.brace_modelling import BraceModelling
from huntfill.outputs import writing_to
from huntfill.validated import require, validate


def read_building(path: Path, members_required: bool = True) -> Building:
    building = validate(Building, read_toml(path), path)
    if members_required:
        building.require_members(path)
    return building


def save_model(building: Building, path: str | Path) -> None:
    """Write a building as a model file. Settings at their defaults are left out, but for a stated `brace_ends`.

    Keys that were given in American units are written in them.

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
    content = building.model_dump(mode="json", exclude_defaults=True)
    storeys = content.pop("storey")
    if content["seismic"].get("framing") == building.framing:  # it follows from the system, and must follow an edit
        del content["seismic"]["framing"]
    if isinstance(building.modelling, BraceModelling) and building.modelling.forbids_sized_ends:
        content.setdefault("modelling", {})["brace_ends"] = "given"  # the default, but only when stated does it bind
    restated = building.written_keys.restated
    blocks = list(_blocks(restated(content)))
    _write([*blocks, *(f"[[storey]]\n{_lines(restated(storey))}" for storey in storeys)], Path(path))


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
