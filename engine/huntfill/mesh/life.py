"""The low-cycle fatigue life of a whole member."""

from __future__ import annotations

from dataclasses import dataclass

from huntfill.keys import Keyed


@dataclass(frozen=True)
class Life(Keyed):
    """A member lasts (range / range_m)^(1 / m) cycles of a range of its chord's length. Then it breaks as a whole."""

    first_fields = "range_m m static_limit_m"

    range_m: float
    m: float
    static_limit_m: float | None = None  # the elongation at which it breaks in a static analysis, whatever its damage
    elastic_range_m: float = 0.0  # a range up to this does no damage

    def cycles(self, range_m: float) -> float | None:
        """None if it lasts for ever."""
        return (range_m / self.range_m) ** (1 / self.m) if range_m > self.elastic_range_m else None
