"""Shared by the tests: small inputs, and a solver on paper for testing what surrounds the real ones."""

import ctypes
import json
import os
import shutil
import subprocess
import sys
import time
import tomllib
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import numpy as np
from huntfill import Building, Seismic, load_model, load_records
from huntfill.motions.spectra import sa_g
from huntfill.solvers import get_solver
from huntfill.solvers.history import History, HistorySettings, prepare_shaking
from huntfill.solvers.modal import Modal
from huntfill.solvers.patterns import load_pattern
from huntfill.solvers.protocol import Solver
from huntfill.solvers.pushover import PushoverCurve, PushoverSettings
from huntfill.systems.frame import build_mesh

ROOT = Path(__file__).parents[1]
SOLVERS = ("opensees", "native")

SMALL_MODEL = """name = "small"
bracing = "inverted-v"
bay_m = 6.0
steel = "S355"
frames_per_direction = 1

[seismic]
ag_g = 0.24
ground = "B"
q = 4.0

[[storey]]
height_m = 3.5
weight_kN = 3000.0
brace = "SHS100x6"
column = "SHS200x10"
beam = "RHS400x200x12"
"""


def changed(building, **changes):
    content = building.model_dump()
    return Building.model_validate(
        content | {k: content[k] | v if isinstance(v, dict) else v for k, v in changes.items()}
    )


def example(name, **changes):
    return changed(load_model(ROOT / "models" / f"{name}.toml"), **changes)


def without_limits(study, folder):
    """A copy of a released study, whose models switch off the limits that their release lacked."""
    shutil.copytree(study.parent, folder)
    for name in tomllib.loads(study.read_text())["models"]:
        for path in folder.glob(name):
            text = path.read_text()
            keys = "[modelling]\ncolumn_buckling_limit = 0\n" + "core_strain_limit = 0\n" * ("BRB" in text)
            path.write_text(text.replace("[modelling]\n", keys) if "[modelling]" in text else f"{text}\n{keys}")
    return folder / study.name


@cache
def mesh_of(name):
    return build_mesh(example(name))


@cache
def far_field(name):
    return load_records(f"p695-far-field:{name}")[0]


def shake(solver, mesh, record, intensity, keep_trace=False, **settings):
    engine = get_solver(solver)
    modal = engine.modal(mesh)
    scale = intensity / sa_g(record, modal.periods_s[0])
    return engine.history(
        mesh, prepare_shaking(record, scale, modal, mesh.damping, HistorySettings(**settings)), keep_trace
    )


def push(solver, mesh, **settings):
    engine, chosen = get_solver(solver), PushoverSettings(**settings)
    code = Seismic(ag_g=0.24, ground="B", q=4)
    pattern = load_pattern(chosen.pattern, mesh.floors, engine.modal(mesh), code, chosen.quadratic_period_s)
    return engine.pushover(mesh, pattern, chosen)


class NothingBreaks:
    """The part of a static analysis on paper that has no members to report."""

    def members_with(self, event):
        return []

    def spent_members(self):
        return 0

    def limit_reached(self):
        return None

    def has_collapsed(self):
        return False

    def is_shedding(self):
        return False


def made_up_motion(seed, points=300):
    noise = np.convolve(np.random.default_rng(seed).normal(size=points), np.hanning(9), "same")
    return 0.05 * noise * np.hanning(points)


def write_study(folder, records=4, extra="", model=SMALL_MODEL, max_runs=10):
    """A one-storey frame under short made-up records."""
    (folder / "records").mkdir(parents=True, exist_ok=True)
    for seed in range(records):
        np.savetxt(folder / "records" / f"r{seed:02d}.txt", made_up_motion(seed, 300 + 10 * (seed % 7)))
    (folder / "model.toml").write_text(model, encoding="utf-8")
    ida = f"[ida]\nmax_runs = {max_runs}\n" if max_runs else ""
    study = f'models = ["model.toml"]\n[records]\nsuite = "records"\ndt_s = 0.01\nunits = "g"\n{ida}{extra}\n'
    (folder / "study.toml").write_text(study, encoding="utf-8")
    return folder / "study.toml"


