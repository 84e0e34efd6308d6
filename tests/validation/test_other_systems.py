"""Eccentric and dual frames, panel zones and the gravity frame, against hand calculations."""

import math

import huntfill
import numpy as np
import pytest
from huntfill.mesh.catalogue import section
from huntfill.solvers import get_solver
from huntfill.systems.frame import build_mesh
from support import SOLVERS, far_field, mesh_of, push, shake

E, G, FY, L, H = 210e6, 210e6 / 2.6, 355e3, 7.0, 3.5
# Braces over their whole length, straight and pinned; no P-delta
PLAIN_BRACES = {
    "gusset": "pinned", "end_piece_area_factor": 1, "brace_length_ratio": 0.98, "brace_bow": 1e-4,
    "brace_notional_moment": 0,
}  # fmt: skip


def frame(system, storey, storeys=1, modelling=None, **keys):
    floors = [{"height_m": H, "weight_kN": 2000, "gravity_kN": 0} | storey] * storeys
    return huntfill.Building(
        name="one", system=system, bay_m=L, steel="S355", frames_per_direction=1, storey=floors,
        seismic={"ag_g": 0.3, "ground": "C", "q": 4},
        modelling={"member_mass": False, "root_fillets": True} | (modelling or {}), **keys,
    )  # fmt: skip


def stiffness(solver, building):
    return 2000 / 9.80665 * (2 * math.pi / get_solver(solver).modal(build_mesh(building)).periods_s[0]) ** 2


def first_event(curve, kind):
    return next(event for event in curve.events if event.kind == kind)


def eccentric_flexibility(e, link, beam, brace):
    """By virtual work, under a unit storey shear shared by both columns. The link's shear is H / L."""
    a, shear = (L - e) / 2, H / L
    length, moment = math.hypot(a, H), shear * e / 2
    return (
        2 * (length / (2 * a)) ** 2 * length / (E * brace.area)
        + 2 * 0.5**2 * a / (E * beam.area)
        + 2 * moment**2 * a / (3 * E * beam.inertia())
        + moment**2 * e / (3 * E * link.inertia())
        + shear**2 * e / (G * (link.h - 2 * link.tf) * link.tw)
    )


ECCENTRIC = {"column": "HEB300", "beam": "HEB500", "brace": "SHS250x12", "link": "HEB240"}


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("e", [0.7, 1.8, 3.0])  # short, intermediate and long
def test_an_eccentric_frame(solver, e):
    modelling = PLAIN_BRACES | {"link_failure_rotation": 0.1}
    building = frame("eccentric", ECCENTRIC, modelling=modelling, link_m=e, base="pinned")
    link, beam, brace = (section(ECCENTRIC[role]) for role in ("link", "beam", "brace"))
    elastic = 1 / eccentric_flexibility(e, link, beam, brace)
    assert stiffness(solver, building) == pytest.approx(elastic, rel=0.03)
    curve = push(solver, build_mesh(building))
    sway, shear = curve.floor_displacements_m[:, 0], curve.base_shear_kN
    web = 0.6 * FY * (link.h - 2 * link.tf) * link.tw
    mechanism = min(1.1 * web, 2 * 1.17 * link.plastic_modulus() * FY / e) * L / H
    assert shear[np.argmax(shear < 0.99 * stiffness(solver, building) * sway)] == pytest.approx(mechanism, rel=0.03)
    # It breaks when the plastic drift times L / e reaches the stated rotation, less for longer links.
    relative = e * link.tw / (math.sqrt(3) * link.b * link.tf)
    peak = shear.argmax() if shear[-2] < shear.max() * 0.99 else -2
    rotation = (sway[peak] - shear[peak] / elastic) / H * L / e
    assert rotation == pytest.approx(np.interp(relative, (1.6, 3), (0.1, 0.025)), rel=0.03)
    assert (curve.ending, first_event(curve, "fractured").member) == ("strength lost", "storey 1 link 1")
    assert shear.max() <= 1.001 * min(1.6 * web, 2 * 1.17 * 1.11 * link.plastic_modulus() * FY / e) * L / H


def portal_stiffness(column, beam):
    """With fixed feet, on centrelines."""
    k = beam.inertia() * H / (column.inertia() * L)
    return 24 * E * column.inertia() / H**3 * (1 + 6 * k) / (4 + 6 * k)


FLAT = {"my_kNm": 400, "theta_p": 0.2, "theta_pc": 0.3, "theta_u": 0.5, "cap_ratio": 1.0, "lambda_rad": 0}
PORTAL = {"moment_column": "HEB300", "moment_beam": "IPE400", "beam_hinge": "beam", "column_hinge": "column"}
HINGES = {"beam": FLAT, "column": FLAT | {"my_kNm": 600}}


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_dual_frame_with_concentric_braces(solver):
    """Restrained braces, so that the mechanism has a plain strength. They meet a beam that is stiff."""
    modelling = {
        "panel_zone": "none",
        "brb_hardening": 1e-4,
        "brb_isotropic": 0,
        "end_piece_area_factor": 1,
        "fatigue": False,
    }
    storey = {"column": "HEB140", "beam": "HEB600", "brace": "BRB2000"} | PORTAL
    building = frame("dual", storey, modelling=modelling, bracing="inverted-v", hinge=HINGES)
    length, columns = math.hypot(L / 2, H), 2 * 3 * E * section("HEB140").inertia() / H**3
    braces = 2 * E * 2000e-6 / length * (L / 2 / length) ** 2
    moment_frame = portal_stiffness(section("HEB300"), section("IPE400"))
    assert stiffness(solver, building) == pytest.approx(braces + columns + moment_frame, rel=0.03)
    strength = 2 * 2000e-6 * FY * L / 2 / length + 2 * (400 + 600 + section("HEB140").plastic_modulus() * FY) / H
    assert push(solver, build_mesh(building), max_drift=0.04).base_shear_kN.max() == pytest.approx(strength, rel=0.03)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.lengthy
