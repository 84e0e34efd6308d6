"""Choosing the dissipative members of all storeys at once, since their overstrengths must be alike."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from huntfill.design.member_sizing import Size

_SPARE_SPREAD = 0.995  # the forces will shift a little with the new members


class Candidate(NamedTuple):
    size: Size
    reserve: float
    cost: float
    width: float = 0.0  # where none may be wider than the one below


class _Path(NamedTuple):
    cost: float
    chosen: tuple[Candidate, ...]


def choose_evenly(storeys: Sequence[Sequence[Candidate]], spread: float) -> list[Size] | None:
    """The cheapest within the spread, from the top storey down."""
    if not all(storeys):
        return None
    highest, best = min(max(one.reserve for one in storey) for storey in storeys), None
    for floor in sorted({one.reserve for storey in storeys for one in storey if one.reserve <= highest}):
        if best and sum(min(one.cost for one in storey if one.reserve >= floor) for storey in storeys) > best.cost:
            break  # a higher floor leaves nothing cheaper
        found = _cheapest(storeys, floor, floor * max(spread * _SPARE_SPREAD, 1.0))
        if found and not (best and best.cost <= found.cost):
            best = found
    return [one.size for one in best.chosen] if best else None


def _cheapest(storeys: Sequence[Sequence[Candidate]], low: float, high: float) -> _Path | None:
    paths = [_Path(0.0, ())]  # the cheapest way to each size of the last storey
    for storey in storeys:
        extended = []
        for one in (one for one in storey if low <= one.reserve <= high):
            fitting = (path for path in paths if not path.chosen or path.chosen[-1].width <= one.width + 1e-9)
            if best := min(fitting, key=lambda path: path.cost, default=None):
                extended.append(_Path(best.cost + one.cost, (*best.chosen, one)))
        if not (paths := extended):
            return None
    return min(paths, key=lambda path: path.cost)
