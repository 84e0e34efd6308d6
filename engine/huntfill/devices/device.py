"""A device of one size, as its file describes it. Tension is positive."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Annotated, Any, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, NonNegativeFloat, PositiveFloat, model_validator

from huntfill.validated import Settings

FRAME_UNITS = "kN, m"
MOST_MATERIALS = 50
_LEAST_OMEGA, _MOST_OMEGA = 0.5, 10
_UNWEAKENED = 0.95  # of a side's greatest force

Material = tuple[str | int | float, ...]  # the arguments of uniaxialMaterial: its type, its tag, and the rest


def _materials(written: Any) -> tuple[Material, ...]:
    example = '[["Steel02", 1, 400.0, 2e5, 0.02]]'
    if not isinstance(written, list | tuple) or not all(isinstance(one, list | tuple) for one in written):
        raise ValueError(f"should be a list of uniaxialMaterial's argument lists, such as {example}")
    if not 0 < len(written) <= MOST_MATERIALS:
        raise ValueError(f"needs 1 to {MOST_MATERIALS} materials, such as {example}")
    for tag, material in enumerate(written, start=1):
        if len(material) < 3 or not isinstance(material[0], str) or type(material[1]) is not int or material[1] != tag:
            raise ValueError(f"material {tag} must have its type in quotes, the tag {tag}, and then its arguments")
        for word in material[2:]:
            if isinstance(word, bool) or not isinstance(word, str | int | float):
                raise ValueError(f"material {tag}: {str(word)[:40]} is neither a number nor a flag in quotes")
            if not isinstance(word, str) and not abs(word) < 1e300:
                raise ValueError(f"material {tag}: {str(word)[:40]} is not a finite number")
    return tuple(map(tuple, written))


def _rising(points: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    if any(later[0] <= earlier[0] for earlier, later in pairwise(points)):
        raise ValueError("the deformations must grow from each point to the next")
    if not any(force for _, force in points):
        raise ValueError("needs a point with some force")
    return points


_Points = Annotated[tuple[tuple[PositiveFloat, NonNegativeFloat], ...], AfterValidator(_rising)]


class Envelope(Settings):
    """The measured force at each amplitude, as points [m, kN] without signs. Each side starts from the origin."""

    tension: _Points
    compression: _Points

    def strengths_kN(self, deformation_m: float) -> tuple[float, float]:
        """The greatest tension and compression up to this deformation. They stay level beyond the test's reach."""
        return (
            _greatest(self.tension, deformation_m) * _growth(self.tension, self.compression, deformation_m),
            _greatest(self.compression, deformation_m) * _growth(self.compression, self.tension, deformation_m),
        )


def _growth(side: _Points, other_side: _Points, deformation_m: float) -> float:
    """The capacity holds both ways, so a side that ends first, unweakened, hardens on as the other does.

    Only the last half of the other counts, lest its elastic rise be taken for hardening.
    """
    (end_m, end_kN), reached_m = side[-1], min(deformation_m, other_side[-1][0])
    if reached_m <= end_m or end_kN < _UNWEAKENED * _greatest(side, end_m):
        return 1.0
    before = _greatest(other_side, max(end_m, reached_m / 2))
    return _greatest(other_side, reached_m) / before if before else 1.0


def _greatest(points: Sequence[tuple[float, float]], deformation_m: float) -> float:
    deformations, forces = np.array([(0.0, 0.0), *points]).T
    return float(max(np.interp(deformation_m, deformations, forces), forces[deformations <= deformation_m].max()))


class FatigueCurve(Settings):
    """Full cycles of a range r last N = (r / range_m)^(1 / exponent): OpenSees's E0 and m, on deformation."""

    range_m: PositiveFloat
    exponent: float = Field(-0.4, ge=-1, le=-0.1)


class Tested(Settings):
    """What the specimens went through, at the most, and how well the law follows them."""

    files: tuple[str, ...] = ()
    tension_m: NonNegativeFloat | None = None
    compression_m: NonNegativeFloat | None = None
    travel_m: NonNegativeFloat | None = None  # the sum of all movement
    energy_kNm: NonNegativeFloat | None = None
    force_error: NonNegativeFloat | None = None
    energy_error: float | None = None
    poor_fit: bool = False


