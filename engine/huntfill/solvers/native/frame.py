"""A mesh with the arrays that the kernels work on, and what is read from them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from huntfill.mesh.parts import Event, Mesh, X
from huntfill.quantities import Array
from huntfill.solvers.native import section
from huntfill.solvers.native.assembly import Assembly
from huntfill.solvers.native.lanes import Fields, RecordArray, aligned_zeros
from huntfill.solvers.native.linear_solver import Indices
from huntfill.solvers.native.points.calls import Points
from huntfill.solvers.native.points.table import PointTable
from huntfill.solvers.spring_events import SpringEvents
from huntfill.solvers.static import FRACTURED_AREA


class Damped(NamedTuple):
    """What the mesh's own Rayleigh factors are multiplied by, and what is added to that."""

    of_bars: Array  # bar: its damping factor, and its own factors on the initial stiffness and on the tangent
    of_springs: Array  # likewise
    on_mass: Array  # freedom: its own factor times its mass


@dataclass(frozen=True, eq=False)
class Frame:
    mesh: Mesh
    model: Assembly
    points: PointTable
    equations: NDArray[np.int64]  # node, freedom; the spare number where fixed
    floors: RecordArray
    floor_freedoms: Indices
    members: RecordArray
    spring_events: SpringEvents
    bar_places: dict[int, int]  # of each element that has a bar, among the lanes of all blocks
    spring_places: dict[int, int]  # of each that has springs: the first of them
    ground_mass: Array  # that of horizontal freedoms
    damped: Damped

    @property
    def count(self) -> int:
        """Of its equations. The dependent freedoms follow them."""
        return len(self.model.u) - 1 - len(set(self.model.links["dependent"]))

    @property
    def base(self) -> int:
        """The freedom from which floors are measured."""
        return len(self.model.u) - 1 if self.mesh.base is None else int(self.equations[self.mesh.base, X])

    def copy(self) -> Frame:
        points = self.points.copy()
        return replace(self, model=_copied(self.model, points.points), points=points, members=self.members.copy())

    def folded(self, forces: Array) -> Array:
        """The same forces, on its equations alone."""
        links, found = self.model.links, forces.copy()
        np.add.at(found, links["own"], links["weight"] * forces[links["dependent"]])
        found[links["dependent"]] = found[-1] = 0.0
        return found

    def on_floors(self, shares: Array) -> Array:
        """A vector with each floor's share split among its nodes, horizontally."""
        counts, vector = self.floors["end"] - self.floors["first"], np.zeros_like(self.model.u)
        np.add.at(vector, self.floor_freedoms, np.repeat(shares / counts, counts))
        return self.folded(vector)

    def springs_with(self, event: Event) -> list[str]:
        table = self.model.springs.table[: len(self.mesh.springs)]
        return self.spring_events.names_with(event, table["extremes"], table["force"])

    def fractured(self) -> list[str]:
        sections, elements = self.model.sections, self.model.elements
        any_fibres = bool(len(self.members)) and not sections.fibres["intact"].all()

        def is_cut(member: Fields, first_element: int) -> bool:
            if member["first_element"] == member["end_element"]:
                return bool(self.model.springs.table["lost"][self.spring_places[first_element]])
            first = elements[member["first_element"]]["first_section"]
            end = elements[member["end_element"] - 1]["end_section"] if any_fibres else first
            return any(section.broken_share(sections, index) > FRACTURED_AREA for index in range(first, end))

        pairs = zip(self.mesh.members, self.members, strict=True)
        return [member.name for member, record in pairs if is_cut(record, member.elements[0])]


def _copied(value: Any, points: Points) -> Any:
    if isinstance(value, Points):
        return points
    if isinstance(value, tuple):
        return type(value)(*(_copied(item, points) for item in value))
    if value.dtype.kind == "u" or not value.size:  # indices are only read, or are scratch
        return value
    twin = aligned_zeros(value.size, value.dtype)
    twin.view(np.uint8)[:] = value.reshape(-1).view(np.uint8)
    return twin.reshape(value.shape)
