import math
from itertools import pairwise

import huntfill
import pytest
from huntfill.design.stock import beam_stock, brace_stock
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import changed, example


def stock(role):
    return {"brace": brace_stock, "beam": beam_stock}[role]("hot")


def archetype(bracing, storeys, q, ag=0.24, weight=4000.0, bay=6.0, **rules):
    storey = [{"height_m": 3.5, "weight_kN": weight}] * storeys
    bays = 2 if bracing in ("diagonal", "zigzag") else 1
    return example(
        "x3", bracing=bracing, bays=bays, bay_m=bay, storey=storey, seismic={"q": q, "ag_g": ag}, design=rules
    )


@pytest.mark.parametrize("bracing", ["two-storey-x", "x", "inverted-v", "v", "diagonal", "zigzag"])
@settings(max_examples=4)
@given(
    st.integers(1, 4), st.sampled_from([1.5, 2.5, 4.0]), st.sampled_from([0.16, 0.3]), st.sampled_from([2500.0, 4000.0])
)
@pytest.mark.lengthy
def test_designs_pass_and_have_nothing_to_spare(bracing, storeys, q, ag, weight):
    design = huntfill.size_members(archetype(bracing, storeys, q, ag, weight, detailing=False))  # which `check` omits
    assume(not design.conflicts)
    building = design.building
    assert huntfill.check(building).passed
    assert all(low.section("column").area >= high.section("column").area for low, high in pairwise(building.storey))
    strength = [
        line
        for line in design.check.checks
        if line.storey and line.member in ("brace", "beam") and "class" not in line.rule
    ]
    line = max(strength, key=lambda line: line.ratio)
    storey = building.storey[line.storey - 1]
    lighter = [shape for shape in stock(line.member) if shape.area < storey.section(line.member).area - 1e-9]
    weakened = [s.model_dump() | ({line.member: lighter[-1].name} if s is storey else {}) for s in building.storey]
    assert not huntfill.check(changed(building, storey=weakened)).passed


def test_sizing_is_deterministic_and_ignores_given_members():
    bare = example("xbf3", storey=[{"height_m": s.height_m, "weight_kN": s.weight_kN} for s in example("xbf3").storey])
    first, second = huntfill.size_members(example("xbf3"), 4), huntfill.size_members(bare, 4)
    assert first.building == second.building
    assert first.check.passed and first.check.steel_t < huntfill.check(example("xbf3")).steel_t


def test_rules_in_conflict_are_named():
    design = huntfill.size_members(archetype("x", 3, 1.5, ag=0.4, weight=15000.0))
    assert not design.check.passed
    assert "brace resistance" in " ".join(design.conflicts) and "slenderness, lower limit" in " ".join(design.conflicts)


def test_one_braced_storey_by_hand():
    storey = [{"height_m": 3.5, "weight_kN": 4000.0, "brace": "SHS100x8", "column": "SHS800x60", "beam": "IPE400"}]
    building = example("x3", storey=storey, base="pinned", design={"method": "lateral-force"})
    found, length = huntfill.check(building), math.hypot(6, 3.5)
    area, torsion = 28.8e-4, 1.6  # EN 10210-2; 1 + 1.2 x 0.5 at the edge of the plan
    stiffness = 210e6 * area * (6 / length) ** 2 / length  # of the tension diagonal alone
    assert found.periods_s[0] == pytest.approx(2 * math.pi * math.sqrt(2000 / 9.80665 / stiffness), rel=0.005)
    assert found.base_shear_kN == pytest.approx(0.18 * 4000)
    assert found.storeys[0].brace_force_kN == pytest.approx(torsion * 360 * length / 6, rel=1e-3)
    assert found.storeys[0].theta == pytest.approx(2000 * 4 / stiffness / 3.5, rel=0.01)
    # The column takes 1.1 x 1.25 times what the brace can pull.
    column = next(line for line in found.checks if line.member == "column" and line.rule == "axial force")
    assert column.demand >= 1.375 * 0.998 * area * 355e3 * 3.5 / length


def test_cqc_is_near_srss_for_well_spaced_modes():
    srss, cqc = (
        huntfill.check(example("xbf6", design={"combination": rule})).base_shear_kN for rule in ("srss", "cqc")
    )
    assert srss < cqc < 1.02 * srss
