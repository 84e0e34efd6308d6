"""Kinds of member, and the keys of a model file that each takes."""

from __future__ import annotations

from dataclasses import dataclass

# Of [modelling]: those of Draft.steel
STEEL_SETTINGS = (
    "elastic_modulus_GPa", "hardening", "transition_r0", "transition_cr1", "transition_cr2",
    "isotropic_a1", "isotropic_a2", "isotropic_a3", "isotropic_a4",
)  # fmt: skip


@dataclass(frozen=True)
class Role:
    name: str  # the key of a storey that gives its section
    grade_key: str  # the key of the building that gives it a grade other than `steel`
    fy_key: str  # the key of [modelling] that gives its expected yield stress
    settings: tuple[str, ...] = ()  # the other keys of [modelling] in which one member may differ from the next
    required: bool = True

    def takes(self, setting: str) -> bool:
        return setting == self.fy_key or setting in self.settings


_COLUMN_SETTINGS = (
    "column_bow", "column_length_factor", "column_buckling_limit", "column_interaction_limit",
    "column_shortening_limit",
)  # fmt: skip
COLUMN = Role("column", "column_steel", "column_fy_MPa", STEEL_SETTINGS + _COLUMN_SETTINGS)
BEAM = Role("beam", "beam_steel", "beam_fy_MPa", STEEL_SETTINGS)
