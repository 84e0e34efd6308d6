"""Reading the layout of the model that stands in OpenSees."""

from __future__ import annotations

from typing import Any

import numpy as np

from huntfill.errors import InputError
from huntfill.solvers.opensees.scripts import probes
from huntfill.user_models.layout import Layout

_SPRINGS = ("ZeroLength", "TwoNodeLink", "CoupledZeroLength", "Joint")  # how their classes' names begin


def is_spring(ops: Any, element: int) -> bool:
    return bool(ops.eleType(element).startswith(_SPRINGS))


def survey(ops: Any, direction: int) -> Layout:
    coordinates = {node: np.array(ops.nodeCoord(node)) for node in ops.getNodeTags()}
    if not (coordinates and ops.getEleTags()):
        raise InputError("it builds no model: there are no nodes with elements between them.")
    if direction > (dimensions := len(next(iter(coordinates.values())))):
        raise InputError(f"direction: the model has only {dimensions} axes.")
    inertia = probes.free_part(ops, probes.inertia(ops, probes.translation(ops, direction)))
    masses = {node: float(forces[direction - 1]) for node, forces in inertia.items()}
    noise = 1e-7 * max(masses.values())  # they are differences of reactions
    return Layout(
        direction,
        coordinates,
        {node: mass for node, mass in masses.items() if mass > noise},
        {node: tuple(ops.getFixedDOFs(node)) for node in ops.getFixedNodes()},
        {element: tuple(ops.eleNodes(element)) for element in ops.getEleTags()},
        frozenset([*ops.getConstrainedNodes(), *ops.getRetainedNodes()]),
        probes.applied_load(ops),
    )
