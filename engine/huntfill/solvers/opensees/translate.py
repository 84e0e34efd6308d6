"""A mesh as OpenSees commands. The tag of a node or an element is its position plus 1; springs follow the elements."""

from __future__ import annotations

from itertools import count
from typing import Any

from huntfill.laws.law import Law
from huntfill.mesh.parts import (
    PRISMATIC,
    ElasticBeam,
    ElasticTruss,
    Element,
    FibreBeam,
    FibreSection,
    Mesh,
    RotationSpring,
    SteelTruss,
)

_TRANSFORMATIONS = {"linear": (1, "Linear"), "p-delta": (2, "PDelta"), "corotational": (3, "Corotational")}
_ROTATION = 3


class Translator:
    def __init__(self, ops: Any) -> None:
        self.ops = ops
        self._tags = count(1)
        self._materials: dict[Law, int] = {}
        self._integrations: dict[tuple[FibreSection, int], int] = {}

    def translate(self, mesh: Mesh) -> None:
        ops = self.ops
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        for tag, node in enumerate(mesh.nodes, start=1):
            ops.node(tag, float(node.x), float(node.y))
            ops.mass(tag, *map(float, node.mass))
            if node.fixed:
                ops.fix(tag, *(int(freedom in node.fixed) for freedom in range(3)))
            if node.weight_kN or any(node.notional_kN):
                ops.load(tag, float(node.notional_kN[0]), float(node.notional_kN[1] - node.weight_kN), 0.0)
        for tie in mesh.ties:
            ops.equalDOF(tie.leader + 1, tie.follower + 1, *(freedom + 1 for freedom in tie.freedoms))
        for tag, name in _TRANSFORMATIONS.values():
            ops.geomTransf(name, tag)
        for tag, element in enumerate(mesh.elements, start=1):
            self._element(tag, element)
        breakable = {gauge.broken_spring for gauge in mesh.gauges}
        for place, spring in enumerate(mesh.springs):
            tag, material = len(mesh.elements) + place + 1, self.material(spring.law)
            if place in breakable:
                material = self._new_material("Multiplier", material, 1.0)
            law = ("-mat", material, "-dir", spring.freedom + 1)
            ops.element(
                "zeroLength", tag, spring.i + 1, spring.j + 1, *law, "-doRayleigh", int(spring.damping_factor > 0)
            )

    def material(self, law: Law) -> int:
        if law not in self._materials:
            self._materials[law] = law.opensees(self._new_material)
        return self._materials[law]

    def _new_material(self, kind: str, *arguments: Any) -> int:
        tag = next(self._tags)
        self.ops.uniaxialMaterial(kind, tag, *arguments)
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

    def _element(self, tag: int, element: Element) -> None:
        add, ends = self.ops.element, (tag, element.i + 1, element.j + 1)
        match element:
            case FibreBeam():
                integration = self._integration(element.section, element.points)
                add("forceBeamColumn", *ends, _TRANSFORMATIONS[element.transformation][0], integration)
            case ElasticBeam() if element.bending != PRISMATIC:
                transformation = _TRANSFORMATIONS[element.transformation][0]
                add("ModElasticBeam2d", *ends, element.EA, 1.0, element.EI, *element.bending, transformation)
            case ElasticBeam():
                add(
                    "elasticBeamColumn", *ends, element.EA, 1.0, element.EI, _TRANSFORMATIONS[element.transformation][0]
                )
            case ElasticTruss():
                kind = "corotTruss" if element.corotational else "Truss"
                add(kind, *ends, 1.0, self._new_material("Elastic", element.EA), "-doRayleigh", 0)
            case SteelTruss():
                add("corotTruss", *ends, element.area, self.material(element.steel), "-doRayleigh", 1)
            case RotationSpring():
                add("zeroLength", *ends, "-mat", self.material(element.steel), "-dir", _ROTATION)


def damping_factors(mesh: Mesh) -> dict[int, float]:
    """By tag, of the elements whose stiffness is damped neither in full nor not at all."""
    factors = [element.damping_factor for element in mesh.elements] + [spring.damping_factor for spring in mesh.springs]
    return {tag: factor for tag, factor in enumerate(factors, start=1) if factor not in (0.0, 1.0)}
