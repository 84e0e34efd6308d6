"""A mesh as the arrays that the kernels work on."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from huntfill.mesh.cross_sections import CrossSection
from huntfill.mesh.freedoms import Freedoms, bar_ends, chord_of
from huntfill.mesh.own_damping import UNDAMPED
from huntfill.mesh.parts import Body, Connector, Element, Mesh, X, Y
from huntfill.mesh.springs import Spring
from huntfill.quantities import Array
from huntfill.solvers.native import bar_setup, section_setup, spring_setup, watch
from huntfill.solvers.native.assembly import Assembly
from huntfill.solvers.native.bar_setup import Integrated
from huntfill.solvers.native.element import ELEMENT
from huntfill.solvers.native.frame import Damped, Frame
from huntfill.solvers.native.lanes import LANES, RecordArray
from huntfill.solvers.native.linear_solver import Indices
from huntfill.solvers.native.numbering import Numbering
from huntfill.solvers.native.points import table as point_table
from huntfill.solvers.native.springs import POINT
from huntfill.solvers.native.support import faults, refuse
from huntfill.solvers.spring_events import SpringEvents


def set_up(mesh: Mesh) -> Frame:
    """The frame unloaded."""
    for fault in faults(mesh):
        refuse(fault)
    with_bars = [n for n, one in enumerate(mesh.elements) if not isinstance(one, Connector) or one.p_delta is not None]
    # Corotational bars share blocks, since only those blocks need their costly geometry.
    order = sorted(with_bars, key=lambda n: mesh.elements[n].transformation != "corotational")
    bar_places, elements = {n: place for place, n in enumerate(order)}, [mesh.elements[n] for n in order]
    freedoms, described = Freedoms(mesh), spring_setup.describe(mesh)
    couplings = [[freedoms.resolved(end) for end in bar_ends(element)] for element in elements]
    couplings += [spring_setup.ends_of(freedoms.resolved(one.deformation)) for one in described]
    numbering = Numbering(mesh, freedoms, couplings)
    ends, equations, size = numbering.ends[: len(order)], numbering.equations, numbering.spare + 1

    bars, gravity = bar_setup.empty_bars(ends, numbering.spare), np.zeros(size)
    np.add.at(gravity, equations, [node.whole_load for node in mesh.nodes])
    for place, element in enumerate(elements):
        chord = chord_of(element, mesh)
        for name, value in bar_setup.bar_fields(element, chord).items():
            bars.table[name][divmod(place, LANES)] = value
        np.add.at(gravity, ends[place], bar_setup.end_loads(element, chord))
    gravity[-1] = 0.0

    integrated = integrated_elements(mesh, with_bars)
    placed = [section for one in integrated.values() for section in one.sections]
    of_sections = [[lever.law for lever in one.layout.points] for one in placed if one.layout.points]
    points = point_table.arrange([[one.law for one in described if one.kind == POINT], *of_sections])
    springs = spring_setup.arrange(described, mesh, points, bar_places)
    for record, at in zip(springs.table, numbering.ends[len(order) :], strict=True):
        record["freedoms"], record["slots"] = at, numbering.spring_slots(at)

    force_routes, term_routes = numbering.routes(ends)
    matrix_links, matrix_size = numbering.matrix_links()
    mass, ground_mass, on_mass = _masses(mesh, equations, size)
    model = Assembly(
        bars, _elements(mesh, integrated, bar_places), section_setup.arrange(placed, points), springs, points.points,
        numbering.pattern, force_routes, term_routes, numbering.links, matrix_links, numbering.diagonal,
        numbering.idle_slots, np.zeros((len(order), 2)), mass, gravity,
        **{name: np.zeros(size) for name in ("u", "committed_u", "resisting", "unbalance", "correction")},
        stiffness=np.zeros(matrix_size), factors=np.zeros(matrix_size),
    )  # fmt: skip
    of_springs = _damping_factors([one.part for one in described])
    of_springs[springs.table["bar"] >= 0] = 0.0
    return Frame(
        mesh, model, points, equations, *_floors(mesh, equations),
        _members(mesh, equations, list(integrated), bar_places), SpringEvents(mesh.springs), bar_places,
        {one.element: place for place, one in reversed(list(enumerate(described))) if one.element is not None},
        ground_mass, Damped(_damping_factors(elements), of_springs, on_mass),
    )  # fmt: skip


def integrated_elements(mesh: Mesh, with_bars: list[int]) -> dict[int, Integrated]:
    """The elements that have sections, by their place in the mesh."""
    braces = {element for member in mesh.members for element in member.elements}
    known: dict[CrossSection, section_setup.Layout] = {}
    chords = {n: chord_of(mesh.elements[n], mesh) for n in with_bars}
    found = {n: bar_setup.integrated(mesh.elements[n], chord, n in braces, known) for n, chord in chords.items()}
    return {n: one for n, one in found.items() if one}


def _elements(mesh: Mesh, integrated: dict[int, Integrated], bar_places: dict[int, int]) -> RecordArray:
    table, first = np.zeros(len(integrated), ELEMENT), 0
    for record, (n, one) in zip(table, integrated.items(), strict=True):
        element = mesh.elements[n]
        record["block"], record["lane"] = divmod(bar_places[n], LANES)
        record["first_section"], record["end_section"] = first, (first := first + len(one.sections))
        record["fixed_end"] = bar_setup.fixed_end_forces(element, chord_of(element, mesh).length)
        record["kind"], record["is_even"], record["awake"] = one.kind, one.is_even, True
    return table


def _masses(mesh: Mesh, equations: NDArray[np.int64], size: int) -> Array:
    """By freedom: the mass, that which the ground shakes, and its own damping on the mass."""
    mass = np.array([node.mass for node in mesh.nodes], dtype=float)
    damping = mass * [[node.mass_damping] for node in mesh.nodes]
    for element in mesh.elements:
        if isinstance(element, Body) and element.mass_t:
            for node in (element.i, element.j):
                mass[node, [X, Y]] += element.mass_t / 2
                damping[node, [X, Y]] += element.rayleigh.mass * element.mass_t / 2
    found = np.array(
        [np.bincount(equations.ravel(), by.ravel(), size) for by in (mass, mass * [1, 0, 0], damping)], float
    )
    found[:, -1] = 0.0
    return found


def _damping_factors(parts: Sequence[Element | Spring]) -> Array:
    """As `Damped` has them. A step's matrix C is fixed, so the committed tangent stands for the trial one."""
    own = [part.rayleigh if isinstance(part, Body) else UNDAMPED for part in parts]
    rows = [(part.damping_factor, one.initial, one.trial + one.committed) for part, one in zip(parts, own, strict=True)]
    return np.reshape(rows, (-1, 3)).astype(float)


