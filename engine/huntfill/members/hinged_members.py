"""An elastic member between two hinges, with its flexibility shared so that the whole has the member's own."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from huntfill.laws.imk import Backbone, ImkBilinear
from huntfill.members.hinge_regressions import MemberHinge
from huntfill.mesh.draft import Draft
from huntfill.mesh.parts import ROTATION, ElasticBeam
from huntfill.mesh.springs import Spring
from huntfill.quantities import Array

SPLIT = 10  # n of Ibarra and Krawinkler (2005): a spring is n + 1 times as stiff as its member in double curvature
RIGID = 100.0  # times a member's EI, inside a joint


class Piece(NamedTuple):
    length_m: float
    EI: float


@dataclass(frozen=True)
class End:
    name: str
    hinge: MemberHinge
    is_spring: bool = False  # the values are the spring's own, and not the member's
    stiffness: float | None = None


def add_elastic(draft: Draft, i: int, j: int, pieces: Sequence[Piece], area: float) -> None:
    """One element for a bar whose section changes along it."""
    draft.add(_element(draft, i, j, _flexibility(pieces), area, 1.0), area)


def add_hinged(
    draft: Draft,
    nodes: tuple[int, int],
    pieces: Sequence[Piece],
    area: float,
    ends: Sequence[End | None],
    damped: float,
) -> int:
    """An end that is None has no spring. `damped` is the springs' own damping factor. Returns its element."""
    length, whole = draft.distance(*nodes), _flexibility(pieces)
    inner, of_springs = list(nodes), np.zeros(2)
    for side, (end, piece) in enumerate(zip(ends, (pieces[0], pieces[-1]), strict=True)):
        if end:
            member_stiffness = 6 * piece.EI / length
            of_springs[side] = 1 / ((SPLIT + 1) * member_stiffness)
            inner[side] = draft.hinge(nodes[side])
            law = _law(end, end.stiffness or 1 / of_springs[side], member_stiffness)
            # At either end of a beam that runs from left to right, sagging is then positive.
            i, j = (nodes[0], inner[0]) if side == 0 else (inner[1], nodes[1])
            here, there = (draft.nodes[nodes[n]] for n in (side, 1 - side))
            inward = complex(there.x - here.x, there.y - here.y) / length
            draft.springs.append(Spring(end.name, i, j, ROTATION, law, damped, inward))
    rest, sway = whole - np.diag(of_springs), (of_springs > 0).astype(float)
    # The element also takes the damping of the springs' strain energy (Zareian and Medina, 2010).
    factor = (sway @ whole @ sway) / (sway @ rest @ sway) if sway.any() else 1.0
    return draft.add(_element(draft, inner[0], inner[1], rest, area, float(factor)), area)


def _flexibility(pieces: Sequence[Piece]) -> Array:
    """The end rotations of a simple beam under its end moments: the integrals of (x - 1, x) (x - 1, x)' / EI."""
    lengths, EI = np.transpose(pieces)
    x = np.append(0.0, np.cumsum(lengths)) / lengths.sum()
    ii, ij, jj = (np.diff(integral) @ (1 / EI) for integral in ((x - 1) ** 3 / 3, x**3 / 3 - x**2 / 2, x**3 / 3))
    return lengths.sum() * np.array([[ii, ij], [ij, jj]])


def _element(draft: Draft, i: int, j: int, flexibility: Array, area: float, damping_factor: float) -> ElasticBeam:
    k = np.linalg.inv(flexibility) * draft.distance(i, j)
    EI = float(k[0, 0] / 4)
    bending = (4.0, round(float(k[1, 1] / EI), 9), round(float(k[0, 1] / EI), 9))
    return ElasticBeam(
        i, j, draft.E * area, EI, draft.modelling.frame_transformation, bending, round(damping_factor, 9)
    )


def _law(end: End, stiffness: float, member_stiffness: float) -> ImkBilinear:
    def of_spring(side: Backbone) -> Backbone:
        """The element bends further as the moment rises to the cap, and springs back as it falls."""
        theta_y = 0.0 if end.is_spring else side.my / member_stiffness
        return replace(
            side,
            theta_p=max(side.theta_p - (side.cap_ratio - 1) * theta_y, 0.1 * side.theta_p),
            theta_pc=side.theta_pc + side.cap_ratio * theta_y,
        )

    return ImkBilinear(
        float(stiffness), of_spring(end.hinge.positive), of_spring(end.hinge.negative), end.hinge.lambdas
    )
