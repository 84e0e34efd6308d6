"""Eigenpairs of the tangent stiffness and the lumped mass."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from huntfill.quantities import Array
from huntfill.solvers.modal import Eigenpairs
from huntfill.solvers.native.frame import Frame
from huntfill.solvers.native.linear_solver import slots_of

_WIDEST_RANGE = 1e12  # of eigenvalues. Those beyond are rounding, or belong to masses that stand for none.
_RANGE_OF_SCRIPTS = 1e6  # whose nearly rigid members make rounding far larger, so that it may pass for instability


def eigenpairs(frame: Frame, count: int, with_mass_shares: bool = False) -> Eigenpairs:
    values, shapes = _modes(frame, count)
    if with_mass_shares:
        kept = np.abs(values) <= _RANGE_OF_SCRIPTS * np.abs(values[:1])
        values, shapes = values[kept], shapes[:, kept]
    floor_means = np.array([frame.on_floors(unit)[: frame.count] for unit in np.eye(len(frame.floors))])
    excited = frame.folded(frame.ground_mass)[: frame.count] @ shapes
    return Eigenpairs(
        values, (floor_means @ shapes).T, excited**2 / frame.ground_mass.sum() if with_mass_shares else None
    )


def damped_modes(frame: Frame, ratios: tuple[float, ...]) -> Array:
    """By mode and equation, (2 ratio omega)^(1/2) M phi. The matrix of modal damping is the sum of their squares."""
    (values, shapes), root_mass = _modes(frame, len(ratios)), _root_mass(frame)
    sizes = np.sqrt(2 * np.array(ratios[: len(values)]) * np.sqrt(np.abs(values)))
    return np.ascontiguousarray((root_mass @ (root_mass.T @ shapes) * sizes).T)


def _modes(frame: Frame, count: int) -> tuple[Array, Array]:
    """With M = R R', the largest 1 / omega^2 of R' K^-1 R: in that form, freedoms without mass drop out.

    Returns omega^2, and the shapes by equation and mode, at a modal mass of 1 t.
    """
    factors, root_mass = splu(_stiffness(frame)), _root_mass(frame)
    massive = root_mass.shape[1]

    def flexibility(vectors: Array) -> Array:
        return root_mass.T @ factors.solve(root_mass @ vectors)

    if massive <= 4 * count:
        inverses, vectors = np.linalg.eigh(flexibility(np.eye(massive)))
    else:
        operator = LinearOperator((massive,) * 2, flexibility, dtype=float)
        inverses, vectors = eigsh(operator, count, v0=np.random.default_rng(0).random(massive))
    order = np.argsort(-np.abs(inverses))[:count]
    order = order[np.abs(inverses[order]) * _WIDEST_RANGE > np.abs(inverses).max(initial=0.0)]
    return 1 / inverses[order], factors.solve(root_mass @ vectors[:, order]) / inverses[order]


def _stiffness(frame: Frame) -> sparse.csc_array:
    slots, links, terms = slots_of(frame.model.pattern), frame.model.matrix_links, frame.model.stiffness.copy()
    np.add.at(terms, links["own"], links["weight"] * terms[links["dependent"]])
    rows, columns = np.transpose(list(slots))
    lower = sparse.tril(sparse.csc_array((terms[list(slots.values())], (rows, columns)), shape=(frame.count,) * 2))
    return sparse.csc_array(lower + sparse.tril(lower, -1).T)


def _root_mass(frame: Frame) -> sparse.csc_array:
    """By equation, and by freedom that has mass."""
    mass, links, own = frame.model.mass, frame.model.links, np.arange(frame.count)
    rows, columns = np.append(own, links["own"]), np.append(own, links["dependent"])
    terms = np.append(np.ones(frame.count), links["weight"]) * np.sqrt(mass[columns])
    return sparse.csc_array((terms, (rows, columns)), (frame.count, len(mass)))[:, np.flatnonzero(mass)]
