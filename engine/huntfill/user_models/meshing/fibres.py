"""The fibres that OpenSees makes of a patch, a layer or an I section. In a plane, only y and the area count."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np

from huntfill.user_models.commands import Command
from huntfill.user_models.meshing.arguments import Lacks, NotUnderstood, title

Layers = list[tuple[float, float]]  # y and area
_OTHER_NAMES = {"quadr": "quad", "quadrilateral": "quad", "rectangular": "rect", "circular": "circ"}
_SAME_LEVEL = 1e-10  # of the section's depth


def fibres_of(part: Command, lacks: Lacks) -> tuple[int, Layers]:
    """With the tag of their material."""
    if part.name == "fiber":
        y, _, area, material = lacks.read(part, part.args, [4]).numbers
        return material, [(y, area)]
    shape = str(part.args[0])
    if (form := _FORMS.get((part.name, _OTHER_NAMES.get(shape, shape)))) is None:
        raise NotUnderstood(title(part))
    material, *numbers = lacks.read(part, part.args[1:], form[1]).numbers
    return material, form[0](*numbers)


def wide_flange(depth: float, web: float, width: float, flange: float, in_web: int, in_flange: int) -> Layers:
    inner = depth / 2 - flange
    top = _rectangle(in_flange, 1, inner, 0.0, depth / 2, width)
    return [*top, *_rectangle(in_web, 1, -inner, 0.0, inner, web), *((-y, area) for y, area in top)]


def merged(layers: Iterable[tuple[float, float]], depth: float) -> Layers:
    """Fibres of one material at one level have one history, so a single one stands for them all."""
    found: Layers = []
    for y, area in sorted(layers):
        if found and y - found[-1][0] <= _SAME_LEVEL * depth:
            found[-1] = (found[-1][0], found[-1][1] + area)
        else:
            found.append((y, area))
    return [(y, area) for y, area in found if area]


def _rectangle(along_y: int, _: int, y1: float, z1: float, y2: float, z2: float) -> Layers:
    """OpenSeesPy sorts its corners, so its area is never negative."""
    area = abs((y2 - y1) * (z2 - z1)) / along_y
    return [(y1 + (y2 - y1) * (index + 0.5) / along_y, area) for index in range(along_y)]


def _quadrilateral(along_ij: int, along_jk: int, *corners: float) -> Layers:
    """Each cell's centroid and area, by the shoelace formula. Clockwise corners make the area negative."""
    i, j, k, last = (complex(y, z) for y, z in zip(corners[::2], corners[1::2], strict=True))
    s, t = np.linspace(0, 1, along_ij + 1)[:, None], np.linspace(0, 1, along_jk + 1)
    grid = s * (1 - t) * (j - i) + s * t * (k - i) + (1 - s) * t * (last - i)
    cells = np.array([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]]).reshape(4, -1)
    around = cells - cells[0]
    following = np.roll(around, -1, axis=0)
    crosses = (around.conj() * following).imag
    areas, moments = crosses.sum(axis=0) / 2, ((around + following).real * crosses).sum(axis=0) / 6
    found = zip((i + cells[0]).real.tolist(), moments.tolist(), areas.tolist(), strict=True)
    return [(corner + moment / area, area) for corner, moment, area in found if area]


def _ring(around: int, across: int, y: float, _: float, inner: float, outer: float, start: float, end: float) -> Layers:
    """Each cell is a sector of a ring."""
    half = math.radians(end - start) / around / 2
    radii = np.linspace(inner, outer, across + 1).tolist()
    found = []
    for near, far in pairwise(radii):
        if area := half * (far**2 - near**2):
            reach = 2 / 3 * math.sin(half) * (far**3 - near**3) / area
            found += [(y + reach * math.cos(math.radians(start) + (2 * n + 1) * half), area) for n in range(around)]
    return found


def _bars_in_line(count: int, area: float, y1: float, _: float, y2: float, __: float) -> Layers:
    levels = np.linspace(y1, y2, count).tolist() if count > 1 else [(y1 + y2) / 2] * count
    return [(y, area) for y in levels]


def _bars_on_arc(
    count: int, area: float, y: float, _: float, radius: float, start: float = 0.0, end: float = 360.0
) -> Layers:
    """On a whole circle, the last bar does not fall on the first."""
    is_whole = end - start >= 360
    angles = np.linspace(start, start + 360 if is_whole else end, count, endpoint=not is_whole)
    return [(y + radius * math.cos(math.radians(angle)), area) for angle in angles]


# With how many numbers each takes, its material included
_FORMS: dict[tuple[str, str], tuple[Callable[..., Layers], list[int]]] = {
    ("patch", "quad"): (_quadrilateral, [11]),
    ("patch", "rect"): (_rectangle, [7]),
    ("patch", "circ"): (_ring, [9]),
    ("layer", "straight"): (_bars_in_line, [7]),
    ("layer", "circ"): (_bars_on_arc, [6, 8]),
}
