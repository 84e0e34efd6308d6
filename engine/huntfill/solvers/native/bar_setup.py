"""An element as a bar, with the sections along it and the load on its span."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from huntfill.mesh import parts
from huntfill.mesh.cross_sections import CrossSection
from huntfill.mesh.freedoms import Chord
from huntfill.mesh.parts import Element, FibreSection
from huntfill.solvers.native import bars, section_setup
from huntfill.solvers.native import element as kinds
from huntfill.solvers.native.lanes import LANES, aligned_zeros
from huntfill.solvers.native.section_setup import Layout, Placed

# By whether i and j are released: the stiffness at i, at j and between them, over EI / L; and the fixed-end moments
_RELEASED = {(True, False): (0.0, 3.0, 0.0), (False, True): (3.0, 0.0, 0.0), (True, True): (0.0, 0.0, 0.0)}
_FIXED_END = {
    (False, False): (1 / 12, 1 / 12),
    (True, False): (0, 1 / 8),
    (False, True): (1 / 8, 0),
    (True, True): (0, 0),
}
_UPRIGHT = 0.1  # the sine of the angle to an axis, within which a beam is no brace


class Integrated(NamedTuple):
    kind: int
    sections: list[Placed]
    is_even: bool = False


def empty_bars(ends: list[list[int]], spare: int) -> bars.Bars:
    """Idle lanes are bars of no stiffness between fixed freedoms."""
    count = -(-len(ends) // LANES)
    freedoms = np.full((count * LANES, 6), spare, np.uint32)
    freedoms[: len(ends)] = np.reshape(ends, (-1, 6))
    by_block = freedoms.reshape(count, LANES, 6).transpose(0, 2, 1).ravel()
    table = aligned_zeros(count, bars.BAR)
    table["length"] = 1.0
    return bars.Bars(table, by_block, aligned_zeros(count, bars.END_FORCES), aligned_zeros(count, bars.TERMS))


def bar_fields(element: Element, chord: Chord) -> dict[str, float]:
    """Its geometry, and its stiffness if that is constant."""
    (length, cos, sin), kind = chord, element.transformation
    found = {"length": length, "inverse_chord": 1 / length, "cos": cos, "rest_cos": cos, "sin": sin, "rest_sin": sin}
    found |= {"is_corotational": kind == "corotational", "is_second_order": kind != "linear"}
    match element:
        case parts.ElasticBeam():
            ii, jj, ij = np.multiply(_RELEASED.get(element.released, element.bending), element.EI / length)
            found |= zip(("rest_N", "rest_Mi", "rest_Mj"), fixed_end_forces(element, length), strict=True)
            return found | {"k_NN": element.EA / length, "k_ii": ii, "k_jj": jj, "k_ij": ij}
        case parts.ElasticTruss():
            return found | {"k_NN": element.EA / length}
        case parts.Truss():
            return found | {"k_NN": (section_setup.linear_modulus(element.law) or 0.0) * element.area / length}
    return found


def fixed_end_forces(element: Element, length: float) -> tuple[float, float, float]:
    """N, Mi and Mj, if its ends are held against its span load."""
    along, across = element.load_kN_m if isinstance(element, parts.Beam) else (0.0, 0.0)
    at_i, at_j = _FIXED_END[element.released if isinstance(element, parts.ElasticBeam) else (False, False)]
    return -along * length / 2, -at_i * across * length**2, at_j * across * length**2


def end_loads(element: Element, chord: Chord) -> tuple[float, ...]:
    """What its span load puts on its six end freedoms as a simple beam, which is held along its axis at i."""
    along, across = np.multiply(element.load_kN_m if isinstance(element, parts.Beam) else (0.0, 0.0), chord.length)
    x, y = -chord.sin * across / 2, chord.cos * across / 2
    return x + chord.cos * along, y + chord.sin * along, 0.0, x, y, 0.0


@cache
def lobatto(count: int) -> list[tuple[float, float]]:
    """Gauss-Lobatto positions and weights on 0 to 1."""
    legendre = np.polynomial.Legendre.basis(count - 1)
    roots = np.concatenate([[-1.0], np.sort(legendre.deriv().roots().real), [1.0]])
    return list(zip((roots + 1) / 2, 1 / (count * (count - 1) * legendre(roots) ** 2), strict=True))


def integrated(element: Element, chord: Chord, is_brace: bool, known: dict[CrossSection, Layout]) -> Integrated | None:
    """None if it has no sections. Braces never sleep, since their buckling depends on every reversal."""
    length = chord.length
    match element:
        case parts.FibreBeam():
            layout = section_setup.of_steel(element.section)
            along = [Placed(layout, w * length, x - 1, x, may_sleep=not is_brace) for x, w in lobatto(element.points)]
            return Integrated(kinds.FORCE_BASED, along, is_even=True)
        case parts.SteelTruss():
            layout = section_setup.of_steel(FibreSection(element.steel, ((0.0, element.area),)))
            return Integrated(kinds.TRUSS, [Placed(layout, length)])
        case parts.RotationSpring():
            layout = section_setup.of_steel(FibreSection(element.steel, ((0.0, 1.0),)))
            return Integrated(kinds.SPRING, [Placed(layout, length)])
        case parts.SectionBeam():
            is_inclined = min(abs(chord.cos), abs(chord.sin)) > _UPRIGHT
            return _along(element, length, not (is_inclined and element.transformation == "corotational"), known)
    return None


def _along(beam: parts.SectionBeam, length: float, may_sleep: bool, known: dict[CrossSection, Layout]) -> Integrated:
    (along, across), placed = beam.load_kN_m, []
    for station in beam.stations:
        x, weight_m, section = station.position, station.weight * length, station.section
        layout = known.get(section) or known.setdefault(section, section_setup.of_section(section))
        if beam.displacement_based:
            placed.append(Placed(layout, weight_m, (6 * x - 4) / length, (6 * x - 2) / length, may_sleep=may_sleep))
            continue
        load = along * length * (1 - x), across * length**2 * x * (x - 1) / 2
        placed.append(Placed(layout, weight_m, x - 1, x, load, may_sleep))
        if section.shear:
            shear, load = section_setup.in_shear(section.shear), (0.0, across * length * (x - 0.5))
            placed.append(Placed(shear, weight_m, 1 / length, 1 / length, load, may_sleep))
    if beam.displacement_based:
        return Integrated(kinds.DISPLACEMENT_BASED, placed)
    is_even = not any(beam.load_kN_m) and all(one.layout is placed[0].layout for one in placed)
    return Integrated(kinds.FORCE_BASED, placed, is_even)
