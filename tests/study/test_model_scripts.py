"""The user's own OpenSeesPy model."""

import math
import shutil
from functools import partial

import huntfill
import numpy as np
import pytest
from huntfill import InputError
from huntfill.campaign.journal import Journal
from huntfill.campaign.workers import in_worker
from huntfill.solvers import get_solver
from huntfill.solvers.opensees.scripts.build_function import describe
from support import ROOT, far_field, lines_in

OSCILLATOR = (ROOT / "models" / "oscillator.py").read_text()


def run(folder, models, only='"LOS000", "RIO270", "PEL090"', max_runs=8, more=""):
    study = f'models = {models}\n[records]\nsuite = "p695-far-field"\nonly = [{only}]\n[ida]\nmax_runs = {max_runs}\n'
    (folder / "study.toml").write_text(study + "[pushover]\nstep_drift = 5e-5\n" + more)
    return huntfill.run_study(folder / "study.toml", folder / "out", jobs=2, report=False)


def peak_drifts_by_central_differences(record, scales):
    """The oscillator of models/oscillator.py, written again without OpenSees or huntfill's solvers."""
    mass, p_delta, step = 1000 / 9.80665, 250.0, 0.002
    stiffness, damping = mass * (2 * math.pi) ** 2 + p_delta, 0.1 * 2 * math.pi * mass
    ground = np.interp(
        np.arange(0, record.duration_s + 3, step), record.dt_s * np.arange(record.points), record.accel_g, right=0
    )
    u = velocity = force = peak = np.zeros_like(scales)
    for acceleration in ground * 9.80665:
        velocity = velocity + step * (-scales * acceleration - (force - p_delta * u + damping * velocity) / mass)
        u = u + step * velocity
        force = np.clip(force + stiffness * step * velocity, 0.01 * stiffness * u - 108.9, 0.01 * stiffness * u + 108.9)
        peak = np.maximum(peak, np.abs(u))
    return peak / 4.0


def test_the_oscillators_ida_meets_an_independent_integration(tmp_path):
    shutil.copy(ROOT / "models" / "oscillator.py", tmp_path)
    model = run(tmp_path, ["oscillator.py"], more="[history]\ntrim = false\ntime_step_s = 0.004").models["oscillator"]
    assert model.modal.periods_s == pytest.approx([1.0])
    for name, runs in model.runs_by_record().items():
        exact = peak_drifts_by_central_differences(far_field(name), np.array([one.scale for one in runs]))
        for one, drift in zip(runs, exact, strict=True):
            assert min(one.history.max_drift, 0.1) == pytest.approx(min(drift, 0.1), rel=0.02)
        assert runs[-1].history.outcome == "collapsed"


@pytest.mark.lengthy
def test_two_unit_systems_give_the_same_q(tmp_path):
    text = (ROOT / "models" / "moment_frame.py").read_text()
    (tmp_path / "imperial.py").write_text(text)
    (tmp_path / "metric.py").write_text(
        text.replace("= 1.0, 1.0\n", "= 25.4, 4448.2216152605\n").replace('"in", "kip"', '"mm", "N"')
    )
    imperial, metric = run(tmp_path, ["imperial.py", "metric.py"]).summary["models"].values()
    assert imperial["outcomes"]["collapsed"] and imperial["pushover"]["reached_80_percent"]
    for key in ("t1_s", "s_ct_g", "q", "maf_collapse"):
        assert metric[key] == pytest.approx(imperial[key], rel=0.005)


@pytest.mark.lengthy
def test_runs_are_keyed_by_the_files_that_the_script_reads(tmp_path):
    script = OSCILLATOR.replace(
        "YIELD_FORCE = 110.0", "from parts import FACTOR\nYIELD_FORCE = FACTOR * float(open('force.txt').read())"
    )
    (tmp_path / "model.py").write_text(script)
    stored = []
    for factor, force in (("1", "110"), ("1", "110"), ("2", "110"), ("2", "120")):
        (tmp_path / "parts.py").write_text(f"FACTOR = {factor}")
        (tmp_path / "force.txt").write_text(force)
        found = run(tmp_path, ["model.py"], '"LOS000"', 1).summary["models"]["model"]
        assert found["pushover"]["v_max_kN"] == pytest.approx(0.94 * int(factor) * int(force), rel=0.01)
        stored.append(lines_in(tmp_path / "out" / "runs.journal"))
    assert np.diff(stored).tolist() == [0, 3, 3]


def test_what_the_worker_reads_meanwhile_is_no_file_of_the_script(tmp_path):
    """A worker looks for its parent twice a second."""
    (tmp_path / "model.py").write_text(OSCILLATOR.replace("import math", "import math, time\ntime.sleep(0.55)"))
    assert list(in_worker(partial(describe, tmp_path / "model.py"), "describing").files) == ["model.py"]


