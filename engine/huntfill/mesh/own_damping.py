"""Damping whose factors a model states itself. It adds to that which a mesh's `Damping` finds from the periods."""

from __future__ import annotations

from dataclasses import dataclass

from huntfill.keys import Keyed


@dataclass(frozen=True)
class Rayleigh(Keyed):
    """An element's factors on its own mass (1/s), and on its trial, initial and last committed stiffness (s)."""

    first_fields = "mass trial initial committed"

    mass: float = 0.0
    trial: float = 0.0
    initial: float = 0.0
    committed: float = 0.0


UNDAMPED = Rayleigh()


@dataclass(frozen=True)
class ModalDamping(Keyed):
    """A ratio of critical for each of the longest modes, lateral or not. The other modes get none."""

    first_fields = "ratios under_gravity"

    ratios: tuple[float, ...]
    under_gravity: bool = True  # or else they are the modes of the unloaded frame
