"""The short cuts that a borrowed material allows, found by trying copies of it.

Trials cannot show hidden state, such as a count of cycles, and a strange strain may make a material end the process.
So only materials that the tests know are probed. Any other is called just as an element of OpenSees would call it,
and counts as viscous, since it may be.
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
from huntfill.solvers.native.points.bridge import Material, borrow, bridge, diverted_output

PROBED = (
    "Bilin", "Bilin02", "ElasticBilin", "ElasticMultiLinear", "ElasticPPGap", "Hysteretic", "IMKBilin",
    "IMKPeakOriented", "IMKPinching", "ModIMKPeakOriented", "ModIMKPinching", "MultiLinear", "Pinching4", "Steel4",
    "SteelMPF", "UVCuniaxial",
)  # fmt: skip
TOLERANCE = 1e-6  # of a stress
_LEAST_STRAIN, _MOST_STRAIN = 1e-8, 1e3
_SHARES_OF_REACH = (0.999, 0.7, 0.45, 0.3)  # a smooth curve is rounder in cycles than in a push
# In shares of the elastic range
_SWINGS = (0.3, -0.2, 0.25, 0.1, 1.0, -0.6, -0.1, -1.0, 0.02, 0.9, -0.9, 0.9, -0.9, 0.5, 0.45, 0.6, -0.05, 0.4)
_LOOPS = tuple(np.interp(np.arange(36) / 5, range(8), (0.7, 4.0, -3.0, 1.5, -8.0, 12.0, 9.0, -12.0)).tolist())


class Habits(NamedTuple):
    original: Material  # virgin, for points to copy
    initial_tangent: float
    traits: Traits
    damps: bool  # a rate changes its stress. Some that do not give a damping tangent all the same.
    stiffness: float = 0.0  # in the elastic range


@lru_cache(maxsize=4096)
def habits_of(law: Borrowed) -> Habits:
    original = borrow(law)
    with diverted_output():
        material = original.copy()
        material.call("set_trial", 0.0, 0.0)  # until then, Bilin's initial tangent is zero
        plain = Habits(original, material.call("initial"), Traits(viscous=True), _damps(original))
        return _probed(plain) if law.material in PROBED and not plain.damps else plain


def outline(lowest: float, highest: float, last: float) -> tuple[float, ...]:
    """Steps that stand for an elastic history. They turn back each way, which Hysteretic's damage depends on."""
    return lowest, 0.5 * lowest, highest, 0.5 * highest, last


def _damps(original: Material) -> bool:
    time_step = bridge().time_step
    their_step, time_step.value = time_step.value, 1.0
    slow, fast = (original.copy().step(_LEAST_STRAIN, rate) for rate in (_LEAST_STRAIN, 1e3 * _LEAST_STRAIN))
    time_step.value = their_step
    return slow != fast


def _probed(habits: Habits) -> Habits:
    original = habits.original
    _, stiffness = original.copy().step(_LEAST_STRAIN)
    habits = habits._replace(traits=Traits(), stiffness=stiffness)
    low, high = (_reach(original, stiffness, sign) for sign in (-1.0, 1.0))
    if not (low and high):
        return habits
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
    """It must be linear in cycles, and then yield as does a copy that is woken by an outline of them."""
    swings, awake, woken = _stretched(_SWINGS, low, high), original.copy(), original.copy()
    stresses, tangents = np.transpose([awake.step(strain) for strain in swings])
    if not (
        _agree(stresses, stiffness * np.array(swings))
        and np.allclose(tangents, stiffness, rtol=100 * TOLERANCE, atol=0)
    ):
        return False
    for strain in outline(low, high, swings[-1]):
        woken.step(strain)
    loops = _stretched(_LOOPS, low, high)
    return _agree(_stresses(woken, loops), _stresses(awake, loops))


def _stretched(shares: Sequence[float], low: float, high: float) -> list[float]:
    return [share * (high if share > 0 else -low) for share in shares]


def _stresses(material: Material, strains: Sequence[float]) -> Array:
    return np.array([material.step(strain)[0] for strain in strains])


def _agree(found: Array, expected: Array) -> bool:
    return bool(np.abs(found - expected).max() <= TOLERANCE * np.abs(expected).max())
