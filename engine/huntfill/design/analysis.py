"""The linear design model of a building under its seismic action (EC8 4.3.3). Forces are of one frame."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from huntfill.building.building import Building
from huntfill.building.frame_parts import MAIN, FramePart
from huntfill.codes.ec8_2004 import formulas as ec8
from huntfill.design.linear_model import AddBars, Group, LinearModel
from huntfill.quantities import Array, G


@dataclass(frozen=True, eq=False)
class LinearResponse:
    """Storey values run from the ground up. Member forces are magnitudes, a row for each bar: N and the end moments."""

    periods_s: Array
    mass_ratios: Array
    shears_kN: Array
    displacements_m: Array  # elastic, under the design spectrum
    drifts_m: Array
    design_drifts_m: Array  # q times those, or the elastic spectrum's if they are less
    torsion: float  # the factor that is in the drifts and the member forces, and not in the shears
    seismic: dict[Group, Array]
    gravity: dict[Group, Array]  # signed; concentric braces take no part
    sway_flexibility: Array  # drift over shear of each storey
    swaying: dict[Group, Array]  # signed, under all the storey shears at once
    drift_shares: dict[Group, Array]  # bar, storey: how much of that storey's drift comes from the bar


def linear_responses(building: Building, add_bars: AddBars) -> dict[FramePart, LinearResponse]:
    """They share the values of the storeys, and each has the forces of its own members."""
    storeys, code, rules = len(building.storey), building.seismic, building.design
    model, standing = (
        LinearModel(building, add_bars, for_gravity=False),
        LinearModel(building, add_bars, for_gravity=True),
    )
    frame = model.frame
    weights = np.array([storey.weight_kN for storey in building.storey]) / building.frames_per_direction
    unit = frame.displacements(np.eye(frame.size + 1, storeys))
    flexibility, root_mass = unit[:storeys], np.sqrt(weights / G)
    inverse_squares, vectors = np.linalg.eigh(root_mass[:, None] * flexibility * root_mass)
    periods, shapes = 2 * np.pi * np.sqrt(inverse_squares[::-1]), vectors[:, ::-1] / root_mass[:, None]
    participation = (weights / G) @ shapes
    heights = np.array([storey.height_m for storey in building.storey])
    design_g, least = code.design_g(periods, rules.spectrum_floor), code.least_base_shear(periods[0], heights.sum())
    if rules.method == "lateral-force":
        pattern = weights * np.cumsum(heights)  # 4.3.3.2.3, (4.11)
        correction = 1.0 if least else ec8.correction_factor(periods[0], code.corner_s, storeys)
        periods_used, design_g = periods[:1], np.array([least]) if least else design_g[:1]
        per_g, correlation = (weights.sum() * correction * pattern / pattern.sum())[:, None], np.eye(1)
    else:
        periods_used, per_g = periods, weights[:, None] * shapes * participation
        correlation = ec8.cqc_correlation(periods) if rules.combination == "cqc" else np.eye(storeys)

    def combined(by_mode: Array) -> Array:
        return np.sqrt(np.maximum(((by_mode @ correlation) * by_mode).sum(axis=-1), 0.0))

    design_g = design_g * max((least or 0.0) * weights.sum() / combined(per_g.sum(axis=0) * design_g), 1.0)
    inelastic_g = code.behaviour_factor * design_g
    if rules.displacement_cap:  # 4.3.4(1)
        inelastic_g = np.minimum(inelastic_g, code.elastic_g(periods_used))
    position = rules.plan_position if rules.plan_position is not None else 0.5 * (building.frames_per_direction > 1)
    torsion, forces = ec8.torsion_factor(position), per_g * design_g
    sway_per_g, bar_forces = torsion * flexibility @ per_g, torsion * combined(frame.end_forces(unit @ forces))
    sway, drift_per_g = sway_per_g * design_g, np.diff(sway_per_g, axis=0, prepend=0.0)
    settled = standing.frame.displacements(standing.gravity_loads()[:, None])
    gravity, shears = standing.frame.end_forces(settled, with_span_loads=True)[..., 0], combined(above(forces))
    swayed = unit @ -np.diff(shears, append=0.0)
    swaying, work = frame.end_forces(swayed[:, None])[..., 0], frame.work(swayed, np.diff(unit, axis=1, prepend=0.0))
    return {
        part: LinearResponse(
            periods_s=periods,
            mass_ratios=participation**2 / (weights / G).sum(),
            shears_kN=shears,
            displacements_m=combined(sway),
            drifts_m=combined(drift_per_g * design_g),
            design_drifts_m=combined(drift_per_g * inelastic_g),
            torsion=torsion,
            seismic={key: bar_forces[bars] for key, bars in groups.items()},
            gravity={key: gravity[bars] for key, bars in standing.groups[part].items()},
            sway_flexibility=_sway_flexibility(flexibility, weights),
            swaying={key: swaying[bars] for key, bars in groups.items()},
            drift_shares={key: work[bars] / work.sum(axis=0) for key, bars in groups.items()},
        )
        for part, groups in model.groups.items()
    }


def _sway_flexibility(flexibility: Array, weights: Array) -> Array:
    """Under forces in proportion to the weights, or under the storey's own shear alone if that gives more.

    A neighbour's shear can hold a storey still or pull it back, as in a two-storey X, and it is no stiffer for that.
    """
    by_storey = np.diff(np.diff(flexibility, axis=0, prepend=0.0), axis=1, prepend=0.0)
    return np.maximum(by_storey @ above(weights) / above(weights), np.diag(by_storey))


def above(by_floor: Array) -> Array:
    """For each storey, the sum over its floor and those above."""
    return np.cumsum(by_floor[::-1], axis=0)[::-1]


def forces_under(building: Building, add_bars: AddBars, shears_kN: Array) -> dict[Group, Array]:
    """The magnitudes of the member forces under these storey shears."""
    model = LinearModel(building, add_bars, for_gravity=False)
    loads = np.zeros((model.frame.size + 1, 1))
    loads[: len(shears_kN), 0] = -np.diff(shears_kN, append=0.0)
    forces = np.abs(model.frame.end_forces(model.frame.displacements(loads))[..., 0])
    return {key: forces[bars] for key, bars in model.groups[MAIN].items()}


def framing_forces(building: Building, cases: Sequence[Mapping[tuple[int, float], float]]) -> dict[Group, Array]:
    """Of plain columns and beams alone, with their floors held: bar, then N and the end moments, then load case.

    Each case has upward forces (kN) on joints, by their level and their position in bays.
    """

    def add_framing(building: Building, model: LinearModel) -> None:
        for index in range(len(building.storey)):
            model.add_plain_framing(building, index)

    model = LinearModel(building, add_framing, for_gravity=True)
    loads = np.zeros((model.frame.size + 1, len(cases)))
    for number, case in enumerate(cases):
        for joint, force in case.items():
            loads[model.joint(building, *joint)[1], number] += force
    forces = model.frame.end_forces(model.frame.displacements(loads))
    return {key: forces[bars] for key, bars in model.groups[MAIN].items()}
