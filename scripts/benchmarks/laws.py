"""Prints the table of costs in docs/laws.md: a step of one point, on the compiled code."""

from __future__ import annotations

import time
from typing import Any

import numpy as np
from huntfill.laws.law import Law
from huntfill.laws.materials import laws_of
from huntfill.quantities import Array
from huntfill.solvers.native.points.drive import drive_many

POINTS, STEPS, YIELD_STRAIN, K = 64, 2000, 0.002, 5e4
_STEEL = ("Steel02", 1, 100.0, K, 0.01, 18.0, 0.925, 0.15)
_ENVELOPE = (100.0, 0.002, 115.0, 0.005, 120.0, 0.01)
_HINGE = (0.008, 0.05, 0.2, 100.0, 1.1, 0.4)
_BILIN = (K, 0.02, 0.02, 100.0, -100.0, *[9.0] * 4, *[1.0] * 4, 0.008, 0.008, 0.05, 0.05, 0.4, 0.4, 0.2, 0.2, 1.0, 1.0)
MATERIALS: dict[str, list[tuple[Any, ...]]] = {
    "Steel01": [("Steel01", 1, 100.0, K, 0.01)],
    "Steel02": [_STEEL],
    "Fatigue around Steel02": [_STEEL, ("Fatigue", 2, 1)],
    "Concrete02": [("Concrete02", 1, -30.0, -0.002, -6.0, -0.006, 0.1, 3.0, 1500.0)],
    "IMKBilin": [("IMKBilin", 1, K, *_HINGE, *_HINGE, 9.0, 9.0, 9.0, *[1.0] * 5)],
    "Hysteretic": [("Hysteretic", 1, *_ENVELOPE, *(-value for value in _ENVELOPE), 0.8, 0.3, 0.0, 0.0)],
    "Bilin": [("Bilin", 1, *_BILIN)],
    "Pinching4": [("Pinching4", 1, *_ENVELOPE, 40.0, 0.06, 0.5, 0.4, 0.05, *[0.0] * 15, 10.0, "energy")],
    "Steel4": [("Steel4", 1, 100.0, K, "-kin", 0.01, 25.0, 0.9, 0.15)],
}


def cost_ns(law: Law, strains: Array) -> float:
    def once() -> float:
        started = time.process_time()
        drive_many([law] * POINTS, strains, dt=0.01)
        return time.process_time() - started

    return min(once() for _ in range(5)) / (POINTS * STEPS) * 1e9


def main() -> None:
    wave = np.sin(np.arange(STEPS) / 15) * np.cos(np.arange(STEPS) / 170)
    print("| material | in small swings, ns | yielding, ns |\n|---|---|---|")
    for name, commands in MATERIALS.items():
        law = laws_of(commands)[len(commands)]
        small, large = (cost_ns(law, share * YIELD_STRAIN * wave) for share in (0.25, 4.0))
        print(f"| {name} | {small:.0f} | {large:.0f} |")


if __name__ == "__main__":
    main()
