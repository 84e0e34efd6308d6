"""An [archetypes] table with a `script`, which designs its frame for the variable q."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Mapping
from itertools import combinations, product
from pathlib import Path
from typing import Any, NamedTuple

from huntfill.calibration.archetypes import MAX_ARCHETYPES, period_domain, require_short_name
from huntfill.calibration.own_designs import OwnDesign, OwnDesigns, as_archetype
from huntfill.calibration.search import SearchSettings
from huntfill.campaign.case import Case
from huntfill.codes.code import Seismic
from huntfill.errors import InputError, suggestion
from huntfill.inputs.text import relative_to
from huntfill.outputs import file_stem
from huntfill.solvers.history import HistorySettings
from huntfill.study.scripts import load_build_script, load_script_file, varied_scripts
from huntfill.systems.model_file import write_toml
from huntfill.user_models.script_file import ScriptFile
from huntfill.user_models.user_model import UserModel
from huntfill.validated import validate

_LISTS_VARY_IN = ("variables", "seismic")
Choice = dict[tuple[str, str], Any]  # a value for each table and key that varies


class _Member(NamedTuple):
    chosen: Choice
    load: Callable[[float], UserModel]
    keys: Callable[[float], dict[str, Any]] | None  # of its model file; a script with `build()` has none


class ScriptDesigns(OwnDesigns):
    def __init__(self, table: Mapping[str, Any], search: SearchSettings, history: HistorySettings, file: Path) -> None:
        keys = {str(key).lower(): value for key, value in table.items()}
        self._variable, self._where = str(keys.pop("q_variable", "q")), f"{file}: archetypes"
        self._history, self._designs = history, dict[float, dict[str, OwnDesign]]()
        self._script = relative_to(file, str(keys["script"]))
        stem = str(keys.pop("name", self._script.stem))
        make = self._from_build if self._has_build(keys) else lambda keys, chosen: self._from_keys(keys, chosen, file)
        choices = {_named(stem, chosen): chosen for chosen in _choices(keys, self._where)}
        require_short_name(max(choices, key=len), self._where)
        self._members = {name: make(keys, chosen) for name, chosen in choices.items()}
        ends = [self.at(search.q_max), self.at(search.q_min)]
        self._first = {name: _first_case([designs[name] for designs in ends]) for name in self._members}
        self._require_different(ends, search)
        self.groups = self._groups(stem)

    def at(self, q: float) -> dict[str, OwnDesign]:
        if q not in self._designs:
            self._designs[q] = {name: self._design(name, q) for name in self._members}
        return self._designs[q]

    def first_cases(self) -> list[Case]:
        return list(self._first.values())

    def model_files(self, q: float, out: Path) -> list[str]:
        for name, member in self._members.items():
            if member.keys:
                whole = member.keys(q) | {"name": name, "script": self._script.resolve().as_posix()}
                write_toml(whole, out / f"{file_stem(name)}.toml")
        return [f"{file_stem(name)}.toml" if one.keys else str(self._script) for name, one in self._members.items()]

    def _design(self, name: str, q: float) -> OwnDesign:
        """A script says that it has no design by stopping with an error."""
        try:
            model = self._members[name].load(q)
        except InputError as error:
            return OwnDesign(None, str(error))
        return OwnDesign(as_archetype(Case.of(model, self._history), name, q), f"the script {self._script.name}")

    def _has_build(self, keys: Mapping[str, Any]) -> bool:
        """Such a script states its own units and action."""
        if self._script.suffix.lower() != ".py" or set(keys) - {"script", "variables"} or not self._script.is_file():
            return False
        return b"def build" in self._script.read_bytes()

    def _from_build(self, keys: Mapping[str, Any], chosen: Choice) -> _Member:
        base, arguments = load_build_script(self._script), _with_chosen(keys, chosen).get("variables", {})
        for name in sorted({*arguments, self._variable} - set(base.defaults)):
            hint = suggestion(name, base.defaults)
            raise InputError(f"{self._where}: the build() of {self._script.name} has no argument `{name}`.{hint}")
        self._require_free(arguments)
        return _Member(chosen, lambda q: varied_scripts(base, [arguments | {self._variable: q}], self._where)[0], None)

    def _from_keys(self, keys: Mapping[str, Any], chosen: Choice, file: Path) -> _Member:
        own = _with_chosen(keys, chosen)

        def keys_at(q: float) -> dict[str, Any]:
            action = own.get("seismic")
            if isinstance(action, Mapping) and (code := Seismic.chosen(action)[1]):
                others = {key: value for key, value in action.items() if key.lower() != code.factor_key}
                action = others | {code.factor_key: q}
            return own | ({} if action is None else {"seismic": action})

        variables = validate(ScriptFile, keys_at(1.0), self._where).variables
        self._require_free(variables)

        def with_q(q: float) -> dict[str, Any]:
            return keys_at(q) | {"variables": variables | {self._variable: q}}

        return _Member(chosen, lambda q: load_script_file(file, with_q(q)), with_q)

    def _require_free(self, variables: Mapping[str, Any]) -> None:
        if self._variable in variables:
            raise InputError(f"{self._where}: variables.{self._variable}: each trial sets it. Remove it.")

    def _require_different(self, ends: list[dict[str, OwnDesign]], search: SearchSettings) -> None:
        """A variable that the script overlooks would pass for one that does not matter."""
        digests = {name: [designs[name].digest for designs in ends] for name in self._members}
        if all(high == low for high, low in digests.values()):
            raise InputError(
                f"{self._where}: {self._script.name} builds the same frames for q = {search.q_min:g} and"
                f" {search.q_max:g}. It must design them for its variable `{self._variable}`; q_variable names another."
            )
        for one, other in (pair for pair in combinations(digests, 2) if digests[pair[0]] == digests[pair[1]]):
            if (differing := self._differences(one, other)) and all(table == "seismic" for table, _ in differing):
                raise InputError(
                    f"{self._where}: '{one}' and '{other}' would be one frame judged at two sites, because the script"
                    " does not read `seismic`. Give each site a calibration of its own."
                )
            raise InputError(f"{self._where}: {self._script.name} builds the same frames for '{one}' and '{other}'.")

    def _differences(self, one: str, other: str) -> list[tuple[str, str]]:
        first, second = self._members[one].chosen, self._members[other].chosen
        return [place for place in first if first[place] != second[place]]

    def _groups(self, stem: str) -> dict[str, str]:
        """As FEMA P695 (4.3) asks, a group's members differ only in height, and share a domain of periods."""
        of_height = {
            differing[0]
            for one, other in combinations(self._members, 2)
            if len(differing := self._differences(one, other)) == 1
            and not math.isclose(self._first[one].height_m, self._first[other].height_m, rel_tol=0.01)
        }
        return {
            name: _named(stem, {place: value for place, value in member.chosen.items() if place not in of_height})
            + f", {period_domain('other', self._first[name].height_m, self._first[name].seismic)} period"
            for name, member in self._members.items()
        }


