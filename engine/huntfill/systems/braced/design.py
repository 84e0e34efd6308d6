"""Braces in the linear model, and in sizing."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from huntfill.building.building import Building
from huntfill.design.designer import Designer
from huntfill.design.linear_frame import Bar
from huntfill.design.linear_model import LinearModel
from huntfill.design.member_sizing import (
    OVERHANG_M,
    BeamSizing,
    ColumnSizing,
    LeastSize,
    MemberGroup,
    Members,
    MemberSizing,
    Sizing,
)
from huntfill.design.stock import brace_stock
from huntfill.mesh.sections import Corners, Shape
from huntfill.standards import ec3
from huntfill.systems.braced.keys import BracedT, Diagonal, DiagonalFrame


def add_braces(
    model: LinearModel, building: DiagonalFrame, storey: int, diagonals: Iterable[Diagonal], share: float = 1.0
) -> None:
    """Each with its area times `share`."""
    keys = building.storey[storey]
    for bottom, top in diagonals:
        ends = (*model.joint(building, storey, bottom), *model.joint(building, storey + 1, top))
        EA = ec3.E * keys.section("brace").area * share
        model.add("brace", storey, Bar(ends, (top - bottom) * building.bay_m, keys.height_m, EA))


@dataclass(frozen=True, eq=False)
class BraceSizing(MemberSizing):
    role: str = "brace"

    def stock(self, corners: Corners) -> tuple[Shape, ...]:
        return brace_stock(corners)

    def narrowing_width(self, size: Shape) -> float:
        return size.b

    def least_size(self, group: MemberGroup, members: Members, building: Building) -> LeastSize:
        """With detailing it is as wide as the one above."""
        above = group.section_above(members)
        return LeastSize(width=above.b + OVERHANG_M) if above and building.design.detailing else LeastSize()


class BracedDesigner(Designer[BracedT]):
    def sizings(self) -> list[Sizing[Any]]:
        return [BraceSizing(), BeamSizing(), ColumnSizing()]

    def checked_modelling(self) -> dict[str, Any]:
        given = self.given.modelling
        return {} if given.forbids_sized_ends else {"brace_ends": "sized", "kept_ends": given.stated_ends}
