"""A stated key changes a result, or the user is told that it does nothing here; and never both.

Keys, systems, bracings and codes are found from the classes, so a new one is tested without being listed.
"""

import huntfill
import numpy as np
import pytest
from huntfill import Building, InputError, Record, Study
from huntfill.codes.code import CODES
from huntfill.design.checking import check_frame
from huntfill.systems import SYSTEMS
from huntfill.systems.derived_numbers import design_shear_kN
from huntfill.systems.frame import build_mesh
from huntfill.systems.idle_keys import idle_keys
from huntfill.systems.registry import designer_of
from huntfill.validated import Settings, leaf_types
from support import ROOT, PaperSolver, example, made_up_motion

SITES = {
    "ec8-2004": {"ag_g": 0.2, "ground": "D", "q": 4},
    "ec8-2024": {"s_alpha_g": 0.5, "s_beta_g": 0.2, "ground": "B", "q": 4},
    "asce7-16": {"sds_g": 1.0, "sd1_g": 0.6, "r": 6},
}
HINGE = {"my_kNm": 900, "theta_p": 0.02, "theta_pc": 0.2, "lambda_rad": 1}
PANEL = {"gamma_y": 0.003, "moments_kNm": [500, 600, 900]}
GRAVITY = {"columns": 6, "column": ["HEB240"], "beams": 4, "beam": ["IPE360"]}
NOT_VALUES = ("name", "system", "storey", "code")  # a label, and the keys that choose which other keys there are


def frame(system, bracing=None, brace="SHS120x8", storey=(), **keys):
    """The keys of two storeys, the upper with a hollow column."""
    kind = SYSTEMS[system]
    sections = {"brace": brace, "beam": "IPE400", "moment_beam": "IPE450", "moment_column": "HEB400"}
    members = {role.name: sections.get(role.name, "HEB320") for role in kind.roles if role.required}
    members |= {"device_kN": 300} if system == "device" else {}
    low = {"height_m": 3.5, "weight_kN": 900, **members, **dict(storey)}
    own = {"bracing": bracing} if bracing else {}
    own |= {"device": ROOT / "models" / "devices" / "made-up.toml"} if system == "device" else {}
    own |= {"link_m": 0.8} if "eccentric" in (system, bracing) else {}
    own |= {"bays": 4, "braced_bays": [2]} if "braced_bays" in kind.model_fields else {}
    plan = {"bay_m": 6, "steel": "S355", "frames_per_direction": 2, "gravity_share": 0.1}
    storeys = [low, low | {"column": "SHS300x12"}]
    return {"name": "f", "system": system, "seismic": SITES["ec8-2004"], "storey": storeys, **plan, **own, **keys}


def choices(field):
    return [kind for kind in leaf_types(field.annotation) if type(kind) in (str, int)]


def bracings(system):
    field = SYSTEMS[system].model_fields.get("bracing")
    found = choices(field) if field else [None]
    return found[:1] if system == "shared-dual" else found  # it is slow, and its braced bays are concentric frames


QUICK = {
    "moment": frame("moment", bays=2),
    "restrained": frame("concentric", "inverted-v", "BRB2000", gravity_frame=GRAVITY),
}
FRAMES = QUICK | {f"{s} {b or 'of one bay'}": frame(s, b) for s in SYSTEMS for b in bracings(s)}
FRAMES |= {
    "open braces": frame("concentric", "x", "HEA120", modelling={"gusset": "pinned", "fatigue": False}),
    "tubes": frame("concentric", "v", "CHS139.7x8", modelling={"fracture_rule": "fibre"}),
    "sized ends": frame("concentric", "x", modelling={"brace_ends": "sized"}, design={"method": "lateral-force"}),
    "apex": frame("device", "inverted-v", placement="apex"),
    "own links": frame("eccentric", storey={"link": "IPE360", "link_m": 2.0}),
    "centrelines": frame("moment", base="pinned", modelling={"panel_zone": "none"}, gravity_frame=GRAVITY),
    "given springs": frame(
        "moment", storey={"beam_hinge": "a", "column_hinge": "a", "panel": "a"}, hinge={"a": HINGE}, panel={"a": PANEL}
    ),
}


def keys_of(building):
    """Each with its table, its field and its present value."""
    tables = {"": building, "storey": building.storey[-1]}
    tables |= {
        name: value for name, value in building if isinstance(value, Settings) and name not in building.file_keys
    }
    for place, table in tables.items():
        for name, field in type(table).model_fields.items():
            is_table = any(isinstance(k, type) and issubclass(k, Settings) for k in leaf_types(field.annotation))
            if not is_table and name not in NOT_VALUES:
                yield place, name, field, table.value(name)


