import pytest
from huntfill import InputError, load_model, save_model
from huntfill.members.brace_modelling import BraceModelling
from huntfill.mesh.catalogue import section
from huntfill.quantities import G
from huntfill.systems.frame import build_mesh
from support import ROOT, SMALL_MODEL, example, mesh_of


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("HE 360 B", "HEB360"), ("hea 360", "HEA360"), ("ipe-450", "IPE450"), ("SHS 120×120×10", "SHS120x10"),
        ("shs140x14,2", "SHS140x14.2"), ("RHS 100x200x8.0", "RHS200x100x8"), ("168.3x10 CHS", "CHS168.3x10"),
        ("W14X90", "W14x90"), ("W360x134", "W360x370x134"), ("UC 203x203x86", "UC203x203x86"),
        ("203x133x25 UB", "UB203x133x25"), ("brb 4000", "BRB4000"),
    ],
)  # fmt: skip
def test_section_names_as_engineers_type_them(typed, name):
    assert section(typed).name == name


@pytest.mark.parametrize(
    ("name", "area_cm2", "strong_cm4", "weak_cm4", "plastic_cm3"),
    [
        ("HEB360", 180.6, 43190, 10140, 2683),
        ("IPE450", 98.8, 33740, 1676, 1702),
        ("CHS168.3x10", 49.7, 1564, 1564, 251),
        ("SHS140x10", 52.0, 1473.3, 1473.3, 254),
    ],
)
def test_section_properties_and_their_fibres(name, area_cm2, strong_cm4, weak_cm4, plastic_cm3):
    s = section(name)
    found = (s.area * 1e4, s.inertia() * 1e8, s.inertia("weak") * 1e8, s.plastic_modulus() * 1e6)
    assert found == pytest.approx((area_cm2, strong_cm4, weak_cm4, plastic_cm3), rel=0.002)
    for axis, inertia in (("strong", strong_cm4), ("weak", weak_cm4)):
        layers = s.layers(axis, 8, 4, True)
        assert sum(area for _, area in layers) * 1e4 == pytest.approx(area_cm2, rel=0.002)
        assert sum(area * y**2 for y, area in layers) * 1e8 == pytest.approx(inertia, rel=0.015)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("height_m = 3.5", "height_m = 3500", r"storey\[1\].height_m.*3500.*unit"),
        ("height_m = 3.5", "hieght_m = 3.5", "hieght_m: unknown key. Did you mean 'height_m'"),
        ("height_m = 3.5", "height_m = 3,5", "line 13.*decimal point"),
        ("height_m = 3.5", "height_m = true", "height_m.*cannot be true"),
        ("weight_kN = 3000.0", "weight_kN = nan", "weight_kN.*finite"),
        ("weight_kN = 3000.0", "weight_kN = 10", r"storey\[1\].weight_kN.*own steel"),
        ("[seismic]", "[siesmic]", "Did you mean 'seismic'"),
        ('"SHS200x10"', '"HEB365"', r"storey\[1\].column.*Did you mean 'HEB3"),
        ('"SHS200x10"', '"BRB4000"', "only be a brace"),
        ('"SHS100x6"', '"SHS100x60"', "wall"),
        ('brace = "SHS100x6"', "", r"storey\[1\].brace"),
        ("[seismic]", "[modelling]\ndamping_ratio = 5\n[seismic]", "modelling.damping_ratio"),
        ("[[storey]]", "[[storey]]\n" * 300 + "[[storey]]", "over the limit"),
    ],
)
def test_bad_files_name_the_file_and_the_key(tmp_path, old, new, message):
    (tmp_path / "m.toml").write_text(SMALL_MODEL.replace(old, new))
    with pytest.raises(InputError, match=f"m.toml.*{message}"):
        build_mesh(load_model(tmp_path / "m.toml"), "m.toml")


def test_encoding_and_letter_case_do_not_matter(tmp_path):
    (tmp_path / "a.toml").write_text(SMALL_MODEL)
    (tmp_path / "b.toml").write_bytes(
        SMALL_MODEL.upper().replace("SMALL", "small").replace("\n", "\r\n").encode("utf-16")
    )
    assert load_model(tmp_path / "a.toml") == load_model(tmp_path / "b.toml")


@pytest.mark.parametrize("path", sorted((ROOT / "models").glob("*.toml")), ids=lambda path: path.stem)
def test_the_mesh_holds_the_whole_weight_and_mass(tmp_path, path):
    building, mesh = load_model(path), mesh_of(path.stem)
    weight = sum(storey.weight_kN for storey in building.storey) / building.frames_per_direction
    load = sum(storey.gravity_kN or storey.weight_kN for storey in building.storey) / building.frames_per_direction
    assert sum(node.weight_kN for node in mesh.nodes) == pytest.approx(load)
    assert sum(node.mass[0] for node in mesh.nodes) == pytest.approx(weight / G)
    save_model(building, tmp_path / "copy.toml")
    assert load_model(tmp_path / "copy.toml") == building


@pytest.mark.parametrize("setting", [key for key in BraceModelling.model_fields if key != "kept_ends"])
def test_every_modelling_setting_reaches_the_mesh(setting):
    """kept_ends acts only beside sized ends, as in test_written_rules.py."""
    unusual = {
        "frame_transformation": "linear", "gusset": "fixed", "damping_modes": (1, 2), "damping_stiffness": "initial",
        "fatigue_e0": 0.2, "fatigue_m": -0.4, "fracture_rule": "fibre",
        "brace_bow": 0.004, "brace_notional_moment": 0.01, "brace_ends": "sized", "yield_stress": "expected",
        "brb_compression_hardening": 0.03,
        "brb_compression_isotropic": 0.03, "brb_stiffness_factor": 1.2, "brb_strain_factor": 1.5,
        "column_interaction_limit": 1.5, "tab_rotation_limit": 0.08,
    }  # fmt: skip
    usual = getattr(BraceModelling(), setting)
    value = unusual.get(setting) or (
        400.0
        if usual is None
        else not usual
        if isinstance(usual, bool)
        else usual + 2
        if isinstance(usual, int)
        else usual * 1.01
    )
    name = "brb3" if setting.startswith("brb") else "x3" if setting == "brace_ends" else "xbf3"
    name = {"core_strain_limit": "brb3", "tab_rotation_limit": "ebf3"}.get(setting, name)
    bowed = {"column_elements": 4} if setting in ("column_bow", "column_shortening_limit") else {}
    before = build_mesh(example(name, modelling=bowed)) if bowed else mesh_of(name)
    assert build_mesh(example(name, modelling=bowed | {setting: value})).digest != before.digest
