"""Following the dissipative members in OpenSees, and breaking those whose life is spent."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from huntfill.laws.steel import Steel
from huntfill.mesh.parts import Event, FibreBeam, Member, Mesh, SteelTruss
from huntfill.quantities import Array
from huntfill.solvers import damage
from huntfill.solvers.spring_events import SpringEvents
from huntfill.solvers.static import BUCKLED_OFFSET, FRACTURED_AREA


class MemberWatch:
    def __init__(self, ops: Any, mesh: Mesh | None) -> None:
        self._ops = ops
        self._members = mesh.members if mesh else ()
        self._nodes = mesh.nodes if mesh else ()
        self._elements = mesh.elements if mesh else ()
        self.names = tuple(member.name for member in self._members)
        self._counters: dict[Member, Any] = {}
        self.springs = SpringEvents(mesh.springs if mesh else ())
        self._spring_tags = range(len(self._elements) + 1, len(self._elements) + len(self.springs.names) + 1)
        self._extremes = np.zeros((len(self._spring_tags), 2))
        self._cut: set[int] = set()
        self._cut_springs: set[int] = set()
        self._seen: dict[Event, set[str]] = {"buckled": set(), "yielded": set()}

    def start_counting(self, static: bool) -> None:
        mortal = [member for member in self._members if member.life]
        self._counters = dict(zip(mortal, damage.counters([member.life for member in mortal], static), strict=True))
        self.count_step()

    def count_step(self) -> None:
        for member, counter in self._counters.items():
            if not counter.broken and damage.breaks(counter, *self._loop_point(member)):
                self.cut(self._members.index(member))

    def cut(self, place: int) -> None:
        member = self._members[place]
        self._cut.add(place)
        if member in self._counters:
            self._counters[member].broken = True
        self.weaken(place, 0.0)
        self._undamp(element + 1 for element in member.elements)

    def cut_spring(self, place: int) -> None:
        self._cut_springs.add(place)
        self.weaken_spring(place, 0.0)
        self._undamp([self._spring_tags[place]])

    def is_cut(self, place: int) -> bool:
        return place in self._cut

    def loop_point(self, place: int) -> tuple[float, float]:
        return self._loop_point(self._members[place])

    def _undamp(self, tags: Iterable[int]) -> None:
        """Or damping on the initial stiffness would leave a dashpot in a broken part's place."""
        for tag in tags:
            self._ops.setElementRayleighDampingFactors(tag, 0.0, 0.0, 0.0, 0.0)

    def look(self) -> None:
        """Note how far the members have gone. This is slow, so a history does it only every few steps."""
        self.look_at_springs()
        for member in self._members:
            if member.name not in self._seen["buckled"] and self._offset(member) > BUCKLED_OFFSET:
                self._seen["buckled"].add(member.name)
            if member.name not in self._seen["yielded"] and self._loop_point(member)[0] >= member.yield_m:
                self._seen["yielded"].add(member.name)

    def look_at_springs(self) -> None:
        now = self._read_springs(self._ops.basicDeformation)
        self._extremes = np.column_stack([np.minimum(self._extremes[:, 0], now), np.maximum(self._extremes[:, 1], now)])

    def spent(self) -> list[int]:
        """The places in the mesh of the members that have broken as a whole."""
        return sorted(self._cut)

    def weaken(self, place: int, share: float) -> None:
        """Leave a member that can break this share of its strength."""
        for element in self._members[place].elements:
            self._ops.setParameter("-val", share, "-ele", element + 1, "multiplier")

    def spent_springs(self) -> list[int]:
        return sorted({*self.springs.broken_whole(self._extremes), *self._cut_springs})

    def weaken_spring(self, place: int, share: float) -> None:
        self._ops.setParameter("-val", share, "-ele", self._spring_tags[place], "multiplier")

    def with_event(self, event: Event) -> list[str]:
        """Those that have been seen to have it."""
        if event == "fractured":
            members = [name for place, name in enumerate(self.names) if self._is_fractured(place)]
        else:
            members = [name for name in self.names if name in self._seen.get(event, ())]
        return members + self.springs_with(event)

    def springs_with(self, event: Event) -> list[str]:
        found = self.springs.names_with(event, self._extremes, self._read_springs(self._ops.basicForce))
        cut = [self.springs.names[place] for place in sorted(self._cut_springs) if event == "fractured"]
        return list(dict.fromkeys(found + cut))

    def buckled_now(self) -> list[str]:
        return [member.name for member in self._members if self._offset(member) > BUCKLED_OFFSET]

    def loops(self) -> list[tuple[float, float]]:
        springs = (self._read_springs(read).tolist() for read in (self._ops.basicDeformation, self._ops.basicForce))
        return [*map(self._loop_point, self._members), *zip(*springs, strict=True)]

    def _read_springs(self, read: Any) -> Array:
        return np.array([read(tag)[0] for tag in self._spring_tags])

    def _loop_point(self, member: Member) -> tuple[float, float]:
        """The elongation of its chord, and the axial force at its start."""
        start, end = self._nodes[member.start], self._nodes[member.end]
        length = abs(self._position(member.end) - self._position(member.start))
        return length - math.hypot(end.x - start.x, end.y - start.y), self._ops.basicForce(member.elements[0] + 1)[0]

    def _is_fractured(self, place: int) -> bool:
        member = self._members[place]
        return place in self._cut or (not member.life and any(map(self._has_fractured, member.elements)))

    def _position(self, node: int) -> complex:
        moved = self._ops.nodeDisp(node + 1)
        return complex(self._nodes[node].x + moved[0], self._nodes[node].y + moved[1])

    def _offset(self, member: Member) -> float:
        if member.middle is None:
            return 0.0
        start = self._position(member.start)
        return abs(((self._position(member.middle) - start) / (self._position(member.end) - start)).imag)

    def _has_fractured(self, index: int) -> bool:
        element = self._elements[index]
        if isinstance(element, SteelTruss):
            stress, strain = (self._ops.eleResponse(index + 1, "material", what)[0] for what in ("stress", "strain"))
            return bool(_is_broken(element.steel, np.array(stress), np.array(strain)))
        if not isinstance(element, FibreBeam):
            return False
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
