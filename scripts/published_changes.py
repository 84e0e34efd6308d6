"""What published_frames.py changes in our model or in its authors', one thing at a time, to find why they differ."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from huntfill import Building
from huntfill.laws.fatigue import Fatigued
from huntfill.laws.law import Law
from huntfill.mesh.cross_sections import CrossSection, Fibres
from huntfill.mesh.parts import Element, FibreBeam, Mesh, SectionBeam, SteelTruss, Truss
from huntfill.systems.frame import build_mesh

NO_LIMITS = {"column_buckling_limit": 0, "core_strain_limit": 0}


class Pair(NamedTuple):
    """Our model file with no limits on its members, and the mesh of the authors' script."""

    building: Building
    script: Mesh

    def ours(self, **modelling: Any) -> Mesh:
        return build_mesh(self.building.with_modelling(self.building.name, **modelling))

    def ours_with(self, **keys: Any) -> Mesh:
        return build_mesh(self.building.model_copy(update=keys))

    def ours_bowed(self, **modelling: Any) -> Mesh:
        """By a thousandth of the brace's own length."""
        return self.ours(brace_bow=self.building.value_of("brace_length_ratio") / 1000, **modelling)  # type: ignore[operator]


def _with_braces(mesh: Mesh, change: Callable[[Any], Element]) -> Mesh:
    braces = {index for member in mesh.members for index in member.elements}
    return replace(mesh, elements=tuple(change(one) if n in braces else one for n, one in enumerate(mesh.elements)))


def _laws(element: Element) -> list[Law]:
    if isinstance(element, SectionBeam):
        return [fibres.law for fibres in element.stations[0].section.fibres]
    return [element.law] if isinstance(element, Truss) else []


def _storey(mesh: Mesh, element: Element) -> int:
    return int((mesh.nodes[element.i].y + mesh.nodes[element.j].y) / 2 // mesh.floors[0].height_m)


def _their_braces(script: Mesh) -> dict[int, Any]:
    """An element of each storey. In these scripts only the braces tire."""
    return {
        _storey(script, one): one for one in script.elements if any(isinstance(law, Fatigued) for law in _laws(one))
    }


def undamped_cores(mesh: Mesh) -> Mesh:
    def undamped(one: SteelTruss | Truss) -> Truss:
        return Truss(one.i, one.j, one.area, one.steel if isinstance(one, SteelTruss) else one.law, corotational=True)

    return _with_braces(mesh, undamped)


def with_their_cores(mesh: Mesh, script: Mesh) -> Mesh:
    """Their steel, with its own fatigue."""
    theirs = _their_braces(script)

    def swapped(one: SteelTruss) -> Truss:
        return Truss(one.i, one.j, one.area, theirs[_storey(mesh, one)].law, corotational=True, damping_factor=1)

    return replace(_with_braces(mesh, swapped), members=(), gauges=())


def with_their_tubes(mesh: Mesh, script: Mesh) -> Mesh:
    """Their undamped displacement-based elements, with their fibres and their steel, between our nodes."""
    theirs = _their_braces(script)

    def swapped(one: FibreBeam) -> SectionBeam:
        own = theirs[_storey(mesh, one)]
        return SectionBeam(one.i, one.j, own.stations, "corotational", displacement_based=True, damping_factor=0.0)

    return replace(_with_braces(mesh, swapped), members=(), gauges=())


def _tireless(element: SectionBeam) -> SectionBeam:
    def section(old: CrossSection) -> CrossSection:
        fibres = (Fibres(one.law.law if isinstance(one.law, Fatigued) else one.law, one.layers) for one in old.fibres)
        return replace(old, fibres=tuple(fibres))

    return replace(element, stations=tuple(replace(one, section=section(one.section)) for one in element.stations))


def unbreakable(script: Mesh) -> Mesh:
    elements = (_tireless(one) if isinstance(one, SectionBeam) else one for one in script.elements)
    return replace(script, elements=tuple(elements))


def under_single_gravity(script: Mesh) -> Mesh:
    """The concentric scripts apply theirs twice."""
    nodes = (replace(one, load=(one.load[0] / 2, one.load[1] / 2, one.load[2] / 2)) for one in script.nodes)
    return replace(script, nodes=tuple(nodes))


def with_mass_damping(script: Mesh) -> Mesh:
    """The concentric scripts give it to every floor's nodes, and then take it from most of them again."""
    factor = max(node.mass_damping for node in script.nodes)
    return replace(script, nodes=tuple(replace(node, mass_damping=factor) for node in script.nodes))


def mended(script: Mesh) -> Mesh:
    return with_mass_damping(under_single_gravity(script))


def with_mass_damping_alone(mesh: Mesh, script: Mesh) -> Mesh:
    """The authors' factor on the masses, and none on any stiffness."""
    factor = max(node.mass_damping for node in script.nodes)
    return replace(mesh, damping=None, nodes=tuple(replace(node, mass_damping=factor) for node in mesh.nodes))
