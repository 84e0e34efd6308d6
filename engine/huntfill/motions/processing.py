"""Spotting and correcting raw records."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from huntfill.errors import InputError
from huntfill.motions.measures import velocity_m_s
from huntfill.motions.record import Record
from huntfill.quantities import G


def raw_record_warnings(record: Record) -> tuple[str, ...]:
    """Ground comes to rest: a velocity that ends near its peak shows an offset or a drifting baseline."""
    velocity = velocity_m_s(record)
    ending = abs(velocity[-max(record.points // 10, 1) :].mean())
    if ending <= 0.25 * np.abs(velocity).max():
        return ()
    return (
        f"{record.name} looks uncorrected: its velocity drifts to {ending:.3g} m/s "
        f"(mean acceleration {record.accel_g.mean():.2g} g). Consider a baseline correction or a filter.",
    )


def correct_baseline(record: Record) -> Record:
    """Remove the straight line from the acceleration whose integral best fits the velocity."""
    time = np.linspace(0.0, 1.0, record.points)
    fit = np.linalg.lstsq(np.column_stack([time, time**2]), velocity_m_s(record), rcond=None)[0]
    return replace(record, accel_g=record.accel_g - (fit[0] + 2 * fit[1] * time) / (record.duration_s * G))


def band_pass(record: Record, low_hz: float, high_hz: float) -> Record:
    """Fourth-order Butterworth filter, run both ways so that it shifts no phase."""
    from scipy.signal import butter, sosfilt

    nyquist = 0.5 / record.dt_s
    if not 0.005 <= low_hz < high_hz < nyquist:
        raise InputError(
            f"{record.source or record.name}: the filter needs 0.005 <= low < high < {nyquist:g} Hz "
            "(half the sampling rate)."
        )
    sections = butter(4, (low_hz, high_hz), "bandpass", fs=2 * nyquist, output="sos")
    # The filter's transients spill past both ends; they stay in the record, or its velocity would drift.
    padded = np.pad(record.accel_g - record.accel_g.mean(), round(2 / low_hz / record.dt_s))
    return replace(record, accel_g=sosfilt(sections, sosfilt(sections, padded)[::-1])[::-1])
