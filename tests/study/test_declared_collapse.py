"""A pushover ends where a script declares a collapse. The pier yields at 100 kN and 10 mm, and is 3 m high."""

import huntfill
import pytest

PIER = """import openseespy.opensees as ops
def make():
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", 80.0)
    ops.fix(1, 1)
    ops.uniaxialMaterial("Steel01", 1, 100.0, 1e4, 0.001)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1, "-doRayleigh", 1)
"""
FILE = """script = "pier.py"
length_unit = "m"
force_unit = "kN"
floor_nodes = [2]
storey_heights = [3.0]
damping_ratio = 0.02
seismic = {ag_g = 0.24, ground = "B", q = 4}
[quantities.sway]
nodes = [2]
"""
BUILD = """from huntfill import UserFrame
def build():
    make()
    return UserFrame(
        floor_nodes=[2], storey_heights=[3], floor_weights=[784.532], length_unit="m", force_unit="kN",
        seismic=dict(ag_g=0.24, ground="B", q=4), damping_ratio=0.02,
    )
def observe():
    return {"collapse": ops.nodeDisp(2, 1) > 0.05}
"""
STEP = 1e-5


def assert_ends_at(model, sway_m):
    pushed = huntfill.pushover(model)
    assert pushed.curve.ending == "declared collapse"
    assert pushed.strength.ultimate_drift == pytest.approx(sway_m / 3, abs=1.01 * STEP)
    words = " ".join(pushed.strength.warnings)
    assert "declares a collapse" in words and "lower bounds" not in words


@pytest.mark.lengthy
def test_at_a_quantitys_collapse_value_whether_it_has_yielded_or_not(tmp_path):
    (tmp_path / "pier.py").write_text(f"{PIER}make()\n")
    for sway_m in (0.05, 0.005):
        (tmp_path / "pier.toml").write_text(f"{FILE}collapse = {sway_m}\n")
        assert_ends_at(tmp_path / "pier.toml", sway_m)


def test_where_observe_says_so(tmp_path):
    (tmp_path / "pier.py").write_text(PIER + BUILD)
    assert_ends_at(tmp_path / "pier.py", 0.05)
