"""The springs and trusses whose deformation must be read from their nodes.

OpenSees gives as their deformation the strain that their material reports. That of a MinMax stands still once it has
failed, and that of a material with an initial stress starts from the strain which gives that stress.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import takewhile

from huntfill.user_models.commands import Argument, Command
from huntfill.user_models.script_file import Quantity

_FALSE = ("MinMax", "MinMaxMaterial", "InitStress", "InitStressMaterial")
_PASS_IT_ON = ("Fatigue", "Multiplier", "PathIndependent", "Penalty", "TensionOnly")
_STEEL02_STRESS = 12  # the place of its initial stress


def falsely_strained(commands: Iterable[Command], quantities: Mapping[str, Quantity]) -> dict[int, Command]:
    """By tag, of the elements whose deformation is a quantity. One that is added under load starts from there."""
    watched = {tag for one in quantities.values() if one.response == "deformation" for tag in one.elements}
    materials: set[Argument] = set()
    found = {}
    for command in _before_gravity(commands if watched else ()):
        if command.name == "uniaxialMaterial" and _reports_falsely(command, materials):
            materials.add(command.args[1])
        elif command.name == "element" and command.args[1] in watched and materials.intersection(_materials(command)):
            found[int(command.args[1])] = command
    return found


def numbers_after(flag: str, command: Command) -> list[float]:
    words = command.args[command.args.index(flag) + 1 :] if flag in command.args else ()
    return [float(word) for word in takewhile(lambda word: not isinstance(word, str), words)]


def _before_gravity(commands: Iterable[Command]) -> Iterator[Command]:
    has_loads = False
    for command in commands:
        has_loads |= command.name in ("load", "eleLoad")
        if has_loads and command.name == "analyze":
            return
        yield command


def _reports_falsely(material: Command, earlier: set[Argument]) -> bool:
    kind, words = material.args[0], material.args
    if kind == "Steel02":
        return any(words[_STEEL02_STRESS:])
    return kind in _FALSE or (kind in _PASS_IT_ON and words[2] in earlier)


def _materials(element: Command) -> Iterable[Argument]:
    if element.args[0] == "zeroLength":
        return numbers_after("-mat", element)
    return element.args[5:6] if str(element.args[0]).lower() in ("truss", "corottruss") else ()
