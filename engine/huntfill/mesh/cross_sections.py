"""The sections of a beam whose response is integrated along its length, in kN and m."""

from __future__ import annotations

from dataclasses import dataclass

from huntfill.keys import Keyed
from huntfill.laws.law import Law


@dataclass(frozen=True)
class Fibres(Keyed):
    """The fibres of one law in a section. That at y has the strain e - y k, where e is the beam's axial strain."""

    first_fields = "law layers"

    law: Law  # stress against strain
    layers: tuple[tuple[float, float], ...]  # y and area


@dataclass(frozen=True)
class CrossSection(Keyed):
    """Either fibres, or one law for the axial force and one for the moment.

    Without a law for shear it is rigid in that. A displacement-based beam takes no account of shear.
    """

    first_fields = "fibres axial bending shear"

    fibres: tuple[Fibres, ...] = ()
    axial: Law | None = None  # force against strain
    bending: Law | None = None  # moment against curvature
    shear: Law | None = None  # force against shear strain


@dataclass(frozen=True)
class Station(Keyed):
    """An integration point. Its position from node i, and its weight, are shares of the flexible length."""

    first_fields = "position weight section"

    position: float
    weight: float
    section: CrossSection
