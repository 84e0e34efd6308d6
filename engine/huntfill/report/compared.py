"""Models that are set side by side: which they are, what each is called, and what keeps them from being alike."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

from huntfill.assessment.settings import AssessmentSettings
from huntfill.campaign.runs import ModelResults
from huntfill.errors import InputError
from huntfill.report.style import one_of
from huntfill.results.results import Results
from huntfill.results.store import load_results
from huntfill.results.summary import ModelAssessment
from huntfill.results.tabular import SCALING_NAMES

Source = Results | str | PathLike[str]
Sources = Source | Sequence[Source] | Mapping[str, Source]
Names = str | Sequence[str] | None

MAX_COMPARED = 60


@dataclass(frozen=True, eq=False)
class Compared:
    results: Results
    name: str
    label: str
    origin: str = ""  # what its results are called
    style: Mapping[str, Any] = field(default_factory=dict)

    @property
    def found(self) -> ModelResults:
        return self.results.models[self.name]

    @property
    def verdict(self) -> ModelAssessment:
        return self.results.assessments[self.name]


def chosen_models(sources: Sources, names: Names) -> list[Compared]:
    """Without names, the first model of one set of results, or all the models as written of each in a list."""
    opened = _opened(sources)
    if names is None and isinstance(sources, Results | str | PathLike):
        names = next(iter(opened[0][1].models))
    wanted = [names] if isinstance(names, str) else names
    for name in wanted or ():
        one_of(dict.fromkeys(known for _, results in opened for known in results.models), name, "model")
    found = [
        Compared(results, name, name, origin)
        for origin, results in opened
        for name in (results.overall.unvaried if wanted is None else wanted)
        if name in results.models
    ]
    if not 0 < len(found) <= MAX_COMPARED:
        raise InputError(f"{len(found)} models were chosen. Choose from 1 to {MAX_COMPARED}.")
    if isinstance(sources, Mapping):
        counts = Counter(one.origin for one in found)
        return [replace(one, label=one.origin if counts[one.origin] == 1 else _in_full(one)) for one in found]
    return told_apart(found)


def told_apart(models: Sequence[Compared]) -> list[Compared]:
    """Equal labels gain the name of their results, or else a number."""
    for renamed in (lambda one, _: _in_full(one), lambda one, number: f"{one.label} ({number})"):
        counts = Counter(one.label for one in models)
        models = [
            replace(one, label=renamed(one, number)) if counts[one.label] > 1 else one  # type: ignore[no-untyped-call]
            for number, one in enumerate(models, start=1)
        ]
    return list(models)


def _in_full(one: Compared) -> str:
    return f"{one.name}, {one.origin}" if one.origin else one.name


def _opened(sources: Sources) -> list[tuple[str, Results]]:
    if isinstance(sources, Mapping):
        return [(str(label), _open(source)) for label, source in sources.items()]
    listed = [sources] if isinstance(sources, Results | str | PathLike) else list(sources)
    paths = [None if isinstance(source, Results) else Path(source).resolve() for source in listed]
    for path in (path for path, count in Counter(filter(None, paths)).items() if count > 1):
        raise InputError(f"{path}: this folder is given twice.")
    return [(_short_name(path, paths), _open(source)) for path, source in zip(paths, listed, strict=True)]


def _open(source: Source) -> Results:
    return source if isinstance(source, Results) else load_results(Path(source))


def _short_name(path: Path | None, paths: Sequence[Path | None]) -> str:
    """The last part of it that no other folder has there."""
    if path is None:
        return ""
    others = [other.parts[::-1] for other in paths if other and other != path]
    unshared = (
        part
        for depth, part in enumerate(path.parts[::-1])
        if all(other[depth : depth + 1] != (part,) for other in others)
    )
    return next(unshared, "/".join(path.parts[-2:]))


def _records(one: Compared) -> str:
    return f"{len(one.found.runs_by_record())} records"


_CONDITIONS: dict[str, Callable[[Compared], str]] = {
    "intensity measure": lambda one: one.verdict.measure,
    "kind of analysis": lambda one: "stripes" if one.results.settings.stripes else "IDA",
    "scaling": lambda one: SCALING_NAMES[one.results.settings.records.scaling],
    "drift that is collapse": lambda one: f"{one.verdict.collapse_drift or one.found.history_settings.drift_cap:.1%}",
    "accepted probability of collapse": lambda one: f"{one.results.settings.assessment.probability:.0%}",
    "quality ratings": lambda one: one.results.settings.assessment.ratings,
    "total dispersion": lambda one: _total_dispersion(one.results.settings.assessment),
    "dispersion that is added for the MAF": lambda one: f"{one.results.settings.assessment.beta_u:g}",
    "estimator of S_CT": lambda one: one.results.settings.assessment.estimator,
    "IDA slope that is collapse": lambda one: f"{one.results.settings.ida.slope_limit or 'none'}",
    "hazard curve, on which the MAF rests": lambda one: _hazard(one),
}


def _hazard(one: Compared) -> str:
    hazard, ground = one.results.settings.hazard, f"{one.found.seismic.ground_acceleration_g:.3g} g"
    if not (files := [file for file in (hazard.file, hazard.avg_sa_file) if file]):
        return f"assumed for {ground} with k = {hazard.k:g}"
    site = f" at site {hazard.site}" * (hazard.site is not None)
    return f"{' and '.join(files)}{site}{f' scaled to {ground}' * hazard.scale_to_code}"


def _total_dispersion(settings: AssessmentSettings) -> str:
    return "measured" if settings.beta == "measured" else f"{settings.beta_total or 'from the ratings'}"


def differences(models: Sequence[Compared]) -> Iterator[str]:
    """Of the conditions that they were judged under."""
    suites = {frozenset(record.sha256 for record in one.results.records) for one in models}
    if len(suites) > 1:
        yield f"The models were shaken by different records: {_by_value(models, _records)}."
    for what, value_of in _CONDITIONS.items():
        if len(set(map(value_of, models))) > 1:
            yield f"The models differ in the {what}: {_by_value(models, value_of)}."


def _by_value(models: Sequence[Compared], value_of: Callable[[Compared], str]) -> str:
    labels: dict[str, list[str]] = {}
    for one in models:
        labels.setdefault(value_of(one), []).append(one.label)
    return "; ".join(f"{value} for {' and '.join(names)}" for value, names in labels.items())
