"""R-mu-T relations: the strength reduction R that a ductility mu allows at the period T (s).

Tc (s) ends the plateau of the spectrum.
"""

from __future__ import annotations

import math

import numpy as np

_RIGID_S, _PLATEAU_START_S = 1 / 33, 0.125


def newmark_hall(mu: float, T: float, Tc: float) -> float:
    """Equal accelerations when rigid, equal energies on the plateau, equal displacements beyond it."""
    share = np.interp(math.log(T), np.log([_RIGID_S, _PLATEAU_START_S]), [0.0, 1.0])
    return max(float((2 * mu - 1) ** (share / 2)), mu * min(T / Tc, 1.0) if T > _PLATEAU_START_S else 1.0)


def krawinkler_nassar(mu: float, T: float, hardening: float = 0.0) -> float:
    a, b = (np.interp(hardening, (0.0, 0.02, 0.1), values) for values in ((1.0, 1.0, 0.8), (0.42, 0.37, 0.29)))
    c = T**a / (1 + T**a) + b / T
    return float((c * (mu - 1) + 1) ** (1 / c))


def vidic_fajfar_fischinger(mu: float, T: float, Tc: float) -> float:
    """For bilinear hysteresis and mass-proportional damping."""
    return 1.35 * (mu - 1) ** 0.95 * min(T / (0.75 * mu**0.2 * Tc), 1.0) + 1
