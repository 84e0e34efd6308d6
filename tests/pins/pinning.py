"""Short runs whose results are kept, so that no change to a member, a law or a solver goes unseen.

After a deliberate change, remake the pins that it moves, and read their difference before you commit it:

    python tests/pins/pinning.py [NAME ...]

A result may change only together with its key, or users' stored runs would be reused though they no longer hold. So
this refuses new values under an old key: raise the analysis's entry in the solver's `revisions` first.
"""

import json
import sys
from functools import cache
from pathlib import Path

import general_meshes
import huntfill
import numpy as np
import pytest
from huntfill.campaign.case import Case, CaseUnderMotion
from huntfill.motions.motion import Motion
from huntfill.solvers import get_solver
from huntfill.solvers.history import HistorySettings, prepare_shaking

HERE = Path(__file__).parent
SOLVERS = ("opensees", "native")
FRAMES = {path.stem: path for path in sorted((HERE / "frames").glob("*.toml"))}
EXAMPLES = {
    path.stem: path for path in sorted((HERE.parents[1] / "models").iterdir()) if path.suffix in (".toml", ".py")
}
# Examples that have since been sized anew. Their pins are the release's own results.
EXAMPLES |= {path.stem: path for path in sorted((HERE / "released").glob("*.toml"))}
SETTINGS = HistorySettings(trim=False, free_vibration_periods=2, time_step_s=0.01)
# Far over what another processor's rounding moves, and far under what a changed law does
TOLERANCE = 2e-3
PERIOD_TOLERANCE = 1e-6


def swaying_ground(amplitude_m, cycles, period_s=0.6):
    """It starts and ends at rest in one place, so a frame whose members have broken is still cycled, and stays up."""
    time = np.linspace(0, cycles * period_s, round(cycles * period_s / 0.01) + 1)
    moved = amplitude_m * np.sin(np.pi * time / time[-1]) ** 2 * np.sin(2 * np.pi * time / period_s)
    return huntfill.Record("sway", np.round(np.diff(moved, 2) / 0.01**2 / 9.81, 4), 0.01)


def analysed(path, solver, record):
    engine, case, motion = get_solver(solver), Case.of(huntfill.load_model(path), SETTINGS), Motion(record)
    modal = engine.modal(case.structure)
    run = engine.history(case.structure, prepare_shaking(motion, 1.0, modal, case.structure.damping, SETTINGS), True)
    return case.key(engine, "modal"), modal, CaseUnderMotion(engine, case, modal, motion, 1.0).keys[0], run


def loops(trace):
    """Of each brace and spring: its deformation and its force at each step."""
    braces = zip(trace.brace_names, trace.brace_elongation_m.T, trace.brace_force_kN.T, strict=True)
    springs = zip(trace.spring_names, trace.spring_deformation.T, trace.spring_force.T, strict=True)
    return {name: (moved, force) for name, moved, force in (*braces, *springs)}


@cache
def frame_run(name, solver):
    return analysed(FRAMES[name], solver, swaying_ground(0.12, 6))


def frame_pin(name, solver):
    modal_key, modal, run_key, run = frame_run(name, solver)
    members = loops(run.trace)
    return {
        "modal": {"key": modal_key, "periods_s": list(modal.periods_s)},
        "run": {
            "key": run_key,
            "outcome": run.outcome,
            "events": {event: sorted(names) for event, names in run.events.items() if names},
            "peak_drifts": list(run.peak_drifts),
            "rms_drift": float(np.sqrt(np.mean(run.trace.storey_drifts**2))),
            "peak_force": {name: float(np.abs(force).max()) for name, (_, force) in members.items()},
            "rms_force": {name: float(np.sqrt(np.mean(force**2))) for name, (_, force) in members.items()},
        },
    }


def example_pin(name, solver):
    """It has no keys: an example may change in ways that this short run does not feel."""
    _, modal, _, run = analysed(EXAMPLES[name], solver, swaying_ground(0.05, 2))
    return {
        "modal": {"periods_s": list(modal.periods_s)},
        "run": {"outcome": run.outcome, "peak_drifts": list(run.peak_drifts)},
    }


def mesh_pin(name, solver):
    found, digest = general_meshes.analysed(name, solver), general_meshes.MESHES[name].digest[:16]
    values = {
        "modal": {"periods_s": [found.period_s]},
        "pushover": {"shears_kN": found.shears_kN[9::10].tolist()},
        "run": {"peak_drifts": list(found.run.peak_drifts)},
    }
    return {part: {"key": f"{digest} {get_solver(solver).revisions[part]}"} | one for part, one in values.items()}


def solvers_of(path):
    return SOLVERS if not isinstance(path, Path) or path.suffix == ".toml" else ("opensees",)


def flattened(pin, name=""):
    if not isinstance(pin, dict):
        return {name: pin}
    return {key: value for part, item in pin.items() for key, value in flattened(item, f"{name}/{part}").items()}


def as_expected(pin, analysis):
    """To compare with a flattened analysis."""
    tolerance = PERIOD_TOLERANCE if analysis == "modal" else TOLERANCE
    return {
        name: pytest.approx(value, rel=tolerance) if np.asarray(value).dtype == float else value
        for name, value in flattened(pin[analysis]).items()
    }


def stored(kind):
    path = HERE / f"{kind}.json"
    return json.loads(path.read_text()) if path.exists() else {}


def remade(label, old, new):
    moved = [part for part in new if not old or flattened(new[part]) != as_expected(old, part)]
    for part in moved:
        if old and "key" in new[part] and new[part]["key"] == old[part]["key"]:
            sys.exit(f"{label}: the results of its {part} changed, and its key did not. Raise the solver's revision.")
    print(f"{label}: {'remade' if moved else 'unchanged'}")
    return new if moved else old


def remake(names):
    if unknown := set(names) - {*FRAMES, *EXAMPLES, *general_meshes.MESHES}:
        sys.exit(f"{', '.join(sorted(unknown))}: no such frame in tests/pins, or model in models.")
    kinds = (
        ("frames", FRAMES, frame_pin),
        ("examples", EXAMPLES, example_pin),
        ("meshes", general_meshes.MESHES, mesh_pin),
    )
    for kind, paths, pin_of in kinds:
        pins = {name: pin for name, pin in stored(kind).items() if name in paths}
        for name in (name for name in paths if name in names or not names):
            pins[name] = {
                solver: remade(f"{name} on {solver}", pins.get(name, {}).get(solver), pin_of(name, solver))
                for solver in solvers_of(paths[name])
            }
        rounded = json.loads(json.dumps(pins), parse_float=lambda text: float(f"{float(text):.8g}"))
        (HERE / f"{kind}.json").write_text(json.dumps(rounded, indent=1, sort_keys=True) + "\n")


if __name__ == "__main__":
    remake(sys.argv[1:])
