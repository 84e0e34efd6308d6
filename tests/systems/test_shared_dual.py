"""Braced bays and moment bays in one row."""

import math

import huntfill
import pytest
from huntfill import Building, InputError
from huntfill.mesh.catalogue import section
from huntfill.quantities import G
from huntfill.systems.frame import build_mesh
from support import SOLVERS, push

MEMBERS = {"brace": "BRB1500", "column": "HEM400", "beam": "HEB400", "moment_column": "HEM400", "moment_beam": "IPE300"}


def frame(storeys=1, storey=(), **keys):
    usual = {"name": "row", "system": "shared-dual", "bracing": "diagonal", "bay_m": 6, "bays": 4, "braced_bays": [2]}
    usual |= {"steel": "S355", "frames_per_direction": 1, "seismic": {"ag_g": 0.2, "ground": "B", "q": 4}}
    own = {"height_m": 4, "weight_kN": 3000} | MEMBERS | dict(storey)
    return Building(**usual | {"storey": [own] * storeys} | keys)


@pytest.mark.parametrize("solver", SOLVERS)
def test_its_strength_is_that_of_the_brace_and_the_beams_hinges(solver):
    """On pinned feet, with two hinges in each of three beams, of which the one in the inner bay is stronger."""
    building = frame(
        base="pinned",
        storey={"moment_inner_beam": "IPE400"},
        modelling={"leaning_column": False, "panel_zone": "none", "brb_hardening": 1e-4, "fatigue": False},
    )
    mesh = build_mesh(building)
    hinges = {spring.name: spring.law.positive for spring in mesh.springs if " beam " in spring.name}
    ratio = hinges["storey 1 moment beam 3 left"].my / hinges["storey 1 moment beam 1 left"].my
    assert ratio == pytest.approx(section("IPE400").plastic_modulus() / section("IPE300").plastic_modulus())
    brace_kN = 1500e-6 * 355e3 * 6 / math.hypot(6, 4)
    at_yield, at_cap = (
        brace_kN + sum(one.my * (one.cap_ratio if capped else 1) for one in hinges.values()) / 4 for capped in (0, 1)
    )
    found = push(solver, mesh, max_drift=0.03, step_drift=5e-4).base_shear_kN.max()
    assert len(hinges) == 6 and at_yield < found < 1.01 * at_cap


def test_the_bays_share_their_columns_and_carry_the_whole_floor():
    mesh = build_mesh(frame(2, bracing="two-storey-x", braced_bays=[1, 2], gravity_share=0.4))
    assert [mesh.nodes[node].x for node in mesh.floors[0].nodes] == [0, 6, 12, 18, 24]
    assert sum(node.mass[0] for node in mesh.nodes) == pytest.approx(6000 / G)
    on_frame = [node for node in mesh.nodes if node.x <= 24]
    assert sum(node.weight_kN for node in on_frame) == pytest.approx(0.4 * 6000)
    assert sum(node.weight_kN * node.x for node in on_frame) == pytest.approx(0.4 * 6000 * 12)


def test_single_diagonals_alternate_among_the_braced_bays():
    mesh = build_mesh(frame(bays=3, braced_bays=[3, 1]))
    assert [(mesh.nodes[brace.start].x, mesh.nodes[brace.end].x) for brace in mesh.members] == [(0, 6), (18, 12)]


@pytest.mark.parametrize(("bays", "is_symmetric"), [([1, 4], True), ([1], False)])
def test_a_lopsided_row_is_pushed_both_ways(bays, is_symmetric):
    assert frame(bracing="x", braced_bays=bays).is_symmetric == is_symmetric


@pytest.mark.parametrize("bays", [[0], [5], [2, 2], [1, 2, 3, 4]])
def test_impossible_bays_are_refused(bays):
    with pytest.raises(InputError, match="braced_bays: count from 1 to 4"):
        frame(braced_bays=bays)


@pytest.mark.parametrize("command", [huntfill.check, huntfill.size_members])
def test_it_is_neither_checked_nor_sized(command):
    with pytest.raises(InputError, match="no design rules for the system 'shared-dual'"):
        command(frame())
