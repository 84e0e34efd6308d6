"""Results of single analyses to and from JSON values. Field names are part of the store's format."""

from __future__ import annotations

from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from huntfill.solvers.history import History
from huntfill.solvers.modal import Modal
from huntfill.solvers.pushover import BraceEvent, PushoverCurve

HISTORY_FIELDS = tuple(field.name for field in fields(History) if field.name != "trace")


def to_plain(value: Any) -> Any:
    """Dataclasses, arrays and tuples as dictionaries and lists. A number that is not finite becomes None."""
    if isinstance(value, History):
        return {name: getattr(value, name) for name in HISTORY_FIELDS}
    if is_dataclass(value):
        return {field.name: to_plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, np.ndarray | np.generic):
        return to_plain(value.tolist())
    if isinstance(value, dict):
        return {key: to_plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [to_plain(item) for item in value]
    return None if isinstance(value, float) and not np.isfinite(value) else value


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def history_from(plain: dict[str, Any]) -> History:
    return History(**{name: _frozen(plain[name]) for name in HISTORY_FIELDS if name in plain})


def modal_from(plain: dict[str, Any]) -> Modal:
    return Modal(**{name: _frozen(value) for name, value in plain.items()})


def pushover_from(plain: dict[str, Any]) -> PushoverCurve:
    arrays = {name: np.array(plain[name]) for name in ("base_shear_kN", "floor_displacements_m", "pattern")}
    events = tuple(BraceEvent(**event) for event in plain["events"])
    return PushoverCurve(**arrays, events=events, ending=plain["ending"], step_drift=plain["step_drift"])
