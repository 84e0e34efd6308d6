"""A script's constraints between nodes."""

from __future__ import annotations

from collections.abc import Mapping

from huntfill.mesh.parts import ROTATION, Tie, X, Y
from huntfill.user_models.commands import Command
from huntfill.user_models.meshing.arguments import ANY_COUNT, NotUnderstood, title
from huntfill.user_models.meshing.definitions import Definitions


def ties_of(script: Definitions, positions: Mapping[int, int]) -> tuple[Tie, ...]:
    found = []
    for command in script.constraints:
        with script.lacks.noting(command):
            found += _ties(command, script, positions)
    return tuple(found)


def _ties(command: Command, script: Definitions, positions: Mapping[int, int]) -> list[Tie]:
    is_link = command.name == "rigidLink"
    numbers = script.lacks.read(command, command.args[is_link:], [2] if is_link else ANY_COUNT[3:]).numbers
    if command.name == "rigidDiaphragm":
        way, leader, *followers = numbers
        if way != 1:
            raise NotUnderstood(f"{title(command)} along axis {way}")
        return [Tie(positions[leader], positions[follower], (X,)) for follower in followers]
    leader, follower = positions[numbers[0]], positions[numbers[1]]
    if not is_link:
        if not {number - 1 for number in numbers[2:]} <= set(script.freedoms):
            raise NotUnderstood(f"{title(command)} in a freedom that the nodes do not have")
        return [Tie(leader, follower, tuple(sorted({number - 1 for number in numbers[2:]})))]
    if command.args[0] == "bar":
        return [Tie(leader, follower, script.freedoms[: script.dimensions])]
    if command.args[0] == "beam" and ROTATION in script.freedoms:
        return [Tie(leader, follower, (X, Y, ROTATION), rigid=True)]
    raise NotUnderstood(title(command))
