"""The short cuts that a borrowed material allows, found by trying copies of it.

Trials cannot show hidden state, such as a count of cycles, and a strange strain may make a material end the process.
So only materials that the tests know are probed. Any other is called just as an element of OpenSees would call it.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from huntfill.laws.borrowed import Borrowed
from huntfill.laws.equations import NO_RANGE, Traits
from huntfill.quantities import Array
from huntfill.solvers.native.points.bridge import Material, borrow, diverted_output

PROBED = (
    "Bilin", "ElasticBilin", "ElasticMultiLinear", "ElasticPPGap", "Hysteretic", "IMKBilin", "IMKPeakOriented",
    "IMKPinching", "MultiLinear", "Pinching4", "Steel4", "SteelMPF", "UVCuniaxial",
)  # fmt: skip
TOLERANCE = 1e-6  # of a stress
_LEAST_STRAIN, _MOST_STRAIN = 1e-8, 1e3
_SHARES_OF_REACH = (0.999, 0.7, 0.45, 0.3)  # a smooth curve is rounder in cycles than in a push
# In shares of the elastic range
_SWINGS = (0.3, -0.2, 0.25, 0.1, 1.0, -0.6, -0.1, -1.0, 0.0, 0.9, -0.9, 0.9, -0.9, 0.5, 0.45, 0.6, -0.05, 0.4)
_LOOPS = tuple(np.interp(np.arange(36) / 5, range(8), (0.7, 4.0, -3.0, 1.5, -8.0, 12.0, 9.0, -12.0)).tolist())


class Habits(NamedTuple):
    original: Material  # virgin, for points to copy
    initial_tangent: float
    traits: Traits
    stiffness: float = 0.0  # in the elastic range
    remembers_trials: bool = False  # and so is reverted before each


@lru_cache(maxsize=4096)
def habits_of(law: Borrowed) -> Habits:
    original = borrow(law)
    with diverted_output():
        plain = Habits(original, original.copy().call("initial"), Traits(viscous=True))
        return _probed(plain) if law.material in PROBED else plain


def _probed(habits: Habits) -> Habits:
    original = habits.original
    stress, stiffness = original.copy().step(_LEAST_STRAIN)
    if original.copy().step(_LEAST_STRAIN, 1.0)[0] != stress:
        return habits
    habits = habits._replace(traits=Traits(), stiffness=stiffness)
    low, high = (_reach(original, stiffness, sign) for sign in (-1.0, 1.0))
    if not (low and high):
        return habits
    habits = habits._replace(remembers_trials=_remembers_trials(original, _stretched(_LOOPS, low, high)))
    shares = (share for share in _SHARES_OF_REACH if _may_sleep(original, stiffness, share * low, share * high))
    return habits._replace(traits=Traits(elastic=next(((s * low, s * high) for s in shares), NO_RANGE)))


def _reach(original: Material, stiffness: float, sign: float) -> float:
    """How far a virgin material is linear that way, to within 1%. It is never pushed past four times that."""
    material = original.copy()

    def is_linear(strain: float) -> bool:
        material.call("set_trial", strain, 0.0)
        stress = material.call("stress")
        material.call("revert")
        return math.isclose(stress, stiffness * strain, rel_tol=TOLERANCE)

    if not is_linear(reach := sign * _LEAST_STRAIN):
        return 0.0
    while abs(reach) < _MOST_STRAIN and is_linear(4 * reach):
        reach *= 4
    for factor in 2.0**0.5 ** np.arange(8):
        reach *= float(factor) if is_linear(reach * factor) else 1.0
    return reach


def _may_sleep(original: Material, stiffness: float, low: float, high: float) -> bool:
    """It must be linear in cycles, and then yield as does a copy that is woken by its extremes and its last strain."""
    swings, awake, woken = _stretched(_SWINGS, low, high), original.copy(), original.copy()
    stresses, tangents = np.transpose([awake.step(strain) for strain in swings])
    if not (
        _agree(stresses, stiffness * np.array(swings))
        and np.allclose(tangents, stiffness, rtol=100 * TOLERANCE, atol=0)
    ):
        return False
    for strain in (low, high, swings[-1]):
        woken.step(strain)
    loops = _stretched(_LOOPS, low, high)
    return _agree(_stresses(woken, loops), _stresses(awake, loops))


def _remembers_trials(original: Material, strains: Sequence[float]) -> bool:
    """Whether stray trials change its loops. That is taken in hand only if reverting cures it."""

    def disturbed(reverts: bool) -> Array:
        material, stresses = original.copy(), []
        for strain in strains:
            for stray in (-2.0 * strain, 3.0 * strain):
                material.call("set_trial", stray, 0.0)
                if reverts:
                    material.call("revert")
            stresses.append(material.step(strain)[0])
        return np.array(stresses)

    clean = _stresses(original.copy(), strains)
    return not _agree(disturbed(False), clean) and _agree(disturbed(True), clean)


def _stretched(shares: Sequence[float], low: float, high: float) -> list[float]:
    return [share * (high if share > 0 else -low) for share in shares]


def _stresses(material: Material, strains: Sequence[float]) -> Array:
    return np.array([material.step(strain)[0] for strain in strains])


def _agree(found: Array, expected: Array) -> bool:
    return bool(np.abs(found - expected).max() <= TOLERANCE * np.abs(expected).max())
