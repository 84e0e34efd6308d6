"""A plane finite-element model as plain data, in kN, m and t. Nodes and elements are referred to by position."""

from __future__ import annotations

import hashlib
import json
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any, Literal

Transformation = Literal["linear", "p-delta", "corotational"]
X, Y, ROTATION = 0, 1, 2


@dataclass(frozen=True)
class Node:
    x: float
    y: float
    fixed: tuple[int, ...] = ()  # among X, Y and ROTATION
    mass: tuple[float, float, float] = (0.0, 0.0, 0.0)
    weight_kN: float = 0.0  # gravity load, downward


@dataclass(frozen=True)
class Tie:
    """The follower shares these freedoms with the leader."""

    leader: int
    follower: int
    freedoms: tuple[int, ...] = (X, Y)


@dataclass(frozen=True)
class Fatigue:
    """Coffin-Manson life N = (range / e0)^(1 / m); a fractured fibre keeps `stiffness_ratio` of E."""

    e0: float
    m: float
    stiffness_ratio: float


@dataclass(frozen=True)
class Steel:
    """Menegotto-Pinto steel with Filippou's isotropic hardening; in a spring, moment against rotation."""

    fy: float
    E: float
    b: float
    R0: float = 20.0
    cR1: float = 0.925
    cR2: float = 0.15
    a1: float = 0.0
    a2: float = 1.0
    a3: float = 0.0
    a4: float = 1.0
    fatigue: Fatigue | None = None


@dataclass(frozen=True)
class FibreSection:
    steel: Steel
    layers: tuple[tuple[float, float], ...]  # distance from the centroid and area


@dataclass(frozen=True)
class FibreBeam:
    """A force-based element with Gauss-Lobatto integration."""

    i: int
    j: int
    section: FibreSection
    points: int
    transformation: Transformation


@dataclass(frozen=True)
class ElasticBeam:
    i: int
    j: int
    EA: float
    EI: float
    transformation: Transformation


@dataclass(frozen=True)
class ElasticTruss:
    """Undamped."""

    i: int
    j: int
    EA: float
    corotational: bool


@dataclass(frozen=True)
class SteelTruss:
    """Corotational and damped."""

    i: int
    j: int
    area: float
    steel: Steel


@dataclass(frozen=True)
class RotationSpring:
    """Undamped, so that a yielding gusset draws no viscous moment."""

    i: int
    j: int
    steel: Steel


Element = FibreBeam | ElasticBeam | ElasticTruss | SteelTruss | RotationSpring


@dataclass(frozen=True)
class Brace:
    """What to watch of one buckling length: its ends, its middle (None if restrained) and its yielding elements."""

    name: str
    storey: int  # from 1
    start: int
    middle: int | None
    end: int
    elements: tuple[int, ...]


@dataclass(frozen=True)
class Damping:
    """Rayleigh damping, equal to `ratio` in two lateral modes (the last one, if there are fewer)."""

    ratio: float
    modes: tuple[int, int] = (1, 3)
    stiffness: Literal["committed", "initial"] = "committed"


@dataclass(frozen=True)
class Floor:
    """A floor moves as the mean of its nodes. The height is that of the storey under it."""

    nodes: tuple[int, ...]
    height_m: float
    weight_kN: float


def digest_of(content: Any) -> str:
    """SHA-256 of JSON-like data. Floats are cut to 12 digits so that last-bit differences between machines vanish."""
    rounded = json.loads(json.dumps(content), parse_float=lambda text: float(f"{float(text):.12g}"))
    return hashlib.sha256(json.dumps(rounded, sort_keys=True).encode()).hexdigest()


@dataclass(frozen=True)
class Mesh:
    nodes: tuple[Node, ...]
    ties: tuple[Tie, ...]
    elements: tuple[Element, ...]
    floors: tuple[Floor, ...]
    damping: Damping | None
    braces: tuple[Brace, ...] = ()

    @cached_property
    def digest(self) -> str:
        return digest_of([asdict(self), [type(element).__name__ for element in self.elements]])