def test_a_dual_frame_with_links(solver):
    modelling = PLAIN_BRACES | {"panel_zone": "none", "link_failure_rotation": 0.5, "long_link_failure_ratio": 1}
    building = frame(
        "dual", ECCENTRIC | PORTAL, modelling=modelling, bracing="eccentric", link_m=3.0, base="pinned", hinge=HINGES
    )
    link, beam, brace = (section(ECCENTRIC[role]) for role in ("link", "beam", "brace"))
    column, girder = section("HEB300"), section("IPE400")
    pinned_portal = 1 / (H**3 / (6 * E * column.inertia()) + H**2 * L / (12 * E * girder.inertia()))
    expected = 1 / eccentric_flexibility(3.0, link, beam, brace) + pinned_portal
    assert stiffness(solver, building) == pytest.approx(expected, rel=0.03)
    strength = 2 * 1.17 * 1.11 * link.plastic_modulus() * FY / 3.0 * L / H + 2 * 400 / H
    assert push(solver, build_mesh(building), max_drift=0.06).base_shear_kN.max() == pytest.approx(strength, rel=0.03)


@pytest.mark.parametrize("doubler_mm", [0, 4])
def test_a_weak_panel_yields_at_its_own_shear(doubler_mm):
    """On pinned feet, each column's shear V gives the panel V (h - d) / d, less what the beam's shear takes off."""
    building = frame("moment", {"column": "HEA260", "beam": "IPE500", "doubler_mm": doubler_mm}, base="pinned")
    curve, column = push("native", build_mesh(building)), section("HEA260")
    sway, shear = curve.floor_displacements_m[:, 0], curve.base_shear_kN
    panel = 0.55 * FY * column.h * (column.tw + doubler_mm / 1e3)
    expected = 2 * panel / (H * (1 - column.h / L) / 0.5 - 1)
    assert first_event(curve, "yielded").member == "storey 1 panel 1"
    assert shear[np.argmax(shear < 0.999 * shear[1] / sway[1] * sway)] == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(("composite", "tabs"), [(False, 2 * 0.521 * 0.121), (True, 0.35 + 0.224)])
def test_the_gravity_frame_adds_its_shear_tabs(solver, composite, tabs):
    storey = {"column": "HEB300", "beam": "IPE400", "beam_hinge": "beam", "column_hinge": "column"}
    keys = {"modelling": {"panel_zone": "none"}, "hinge": HINGES}
    gravity = {
        "columns": 8,
        "column": "HEB400",
        "column_axis": "strong",
        "beams": 5,
        "beam": "IPE360",
        "composite_slab": composite,
    }
    curve = push(solver, build_mesh(frame("moment", storey, gravity_frame=gravity, **keys)), max_drift=0.03)
    if not composite:  # on its second branch, at 3% less what the beams and columns bend
        tabs += 2 * 0.446 * 0.121 * (0.029 - 0.0045) / 0.042
    added = 5 * tabs * section("IPE360").plastic_modulus() * FY / H
    assert curve.base_shear_kN[-1] - 2 * (400 + 600) / H == pytest.approx(added, rel=0.03)


def test_gravity_columns_resist_a_soft_storey_and_carry_the_p_delta():
    storey = {"column": "HEB200", "beam": "HEB600", "gravity_kN": 3000}
    bare, tied = (
        frame("moment", storey, 2, {"panel_zone": "none"}, gravity_frame=gravity)
        for gravity in (None, {"columns": 6, "column": "HEB300", "column_axis": "strong"})
    )
    drifts = [np.diff(push("native", build_mesh(b)).floor_displacements_m[-1], prepend=0) for b in (bare, tied)]
    assert drifts[0][0] / drifts[0][1] > 3 > drifts[1][0] / drifts[1][1]
    loaded = frame("moment", storey, 1, gravity_frame={"columns": 6, "column": "HEB300"})
    unloaded = frame("moment", storey | {"gravity_kN": 0}, 1)
    assert stiffness("native", unloaded) - stiffness("native", loaded) == pytest.approx(3000 / H, rel=0.01)


def test_a_composite_tab_is_stronger_at_the_end_that_sags():
    gravity = {"columns": 8, "column": "HEB400", "beams": 1, "beam": "IPE360", "composite_slab": True}
    building = frame("moment", {"column": "HEB300", "beam": "IPE400"}, gravity_frame=gravity)
    trace = shake("native", build_mesh(building), huntfill.Record("push", [0.0] + [-1.0] * 150, 0.01), 0.6, True).trace
    left, right = (trace.spring_force[:, trace.spring_names.index(f"storey 1 tabs {end}")] for end in ("left", "right"))
    plastic = section("IPE360").plastic_modulus() * FY
    assert trace.storey_drifts.max() > 0.03
    assert (left.max(), right.min()) == pytest.approx((0.35 * plastic, -0.224 * plastic))


def test_a_dual_frames_light_beams_do_not_have_to_drag_the_floor():
    """If they did, the roof beam would buckle once the braces had broken, and the run would not converge."""
    run = shake("native", mesh_of("dual4"), far_field("LOS000"), 5.0, True)
    assert run.outcome in ("survived", "collapsed") and run.fractured
    beams = [n for n, node in enumerate(mesh_of("dual4").nodes) if node.y % 3.5 == 0]
    assert np.abs(run.trace.deformation.poses[:, beams].imag).max() < 0.3
