"""The keys of a dual frame: a moment frame beside a braced one. The floors tie them together."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from huntfill.building.building import MAX_BAYS
from huntfill.building.design_keys import MAX_STOREYS
from huntfill.building.section_keys import Grade
from huntfill.building.strokes import Stroke
from huntfill.members.hinge_keys import HingeModelling
from huntfill.members.link_modelling import LINK, LinkModelling
from huntfill.members.roles import Role
from huntfill.systems.braced.keys import BracedFrame
from huntfill.systems.concentric.keys import BraceType, Bracing, ConcentricFrame
from huntfill.systems.dual.pair import MOMENT, MOMENT_ROLES, FramePair, MomentSections, part_of
from huntfill.systems.eccentric.keys import EccentricFrame, LinkedStorey
from huntfill.systems.moment.keys import MomentFrame, MomentStorey

_GAP_BAYS = 0.5  # between the two frames, in the mesh and in drawings


class DualModelling(LinkModelling, HingeModelling):
    pass


class DualStorey(LinkedStorey, MomentSections):
    @property
    def of_moment_frame(self) -> MomentStorey:
        return part_of(self, MomentStorey, **{role: self.value(key) for role, key in MOMENT.section_keys.items()})


class DualFrame(FramePair):
    """`bays`, `bay_m` and the plain names of members belong to the braced frame."""

    roles: ClassVar[tuple[Role, ...]] = (*BracedFrame.roles, *MOMENT_ROLES[:2], LINK, *MOMENT_ROLES[2:])
    detail_keys: ClassVar[tuple[str, ...]] = EccentricFrame.detail_keys + MomentFrame.detail_keys
    archetype_defaults: ClassVar[Mapping[str, Any]] = {"bracing": "x"}

    bracing: Bracing | Literal["eccentric"]
    brace_type: BraceType | None = None
    link_m: float | None = Field(default=None, ge=0.15, le=10)
    link_steel: Grade | None = None
    moment_bays: int = Field(default=1, ge=1, le=MAX_BAYS)
    moment_bay_m: float | None = Field(default=None, ge=1, le=30)
    modelling: DualModelling = DualModelling()
    storey: tuple[DualStorey, ...] = Field(min_length=1, max_length=MAX_STOREYS)

    @model_validator(mode="after")
    def _links_need_eccentric_bracing(self) -> Self:
        braced = self.braced_frame
        if isinstance(braced, EccentricFrame):
            braced.require_links_to_fit()
            if self.brace_type == "restrained":
                raise ValueError("brace_type: the link yields here, so the braces cannot be restrained ones")
        elif self.link_m or any(storey.link or storey.link_m for storey in self.storey):
            raise ValueError('link and link_m need bracing = "eccentric"')
        return self

    @property
    def braced_frame(self) -> BracedFrame:
        share = self.gravity_share * self.bays * self.bay_m / (self.bays * self.bay_m + self._moment_span_m)
        return part_of(self, EccentricFrame if self.bracing == "eccentric" else ConcentricFrame, gravity_share=share)

    @property
    def moment_frame(self) -> MomentFrame:
        return part_of(
            self,
            MomentFrame,
            storey=tuple(storey.of_moment_frame for storey in self.storey),
            bays=self.moment_bays,
            bay_m=self.moment_bay_m or self.bay_m,
            beam_ends="fixed",
            column_axis="strong",
            gravity_share=self.gravity_share * self._moment_span_m / (self.bays * self.bay_m + self._moment_span_m),
        )

    @property
    def _moment_span_m(self) -> float:
        return self.moment_bays * (self.moment_bay_m or self.bay_m)

    @property
    def label(self) -> str:
        return f"{self.system}-{self.bracing}"

    def load_on_frame_kN(self, storey: int) -> float:
        return self.braced_frame.load_on_frame_kN(storey) + self.moment_frame.load_on_frame_kN(storey)

    @property
    def width_m(self) -> float:
        return (self.bays + _GAP_BAYS) * self.bay_m + self._moment_span_m

    def outline(self, storey: int) -> list[Stroke]:
        braced, moment = self.braced_frame, self.moment_frame
        start, scale = self.bays + _GAP_BAYS, moment.bay_m / self.bay_m
        moved = [
            s._replace(bays=(start + s.bays[0] * scale, start + s.bays[1] * scale)) for s in moment.outline(storey)
        ]
        return [*braced.outline(storey), *moved, Stroke("tie", (self.bays, start), (storey + 1, storey + 1))]

    def modelled_as(self) -> str:
        return f"{self.braced_frame.modelled_as()}, beside a moment frame of {self.moment_frame.modelled_as()}"
