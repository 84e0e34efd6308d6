"""A test as a laboratory saves it reads like the clean one, or the message says what is open."""

import numpy as np
import pytest
from huntfill.devices.lab_file import read_lab_file
from huntfill.devices.lab_units import Size
from huntfill.errors import InputError
from huntfill.inputs.options import TableOptions
from made_up_loops import GROWING, bilinear, noisy, path_through, saved

PATH = path_through(GROWING[4:])
FORCE = bilinear(PATH)
WORK = np.trapezoid(FORCE, PATH / 1000)
KIP, INCH = 4.4482216, 25.4


def read(path, size=None, compression_positive=False, **options):
    return read_lab_file(path, TableOptions(**options), Size(**size or {}), None, compression_positive)


def assert_is_the_clean_one(found, rel=1e-5):
    test = found.test
    assert len(test.half_cycles) == len(GROWING[4:])
    assert (test.deformation.max(), test.deformation.min()) == pytest.approx((0.04, -0.04), rel=rel)
    assert (test.smooth_force.max(), test.smooth_force.min()) == pytest.approx((276, -276), rel=rel)
    assert test.work(test.force) == pytest.approx(WORK, rel=rel)


@pytest.mark.parametrize(
    ("titles", "per_mm", "per_kN", "size"),
    [
        ("Deformation[in],Force[kip]", 1 / INCH, 1 / KIP, {}),
        ("stroke_m,load_N", 1e-3, 1e3, {}),
        ("Dispalcement ,Laod \nmm,kN", 1, 1, {}),
        ("LVDT 1 (mm),P (daN)", 1, 100, {}),
        ("Load cell 500 kN,transducer 100 mm\ndisplacement (mm),force (kN)", 1, 1, {}),
        ("slip in inches,load in lbs", 1 / INCH, 1000 / KIP, {}),
        ("elongation in mm,force in kips", 1, 1 / KIP, {}),
        ("displacement (10^-3 m),force (MN)", 1, 1e-3, {}),
        ("rotation (rad),moment (kN·m)", 1 / 2000, 2, {"lever_arm_m": 2}),
        ("rotation,moment\nmrad,kip-in", 1 / 2, 2000 / KIP / INCH, {"lever_arm_m": 2}),
        ("rotation_deg,moment_kNm", 180 / np.pi / 2000, 2, {"lever_arm_m": 2}),
        ("rotation (% rad),moment kN m", 1 / 20, 2, {"lever_arm_m": 2}),
        ("drift (%),shear (kN)", 1 / 30, 1, {"lever_arm_m": 3}),
        ("shear strain (rad),shear (kip)", 1 / 500, 1 / KIP, {"lever_arm_m": 0.5}),
        ("strain (-),stress (MPa)", 1 / 2000, 2, {"length_m": 2, "area_mm2": 500}),
        ("strain (%),stress (N/mm²)", 1 / 20, 2, {"length_m": 2, "area_mm2": 500}),
        ("strain (in/in),stress (ksi)", 1 / 2000, 2 / 6.894757, {"length_m": 2, "area_mm2": 500}),
    ],
)
def test_any_stated_units(tmp_path, titles, per_mm, per_kN, size):
    assert_is_the_clean_one(read(saved(tmp_path, PATH * per_mm, FORCE * per_kN, titles=titles), size))


