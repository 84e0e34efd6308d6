"""Choosing a script's constraint handler and equation solver: the quickest of each that gives the true answer.

They are ranked by what they cost on models of that size, and never by a clock, so a model always gets the same ones.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from huntfill.errors import InputError
from huntfill.quantities import METRES, Array, G
from huntfill.solvers.opensees.domain import OWN_TAG, Domain
from huntfill.solvers.opensees.scripts import probes
from huntfill.solvers.opensees.scripts.building import GENERAL_SYSTEM, build_script
from huntfill.solvers.opensees.scripts.given import Given, named
from huntfill.user_models.user_model import SCRIPT_KILONEWTONS, UserModel

Handler = tuple[str | float, ...]

_PLAIN: Handler = ("Plain",)
_TRANSFORMATION: Handler = ("Transformation",)
_PENALTY_KN_M = 1e12
_PROBE_LOAD = 1e-4  # of each floor's weight
_TOLERANCE_M = 1e-12
_HANDLERS_AGREE = 0.005
_SYSTEMS_AGREE = 1e-3
_FREE_STEPS = 4  # over half a period
# Quickest first, each with the most equations at which it is still quick when ties make the band wide. UmfPack is last
# because it factors anew in every iteration. SuperLU would be quick, but crashes when the integrator changes.
_QUICKER_SYSTEMS = (("BandGeneral", 80), ("SparseSYM", math.inf), ("ProfileSPD", 300))


class ChosenSolvers(NamedTuple):
    handler: Handler
    system: str
    warnings: list[str]


class _Sway(NamedTuple):
    """Of the floors. NaN if it could not be solved."""

    converged: Array  # under a small load
    in_one_solve: Array  # a solver for symmetric matrices gets this wrong if the matrix is not
    released: Array  # some steps after that load is taken away. SparseSYM puts modal damping on the wrong equations.
    equations: int


def choose_solvers(ops: Any, given: list[Given], model: UserModel) -> ChosenSolvers:
    """Transformation breaks chains of constraints, and Plain drops rigid links. Penalties hold all, so come last."""
    is_tied, own = bool(ops.getConstrainedNodes()), _gravity_handler(given)
    handlers = (_PLAIN, _TRANSFORMATION) if _has_only_equal_freedoms(ops, given) else (_TRANSFORMATION, _PLAIN)
    true = _sway(model, _penalty(model, _PENALTY_KN_M) if is_tied else handlers[0], GENERAL_SYSTEM)
    # Penalties would jerk a frame into a constraint that its gravity analysis had dropped.
    penalties = [] if own in handlers else [*[own] * (own[:1] == ("Penalty",)), _penalty(model, _PENALTY_KN_M / 10)]
    for handler in (*handlers, *penalties):
        general = _sway(model, handler, GENERAL_SYSTEM) if is_tied else true
        if _agree(general.converged, true.converged, _HANDLERS_AGREE):
            break
    else:
        if not np.isfinite(true.converged).all():
            raise InputError("it cannot carry a small lateral load. Check its supports, and look for a mechanism.")
        raise InputError(
            "neither the Plain nor the Transformation handler holds its constraints. Check its supports, and give"
            " each tied node one leader that follows no other. Or analyse its gravity with the Penalty handler."
        )
    warnings = []
    if is_tied and own in handlers and own != handler:
        sway = _sway(model, own, GENERAL_SYSTEM)
        if not _agree(sway.converged, true.converged, _HANDLERS_AGREE):
            warnings.append(
                f"Its {own[0]} handler does not hold its constraints, so {handler[0]} is used. Use it for gravity too."
            )
    return ChosenSolvers(handler, _quickest_system(model, handler, general), warnings)


def _quickest_system(model: UserModel, handler: Handler, general: _Sway) -> str:
    """SparseSYM also loses the stiffness of an element between two tied freedoms, such as a beam in a rigid floor."""
    for system in (system for system, most in _QUICKER_SYSTEMS if 1 < general.equations <= most):
        sway = _sway(model, handler, system)
        parts = (sway.converged, general.converged), (sway.in_one_solve, general.in_one_solve)
        if all(_agree(*pair, _SYSTEMS_AGREE) for pair in (*parts, (sway.released, general.released))):
            return system
    return GENERAL_SYSTEM if general.equations > 1 else "BandGeneral"  # SparseSYM crashes on a single equation


def _gravity_handler(given: list[Given]) -> Handler:
    found: Handler = ()
    latest: Handler = ()
    for one in named(given, "constraints", "analyze"):
        latest, found = (one.command.args, found) if one.command.name == "constraints" else (latest, latest)
    return found


def _has_only_equal_freedoms(ops: Any, given: list[Given]) -> bool:
    """Plain holds no other constraint, and a sway need not show one that it has dropped."""
    followers = {one.command.args[1] for one in named(given, "equalDOF")}
    others = named(given, "equalDOF_Mixed", "rigidDiaphragm", "rigidLink", "sp")
    return not others and followers >= set(ops.getConstrainedNodes())


def _penalty(model: UserModel, stiffness_kN_m: float) -> Handler:
    metres = METRES[model.frame.length_unit]
    stiffness = stiffness_kN_m * metres / SCRIPT_KILONEWTONS[model.frame.force_unit]
    # One factor must hold rotations too, but between two free nodes a larger one would drown the structure.
    arm = max(1.0, 1 / metres)
    return ("Penalty", stiffness * arm**2, stiffness * arm)


def _agree(found: Any, true: Any, tolerance: float) -> bool:
    return bool(np.abs(found - true).max() <= tolerance * np.abs(true).max())


def _sway(model: UserModel, handler: Handler, system: str) -> _Sway:
    domain = replace(build_script(model).domain, constraints=handler, system=system)
    ops, frame = domain.ops, model.frame
    ops.timeSeries("Linear", OWN_TAG)
    ops.pattern("Plain", OWN_TAG, OWN_TAG)
    along = probes.translation(ops, domain.direction)
    for node, weight in zip(frame.floor_nodes, frame.floor_weights, strict=True):
        ops.load(node, *(_PROBE_LOAD * weight * along[node]).tolist())
    _begin(domain)
    positions: list[Array] = []
    # First to settle what the script's own tolerance or its own penalties left
    for increment, algorithm in ((0.0, "Newton"), (1.0, "Newton"), (1.0, "Linear")):
        ops.algorithm(algorithm)
        ops.integrator("LoadControl", increment)
        if not positions:
            ops.analysis("Static")
        positions.append((1.0 if ops.analyze(1) == 0 else np.nan) * domain.floor_values(ops.nodeDisp))
    converged = positions[1] - positions[0]
    released = _released(domain, np.abs(converged).max()) - positions[0]
    return _Sway(converged, positions[2] - positions[1], released, ops.systemSize())


def _released(domain: Domain, sway_m: float) -> Array:
    ops = domain.ops
    ops.remove("loadPattern", OWN_TAG)
    period_s = 2 * np.pi * np.sqrt(sway_m / (_PROBE_LOAD * G))  # roughly, by Rayleigh's quotient
    _begin(domain)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    has_moved = period_s > 0 and ops.analyze(_FREE_STEPS, float(f"{period_s / (2 * _FREE_STEPS):.1g}")) == 0
    return (1.0 if has_moved else np.nan) * domain.floor_values(ops.nodeDisp)


def _begin(domain: Domain) -> None:
    domain.reset_analysis()
    domain.ops.test("NormDispIncr", _TOLERANCE_M / domain.metres, 6, 5)  # 5: go on if rounding keeps it from passing
