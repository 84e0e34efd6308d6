"""What a law's equations are written in. The native solver compiles them to work on several points at once.

So a value holds a number for each point. Values take + - * / < > >= == & |, `abs`, `min` and `max` of two, and the
functions here. `pick` stands in for `if`, and both of its choices are always worked out.
"""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np

Values: TypeAlias = Any
Named: TypeAlias = Any  # has values as its attributes
Response: TypeAlias = tuple[Values, Values, Values]  # stress, and its derivatives by strain and by strain rate


def pick(condition: Values, if_true: Values, if_false: Values) -> Values:
    return np.where(condition, if_true, if_false)


def anywhere(condition: Values) -> bool:
    """For an `if` that skips what no point needs, or for a `while`."""
    return bool(np.any(condition))


def power(base: Values, exponent: Values) -> Values:
    """Of a base that is not negative. Compiled, it is exact to 1e-10, and stays between 2^-500 and 2^500."""
    return np.power(base, exponent)


def exp(exponent: Values) -> Values:
    return np.exp(exponent)
