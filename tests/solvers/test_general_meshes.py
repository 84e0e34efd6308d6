"""The general parts of a mesh: on both solvers against closed forms, and on the native one against OpenSees."""

import math
from dataclasses import replace

import numpy as np
import pytest
from general_meshes import (
    EA,
    EI,
    GROUND,
    HELD,
    LEGENDRE,
    MESHES,
    STEEL,
    along,
    analysed,
    elastic,
    fibred,
    i_section,
    links,
    portal,
)
from huntfill import InputError
from huntfill.laws.elastic import Elastic
from huntfill.laws.steel01 import Steel01
from huntfill.laws.viscous import Viscous
from huntfill.mesh.cross_sections import CrossSection, Fibres
from huntfill.mesh.gauges import ElementResponse, Gauge
from huntfill.mesh.own_damping import ModalDamping, Rayleigh
from huntfill.mesh.parts import ROTATION, Connector, ElasticBeam, Floor, Mesh, Node, SectionBeam, Tie, Truss, X, Y
from huntfill.quantities import G
from huntfill.solvers import get_solver
from huntfill.solvers.history import Shaking
from huntfill.solvers.native import analyses, support
from huntfill.solvers.opensees.domain import build
from scipy import signal
from support import SOLVERS

MASS, LENGTH = 10.0, 3.0
BASE, TIP = Node(0.0, 0.0, HELD), Node(0.0, LENGTH, mass=(MASS, 0.0, 0.0))
COLUMN = ElasticBeam(0, 1, EA, EI, "linear")
STIFFNESS = 3 * EI / LENGTH**3
OMEGA = math.sqrt(STIFFNESS / MASS)
LINEAR = CrossSection(axial=Elastic(EA), bending=Elastic(EI))


def oscillator(*elements, nodes=(BASE, TIP), ties=(), **more):
    return Mesh(nodes, ties, elements, (Floor((1,), LENGTH, MASS * G),), None, **more)


def reactions(solver, mesh):
    if solver == "native":
        return analyses.reactions(mesh)
    ops = build(mesh).ops
    ops.reactions()
    return np.array([ops.nodeReaction(tag + 1) for tag in range(len(mesh.nodes))])


@pytest.mark.parametrize("name", MESHES)
def test_the_solvers_agree(name):
    theirs, ours = (analysed(name, solver) for solver in SOLVERS)
    # With offsets, the tangent of OpenSees's corotational beam does not fit its forces. P-delta's is near it.
    period_s = analysed("offsets-p-delta", "opensees").period_s if name == "offsets-corotational" else theirs.period_s
    assert ours.period_s == pytest.approx(period_s, rel=1e-3 if name == "offsets-corotational" else 1e-5)
    assert reactions("native", MESHES[name]) == pytest.approx(reactions("opensees", MESHES[name]), abs=1e-3)
    assert ours.shears_kN == pytest.approx(theirs.shears_kN, abs=1e-3 * theirs.shears_kN.max())
    assert ours.run.outcome == theirs.run.outcome == "survived"
    assert ours.run.events == theirs.run.events
    drifts = [one.run.trace.storey_drifts for one in (ours, theirs)]
    assert np.abs(drifts[0] - drifts[1]).max() < 0.015 * theirs.run.max_drift
    assert ours.run.energy_error < 1e-4


