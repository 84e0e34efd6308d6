"""results.h5: a whole campaign in one file, replaced atomically. docs/store.md gives the layout."""

from __future__ import annotations

import json
import math
import shutil
from dataclasses import replace
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from huntfill.campaign import folder
from huntfill.campaign.device_loop import DeviceLoop
from huntfill.campaign.runs import ModelResults, RecordFacts, Run, Sample, run_arrays
from huntfill.errors import InputError
from huntfill.keys import digest_of
from huntfill.mesh.parts import EVENTS
from huntfill.results.checksums import open_hdf5, write_hdf5
from huntfill.results.results import Results
from huntfill.serialisation import from_json_value, to_json_value
from huntfill.solvers.modal import Modal
from huntfill.solvers.pushover import PushoverCurve
from huntfill.user_models.cross_check import CrossCheck
from huntfill.user_models.outline import Outline
from huntfill.validated import require
from huntfill.version import renumbered

FORMAT_VERSION = 3
_EARLIER = "earlier"
_DAMAGE = (OSError, LookupError, ValueError, TypeError, RuntimeError, OverflowError, MemoryError)
_TEXT_COLUMNS = (*EVENTS, "message", "peaks", "demands", "limit")  # kept as JSON: one list for all runs
_OF_SOME_MODELS: dict[str, Any] = {"outline": Outline, "cross_check": CrossCheck, "device_loop": DeviceLoop}


def write_results(out: Path, results: Results) -> None:
    path = out / folder.RESULTS
    identity = digest_of(
        [
            {name: _analyses(model) for name, model in results.models.items()},
            [record.sha256 for record in results.records],
            [results.study[key] for key in ("solver", "history", "pushover")],
        ]
    )[:12]
    _keep_earlier(path, identity)
    # Built in memory: HDF5 does not report a full disk cleanly.
    with h5py.File(path.name, "w", driver="core", backing_store=False) as file:
        file.attrs["format_version"], file.attrs["identity"] = FORMAT_VERSION, identity
        for name in ("study", "versions", "records", "summary"):
            _put_json(file, name, to_json_value(getattr(results, name)))
        file["spectrum_periods_s"], file["spectra_g"] = results.spectrum_periods_s, results.spectra_g
        # Groups are numbered: a model's name may hold a slash.
        for number, model in enumerate(results.models.values()):
            _put_model(file.create_group(f"models/{number}"), model)
        file.flush()
        image = file.id.get_file_image()
    write_hdf5(path, image)


def _analyses(model: ModelResults) -> list[Any]:
    runs = (*model.runs, *model.audit_runs, *(run for sample in model.samples for run in sample.runs))
    made = [[run.record, run.sa_g, run.stripe_g, run.history.outcome] for run in runs]
    return [model.sha256, made, [sample.values for sample in model.samples]]


def _keep_earlier(path: Path, identity: str) -> None:
    """Results that hold other analyses are set aside, not overwritten. Only their assessment is ever replaced."""
    try:
        with open_hdf5(path) as file:
            old = str(file.attrs["identity"])
    except _DAMAGE:
        old = "unknown"
    if path.exists() and old != identity:
        (path.parent / _EARLIER).mkdir(exist_ok=True)
        with folder.replacing(path.parent / _EARLIER / f"{old if old.isalnum() else 'unknown'}.h5") as partial:
            shutil.copyfile(path, partial)


def _put_json(group: Any, name: str, content: Any) -> None:
    data = np.frombuffer(json.dumps(content).encode(), np.uint8)
    group.create_dataset(f"{name}.json", data=data, compression="gzip")


def _get_json(group: Any, name: str) -> Any:
    return json.loads(group[f"{name}.json"][()].tobytes())


def _put_model(group: Any, model: ModelResults) -> None:
    facts = ("name", "description", "sha256", "heights_m", "weights_kN", "modal", "modal_across", "intensities_g")
    _put_json(group, "model", {name: to_json_value(getattr(model, name)) for name in (*facts, *_OF_SOME_MODELS)})
    _put_json(group, "pushovers", to_json_value(model.pushovers))
    _put_json(
        group, "samples", [to_json_value(replace(one, runs=())) | {"runs": len(one.runs)} for one in model.samples]
    )
    sample_runs = tuple(run for sample in model.samples for run in sample.runs)
    for name, runs in (("runs", model.runs), ("audit_runs", model.audit_runs), ("sample_runs", sample_runs)):
        table = group.create_group(name)
        for column, values in run_arrays(runs, len(model.heights_m)).items():
            table[column] = np.char.encode(values, "utf-8") if values.dtype.kind == "U" else values
        for column in _TEXT_COLUMNS:
            _put_json(table, column, to_json_value([getattr(run.history, column) for run in runs]))
        _put_json(table, "versions", [run.versions for run in runs])


