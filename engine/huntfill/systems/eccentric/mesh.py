"""Each beam of an eccentric frame: fibres outside the link, and the link as a spring between elastic halves."""

from __future__ import annotations

from huntfill.members.hinged_members import Piece, add_elastic
from huntfill.mesh.parts import ROTATION, X, Y
from huntfill.mesh.springs import Spring
from huntfill.systems.braced.mesh import BracedMesher
from huntfill.systems.eccentric.keys import EccentricFrame


class EccentricMesher(BracedMesher[EccentricFrame]):
    def add_beam(self, storey: int, bay: int) -> None:
        building, frame = self.building, self.frame
        draft, level, link = frame.draft, storey + 1, building.link(storey)
        start, end = (frame.joint(level, diagonal.top) for diagonal in building.diagonals(storey, bay))
        left, right = frame.joint(level, bay), frame.joint(level, bay + 1)
        load, outside = building.beam_load_kN(storey), 1 - link.length_m / building.bay_m
        for node, share in (
            (left, outside / 4),
            (start, 0.5 - outside / 4),
            (end, 0.5 - outside / 4),
            (right, outside / 4),
        ):
            draft.add_weight(node, share * load)
        pinned = building.beam_ends == "pinned"
        frame.add_fibre_member(storey, "beam", draft.hinge(left) if pinned else left, start)
        frame.add_fibre_member(storey, "beam", end, draft.hinge(right) if pinned else right)
        self._add_link(storey, frame.named(storey, f"link {bay + 1}"), start, end)

    def _add_link(self, storey: int, name: str, start: int, end: int) -> None:
        building, frame, draft = self.building, self.frame, self.frame.draft
        link, role = building.link(storey), building.link_role(storey)
        own = frame.begin_member(building, "link", name)
        m = own.modelling
        fy = own.expected_fy("link" if m.link_fy_MPa else role)
        rotation = m.failure_rotation * link.between(1.0, m.long_link_failure_ratio)
        # The spring stands in the middle, so that the link is the same from both sides.
        near = draft.node(draft.nodes[start].x + link.length_m / 2, draft.nodes[start].y)
        far = draft.follower(near, (X, ROTATION))
        for i, j in ((start, near), (far, end)):
            add_elastic(draft, i, j, [Piece(link.length_m / 2, draft.E * link.shape.inertia())], link.shape.area)
        draft.springs.append(Spring(name, near, far, Y, link.spring(fy, draft.E, rotation), m.breakable_damping_factor))
        frame.gauge_springs(len(draft.springs) - 1, "link_rotation", storey, m.link_rotation_limit, 1 / link.length_m)
