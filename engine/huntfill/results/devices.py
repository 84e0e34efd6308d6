"""A study's devices beside their tests."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from huntfill.campaign.runs import ModelResults
from huntfill.results.tabular import ResultTable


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
