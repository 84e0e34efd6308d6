"""The quantities that a script's model file names, as gauges."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from huntfill.mesh.gauges import ElementResponse, Gauge, Movement, Sensor
from huntfill.mesh.parts import ROTATION, Connector, X
from huntfill.user_models.meshing.definitions import ScriptUnits
from huntfill.user_models.meshing.elements import ScriptElement
from huntfill.user_models.script_file import Quantity


def gauges_of(
    quantities: Mapping[str, Quantity],
    nodes: Mapping[int, int],
    elements: Mapping[int, ScriptElement],
    units: ScriptUnits,
) -> Iterator[Gauge]:
    """A quantity that reads both lengths and angles, or both forces and moments, has a gauge for each."""
    positions = {tag: position for position, tag in enumerate(elements)}
    for name, quantity in quantities.items():
        by_unit: dict[float, list[Sensor]] = {}
        if quantity.response is None:
            freedom, (*base, node) = (quantity.freedom or 1) - 1, [nodes[tag] for tag in quantity.nodes]
            by_unit[units.of_movement(freedom)] = [Movement(node, freedom, *base)]
        else:
            component = (quantity.component or 1) - 1
            unit_of = units.of_force if quantity.response == "force" else units.of_movement
            for tag in quantity.elements:
                sensor = ElementResponse(positions[tag], quantity.response, component)
                by_unit.setdefault(unit_of(_freedom(elements[tag], component)), []).append(sensor)
        yield from (Gauge(name, tuple(own), 1 / unit, limit=quantity.collapse) for unit, own in by_unit.items())


def _freedom(element: ScriptElement, component: int) -> int:
    if isinstance(element, Connector):
        return element.laws[component][0]
    return ROTATION if component else X
