"""Frames with buckling-restrained braces, against statics by hand."""

import math

import huntfill
import pytest
from huntfill import InputError
from huntfill.codes.rules import Rule
from support import changed, example

LENGTH, SINE, COSINE = 5.0, 0.8, 0.6  # of a chevron in a bay of 6 m and a storey of 4 m
TENSION = 1.25 * 1.45 * 2000 * 0.235  # kN
COMPRESSION = 1.3 * TENSION


def frame(bracing="inverted-v", storeys=1, members=(), **keys):
    storey = {"height_m": 4, "weight_kN": 2000, "brace": "BRB2000", "column": "HEM400", "beam": "IPE500"}
    storey |= dict(members)
    plan = {"bay_m": 6, "steel": "S355", "brace_steel": "S235", "frames_per_direction": 1, "base": "pinned"}
    action = {"ag_g": 0.24, "ground": "C", "q": 6}
    return huntfill.Building(name="f", bracing=bracing, seismic=action, storey=[storey] * storeys, **plan | keys)


def demand(found, member, rule, storey=1):
    return next(one.demand for one in found.checks if (one.member, one.rule, one.storey) == (member, rule, storey))


def weight_kN_m(building, role):
    return 7.85 * 9.80665 * building.storey[0].shape(role).area


def test_both_cores_of_a_chevron_take_the_shear():
    found = huntfill.check(frame())
    stiffness = 2 * 210e6 * 2000e-6 / (0.73 * LENGTH) * COSINE**2  # 70% is core, and the ends have ten times its area
    assert found.periods_s[0] == pytest.approx(2 * math.pi * math.sqrt(2000 / 9.80665 / stiffness), rel=1e-3)
    shear = 2000 * 0.24 * 1.15 * 2.5 / 6  # on the plateau
    assert demand(found, "brace", "brace resistance") == pytest.approx(shear / 2 / COSINE, rel=1e-3)
    assert found.storeys[0].brace_resistance_kN == pytest.approx(470)
    elastic_m = shear / stiffness
    strain = shear / 2 / COSINE / 420_000 + (2 * 6 - 1) * elastic_m * COSINE / (0.7 * LENGTH)
    assert demand(found, "brace", "core strain") == pytest.approx(strain, rel=1e-3)


def test_a_chevrons_beam_takes_the_difference_between_its_braces():
    building = frame()
    found, lift = huntfill.check(building), (COMPRESSION - TENSION) * SINE
    moment = lift * 6 / 4 + weight_kN_m(building, "beam") * 6**2 / 8
    assert demand(found, "beam", "bending with axial force") == pytest.approx(moment, rel=1e-6)
    assert demand(found, "beam", "axial force") == pytest.approx(COMPRESSION * COSINE)
    assert demand(found, "beam", Rule.SHEAR) == pytest.approx(lift / 2 + weight_kN_m(building, "beam") * 3)


def test_a_beam_takes_the_thrust_of_a_stronger_brace_above_it():
    low = frame().storey[0].model_dump()
    found = huntfill.check(changed(frame(), storey=[low, low | {"brace": "BRB3000"}]))
    assert demand(found, "beam", "axial force") == pytest.approx(1.5 * COMPRESSION * COSINE)


def test_second_order_effects_raise_the_cores_force():
    theta = 8000 * 6 / (2 * 210e6 * 2000e-6 / (0.73 * LENGTH) * COSINE**2 * 4)
    force = 2000 * 0.24 * 1.15 * 2.5 / 6 / 2 / COSINE / (1 - theta)
    found = huntfill.check(frame(members={"gravity_kN": 8000}))
    assert theta > 0.1 and demand(found, "brace", "brace resistance") == pytest.approx(force, rel=2e-3)


def test_the_partial_factor_lowers_a_cores_resistance_and_not_what_it_delivers():
    found = huntfill.check(frame(design={"gamma_m0": 1.1}))
    assert found.storeys[0].brace_resistance_kN == pytest.approx(470 / 1.1)
    assert demand(found, "beam", "axial force") == pytest.approx(COMPRESSION * COSINE)


