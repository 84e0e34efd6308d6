"""From a script to a measured model. These run in a worker."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from huntfill.errors import AnalysisError, InputError
from huntfill.keys import digest_of
from huntfill.quantities import METRES, Array, G
from huntfill.solvers.opensees.library import opensees
from huntfill.solvers.opensees.scripts.build_function import describe, run_script
from huntfill.solvers.opensees.scripts.building import GENERAL_SYSTEM, build_script
from huntfill.solvers.opensees.scripts.given import give, watching
from huntfill.solvers.opensees.scripts.gravity_check import load_factor, require_standing
from huntfill.solvers.opensees.scripts.measuring import Measurement
from huntfill.solvers.opensees.scripts.surveying import survey
from huntfill.user_models import floors
from huntfill.user_models.captured_model import CapturedModel
from huntfill.user_models.commands import CapturedScript
from huntfill.user_models.first_file import FirstFile, first_file
from huntfill.user_models.layout import Layout
from huntfill.user_models.script_facts import ScriptCorrections
from huntfill.user_models.script_file import ScriptFile
from huntfill.user_models.units import unit_warnings
from huntfill.user_models.user_model import UserFrame, UserModel
from huntfill.validated import validate

_SAME_STATE = 1e-5  # of the largest displacement under gravity


def load_script(path: Path) -> UserModel:
    return _measured(describe(path))


def with_arguments(model: UserModel, arguments: dict[str, float]) -> UserModel:
    """An argument may change anything, also what `build()` returns."""
    return _measured(replace(model, arguments=arguments))


def digest_of_commands(model: UserModel) -> str:
    ops = opensees()
    ops.wipe()
    with watching(ops) as given:
        run_script(model)
    nodes = [[tag, *ops.nodeCoord(tag), *ops.nodeMass(tag)] for tag in ops.getNodeTags()]
    return digest_of([[repr((one.command.name, one.command.args)) for one in given], nodes, model.analysed_frame])


def _measured(model: UserModel) -> UserModel:
    ops = opensees()
    ops.wipe()
    with watching(ops) as given:
        frame = run_script(model).frame
    with _blaming(Path(model.root) / model.script):
        require_standing(ops, given, is_captured=False)
        measurement = Measurement(replace(model, frame=frame, mends=ScriptCorrections()), given)
        measurement.check_loads()
        return measurement.finish()


def load_captured(source: Path, script: Path, settings: ScriptFile, captured: CapturedScript) -> UserModel:
    ops = opensees()
    given = give(ops, captured.commands)
    with _blaming(source):
        require_standing(ops, given, is_captured=True)
        layout = survey(ops, settings.direction)
        try:
            floor_nodes, heights = _floors(layout, settings)
        except InputError as error:
            raise InputError(f"{error}{floors.oscillator_hint(layout, captured.cut)}") from None
        gravity_over_mass = layout.gravity / load_factor(ops, given) / (layout.mass or np.inf)
        units = settings.length_unit, settings.force_unit
        warnings = list(unit_warnings(*units, gravity_over_mass, heights, captured.commands))
        warnings += floors.missed_floors(layout, floor_nodes, heights[0], _panel_reach(settings))
        masses = floors.floor_masses(layout, floor_nodes, heights[0])
        model = CapturedModel(
            str(script.parent), script.name, {}, _frame(settings, source, floor_nodes, heights, masses),
            _numbers(settings), source=str(source), settings=settings, captured=captured,
        )  # fmt: skip
        measurement = Measurement(model, given, warnings, None if settings.floor_nodes else masses)
        measurement.check_loads()
        measurement.mend(gravity_system=GENERAL_SYSTEM if _stands_the_same_on(ops, model, GENERAL_SYSTEM) else None)
        return measurement.finish()


def first_file_of(script: Path, written: str, variables: Mapping[str, Any], captured: CapturedScript) -> FirstFile:
    ops = opensees()
    given = give(ops, captured.commands)
    with _blaming(script):
        return first_file(script.stem, written, variables, captured, survey(ops, 1), load_factor(ops, given))


def _numbers(settings: ScriptFile) -> dict[str, float | None]:
    values = {"damping_ratio": settings.damping_ratio} | settings.variables
    return {name: float(value) for name, value in values.items() if type(value) in (int, float) and value is not None}


@contextmanager
def _blaming(file: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def _floors(layout: Layout, settings: ScriptFile) -> tuple[tuple[int, ...], tuple[float, ...]]:
    for node in sorted(set(settings.floor_nodes).union(*settings.corner_nodes)):
        if node not in layout.coordinates:
            raise InputError(f"floor_nodes and corner_nodes: the model has no node {node}.")
        if settings.direction in layout.fixed.get(node, ()):
            raise InputError(f"floor_nodes and corner_nodes: node {node} is a support. List only the floors above.")
    if not layout.supports:
        raise InputError(f"no support holds it along axis {settings.direction}, so the ground cannot shake it.")
    nodes = settings.floor_nodes or floors.find_floor_nodes(layout, _panel_reach(settings))
    for key, values in (("storey_heights", settings.storey_heights), ("floor_weights", settings.floor_weights)):
        if values and len(values) != len(nodes):
            raise InputError(f"{key}: give one for each of its {len(nodes)} floors, at the nodes {list(nodes)}.")
    return nodes, settings.storey_heights or floors.storey_heights(layout, nodes)


def _panel_reach(settings: ScriptFile) -> float:
    return floors.PANEL_REACH_M / METRES[settings.length_unit]


def _frame(
    settings: ScriptFile, source: Path, nodes: Sequence[int], heights: Sequence[float], masses: list[dict[int, float]]
) -> UserFrame:
    # Seven digits, so that a run has the same key on every machine
    weights = [float(f"{sum(floor.values()) * G / METRES[settings.length_unit]:.7g}") for floor in masses]
    if not (settings.floor_weights or all(weights)):
        raise InputError(f"floor_nodes: no mass lies at the floor of node {nodes[weights.index(0)]}. Leave it out.")
    shared = {key: getattr(settings, key) for key in settings.model_fields_set & UserFrame.model_fields.keys()}
    found = {
        "name": settings.name or source.stem,
        "floor_nodes": nodes,
        "storey_heights": heights,
        "floor_weights": settings.floor_weights or weights,
        "damping_ratio": settings.damping_ratio,
    }
    return validate(UserFrame, shared | found, "its floors")


def _stands_the_same_on(ops: Any, model: CapturedModel, system: str) -> bool:
    """A script's own solver can take seconds over gravity, and every run would pay that."""

    def state() -> Array:
        return np.concatenate([ops.nodeDisp(node) for node in ops.getNodeTags()])

    own = state()
    try:
        build_script(replace(model, mends=ScriptCorrections(gravity_system=system)))
    except AnalysisError:
        return False
    return bool(np.abs(state() - own).max() <= _SAME_STATE * np.abs(own).max())
