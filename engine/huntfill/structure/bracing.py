"""Bracing types. Each is only geometry: the diagonals of one bay of one storey."""

from __future__ import annotations

from typing import Literal, NamedTuple

Bracing = Literal["two-storey-x", "x", "inverted-v", "v", "diagonal"]


class Diagonal(NamedTuple):
    """Where a diagonal meets the floor below and the floor above, in bays from the frame's left column."""

    bottom: float
    top: float


def diagonals(bracing: Bracing, storey: int, bay: int) -> tuple[Diagonal, ...]:
    """Storeys and bays count from 0."""
    left, middle, right = float(bay), bay + 0.5, bay + 1.0
    inverted_v = (Diagonal(left, middle), Diagonal(right, middle))
    v = (Diagonal(middle, left), Diagonal(middle, right))
    x = (Diagonal(left, right), Diagonal(right, left))
    return {
        "two-storey-x": v if storey % 2 else inverted_v,
        "x": x,
        "inverted-v": inverted_v,
        "v": v,
        "diagonal": (x[bay % 2],),  # neighbouring bays lean opposite ways
    }[bracing]
