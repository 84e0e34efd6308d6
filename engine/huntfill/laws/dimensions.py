"""Which of a law's parameters are strains, stresses and moduli, so that the law can be scaled."""

from __future__ import annotations

from dataclasses import fields, replace
from typing import Any, ClassVar, NamedTuple


class Dimensions(NamedTuple):
    """The names of fields, with spaces between. The other numbers are ratios. A viscosity scales like a modulus."""

    strains: str = ""
    stresses: str = ""
    moduli: str = ""


class Dimensioned:
    """A law, or a dataclass that is part of one."""

    dimensions: ClassVar[Dimensions | None] = None

    def scaled(self, strain: float = 1.0, stress: float = 1.0) -> Any:
        return converted(self, strain, stress)


def converted(whole: Any, strain: float, stress: float) -> Any:
    def times(value: Any, factor: float | None) -> Any:
        if isinstance(value, Dimensioned):
            return value.scaled(strain, stress)
        if isinstance(value, tuple):
            return getattr(value, "_make", tuple)(times(item, factor) for item in value)
        return value if factor is None or value is None else value * factor

    by_dimension = zip(whole.dimensions, (strain, stress, stress / strain), strict=True)
    factors = {name: factor for names, factor in by_dimension for name in names.split()}
    return replace(whole, **{f.name: times(getattr(whole, f.name), factors.get(f.name)) for f in fields(whole)})
