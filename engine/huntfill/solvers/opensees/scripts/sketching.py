"""A script's model with its first mode, ready to draw."""

from __future__ import annotations

from huntfill.solvers.modal import lateral_modes
from huntfill.solvers.opensees.scripts.building import build_script
from huntfill.solvers.opensees.scripts.modes import ScriptModes
from huntfill.solvers.opensees.scripts.surveying import is_spring, survey
from huntfill.user_models.sketch import Sketch
from huntfill.user_models.user_model import UserModel


def sketch_of(model: UserModel) -> Sketch:
    domain = build_script(model).domain
    ops = domain.ops
    layout, modes = survey(ops, domain.direction), ScriptModes(domain)
    period_s = lateral_modes(modes, model.floors).periods_s[0]
    springs = frozenset(tag for tag in layout.elements if is_spring(ops, tag))
    return Sketch(model.frame, layout, springs, dict(modes.vector_at(period_s)), period_s)
