"""The table of rolled sections, and finding a name in it."""

from __future__ import annotations

import csv
import re
from dataclasses import replace
from functools import cache
from pathlib import Path

from huntfill.mesh.sections import ISection

_MM = 1e-3
_KG_M_PER_LB_FT = 1.48816
# Nominal depths of W shapes, inches to mm
_W_DEPTHS = {
    4: 100, 5: 130, 6: 150, 8: 200, 10: 250, 12: 310, 14: 360, 16: 410, 18: 460, 21: 530, 24: 610, 27: 690,
    30: 760, 33: 840, 36: 920, 40: 1000, 44: 1100,
}  # fmt: skip
_SAME_WEIGHT = 0.012  # tables round a W shape's weight differently
_NEAR_MISS = 0.05  # of the weight or the size, within which another section is offered


@cache
def _rows() -> list[dict[str, str]]:
    lines = Path(__file__).with_name("rolled_sections.csv").read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


@cache
def rolled_sections() -> dict[str, ISection]:
    return {
        row["name"]: ISection(row["name"], *(float(row[key]) * _MM for key in ("h", "b", "tw", "tf", "r")))
        for row in _rows()
    }


@cache
def _by_series() -> dict[str, dict[float, ISection]]:
    """A name is a series and a last number: HEB and 360, UC305x305x and 97, W360x and 134, or W14x and 90."""
    series: dict[str, dict[float, ISection]] = {}
    for row in _rows():
        without_width = re.sub(r"^(W\d+)x\d+x", r"\1x", row["name"])
        for name in filter(None, (row["name"], without_width, row["us_name"])):
            stem, last = _split(name)
            found = rolled_sections()[row["name"]]
            series.setdefault(stem, {}).setdefault(last, replace(found, name=name) if name == row["us_name"] else found)
    return series


def with_us_name(name: str) -> str:
    """A W shape under its metric name gets the other too."""
    return f"{name} ({us_name})" if (us_name := _us_name(name)) else name


def _us_name(name: str) -> str:
    return next((row["us_name"] for row in _rows() if row["name"] == name), "")


def _split(name: str) -> tuple[str, float]:
    match = re.fullmatch(r"(.*?[A-Zx])(\d+(?:\.\d+)?)#?", name)
    return (match[1], float(match[2])) if match else ("", 0.0)


def find_rolled(name: str) -> ISection | None:
    stem, last = _split(name)
    wide_flange = re.fullmatch(r"W(\d+(?:\.\d+)?)x", stem)
    return _by_series().get(stem, {}).get(last) or (wide_flange and _by_weight(float(wide_flange[1]), last)) or None


def _by_weight(depth: float, weight: float) -> ISection | None:
    """Of a W shape, in mm and kg/m or in inches and lb/ft."""
    if in_inches := depth in _W_DEPTHS:
        depth, weight = _W_DEPTHS[int(depth)], weight * _KG_M_PER_LB_FT
    series = _by_series().get(f"W{depth:g}x", {})
    nearest = _nearest(series, weight, _SAME_WEIGHT)
    if nearest is None:
        return None
    found = series[nearest]
    return replace(found, name=_us_name(found.name) or found.name) if in_inches else found


def _nearest(series: dict[float, ISection], last: float, tolerance: float) -> float | None:
    nearest = min(series, key=lambda known: abs(known - last), default=None)
    return nearest if nearest is not None and abs(nearest - last) <= tolerance * last else None


def rolled_hint(name: str) -> str:
    """Only from the same series, and so of the same shape and in the same units. Empty if there is no such series."""
    stem, last = _split(name)
    if not (series := _by_series().get(stem)):
        return ""
    if (nearest := _nearest(series, last, _NEAR_MISS)) is not None:
        return f"Did you mean '{stem}{nearest:g}'?"
    return f"The table has {stem} with {', '.join(f'{known:g}' for known in sorted(series))}."
