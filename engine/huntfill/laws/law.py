"""What every law must tell the keys of stored runs, and OpenSees."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from typing import Any, NamedTuple, Protocol

from huntfill.errors import InputError
from huntfill.keys import Keyed
from huntfill.laws.dimensions import Dimensioned, converted

NEVER = (-math.inf, math.inf)


class UnsupportedMaterial(InputError):
    """The message names the material, and says why, as a phrase such as "the material X, which ..."."""


class Thresholds(NamedTuple):
    """The negative and the positive deformation at which a virgin spring has each event."""

    yielded: tuple[float, float]
    capped: tuple[float, float]
    fractured: tuple[float, float]


class DefineMaterial(Protocol):
    def __call__(self, kind: str, /, *arguments: Any) -> int:
        """OpenSees's uniaxialMaterial, less the tag, which it returns."""


class Law(Keyed, Dimensioned, ABC):
    """A frozen dataclass of parameters, declared as `class Name(Law, kind="name")`.

    The kind tells two laws with equal parameters apart in the keys of stored runs, so it must never change. Only an
    abstract class has none.
    """

    def __init_subclass__(cls, *, kind: str | None) -> None:
        super().__init_subclass__()
        cls.key_kind = kind

    @abstractmethod
    def opensees(self, define: DefineMaterial) -> int:
        """Define it, after the materials that it is made of, and return its tag."""

    def scaled(self, strain: float = 1.0, stress: float = 1.0) -> Law:
        """The law whose loops are this one's, stretched by these positive factors. Time is not scaled."""
        return self.converted(strain, stress)

    def converted(self, strain: float, stress: float) -> Law:
        """Scaled by changing its own parameters."""
        if self.dimensions is None:
            raise UnsupportedMaterial(f"the law {self.key_kind}, which does not give its parameters' dimensions")
        return converted(self, strain, stress)
