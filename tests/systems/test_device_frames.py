"""Frames with devices, on both solvers, against closed forms."""

import math
import shutil
from functools import partial
from types import SimpleNamespace

import huntfill
import numpy as np
import pytest
from huntfill import InputError
from huntfill.campaign.case import Case
from huntfill.campaign.device_loop import DeviceLoop, device_gauges
from huntfill.campaign.workers import in_worker
from huntfill.devices.endurance import rainflow
from huntfill.devices.loops import turning_rows
from huntfill.laws.borrowed_arguments import stiffness_among
from huntfill.members.rating import RATING_DRIFT
from huntfill.results.devices import device_tables
from huntfill.solvers import get_solver
from huntfill.solvers.history import HistorySettings
from huntfill.solvers.opensees.material_test import material_forces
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
    assert build_mesh(frame("apex", device=PLASTIC | {"length_m": 4.0})).digest == build_mesh(frame("apex")).digest


def test_only_mirrored_devices_make_a_frame_symmetric():
    layouts = [("brace", "v"), ("brace", "x"), ("brace", "diagonal"), ("apex", "v")]
    assert [frame(*layout).is_symmetric for layout in layouts] == [True, True, False, False]


def test_the_factors_on_strength_and_capacity():
    modelling = {"device_strength_factor": 1.5, "device_capacity_factor": 0.5}
    curve = push("native", build_mesh(frame("apex", modelling=modelling)))
    lost_m = 0.03 + 660 / (2 * 0.6**2 * 210e6 * BRACE_AREA_M2 / 5)
    assert curve.base_shear_kN.max() == pytest.approx(660, rel=0.02)
    assert curve.floor_displacements_m[curve.base_shear_kN > 600, -1].max() == pytest.approx(lost_m, rel=0.05)


def test_a_run_is_set_beside_its_test_at_the_devices_size():
    tested = {"tension_m": 0.05, "compression_m": 0.06, "travel_m": 1.0, "energy_kNm": 150.0}
    building = frame(device=PLASTIC | {"deformation_exponent": 1, "beta": 1.2, "tested": tested})
    loop = DeviceLoop(1.0, "device", 1, 0.5, 60.0, None, np.array([0.01, -0.03]), np.array([400.0, -264.0]))
    (table,) = device_tables({"f": SimpleNamespace(name="f", building=building, device_loop=loop)})
    assert [row[-2] for row in table.rows] == pytest.approx([0.12, 528, 2, 600])
    assert [row[-1] for row in table.rows] == pytest.approx([0.25, 400 / 528, 0.25, 0.1])


def test_deformations_grow_with_the_size_as_the_file_says():
    building = frame("apex", device=PLASTIC | {"deformation_exponent": 0.5, "fatigue": {"range_m": 0.2}})
    expected_s = 2 * math.pi * math.sqrt(MASS_T * (math.sqrt(2) / 8e4 + 5 / (2 * 0.6**2 * 210e6 * BRACE_AREA_M2)))
    assert (period_s(building), huntfill.check(building).periods_s[0]) == pytest.approx([expected_s] * 2, rel=0.004)
    (gauge,) = device_gauges(build_mesh(changed(building, modelling={"device_life_factor": 3})))
    assert gauge.life.range_m == pytest.approx(3 * 0.2 * math.sqrt(2))
    curve = push("native", build_mesh(building))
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
    moved = run.trace.spring_deformation[: np.flatnonzero(np.abs(run.trace.spring_force[:, 0]) > 1)[-1] + 1, 0]
    used = sum(count * (span / 0.03) ** 2 for span, count in rainflow(moved[turning_rows(moved, 0)]))
    assert used == pytest.approx(1, abs=0.05)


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


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"opensees": [["Steel01", 1, 220.0, 40.0, 0.01]]}, "0.001 times as stiff"),  # kN and mm
        ({"opensees": [["Steel01", 1, 220e3, 4e4, 0.01]]}, "first yields at 5.5 m"),  # N and mm
        ({"opensees": [["Steel4", 1, 220e3, 4e4]]}, "first yields at 5.5 m"),
        ({"opensees": [["Steel4", 1, 220e3, 4e7]]}, "1e+03 times as stiff"),  # N and m
        ({"opensees": [["MultiLinear", 1, 0.2, 50.0, 2.0, 60.0]]}, "0.00625 times as stiff"),  # kip and in
        ({"fatigue": {"range_m": 200}}, "never tires"),
        ({"omega": 0.8}, "only 80% of its design strength"),
    ],
)
def test_numbers_that_contradict_each_other_are_warned_of(keys, message):
    (text,) = frame(device=PLASTIC | keys).member_warnings()
    assert message in text


def test_a_file_in_the_right_units_gets_no_warning():
    assert frame(device=BORROWED | {"fatigue": {"range_m": 2.0}}).member_warnings() == []


IMK = (4e4, *(0.02, 0.1, 0.3, 220.0, 1.2, 0.2) * 2)


@pytest.mark.lengthy
@pytest.mark.parametrize(
    "material",
    [
        ("IMKBilin", 1, *IMK, *[0.5] * 3, *[1.0] * 5),
        ("IMKPinching", 1, *IMK, *[0.5] * 4, *[1.0] * 6, 0.4, 0.5),
        ("BoucWen", 1, 0.02, 4e4, 1.0, 90.0, 90.0, 2.0, 0.0, 0.0, 0.0),
        ("Steel4", 1, 220.0, 4e4),
        ("SteelMPF", 1, 220.0, 240.0, 4e4, 0.01, 0.02, 20.0, 0.925, 0.15),
        ("MultiLinear", 1, 0.005, 200.0, 0.1, 260.0),
        BORROWED["opensees"][0],
    ],
    ids=lambda material: material[0],
)
def test_the_stiffness_read_from_a_borrowed_laws_arguments_is_that_of_opensees(material):
    forces = in_worker(partial(material_forces, [material], [1e-6]), "the material")
    assert stiffness_among(material[0], material[2:]) == pytest.approx(forces[0] / 1e-6, rel=1e-3)


def test_the_rating_follows_the_factor_on_the_capacity():
    tiring = PLASTIC | {"fatigue": {"range_m": 0.2, "exponent": -0.5}}
    (whole,), (cut,) = (frame(device=tiring, modelling={"device_capacity_factor": f}).ratings() for f in (1, 0.2))
    assert (whole.life_cycles, cut.life_cycles) == (pytest.approx((2 * RATING_DRIFT * HEIGHT_M * 0.6 / 0.2) ** -2), 0)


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
