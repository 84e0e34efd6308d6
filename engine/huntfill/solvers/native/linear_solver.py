"""Sparse symmetric L D L' without pivoting, in tiles of 4 by 4, after a minimum-degree ordering.

Freedoms are taken in groups of four: those of a node, with the rotation of its hinge. So a tile's column is one vector
instruction. The ordering takes the inner nodes of braces first, so it condenses them unasked, and the work grows in
proportion to the storeys. The pattern never changes: every tile that the factorisation will touch is listed beforehand.

A matrix is one array of numbers, tile by tile and in each column by column: the diagonal tiles, then those below the
diagonal, then one spare tile that takes the terms of fixed freedoms. Columns of tiles that do not wait for each other
form a level, and are interleaved so that the processor can work on several at once.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Sequence
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from huntfill.quantities import Array
from huntfill.solvers.native.compiler import inline, kernel
from huntfill.solvers.native.lanes import Lanes, four_sums, quad

GROUP = 4
Indices = NDArray[np.uint32]


class Sparsity(NamedTuple):
    places: Indices  # of each tile: its row and its column
    updates: Indices  # the tile that a product is taken from, and those of its two factors
    levels: Indices  # where each starts among the columns, the tiles and the updates; and where the last one ends
    coupled: Indices  # the tiles below the diagonal that are not zero before the factorisation


def analyse(count: int, cliques: Iterable[Sequence[int]]) -> tuple[list[int], Sparsity]:
    """From the sets of groups that elements couple: each group's new number, and the pattern in those numbers."""
    neighbours: list[set[int]] = [set() for _ in range(count)]
    for clique in cliques:
        for group in clique:
            neighbours[group].update(set(clique) - {group})
    links = [(group, other) for group in range(count) for other in neighbours[group]]
    order, level = _eliminate(neighbours), [0] * count
    for group in order:
        for other in neighbours[group]:
            level[other] = max(level[other], level[group] + 1)
    order.sort(key=level.__getitem__)
    number, level = np.argsort(order).tolist(), [level[group] for group in order]
    columns = [sorted(number[other] for other in neighbours[group]) for group in order]
    below = sorted((level[j], rank, j, i) for j, rows in enumerate(columns) for rank, i in enumerate(rows))
    tiles = {place: n for n, place in enumerate([(j, j) for j in range(count)] + [(i, j) for _, _, j, i in below])}
    updates = [
        (level[j], tiles[b, a], tiles[b, j], tiles[a, j])
        for j, rows in enumerate(columns)
        for a, b in combinations_with_replacement(rows, 2)
    ]
    by_level, bounds = (level, [one[0] for one in below], [one[0] for one in updates]), np.arange(level[-1] + 2)
    return number, Sparsity(
        places=np.array(list(tiles), np.uint32),
        updates=np.array([update[1:] for update in updates], np.uint32).reshape(-1, 3),
        levels=(np.column_stack([np.searchsorted(of, bounds) for of in by_level]) + np.array([0, count, 0])).astype(
            np.uint32
        ),
        coupled=np.array(sorted(tiles[number[a], number[b]] for a, b in links if number[a] > number[b]), np.uint32),
    )


def slots_of(pattern: Sparsity) -> dict[tuple[int, int], int]:
    """Where the term in each row and column stands in a matrix. Terms above the diagonal tiles have no place."""
    return {
        (GROUP * i + row, GROUP * j + column): GROUP * (GROUP * tile + column) + row
        for tile, (i, j) in enumerate(pattern.places.tolist())
        for column in range(GROUP)
        for row in range(GROUP)
    }


def _eliminate(neighbours: list[set[int]]) -> list[int]:
    """Minimum-degree order. Leaves each group with the neighbours it had when its turn came: its column of L."""
    queue = [(len(others), group) for group, others in enumerate(neighbours)]
    heapq.heapify(queue)
    order: dict[int, None] = {}
    while queue:
        degree, group = heapq.heappop(queue)
        if group in order or degree != len(neighbours[group]):
            continue
        order[group] = None
        for other in neighbours[group]:
            neighbours[other] |= neighbours[group]
            neighbours[other] -= {group, other}
            heapq.heappush(queue, (len(neighbours[other]), other))
    return list(order)


@inline
def _times(matrix: Array, tile: Any, values: Array, first: int, stride: int = 1) -> Lanes:
    """The tile times the four values from `first`."""
    at, step = np.uint64(first), np.uint64(stride)
    a, b, c, d = values[at], values[at + step], values[at + step + step], values[at + step + step + step]
    left = quad(matrix, 4 * tile).values * a + quad(matrix, 4 * tile + 1).values * b
    return left + (quad(matrix, 4 * tile + 2).values * c + quad(matrix, 4 * tile + 3).values * d)


