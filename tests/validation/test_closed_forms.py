"""Both solvers against what can be worked out by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from huntfill import load_model
from huntfill.members.brace_modelling import BraceModelling
from huntfill.members.braces import lone_brace
from huntfill.mesh.catalogue import section
from huntfill.mesh.parts import Damping, ElasticBeam, Floor, Mesh, Node
from huntfill.quantities import G
from huntfill.solvers import get_solver
from huntfill.solvers.cyclic import cycle
from huntfill.solvers.history import Shaking
from huntfill.systems.frame import build_mesh
from scipy.optimize import brentq
from scipy.signal import lsim
from support import SMALL_MODEL, SOLVERS, changed, far_field, mesh_of, push, shake

pytestmark = pytest.mark.parametrize("solver", SOLVERS)
E, FY = 210e6, 355e3


def cantilever(period, ratio, weight_on_it=0.0):
    mass, height = 100.0, 3.0
    EI = mass * (2 * math.pi / period) ** 2 * height**3 / 3
    nodes = (Node(0, 0, (0, 1, 2)), Node(0, height, mass=(mass, 0, 0), weight_kN=weight_on_it))
    return Mesh(nodes, (), (ElasticBeam(0, 1, 1e9, EI, "p-delta"),), (Floor((1,), height, mass * G),), Damping(ratio))


def exact_response(ground_g, step, period, ratio):
    omega = 2 * math.pi / period
    return lsim(([-G], [1, 2 * ratio * omega, omega**2]), ground_g, step * np.arange(len(ground_g)))[1]


def test_linear_oscillator_follows_the_exact_response(solver):
    trace = shake(solver, cantilever(0.8, 0.05), far_field("MUL009"), 0.5, True, time_step_s=0.002).trace
    exact = exact_response(trace.ground_g, 0.002, 0.8, 0.05)
    assert np.abs(3.0 * trace.storey_drifts[:, 0] - exact).max() < 1e-3 * np.abs(exact).max()
    # Absolute, not relative: nearly the pseudo-acceleration that the record was scaled to
    assert np.abs(trace.floor_accel_g).max() == pytest.approx(0.5, rel=0.015)


def test_gravity_lengthens_the_period_as_p_delta_predicts(solver):
    stiffness = 100 * (2 * math.pi) ** 2 - 3000 / 3.0
    period = get_solver(solver).modal(cantilever(1.0, 0.0, 3000.0)).periods_s[0]
    assert period == pytest.approx(2 * math.pi * math.sqrt(100 / stiffness), rel=1e-5)


def test_newmark_converges_at_second_order(solver):
    errors = []
    for step in (0.02, 0.01, 0.005):
        ground = 0.1 * np.interp(np.arange(0, 2.001, step), [0, 0.2, 0.4, 2], [0, 1, 0, 0])
        run = get_solver(solver).history(cantilever(0.5, 0.0), Shaking(ground, step), True)
        errors.append(np.abs(3.0 * run.trace.storey_drifts[:, 0] - exact_response(ground, step, 0.5, 0.0)).max())
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx(2, abs=0.05)


@pytest.mark.parametrize(("name", "stiffness"), [("xbf3", "committed"), ("xbf3", "initial"), ("brb3", "committed")])
def test_free_decay_shows_the_damping_asked_for(solver, name, stiffness):
    mesh = replace(mesh_of(name), damping=Damping(0.02, (1, 3), stiffness))
    modal = get_solver(solver).modal(mesh)
    period = modal.periods_s[0]
    time = np.arange(0, 14 * period, period / 50)
    ground = 0.005 * np.sin(2 * np.pi * time / period) * (time < 3 * period)
    run = get_solver(solver).history(mesh, Shaking(ground, period / 50, rayleigh=modal.rayleigh(mesh.damping)), True)
    roof = run.trace.storey_drifts.sum(axis=1)
    assert math.log(np.ptp(roof[250:300]) / np.ptp(roof[650:700])) / (2 * math.pi * 8) == pytest.approx(0.02, rel=0.03)


def brace_force(solver, name, length, peak, **modelling):
    mesh = lone_brace(section(name), length, FY, BraceModelling(gusset="pinned", **modelling))
    return cycle(get_solver(solver).static(mesh, np.ones(1)), [peak * length], 4e-6 * length, length).force_kN


def test_slender_brace_buckles_at_eulers_load(solver):
    euler = math.pi**2 * E * section("SHS60x4").inertia() / (0.7 * 8.0) ** 2
    straight = {"brace_bow": 1e-4, "brace_notional_moment": 1e-4}
    assert -brace_force(solver, "SHS60x4", 8.0, -0.0005, brace_elements=16, **straight).min() == pytest.approx(
        euler, rel=0.015
    )
    # Two straight elements carry up to 12 EI / L^2, not pi^2 EI / L^2.
    assert -brace_force(solver, "SHS60x4", 8.0, -0.0005, **straight).min() == pytest.approx(
        12 / math.pi**2 * euler, rel=0.015
    )


@pytest.mark.parametrize("name", ["SHS140x10", "CHS168.3x8", "RHS200x100x8", "HEA200", "BRB4000"])
def test_brace_yields_in_tension_at_its_squash_load(solver, name):
    force = brace_force(solver, name, 5.0, 0.003, root_fillets=True, brb_hardening=0.003, isotropic_a3=0)
    assert force[-1] == pytest.approx(section(name).area * FY, rel=0.01)


def bare_bracing(tmp_path, bracing, brace, joined=True):
    """Members so stout, and joints so free, that the braces alone decide."""
    (tmp_path / "model.toml").write_text(SMALL_MODEL)
    storey = {"height_m": 3.5, "weight_kN": 3000, "brace": brace, "column": "SHS1500x100", "beam": "SHS1500x100"}
    modelling = {"gusset": "pinned", "leaning_column": False, "fatigue": False, "member_mass": False, "hardening": 1e-4,
                 "brb_hardening": 1e-4, "brace_integration_points": 5, "brace_bow": 0.001}  # fmt: skip
    storeys = [storey] * (2 if bracing == "two-storey-x" else 1)
    building = load_model(tmp_path / "model.toml")
    return build_mesh(
        changed(building, bracing=bracing, base="pinned", diagonals_joined=joined, storey=storeys, modelling=modelling)
    )


def buckled_force(box, length, shortening):
    """Of a pinned strut with a plastic hinge in its middle, where M = Mpl - N^2 / (8 t fy) while the webs take N.

    It shortens by its kink, by its elastic strain, and by the hinge's own flow, which is normal to that curve.
    """

    def shortened(force):
        offset = (box.plastic_modulus() * FY - force**2 / (8 * box.t * FY)) / force
        return 2 * offset**2 / length + force * length / (E * box.area) + 4 * offset / length * force / (4 * box.t * FY)

    return brentq(lambda force: shortened(force) - shortening, 1.0, box.area * FY / 2)


# Bracing, whether its diagonals are joined, their horizontal run, and how many are in tension and in compression
GEOMETRIES = [
    ("x", True, 6.0, 1, 1), ("x", False, 6.0, 1, 1), ("inverted-v", True, 3.0, 1, 1), ("v", True, 3.0, 1, 1),
    ("diagonal", True, 6.0, 1, 0), ("zigzag", True, 6.0, 1, 0), ("two-storey-x", True, 3.0, 1, 1),
]  # fmt: skip


@pytest.mark.parametrize("brace", ["SHS100x6", "BRB2256"])
@pytest.mark.parametrize(("bracing", "joined", "run", "pulled", "pushed"), GEOMETRIES)
def test_bracing_has_the_stiffness_and_the_mechanism_of_a_hand_calculation(
    solver, tmp_path, brace, bracing, joined, run, pulled, pushed
):
    mesh = bare_bracing(tmp_path, bracing, brace, joined)
    static = get_solver(solver).static(mesh, np.eye(len(mesh.floors))[-1])
    length, area = math.hypot(run, 3.5), section(brace).area
    cosine, sway = run / length, 0.035
    shear = cycle(static, [sway], 2e-5 if pushed else 2e-4, 3.5)

    flexible_length = (0.7 + 0.3 / 10) * length
    assert shear.force_kN[1] / shear.elongation_m[1] == pytest.approx(
        (pulled + pushed) * E * area * cosine**2 / flexible_length, rel=0.03
    )

    compression = area * FY
    if brace.startswith("SHS"):
        waves = 2 if bracing == "x" and joined else 1
        compression = buckled_force(section(brace), 0.7 * length / waves, sway * cosine / waves)
    assert shear.force_kN[-1] == pytest.approx((pulled * area * FY + pushed * compression) * cosine, rel=0.03)


def test_long_steps_do_not_find_the_unbuckled_branch(solver):
    assert push(solver, mesh_of("xbf3"), step_drift=4e-4).base_shear_kN.max() == pytest.approx(3943, rel=0.08)
