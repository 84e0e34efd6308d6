"""The [[trial]] tables: frames that were designed elsewhere, for each q."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile
from pathlib import Path
from typing import NamedTuple

from pydantic import Field

from huntfill.calibration.archetypes import MAX_ARCHETYPES
from huntfill.calibration.own_designs import OwnDesign, OwnDesigns, as_archetype
from huntfill.calibration.search import LARGEST_Q
from huntfill.campaign.case import Case
from huntfill.errors import InputError, Problems
from huntfill.inputs.text import relative_to
from huntfill.solvers.history import HistorySettings
from huntfill.study.models import case_of
from huntfill.validated import Settings

MAX_TRIALS = 100
_SAME_HEIGHT = 0.1  # deeper beams may move the floors' nodes a little


class ListedTrial(Settings):
    q: float = Field(ge=1, le=LARGEST_Q)
    models: tuple[str, ...] = Field(min_length=1, max_length=MAX_ARCHETYPES)


class _Listed(NamedTuple):
    written: str
    case: Case


class ListedDesigns(OwnDesigns):
    def __init__(self, trials: Sequence[ListedTrial], history: HistorySettings, file: Path) -> None:
        self._file, where = file, f"{file}: trial"
        self.listed_qs = tuple(sorted((trial.q for trial in trials), reverse=True))
        for q in (q for q, following in pairwise(self.listed_qs) if q == following):
            raise InputError(f"{where}: q = {q:g} is listed twice. Put all its models into one [[trial]].")
        if len({len(trial.models) for trial in trials}) > 1:
            counts = ", ".join(f"{len(trial.models)} at q = {trial.q:g}" for trial in trials)
            raise InputError(f"{where}: every q needs a design of each archetype, but there are {counts}.")
        self._trials = _matched(_loaded(trials, history, file))
        self.groups = dict.fromkeys(self._trials[self.listed_qs[0]], "")
        for name in self.groups:
            _require_one_building(name, {q: listed[name] for q, listed in self._trials.items()}, where)
        self.warnings = (*self._restated_qs(), *self._repeated_designs())

    def at(self, q: float) -> dict[str, OwnDesign]:
        return {
            name: OwnDesign(as_archetype(case, name, q), f"the author of {written}")
            for name, (written, case) in self._trials[q].items()
        }

    def first_cases(self) -> list[Case]:
        return [one.case for listed in self._trials.values() for one in listed.values()]

    def model_files(self, q: float, out: Path) -> list[str]:
        return [str(relative_to(self._file, one.written)) for one in self._trials[q].values()]

    def _restated_qs(self) -> Iterator[str]:
        for q, listed in self._trials.items():
            if others := [
                f"{one.written} states {one.case.seismic.behaviour_factor:g}"
                for one in listed.values()
                if one.case.seismic.behaviour_factor != q
            ]:
                yield f"The trial q = {q:g} takes its models as designed for that q, though {', and '.join(others)}."

    def _repeated_designs(self) -> Iterator[str]:
        for high, low in pairwise(self.listed_qs):
            digests = [{name: one.case.structure.digest for name, one in self._trials[q].items()} for q in (high, low)]
            if digests[0] == digests[1]:
                yield f"The models of q = {low:g} and of q = {high:g} are the same frames. Check that they should be."


def _loaded(trials: Sequence[ListedTrial], history: HistorySettings, file: Path) -> dict[float, list[_Listed]]:
    problems, cases = Problems(), {}
    for written in dict.fromkeys(written for trial in trials for written in trial.models):
        with problems.collect():
            cases[written] = case_of(relative_to(file, written), history)
    for trial in (trial for trial in trials if len(set(trial.models)) < len(trial.models)):
        problems.add(f"{file}: trial: q = {trial.q:g} lists a model twice, which would weigh it double.")
    problems.raise_if_any()
    return {trial.q: [_Listed(written, cases[written]) for written in trial.models] for trial in trials}


def _matched(trials: dict[float, list[_Listed]]) -> dict[float, dict[str, _Listed]]:
    """An archetype is known from q to q by its name, or else by its file's name, or else by its place in the list."""
    lists = list(trials.values())
    by_name = [[one.case.name for one in listed] for listed in lists]
    by_file = [[Path(one.written).stem for one in listed] for listed in lists]
    by_start = [[_shared_start(names) for names in zip(*by_file, strict=True)]] * len(lists)
    by_place = [[f"archetype {place + 1}" for place in range(len(lists[0]))]] * len(lists)
    names = next(
        names
        for names in (by_name, by_file, by_start, by_place)
        if all(all(own) and len(set(own)) == len(own) and set(own) == set(names[0]) for own in names)
    )
    return {q: dict(zip(own, trials[q], strict=True)) for q, own in zip(trials, names, strict=True)}


def _shared_start(names: Sequence[str]) -> str:
    """`low` for low_q4 and low_q5."""
    words = zip(*(re.split(r"(?=[-_ ])", name) for name in names), strict=False)
    return "".join(same[0] for same in takewhile(lambda same: len(set(same)) == 1, words))


def _require_one_building(name: str, designs: dict[float, _Listed], where: str) -> None:
    """Only its members may follow q."""
    (q, first), *others = designs.items()
    for other_q, other in others:
        both = f"{where}: {first.written} at q = {q:g} and {other.written} at q = {other_q:g} both stand for '{name}'"
        storeys = {len(one.case.structure.floors) for one in (first, other)}
        if len(storeys) > 1 or abs(other.case.height_m / first.case.height_m - 1) > _SAME_HEIGHT:
            raise InputError(f"{both}, but differ in height. List the archetypes in the same order for every q.")
        if other.case.seismic.with_behaviour_factor(q) != first.case.seismic.with_behaviour_factor(q):
            raise InputError(f"{both}, but differ in their [seismic] action. Only its q may change.")
