"""Where a beam's sections stand, and their weights, by each rule of `beamIntegration`. In shares of its length."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import Legendre

from huntfill.quantities import Array
from huntfill.user_models.meshing.arguments import NotUnderstood

Point = tuple[float, float, Any]  # its position, its weight and its section
_MOST_POINTS = 10  # OpenSees has no tables for more


def _on_unit_length(polynomial: Legendre) -> Array:
    return (np.sort(polynomial.roots().real) + 1) / 2


_POSITIONS: dict[str, Callable[[int], Array]] = {
    "Legendre": lambda count: _on_unit_length(Legendre.basis(count)),
    "Lobatto": lambda count: np.r_[0.0, _on_unit_length(Legendre.basis(count - 1).deriv()), 1.0],
    "Radau": lambda count: np.r_[0.0, _on_unit_length(Legendre.basis(count) + Legendre.basis(count - 1))[1:]],
    "NewtonCotes": lambda count: np.linspace(0, 1, count),
    "Trapezoidal": lambda count: np.linspace(0, 1, count),
}
# Scott and Fenves (2006). In lengths of the hinge: the span that the rule takes at each end, and then each point's
# distance from that end, its weight, and whether it has the hinge's section. Two Gauss points cover the rest.
_HINGES: dict[str, tuple[float, list[tuple[float, float, bool]]]] = {
    "HingeRadau": (4, [(0, 1, True), (8 / 3, 3, False)]),
    "HingeRadauTwo": (1, [(0, 1 / 4, True), (2 / 3, 3 / 4, True)]),
    "HingeMidpoint": (1, [(1 / 2, 1, True)]),
    "HingeEndpoint": (1, [(0, 1, True)]),
}


def points_of(rule: str, numbers: Sequence[Any], length: float) -> list[Point]:
    """`numbers` follow the rule's tag. Hinges' lengths are in the unit of `length`."""
    count = int(numbers[0]) if numbers else 0
    if rule in _HINGES and len(numbers) == 5:
        return _hinged(rule, numbers[0], numbers[1] / length, numbers[2], numbers[3] / length, numbers[4])
    if rule in _POSITIONS and len(numbers) == 2:
        return _distributed(rule, [numbers[0]] * numbers[1])
    if rule in _POSITIONS and len(numbers) == 1 + count:
        return _distributed(rule, numbers[1:])
    sections, positions, weights = (numbers[1 + part * count : 1 + (part + 1) * count] for part in range(3))
    if rule == "UserDefined" and len(numbers) == 1 + 3 * count:
        return list(zip(positions, weights, sections, strict=True))
    if rule == "FixedLocation" and len(numbers) == 1 + 2 * count and len(set(positions)) == count:
        return list(zip(positions, _exact_weights(np.array(positions)), sections, strict=True))
    is_known = rule in (*_HINGES, *_POSITIONS, "UserDefined", "FixedLocation")
    raise NotUnderstood(f"the integration {rule}" + " in this form" * is_known)


def _distributed(rule: str, sections: Sequence[Any]) -> list[Point]:
    if not 2 <= len(sections) <= _MOST_POINTS and not (len(sections) == 1 and rule == "Legendre"):
        raise NotUnderstood(f"the integration {rule} with {len(sections)} points")
    return list(zip(*_quadrature(rule, len(sections)), sections, strict=True))


@cache
def _quadrature(rule: str, count: int) -> tuple[list[float], list[float]]:
    positions = _POSITIONS[rule](count)
    if rule == "Trapezoidal":
        return positions.tolist(), [(0.5 if at in (0, count - 1) else 1.0) / (count - 1) for at in range(count)]
    return positions.tolist(), _exact_weights(positions)


def _exact_weights(positions: Array) -> list[float]:
    """Those that integrate every polynomial of as many terms as there are points."""
    values = np.polynomial.legendre.legvander(2 * positions - 1, len(positions) - 1)
    return np.linalg.solve(values.T, np.eye(len(positions))[0]).tolist()


def _hinged(rule: str, at_i: Any, hinge_i: float, at_j: Any, hinge_j: float, between: Any) -> list[Point]:
    span, points = _HINGES[rule]
    first, rest = span * hinge_i, 1 - span * (hinge_i + hinge_j)
    return [
        *((at * hinge_i, weight * hinge_i, at_i if own else between) for at, weight, own in points),
        *((first + at * rest, weight * rest, between) for at, weight in zip(*_quadrature("Legendre", 2), strict=True)),
        *((1 - at * hinge_j, weight * hinge_j, at_j if own else between) for at, weight, own in reversed(points)),
    ]
