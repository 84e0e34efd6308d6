"""The keys that links add to the [modelling] table."""

from __future__ import annotations

from pydantic import Field

from huntfill.members.brace_modelling import BraceModelling
from huntfill.members.roles import Role

USUAL_FAILURE_ROTATION = 0.08  # the median at which fracture starts, in FEMA P-58
_LONG_OVER_SHORT = 0.25  # of EC8's limits on rotation

_SETTINGS = ("link_failure_rotation", "long_link_failure_ratio", "link_rotation_limit")
LINK = Role("link", "link_steel", "link_fy_MPa", _SETTINGS, required=False)


class LinkModelling(BraceModelling):
    link_fy_MPa: float | None = Field(default=None, ge=80, le=1200)
    link_failure_rotation: float | None = Field(default=None, ge=0.01, le=0.5)
    long_link_failure_ratio: float = Field(default=_LONG_OVER_SHORT, ge=0.05, le=1)
    link_rotation_limit: float = Field(default=0.0, ge=0, le=0.5)  # ends a run as a collapse; 0 is none

    @property
    def failure_rotation(self) -> float:
        return self.link_failure_rotation or USUAL_FAILURE_ROTATION
