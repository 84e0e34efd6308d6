"""Columns of fibres, straight or bowed, and the gauges of every kind of column."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from huntfill.building.building import Building
from huntfill.members.columns import ColumnResistance
from huntfill.mesh.draft import Draft
from huntfill.mesh.gauges import Compression, Gauge, Movement
from huntfill.mesh.modelling import Modelling
from huntfill.mesh.parts import FibreBeam, Transformation, Y
from huntfill.mesh.sections import Axis, Shape
from huntfill.systems.frame_draft import FrameDraft
from huntfill.systems.gravity_check import StandingColumn

_SHORTEST_ELEMENT = 0.25  # of the usual one, beside a splice


def resistance_of(own: Building, storey: int, shape: Shape, axis: Axis | None = None) -> ColumnResistance:
    """`own` is the building with this column's own settings."""
    m, fy = own.modelling, own.expected_fy("column")
    length_m = m.column_length_factor * own.storey[storey].height_m
    E = m.elastic_modulus_GPa * 1e6
    return ColumnResistance(shape, axis or own.column_axis, length_m, fy, E, own.design.hollow_finish)


def column_nodes(
    draft: Draft, m: Modelling, ends: tuple[int, int], side: int, splice_m: float | None = None
) -> list[int]:
    """From its foot to its top. One of several elements is bowed as half a sine wave, to the `side` 1 or -1."""
    foot, top = (draft.nodes[end] for end in ends)
    length = top.y - foot.y
    step, bow = length / m.column_elements, side * m.column_bow * length * (m.column_elements > 1)
    heights = [step * n for n in range(1, m.column_elements)]
    if splice_m:
        heights = sorted([splice_m, *(one for one in heights if abs(one - splice_m) > _SHORTEST_ELEMENT * step)])
    inner = [draft.node(foot.x + bow * math.sin(math.pi * height / length), foot.y + height) for height in heights]
    return [ends[0], *inner, ends[1]]


def transformation_of(m: Modelling, of_one_element: Transformation) -> Transformation:
    """A column that buckles must also get shorter."""
    return "corotational" if m.column_elements > 1 else of_one_element


def add_fibre_column(frame: FrameDraft, storey: int, line: int) -> None:
    """Under a splice it has the section of the storey below."""
    building, draft = frame.building, frame.draft
    ends, splice_m = (frame.joint(storey, line), frame.joint(storey + 1, line)), building.storey[storey].splice_m
    places = {index: f"storey {index + 1} column {line + 1}" for index in (storey - 1, storey)}
    m = frame.begin_member(building, "column", places[storey]).modelling
    # Bows alternate by storey, as a continuous column buckles, and are mirrored about the frame's middle.
    side = (-1) ** storey * (1 if 2 * line <= building.bays else -1)
    elements, resistances = [], []
    for i, j in pairwise(column_nodes(draft, m, ends, side, splice_m)):
        index = storey - 1 if splice_m and draft.nodes[j].y <= frame.levels[storey] + splice_m else storey
        own = frame.begin_member(building, "column", places[index])
        shape = own.storey[index].shape("column")
        section = draft.section(shape, building.column_axis, draft.steel(own.expected_fy("column")))
        beam = FibreBeam(i, j, section, m.integration_points, transformation_of(m, m.frame_transformation))
        elements.append(draft.add(beam, shape.area))
        resistances.append(resistance_of(own, storey, shape))
    gauge_column(frame, m, frame.named(storey, f"column {line + 1}"), storey, ends, elements, resistances)


def gauge_column(
    frame: FrameDraft,
    m: Modelling,
    name: str,
    storey: int,
    ends: tuple[int, int],
    elements: Sequence[int],
    resistances: Sequence[ColumnResistance],
) -> None:
    """A spliced column is taken as if it were all of its weaker section."""
    draft, weakest = frame.draft, min(resistances, key=lambda one: one.least_kN)
    can_buckle = m.column_elements > 1 and isinstance(draft.elements[elements[0]], FibreBeam)
    # Only what the mesh does not simulate is left to the limit.
    resistance_kN = weakest.out_of_plane_kN if can_buckle else weakest.least_kN
    axial = Gauge("column_buckling", (Compression(elements[0]),), 1 / resistance_kN, name, storey + 1)
    with_bending = replace(axial, sensors=(weakest.interaction(elements[0], elements[-1]),), scale=1.0)
    draft.gauges += [
        replace(axial, limit=m.column_buckling_limit or None),
        replace(with_bending, quantity="column_buckling_with_bending", limit=m.column_interaction_limit or None),
    ]
    foot, top = (draft.nodes[end] for end in ends)
    if can_buckle:
        drop, limit = Movement(ends[1], Y, base=ends[0]), m.column_shortening_limit or None
        draft.gauges.append(Gauge("column_shortening", (drop,), 1 / (top.y - foot.y), name, storey + 1, limit))
    frame.columns.append(StandingColumn(name, storey, top.x, top.y, weakest, m.column_buckling_limit))
