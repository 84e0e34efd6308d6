"""The design of a dual frame (EC8 6.10.2): one analysis, in which each frame meets its own rules."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from huntfill.building.frame_parts import FramePart
from huntfill.design.analysis import LinearResponse, forces_under
from huntfill.design.designer import Designer
from huntfill.design.linear_model import LinearModel
from huntfill.design.member_sizing import Sizing
from huntfill.design.rules import FrameRules
from huntfill.systems.dual.keys import DualFrame
from huntfill.systems.dual.pair import MOMENT
from huntfill.systems.moment.design import MomentDesigner
from huntfill.systems.registry import designer_of


class DualDesigner(Designer[DualFrame]):
    def __init__(self, given: DualFrame, braced: Designer[Any] | None = None) -> None:
        super().__init__(given)
        self._braced, self._moment = braced or designer_of(given.braced_frame), MomentDesigner(given.moment_frame)

    def alternatives(self) -> list[Designer[Any]]:
        return [DualDesigner(self.given, braced) for braced in self._braced.alternatives()]

    def add_bars(self, building: DualFrame, model: LinearModel) -> None:
        self._braced.add_bars(building.braced_frame, model)
        model.part = MOMENT
        self._moment.add_bars(building.moment_frame, model)

    def rules(self, building: DualFrame, response: LinearResponse) -> FrameRules:
        return self._braced.rules(building.braced_frame, response)

    def rules_beside(
        self, building: DualFrame, responses: dict[FramePart, LinearResponse]
    ) -> dict[FramePart, FrameRules]:
        """The moment frame must also resist its stated share of the shears by itself."""
        frame, own = building.moment_frame, responses[MOMENT]
        if share := building.design.moment_frame_share:
            alone = forces_under(frame, self._moment.add_bars, share * own.torsion * own.shears_kN)
            own = replace(own, seismic={group: np.maximum(own.seismic[group], alone[group]) for group in alone})
        return {MOMENT: self._moment.rules(frame, own)}

    def sizings(self) -> list[Sizing[Any]]:
        return [*self._braced.sizings(), *(replace(sizing, part=MOMENT) for sizing in self._moment.sizings())]

    def require_rules(self, source: str | Path) -> None:
        self._braced.require_rules(source)

    def kept_storey_keys(self) -> set[str]:
        return self._braced.kept_storey_keys()

    def cleared_keys(self) -> dict[str, Any]:
        return self._moment.cleared_keys()

    def checked_modelling(self) -> dict[str, Any]:
        return self._braced.checked_modelling()
