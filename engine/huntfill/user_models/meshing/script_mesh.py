"""The mesh of a user's model, or else all that keeps it from having one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from huntfill.mesh.parts import ROTATION, Beam, Mesh, Node, X, Y
from huntfill.quantities import METRES
from huntfill.user_models.captured_model import CapturedModel
from huntfill.user_models.commands import Command
from huntfill.user_models.meshing.arguments import Lacks
from huntfill.user_models.meshing.definitions import Definitions, ScriptUnits
from huntfill.user_models.meshing.elements import Elements, ScriptElement
from huntfill.user_models.meshing.gravity import Gravity, gravity_of
from huntfill.user_models.meshing.quantities import gauges_of
from huntfill.user_models.meshing.ties import ties_of
from huntfill.user_models.user_model import SCRIPT_KILONEWTONS, UserModel

REVISION = 1  # raise it with any change to how scripts become meshes that alters their results
_MOST_GRAVITY_STEPS = 50


class ScriptMesh(NamedTuple):
    mesh: Mesh | None  # its nodes are in the order of their tags
    lacks: tuple[str, ...]


def mesh_of_script(model: UserModel, commands: Iterable[Command], load_factors: Mapping[int, float]) -> ScriptMesh:
    """The commands are all that OpenSees gets before the ground shakes, so they end with any `damping_ratio`."""
    frame, lacks = model.frame, Lacks()
    script = Definitions(commands, ScriptUnits(METRES[frame.length_unit], SCRIPT_KILONEWTONS[frame.force_unit]), lacks)
    if not script.is_plane:
        return ScriptMesh(None, lacks.listed())
    positions = {tag: position for position, tag in enumerate(sorted(script.nodes))}
    elements = Elements(script, positions).by_tag()
    ties, modal_damping = ties_of(script, positions), script.damping.modal()
    gravity = gravity_of(script, elements, load_factors)
    _note_keys(model, lacks)
    if listed := lacks.listed():
        return ScriptMesh(None, listed)
    floors = zip(model.floors, frame.floor_nodes, strict=True)
    quantities = model.settings.quantities if isinstance(model, CapturedModel) else {}
    mesh = Mesh(
        tuple(_node(script, tag, gravity) for tag in positions),
        ties,
        tuple(_loaded(element, tag, gravity) for tag, element in elements.items()),
        tuple(replace(floor, nodes=(positions[tag],)) for floor, tag in floors),
        damping=None,
        modal_damping=modal_damping,
        gravity_steps=min(script.gravity_steps, _MOST_GRAVITY_STEPS) or None,
        base=positions[model.mends.base_nodes[1]] if model.mends.base_nodes else None,
        gauges=tuple(gauges_of(quantities, positions, elements, script.units)),
        element_tags=tuple(elements),
    )
    return ScriptMesh(mesh, ())


def _note_keys(model: UserModel, lacks: Lacks) -> None:
    if model.frame.direction != 1:
        lacks.add(f"direction = {model.frame.direction}")
    if model.frame.corner_nodes:
        lacks.add("corner_nodes")


def _node(script: Definitions, tag: int, gravity: Gravity) -> Node:
    node, (metres, _), tonnes = script.nodes[tag], script.units, script.units.tonnes
    along, upward, turning = gravity.on_nodes[tag].tolist()
    return Node(
        node.at[X] * metres,
        node.at[Y] * metres,
        tuple(freedom for freedom in (X, Y, ROTATION) if freedom in node.fixed or freedom not in script.freedoms),
        (node.mass[X] * tonnes, node.mass[Y] * tonnes, node.mass[ROTATION] * tonnes * metres**2),
        load=(along, upward, turning),
        mass_damping=script.damping.of_nodes.get(tag, 0.0),
    )


def _loaded(element: ScriptElement, tag: int, gravity: Gravity) -> ScriptElement:
    if not (isinstance(element, Beam) and tag in gravity.on_beams):
        return element
    along, across = gravity.on_beams[tag].tolist()
    return replace(element, load_kN_m=(along, across))
