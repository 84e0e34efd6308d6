"""A building to its nonlinear mesh."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from huntfill.building.building import Building
from huntfill.errors import InputError
from huntfill.mesh.parts import Mesh
from huntfill.systems.frame_draft import ByMember, FrameDraft, MemberName
from huntfill.systems.gravity_check import buckling_under_gravity
from huntfill.systems.gravity_mesh import add_rest_of_building
from huntfill.systems.registry import system_of


def build_mesh(building: Building, source: str = "", by_member: ByMember | None = None) -> Mesh:
    """`source` names the file in messages. `by_member` holds the modelling settings in which members differ."""
    building.require_members(source or building.name)
    return _build(FrameDraft(building, source or building.name, by_member or {}))


def require_standing(building: Building, source: str | Path) -> None:
    """Refuse to analyse a frame that gravity alone brings down."""
    frame = _drafted(building)
    _require_columns(frame, source)
    if frame.fallen_beams:
        raise InputError(
            f"{source}: the frame falls under gravity alone: {frame.fallen_beams[0]}. Give it larger beams, or check"
            " the weights, gravity_share and the loads in [design]."
        )


def require_standing_columns(building: Building, source: str | Path) -> None:
    """For a design check, which has its own say on beams. What else the mesh may lack is left to `build_mesh`."""
    frame = FrameDraft(building, building.name, {})
    with suppress(InputError):
        _build(frame)
    _require_columns(frame, source)


def _require_columns(frame: FrameDraft, source: str | Path) -> None:
    if worst := next(buckling_under_gravity(frame.columns, frame.draft.nodes), None):
        limit = frame.building.modelling.column_buckling_limit
        lead = "the frame buckles" if limit == 1 else f"the frame reaches its column_buckling_limit of {limit:g}"
        raise InputError(
            f"{source}: {lead} under gravity alone: {worst}. Give it larger columns, or check the weights and"
            " gravity_share. If they are held between floors, lower modelling.column_length_factor."
        )


def member_names(building: Building) -> list[MemberName]:
    return list(_drafted(building).begun)


def hinge_warnings(building: Building) -> list[str]:
    """Where members are outside the range of their regressions."""
    return _hinge_warnings(_drafted(building)) if system_of(building).mesher.predicts_hinges else []


def _drafted(building: Building) -> FrameDraft:
    frame = FrameDraft(building, building.name, {})
    _build(frame)
    return frame


def _build(frame: FrameDraft) -> Mesh:
    building, draft, floors, bracing_masses = frame.building, frame.draft, [], []
    mesher = system_of(building).mesher(building, frame)
    for index in range(len(building.storey)):
        draft.member_mass_t = 0.0
        mesher.add_bracing(index)
        bracing_masses.append(draft.member_mass_t)
    for index, bracing_mass in enumerate(bracing_masses):
        draft.member_mass_t = bracing_mass
        mesher.add_framing(index)
        floors.append(frame.add_floor(index))
    draft.modelling = building.modelling  # in place of the last member's own
    add_rest_of_building(frame, floors)
    draft.modelling = building.modelling
    return draft.finish(floors)


def _hinge_warnings(frame: FrameDraft) -> list[str]:
    """One for the whole frame, which names each finding once."""
    found = defaultdict(list)
    for role, section, (quantity, value, low, high) in frame.untested:
        found[role, quantity, f"{low:g} to {high:g}"].append((section, value))
    findings = []
    for (role, quantity, tested), members in found.items():
        sections, values = zip(*members, strict=True)
        span = " to ".join(f"{value:g}" for value in sorted({min(values), max(values)}))
        findings.append(
            f"{quantity} is {span} in the {role}s of {', '.join(dict.fromkeys(sections))} (tested: {tested})"
        )
    lead = "Some hinges are uncertain, since their members are outside the tested range"
    return [f"{lead}: {'; '.join(findings)}."] if findings else []
