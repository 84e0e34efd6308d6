"""Reading and writing device files."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from huntfill.devices.device import Device
from huntfill.inputs.toml import read_toml
from huntfill.validated import validate

_WIDTH = 118


def load_device(path: str | Path) -> Device:
    """Read a device file, as `fit` writes it or as written by hand.

    Parameters
    ----------
    path : str or Path

    Returns
    -------
    Device
        Named after its file, unless that gives a name.

    Examples
    --------
    >>> huntfill.load_device("models/devices/made-up.toml").design_strength_kN
    400.0
    """
    keys = read_toml(Path(path))
    named = {} if "name" in map(str.lower, keys) else {"name": Path(path).stem}
    return validate(Device, named | keys, path)


def device_text(keys: Mapping[str, Any], remarks: Sequence[str] = ()) -> str:
    """A key whose value is None is left as a comment, for the user to fill in."""
    lines = [line for remark in remarks for line in comment_lines(remark)]
    lines += [_line(key, value) for key, value in keys.items() if not isinstance(value, dict)]
    for heading, table in keys.items():
        if isinstance(table, dict):
            lines += ["", f"[{heading}]", *(_line(key, value) for key, value in table.items())]
    return "\n".join(lines) + "\n"


def comment_lines(text: str) -> list[str]:
    """For TOML, Python and Tcl, where a backslash would join the next line and a brace would open a block."""
    safe = "".join(character if character.isprintable() and character not in "\\{}" else " " for character in text)
    return textwrap.wrap(safe, _WIDTH, initial_indent="# ", subsequent_indent="# ")


def _line(key: str, value: Any) -> str:
    if value is None:
        return f"# {key} ="
    if not (isinstance(value, tuple) and value and isinstance(value[0], tuple)):
        return f"{key} = {_written(value)}"
    rows, lines = [_written(row) + "," for row in value], [""]
    for row in rows:
        if lines[-1] and (key == "opensees" or len(lines[-1] + row) > _WIDTH - 5):
            lines.append("")
        lines[-1] += f" {row}"
    return f"{key} = [\n" + "".join(f"   {line}\n" for line in lines) + "]"


def _written(value: Any) -> str:
    """JSON's strings, numbers, booleans and lists of them are TOML's too, but for a few characters."""
    return "".join(c if c.isprintable() else "?" for c in json.dumps(value, ensure_ascii=False))
