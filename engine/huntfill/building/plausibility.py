"""A model file's values held against each other. A slip of units often stays within each key's own range."""

from __future__ import annotations

from huntfill.building.building import Building
from huntfill.codes.code import DesignCode
from huntfill.mesh.sections import STEEL_DENSITY_T_M3
from huntfill.quantities import G

# Columns and beams over the weight that they hold sideways: usually 0.4 to 2%, and 1 to 4% in a moment frame
_HEAVIEST_FRAME, _HEAVIEST_MOMENT_FRAME = 0.04, 0.11
_HIGHEST_DAMPING = 0.1  # steel frames are given 2 to 5%
_HIGHEST_PGA_G = 0.85  # at 475 years, with the soil's factor
_GRAVITY_OVER_WEIGHT = (0.3, 3.0)
_NEIGHBOURS_RATIO = 7.0  # of two floors' weights. A top floor may be a small penthouse.


def plausibility_warnings(building: Building) -> list[str]:
    found = [*_weight_warnings(building), *spectrum_warnings(building.seismic)]
    if (damping := building.modelling.damping_ratio) > _HIGHEST_DAMPING:
        found.append(f"modelling.damping_ratio is {damping:.0%} of critical. It is a ratio: 0.02 stands for 2%.")
    return found


def spectrum_warnings(code: DesignCode) -> list[str]:
    if (pga_g := float(code.reference_g(0.0))) <= _HIGHEST_PGA_G:
        return []
    return [f"The seismic action has a ground acceleration of {pga_g:.3g} g. Its keys are in g, not in m/s2."]


def steel_share(building: Building) -> float:
    area_times_length = sum(
        (building.bays + 1) * storey.shape("column").area * storey.height_m
        + storey.shape("beam").area * building.width_m
        for storey in building.storey
        if storey.column and storey.beam
    )
    weight_kN = sum(storey.weight_kN for storey in building.storey) / building.frames_per_direction
    return area_times_length * STEEL_DENSITY_T_M3 * G / weight_kN


def _weight_warnings(building: Building) -> list[str]:
    found, weights = [], [storey.weight_kN for storey in building.storey]
    if (share := steel_share(building)) > (_HEAVIEST_MOMENT_FRAME if building.has_moment_bays else _HEAVIEST_FRAME):
        found.append(
            f"The frame's own columns and beams are {share:.0%} of the weight that it holds, which is far more than"
            " usual. weight_kN is the whole floor's weight in kN, not its mass in tonnes or one frame's share."
        )
    for number, storey in enumerate(building.storey, start=1):
        ratio = (storey.gravity_kN or storey.weight_kN) / storey.weight_kN
        if not _GRAVITY_OVER_WEIGHT[0] <= ratio <= _GRAVITY_OVER_WEIGHT[1]:
            found.append(
                f"storey[{number}].gravity_kN is {ratio:.2g} times its weight_kN. Both are the whole floor's, in kN."
            )
        if number < len(weights) and storey.weight_kN * _NEIGHBOURS_RATIO < max(weights):
            found.append(
                f"storey[{number}].weight_kN is {storey.weight_kN:g}, beside a floor of {max(weights):g}. Check both."
            )
    return found
