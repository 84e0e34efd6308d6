"""Scripts as people write them, against plain OpenSeesPy and closed forms."""

import math
import runpy

import huntfill
import numpy as np
import pytest
from huntfill import InputError, Record
from huntfill.motions.spectra import sa_g, spectrum_g
from huntfill.solvers.opensees.library import opensees
from support import cli, cli_json, made_up_motion

G = 9.80665
QUAKE, OTHER = (Record(name, made_up_motion(seed, 200), 0.01, station="s") for seed, name in enumerate("ab"))

PORTAL = """
import openseespy.opensees as ops
from huntfill import UserFrame

def build():
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    ops.uniaxialMaterial("Elastic", 1, 1e9)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for n, x in ((1, 0.0), (2, 5.0)):
        ops.node(n, x, 0.0)
        ops.fix(n, 1, 1, 1)
        ops.node(n + 2, x, 3.0, "-mass", 40.0, 0.0, 0.0)
        ops.load(n + 2, 0.0, -392.266, 0.0)
        ops.element("elasticBeamColumn", n, n, n + 2, 10.0, 2e8, 1e-4, 1)
        ops.node(n + 4, x, 3.0)
        ops.equalDOF(n + 2, n + 4, 1, 2)
        ops.element("zeroLength", n + 4, n + 2, n + 4, "-mat", 1, "-dir", 3)
    ops.element("elasticBeamColumn", 3, 5, 6, 10.0, 2e8, 1.0, 1)
    # more
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-9, 10)
    ops.integrator("LoadControl", 0.25)
    ops.analysis("Static")
    ops.analyze(4)
    return UserFrame(floor_nodes=[3], storey_heights=[3.0], floor_weights=[784.532], length_unit="m", force_unit="kN",
                     seismic=dict(ag_g=0.24, ground="B", q=4), damping_ratio=0.05)
"""
STIFFNESS = 24 * 2e4 / 27  # under a rigid beam
ON_THE_BEAM = (('"-mass", 40.0', '"-mass", 0.0'), ("1.0, 1)\n    # more", '1.0, 1, "-mass", 16.0)'))
ON_SPRINGS = (
    "ops.fix(n, 1, 1, 1)",
    "ops.fix(n, 0, 1, 1); ops.node(n + 10, x, 0.0); ops.fix(n + 10, 1, 1, 1)\n"
    '        ops.uniaxialMaterial("Elastic", n + 10, 2e3)\n'
    '        ops.element("zeroLength", n + 10, n + 10, n, "-mat", n + 10, "-dir", 1)',
)


@pytest.fixture
def script(tmp_path):
    def write(*changes, text=PORTAL):
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "model.py").write_text(text)
        return tmp_path / "model.py"

    return write


@pytest.mark.parametrize(
    ("changes", "flexibility"),
    [
        ((), 1 / STIFFNESS),
        ((("# more", "ops.equalDOF(3, 4, 1)"), ("floor_nodes=[3]", "floor_nodes=[4]")), 1 / STIFFNESS),
        (ON_THE_BEAM, 1 / STIFFNESS),
        pytest.param((ON_SPRINGS,), 1 / STIFFNESS + 1 / 4e3, marks=pytest.mark.lengthy),
    ],
    ids=["sound", "chained, on a follower", "mass on the beam", "isolated on undamped springs"],
)
@pytest.mark.lengthy
def test_an_elastic_portal_has_its_period_its_damping_and_its_spectral_drift(script, changes, flexibility):
    model = huntfill.load_model(script(*changes))
    found = huntfill.check_script(model)
    assert found.periods_s == pytest.approx([2 * math.pi * math.sqrt(80 * flexibility)], rel=0.002)
    assert (found.mass_t, found.gravity_kN, *found.damping_ratios) == pytest.approx((80, 784.532, 0.05), rel=0.002)
    run = huntfill.history(model, QUAKE, 0.3, trim=False)
    assert run.max_drift == pytest.approx(0.3 * 784.532 / STIFFNESS / 3, rel=0.03)
    curve = huntfill.pushover(model).curve
    assert curve.base_shear_kN[-1] == pytest.approx(STIFFNESS * curve.floor_displacements_m[-1, 0], rel=0.005)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("    ops.analyze(4)\n", ""), "never analysed"),
        (("1e-9, 10)", "1e-30, 1)"), "did not converge"),
        (("analyze(4)", "analyze(2)"), "only 50%"),
        (("storey_heights=[3.0]", "storey_heights=[4.0]"), r"rise by \[3.0\]"),
        (("    return", '    ops.eigen("-fullGenLapack", 1); ops.modalDamping(0.02)\n    return'), "modal damping"),
        (("    return", '    ops.pattern("UniformExcitation", 2, 1, "-accel", 1)\n    return'), "shakes the ground"),
        (("def build", "def observe():\n    return 1 / 0\ndef build"), "line 6: ZeroDivisionError"),
    ],
)
def test_what_cannot_be_mended_is_refused(script, change, cause):
    with pytest.raises(InputError, match=f"model.py.*{cause}"):
        huntfill.load_model(script(change))


