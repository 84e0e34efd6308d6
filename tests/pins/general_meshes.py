"""Small frames that between them have every general part of a mesh. `GROUND` sways each by 1 to 8%."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from huntfill.laws.borrowed import Borrowed
from huntfill.laws.concrete02 import Concrete02
from huntfill.laws.elastic import Elastic
from huntfill.laws.fatigue import Fatigued
from huntfill.laws.parallel import Parallel
from huntfill.laws.steel01 import Steel01
from huntfill.laws.steel02 import Steel02
from huntfill.laws.viscous import Viscous
from huntfill.laws.viscous_damper import ViscousDamper
from huntfill.mesh.cross_sections import CrossSection, Fibres, Station
from huntfill.mesh.own_damping import ModalDamping, Rayleigh
from huntfill.mesh.parts import (
    ROTATION,
    Connector,
    Damping,
    ElasticBeam,
    Floor,
    Life,
    Member,
    Mesh,
    Node,
    SectionBeam,
    Tie,
    Truss,
    X,
    Y,
)
from huntfill.mesh.springs import Spring
from huntfill.quantities import G
from huntfill.solvers import get_solver
from huntfill.solvers.history import History, Shaking

HELD = (X, Y, ROTATION)
E, EA, EI, MASS, HEIGHT, SPAN = 2e8, 2e6, 3e4, 20.0, 3.0, 4.0
STEEL = Steel02(3e5, E, 0.02, 18.0)
LOBATTO = ((0.0, 1 / 20), (0.5 - 21**0.5 / 14, 49 / 180), (0.5, 16 / 45), (0.5 + 21**0.5 / 14, 49 / 180), (1.0, 1 / 20))
LEGENDRE = ((0.5 - 0.15**0.5, 5 / 18), (0.5, 4 / 9), (0.5 + 0.15**0.5, 5 / 18))
DAMPED = Rayleigh(initial=1e-3)
_TIME = np.arange(161) * 0.01
GROUND = np.round(np.sin(np.pi * _TIME / 1.6) * np.sin(2 * np.pi * _TIME / 0.45), 4)


def i_section(law, web_law=None, shear=None):
    web = Fibres(web_law or law, tuple((y, 4e-4) for y in np.linspace(-0.11, 0.11, 9).tolist()))
    return CrossSection((Fibres(law, ((-0.14, 2.5e-3), (0.14, 3e-3))), web), shear=shear)


def along(section, rule=LOBATTO):
    return tuple(Station(x, weight, section) for x, weight in rule)


def portal(column, beam, *others, nodes=(), **more):
    """Its nodes are the two feet, the two top corners, and then these."""
    top = {"mass": (MASS, 0.0, 0.0), "weight_kN": MASS * G, "mass_damping": 0.3}
    corners = (Node(0.0, 0.0, HELD), Node(SPAN, 0.0, HELD), Node(0.0, HEIGHT, **top), Node(SPAN, HEIGHT, **top))
    elements = (replace(column, i=0, j=2), replace(column, i=1, j=3), replace(beam, i=2, j=3), *others)
    return Mesh(
        (*corners, *nodes), more.pop("ties", ()), elements, (Floor((2, 3), HEIGHT, 2 * MASS * G),), None, **more
    )


def elastic(transformation="p-delta", **more):
    return ElasticBeam(0, 1, EA, EI, transformation, **{"rayleigh": DAMPED} | more)


def fibred(section, transformation="p-delta", rule=LOBATTO, **more):
    return SectionBeam(0, 1, along(section, rule), transformation, **{"rayleigh": DAMPED} | more)


def braced(*others, **more):
    return portal(elastic(released=(False, True)), elastic(released=(True, True)), *others, **more)


def hinged_beam():
    hinge = CrossSection(axial=Elastic(EA), bending=Steel01(120.0, EI, 0.03), shear=Elastic(2e5))
    inside, lp = CrossSection(axial=Elastic(EA), bending=Elastic(EI)), 0.08
    gauss = (0.5 - 4 * lp) / 3**0.5
    half = ((0.0, lp, hinge), (8 * lp / 3, 3 * lp, inside), (0.5 - gauss, 0.5 - 4 * lp, inside))
    stations = (*(Station(*one) for one in half), *(Station(1 - x, w, section) for x, w, section in half[::-1]))
    return SectionBeam(0, 1, stations, "linear", load_kN_m=(0.0, -30.0), rayleigh=DAMPED)


def concrete():
    """Well confined. Where concrete crushes, a force-based column snaps, and no two analyses follow the same path."""
    layers = tuple((y, 0.012) for y in np.linspace(-0.18, 0.18, 10).tolist())
    bars = Fibres(Steel02(5e5, E, 0.01), ((-0.16, 9e-4), (0.16, 9e-4)))
    return CrossSection((Fibres(Concrete02(-3e4, -0.003, -2.8e4, -0.05, 0.1, 2e3, 5e5), layers), bars))


def chained_hinges():
    """The beam has a hinge at each end. A rigid floor ties the far one through the near one."""
    law = Borrowed("Hysteretic", (100.0, 1e-3, 130.0, 0.03, -100.0, -1e-3, -130.0, -0.03, 0.8, 0.5, 0.0, 0.0))
    ties = (Tie(2, 4), Tie(3, 5), Tie(4, 3, (X,)))
    hinges = (Connector(2, 4, ((ROTATION, law),)), Connector(3, 5, ((ROTATION, law),), mirrored=True))
    mesh = portal(elastic(), elastic(), *hinges, nodes=(Node(0.0, HEIGHT), Node(SPAN, HEIGHT)), ties=ties)
    beam = replace(elastic(bending=(4.2, 4.2, 2.2), load_kN_m=(0.0, -20.0)), i=4, j=5)
    return replace(mesh, elements=(*mesh.elements[:2], beam, *hinges))


def on_arms():
    """The beam and a mass stand on rigid arms above the columns."""
    nodes = (Node(0.3, HEIGHT + 0.4, mass=(4.0, 4.0, 0.0), load=(5.0, -40.0, 3.0)), Node(SPAN - 0.3, HEIGHT + 0.4))
    ties = (Tie(2, 4, rigid=True), Tie(3, 5, rigid=True))
    mesh = portal(fibred(i_section(STEEL)), elastic(), nodes=nodes, ties=ties)
    return replace(mesh, elements=(*mesh.elements[:2], replace(elastic(), i=4, j=5)))


def links(p_delta):
    laws = ((X, Elastic(1e6)), (Y, Steel01(100.0, 8e3, 0.1)), (ROTATION, Elastic(5e4)))
    return portal(Connector(0, 1, laws, (0.0, 1.0), shear_distance=0.3, p_delta=p_delta, rayleigh=DAMPED), elastic())


def offset(transformation):
    column = fibred(i_section(STEEL), transformation, offsets=((0.0, 0.2), (0.05, -0.3)), load_kN_m=(-3.0, 1.0))
    return portal(column, elastic(transformation, offsets=((0.2, 0.0), (-0.2, -0.1)), load_kN_m=(2.0, -20.0)))


def damper(law):
    return braced(Truss(0, 3, 1.0, law, corotational=True))


_BRACE = Truss(0, 3, 6e-4, Parallel((STEEL, Elastic(1e5, 0.0, 2e6))), corotational=True, damping_factor=1.0)
_SLIP = Steel01(120.0, 3e4, 0.02)
MESHES = {
    "force-based": portal(fibred(i_section(STEEL)), fibred(i_section(STEEL), "linear", load_kN_m=(3.0, -60.0))),
    "displacement-based": portal(
        fibred(i_section(Fatigued(STEEL)), "corotational", LEGENDRE, displacement_based=True),
        fibred(i_section(STEEL), "linear", LEGENDRE, displacement_based=True, load_kN_m=(3.0, -60.0)),
    ),
    "mixed-fibres": portal(
        fibred(i_section(Steel01(3e5, E, 0.01), Elastic(E / 10), Steel01(150.0, 2e5, 0.1))), elastic()
    ),
    "concrete": portal(fibred(concrete(), rayleigh=Rayleigh(committed=1e-3)), elastic()),
    "trial-damping": portal(fibred(i_section(STEEL), rayleigh=Rayleigh(trial=2e-3)), elastic()),
    "resultants": portal(elastic(), hinged_beam()),
    "chained-hinges": chained_hinges(),
    "rigid-arms": on_arms(),
    "offsets-p-delta": offset("p-delta"),
    "offsets-corotational": offset("corotational"),
    "links": links(None),
    "links-p-delta": links((0.0, 0.0)),
    "element-mass": portal(fibred(i_section(STEEL)), elastic(mass_t=8.0, rayleigh=Rayleigh(mass=3.0))),
    "truss": replace(braced(_BRACE), damping=Damping(0.03, (1, 1))),
    "breaking-truss": braced(_BRACE, members=(Member("tie", 1, 0, None, 3, (3,), Life(0.05, -0.5, 0.02)),)),
    "inclined-spring": braced(springs=(Spring("device", 0, 3, X, _SLIP, axis=(0.8, 0.6)),)),
    "shear-spring": braced(springs=(Spring("device", 0, 2, Y, _SLIP, axis=(0.0, 1.0), shear_distance=1.0),)),
    "dashpot": damper(Viscous(900.0, 1.0)),
    "power-dashpot": damper(Viscous(400.0, 0.4)),
    "maxwell": damper(ViscousDamper(2e5, 400.0, 0.4)),
    "modal-damping": portal(fibred(i_section(STEEL)), elastic(), modal_damping=ModalDamping((0.08,))),
}


class Analysed(NamedTuple):
    period_s: float
    shears_kN: np.ndarray  # on the way to a drift of 2%
    run: History


@cache
def analysed(name, solver):
    mesh, engine = MESHES[name], get_solver(solver)
    modal, pushed = engine.modal(mesh), engine.static(mesh, np.ones(1))
    shears = [pushed.base_shear_kN() if pushed.step(0, 0.0015, True) else np.nan for _ in range(40)]
    shaking = Shaking(0.9 * GROUND, 0.01, rayleigh=mesh.damping and modal.rayleigh(mesh.damping))
    return Analysed(modal.periods_s[0], np.array(shears), engine.history(mesh, shaking, True))
