"""Which freedoms of a mesh are its own, how the others follow them, and which of them each part moves with."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from huntfill.errors import InputError
from huntfill.mesh.parts import (
    NO_OFFSETS,
    ROTATION,
    Beam,
    Connector,
    ElasticBeam,
    Element,
    FibreBeam,
    Mesh,
    RotationSpring,
    X,
    Y,
)
from huntfill.mesh.springs import Spring

Place = tuple[int, int]  # a node and a freedom
Combination = tuple[tuple[Place, float], ...]  # a sum of movements, each with its weight

_ROUNDING = 1e-12  # as in the cosine of a right angle


class Chord(NamedTuple):
    length: float
    cos: float
    sin: float


class Freedoms:
    """A freedom that no part has any stiffness in counts as fixed, such as the rotation of a node between trusses."""

    def __init__(self, mesh: Mesh) -> None:
        self._leaders: dict[Place, Place] = {}
        arms = self._join(mesh)
        self._fixed = {self.root((n, freedom)) for n, node in enumerate(mesh.nodes) for freedom in node.fixed}
        self._arms = {self.root(place): arm for place, arm in arms}
        if len(self._arms) < len(arms) or self._fixed & set(self._arms):
            raise InputError("a node at the end of a rigid arm is also fixed, or is at the end of another.")
        held = {own for place in set(_stiff_places(mesh)) for own, _ in self._expanded(place, 1.0)}
        for n, node in enumerate(mesh.nodes):
            for freedom in range(3):
                loose = {own for own, _ in self._expanded((n, freedom), 1.0)} - held
                if loose - self._fixed and (node.whole_load[freedom] or (freedom == X and node.mass[X])):
                    raise InputError(f"nothing holds the load or the mass of the node at ({node.x:g}, {node.y:g}) m.")
                self._fixed |= loose
        everywhere = product(range(len(mesh.nodes)), range(3))
        self.own = [at for at in everywhere if self.root(at) == at and at not in self._fixed and at not in self._arms]

    def root(self, place: Place) -> Place:
        """The start of its chain of ties."""
        while place in self._leaders:
            place = self._leaders[place]
        return place

    def is_fixed(self, place: Place) -> bool:
        return self.root(place) in self._fixed

    def resolved(self, terms: Iterable[tuple[Place, float]]) -> Combination:
        """The same sum, of own freedoms alone. It is empty if it cannot move."""
        sums: dict[Place, float] = defaultdict(float)
        for place, weight in terms:
            for own, share in self._expanded(place, weight):
                sums[own] += 0.0 if own in self._fixed else share
        return tuple(sorted(term for term in sums.items() if abs(term[1]) > _ROUNDING))

    def _join(self, mesh: Mesh) -> list[tuple[Place, Combination]]:
        """Chain the freedoms that are equal. Returns those that also swing on an arm."""
        arms = []
        for tie in mesh.ties:
            leader, follower = mesh.nodes[tie.leader], mesh.nodes[tie.follower]
            arm = (follower.x - leader.x, follower.y - leader.y) if tie.rigid else (0.0, 0.0)
            for freedom in range(3) if tie.rigid else tie.freedoms:
                if len(tip := at_tip(tie.leader, freedom, arm)) > 1:
                    arms.append(((tie.follower, freedom), tip))
                elif (root := self.root((tie.follower, freedom))) != self.root((tie.leader, freedom)):
                    self._leaders[root] = self.root((tie.leader, freedom))
        return arms

    def _expanded(self, place: Place, weight: float, depth: int = 0) -> list[tuple[Place, float]]:
        if (root := self.root(place)) not in self._arms:
            return [(root, weight)]
        if depth > len(self._arms):
            raise InputError("rigid arms and ties form a ring, so that a node follows itself.")
        return [term for at, share in self._arms[root] for term in self._expanded(at, weight * share, depth + 1)]


def at_tip(node: int, freedom: int, arm: tuple[float, float]) -> Combination:
    """The movement at the tip of a rigid arm from the node."""
    lever = (-arm[1], arm[0], 0.0)[freedom]
    return (((node, freedom), 1.0), ((node, ROTATION), lever)) if lever else (((node, freedom), 1.0),)


def chord_of(element: Element, mesh: Mesh) -> Chord:
    """Its flexible length. A rotation spring counts as a level bar of 1 m."""
    if isinstance(element, RotationSpring):
        return Chord(1.0, 1.0, 0.0)
    start, end = mesh.nodes[element.i], mesh.nodes[element.j]
    near, far = element.offsets if isinstance(element, Beam) else NO_OFFSETS
    dx, dy = end.x + far[0] - start.x - near[0], end.y + far[1] - start.y - near[1]
    return Chord(length, dx / length, dy / length) if (length := math.hypot(dx, dy)) else Chord(0.0, 1.0, 0.0)


def bar_ends(element: Element) -> list[Combination]:
    """The six movements at the ends of its flexible length. One that it has no stiffness in is empty."""
    arms = element.offsets if isinstance(element, Beam) else NO_OFFSETS
    used: tuple[int, ...] = (X, Y, ROTATION) if isinstance(element, Beam | FibreBeam) else (X, Y)
    if isinstance(element, RotationSpring):
        used = (ROTATION,)
    elif isinstance(element, Connector) and any(element.p_delta or ()):
        used = (X, Y, ROTATION)
    ends = zip((element.i, element.j), arms, strict=True)
    return [at_tip(node, freedom, arm) if freedom in used else () for node, arm in ends for freedom in range(3)]


def spring_deformation(part: Connector | Spring, freedom: int, mesh: Mesh) -> Combination:
    """In one of its local freedoms."""
    (cos, sin), start, end = part.axis, mesh.nodes[part.i], mesh.nodes[part.j]
    sign = -1.0 if isinstance(part, Connector) and part.mirrored and freedom != X else 1.0
    along = ({X: cos, Y: sin}, {X: -sin, Y: cos}, {ROTATION: 1.0})[freedom]
    terms = [((node, way), side * share) for node, side in ((part.i, -1), (part.j, 1)) for way, share in along.items()]
    if freedom == Y and part.shear_distance is not None:
        length, near = math.hypot(end.x - start.x, end.y - start.y), part.shear_distance
        terms += [((part.i, ROTATION), -near * length), ((part.j, ROTATION), (near - 1) * length)]
    return tuple((place, sign * weight) for place, weight in terms if abs(weight) > _ROUNDING)


def _stiff_places(mesh: Mesh) -> Iterator[Place]:
    sums = [spring_deformation(spring, spring.freedom, mesh) for spring in mesh.springs]
    for element in mesh.elements:
        if isinstance(element, Connector):
            sums += [spring_deformation(element, freedom, mesh) for freedom, _ in element.laws]
            continue
        released = element.released if isinstance(element, ElasticBeam) else (False, False)
        sums += [end for n, end in enumerate(bar_ends(element)) if n % 3 != ROTATION or not released[n // 3]]
    return (place for terms in sums for place, _ in terms)
