"""Reading and writing device files."""

from __future__ import annotations

from pathlib import Path

from huntfill.devices.device import Device
from huntfill.inputs.toml import read_toml
from huntfill.validated import validate


def load_device(path: str | Path) -> Device:
    """Read a device file, as `fit` writes it or as written by hand.

    Parameters
    ----------
    path : str or Path

    Returns
    -------
    Device
        Named after its file, unless that gives a name.
    """
    keys = read_toml(Path(path))
    named = {} if "name" in map(str.lower, keys) else {"name": Path(path).stem}
    return validate(Device, named | keys, path)
