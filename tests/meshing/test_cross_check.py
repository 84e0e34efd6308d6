"""The comparison with OpenSees that comes before a script's native campaign, and what campaigns do with it."""

from dataclasses import replace
from importlib import metadata
from types import SimpleNamespace

import huntfill
import numpy as np
import pytest
from huntfill.laws.steel02 import Steel02
from huntfill.mesh.own_damping import UNDAMPED
from huntfill.mesh.parts import Connector, Floor
from huntfill.solvers import get_solver
from huntfill.solvers.cross_checking import cross_check
from huntfill.solvers.decay import decays
from huntfill.study import native_saving
from script_forms import LOPSIDED, STEEL, adding, brace, loaded, portal
from support import ROOT, cli, cli_json, made_up_motion, push, shake

RECORDS = [huntfill.Record(f"r{seed}", made_up_motion(seed, 200), 0.01) for seed in range(3)]
HINGED = ROOT / "models" / "scripts" / "hinged_frame.toml"


@pytest.fixture(scope="module")
def braced():
    return loaded(portal(**adding(brace("truss", 1.5, STEEL))), quantities={"sway": {"nodes": 3, "collapse": 9.0}})


def with_nodes(model, change):
    return replace(model, mesh=replace(model.mesh, nodes=tuple(map(change, model.mesh.nodes))))


def with_elements(model, change):
    return replace(model, mesh=replace(model.mesh, elements=tuple(map(change, model.mesh.elements))))


def stronger(element):
    is_brace = isinstance(getattr(element, "law", None), Steel02)
    return replace(element, law=replace(element.law, fy=1.2 * element.law.fy)) if is_brace else element


def in_other_units(model):
    gauges = tuple(replace(gauge, scale=1.1 * gauge.scale) for gauge in model.mesh.gauges)
    return replace(model, mesh=replace(model.mesh, gauges=gauges))


def checked(model):
    return cross_check(get_solver("native"), get_solver("opensees"), model)


def test_a_sound_mesh_passes_in_a_history_that_yields_it(braced):
    found = checked(braced)
    found.require_agreement("braced")
    by_name = {one.quantity: one for one in found.compared}
    assert found.inelastic_share > 0.3
    assert 0.015 < by_name["the largest drift in a short history"].opensees < 0.025
    assert by_name["damping in mode 1"].opensees == pytest.approx(braced.measured.damping_ratios[0], rel=0.02)


@pytest.mark.parametrize(
    ("spoil", "failing", "passing"),
    [
        (lambda m: with_nodes(m, lambda n: replace(n, mass=(1.005 * n.mass[0], 0.0, 0.0))), "period 1", "gravity"),
        (lambda m: with_nodes(m, lambda n: replace(n, load=(0.0, 1.02 * n.load[1], 0.0))), "gravity", "period 1"),
        (lambda m: with_elements(m, lambda e: replace(e, rayleigh=UNDAMPED)), "damping in mode 1", "period 1"),
        (lambda m: with_elements(m, stronger), "the drift at the step", "damping"),
        (lambda m: with_nodes(m, lambda n: replace(n, load=(*n.load[:2], 5.0))), "the moment", "period 1"),
        (in_other_units, "the peak of sway", "drift"),
    ],
    ids=["mass", "gravity", "damping", "strength", "moment", "quantity"],
)
def test_each_part_of_the_comparison_can_fail(braced, spoil, failing, passing):
    with pytest.raises(huntfill.InputError, match=r"does not agree with OpenSees.*Use --solver opensees") as error:
        checked(spoil(braced)).require_agreement("braced")
    assert failing in str(error.value) and passing not in str(error.value)


@pytest.fixture(scope="module", params=[("Viscous", 13, 6.0, 0.35), ("ViscousDamper", 13, 2000.0, 6.0, 0.35)])
def with_damper(request):
    return loaded(portal(**adding(("uniaxialMaterial", *request.param), brace("twoNodeLink", "-mat", 13, "-dir", 1))))


def test_a_damper_that_a_light_blow_locks_passes_and_gets_no_damping_ratio(with_damper):
    found = checked(with_damper)
    found.require_agreement("damped")
    names = [one.quantity for one in found.compared]
    assert "the rms sway of mode 1 (m) after a firm blow" in names and "damping in mode 1" not in names


def firmer_damper(element):
    if not isinstance(element, Connector):
        return element
    return replace(element, laws=tuple((freedom, law.scaled(stress=1.1)) for freedom, law in element.laws))


@pytest.mark.parametrize("change", [firmer_damper, lambda element: replace(element, rayleigh=UNDAMPED)])
def test_other_damping_beside_such_a_damper_is_refused(with_damper, change):
    with pytest.raises(huntfill.InputError, match="sway of mode 1"):
        checked(with_elements(with_damper, change)).require_agreement("damped")


@pytest.mark.parametrize(
    ("ratio", "period_s", "expected"), [(0.05, 1.0, 0.05), (0.0, 1.0, 0.0), (-0.02, 1.0, None), (0.05, 0.5, None)]
)
def test_a_decay_has_a_damping_ratio_only_at_its_modes_period(ratio, period_s, expected):
    phase = 2 * np.pi * np.arange(400) * 0.005 / period_s
    drifts = 1e-3 * np.exp(-ratio * phase) * np.sin(np.sqrt(1 - ratio**2) * phase)
    mode = SimpleNamespace(periods_s=(1.0,), shapes=((1.0,),))
    (found,) = decays(drifts[:, None], [Floor((0,), 3.0, 100.0)], mode, 0.005)
    assert found.ratio == pytest.approx(expected, abs=1e-4)
    assert found.sway_m == pytest.approx(3.0 * drifts.std())


