"""Lateral load patterns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

import numpy as np

from huntfill.quantities import Array
from huntfill.solvers.modal import Modal
from huntfill.standards import ec8, fema356
from huntfill.structure.mesh import Floor

Pattern = Literal["fema356", "triangular", "uniform", "modal", "response-spectrum", "adaptive"]


def load_pattern(
    pattern: Pattern, floors: Sequence[Floor], modal: Modal, spectrum: ec8.Spectrum, quadratic_period_s: float = 2.5
) -> Array:
    """Floor forces that sum to 1. The adaptive pattern starts as the modal one."""
    heights, weights = np.array([(floor.height_m, floor.weight_kN) for floor in floors]).T
    levels, shapes = np.cumsum(heights), np.array(modal.shapes)
    if pattern == "response-spectrum":
        # The differences of the modes' storey shears, combined by the root of their squares
        by_mode = shapes * weights * (shapes @ weights / (shapes**2 @ weights) * spectrum.Se(modal.periods_s))[:, None]
        shears = np.linalg.norm(np.cumsum(by_mode[:, ::-1], axis=1)[:, ::-1], axis=0)
        forces = -np.diff(shears, append=0.0)
    else:
        exponents = {
            "fema356": fema356.load_exponent(modal.periods_s[0], quadratic_period_s),
            "triangular": 1,
            "uniform": 0,
        }
        forces = weights * (levels ** exponents[pattern] if pattern in exponents else shapes[0])
    return forces / forces.sum()
