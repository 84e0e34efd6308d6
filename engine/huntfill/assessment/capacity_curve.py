"""Overstrength, ductility and q from a pushover curve."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from huntfill.assessment.settings import YieldDrift
from huntfill.quantities import Array
from huntfill.standards import p695

_ULTIMATE_STRENGTH = 0.8
_SENSITIVITY_STRENGTHS = (0.85, 0.75)
_SENSITIVE_RATIO = 2.0
_NEAR_PEAK = 0.9


@dataclass(frozen=True)
class Strength:
    """Drifts are of the roof. `ductility` and `q` use the definition named by `yield_drift`."""

    v_max_kN: float
    v_design_kN: float
    roof_drift_at_v_max: float
    effective_yield_drift: float
    ultimate_drift: float
    ultimate_drift_range: tuple[float, float]  # had 0.85 or 0.75 Vmax been the limit
    reached_80_percent: bool
    overstrength: float
    yield_drift: YieldDrift
    ductility: float
    ductility_p695: float
    ductility_peak: float
    q: float
    warnings: tuple[str, ...]


def ultimate_drift(drift: Array, shear: Array, share: float) -> tuple[float, bool]:
    """The farthest drift before the strength first falls to this share of its peak, and whether it did."""
    peak = int(shear.argmax())
    below = peak + np.flatnonzero(shear[peak:] <= share * shear[peak])
    if not below.size:
        return float(drift.max()), False
    last = below[0]
    crossing = np.interp(share * shear[peak], shear[[last, last - 1]], drift[[last, last - 1]])
    return float(max(drift[:last].max(), crossing)), True


def ultimate_roof(roof: Array, shear: Array) -> float:
    return ultimate_drift(roof, shear, _ULTIMATE_STRENGTH)[0]


def relative_ductility(roof: Array, shear: Array) -> float:
    """To compare pushovers of one frame: P695's yield displacement is in proportion to the strength."""
    return ultimate_roof(roof, shear) / float(shear.max())


def _passing_dip(drift: Array, shear: Array) -> tuple[float, float] | None:
    """Where the load first loses a fifth of a peak near Vmax, and how far it holds 0.8 Vmax, if that is much later."""
    peaks = np.maximum.accumulate(shear)
    fallen = np.flatnonzero((shear <= _ULTIMATE_STRENGTH * peaks) & (peaks >= _NEAR_PEAK * peaks[-1]))
    if not fallen.size:
        return None
    first, last = drift[: fallen[0] + 1].max(), drift[shear > _ULTIMATE_STRENGTH * peaks[-1]].max()
    return (float(first), float(last)) if last > _SENSITIVE_RATIO * first else None


def read_strength(
    roof_drift: Array,
    shear_kN: Array,
    *,
    height_m: float,
    weight_kN: float,
    period_s: float,
    participation: float,
    design_sa_g: float,
    yield_drift: YieldDrift,
    ends_in_collapse: bool = False,
    ends_at_collapse_drift: bool = False,
) -> Strength:
    v_max, at_peak = float(shear_kN.max()), float(roof_drift[shear_kN.argmax()])
    effective_yield = p695.effective_yield_displacement(abs(participation), v_max, weight_kN, period_s) / height_m
    ultimate, reached = ultimate_drift(roof_drift, shear_kN, _ULTIMATE_STRENGTH)
    early, late = (ultimate_drift(roof_drift, shear_kN, share)[0] for share in _SENSITIVITY_STRENGTHS)
    ductilities = {"p695": max(ultimate / effective_yield, 1.0), "peak": max(ultimate / at_peak, 1.0)}
    overstrength = v_max / (design_sa_g * weight_kN)
    warnings = []
    if ends_in_collapse and not reached:
        warnings.append(
            f"The pushover ends at a roof drift of {ultimate:.4f}, where the model declares a collapse, before its"
            " strength falls to 0.8 Vmax. As in FEMA P695, that is its ultimate drift, and gives its ductility and SSF."
        )
    elif ends_at_collapse_drift and not reached:
        warnings.append(
            f"The pushover is read up to a roof drift of {ultimate:.4f}, where a storey reaches the collapse drift"
            " before the strength falls to 0.8 Vmax. That gives its ductility and SSF, but no q."
        )
    elif not reached:
        warnings.append(
            "The pushover ended before its strength fell to 0.8 Vmax: ductility and SSF are lower bounds, and it gives"
            " no q."
        )
    if dip := _passing_dip(roof_drift, shear_kN):
        warnings.append(
            f"The pushover dips by over 20% at a roof drift of {dip[0]:.4f}, and then has 0.8 Vmax again up to"
            f" {dip[1]:.4f}. Its ultimate drift is taken at the first such fall after Vmax, which is {ultimate:.4f}."
            " The ductility, the SSF and the pushover q depend on that choice."
        )
    elif late > _SENSITIVE_RATIO * early:
        warnings.append(
            f"The pushover is nearly flat at 0.8 Vmax: its ultimate drift of {ultimate:.4f} would be {early:.4f} at"
            f" 0.85 and {late:.4f} at 0.75 Vmax. The ductility, and the pushover q, are that uncertain."
        )
    return Strength(
        v_max_kN=v_max,
        v_design_kN=design_sa_g * weight_kN,
        roof_drift_at_v_max=at_peak,
        effective_yield_drift=effective_yield,
        ultimate_drift=ultimate,
        ultimate_drift_range=(early, late),
        reached_80_percent=reached,
        overstrength=overstrength,
        yield_drift=yield_drift,
        ductility=ductilities[yield_drift],
        ductility_p695=ductilities["p695"],
        ductility_peak=ductilities["peak"],
        q=overstrength * ductilities[yield_drift],
        warnings=tuple(warnings),
    )
