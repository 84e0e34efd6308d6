"""What the native solver and the pictures need of a measured script: its mesh and its outline."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from numbers import Integral, Real
from typing import Any

import numpy as np

from huntfill.quantities import METRES
from huntfill.solvers.history import HistorySettings, Shaking
from huntfill.solvers.modal import Modal
from huntfill.solvers.opensees.scripts.building import build_script, needed_commands
from huntfill.solvers.opensees.scripts.given import Given
from huntfill.solvers.opensees.scripts.history import ladder_for, rayleigh_factors
from huntfill.solvers.opensees.scripts.surveying import is_spring
from huntfill.user_models.captured_model import CapturedModel
from huntfill.user_models.commands import Argument, Command
from huntfill.user_models.meshing.script_mesh import mesh_of_script
from huntfill.user_models.outline import Outline
from huntfill.user_models.user_model import UserModel

_MOST_DRAWN = 20_000  # elements
_TIMED_STEPS = 12
_TIMED_G = 0.5


def with_mesh(model: UserModel, given: Sequence[Given], modal: Modal, vertical: int | None) -> UserModel:
    domain, observe = build_script(model)
    ops = domain.ops
    factors = {tag: ops.getLoadFactor(tag) for tag in ops.getPatterns()}
    mesh, lacks = mesh_of_script(model, _commands(model, given, modal), factors)
    if observe and not isinstance(model, CapturedModel):
        mesh, lacks = None, (*lacks, "`observe()`, which runs Python after each step")
    outline = _outline(ops, model, vertical) if vertical and len(ops.getEleTags()) <= _MOST_DRAWN else None
    model = replace(model, mesh=mesh, outline=outline, measured=replace(model.measured, native_lacks=lacks))
    if mesh is None:
        return model
    _ = mesh.digest, mesh.gauges_digest  # they travel with it, or each job would work them out again
    step_s = HistorySettings().step_s(modal.periods_s[0])
    shaking = Shaking(_TIMED_G * np.sin(np.linspace(0, 2 * np.pi, _TIMED_STEPS + 1)), step_s)
    ladder, started = ladder_for(domain, model, shaking), time.process_time()
    steps = next((step for step in range(1, _TIMED_STEPS) if not ladder.advance(step_s)), _TIMED_STEPS - 1)
    return replace(model, opensees_pace=(time.process_time() - started) / (steps * step_s))


def _commands(model: UserModel, given: Sequence[Given], modal: Modal) -> Iterator[Command]:
    """All that OpenSees gets before the ground shakes."""
    if isinstance(model, CapturedModel):
        yield from needed_commands(model)
    else:
        yield from (replace(one.command, args=tuple(map(_plain, one.command.args))) for one in given)
    if model.damping:
        mass, stiffness = rayleigh_factors(model, modal.rayleigh(model.damping))
        is_initial = model.damping.stiffness == "initial"
        yield Command("rayleigh", (mass, 0.0, stiffness * is_initial, stiffness * (not is_initial)))


def _plain(value: Any) -> Argument:
    """A `build()` may pass numpy's numbers."""
    return int(value) if isinstance(value, Integral) else float(value) if isinstance(value, Real) else str(value)


def _outline(ops: Any, model: UserModel, vertical: int) -> Outline:
    frame, tags = model.frame, sorted(ops.getNodeTags())
    position = {tag: index for index, tag in enumerate(tags)}
    points = np.array([ops.nodeCoord(tag) for tag in tags])[:, [frame.direction - 1, vertical - 1]]
    points -= points[:, 0].min(), points[position[frame.floor_nodes[0]], 1] - frame.storey_heights[0]
    ends = {tag: [position[node] for node in ops.eleNodes(tag)] for tag in ops.getEleTags()}
    bars = [
        (tag, pair)
        for tag, nodes in ends.items()
        for pair in zip(nodes, nodes[1:] + nodes[: len(nodes) > 2], strict=False)
    ]
    at = tuple((x, y) for x, y in (points * METRES[frame.length_unit]).round(4).tolist())
    springs = [pair for tag, pair in bars if is_spring(ops, tag)]
    leaders = ops.getRetainedNodes()
    ties = ((position[tag], position[other]) for tag in leaders for other in ops.getConstrainedNodes(tag))
    joined = set().union(*ends.values(), map(position.get, leaders))
    fixed = {position[tag]: ops.getFixedDOFs(tag) for tag in ops.getFixedNodes() if position[tag] in joined}
    supports = tuple(node for node, freedoms in fixed.items() if frame.direction in freedoms)
    turning = 3 if len(ops.nodeCoord(tags[0])) == 2 else 9 - frame.direction - vertical  # about the third axis
    return Outline(
        tuple(tags),
        (frame.direction, vertical),
        at,
        bars=tuple(pair for _, pair in bars),
        springs=tuple(i for i, j in springs if at[i] == at[j]),
        supports=supports,
        elements=tuple(tag for tag, _ in bars),
        links=tuple((i, j) for i, j in springs if at[i] != at[j]),
        clamped=tuple(node for node in supports if turning in fixed[node]),
        ties=tuple((i, j) for i, j in ties if at[i] != at[j]),
    )
