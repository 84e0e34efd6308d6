"""Braced bays of fibre members, and between them moment bays of hinged ones.

A shared column is of fibres, since its axial force swings with the braces'. It runs through its joints on the
centreline, which stands for their panel zones.
"""

from __future__ import annotations

from huntfill.systems.braced.mesh import BracedMesher
from huntfill.systems.columns import add_fibre_column
from huntfill.systems.dual.pair import MOMENT
from huntfill.systems.frame_draft import FrameDraft
from huntfill.systems.mesher import Mesher
from huntfill.systems.moment.mesh import StoreyMesher
from huntfill.systems.shared_dual.keys import MomentBays, SharedDualFrame


class SharedDualMesher(Mesher[SharedDualFrame]):
    predicts_hinges = True

    def __init__(self, building: SharedDualFrame, frame: FrameDraft) -> None:
        super().__init__(building, frame)
        self._braced = BracedMesher(building.braced_frame, frame)
        self._moment_frames: dict[tuple[int, ...], MomentBays] = {}

    def add_bracing(self, storey: int) -> None:
        self._braced.add_bracing(storey)

    def add_framing(self, storey: int) -> None:
        building = self.building
        beam_joints = [self._add_line(storey, line) for line in range(building.bays + 1)]
        for bay in range(building.bays):
            if bay in building.moment_bay_indices:
                self._hinged(storey, (bay,)).add_beam(bay, beam_joints[bay], beam_joints[bay + 1])
            else:
                self.add_beam(storey, bay)

    def _add_line(self, storey: int, line: int) -> int:
        """A column and the joint on top of it. Returns the node that the moment bays' beams turn with."""
        building, frame = self.building, self.frame
        joint, beside = frame.joint(storey + 1, line), tuple(building.moment_bays_beside(line))
        frame.draft.add_weight(joint, building.column_load_kN + len(beside) * building.beam_load_kN(storey) / 2)
        if line in building.shared_lines:
            add_fibre_column(frame, storey, line)
            return joint
        members = self._hinged(storey, beside)
        members.add_column(line)
        return members.add_panel(line)

    def _hinged(self, storey: int, bays: tuple[int, ...]) -> StoreyMesher:
        if bays not in self._moment_frames:
            self._moment_frames[bays] = self.building.moment_frame_with_beams_of(bays)
        moment = self._moment_frames[bays]
        grid = self.frame.beside(MOMENT, moment, 0.0)
        grid.joints = self.frame.joints
        return StoreyMesher(moment, grid, storey)
