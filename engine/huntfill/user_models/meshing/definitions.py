"""What a script has defined once all of its commands are given. They are read in order, as OpenSees reads them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from huntfill.mesh.parts import ROTATION, X, Y
from huntfill.user_models.commands import Command
from huntfill.user_models.meshing.arguments import ANY_COUNT, Lacks, NotUnderstood, title
from huntfill.user_models.meshing.damping import ScriptDamping

_FREEDOMS = {(1, 1): (X,), (2, 2): (X, Y), (2, 3): (X, Y, ROTATION)}  # by -ndm and -ndf
_SAME_COORDINATE = 1e-10  # in `fixX` and `fixY`
_BY_TAG = ("uniaxialMaterial", "section", "beamIntegration", "geomTransf", "element")
_PARTS_OF_SECTIONS = ("patch", "layer", "fiber")
_CONSTRAINTS = ("equalDOF", "rigidLink", "rigidDiaphragm")
_SUPPORTS = ("fix", "fixX", "fixY")
# They say how and when gravity is analysed. What counts is the factor at which each pattern then stands.
_OF_ANALYSES = """algorithm analysis constraints domainChange initialize loadConst numberer record recorder setTime
    system test timeSeries wipe wipeAnalysis"""
# They define what acts only through an element or a material, which is then refused.
_IDLE = """addToParameter damping frictionModel hystereticBackbone limitCurve nDMaterial parameter stiffnessDegradation
    strengthDegradation unloadingRule"""
_PASSED_OVER = frozenset([*_OF_ANALYSES.split(), *_IDLE.split()])


class ScriptUnits(NamedTuple):
    """What one of the script's units is in ours."""

    metres: float
    kilonewtons: float

    @property
    def tonnes(self) -> float:
        return self.kilonewtons / self.metres

    def of_movement(self, freedom: int) -> float:
        return 1.0 if freedom == ROTATION else self.metres

    def of_force(self, freedom: int) -> float:
        return self.kilonewtons * self.metres / self.of_movement(freedom)


@dataclass
class ScriptNode:
    at: tuple[float, float]
    mass: list[float]
    fixed: set[int] = field(default_factory=set)


