"""The seismic action of ASCE 7-16, with the period and the design categories of FEMA P695."""

from __future__ import annotations

from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from huntfill.codes.code import MCE_FACTOR, Framing, Seismic
from huntfill.errors import InputError
from huntfill.quantities import Array
from huntfill.standards import p695
from huntfill.validated import changed

# Ct and x of Ta = Ct h^x, with h in m: Table 12.8-2
_PERIOD_FORMULAS = {
    "moment": (0.0724, 0.8),
    "eccentric": (0.0731, 0.75),
    "restrained": (0.0731, 0.75),
    "other": (0.0488, 0.75),
}
_UPPER_LIMITS = ((0.1, 0.15, 0.2, 0.3), (1.7, 1.6, 1.5, 1.4))  # Cu by S_D1: Table 12.8-1
_SHORTEST_PERIOD_S = 0.25  # FEMA P695, (5-5)


def p695_period_s(framing: Framing, height_m: float, sd1_g: float) -> float:
    """Cu Ta, which does not depend on the members."""
    Ct, x = _PERIOD_FORMULAS[framing]
    return max(float(np.interp(sd1_g, *_UPPER_LIMITS)) * Ct * height_m**x, _SHORTEST_PERIOD_S)


class Asce7Of2016(Seismic):
    title = "ASCE 7-16"
    factor_key = "r"
    factor_symbol = "R"
    reference_note = (
        "ASCE 7-16 has no 475-year spectrum, so its design spectrum, two thirds of the MCE, is taken for that."
    )

    category: p695.Category | None = None
    sds_g: float | None = Field(default=None, ge=0.02, le=3)
    sd1_g: float | None = Field(default=None, ge=0.01, le=3)
    s1_g: float | None = Field(default=None, ge=0.01, le=3)
    long_period_s: float = Field(default=8.0, ge=4, le=16)
    r: float = Field(ge=1, le=20)
    importance: float = Field(default=1.0, ge=1, le=1.5)
    framing: Framing | None = None

    @model_validator(mode="after")
    def _one_site(self) -> Self:
        ordinates = (self.sds_g, self.sd1_g)
        if any((*ordinates, self.s1_g)) if self.category else not all(ordinates):
            raise ValueError("give either a category such as Dmax, or the site's own sds_g and sd1_g")
        return self

    @property
    def _ordinates_g(self) -> tuple[float, float]:
        """S_DS and S_D1."""
        short, long = p695.MCE_ORDINATES[self.category] if self.category else (0.0, 0.0)
        return self.sds_g or short / MCE_FACTOR, self.sd1_g or long / MCE_FACTOR

    def elastic_g(self, periods_s: ArrayLike) -> Array:
        """11.4.6. Importance raises the forces alone."""
        T, corner, long = np.asarray(periods_s, dtype=float), self.corner_s, self.long_period_s
        rising = np.minimum(0.4 + 0.6 * T / (0.2 * corner), 1.0)
        return self._ordinates_g[0] * rising * corner / np.maximum(T, corner) * long / np.maximum(T, long)

    def design_g(self, periods_s: ArrayLike, floor: float = 0.2) -> Array:
        return self.elastic_g(periods_s) * self.importance / self.r

    def least_base_shear(self, t1_s: float, height_m: float) -> float:
        """Cs of 12.8.1.1, at P695's period."""
        period, reduction = self.period_s(t1_s, height_m), self.r / self.importance
        near_fault = 0.5 * self.s1_g / reduction if self.s1_g and self.s1_g >= 0.6 else 0.0
        least = max(0.044 * self._ordinates_g[0] * self.importance, 0.01, near_fault)
        return max(float(self.design_g(max(period, self.corner_s))), least)

    def period_s(self, t1_s: float, height_m: float) -> float:
        if self.framing is None:
            raise InputError(f"seismic.framing: ASCE 7's period needs it. Give one of {', '.join(_PERIOD_FORMULAS)}.")
        return p695_period_s(self.framing, height_m, self._ordinates_g[1])

    def for_framing(self, framing: Framing) -> Self:
        return self if self.framing else changed(self, "seismic", framing=framing)

    @property
    def p695_category(self) -> p695.Category | None:
        return self.category

    @property
    def corner_s(self) -> float:
        return self._ordinates_g[1] / self._ordinates_g[0]
