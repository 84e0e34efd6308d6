"""The loads that a script's frame stands under."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from huntfill.mesh.parts import ROTATION, Beam, X, Y
from huntfill.quantities import Array
from huntfill.user_models.commands import Command
from huntfill.user_models.meshing.arguments import ANY_COUNT, NotUnderstood
from huntfill.user_models.meshing.definitions import Definitions
from huntfill.user_models.meshing.elements import ScriptElement


class Gravity(NamedTuple):
    """By the script's tags, in our units."""

    on_nodes: dict[int, Array]  # along X and Y, and a moment
    on_beams: dict[int, Array]  # along each, and across it


def gravity_of(script: Definitions, elements: Mapping[int, ScriptElement], factors: Mapping[int, float]) -> Gravity:
    """`factors` are those at which OpenSees holds each pattern in the end, however the script got there."""
    found, units = Gravity(defaultdict(lambda: np.zeros(3)), defaultdict(lambda: np.zeros(2))), script.units
    of_forces = np.array([units.of_force(freedom) for freedom in (X, Y, ROTATION)])
    for pattern, command in script.loads:
        factor = factors.get(pattern, 0.0)
        with script.lacks.noting(command):
            if command.name == "load":
                node, *forces = script.lacks.read(command, command.args, ANY_COUNT[2:]).numbers
                found.on_nodes[node] += factor * of_forces * script.by_freedom(forces)
                continue
            tags, load = _on_span(command, script)
            for tag in filter(elements.__contains__, tags):
                if not isinstance(elements[tag], Beam):
                    raise NotUnderstood("`eleLoad` on an element that is no beam")
                found.on_beams[tag] += factor * load * units.kilonewtons / units.metres
    return found


def _on_span(command: Command, script: Definitions) -> tuple[list[int], Array]:
    at = command.args.index("-type")
    kind = str(command.args[at + 1]).lstrip("-")
    if kind != "beamUniform":
        raise NotUnderstood(f"`eleLoad -type -{kind}`")
    values = script.lacks.read(command, command.args[at + 2 :], ANY_COUNT[1:]).numbers
    if len(values) > 2:
        raise NotUnderstood("`eleLoad -type -beamUniform` that varies, or covers a part of the span")
    named = script.lacks.read(command, command.args[:at], [0], {"-ele": ANY_COUNT, "-range": [2]}).flags
    if len(named) != 1 or len(set(tags := named.get("-ele", []))) < len(tags):
        raise NotUnderstood("`eleLoad` with several lists of elements, or with an element twice")
    if ends := named.get("-range"):
        tags = [tag for tag in script.tagged["element"] if ends[0] <= tag <= ends[1]]
    across, along, *_ = *values, 0.0
    return tags, np.array([along, across], dtype=float)
