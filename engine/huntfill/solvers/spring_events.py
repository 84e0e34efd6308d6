"""What has happened to each spring, from how far it has gone. The same in every solver."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from huntfill.laws.iwan import Iwan
from huntfill.laws.law import Thresholds
from huntfill.mesh.parts import Event
from huntfill.mesh.springs import Spring
from huntfill.quantities import Array


class SpringEvents:
    def __init__(self, springs: Sequence[Spring]) -> None:
        self.names = tuple(spring.name for spring in springs)
        self._thresholds = np.reshape([spring.thresholds for spring in springs], (-1, len(Thresholds._fields), 2))
        self.breaking_whole = [
            n for n, spring in enumerate(springs) if isinstance(spring.law, Iwan) and spring.law.breaks_whole
        ]

    def broken_whole(self, extremes: Array) -> list[int]:
        """The places of those that have passed the limit at which they lose all their strength."""
        limits = self._thresholds[:, Thresholds._fields.index("fractured")]
        return [n for n in self.breaking_whole if extremes[n, 0] <= limits[n, 0] or extremes[n, 1] >= limits[n, 1]]

    def names_with(self, event: Event, extremes: Array, forces: Array) -> list[str]:
        """`extremes` holds each spring's lowest and highest deformation so far, and `forces` its present force."""
        if event not in Thresholds._fields:
            return []
        passed = (extremes[:, None, 0] <= self._thresholds[..., 0]) | (extremes[:, None, 1] >= self._thresholds[..., 1])
        found = passed[:, Thresholds._fields.index(event)]
        if event == "fractured":
            found = found | (passed[:, 0] & (forces == 0.0))  # it has dissipated all that it can
        return [self.names[index] for index in np.flatnonzero(found)]