@inline
def _transposed_times(matrix: Array, tile: Any, x: Lanes) -> Lanes:
    a, b = quad(matrix, 4 * tile).values, quad(matrix, 4 * tile + 1).values
    return four_sums(a * x, b * x, quad(matrix, 4 * tile + 2).values * x, quad(matrix, 4 * tile + 3).values * x)


@inline
def _invert(matrix: Array, tile: int, inverse: Array) -> int:
    """Of [[P, Q], [Q', R]], in parts of 2 by 2: with T = P^-1 Q, the lower right part is the inverse of R - Q' T.

    Returns how many of its eigenvalues are negative.
    """
    A, B = matrix[16 * tile :], inverse[16 * tile :]
    scale = 1.0 / (A[0] * A[5] - A[1] * A[1])
    negative = (A[0] < 0.0) + (A[0] * scale < 0.0)
    p00, p01, p11 = A[5] * scale, -A[1] * scale, A[0] * scale
    t00, t01 = p00 * A[2] + p01 * A[6], p00 * A[3] + p01 * A[7]
    t10, t11 = p01 * A[2] + p11 * A[6], p01 * A[3] + p11 * A[7]
    s00, s01, s11 = A[10] - A[2] * t00 - A[6] * t10, A[11] - A[2] * t01 - A[6] * t11, A[15] - A[3] * t01 - A[7] * t11
    scale = 1.0 / (s00 * s11 - s01 * s01)
    r00, r01, r11 = s11 * scale, -s01 * scale, s00 * scale
    q00, q01 = -t00 * r00 - t01 * r01, -t00 * r01 - t01 * r11
    q10, q11 = -t10 * r00 - t11 * r01, -t10 * r01 - t11 * r11
    p00, p01, p11 = p00 - q00 * t00 - q01 * t01, p01 - q00 * t10 - q01 * t11, p11 - q10 * t10 - q11 * t11
    B[0], B[1], B[2], B[3], B[4], B[5], B[6], B[7] = p00, p01, q00, q01, p01, p11, q10, q11
    B[8], B[9], B[10], B[11], B[12], B[13], B[14], B[15] = q00, q10, r00, r01, q01, q11, r01, r11
    return negative + (s00 < 0.0) + (r11 < 0.0)


@kernel
def factorise(pattern: Sparsity, matrix: Array, factors: Array) -> int:
    """Fill `factors` with L and the inverse of D. The matrix is used up. Returns how many pivots are negative."""
    places, updates, levels, negative = pattern.places, pattern.updates, pattern.levels, 0
    for level in range(len(levels) - 1):
        for j in range(levels[level, 0], levels[level + 1, 0]):
            negative += _invert(matrix, j, factors)
        for tile in range(levels[level, 1], levels[level + 1, 1]):
            for k in range(GROUP):
                quad(factors, 4 * tile + k).values = _times(matrix, tile, factors, 16 * places[tile, 1] + 4 * k)
        for n in range(levels[level, 2], levels[level + 1, 2]):
            target, left, right = updates[n, 0], updates[n, 1], updates[n, 2]
            for k in range(GROUP):
                quad(matrix, 4 * target + k).values -= _times(factors, left, matrix, 16 * right + k, 4)
    return negative


@kernel
def solve(pattern: Sparsity, factors: Array, x: Array) -> None:
    """Overwrite the right-hand side with the solution."""
    places, count, end = pattern.places, np.uint64(pattern.levels[0, 1]), np.uint64(len(pattern.places))
    for tile in range(count, end):
        quad(x, places[tile, 0]).values -= _times(factors, np.int64(tile), x, 4 * places[tile, 1])
    for j in range(np.int64(count)):
        quad(x, j).values = _times(factors, j, x, 4 * j)
    for back in range(np.uint64(1), end - count + np.uint64(1)):
        row, column = places[end - back, 0], places[end - back, 1]
        quad(x, column).values -= _transposed_times(factors, np.int64(end - back), quad(x, row).values)


@kernel
def multiply(pattern: Sparsity, matrix: Array, x: Array, product: Array) -> None:
    for j in range(pattern.levels[0, 1]):
        quad(product, j).values = _times(matrix, j, x, 4 * j)
    for n in range(len(pattern.coupled)):
        tile = pattern.coupled[n]
        row, column = pattern.places[tile, 0], pattern.places[tile, 1]
        quad(product, row).values += _times(matrix, tile, x, 4 * column)
        quad(product, column).values += _transposed_times(matrix, tile, quad(x, row).values)
