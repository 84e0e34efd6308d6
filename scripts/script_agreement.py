"""Print the manual's table of scripts on the native solver against OpenSees. It exits with 1 if a row misses a target.

    python scripts/script_agreement.py MODEL...

The periods are the first three. The strength is the largest base shear up to a roof drift of 2%, under loads in
proportion to the floors' heights, in 200 equal steps, or by huntfill's own pushover if those fail. The history is the
strong part of a far-field record, scaled until the largest storey drift is about 2%, or less if a change of 0.5% in the
record then changes the drifts by over 2.5%. Each storey's peak drift is held against the largest.
"""

import math
import sys
from functools import partial
from pathlib import Path
from typing import NamedTuple

import huntfill
import numpy as np
from huntfill.campaign.workers import in_worker
from huntfill.mesh.parts import heights_and_weights
from huntfill.solvers import get_solver
from huntfill.solvers.cross_checking import cross_check, in_quarter_steps, scaled, steady_run
from huntfill.solvers.history import HistorySettings, Shaking, prepare_shaking
from huntfill.solvers.modal import Modal
from huntfill.solvers.protocol import Solver
from huntfill.solvers.pushover import PushoverSettings

TARGETS = (1e-4, 0.01, 0.03)  # of periods, strength and drifts
DRIFT = 0.02
PUSH_STEPS = 200
HALVINGS = 4
WHOLE = huntfill.load_records("p695-far-field:MUL009")[0]
STRONG_PART = huntfill.Record("MUL009, 3 to 9 s", WHOLE.accel_g[300:900], WHOLE.dt_s)


class Row(NamedTuple):
    period_s: float
    strength_kN: float
    drift: float
    differences: tuple[float, float, float]
    remark: str  # on the drifts
    is_accepted: bool  # by the comparison that comes before a campaign


def strength_kN(solver: Solver, model: huntfill.UserModel) -> float:
    levels = np.cumsum(heights_and_weights(model.floors)[0])
    push, roof, shears = solver.static(model, levels / levels.sum()), len(levels) - 1, [0.0]

    def advance(step_m: float, depth: int = 0) -> bool:
        if push.step(roof, step_m, depth > 0):
            shears.append(push.base_shear_kN())
            return True
        return depth < HALVINGS and all(advance(step_m / 2, depth + 1) for _ in "ab")

    has_ended = all(advance(DRIFT * levels[-1] / PUSH_STEPS) for _ in range(PUSH_STEPS))
    return max(shears) if has_ended or shears[-1] < max(shears) else math.nan


def traced_strength_kN(solver: Solver, model: huntfill.UserModel) -> float:
    """By huntfill's own pushover, which finds its way past a brace that buckles."""
    levels = np.cumsum(heights_and_weights(model.floors)[0])
    curve = solver.pushover(model, levels / levels.sum(), PushoverSettings(step_drift=2e-4, max_drift=DRIFT))
    return float(curve.base_shear_kN.max())


def moderate_shaking(model: huntfill.UserModel, modal: Modal) -> Shaking:
    shaking = prepare_shaking(STRONG_PART, 1.0, modal, model.damping, HistorySettings(free_vibration_periods=2))
    return scaled(shaking, steady_run(get_solver("native"), model, shaking, 1.0, DRIFT)[0])


def drifts_of(model: huntfill.UserModel, shaking: Shaking) -> tuple[float, float, str]:
    """The largest on OpenSees, the largest difference over that, and a remark."""
    ours, theirs = (get_solver(name).history(model, shaking, keep_trace=True) for name in ("native", "opensees"))
    assert ours.trace and theirs.trace
    peaks = np.abs(ours.trace.storey_drifts[: theirs.steps + 1]).max(axis=0)
    difference = float(np.abs(peaks - theirs.peak_drifts).max() / theirs.max_drift)
    remark = f"until OpenSees fails, at {theirs.end_time_s:.1f} s" * (theirs.outcome == "not_converged")
    return theirs.max_drift, difference, remark


def row_of(model: huntfill.UserModel) -> Row:
    solvers = get_solver("native"), get_solver("opensees")
    modals = [solver.modal(model) for solver in solvers]
    periods = [np.array(modal.periods_s[:3]) for modal in modals]
    strengths = [strength_kN(solver, model) for solver in solvers]
    if np.isnan(strengths).any():
        strengths = [traced_strength_kN(solver, model) for solver in solvers]
    shaking = moderate_shaking(model, modals[1])
    drift, difference, remark = drifts_of(model, shaking)
    if difference > TARGETS[2]:
        remark = f"{drifts_of(model, in_quarter_steps(shaking))[1]:.2%} in quarter steps"
    differences = (float(np.abs(periods[0] / periods[1] - 1).max()), abs(strengths[0] / strengths[1] - 1), difference)
    checked = cross_check(*solvers, model)
    is_accepted = not checked.failure and all(one.agrees for one in checked.compared)
    return Row(periods[1][0], strengths[1], drift, differences, remark, is_accepted)


def main() -> None:
    print("| model | T1 (s) | difference in periods | strength (kN) | difference | drift | difference | accepted |")
    print("|---" * 8 + "|")
    met = 0
    for path in map(Path, sys.argv[1:]):
        model = huntfill.load_model(path)
        if not isinstance(model, huntfill.UserModel) or model.mesh is None:
            lacks = model.measured.native_lacks if isinstance(model, huntfill.UserModel) else ["it is no script"]
            print(f"| {path.stem} | {'; '.join(lacks)} |" + " |" * 6)
            continue
        row = in_worker(partial(row_of, model), str(path))
        periods, strength, drifts = row.differences
        met += row.is_accepted and all(found <= target for found, target in zip(row.differences, TARGETS, strict=True))
        print(
            f"| {path.stem} | {row.period_s:.4f} | {periods:.4%} | {row.strength_kN:.5g} | {strength:.2%} |"
            f" {row.drift:.1%} | {drifts:.2%}{f' ({row.remark})' * bool(row.remark)} |"
            f" {'yes' if row.is_accepted else 'no'} |",
            flush=True,
        )
    print(f"\n{met} of {len(sys.argv) - 1} meet every target.")
    sys.exit(met < len(sys.argv) - 1)


if __name__ == "__main__":
    main()
