"""Driving a uniaxial material through a history of deformation, with no frame about it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from huntfill.quantities import Array
from huntfill.solvers.opensees.library import opensees


def material_forces(materials: Sequence[Sequence[str | int | float]], deformations: list[float]) -> Array:
    """Of the last of these uniaxialMaterial commands, from rest. Each step is committed."""
    ops = opensees()
    ops.wipe()
    for arguments in materials:
        ops.uniaxialMaterial(*arguments)
    ops.testUniaxialMaterial(materials[-1][1])
    deform, force = ops.setStrain, ops.getStress
    return np.array([deform(deformation) or force() for deformation in deformations])
