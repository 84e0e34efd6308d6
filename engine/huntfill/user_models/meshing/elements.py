"""A script's elements as those of a mesh."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from huntfill.laws.elastic import Elastic
from huntfill.laws.law import Law
from huntfill.laws.materials import commands_of
from huntfill.laws.parallel import Parallel
from huntfill.mesh.cross_sections import CrossSection, Station
from huntfill.mesh.own_damping import UNDAMPED, Rayleigh
from huntfill.mesh.parts import ROTATION, Connector, ElasticBeam, SectionBeam, Transformation, Truss, X, Y
from huntfill.user_models.commands import Command
from huntfill.user_models.meshing.arguments import ANY_COUNT, Arguments, Counts, NotUnderstood, title
from huntfill.user_models.meshing.definitions import Definitions
from huntfill.user_models.meshing.integration import Point, points_of
from huntfill.user_models.meshing.sections import STAND_IN_SECTION, Sections

ScriptElement = ElasticBeam | SectionBeam | Truss | Connector

_TRANSFORMATIONS: dict[Any, Transformation] = {"Linear": "linear", "PDelta": "p-delta", "Corotational": "corotational"}
_MASS: dict[str, Counts] = {"-mass": [1], "-lMass": [0]}
# These only steer a force-based element's own iterations.
_ITERATIONS: dict[str, Counts] = {"-iter": [2], "-subdivide": [2]}
_DIRECTIONS = {1: X, 2: Y, 3: ROTATION}
_DASHPOTS = ("Viscous", "ViscousDamper", "BilinearOilDamper")
_PARALLEL = 1e-6  # rad


class _Geometry(NamedTuple):
    transformation: Transformation
    offsets: tuple[tuple[float, float], tuple[float, float]]  # in m
    length: float  # between the offsets, in the script's unit


class Elements:
    """`positions` are those of the script's nodes in the mesh."""

    def __init__(self, script: Definitions, positions: Mapping[int, int]) -> None:
        self._script, self._lacks, self._units, self._positions = script, script.lacks, script.units, positions
        self._sections = Sections(script)
        self._readers: dict[Any, Callable[[Command], ScriptElement]] = {
            **dict.fromkeys(("elasticBeamColumn", "elasticBeam"), self._elastic_beam),
            **dict.fromkeys(("ModElasticBeam2d", "modElasticBeam2d"), self._modified_beam),
            **dict.fromkeys(("forceBeamColumn", "dispBeamColumn"), self._integrated_beam),
            "nonlinearBeamColumn": self._counted_beam,
            "beamWithHinges": self._hinged_beam,
            **dict.fromkeys(("truss", "Truss", "trussSection", "TrussSection"), self._truss),
            **dict.fromkeys(("corotTruss", "CorotTruss", "corotTrussSection", "CorotTrussSection"), self._truss),
            "zeroLength": self._zero_length,
            "twoNodeLink": self._link,
        }

    def by_tag(self) -> dict[int, ScriptElement]:
        """Without those that are not understood."""
        found = {}
        for tag, command in self._script.tagged["element"].items():
            with self._lacks.noting(command):
                if command.args[0] not in self._readers:
                    raise NotUnderstood(title(command))
                found[tag] = self._readers[command.args[0]](command)
        return found

    def _read(self, command: Command, counts: Counts, flags: Mapping[str, Counts]) -> Arguments:
        """What follows its nodes."""
        return self._lacks.read(command, command.args[4:], counts, flags)

    def _ends(self, command: Command) -> tuple[int, int]:
        return self._positions[int(command.args[2])], self._positions[int(command.args[3])]

    def _chord(self, command: Command) -> complex:
        start, end = (complex(*self._script.nodes[int(tag)].at) for tag in command.args[2:4])
        return end - start

    def _rayleigh(self, command: Command, is_damped: bool = True) -> Rayleigh:
        return self._script.damping.of_elements.get(int(command.args[1]), UNDAMPED) if is_damped else UNDAMPED

    def _geometry(self, command: Command, tag: int) -> _Geometry:
        defined = self._script.tagged["geomTransf"][tag]
        if defined.args[0] not in _TRANSFORMATIONS:
            self._lacks.add(title(defined), defined)
        arms = [0.0] * 4
        with self._lacks.noting(defined):
            arms = self._lacks.read(defined, defined.args[2:], [0], {"-jntOffset": [4]}).flags.get("-jntOffset", arms)
        xi, yi, xj, yj = (arm * self._units.metres for arm in arms)
        at_i, at_j = complex(*arms[:2]), complex(*arms[2:])
        chord = self._chord(command) + at_j - at_i
        is_across = any(abs((arm / chord).imag) > _PARALLEL for arm in (at_i, at_j))
        if defined.args[0] == "Corotational" and (is_across or at_j.real):
            way = "across its axis" if is_across else "along X at its second node"
            self._lacks.add(f"a corotational beam's offset {way}, whose stiffness OpenSees gets wrong", defined)
        return _Geometry(_TRANSFORMATIONS.get(defined.args[0], "linear"), ((xi, yi), (xj, yj)), abs(chord))

    def _of_beam(self, command: Command, given: Arguments, geometry: _Geometry) -> dict[str, Any]:
        return {
            "transformation": geometry.transformation,
            "offsets": geometry.offsets,
            "mass_t": given.value("-mass") * geometry.length * self._units.tonnes,
            "rayleigh": self._rayleigh(command),
        }

    def _elastic_beam(self, command: Command) -> ElasticBeam:
        given = self._read(command, [2, 4], _MASS | {"-release": [1]})
        *properties, transformation = given.numbers
        if len(properties) == 3:
            area, modulus, inertia = properties
        elif (section := self._script.tagged["section"][properties[0]]).args[0] == "Elastic":
            modulus, area, inertia = section.args[2:5]
        else:
            raise NotUnderstood(f"{title(command)} with a {title(section)}")
        if (release := given.value("-release")) not in (0, 1, 2, 3):
            raise NotUnderstood(f"-release {release:g}")
        return ElasticBeam(
            *self._ends(command),
            *self._sections.rigidities(modulus, area, inertia),
            released=(release in (1, 3), release in (2, 3)),
            **self._of_beam(command, given, self._geometry(command, transformation)),
        )

    def _modified_beam(self, command: Command) -> ElasticBeam:
        given = self._read(command, [7], {})  # OpenSeesPy takes its -mass, but gives it no inertia
        area, modulus, inertia, at_i, at_j, between, transformation = given.numbers
        return ElasticBeam(
            *self._ends(command),
            *self._sections.rigidities(modulus, area, inertia),
            bending=(float(at_i), float(at_j), float(between)),
            **self._of_beam(command, given, self._geometry(command, transformation)),
        )

    def _integrated_beam(self, command: Command) -> SectionBeam:
        given = self._read(command, [2], _MASS | _ITERATIONS)
        geometry, rule = (
            self._geometry(command, given.numbers[0]),
            self._script.tagged["beamIntegration"][given.numbers[1]],
        )
        points: list[Point] = []
        with self._lacks.noting(rule):
            numbers = self._lacks.read(rule, rule.args[2:], ANY_COUNT).numbers
            points = points_of(str(rule.args[0]), numbers, geometry.length)
        return self._section_beam(command, given, geometry, points)

    def _counted_beam(self, command: Command) -> SectionBeam:
        words, rule = list(command.args), "Lobatto"
        if "-integration" in words[:-1]:
            at = words.index("-integration")
            rule, words[at : at + 2] = str(words[at + 1]), []
        given = self._read(replace(command, args=tuple(words)), [3], _MASS | _ITERATIONS)
        count, section, transformation = given.numbers
        geometry = self._geometry(command, transformation)
        return self._section_beam(command, given, geometry, points_of(rule, [section, count], geometry.length))

    def _hinged_beam(self, command: Command) -> SectionBeam:
        given = self._read(command, [8], _MASS | _ITERATIONS)
        *hinges, modulus, area, inertia, transformation = given.numbers
        geometry = self._geometry(command, transformation)
        points = points_of("HingeRadau", [*hinges, self._sections.elastic(modulus, area, inertia)], geometry.length)
        return self._section_beam(command, given, geometry, points)

    def _section_beam(
        self, command: Command, given: Arguments, geometry: _Geometry, points: list[Point]
    ) -> SectionBeam:
        return SectionBeam(
            *self._ends(command),
            tuple(Station(float(at), float(weight), self._beam_section(section)) for at, weight, section in points),
            displacement_based=command.args[0] == "dispBeamColumn",
            **self._of_beam(command, given, geometry),
        )

    def _beam_section(self, named: int | CrossSection) -> CrossSection:
        if isinstance(named, CrossSection):
            return named
        section = self._sections.section(named)
        if section.fibres or (section.axial and section.bending):
            return section
        self._lacks.add("a beam's section without a law for P or for Mz", self._script.tagged["section"][named])
        return STAND_IN_SECTION

    def _truss(self, command: Command) -> Truss:
        given = self._read(command, [1, 2], {"-rho": [1], "-cMass": [1], "-doRayleigh": [1]})
        if given.value("-cMass") and given.value("-rho"):
            self._lacks.add(f"the flag -cMass of {title(command)}", command)
        if len(given.numbers) == 2:
            area, law = given.numbers[0] * self._units.metres**2, self._sections.fibre_law(given.numbers[1])
        else:
            area, law = _stretched(self._sections.section(given.numbers[0]))
            if _has_dashpot(law):
                raise NotUnderstood("a viscous material in a truss's section, to which OpenSees gives no rate")
        return Truss(
            *self._ends(command),
            area,
            law,
            corotational=str(command.args[0]).lower().startswith("corot"),
            mass_t=given.value("-rho") * abs(self._chord(command)) * self._units.tonnes,
            rayleigh=self._rayleigh(command, _switch(given, "-doRayleigh")),
        )

    def _zero_length(self, command: Command) -> Connector:
        given = self._read(
            command, [0], {"-mat": ANY_COUNT, "-dir": ANY_COUNT, "-orient": [3, 6], "-doRayleigh": [0, 1]}
        )
        axis = _axis(given, 1)
        return Connector(
            *self._ends(command),
            self._springs(command, given, _DIRECTIONS | {6: ROTATION}),
            (axis.real, axis.imag),
            rayleigh=self._rayleigh(command, _switch(given, "-doRayleigh")),
        )

    def _link(self, command: Command) -> Connector:
        flags: dict[str, Counts] = {"-mat": ANY_COUNT, "-dir": ANY_COUNT, "-orient": [3, 6], "-doRayleigh": [0]}
        given = self._read(command, [0], flags | {"-mass": [1], "-shearDist": [1], "-pDelta": [2]})
        chord, p_delta = self._chord(command), given.flags.get("-pDelta")
        axis = _axis(given, chord or 1)
        if chord and abs(cmath.phase(axis / chord)) > _PARALLEL:
            raise NotUnderstood(f"{title(command)} whose -orient does not follow its nodes")
        if p_delta and not chord:
            raise NotUnderstood(f"the flag -pDelta of {title(command)} without a length")
        if p_delta and not {1, 2, 3 if any(p_delta) else 1} <= set(given.flags.get("-dir", [])):
            raise NotUnderstood(f"the flag -pDelta of {title(command)} without a law for each direction that it loads")
        return Connector(
            *self._ends(command),
            self._springs(command, given, _DIRECTIONS),
            (axis.real, axis.imag),
            shear_distance=given.value("-shearDist", 0.5) if chord else None,
            p_delta=(float(p_delta[0]), float(p_delta[1])) if p_delta else None,
            mass_t=given.value("-mass") * self._units.tonnes,
            rayleigh=self._rayleigh(command, _switch(given, "-doRayleigh")),
        )

    def _springs(self, command: Command, given: Arguments, freedoms: Mapping[int, int]) -> tuple[tuple[int, Law], ...]:
        materials, directions = given.flags.get("-mat", []), given.flags.get("-dir", [])
        if not materials or len(materials) != len(directions):
            raise NotUnderstood(f"{title(command)} without one -dir for each -mat")
        found = []
        for material, direction in zip(materials, directions, strict=True):
            if (freedom := freedoms.get(direction, -1)) in self._script.freedoms:
                scales = self._units.of_movement(freedom), self._units.of_force(freedom)
                found.append((freedom, self._sections.law(material, *scales)))
            else:
                self._lacks.add(f"-dir {direction} of {title(command)}", command)
        return tuple(found)


def _switch(given: Arguments, flag: str) -> bool:
    if (values := given.flags.get(flag, [0])) not in ([], [0], [1]):
        raise NotUnderstood(f"{flag} {values[0]}")
    return values != [0]


def _axis(given: Arguments, otherwise: complex) -> complex:
    """In a plane, OpenSeesPy takes y anticlockwise from x, whatever -orient says of it."""
    x, y, z = given.flags.get("-orient", [otherwise.real, otherwise.imag, 0])[:3]
    if z or not (x or y):
        raise NotUnderstood("an -orient that leaves the plane")
    return complex(x, y) / abs(complex(x, y))


def _has_dashpot(law: Law) -> bool:
    return any(
        material in _DASHPOTS or (material == "Elastic" and numbers[1]) for material, _, *numbers in commands_of(law)
    )


def _stretched(section: CrossSection) -> tuple[float, Law]:
    """The area and the law of a truss that has this section."""
    if not section.fibres:
        return 1.0, section.axial or Elastic(0.0)
    areas = [sum(area for _, area in group.layers) for group in section.fibres]
    if len(areas) == 1:
        return areas[0], section.fibres[0].law
    return 1.0, Parallel(tuple(group.law for group in section.fibres), tuple(areas))
