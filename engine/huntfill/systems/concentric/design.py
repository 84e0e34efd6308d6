"""The linear model of a concentric frame."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from huntfill.design.analysis import LinearResponse
from huntfill.design.linear_model import LinearModel
from huntfill.design.member_sizing import BeamSizing, ColumnSizing, Sizing
from huntfill.design.rules import FrameRules
from huntfill.errors import InputError
from huntfill.systems.braced.design import BracedDesigner, add_braces
from huntfill.systems.braced.keys import Diagonal
from huntfill.systems.concentric.keys import ConcentricFrame
from huntfill.systems.concentric.restrained import CoreSizing, RestrainedRules
from huntfill.systems.concentric.rules import ConcentricRules, halves_braces


class ConcentricDesigner(BracedDesigner[ConcentricFrame]):
    def add_bars(self, building: ConcentricFrame, model: LinearModel) -> None:
        for index in range(len(building.storey)):
            model.add_plain_framing(building, index)
            if not model.for_gravity:  # EC8 6.7.2(1)
                add_braces(model, building, index, _working_diagonals(building, index), _area_factor(building, index))

    def rules(self, building: ConcentricFrame, response: LinearResponse) -> FrameRules:
        return (RestrainedRules if building.is_restrained else ConcentricRules)(building, response)

    def sizings(self) -> list[Sizing[Any]]:
        return [CoreSizing(), BeamSizing(), ColumnSizing()] if self.given.is_restrained else super().sizings()

    def require_rules(self, source: str | Path) -> None:
        if not self.given.brace_type and len({storey.is_restrained for storey in self.given.storey}) > 1:
            raise InputError(
                f"{source}: there are no design rules for a frame that has buckling-restrained braces in only some"
                ' storeys. To size it anew, state brace_type = "restrained" or "buckling".'
            )

    def checked_modelling(self) -> dict[str, Any]:
        return {} if self.given.is_restrained else super().checked_modelling()


def _area_factor(building: ConcentricFrame, storey: int) -> float:
    """A restrained brace is stiffer than its core alone would be."""
    if building.storey[storey].is_restrained:
        return 1 / building.brace_modelling(storey).core_compliance
    return 0.5 if halves_braces(building) else 1.0


def _working_diagonals(building: ConcentricFrame, storey: int) -> list[Diagonal]:
    """Those that a sway to the left stretches, or to the right if they are fewer. A lone diagonal is kept."""
    every = building.storey_diagonals(storey)
    if building.storey[storey].is_restrained or building.is_chevron(storey) or halves_braces(building):
        return every
    falling, rising = ([one for one in every if (one.top > one.bottom) == rises] for rises in (False, True))
    return min(falling, rising, key=len) or every
