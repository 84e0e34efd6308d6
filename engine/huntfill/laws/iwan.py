"""Elastic-plastic sliders side by side, which make any multilinear curve that softens."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from huntfill.keys import Keyed
from huntfill.laws.dimensions import Dimensioned, Dimensions
from huntfill.laws.law import NEVER, DefineMaterial, Law, Thresholds


@dataclass(frozen=True)
class Slider(Keyed, Dimensioned):
    """Elastic and perfectly plastic.

    With a gap it bears one way only, like a bolt in a hole, and its yielding widens the gap. The gap and the strength
    then have the sign of that way.
    """

    first_fields = "stiffness strength gap breaks_at"
    dimensions = Dimensions(strains="gap breaks_at", stresses="strength", moduli="stiffness")

    stiffness: float
    strength: float
    gap: float = 0.0
    breaks_at: tuple[float, float] = NEVER

    def opensees(self, define: DefineMaterial) -> int:
        stiffness, strength = float(self.stiffness), float(self.strength)
        if self.gap:
            tag = define("ElasticPPGap", stiffness, strength, float(self.gap), 0.0, "damage")
        elif math.isinf(strength):
            tag = define("Elastic", stiffness)
        else:
            tag = define("ElasticPP", stiffness, strength / stiffness)
        low, high = map(float, self.breaks_at)
        return tag if self.breaks_at == NEVER else define("MinMax", tag, "-min", low, "-max", high)


@dataclass(frozen=True)
class Iwan(Law, kind="iwan"):
    """Side by side (Iwan, 1966)."""

    first_fields = "parts thresholds"
    dimensions = Dimensions(strains="thresholds")

    parts: tuple[Slider, ...]
    thresholds: Thresholds

    def opensees(self, define: DefineMaterial) -> int:
        return define("Parallel", *(part.opensees(define) for part in self.parts))

    @property
    def breaks_whole(self) -> bool:
        """Whether all its sliders break at once, as those of a link do."""
        return {part.breaks_at for part in self.parts} == {self.thresholds.fractured} != {NEVER}


@dataclass(frozen=True)
class WeakeningIwan(Iwan, kind="weakening iwan"):
    """One that breaks whole, for a static analysis in OpenSees, which takes its strength away by a multiplier.

    Left to break within a step, any of them would be in equilibrium beyond its limit, not only the one that got there.
    """

    def opensees(self, define: DefineMaterial) -> int:
        unbreakable = Iwan(tuple(replace(part, breaks_at=NEVER) for part in self.parts), self.thresholds)
        return define("Multiplier", unbreakable.opensees(define), 1.0)


def slopes_lost(corners: Sequence[tuple[float, float]], last_slope: float) -> list[tuple[float, float]]:
    """For a curve from the origin through (deformation, force) corners: each deformation, and the slope lost there."""
    starts = [(0.0, 0.0), *corners]
    slopes = [(force - f0) / (at - d0) for (d0, f0), (at, force) in zip(starts, corners, strict=False)] + [last_slope]
    return [(at, slopes[n] - slopes[n + 1]) for n, (at, _) in enumerate(corners)]


def multilinear(corners: Sequence[tuple[float, float]], last_slope: float, limit: float = math.inf) -> Iwan:
    """The same both ways, with kinematic hardening. It caps at the last corner if it is flat beyond it."""
    ends = (-limit, limit)
    parts = [Slider(lost, lost * at, breaks_at=ends) for at, lost in slopes_lost(corners, last_slope) if lost > 0]
    if last_slope:
        parts.append(Slider(last_slope, math.inf, breaks_at=ends))
    first, last = corners[0][0], corners[-1][0]
    return Iwan(tuple(parts), Thresholds((-first, first), NEVER if last_slope else (-last, last), ends))
