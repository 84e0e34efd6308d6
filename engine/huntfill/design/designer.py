"""What `check` and `design` need from a lateral system."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Generic

from huntfill.building.building import Building, BuildingT
from huntfill.building.frame_parts import MAIN, FramePart
from huntfill.codes.rules import Rule
from huntfill.design.analysis import LinearResponse, linear_responses
from huntfill.design.linear_model import LinearModel
from huntfill.design.member_sizing import Sizing
from huntfill.design.rules import FrameRules
from huntfill.design.verification import Verification


class Designer(ABC, Generic[BuildingT]):
    """`given` is the building as the user gave it. Sizing passes the methods its trials, which have all members."""

    def __init__(self, given: BuildingT) -> None:
        self.given = given

    @abstractmethod
    def add_bars(self, building: BuildingT, model: LinearModel) -> None:
        """Its members, to the linear model."""

    @abstractmethod
    def rules(self, building: BuildingT, response: LinearResponse) -> FrameRules:
        """Of the main frame."""

    @abstractmethod
    def sizings(self) -> Sequence[Sizing[Any]]:
        """In the order of choosing. The first is of the main frame's dissipative members, one in each storey."""

    def rules_beside(
        self, building: BuildingT, responses: dict[FramePart, LinearResponse]
    ) -> dict[FramePart, FrameRules]:
        """Of the other frames, if there are any."""
        return {}

    def alternatives(self) -> list[Designer[Any]]:
        """Sizing tries each, the preferred one first. They differ in a choice that it cannot make by steps."""
        return [self]

    def require_rules(self, source: str | Path) -> None:
        """Refuse a building that its rules do not cover."""

    def kept_storey_keys(self) -> set[str]:
        """Those that sizing keeps. The others, such as splices and given hinges, belong to the old members."""
        return {"height_m", "weight_kN", "gravity_kN"}

    def cleared_keys(self) -> dict[str, Any]:
        """The building's own keys that belong to the old members, with the values that sizing gives them."""
        return {}

    def checked_modelling(self) -> dict[str, Any]:
        """The keys of [modelling] that make the nonlinear members those that were checked."""
        return {}

    def without_members(self) -> BuildingT:
        kept = self.kept_storey_keys()
        storeys = tuple(type(storey)(**storey.model_dump(include=kept)) for storey in self.given.storey)
        return self.given.model_copy(update={"storey": storeys, **self.cleared_keys()})

    def analysed(self, building: BuildingT) -> AnalysedBuilding:
        responses = linear_responses(building, self.add_bars)
        parts = {MAIN: self.rules(building, responses[MAIN]), **self.rules_beside(building, responses)}
        return AnalysedBuilding(building, parts)


@dataclass(frozen=True, eq=False)
class AnalysedBuilding:
    """One linear analysis, with the rules of each frame."""

    building: Building
    parts: dict[FramePart, FrameRules]

    @property
    def main(self) -> FrameRules:
        return self.parts[MAIN]

    @cached_property
    def checks(self) -> list[Verification]:
        checks = self.main.all_checks()
        for part, rules in self.parts.items():
            if part is not MAIN:
                own = (one for index in range(len(rules.heights)) for one in rules.checks_of_members(index))
                checks += [replace(one, member=part.key(one.member)) for one in own]
        return _without_consequences(checks)

    @cached_property
    def failed(self) -> list[Verification]:
        return [one for one in self.checks if one.fails]

    @cached_property
    def steel_t(self) -> float:
        return sum(rules.steel_t for rules in self.parts.values())


def _without_consequences(checks: list[Verification]) -> list[Verification]:
    """A member that fails in axial force or in shear has no bending resistance left, and so no ratio for it."""
    exhausted = {(one.member, one.storey) for one in checks if one.fails and one.kind in (Rule.AXIAL_FORCE, Rule.SHEAR)}
    return [one for one in checks if math.isfinite(one.ratio) or (one.member, one.storey) not in exhausted]
