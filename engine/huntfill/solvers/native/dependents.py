"""Freedoms that are sums of others: the tip of a rigid arm, or the deformation of an inclined spring.

They stand in every vector after the equations, and their terms in every matrix after its tiles. So no bar or spring
knows of them, and a mesh that has none pays nothing.
"""

from __future__ import annotations

import numpy as np

from huntfill.quantities import Array
from huntfill.solvers.native.compiler import kernel
from huntfill.solvers.native.lanes import RecordArray

LINK = np.dtype([("dependent", np.uint32), ("own", np.uint32), ("weight", np.float64)])


@kernel
def follow(links: RecordArray, movements: Array) -> None:
    """Fill in those of the dependent freedoms, which must be zero."""
    for n in range(len(links)):
        movements[links[n].dependent] += links[n].weight * movements[links[n].own]


@kernel
def fold(links: RecordArray, values: Array) -> None:
    """Hand the forces on dependent freedoms, or their terms of a matrix, over to the equations."""
    for n in range(len(links)):
        values[links[n].own] += links[n].weight * values[links[n].dependent]
    for n in range(len(links)):
        values[links[n].dependent] = 0.0
