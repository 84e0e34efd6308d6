"""x^p from polynomials and bit operations. Unlike the C library's pow, it vectorises. Relative error is below 1e-10."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from huntfill.solvers.native.compiler import inline
from huntfill.solvers.native.lanes import larger, smaller

_LN2 = math.log(2.0)
_SQRT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))
_ROUNDER = 1.5 * 2.0**52  # adding it leaves the nearest integer in the lowest bits
_ROUNDER_BITS = int(np.float64(_ROUNDER).view(np.int64))
_MANTISSA_BITS = 52


def _reinterpretation(source: Any, target: Any) -> Any:
    def reinterpret(_context: Any, _value: Any) -> Any:
        def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            return builder.bitcast(arguments[0], context.get_value_type(target))

        return target(source), generate

    return intrinsic(reinterpret)


_bits_of = _reinterpretation(types.float64, types.int64)
_float_of = _reinterpretation(types.int64, types.float64)


@inline
def log2(x: float) -> float:
    """For x = m 2^n with m near 1, ln m = 2 artanh s, where s = (m - 1) / (m + 1). Gives about -1023 at zero."""
    bits = _bits_of(x)
    n = (bits - _SQRT_HALF_BITS) >> _MANTISSA_BITS
    m = _float_of(bits - (n << _MANTISSA_BITS))
    s = (m - 1.0) / (m + 1.0)
    z = s * s
    z2 = z * z
    series = (1.0 + z * (1 / 3)) + z2 * ((1 / 5 + z * (1 / 7)) + z2 * ((1 / 9 + z * (1 / 11)) + z2 * (1 / 13)))
    return (_float_of(n + _ROUNDER_BITS) - _ROUNDER) + s * (2.0 / _LN2) * series


@inline
def exp2(x: float) -> float:
    """2^n e^t with n whole and t small, by Taylor's series. Saturates at 2^-500 and 2^500."""
    x = smaller(larger(x, -500.0), 500.0)
    shifted = x + _ROUNDER
    t = (x - (shifted - _ROUNDER)) * _LN2
    t2 = t * t
    t4 = t2 * t2
    low = (1.0 + t) + t2 * (1 / 2 + t * (1 / 6))
    middle = (1 / 24 + t * (1 / 120)) + t2 * (1 / 720 + t * (1 / 5040))
    series = low + t4 * (middle + t4 * (1 / 40320 + t * (1 / 362880)))
    return _float_of(_bits_of(series) + (_bits_of(shifted) << _MANTISSA_BITS))


@inline
def power(x: float, p: float) -> float:
    return exp2(p * log2(x))
