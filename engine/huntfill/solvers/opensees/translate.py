"""A mesh as OpenSees commands. The tag of a node or an element is its position plus 1; springs follow the elements.

Elements' masses get nodes of their own, after the mesh's. OpenSees would shake an elastic beam's twice.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import Any

from huntfill.laws.law import Law
from huntfill.mesh.cross_sections import CrossSection
from huntfill.mesh.freedoms import Freedoms, Place
from huntfill.mesh.own_damping import UNDAMPED
from huntfill.mesh.parts import (
    NO_OFFSETS,
    PRISMATIC,
    Beam,
    Body,
    Connector,
    ElasticBeam,
    ElasticTruss,
    Element,
    FibreBeam,
    FibreSection,
    Mesh,
    RotationSpring,
    SectionBeam,
    SteelTruss,
    Truss,
    X,
    Y,
)
from huntfill.mesh.springs import Spring

_TRANSFORMATIONS = {"linear": (1, "Linear"), "p-delta": (2, "PDelta"), "corotational": (3, "Corotational")}
_ROTATION = 3


class Translator:
    def __init__(self, ops: Any) -> None:
        self.ops = ops
        self._tags = count(1)
        self._materials: dict[Law, int] = {}
        self._sections: dict[CrossSection, int] = {}
        self._integrations: dict[tuple[FibreSection, int], int] = {}

    def translate(self, mesh: Mesh, freedoms: Freedoms) -> None:
        ops = self.ops
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        self._nodes(mesh, freedoms)
        for tag, name in _TRANSFORMATIONS.values():
            ops.geomTransf(name, tag)
        in_members = {element for member in mesh.members for element in member.elements}
        for place, element in enumerate(mesh.elements):
            self._element(place + 1, element, place in in_members)
            if isinstance(element, Beam) and any(element.load_kN_m):
                ops.eleLoad("-ele", place + 1, "-type", "-beamUniform", *map(float, element.load_kN_m[::-1]))
        breakable = {gauge.broken_spring for gauge in mesh.gauges}
        for place, spring in enumerate(mesh.springs):
            material = self._breakable(spring.law) if place in breakable else self.material(spring.law)
            self._connect(len(mesh.elements) + place + 1, spring, [material], [spring.freedom])

    def material(self, law: Law) -> int:
        if law not in self._materials:
            self._materials[law] = law.opensees(self._new_material)
        return self._materials[law]

    def _new_material(self, kind: str, *arguments: Any) -> int:
        tag = next(self._tags)
        self.ops.uniaxialMaterial(kind, tag, *arguments)
        return tag

    def _breakable(self, law: Law) -> int:
        return self._new_material("Multiplier", self.material(law), 1.0)

    def _nodes(self, mesh: Mesh, freedoms: Freedoms) -> None:
        """Each is tied straight to the start of its chain, as OpenSees's handlers take no chains."""
        ops = self.ops
        leaders: list[list[Place | None]] = []
        for n, node in enumerate(mesh.nodes):
            ops.node(n + 1, float(node.x), float(node.y))
            ops.mass(n + 1, *map(float, node.mass))
            if any(node.whole_load):
                ops.load(n + 1, *map(float, node.whole_load))
            leaders.append([None if freedoms.is_fixed((n, f)) else freedoms.root((n, f)) for f in range(3)])
        for (n, _), mass_t in _element_masses(mesh).items():
            leaders.append([leaders[n][X], leaders[n][Y], None])
            ops.node(len(leaders), float(mesh.nodes[n].x), float(mesh.nodes[n].y))
            ops.mass(len(leaders), mass_t, mass_t, 0.0)
        for n, own in enumerate(leaders):
            if None in own:
                ops.fix(n + 1, *(int(leader is None) for leader in own))
            for other in dict.fromkeys(leader[0] for leader in own if leader and leader[0] != n):
                ops.equalDOF(other + 1, n + 1, *(f + 1 for f in range(3) if own[f] == (other, f)))
        for tie in mesh.ties:
            if tie.rigid:
                ops.rigidLink("beam", tie.leader + 1, tie.follower + 1)

    def _transformation(self, beam: ElasticBeam | FibreBeam | SectionBeam) -> int:
        tag, name = _TRANSFORMATIONS[beam.transformation]
        if isinstance(beam, Beam) and beam.offsets != NO_OFFSETS:
            tag = len(_TRANSFORMATIONS) + next(self._tags)
            self.ops.geomTransf(name, tag, "-jntOffset", *(float(along) for arm in beam.offsets for along in arm))
        return tag

    def _integration(self, section: FibreSection, points: int) -> int:
        if (section, points) not in self._integrations:
            material, tag = self.material(section.steel), next(self._tags)
            self.ops.section("Fiber", tag)
            for y, area in section.layers:
                self.ops.fiber(y, 0.0, area, material)
            self.ops.beamIntegration("Lobatto", tag, tag, points)
            self._integrations[section, points] = tag
        return self._integrations[section, points]

    def _section(self, section: CrossSection) -> int:
        if section not in self._sections:
            laws = {"P": section.axial, "Mz": section.bending, "Vy": section.shear}
            added = [word for name, law in laws.items() if law for word in (self.material(law), name)]
            materials, tag = [self.material(fibres.law) for fibres in section.fibres], next(self._tags)
            if section.fibres:
                self.ops.section("Fiber", tag, "-noCentroid")
            for fibres, material in zip(section.fibres, materials, strict=True):
                for y, area in fibres.layers:
                    self.ops.fiber(float(y), 0.0, float(area), material)
            if added:
                under, tag = ("-section", tag) if section.fibres else (), next(self._tags)
                self.ops.section("Aggregator", tag, *added, *under)
            self._sections[section] = tag
        return self._sections[section]

    def _stations(self, beam: SectionBeam) -> int:
        sections, tag = [self._section(station.section) for station in beam.stations], next(self._tags)
        positions, weights = zip(*((float(one.position), float(one.weight)) for one in beam.stations), strict=True)
        self.ops.beamIntegration("UserDefined", tag, len(sections), *sections, *positions, *weights)
        return tag

    def _element(self, tag: int, element: Element, can_break: bool) -> None:
        add, ends = self.ops.element, (tag, element.i + 1, element.j + 1)
        match element:
            case FibreBeam():
                integration = self._integration(element.section, element.points)
                add("forceBeamColumn", *ends, self._transformation(element), integration)
            case SectionBeam():
                kind = "dispBeamColumn" if element.displacement_based else "forceBeamColumn"
                add(kind, *ends, self._transformation(element), self._stations(element))
            case ElasticBeam() if element.bending != PRISMATIC:
                bending = map(float, (element.EA, 1.0, element.EI, *element.bending))
                add("ModElasticBeam2d", *ends, *bending, self._transformation(element))
            case ElasticBeam():
                release = ("-release", element.released[0] + 2 * element.released[1]) if any(element.released) else ()
                stiffness = map(float, (element.EA, 1.0, element.EI))
                add("elasticBeamColumn", *ends, *stiffness, self._transformation(element), *release)
            case ElasticTruss():
                kind = "corotTruss" if element.corotational else "Truss"
                add(kind, *ends, 1.0, self._new_material("Elastic", element.EA), "-doRayleigh", 0)
            case SteelTruss():
                add("corotTruss", *ends, element.area, self.material(element.steel), "-doRayleigh", 1)
            case Truss():
                kind = "corotTruss" if element.corotational else "Truss"
                material = self._breakable(element.law) if can_break else self.material(element.law)
                add(kind, *ends, float(element.area), material, "-doRayleigh", int(_is_damped(element)))
            case RotationSpring():
                add("zeroLength", *ends, "-mat", self.material(element.steel), "-dir", _ROTATION)
            case Connector():
                materials = [self.material(law) for _, law in element.laws]
                self._connect(tag, element, materials, [freedom for freedom, _ in element.laws])

    def _connect(self, tag: int, part: Connector | Spring, materials: Sequence[int], freedoms: Sequence[int]) -> None:
        (cos, sin), up = map(float, part.axis), -1.0 if isinstance(part, Connector) and part.mirrored else 1.0
        axes = ("-orient", cos, sin, 0.0, -up * sin, up * cos, 0.0) if (cos, sin, up) != (1, 0, 1) else ()
        shared = (tag, part.i + 1, part.j + 1, "-mat", *materials, "-dir", *(freedom + 1 for freedom in freedoms))
        if part.shear_distance is None:
            self.ops.element("zeroLength", *shared, *axes, "-doRayleigh", int(_is_damped(part)))
            return
        flags: list[Any] = [
            *(axes or ("-orient", 1.0, 0.0, 0.0, 0.0, 1.0, 0.0)),
            "-shearDist",
            float(part.shear_distance),
        ]
        if isinstance(part, Connector) and part.p_delta is not None:
            flags += ["-pDelta", *map(float, part.p_delta)]
        self.ops.element("twoNodeLink", *shared, *flags, *["-doRayleigh"] * _is_damped(part))


