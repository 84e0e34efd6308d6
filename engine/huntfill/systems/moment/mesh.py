"""One storey of a moment frame, as elements and springs."""

from __future__ import annotations

from dataclasses import dataclass

from huntfill.members import hinge_regressions as regressions
from huntfill.members.hinge_regressions import MemberHinge
from huntfill.members.hinged_members import RIGID, End, Piece, add_elastic, add_hinged
from huntfill.members.panel_zones import panel_curve, scissors
from huntfill.mesh.parts import ROTATION
from huntfill.mesh.sections import Box, ISection, Shape, Tube, radius_of_gyration
from huntfill.mesh.springs import Spring
from huntfill.systems.columns import gauge_column, resistance_of
from huntfill.systems.frame_draft import FrameDraft
from huntfill.systems.mesher import Mesher
from huntfill.systems.moment.keys import MomentFrame

USUAL_UNBRACED_RATIO = 50.0  # Lb / ry of a beam whose restraints are not given
_SHORTEST_M = 0.005  # a hinge nearer to its joint than this is put into it
_LEAST_CLEAR_SHARE = 0.3  # of a bay or a storey, that the joints must leave
_MOST_AXIAL_RATIO = 0.9


class MomentMesher(Mesher[MomentFrame]):
    predicts_hinges = True

    def add_framing(self, storey: int) -> None:
        building, frame = self.building, self.frame
        members, lines = StoreyMesher(building, frame, storey), range(building.bays + 1)
        for line in lines:
            members.add_column(line)
            frame.draft.add_weight(frame.joint(storey + 1, line), building.joint_load_kN(storey, line))
        beam_joints = [members.add_panel(line) for line in lines]
        for bay in range(building.bays):
            members.add_beam(bay, beam_joints[bay], beam_joints[bay + 1])


