"""The linear model of an eccentric frame, and the sizing of its links."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from huntfill.building.building import Building
from huntfill.design.analysis import LinearResponse
from huntfill.design.designer import Designer
from huntfill.design.linear_frame import Bar
from huntfill.design.linear_model import LinearModel, beam_load_kN_m
from huntfill.design.member_sizing import BeamSizing, ColumnSizing, MemberSizing, Sizing
from huntfill.design.rules import FrameRules
from huntfill.design.stock import beam_stock
from huntfill.mesh.sections import Corners, ISection, Shape
from huntfill.standards import ec3
from huntfill.systems.braced.design import BracedDesigner, BraceSizing, add_braces
from huntfill.systems.eccentric.keys import EccentricFrame
from huntfill.systems.eccentric.link_choice import LinkLength, link_cost
from huntfill.systems.eccentric.rules import EccentricRules


class LinkStrategy(NamedTuple):
    longest: float  # of the bay, where the length is open
    scaling_preference: float


# A longer link rotates less for the same drift, and a shorter one makes the frame stiffer. The first two keep the links
# near their demand, and stiffen the other members. In a slender frame, stronger links take much less steel.
_STRATEGIES = (LinkStrategy(0.2, 1.0), LinkStrategy(0.125, 1.0), LinkStrategy(0.2, 4.0))
_SHORTEST_SPAN_DEPTHS = 10
_DEEP_BEAM_COST = 1.5  # of its weight


@dataclass(frozen=True, eq=False)
class LinkSizing(MemberSizing):
    role: str = "link"
    lengths: tuple[LinkLength, ...] = ()

    def stock(self, corners: Corners) -> tuple[Shape, ...]:
        return beam_stock(corners)

    def stiffness(self, shape: Shape) -> float:
        """Of its web, in shear."""
        assert isinstance(shape, ISection)
        return shape.h * shape.tw

    def cost(self, shape: Shape, storey: int) -> float:
        return link_cost(self.lengths[storey].link_of(shape))

    def storey_keys(self, shape: Shape, building: Building, storey: int) -> dict[str, Any]:
        length = self.lengths[storey]
        chosen = {"link_m": length.link_of(shape).length_m} if length.is_open else {}
        return super().storey_keys(shape, building, storey) | chosen


@dataclass(frozen=True, eq=False)
class ShallowBeamSizing(BeamSizing):
    """The link's moment sizes these beams, so on a short bay the lightest is far deeper than its floor."""

    usual_depth_m: float = math.inf

    def stock(self, corners: Corners) -> tuple[Shape, ...]:
        return tuple(sorted(super().stock(corners), key=lambda shape: self.cost(shape, 0)))

    def cost(self, shape: Shape, storey: int) -> float:
        return shape.area * (_DEEP_BEAM_COST if shape.h > self.usual_depth_m else 1.0)


class EccentricDesigner(BracedDesigner[EccentricFrame]):
    def __init__(self, given: EccentricFrame, strategy: LinkStrategy = _STRATEGIES[0]) -> None:
        super().__init__(given)
        stated = (storey.link_m or given.link_m for storey in given.storey)
        self._lengths = tuple(LinkLength(metres or strategy.longest * given.bay_m, not metres) for metres in stated)
        self._links = LinkSizing(scaling_preference=strategy.scaling_preference, lengths=self._lengths)

    def alternatives(self) -> list[Designer[Any]]:
        """With stated lengths, some strategies are the same."""
        every = (EccentricDesigner(self.given, strategy) for strategy in _STRATEGIES)
        return list({(one._lengths, one._links.scaling_preference): one for one in every}.values())

    def add_bars(self, building: EccentricFrame, model: LinearModel) -> None:
        for index, storey in enumerate(building.storey):
            shape, e = building.link(index).shape, building.link(index).length_m
            for line in range(building.bays + 1):
                model.add_column(building, index, line, storey.shape("column"))
            for bay in range(building.bays):
                start, end = (model.joint(building, index + 1, top) for _, top in building.diagonals(index, bay))
                model.add_beam(
                    building, index, model.beam_end(building, index + 1, bay), start, (building.bay_m - e) / 2
                )
                model.add_beam(
                    building, index, end, model.beam_end(building, index + 1, bay + 1), (building.bay_m - e) / 2
                )
                shear, load = ec3.G * (shape.h - shape.tf) * shape.tw, beam_load_kN_m(building, index)
                model.add(
                    "link", index, Bar((*start, *end), e, 0.0, ec3.E * shape.area, ec3.E * shape.inertia(), shear, load)
                )
                add_braces(model, building, index, building.diagonals(index, bay))

    def rules(self, building: EccentricFrame, response: LinearResponse) -> FrameRules:
        return EccentricRules(building, response, self._lengths)

    def sizings(self) -> list[Sizing[Any]]:
        usual_depth_m = self.given.bay_m / _SHORTEST_SPAN_DEPTHS if self.given.design.detailing else math.inf
        return [self._links, BraceSizing(), ShallowBeamSizing(usual_depth_m=usual_depth_m), ColumnSizing()]

    def kept_storey_keys(self) -> set[str]:
        return super().kept_storey_keys() | {"link_m"}
