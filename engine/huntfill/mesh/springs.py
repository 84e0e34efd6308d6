"""Springs whose events are reported. In a rotational spring, a force is a moment and a deformation is an angle."""

from __future__ import annotations

from dataclasses import dataclass, field

from huntfill.keys import Keyed
from huntfill.laws.equations import thresholds_of
from huntfill.laws.law import Law, Thresholds
from huntfill.serialisation import NOT_STORED


@dataclass(frozen=True)
class Spring(Keyed):
    """Its deformation is node j's movement less node i's, in one freedom. Its events are reported under its name.

    Its `axis` and its `shear_distance` are those of a `Connector`.
    """

    first_fields = "name i j freedom law damping_factor"

    name: str
    i: int
    j: int
    freedom: int
    law: Law
    damping_factor: float = 0.0  # on the stiffness part of Rayleigh damping
    inward: complex = field(default=0j, metadata=NOT_STORED)  # for drawings: the way along its member, if it has one
    axis: tuple[float, float] = (1.0, 0.0)
    shear_distance: float | None = None
    events_at: Thresholds | None = None  # in place of its law's

    @property
    def thresholds(self) -> Thresholds:
        return self.events_at or thresholds_of(self.law)
