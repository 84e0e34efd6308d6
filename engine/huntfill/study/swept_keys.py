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
    tables: tuple[str, ...]  # empty for the top level
    key: str
    storey: int | None = None  # from 1; otherwise all

    @classmethod
    def find(cls, building: Building, written: str) -> SweptKey | None:
        """A key of both the top level and the storeys is set in both, or a storey's own value would hide it."""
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
        tables = ("", "storey") if {"", "storey"} <= holding.keys() else tuple(holding)[:1]
        return cls(tables, holding[tables[0]], int(parts["storey"]) if parts["storey"] else None)

    def set_in(self, building: Building, value: Any, where: str) -> Building:
        if self.storey is not None and not 1 <= self.storey <= len(building.storey):
            raise InputError(f"{where}: {building.name} has the storeys 1 to {len(building.storey)}.")
        building, new, changes = building.without_implied_walls(), {self.key: value}, dict[str, Any]()
        for table in self.tables:
            if table == "storey":
                changes[table] = [
                    changed(storey, where, **new) if self.storey in (None, number) else storey
                    for number, storey in enumerate(building.storey, start=1)
                ]
            else:
                changes |= {table: changed(building.value(table), where, **new)} if table else new
        return changed(building, where, **changes)


def key_in(settings: Settings, written: str) -> str | None:
    return next((key for key in settings.all_keys() if key.lower() == written.lower()), None)


def keys_of(building: Building) -> list[str]:
    return [key for _, settings in _tables_of(building) for key in settings.all_keys() if key not in _NOT_SWEPT]


def _tables_of(building: Building) -> Iterator[tuple[str, Settings]]:
    yield "", building
    for table in _TABLES:
        if settings := building.value(table):
            yield table, settings[0] if table == "storey" else settings