SWAYING = {
    "offset": (
        oscillator(replace(COLUMN, offsets=((0.0, 0.0), (0.0, -1.0)))),
        3 * EI / (LENGTH**3 - 1.0),
    ),
    "rigid arm": (
        oscillator(replace(COLUMN, j=2), nodes=(BASE, TIP, Node(0.0, 2.0)), ties=(Tie(2, 1, rigid=True),)),
        3 * EI / (LENGTH**3 - 1.0),
    ),
    "released": (oscillator(replace(COLUMN, released=(False, True))), STIFFNESS),
    "shear": (
        oscillator(SectionBeam(0, 1, along(replace(LINEAR, shear=Elastic(2e4))), "linear")),
        1 / (1 / STIFFNESS + LENGTH / 2e4),
    ),
    "displacement-based": (oscillator(SectionBeam(0, 1, along(LINEAR, LEGENDRE), "linear", True)), STIFFNESS),
    "shear distance": (
        oscillator(Connector(0, 1, ((Y, Elastic(4e3)), (ROTATION, Elastic(1e4))), (0.0, 1.0), shear_distance=0.25)),
        1 / (1 / 4e3 + (0.75 * LENGTH) ** 2 / 1e4),
    ),
    "trusses, which hold no rotation": (
        oscillator(
            Truss(2, 1, 2.0, Elastic(1e4), False),
            Truss(3, 1, 2.0, Steel01(1e3, 1e4, 0.1), True),
            nodes=(BASE, TIP, Node(-4.0, 0.0, (X, Y)), Node(4.0, 0.0, (X, Y))),
        ),
        2 * 2e4 / 5 * 0.8**2,
    ),
    "a chain of ties to a support": (
        oscillator(
            replace(COLUMN, i=3),
            nodes=(BASE, TIP, Node(0.0, 0.0), Node(0.0, 0.0)),
            ties=(Tie(2, 3, HELD), Tie(0, 2, HELD)),
        ),
        STIFFNESS,
    ),
    "element mass": (oscillator(replace(COLUMN, mass_t=2 * MASS), nodes=(BASE, Node(0.0, LENGTH))), STIFFNESS),
}


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("name", SWAYING)
def test_stiffness_and_period(name, solver):
    (mesh, stiffness), engine = SWAYING[name], get_solver(solver)
    assert engine.modal(mesh).periods_s[0] == pytest.approx(2 * math.pi * math.sqrt(MASS / stiffness), rel=1e-5)
    pushed = engine.static(mesh, np.ones(1))
    assert pushed.step(0, 1e-5, False)
    assert pushed.base_shear_kN() == pytest.approx(1e-5 * stiffness, rel=1e-4)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_rigid_floor_of_thirty_nodes(solver):
    """Its beams are so stiff in bending that each column sways as if held at both ends."""
    count = 30
    feet = [Node(float(n), 0.0, HELD) for n in range(count)]
    tops = [Node(float(n), LENGTH, (Y,), (MASS, 0.0, 0.0)) for n in range(count)]
    columns = [replace(COLUMN, i=n, j=count + n) for n in range(count)]
    beams = [ElasticBeam(n, n + 1, EA, 1e6 * EI, "linear") for n in range(count, 2 * count - 1)]
    floor = Floor(tuple(range(count, 2 * count)), LENGTH, count * MASS * G)
    mesh = Mesh((*feet, *tops), tuple(Tie(beam.i, beam.j, (X,)) for beam in beams), (*columns, *beams), (floor,), None)
    pushed = get_solver(solver).static(mesh, np.ones(1))
    assert pushed.step(0, 0.01, False)
    assert pushed.base_shear_kN() == pytest.approx(0.01 * count * 12 * EI / LENGTH**3, rel=1e-5)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("beam", "share", "moment"),
    [
        (ElasticBeam(0, 2, EA, EI, "linear"), 1 / 2, 1 / 12),
        (ElasticBeam(0, 2, EA, EI, "linear", released=(False, True)), 5 / 8, 1 / 8),
        (ElasticBeam(0, 2, EA, EI, "linear", released=(True, False)), 3 / 8, 0.0),
        (SectionBeam(0, 2, along(LINEAR), "linear"), 1 / 2, 1 / 12),
        (SectionBeam(0, 2, along(LINEAR, LEGENDRE), "linear", True), 1 / 2, 1 / 12),
    ],
)
def test_the_reactions_of_a_loaded_span(beam, share, moment, solver):
    mesh = oscillator(
        replace(beam, load_kN_m=(2.0, -10.0)), replace(COLUMN, i=3), nodes=(BASE, TIP, Node(6.0, 0.0, HELD), BASE)
    )
    assert reactions(solver, mesh)[0] == pytest.approx([-6.0, 60 * share, 360 * moment], abs=1e-8)


RATIO = 0.05
DAMPED = {
    "node": oscillator(COLUMN, nodes=(BASE, replace(TIP, mass_damping=2 * RATIO * OMEGA))),
    "element's mass": oscillator(
        replace(COLUMN, mass_t=MASS, rayleigh=Rayleigh(mass=4 * RATIO * OMEGA)),
        nodes=(BASE, Node(0.0, LENGTH, mass=(MASS / 2, 0.0, 0.0))),
    ),
    **{
        name: oscillator(replace(COLUMN, rayleigh=Rayleigh(**{name: 2 * RATIO / OMEGA})))
        for name in ("trial", "initial", "committed")
    },
    "spring": oscillator(Connector(0, 1, ((X, Elastic(STIFFNESS)),), rayleigh=Rayleigh(initial=2 * RATIO / OMEGA))),
    "modal": oscillator(
        replace(COLUMN, mass_t=2 * MASS), nodes=(BASE, Node(0.0, LENGTH)), modal_damping=ModalDamping((RATIO,))
    ),
    "dashpot": oscillator(COLUMN, Connector(0, 1, ((X, Viscous(2 * RATIO * OMEGA * MASS, 1.0)),))),
    "viscosity": oscillator(Connector(0, 1, ((X, Elastic(STIFFNESS, 2 * RATIO * OMEGA * MASS)),))),
}


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("name", DAMPED)
def test_each_kind_of_damping_gives_its_ratio(name, solver):
    time = np.arange(1000) * 0.002
    ground = 0.1 * np.sin(OMEGA * time)
    exact = signal.lsim(([-G], [1, 2 * RATIO * OMEGA, OMEGA**2]), ground, time)[1]
    run = get_solver(solver).history(DAMPED[name], Shaking(ground, 0.002))
    assert run.max_drift == pytest.approx(np.abs(exact).max() / LENGTH, rel=1e-3)


