"""Elements that have sections.

The force-based beam has no inner iteration (Neuenhofer and Filippou, 1997). Equilibrium gives the section forces
exactly, s = b q with N = q1 and M = (x - 1) q2 + x q3. Each section is linearised about its last deformation,
e = offset + f s, and compatibility, v = sum(w b' e), then gives

    q = k (v - v0),    k = inverse of sum(w b' f b),    v0 = sum(w b' offset).

What a section still lacks is so carried into the structure's next iteration, or its next step. A section that lacks
little can therefore stay where it is, and no error builds up.

A displacement-based beam has e = B v instead, with a constant strain and a linear curvature. With its sections
linearised in the same way, q = sum(w B' s). A section of a force-based beam in shear is one more, with
V = (q2 + q3) / L in the place of M.
"""

from __future__ import annotations

import numpy as np

from huntfill.solvers.native import section as fibre_sections
from huntfill.solvers.native.compiler import inline, kernel
from huntfill.solvers.native.lanes import Fields, RecordArray
from huntfill.solvers.native.points.calls import Points
from huntfill.solvers.native.section import Sections

FORCE_BASED, DISPLACEMENT_BASED, TRUSS, SPRING = range(4)

ELEMENT = np.dtype(
    [
        *((name, np.uint32) for name in ("block", "lane", "first_section", "end_section")),  # the first two, of its bar
        ("fixed_end", np.float64, (3,)),  # the forces of a displacement-based beam's span load
        ("kind", np.uint8),
        ("is_even", np.bool_),  # force-based, with like sections and no span load, so that an end yields first
        ("awake", np.bool_),  # unless it is even, and all its sections sleep
        ("changed", np.bool_),  # scratch
    ],
    align=True,
)


@inline
def _deformation(section: Fields, N: float, M: float) -> tuple[float, float]:
    strain = section.strain_offset + section.f_NN * N + section.f_NM * M
    return strain, section.curvature_offset + section.f_NM * N + section.f_MM * M


@inline
def _is_elastic(section: Fields, deformation: tuple[float, float]) -> bool:
    return section.strain_use * abs(deformation[0]) + section.curvature_use * abs(deformation[1]) <= 1.0


@inline
def _forces(kind: int, section: Fields, N: float, Mi: float, Mj: float) -> tuple[float, float]:
    """On the section. A spring's one fibre takes its moment as an axial force."""
    return Mj if kind == SPRING else N, section.from_i * Mi + section.from_j * Mj


@inline
def _unbalanced_work(section: Fields, N: float, M: float) -> float:
    return section.weight * (section.strain_change * (N - section.N) + section.curvature_change * (M - section.M))


@kernel
def find_changes(elements: RecordArray, bars: RecordArray, sections: Sections) -> tuple[float, float]:
    """What each section must change by to carry its bar's new forces.

    Returns the squared size of the changes as a displacement, and the work of the old unbalance on them.
    """
    size = work = 0.0
    for n in range(len(elements)):
        element = elements[n]
        bar, k = bars[element.block], element.lane
        N, Mi, Mj = bar.N[k], bar.Mi[k], bar.Mj[k]
        end = sections.table[element.first_section]
        if (
            not element.awake
            and _is_elastic(end, _deformation(end, N, -Mi))
            and _is_elastic(end, _deformation(end, N, Mj))
        ):
            continue
        element.awake = True
        for index in range(element.first_section, element.end_section):
            section = sections.table[index]
            if element.kind == DISPLACEMENT_BASED:
                wanted = bar.stretch[k] / bar.length[k], section.from_i * bar.turn_i[k] + section.from_j * bar.turn_j[k]
            else:
                axial, moment = _forces(element.kind, section, N, Mi, Mj)
                wanted = _deformation(section, axial, moment)
            if not section.awake and _is_elastic(section, wanted):
                continue
            strain, curvature = wanted[0] - section.strain, wanted[1] - section.curvature
            section.strain_change, section.curvature_change = strain, curvature
            size += section.weight**2 * (strain**2 + curvature**2)
            if not section.awake:
                fibre_sections.wake(section, sections.fibres, sections.steels, sections.steel_of)
            elif element.kind != DISPLACEMENT_BASED:
                axial, moment = _forces(element.kind, section, bar.last_N[k], bar.last_Mi[k], bar.last_Mj[k])
                work += _unbalanced_work(section, axial, moment)
    return size, work


@kernel
def unbalanced_work(elements: RecordArray, bars: RecordArray, sections: RecordArray) -> float:
    """Of what the sections still lack, on their changes in this iteration."""
    work = 0.0
    for n in range(len(elements)):
        element = elements[n]
        if element.changed and element.kind != DISPLACEMENT_BASED:
            bar, k = bars[element.block], element.lane
            for index in range(element.first_section, element.end_section):
                axial, moment = _forces(element.kind, sections[index], bar.N[k], bar.Mi[k], bar.Mj[k])
                work += _unbalanced_work(sections[index], axial, moment)
    return work


