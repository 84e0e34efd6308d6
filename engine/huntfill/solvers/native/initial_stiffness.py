"""The frame whose stiffness Rayleigh damping takes as the initial one.

That is each law's initial tangent, with no geometric part. The frame at rest has another if it is prestressed, or if a
law has a corner at zero strain.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cache

import numpy as np

from huntfill.laws.elastic import Elastic
from huntfill.laws.imk import ImkBilinear
from huntfill.laws.iwan import Iwan
from huntfill.laws.law import Law
from huntfill.mesh.cross_sections import CrossSection
from huntfill.mesh.parts import Body, Connector, Element, Mesh, SectionBeam, Truss
from huntfill.solvers.native.frame import Frame
from huntfill.solvers.native.points.table import initial_tangent_of


def differs_at_rest(unloaded: Frame) -> bool:
    """And an element's own damping is on its initial stiffness."""
    points = unloaded.model.points.blocks
    if not any(isinstance(element, Body) and element.rayleigh.initial for element in unloaded.mesh.elements):
        return False
    return bool(points["stress"].any()) or not np.allclose(points["tangent"], points["initial"], rtol=1e-4, atol=0.0)


def with_linear_laws(mesh: Mesh) -> Mesh:
    """Its bars are in the same places."""
    of_section = cache(_linear_section)

    def linear(element: Element) -> Element:
        match element:
            case Truss():
                return replace(element, law=_linear(element.law))
            case Connector():
                return replace(element, laws=tuple((freedom, _linear(law)) for freedom, law in element.laws))
            case SectionBeam():
                stations = (replace(station, section=of_section(station.section)) for station in element.stations)
                return replace(element, stations=tuple(stations))
        return element

    return replace(mesh, elements=tuple(map(linear, mesh.elements)))


def _linear_section(section: CrossSection) -> CrossSection:
    fibres = tuple(replace(group, law=_linear(group.law)) for group in section.fibres)
    axial, bending, shear = (law and _linear(law) for law in (section.axial, section.bending, section.shear))
    return CrossSection(fibres, axial, bending, shear)


def _linear(law: Law) -> Law:
    """Our own hinges and sliders start from their initial tangent, and without force."""
    return law if isinstance(law, ImkBilinear | Iwan) else Elastic(initial_tangent_of(law))
