"""Eigenpairs from OpenSees."""

from __future__ import annotations

import numpy as np

from huntfill.solvers.modal import Eigenpairs
from huntfill.solvers.opensees.domain import Domain

DENSE_LIMIT = 1500  # freedoms; the dense solver's time grows with their cube


def _solve(domain: Domain, count: int, massive: int) -> tuple[list[float], bool]:
    """`massive` freedoms have mass. With whether the dense solver was used."""
    ops = domain.ops
    values: list[float] = []
    # ARPACK works in a space of up to twice the modes asked for, and fails if fewer freedoms have mass.
    dense = 0 < massive < 3 * count + 8 and sum(len(ops.nodeDisp(n)) for n in ops.getNodeTags()) <= DENSE_LIMIT
    while count and not values:
        domain.reset_analysis()
        try:
            values = ops.eigen("-fullGenLapack", min(count, massive)) if dense else ops.eigen(count)
        except ops.OpenSeesError:
            count = min(count, massive or count) - 1 if dense else count // 2
    return values, dense


def eigenpairs(domain: Domain, count: int) -> Eigenpairs:
    """Of a mesh without rigid arms or elements' masses."""
    ops = domain.ops
    masses = {node: np.array(ops.nodeMass(node)) for node in ops.getNodeTags()}
    values, dense = _solve(domain, count, sum(int(np.count_nonzero(mass)) for mass in masses.values()))
    modes = [mode for mode, value in enumerate(values, start=1) if abs(value) < 1e14]
    shapes = np.zeros((len(modes), len(domain.floor_nodes)))
    for row, mode in enumerate(modes):
        # ARPACK scales its vectors to unit modal mass; the dense solver does not.
        modal_mass = sum(mass @ np.square(ops.nodeEigenvector(n, mode)) for n, mass in masses.items()) if dense else 1.0
        shape = domain.floor_values(lambda node, way, mode=mode: ops.nodeEigenvector(node, mode, way)) / domain.metres
        shapes[row] = shape / np.sqrt(max(modal_mass, 1e-300) * domain.kilonewtons / domain.metres)
    return Eigenpairs(np.array([values[mode - 1] for mode in modes]), shapes)