def _is_damped(part: Element | Spring) -> bool:
    return part.damping_factor > 0 or (isinstance(part, Body) and part.rayleigh != UNDAMPED)


def _element_masses(mesh: Mesh) -> dict[tuple[int, float], float]:
    """By the node that each moves with, and its own Rayleigh factor."""
    masses: dict[tuple[int, float], float] = defaultdict(float)
    for element in mesh.elements:
        if isinstance(element, Body) and element.mass_t:
            for node in (element.i, element.j):
                masses[node, element.rayleigh.mass] += element.mass_t / 2
    return masses


def set_damping(ops: Any, mesh: Mesh, rayleigh: tuple[float, float] | None) -> None:
    """Its own, and that of its `Damping`, whose factors on mass and on stiffness these are."""
    mass, stiffness = rayleigh if rayleigh and mesh.damping else (0.0, 0.0)
    initial = stiffness if mesh.damping and mesh.damping.stiffness == "initial" else 0.0
    committed = stiffness - initial
    ops.rayleigh(mass, 0.0, initial, committed)
    parts: list[Element | Spring] = [*mesh.elements, *mesh.springs]
    for tag, part in enumerate(parts, start=1):
        own, share = part.rayleigh if isinstance(part, Body) else UNDAMPED, part.damping_factor
        is_as_set = share == 1.0 or not (_is_damped(part) or isinstance(part, Beam))
        if own != UNDAMPED or not is_as_set:
            factors = own.trial, own.initial + share * initial, own.committed + share * committed
            ops.setElementRayleighDampingFactors(tag, mass, *map(float, factors))
    on_nodes = [node.mass_damping for node in mesh.nodes] + [factor for _, factor in _element_masses(mesh)]
    for region, factor in enumerate(sorted(set(on_nodes) - {0.0}), start=1):
        nodes = [tag for tag, own in enumerate(on_nodes, start=1) if own == factor]
        ops.region(region, "-nodeOnly", *nodes, "-rayleigh", float(mass + factor), 0.0, 0.0, 0.0)
