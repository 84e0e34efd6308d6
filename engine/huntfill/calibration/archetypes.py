"""The [archetypes] table: every combination of its lists is a building, in one of FEMA P695's performance groups."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import Field

from huntfill.building.building import MAX_FRAMES
from huntfill.codes.asce7_16.action import p695_period_s
from huntfill.codes.code import CODES, Framing, Seismic
from huntfill.design.sizing import MAX_DESIGN_STOREYS
from huntfill.errors import InputError
from huntfill.systems import Building
from huntfill.systems.model_file import with_files_in
from huntfill.validated import Settings, changed, validate

MAX_ARCHETYPES = 200
_LONGEST_NAME = 100
_ANY_Q = 4.0  # each trial sets its own
# Archetypes that differ only in these share a group, if their periods lie in the same domain: FEMA P695, 4.3.
_WITHIN_A_GROUP = ("storeys", "height_m", "first_height_m", "floor_area_m2", "frames_per_direction", "bays")

KeyPath = tuple[str, ...]  # a key, after the tables that hold it


class Massing(Settings):
    """The keys that take the place of a model's [[storey]] tables. All others are a model's own."""

    storeys: int = Field(ge=1, le=MAX_DESIGN_STOREYS)
    height_m: float = Field(ge=1, le=20)
    first_height_m: float | None = Field(default=None, ge=1, le=20)
    floor_area_m2: float = Field(ge=10, le=20_000)
    floor_load_kN_m2: float = Field(ge=1, le=25)
    roof_load_kN_m2: float | None = Field(default=None, ge=1, le=25)
    strip_m: float | None = Field(default=None, ge=0, le=20)
    frames_per_direction: int = Field(default=2, ge=1, le=MAX_FRAMES)

    def storey_tables(self) -> list[dict[str, float]]:
        heights = [self.first_height_m or self.height_m] + [self.height_m] * (self.storeys - 1)
        loads = [self.floor_load_kN_m2] * (self.storeys - 1) + [self.roof_load_kN_m2 or self.floor_load_kN_m2]
        return [{"height_m": h, "weight_kN": w * self.floor_area_m2} for h, w in zip(heights, loads, strict=True)]


class Archetype(NamedTuple):
    building: Building
    group: str


def read_archetypes(table: Mapping[str, Any], file: Path) -> list[Archetype]:
    source = f"{file}: archetypes"
    options = dict(_options(table, (), source))
    if (count := math.prod(map(len, options.values()))) > MAX_ARCHETYPES:
        raise InputError(f"{source}: the lists make {count:,} archetypes, which is over the limit of {MAX_ARCHETYPES}.")
    combinations = [dict(zip(options, values, strict=True)) for values in product(*options.values())]
    known = {place for chosen in combinations for place in chosen if _belongs(place, chosen)}
    found: dict[str, Archetype] = {}
    listed_frames = options.get(("frames_per_direction",), [])
    for chosen in combinations:
        # With a list of systems or codes, each takes the keys that are its own.
        own = {place: value for place, value in chosen.items() if _belongs(place, chosen) or place not in known}
        varied = {place: value for place, value in own.items() if len(options[place]) > 1}
        one = _archetype(with_files_in(file.parent, _nested(own)), varied, listed_frames, source)
        found[one.building.name] = one
    return list(found.values())


def _options(table: Mapping[str, Any], within: KeyPath, source: str) -> Iterator[tuple[KeyPath, list[Any]]]:
    for key, value in table.items():
        place = (*within, str(key).lower())
        values = list(value) if isinstance(value, list | tuple) else [value]
        if sum(str(other).lower() == place[-1] for other in table) > 1:
            raise InputError(f"{source}: '{'.'.join(place)}' is given twice.")
        if place in (("name",), ("storey",)):
            raise InputError(f"{source}: {key}: archetypes get their own. For a particular frame, use `models`.")
        if isinstance(value, Mapping):
            yield from _options(value, place, source)
        elif not values or any(isinstance(one, Mapping | list | tuple) for one in values):
            raise InputError(f"{source}: {'.'.join(place)}: give a value, or a list of one or more plain values.")
        elif place not in {("seismic", code.factor_key) for code in CODES.values()}:
            yield place, values


def _nested(chosen: Mapping[KeyPath, Any]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for (*tables, key), value in chosen.items():
        table = keys
        for name in tables:
            table = table.setdefault(name, {})
        table[key] = value
    return keys


def _fields(kind: type[Settings] | None) -> dict[str, Any]:
    if kind is None:
        return {}
    return {key.lower(): kind.model_fields[kind.metric_key(key)].annotation for key in kind.all_keys()}


def _belongs(place: KeyPath, chosen: Mapping[KeyPath, Any]) -> bool:
    keys = _nested(chosen)
    fields = _fields(Building.chosen(keys)[1])
    if len(place) > 1 and place[0] in ("seismic", "modelling"):
        return place[1] in _fields(
            Seismic.chosen(keys["seismic"])[1] if place[0] == "seismic" else fields.get(place[0])
        )
    return place[0] in fields or place[0] in _fields(Massing)


def _archetype(keys: dict[str, Any], varied: Mapping[KeyPath, Any], listed_frames: list[Any], source: str) -> Archetype:
    """A gravity frame is stated as the share of each of the fewest frames that are listed."""
    massing = validate(Massing, {key: keys.pop(key) for key in _fields(Massing) if key in keys}, source)
    if system := Building.chosen(keys)[1]:
        keys = {**system.archetype_defaults, **keys}
    if isinstance(action := keys.get("seismic"), dict) and (code := Seismic.chosen(action)[1]):
        action[code.factor_key] = _ANY_Q
    listed = (changed(massing, source, frames_per_direction=frames) for frames in listed_frames)
    fewest = min(one.frames_per_direction for one in (massing, *listed))
    of_massing = {"frames_per_direction": fewest, "storey": massing.storey_tables()}
    building = validate(Building, keys | {"name": "-"} | of_massing, source)
    if "gravity_share" not in keys:
        building = _with_floor_strip(building, massing)
    kind = building.label
    labels = {
        place[-1]: f" {'.'.join(place[1:] if place[0] == 'seismic' else place)}={value}"
        for place, value in varied.items()
        if place not in (("system",), ("bracing",), ("storeys",))
    }
    name = f"{kind}-{massing.storeys}{''.join(labels.values())}"
    require_short_name(name, source)
    group = kind + "".join(label for key, label in labels.items() if Massing.metric_key(key) not in _WITHIN_A_GROUP)
    building = building.with_frames(massing.frames_per_direction).model_copy(update={"name": name})
    height_m = sum(storey.height_m for storey in building.storey)
    return Archetype(building, f"{group}, {period_domain(building.framing, height_m, building.seismic)} period")


def require_short_name(name: str, source: str) -> None:
    if len(name) > _LONGEST_NAME:
        raise InputError(f"{source}: so many keys vary that the name '{name}' is too long. Split the calibration.")


def _with_floor_strip(building: Building, massing: Massing) -> Building:
    """The beams carry a strip of floor, and the columns the same strip over half a bay beyond each end of the frame."""
    load = massing.floor_load_kN_m2 * (building.bay_m / 2 if massing.strip_m is None else massing.strip_m)
    loads = {"beam_load_kN_m": round(load, 2), "column_load_kN": round(load * building.bay_m / (building.bays + 1), 2)}
    unstated = {key: value for key, value in loads.items() if building.design.value(key) is None}
    return building.model_copy(update={"design": building.design.model_copy(update=unstated)})


def period_domain(framing: Framing, height_m: float, code: Seismic) -> str:
    """By P695's formula, so that an archetype stays in its group at every q."""
    return "short" if p695_period_s(framing, height_m, float(code.elastic_g(1.0))) < code.corner_s else "long"