def cli(*arguments, code=0, **options):
    done = subprocess.run(
        [sys.executable, "-m", "huntfill", *map(str, arguments)], capture_output=True, text=True, **options
    )
    assert done.returncode == code, done.stderr
    assert "Traceback" not in done.stderr
    return done


def cli_json(*arguments, **options):
    return json.loads(cli(*arguments, "--json", **options).stdout)


_leaked = []


@dataclass(frozen=True)
class PaperSolver(Solver):
    """Drift is a tenth of the peak ground acceleration in g, so a record collapses when that reaches 1 g.

    A run whose peak lies in `faulty_g` has the fault. Each run is noted in the file `log`.
    """

    # These stand for the machine and its mishaps, so they are no part of a run's key.
    fault: str = field(default="", compare=False)
    faulty_g: tuple[float, float] = field(default=(0.0, 0.0), compare=False)
    seconds: float = field(default=0.0, compare=False)
    log: str = field(default="", compare=False)

    def modal(self, structure):
        floors = len(structure.floors)
        return Modal((0.5,), (1.0,), (tuple((i + 1) / floors for i in range(floors)),), 1.0)

    def static(self, structure, pattern):
        raise NotImplementedError

    def pushover(self, structure, pattern, settings):
        roof = np.outer([0, 0.02, 0.06, 0.12], self.modal(structure).shapes[0])
        return PushoverCurve(np.array([0.0, 900, 1000, 700]), roof, pattern, (), "strength lost", 1e-5)

    def history(self, structure, shaking, keep_trace=False):
        peak = float(np.abs(shaking.ground_g).max())
        if self.log:
            with Path(self.log).open("a") as file:
                file.write(f"{os.getpid()}\n")
        time.sleep(self.seconds)
        drift = min(peak / 10, 0.1)
        outcome = "collapsed" if peak >= 1 else "survived"
        if self.faulty_g[0] <= peak < self.faulty_g[1]:
            outcome = self._misbehave() or outcome
        peaks = (drift,) * len(structure.floors)
        return History(outcome, drift, peaks, (), peaks, 1, 1.0, drift_growing=True, steps=1)

    def _misbehave(self):
        if self.fault == "segfault":
            ctypes.string_at(0)
        elif self.fault == "exit":
            os._exit(3)
        elif self.fault == "raise":
            raise ZeroDivisionError("on purpose")
        elif self.fault == "hang":
            ctypes.PyDLL(None).sleep(600)  # holds the interpreter lock, as OpenSees would
        elif self.fault == "leak":
            _leaked.append(np.ones(20_000_000))
        return "not_converged" if self.fault == "diverge" else None


class SomeRecordsAreMild(PaperSolver):
    """Under some records the drift stays at 9% for long, so only collapse has a wide dispersion."""

    def history(self, structure, shaking, keep_trace=False):
        peak = np.abs(shaking.ground_g).max()
        if 0.9 < peak < 4 and np.abs(shaking.ground_g).argmax() % 3 == 0:
            shaking = replace(shaking, ground_g=shaking.ground_g * 0.9 / peak)
        return super().history(structure, shaking, keep_trace)


def start_campaign(study, out, solver="PaperSolver(seconds=0.02)", prelude=""):
    """`huntfill run` in a process of its own, with the paper solver."""
    code = (
        f"import huntfill\nfrom support import PaperSolver\n{prelude}\nrun = huntfill.run_study\n"
        f"huntfill.run_study = lambda *a, **k: run(*a, **k | dict(solver={solver}))\n"
        "import signal\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"  # a background job ignores it
        "from huntfill.cli import main\nmain()"
    )
    command = [sys.executable, "-c", code, "run", str(study), "--out", str(out), "--jobs", "2", "--no-report"]
    environment = os.environ | {"PYTHONPATH": str(ROOT / "tests")}
    return subprocess.Popen(
        command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, start_new_session=True
    )


def lines_in(path):
    return path.read_bytes().count(b"\n") if path.exists() else 0


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)
