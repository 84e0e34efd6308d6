"""How each lateral mode dies away in a free vibration."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from huntfill.mesh.parts import Floor, heights_and_weights
from huntfill.quantities import Array
from huntfill.solvers.modal import Modal

_SAME_PERIOD = 0.05
_ROUNDING = 5e-4  # an undamped mode's ratio may come out this far below zero


class Decay(NamedTuple):
    sway_m: float  # the root mean square, about its mean, of the floor that the mode moves most
    ratio: float | None  # of critical damping. None unless it swings as a damped oscillator of the mode's own period.


def decays(drifts: Array, floors: Sequence[Floor], modal: Modal, step_s: float) -> list[Decay]:
    """Prony's method: each mode's coordinate follows from its last two values, and from those of the other modes."""
    (heights, weights), shapes = heights_and_weights(floors), np.array(modal.shapes)
    moved_m = np.cumsum(drifts * heights, axis=1) @ (shapes * weights).T / (shapes**2 @ weights)
    sways_m = moved_m.std(axis=0) * np.abs(shapes).max(axis=1)
    moved = moved_m / np.maximum(np.abs(moved_m).max(axis=0), 1e-300)
    earlier = np.hstack([moved[1:-1], moved[:-2], np.ones((len(moved) - 2, 1))])  # it may swing about another position
    factors = np.linalg.lstsq(earlier, moved[2:], rcond=1e-6)[0]
    return [
        Decay(float(sways_m[mode]), _ratio(factors[mode, mode], factors[len(shapes) + mode, mode], step_s / period_s))
        for mode, period_s in enumerate(modal.periods_s)
    ]


def _ratio(a: float, b: float, cycles_per_step: float) -> float | None:
    """The roots of z^2 - a z - b are Newmark's images of those of s^2 + 2 ratio omega s + omega^2."""
    stiffness, mass = 1 - a - b, 1 + a - b
    if min(stiffness, mass) <= 0:
        return None
    ratio, cycles = (1 + b) / math.sqrt(stiffness * mass), math.sqrt(stiffness / mass) / math.pi
    is_of_the_mode = abs(cycles / cycles_per_step - 1) <= _SAME_PERIOD
    return max(0.0, round(float(ratio), 6)) if is_of_the_mode and ratio > -_ROUNDING else None