@dataclass(frozen=True)
class StoreyMesher:
    building: MomentFrame
    frame: FrameDraft
    index: int

    def add_column(self, line: int) -> None:
        frame, index, draft = self.frame, self.index, self.frame.draft
        name = frame.named(index, f"column {line + 1}")
        own, height = frame.begin_member(self.building, "column", name), self.building.storey[index].height_m
        storeys = (own.foot_storey(index), index)
        lower, upper = (own.column(storey, line) for storey in storeys)
        below, above = (self._inside_joint(own.storey[i].shape("beam")) if i >= 0 else 0.0 for i in (index - 1, index))
        clear, splice = height - below - above, own.storey[index].splice_m or height / 2
        if clear < _LEAST_CLEAR_SHARE * height or not below < splice < height - above:
            frame.refuse(index, "height_m", "the beams leave too little of the column, or a splice lies in a joint.")
        foot = self._reach(frame.joint(index, line), 1j * below, [Piece(below, RIGID * self._EI(lower))], lower)
        top = self._reach(frame.joint(index + 1, line), -1j * above, [Piece(above, RIGID * self._EI(upper))], upper)
        ends: list[End | None] = [
            self._column_end(own, f"{name} {end}", storey, line, clear)
            for end, storey in zip(("foot", "top"), storeys, strict=True)
        ]
        if index == 0 and own.base == "pinned":
            ends[0] = None
        pieces = [Piece(splice - below, self._EI(lower)), Piece(height - above - splice, self._EI(upper))]
        area = clear / (pieces[0].length_m / lower.area + pieces[1].length_m / upper.area)
        m, first = own.modelling, len(draft.springs)
        element = add_hinged(draft, (foot, top), pieces, area, ends, m.hinge_damping_factor)
        frame.gauge_springs(first, "hinge_rotation", index, m.hinge_rotation_limit)
        joints = frame.joint(index, line), frame.joint(index + 1, line)
        resistances = [resistance_of(own, index, shape) for shape in (lower, upper)]
        gauge_column(frame, m, name, index, joints, [element], resistances)

    def add_panel(self, line: int) -> int:
        """Returns the node that the beams turn with."""
        frame, index = self.frame, self.index
        joint = frame.joint(index + 1, line)
        own = frame.begin_member(self.building, "column", frame.named(index, f"column {line + 1}"))
        keys, m, column = own.storey[index], own.modelling, own.column(index, line)
        if m.panel_zone == "none":
            return joint
        depth, heights = keys.shape("beam").h, [storey.height_m for storey in own.storey[index : index + 2]]
        if given := (own.is_inner(line) and keys.inner_panel) or keys.panel:
            curve = own.panel[given].gamma_y, own.panel[given].moments_kNm
        elif isinstance(column, Tube):
            frame.refuse(index, "column", f'{column.name} has no rule for its panel. Give one, or panel_zone = "none".')
        else:
            fy, doubler = own.expected_fy("column"), own.doubler_m(index, line)
            curve = panel_curve(column, doubler, depth, fy, frame.draft.E, m.panel_hardening)
        r = 1 - column.h / own.bay_m - depth * len(heights) / sum(heights)
        if r < _LEAST_CLEAR_SHARE:
            frame.refuse(
                index, "column", "the joints take up most of the bay and the storey. Check bay_m and height_m."
            )
        beams = frame.draft.hinge(joint)
        name = frame.named(index, f"panel {line + 1}")
        frame.draft.springs.append(Spring(name, joint, beams, ROTATION, scissors(curve, r), m.panel_damping_factor))
        frame.gauge_springs(len(frame.draft.springs) - 1, "panel_rotation", index)
        return beams

    def add_beam(self, bay: int, left: int, right: int) -> None:
        frame, index = self.frame, self.index
        name = frame.named(index, f"beam {bay + 1}")
        own = frame.begin_member(self.building, "beam", name)
        shape, offset, m = own.storey[index].shape("beam"), own.hinge_offset_m(index), own.modelling
        factor = m.beam_inertia_factor or (regressions.SLAB_INERTIA_FACTOR if own.composite_slab else 1.0)
        EI = factor * self._EI(shape)
        half_cut = Piece(0.0, EI)
        if own.reduced_beam_section and isinstance(shape, ISection):
            half_cut = Piece(
                regressions.CUT_LENGTH * shape.h / 2, EI * regressions.cut_inertia(shape) / shape.inertia()
            )
        faces = [self._inside_joint(own.column(index, line)) for line in (bay, bay + 1)]
        span = own.bay_m - sum(faces) - 2 * offset
        if span < _LEAST_CLEAR_SHARE * own.bay_m + 2 * half_cut.length_m:
            frame.refuse(index, "beam", "its hinges lie too near each other. Check bay_m and the hinges' offset.")
        cut = min(half_cut.length_m, offset)
        stub = [Piece(offset - cut, EI), Piece(cut, half_cut.EI)]
        start, end = (
            self._reach(joint, way * (face + offset), [Piece(face, RIGID * EI), *stub], shape)
            for joint, way, face in zip((left, right), (1, -1), faces, strict=True)
        )
        ends = [self._beam_end(own, f"{name} {side}", span) for side in ("left", "right")]
        pieces = [half_cut, Piece(span - 2 * half_cut.length_m, EI), half_cut]
        add_hinged(frame.draft, (start, end), pieces, shape.area, ends, m.hinge_damping_factor)
        frame.gauge_springs(len(frame.draft.springs) - len(ends), "hinge_rotation", index, m.hinge_rotation_limit)

    def _EI(self, shape: Shape) -> float:
        return self.frame.draft.E * shape.inertia()

    def _inside_joint(self, crossing: Shape) -> float:
        return 0.0 if self.building.modelling.panel_zone == "none" else crossing.h / 2

    def _reach(self, joint: int, step: complex, pieces: list[Piece], shape: Shape) -> int:
        """The node at which a hinge stands, at the end of a stub from the joint."""
        if abs(step) < _SHORTEST_M:
            return joint
        draft = self.frame.draft
        tip = draft.node(draft.nodes[joint].x + step.real, draft.nodes[joint].y + step.imag)
        add_elastic(draft, joint, tip, pieces, shape.area)
        return tip

    def _beam_end(self, own: MomentFrame, name: str, span_m: float) -> End:
        keys = own.storey[self.index]
        shape = keys.shape("beam")
        if keys.beam_hinge:
            return self._given(own, "beam", name, keys.beam_hinge)
        if not isinstance(shape, ISection):
            self.frame.refuse(self.index, "beam", f"no regression covers {shape.name} as a beam. Give its beam_hinge.")
        unbraced = own.modelling.beam_unbraced_m or USUAL_UNBRACED_RATIO * radius_of_gyration(shape, "weak")
        hinge = regressions.beam_hinge(shape, own.expected_fy("beam"), span_m, unbraced, own.reduced_beam_section)
        return self._predicted(own, "beam", name, shape, regressions.with_slab(hinge) if own.composite_slab else hinge)

    def _column_end(self, own: MomentFrame, name: str, storey: int, line: int, clear_m: float) -> End:
        """`storey` is the one whose section stands at this end."""
        keys, shape, fy = own.storey[storey], own.column(storey, line), own.expected_fy("column")
        # An outer column's values do not pass to an inner column of another section.
        outer = keys.shape("column")
        is_alike = shape == outer or (isinstance(shape, ISection) and shape.is_like(outer))
        shared = keys.column_hinge if is_alike else None
        if given := (own.is_inner(line) and keys.inner_column_hinge) or shared:
            return self._given(own, "column", name, given)
        nu = sum(own.joint_load_kN(above, line) for above in range(self.index, len(own.storey))) / (shape.area * fy)
        role = own.column_role(storey, line)
        if nu > _MOST_AXIAL_RATIO:
            self.frame.refuse(storey, role, f"gravity takes {nu:.0%} of its squash load. Check gravity_share.")
        if isinstance(shape, ISection):
            hinge = regressions.wide_flange_column_hinge(shape, fy, clear_m, nu)
        elif isinstance(shape, Box):
            hinge = regressions.hollow_column_hinge(shape, fy, self.frame.draft.E, nu, own.modelling.hollow_column_rule)
        else:
            self.frame.refuse(storey, role, f"no regression covers {shape.name}. Give its {role}_hinge.")
        return self._predicted(own, "column", name, shape, hinge)

    def _given(self, own: MomentFrame, role: str, name: str, table: str) -> End:
        return End(
            name, own.modelling.scaled(role, own.hinge[table].as_hinge()), True, own.hinge[table].stiffness_kNm_rad
        )

    def _predicted(self, own: MomentFrame, role: str, name: str, shape: Shape, hinge: MemberHinge) -> End:
        self.frame.untested += [(role, shape.name, finding) for finding in hinge.outside]
        return End(name, own.modelling.scaled(role, hinge))