def test_a_script_travels_with_its_files(tmp_path):
    (tmp_path / "home").mkdir()
    (tmp_path / "period.txt").write_text("0.7")
    (tmp_path / "home" / "model.py").write_text(
        OSCILLATOR.replace("PERIOD = 1.0", "import numpy\nPERIOD = float(numpy.loadtxt('../period.txt'))")
    )
    model = huntfill.load_model(tmp_path / "home" / "model.py")
    shutil.rmtree(tmp_path / "home")
    (tmp_path / "period.txt").unlink()
    assert get_solver("opensees").modal(model).periods_s == pytest.approx([0.7])


def test_a_3d_model_is_shaken_along_the_axis_that_it_names(tmp_path):
    (tmp_path / "tower.py").write_text("""import openseespy.opensees as ops
from huntfill import UserFrame
def build():
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.node(1, 0, 0, 0); ops.node(2, 0, 0, 3); ops.fix(1, *[1] * 6); ops.mass(2, 10, 10, 0, 0, 0, 0)
    ops.geomTransf("Linear", 1, 1, 0, 0)
    ops.element("elasticBeamColumn", 1, 1, 2, 1.0, 1e4, 1e4, 1.0, 4.0, 1.0, 1)
    return UserFrame(floor_nodes=[2], storey_heights=[3], floor_weights=[98.0665], length_unit="m", force_unit="kN",
                     seismic=dict(ag_g=0.2, ground="A", q=2), damping_ratio=0.05, direction=2)
""")
    model, stiffness = huntfill.load_model(tmp_path / "tower.py"), 3 * 1e4 / 27
    assert huntfill.modal(model).periods_s == pytest.approx([2 * math.pi * math.sqrt(10 / stiffness)])
    assert huntfill.history(model, far_field("LOS000"), 0.5).max_drift == pytest.approx(
        0.5 * 98.0665 / stiffness / 3, rel=0.02
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("ops.fix(1, 1)", "1 / 0", r"model.py, line 23: ZeroDivisionError"),
        ("ops.fix(1, 1)", "exit(3)", r"model.py, line 23: .*exit\(3\)"),
        ("ops.fix(1, 1)", "ops.fix(", r"model.py, line \d+"),
        ("ops.fix(1, 1)", "ops.uniaxialMaterial('Nonsense', 9)", r"(?s)model.py, line 23.*Nonsense"),
        ("ops.fix(1, 1)", "import os; os._exit(1)", r"model.py.*died"),
        ("def build", "def make", "(?i)define build"),
        ("floor_nodes=(2,)", "floor_nodes=(7,)", "no node 7"),
        ('length_unit="m"', 'length_unit="mm"', "really in mm"),
        ("mass = WEIGHT / 9.80665", "mass = WEIGHT", "masses do not match"),
    ],
)
def test_faults_in_a_script_are_explained(tmp_path, old, new, message):
    (tmp_path / "model.py").write_text(OSCILLATOR.replace(old, new))
    with pytest.raises(InputError, match=message):
        huntfill.modal(tmp_path / "model.py")


def test_the_native_solver_runs_a_function():
    assert huntfill.modal(ROOT / "models" / "oscillator.py", solver="native").periods_s == pytest.approx([1.0])


@pytest.mark.lengthy
def test_runs_are_keyed_by_a_file_that_only_opensees_reads(tmp_path):
    """Python never opens it, so only `depends_on` can tell."""
    reading = '    ops.timeSeries("Path", 77, "-dt", 1.0, "-filePath", "series.txt")\n    return UserFrame('
    script = OSCILLATOR.replace("    return UserFrame(", reading)
    runs = {}
    for name, keys in (("silent", ""), ("declared", 'depends_on=["series.txt"],')):
        (tmp_path / name).mkdir()
        (tmp_path / name / "model.py").write_text(script.replace("UserFrame(", f"UserFrame({keys}"))
        for values in ("0 1", "0 2"):
            (tmp_path / name / "series.txt").write_text(values)
            run(tmp_path / name, ["model.py"], '"LOS000"', 1)
        runs[name] = huntfill.status(tmp_path / name / "out")["runs_reused"]
    assert runs == {"silent": 1, "declared": 0}
    (tmp_path / "declared" / "series.txt").unlink()
    with pytest.raises(InputError, match=r"series\.txt"):
        run(tmp_path / "declared", ["model.py"], '"LOS000"', 1)


def test_stored_modes_that_the_script_does_not_have_are_not_reused(tmp_path):
    (tmp_path / "oscillator.py").write_text(OSCILLATOR)
    run(tmp_path, '["oscillator.py"]', max_runs=4)
    path = tmp_path / "out" / "runs.journal"
    key = next(word for word in path.read_text().split() if word.startswith("modal:"))
    journal = Journal(path)
    journal.put(key, journal.get(key) | {"periods_s": [0.4]})
    journal.close()
    with pytest.raises(InputError, match=r"T1 = 0\.4 s, but it now has 1 s"):
        run(tmp_path, '["oscillator.py"]', max_runs=4)
