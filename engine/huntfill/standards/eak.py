"""EAK 2000, the Greek seismic code: its elastic spectrum in the form used for pushover assessment."""

from __future__ import annotations

from typing import Literal

Ground = Literal["A", "B", "C", "D"]

# T1 and T2 (s); the code's ground classes Alpha to Delta are written A to D
CORNER_PERIODS = {"A": (0.10, 0.40), "B": (0.15, 0.60), "C": (0.20, 0.80), "D": (0.20, 1.20)}


def Phi_e(T: float, A: float, ground: Ground) -> float:
    """Elastic ordinate (g) at T (s) and 5% damping, for the ground acceleration A (g)."""
    T1, T2 = CORNER_PERIODS[ground]
    return A * (1 + 1.5 * min(T / T1, 1.0)) * T2 / max(T, T2)
