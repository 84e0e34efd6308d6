"""The units in which laboratories give a deformation and a force, and the sizes that turn them into m and kN."""

from __future__ import annotations

import math
import re
from typing import Literal, NamedTuple

from pydantic import Field

from huntfill.quantities import KILONEWTONS, METRES, G
from huntfill.validated import Settings

Dimension = Literal["length", "angle", "strain", "force", "moment", "stress"]


class Unit(NamedTuple):
    dimension: Dimension
    factor: float  # to m, rad, kN, kN m or kPa


_LENGTHS = METRES | {"inch": METRES["in"], "inches": METRES["in"], "um": 1e-6}
_FORCES = KILONEWTONS | {"lb": KILONEWTONS["lbf"], "daN": 0.01, "tonf": G, "kgf": G / 1000}
_FORCES |= {f"{name}s": _FORCES[name] for name in ("kip", "lb")}
_PSI = _FORCES["lbf"] / METRES["in"] ** 2
_STRESSES = {"Pa": 1e-3, "kPa": 1.0, "MPa": 1e3, "GPa": 1e6, "psi": _PSI, "ksi": 1e3 * _PSI}
_STRESSES |= {f"{f}/{length}2": _FORCES[f] / METRES[length] ** 2 for f in _FORCES for length in METRES}
_MOMENTS = {f"{f} {length}": _FORCES[f] * METRES[length] for f in _FORCES for length in METRES}
_MOMENTS |= {
    f"{length} {f}": _MOMENTS[f"{f} {length}"] for f in ("kip", "kips", "lb", "lbf") for length in ("in", "ft")
}
_MOMENTS |= {f"k {length}": _MOMENTS[f"kip {length}"] for length in ("in", "ft")}
_ANGLES = {"rad": 1.0, "radians": 1.0, "mrad": 1e-3, "% rad": 0.01, "deg": math.pi / 180, "°": math.pi / 180}
_STRAINS = {"-": 1.0, "%": 0.01, "microstrain": 1e-6, "uε": 1e-6, **{f"{name}/{name}": 1.0 for name in METRES}}


def _units(**tables: dict[str, float]) -> dict[str, Unit]:
    return {name: Unit(kind, factor) for kind, table in tables.items() for name, factor in table.items()}  # type: ignore[arg-type]


DEFORMATIONS = _units(length=_LENGTHS, angle=_ANGLES, strain=_STRAINS)
FORCES = _units(force=_FORCES, moment=_MOMENTS, stress=_STRESSES)


def _folded(unit: str) -> str:
    """One spelling for kN·m, kNm and kN-m."""
    return re.sub(r"(?<=.)[-.·⋅*^_\s]", "", unit.strip().lower().translate(str.maketrans("²µμ", "2uu")))


_NAMES = {_folded(name): name for name in (*DEFORMATIONS, *FORCES)}


def unit_in(title: str, known: dict[str, Unit]) -> str | None:
    """What its last brackets hold, or else the longest unit that its last words make."""
    if bracketed := re.search(r"[(\[]([^()\[\]]*)[)\]]\s*$", title):
        written = [bracketed[1]]
    else:
        written = [title[gap.end() :] for gap in re.finditer(r"^|[_ ,/]+", title)]
        written = [ending for ending in written if not re.match(r"in [km]", ending, re.I)]  # as in "load in kips"
    name = next((_NAMES[_folded(ending)] for ending in written if _folded(ending) in _NAMES), None)
    return name if name in known else None


class Size(Settings):
    """Of the specimen. Moments and rotations need the lever arm, strains the length, and stresses the area."""

    lever_arm_m: float | None = Field(None, ge=0.001, le=50)
    length_m: float | None = Field(None, ge=0.001, le=50)
    area_mm2: float | None = Field(None, ge=0.1, le=1e7)

    def factor(self, dimension: Dimension) -> float | None:
        """None if the size that it needs is not given."""
        return {
            "angle": self.lever_arm_m,
            "strain": self.length_m,
            "moment": self.lever_arm_m and 1 / self.lever_arm_m,
            "stress": self.area_mm2 and self.area_mm2 * 1e-6,
        }.get(dimension, 1.0)

    def unit(self, dimension: Dimension) -> str:
        """That of the values, once they are multiplied by any factor."""
        if self.factor(dimension) is None:
            return {"angle": "rad", "strain": "m/m", "moment": "kN m", "stress": "kPa"}[dimension]
        return "kN" if dimension in ("force", "moment", "stress") else "m"
