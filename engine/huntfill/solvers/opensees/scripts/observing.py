"""A script's own results: the peaks of its named quantities, or of what its `observe()` returns after each step."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from huntfill.errors import InputError
from huntfill.quantities import Array
from huntfill.solvers.demands import LimitReached
from huntfill.solvers.opensees.scripts.build_function import explain
from huntfill.user_models.captured_model import CapturedModel
from huntfill.user_models.commands import Command
from huntfill.user_models.false_strains import numbers_after
from huntfill.user_models.script_file import MOST_QUANTITIES, Quantity

_RESPONSES = {"deformation": "basicDeformation", "force": "basicForce"}


class Observer:
    """The key "collapse" is no value: when it is true, the run ends as a collapse."""

    def __init__(self, observe: Callable[[], Any] | None) -> None:
        self._observe = observe
        self.peaks: dict[str, float] = {}
        self.collapse = ""
        self.limit: LimitReached | None = None  # if a model file's quantity caused it

    def look(self) -> None:
        if self._observe is None:
            return
        try:
            values = self._observe()
        except (Exception, SystemExit) as error:
            raise InputError(explain(error, Path("observe()"))) from None
        if not isinstance(values, Mapping) or len(values) > MOST_QUANTITIES:
            raise InputError(f"observe() must return a dictionary of up to {MOST_QUANTITIES} numbers, by name.")
        for name, value in values.items():
            if name == "collapse" and isinstance(value, LimitReached):
                self.collapse, self.limit = str(value), value
            elif name == "collapse":
                self.collapse = (value if isinstance(value, str) else "the script declared a collapse") if value else ""
            elif isinstance(value, (float, Real)) and math.isfinite(value):
                self.peaks[str(name)] = max(self.peaks.get(str(name), 0.0), abs(float(value)))
            else:
                raise InputError(f"observe() returned {value!r} for '{name}', which is not a finite number.")


def observing(ops: Any, model: CapturedModel) -> Callable[[], dict[str, Any]] | None:
    """The `observe()` that a model file's quantities stand for. Raises if the model cannot give one."""
    quantities = model.settings.quantities
    readers = {name: _reader(ops, one, model, f"quantities.{name}") for name, one in quantities.items()}
    fatal = {name: one.collapse for name, one in quantities.items() if one.collapse}

    def observe() -> dict[str, Any]:
        values: dict[str, Any] = {name: read() for name, read in readers.items()}
        for name, limit in fatal.items():
            if abs(values[name]) >= limit:
                return values | {"collapse": LimitReached(name, limit, element=_worst(ops, quantities[name], model))}
        return values

    return observe if quantities else None


def _worst(ops: Any, quantity: Quantity, model: CapturedModel) -> int | None:
    """The element in which it is largest now."""

    def size_in(tag: int) -> float:
        return _reader(ops, quantity.model_copy(update={"elements": (tag,)}), model, "quantities")()

    return max(quantity.elements, key=size_in, default=None)


def _reader(ops: Any, quantity: Quantity, model: CapturedModel, where: str) -> Callable[[], float]:
    if quantity.response is None:
        return _displacement(ops, quantity.nodes, quantity.freedom or model.frame.direction, where)
    response, index, known = _RESPONSES[quantity.response], (quantity.component or 1) - 1, set(ops.getEleTags())
    for tag in quantity.elements:
        if tag not in known:
            raise InputError(f"{where}.elements: the model has no element {tag}.")
        count = len(ops.eleResponse(tag, response))
        has = f"element {tag} ({ops.eleType(tag)}) has"
        if not count:
            raise InputError(f"{where}: {has} no {quantity.response} that OpenSees gives. Use its nodes.")
        if index >= count or (count > 1 and not quantity.component):
            raise InputError(
                f"{where}.component: {has} {count} of {quantity.response}. Give one, from 1: a plane beam's are axial"
                " and at its two ends, and a spring's follow its -dir."
            )
    false = model.falsely_strained if quantity.response == "deformation" else {}
    from_nodes = [_from_nodes(ops, false[tag], index) for tag in quantity.elements if tag in false]
    tags = [tag for tag in quantity.elements if tag not in false]
    return lambda: max([abs(ops.eleResponse(tag, response)[index]) for tag in tags] + [abs(f()) for f in from_nodes])


def _from_nodes(ops: Any, element: Command, index: int) -> Callable[[], float]:
    """The deformation of a truss, or that of a `zeroLength` in one of its directions."""
    i, j = element.args[2:4]
    chord = np.subtract(ops.nodeCoord(j), ops.nodeCoord(i))
    length, first, axis = math.hypot(*chord), 0, chord

    def moved() -> Array:
        return np.subtract(ops.nodeDisp(j), ops.nodeDisp(i))[first : first + len(axis)]

    if str(element.args[0]).lower() == "corottruss":
        return lambda: math.hypot(*chord + moved()) - length
    if element.args[0] == "zeroLength":
        first, axis = _spring_axis(element, int(numbers_after("-dir", element)[index]), len(chord))
    unit = axis / np.linalg.norm(axis)
    return lambda: float(unit @ moved())


def _spring_axis(spring: Command, direction: int, dimensions: int) -> tuple[int, Array]:
    """The first of the nodes' freedoms that it acts in, and its direction among those. Its sign does not matter."""
    if dimensions == 2 and direction > 2:
        return 2, np.ones(1)
    orient = numbers_after("-orient", spring)
    x = np.array(orient[:3] or [1.0, 0.0, 0.0])
    z = np.cross(x, orient[3:6] or [0.0, 1.0, 0.0]) if dimensions == 3 else np.array([0.0, 0.0, 1.0])
    return 3 * (direction > 3), (x, np.cross(z, x), z)[(direction - 1) % 3][:dimensions]


def _displacement(ops: Any, nodes: tuple[int, ...], freedom: int, where: str) -> Callable[[], float]:
    for node in nodes:
        if node not in ops.getNodeTags():
            raise InputError(f"{where}.nodes: the model has no node {node}.")
        if freedom > len(ops.nodeDisp(node)):
            raise InputError(f"{where}.freedom: node {node} has only {len(ops.nodeDisp(node))}.")
    if len(nodes) == 1:
        return lambda: ops.nodeDisp(nodes[0], freedom)
    return lambda: ops.nodeDisp(nodes[1], freedom) - ops.nodeDisp(nodes[0], freedom)
