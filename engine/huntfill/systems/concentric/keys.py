"""The keys of a concentric frame. A type of bracing is only geometry: the diagonals of one bay of one storey."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar, Literal

from huntfill.codes.code import Framing
from huntfill.errors import InputError
from huntfill.standards.fema356 import BRACED_FRAME_DRIFTS, DriftLevels
from huntfill.systems.braced.keys import BracedFrame, Diagonal

Bracing = Literal["two-storey-x", "x", "inverted-v", "v", "diagonal", "zigzag"]
BraceType = Literal["buckling", "restrained"]


def diagonals(bracing: Bracing, storey: int, bay: int) -> tuple[Diagonal, ...]:
    """Storeys and bays count from 0."""
    left, middle, right = float(bay), bay + 0.5, bay + 1.0
    inverted_v = (Diagonal(left, middle), Diagonal(right, middle))
    v = (Diagonal(middle, left), Diagonal(middle, right))
    x = (Diagonal(left, right), Diagonal(right, left))
    return {
        "two-storey-x": v if storey % 2 else inverted_v,
        "x": x,
        "inverted-v": inverted_v,
        "v": v,
        "diagonal": (x[bay % 2],),  # neighbouring bays lean opposite ways
        "zigzag": (x[(bay + storey) % 2],),  # and so do neighbouring storeys
    }[bracing]


class ConcentricFrame(BracedFrame):
    # On a fixed base the columns would take the first storey's shear from its braces.
    archetype_defaults: ClassVar[Mapping[str, Any]] = {"bracing": "x", "base": "pinned"}

    bracing: Bracing
    diagonals_joined: bool = True
    brace_type: BraceType | None = None  # what sizing chooses; by default what the storeys have

    def require_members(self, source: str | Path) -> None:
        super().require_members(source)
        for number, storey in enumerate(self.storey, start=1):
            if self.brace_type and storey.is_restrained != self.is_restrained:
                raise InputError(
                    f'{source}: storey[{number}].brace: {storey.brace} is not what brace_type = "{self.brace_type}"'
                    " asks for. Change one of them, or let `huntfill design` choose."
                )

    @property
    def is_restrained(self) -> bool:
        """Whether all its braces are, or are to be."""
        if self.brace_type:
            return self.brace_type == "restrained"
        return all(storey.is_restrained for storey in self.storey)

    @property
    def label(self) -> str:
        return self.bracing

    @property
    def bracing_in_words(self) -> str:
        kinds = sorted({"restrained" if storey.is_restrained else "buckling" for storey in self.storey})
        return f"{self.bracing}, of {self.brace_type or ' and '.join(kinds)} braces"

    @property
    def is_crossed(self) -> bool:
        return self.bracing == "x" and self.diagonals_joined

    @property
    def framing(self) -> Framing:
        return "restrained" if self.is_restrained else "other"

    @property
    def drift_levels(self) -> DriftLevels:
        if any(storey.is_restrained for storey in self.storey):
            return BRACED_FRAME_DRIFTS.noting("it has no row for restrained braces")
        return BRACED_FRAME_DRIFTS

    def diagonals(self, storey: int, bay: int = 0) -> tuple[Diagonal, ...]:
        return diagonals(self.bracing, storey, bay)

    @property
    def is_tension_only(self) -> bool:
        """EC8 6.7.2(2) counts only the diagonals in tension, except in a V."""
        return self.bracing not in ("inverted-v", "v")

    def is_x(self, storey: int) -> bool:
        return self.bracing in ("x", "two-storey-x") and not self.is_chevron(storey)

    def is_chevron(self, storey: int) -> bool:
        """The odd top storey of a two-storey X is one too."""
        lone_top = self.bracing == "two-storey-x" and storey == len(self.storey) - 1 and storey % 2 == 0
        return lone_top or self.bracing in ("inverted-v", "v")

    def chevron_on(self, floor: int) -> int | None:
        """The storey whose chevron points at the middle of this floor's beam. Floor 0 tops storey 0."""
        storey = floor + 1 if self.bracing == "v" else floor
        return storey if storey < len(self.storey) and self.is_chevron(storey) else None

    @property
    def diagonal_imbalance(self) -> float | None:
        """|A+ - A-| / (A+ + A-) of EC8 6.7.1(3); None where each bay is symmetric by itself."""
        return (self.bays % 2) / self.bays if len(self.diagonals(0)) == 1 else None

    @property
    def is_symmetric(self) -> bool:
        """Even where a lone diagonal is alike both ways, it loads other columns, and those may end the push."""
        m = self.modelling
        limits_columns = m.column_buckling_limit or m.column_interaction_limit or m.column_elements > 1
        return not self.diagonal_imbalance or (self.is_restrained and m.core_is_symmetric and not limits_columns)

    @classmethod
    def as_analysed(cls, stored: dict[str, Any]) -> dict[str, Any]:
        return super().as_analysed(stored | {"modelling": {"fracture_rule": "fibre"} | stored["modelling"]})
