"""A mesh as the arrays that the kernels work on."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from huntfill.mesh import parts
from huntfill.mesh.parts import ROTATION, Event, FibreSection, Mesh, X, Y
from huntfill.quantities import Array
from huntfill.solvers.native import bars, section, springs, watch
from huntfill.solvers.native import element as kinds
from huntfill.solvers.native.assembly import Assembly
from huntfill.solvers.native.lanes import LANES, Fields, RecordArray, aligned_zeros
from huntfill.solvers.native.numbering import Numbering, refuse
from huntfill.solvers.spring_events import SpringEvents
from huntfill.solvers.static import FRACTURED_AREA

_KINDS = {parts.FibreBeam: kinds.FORCE_BASED, parts.SteelTruss: kinds.TRUSS, parts.RotationSpring: kinds.SPRING}


@dataclass(frozen=True, eq=False)
class Frame:
    mesh: Mesh
    model: Assembly
    equations: NDArray[np.int64]  # node, freedom; the spare number where fixed
    floors: RecordArray
    members: RecordArray
    spring_events: SpringEvents
    bar_places: list[int]  # of each element, among the lanes of all blocks

    def copy(self) -> Frame:
        return replace(self, model=_copied(self.model), members=self.members.copy())

    def on_floors(self, shares: Array) -> Array:
        """A vector with each floor's share split among its nodes, horizontally."""
        vector = np.zeros_like(self.model.u)
        for floor, share in zip(self.mesh.floors, shares, strict=True):
            np.add.at(vector, self.equations[list(floor.nodes), X], share / len(floor.nodes))
        return vector

    def nodal_mass(self, freedoms: tuple[int, ...]) -> Array:
        mass = np.zeros_like(self.model.u)
        np.add.at(mass, self.equations[:, freedoms], np.array([node.mass for node in self.mesh.nodes])[:, freedoms])
        mass[-1] = 0.0
        return mass

    def springs_with(self, event: Event) -> list[str]:
        table = self.model.springs.table
        return self.spring_events.names_with(event, table["extremes"], table["force"])

    def fractured(self) -> list[str]:
        sections, elements = self.model.sections, self.model.elements
        if sections.fibres["intact"].all():
            return []

        def is_cut(member: Fields) -> bool:
            first, end = (
                elements[member["first_element"]]["first_section"],
                elements[member["end_element"] - 1]["end_section"],
            )
            return any(section.broken_share(sections, index) > FRACTURED_AREA for index in range(first, end))

        return [member.name for member, record in zip(self.mesh.members, self.members, strict=True) if is_cut(record)]


def _copied(value: Any) -> Any:
    if isinstance(value, tuple):
        return type(value)(*map(_copied, value))
    if value.dtype.kind == "u":  # indices, which are only read or are scratch
        return value
    twin = aligned_zeros(len(value), value.dtype)
    twin.view(np.uint8)[:] = value.view(np.uint8)
    return twin


def set_up(mesh: Mesh) -> Frame:
    """The frame unloaded."""
    numbering, count = Numbering(mesh), len(mesh.elements)
    all_springs = springs.arrange(mesh.springs)
    for record, at in zip(all_springs.table, numbering.ends[count:], strict=True):
        record["freedoms"], record["slots"] = at, numbering.spring_slots(at)
    # Corotational bars share blocks, since only those blocks need their costly geometry.
    order = sorted(range(count), key=lambda index: mesh.elements[index].transformation != "corotational")
    ends = [numbering.ends[index] for index in order]
    all_bars, damping_factors = _bars(ends, numbering.spare), np.zeros(count)
    stations: list[tuple[float, float, FibreSection]] = []
    fibred, places = {}, np.argsort(order).tolist()
    for index, (element, place) in enumerate(zip(mesh.elements, places, strict=True)):
        block, lane = divmod(place, LANES)
        damping_factors[place] = element.damping_factor
        if own := _describe(_Lane(all_bars.table[block], lane), element, mesh):
            fibred[index] = (block, lane, len(stations), len(stations) + len(own), _KINDS[type(element)], True, False)
            stations += own
    force_routes, term_routes = numbering.routes(ends)
    sizes = dict.fromkeys(
        ("mass", "gravity", "u", "committed_u", "resisting", "unbalance", "correction"), numbering.spare + 1
    )
    sizes |= dict.fromkeys(("stiffness", "factors"), numbering.matrix_size)
    model = Assembly(
        all_bars, np.array(list(fibred.values()), kinds.ELEMENT), section.arrange(stations), all_springs,
        numbering.pattern, force_routes, term_routes, numbering.diagonal, numbering.idle_slots, damping_factors,
        **{name: np.zeros(size) for name, size in sizes.items()},
    )  # fmt: skip
    equations = numbering.equations
    watched = _floors(mesh, equations), _members(mesh, equations, fibred)
    frame = Frame(mesh, model, equations, *watched, SpringEvents(mesh.springs), places)
    model.mass[:] = frame.nodal_mass((X, Y, ROTATION))
    np.add.at(model.gravity, equations[:, Y], [-node.weight_kN for node in mesh.nodes])
    np.add.at(model.gravity, equations[:, :2], [node.notional_kN for node in mesh.nodes])
    return frame


