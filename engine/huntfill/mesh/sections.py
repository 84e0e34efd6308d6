"""Cross-sections: dimensions in m, properties, and fibre layers for bending in one plane."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

Axis = Literal["strong", "weak"]
Corners = Literal["sharp", "hot", "cold"]
Layers = list[tuple[float, float]]  # distance from the centroid (m) and area (m2)

STEEL_DENSITY_T_M3 = 7.85


def _strips(low: float, high: float, width: float, count: int) -> Layers:
    depth = (high - low) / count
    return [(low + (i + 0.5) * depth, width * depth) for i in range(count)]


def _mirrored(outer: Layers, inner: Layers) -> Layers:
    return [(-y, area) for y, area in reversed(outer)] + inner + outer


@dataclass(frozen=True)
class ISection:
    """An I or H section. Its properties include the root fillets. One without them is welded."""

    name: str
    h: float
    b: float
    tw: float
    tf: float
    r: float

    @cached_property
    def area(self) -> float:
        return 2 * self.b * self.tf + self._web * self.tw + self._fillets

    def inertia(self, axis: Axis = "strong") -> float:
        if axis == "strong":
            plates = (self.b * self.h**3 - (self.b - self.tw) * self._web**3) / 12
        else:
            plates = (2 * self.tf * self.b**3 + self._web * self.tw**3) / 12
        return plates + 0.03 * self.r**4 + self._fillets * self._fillet_arm(axis) ** 2

    def plastic_modulus(self, axis: Axis = "strong") -> float:
        if axis == "strong":
            plates = self.b * self.tf * (self.h - self.tf) + self.tw * self._web**2 / 4
        else:
            plates = self.tf * self.b**2 / 2 + self._web * self.tw**2 / 4
        return plates + self._fillets * self._fillet_arm(axis)

    def is_like(self, other: Shape) -> bool:
        """Whatever their names: a W shape has two."""
        return replace(self, name=other.name) == other

    @property
    def torsion_constant(self) -> float:
        """The three plates, and the circle that fits into each junction."""
        tw, tf, r = self.tw, self.tf, self.r
        circle = ((r + tw / 2) ** 2 + (r + tf) ** 2 - r**2) / (2 * r + tf)
        return (
            2 / 3 * (self.b - 0.63 * tf) * tf**3
            + self._web * tw**3 / 3
            + 2 * tw / tf * (0.145 + 0.1 * r / tf) * circle**4
        )

    def layers(self, axis: Axis, web: int, flange: int, fillets: bool) -> Layers:
        if axis == "strong":
            outer = _strips(self._web / 2, self.h / 2, self.b, flange)
            inner = _strips(-self._web / 2, self._web / 2, self.tw, web)
        else:
            outer = _strips(self.tw / 2, self.b / 2, 2 * self.tf, flange + web // 2 - 1)
            inner = _strips(-self.tw / 2, self.tw / 2, self.h, 2)
        if fillets:
            for end in (0, -1):
                inner[end] = (inner[end][0], inner[end][1] + self._fillets / 2)
        return _mirrored(outer, inner)

    @property
    def _web(self) -> float:
        return self.h - 2 * self.tf

    @property
    def _fillets(self) -> float:
        return (4 - math.pi) * self.r**2

    def _fillet_arm(self, axis: Axis) -> float:
        return self._web / 2 - 0.2234 * self.r if axis == "strong" else self.tw / 2 + 0.2234 * self.r


@dataclass(frozen=True)
class Box:
    """A square or rectangular hollow section; h is not less than b."""

    name: str
    h: float
    b: float
    t: float
    radii: tuple[float, float] = (0.0, 0.0)  # of its corners, outside and inside
    is_cold_formed: bool = False  # by its name, whatever the design settings say of hollow sections

    @cached_property
    def area(self) -> float:
        return 2 * self.t * (self.h + self.b - 2 * self.t) - self._cut_away("strong", 0)

    def inertia(self, axis: Axis = "strong") -> float:
        h, b = self._sides(axis)
        own = 0.03 * (self.radii[0] ** 4 - self.radii[1] ** 4)
        return (b * h**3 - (b - 2 * self.t) * (h - 2 * self.t) ** 3) / 12 - self._cut_away(axis, 2) - own

    def plastic_modulus(self, axis: Axis = "strong") -> float:
        h, b = self._sides(axis)
        return (b * h**2 - (b - 2 * self.t) * (h - 2 * self.t) ** 2) / 4 - self._cut_away(axis, 1)

    def layers(self, axis: Axis, web: int, flange: int, fillets: bool) -> Layers:
        """What the corners lack is taken off the flanges."""
        h, b = self._sides(axis)
        inside, width = h / 2 - self.t, b - self._cut_away(axis, 0) / (2 * self.t)
        return _mirrored(_strips(inside, h / 2, width, flange), _strips(-inside, inside, 2 * self.t, web))

    def _cut_away(self, axis: Axis, power: int) -> float:
        """The area that rounding takes from the corners, times this power of its distance from the axis."""
        edges = (self._sides(axis)[0] / 2, self._sides(axis)[0] / 2 - self.t)
        outer, inner = (
            (4 - math.pi) * r**2 * (edge - 0.2234 * r) ** power for r, edge in zip(self.radii, edges, strict=True)
        )
        return outer - inner

    def _sides(self, axis: Axis) -> tuple[float, float]:
        return (self.h, self.b) if axis == "strong" else (self.b, self.h)


@dataclass(frozen=True)
class Tube:
    """A circular hollow section of diameter h."""

    name: str
    h: float
    t: float
    is_cold_formed: bool = False

    @property
    def b(self) -> float:
        return self.h

    @cached_property
    def area(self) -> float:
        return math.pi * self.t * (self.h - self.t)

    def inertia(self, axis: Axis = "strong") -> float:
        return math.pi * (self.h**4 - (self.h - 2 * self.t) ** 4) / 64

    def plastic_modulus(self, axis: Axis = "strong") -> float:
        return (self.h**3 - (self.h - 2 * self.t) ** 3) / 6

    def layers(self, axis: Axis, web: int, flange: int, fillets: bool) -> Layers:
        """Each layer is two mirrored sectors, at their centroid."""
        count = web + 2 * flange
        sines = [math.sin(math.pi * (i / count - 0.5)) for i in range(count + 1)]
        cosines = [math.sqrt(1 - sine**2) for sine in sines]
        area = self.area / count
        return [(self.plastic_modulus() / 2 * (low - high) / area, area) for low, high in pairwise(cosines)]


@dataclass(frozen=True)
class RestrainedCore:
    """The yielding core of a buckling-restrained brace."""

    name: str
    area: float


Shape = ISection | Box | Tube
Section = Shape | RestrainedCore


def radius_of_gyration(shape: Shape, axis: Axis) -> float:
    return math.sqrt(shape.inertia(axis) / shape.area)