def other_values(field, own):
    kinds = list(leaf_types(field.annotation))
    if choices(field):
        found = choices(field)
    elif bool in kinds:
        found = [not own]
    elif str in kinds:
        found = [["HEB260"]] if isinstance(own, tuple) else ["HEB260", "b"]
    elif isinstance(own, tuple):
        found = [[1, 1]]
    elif int in kinds:
        found = [own + 1, own + 2, own - 1]
    else:
        limits = {name: getattr(rule, name) for rule in field.metadata for name in ("ge", "le") if hasattr(rule, name)}
        low, high = limits.get("ge", 0), limits.get("le", 1000)
        found = [1.2 * own, 0.8 * own] if own else []
        found += [low + share * (high - low) for share in (0.004, 0.05, 0.3, 1)]
    return [value for value in found if value not in (own, field.default)]


def stating(keys, place, name, value):
    if place == "storey":
        # The name of a spring needs its table. A splice cannot be in the first storey.
        tables = {"hinge": HINGE | {"my_kNm": 700}, "panel": PANEL | {"gamma_y": 0.004}} if value == "b" else {}
        keys = keys | {table: keys.get(table, {}) | {"b": values} for table, values in tables.items()}
        return keys | {"storey": [keys["storey"][0], keys["storey"][1] | {name: value}]}
    return keys | ({place: keys.get(place, {}) | {name: value}} if place else {name: value})


def of_action(building):
    code, periods = building.seismic, np.geomspace(0.02, 20, 30)
    spectra = (code.elastic_g(periods), code.design_g(periods), code.reference_g(periods))
    return np.concatenate(spectra).tolist(), code.period_s(1.0, 30.0), code.least_base_shear(3.0, 200.0)


def of_check(building):
    try:
        designer_of(building).require_rules("")
    except InputError:
        return None
    return check_frame(designer_of(building), ()).checks


def of_sizing(building):
    sized = huntfill.size_members(building).building
    return sized.storey, sized.modelling


@pytest.mark.parametrize("name", [pytest.param(n, marks=[] if n in QUICK else pytest.mark.lengthy) for n in FRAMES])
def test_a_key_acts_or_is_called_idle(name):
    keys, results = FRAMES[name], (build_mesh, of_check, design_shear_kN, of_action)
    base = Building(**keys)
    before, wrong, tried = [result(base) for result in results], [], set()
    # Without these, the keys come to the same.
    implied = {"yield_stress": "nominal", "fracture_rule": "fitted", "base_shear": "spectrum", "base": base.base}
    implied["brace_type"] = "restrained" if base.framing == "restrained" else "buckling"
    implied |= {role.grade_key: base.steel for role in base.roles}
    for place, key, field, own in keys_of(base):
        path, verdicts = ".".join(filter(None, (place, key))), []
        for value in (value for value in other_values(field, own) if value != implied.get(key)):
            try:
                building = Building(**stating(keys, place, key, value))
                acts = any(result(building) != old for result, old in zip(results, before, strict=True))
            except InputError:
                continue  # the user is told
            # Each of a setting's choices is judged. A number may act only beyond some threshold.
            is_choice = place == "modelling" and choices(field)
            verdicts = [*(verdicts if is_choice else ()), (building, acts)]
            if not is_choice and (acts or (place == "modelling" and field.annotation is not int)):
                break
        for building, acts in verdicts:
            tried.add(path)
            if acts == (path in idle_keys(building)) and (acts or path not in (*OF_SIZING, CAP)):
                wrong.append(f"{path} {'acts, and is called idle' if acts else 'does nothing, unsaid'}")
    assert not wrong and len(tried) > 0.75 * len(list(keys_of(base)))


# It bites only at some periods, which sizing may reach. tests/design/test_as_built.py shows it act.
CAP = "design.displacement_cap"
OF_SIZING = {
    "design.column_group_storeys": 1,
    "design.detailing": False,
    "design.model_as_checked": False,
    "design.keep_link_lengths": False,
}


@pytest.mark.lengthy
@pytest.mark.parametrize(("path", "value"), OF_SIZING.items())
def test_the_keys_that_only_sizing_reads_change_what_it_chooses(path, value):
    keys = frame("eccentric", storey={"link_m": 0.45, "weight_kN": 4000}, link_m=None)
    other = Building(**stating(keys, *path.split("."), value))
    assert of_sizing(other) != of_sizing(Building(**keys))


@pytest.mark.parametrize("code", CODES)
def test_every_key_of_a_seismic_action_acts(code):
    keys = frame("moment", seismic=SITES[code] | {"code": code})
    base = Building(**keys)
    for _, key, field, own in (one for one in keys_of(base) if one[0] == "seismic"):
        found = []
        for value in other_values(field, own):
            try:
                found.append(of_action(Building(**stating(keys, "seismic", key, value))) != of_action(base))
            except InputError:
                continue
        assert any(found) or not found, key