def _floors(mesh: Mesh, equations: NDArray[np.int64]) -> tuple[RecordArray, Indices]:
    table, ends = np.zeros(len(mesh.floors), watch.FLOOR), np.cumsum([0, *(len(floor.nodes) for floor in mesh.floors)])
    table["height"], table["first"], table["end"] = [floor.height_m for floor in mesh.floors], ends[:-1], ends[1:]
    return table, equations[[node for floor in mesh.floors for node in floor.nodes], X].astype(np.uint32)


def _members(mesh: Mesh, equations: NDArray[np.int64], integrated: list[int], bars: dict[int, int]) -> RecordArray:
    """`integrated` lists the elements that have sections, and `bars` holds the place of each one's bar."""
    table, numbers = np.zeros(len(mesh.members), watch.MEMBER), {index: n for n, index in enumerate(integrated)}
    for record, member in zip(table, mesh.members, strict=True):
        nodes = [member.start, member.start if member.middle is None else member.middle, member.end]
        record["position"] = [(mesh.nodes[node].x, mesh.nodes[node].y) for node in nodes]
        record["length"], record["freedoms"] = math.dist(*record["position"][::2]), equations[nodes, :2]
        if (first := numbers.get(member.elements[0])) is not None:
            record["first_element"], record["end_element"] = first, first + len(member.elements)
        record["block"], record["lane"] = divmod(bars[member.elements[0]], LANES)
    return table