def load_results(path: str | Path) -> Results:
    """Open the results of a study, of this release or an earlier one.

    Parameters
    ----------
    path : str or Path
        A results folder, or one of its .h5 files.

    Returns
    -------
    Results

    Examples
    --------
    >>> list(huntfill.load_results("results/xbf3").assessments)
    ['xbf3']
    """
    require(path, str | PathLike, "load_results: path")
    path = Path(path)
    folder.require_kind(path, "study", "Give the folder of one of its trials, such as q4.")
    if path.is_dir() and not (path / folder.RESULTS).exists() and (path / folder.JOURNAL).exists():
        raise InputError(f"{path}: this campaign has not finished. See `huntfill status`, or run it again to resume.")
    path = path / folder.RESULTS if path.is_dir() else path
    if not path.is_file():
        raise InputError(f"{path}: no results here. Give the folder that `huntfill run --out` wrote.")
    try:
        with open_hdf5(path) as file:
            version = int(file.attrs["format_version"])
            if version > FORMAT_VERSION:
                raise InputError(f"{path}: written by a newer huntfill (format {version}). Upgrade to open it.")
            models = [_get_model(file[f"models/{number}"], version) for number in range(len(file["models"]))]
            versions = _get_json(file, "versions")
            return Results(
                study=_get_json(file, "study"),
                versions=renumbered(versions) if version > 1 else versions,
                records=tuple(RecordFacts(**facts) for facts in _get_json(file, "records")),
                spectrum_periods_s=file["spectrum_periods_s"][()],
                spectra_g=file["spectra_g"][()],
                models={model.name: model for model in models},
                summary=_get_json(file, "summary"),
            )
    except PermissionError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None
    except _DAMAGE as error:
        raise InputError(f"{path}: damaged, or not huntfill's results ({error}). {_how_to_rebuild(path)}") from None


def _how_to_rebuild(path: Path) -> str:
    """A calibration's trials, and results that were set aside, lie a folder below their journal."""
    here = path.resolve().parent
    if (here / folder.JOURNAL).exists():
        again, out = "Run the same `huntfill run` again", here
    elif not (here.parent / folder.JOURNAL).exists():
        return f"There is no {folder.JOURNAL} to rebuild it from: restore a copy, or run the study again."
    elif here.name == _EARLIER:
        again, out = "Run the study as it was then", here.parent
    else:
        again, out = "Run the same `huntfill calibrate` again", here.parent
    return f"{again}, with --out {out}: that rebuilds the results from {folder.JOURNAL}, and repeats no analysis."


def _get_model(group: Any, version: int) -> ModelResults:
    facts = _get_json(group, "model")
    return ModelResults(
        **{name: facts[name] for name in ("name", "description", "sha256", "intensities_g")},
        heights_m=np.array(facts["heights_m"]),
        weights_kN=np.array(facts["weights_kN"]),
        modal=from_json_value(Modal, facts["modal"]),
        modal_across=from_json_value(Modal, facts["modal_across"]) if facts.get("modal_across") else None,
        pushovers={
            name: from_json_value(PushoverCurve, curve) for name, curve in _get_json(group, "pushovers").items()
        },
        runs=_get_runs(group["runs"]),
        audit_runs=_get_runs(group["audit_runs"]),
        samples=_get_samples(group) if version > 1 else (),
        at_lower_bound=version == 1,
        **{name: from_json_value(kind, facts[name]) for name, kind in _OF_SOME_MODELS.items() if facts.get(name)},
    )


def _get_samples(group: Any) -> tuple[Sample, ...]:
    runs = iter(_get_runs(group["sample_runs"]))
    return tuple(Sample(**one | {"runs": tuple(islice(runs, one["runs"]))}) for one in _get_json(group, "samples"))


def _get_runs(table: Any) -> tuple[Run, ...]:
    columns = {name: table[name][()].tolist() for name in table if not name.endswith(".json")}
    columns |= {name: _get_json(table, name) for name in (*_TEXT_COLUMNS, "versions") if f"{name}.json" in table}
    runs = []
    for values in zip(*columns.values(), strict=True):
        row = {name: _restored(value) for name, value in zip(columns, values, strict=True)}
        runs.append(from_json_value(Run, row | {"history": row, "versions": renumbered(row.get("versions", {}))}))
    return tuple(runs)


def _restored(value: Any) -> Any:
    """NaN stands for a value, or a list of them, that the run does not have."""
    if isinstance(value, bytes):
        return value.decode()
    if isinstance(value, list):
        return [] if value and _restored(value[0]) is None else value
    return None if isinstance(value, float) and math.isnan(value) else value
