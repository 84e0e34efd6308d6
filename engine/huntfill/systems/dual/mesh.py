"""The two frames of a dual one, each meshed as its own system, and the floors that tie them."""

from __future__ import annotations

from itertools import pairwise

from huntfill.systems.dual.keys import DualFrame
from huntfill.systems.dual.pair import MOMENT
from huntfill.systems.frame_draft import FrameDraft
from huntfill.systems.mesher import Mesher
from huntfill.systems.moment.mesh import MomentMesher
from huntfill.systems.registry import system_of


class DualMesher(Mesher[DualFrame]):
    predicts_hinges = True

    def __init__(self, building: DualFrame, frame: FrameDraft) -> None:
        super().__init__(building, frame)
        braced, moment = building.braced_frame, building.moment_frame
        self._braced = system_of(braced).mesher(braced, frame)
        self._moment = MomentMesher(moment, frame.beside(MOMENT, moment, building.width_m - moment.width_m))

    def add_bracing(self, storey: int) -> None:
        self._braced.add_bracing(storey)

    def add_framing(self, storey: int) -> None:
        self._braced.add_framing(storey)
        self._moment.add_framing(storey)
        # The slab takes the floor's inertia to the moment frame. The braced frame's beams were not sized for that.
        braced = (self.frame.joint(storey + 1, line) for line in range(self.building.bays + 1))
        for ends in pairwise((*braced, self._moment.frame.joint(storey + 1, 0))):
            self.frame.tie_along_floor(*ends)
