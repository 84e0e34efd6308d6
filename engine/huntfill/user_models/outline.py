"""A script's frame as lines and dots. Results keep it, so that their pictures need no script."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from huntfill.mesh.deformation import Points, Skeleton, element_name
from huntfill.quantities import Array


@dataclass(frozen=True)
class Outline:
    """Its elevation along the direction of shaking. Nodes are referred to by their position among the `tags`."""

    tags: tuple[int, ...]
    axes: tuple[int, int]  # of the script, from 1: across, and up
    points_m: tuple[tuple[float, float], ...]  # from its left edge, and from the foot of its first storey
    bars: tuple[tuple[int, int], ...]
    springs: tuple[int, ...]  # a node of each that has no length
    supports: tuple[int, ...]
    elements: tuple[int, ...] = ()  # the tag of each bar's element
    links: tuple[tuple[int, int], ...] = ()  # the bars that are springs with a length, as most dampers are
    clamped: tuple[int, ...] = ()  # the supports that cannot turn
    ties: tuple[tuple[int, int], ...] = ()  # between nodes that stand apart

    @property
    def nodes(self) -> Points:
        return np.array([complex(*point) for point in self.points_m])

    def skeleton(self, heights_m: Array) -> Skeleton:
        names = [element_name(tag) for tag in self.elements] or [""] * len(self.bars)
        bars = tuple((i, j, name) for (i, j), name in zip(self.bars, names, strict=True))
        return Skeleton(self.nodes, bars, tuple(self._hinges(float(heights_m.min()))), heights_m)

    def places(self) -> dict[str, complex]:
        """The middle of each element."""
        nodes, bars = self.nodes, zip(self.elements, self.bars, strict=False)
        return {element_name(tag): (nodes[i] + nodes[j]) / 2 for tag, (i, j) in bars}

    def _hinges(self, storey_m: float) -> Iterator[tuple[int, complex, str]]:
        """Each element's ends, and each spring. That lies towards the one element that it joins, if there is one."""
        nodes, ways = self.nodes, defaultdict(list)
        bars = list(zip(self.elements, self.bars, strict=False))
        for tag, (i, j) in bars:
            if chord := complex(nodes[j] - nodes[i]):
                inward = chord / max(2 * abs(chord), storey_m)
                for node, way, end in ((i, inward, "i"), (j, -inward, "j")):
                    ways[node].append(way)
                    yield node, way, element_name(tag, end)
        for tag, (i, j) in bars:
            if nodes[i] == nodes[j]:
                yield j, next((ways[node][0] for node in (j, i) if len(ways[node]) == 1), 0j), element_name(tag)
