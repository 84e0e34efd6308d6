"""Peak velocity, Arias intensity and durations."""

from __future__ import annotations

import math

import numpy as np

from huntfill.motions.record import Record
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
