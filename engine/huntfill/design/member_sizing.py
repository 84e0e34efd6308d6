"""The members that sizing chooses: what each kind chooses from, and how they must fit each other."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from huntfill.building.building import Building
from huntfill.building.frame_parts import MAIN, FramePart
from huntfill.design.rules import FrameRules
from huntfill.design.stock import WIDEST_BEAM_M, beam_stock, column_stock
from huntfill.design.verification import Verification
from huntfill.mesh.sections import Corners, ISection, Shape, Tube

OVERHANG_M = 0.011  # heavy H sections are up to 10 mm wider than the others
_LONGEST_SPAN_DEPTHS = 25

Size = Shape | float  # a section, or one number: the area of a core, or the strength of a device
SizeT = TypeVar("SizeT", bound=Size)


class LeastSize(NamedTuple):
    area: float = 0.0
    depth: float = 0.0
    width: float = 0.0

    def admits(self, shape: Shape) -> bool:
        return (
            shape.area >= self.area - 1e-9 and shape.h >= self.depth - OVERHANG_M and shape.b >= self.width - OVERHANG_M
        )


@dataclass(frozen=True, eq=False)
class Sizing(ABC, Generic[SizeT]):
    """How the members of one role are chosen, and how the rules judge a size that is tried."""

    role: str
    part: FramePart = MAIN
    bends: bool = False  # it resists drift by bending, and not by its axial force
    # For one that weighs little, but with whose strength all others must grow: how readily it is enlarged for stiffness
    scaling_preference: float | None = None

    is_column: ClassVar[bool] = False  # one section runs through several storeys, and is spliced where it changes

    @abstractmethod
    def stock(self, corners: Corners) -> tuple[SizeT, ...]:
        """Lightest first."""

    @abstractmethod
    def name(self, size: SizeT, /) -> str: ...

    @abstractmethod
    def stiffness(self, size: SizeT, /) -> float:
        """In proportion to its stiffness against drift."""

    @abstractmethod
    def cost(self, size: SizeT, storey: int, /) -> float:
        """What sizing keeps low."""

    @abstractmethod
    def storey_keys(self, size: SizeT, building: Building, storey: int, /) -> dict[str, Any]:
        """Those that give a storey this member."""

    @abstractmethod
    def checks(self, rules: FrameRules, index: int, size: SizeT) -> list[Verification]: ...

    @abstractmethod
    def reserve(self, rules: FrameRules, index: int, size: SizeT) -> float:
        """Of a dissipative member: its resistance over its action."""

    def passes(self, rules: FrameRules, index: int, size: SizeT) -> bool:
        return not any(one.fails for one in self.checks(rules, index, size))

    def admits(self, rules: FrameRules, index: int, size: SizeT) -> bool:
        """Whether it can serve here at all, whatever the forces."""
        return True

    def is_sensible(self, rules: FrameRules, index: int, size: SizeT) -> bool:
        """With detailing, which asks more than the code does."""
        return True

    def fit(self, group: MemberGroup, members: Members, building: Building) -> Callable[[SizeT], bool]:
        """Tells whether a size fits the members that are chosen before it."""
        return lambda _: True

    def narrowing_width(self, size: SizeT) -> float:
        """With detailing, it is no more than that of the member below."""
        return 0.0


@dataclass(frozen=True, eq=False)
class MemberSizing(Sizing[Shape]):
    """Of members that are chosen from a stock of sections."""

    def name(self, shape: Shape) -> str:
        return shape.name

    def stiffness(self, shape: Shape) -> float:
        return shape.inertia() if self.bends else shape.area

    def cost(self, shape: Shape, storey: int) -> float:
        return shape.area

    def storey_keys(self, shape: Shape, building: Building, storey: int) -> dict[str, Any]:
        corners = {} if isinstance(shape, ISection | Tube) else {"hollow_corners": building.design.corners}
        return {self.part.key(self.role): shape.name, **corners}

    def checks(self, rules: FrameRules, index: int, size: Shape) -> list[Verification]:
        return rules.member_checks(self.role, index, size)

    def reserve(self, rules: FrameRules, index: int, size: Shape) -> float:
        return rules.reserve(index, size)

    def passes(self, rules: FrameRules, index: int, size: Shape) -> bool:
        return rules.may_resist(self.role, index, size) and super().passes(rules, index, size)

    def admits(self, rules: FrameRules, index: int, size: Shape) -> bool:
        return rules.admits(self.role, index, size)

    def is_sensible(self, rules: FrameRules, index: int, size: Shape) -> bool:
        return rules.is_sensible(self.role, index, size)

    def fit(self, group: MemberGroup, members: Members, building: Building) -> Callable[[Shape], bool]:
        return self.least_size(group, members, building).admits

    def least_size(self, group: MemberGroup, members: Members, building: Building) -> LeastSize:
        return LeastSize()


class MemberGroup(NamedTuple):
    """Members that share a size."""

    sizing: Sizing[Any]
    storeys: range

    @property
    def part(self) -> FramePart:
        return self.sizing.part

    @property
    def role(self) -> str:
        return self.sizing.role

    @property
    def key(self) -> str:
        return self.part.key(self.role)

    def cost(self, size: Size) -> float:
        return self.sizing.cost(size, self.storeys[0])

    def sections(self, members: Members, role: str, storeys: range) -> list[Shape]:
        """Of the members of the same frame that have this role, and reach into these storeys."""
        own = (other for other in members if other.sizing.role == role and other.sizing.part is self.sizing.part)
        near = (other for other in own if other.storeys[0] <= storeys[-1] and storeys[0] <= other.storeys[-1])
        return [size for other in near if isinstance(size := members[other], Shape)]

    def section_above(self, members: Members) -> Shape | None:
        return next(iter(self.sections(members, self.role, range(self.storeys.stop, self.storeys.stop + 1))), None)

    def fit(self, members: Members, building: Building) -> Callable[[Size], bool]:
        return self.sizing.fit(self, members, building)


Members = dict[MemberGroup, Size]


def member_groups(building: Building, sizings: Sequence[Sizing[Any]]) -> list[MemberGroup]:
    """In the order of the sizings, each from the top, so that a group depends only on those before it."""
    storeys, size = range(len(building.storey)), building.design.column_group_storeys
    grouped, single = [storeys[start : start + size] for start in storeys[::size]], [range(i, i + 1) for i in storeys]
    return [MemberGroup(one, group) for one in sizings for group in reversed(grouped if one.is_column else single)]


@dataclass(frozen=True, eq=False)
class BeamSizing(MemberSizing):
    role: str = "beam"
    bends: bool = True

    def stock(self, corners: Corners) -> tuple[Shape, ...]:
        return beam_stock(corners)

    def least_size(self, group: MemberGroup, members: Members, building: Building) -> LeastSize:
        """With detailing it is deep enough for its span, and as wide as its braces, as far as beams go."""
        if not building.design.detailing:
            return LeastSize()
        braces = group.sections(members, "brace", range(group.storeys.start, group.storeys.stop + 1))
        width = min(max((one.b for one in braces), default=0.0), WIDEST_BEAM_M)
        return LeastSize(depth=building.bay_m / _LONGEST_SPAN_DEPTHS, width=width)


@dataclass(frozen=True, eq=False)
class ColumnSizing(MemberSizing):
    role: str = "column"

    is_column = True

    def stock(self, corners: Corners) -> tuple[Shape, ...]:
        return column_stock(corners, self.bends)

    def least_size(self, group: MemberGroup, members: Members, building: Building) -> LeastSize:
        """It is never lighter than the one on it. With detailing it is also as deep and as wide as that, and as wide
        as the members that frame into it.
        """
        above = group.section_above(members)
        on_it = LeastSize(above.area, above.h, above.b) if above else LeastSize()
        if not building.design.detailing:
            return LeastSize(on_it.area)
        framing = (one.b for role in ("beam", "brace") for one in group.sections(members, role, group.storeys))
        return on_it._replace(width=max((on_it.width, *framing)))