def test_force_first_among_other_columns(tmp_path):
    rows = np.arange(len(PATH))
    assert_is_the_clean_one(read(saved(tmp_path, FORCE, rows / 9, rows // 400, PATH, titles="F (kN),t (s),run,u (mm)")))


def test_no_titles_need_the_columns_and_their_units(tmp_path):
    path = saved(tmp_path, FORCE, PATH, titles="")
    with pytest.raises(InputError, match="--column deformation=1"):
        read(path)
    columns = {"force": "1", "deformation": "2"}
    with pytest.raises(InputError, match="--column-unit deformation=UNIT"):
        read(path, columns=columns)
    assert_is_the_clean_one(read(path, columns=columns, column_units={"force": "kN", "deformation": "mm"}))


@pytest.mark.parametrize(
    ("titles", "message"),
    [
        ("displacement,force", "must end with its unit"),
        ("strain,stress (MPa)", "must end with its unit"),
        ("displacement (mm),force (ton)", "must end with its unit"),
        ("displacement (m),force (kN)", "reaches 40 m"),
    ],
)
def test_units_are_never_guessed(tmp_path, titles, message):
    with pytest.raises(InputError, match=message):
        read(saved(tmp_path, PATH, FORCE, titles=titles))


def test_two_deformations_are_the_users_to_choose_between(tmp_path):
    path = saved(tmp_path, 1.1 * PATH, PATH, FORCE, titles="displacement (mm),LVDT (mm),force (kN)")
    with pytest.raises(InputError, match="could be the deformation"):
        read(path)
    assert_is_the_clean_one(read(path, columns={"deformation": "LVDT"}))


@pytest.mark.parametrize("rows", [40, 400])
def test_noise_offsets_and_idle_rows(tmp_path, rows):
    path = path_through(GROWING[4:], rows)
    repeats = np.where(np.arange(len(path)) % (3 * rows + 7) == 0, 30, 1)
    repeats[0] = 3000
    moved, loaded = np.repeat(path, repeats), np.repeat(bilinear(path), repeats)
    assert_is_the_clean_one(read(saved(tmp_path, noisy(moved, 0.15) + 25, noisy(loaded, 2, seed=1) - 90)), rel=0.02)


def test_an_offset_with_no_idle_rows(tmp_path):
    assert_is_the_clean_one(read(saved(tmp_path, PATH - 3, FORCE + 20)))


def test_a_first_row_under_load_is_no_offset(tmp_path):
    assert_is_the_clean_one(read(saved(tmp_path, PATH[3:], FORCE[3:])))


@pytest.mark.parametrize("ending", ["0,0\n", "0,0\n" * 50, "5400,-270\n", "-40,1e6\n", "-39.9\n", "-40,NaN\n"])
def test_a_false_last_row(tmp_path, ending):
    path = saved(tmp_path, PATH, FORCE)
    path.write_text(path.read_text() + ending)
    found = read(path)
    assert_is_the_clean_one(found)
    assert any(f"line {len(PATH) + 2}" in fact.value for fact in found.reading.facts.values())


def test_a_lone_spike(tmp_path):
    moved, loaded = PATH.copy(), FORCE.copy()
    moved[300], loaded[500] = 999, -9999
    assert_is_the_clean_one(read(saved(tmp_path, moved, loaded)), rel=1e-3)


def test_signs(tmp_path):
    assert_is_the_clean_one(reaction := read(saved(tmp_path, PATH, -FORCE)))
    assert "sign of force" in reaction.reading.facts
    assert read(saved(tmp_path, -PATH, -FORCE), compression_positive=True).test.deformation[1] > 0


@pytest.mark.parametrize(
    ("moved", "loaded", "message"),
    [
        (PATH[:5], FORCE[:5], "too few"),
        (PATH[:0], FORCE[:0], "too few"),
        (PATH, 0 * FORCE, "force spans 0"),
        (0 * PATH, FORCE, "deformation spans 0"),
        (PATH[430:], FORCE[430:], "from rest"),
        (np.repeat(PATH[430:], 20), np.repeat(FORCE[430:], 20), "from rest"),
        (PATH, 3 * PATH, "no yielding"),
        (PATH[::40], FORCE[::40], "peaks alone"),
        (*np.random.default_rng(0).permutation(np.column_stack([PATH, FORCE])).T, "cloud"),
        (np.tile(path_through([1, -1, 0], 4), 1100), np.arange(14300) % 7, "limit of 2,000"),
    ],
)
def test_what_is_no_cyclic_test_is_refused(tmp_path, moved, loaded, message):
    with pytest.raises(InputError, match=message):
        read(saved(tmp_path, moved, loaded))
