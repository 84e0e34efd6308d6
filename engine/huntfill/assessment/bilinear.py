"""Bilinear fits of a capacity curve, by equal areas."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from huntfill.quantities import Array


@dataclass(frozen=True)
class Bilinear:
    """From the origin to the yield point, then to the end point."""

    yield_m: float
    yield_kN: float
    end_m: float
    end_kN: float

    @property
    def stiffness(self) -> float:
        return self.yield_kN / self.yield_m

    @property
    def hardening(self) -> float:
        plastic = self.end_m - self.yield_m
        return (self.end_kN - self.yield_kN) / plastic / self.stiffness if plastic > 1e-6 * self.end_m else 0.0


@dataclass(frozen=True, eq=False)
class CapacityCurve:
    """Base shear against a roof displacement that only grows, from the origin."""

    roof_m: Array
    shear_kN: Array

    @classmethod
    def envelope(cls, roof_m: Array, shear_kN: Array) -> CapacityCurve:
        """A snap-back becomes a drop, as it would be under a real push."""
        roof, shear = np.append(0.0, roof_m), np.append(0.0, shear_kN)
        onward = np.diff(np.maximum.accumulate(roof), prepend=-1.0) > 0
        return cls(roof[onward], shear[onward])

    @property
    def initial_stiffness(self) -> float:
        return float(self.shear_kN[1] / self.roof_m[1])

    def shear_at(self, roof_m: float) -> float:
        return float(np.interp(roof_m, self.roof_m, self.shear_kN))

    def up_to(self, roof_m: float) -> CapacityCurve:
        end = min(roof_m, self.roof_m[-1])
        before = self.roof_m < end
        return CapacityCurve(np.append(self.roof_m[before], end), np.append(self.shear_kN[before], self.shear_at(end)))

    def area(self) -> float:
        return float(np.trapezoid(self.shear_kN, self.roof_m))

    def fit_secant(self) -> Bilinear:
        """FEMA 356: the first branch passes through the curve at 0.6 Vy, and Vy is at most the peak."""
        end_m, end_kN, peak = float(self.roof_m[-1]), float(self.shear_kN[-1]), float(self.shear_kN.max())
        rising = slice(int(self.shear_kN.argmax()) + 1)
        yield_kN = peak
        for _ in range(30):
            reached = np.interp(0.6 * yield_kN, np.maximum.accumulate(self.shear_kN[rising]), self.roof_m[rising])
            flexibility = float(reached) / (0.6 * yield_kN)
            softening = end_m - end_kN * flexibility
            if softening <= 0.01 * end_m:  # still elastic
                return Bilinear(end_m, end_kN, end_m, end_kN)
            yield_kN = min(max((2 * self.area() - end_kN * end_m) / softening, 0.1 * peak), peak)
        return Bilinear(yield_kN * flexibility, yield_kN, end_m, end_kN)

    def fit_whole(self) -> Bilinear:
        """As `fit_secant`, but a curve that hardens for most of its length is fitted up to its peak.

        One line cannot both rise and drop. Ending at the foot of the drop, it would peak at yield and fall all the way.
        """
        peak_m = float(self.roof_m[self.shear_kN.argmax()])
        to_peak = self.up_to(peak_m).fit_secant()
        return to_peak if peak_m > max(self.roof_m[-1] / 2, 2 * to_peak.yield_m) else self.fit_secant()

    def fit_plastic(self) -> Bilinear:
        """EC8 Annex B, (B.6): elastic, then perfectly plastic at the peak strength."""
        to_peak = self.up_to(float(self.roof_m[self.shear_kN.argmax()]))
        strength = float(to_peak.shear_kN[-1])
        return Bilinear(
            2 * (float(to_peak.roof_m[-1]) - to_peak.area() / strength), strength, float(self.roof_m[-1]), strength
        )