def _choices(keys: Mapping[str, Any], where: str) -> list[Choice]:
    options = {
        (table, key): list(values)
        for table in _LISTS_VARY_IN
        if isinstance(keys.get(table), Mapping)
        for key, values in keys[table].items()
        if isinstance(values, list | tuple)
    }
    for (table, key), values in options.items():
        if not values or any(one == other for one, other in combinations(values[: MAX_ARCHETYPES + 1], 2)):
            raise InputError(f"{where}: {table}.{key}: list one or more values, each once.")
    if (count := math.prod(map(len, options.values()))) > MAX_ARCHETYPES:
        raise InputError(f"{where}: the lists make {count:,} archetypes, which is over the limit of {MAX_ARCHETYPES}.")
    varied = {place: values for place, values in options.items() if len(values) > 1}
    return [dict(zip(varied, values, strict=True)) for values in product(*varied.values())]


def _with_chosen(keys: Mapping[str, Any], chosen: Choice) -> dict[str, Any]:
    def value(table: str, key: str, written: Any) -> Any:
        return chosen.get((table, key), written[0]) if isinstance(written, list | tuple) else written

    return dict(keys) | {
        table: {key: value(table, key, written) for key, written in keys[table].items()}
        for table in _LISTS_VARY_IN
        if isinstance(keys.get(table), Mapping)
    }


def _named(stem: str, chosen: Choice) -> str:
    return stem + "".join(
        f" {key}={value if isinstance(value, str) else json.dumps(value)}" for (_, key), value in chosen.items()
    )


def _first_case(designs: list[OwnDesign]) -> Case:
    """An error at both ends of the search is a fault of the input."""
    if case := next((design.case for design in designs if design.case), None):
        return case
    raise InputError(designs[0].origin)
