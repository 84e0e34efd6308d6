"""Frames with devices, on both solvers, against closed forms."""

import math
import shutil

import huntfill
import numpy as np
import pytest
from huntfill import InputError
from huntfill.campaign.case import Case
from huntfill.solvers import get_solver
from huntfill.solvers.history import HistorySettings
from huntfill.study.models import variants
from huntfill.systems.frame import build_mesh
from support import ROOT, SOLVERS, changed, far_field, made_up_motion, push, shake

MASS_T, HEIGHT_M = 2000 / 9.80665, 4.0
BRACE_AREA_M2 = 4 * 0.19 * 0.01
# The specimen yields at 220 kN, and the frames have devices of twice its size.
PLASTIC = {
    "design_strength_kN": 200,
    "stiffness_kN_m": 4e4,
    "capacity_m": 0.06,
    "omega": 1.1,
    "opensees": [["Steel01", 1, 220.0, 4e4, 0.0001]],
}
FLAG = PLASTIC | {"omega": 1.7, "opensees": [["SelfCentering", 1, 4e4, 2e3, 220.0, 0.6]]}
BORROWED = PLASTIC | {
    "opensees": [["Hysteretic", 1, 220.0, 0.0055, 221.0, 0.1, -220.0, -0.0055, -221.0, -0.1, 0.5, 0.5, 0.0, 0.0]]
}
# Placement, bracing, the devices in a storey, and the cosine and length of a diagonal
CHEVRON, ACROSS = (0.6, 5.0), (6 / math.hypot(6, 4), math.hypot(6, 4))
LAYOUTS = [
    ("brace", "inverted-v", 2, *CHEVRON),
    ("brace", "v", 2, *CHEVRON),
    ("brace", "x", 2, *ACROSS),
    ("brace", "diagonal", 1, *ACROSS),
    ("apex", "inverted-v", 1, *CHEVRON),
    ("apex", "v", 1, *CHEVRON),
]


def frame(placement="brace", bracing="inverted-v", device=PLASTIC, storeys=1, modelling=(), **members):
    """Its columns and beams are pinned, and as good as rigid."""
    storey = {"height_m": HEIGHT_M, "weight_kN": 2000, "gravity_kN": 1, "device_kN": 400, "brace": "SHS200x10"}
    storey |= {"column": "SHS900x60", "beam": "SHS900x60"} | members
    return huntfill.Building(
        name="f", system="device", device=device, placement=placement, bracing=bracing, bay_m=6, steel="S355",
        base="pinned", frames_per_direction=1, seismic={"ag_g": 0.24, "ground": "C", "q": 4},
        modelling={"member_mass": False, **dict(modelling)}, storey=[storey] * storeys,
    )  # fmt: skip


def stiffness_kN_m(placement, count, cosine, length_m):
    brace = 210e6 * BRACE_AREA_M2 / length_m
    if placement == "apex":
        return 1 / (1 / 8e4 + 1 / (2 * brace * cosine**2))
    return count * cosine**2 / (1 / 8e4 + 1 / brace)


def period_s(building, solver="native"):
    return get_solver(solver).modal(build_mesh(building)).periods_s[0]


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(("placement", "bracing", "count", "cosine", "length_m"), LAYOUTS)
def test_stiffness_strength_and_loss(solver, placement, bracing, count, cosine, length_m):
    building, stiffness = frame(placement, bracing), stiffness_kN_m(placement, count, cosine, length_m)
    expected_s = 2 * math.pi * math.sqrt(MASS_T / stiffness)
    assert period_s(building, solver) == pytest.approx(expected_s, rel=0.004)
    sharp = changed(building, design={"hollow_sections": "sharp"})
    assert huntfill.check(sharp).periods_s[0] == pytest.approx(expected_s, rel=0.004)
    curve, share = push(solver, build_mesh(building)), 1.0 if placement == "apex" else cosine
    strength, sway = count * 440 * share, curve.floor_displacements_m[:, -1]
    assert curve.base_shear_kN.max() == pytest.approx(strength, rel=0.02)
    lost_m = (0.06 - 440 / 8e4) / share + strength / stiffness
    assert sway[curve.base_shear_kN > 0.9 * strength].max() == pytest.approx(lost_m, rel=0.04)
    assert {event.kind for event in curve.events} == {"yielded", "fractured"}


def test_the_specimens_own_length_is_not_counted_twice():
    building = frame(device=PLASTIC | {"length_m": 4.0}, brace="SHS80x4")
    brace = 210e6 * (4 * 0.076 * 0.004) / (5.0 - 4.0)
    expected_s = 2 * math.pi * math.sqrt(MASS_T * (1 / 8e4 + 1 / brace) / (2 * 0.6**2))
    checked = huntfill.check(changed(building, design={"hollow_sections": "sharp"}))
    assert (period_s(building), checked.periods_s[0]) == pytest.approx((expected_s, expected_s), rel=0.004)


def test_deformations_grow_with_the_size_as_the_file_says():
    curve = push("native", build_mesh(frame("apex", device=PLASTIC | {"deformation_exponent": 0.5})))
    lost_m = 0.06 * math.sqrt(2) + 440 / (2 * 0.6**2 * 210e6 * BRACE_AREA_M2 / 5)
    assert curve.floor_displacements_m[curve.base_shear_kN > 400, -1].max() == pytest.approx(lost_m, rel=0.04)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("stiffness", ["initial", "committed"])
