"""A frame's changing shape and its damage, for drawing. Points are x + iy, in m."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from huntfill.mesh.parts import ROTATION, ElasticBeam, ElasticTruss, Element, Event, Mesh
from huntfill.quantities import Array

Points = NDArray[np.complex128]
Onsets = Mapping[Event, Mapping[str, float]]  # the time (s) from which each member has had each event


class Skeleton(NamedTuple):
    nodes: Points
    bars: tuple[tuple[int, int, str], ...]  # two nodes, and the name of the member if it dissipates
    springs: tuple[tuple[int, complex, str], ...]  # a node, the way along its member, and a name
    heights_m: Array

    @classmethod
    def of(cls, mesh: Mesh | None, heights_m: Array) -> Skeleton:
        """Without a mesh it is a stick of floors."""
        if mesh is None:
            stick = tuple((level, level + 1, "") for level in range(len(heights_m)))
            return cls(1j * np.append(0.0, np.cumsum(heights_m)), stick, (), heights_m)
        names = {element: member.name for member in mesh.members for element in member.elements}
        bars = [(one.i, one.j, names.get(n, "")) for n, one in enumerate(mesh.elements) if _is_real(one, mesh)]
        bars += [(spring.i, spring.j, "") for spring in mesh.springs]  # a link opens a gap
        springs = tuple((spring.i, spring.inward, spring.name) for spring in mesh.springs)
        return cls(np.array([complex(node.x, node.y) for node in mesh.nodes]), tuple(bars), springs, heights_m)

    def swayed(self, storey_drifts: Array | Sequence[float]) -> Points:
        """The nodes' movements if each storey shears evenly."""
        levels, sways = (np.append(0.0, np.cumsum(self.heights_m * by)) for by in (1.0, np.asarray(storey_drifts)))
        return np.interp(self.nodes.imag, levels, sways).astype(complex)


def element_name(tag: int, end: str = "") -> str:
    """Of a script's element in results, or of its end i or j."""
    return f"element {tag}" + f" at {end}" * bool(end)


def _is_real(element: Element, mesh: Mesh) -> bool:
    """Ties, guide trusses and the leaning column stand for no steel of the frame."""
    ends_turn = any(ROTATION not in mesh.nodes[end].fixed for end in (element.i, element.j))
    return not isinstance(element, ElasticTruss) and (ends_turn or not isinstance(element, ElasticBeam))


class Deformation(NamedTuple):
    skeleton: Skeleton
    time_s: Array  # of each pose
    poses: Points  # pose, node: the movement from rest, relative to the ground
    onsets: Onsets
