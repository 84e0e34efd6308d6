"""The mesh of what carries the load that is not on the frame: the gravity frame, or a leaning column."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from huntfill.building.gravity_frame import GravityFrame
from huntfill.members.hinge_regressions import SLAB_INERTIA_FACTOR
from huntfill.members.shear_tabs import shear_tab
from huntfill.mesh.parts import ROTATION, ElasticBeam, FibreBeam, FibreSection, Floor, X, Y
from huntfill.mesh.springs import Spring
from huntfill.systems.columns import column_nodes, gauge_column, resistance_of, transformation_of
from huntfill.systems.frame_draft import RIGID_AREA_M2, FrameDraft

_MOST_AXIAL_RATIO = 0.8
_LEANING_INERTIA_M4 = 1e-10


def add_rest_of_building(frame: FrameDraft, floors: list[Floor]) -> None:
    building = frame.building
    x, loads = building.width_m + building.bay_m / 2, []
    for index in range(len(floors)):
        rest = building.floor_load_kN(index) - building.load_on_frame_kN(index)
        if rest < -1e-6:
            frame.refuse(
                index, "weight_kN", "the loads in [design] put more on the frame than its share of this floor."
            )
        loads.append(max(rest, 0.0) * building.modelling.leaning_column)
    if building.gravity_frame:
        for floor, node in zip(floors, _add_gravity_frame(frame, building.gravity_frame, x, loads), strict=True):
            frame.tie_along_floor(floor.nodes[-1], node)
    elif building.modelling.leaning_column:
        _add_leaning_column(frame, floors, x, loads)


def _add_leaning_column(frame: FrameDraft, floors: list[Floor], x: float, loads_kN: list[float]) -> None:
    draft = frame.draft
    below = draft.node(x, 0.0, (X, Y, ROTATION))
    for floor, level, load in zip(floors, frame.levels[1:], loads_kN, strict=True):
        node = draft.node(x, level, (ROTATION,))
        draft.add_weight(node, load)
        draft.add(ElasticBeam(below, node, draft.E * RIGID_AREA_M2, draft.E * _LEANING_INERTIA_M4, "p-delta"))
        frame.tie_along_floor(floor.nodes[-1], node)
        below = node


def _add_gravity_frame(frame: FrameDraft, keys: GravityFrame, x: float, loads_kN: list[float]) -> list[int]:
    """Its columns carry `loads_kN`, what is not on the frame. Returns its first node on each floor."""
    building, draft = frame.building, frame.draft
    span = keys.span_m or building.bay_m
    below, firsts = [draft.node(x + side * span, 0.0, (X, Y)) for side in (0, 1)], []
    for index, level in enumerate(frame.levels[1:]):
        nodes = [draft.node(x + side * span, level) for side in (0, 1)]
        name = frame.named(index, "gravity columns")
        own = frame.begin_member(building, "column", name)
        shape, fy = keys.column_shape(index), own.expected_fy("column")
        if (nu := sum(loads_kN[index:]) / (keys.columns * shape.area * fy)) > _MOST_AXIAL_RATIO:
            frame.refuse(
                None,
                "gravity_frame.columns",
                f"in storey {index + 1} they carry {nu:.0%} of their squash load. They take all the load that"
                " gravity_share leaves, so check it, their number and their section.",
            )
        one = draft.section(shape, keys.column_axis, draft.steel(fy))
        half = FibreSection(one.steel, tuple((y, area * keys.columns / 2) for y, area in one.layers))
        m, resistance = own.modelling, resistance_of(own, index, shape, keys.column_axis)
        for side, foot, top in zip((1, -1), below, nodes, strict=True):
            elements = [
                draft.add(FibreBeam(i, j, half, m.integration_points, transformation_of(m, "p-delta")))
                for i, j in pairwise(column_nodes(draft, m, (foot, top), side * (-1) ** index))
            ]
            gauge_column(frame, m, name, index, (foot, top), elements, [replace(resistance, count=keys.columns / 2)])
            draft.add_weight(top, loads_kN[index] / 2)
        if keys.beams:
            _add_beams(frame, keys, index, nodes)
        else:
            frame.tie_along_floor(*nodes)
        below = nodes
        firsts.append(nodes[0])
    return firsts


def _add_beams(frame: FrameDraft, keys: GravityFrame, index: int, nodes: list[int]) -> None:
    draft = frame.draft
    own = frame.begin_member(frame.building, "beam", frame.named(index, "gravity beams"))
    shape, ends = keys.beam_shape(index), [draft.hinge(node) for node in nodes]
    E, slab = draft.E * keys.beams, SLAB_INERTIA_FACTOR if keys.composite_slab else 1.0
    draft.add(ElasticBeam(ends[0], ends[1], E * shape.area, E * shape.inertia() * slab, "linear"))
    tab = shear_tab(keys.beams * shape.plastic_modulus() * own.expected_fy("beam"), keys.composite_slab)
    for side, i, j, inward in (("left", nodes[0], ends[0], 1), ("right", ends[1], nodes[1], -1)):
        name = frame.named(index, f"tabs {side}")
        draft.springs.append(Spring(name, i, j, ROTATION, tab, own.modelling.breakable_damping_factor, inward))
    frame.gauge_springs(len(draft.springs) - 2, "tab_rotation", index, own.modelling.tab_rotation_limit)
