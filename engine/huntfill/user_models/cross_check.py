"""How a script's mesh on the native solver compares with the script itself on OpenSees."""

from __future__ import annotations

import math
from dataclasses import dataclass

from huntfill.errors import InputError

USE_OPENSEES = "Use --solver opensees."
INELASTIC = 0.1  # the least `inelastic_share` of a history that counts as inelastic


@dataclass(frozen=True)
class Compared:
    """The difference is a share of OpenSees's value, or of the largest of its kind."""

    quantity: str
    native: float
    opensees: float
    difference: float
    allowed: float

    @property
    def agrees(self) -> bool:
        return self.difference <= self.allowed

    def __str__(self) -> str:
        return (
            f"{self.quantity} is {self.native:.5g} against {self.opensees:.5g}, a difference of {self.difference:.2%}"
            f" where {self.allowed:.2%} is allowed"
        )


@dataclass(frozen=True)
class CrossCheck:
    compared: tuple[Compared, ...]
    failure: str = ""  # why the comparison could not be finished
    inelastic_share: float = 0.0  # by how much of its peak the history departs from that of an elastic frame

    def statement(self, name: str) -> str:
        kind = "nonlinear" if self.inelastic_share > INELASTIC else "nearly linear"
        largest = max(one.difference for one in self.compared)
        return (
            f"Before {name} ran on the native solver, its periods, gravity reactions, damping and a short {kind}"
            " history were compared with those of the script itself on OpenSees. None differed by more than"
            f" {math.ceil(largest * 1e4) / 1e4 or 1e-4:.2%}. Damping was read there from the decay after a blow, so it"
            " includes that of dampers and of the materials' own loops."
        )

    def require_agreement(self, name: str) -> None:
        findings = [*(str(one) for one in self.compared if not one.agrees), *filter(None, [self.failure])]
        if findings:
            raise InputError(
                f"{name}: the native solver does not agree with OpenSees on this script: {'; '.join(findings)}."
                f" {USE_OPENSEES}"
            )
