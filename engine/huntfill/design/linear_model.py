"""A building as the bars of a linear frame, on centrelines and with rigid floors."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from itertools import count
from typing import Any

from huntfill.building.building import Building
from huntfill.building.frame_parts import MAIN, FramePart
from huntfill.design.linear_frame import FIXED, Bar, LinearFrame
from huntfill.mesh.sections import STEEL_DENSITY_T_M3, Shape
from huntfill.quantities import Array, G
from huntfill.standards import ec3

Joint = tuple[int, int, int]
Group = tuple[str, int]  # a role, and a storey from 0
AddBars = Callable[[Any, "LinearModel"], None]  # takes the building first


def beam_load_kN_m(building: Building, storey: int) -> float:
    """Without the beam's own weight."""
    share, stated = building.floor_load_kN(storey) * building.gravity_share, building.design.beam_load_kN_m
    return share / (building.bays * building.bay_m) if stated is None else stated


def own_weight_kN_m(area_m2: float) -> float:
    return STEEL_DENSITY_T_M3 * G * area_m2


class LinearModel:
    """Freedom n is the sway of floor n. Under gravity alone, the floors are held. Joints and bars go to `part`."""

    def __init__(self, building: Building, add_bars: AddBars, for_gravity: bool) -> None:
        self.for_gravity, self.part = for_gravity, MAIN
        self.groups: dict[FramePart, dict[Group, list[int]]] = defaultdict(lambda: defaultdict(list))
        self._numbers = count(0 if for_gravity else len(building.storey))
        self._joints: dict[tuple[FramePart, int, float], Joint] = {}
        self._bars: list[Bar] = []
        self._weights: list[tuple[int, float]] = []
        add_bars(building, self)
        self.frame = LinearFrame(self._bars, next(self._numbers))

    def gravity_loads(self) -> Array:
        loads = self.frame.span_loads.copy()
        for freedom, weight in self._weights:
            loads[freedom] -= weight
        return loads

    def joint(self, building: Building, level: int, position: float) -> Joint:
        key = (self.part, level, position)
        if key not in self._joints and level:
            self._joints[key] = (FIXED if self.for_gravity else level - 1, next(self._numbers), next(self._numbers))
        elif key not in self._joints:
            turns = (building.design.base or building.base) == "pinned" and position == int(position)
            self._joints[key] = (FIXED, FIXED, next(self._numbers) if turns else FIXED)
        return self._joints[key]

    def pin(self) -> Joint:
        """A joint of pin-ended bars, which no floor holds."""
        return next(self._numbers), next(self._numbers), FIXED

    def beam_end(self, building: Building, level: int, line: int) -> Joint:
        joint = self.joint(building, level, line)
        return (*joint[:2], next(self._numbers)) if building.beam_ends == "pinned" else joint

    def add(self, role: str, storey: int, bar: Bar) -> None:
        self.groups[self.part][role, storey].append(len(self._bars))
        self._bars.append(bar)

    def add_column(
        self, building: Building, storey: int, line: int, shape: Shape, inertia: float | None = None
    ) -> None:
        ends = (*self.joint(building, storey, line), *self.joint(building, storey + 1, line))
        height, EI = building.storey[storey].height_m, ec3.E * (inertia or shape.inertia(building.column_axis))
        self.add("column", storey, Bar(ends, 0.0, height, ec3.E * shape.area, EI))
        self._weights.append((ends[4], (building.design.column_load_kN or 0.0) + own_weight_kN_m(shape.area) * height))

    def add_plain_framing(self, building: Building, storey: int) -> None:
        """Columns, and beams with a joint in their middle."""
        for line in range(building.bays + 1):
            self.add_column(building, storey, line, building.storey[storey].shape("column"))
        for bay in range(building.bays):
            middle = self.joint(building, storey + 1, bay + 0.5)
            self.add_beam(building, storey, self.beam_end(building, storey + 1, bay), middle, building.bay_m / 2)
            self.add_beam(building, storey, middle, self.beam_end(building, storey + 1, bay + 1), building.bay_m / 2)

    def add_beam(
        self, building: Building, storey: int, start: Joint, end: Joint, length_m: float, factor: float = 1.0
    ) -> None:
        shape = building.storey[storey].shape("beam")
        load = beam_load_kN_m(building, storey) + own_weight_kN_m(shape.area)
        EA, EI = ec3.E * shape.area, ec3.E * shape.inertia() * factor
        self.add("beam", storey, Bar((*start, *end), length_m, 0.0, EA, EI, load_kN_m=load))
