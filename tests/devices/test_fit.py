"""Whole fits of made-up tests, on the real OpenSees."""

import runpy
import subprocess
import sys
from functools import partial

import huntfill
import numpy as np
import pytest
from huntfill.campaign.workers import in_worker
from huntfill.solvers.opensees.material_test import material_forces
from made_up_loops import GROWING, bilinear, flag, noisy, path_through, saved, slider
from support import ROOT, cli, cli_json

PATH = path_through(GROWING, 60)
EXAMPLE = ROOT / "models" / "devices"


def on_opensees(materials, path_mm):
    return in_worker(partial(material_forces, materials, (path_mm / 1000).tolist()), "the material")


@pytest.fixture(scope="module")
def pin(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pin")
    test = saved(folder, PATH, noisy(bilinear(PATH), 2))
    stronger = saved(folder, 1.5 * PATH, 1.4 * bilinear(1.5 * PATH), name="stronger.csv")
    return cli_json("fit", test, "--design-strength", 180, "--hold-out", stronger, "-o", folder / "pin.toml"), folder


def test_a_bilinear_device_gives_its_known_figures(pin):
    answer, _ = pin
    assert (answer["law"], answer["grade"], answer["broke"]) == ("IMKBilin", "good", False)
    known = {"capacity_m": 0.04, "omega": 276 / 180, "beta": 1, "stiffness_kN_m": 1e5, "envelope_yield_kN": 200}
    assert {key: answer[key] for key in known} == pytest.approx(known, rel=0.03)
    assert any("lower bounds" in warning for warning in answer["warnings"])


def test_a_test_that_is_held_out_judges_and_changes_nothing(pin):
    answer, _ = pin
    assert [(test["held_out"], test["grade"]) for test in answer["tests"]] == [(False, "good"), (True, "poor")]
    assert answer["force_error"] < 0.015
    assert any("poor on stronger.csv" in warning for warning in answer["warnings"])


def test_the_errors_are_those_of_the_written_commands(pin):
    answer, folder = pin
    device = huntfill.load_device(folder / "pin.toml")
    assert [list(material) for material in device.opensees] == answer["opensees"]
    assert (device.name, device.omega_at(device.capacity_m)) == ("pin", pytest.approx(answer["omega"]))
    test = 1.4 * bilinear(1.5 * PATH)
    law, steps = on_opensees(device.opensees, 1.5 * PATH), np.abs(np.diff(PATH))
    squares = (law - test) ** 2
    rms = np.sqrt((squares[1:] + squares[:-1]) / 2 @ steps / steps.sum())
    assert answer["tests"][1]["force_error"] == pytest.approx(rms / np.abs(test).max(), rel=1e-3)
    energy = np.trapezoid(law, PATH) / np.trapezoid(test, PATH) - 1
    assert answer["tests"][1]["energy_error"] == pytest.approx(energy, rel=1e-3)


def test_the_written_python_runs_and_never_softens_until_it_is_lost(pin):
    _, folder = pin
    assert (folder / "pin.png").read_bytes().startswith(b"\x89PNG")
    assert "uniaxialMaterial IMKBilin 1 " in (folder / "pin-material.tcl").read_text()
    script = f"""
from huntfill.solvers.opensees.library import opensees
opensees()
exec(open({str(folder / "pin-material.py")!r}).read())
for tag in (1, 2):
    ops.testUniaxialMaterial(tag)
    print("forces", *[ops.setStrain(mm / 1000) or ops.getStress() for mm in (1, 20, 39, 42, 200)])
"""
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    alone, limited = ([*map(float, line.split()[1:])] for line in printed.splitlines() if line.startswith("forces"))
    assert alone == pytest.approx([100, 236, 274, 280, 596], rel=0.04)
    assert limited == pytest.approx([*alone[:3], 0, 0], abs=0.01)


def test_a_flag_in_moments_is_found_but_no_frame_takes_it_without_its_size(tmp_path):
    test = saved(tmp_path, PATH / 1000, flag(PATH), titles="rotation (rad),moment (kNm)")
    found = huntfill.fit(test)
    assert (found.law, found.units, found.omega) == ("SelfCentering", "kN m, rad", None)
    assert found.opensees[0][2:] == pytest.approx((5e4, 3e3, 200, 0.5), rel=0.02)
    with pytest.raises(huntfill.InputError, match="--lever-arm"):
        _ = found.device


def test_a_failure_by_fatigue_leaves_the_capacity_a_lower_bound(tmp_path):
    path = path_through(GROWING + [15, -15] * 8, 30)
    force = np.where(bilinear(path) < 0, 1.2, 1) * bilinear(path)
    found = huntfill.fit(saved(tmp_path, path, force), 200, law="IMKBilin", broke=True, length_m=3)
    assert any("broke by fatigue, so the capacity is only" in warning for warning in found.warnings)
    assert (found.omega, found.beta, found.device.length_m) == pytest.approx((276 / 200, 1.2, 3), rel=0.01)


def test_the_example_is_what_its_test_gives():
    found, shipped = huntfill.fit(EXAMPLE / "made-up-test.csv", 400), huntfill.load_device(EXAMPLE / "made-up.toml")
    assert "MADE UP" in (EXAMPLE / "made-up-test.csv").read_text()
    assert (found.law, found.broke, found.capacity_m) == ("Steel02", True, pytest.approx(0.084, abs=0.001))
    assert (found.device.envelope, found.device.fatigue) == (shipped.envelope, shipped.fatigue)
    assert found.opensees[0][2:4] == pytest.approx(shipped.opensees[0][2:4], rel=0.05)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"law": "Steel2"}, "Did you mean 'Steel02'"),
        ({"design_strength_kN": -1}, "design_strength_kN"),
        ({"lever_arm_m": 2}, "--lever-arm is for"),
        ({"area_mm2": 200}, "--area is for"),
        ({"held_out": "test.csv"}, "given twice"),
        ({"held_out": "newtons.csv"}, "1e\\+03 times"),
        ({"held_out": "moments.csv"}, "is in kN m, rad"),
        ({"held_out": [3]}, "must be a str or Path"),
    ],
)
def test_refusals(tmp_path, monkeypatch, keys, message):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path, PATH, bilinear(PATH))
    saved(tmp_path, PATH, 1000 * bilinear(PATH), name="newtons.csv")
    saved(tmp_path, PATH, bilinear(PATH), titles="rotation (mrad),moment (kNm)", name="moments.csv")
    with pytest.raises(huntfill.InputError, match=message):
        huntfill.fit("test.csv", **keys)


