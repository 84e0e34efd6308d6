"""The static methods side by side: targets, the performance level at each, and how rare each level's capacity is."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from huntfill.assessment import reduction, target
from huntfill.assessment.bilinear import Bilinear
from huntfill.assessment.settings import AssessmentSettings
from huntfill.assessment.target import Demand, Oscillator
from huntfill.hazard.curve import probability_in
from huntfill.quantities import Array
from huntfill.standards.fema356 import DriftLevels, Level

LEVELS: tuple[Level, ...] = ("limited-damage", "life-safety", "collapse-prevention")
_STRENGTH_KEPT = 0.8


@dataclass(frozen=True)
class Target:
    """`level` is the best one that is met, or "none". It is None where the storey drifts are not known."""

    roof_m: float | None
    within_curve: bool = False
    strength_ratio: float | None = None
    max_storey_drift: float | None = None
    level: str | None = "none"


@dataclass(frozen=True)
class LevelCapacity:
    roof_m: float
    design_action_factor: float
    return_period_years: float
    probability_50y: float


@dataclass(frozen=True)
class Performance:
    secant_fit: Bilinear
    plastic_fit: Bilinear
    targets: dict[Literal["coefficient", "n2", "capacity_spectrum", "equal_displacement"], Target]
    capacities: dict[str, LevelCapacity]
    drift_levels: DriftLevels | None = field(default=None, kw_only=True)


def assess_performance(
    frame: Oscillator,
    storey_drifts: Array | None,
    demand: Demand,
    hazard_slope: float,
    settings: AssessmentSettings,
    own_levels: DriftLevels | None = None,
) -> Performance:
    """`storey_drifts` holds the largest storey drift at each point of the frame's curve."""
    curve = frame.curve
    strength = curve.shear_kN / np.maximum(np.maximum.accumulate(curve.shear_kN), 1e-12)
    strength[0] = 1.0
    usable_m = _first_reaching(1 - strength, 1 - _STRENGTH_KEPT, curve.roof_m)
    limits_m: dict[str, float] = {}
    levels = settings.drift_levels(own_levels)
    if storey_drifts is not None:
        limits = zip(LEVELS, levels.drifts, strict=True)
        limits_m = {
            level: min(_first_reaching(storey_drifts, drift, curve.roof_m), usable_m) for level, drift in limits
        }

    def judge(roof_m: float | None) -> Target:
        if roof_m is None or roof_m > curve.roof_m[-1]:
            return Target(roof_m)
        kept = float(np.interp(roof_m, curve.roof_m, strength))
        if storey_drifts is None:
            return Target(roof_m, True, kept, level=None)
        level = next((level for level in LEVELS if roof_m <= limits_m[level]), "none")
        return Target(roof_m, True, kept, float(np.interp(roof_m, curve.roof_m, storey_drifts)), level)

    def capacity(roof_m: float) -> LevelCapacity:
        factor = target.demand_factor(frame, demand, roof_m)
        years = target.return_period_years(factor * demand.importance, hazard_slope)
        return LevelCapacity(roof_m, factor, years, probability_in(50.0, 1 / years))

    return Performance(
        secant_fit=curve.up_to(usable_m).fit_whole(),
        plastic_fit=curve.up_to(usable_m).fit_plastic(),
        targets={
            "coefficient": judge(
                target.coefficient_method(
                    frame, demand, settings.performance_level, settings.framing_type, settings.c0_table
                )
            ),
            "n2": judge(target.n2(frame, demand)),
            "capacity_spectrum": judge(target.capacity_spectrum(frame, demand)),
            "equal_displacement": judge(target.equal_displacement(frame, demand)),
        },
        capacities={name: capacity(roof_m) for name, roof_m in {**limits_m, "strength-loss": usable_m}.items()},
        drift_levels=None if storey_drifts is None else levels,
    )


def strength_reductions(ductility: float, period_s: float, corner_s: float) -> dict[str, float]:
    return {
        "newmark_hall": reduction.newmark_hall(ductility, period_s, corner_s),
        "krawinkler_nassar": reduction.krawinkler_nassar(ductility, period_s),
        "vidic_fajfar_fischinger": reduction.vidic_fajfar_fischinger(ductility, period_s, corner_s),
    }


def _first_reaching(values: Array, limit: float, roof_m: Array) -> float:
    """The end of the curve, if the limit is never reached."""
    beyond = np.flatnonzero(values >= limit)
    if not beyond.size:
        return float(roof_m[-1])
    segment = slice(beyond[0] - 1, beyond[0] + 1)
    return float(np.interp(limit, values[segment], roof_m[segment]))
