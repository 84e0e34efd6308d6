"""A script's history on the native solver, beside the same script on OpenSees and on xara. Times are CPU seconds.

    python scripts/benchmarks/native_scripts.py [MODEL ...]      # by default the examples

OpenSees gets the quicker of huntfill's own run and the bare loop of own_scripts.py, whose handler, solver, algorithm
and test are the quickest over the first steps. It builds the model for each run, as it must. The native solver sets a
frame up once in each worker, so its time is that of a later run. To time xara, install it in an environment of its own,
and name that Python in HUNTFILL_XARA_PYTHON. A run counts if it ends within 5% of the largest drift on OpenSees.
Runs that collapse or fail end at other times on each program, so the record is halved until OpenSees survives it.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import huntfill
import numpy as np
from huntfill.campaign.workers import in_worker
from huntfill.solvers import get_solver
from huntfill.solvers.history import Shaking
from huntfill.solvers.opensees.scripts.building import build_script, needed_commands
from huntfill.solvers.opensees.scripts.history import apply_shaking
from huntfill.user_models.captured_model import CapturedModel
from own_scripts import ALGORITHMS, EXAMPLES, TESTS, Tuning, by_hand, quickest, quickest_system, set_up, shaking_for

TUNING_STEPS = 100
AGREEMENT = 0.05
MOST_HALVINGS = 3
NATIVE_RUNS = 3
XARA = os.environ.get("HUNTFILL_XARA_PYTHON")
XARA_SYSTEMS = ("BandGeneral", "ProfileSPD", "UmfPack")
XARA_PATIENCE = 3  # times the time of OpenSees


class Timing(NamedTuple):
    steps: int
    drift: float
    native_s: float
    opensees_s: float
    settings: str
    xara_s: float


class Noting:
    """Stands in for OpenSeesPy."""

    def __init__(self) -> None:
        self.commands: list[list[Any]] = []

    def __getattr__(self, name: str) -> Any:
        return lambda *args: self.commands.append([name, *args])


def on_native(model: huntfill.UserModel, shaking: Shaking) -> tuple[float, float]:
    seconds = []
    for _ in range(1 + NATIVE_RUNS):
        started = time.process_time()
        drift = get_solver("native").history(model, shaking).max_drift
        seconds.append(time.process_time() - started)
    return min(seconds[1:]), drift


def on_xara(model: CapturedModel, shaking: Shaking, tuning: Tuning, steps: int, limit_s: float) -> tuple[float, float]:
    ops = Noting()
    ops.commands = [[command.name, *command.args] for command in needed_commands(model) if command.name != "eigen"]
    ops.loadConst("-time", 0.0)
    domain = replace(build_script(model).domain, ops=ops)
    apply_shaking(domain, model, shaking)
    set_up(domain, model, shaking, tuning)
    job = {"commands": ops.commands, "nodes": model.frame.floor_nodes, "heights": model.frame.storey_heights}
    with tempfile.TemporaryDirectory() as folder:
        asked, answer = Path(folder, "job.json"), Path(folder, "answer.json")
        asked.write_text(json.dumps(job | {"steps": steps, "step_s": shaking.step_s, "limit_s": limit_s}))
        command = [str(XARA), str(Path(__file__).with_name("on_xara.py")), str(asked), str(answer)]
        subprocess.run(command, capture_output=True, check=False, cwd=folder)
        return tuple(json.loads(answer.read_text())) if answer.exists() else (math.inf, math.nan)


def best_on_xara(
    model: CapturedModel, shaking: Shaking, tuning: Tuning, steps: int, limit_s: float
) -> tuple[float, float]:
    """With the quickest of its own solvers, and otherwise as OpenSees does best."""
    best = math.inf, tuning
    for system in XARA_SYSTEMS:
        trial = tuning._replace(system=system)
        best = min(best, (on_xara(model, shaking, trial, TUNING_STEPS // 4, min(best[0], limit_s / 10))[0], trial))
    return on_xara(model, shaking, best[1], steps, limit_s) if math.isfinite(best[0]) else (math.inf, math.nan)


def timing(model: huntfill.UserModel) -> Timing:
    def counted(seconds: float, drift: float) -> float:
        return seconds if abs(drift / run.max_drift - 1) <= AGREEMENT else math.inf

    shaking = shaking_for(model)
    for _ in range(MOST_HALVINGS):
        if (run := get_solver("opensees").history(model, shaking)).outcome == "survived":
            break
        shaking = replace(shaking, ground_g=shaking.ground_g / 2)
    else:
        run = get_solver("opensees").history(model, shaking)
    handler, system, *_ = quickest_system(model, shaking)
    tunings = [Tuning(handler, system, *pair) for pair in product(ALGORITHMS, TESTS)]
    early_drift = by_hand(model, shaking, Tuning(handler, system, "KrylovNewton"), TUNING_STEPS, math.inf)[1]
    best = quickest(model, shaking, tunings, TUNING_STEPS, early_drift)[1]
    tuned_s = counted(*by_hand(model, shaking, best, run.steps, run.solver_cpu_s))
    opensees_s, settings = min((tuned_s, ", ".join(best[1:])), (run.solver_cpu_s, "huntfill's own"))
    xara_s = math.inf
    if XARA and isinstance(model, CapturedModel):
        tuning = best if math.isfinite(tuned_s) else best._replace(algorithm="KrylovNewton", test="NormDispIncr")
        xara_s = counted(*best_on_xara(model, shaking, tuning, run.steps, max(XARA_PATIENCE * opensees_s, 10)))
    return Timing(run.steps, run.max_drift, counted(*on_native(model, shaking)), opensees_s, settings, xara_s)


def summary(ratios: list[float], other: str) -> str:
    mean = math.exp(np.mean(np.log(ratios)))
    return f"Against {other}, on {len(ratios)} models: {mean:.3g} times (geometric mean), {min(ratios):.3g} at least."


def main() -> None:
    print("| model | steps | drift | native (s) | OpenSees (s) | its settings | ratio | xara (s) | ratio |")
    print("|---" * 9 + "|")
    found = []
    for path in map(Path, sys.argv[1:] or EXAMPLES):
        model = huntfill.load_model(path)
        if not isinstance(model, huntfill.UserModel) or model.mesh is None:
            sys.exit(f"{path}: this is not a script that the native solver can run.")
        one = in_worker(partial(timing, model), str(path))
        if math.isinf(one.native_s):
            print(f"{path}: the native solver ends at another drift, so its time means nothing.", file=sys.stderr)
            continue
        found.append(one)
        xara = f"{one.xara_s:.3g} | {one.xara_s / one.native_s:.0f}" if math.isfinite(one.xara_s) else "|"
        print(
            f"| {path.stem} | {one.steps} | {one.drift:.1%} | {one.native_s:.3g} | {one.opensees_s:.3g} |"
            f" {one.settings} | {one.opensees_s / one.native_s:.0f} | {xara} |",
            flush=True,
        )
    print(f"\n{summary([one.opensees_s / one.native_s for one in found], 'OpenSees')}")
    if of_xara := [one.xara_s / one.native_s for one in found if math.isfinite(one.xara_s)]:
        print(summary(of_xara, "xara"))


if __name__ == "__main__":
    main()
