"""A plane finite-element model as plain data, in kN, m and t. Nodes and elements are referred to by position."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Literal

import numpy as np

from huntfill.keys import Keyed, digest_of
from huntfill.laws.steel import Steel
from huntfill.mesh.gauges import Gauge
from huntfill.mesh.life import Life as Life
from huntfill.mesh.springs import Spring
from huntfill.quantities import Array
from huntfill.serialisation import NOT_STORED, stored_as

Transformation = Literal["linear", "p-delta", "corotational"]
X, Y, ROTATION = 0, 1, 2
PRISMATIC = (4.0, 4.0, 2.0)

# What can happen to a dissipative member
Event = Literal["buckled", "fractured", "yielded", "capped"]
EVENTS: tuple[Event, ...] = ("buckled", "fractured", "yielded", "capped")


@dataclass(frozen=True)
class Node(Keyed):
    first_fields = "x y fixed mass weight_kN"

    x: float
    y: float
    fixed: tuple[int, ...] = ()  # among X, Y and ROTATION
    mass: tuple[float, float, float] = (0.0, 0.0, 0.0)
    weight_kN: float = 0.0  # gravity load, downward
    notional_kN: tuple[float, float] = (0.0, 0.0)  # a constant load that stands for an imperfection


@dataclass(frozen=True)
class Tie(Keyed):
    """The follower shares these freedoms with the leader."""

    first_fields = "leader follower freedoms"

    leader: int
    follower: int
    freedoms: tuple[int, ...] = (X, Y)


@dataclass(frozen=True)
class FibreSection(Keyed):
    first_fields = "steel layers"

    steel: Steel
    layers: tuple[tuple[float, float], ...]  # distance from the centroid and area


@dataclass(frozen=True)
class FibreBeam(Keyed):
    """A force-based element with Gauss-Lobatto integration."""

    element_kind: ClassVar[str] = "FibreBeam"
    first_fields = "i j section points transformation"
    damping_factor: ClassVar[float] = 1.0

    i: int
    j: int
    section: FibreSection
    points: int
    transformation: Transformation


@dataclass(frozen=True)
class ElasticBeam(Keyed):
    element_kind: ClassVar[str] = "ElasticBeam"
    first_fields = "i j EA EI transformation"

    i: int
    j: int
    EA: float
    EI: float
    transformation: Transformation
    bending: tuple[float, float, float] = PRISMATIC  # stiffness at i, at j and between them, over EI / L
    damping_factor: float = 1.0  # on the stiffness part of Rayleigh damping


@dataclass(frozen=True)
class ElasticTruss(Keyed):
    """Undamped."""

    element_kind: ClassVar[str] = "ElasticTruss"
    first_fields = "i j EA corotational"
    damping_factor: ClassVar[float] = 0.0

    i: int
    j: int
    EA: float
    corotational: bool

    @property
    def transformation(self) -> Transformation:
        return "corotational" if self.corotational else "linear"


@dataclass(frozen=True)
class SteelTruss(Keyed):
    """Corotational and damped."""

    element_kind: ClassVar[str] = "SteelTruss"
    first_fields = "i j area steel"
    damping_factor: ClassVar[float] = 1.0
    transformation: ClassVar[Transformation] = "corotational"

    i: int
    j: int
    area: float
    steel: Steel


@dataclass(frozen=True)
class RotationSpring(Keyed):
    """Undamped, so that a yielding gusset draws no viscous moment."""

    element_kind: ClassVar[str] = "RotationSpring"
    first_fields = "i j steel"
    damping_factor: ClassVar[float] = 0.0
    transformation: ClassVar[Transformation] = "linear"

    i: int
    j: int
    steel: Steel


Element = FibreBeam | ElasticBeam | ElasticTruss | SteelTruss | RotationSpring


@dataclass(frozen=True)
class Member(Keyed):
    """A dissipative member, whose events are reported: its ends, its middle if it can buckle, and its elements."""

    first_fields = "name storey start middle end elements"

    name: str
    storey: int  # from 1
    start: int
    middle: int | None
    end: int
    elements: tuple[int, ...]
    life: Life | None = None
    yield_m: float = field(default=math.inf, metadata=NOT_STORED)  # the elongation at which it counts as yielded


@dataclass(frozen=True)
class Damping(Keyed):
    """Rayleigh damping, equal to `ratio` in two lateral modes (the last one, if there are fewer)."""

    first_fields = "ratio modes stiffness"

    ratio: float
    modes: tuple[int, int] = (1, 3)
    stiffness: Literal["committed", "initial"] = "committed"


@dataclass(frozen=True)
class Floor(Keyed):
    """A floor moves as the mean of its nodes. The height is that of the storey under it."""

    first_fields = "nodes height_m weight_kN"

    nodes: tuple[int, ...]
    height_m: float
    weight_kN: float


def heights_and_weights(floors: Sequence[Floor]) -> tuple[Array, Array]:
    return np.array([floor.height_m for floor in floors]), np.array([floor.weight_kN for floor in floors])


@dataclass(frozen=True)
class Mesh(Keyed):
    first_fields = "nodes ties elements floors damping braces"

    nodes: tuple[Node, ...]
    ties: tuple[Tie, ...]
    elements: tuple[Element, ...]
    floors: tuple[Floor, ...]
    damping: Damping | None
    members: tuple[Member, ...] = field(default=(), metadata=stored_as("braces"))
    springs: tuple[Spring, ...] = ()
    gauges: tuple[Gauge, ...] = field(default=(), metadata=NOT_STORED)

    @cached_property
    def sways(self) -> list[tuple[int, int, float]]:
        """For each member with a notional load: its middle, the freedom in which that moves most as it buckles, and
        how far for a turn of its halves by 1 rad.
        """
        found = []
        for member in self.members:
            if member.middle is not None and any(self.nodes[member.middle].notional_kN):
                start, end = self.nodes[member.start], self.nodes[member.end]
                dx, dy = abs(end.x - start.x), abs(end.y - start.y)
                found.append((member.middle, Y if dx >= dy else X, max(dx, dy) / 2))
        return found

    @cached_property
    def counting_elastic_cycles(self) -> Mesh:
        """As release 0.2.0 built it."""
        members = (replace(m, life=m.life and replace(m.life, elastic_range_m=0.0)) for m in self.members)
        return replace(self, members=tuple(members))

    @cached_property
    def digest(self) -> str:
        """Of all that can change its response, which a gauge that only watches cannot."""
        acting = [gauge for gauge in self.gauges if gauge.acts]
        return digest_of([self, [element.element_kind for element in self.elements], *acting])

    @cached_property
    def gauges_digest(self) -> str:
        return digest_of(self.gauges)
