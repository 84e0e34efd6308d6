"""Every element as a bar between two nodes: from its ends' displacements to its basic deformations, and back.

The basic system is a simple beam, with deformations v = (stretch, rotation at i, rotation at j) and forces
q = (N, Mi, Mj) = k v + q0. With r along the chord and z across it, v1' = r.u', v2' = ui' - z.u' / L and
v3' = uj' - z.u' / L. The corotational chord follows the displaced ends (Crisfield, 1991); the linear and P-delta ones
stay where they were. An elastic bar keeps its k and q0; `element` and `springs` renew those of the others.
"""

from __future__ import annotations

import math
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from huntfill.quantities import Array
from huntfill.solvers.native.compiler import inline, kernel
from huntfill.solvers.native.lanes import LANES, Lanes, RecordArray, block, block_type, gather, pick

FREEDOMS = ("xi", "yi", "ri", "xj", "yj", "rj")
BAR = block_type(
    "length", "rest_cos", "rest_sin", "is_corotational", "is_second_order",
    "inverse_chord", "cos", "sin", "turn",
    "stretch", "turn_i", "turn_j", "N", "Mi", "Mj", "last_N", "last_Mi", "last_Mj",
    "k_NN", "k_Ni", "k_Nj", "k_ii", "k_ij", "k_jj", "rest_N", "rest_Mi", "rest_Mj",
)  # fmt: skip
END_FORCES = block_type(*FREEDOMS)
# The upper triangle of a bar's stiffness, row by row
TERMS = block_type(*(f"{a}_{b}" for a, b in combinations_with_replacement(FREEDOMS, 2)))


class Bars(NamedTuple):
    table: RecordArray
    freedoms: NDArray[np.uint32]  # by block, end freedom and lane
    end_forces: RecordArray
    terms: RecordArray


@inline
def _angle(sine: Lanes, cosine: Lanes) -> Lanes:
    """Within half a turn. It is halved until the series of arctan is exact to 1e-14, which is seldom needed."""
    tangent, factor = sine / (1.0 + cosine), 2.0
    while any(abs(tangent) > 0.1) and factor < 100.0:
        tangent, factor = tangent / (1.0 + math.sqrt(1.0 + tangent * tangent)), 2.0 * factor
    z = tangent * tangent
    return factor * tangent * (1.0 - z * (1 / 3 - z * (1 / 5 - z * (1 / 7 - z * (1 / 9 - z * (1 / 11))))))


@kernel
def deform(bars: Bars, u: Array) -> None:
    """Their deformations, and the forces that their present k and q0 give for them."""
    for index in range(len(bars.table)):
        bar, first = block(bars.table, index), 6 * LANES * index
        dx = gather(u, bars.freedoms, first + 3 * LANES) - gather(u, bars.freedoms, first)
        dy = gather(u, bars.freedoms, first + 4 * LANES) - gather(u, bars.freedoms, first + LANES)
        along, across = bar.rest_cos * dx + bar.rest_sin * dy, bar.rest_cos * dy - bar.rest_sin * dx
        stretch, turn, follows = along, across * bar.inverse_chord, bar.is_corotational > 0.0
        if any(follows):
            x, y = bar.length + pick(follows, along, 0.0), pick(follows, across, 0.0)
            chord = math.sqrt(x * x + y * y)
            inverse = 1.0 / chord
            cos, sin = x * inverse, y * inverse
            stretch, turn = pick(follows, chord - bar.length, stretch), pick(follows, _angle(sin, cos), turn)
            bar.inverse_chord = inverse
            bar.cos, bar.sin = cos * bar.rest_cos - sin * bar.rest_sin, sin * bar.rest_cos + cos * bar.rest_sin
        bar.stretch, bar.turn = stretch, turn
        bar.turn_i = gather(u, bars.freedoms, first + 2 * LANES) - turn
        bar.turn_j = gather(u, bars.freedoms, first + 5 * LANES) - turn
        bar.last_N, bar.last_Mi, bar.last_Mj = bar.N, bar.Mi, bar.Mj
        _find_basic_forces(bar)


@inline
def _find_basic_forces(bar: Lanes) -> None:
    a, b, c = bar.stretch, bar.turn_i, bar.turn_j
    bar.N = bar.rest_N + bar.k_NN * a + bar.k_Ni * b + bar.k_Nj * c
    bar.Mi = bar.rest_Mi + bar.k_Ni * a + bar.k_ii * b + bar.k_ij * c
    bar.Mj = bar.rest_Mj + bar.k_Nj * a + bar.k_ij * b + bar.k_jj * c


@kernel
def find_end_forces(bars: Bars) -> None:
    for index in range(len(bars.table)):
        bar, ends = block(bars.table, index), block(bars.end_forces, index)
        _find_basic_forces(bar)
        shear = (bar.is_second_order - bar.is_corotational) * bar.N * bar.turn - (bar.Mi + bar.Mj) * bar.inverse_chord
        x, y = bar.N * bar.cos - shear * bar.sin, bar.N * bar.sin + shear * bar.cos
        ends.xi, ends.yi, ends.ri, ends.xj, ends.yj, ends.rj = -x, -y, bar.Mi, x, y, bar.Mj


@kernel
def find_terms(bars: Bars) -> None:
    """B' k B + N z z' / L + (Mi + Mj) (r z' + z r') / L^2."""
    for index in range(len(bars.table)):
        bar, K = block(bars.table, index), block(bars.terms, index)
        c, s, inverse = bar.cos, bar.sin, bar.inverse_chord
        # Stiffness against the ends' relative movement along (r) and across (z) the chord, and their rotations
        rr, ri, rj = bar.k_NN, bar.k_Ni, bar.k_Nj
        zi, zj = -(bar.k_ii + bar.k_ij) * inverse, -(bar.k_ij + bar.k_jj) * inverse
        zz = (bar.is_second_order * bar.N - zi - zj) * inverse
        rz = (bar.is_corotational * (bar.Mi + bar.Mj) * inverse - ri - rj) * inverse
        xx, yy = rr * c * c - 2.0 * rz * c * s + zz * s * s, rr * s * s + 2.0 * rz * c * s + zz * c * c
        xy = (rr - zz) * c * s + rz * (c * c - s * s)
        xi, yi, xj, yj = ri * c - zi * s, ri * s + zi * c, rj * c - zj * s, rj * s + zj * c
        K.xi_xi, K.xi_yi, K.xi_ri, K.xi_xj, K.xi_yj, K.xi_rj = xx, xy, -xi, -xx, -xy, -xj
        K.yi_yi, K.yi_ri, K.yi_xj, K.yi_yj, K.yi_rj = yy, -yi, -xy, -yy, -yj
        K.ri_ri, K.ri_xj, K.ri_yj, K.ri_rj = bar.k_ii, xi, yi, bar.k_ij
        K.xj_xj, K.xj_yj, K.xj_rj = xx, xy, xj
        K.yj_yj, K.yj_rj = yy, yj
        K.rj_rj = bar.k_jj
