"""The measured tests of docs/devices.md. They are not ours to ship: HUNTFILL_DEVICE_TESTS names their folder."""

import os
from pathlib import Path

import huntfill
import pytest

# What their sources say: whether it failed, and between which deformations (m, rad or strain)
ENDINGS = {
    "brb_160": (False, 0.104, 0.109),
    "brb_750a": (False, 0.115, 0.119),
    "brb_750b": (False, 0.104, 0.109),
    "brb_broken": (True, 0.074, 0.098),
    "coupon_constant": (False, 0.019, 0.021),
    "coupon_random": (False, 0.029, 0.032),
    "friction_sine": (False, 0.025, 0.026),
    "panel_zone": (False, 0.054, 0.057),
    "plate_fuse_wall": (True, 0.065, 0.085),
    "rbs_beam": (True, 0.035, 0.037),
    "rocking_wall": (False, 0.18, 0.19),
    "screws_1": (True, 0.010, 0.020),
    "screws_2": (True, 0.010, 0.020),
    "screws_monotonic": (True, 0.010, 0.020),
    "slit_damper_digitised": (True, 0.013, 0.0175),
}
TWINS = {"brb_750a": "brb_750b", "brb_750b": "brb_750a"}
IN_CI = ("brb_750a", "brb_broken", "friction_sine", "plate_fuse_wall", "rbs_beam", "rocking_wall", "screws_1")


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=pytest.mark.lengthy if name in IN_CI else pytest.mark.slow) for name in ENDINGS]
)
def test_errors_and_capacity(name):
    if "HUNTFILL_DEVICE_TESTS" not in os.environ:
        pytest.skip("HUNTFILL_DEVICE_TESTS does not name a folder of measured tests")
    folder, (broke, least, most) = Path(os.environ["HUNTFILL_DEVICE_TESTS"]), ENDINGS[name]
    fit = huntfill.fit(folder / f"{name}.csv", held_out=[folder / f"{TWINS[name]}.csv"] if name in TWINS else [])
    assert fit.force_error <= (0.09 if name == "friction_sine" else 0.06)
    assert abs(fit.energy_error) <= 0.07
    assert all(twin.force_error <= 0.08 for twin in fit.tests[1:])
    assert (fit.broke, least <= fit.capacity_m <= most) == (broke, True)