def test_a_sliding_device_passes_no_viscous_force(solver, stiffness):
    """The floor's acceleration is then the devices' force over its mass, beside the mass part of the damping."""
    modelling = {"damping_ratio": 0.05, "damping_stiffness": stiffness}
    building = frame("apex", modelling=modelling)
    trace = shake(solver, build_mesh(building), far_field("MUL009"), 0.6, keep_trace=True).trace
    velocity = np.gradient(HEIGHT_M * trace.storey_drifts[:, 0], trace.time_s)
    mass_part = 0.05 * 2 * math.pi / period_s(building) * MASS_T * velocity
    shear = -MASS_T * 9.80665 * trace.floor_accel_g[:, 0] - mass_part
    assert np.abs(trace.spring_deformation).max() > 4 * 0.0055
    assert np.abs(shear - trace.spring_force[:, 0]).max() < 0.03 * 440


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_device_is_lost_at_the_end_of_its_life(solver):
    tiring, record = PLASTIC | {"fatigue": {"range_m": 0.03, "exponent": -0.5}}, far_field("MUL009")
    whole = shake(solver, build_mesh(frame("apex", device=tiring, modelling={"fatigue": False})), record, 0.6)
    run = shake(solver, build_mesh(frame("apex", device=tiring)), record, 0.6, keep_trace=True)
    assert not whole.fractured and run.fractured == ("storey 1 device",)
    assert run.demands["device_deformation"].peak < 1 and np.abs(run.trace.spring_force[-20:]).max() < 0.5


@pytest.mark.parametrize("device", [PLASTIC, FLAG, BORROWED])
@pytest.mark.parametrize(("placement", "bracing"), [("brace", "zigzag"), ("apex", "two-storey-x")])
def test_the_solvers_agree(device, placement, bracing):
    mesh = build_mesh(frame(placement, bracing, device, 2, column="HEB300", beam="IPE400", gravity_kN=2000))
    record = huntfill.Record("made up", made_up_motion(1, 150), 0.02)
    # In a long step SelfCentering can leave its elastic line early, which a last digit decides.
    ours, theirs = (shake(solver, mesh, record, 0.4, time_step_s=0.002) for solver in ("native", "opensees"))
    assert ours.yielded == theirs.yielded != ()
    assert ours.peak_drifts == pytest.approx(theirs.peak_drifts, rel=0.01)


def test_a_brace_that_would_buckle_first_is_named_and_ends_the_run():
    building = frame(brace="SHS80x4")
    assert any("SHS80x4 buckles at" in text for text in building.member_warnings())
    run = shake("native", build_mesh(building), far_field("MUL009"), 0.6)
    assert (run.outcome, run.limit.quantity) == ("collapsed", "brace_buckling")


def test_sizes_far_from_the_specimen_and_poor_fits_are_warned_of():
    assert frame().member_warnings() == []
    (far,) = frame(device_kN=50).member_warnings()
    (poor,) = frame(device=PLASTIC | {"tested": {"poor_fit": True}}).member_warnings()
    assert "0.25 times its 200 kN" in far and "poor fit" in poor


def test_a_law_in_other_units_than_its_stiffness_is_warned_of():
    (text,) = frame(device=PLASTIC | {"opensees": [["Steel01", 1, 220.0, 40.0, 0.01]]}).member_warnings()
    assert "0.001 times as stiff" in text and frame(device=BORROWED).member_warnings() == []


def test_a_sweep_finds_devices_beside_its_study(tmp_path):
    text = (ROOT / "models" / "devices" / "made-up.toml").read_text()
    (tmp_path / "other.toml").write_text(text.replace("deformation_exponent = 0.0", "deformation_exponent = 0.5"))
    base = Case.of(huntfill.load_model(ROOT / "models" / "device3.toml"), HistorySettings())
    (case,), _ = variants(base, {"device": ["other.toml"]}, tmp_path / "study.toml")
    assert case.model.device.deformation_exponent == 0.5


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"placement": "apex", "bracing": "x"}, "needs a chevron"),
        ({"device": PLASTIC | {"length_m": 5.5}}, "does not fit into a diagonal of 5 m"),
        ({"device": "missing.toml"}, "device: missing.toml: no such file"),
        ({"device": 400}, "should name a device file"),
        ({"device": PLASTIC | {"opensees": [["MinMax", 1, 7, "-max", 0.1]]}}, "not defined before it"),
        ({"brace": "BRB2000"}, "brace"),
    ],
)
def test_what_cannot_be_built_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        frame(**keys)


def test_a_model_names_its_device_from_wherever_it_is_saved(tmp_path):
    shutil.copytree(ROOT / "models" / "devices", tmp_path / "devices")
    building = huntfill.load_model(shutil.copy(ROOT / "models" / "device3.toml", tmp_path))
    huntfill.save_model(building, tmp_path / "designs" / "named.toml")
    assert 'device = "../devices/made-up.toml"' in (tmp_path / "designs" / "named.toml").read_text()
    assert huntfill.load_model(tmp_path / "designs" / "named.toml") == building
    (tmp_path / "devices" / "made-up.toml").unlink()
    huntfill.save_model(building, tmp_path / "whole.toml")
    assert huntfill.load_model(tmp_path / "whole.toml") == building
