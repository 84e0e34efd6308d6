"""American hollow structural sections. Their names give their sizes in inches, so they need no table."""

from __future__ import annotations

import re
import unicodedata

from huntfill.mesh.sections import Box, Tube
from huntfill.us_units import INCH_M

_NOMINAL = " nominal"  # after a name: the wall counts in full
_DESIGN_WALL = 0.93  # of the nominal one: AISC 360, B4.2
_LARGEST_IN, _THICKEST_IN = 40.0, 1.25
_SIZE = re.compile(r"(?:(\d{1,2})-)?(\d{1,2})/([1-9]\d?)|(\d{1,4}(?:\.\d{0,6})?|\.\d{1,6})")
_ADVICE = (
    "write HSS in inches, as HSS6x6x1/2, HSS5-1/2x5-1/2x3/8 or HSS8.625x0.500. For sizes in mm, write SHS, RHS or CHS"
    " with the design wall"
)


def is_hss(written: str) -> bool:
    return written.strip().upper().startswith("HSS")


def with_full_wall(name: str) -> str:
    """Any other section keeps its name."""
    return name.removesuffix(_NOMINAL) + _NOMINAL if is_hss(name) else name


def with_design_wall(name: str) -> str:
    return name.removesuffix(_NOMINAL)


def section(written: str) -> Box | Tube:
    """A box has the corners that the AISC's tables assume: twice the wall outside."""
    text = re.sub("[¼-¾⅛-⅞]", lambda sign: "-" + unicodedata.normalize("NFKC", sign[0]).replace("⁄", "/"), written)
    text = text.strip().upper().removeprefix("HSS")
    is_nominal = text.endswith("NOMINAL")
    parts = [re.sub(r"[\s-]+", "-", part).strip("-") for part in re.split("[X×*]", text.removesuffix("NOMINAL"))]
    matches = [match for part in parts if (match := _SIZE.fullmatch(part))]
    if len(matches) != len(parts) or len(parts) not in (2, 3):
        raise ValueError(f"'{written}': {_ADVICE}")
    *sides, wall = map(_inches, matches)
    if not (min(sides) >= 1 and max(sides) <= _LARGEST_IN and 0.05 <= wall <= min(_THICKEST_IN, min(sides) / 4)):
        raise ValueError(f"'{written}': no HSS has these sizes; {_ADVICE}")
    name = "HSS" + "x".join(parts) + _NOMINAL * is_nominal
    t = (wall if is_nominal else round(_DESIGN_WALL * wall, 3)) * INCH_M
    if len(sides) == 1:
        return Tube(name, sides[0] * INCH_M, t, is_cold_formed=True)
    return Box(name, max(sides) * INCH_M, min(sides) * INCH_M, t, (2 * t, t), is_cold_formed=True)


def _inches(size: re.Match[str]) -> float:
    """51/2 is refused by its size, and not taken for 5-1/2."""
    whole, above, below, decimal = size.groups()
    if decimal:
        return float(decimal)
    return int(whole or 0) + int(above) / int(below) if int(above) < int(below) else 0.0
