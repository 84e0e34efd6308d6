"""A model in feet, inches and kips is the model that those come to in metres and kilonewtons."""

import tomllib
from pathlib import Path

import huntfill
import numpy as np
import pytest
from huntfill import Building, InputError, Record, Study
from huntfill.building.design_keys import DesignRules
from huntfill.calibration.archetypes import read_archetypes
from huntfill.design.resistance import BeamColumn
from huntfill.mesh.catalogue import section
from huntfill.standards import ec3
from huntfill.systems.frame import build_mesh
from huntfill.systems.model_warnings import warnings_of
from huntfill.us_units import us_keys
from support import made_up_motion

KSI = 6.894757  # MPa; this and the factors below are those of NIST SP 811
RECORDS = [Record(f"r{seed}", made_up_motion(seed, 150), 0.02) for seed in range(4)]
MEMBERS = {"brace": "HSS6x6x1/2", "column": "W14x90", "beam": "W21x62"}


def frame(storey=(), **keys):
    usual = {"name": "us", "bracing": "inverted-v", "bay_ft": 20, "steel": "A992", "frames_per_direction": 2}
    action = {"code": "asce7-16", "category": "Dmax", "r": 6}
    own = {"height_ft": 13, "weight_kip": 900} | MEMBERS | dict(storey)
    return Building(**usual | {"seismic": action, "storey": [own] * 2} | keys)


def test_each_unit_has_its_published_size():
    building = frame(
        modelling={"gusset_thickness_in": 0.5, "brace_fy_ksi": 46, "elastic_modulus_ksi": 29000},
        design={"beam_load_kip_ft": 1},
    )
    m, storey = building.modelling, building.storey[0]
    assert (building.bay_m, storey.height_m, m.gusset_thickness_m) == (6.096, 3.9624, 0.0127)
    found = storey.weight_kN, m.brace_fy_MPa, m.elastic_modulus_GPa, building.design.beam_load_kN_m
    assert found == pytest.approx((900 * 4.448222, 46 * KSI, 29 * KSI, 14.59390), rel=1e-6)


def test_stiffnesses_and_areas_have_their_published_sizes():
    sizes = {key.name: key.size for metric in ("k_kN_m", "k_kNm_rad", "area_mm2") for key in us_keys(metric)}
    published = {"k_kip_ft": 14.59390, "k_kip_in": 175.1268, "k_kip_ft_rad": 1.355818, "k_kip_in_rad": 0.1129848}
    assert sizes == pytest.approx(published | {"area_in2": 645.16}, rel=1e-6)


def test_moments_lists_and_millimetres():
    hinge = {"my_kip_ft": 1000, "stiffness_kip_in_rad": 1e7, "theta_p": 0.02, "theta_pc": 0.2, "lambda_rad": 1}
    storey = {"height_in": 156, "weight_kN": 900, "column": "W14x90", "beam": "W21x62", "doubler_in": 0.5}
    building = Building(
        name="m", system="moment", bay_m=6, steel="A992", frames_per_direction=2, storey=[storey], hinge={"a": hinge},
        panel={"a": {"gamma_y": 0.003, "moments_kip_ft": [500, 600, 900]}},
        seismic={"ag_g": 0.2, "ground": "B", "q": 4},
    )  # fmt: skip
    found = building.hinge["a"].my_kNm, building.hinge["a"].stiffness_kNm_rad, building.panel["a"].moments_kNm[2]
    assert found == pytest.approx((1355.818, 1129848, 900 * 1.355818), rel=1e-6)
    assert (building.storey[0].doubler_mm, building.storey[0].height_m) == (12.7, 3.9624)


def test_units_and_names_change_no_run():
    metric = frame().model_dump()
    for storey in metric["storey"]:
        storey["column"] = "W360x134"
    assert build_mesh(Building(**metric)).digest == build_mesh(frame()).digest


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"bay_m": 6}, "'bay_m' is given twice, as bay_ft and bay_m"),
        ({"storey": {"height_ft": 156}}, r"storey\[1\].height_ft: 156 is height_m = 47.5488, which should be less"),
        ({"storey": {"height_ft": "tall"}}, "'height_ft' should be a number"),
        ({"storey": {"height_ft": True}}, "'height_ft' should be a number"),
        ({"storey": {"splise_ft": 4}}, "Did you mean 'splice_ft'"),
        ({"modelling": {"fatigue_ft": -1}}, "fatigue_ft: unknown key"),
    ],
)
def test_a_refusal_names_the_key_as_it_was_written(keys, message):
    with pytest.raises(InputError, match=message):
        frame(**keys)