def test_a_roller_under_another_column_is_no_moving_base(script):
    assert not huntfill.check_script(script(("ops.fix(n, 1, 1, 1)", "ops.fix(n, 2 - n, 1, 1)"))).base_moves


def test_check_measures_a_script_and_explains_tcl(script):
    assert cli_json("check", script())["constraints"] == "Plain"
    assert "init --from" in cli("modal", "frame.tcl", code=2).stderr


@pytest.mark.lengthy
def test_a_scripts_own_results_get_a_fragility_and_may_end_a_run(script, tmp_path):
    """It is elastic, so each shear is reached at one intensity under every record."""
    observe = (
        f"def observe():\n    v = ops.nodeDisp(3, 1) * {STIFFNESS}\n    return dict(shear=v, collapse=abs(v) > 784.5)\n"
    )
    model, limits = script(("def build", observe + "def build")), {"limits": {"shear": [392.3]}}
    study = huntfill.Study(
        [model], [QUAKE, OTHER], assessment=limits, history={"trim": False}, pushover={"step_drift": 1e-3}
    )
    results = huntfill.run_study(study, tmp_path / "out")
    found = huntfill.load_results(tmp_path / "out").assessments["model"]
    assert (found.s_ct_g, found.limits[0].fractiles_g[1]) == pytest.approx((1.0, 0.5), rel=0.04)
    assert found.limits[0].maf == pytest.approx(8 * found.maf_collapse, rel=0.1)
    assert max(huntfill.load_results(tmp_path / "out").runs_table()["own_shear"]) > 784.5
    assert "Measured of model" in (tmp_path / "out" / "report.html").read_text() and results.models["model"].measured


SPACE = """
import openseespy.opensees as ops
from huntfill import UserFrame

def build(offset=0.0):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("Linear", 1, 1, 0, 0)
    for n, (x, y) in enumerate(((-2, -2), (2, -2), (2, 2), (-2, 2)), start=1):
        ops.node(n, x, y, 0)
        ops.fix(n, *[1] * 6)
        ops.node(n + 4, x, y, 3)
        ops.fix(n + 4, 0, 0, 1, 1, 1, 0)
        ops.element("elasticBeamColumn", n, n, n + 4, 1.0, 2e8, 8e7, 1e-7, 5e-5, 5e-5, 1)
    ops.node(9, offset, offset, 3)
    ops.fix(9, 0, 0, 1, 1, 1, 0)
    ops.mass(9, 80, 80, 0, 0, 0, 80 * 16 / 6)
    ops.rigidDiaphragm(3, 9, 5, 6, 7, 8)
    return UserFrame(floor_nodes=[9], storey_heights=[3.0], floor_weights=[784.532], length_unit="m", force_unit="kN",
                     seismic=dict(ag_g=0.24, ground="B", q=4), damping_ratio=0.05, second_direction=2,
                     corner_nodes=[[7]])
"""


def test_a_symmetric_space_frame_under_one_component_equals_its_plane_twin(script):
    plane = huntfill.history(script(), QUAKE, 0.3)
    assert huntfill.history(script(text=SPACE), QUAKE, 0.3).max_drift == pytest.approx(plane.max_drift, rel=0.005)


