"""A study's devices beside their tests."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from huntfill.campaign.device_loop import loses_a_device
from huntfill.campaign.runs import ModelResults
from huntfill.mesh.gauges import DEVICE_DEFORMATION
from huntfill.results.observations import Observations
from huntfill.results.settings import StudySettings
from huntfill.results.tabular import ResultTable
from huntfill.systems.frame import build_mesh

_AT_CAPACITY, _BY_FATIGUE, _NONE_LOST = "capacity", "fatigue", "none"


def device_losses(model: ModelResults, settings: StudySettings) -> dict[str, int]:
    """The records' weakest collapses, counted by how they lost a device. Empty for a model without devices."""
    if not (model.building and model.building.devices()):
        return {}
    mesh, observed, counts = build_mesh(model.building), Observations(model, settings), Counter[str]()
    for runs in observed.runs.values():
        if first := next((run.history for run in runs if observed.verdict(run) == "collapsed"), None):
            if loses_a_device(first, mesh):
                counts[_AT_CAPACITY if first.demands[DEVICE_DEFORMATION].peak >= 1 else _BY_FATIGUE] += 1
            else:
                counts[_NONE_LOST] += 1
    return dict(counts)


def losses_in_words(of_models: Iterable[Mapping[str, int]]) -> str:
    counts = sum(map(Counter, of_models), Counter[str]())
    if not (lost := counts[_AT_CAPACITY] + counts[_BY_FATIGUE]):
        return f"No device was lost in the {counts.total()} collapses." if counts else ""
    return (
        f"A device was lost in {lost} of the {counts.total()} collapses: at its capacity in {counts[_AT_CAPACITY]}, and"
        f" by fatigue alone in {counts[_BY_FATIGUE]}."
    )


def device_tables(models: Mapping[str, ModelResults]) -> list[ResultTable]:
    """One table, unless no model has a device's loop."""
    rows = [row for model in models.values() for row in _rows(model)]
    header = ("model", "device", "under", "quantity", "in the run", "in the test", "ratio")
    title = "The hardest-worked device in a typical run just short of losing one, and the test at that device's size"
    return [ResultTable("devices", title, header, rows)] if rows else []


def _rows(model: ModelResults) -> Iterator[tuple[Any, ...]]:
    loop, building = model.device_loop, model.building
    if not (loop and building):
        return
    device = building.devices()[loop.storey - 1]
    tested, by_length, by_force = device.specimen.tested, device.deformation_scale, device.force_scale
    reach_m = max(tested.tension_m or 0.0, tested.compression_m or 0.0)
    quantities = {
        "peak deformation (m)": (float(np.abs(loop.deformation_m).max()), reach_m * by_length),
        "peak force (kN)": (float(np.abs(loop.force_kN).max()), device.omega * device.beta * device.strength_kN),
        "travel (m)": (loop.travel_m, (tested.travel_m or 0.0) * by_length),
        "energy (kNm)": (loop.energy_kNm, (tested.energy_kNm or 0.0) * by_length * by_force),
        "fatigue life used": (loop.life_used, 1.0),
    }
    for quantity, (demand, supply) in quantities.items():
        if demand is not None:
            yield (
                model.name,
                loop.member,
                loop.record,
                quantity,
                demand,
                supply or None,
                demand / supply if supply else None,
            )
