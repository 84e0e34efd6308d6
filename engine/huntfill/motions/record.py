"""One component of a ground motion."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from huntfill.errors import InputError
from huntfill.quantities import Array

MIN_POINTS = 8
MAX_POINTS = 5_000_000
MAX_PGA_G = 10.0  # over twice the largest ever recorded
STEP_RANGE_S = (1e-5, 0.2)


@dataclass(frozen=True, eq=False)
class Record:
    """Ground acceleration (g) at an even step. Components of one recording share a `station`."""

    name: str
    accel_g: Array = field(repr=False)
    dt_s: float
    station: str = ""
    vertical: bool = False
    source: str = ""
    normalisation: float | None = None  # P695's PGV factor, where it is published
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        values = np.array(self.accel_g, dtype=float)
        values.flags.writeable = False
        object.__setattr__(self, "accel_g", values)
        where = self.source or self.name
        if values.ndim != 1 or not MIN_POINTS <= values.size <= MAX_POINTS:
            raise InputError(f"{where}: {values.size:,} points; a record needs {MIN_POINTS} to {MAX_POINTS:,}.")
        if not np.isfinite(values).all():
            raise InputError(f"{where}: a value is NaN or infinite.")
        if not STEP_RANGE_S[0] <= self.dt_s <= STEP_RANGE_S[1]:
            raise InputError(
                f"{where}: a time step of {self.dt_s:g} s is implausible; "
                f"it must lie between {STEP_RANGE_S[0]:g} and {STEP_RANGE_S[1]:g} s."
            )
        if self.pga_g > MAX_PGA_G:
            raise InputError(f"{where}: a peak of {self.pga_g:.4g} g is implausible. Check the units.")
        if np.ptp(values) < 1e-12:
            raise InputError(f"{where}: the record is silent (every value is the same).")

    @property
    def points(self) -> int:
        return self.accel_g.size

    @property
    def duration_s(self) -> float:
        return (self.points - 1) * self.dt_s

    @property
    def pga_g(self) -> float:
        return float(np.abs(self.accel_g).max())

    @cached_property
    def digest(self) -> str:
        """SHA-256 of the step and the values: the record's identity, whatever its name."""
        return hashlib.sha256(np.append(self.accel_g, self.dt_s).astype("<f8").tobytes()).hexdigest()
