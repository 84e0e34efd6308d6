"""What systems, roles and codes declare about their keys is true."""

import huntfill
import pytest
from huntfill.codes.code import CODES
from huntfill.systems import SYSTEMS
from huntfill.systems.frame import build_mesh, member_names
from huntfill.validated import leaf_types
from support import example


@pytest.mark.parametrize("system", SYSTEMS.values())
def test_a_system_has_every_key_that_it_declares(system):
    storey = next(leaf_types(system.model_fields["storey"].annotation))
    modelling = system.model_fields["modelling"].annotation
    assert {*(role.name for role in system.roles), *system.detail_keys} <= set(storey.model_fields)
    assert {*(role.grade_key for role in system.roles), *system.archetype_defaults} <= set(system.model_fields)
    assert {key for role in system.roles for key in (role.fy_key, *role.settings)} <= set(modelling.model_fields)


@pytest.mark.parametrize("code", CODES.values())
def test_a_code_has_the_key_of_its_behaviour_factor(code):
    assert code.factor_key in code.model_fields


@pytest.mark.parametrize(
    ("name", "setting", "value", "role"),
    [
        ("x3", "gusset_thickness_m", 0.02, "brace"),
        ("x3", "column_fy_MPa", 300, "column"),
        ("ebf3", "link_failure_rotation", 0.05, "link"),
        ("ebf3", "link_fy_MPa", 300, "link"),
        ("mrf5", "beam_inertia_factor", 2, "beam"),
        ("mrf5", "column_lambda_factor", 2, "column"),
        ("device3", "device_capacity_factor", 0.8, "device"),
        ("device3", "brace_buckling_limit", 0.8, "brace"),
        ("dual4", "brace_fy_MPa", 300, "brace"),
    ],
)
def test_a_setting_given_to_each_member_of_its_role_is_as_if_given_to_the_frame(name, setting, value, role):
    building = example(name)
    assert building.roles_with(setting)[0] == role
    each = {member: {setting: value} for member in member_names(building) if member[0] == role}
    whole = build_mesh(building.with_modelling("test", **{setting: value}))
    assert build_mesh(building, by_member=each).digest == whole.digest != build_mesh(building).digest


def test_no_member_of_a_frame_without_links_takes_a_links_setting():
    assert example("dual4").roles_with("link_failure_rotation") == ()


def test_strength_governs_by_the_kind_of_a_rule_and_not_by_its_wording():
    frame = huntfill.Building(
        name="strong", system="eccentric", bay_m=6, steel="S355", frames_per_direction=2, base="pinned", link_m=0.8,
        seismic={"ag_g": 0.25, "ground": "B", "q": 2}, storey=[{"height_m": 3.5, "weight_kN": 3000}],
    )  # fmt: skip
    design = huntfill.size_members(frame)
    assert design.sized_by in ("shear: link resistance", "bending: link resistance")
    assert design.strength_governs
