"""A pushover curve read by every static method."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from huntfill.assessment.bilinear import CapacityCurve
from huntfill.assessment.capacity_curve import Strength, read_strength
from huntfill.assessment.performance import Performance, assess_performance, strength_reductions
from huntfill.assessment.settings import AssessmentSettings
from huntfill.assessment.target import Demand, Oscillator
from huntfill.campaign.codec import to_plain
from huntfill.quantities import G
from huntfill.solvers.modal import Modal
from huntfill.solvers.pushover import PushoverCurve
from huntfill.structure.building import Seismic
from huntfill.structure.mesh import Floor


@dataclass(frozen=True, eq=False)
class Pushover:
    strength: Strength
    performance: Performance
    q_by_r_mu_t: dict[str, float]
    t1_s: float
    curve: PushoverCurve | None = field(default=None, repr=False)  # None if it came from another program

    def as_dict(self) -> dict[str, Any]:
        """The JSON of `huntfill pushover`, and of each pushover in a summary."""
        extras = {"t1_s": self.t1_s, "ending": self.curve and self.curve.ending, "q_by_r_mu_t": self.q_by_r_mu_t}
        return to_plain(self.strength) | extras | to_plain(self.performance)


def read_capacity_curve(
    frame: Oscillator,
    height_m: float,
    storey_drifts: Any,
    seismic: Seismic,
    settings: AssessmentSettings,
    hazard_slope: float,
    curve: PushoverCurve | None = None,
) -> Pushover:
    # The whole path, where there is one: the lowest strength may come during a snap-back.
    roof_m, shear_kN = (
        (curve.floor_displacements_m[:, -1], curve.base_shear_kN)
        if curve
        else (frame.curve.roof_m, frame.curve.shear_kN)
    )
    strength = read_strength(
        roof_m / height_m,
        shear_kN,
        height_m=height_m,
        weight_kN=float(frame.masses_t.sum()) * G,
        period_s=frame.period_s,
        participation=frame.participation,
        design_sa_g=float(seismic.spectrum.Sd(frame.period_s, seismic.q)),
        yield_drift=settings.yield_drift,
    )
    demand = Demand.of_ec8(seismic.spectrum)
    if settings.eak_ground:
        demand = Demand.of_eak(seismic.spectrum.ag, settings.eak_ground)
    reductions = strength_reductions(strength.ductility, frame.period_s, demand.corner_s)
    return Pushover(
        strength,
        assess_performance(frame, storey_drifts, demand, hazard_slope, settings),
        {name: strength.overstrength * reduction for name, reduction in reductions.items()},
        frame.period_s,
        curve,
    )


def read_pushover(
    curve: PushoverCurve,
    floors: Sequence[Floor],
    modal: Modal,
    seismic: Seismic,
    settings: AssessmentSettings,
    hazard_slope: float,
) -> Pushover:
    heights, weights = np.array([(floor.height_m, floor.weight_kN) for floor in floors]).T
    roof = curve.floor_displacements_m[:, -1]
    drifts = (np.abs(np.diff(curve.floor_displacements_m, axis=1, prepend=0.0)) / heights).max(axis=1)
    frame = Oscillator(
        CapacityCurve.envelope(roof, curve.base_shear_kN), modal.periods_s[0], weights / G, np.array(modal.shapes[0])
    )
    along_envelope = CapacityCurve.envelope(roof, drifts).shear_kN
    return read_capacity_curve(frame, float(heights.sum()), along_envelope, seismic, settings, hazard_slope, curve)
