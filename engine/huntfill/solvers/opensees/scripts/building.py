"""A user's model built in OpenSees, from its `build()` or from its kept commands."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from huntfill.quantities import METRES
from huntfill.solvers.opensees.domain import Domain
from huntfill.solvers.opensees.library import opensees
from huntfill.solvers.opensees.members import MemberWatch
from huntfill.solvers.opensees.scripts.build_function import run_script
from huntfill.solvers.opensees.scripts.observing import observing
from huntfill.user_models.captured_model import CapturedModel
from huntfill.user_models.commands import Command, replay
from huntfill.user_models.user_model import SCRIPT_KILONEWTONS, UserModel

GENERAL_SYSTEM = "UmfPack"  # sparse, and for any matrix
MODAL_DAMPING = ("modalDamping", "modalDampingQ")


class Standing(NamedTuple):
    domain: Domain
    observe: Callable[[], Any] | None


def build_script(model: UserModel) -> Standing:
    """Always from nothing, and with gravity then held constant."""
    ops, frame, mends = opensees(), model.frame, model.mends
    ops.wipe()
    if isinstance(model, CapturedModel):
        replay(ops, list(needed_commands(model)))
        observe: Callable[[], Any] | None = observing(ops, model)
    else:
        observe = run_script(model).observe
    ops.loadConst("-time", 0.0)
    domain = Domain(
        ops, [[node] for node in frame.floor_nodes], MemberWatch(ops, None), frame.direction,
        METRES[frame.length_unit], SCRIPT_KILONEWTONS[frame.force_unit], mends.handler, mends.system, mends.base_nodes,
    )  # fmt: skip
    return Standing(domain, observe)


def needed_commands(model: CapturedModel) -> Iterator[Command]:
    """`damping_ratio` overwrites all Rayleigh damping by itself, and the other kinds are left out here."""
    commands, system = model.captured.commands, model.mends.gravity_system
    own_damping = model.frame.damping_ratio is None
    needs_modes = own_damping and any(command.name in MODAL_DAMPING for command in commands)
    for command in commands:
        if (command.name == "eigen" and system and not needs_modes) or (
            command.name in MODAL_DAMPING and not own_damping
        ):
            continue
        if command.name == "system" and system:
            yield replace(command, args=(system,))
        elif "-damp" in command.args and not own_damping:
            at = command.args.index("-damp")
            yield replace(command, args=command.args[:at] + command.args[at + 2 :])
        else:
            yield command