def test_an_eccentric_frame_meets_a_direct_analysis_under_two_components(script):
    path, ops = script(("offset=0.0", "offset=0.3"), text=SPACE), opensees()
    period = huntfill.modal(path).periods_s[0]
    assert period == pytest.approx(2 * math.pi * math.sqrt(80 / STIFFNESS), rel=0.02)
    ops.wipe()
    runpy.run_path(path)["build"]()
    ops.rayleigh(0.05 * 2 * math.pi / period, 0.0, 0.0, 0.05 * period / (2 * math.pi))
    scale = 0.3 / math.sqrt(sa_g(QUAKE, period) * sa_g(OTHER, period))
    for axis, record in ((1, QUAKE), (2, OTHER)):
        ops.timeSeries("Path", axis, "-dt", 0.01, "-values", *record.accel_g.tolist(), "-factor", scale * G)
        ops.pattern("UniformExcitation", axis, axis, "-accel", axis)
    ops.constraints("Transformation")
    ops.system("FullGeneral")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    moves = [(ops.analyze(1, 0.01), *ops.nodeDisp(9)[:2], *ops.nodeDisp(7)[:2]) for _ in range(320)]
    found = huntfill.history(path, QUAKE, 0.3, across=OTHER, trim=False)
    assert found.max_drift == pytest.approx(np.abs(moves).max() / 3, rel=0.002)


def test_a_study_runs_each_pair_both_ways_and_pushes_each_way(script, tmp_path):
    path, keys = (
        script(("5e-5, 5e-5", "5e-5, 1e-4"), text=SPACE),
        {"ida": {"max_runs": 8}, "pushover": {"step_drift": 1e-3}},
    )
    study = huntfill.Study([path], [QUAKE, OTHER], assessment={"p695_3d_factor": True}, **keys)
    huntfill.run_study(study, tmp_path / "out", report=False)
    results = huntfill.load_results(tmp_path / "out")
    model, found = results.models["model"], results.assessments["model"]
    mean = math.sqrt(spectrum_g(QUAKE, found.t1_s)[0] * spectrum_g(OTHER, found.t1_s)[0])
    assert model.intensities_g["sa"] == pytest.approx({"a + b": mean, "b + a": mean})
    assert found.cmr == pytest.approx(1.2 * found.s_ct_g / found.s_mt_g)
    slopes = [c.base_shear_kN[1] / c.floor_displacements_m[1, 0] for c in model.pushovers.values()]
    assert sorted(slopes) == pytest.approx([STIFFNESS, 2 * STIFFNESS], rel=0.005)
    with pytest.raises(InputError, match="1 horizontal"):
        huntfill.Study([path], [QUAKE])


def test_a_vertical_component_shakes_the_vertical_mass(script):
    """The floor is very stiff up and down, so a column carries its mass times the ground's peak."""
    observe = "def observe():\n    return dict(axial=ops.basicForce(1)[0])\ndef build"
    free = ("ops.fix(n + 4, 0, 0, 1, 1, 1, 0)", "ops.fix(n + 4, 0, 0, 0, 1, 1, 0); ops.mass(n + 4, 0, 0, 20, 0, 0, 0)")
    path = script(free, ("def build", observe), text=SPACE)
    scale = 0.3 / sa_g(QUAKE, huntfill.modal(path).periods_s[0])
    run = huntfill.history(path, QUAKE, 0.3, upward=OTHER, trim=False)
    assert run.peaks["axial"] == pytest.approx(20 * G * scale * OTHER.pga_g, rel=0.02)


def test_bilin_hinges_meet_a_direct_analysis_with_short_steps(script):
    values = (4e5, 0.002, 0.002, 100, -100, *[1e3] * 4, *[1] * 4, 0.03, 0.03, 0.3, 0.3, *[0.4] * 4, 1, 1)
    bilin = f'ops.uniaxialMaterial("Bilin", 1, *{values})'
    path, ops = script(('ops.uniaxialMaterial("Elastic", 1, 1e9)', bilin)), opensees()
    period = huntfill.modal(path).periods_s[0]
    ops.wipe()
    runpy.run_path(path)["build"]()
    ops.loadConst("-time", 0.0)
    ops.wipeAnalysis()
    ops.rayleigh(0.05 * 2 * math.pi / period, 0.0, 0.0, 0.05 * period / (2 * math.pi))
    ops.timeSeries("Path", 2, "-dt", 0.01, "-values", *QUAKE.accel_g.tolist(), "-factor", 0.6 * G / sa_g(QUAKE, period))
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    ops.test("NormUnbalance", 1e-3, 200)
    ops.algorithm("KrylovNewton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    moves = np.array([(ops.analyze(1, 0.002), ops.nodeDisp(3, 1)) for _ in range(1600)])
    found = huntfill.history(path, QUAKE, 0.6, trim=False)
    assert not moves[:, 0].any() and found.residual_drifts[0] > 1e-5
    assert found.max_drift == pytest.approx(np.abs(moves).max() / 3, rel=0.02)
