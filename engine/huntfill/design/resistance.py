"""EC3 resistance of one member to axial force and bending in the frame's plane."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from huntfill.building.design_keys import DesignRules
from huntfill.members.columns import buckling_curve
from huntfill.mesh.sections import Axis, Box, ISection, Shape, Tube, radius_of_gyration
from huntfill.standards import ec3

_PLASTIC_CLASS = 2  # the highest class that reaches its plastic moment


class Actions(NamedTuple):
    compression_kN: float
    moment_kNm: float
    shear_kN: float = 0.0
    psi: float = 1.0  # ratio of the end moments; 1 is the worst


class Lengths(NamedTuple):
    """For buckling in the frame's plane, and out of it or by twisting (0 if the member is held all along)."""

    in_plane_m: float
    out_of_plane_m: float


@dataclass(frozen=True)
class BeamColumn:
    shape: Shape
    grade_fy: float
    rules: DesignRules
    axis: Axis = "strong"

    @cached_property
    def fy(self) -> float:
        return ec3.yield_strength(self.grade_fy, self.shape.tf if isinstance(self.shape, ISection) else self.shape.t)

    @property
    def N_pl(self) -> float:
        return self.shape.area * self.fy / self.rules.gamma_m0

    @property
    def V_pl(self) -> float:
        """Shear areas of 6.2.6(3)."""
        s = self.shape
        if isinstance(s, ISection):
            area = s.area - 2 * s.b * s.tf + (s.tw + 2 * s.r) * s.tf if self.axis == "strong" else 2 * s.b * s.tf
        else:
            area = (
                2 * s.area / math.pi
                if isinstance(s, Tube)
                else s.area * (s.h if self.axis == "strong" else s.b) / (s.h + s.b)
            )
        return ec3.V_pl(area, self.fy) / self.rules.gamma_m0

    def section_class(self, compression_kN: float | None = None) -> int:
        """Under this force with bending; in pure compression if None."""
        s, fy = self.shape, self.fy
        if isinstance(s, Tube):
            return ec3.tube_class(s.h / s.t, fy)
        if isinstance(s, Box):
            return ec3.internal_part_class((s.h - 3 * s.t) / s.t, fy)
        depth, alpha, psi = s.h - 2 * s.tf - 2 * s.r, 1.0, 1.0
        if compression_kN is not None and self.axis == "strong":
            alpha = min(0.5 * (1 + compression_kN / (depth * s.tw * fy)), 1.0)
            psi = min(2 * compression_kN / (s.area * fy) - 1, 1.0)
        return max(
            ec3.outstand_class((s.b - s.tw - 2 * s.r) / 2 / s.tf, fy),
            ec3.internal_part_class(depth / s.tw, fy, alpha, psi),
        )

    def slenderness(self, length_m: float, axis: Axis) -> float:
        return ec3.slenderness(length_m, radius_of_gyration(self.shape, axis), self.fy)

    def N_b(self, length_m: float, axis: Axis) -> float:
        """6.3.1.1, (6.47)."""
        s = self.shape
        curve = buckling_curve(s, axis, self.rules.hollow_finish)
        return ec3.chi(self.slenderness(length_m, axis), curve) * s.area * self.fy / self.rules.gamma_m1

    def M_Rk(self, plastic: bool = True) -> float:
        s = self.shape
        return self.fy * (
            s.plastic_modulus(self.axis)
            if plastic
            else 2 * s.inertia(self.axis) / (s.h if self.axis == "strong" else s.b)
        )

    def M_N(self, axial_kN: float, shear_kN: float = 0.0, plastic: bool = True) -> float:
        """Bending resistance beside an axial force (6.2.9), and beside a shear above half of V_pl (6.2.8)."""
        s, n = self.shape, axial_kN / self.N_pl
        if not plastic:
            left = max(1 - n, 0.0)
        elif isinstance(s, Tube):
            left = max(1 - n**1.7, 0.0)
        elif isinstance(s, Box):
            left = ec3.M_N_ratio(n, 1 - 2 * (s.b if self.axis == "strong" else s.h) * s.t / s.area)
        else:
            left = ec3.M_N_ratio(n, 1 - 2 * s.b * s.tf / s.area, self.axis == "weak")
        # On the safe side, the whole section is weakened by rho, not its shear area alone.
        rho = min(max(2 * shear_kN / self.V_pl - 1, 0.0), 1.0) ** 2
        return left * (1 - rho) * self.M_Rk(plastic) / self.rules.gamma_m0

    def M_cr(self, length_m: float, C1: float) -> float:
        s = self.shape
        if not isinstance(s, ISection) or self.axis == "weak" or not length_m:
            return math.inf
        warping = s.tf * s.b**3 * (s.h - s.tf) ** 2 / 24
        return ec3.M_cr(C1, length_m, s.inertia("weak"), s.torsion_constant, warping)

    def M_b(self, length_m: float, psi: float, plastic: bool = True) -> float:
        """6.3.2.2, with the curves of Table 6.4."""
        slenderness = math.sqrt(self.M_Rk(plastic) / self.M_cr(length_m, ec3.C1(psi)))
        s = self.shape
        curves: tuple[ec3.BucklingCurve, ...] = ("c", "d") if isinstance(s, ISection) and not s.r else ("a", "b")
        return ec3.chi(slenderness, curves[s.h > 2 * s.b]) * self.M_Rk(plastic) / self.rules.gamma_m1

    def interaction(self, actions: Actions, lengths: Lengths, plastic: bool = True) -> tuple[float, float]:
        """6.3.3, (6.61) and (6.62) with Annex B: for buckling in the plane of bending, and out of it."""
        other: Axis = "weak" if self.axis == "strong" else "strong"
        n_in = actions.compression_kN / self.N_b(lengths.in_plane_m, self.axis)
        n_out = actions.compression_kN / self.N_b(lengths.out_of_plane_m, other)
        C_m, slenderness = ec3.C_m(actions.psi), self.slenderness(lengths.in_plane_m, self.axis)
        M_b = self.M_b(lengths.out_of_plane_m, actions.psi, plastic)
        k_in = ec3.k_yy(C_m, slenderness, min(n_in, 1.0), plastic)
        k_out = ec3.k_zy(k_in, plastic)
        if self.axis == "weak":
            k_in = (
                ec3.k_zz_of_I(C_m, slenderness, min(n_in, 1.0))
                if plastic and isinstance(self.shape, ISection)
                else k_in
            )
            k_out = (0.6 if plastic else 1.0) * k_in
        elif self.M_Rk(plastic) > 0.4**2 * self.M_cr(lengths.out_of_plane_m, ec3.C1(actions.psi)):
            # Beyond the plateau of 6.3.2.2(4) the member can twist.
            k_out = ec3.k_zy_twisting(C_m, self.slenderness(lengths.out_of_plane_m, other), min(n_out, 1.0), plastic)
        return n_in + k_in * actions.moment_kNm / M_b, n_out + k_out * actions.moment_kNm / M_b

    def is_plastic(self, compression_kN: float) -> bool:
        return self.section_class(compression_kN) <= _PLASTIC_CLASS