@pytest.mark.parametrize("solver", SOLVERS)
def test_floors_are_measured_from_a_base_that_moves(solver):
    bearing, slab = Connector(0, 2, ((X, Elastic(STIFFNESS / 3)),)), Node(0.0, 0.0, (Y, ROTATION))
    whole = oscillator(replace(COLUMN, i=2), bearing, nodes=(BASE, TIP, slab))
    runs = [get_solver(solver).history(replace(whole, base=base), Shaking(0.1 * GROUND, 0.01)) for base in (None, 2)]
    assert runs[1].max_drift == pytest.approx(runs[0].max_drift / 4, rel=1e-6)


@pytest.mark.parametrize("solver", SOLVERS)
def test_gauges_read_a_connector_by_its_laws(solver):
    spring = Connector(0, 1, ((Y, Elastic(1.0)), (X, Elastic(STIFFNESS))))
    gauges = tuple(Gauge(measure, (ElementResponse(0, measure, 1),)) for measure in ("deformation", "force"))
    run = get_solver(solver).history(oscillator(spring, gauges=gauges), Shaking(0.1 * GROUND, 0.01))
    assert run.peaks == pytest.approx(
        {"deformation": run.max_drift * LENGTH, "force": run.max_drift * LENGTH * STIFFNESS}
    )


def test_a_links_p_delta_moments_go_to_its_ends_as_in_opensees():
    shears = []
    for solver, shares in (("opensees", (0.3, 0.5)), ("native", (0.3, 0.5)), ("native", (0.0, 0.0))):
        pushed = get_solver(solver).static(links(shares), np.ones(1))
        assert pushed.step(0, 0.01, False)
        shears.append(pushed.base_shear_kN())
    assert shears[0] == pytest.approx(shears[1], rel=1e-6) != shears[2]


def test_a_massless_strut_buckles_though_one_step_passes_eulers_load():
    count, length, bending = 8, 5.0, 100.0
    bow = [(length * n / count, 0.005 * math.sin(math.pi * n / count)) for n in range(1, count)]
    nodes = (Node(0.0, 0.0, (X, Y)), Node(length, 0.0, (Y,), (MASS, 0.0, 0.0)), *(Node(*at) for at in bow))
    line, section = (0, *range(2, count + 1), 1), CrossSection(axial=Elastic(2e5), bending=Elastic(bending))
    strut = [SectionBeam(line[n], line[n + 1], along(section), "corotational") for n in range(count)]
    force = Gauge("force", (ElementResponse(count // 2, "force"),))
    run = get_solver("native").history(
        oscillator(*strut, nodes=nodes, gauges=(force,)), Shaking(np.array([0.0, 3, 3, 3]), 0.02)
    )
    assert run.peaks["force"] == pytest.approx(math.pi**2 * bending / length**2, rel=0.05)


def test_sections_sleep_until_they_near_yield_and_users_steel_is_in_the_quickest_lanes():
    frame = analyses._under_gravity(portal(fibred(i_section(STEEL)), elastic())).asleep
    assert not frame.model.sections.table["awake"].any()
    assert len(frame.model.sections.fibres) and not len(frame.model.points.blocks)


_FLAT = CrossSection((Fibres(STEEL, ((0.0, 0.01),)),))
REFUSED = {
    "element of zero length": oscillator(COLUMN, replace(COLUMN, offsets=((0.0, 1.0), (0.0, -2.0)))),
    "not prismatic": oscillator(replace(COLUMN, bending=(5.0, 5.0, 2.0), released=(False, True))),
    "at one depth": oscillator(SectionBeam(0, 1, along(_FLAT), "linear")),
    "a law each": oscillator(SectionBeam(0, 1, along(replace(LINEAR, axial=None)), "linear")),
    "fewer than two": oscillator(SectionBeam(0, 1, along(LINEAR, ((0.5, 1.0),)), "linear")),
    "P-delta in the link": oscillator(Connector(0, 1, ((Y, STEEL),), (0.0, 1.0), False, 0.5, (0.0, 0.0))),
    "nothing holds": oscillator(COLUMN, nodes=(BASE, TIP, Node(1.0, 1.0, weight_kN=5.0))),
    "also fixed": oscillator(COLUMN, ties=(Tie(1, 0, rigid=True),)),
    "ring": oscillator(COLUMN, nodes=(BASE, TIP, Node(0.0, 4.0)), ties=(Tie(1, 2, rigid=True), Tie(2, 1, rigid=True))),
}


@pytest.mark.parametrize("phrase", REFUSED)
def test_what_it_lacks_is_listed_and_refused(phrase):
    assert [phrase in lack for lack in support.lacks(REFUSED[phrase])] == [True]
    with pytest.raises(InputError, match=phrase):
        get_solver("native").modal(REFUSED[phrase])