def test_a_mesh_that_cannot_stand_is_refused_with_the_same_advice(braced):
    crushed = with_nodes(braced, lambda node: replace(node, load=(0.0, 1e3 * node.load[1], 0.0)))
    with pytest.raises(huntfill.InputError, match="Use --solver opensees"):
        checked(crushed).require_agreement("braced")


def test_a_campaign_on_a_mesh_that_differs_makes_no_run(braced, tmp_path):
    spoilt = with_elements(braced, stronger)
    with pytest.raises(huntfill.InputError, match="frame: the native solver does not agree"):
        huntfill.run_study(huntfill.Study([spoilt], RECORDS), tmp_path, solver="native", jobs=1, report=False)
    assert huntfill.status(tmp_path)["runs_done"] == 0


def test_a_quantity_ends_a_native_run_and_a_pushover_as_on_opensees(braced):
    runs = [shake(solver, braced, RECORDS[0], 40.0) for solver in ("native", "opensees")]
    assert [(run.outcome, run.message) for run in runs] == [("collapsed", "sway reached 9")] * 2
    assert runs[0].limit == runs[1].limit
    assert runs[0].end_time_s == pytest.approx(runs[1].end_time_s, abs=0.011)
    ours, theirs = (push(solver, braced) for solver in ("native", "opensees"))
    assert ours.floor_displacements_m[-1] == pytest.approx(9 * 0.0254, rel=0.03)
    assert ours.base_shear_kN.max() == pytest.approx(theirs.base_shear_kN.max(), rel=0.002)


def test_native_runs_keep_the_version_of_opensees_only_if_they_borrow_from_it(braced, tmp_path):
    borrowing = loaded(portal(**adding(brace("truss", 1.5, LOPSIDED))), name="borrowing")
    study = huntfill.Study([braced, borrowing], RECORDS[:2], ida={"max_runs": 3})
    results = huntfill.run_study(study, tmp_path, solver="native", jobs=1, report=False)
    kept = {name: {run.versions.get("openseespy") for run in model.runs} for name, model in results.models.items()}
    assert kept == {"frame": {None}, "borrowing": {metadata.version("openseespy")}}
    assert "mix versions" not in str(results.summary["warnings"])


def test_a_trace_holds_the_frames_shape_on_both_solvers(braced):
    ours, theirs = (shake(solver, braced, RECORDS[0], 2.0, True).trace.deformation for solver in ("native", "opensees"))
    assert len(ours.skeleton.bars) == len(theirs.skeleton.bars) == 4
    assert np.abs(ours.poses - theirs.poses).max() < 0.01 * np.abs(theirs.poses).max()


def test_a_campaign_on_opensees_says_once_what_the_native_solver_would_save(braced, tmp_path, caplog, monkeypatch):
    advice = native_saving.native_advice([SimpleNamespace(model=replace(braced, opensees_pace=0.1))])
    assert advice(500.0) == "" and "would save about 95 seconds" in advice(1000.0)
    monkeypatch.setattr(native_saving, "_LONG_FOR_SCRIPTS_S", 0.0)
    study = huntfill.Study([braced], RECORDS[:2], ida={"max_runs": 3})
    for _ in range(2):  # the second time, nothing is left to run
        huntfill.run_study(study, tmp_path, jobs=1, report=False)
    assert caplog.text.count("would save about") == 1
    assert huntfill.load_results(tmp_path).models["frame"].outline == braced.outline


@pytest.mark.lengthy
def test_a_native_study_of_a_script_with_its_sweep_audit_and_report(tmp_path):
    for record in RECORDS:
        np.savetxt(tmp_path / f"{record.name}.txt", record.accel_g)
    study = tmp_path / "study.toml"
    study.write_text(
        f"models = ['{HINGED}']\n[records]\nsuite = '.'\nonly = ['r0', 'r1', 'r2']\ndt_s = 0.01\nunits = 'g'\n"
        "[ida]\nmax_runs = 8\nmax_sa_g = 30\n[sweep]\ncapRotation = [0.015]\n"
    )
    models = cli_json("run", study, "--out", tmp_path / "out", "--solver", "native", "--audit", 4, "--jobs", 1)[
        "models"
    ]
    assert len(models) == 2
    for model in models.values():
        assert model["audit"]["agrees"] and model["limits"]
        assert model["cross_check"]["compared"][0]["native"] == pytest.approx(model["t1_s"])
    assert "against OpenSees before the runs" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    for figure, series in (("frame", "springs"), ("collapse", "elastic members")):
        assert (tmp_path / "out" / "figures" / f"hinged_frame-{figure}.csv").read_text().count(series) > 10


@pytest.mark.lengthy
def test_a_function_runs_natively_unless_it_observes(tmp_path):
    source = ROOT / "models" / "moment_frame.py"
    ours, theirs = (cli_json("modal", source, "--solver", solver)["periods_s"] for solver in ("native", "opensees"))
    assert ours == pytest.approx(theirs, rel=1e-4)
    watching = tmp_path / "watching.py"
    watching.write_text(source.read_text() + "\n\ndef observe():\n    return {'sway': ops.nodeDisp(11, 1)}\n")
    assert "`observe()`, which runs Python" in cli("modal", watching, "--solver", "native", code=2).stderr
