"""The linear model of a concentric frame."""

from __future__ import annotations

from huntfill.design.analysis import LinearResponse
from huntfill.design.linear_model import LinearModel
from huntfill.design.rules import FrameRules
from huntfill.systems.braced.design import BracedDesigner, add_braces
from huntfill.systems.braced.keys import Diagonal
from huntfill.systems.concentric.keys import ConcentricFrame
from huntfill.systems.concentric.rules import ConcentricRules, halves_braces


class ConcentricDesigner(BracedDesigner[ConcentricFrame]):
    def add_bars(self, building: ConcentricFrame, model: LinearModel) -> None:
        share = 0.5 if halves_braces(building) else 1.0
        for index in range(len(building.storey)):
            model.add_plain_framing(building, index)
            if not model.for_gravity:  # EC8 6.7.2(1)
                add_braces(model, building, index, _working_diagonals(building, index), share)

    def rules(self, building: ConcentricFrame, response: LinearResponse) -> FrameRules:
        return ConcentricRules(building, response)


def _working_diagonals(building: ConcentricFrame, storey: int) -> list[Diagonal]:
    """Those that a sway to the left stretches, or to the right if they are fewer. A lone diagonal is kept."""
    every = [diagonal for bay in range(building.bays) for diagonal in building.diagonals(storey, bay)]
    if building.is_chevron(storey) or halves_braces(building):
        return every
    falling, rising = ([one for one in every if (one.top > one.bottom) == rises] for rises in (False, True))
    return min(falling, rising, key=len) or every
