"""A mesh's springs, its connectors and its inelastic trusses as the springs that the kernels work on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from huntfill.laws.imk import ImkBilinear
from huntfill.laws.iwan import Iwan
from huntfill.laws.law import NEVER, Law
from huntfill.mesh.freedoms import Combination, chord_of, spring_deformation
from huntfill.mesh.parts import Connector, Mesh, Truss, X
from huntfill.mesh.springs import Spring
from huntfill.solvers.native import hinge, sliders, springs
from huntfill.solvers.native.lanes import LANES
from huntfill.solvers.native.points.table import PointTable, traits_of
from huntfill.solvers.native.section_setup import linear_modulus
from huntfill.solvers.native.springs import Springs


class Described(NamedTuple):
    part: Spring | Connector | Truss
    law: Law
    deformation: Combination
    element: int | None = None  # its part's place among the mesh's elements
    drives_bar: bool = False
    breaks_at: tuple[float, float] = NEVER

    @property
    def kind(self) -> int:
        if isinstance(self.law, ImkBilinear | Iwan):
            return springs.HINGE if isinstance(self.law, ImkBilinear) else springs.SLIDERS
        can_break = self.drives_bar or isinstance(self.part, Spring)
        return springs.POINT if can_break or linear_modulus(self.law) is None else springs.LINEAR


def describe(mesh: Mesh) -> list[Described]:
    """The mesh's own springs come first."""
    found = [_of_spring(spring, mesh) for spring in mesh.springs]
    in_members = {element for member in mesh.members for element in member.elements}
    for n, part in enumerate(mesh.elements):
        if isinstance(part, Connector):
            found += _of_connector(part, n, mesh)
        elif isinstance(part, Truss) and (n in in_members or linear_modulus(part.law) is None):
            chord = chord_of(part, mesh)
            along = Connector(part.i, part.j, (), (chord.cos, chord.sin))
            stretch = spring_deformation(along, X, mesh) if _is_viscous(part.law) else ()
            found.append(Described(part, part.law, stretch, n, drives_bar=True))
    return found


def _is_viscous(law: Law) -> bool:
    return not isinstance(law, ImkBilinear | Iwan) and traits_of(law).viscous


def _of_spring(spring: Spring, mesh: Mesh) -> Described:
    """One that breaks as a whole is broken here and not by its law, so that a static analysis can take it slowly."""
    law, deformation = spring.law, spring_deformation(spring, spring.freedom, mesh)
    if not (isinstance(law, Iwan) and law.breaks_whole):
        return Described(spring, law, deformation)
    unbreakable = replace(law, parts=tuple(replace(part, breaks_at=NEVER) for part in law.parts))
    return Described(spring, unbreakable, deformation, breaks_at=law.thresholds.fractured)


def _of_connector(part: Connector, n: int, mesh: Mesh) -> Iterator[Described]:
    for freedom, law in part.laws:
        drives_bar = freedom == X and part.p_delta is not None
        yield Described(part, law, spring_deformation(part, freedom, mesh), n, drives_bar)


def ends_of(deformation: Combination) -> list[Combination]:
    """Two movements whose difference it is."""
    start = [place for place, weight in deformation if weight == -1.0]
    rest = tuple(term for term in deformation if term[1] != -1.0)
    if len(start) == 1 and [weight for _, weight in rest] in ([], [1.0]):
        return [((start[0], 1.0),), rest]
    return [(), deformation]


def arrange(described: Sequence[Described], mesh: Mesh, points: PointTable, bar_places: dict[int, int]) -> Springs:
    """Their freedoms and slots are left to fill."""
    table, places = np.zeros(len(described), springs.SPRING), iter(points.places[springs.GROUP].tolist())
    table["area"], table["inverse_length"], table["bar"] = 1.0, 1.0, -1
    hinges: list[ImkBilinear] = []
    all_sliders: list[tuple[float, ...]] = []
    for record, one in zip(table, described, strict=True):
        law, record["kind"], record["breaks_at"] = one.law, one.kind, one.breaks_at
        modulus = linear_modulus(law)
        if isinstance(law, ImkBilinear):
            modulus, record["first"] = law.stiffness, len(hinges)
            hinges.append(law)
        elif isinstance(law, Iwan):
            modulus = sum(part.stiffness for part in law.parts if not part.gap)
            record["first"], record["end"] = len(all_sliders), len(all_sliders) + len(law.parts)
            all_sliders += map(sliders.record_of, law.parts)
        elif one.kind == springs.POINT:
            record["first"], record["is_viscous"] = (point := next(places)), _is_viscous(law)
            modulus = points.points.blocks["initial"][divmod(point, LANES)]
        if one.drives_bar and one.element is not None:
            record["bar"], length = bar_places[one.element], chord_of(mesh.elements[one.element], mesh).length
            if isinstance(one.part, Truss):
                record["area"], record["inverse_length"] = one.part.area, 1 / length
            elif isinstance(one.part, Connector) and one.part.p_delta:
                record["moment_arms"] = np.multiply(one.part.p_delta, length)
        record["elastic"] = record["tangent"] = modulus * record["area"] * record["inverse_length"]
    states = np.zeros(len(hinges), hinge.HINGE)
    for record, law in zip(states, hinges, strict=True):
        hinge.set_hinge(record, law)
    with_points = np.flatnonzero(table["kind"] == springs.POINT).astype(np.uint32)
    return Springs(table, with_points, states, states.copy(), np.array(all_sliders, sliders.SLIDER))
