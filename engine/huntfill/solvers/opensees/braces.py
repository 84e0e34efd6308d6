"""Reading the state of braces from OpenSees."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from huntfill.solvers.static import BUCKLED_OFFSET, FRACTURED_AREA
from huntfill.structure.mesh import Brace, FibreBeam, Mesh, Steel, SteelTruss


class BraceWatch:
    def __init__(self, ops: Any, mesh: Mesh | None) -> None:
        self._ops = ops
        self._braces = mesh.braces if mesh else ()
        self._nodes = mesh.nodes if mesh else ()
        self._elements = mesh.elements if mesh else ()
        self.names = tuple(brace.name for brace in self._braces)

    def buckled(self, known: frozenset[str] = frozenset()) -> list[str]:
        return [b.name for b in self._braces if b.name not in known and self._offset(b) > BUCKLED_OFFSET]

    def fractured(self) -> list[str]:
        return [b.name for b in self._braces if any(map(self._has_fractured, b.elements))]

    def loops(self) -> list[tuple[float, float]]:
        """Elongation of each brace's chord and axial force at its start."""
        points = []
        for brace in self._braces:
            start, end = self._nodes[brace.start], self._nodes[brace.end]
            length = abs(self._position(brace.end) - self._position(brace.start))
            force = self._ops.basicForce(brace.elements[0] + 1)[0]
            points.append((length - math.hypot(end.x - start.x, end.y - start.y), force))
        return points

    def _position(self, node: int) -> complex:
        moved = self._ops.nodeDisp(node + 1)
        return complex(self._nodes[node].x + moved[0], self._nodes[node].y + moved[1])

    def _offset(self, brace: Brace) -> float:
        if brace.middle is None:
            return 0.0
        start = self._position(brace.start)
        return abs(((self._position(brace.middle) - start) / (self._position(brace.end) - start)).imag)

    def _has_fractured(self, index: int) -> bool:
        element = self._elements[index]
        if isinstance(element, SteelTruss):
            stress, strain = (self._ops.eleResponse(index + 1, "material", what)[0] for what in ("stress", "strain"))
            return bool(_is_broken(element.steel, np.array(stress), np.array(strain)))
        assert isinstance(element, FibreBeam)
        for point in range(1, element.points + 1):
            _, _, area, stress, strain = np.reshape(
                self._ops.eleResponse(index + 1, "section", point, "fiberData"), (-1, 5)
            ).T
            if area[_is_broken(element.section.steel, stress, strain)].sum() > FRACTURED_AREA * area.sum():
                return True
        return False


def _is_broken(steel: Steel, stress: Any, strain: Any) -> Any:
    """A fractured fibre shows only the stress of the soft material in parallel with it."""
    left = steel.fatigue.stiffness_ratio * steel.E * strain if steel.fatigue else np.inf
    return (np.abs(stress - left) < 1e-6 * steel.fy) & (np.abs(strain) > 1e-6)