@kernel
def move_sections(
    elements: RecordArray, bars: RecordArray, sections: Sections, points: Points, share: float, least: float, h: float
) -> None:
    """By this share of their changes, and renew their bars. A change below the `least` displacement waits."""
    count = 0
    for n in range(len(elements)):
        element, before = elements[n], count
        for index in range(element.first_section, element.end_section if element.awake else element.first_section):
            section = sections.table[index]
            size = section.weight**2 * (section.strain_change**2 + section.curvature_change**2)
            if size > least**2 or section.stale:
                section.strain += share * section.strain_change
                section.curvature += share * section.curvature_change
                section.moved, sections.listed[count] = True, index
                count += 1
            else:
                section.strain_change = section.curvature_change = 0.0
        element.changed = count > before
    fibre_sections.integrate(sections, points, count, h)
    for n in range(len(elements)):
        element = elements[n]
        if not element.changed:
            continue
        bar, k, only = bars[element.block], element.lane, sections.table[element.first_section]
        if element.kind == FORCE_BASED:
            _sum_flexibility(element, bar, sections.table)
        elif element.kind == DISPLACEMENT_BASED:
            _sum_stiffness(element, bar, sections.table)
        elif element.kind == TRUSS:
            bar.k_NN[k], bar.rest_N[k] = only.EA / only.weight, only.N - only.EA * only.strain
        else:
            bar.k_ii[k], bar.k_ij[k], bar.k_jj[k], rest = only.EA, -only.EA, only.EA, only.N - only.EA * only.strain
            bar.rest_Mi[k], bar.rest_Mj[k] = -rest, rest


@inline
def _sum_flexibility(element: Fields, bar: Fields, sections: RecordArray) -> None:
    f00 = f01 = f02 = f11 = f12 = f22 = v0 = v1 = v2 = 0.0
    for index in range(element.first_section, element.end_section):
        one = sections[index]
        w, wi, wj = one.weight, one.weight * one.from_i, one.weight * one.from_j
        f00, f01, f02 = f00 + w * one.f_NN, f01 + wi * one.f_NM, f02 + wj * one.f_NM
        f11, f12 = f11 + wi * one.from_i * one.f_MM, f12 + wi * one.from_j * one.f_MM
        f22 += wj * one.from_j * one.f_MM
        v0, v1, v2 = v0 + w * one.strain_offset, v1 + wi * one.curvature_offset, v2 + wj * one.curvature_offset
    # The inverse of a symmetric 3 by 3 matrix, by cofactors
    c00, c01, c02 = f11 * f22 - f12 * f12, f02 * f12 - f01 * f22, f01 * f12 - f02 * f11
    inverse, k = 1.0 / (f00 * c00 + f01 * c01 + f02 * c02), element.lane
    k00, k01, k02, k11 = c00 * inverse, c01 * inverse, c02 * inverse, (f00 * f22 - f02 * f02) * inverse
    k12, k22 = (f01 * f02 - f00 * f12) * inverse, (f00 * f11 - f01 * f01) * inverse
    bar.k_NN[k], bar.k_Ni[k], bar.k_Nj[k], bar.k_ii[k], bar.k_ij[k], bar.k_jj[k] = k00, k01, k02, k11, k12, k22
    bar.rest_N[k] = -k00 * v0 - k01 * v1 - k02 * v2
    bar.rest_Mi[k], bar.rest_Mj[k] = -k01 * v0 - k11 * v1 - k12 * v2, -k02 * v0 - k12 * v1 - k22 * v2


@inline
def _sum_stiffness(element: Fields, bar: Fields, sections: RecordArray) -> None:
    k, per_length = element.lane, 1.0 / bar.length[element.lane]
    k00 = k01 = k02 = k11 = k12 = k22 = 0.0
    q0, q1, q2 = element.fixed_end[0], element.fixed_end[1], element.fixed_end[2]
    for index in range(element.first_section, element.end_section):
        one = sections[index]
        w, wi, wj = one.weight * per_length, one.weight * one.from_i, one.weight * one.from_j
        k00, k01, k02 = k00 + w * one.EA, k01 + wi * one.ES, k02 + wj * one.ES
        k11, k12, k22 = k11 + wi * one.from_i * one.EI, k12 + wi * one.from_j * one.EI, k22 + wj * one.from_j * one.EI
        N, M = (
            one.N - one.EA * one.strain - one.ES * one.curvature,
            one.M - one.ES * one.strain - one.EI * one.curvature,
        )
        q0, q1, q2 = q0 + w * N, q1 + wi * M, q2 + wj * M
    bar.k_NN[k], bar.k_Ni[k], bar.k_Nj[k] = k00 * per_length, k01 * per_length, k02 * per_length
    bar.k_ii[k], bar.k_ij[k], bar.k_jj[k] = k11, k12, k22
    bar.rest_N[k], bar.rest_Mi[k], bar.rest_Mj[k] = q0, q1, q2