class Definitions:
    """In the script's own units, and by its own tags."""

    def __init__(self, commands: Iterable[Command], units: ScriptUnits, lacks: Lacks) -> None:
        self.units, self.lacks = units, lacks
        self.dimensions = 2
        self.freedoms: tuple[int, ...] = _FREEDOMS[2, 3]
        self.is_plane = True
        self.nodes: dict[int, ScriptNode] = {}
        self.tagged: dict[str, dict[int, Command]] = {name: {} for name in _BY_TAG}
        self.fibre_parts: dict[int, list[Command]] = {}  # by section
        self.constraints: list[Command] = []
        self.loads: list[tuple[int, Command]] = []  # each with its pattern
        self.damping = ScriptDamping(self.nodes, self.tagged["element"], lacks)
        self._section = self._pattern = 0
        self._integrator = "LoadControl"
        self.gravity_steps = 0
        readers = self._readers()
        for command in commands:
            if self.is_plane and command.name not in _PASSED_OVER:
                with lacks.noting(command):
                    readers.get(command.name, _unknown)(command)

    def _readers(self) -> dict[str, Callable[[Command], None]]:
        return {
            **dict.fromkeys(_BY_TAG, self._define),
            **dict.fromkeys(_PARTS_OF_SECTIONS, lambda part: self.fibre_parts[self._section].append(part)),
            **dict.fromkeys(_CONSTRAINTS, self._constrain),
            **dict.fromkeys(_SUPPORTS, self._fix),
            **dict.fromkeys(("load", "eleLoad"), lambda load: self.loads.append((self._pattern, load))),
            **self.damping.readers(),
            "model": self._model,
            "node": self._node,
            "mass": self._mass,
            "pattern": self._begin_pattern,
            "integrator": self._choose_integrator,
            "analyze": self._analyse,
            "remove": _remove,
        }

    def _model(self, command: Command) -> None:
        words = dict(zip(command.args, command.args[1:], strict=False))
        dimensions = int(words.get("-ndm", 2))
        count = int(words.get("-ndf", dimensions * (dimensions + 1) // 2))
        freedoms = _FREEDOMS.get((dimensions, count))
        if freedoms is None or (self.nodes and freedoms != self.freedoms):
            self.is_plane = False
            kind = f"a model with -ndm {dimensions} and -ndf {count}"
            raise NotUnderstood(kind if freedoms is None else "a model whose nodes differ in their freedoms")
        self.dimensions, self.freedoms = dimensions, freedoms

    def _node(self, command: Command) -> None:
        flags = {"-mass": ANY_COUNT, "-ndf": [1]}
        given = self.lacks.read(command, command.args, ANY_COUNT[1 + self.dimensions :], flags)
        tag, x, y, *_ = *given.numbers[: 1 + self.dimensions], 0.0
        self.nodes[tag] = ScriptNode((x, y), self.by_freedom(given.flags.get("-mass", [])))
        if given.value("-ndf", len(self.freedoms)) != len(self.freedoms):
            raise NotUnderstood("a model whose nodes differ in their freedoms")

    def _mass(self, command: Command) -> None:
        tag, *masses = self.lacks.read(command, command.args, ANY_COUNT[2:]).numbers
        self.nodes[tag].mass = self.by_freedom(masses)  # in place of any before
        self.damping.note_change()

    def by_freedom(self, values: list[Any]) -> list[float]:
        """OpenSees passes over those that the model has no freedom for."""
        return [*map(float, values[: len(self.freedoms)]), 0.0, 0.0, 0.0][:3]

    def _fix(self, command: Command) -> None:
        self._require_unloaded(command)
        given = self.lacks.read(command, command.args, ANY_COUNT[2:], {"-tol": [1]})
        where, *flags = given.numbers
        if command.name == "fix":
            nodes = [self.nodes[where]]
        else:
            axis, reach = (X if command.name == "fixX" else Y), given.value("-tol", _SAME_COORDINATE)
            nodes = [node for node in self.nodes.values() if abs(node.at[axis] - where) <= reach]
        for node in nodes:
            node.fixed.update(freedom for freedom, flag in zip(self.freedoms, flags, strict=False) if flag)

    def _constrain(self, command: Command) -> None:
        self.constraints.append(command)
        self._require_unloaded(command)

    def _define(self, command: Command) -> None:
        tag = int(command.args[1])
        self.tagged[command.name][tag] = command
        if command.name == "section":
            self._section, self.fibre_parts[tag] = tag, []
        elif command.name == "element":
            self._require_unloaded(command)

    def _require_unloaded(self, command: Command) -> None:
        """A part that comes later starts from the deformed frame."""
        self.damping.note_change()
        if self.gravity_steps:
            raise NotUnderstood(f"`{command.name}` after a step of its gravity analysis")

    def _begin_pattern(self, command: Command) -> None:
        self._pattern = int(command.args[1])
        if command.args[0] != "Plain":
            raise NotUnderstood(title(command))

    def _choose_integrator(self, command: Command) -> None:
        self._integrator = str(command.args[0])

    def _analyse(self, command: Command) -> None:
        self.gravity_steps += int(command.args[0]) if self.loads else 0
        self.damping.note_step(bool(self.loads))
        if self._integrator != "LoadControl" or any(command.args[1:]):
            raise NotUnderstood("a gravity analysis other than a static one by LoadControl")


def _remove(command: Command) -> None:
    if command.args[0] not in ("recorder", "recorders", "timeSeries", "parameter"):
        raise NotUnderstood(title(command))


def _unknown(command: Command) -> None:
    raise NotUnderstood(f"the command `{command.name}`")
