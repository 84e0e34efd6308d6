"""Sections as the arrays that the kernels work on."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import fields
from typing import NamedTuple

import numpy as np

from huntfill.laws.elastic import Elastic
from huntfill.laws.fatigue import Fatigued
from huntfill.laws.law import NEVER, Law
from huntfill.laws.steel import Fatigue, Steel
from huntfill.laws.steel02 import Steel02
from huntfill.mesh.cross_sections import CrossSection
from huntfill.mesh.parts import FibreSection
from huntfill.solvers.native import fatigue, material
from huntfill.solvers.native.lanes import LANES, Fields, aligned_zeros
from huntfill.solvers.native.points.table import PointTable, traits_of
from huntfill.solvers.native.section import LEVER, SECTION, Sections

_LEAST_TANGENT = 1e-7  # of the initial one. Cracked concrete and steel that does not harden have none.
_RIGID = 1e30

Layers = Sequence[tuple[float, float]]


class Lever(NamedTuple):
    law: Law
    axial: float
    y: float
    area: float


class Layout(NamedTuple):
    """A section's parts, by how they are evaluated. As in OpenSees, none of them feels a rate of strain."""

    steels: dict[Steel, Layers]
    points: Sequence[Lever] = ()
    linear: tuple[float, float, float] = (0.0, 0.0, 0.0)  # EA, ES and EI
    least_share: float = 0.0  # of its initial stiffness


class Placed(NamedTuple):
    """A section in its element."""

    layout: Layout
    weight_m: float
    from_i: float = 0.0
    from_j: float = 0.0
    load: tuple[float, float] = (0.0, 0.0)  # N and M
    may_sleep: bool = False


def linear_modulus(law: Law) -> float | None:
    return law.E if isinstance(law, Elastic) and law.traits.elastic == NEVER else None


def of_steel(section: FibreSection) -> Layout:
    """One fibre alone has no bending, so it is given some that nothing loads."""
    return Layout({section.steel: section.layers}, linear=(0.0, 0.0, float(len(section.layers) == 1)))


def of_section(section: CrossSection) -> Layout:
    """Without its shear. Fibres of one law at one depth become one."""
    if section.axial and section.bending:
        return _sorted_out([Lever(section.axial, 1.0, 0.0, 1.0), Lever(section.bending, 0.0, -1.0, 1.0)])
    areas: dict[tuple[Law, float], float] = defaultdict(float)
    for fibres in section.fibres:
        for y, area in fibres.layers:
            areas[fibres.law, round(y, 12)] += area
    return _sorted_out(Lever(law, 1.0, y, area) for (law, y), area in areas.items() if area)


def in_shear(law: Law) -> Layout:
    layout = _sorted_out([Lever(law, 0.0, -1.0, 1.0)])
    return layout._replace(linear=(_RIGID, *layout.linear[1:]))


def _sorted_out(levers: Iterable[Lever]) -> Layout:
    steels, points, linear = defaultdict(list), [], np.zeros(3)
    for lever in levers:
        law, axial, y, area = lever
        if (E := linear_modulus(law)) is not None:
            linear += E * area * np.array([axial, -axial * y, y * y])
        elif axial and (steel := _as_steel(law)):
            steels[steel].append((y, area))
        else:
            points.append(lever)
    by_depth: dict[Steel, Layers] = {steel: sorted(layers) for steel, layers in steels.items()}
    return Layout(
        by_depth, sorted(points, key=lambda lever: lever.y), (linear[0], linear[1], linear[2]), _LEAST_TANGENT
    )


def _as_steel(law: Law) -> Steel | None:
    """If the fibres' own Menegotto-Pinto steel, which is the quickest, can stand for it."""
    life = None
    if isinstance(law, Fatigued) and (law.low, law.high) == NEVER:
        life, law = Fatigue(law.e0, law.m, 0.0), law.law
    if isinstance(law, Steel02) and law.is_covered and not law.initial_stress:
        shared = {field.name: getattr(law, field.name) for field in fields(law) if field.name != "initial_stress"}
        return Steel(**shared, fatigue=life)
    return law if isinstance(law, Steel) and not life else None


