"""The rules that all frames with braces share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from huntfill.design.rules import FrameRules
from huntfill.systems.braced.keys import DiagonalFrame


@dataclass(frozen=True, eq=False)
class BracedRules(FrameRules):
    building: DiagonalFrame

    free_of_gravity: ClassVar[tuple[str, ...]] = ("brace",)

    @property
    def roles(self) -> tuple[str, ...]:
        return ("brace", "column", "beam")

    def volume_m3(self, role: str, storey: int) -> float:
        building, bays = self.building, self.building.bays
        braces = bays * len(building.diagonals(storey)) * building.brace_length_m(storey)
        lengths = {"brace": braces, "column": (bays + 1) * self.heights[storey], "beam": bays * building.bay_m}
        return float(building.storey[storey].section(role).area * lengths[role])