def test_lone_diagonals_lift_a_column_in_the_sway_that_compresses_them():
    building = frame("diagonal", 2)
    gravity = 2 * (4 * weight_kN_m(building, "column") + 3 * weight_kN_m(building, "beam"))
    pull = 2 * COMPRESSION * 4 / math.hypot(6, 4) - gravity
    assert demand(huntfill.check(building), "column", "uplift: axial force") == pytest.approx(pull, rel=1e-3)


def test_a_fixed_beam_bends_with_the_sway_and_loads_the_columns():
    """The columns are as good as rigid, so the beam's ends turn by the drift."""
    members = {"column": "SHS900x60"}
    pinned, fixed = (huntfill.check(frame("x", members=members, beam_ends=ends)) for ends in ("pinned", "fixed"))
    force = demand(fixed, "brace", "brace resistance")
    drift = force * 0.73 * math.hypot(6, 4) / 420_000 * math.hypot(6, 4) / 6 / 4
    moment = 6 * 210e6 * 48_200e-8 / 6 * drift

    def added(member, rule):
        return demand(fixed, member, rule) - demand(pinned, member, rule)

    assert added("beam", "bending with axial force") == pytest.approx(moment, rel=0.05)
    assert added("column", "axial force") == pytest.approx(COMPRESSION / force * 2 * moment / 6, rel=0.05)


@pytest.mark.parametrize(
    ("bracing", "bays", "from_braces"),
    [
        # The upper chevron's compressed brace, less half of what lifts each of the two beams
        ("inverted-v", 1, COMPRESSION * SINE - (COMPRESSION - TENSION) * SINE),
        # Both tension braces pull it down, and the upper compressed one pushes.
        ("x", 1, (2 * TENSION + COMPRESSION) * 4 / math.hypot(6, 4)),
        # The upper brace alone pulls an outer column down: the lower one ends at its foot.
        ("zigzag", 2, TENSION * 4 / math.hypot(6, 4)),
    ],
)
def test_the_lowest_column_takes_all_braces_at_once(bracing, bays, from_braces):
    building = frame(bracing, 2, bays=bays)
    gravity = 2 * (4 * weight_kN_m(building, "column") + 3 * weight_kN_m(building, "beam"))
    assert demand(huntfill.check(building), "column", "axial force") == pytest.approx(from_braces + gravity, rel=1e-3)


def test_the_beams_lift_adds_to_a_columns_tension():
    building = frame(storeys=2)
    gravity = 2 * (4 * weight_kN_m(building, "column") + 3 * weight_kN_m(building, "beam"))
    pull = TENSION * SINE + (COMPRESSION - TENSION) * SINE - gravity
    assert demand(huntfill.check(building), "column", "uplift: axial force") == pytest.approx(pull, rel=1e-3)


@pytest.mark.parametrize("bracing", ["two-storey-x", "x", "inverted-v", "v", "diagonal", "zigzag"])
def test_sized_cores_are_near_their_demand_and_alike(bracing, tmp_path):
    given = frame(bracing, 3, design={"drift_limit": 0.02, "brb_design_strain": 0.05})
    design = huntfill.size_members(given, q=3)
    omegas = [storey.omega for storey in design.check.storeys]
    assert design.check.passed and design.strength_governs and 1 <= min(omegas) <= max(omegas) < 1.04
    huntfill.save_model(design.building, tmp_path / "f.toml")
    assert not [text for text in huntfill.check(tmp_path / "f.toml").warnings if "no effect" in text]


def test_the_limit_on_core_strain_stiffens_the_frame():
    design = huntfill.size_members(frame(storeys=2, design={"brb_design_strain": 0.01}))
    assert design.check.passed and design.sized_by == "core strain"


@pytest.mark.parametrize("name", ["x3", "dual4"])
def test_brace_type_says_what_sizing_chooses(name):
    asked = example(name, brace_type="restrained")
    with pytest.raises(InputError, match=r"storey\[1\].brace: .* is not what brace_type"):
        huntfill.check(asked)
    design = huntfill.size_members(asked)
    assert design.check.passed and all(storey.is_restrained for storey in design.building.storey)
    assert huntfill.size_members(changed(design.building, brace_type="buckling")).building.storey[0].brace[:3] == "SHS"


def test_a_mixed_frame_has_no_rules():
    low = frame().storey[0].model_dump()
    with pytest.raises(InputError, match="only some storeys"):
        huntfill.check(changed(frame(), storey=[low, low | {"brace": "SHS120x8"}]))
