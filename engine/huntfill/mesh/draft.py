"""A mesh under construction, and the parts that all frames share: joints, hinges and fibre members."""

from __future__ import annotations

import math
from dataclasses import replace

from huntfill.laws.steel import Steel
from huntfill.mesh.gauges import Gauge
from huntfill.mesh.modelling import Modelling
from huntfill.mesh.parts import Damping, Element, FibreSection, Floor, Member, Mesh, Node, Tie, X, Y
from huntfill.mesh.sections import STEEL_DENSITY_T_M3, Axis, Shape
from huntfill.mesh.springs import Spring

_ROTARY_FACTOR = 1 / 78  # of m L^2 at each end: the scaled diagonal of the consistent mass matrix


class Draft:
    def __init__(self, modelling: Modelling) -> None:
        self.modelling = modelling
        self.nodes: list[Node] = []
        self.ties: list[Tie] = []
        self.elements: list[Element] = []
        self.members: list[Member] = []
        self.springs: list[Spring] = []
        self.gauges: list[Gauge] = []
        self._leaders: dict[int, int] = {}  # of hinges
        self.member_mass_t = 0.0

    @property
    def E(self) -> float:
        return self.modelling.elastic_modulus_GPa * 1e6

    def node(self, x: float, y: float, fixed: tuple[int, ...] = ()) -> int:
        self.nodes.append(Node(x, y, fixed))
        return len(self.nodes) - 1

    def hinge(self, node: int) -> int:
        """A node that moves with `node` but turns by itself."""
        leader = self._leaders.get(node, node)  # neither solver takes a chain of ties
        if {X, Y} <= set(self.nodes[leader].fixed):
            return self.node(self.nodes[node].x, self.nodes[node].y, (X, Y))
        follower = self.follower(leader, (X, Y))
        self._leaders[follower] = leader
        return follower

    def follower(self, node: int, freedoms: tuple[int, ...]) -> int:
        follower = self.node(self.nodes[node].x, self.nodes[node].y)
        self.ties.append(Tie(node, follower, freedoms))
        return follower

    def add(self, element: Element, area: float = 0.0) -> int:
        """Add an element, and the mass of steel of this area along it."""
        self.add_steel_mass(element.i, element.j, area)
        self.elements.append(element)
        return len(self.elements) - 1

    def add_steel_mass(self, i: int, j: int, area: float) -> None:
        if area and self.modelling.member_mass:
            length = self.distance(i, j)
            mass = STEEL_DENSITY_T_M3 * area * length
            self.member_mass_t += mass
            for node in (i, j):
                self.add_mass(node, mass / 2, mass / 2, mass * length**2 * _ROTARY_FACTOR)

    def add_mass(self, node: int, x: float, y: float = 0.0, rotary: float = 0.0) -> None:
        old = self.nodes[node].mass
        self.nodes[node] = replace(self.nodes[node], mass=(old[0] + x, old[1] + y, old[2] + rotary))

    def add_weight(self, node: int, weight_kN: float) -> None:
        self.nodes[node] = replace(self.nodes[node], weight_kN=self.nodes[node].weight_kN + weight_kN)

    def add_notional_load(self, node: int, x_kN: float, y_kN: float) -> None:
        old = self.nodes[node].notional_kN
        self.nodes[node] = replace(self.nodes[node], notional_kN=(old[0] + x_kN, old[1] + y_kN))

    def distance(self, i: int, j: int) -> float:
        return math.hypot(self.nodes[j].x - self.nodes[i].x, self.nodes[j].y - self.nodes[i].y)

    def steel(self, fy: float) -> Steel:
        m = self.modelling
        return Steel(
            fy, self.E, m.hardening, m.transition_r0, m.transition_cr1, m.transition_cr2,
            m.isotropic_a1, m.isotropic_a2, m.isotropic_a3, m.isotropic_a4,
        )  # fmt: skip

    def section(self, shape: Shape, axis: Axis, steel: Steel) -> FibreSection:
        m = self.modelling
        return FibreSection(steel, tuple(shape.layers(axis, m.web_fibres, m.flange_fibres, m.root_fillets)))

    def finish(self, floors: list[Floor]) -> Mesh:
        m = self.modelling
        damping = Damping(m.damping_ratio, m.damping_modes, m.damping_stiffness)
        parts = tuple(self.nodes), tuple(self.ties), tuple(self.elements), tuple(floors)
        return Mesh(*parts, damping, tuple(self.members), tuple(self.springs), tuple(self.gauges))
