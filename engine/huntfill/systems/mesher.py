"""What a lateral system adds to a mesh."""

from __future__ import annotations

from itertools import pairwise
from typing import ClassVar, Generic

from huntfill.building.building import BuildingT
from huntfill.systems.columns import add_fibre_column
from huntfill.systems.frame_draft import FrameDraft


class Mesher(Generic[BuildingT]):
    """Adds one building's members to a draft, storey by storey from 0."""

    predicts_hinges: ClassVar[bool] = False  # by regressions, whose range is checked only as they are drafted

    def __init__(self, building: BuildingT, frame: FrameDraft) -> None:
        self.building, self.frame = building, frame

    def add_bracing(self, storey: int) -> None:
        """Add what stands between the columns. All storeys get theirs first, so that beams find the joints it needs."""

    def add_framing(self, storey: int) -> None:
        """Add the storey's columns, and the beams on top of them: by default of fibres."""
        building, frame = self.building, self.frame
        for line in range(building.bays + 1):
            add_fibre_column(frame, storey, line)
            frame.draft.add_weight(frame.joint(storey + 1, line), building.column_load_kN)
        for bay in range(building.bays):
            self.add_beam(storey, bay)

    def add_beam(self, storey: int, bay: int) -> None:
        """It is split only where a brace or its gravity load needs a joint."""
        building, frame = self.building, self.frame
        level, draft = storey + 1, frame.draft
        load = building.beam_load_kN(storey)
        left, right = frame.joint(level, bay), frame.joint(level, bay + 1)
        nodes = [draft.hinge(end) if building.beam_ends == "pinned" else end for end in (left, right)]
        if load or (level, bay + 0.5) in frame.joints:
            nodes.insert(1, frame.joint(level, bay + 0.5))
            # Half at mid-span gives a simple beam the moment of the same load spread evenly.
            for node, share in ((left, 0.25), (nodes[1], 0.5), (right, 0.25)):
                draft.add_weight(node, share * load)
            self._note_if_falling(storey, nodes[1])
        for i, j in pairwise(nodes):
            frame.add_fibre_member(storey, "beam", i, j)

    def _note_if_falling(self, storey: int, middle: int) -> None:
        """Hardening would find it an equilibrium, metres below its floor. One that braces prop is left to them."""
        building, shape = self.building, self.building.storey[storey].shape("beam")
        load, hinges = building.beam_load_kN(storey), 1 if building.beam_ends == "pinned" else 2
        plastic_kN = 8 * hinges * shape.plastic_modulus() * building.expected_fy("beam") / building.bay_m
        if load > plastic_kN and not any(middle in (one.i, one.j) for one in self.frame.draft.elements):
            self.frame.fallen_beams.append(
                f"the beam of storey {storey + 1} ({shape.name}) carries {load:.0f} kN, and is a mechanism at"
                f" {plastic_kN:.0f} kN"
            )
