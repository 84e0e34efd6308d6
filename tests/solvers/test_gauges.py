"""Gauges on oscillators whose response has a closed form, on both solvers."""

import math
from dataclasses import replace

import numpy as np
import pytest
from huntfill.laws.iwan import multilinear
from huntfill.laws.steel import Steel
from huntfill.mesh.gauges import (
    Compression,
    ElementResponse,
    Gauge,
    Interaction,
    Movement,
    PlasticTravel,
    SpringResponse,
    Stretch,
)
from huntfill.mesh.life import Life
from huntfill.mesh.parts import ROTATION, ElasticBeam, Floor, Member, Mesh, Node, SteelTruss, X, Y
from huntfill.mesh.springs import Spring
from huntfill.quantities import G
from huntfill.solvers import get_solver
from huntfill.solvers.history import Shaking
from huntfill.solvers.pushover import PushoverSettings
from support import SOLVERS

pytestmark = pytest.mark.parametrize("solver", SOLVERS)
K, H, MASS, WEIGHT, PULSE_G = 1000.0, 2.0, 10.0, 50.0, 0.1
HELD = (X, Y, ROTATION)
SUDDEN = Shaking(np.append(0.0, np.full(400, PULSE_G)), 0.002)
PEAK_M = 2 * MASS * PULSE_G * G / K  # a sudden load doubles the static displacement


def cantilever(*gauges):
    nodes = Node(0.0, 0.0, HELD), Node(0.0, H, mass=(MASS, 0.0, 0.0), weight_kN=WEIGHT)
    column = ElasticBeam(0, 1, 1e6, K * H**3 / 3, "linear")
    return Mesh(nodes, (), (column,), (Floor((1,), H, MASS * G),), None, gauges=gauges)


def with_spring(*gauges):
    """Half of its stiffness is in a spring."""
    mesh = cantilever(*gauges)
    spring = Spring("fuse", 2, 1, X, multilinear([(1.0, K / 2)], 0.0))
    column = replace(mesh.elements[0], EI=mesh.elements[0].EI / 2)
    return replace(mesh, nodes=(*mesh.nodes, Node(0.0, H, HELD)), elements=(column,), springs=(spring,))


def with_tie(fy, *gauges):
    """Half of its stiffness is in a level bar 100 m long."""
    mesh = with_spring(*gauges)
    tie = SteelTruss(2, 1, 1.0, Steel(fy, 100 * K / 2, 1e-9, R0=50.0, cR1=0.0, broken_ratio=1e-6))
    nodes, member = (*mesh.nodes[:2], Node(-100.0, H, HELD)), Member("fuse", 1, 2, None, 1, (1,))
    return replace(mesh, nodes=nodes, elements=(*mesh.elements, tie), springs=(), members=(member,))


def test_peaks_are_those_of_a_sudden_load(solver):
    sensors = {
        "top": Movement(1, X),
        "between": Movement(0, X, base=1),
        "turn": ElementResponse(0, "deformation", 1),
        "moment": ElementResponse(0, "force", 1),
        "compression": Compression(0),
        "column": Interaction(0, 0, 200.0, 150.0, 100.0, 0.8),
    }
    gauges = [Gauge(name, (sensor,)) for name, sensor in sensors.items()]
    gauges.append(Gauge("larger, in mm", (Movement(1, Y), Movement(1, X)), scale=1000.0))
    moment = K * PEAK_M * H
    expected = {
        "top": PEAK_M,
        "between": PEAK_M,
        "turn": PEAK_M / H,
        "moment": moment,
        "compression": WEIGHT,
        "column": 0.25 + 0.6 * (1 + 0.8 * 0.25) * moment / 100,
        "larger, in mm": 1000 * PEAK_M,
    }
    run = get_solver(solver).history(cantilever(*gauges), SUDDEN)
    assert (run.outcome, run.limit, run.demands) == ("survived", None, {})
    assert run.peaks == pytest.approx(expected, rel=1e-3)


def test_a_limit_ends_the_run_and_the_pushover(solver):
    mesh = with_spring(Gauge("fuse_force", (SpringResponse(0, "force"),), 1.0, "fuse", 1, limit=K / 2 * PEAK_M / 2))
    run = get_solver(solver).history(mesh, SUDDEN)
    assert (run.outcome, run.limit.member, run.limit.cause) == ("collapsed", "fuse", "fuse force")
    assert run.end_time_s == pytest.approx(math.pi / 2 * math.sqrt(MASS / K), abs=2 * SUDDEN.step_s)
    curve = get_solver(solver).pushover(mesh, np.ones(1), PushoverSettings(step_drift=2e-5))
    assert (curve.ending, curve.limit) == ("declared collapse", run.limit)
    assert curve.base_shear_kN[-1] == pytest.approx(K * PEAK_M / 2, rel=0.01)


@pytest.mark.parametrize("part", ["spring", "spring's life", "member"])
def test_a_part_that_breaks_leaves_the_rest_to_swing_further(solver, part):
    """It breaks at the static displacement d, with the kinetic energy K d^2 / 2. The rest then swings about 2 d."""
    d = PEAK_M / 2
    ending = {"life": Life(d / math.sqrt(2), -0.5)} if part == "spring's life" else {"limit": d}
    gauge = Gauge(
        "slip", (Stretch(0) if part == "member" else SpringResponse(0),), 1.0, "fuse", 1, breaks=True, **ending
    )
    mesh = with_tie(1e6, gauge) if part == "member" else with_spring(gauge)
    run = get_solver(solver).history(mesh, SUDDEN, keep_trace=True)
    assert (run.outcome, run.fractured) == ("survived", ("fuse",))
    assert run.max_drift * H == pytest.approx((2 + math.sqrt(3)) * d, rel=0.01)
    assert run.demands["slip"].peak == pytest.approx(d, rel=0.025)
    assert run.trace.member_demands["slip"] == {"fuse": pytest.approx(run.demands["slip"].peak, rel=1e-3)}
    curve = get_solver(solver).pushover(mesh, np.ones(1), PushoverSettings(step_drift=2e-5, max_drift=0.02))
    assert [(event.member, event.kind) for event in curve.events] == [("fuse", "fractured")]
    assert curve.base_shear_kN[-1] == pytest.approx(K / 2 * curve.floor_displacements_m[-1, 0], rel=1e-3)


def test_plastic_travel_is_the_stretch_beyond_yield(solver):
    """Work and energy: F u = K u^2 / 4 + Ny (u - uy / 2), where F = K d and the tie yields at uy = d."""
    d = PEAK_M / 2
    mesh = with_tie(K / 2 * d, Gauge("travel", (PlasticTravel(0, K / 2),), 1 / d))
    run = get_solver(solver).history(mesh, replace(SUDDEN, ground_g=SUDDEN.ground_g[:200]))
    assert run.peaks["travel"] == pytest.approx(math.sqrt(2), rel=0.01)
