"""Sections, at the integration points of elements.

The strain of a fibre is e - y k. A section adds up three kinds of part: blocks of Menegotto-Pinto steel, points of any
other law, and a constant stiffness for all that is linear. A steel truss or a gusset is a section of one fibre at
y = 0. In a response history a section sleeps, with its fibres untouched, until it first leaves the elastic range.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from huntfill.solvers.native import fatigue, material
from huntfill.solvers.native.compiler import inline, kernel
from huntfill.solvers.native.lanes import Block, Fields, RecordArray, block, block_type, pick, spread
from huntfill.solvers.native.points import calls
from huntfill.solvers.native.points.calls import Points

_CAUTIOUS_FLOOR = 1e3  # times the least tangent

SECTION = np.dtype(
    [
        *(
            (name, np.float64)
            for name in (
                "from_i", "from_j", "weight",  # the shares of its bar's ends in it, and the length that it stands for
                "strain", "curvature", "strain_change", "curvature_change", "committed_strain", "committed_curvature",
                "N", "M", "f_NN", "f_NM", "f_MM", "strain_offset", "curvature_offset",  # e = offset + f s
                "strain_use", "curvature_use",  # the share of its elastic range that a unit of each takes
                "EA", "ES", "EI",  # its tangent
                "linear_EA", "linear_ES", "linear_EI",
                "least_EA", "least_EI",  # added to the tangent alone, which can then always be inverted
                "load_N", "load_M",  # of its span's load on a simple beam. N and M are what it carries beyond these.
            )
        ),
        *((name, np.uint32) for name in ("first_block", "end_block", "group", "first_point_block", "end_point_block")),
        *((name, np.bool_) for name in ("fatigues", "awake", "moved", "stale", "can_turn", "may_sleep", "is_cautious")),
    ],
    align=True,
)  # fmt: skip
# A point's strain is `axial` e - y k. That of a moment against curvature has axial = 0 and y = -1.
LEVER = block_type("axial", "y", "area")


class Sections(NamedTuple):
    """A section has `moved` since the last commit, and is `stale` while its forces do not fit its fibres.

    While it `is_cautious`, its tangent leaves out the softening of its points. Corrections then always lower the
    energy, and so can cross a snap-back.
    """

    table: RecordArray
    fibres: RecordArray
    counters: RecordArray  # beside the fibres
    steel_of: NDArray[np.uint32]  # beside the fibres
    levers: RecordArray  # beside the blocks of points
    steels: RecordArray
    lives: RecordArray  # beside the steels
    listed: NDArray[np.uint32]  # scratch: the sections to integrate
    knees: RecordArray  # scratch
    knee_of: NDArray[np.int32]  # scratch, beside the fibres


@kernel
def integrate(sections: Sections, points: Points, count: int, h: float) -> None:
    """The forces and the flexibility of the first `count` listed sections, at their trial deformation."""
    table, fibres, knees, curved = sections.table, sections.fibres, sections.knees, 0
    for n in range(count):
        section = table[sections.listed[n]]
        for index in range(section.first_block, section.end_block):
            fibre = block(fibres, index)
            fibre.trial_strain = section.strain - fibre.y * section.curvature
            if not section.can_turn and any(material.turns_back(fibre)):
                _prepare_reversals(section, fibres, sections.steels, sections.steel_of)
            is_curved = material.locate(fibre, section.can_turn, block(knees, curved))
            sections.knee_of[index] = curved if is_curved else -1
            curved += is_curved
        if section.group:
            for index in range(section.first_point_block, section.end_point_block):
                lever = block(sections.levers, index)
                block(points.blocks, index).strain = lever.axial * section.strain - lever.y * section.curvature
            calls.evaluate(points, section.group, h)
    material.round_knees(knees, curved)
    for n in range(count):
        section = table[sections.listed[n]]
        N = M = EA = ES = EI = spread(0.0)
        for index in range(section.first_block, section.end_block):
            fibre, steel = block(fibres, index), block(sections.steels, sections.steel_of[index])
            stress, tangent = material.stress_and_tangent(
                steel, fibre, section.can_turn, knees, sections.knee_of[index]
            )
            force, stiffness = stress * fibre.area, tangent * fibre.area
            N, M = N + force, M - force * fibre.y
            EA, ES, EI = EA + stiffness, ES - stiffness * fibre.y, EI + stiffness * fibre.y * fibre.y
        for index in range(section.first_point_block, section.end_point_block):
            point, lever = block(points.blocks, index), block(sections.levers, index)
            tangent = max(point.tangent, 0.0) if section.is_cautious else point.tangent
            force, stiffness = point.stress * lever.area, tangent * lever.area
            N, M, along = N + force * lever.axial, M - force * lever.y, stiffness * lever.axial
            EA, ES, EI = EA + along, ES - along * lever.y, EI + stiffness * lever.y * lever.y
        _linearise(section, sum(N), sum(M), sum(EA), sum(ES), sum(EI))


@inline
def _prepare_reversals(section: Fields, fibres: RecordArray, steels: RecordArray, steel_of: NDArray[np.uint32]) -> None:
    for index in range(section.first_block, section.end_block):
        material.prepare_reversal(block(steels, steel_of[index]), block(fibres, index))
    section.can_turn = True


@kernel
def wake(section: Fields, fibres: RecordArray, steels: RecordArray, steel_of: NDArray[np.uint32]) -> None:
    """Its fibres have swung to and fro while it slept. They go on as if they had last turned where they stand."""
    for index in range(section.first_block, section.end_block):
        fibre, steel = block(fibres, index), block(steels, steel_of[index])
        fibre.direction = pick(section.strain_change - fibre.y * section.curvature_change > 0.0, -1.0, 1.0)
        fibre.origin_strain = steel.yield_strain  # any but zero, which marks a virgin fibre
        material.prepare_reversal(steel, fibre)
        material.turn(fibre, fibre.intact > 0.0)
    section.awake = True


@inline
def _linearise(section: Fields, N: float, M: float, EA: float, ES: float, EI: float) -> None:
    N += section.linear_EA * section.strain + section.linear_ES * section.curvature - section.load_N
    M += section.linear_ES * section.strain + section.linear_EI * section.curvature - section.load_M
    floor = _CAUTIOUS_FLOOR if section.is_cautious else 1.0
    EA, ES = EA + (section.linear_EA + floor * section.least_EA), ES + section.linear_ES
    EI += section.linear_EI + floor * section.least_EI
    section.EA, section.ES, section.EI = EA, ES, EI
    inverse = 1.0 / (EA * EI - ES * ES)
    f_NN, f_NM, f_MM = EI * inverse, -ES * inverse, EA * inverse
    section.N, section.M, section.f_NN, section.f_NM, section.f_MM = N, M, f_NN, f_NM, f_MM
    section.strain_offset = section.strain - f_NN * N - f_NM * M
    section.curvature_offset = section.curvature - f_NM * N - f_MM * M
    section.stale = False


@kernel
def commit(sections: Sections, points: Points, h: float) -> None:
    """Accept the step. A fibre that fractures now sheds its stress in the next one."""
    for n in range(len(sections.table)):
        section = sections.table[n]
        if not section.moved:
            continue
        section.committed_strain, section.committed_curvature = section.strain, section.curvature
        for index in range(section.first_block, section.end_block):
            fibre, counter = block(sections.fibres, index), block(sections.counters, index)
            life = block(sections.lives, sections.steel_of[index])
            if section.can_turn:
                turned = material.turns_back(fibre)
                material.turn(fibre, turned)
                if section.fatigues:
                    fatigue.count_peak(life, counter, fibre.strain, turned)
            fibre.strain, fibre.stress = fibre.trial_strain, fibre.trial_stress
            if section.fatigues:
                section.stale |= _tire(life, counter, fibre)
        if section.group:
            before = _carried(section, sections.levers, points.blocks)
            calls.commit(points, section.group, h)
            section.stale |= _carried(section, sections.levers, points.blocks) != before
        section.moved = section.can_turn = False


@kernel
def _carried(section: Fields, levers: RecordArray, points: RecordArray) -> float:
    """A sum that changes when any of its points breaks."""
    total = spread(0.0)
    for index in range(section.first_point_block, section.end_point_block):
        total += abs(block(points, index).stress * block(levers, index).area)
    return sum(total)


@inline
def _tire(life: Block, counter: Block, fibre: Block) -> bool:
    """Returns whether a fibre broke."""
    stretched = fibre.intact * fibre.stress > 0.0
    widest = max(fibre.max_strain, fibre.strain) - min(fibre.min_strain, fibre.strain)
    if not (any(stretched) and fatigue.may_be_spent(life, counter, widest)):
        return False
    breaks = stretched & (fatigue.damage_now(life, counter, fibre.strain) >= 1.0)
    fibre.intact = pick(breaks, 0.0, fibre.intact)
    return any(breaks)


def broken_share(sections: Sections, index: int) -> float:
    """The fraction of one section's area that has fractured."""
    fibres = sections.fibres[sections.table[index]["first_block"] : sections.table[index]["end_block"]]
    return 1 - float(np.vdot(fibres["intact"], fibres["area"]) / fibres["area"].sum())