@pytest.mark.lengthy
def test_no_test_is_overwritten(tmp_path):
    test = saved(tmp_path, PATH, bilinear(PATH))
    assert "must end with .toml" in cli("fit", test, "-o", test, code=2).stderr


@pytest.mark.lengthy
def test_a_known_steel02_is_recovered_from_two_tests_and_the_same_way_twice(tmp_path):
    steel = [("Steel02", 1, 200.0, 1e5, 0.01, 20.0, 0.9, 0.15, 0.04, 1.0, 0.02, 1.0)]
    paths = PATH, path_through([5, -20, 35, 10, 30, -8, 12, -30, 0], 80)
    tests = [saved(tmp_path, p, noisy(on_opensees(steel, p), 1), name=f"{n}.csv") for n, p in enumerate(paths)]
    first, second = huntfill.fit(tests, 200), huntfill.fit(tests, 200)
    assert (first.law, first.opensees) == ("Steel02", second.opensees)
    assert first.opensees[0][2:] == pytest.approx(steel[0][2:], rel=0.1)


@pytest.mark.lengthy
def test_a_law_softens_only_if_its_test_does(tmp_path):
    travel = np.cumsum(np.abs(np.diff(PATH, prepend=0)))
    fading = huntfill.fit(saved(tmp_path, PATH, slider(PATH, 100, 200 * (1 - 0.6 * travel / travel[-1]))))
    assert (fading.broke, fading.grade) == (True, "good")
    assert abs(fading.tests[0].law_force_kN[-1]) < 110
    stable = huntfill.fit(EXAMPLE / "made-up-test.csv", law="Steel02+IMKBilin")
    assert (np.diff(stable.monotonic_kN) >= 0).all()


@pytest.mark.lengthy
def test_a_viscous_damper_is_said_to_fit_poorly(tmp_path):
    time = np.linspace(0, 8, 1500)
    path = 30 * np.sin(2 * np.pi * (0.2 * time + 0.1 * time**2)) * np.minimum(time, 1)
    found = huntfill.fit(saved(tmp_path, path, np.gradient(path, time)), 100, broke=False)
    assert (found.grade, found.file_keys["tested"]["poor_fit"]) == ("poor", True)
    assert found.warnings[0].startswith("The fit is poor")


@pytest.mark.lengthy
def test_the_example_is_what_its_script_writes(tmp_path):
    script = runpy.run_path(str(ROOT / "scripts" / "made_up_test.py"))
    script["main"].__globals__["FILE"] = tmp_path / "test.csv"
    script["main"]()
    new, shipped = (np.loadtxt(f, delimiter=",", skiprows=2) for f in (tmp_path / "test.csv", script["FILE"]))
    assert np.allclose(new, shipped, atol=0.11)
