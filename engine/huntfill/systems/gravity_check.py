"""Whether the columns alone can carry gravity, as EN 1998-1, 6.7.2(1) asks of a braced frame."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from huntfill.members.columns import ColumnResistance
from huntfill.mesh.parts import Node

_NEAR_M = 1e-6


class StandingColumn(NamedTuple):
    name: str
    storey: int  # from 0
    x: float
    top_y: float
    resistance: ColumnResistance
    limit: float  # on its force over that resistance; 0 if it has none


def buckling_under_gravity(columns: Sequence[StandingColumn], nodes: Sequence[Node]) -> Iterator[str]:
    """One sentence for each column that does, the worst first."""
    loads = zip(columns, _loads_kN(columns, nodes), strict=True)
    ratios = [(load / column.resistance.least_kN, load, column) for column, load in loads]
    for ratio, load, column in sorted(ratios, key=lambda one: -one[0]):
        if column.limit and ratio >= column.limit:
            one = column.resistance
            yield (
                f"{column.name} ({one.shape.name}) carries {load / one.count:.0f} kN, which is {ratio:.2f} times its"
                f" buckling resistance of {one.least_kN / one.count:.0f} kN"
            )


def _loads_kN(columns: Sequence[StandingColumn], nodes: Sequence[Node]) -> Iterator[float]:
    """Beams pass their load to the two nearest columns by the lever rule. A leaning column lies outside them all."""
    lines = sorted({column.x for column in columns})
    x, y, weight = np.reshape([(node.x, node.y, node.weight_kN) for node in nodes if node.weight_kN], (-1, 3)).T
    for column in columns:
        is_carried = (y > column.top_y - _NEAR_M) & (x > lines[0] - _NEAR_M) & (x < lines[-1] + _NEAR_M)
        yield float(weight @ (is_carried * np.interp(x, lines, [line == column.x for line in lines])))
