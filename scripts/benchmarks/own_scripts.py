"""A script's history in huntfill, beside the best hand-tuned run of the same commands. Times are CPU seconds.

    python scripts/benchmarks/own_scripts.py [MODEL ...]      # by default the examples

The hand-tuned run is a bare loop that reads only the floors' displacements, with the same steps and tolerance. It takes
the quickest handler and solver over the first steps, and then the quickest algorithm and test over the whole record.
A run counts if it ends within 2% of huntfill's largest drift.
"""

import math
import sys
import time
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

import huntfill
import numpy as np
from huntfill.campaign.workers import in_worker
from huntfill.motions.spectra import sa_g
from huntfill.quantities import G
from huntfill.solvers import get_solver
from huntfill.solvers.history import HistorySettings, Shaking, prepare_shaking
from huntfill.solvers.opensees.domain import Domain
from huntfill.solvers.opensees.scripts.building import build_script
from huntfill.solvers.opensees.scripts.history import apply_shaking

MODELS = Path(__file__).parents[2] / "models"
EXAMPLES = [*sorted((MODELS / "scripts").glob("*.toml")), MODELS / "moment_frame.py"]
WHOLE = huntfill.load_records("p695-far-field:MUL009")[0]
STRONG_PART = huntfill.Record("MUL009, 3 to 9 s", WHOLE.accel_g[300:900], WHOLE.dt_s)
ROOF_DRIFT = 0.02  # that the record would give an elastic frame
SYSTEMS = ("SparseSYM", "UmfPack", "SuperLU", "ProfileSPD", "BandGeneral")
ALGORITHMS = ("Newton", "KrylovNewton", "ModifiedNewton")
TESTS = {"EnergyIncr": (1, 2), "NormDispIncr": (0, 1), "NormUnbalance": (1, 1)}  # powers of stiffness and tolerance
FIRST_STEPS = 40
AGREEMENT = 0.02
HALVINGS = 4


class Tuning(NamedTuple):
    handler: str
    system: str
    algorithm: str = "Newton"
    test: str = "EnergyIncr"


def set_up(domain: Domain, model: huntfill.UserModel, shaking: Shaking, tuning: Tuning) -> None:
    ops, frame = domain.ops, model.frame
    tolerance = shaking.tolerance_m / domain.metres
    stiffness = sum(frame.floor_weights) / (0.01 * sum(frame.storey_heights))
    ops.wipeAnalysis()
    ops.constraints(tuning.handler)
    ops.numberer("RCM")
    ops.system(tuning.system)
    ops.test(tuning.test, stiffness ** TESTS[tuning.test][0] * tolerance ** TESTS[tuning.test][1], 50)
    ops.algorithm(tuning.algorithm)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")


def by_hand(
    model: huntfill.UserModel, shaking: Shaking, tuning: Tuning, steps: int, limit_s: float
) -> tuple[float, float]:
    """The time, with building the model, and the largest drift. A run that fails or is too slow takes for ever."""
    started = time.process_time()
    domain = build_script(model).domain
    ops, frame = domain.ops, model.frame
    apply_shaking(domain, model, shaking)
    set_up(domain, model, shaking, tuning)

    def advance(step_s: float, depth: int = 0) -> bool:
        return ops.analyze(1, step_s) == 0 or (depth < HALVINGS and all(advance(step_s / 2, depth + 1) for _ in "ab"))

    moved = [[ops.nodeDisp(node, frame.direction) for node in frame.floor_nodes]]
    for step in range(steps):
        if not advance(shaking.step_s) or (step % 8 == 0 and time.process_time() - started > limit_s):
            return math.inf, math.nan
        moved.append([ops.nodeDisp(node, frame.direction) for node in frame.floor_nodes])
    drifts = np.diff(np.subtract(moved, moved[0]), axis=1, prepend=0.0) / frame.storey_heights
    return time.process_time() - started, float(np.abs(drifts).max())


def quickest(
    model: huntfill.UserModel, shaking: Shaking, tunings: list[Tuning], steps: int, drift: float
) -> tuple[float, Tuning]:
    best = math.inf, tunings[0]
    for tuning in tunings:
        seconds, own = by_hand(model, shaking, tuning, steps, best[0])
        if abs(own / drift - 1) <= AGREEMENT:
            best = min(best, (seconds, tuning))
    return best


def shaking_for(model: huntfill.UserModel) -> Shaking:
    modal = get_solver("opensees").modal(model)
    period, height_m = modal.periods_s[0], sum(floor.height_m for floor in model.floors)
    scale = ROOF_DRIFT * height_m / modal.participation * (2 * math.pi / period) ** 2 / G / sa_g(STRONG_PART, period)
    return prepare_shaking(STRONG_PART, scale, modal, model.damping, HistorySettings(free_vibration_periods=2))


def quickest_system(model: huntfill.UserModel, shaking: Shaking) -> Tuning:
    chosen = Tuning(model.measured.constraints, model.measured.equation_solver)
    systems = SYSTEMS[len(model.floors) == 1 and chosen.system != "SparseSYM" :]  # it crashes on a single equation
    others = [Tuning(*pair) for pair in product(("Plain", "Transformation"), systems) if Tuning(*pair) != chosen]
    early_drift = by_hand(model, shaking, chosen, FIRST_STEPS, math.inf)[1]
    return quickest(model, shaking, [chosen, *others], FIRST_STEPS, early_drift)[1]


def compare(model: huntfill.UserModel) -> str:
    solver, shaking = get_solver("opensees"), shaking_for(model)
    run = solver.history(model, shaking)
    chosen = Tuning(model.measured.constraints, model.measured.equation_solver)
    handler, system, *_ = quickest_system(model, shaking)
    tunings = [Tuning(handler, system, *pair) for pair in product(ALGORITHMS, TESTS)]
    if (handler, system) != chosen[:2]:
        tunings.append(chosen)
    best_s, best = quickest(model, shaking, tunings, run.steps, run.max_drift)
    ours_s = min(run.solver_cpu_s, solver.history(model, shaking).solver_cpu_s)
    return (
        f"{run.steps} | {run.max_drift:.1%} | {chosen.handler}, {chosen.system} | {ours_s:.3g} | {', '.join(best)} |"
        f" {best_s:.3g} | {ours_s / best_s:.2f}"
    )


def main() -> None:
    print("| model | steps | drift | huntfill's choice | time (s) | best by hand | time (s) | ratio |")
    print("|---" * 8 + "|")
    for path in map(Path, sys.argv[1:] or EXAMPLES):
        model = huntfill.load_model(path)
        if not isinstance(model, huntfill.UserModel):
            sys.exit(f"{path}: this is not a script.")
        print(f"| {path.stem} | {in_worker(partial(compare, model), str(path))} |", flush=True)


if __name__ == "__main__":
    main()
