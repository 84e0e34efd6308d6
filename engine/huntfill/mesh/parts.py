"""A plane finite-element model as plain data, in kN, m and t. Nodes and elements are referred to by position."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Literal

import numpy as np

from huntfill.keys import Keyed, digest_of
from huntfill.laws.law import Law
from huntfill.laws.steel import Steel
from huntfill.mesh.cross_sections import Station
from huntfill.mesh.gauges import Gauge
from huntfill.mesh.life import Life as Life
from huntfill.mesh.own_damping import UNDAMPED, ModalDamping, Rayleigh
from huntfill.mesh.springs import Spring
from huntfill.quantities import Array
from huntfill.serialisation import NOT_STORED, stored_as

Transformation = Literal["linear", "p-delta", "corotational"]
X, Y, ROTATION = 0, 1, 2
PRISMATIC = (4.0, 4.0, 2.0)
NO_OFFSETS = ((0.0, 0.0), (0.0, 0.0))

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
    load: tuple[float, float, float] = (0.0, 0.0, 0.0)  # any other that comes with gravity: along X, Y, and a moment
    mass_damping: float = 0.0  # its own Rayleigh factor on its mass (1/s)

    @property
    def whole_load(self) -> tuple[float, float, float]:
        (x, y, moment), (notional_x, notional_y) = self.load, self.notional_kN
        return x + notional_x, y + notional_y - self.weight_kN, moment


@dataclass(frozen=True)
class Tie(Keyed):
    """The follower shares these freedoms with the leader. Ties may form chains. What is tied to a support is fixed."""

    first_fields = "leader follower freedoms"

    leader: int
    follower: int
    freedoms: tuple[int, ...] = (X, Y)
    rigid: bool = False  # then all three freedoms follow, as if an arm joined them that turns by a small angle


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


@dataclass(frozen=True, kw_only=True)
class Body(Keyed):
    """An element that may have a mass and damping of its own."""

    mass_t: float = 0.0  # half of it moves with each node, along X and Y
    rayleigh: Rayleigh = UNDAMPED


@dataclass(frozen=True, kw_only=True)
class Beam(Body):
    """Its flexible length, and its local x, run between the tips of two rigid arms. Its local y is anticlockwise."""

    offsets: tuple[tuple[float, float], tuple[float, float]] = NO_OFFSETS  # the arms from i and from j, along X and Y
    load_kN_m: tuple[float, float] = (0.0, 0.0)  # uniform, and part of gravity: along its local x, and its local y


@dataclass(frozen=True)
class ElasticBeam(Beam):
    element_kind: ClassVar[str] = "ElasticBeam"
    first_fields = "i j EA EI transformation"

    i: int
    j: int
    EA: float
    EI: float
    transformation: Transformation
    bending: tuple[float, float, float] = PRISMATIC  # stiffness at i, at j and between them, over EI / L
    damping_factor: float = 1.0  # on the stiffness part of the mesh's Rayleigh damping
    released: tuple[bool, bool] = (False, False)  # whether a prismatic one is pinned at i, and at j


@dataclass(frozen=True)
class SectionBeam(Beam):
    """A force-based or a displacement-based element, with any sections at any points."""

    element_kind: ClassVar[str] = "SectionBeam"
    first_fields = "i j stations transformation"

    i: int
    j: int
    stations: tuple[Station, ...]
    transformation: Transformation
    displacement_based: bool = False
    damping_factor: float = 1.0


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


@dataclass(frozen=True)
class Truss(Body):
    """Of any law, viscous or not. Its strain is its stretch over its first length. It can be a `Member` by itself."""

    element_kind: ClassVar[str] = "Truss"
    first_fields = "i j area law corotational"

    i: int
    j: int
    area: float
    law: Law
    corotational: bool
    damping_factor: float = 0.0

    @property
    def transformation(self) -> Transformation:
        return "corotational" if self.corotational else "linear"


@dataclass(frozen=True)
class Connector(Body):
    """Springs between two nodes, in local axes that stay as they are. Each deforms by j's movement less i's.

    With a `shear_distance`, the spring along Y stands that share of the way from i to j, on rigid arms, so its force
    makes moments at the nodes. Without one, the distance between the nodes is ignored.
    """

    element_kind: ClassVar[str] = "Connector"
    first_fields = "i j laws"

    i: int
    j: int
    laws: tuple[tuple[int, Law], ...]  # each with its local freedom: X, Y or ROTATION
    axis: tuple[float, float] = (1.0, 0.0)  # the unit vector of its local X
    mirrored: bool = False  # its local Y and its rotation are clockwise
    shear_distance: float | None = None
    # The shares of the axial force's second-order moment that go to the ends i and j. A pair of shears takes the rest.
    p_delta: tuple[float, float] | None = None  # it needs a shear distance, and its axis must run from i to j
    damping_factor: float = 0.0

    @property
    def transformation(self) -> Transformation:
        return "linear" if self.p_delta is None else "p-delta"


Element = FibreBeam | ElasticBeam | SectionBeam | ElasticTruss | SteelTruss | Truss | RotationSpring | Connector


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
    modal_damping: ModalDamping | None = None
    base: int | None = None  # the node from which floors are measured, if that moves
    gravity_steps: int | None = None  # a script's own, which the native solver follows: concrete remembers its path
    element_tags: tuple[int, ...] = ()  # a script's own, by which results name its elements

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
    def without_limits(self) -> Mesh:
        """On its members. Up to the first that is reached, it responds alike."""
        return replace(self, gauges=tuple(replace(one, limit=None) if one.member else one for one in self.gauges))

    @cached_property
    def digest(self) -> str:
        """Of all that can change its response, which a gauge that only watches cannot."""
        acting = [gauge for gauge in self.gauges if gauge.acts]
        return digest_of([self, [element.element_kind for element in self.elements], *acting])

    @cached_property
    def gauges_digest(self) -> str:
        return digest_of(self.gauges)
