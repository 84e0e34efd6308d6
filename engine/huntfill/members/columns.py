"""The buckling resistance of a column of the nonlinear model: EN 1993-1-1, 6.3, with no partial factor."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

from huntfill.mesh.gauges import Interaction
from huntfill.mesh.sections import Axis, ISection, Shape, radius_of_gyration
from huntfill.standards import ec3


def buckling_curve(shape: Shape, axis: Axis, hollow_finish: Literal["hot", "cold"]) -> ec3.BucklingCurve:
    """Table 6.2. An I section without root fillets is welded."""
    if isinstance(shape, ISection):
        curves = ec3.rolled_curves(shape.h, shape.b, shape.tf) if shape.r else ec3.welded_curves(shape.tf)
        return curves[axis == "weak"]
    return "c" if shape.is_cold_formed or hollow_finish == "cold" else "a"


@dataclass(frozen=True)
class ColumnResistance:
    shape: Shape
    axis: Axis  # about which it bends in the frame's plane
    buckling_length_m: float  # both in that plane and out of it
    fy: float
    E: float
    hollow_finish: Literal["hot", "cold"]
    count: float = 1.0  # of the columns that it stands for

    def slenderness(self, axis: Axis) -> float:
        """Lambda bar, (6.50)."""
        return self.buckling_length_m / radius_of_gyration(self.shape, axis) / math.pi * math.sqrt(self.fy / self.E)

    def about_kN(self, axis: Axis) -> float:
        """(6.47)."""
        curve = buckling_curve(self.shape, axis, self.hollow_finish)
        return self.count * ec3.chi(self.slenderness(axis), curve) * self.shape.area * self.fy

    @property
    def in_plane_kN(self) -> float:
        return self.about_kN(self.axis)

    @property
    def out_of_plane_kN(self) -> float:
        return self.about_kN("weak" if self.axis == "strong" else "strong")

    @property
    def least_kN(self) -> float:
        return min(self.in_plane_kN, self.out_of_plane_kN)

    def interaction(self, foot: int, top: int) -> Interaction:
        """For a column whose first and last elements are these, and that does not twist."""
        slenderness = self.slenderness(self.axis)
        is_weak_I = self.axis == "weak" and isinstance(self.shape, ISection)
        amplification = (ec3.k_zz_of_I if is_weak_I else ec3.k_yy)(1.0, slenderness, 1.0) - 1
        moment_kNm = self.count * self.shape.plastic_modulus(self.axis) * self.fy
        return Interaction(foot, top, self.in_plane_kN, self.out_of_plane_kN, moment_kNm, amplification)
