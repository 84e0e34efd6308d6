"""Braces: buckling ones after Uriz and Mahin (PEER 2008/08), and buckling-restrained ones."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import pairwise

from huntfill.laws.elastic import Elastic
from huntfill.laws.init_strain import InitStrain
from huntfill.laws.parallel import Parallel
from huntfill.laws.steel import Steel
from huntfill.members.brace_modelling import BraceModelling
from huntfill.members.brace_rating import ModelledBrace, gusset_spring
from huntfill.mesh.draft import Draft
from huntfill.mesh.gauges import Gauge, PlasticTravel, Stretch
from huntfill.mesh.parts import (
    ROTATION,
    ElasticBeam,
    ElasticTruss,
    FibreBeam,
    Floor,
    Member,
    Mesh,
    RotationSpring,
    SteelTruss,
    Truss,
    X,
    Y,
)
from huntfill.mesh.sections import RestrainedCore, Section, Shape


def add_brace(draft: Draft, brace: ModelledBrace, ends: tuple[int, int], storey: int, name: str) -> int | None:
    """Join two work points. Of a crossed brace, the middle node is returned."""
    m, section, fy, life, yield_m = brace.modelling, brace.section, brace.fy, brace.life, brace.yield_m
    broken_ratio = m.fractured_stiffness_ratio if life or brace.strain_limit else 0.0
    steel = replace(draft.steel(fy), fatigue=brace.fibre_fatigue, broken_ratio=broken_ratio)
    if isinstance(section, RestrainedCore):
        truss = draft.add(_restrained_truss(m, ends, section.area, _core_steel(m, steel)), section.area)
        draft.members.append(Member(name, storey, ends[0], None, ends[1], (truss,), life, yield_m))
        draft.gauges += _core_gauges(brace, len(draft.members) - 1, name, storey)
        return None
    half_waves = 2 if brace.crossed else 1
    count = m.brace_elements * half_waves
    points = [_bowed_point(draft, m, ends, i / count, half_waves) for i in range(count + 1)]
    chain = [
        _add_end(draft, m, ends[0], points[0], section, fy),
        *(draft.node(*point) for point in points[1:-1]),
        _add_end(draft, m, ends[1], points[-1], section, fy),
    ]
    fibres = draft.section(section, "weak", steel)
    for wave in range(half_waves):
        nodes = chain[wave * m.brace_elements : (wave + 1) * m.brace_elements + 1]
        elements = tuple(
            draft.add(FibreBeam(i, j, fibres, m.brace_integration_points, "corotational"), section.area)
            for i, j in pairwise(nodes)
        )
        draft.add(ElasticTruss(nodes[0], nodes[-1], draft.E * section.area * m.guide_truss_area_ratio, True))
        label = f"{name} {('lower', 'upper')[wave]}" if brace.crossed else name
        draft.members.append(
            Member(label, storey, nodes[0], nodes[len(nodes) // 2], nodes[-1], elements, life, yield_m)
        )
        if m.notional_moment:
            _add_notional_load(draft, draft.members[-1], m.notional_moment * section.plastic_modulus("weak") * fy)
    return chain[count // 2] if brace.crossed else None


def lone_brace(section: Section, length_m: float, fy: float, modelling: BraceModelling) -> Mesh:
    """One brace between a fixed and a sliding work point, as in a test rig. Its one 'floor' is the sliding end."""
    draft = Draft(modelling)
    ends = draft.node(0.0, 0.0, (X, Y, ROTATION)), draft.node(length_m, 0.0, (Y, ROTATION))
    add_brace(draft, ModelledBrace(modelling, section, fy, length_m), ends, 1, section.name)
    return draft.finish([Floor((ends[1],), length_m, section.area * fy)])


def _add_notional_load(draft: Draft, member: Member, moment_kNm: float) -> None:
    """Yielding in tension pulls a bow straight, but cannot remove a load. It pushes the middle the way of the bow."""
    assert member.middle is not None
    start, middle, end = (
        complex(draft.nodes[n].x, draft.nodes[n].y) for n in (member.start, member.middle, member.end)
    )
    outward = middle - (start + end) / 2
    load = 4 * moment_kNm / abs(end - start) * outward / abs(outward)
    for node, share in ((member.start, -0.5), (member.middle, 1.0), (member.end, -0.5)):
        draft.add_notional_load(node, round(share * load.real, 9), round(share * load.imag, 9))


def _bowed_point(
    draft: Draft, m: BraceModelling, ends: tuple[int, int], along: float, half_waves: int
) -> tuple[float, float]:
    """The point at the fraction `along` of the length between the end pieces."""
    start, end = (draft.nodes[node] for node in ends)
    dx, dy = end.x - start.x, end.y - start.y
    fraction = 0.5 + (along - 0.5) * m.brace_length_ratio
    # Mirrored braces get mirrored bows, so that the frame is the same in both directions.
    offset = m.bow / half_waves * round(math.sin(math.pi * half_waves * along), 14)
    offset *= math.copysign(1.0, dx)
    return start.x + fraction * dx - offset * dy, start.y + fraction * dy + offset * dx


def _add_end(draft: Draft, m: BraceModelling, joint: int, point: tuple[float, float], shape: Shape, fy: float) -> int:
    """A stiff end piece and a gusset; returns the node at which the brace proper starts."""
    tip = draft.node(*point)
    EA, EI = draft.E * shape.area, draft.E * shape.inertia("weak")
    draft.add(
        ElasticBeam(joint, tip, EA * m.end_piece_area_factor, EI * m.end_piece_inertia_factor, "corotational"),
        shape.area,
    )
    if m.gusset == "fixed":
        return tip
    start = draft.hinge(tip)
    if m.gusset == "spring":
        stiffness, moment = gusset_spring(m, shape, fy)
        draft.add(RotationSpring(tip, start, replace(draft.steel(moment), E=stiffness, b=m.gusset_hardening)))
    return start


def _core_gauges(brace: ModelledBrace, member: int, name: str, storey: int) -> list[Gauge]:
    """As in its fatigue, the core is taken to have all of the brace's stretch."""
    travel = PlasticTravel(member, brace.fy * brace.section.area / brace.yield_m)
    return [
        Gauge("core_strain", (Stretch(member),), 1 / brace.length_m, name, storey, brace.strain_limit, breaks=True),
        Gauge("core_cumulative_ductility", (travel,), 1 / brace.yield_m, name, storey),
    ]


def _restrained_truss(m: BraceModelling, ends: tuple[int, int], area: float, core: Steel) -> SteelTruss | Truss:
    """The casing's grip is a spring beside the core, which acts once that is shortened past yield."""
    if not m.extra_compression_hardening:
        return SteelTruss(*ends, area, core)
    grip = InitStrain(Elastic(0.0, E_negative=m.extra_compression_hardening * core.E), core.fy / core.E)
    return Truss(*ends, area, Parallel((replace(core, broken_ratio=0.0), grip)), corotational=True, damping_factor=1.0)


def _core_steel(m: BraceModelling, steel: Steel) -> Steel:
    """Core and end pieces in series, as one material over the work-point length."""
    fatigue = steel.fatigue and replace(steel.fatigue, e0=steel.fatigue.e0 * m.core_share)
    return replace(
        steel, E=steel.E / m.core_compliance, b=m.brb_hardening,
        a1=m.compression_isotropic, a2=1.0, a3=m.brb_isotropic, a4=1.0, fatigue=fatigue,
    )  # fmt: skip
