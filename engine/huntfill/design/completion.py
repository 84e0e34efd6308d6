"""Making a sized frame's nonlinear model that of the frame which was checked.

It writes rules and no numbers, so that the file stays right when it is edited.
"""

from __future__ import annotations

from typing import Any

from huntfill.building.building import Building, BuildingT
from huntfill.building.grades import EUROPEAN_EXPECTED_FY_MPA, EXPECTED_FY_MPA
from huntfill.design.designer import Designer
from huntfill.members.brace_modelling import BraceModelling


def reopened(building: BuildingT) -> BuildingT:
    """Without the numbers that an earlier sizing wrote."""
    modelling = building.modelling.model_copy(update=dict.fromkeys(_written_yield_stresses(building)))
    storeys = building.storey
    if not building.design.keep_link_lengths:
        storeys = tuple(type(one)(**one.model_dump(exclude=set(building.detail_keys))) for one in storeys)
    design = building.design.model_copy(update={"base_shear_kN": None})
    return building.model_copy(update={"modelling": modelling, "design": design, "storey": storeys})


def as_checked(building: Building, designer: Designer[Any]) -> Building:
    """`building` is what sizing made of the designer's own. What that states is kept."""
    rules: dict[str, Any] = {"base_shear": building.design.base_shear or "checked"}
    if _has_link_lengths(building) and not _has_link_lengths(designer.given):
        rules["keep_link_lengths"] = False
    design = building.design.model_copy(update=rules)
    keys = designer.checked_modelling() | {"yield_stress": building.modelling.yield_stress or "expected"}
    if design.beam_load_kN_m is not None or design.column_load_kN:
        keys["design_loads"] = True
    modelling = building.modelling.model_copy(update=keys if design.model_as_checked else {})
    return building.model_copy(update={"modelling": modelling, "design": design})


def sizing_warnings(designer: Designer[Any]) -> list[str]:
    """On what the given building states, and sizing does not keep or cannot complete."""
    given, found = designer.given, []
    for key, role in _written_yield_stresses(given).items():
        if (stated := given.modelling.value(key)) != (usual := EXPECTED_FY_MPA[given.grade(role)]):
            found.append(
                f"modelling.{key} = {stated:g} is what `design` used to write for another grade, so the new model has"
                f" the {usual:g} MPa of {given.grade(role)}. If you chose {stated:g}, state it beside"
                ' yield_stress = "expected", and it is kept.'
            )
    if tables := [f"[{key}]" for key, value in designer.cleared_keys().items() if given.value(key) != value]:
        found.append(f"The new model leaves out {' and '.join(tables)}, whose values belong to the old members.")
    if isinstance(given.modelling, BraceModelling) and given.design.model_as_checked:
        found += _ends_warnings(given.modelling)
    return found


def _ends_warnings(modelling: BraceModelling) -> list[str]:
    if modelling.forbids_sized_ends:
        kept = 'brace_ends = "given", so no end or bow of its braces is sized'
    elif modelling.stated_ends:
        kept = f"{', '.join(modelling.stated_ends)}, which its braces keep while the rest of their ends is sized"
    else:
        return []
    return [f"The model states {kept}. They may therefore buckle at another load than the one that was checked."]


def _written_yield_stresses(building: Building) -> dict[str, str]:
    """Each key with a role that takes it. Release 0.2.0 left no role without a number, and took them from one table."""
    modelling = building.modelling
    is_complete = all(modelling.value(role.fy_key) for role in building.roles if role.required)
    if modelling.yield_stress or not (is_complete and building.design.model_as_checked):
        return {}
    written = EUROPEAN_EXPECTED_FY_MPA.values()
    return {role.fy_key: role.name for role in building.roles if modelling.value(role.fy_key) in written}


def _has_link_lengths(building: Building) -> bool:
    return any(dict(table).get("link_m") for table in (building, *building.storey))
