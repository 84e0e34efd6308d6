"""Demand files for pelicun, the loss engine of the NHERI SimCenter: one for each model and intensity."""

from __future__ import annotations

import logging
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from huntfill.campaign.policy import Verdict
from huntfill.campaign.runs import ModelResults, Run
from huntfill.codes.code import MCE_FACTOR
from huntfill.errors import InputError
from huntfill.outputs import file_stem, write_csv
from huntfill.quantities import Array
from huntfill.results.observations import Observations
from huntfill.results.results import Results
from huntfill.results.stripe_demands import decisive_runs

MAX_LEVELS = 100
_OF_THE_MCE = (0.5 / MCE_FACTOR, 1 / MCE_FACTOR, 1.0)
_FAR = 1.5  # a factor on the intensity, beyond which a run says little of another
_LEVELS_HEADER = ("model", "measure", "level_g", "records", "survived", "collapsed", "undecided", "far", "file")


class _AtLevel(NamedTuple):
    """One record at one intensity."""

    verdict: Verdict
    demands: Array | None = None  # in the order of `_titles`
    is_far: bool = False


def write_demands(results: Results, folder: Path, levels_g: Sequence[float]) -> list[Path]:
    if results.settings.stripes and levels_g:
        raise InputError("--at: these results are stripes, and each gets its own file. Leave it out.")
    if len(levels_g) > MAX_LEVELS or not all(0 < level < np.inf for level in levels_g):
        raise InputError(f"--at: give up to {MAX_LEVELS} intensities in g, each above 0.")
    files, rows = [], []
    for name, model in results.models.items():
        found, seen = results.assessments[name], Observations(model, results.settings)
        levels = sorted(set(levels_g or [float(f"{share * found.s_mt_g:.3g}") for share in _OF_THE_MCE]))
        for level, records in _stripes(seen) if results.settings.stripes else _interpolated(seen, levels):
            stood = [(record, *one.demands.tolist()) for record, one in records.items() if one.demands is not None]
            counts, far = Counter(one.verdict for one in records.values()), sum(one.is_far for one in records.values())
            file = f"demands_{file_stem(name)}_{level:g}g.csv" if stood else ""
            if file:
                titles = _titles(len(model.heights_m))
                files.append(write_csv(folder / file, ["", *titles], [("Units", *titles.values()), *_numbered(stood)]))
            tally = (counts["survived"], counts["collapsed"], counts["undecided"])
            rows.append((name, found.measure, level, len(records), *tally, far, file, " | ".join(r[0] for r in stood)))
            if far:
                logging.getLogger("huntfill").warning(
                    "%s: at %g g, %d of %d records have no run within a factor of %g, so their demands are rough."
                    " Stripes at that level would give them exactly.", name, level, far, len(stood), _FAR,
                )  # fmt: skip
    return [*files, write_csv(folder / "pelicun_levels.csv", (*_LEVELS_HEADER, "rows"), rows)]


def _numbered(rows: Sequence[tuple[object, ...]]) -> list[tuple[object, ...]]:
    """pelicun takes the first column for the number of a sample."""
    return [(number, *row[1:]) for number, row in enumerate(rows)]


def _titles(storeys: int) -> dict[str, str]:
    """Type, place and direction, each with its unit. The ground is floor 0."""
    each = range(1, storeys + 1)
    return {
        **{f"PID-{storey}-1": "unitless" for storey in each},
        **{f"PFA-{floor}-1": "g" for floor in (0, *each)},
        **{f"RID-{storey}-1": "unitless" for storey in each},
    }


def _demands(model: ModelResults, run: Run) -> Array:
    history, ground_g = run.history, run.sa_g * model.factor(run.record, "pga")
    return np.array([*history.peak_drifts, ground_g, *history.peak_floor_accel_g, *history.residual_drifts])


def _stripes(seen: Observations) -> Iterator[tuple[float, dict[str, _AtLevel]]]:
    for level, runs in decisive_runs(seen.model, seen.verdict).items():
        verdicts = [seen.verdict(run) for run in runs]
        yield level, {
            run.record: _AtLevel(verdict, _demands(seen.model, run) if verdict == "survived" else None)
            for run, verdict in zip(runs, verdicts, strict=True)
        }  # fmt: skip


def _interpolated(seen: Observations, levels_g: Sequence[float]) -> Iterator[tuple[float, dict[str, _AtLevel]]]:
    measure = seen.settings.assessment.measure
    for level in levels_g:
        yield level, {name: _on_curve(seen, name, level / seen.model.factor(name, measure)) for name in seen.runs}


def _on_curve(seen: Observations, record: str, sa_g: float) -> _AtLevel:
    """Straight between the runs that stood, and from the frame at rest up to the first. `sa_g` is the record's own."""
    bounds = seen.bounds.get(record)
    if bounds is None or bounds.sa_g is None or (bounds.censored and sa_g > bounds.sa_g):
        return _AtLevel("undecided")
    if not bounds.censored and sa_g >= bounds.sa_g:
        return _AtLevel("collapsed")
    # Runs beyond a collapse drift that is below the cap still shape the curve up to it.
    stood = [run for run in seen.runs[record] if run.history.outcome == "survived"]
    stood = [run for run in stood if run.sa_g <= (bounds.upper_g or np.inf)]
    if not stood:
        return _AtLevel("undecided")
    levels, demands = [0.0, *(run.sa_g for run in stood)], [_demands(seen.model, run) for run in stood]
    demands.insert(0, np.zeros_like(demands[0]))
    is_far = min(abs(np.log(level / sa_g)) for level in levels[1:]) > np.log(_FAR)
    if (above := bisect_left(levels, sa_g)) == len(levels):  # within the bracket of collapse
        return _AtLevel("survived", demands[-1], is_far)
    share = (sa_g - levels[above - 1]) / (levels[above] - levels[above - 1])
    return _AtLevel("survived", (1 - share) * demands[above - 1] + share * demands[above], is_far)
