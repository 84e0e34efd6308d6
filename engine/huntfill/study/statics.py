"""A pushover curve read by every static method."""

from __future__ import annotations

from typing import Any

import numpy as np

from huntfill.assessment.bilinear import CapacityCurve
from huntfill.assessment.capacity_curve import Strength, read_strength
from huntfill.assessment.performance import Performance, assess_performance, strength_reductions
from huntfill.assessment.settings import AssessmentSettings
from huntfill.assessment.target import Demand, Oscillator
from huntfill.campaign.codec import to_plain
from huntfill.quantities import Array, G
from huntfill.solvers.modal import Modal
from huntfill.solvers.pushover import PushoverCurve
from huntfill.structure.building import Seismic


def demand_of(seismic: Seismic, settings: AssessmentSettings) -> Demand:
    if settings.eak_ground:
        return Demand.of_eak(seismic.ag_g * seismic.importance, settings.eak_ground)
    return Demand.of_ec8(seismic.spectrum)


def strength_of(curve: PushoverCurve, heights_m: Array, weights_kN: Array, modal: Modal, seismic: Seismic, settings: AssessmentSettings) -> Strength:
    period = modal.periods_s[0]
    return read_strength(
        curve.floor_displacements_m[:, -1] / heights_m.sum(),
        curve.base_shear_kN,
        height_m=float(heights_m.sum()),
        weight_kN=float(weights_kN.sum()),
        period_s=period,
        participation=modal.participation,
        design_sa_g=float(seismic.spectrum.Sd(period, seismic.q)),
        yield_drift=settings.yield_drift,
    )


def performance_of(
    curve: PushoverCurve, heights_m: Array, weights_kN: Array, modal: Modal, seismic: Seismic, settings: AssessmentSettings, k: float
) -> Performance:
    roof = curve.floor_displacements_m[:, -1]
    drifts = (np.abs(np.diff(curve.floor_displacements_m, axis=1, prepend=0.0)) / heights_m).max(axis=1)
    frame = Oscillator(CapacityCurve.envelope(roof, curve.base_shear_kN), modal.periods_s[0], weights_kN / G, np.array(modal.shapes[0]))
    return assess_performance(frame, CapacityCurve.envelope(roof, drifts).shear_kN, demand_of(seismic, settings), k, settings)


def describe_pushover(
    curve: PushoverCurve, heights_m: Array, weights_kN: Array, modal: Modal, seismic: Seismic, settings: AssessmentSettings, k: float
) -> dict[str, Any]:
    """The JSON of `huntfill pushover`, and of each pushover in a summary."""
    strength = strength_of(curve, heights_m, weights_kN, modal, seismic, settings)
    reductions = strength_reductions(strength.ductility, modal.periods_s[0], seismic.spectrum.TC)
    return {
        **to_plain(strength),
        "t1_s": modal.periods_s[0],
        "ending": curve.ending,
        "q_by_r_mu_t": {name: strength.overstrength * reduction for name, reduction in reductions.items()},
        **to_plain(performance_of(curve, heights_m, weights_kN, modal, seismic, settings, k)),
    }
