"""Whole campaigns of 44 records with two workers, and some of their runs on tuned OpenSees.

Name frames to run only those: python scripts/benchmarks/campaigns.py xbf3 smf4
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import huntfill
import numpy as np
from huntfill.campaign import analyses
from huntfill.campaign.workers import in_worker
from huntfill.motions.motion import Motion
from huntfill.solvers import get_solver
from huntfill.systems.frame import build_mesh

ROOT = Path(__file__).parents[2]
FRAMES = ("xbf3", "xbf6", "xbf12", "smf4")
RECORDS = huntfill.load_records("p695-far-field")
INELASTIC_DRIFTS = (0.01, 0.04)
REPEATED_RUNS = 3  # on OpenSees


def frame_in(file: Path) -> huntfill.Building:
    model = huntfill.load_model(file)
    assert isinstance(model, huntfill.Building)
    return model


def timed(*arguments: object) -> float:
    """Seconds on the clock for one command of the huntfill in this checkout, from the start of Python."""
    command, start = [sys.executable, "-m", "huntfill", *map(str, arguments)], time.perf_counter()
    subprocess.run(command, env=os.environ | {"PYTHONPATH": str(ROOT / "engine")}, check=True, capture_output=True)
    return time.perf_counter() - start


def campaign(model: Path, out: Path) -> float:
    """With its pushover, its assessment and its report."""
    study = out.with_suffix(".toml")
    study.write_text(f'models = [{json.dumps(str(model))}]\n[records]\nsuite = "p695-far-field"\n')
    return timed("run", study, "--out", out, "--solver", "native", "--jobs", 2)


def times_opensees(out: Path) -> float:
    """Of inelastic runs from across a finished campaign, each repeated on both solvers."""
    (model,) = huntfill.load_results(out).models.values()
    assert model.building
    low, high = INELASTIC_DRIFTS
    runs = [run for run in model.runs if run.history.outcome == "survived" and low < run.history.max_drift < high]
    mesh, motions, seconds = build_mesh(model.building), {record.name: Motion(record) for record in RECORDS}, {}
    for solver in ("opensees", "native"):
        calls = (
            partial(
                analyses.history,
                get_solver(solver),
                mesh,
                model.modal,
                motions[run.record],
                run.scale,
                model.history_settings,
            )
            for run in runs[len(runs) // (2 * REPEATED_RUNS) :: len(runs) // REPEATED_RUNS][:REPEATED_RUNS]
        )
        seconds[solver] = sum(in_worker(call, "benchmark").solver_cpu_s for call in calls)
    return seconds["opensees"] / seconds["native"]


def mean_capacity_g(out: Path) -> float:
    (found,) = huntfill.load_results(out).assessments.values()
    return float(np.exp(np.log(np.array(list(found.capacity_bounds_g.values()), dtype=float)).mean()))


def waits(work: Path) -> None:
    os.environ["HUNTFILL_CACHE_DIR"] = str(work / "cache")
    np.savetxt(work / "record.txt", RECORDS[0].accel_g)
    model, record = ROOT / "models" / "x3.toml", (work / "record.txt", "--dt", RECORDS[0].dt_s, "--units", "g")
    compiling_s = timed("history", model, *record, "--sa", 0.1, "--solver", "native")
    print(f"The first native history, which compiles, takes {compiling_s:.0f} s.")
    print(f"Reading one record takes {timed('record', *record):.1f} s.", flush=True)


def campaigns(names: list[str], work: Path) -> None:
    print("\n| frame | time (s) | times as fast as OpenSees |\n|---|---|---|")
    for name in names:
        seconds = campaign(ROOT / "models" / f"{name}.toml", work / name)
        print(f"| {name} | {seconds:.0f} | {times_opensees(work / name):.0f} |", flush=True)


def growth(work: Path) -> None:
    """Copies of the records, each a little changed so that no run is reused."""
    seconds = []
    for copies in (1, 10):
        records = [
            replace(
                record,
                name=f"{record.name} {n}",
                station=f"{record.station} {n}",
                accel_g=record.accel_g * (1 + n / 1000),
            )
            for n in range(copies)
            for record in RECORDS
        ]
        study, start = huntfill.Study([ROOT / "models" / "xbf3.toml"], records, solver="native"), time.perf_counter()
        huntfill.run_study(study, work / f"copies-{copies}", jobs=2, report=False)
        seconds.append(time.perf_counter() - start)
    print(f"\nxbf3 takes {seconds[0]:.0f} s under 44 records, and {seconds[1] / seconds[0]:.1f} times that under 440.")


def main(names: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        waits(work)
        campaigns(names, work)
        if "xbf3" in names:
            growth(work)


if __name__ == "__main__":
    main(sys.argv[1:] or list(FRAMES))