def arrange(placed: Sequence[Placed], points: PointTable) -> Sections:
    """After its first group, `points` has one for each of the sections that have any."""
    steels = {steel: n for n, steel in enumerate(dict.fromkeys(s for one in placed for s in one.layout.steels))}
    counts = (sum(-(-len(layers) // LANES) for layers in one.layout.steels.values()) for one in placed)
    ends = np.cumsum([0, *counts])
    arranged = Sections(
        table=aligned_zeros(len(placed), SECTION),
        fibres=aligned_zeros(ends[-1], material.FIBRE),
        counters=aligned_zeros(ends[-1], fatigue.COUNTER),
        steel_of=np.zeros(ends[-1], np.uint32),
        levers=aligned_zeros(len(points.points.blocks), LEVER),
        steels=aligned_zeros(len(steels), material.STEEL),
        lives=aligned_zeros(len(steels), fatigue.LIFE),
        listed=np.zeros(len(placed), np.uint32),
        knees=aligned_zeros(ends[-1] + 1, material.KNEE),
        knee_of=np.zeros(ends[-1], np.int32),
    )
    for steel, number in steels.items():
        material.set_steel(arranged.steels[number], steel)
        fatigue.set_life(arranged.lives[number], steel.fatigue)
    table = arranged.table
    table["first_block"], table["end_block"], table["stale"], table["awake"] = ends[:-1], ends[1:], True, True
    table["group"][[bool(one.layout.points) for one in placed]] = np.arange(1, len(points.places))
    known: dict[int, dict[str, float]] = {}  # by the identity of a layout, which many sections share
    for record, one in zip(table, placed, strict=True):
        _fill_fibres(arranged, int(record["first_block"]), one.layout, steels)
        moduli = _fill_points(arranged, record, one.layout, points) if one.layout.points else []
        if id(one.layout) not in known:
            known[id(one.layout)] = _properties(one.layout, moduli)
        for name, value in known[id(one.layout)].items():
            record[name] = value
        record["weight"], record["from_i"], record["from_j"] = one.weight_m, one.from_i, one.from_j
        record["load_N"], record["load_M"] = one.load
        record["may_sleep"] &= one.may_sleep
    return arranged


def _fill_fibres(sections: Sections, first: int, layout: Layout, steels: dict[Steel, int]) -> None:
    for steel, layers in layout.steels.items():
        own = slice(first, first := first + -(-len(layers) // LANES))
        fibres, idle = sections.fibres[own], [(layers[-1][0], 0.0)] * (-len(layers) % LANES)
        fibres["y"], fibres["area"] = np.transpose([*layers, *idle]).reshape(2, -1, LANES)
        material.make_virgin(fibres, steel)
        sections.steel_of[own] = steels[steel]


def _fill_points(sections: Sections, record: Fields, layout: Layout, points: PointTable) -> list[float]:
    """Returns their initial moduli."""
    group, at = points.points.groups[record["group"]], divmod(points.places[record["group"]], LANES)
    record["first_point_block"], record["end_point_block"] = group["first_block"], group["end_block"]
    for name in ("axial", "y", "area"):
        sections.levers[name][at] = [getattr(lever, name) for lever in layout.points]
    return points.points.blocks["initial"][at].tolist()


def _properties(layout: Layout, point_moduli: list[float]) -> dict[str, float]:
    fibres = [Lever(steel, 1.0, *layer) for steel, layers in layout.steels.items() for layer in layers]
    moduli = [steel.E for steel, layers in layout.steels.items() for _ in layers] + point_moduli
    levers = [*fibres, *layout.points]
    ranges = {law: _elastic_range(law) for law in {lever.law for lever in levers}}
    least = [abs(layout.least_share * E * lever.area) for lever, E in zip(levers, moduli, strict=True)]
    return {
        **dict(zip(("linear_EA", "linear_ES", "linear_EI"), layout.linear, strict=True)),
        "least_EA": sum(k * lever.axial for k, lever in zip(least, levers, strict=True)),
        "least_EI": sum(k * lever.y**2 for k, lever in zip(least, levers, strict=True)),
        "fatigues": any(steel.fatigue for steel in layout.steels),
        "may_sleep": all(ranges.values()),
        "strain_use": max((lever.axial / (ranges[lever.law] or math.inf) for lever in levers), default=0.0),
        "curvature_use": max((abs(lever.y) / (ranges[lever.law] or math.inf) for lever in levers), default=0.0),
    }


def _elastic_range(law: Law) -> float:
    """The strain within which it stays virgin, each way."""
    if isinstance(law, Steel):
        return 0.0 if law.fatigue else material.elastic_strain(law)
    low, high = traits_of(law).elastic
    return max(min(-low, high), 0.0)
