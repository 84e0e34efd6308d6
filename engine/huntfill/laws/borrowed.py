"""Any other uniaxial material. The native solver calls OpenSees's own code for it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from huntfill.laws.borrowed_arguments import strain_powers, thresholds_among
from huntfill.laws.law import DefineMaterial, Law, Thresholds, UnsupportedMaterial
from huntfill.laws.scaled import Scaled


@dataclass(frozen=True)
class Borrowed(Law, kind="borrowed"):
    """The arguments are those after the tag, with a Law in place of each inner material's tag."""

    material: str
    arguments: tuple[Any, ...]

    def opensees(self, define: DefineMaterial) -> int:
        return define(self.material, *(a.opensees(define) if isinstance(a, Law) else a for a in self.arguments))

    def scaled(self, strain: float = 1.0, stress: float = 1.0) -> Law:
        """It keeps its own units, since its arguments' dimensions, and its tolerances, are not ours to know."""
        return self if strain == stress == 1 else Scaled(self, strain, stress)

    def converted(self, strain: float, stress: float) -> Law:
        if (powers := strain_powers(self.material, self.arguments)) is None:
            raise UnsupportedMaterial(
                f"the material {self.material} with its strain scaled, as its arguments' dimensions are not known"
            )
        arguments = (
            value.scaled(strain) if isinstance(value, Law) else value * strain**power if power else value
            for value, power in zip(self.arguments, powers, strict=True)
        )
        return replace(self, arguments=tuple(arguments)).scaled(stress=stress)

    @property
    def thresholds(self) -> Thresholds:
        return thresholds_among(self.material, self.arguments)
