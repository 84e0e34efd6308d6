"""A script's frame as lines and dots. Results keep it, so that their pictures need no script."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from huntfill.mesh.deformation import Skeleton
from huntfill.quantities import Array


@dataclass(frozen=True)
class Outline:
    """Its elevation along the direction of shaking. Nodes are referred to by their position among the `tags`."""

    tags: tuple[int, ...]
    axes: tuple[int, int]  # of the script, from 1: across, and up
    points_m: tuple[tuple[float, float], ...]  # from its left edge, and from the foot of its first storey
    bars: tuple[tuple[int, int], ...]
    springs: tuple[int, ...]  # a node of each
    supports: tuple[int, ...]

    def skeleton(self, heights_m: Array) -> Skeleton:
        nodes = np.array([complex(*point) for point in self.points_m])
        return Skeleton(nodes, tuple((i, j, "") for i, j in self.bars), (), heights_m)
