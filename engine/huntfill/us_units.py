"""Keys in American units. A key ends in its unit, so `bay_m` may be written as `bay_ft` or as `bay_in`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

INCH_M, FOOT_M, KIP_KN = 0.0254, 0.3048, 4.4482216152605
KSI_MPA = KIP_KN / INCH_M**2 / 1e3

# For each ending of a key, the endings that may stand for it, and their sizes in its unit. The longest come first.
_ENDINGS = {
    "_kNm_rad": {"_kip_ft_rad": KIP_KN * FOOT_M, "_kip_in_rad": KIP_KN * INCH_M},
    "_kN_m2": {"_psf": KIP_KN / 1e3 / FOOT_M**2},
    "_kN_m": {"_kip_ft": KIP_KN / FOOT_M, "_kip_in": KIP_KN / INCH_M},
    "_kNm": {"_kip_ft": KIP_KN * FOOT_M, "_kip_in": KIP_KN * INCH_M},
    "_MPa": {"_ksi": KSI_MPA},
    "_GPa": {"_ksi": KSI_MPA / 1e3},
    "_mm2": {"_in2": (INCH_M * 1e3) ** 2},
    "_kN": {"_kip": KIP_KN},
    "_mm": {"_in": INCH_M * 1e3},
    "_m2": {"_ft2": FOOT_M**2},
    "_m": {"_ft": FOOT_M, "_in": INCH_M},
}
_DIGITS = 12  # so that 20 ft and 240 in are exactly 6.096 m, and give the same model


class UsKey(NamedTuple):
    name: str
    metric: str  # the key that it stands for
    size: float
    unit: str

    def to_metric(self, value: Any) -> Any:
        """Of a number, or a list of them."""
        if isinstance(value, list | tuple):
            return [self.to_metric(one) for one in value]
        if value is None:
            return None
        try:
            return float(f"{float('no' if isinstance(value, bool) else value) * self.size:.{_DIGITS}g}")
        except (TypeError, ValueError, OverflowError):
            raise ValueError(f"'{self.name}' should be a number (found {str(value)[:60]})") from None

    def from_metric(self, value: Any) -> Any:
        """The shortest number that reads as this one again."""
        if isinstance(value, list | tuple):
            return [self.from_metric(one) for one in value]
        numbers = (float(f"{value / self.size:.{digits}g}") for digits in range(1, _DIGITS + 3))
        return next((number for number in numbers if self.to_metric(number) == value), value / self.size)


def us_keys(metric: str) -> list[UsKey]:
    ending = next((ending for ending in _ENDINGS if metric.endswith(ending)), None)
    if ending is None:
        return []
    stem = metric.removesuffix(ending)
    return [UsKey(stem + other, metric, size, other[1:]) for other, size in _ENDINGS[ending].items()]


@dataclass(frozen=True)
class WrittenKeys:
    """The keys of a model as its file has them. They only steer how it is written again, so all are equal."""

    names: frozenset[str] = field(default=frozenset(), compare=False)

    @classmethod
    def of(cls, data: Any) -> WrittenKeys:
        return cls(frozenset(_keys_in(data)))

    def restated(self, table: Mapping[str, Any]) -> dict[str, Any]:
        """With each value in the unit that it was written in, also in the tables inside it."""
        found: dict[str, Any] = {}
        for name, value in table.items():
            if isinstance(value, Mapping):
                found[name] = self.restated(value)
                continue
            key = next((key for key in us_keys(name) if key.name.lower() in self.names), None)
            found[key.name if key else name] = key.from_metric(value) if key else value
        return found


def _keys_in(data: Any) -> Iterator[str]:
    if isinstance(data, Mapping):
        for key, value in data.items():
            yield str(key).lower()
            yield from _keys_in(value)
    elif isinstance(data, list | tuple):
        for item in data:
            yield from _keys_in(item)
