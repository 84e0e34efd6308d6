"""The modified Ibarra-Medina-Krawinkler hinge, OpenSees's IMKBilin."""

from __future__ import annotations

from dataclasses import dataclass

from huntfill.keys import Keyed
from huntfill.laws.borrowed import Borrowed
from huntfill.laws.dimensions import Dimensioned, Dimensions
from huntfill.laws.equations import are_numbers
from huntfill.laws.law import DefineMaterial, Law, Thresholds


@dataclass(frozen=True)
class Backbone(Keyed, Dimensioned):
    """One direction of a hinge. theta_p runs from yield to the cap, theta_pc on to zero moment; theta_u is a total."""

    first_fields = "my theta_p theta_pc theta_u cap_ratio residual_ratio rate"
    dimensions = Dimensions(strains="theta_p theta_pc theta_u", stresses="my")

    my: float
    theta_p: float
    theta_pc: float
    theta_u: float
    cap_ratio: float
    residual_ratio: float
    rate: float = 1.0  # D, of cyclic deterioration


@dataclass(frozen=True)
class ImkBilinear(Law, kind="imk-bilinear"):
    """It can dissipate Lambda times its positive yield moment."""

    first_fields = "stiffness positive negative lambdas"
    dimensions = Dimensions(strains="lambdas", moduli="stiffness")

    stiffness: float
    positive: Backbone
    negative: Backbone
    lambdas: tuple[float, float, float]  # for strength, for the falling branch, and for unloading stiffness

    @property
    def thresholds(self) -> Thresholds:
        low, high = -self.negative.my / self.stiffness, self.positive.my / self.stiffness
        return Thresholds(
            (low, high),
            (low - self.negative.theta_p, high + self.positive.theta_p),
            (-self.negative.theta_u, self.positive.theta_u),
        )

    def opensees(self, define: DefineMaterial) -> int:
        sides = (self.positive, self.negative)
        backbones = (v for s in sides for v in (s.theta_p, s.theta_pc, s.theta_u, s.my, s.cap_ratio, s.residual_ratio))
        # The exponents stay at 1: any other can raise a negative number to a power, and give NaN.
        values = (self.stiffness, *backbones, *self.lambdas, 1, 1, 1, *(side.rate for side in sides))
        return define("IMKBilin", *map(float, values))


def as_own_hinge(law: Law) -> Law:
    """A borrowed IMKBilin as the native solver's own hinge, which is quicker, if that covers it. Any other as it is."""
    if not (isinstance(law, Borrowed) and law.material == "IMKBilin" and len(law.arguments) == 21):
        return law
    if not are_numbers(law.arguments) or min(law.arguments) <= 0 or law.arguments[16:19] != (1, 1, 1):
        return law
    stiffness, *values = map(float, law.arguments)
    sides = [
        Backbone(my, theta_p, theta_pc, theta_u, cap, residual, rate)
        for theta_p, theta_pc, theta_u, my, cap, residual, rate in (
            (*values[:6], values[18]),
            (*values[6:12], values[19]),
        )
    ]
    if any(not s.residual_ratio < 1 < s.cap_ratio or s.theta_u <= s.my / stiffness + s.theta_p for s in sides):
        return law
    return ImkBilinear(stiffness, sides[0], sides[1], (values[12], values[13], values[14]))
