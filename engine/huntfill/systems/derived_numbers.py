"""Numbers that follow from a model's other keys, and warnings where the model states others in their place."""

from __future__ import annotations

from huntfill.building.building import Building
from huntfill.building.grades import EUROPEAN_EXPECTED_FY_MPA, EXPECTED_FY_MPA, NOMINAL_FY_MPA, OF_ROUND_TUBES
from huntfill.design.checking import with_checked_corners
from huntfill.mesh.sections import Box, Tube
from huntfill.systems.registry import designer_of, system_of

_STALE_SHEAR = 0.02
_FY_OVER_NOMINAL = (0.85, 1.7)  # from a thick plate at its least strength to a very strong heat


def design_shear_kN(building: Building) -> float | None:
    """One frame's share of the base shear that it was designed for. None leaves it to the spectrum."""
    whole = building.design.base_shear_kN
    if whole is None and building.design.base_shear == "checked":
        whole = _checked_shear_kN(building)
    return whole and whole / building.frames_per_direction


def stale_number_warnings(building: Building) -> list[str]:
    kinds = (_yield_stress_warnings, _tube_grade_warnings, _shear_warnings, _corner_warnings, _framing_warnings)
    return [text for warnings in kinds for text in warnings(building)]


def _checked_shear_kN(building: Building) -> float | None:
    """Of the whole building, if its system has a linear model."""
    if system_of(building).designer is None:
        return None
    response = designer_of(building).analysed(with_checked_corners(building)).main.response
    return round(float(response.shears_kN[0]) * building.frames_per_direction, 1)


def _shear_warnings(building: Building) -> list[str]:
    stated = building.design.base_shear_kN
    if not (stated and (checked := _checked_shear_kN(building)) and abs(stated / checked - 1) > _STALE_SHEAR):
        return []
    return [
        f"design.base_shear_kN is {stated:.0f}, but this frame now takes {checked:.0f} kN. The overstrength rests on"
        ' it. Unless you chose it, write base_shear = "checked" in its place.'
    ]


def _yield_stress_warnings(building: Building) -> list[str]:
    found: dict[str, dict[str, None]] = {}
    for role in building.roles:
        if (stated := building.modelling.value(role.fy_key)) is None:
            continue
        grade = building.grade(role.name)
        others = [other for other, fy in EUROPEAN_EXPECTED_FY_MPA.items() if fy == stated and other != grade]
        if others or not _FY_OVER_NOMINAL[0] <= stated / NOMINAL_FY_MPA[grade] <= _FY_OVER_NOMINAL[1]:
            whose = f", the expected yield stress of {others[0]}" if others else ""
            finding = f"{stated:g} MPa{whose}, but the steel is {grade}, for which {EXPECTED_FY_MPA[grade]:g} is usual"
            found.setdefault(finding, {})[f"modelling.{role.fy_key}"] = None
    return [
        f"By {', '.join(keys)} the analyses take {finding}. Unless you chose that, write"
        ' yield_stress = "expected" in its place.'
        for finding, keys in found.items()
    ]


def _tube_grade_warnings(building: Building) -> list[str]:
    """A500 gives round tubes a lower yield stress than others."""
    found, of_others = {}, {round_: other for other, round_ in OF_ROUND_TUBES.items()}
    for index, storey in enumerate(building.storey):
        for role in building.section_names(index):
            grade, section = building.grade(role), storey.section(role)
            fitting = (OF_ROUND_TUBES if isinstance(section, Tube) else of_others).get(grade)
            if fitting and not building.modelling.value(building.role(role).fy_key):
                found[role] = (
                    f'The {role} {section.name} has the yield stress of "{grade}", but that of its shape is'
                    f' "{fitting}".'
                )
    return list(found.values())


def _framing_warnings(building: Building) -> list[str]:
    if (stated := dict(building.seismic).get("framing", building.framing)) == building.framing:
        return []
    return [
        f'seismic.framing is "{stated}", but that of this frame is "{building.framing}". The code\'s period rests on'
        " it, and with that the design shear, S_MT and the SSF. Unless you chose it, leave it out."
    ]


def _corner_warnings(building: Building) -> list[str]:
    """Sizing takes the corners of the sections that it chooses from [design]."""
    corners = building.design.corners
    numbers = [
        str(index + 1)
        for index, storey in enumerate(building.storey)
        if storey.hollow_corners not in (None, "sharp", corners)
        and any(
            isinstance(found, Box) and not found.is_cold_formed
            for found in map(storey.section, building.section_names(index))
        )
    ]
    if not numbers:
        return []
    return [
        f'By hollow_finish and hollow_sections under [design], the corners are "{corners}", but hollow_corners says'
        f" otherwise in storey {', '.join(numbers)}. Make them agree, or design the frame again."
    ]
