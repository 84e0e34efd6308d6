"""The laws and the sections that a script's elements reach, in our units. Those that none reaches are never read."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from huntfill.laws.elastic import Elastic
from huntfill.laws.imk import as_own_hinge
from huntfill.laws.law import Law
from huntfill.laws.materials import law_of
from huntfill.mesh.cross_sections import CrossSection, Fibres
from huntfill.user_models.commands import Command
from huntfill.user_models.meshing import fibres
from huntfill.user_models.meshing.arguments import NotUnderstood, title
from huntfill.user_models.meshing.definitions import Definitions

# In place of what is not understood, so that the rest can still be read, and all that is lacking be listed
_STAND_IN = Elastic(1.0)
STAND_IN_SECTION = CrossSection(axial=_STAND_IN, bending=_STAND_IN)
_OUT_OF_PLANE = ("My", "Vz", "T")


class Sections:
    def __init__(self, script: Definitions) -> None:
        self._script, self._lacks, self._units = script, script.lacks, script.units
        self._materials: dict[int, Law] = {}  # by tag, in the script's units
        self._scaled: dict[tuple[int, float, float], Law] = {}
        self._sections: dict[int, CrossSection] = {}

    def law(self, tag: int, strain: float, stress: float) -> Law:
        """`strain` and `stress` are what one of the script's units of each is in ours."""
        key = (tag, strain, stress)
        if key not in self._scaled:
            self._scaled[key] = as_own_hinge(self._material(tag)).scaled(strain=strain, stress=stress)
        return self._scaled[key]

    def fibre_law(self, tag: int) -> Law:
        return self.law(tag, 1.0, self._units.kilonewtons / self._units.metres**2)

    def section(self, tag: int) -> CrossSection:
        if tag not in self._sections:
            self._sections[tag], command = STAND_IN_SECTION, self._defined("section", tag)
            with self._lacks.noting(command):
                self._sections[tag] = self._read_section(command)
        return self._sections[tag]

    def elastic(self, modulus: float, area: float, inertia: float) -> CrossSection:
        EA, EI = self.rigidities(modulus, area, inertia)
        return CrossSection(axial=Elastic(EA), bending=Elastic(EI))

    def rigidities(self, modulus: float, area: float, inertia: float) -> tuple[float, float]:
        metres, kilonewtons = self._units
        return modulus * area * kilonewtons, modulus * inertia * kilonewtons * metres**2

    def _defined(self, name: str, tag: int) -> Command:
        if tag not in self._script.tagged[name]:
            raise NotUnderstood(f"the tag {tag}, which no `{name}` defines")
        return self._script.tagged[name][tag]

    def _material(self, tag: int) -> Law:
        if tag not in self._materials:
            self._materials[tag], command = _STAND_IN, self._defined("uniaxialMaterial", tag)
            with self._lacks.noting(command):
                self._materials[tag] = law_of(str(command.args[0]), command.args[2:], self._material)
        return self._materials[tag]

    def _read_section(self, command: Command) -> CrossSection:
        kind, words = command.args[0], command.args[2:]
        if kind in ("Fiber", "fiberSec"):
            return self._of_patches(command)
        if kind == "WFSection2d":
            material, *shape = self._lacks.read(command, words, [7]).numbers
            return self._of_fibres({material: fibres.wide_flange(*shape)}, about_centroid=True)
        if kind == "Elastic":
            modulus, area, inertia, *shear = self._lacks.read(command, words, [3, 5]).numbers
            found = self.elastic(modulus, area, inertia)
            rigidity = shear[0] * shear[1] * area * self._units.kilonewtons if shear else 0.0
            return replace(found, shear=Elastic(rigidity)) if rigidity else found
        if kind in ("Aggregator", "Uniaxial"):
            return self._aggregated(words)
        raise NotUnderstood(title(command))

    def _of_patches(self, command: Command) -> CrossSection:
        self._lacks.read(command, command.args[2:], [0], {"-noCentroid": [0], "-GJ": [1], "-torsion": [1]})
        by_material: dict[int, fibres.Layers] = {}
        for part in self._script.fibre_parts[int(command.args[1])]:
            with self._lacks.noting(part):
                material, layers = fibres.fibres_of(part, self._lacks)
                by_material.setdefault(material, []).extend(layers)
        # OpenSeesPy looks for this flag only right after the tag.
        return self._of_fibres(by_material, about_centroid=command.args[2:3] != ("-noCentroid",))

    def _of_fibres(self, by_material: dict[int, fibres.Layers], about_centroid: bool) -> CrossSection:
        """The centroid is that of the areas, whatever their moduli."""
        every, metres = [layer for layers in by_material.values() for layer in layers], self._units.metres
        if not (area := sum(area for _, area in every)):
            raise NotUnderstood("a fibre section without area")
        axis = sum(y * area for y, area in every) / area if about_centroid else 0.0
        depth = max(every)[0] - min(every)[0]
        groups = (
            Fibres(
                self.fibre_law(tag), tuple(((y - axis) * metres, a * metres**2) for y, a in fibres.merged(own, depth))
            )
            for tag, own in by_material.items()
        )
        return CrossSection(tuple(group for group in groups if group.layers))

    def _aggregated(self, words: tuple[Any, ...]) -> CrossSection:
        metres, kilonewtons = self._units
        found = CrossSection()
        if words[-2:-1] == ("-section",):
            found, words = self.section(words[-1]), words[:-2]
        if len(words) % 2 or any(isinstance(tag, str) for tag in words[::2]):
            raise NotUnderstood("an aggregated section in this form")
        for tag, code in zip(words[::2], words[1::2], strict=True):
            if code == "P" and not (found.fibres or found.axial):
                found = replace(found, axial=self.law(tag, 1.0, kilonewtons))
            elif code == "Mz" and not (found.fibres or found.bending):
                found = replace(found, bending=self.law(tag, 1 / metres, kilonewtons * metres))
            elif code == "Vy" and not found.shear:
                found = replace(found, shear=self.law(tag, 1.0, kilonewtons))
            elif code not in _OUT_OF_PLANE:
                raise NotUnderstood(f"a section with two laws for {code}")
        return found
