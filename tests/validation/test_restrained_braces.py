"""Restrained braces with their makers' factors, and diagonals that alternate, against calculations by hand."""

import math

import huntfill
import numpy as np
import pytest
from huntfill.systems.frame import build_mesh
from support import SOLVERS, example

E, FY, AREA = 210e6, 235e3, 3e-3
SHARP = {"fatigue": False, "transition_cr1": 0, "transition_r0": 50}


def zigzag(storeys, **keys):
    plain = {"height_m": 4.0, "weight_kN": 2000, "brace": "BRB3000", "column": "HEB260", "beam": "IPE450"}
    return example("brb3", **{"bracing": "zigzag", "bays": 2, "storey": [plain | own for own in storeys]} | keys)


def test_diagonals_alternate_by_storey_and_by_bay():
    mesh = build_mesh(zigzag([{}] * 3))
    runs = [(mesh.nodes[brace.start].x, mesh.nodes[brace.end].x) for brace in mesh.members]
    assert runs == [(0, 6), (12, 6), (6, 0), (6, 12), (0, 6), (12, 6)]


def test_each_storey_of_an_uneven_zigzag_is_checked_for_its_fewer_diagonals():
    """Of three diagonals, one way of swaying stretches only one, which takes the storey's whole shear."""
    storeys = [{"brace": "SHS120x8", "column": "HEM1000"}] * 2
    building = zigzag(storeys, bays=3, base="pinned", column_axis="weak", design={"method": "lateral-force"})
    forces = [one.demand for one in huntfill.check(building).checks if one.clause == "EC8 6.7.3(5)"]
    assert forces[1] / forces[0] == pytest.approx(2 / 3, rel=0.1)


def test_a_storey_has_its_own_factors_before_those_of_the_frame():
    own = {"brb_stiffness_factor": 1.21, "brb_strain_factor": 1.36}
    mesh = build_mesh(zigzag([own, {}], modelling={"brb_stiffness_factor": 1.5, "brb_strain_factor": 2.0}))
    length = math.hypot(6, 4)
    for brace, stiffness, strain in zip(mesh.members[::2], (1.21, 1.5), (1.36, 2.0), strict=True):
        assert pytest.approx(stiffness * E) == mesh.elements[brace.elements[0]].steel.E
        assert brace.yield_m == pytest.approx(FY / (stiffness * E) * length)
        assert brace.life.range_m == pytest.approx(0.14 * length / strain)


def test_a_brace_that_is_stiffer_than_its_core_gets_a_warning():
    assert "stiffer than its core" in zigzag([{"brb_stiffness_factor": 1.6}]).member_warnings()[0]
    assert not zigzag([{"brb_stiffness_factor": 1.4}]).member_warnings()


@pytest.mark.parametrize("solver", SOLVERS)
def test_isotropic_hardening_can_be_larger_in_compression(solver):
    keys = {"brb_stiffness_factor": 1.25, "brb_hardening": 1e-4, "brb_isotropic": 0.01}
    modelling = SHARP | keys | {"brb_compression_isotropic": 0.03}
    peak = 10 * FY / (1.25 * E)
    test = huntfill.brace_test("BRB3000", 4.0, peaks=[peak, -peak] * 2, fy_MPa=235, solver=solver, **modelling)
    expected = AREA * FY * (1 + np.array([0.01, 0.03]) * 10**0.8)
    assert [test.force_kN.max(), -test.force_kN.min()] == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize("solver", SOLVERS)
def test_hardening_can_be_steeper_in_compression(solver):
    keys = {
        "brb_stiffness_factor": 1.25,
        "brb_isotropic": 0,
        "brb_hardening": 0.005,
        "brb_compression_hardening": 0.025,
    }
    peak = 11 * FY / (1.25 * E)
    test = huntfill.brace_test("BRB3000", 4.0, peaks=[-peak, peak] * 2, fy_MPa=235, solver=solver, **SHARP | keys)
    assert [test.force_kN.max(), -test.force_kN.min()] == pytest.approx([1.05 * AREA * FY, 1.25 * AREA * FY], rel=0.003)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_brace_that_is_stronger_in_compression_breaks_like_any_other(solver):
    """With half its usual life, after 4 cycles at 2% of the core's strain: (0.04 / 0.07)^(-1 / 0.4)."""
    peaks = [-0.02 * 0.7, 0.02 * 0.7] * 6
    keys = {"brb_compression_hardening": 0.04, "fracture_range_factor": 0.5}
    test = huntfill.brace_test("BRB3000", 4.0, peaks=peaks, solver=solver, **keys)
    assert test.fracture_half_cycle / 2 == pytest.approx(4, abs=1)


def test_one_diagonal_that_is_stronger_in_compression_is_pushed_both_ways():
    unlimited = {"column_buckling_limit": 0}
    assert zigzag([{}], bays=1, modelling=unlimited).is_symmetric
    assert not zigzag([{}], bays=1, modelling=unlimited | {"brb_compression_isotropic": 0.03}).is_symmetric