@pytest.mark.parametrize(
    ("name", "modelling", "idle"),
    [
        ("mrf5", {"hardening": 0.02, "web_fibres": 4, "panel_hardening": 0.02}, {"hardening", "web_fibres"}),
        ("brb3", {"gusset": "pinned", "hardening": 0.02, "brace_bow": 0.01}, {"gusset", "brace_bow"}),
        ("dual4", {"link_failure_rotation": 0.1, "beam_my_factor": 1.1}, {"link_failure_rotation"}),
        ("x3", {"damping_ratio": 0, "damping_stiffness": "initial"}, {"damping_stiffness"}),
        ("x3", {"isotropic_a1": 0, "isotropic_a2": 1, "isotropic_a4": 1}, {"isotropic_a2"}),
        ("x3", {"beam_fy_MPa": 355, "yield_stress": "nominal"}, set()),  # they state what they would come to
        ("smf4", {"beam_fy_MPa": 400}, {"beam_fy_MPa"}),
    ],
)
def test_idle_settings_that_are_known_from_how_members_are_modelled(name, modelling, idle):
    assert set(idle_keys(example(name, modelling=modelling))) == {f"modelling.{key}" for key in idle}


def test_a_spring_that_no_storey_names_is_idle():
    assert idle_keys(example("smf4", hinge={"spare": HINGE})) == ["hinge.spare"]


RECORDS = [Record(f"r{seed}", made_up_motion(seed, 150), 0.02) for seed in range(4)]


@pytest.mark.lengthy
@pytest.mark.parametrize("table", [{"sweep": {"hardening": [0.01]}}, {"uncertainty": {"hardening": {"beta": 0.3}}}])
def test_an_idle_key_is_not_varied(table, tmp_path):
    with pytest.raises(InputError, match=r"hardening: it has no effect on smf4"):
        Study([example("smf4")], RECORDS, **table)
    if "uncertainty" in table:
        table = {"uncertainty": table["uncertainty"] | {"damping_ratio": {"beta": 0.3}}}
    models = [example("smf4", modelling={"web_fibres": 4}), example("x3")]
    study = Study(models, RECORDS, ida={"max_runs": 8}, assessment={"resamples": 0}, **table)
    results = huntfill.run_study(study, tmp_path, solver=PaperSolver(), jobs=1, report=False)
    assert not any(name.startswith("smf4 (") for name in results.models)
    assert all("hardening" not in sample.values for sample in results.models["smf4"].samples)
    assert any("hardening has no effect on smf4, and" in text for text in results.overall.warnings)
    # Stored results state every key, but only the user's own is named.
    said = {name: [w for w in one.warnings if "no effect" in w] for name, one in results.assessments.items()}
    assert said["smf4"] == ["These keys have no effect on this frame: modelling.web_fibres."] and not said["x3"]


def test_a_sweep_of_mixed_systems_passes_over_those_that_lack_the_key():
    cases = Study([example("mrf5"), example("x3")], RECORDS, sweep={"gusset": ["fixed"]}).inputs.cases
    assert [case.name for case in cases] == ["mrf5", "x3", 'x3 (gusset = "fixed")']


@pytest.mark.parametrize(
    "table", [{"sweep": {"fatigue_e0": [0.1]}}, {"uncertainty": {"fatigue_e0": {"low": 0.1, "high": 0.2}}}]
)
def test_a_variation_that_changes_the_fracture_rule_says_so(table):
    models = [example("x3", modelling={"fracture_rule": rule}) for rule in (None, "fibre")]
    assert [len(Study([model], RECORDS, **table).inputs.variation_warnings()) for model in models] == [1, 0]


def test_the_usual_uncertainty_leaves_out_what_cannot_act():
    ((sample, _), *_), *_ = Study([example("smf4")], RECORDS, uncertainty={}).inputs.samples.values()
    assert "beam_fy_MPa" not in sample.values and "beam_my_factor" in sample.values


@pytest.mark.parametrize("name", FRAMES)
def test_samples_are_centred_on_what_the_model_has(name):
    """Stating a setting's own value changes nothing, whatever rules and factors it comes from."""
    keys = FRAMES[name]
    fields = type(Building(**keys).modelling).model_fields
    factors = {key: 0.9 for key in ("brace_bow_factor", "beam_my_factor") if key in fields}
    building = Building(**keys | {"modelling": keys.get("modelling", {}) | factors | {"yield_stress": "expected"}})
    derived = {key: building.value_of(key) for key, field in fields.items() if field.annotation == float | None}
    if "brace_ends" in keys.get("modelling", {}):
        del derived["brace_bow"]  # each brace has its own
    assert build_mesh(building.with_modelling("test", **derived)) == build_mesh(building)
