"""How q moves with the deformation capacity of a device.

For each other capacity the archetypes are sized and shaken anew, since it changes both their design and their
collapse. Two things keep that short. The search starts at the answer and follows the margin, so it takes two or three
trials. And the records' capacities are bracketed coarsely, which averages out over a suite.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from huntfill.calibration.inputs import CalibrationInputs
from huntfill.calibration.trial import resolutions, try_q
from huntfill.campaign.campaign import Campaign
from huntfill.devices.device import Device, Envelope
from huntfill.errors import InputError
from huntfill.results.calibration import Trial
from huntfill.results.device_answer import AtCapacity
from huntfill.solvers.protocol import Solver
from huntfill.systems.device.keys import DeviceFrame
from huntfill.validated import changed

Points = tuple[tuple[float, float], ...]


def by_capacity(
    inputs: CalibrationInputs, trials: Sequence[Trial], at_q: float, campaign: Campaign, solver: Solver, out: Path
) -> list[AtCapacity]:
    """With the tested capacity among them, from the calibration's own `trials`."""
    search, capacities = inputs.settings.calibration, {frame.device.capacity_m for frame in inputs.device_frames}
    rows = []
    for factor in sorted({1.0, *search.capacity_factors}):
        own, other = (list(trials), None) if factor == 1 else ([], _with_capacity(inputs, factor))
        while other and (q := next_q(own, at_q, search.grid())) is not None:
            own.append(try_q(q, other, campaign, solver, out / f"capacity{factor:g}-q{q:g}", redesigns=False)[0])
        rows.append(row_of(factor, factor * min(capacities) if len(capacities) == 1 else None, own, at_q))
    return rows


def next_q(trials: Sequence[Trial], start: float, grid: Sequence[float]) -> float | None:
    """Of those on the grid between the trials that pass and fail, the nearest to where the last one's margin points."""
    if not trials:
        return start
    low, high = _bracket(trials)
    left = [q for q in grid if (not low or q > low.q) and (not high or q < high.q) and all(q != t.q for t in trials)]
    last = trials[-1]
    aim = last.q * (last.governing.margin if last.governing else 1.0)
    return min(left, key=lambda q: abs(q - aim), default=None)


def _bracket(trials: Sequence[Trial]) -> tuple[Trial | None, Trial | None]:
    """The largest that passes, and the least above it that fails."""
    low = max((trial for trial in trials if trial.passed), key=lambda trial: trial.q, default=None)
    failing = (trial for trial in trials if trial.passed is False and (not low or trial.q > low.q))
    return low, min(failing, key=lambda trial: trial.q, default=None)


def row_of(factor: float, capacity_m: float | None, trials: Sequence[Trial], at_q: float) -> AtCapacity:
    (low, high), q = _bracket(trials), None
    if low and high and low.governing and high.governing and high.governing.margin > 0:
        above, below = math.log(low.governing.margin), math.log(high.governing.margin)
        q = low.q * (high.q / low.q) ** (above / (above - below))
    margin = next((trial.governing.margin for trial in trials if trial.q == at_q and trial.governing), None)
    row = AtCapacity(factor, capacity_m, margin, low.q if low else None, high.q if high else None, q)
    if not ((near := low or high) and near.governing):
        return row
    return replace(row, sized_by=near.models[near.governing.archetype].sized_by, strength_governs=near.strength_governs)


def _with_capacity(inputs: CalibrationInputs, factor: float) -> CalibrationInputs | None:
    """None if that leaves no valid device, as when it would be lost before it yields."""
    try:
        archetypes = tuple(
            one.model_copy(update={"device": reaching(one.device, factor)}) if isinstance(one, DeviceFrame) else one
            for one in inputs.archetypes
        )
    except InputError:
        return None
    settings = inputs.settings
    coarse = settings.ida.model_copy(update={"resolution": resolutions(settings.ida, settings)[0]})
    return replace(inputs, archetypes=archetypes, settings=settings.model_copy(update={"ida": coarse}))


def reaching(device: Device, factor: float) -> Device:
    """As if its test had ended at this multiple of each amplitude. The law stays, and so goes beyond its data."""
    capacity_m, curve, envelope = factor * device.capacity_m, device.fatigue, device.envelope
    if envelope:
        sides = {"tension": envelope.tension, "compression": envelope.compression}
        envelope = (
            Envelope(**{side: _extended(points, capacity_m) for side, points in sides.items()})
            if factor > 1
            else envelope
        )
    curve = curve and curve.model_copy(update={"range_m": factor * curve.range_m})
    return changed(device, device.name, capacity_m=capacity_m, fatigue=curve, envelope=envelope)


def _extended(points: Points, to_m: float) -> Points:
    """A force that was still rising goes on along the chord of its last half, so that the frame is sized for it."""
    end_m, end_kN = points[-1]
    start_m, start_kN = max(((0.0, 0.0), *(point for point in points if point[0] <= end_m / 2)))
    slope = (end_kN - start_kN) / (end_m - start_m)
    return (*points, (to_m, end_kN + slope * (to_m - end_m))) if slope > 0 and start_m and to_m > end_m else points