@pytest.mark.parametrize("sized", [False, True])
def test_a_written_model_keeps_its_units_and_names(tmp_path, sized):
    building = frame(modelling={"gusset_thickness_in": 0.625, "gusset_length_m": 0.2})
    building = huntfill.size_members(building).building if sized else building
    huntfill.save_model(building, tmp_path / "m.toml")
    keys = tomllib.loads((tmp_path / "m.toml").read_text())
    assert (
        keys["bay_ft"] == 20
        and {"gusset_thickness_in": 0.625, "gusset_length_m": 0.2}.items() <= keys["modelling"].items()
    )
    assert ({"height_ft": 13, "weight_kip": 900} | ({} if sized else MEMBERS)).items() <= keys["storey"][0].items()
    assert huntfill.load_model(tmp_path / "m.toml") == building


def test_a_sweep_in_ksi():
    cases = Study([frame(modelling={"brace_fy_MPa": 300})], RECORDS, sweep={"brace_fy_ksi": [60]}).inputs.cases
    assert cases[1].name == "us (brace_fy_ksi = 60)"
    assert cases[1].model.modelling.brace_fy_MPa == pytest.approx(60 * KSI)


def test_samples_in_ksi_replace_the_usual_ones():
    table = {"brace_fy_ksi": {"sd": 2}, "defaults": True, "rounds": 10}
    (samples,) = Study([frame()], RECORDS, uncertainty=table).inputs.samples.values()
    drawn = np.array([sample.values["brace_fy_ksi"] for sample, _ in samples])
    assert (drawn.mean(), drawn.std()) == pytest.approx((50, 2), abs=0.4)
    assert [case.model.modelling.brace_fy_MPa for _, case in samples] == pytest.approx(drawn * KSI)
    assert "brace_fy_MPa" not in samples[0][0].values
    with pytest.raises(InputError, match="the same setting"):
        Study([frame()], RECORDS, uncertainty=table | {"brace_fy_MPa": {"sd": 20}})


@pytest.mark.parametrize(
    ("grade", "fy_ksi", "ry"), [("ASTM A500 Gr. B", 46, 1.4), ("a572 grade 50", 50, 1.1), ("A500C round", 46, 1.3)]
)
def test_american_grades(grade, fy_ksi, ry):
    building = frame(brace_steel=grade, modelling={"yield_stress": "expected"})
    found = building.nominal_fy("brace"), building.expected_fy("brace")
    assert found == pytest.approx((fy_ksi * KSI * 1e3, ry * fy_ksi * KSI * 1e3))


def test_a1085_has_its_full_wall():
    walls = [frame(brace_steel=grade).storey[0].section("brace").t / 0.0254 for grade in ("A1085", "A500C")]
    assert walls == pytest.approx([0.5, 0.465])


def test_the_full_wall_goes_when_the_grade_does(tmp_path):
    model = frame(brace_steel="A1085")
    _, swept = Study([model], RECORDS, sweep={"brace_steel": ["A500C"]}).inputs.cases
    huntfill.save_model(model, path := tmp_path / "us.toml")
    assert huntfill.load_model(path) == model
    path.write_text(path.read_text().replace("A1085", "A500C"))
    assert swept.model.storey == huntfill.load_model(path).storey == frame(brace_steel="A500C").storey


def test_gravity_columns_of_a1085_have_their_full_wall_too():
    model = frame(column_steel="A1085", gravity_frame={"columns": 4, "column": "HSS10x10x1/2"})
    assert model.gravity_frame.column_shape(0).t == pytest.approx(0.5 * 0.0254)


@pytest.mark.parametrize(("grade", "warned"), [("A500B", True), ("A500B-round", False)])
def test_a_round_tube_of_a500_has_a_grade_of_its_own(grade, warned):
    found = warnings_of(frame({"brace": "HSS8.625x0.500"}, brace_steel=grade))
    assert any("that of its shape" in text for text in found) == warned


@pytest.mark.parametrize(("name", "curve"), [("HSS6x6x1/2", "c"), ("I400x200x10x16", "c"), ("I400x200x10x16x20", "b")])
def test_cold_formed_and_welded_sections_have_their_buckling_curves(name, curve):
    member = BeamColumn(section(name), 355e3, DesignRules())
    assert member.N_b(4.0, "weak") == pytest.approx(ec3.chi(member.slenderness(4.0, "weak"), curve) * member.N_pl)


def test_archetypes_in_feet_share_a_group_across_heights():
    table = {"storeys": 2, "height_ft": [12, 13], "bay_ft": 20, "floor_area_ft2": 10_000, "floor_load_psf": 100}
    low, high = read_archetypes(table | {"steel": "A992", "seismic": {"ag_g": 0.2, "ground": "B"}}, Path("c.toml"))
    assert low.group == high.group and high.building.storey[0].height_m == 3.9624
    assert low.building.storey[0].weight_kN == pytest.approx(4448.222)
