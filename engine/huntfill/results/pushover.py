"""A pushover curve read by every static method."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from huntfill.assessment.bilinear import CapacityCurve
from huntfill.assessment.capacity_curve import Strength, read_strength, ultimate_roof
from huntfill.assessment.performance import Performance, assess_performance, strength_reductions
from huntfill.assessment.settings import AssessmentSettings
from huntfill.assessment.target import Demand, Oscillator
from huntfill.codes.code import Seismic
from huntfill.quantities import Array, G
from huntfill.readings import Reading
from huntfill.results.defensible import pushover_q
from huntfill.results.tabular import InWords
from huntfill.serialisation import field_values, to_json_value
from huntfill.solvers.drift import largest_drift
from huntfill.solvers.modal import Modal
from huntfill.solvers.pushover import Ending, PushoverCurve
from huntfill.standards.fema356 import DriftLevels

_LONGEST_SURE_STEP = 1e-4


@dataclass(frozen=True)
class PushoverAssessment(Performance, Strength):
    """A pushover as a summary holds it, without its curve."""

    t1_s: float
    ending: Ending | None
    q_by_r_mu_t: dict[str, float]
    source: str = ""

    @property
    def defensible_q(self) -> float:
        return pushover_q(self.q, self.reached_80_percent or self.ending == "declared collapse")


@dataclass(frozen=True, eq=False, repr=False)
class Pushover:
    """A pushover, read by every static method.

    Attributes
    ----------
    strength
        `v_max_kN`, `overstrength`, `ductility`, `q`, and the roof drifts that they come from.
    performance
        The bilinear fits, the `targets` of four methods, the `capacities` of each performance level,
        and the `drift_levels` that these are judged at.
    q_by_r_mu_t : dict of str to float
        q by three relations of strength reduction, ductility and period.
    t1_s : float
    curve : PushoverCurve or None
        None if it came from another program.
    source : str
        Then the file and the columns that were read.
    inputs : tuple
        What was read from the model or the curve's file: its `facts`, and its `unused` columns.

    Examples
    --------
    >>> pushed.strength.q == pushed.strength.overstrength * pushed.strength.ductility
    True
    """

    strength: Strength
    performance: Performance
    q_by_r_mu_t: dict[str, float]
    t1_s: float
    curve: PushoverCurve | None = field(default=None, repr=False)
    source: str = ""
    inputs: tuple[Reading, ...] = field(default=(), repr=False)

    @property
    def assessment(self) -> PushoverAssessment:
        return PushoverAssessment(
            **field_values(self.strength),
            **field_values(self.performance),
            t1_s=self.t1_s,
            ending=self.curve.ending if self.curve else None,
            q_by_r_mu_t=self.q_by_r_mu_t,
            source=self.source,
        )

    def __repr__(self) -> str:
        found = self.assessment
        q = found.defensible_q
        said = f"<{q.words}>" if isinstance(q, InWords) else f"{q:.3g}"
        return f"Pushover(v_max_kN={found.v_max_kN:.4g}, overstrength={found.overstrength:.3g}, q={said})"

    def as_dict(self) -> dict[str, Any]:
        """The JSON of `huntfill pushover`, and of each pushover in a summary."""
        return to_json_value(self.assessment)


def _path_warnings(curve: PushoverCurve, height_m: float) -> Iterator[str]:
    if curve.limit and curve.limit.member:
        yield f"The pushover's collapse is not simulated. It is declared in {curve.limit}."
    if curve.unstable_steps:
        yield (
            f"From a roof drift of {curve.floor_displacements_m[curve.unstable_steps[0], -1] / height_m:.4f}, the"
            " pushover follows an unstable equilibrium, so its strength and ductility may be too high. A member may be"
            " past its buckling load: give it a bow."
        )
    if curve.step_drift > _LONGEST_SURE_STEP:
        yield (
            f"The pushover's step of {curve.step_drift:g} is checked for its strength alone. So long a step can change"
            f" the ductility by a third, and with it the SSF and q. Set step_drift to {_LONGEST_SURE_STEP:g} or less."
        )


def read_capacity_curve(
    frame: Oscillator,
    height_m: float,
    storey_drifts: Array | None,
    seismic: Seismic,
    settings: AssessmentSettings,
    hazard_slope: float,
    curve: PushoverCurve | None = None,
    design_shear_kN: float | None = None,
    own_levels: DriftLevels | None = None,
    is_cut: bool = False,
) -> Pushover:
    weight_kN = float(frame.masses_t.sum()) * G
    by_code = seismic.least_base_shear(frame.period_s, height_m) or float(seismic.design_g(frame.period_s))
    # The whole path, where there is one: the lowest strength may come during a snap-back.
    roof_m, shear_kN = (
        (curve.floor_displacements_m[:, -1], curve.base_shear_kN)
        if curve
        else (frame.curve.roof_m, frame.curve.shear_kN)
    )
    strength = read_strength(
        roof_m / height_m,
        shear_kN,
        height_m=height_m,
        weight_kN=weight_kN,
        period_s=max(frame.period_s, seismic.period_s(frame.period_s, height_m)),  # FEMA P695, (6-7)
        participation=frame.participation,
        design_sa_g=design_shear_kN / weight_kN if design_shear_kN else by_code,
        yield_drift=settings.yield_drift,
        ends_in_collapse=curve is not None and curve.ending == "declared collapse",
        ends_at_collapse_drift=is_cut,
    )
    if curve:
        strength = replace(strength, warnings=(*strength.warnings, *_path_warnings(curve, height_m)))
    demand = Demand.of_code(seismic, frame.period_s)
    if settings.eak_ground:
        demand = replace(
            Demand.of_eak(seismic.ground_acceleration_g, settings.eak_ground), importance=demand.importance
        )
    if storey_drifts is not None and not (own_levels or settings.level_drifts):
        assumed = (
            "This model has no drift limits of its own, so life safety and the other performance levels are judged at"
            f" {settings.drift_levels(None)}. For another system give level_drifts, in the model or under [assessment]."
        )
        strength = replace(strength, warnings=(*strength.warnings, assumed))
    reductions = strength_reductions(strength.ductility, frame.period_s, demand.corner_s)
    return Pushover(
        strength,
        assess_performance(frame, storey_drifts, demand, hazard_slope, settings, own_levels),
        {name: strength.overstrength * reduction for name, reduction in reductions.items()},
        frame.period_s,
        curve,
    )


def _until_collapse(curve: PushoverCurve, heights: Array, drift: float) -> PushoverCurve | None:
    """The curve up to where a storey reaches the drift. None if it ends, or has lost its strength, before that."""
    moved, shear = curve.floor_displacements_m, curve.base_shear_kN
    drifts = largest_drift(moved, heights)
    if not (last := int(np.argmax(drifts >= drift))):
        return None
    share = (drift - drifts[last - 1]) / (drifts[last] - drifts[last - 1])
    moved_so_far, shear_so_far = (
        np.concatenate([path[:last], [path[last - 1] + share * (path[last] - path[last - 1])]])
        for path in (moved, shear)
    )
    if moved_so_far[:, -1].max() >= ultimate_roof(moved[:, -1], shear):
        return None
    return replace(
        curve,
        floor_displacements_m=moved_so_far,
        base_shear_kN=shear_so_far,
        ending="drift cap",
        limit=None,
        events=tuple(event for event in curve.events if event.step < last),
        unstable_steps=tuple(step for step in curve.unstable_steps if step < last),
    )


def read_pushover(
    curve: PushoverCurve,
    heights: Array,
    weights: Array,
    modal: Modal,
    seismic: Seismic,
    settings: AssessmentSettings,
    hazard_slope: float,
    design_shear_kN: float | None = None,
    own_levels: DriftLevels | None = None,
    collapse_drift: float | None = None,
) -> Pushover:
    cut = _until_collapse(curve, heights, collapse_drift) if collapse_drift else None
    curve = cut or curve
    roof = curve.floor_displacements_m[:, -1]
    drifts = largest_drift(curve.floor_displacements_m, heights)
    frame = Oscillator(
        CapacityCurve.envelope(roof, curve.base_shear_kN),
        modal.periods_s[0],
        weights / G,
        np.array(modal.shapes[0]),
        heights,
    )
    along_envelope = CapacityCurve.envelope(roof, drifts).shear_kN
    return read_capacity_curve(
        frame,
        float(heights.sum()),
        along_envelope,
        seismic,
        settings,
        hazard_slope,
        curve,
        design_shear_kN,
        own_levels,
        bool(cut),
    )
