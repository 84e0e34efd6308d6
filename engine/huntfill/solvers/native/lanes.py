"""The memory layout of the fibre loop.

Sections are handled LANES at a time. Each field of a record holds one value for each of those sections, so a loop
over the lanes is a few vector instructions, and sums over a section's fibres need no shuffling.
"""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from huntfill.solvers.native.compiler import inline

LANES = 16
_CACHE_LINE = 64

Fields: TypeAlias = Any  # one record of a structured array
Table: TypeAlias = NDArray[Any]  # a structured array


def lane_type(*names: str) -> np.dtype[Any]:
    return np.dtype([(name, np.float64, (LANES,)) for name in names], align=True)


def aligned_zeros(count: int, kind: np.dtype[Any]) -> Table:
    """Vector loads that straddle cache lines cost twice as much."""
    raw = np.zeros(count * kind.itemsize + _CACHE_LINE, np.uint8)
    start = -raw.ctypes.data % _CACHE_LINE
    return raw[start : start + count * kind.itemsize].view(kind)


@inline
def pick(condition: bool, if_true: float, if_false: float) -> float:
    """Both values are loaded first, so the choice is a vector blend and not a branch."""
    return if_true if condition else if_false


@inline
def larger(a: float, b: float) -> float:
    return a if a > b else b


@inline
def smaller(a: float, b: float) -> float:
    return a if a < b else b