class Device(Settings):
    """A dissipative device of the size that was tested, in kN and m.

    Attributes
    ----------
    name : str
    design_strength_kN : float
        By the formula that designers will use. It is never the law's yield force.
    stiffness_kN_m : float
        The elastic stiffness, for design.
    capacity_m : float
        The device is lost at this deformation, either way.
    broke : bool
        If False, the specimen survived, so the capacity and the fatigue life are lower bounds.
    opensees : tuple of tuple
        Arguments of `uniaxialMaterial`, with tags from 1. The last is the device, without its capacity or fatigue.
    envelope : Envelope or None
        Measured forces, from which omega and beta are read at any deformation.
    omega, beta : float or None
        In place of an envelope: the greatest tension over the design strength, and compression over tension.
    fatigue : FatigueCurve or None
    deformation_exponent : float
        In a device n times as strong, every deformation is n to this power times as large.
    length_m : float
        The length over which the deformation was measured, whose elasticity is in the law.
    tested : Tested

    Examples
    --------
    >>> law = [["Steel02", 1, 440.0, 2e5, 0.02]]
    >>> keys = dict(design_strength_kN=400, stiffness_kN_m=2e5, capacity_m=0.04, omega=1.4, opensees=law)
    >>> huntfill.Device(**keys).omega_at(0.02)
    1.4
    """

    name: str = "device"
    units: str = FRAME_UNITS  # a test of moments or stresses has others, until its size is stated
    design_strength_kN: PositiveFloat
    stiffness_kN_m: PositiveFloat
    capacity_m: float = Field(gt=0, le=5)
    broke: bool = False
    opensees: Annotated[tuple[tuple[Any, ...], ...], BeforeValidator(_materials)]
    omega: float | None = Field(None, ge=_LEAST_OMEGA, le=_MOST_OMEGA)
    beta: float | None = Field(None, ge=1, le=10)
    deformation_exponent: float = Field(0.0, ge=-1, le=1)
    length_m: float = Field(0.0, ge=0, le=50)
    envelope: Envelope | None = None
    fatigue: FatigueCurve | None = None
    tested: Tested = Tested()

    @model_validator(mode="before")
    @classmethod
    def _in_frame_units(cls, data: Any) -> Any:
        """American keys would convert some numbers, and leave the law's and the envelope's as they are."""
        for key, value in data.items() if isinstance(data, Mapping) else ():
            if us_key := cls.us_key(str(key)):
                raise ValueError(
                    f"{key}: a device is in kN and m throughout, since the arguments under opensees and the points of"
                    f" an envelope cannot be converted. Write {us_key.metric}, and those too in kN and m"
                )
            if str(key).lower() == "units" and "".join(str(value).split()) != "kN,m":
                raise ValueError(
                    f"units: a frame needs a device in {FRAME_UNITS}, and this one is in {value}. Convert its numbers,"
                    " or fit its test again with its size: --lever-arm for moments and rotations, or --length and"
                    " --area for strains and stresses"
                )
        return data

    @model_validator(mode="after")
    def _has_one_overstrength(self) -> Self:
        if self.envelope is None and self.omega is None:
            raise ValueError("give omega, the greatest tension over the design strength, or a measured [envelope]")
        if self.envelope is not None and (self.omega, self.beta) != (None, None):
            raise ValueError("omega and beta are read from the [envelope]. Leave out either them or it")
        if self.yield_m >= self.capacity_m:
            raise ValueError(
                f"design_strength_kN over stiffness_kN_m is {self.yield_m:.3g} m, so the device would be lost at"
                f" capacity_m = {self.capacity_m:.3g} before it yields. Check the three, and their units"
            )
        greatest = max(self.envelope.strengths_kN(self.capacity_m)) if self.envelope else None
        if greatest is not None and not _LEAST_OMEGA <= greatest / self.design_strength_kN <= _MOST_OMEGA:
            raise ValueError(
                f"envelope: up to capacity_m it reaches {greatest:.4g} kN, and design_strength_kN is"
                f" {self.design_strength_kN:g}. Check that strength, and that the points are [m, kN]"
            )
        return self

    @property
    def yield_m(self) -> float:
        """The elastic deformation under the design strength."""
        return self.design_strength_kN / self.stiffness_kN_m

    def omega_at(self, deformation_m: float) -> float:
        """The greatest tension up to this deformation of the specimen, over the design strength."""
        if self.envelope is None:
            return self.omega or math.nan
        return self.envelope.strengths_kN(deformation_m)[0] / self.design_strength_kN

    def beta_at(self, deformation_m: float) -> float:
        """The greatest compression over the greatest tension up to this deformation, and at least 1."""
        if self.envelope is None:
            return self.beta or 1.0
        tension, compression = self.envelope.strengths_kN(deformation_m)
        return max(1.0, compression / tension) if tension else 1.0

    def force_scale(self, strength_kN: float) -> float:
        """Forces of a device of this design strength, over the specimen's."""
        return strength_kN / self.design_strength_kN

    def deformation_scale(self, strength_kN: float) -> float:
        """Its deformations over the specimen's: those of the law, the capacity, the envelope and the fatigue curve."""
        return self.force_scale(strength_kN) ** self.deformation_exponent
