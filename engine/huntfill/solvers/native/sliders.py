"""Elastic-plastic sliders side by side: the springs of panels, links and shear tabs."""

from __future__ import annotations

import numpy as np

from huntfill.laws.iwan import Slider
from huntfill.solvers.native.compiler import inline
from huntfill.solvers.native.lanes import RecordArray

# Its force is zero at the deformation `rest`, and stays between `low` and `high`.
SLIDER = np.dtype([(name, np.float64) for name in ("stiffness", "low", "high", "rest", "break_low", "break_high")])


def record_of(slider: Slider) -> tuple[float, ...]:
    limits = sorted((slider.strength, 0.0 if slider.gap else -slider.strength))
    return slider.stiffness, *limits, slider.gap, *slider.breaks_at


@inline
def slide(sliders: RecordArray, first: int, end: int, deformation: float) -> tuple[float, float]:
    """Returns their force and their tangent."""
    force = tangent = 0.0
    for index in range(first, end):
        slider = sliders[index]
        elastic = slider.stiffness * (deformation - slider.rest)
        force += min(max(elastic, slider.low), slider.high)
        tangent += slider.stiffness if slider.low < elastic < slider.high else 0.0
    return force, tangent


@inline
def settle(sliders: RecordArray, first: int, end: int, deformation: float) -> float:
    """Accept the step. Returns the force of those that are still whole."""
    force = 0.0
    for index in range(first, end):
        slider = sliders[index]
        elastic = slider.stiffness * (deformation - slider.rest)
        if not slider.break_low < deformation < slider.break_high:
            slider.stiffness = 0.0
            continue
        force += min(max(elastic, slider.low), slider.high)
        if elastic > slider.high > 0.0:
            slider.rest = deformation - slider.high / slider.stiffness
        elif elastic < slider.low < 0.0:
            slider.rest = deformation - slider.low / slider.stiffness
    return force
