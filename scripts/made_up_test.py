"""Writes the example's made-up test of a yielding steel device. Then `huntfill fit` makes its device file.

The force comes from plasticity with Voce's isotropic and Armstrong and Frederick's kinematic hardening, which is none
of the laws that are fitted. It is saved as laboratories save theirs: with noise, offsets, idle rows, a false last row.
"""

from __future__ import annotations

import math
from itertools import pairwise
from pathlib import Path

import numpy as np
from huntfill.quantities import Array

FILE = Path(__file__).parents[1] / "models" / "devices" / "made-up-test.csv"
AMPLITUDES_MM = (2, 5, 10, 20, 35, 50, 65, 80)  # two cycles of each
TEARS_AT_MM = 84
STIFFNESS, YIELD, SPRING = 130.0, 330.0, 0.6  # kN and mm; the spring is in parallel
BACK_FORCE, BACK_MM, GROWTH, GROWTH_MM = 130.0, 5.0, 70.0, 500.0


def forces_kN(path_mm: Array) -> Array:
    force, back, travel, found = 0.0, 0.0, 0.0, [0.0]
    for step in np.diff(path_mm):
        for _ in range(20):
            force += STIFFNESS * step / 20
            excess = abs(force - back) - YIELD - GROWTH * (1 - math.exp(-travel / GROWTH_MM))
            if excess > 0:
                sign = math.copysign(1, force - back)
                hardening = (BACK_FORCE - sign * back) / BACK_MM
                slip = excess / (STIFFNESS + hardening)
                force, back, travel = force - sign * STIFFNESS * slip, back + sign * hardening * slip, travel + slip
        found.append(force)
    return np.array(found) + SPRING * path_mm


def main() -> None:
    peaks = [0, *(side * amplitude for amplitude in AMPLITUDES_MM for side in (1, -1, 1, -1)), 95]
    legs = (np.linspace(a, b, 12 + abs(b - a) // 3, endpoint=False) for a, b in pairwise(peaks))
    path = np.concatenate([np.zeros(20), *legs])
    force = forces_kN(path) * np.clip(1 - (path - TEARS_AT_MM) / 4, 0.05, 1)
    noise = np.random.default_rng(1).normal(size=(2, len(path)))
    rows = zip(force + 4 + 2 * noise[0], path - 0.6 + 0.03 * noise[1], strict=True)
    FILE.parent.mkdir(exist_ok=True)
    FILE.write_text(
        "# MADE UP: no laboratory ran this test. It is computed, to show how huntfill fit is used.\n"
        "Load (kN),Displacement (mm)\n" + "".join(f"{kN:.1f},{mm:.2f}\n" for kN, mm in rows) + "0,0\n",
        encoding="utf-8",
    )


if __name__ == "__main__":
    main()
