"""Where a key of a sweep stands in a model file, and the model with another value there."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from huntfill.errors import InputError
from huntfill.systems import Building
from huntfill.validated import Settings, changed

_TABLES = ("storey", "seismic", "gravity_frame", "design")  # a bare key is sought in this order, after the top level
_NOT_SWEPT = ("name", "modelling", *_TABLES)
_WRITTEN = re.compile(r"(?:(?P<table>\w+)(?:\[(?P<storey>\d+)\])?\.)?(?P<key>\w+)")


class SweptKey(NamedTuple):
    table: str  # empty for the top level
    key: str
    storey: int | None = None  # from 1; otherwise all

    @classmethod
    def find(cls, building: Building, written: str) -> SweptKey | None:
        """A key of both the top level and the storeys is set in the storeys, whose own values come first."""
        parts = _WRITTEN.fullmatch(written.lower())
        if not parts or parts["key"] in _NOT_SWEPT or (parts["storey"] and parts["table"] != "storey"):
            return None
        holding = {
            table: key
            for table, settings in _tables_of(building)
            if parts["table"] in (None, table) and (key := key_in(settings, parts["key"]))
        }
        if not holding:
            return None
        table = "storey" if "storey" in holding else next(iter(holding))
        return cls(table, holding[table], int(parts["storey"]) if parts["storey"] else None)

    def set_in(self, building: Building, value: Any, where: str) -> Building:
        if self.storey is not None and not 1 <= self.storey <= len(building.storey):
            raise InputError(f"{where}: {building.name} has the storeys 1 to {len(building.storey)}.")
        building, changes = building.without_implied_walls(), {self.key: value}
        if self.table == "storey":
            storeys = [
                changed(storey, where, **changes) if self.storey in (None, number) else storey
                for number, storey in enumerate(building.storey, start=1)
            ]
            return changed(building, where, storey=storeys, **self._hidden_in(building))
        if self.table:
            changes = {self.table: changed(building.value(self.table), where, **changes)}
        return changed(building, where, **changes)

    def _hidden_in(self, building: Building) -> dict[str, None]:
        """The frame's value for all storeys, once each has its own."""
        key = building.metric_key(self.key)
        field = type(building).model_fields.get(key)
        return {key: None} if field and field.default is None and self.storey is None else {}


def storeys_with_own(building: Building, setting: str) -> list[int]:
    """From 1, those that state a value in place of this key of [modelling]."""
    return [number for number, storey in enumerate(building.storey, start=1) if dict(storey).get(setting) is not None]


def without_own_in_storeys(building: Building, setting: str) -> Building:
    """So that this key of [modelling] reaches them all."""
    if not storeys_with_own(building, setting):
        return building
    return building.model_copy(update={"storey": tuple(s.model_copy(update={setting: None}) for s in building.storey)})


def key_in(settings: Settings, written: str) -> str | None:
    return next((key for key in settings.all_keys() if key.lower() == written.lower()), None)


def keys_of(building: Building) -> list[str]:
    return [key for _, settings in _tables_of(building) for key in settings.all_keys() if key not in _NOT_SWEPT]


def _tables_of(building: Building) -> Iterator[tuple[str, Settings]]:
    yield "", building
    for table in _TABLES:
        if settings := building.value(table):
            yield table, settings[0] if table == "storey" else settings
