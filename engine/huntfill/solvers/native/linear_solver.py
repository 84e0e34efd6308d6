"""Sparse symmetric L D L' without pivoting, after a minimum-degree ordering.

That ordering takes the inner freedoms of braces first, so it condenses them unasked, and the work grows in proportion
to the storeys. The pattern never changes: every address that the factorisation will touch is listed beforehand.

A matrix is one array: the n diagonal terms, then the terms below the diagonal column by column, then one spare slot
that takes the terms of fixed freedoms.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from huntfill.quantities import Array
from huntfill.solvers.native.compiler import kernel

Indices = NDArray[np.uint32]


class Pattern(NamedTuple):
    column_start: Indices  # n + 1 slots
    row: Indices  # of each slot
    column: Indices
    update_target: Indices  # for each column, for each pair of its terms: the slot that their product is taken from


def analyse(count: int, cliques: Iterable[Sequence[int]]) -> tuple[list[int], Pattern, dict[tuple[int, int], int]]:
    """From the sets of freedoms that elements couple: each freedom's new number, the pattern, and the slot of each
    (column, row) in new numbers.
    """
    neighbours: list[set[int]] = [set() for _ in range(count)]
    for clique in cliques:
        for freedom in clique:
            neighbours[freedom].update(set(clique) - {freedom})
    order = _eliminate(neighbours)
    number = np.argsort(order).tolist()
    columns = [sorted(number[other] for other in neighbours[freedom]) for freedom in order]
    terms = [(j, j) for j in range(count)] + [(j, i) for j, rows in enumerate(columns) for i in rows]
    slots = {term: slot for slot, term in enumerate(terms)}
    pattern = Pattern(
        column_start=np.cumsum([count, *map(len, columns)]).astype(np.uint32),
        row=np.array([i for _, i in terms], np.uint32),
        column=np.array([j for j, _ in terms], np.uint32),
        update_target=np.array(
            [slots[p] for rows in columns for p in combinations_with_replacement(rows, 2)], np.uint32
        ),
    )
    return number, pattern, slots


def _eliminate(neighbours: list[set[int]]) -> list[int]:
    """Minimum-degree order. Leaves each freedom with the neighbours it had when its turn came: its column of L."""
    queue = [(len(others), freedom) for freedom, others in enumerate(neighbours)]
    heapq.heapify(queue)
    order: dict[int, None] = {}
    while queue:
        degree, freedom = heapq.heappop(queue)
        if freedom in order or degree != len(neighbours[freedom]):
            continue
        order[freedom] = None
        for other in neighbours[freedom]:
            neighbours[other] |= neighbours[freedom]
            neighbours[other] -= {freedom, other}
            heapq.heappush(queue, (len(neighbours[other]), other))
    return list(order)


@kernel
def factorise(pattern: Pattern, matrix: Array) -> int:
    """Overwrite the matrix with L and the inverse of D. Returns the number of negative pivots."""
    start, targets = pattern.column_start, pattern.update_target
    negative, update = 0, np.uint64(0)
    for j in range(len(start) - 1):
        negative += matrix[j] < 0.0
        inverse = matrix[j] = 1.0 / matrix[j]
        end = np.uint64(start[j + 1])
        for first in range(np.uint64(start[j]), end):
            factor = matrix[first] * inverse
            for second in range(first, end):
                matrix[targets[update]] -= factor * matrix[second]
                update += np.uint64(1)
            matrix[first] = factor
    return negative


@kernel
def solve(pattern: Pattern, factors: Array, x: Array) -> None:
    """Overwrite the right-hand side with the solution."""
    count, row, column = np.uint64(len(pattern.column_start) - 1), pattern.row, pattern.column
    end = np.uint64(len(row))
    for slot in range(count, end):
        x[row[slot]] -= factors[slot] * x[column[slot]]
    for j in range(count):
        x[j] *= factors[j]
    for back in range(np.uint64(1), end - count + np.uint64(1)):
        term = end - back
        x[column[term]] -= factors[term] * x[row[term]]


@kernel
def multiply(pattern: Pattern, matrix: Array, x: Array, product: Array) -> None:
    count, row, column = np.uint64(len(pattern.column_start) - 1), pattern.row, pattern.column
    for j in range(count):
        product[j] = matrix[j] * x[j]
    for slot in range(count, np.uint64(len(row))):
        product[row[slot]] += matrix[slot] * x[column[slot]]
        product[column[slot]] += matrix[slot] * x[row[slot]]
