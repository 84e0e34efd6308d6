"""Peak velocity, Arias intensity and durations."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from huntfill.errors import InputError
from huntfill.motions.record import Record
from huntfill.motions.spectra import avg_sa_g, sa_g
from huntfill.quantities import Array, G


def integrate(values: Array, step: float) -> Array:
    """Running trapezoidal integral from zero."""
    return np.concatenate([[0.0], np.cumsum(values[1:] + values[:-1]) * step / 2])


def velocity_m_s(record: Record) -> Array:
    return integrate(record.accel_g * G, record.dt_s)


def pgv_m_s(record: Record) -> float:
    return float(np.abs(velocity_m_s(record)).max())


def arias_m_s(record: Record) -> float:
    """Arias intensity, pi / (2 g) times the integral of the squared acceleration."""
    return math.pi * G / 2 * float(integrate(record.accel_g**2, record.dt_s)[-1])


def arias_window(record: Record, start: float, end: float) -> tuple[int, int]:
    """The samples between which the Arias intensity grows from the fraction `start` to `end`."""
    build_up = integrate(record.accel_g**2, record.dt_s)
    first, last = np.searchsorted(build_up, np.array([start, end]) * build_up[-1])
    return int(first), int(last)


def significant_duration_s(record: Record) -> float:
    """Time from 5% to 95% of the Arias intensity."""
    first, last = arias_window(record, 0.05, 0.95)
    return (last - first) * record.dt_s


def describe(record: Record, period_s: float, avg_periods_s: Sequence[float] | None = None) -> dict[str, Any]:
    """The JSON of `huntfill record`."""
    span = avg_periods_s or (0.2 * period_s, 1.5 * period_s)
    if not 0.001 <= period_s <= 20 or len(span) != 2 or not 0 < span[0] < span[1] <= 30:
        raise InputError("--period must be 0.001 to 20 s, and --avg-periods two rising periods up to 30 s.")
    return {
        "name": record.name,
        "dt_s": record.dt_s,
        "points": record.points,
        "pga_g": record.pga_g,
        "pgv_m_s": pgv_m_s(record),
        "arias_m_s": arias_m_s(record),
        "significant_duration_s": significant_duration_s(record),
        "period_s": period_s,
        "sa_g": sa_g(record, period_s),
        "avg_sa_periods_s": list(span),
        "avg_sa_g": avg_sa_g(record, *span),
        "vertical": record.vertical,
        "warnings": list(record.warnings),
    }
