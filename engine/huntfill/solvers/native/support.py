"""What the native solver cannot analyse. Asking brings no compiled code."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NoReturn, get_args

from huntfill.errors import InputError
from huntfill.laws.imk import ImkBilinear
from huntfill.laws.iwan import Iwan
from huntfill.laws.law import Law
from huntfill.laws.materials import borrowed_in
from huntfill.mesh import parts
from huntfill.mesh.cross_sections import CrossSection
from huntfill.mesh.freedoms import Freedoms, chord_of
from huntfill.mesh.parts import PRISMATIC, ROTATION, Element, Mesh, X, Y
from huntfill.solvers.native.points import bridge


def refuse(what: str) -> NoReturn:
    raise InputError(f"the native solver cannot analyse {what}. Use --solver opensees.")


def lacks(mesh: Mesh) -> list[str]:
    """A phrase for each thing, if there is any. It loads OpenSeesPy if a law is borrowed from that."""
    found = list(faults(mesh))
    try:
        found += [] if Freedoms(mesh).own else ["a model in which nothing can move"]
    except InputError as error:
        found.append(f"a model in which {str(error).rstrip('.')}")
    return list(dict.fromkeys(found + bridge.lacks(dict.fromkeys(_laws_of_points(mesh)))))


def borrows(mesh: Mesh) -> bool:
    """Whether any of its laws runs OpenSees's own code."""
    return any(map(borrowed_in, {id(law): law for law in _laws_of_points(mesh)}.values()))


def faults(mesh: Mesh) -> Iterator[str]:
    """Those of its elements and members."""
    for element in mesh.elements:
        yield from _of_element(element, mesh)
    for member in mesh.members:
        own, first = [mesh.elements[n] for n in member.elements], member.elements[0]
        is_steel = all(isinstance(one, parts.FibreBeam | parts.SteelTruss) for one in own)
        is_in_order = member.elements == tuple(range(first, first + len(own)))
        if not (is_steel and is_in_order) and list(map(type, own)) != [parts.Truss]:
            yield f"the member '{member.name}', which is neither one truss nor steel elements that follow each other"


def _of_element(element: Element, mesh: Mesh) -> Iterator[str]:
    if not isinstance(element, Element):
        yield f"elements of the kind {type(element).__name__}"
        return
    if element.transformation not in get_args(parts.Transformation):
        yield f"the transformation '{element.transformation}'"
    if isinstance(element, parts.Connector) and element.p_delta is None:
        return
    start, chord = mesh.nodes[element.i], chord_of(element, mesh)
    place = f"at ({start.x:g}, {start.y:g}) m"
    if not chord.length:
        yield f"the element of zero length {place}"
    match element:
        case parts.ElasticBeam() if any(element.released) and element.bending != PRISMATIC:
            yield f"the release of the beam {place}, which is not prismatic"
        case parts.FibreBeam() if len({y for y, _ in element.section.layers}) < 2:
            yield "a beam section with all its fibres at one depth"
        case parts.SectionBeam():
            if len({station.position for station in element.stations}) < 2:
                yield f"the beam {place}, which has fewer than two integration points"
            for section in {id(station.section): station.section for station in element.stations}.values():
                yield from _of_section(section, must_bend=not element.displacement_based)
        case parts.Connector():
            freedoms = [freedom for freedom, _ in element.laws]
            needed = {X, Y, ROTATION} if any(element.p_delta or ()) else {X, Y}
            if freedoms.count(X) > 1 or needed - set(freedoms) or math.dist(element.axis, chord[1:]) > 1e-6:
                yield f"P-delta in the link {place}, which lacks a law for it or does not lie along its axis"


def _of_section(section: CrossSection, must_bend: bool) -> Iterator[str]:
    """A force-based beam inverts its sections. A displacement-based one may be a single fibre, as a tendon is."""
    if bool(section.fibres) == bool(section.axial) or bool(section.axial) != bool(section.bending):
        yield "a section that has neither fibres alone, nor a law each for the axial force and the moment"
    elif must_bend and len({round(y, 12) for one in section.fibres for y, area in one.layers if area}) == 1:
        yield "a beam section with all its fibres at one depth"


def _laws_of_points(mesh: Mesh) -> Iterator[Law]:
    in_springs = [spring.law for spring in mesh.springs]
    for element in mesh.elements:
        if isinstance(element, parts.Truss):
            in_springs.append(element.law)
        elif isinstance(element, parts.Connector):
            in_springs += [law for _, law in element.laws]
        elif isinstance(element, parts.SectionBeam):
            for section in (station.section for station in element.stations):
                yield from (one.law for one in section.fibres)
                yield from filter(None, (section.axial, section.bending, section.shear))
    yield from (law for law in in_springs if not isinstance(law, ImkBilinear | Iwan))
