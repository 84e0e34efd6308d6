"""Section names, as engineers type them, to sections."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import cache
from typing import TypeVar

from huntfill.mesh import hss
from huntfill.mesh.rolled import find_rolled, rolled_hint
from huntfill.mesh.sections import Box, Corners, ISection, RestrainedCore, Section, Tube
from huntfill.us_units import INCH_M

AnySection = TypeVar("AnySection", bound=Section)

_MM = 1e-3
_EXAMPLES = "HEB360, IPE450, UC305x305x97, W14x90, SHS140x10, RHS200x100x8, CHS168.3x10, HSS6x6x1/2 or BRB4000"
_BY_DIMENSIONS = "Any I section can be given as I400x300x12x20x24: depth, width, web, flange and root radius in mm."


@cache
def section(written: str) -> Section:
    """Raises ValueError, with advice, for a name that is not a section."""
    if hss.is_hss(written):
        return hss.section(written)
    name = re.sub(r"[\s_-]", "", written.upper())
    name = re.sub(r"[X×*/]", "x", name).replace(",", ".")
    name = re.sub(r"^HE(\d+)([ABM])$", r"HE\2\1", name)
    name = re.sub(r"^([\d.x]+)(SHS|RHS|CHS)$", r"\2\1", name)
    name = re.sub(r"^([\d.x]+?)x?(UB|UC)x?([\d.]*)$", lambda m: m[2] + "x".join(filter(None, (m[1], m[3]))), name)
    match = re.fullmatch(r"([A-Z]+)(\d+(?:\.\d+)?(?:x\d+(?:\.\d+)?)*)(IN)?", name)
    family, sizes = (match[1], [float(size) for size in match[2].split("x")]) if match else ("", [])
    in_inches = bool(match and match[3])
    if family == "I" and len(sizes) > 1 and "/" not in written:
        return _by_dimensions(sizes, in_inches)
    if family in ("SHS", "RHS", "CHS") and not in_inches:
        return _hollow(family, sizes)
    if core := re.fullmatch(r"BRB(\d+(?:\.\d+)?)IN[2²]", name):
        if not 0.2 <= float(core[1]) <= 300:
            raise ValueError(f"'{written}': a restrained brace's core has an area of 0.2 to 300 in2")
        return RestrainedCore(f"BRB{float(core[1]):g}in2", float(core[1]) * INCH_M**2)
    if family == "BRB" and len(sizes) == 1 and not in_inches:
        if not 100 <= sizes[0] <= 200_000:
            raise ValueError(
                f"'{written}': a restrained brace is named by its core area in mm2, 100 to 200000, or as BRB5.5in2"
            )
        return RestrainedCore(f"BRB{sizes[0]:g}", sizes[0] * _MM**2)
    found = find_rolled(name)
    if found is None:
        hint = rolled_hint(name) or f"Names look like {_EXAMPLES}. {_BY_DIMENSIONS}"
        raise ValueError(f"unknown section '{written}'. {hint}")
    return found


def with_corners(found: AnySection, corners: Corners | None) -> AnySection:
    """Those of EN 10210-2 (hot finished) or EN 10219-2 (cold formed). Larger boxes are welded, and stay sharp."""
    if not isinstance(found, Box) or corners in (None, "sharp") or found.h > 0.4 or found.t > 0.02:
        return found
    if found.is_cold_formed:  # it has its own
        return found
    outer = 1.5 if corners == "hot" else 2.0 if found.t <= 0.006 else 2.5 if found.t <= 0.010 else 3.0
    radii = (outer * found.t, found.t if corners == "hot" else (outer - 1) * found.t)
    return replace(found, radii=radii) if 2 * radii[0] < found.b else found


def _by_dimensions(sizes: list[float], in_inches: bool) -> ISection:
    name = "I" + "x".join(f"{size:g}" for size in sizes) + "in" * in_inches
    if len(sizes) not in (4, 5):
        raise ValueError(
            f"'{name}': give the depth, the width, the web, the flange, and if it is rolled the root radius"
        )
    h, b, tw, tf, r = (size * (INCH_M if in_inches else _MM) for size in (*sizes, 0.0)[:5])
    if not (0.06 <= h <= 3 and 0.04 <= b <= 1.5 and min(tw, tf) >= 0.002):
        raise ValueError(
            f"'{name}': the depth is 60 to 3000 mm, the width 40 to 1500 mm, and plates are at least 2 mm thick."
            " Sizes in inches end in 'in', as I14x14.5x0.44x0.71in"
        )
    if 2 * (tf + r) >= h or tw + 2 * r >= b:
        raise ValueError(f"'{name}': its plates do not fit. The order is depth, width, web, flange and root radius")
    return ISection(name, h, b, tw, tf, r)


def _hollow(family: str, sizes: list[float]) -> Box | Tube:
    *sides, wall = sizes
    if family == "SHS" and len(sides) == 2 and sides[0] == sides[1]:
        sides.pop()
    name = family + "x".join(f"{size:g}" for size in (*sorted(sides, reverse=True), wall))
    if len(sides) != (2 if family == "RHS" else 1):
        raise ValueError(f"'{name}': write hollow sections as SHS140x10, RHS200x100x8 or CHS168.3x10")
    if not (min(sides) >= 20 and max(sides) <= 2500 and 1 <= wall < min(sides) / 2):
        raise ValueError(f"'{name}': sides are 20 to 2500 mm, and the wall from 1 mm to under half a side")
    if family == "CHS":
        return Tube(name, sides[0] * _MM, wall * _MM)
    return Box(name, max(sides) * _MM, min(sides) * _MM, wall * _MM)
