"""Checking and sizing frames with devices, against statics by hand."""

import math

import huntfill
import pytest
from huntfill.codes.rules import Rule

PIN = {
    "design_strength_kN": 200,
    "stiffness_kN_m": 4e4,
    "capacity_m": 0.08,
    "opensees": [["Steel02", 1, 220.0, 4e4, 0.02]],
    "envelope": {"tension": [[0.005, 200], [0.08, 300]], "compression": [[0.005, 200], [0.08, 360]]},
}
TENSION, COMPRESSION = 1.1 * 1.5 * 400, 1.1 * 1.8 * 400
SHEAR = 2000 * 0.24 * 1.15 * 2.5 / 4  # on the plateau
SINE, COSINE = 0.8, 0.6


def frame(placement="brace", bracing="inverted-v", storeys=1, device=PIN, **keys):
    members = {"device_kN": 400, "brace": "SHS200x10", "column": "SHS900x60", "beam": "IPE500"}
    return huntfill.Building(
        name="f", system="device", device=device, placement=placement, bracing=bracing, bay_m=6, steel="S355",
        base="pinned", frames_per_direction=1, seismic={"ag_g": 0.24, "ground": "C", "q": 4},
        storey=[{"height_m": 4, "weight_kN": 2000, **members}] * storeys, **keys,
    )  # fmt: skip


def demands(building):
    return {(one.member, one.rule): one.demand for one in huntfill.check(building).checks}


def own_moment_kNm(building):
    return 7.85 * 9.80665 * building.storey[0].shape("beam").area * 6**2 / 8


def test_devices_in_series():
    building = frame()
    found, force = demands(building), SHEAR / 2 / COSINE
    assert found["device", "device resistance"] == pytest.approx(force, rel=1e-3)
    assert found["brace", "axial force"] == pytest.approx(COMPRESSION)
    lift = (COMPRESSION - TENSION) * SINE
    assert found["beam", "bending with axial force"] == pytest.approx(lift * 6 / 4 + own_moment_kNm(building))
    stretch_m = force / 8e4 + force * 5 / (210e6 * 74.9e-4)  # the area is that of EN 10210-2
    assert found["device", "device deformation"] == pytest.approx(force / 8e4 + (2 * 4 - 1) * stretch_m, rel=2e-3)


def test_a_device_at_the_apex_takes_the_whole_shear_and_does_not_bend_the_beam():
    building = frame("apex")
    found = demands(building)
    assert found["device", "device resistance"] == pytest.approx(SHEAR, rel=2e-3)
    assert found["brace", "axial force"] == pytest.approx(COMPRESSION / 2 / COSINE)
    assert found["beam", "axial force"] == pytest.approx(COMPRESSION / 2)
    assert found["beam", "bending with axial force"] == pytest.approx(own_moment_kNm(building))
    drift_m = SHEAR / 8e4 + SHEAR * 5 / (2 * COSINE**2 * 210e6 * 74.9e-4)
    assert found["device", "device deformation"] == pytest.approx(SHEAR / 8e4 + (2 * 4 - 1) * drift_m, rel=5e-3)


def buckling_kN(area_m2, radius_m, length_m):
    """In S355, by curve a of EN 1993-1-1."""
    slenderness = length_m / radius_m / (math.pi * math.sqrt(210_000 / 355))
    phi = (1 + 0.21 * (slenderness - 0.2) + slenderness**2) / 2
    return area_m2 * 355e3 / (phi + math.sqrt(phi**2 - slenderness**2))


def test_a_brace_and_a_beam_that_nothing_props_buckle_over_their_whole_lengths():
    found = demands(frame("apex"))
    brace, beam = buckling_kN(74.9e-4, 0.0772, 5), buckling_kN(115.5e-4, 0.2043, 6)
    assert found["brace", Rule.BUCKLING_IN_PLANE] == pytest.approx(COMPRESSION / 2 / COSINE / brace, rel=0.005)
    bending = own_moment_kNm(frame()) / (2194e-6 * 355e3)
    assert found["beam", Rule.BUCKLING_IN_PLANE] == pytest.approx(COMPRESSION / 2 / beam + bending, rel=0.01)


def test_a_larger_device_has_a_larger_capacity_and_the_specimens_omega():
    found = huntfill.check(frame(device=PIN | {"capacity_m": 0.05, "deformation_exponent": 0.5}))
    checks = {(one.member, one.rule): one for one in found.checks}
    assert checks["device", "device deformation"].capacity == pytest.approx(0.05 * math.sqrt(2))
    assert checks["brace", "axial force"].demand == pytest.approx(1.1 * 2 * (200 + 160 * 0.045 / 0.075))
    assert checks["beam", Rule.SHEAR].demand == pytest.approx(1.1 * 2 * 36 * SINE / 2 + own_moment_kNm(frame()) * 4 / 6)


@pytest.mark.parametrize(
    ("placement", "bracing"), [("brace", "x"), ("brace", "v"), ("brace", "zigzag"), ("apex", "two-storey-x")]
)
def test_sized_devices_are_near_their_demand(placement, bracing, tmp_path):
    design = huntfill.size_members(frame(placement, bracing, 3, design={"drift_limit": 0.02}), q=2)
    omegas = [storey.omega for storey in design.check.storeys]
    assert design.check.passed and design.strength_governs and 1 <= min(omegas) <= max(omegas) < 1.04
    huntfill.save_model(design.building, tmp_path / "f.toml")
    assert huntfill.size_members(tmp_path / "f.toml").building == design.building
    assert not [text for text in design.check.warnings if "no effect" in text or "buckles" in text]


def test_a_small_capacity_asks_for_a_stiffer_frame():
    roomy, tight = (huntfill.size_members(frame(storeys=2, device=PIN | {"capacity_m": m})) for m in (0.08, 0.03))
    assert tight.check.passed and tight.sized_by == "device deformation"
    assert tight.check.periods_s[0] < 0.8 * roomy.check.periods_s[0]