def _bars(ends: list[list[int]], spare: int) -> bars.Bars:
    """Idle lanes are bars of no stiffness between fixed freedoms."""
    count = -(-len(ends) // LANES)
    freedoms = np.full((count * LANES, 6), spare, np.uint32)
    freedoms[: len(ends)] = np.reshape(ends, (-1, 6))
    by_block = freedoms.reshape(count, LANES, 6).transpose(0, 2, 1).ravel()
    table = aligned_zeros(count, bars.BAR)
    table["length"] = 1.0
    return bars.Bars(table, by_block, aligned_zeros(count, bars.END_FORCES), aligned_zeros(count, bars.TERMS))


class _Lane(NamedTuple):
    block: Fields
    lane: int

    def set(self, **values: float) -> None:
        for name, value in values.items():
            self.block[name][self.lane] = value


def _describe(bar: _Lane, element: parts.Element, mesh: Mesh) -> list[tuple[float, float, FibreSection]]:
    """Fill an element's bar. Returns the position, weight and section of each of its integration points."""
    start, end, kind = mesh.nodes[element.i], mesh.nodes[element.j], element.transformation
    dx, dy = (1.0, 0.0) if isinstance(element, parts.RotationSpring) else (end.x - start.x, end.y - start.y)
    length = math.hypot(dx, dy)
    if length == 0:
        refuse(f"the element of zero length between nodes {element.i} and {element.j}")
    if kind not in get_args(parts.Transformation):
        refuse(f"the transformation '{kind}'")
    bar.set(
        length=length,
        inverse_chord=1 / length,
        is_corotational=kind == "corotational",
        is_second_order=kind != "linear",
    )
    bar.set(cos=dx / length, rest_cos=dx / length, sin=dy / length, rest_sin=dy / length)
    match element:
        case parts.FibreBeam():
            if len({y for y, _ in element.section.layers}) < 2:
                refuse("a beam section with all its fibres at one depth")
            return [(x, weight * length, element.section) for x, weight in kinds.lobatto(element.points)]
        case parts.ElasticBeam():
            ii, jj, ij = np.multiply(element.bending, element.EI / length)
            bar.set(k_NN=element.EA / length, k_ii=ii, k_jj=jj, k_ij=ij)
            return []
        case parts.ElasticTruss():
            bar.set(k_NN=element.EA / length)
            return []
        case parts.SteelTruss():
            return [(0.5, length, FibreSection(element.steel, ((0.0, element.area),)))]
        case parts.RotationSpring():
            return [(0.5, length, FibreSection(element.steel, ((0.0, 1.0),)))]
    refuse(f"elements of the kind {type(element).__name__}")


def _floors(mesh: Mesh, equations: NDArray[np.int64]) -> RecordArray:
    table = np.zeros(len(mesh.floors), watch.FLOOR)
    for record, floor in zip(table, mesh.floors, strict=True):
        if len(floor.nodes) > watch.MAX_FLOOR_NODES:
            refuse(f"a floor of more than {watch.MAX_FLOOR_NODES} nodes")
        record["height"], record["count"] = floor.height_m, len(floor.nodes)
        record["freedoms"][: len(floor.nodes)] = equations[list(floor.nodes), X]
    return table


def _members(mesh: Mesh, equations: NDArray[np.int64], fibred: dict[int, tuple[Any, ...]]) -> RecordArray:
    """`fibred` holds the records of the elements that have fibres, by their place in the mesh."""
    table, numbers = np.zeros(len(mesh.members), watch.MEMBER), {index: n for n, index in enumerate(fibred)}
    for record, member in zip(table, mesh.members, strict=True):
        nodes, first = (
            [member.start, member.start if member.middle is None else member.middle, member.end],
            member.elements[0],
        )
        if [numbers.get(index) for index in member.elements] != [
            numbers.get(first, 0) + n for n in range(len(member.elements))
        ]:
            refuse(f"the member '{member.name}', whose elements have no fibres or do not follow each other")
        record["position"] = [(mesh.nodes[node].x, mesh.nodes[node].y) for node in nodes]
        record["length"], record["freedoms"] = math.dist(*record["position"][::2]), equations[nodes, :2]
        record["first_element"], record["end_element"] = numbers[first], numbers[first] + len(member.elements)
        record["block"], record["lane"] = fibred[first][:2]
    return table
