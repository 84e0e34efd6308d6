"""From the peaks of a mesh's sensors to its demands and its limits, the same in every solver."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from huntfill.mesh.gauges import Gauge, Stretch
from huntfill.mesh.parts import Mesh
from huntfill.quantities import Array
from huntfill.solvers.demands import Demand, LimitReached


def interaction(column: Any, N: float, Mi: float, Mj: float) -> float:
    """EN 1993-1-1, (6.61) and (6.62), with Tables B.1 and B.3. The native solver compiles this as it is.

    The moments are those on the column's ends, so they have opposite signs in single curvature.
    """
    compression = max(-N, 0.0)
    in_plane = compression / column.in_plane_kN
    uniform = max(abs(0.6 * Mi - 0.4 * Mj), abs(0.6 * Mj - 0.4 * Mi), 0.4 * abs(Mi), 0.4 * abs(Mj))  # C_m M
    bending = (1.0 + column.amplification * min(in_plane, 1.0)) * uniform / column.moment_kNm
    return max(in_plane + bending, compression / column.out_of_plane_kN + 0.6 * bending)


@dataclass(frozen=True)
class Gauged:
    """What the gauges say at the end of a run."""

    peaks: dict[str, float] = field(default_factory=dict)  # of those without a member
    demands: dict[str, Demand] = field(default_factory=dict)
    by_member: dict[str, dict[str, float]] = field(default_factory=dict)  # by quantity, if it is asked for
    limit: LimitReached | None = None
    broken: tuple[str, ...] = ()


class Gauging:
    """A mesh's sensors in one row. A solver keeps the peak size of each, and which have broken their part."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self.owners = [gauge for gauge in mesh.gauges for _ in gauge.sensors]
        self.sensors = [sensor for gauge in mesh.gauges for sensor in gauge.sensors]
        self.limits = np.array([np.inf if one.limit is None else one.limit / one.scale for one in self.owners])
        self.breaks = np.array([gauge.breaks for gauge in self.owners], bool)
        self._fatal = np.where(self.breaks, np.inf, self.limits)
        self._scales = np.array([gauge.scale for gauge in self.owners])
        places = defaultdict(list)
        for place, gauge in enumerate(self.owners):
            places[gauge.quantity, bool(gauge.member)].append(place)
        self._places = {key: np.array(own) for key, own in places.items()}
        self._storeys = np.array([gauge.storey - 1 for gauge in self.owners])

    def limit_reached(self, peaks: Array) -> LimitReached | None:
        """Of several in one step, the one that is furthest beyond its limit."""
        if not (peaks >= self._fatal).any():
            return None
        gauge = self.owners[int((peaks / self._fatal).argmax())]
        return LimitReached(gauge.quantity, gauge.limit or 0.0, gauge.member, gauge.storey)

    def result(self, peaks: Array, broken: Sequence[int], in_full: bool) -> Gauged:
        """`broken` holds the places of the sensors that broke their part."""
        values = peaks * self._scales
        found = Gauged(limit=self.limit_reached(peaks), broken=tuple(map(self.part_name, broken)))
        for (quantity, is_of_members), places in self._places.items():
            own = values[places]
            if not is_of_members:
                found.peaks[quantity] = float(own.max())
                continue
            by_storey = np.zeros(len(self._mesh.floors))
            np.maximum.at(by_storey, self._storeys[places], own)
            worst = self.owners[places[own.argmax()]].member
            found.demands[quantity] = Demand(worst, tuple(float(f"{value:.4g}") for value in by_storey.tolist()))
            if in_full:
                found.by_member[quantity] = _by_member([self.owners[place] for place in places], own)
        return found

    def part_name(self, place: int) -> str:
        """Of the member or the spring that this sensor breaks."""
        sensor, spring = self.sensors[place], self.owners[place].broken_spring
        if isinstance(sensor, Stretch):
            return self._mesh.members[sensor.member].name
        assert spring is not None
        return self._mesh.springs[spring].name

    def broken_springs(self, broken: Sequence[int]) -> list[int]:
        return [spring for place in broken if (spring := self.owners[place].broken_spring) is not None]


def _by_member(gauges: Sequence[Gauge], values: Array) -> dict[str, float]:
    found: dict[str, float] = {}
    for gauge, value in zip(gauges, values.tolist(), strict=True):
        found[gauge.member] = max(found.get(gauge.member, 0.0), value)
    return found
