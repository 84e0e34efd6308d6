"""Response history: its settings, the excitation as solvers take it, and what a run keeps."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import ClassVar, Literal

import numpy as np
from pydantic import Field

from huntfill.keys import Keyed
from huntfill.mesh.deformation import Deformation
from huntfill.mesh.parts import EVENTS, Damping, Event
from huntfill.motions.measures import arias_window
from huntfill.motions.motion import Motion
from huntfill.motions.record import Record
from huntfill.quantities import Array
from huntfill.readings import Reading
from huntfill.serialisation import NOT_STORED
from huntfill.solvers.demands import Demand, LimitReached
from huntfill.solvers.modal import Modal
from huntfill.solvers.poses import pose_stride
from huntfill.validated import Settings

Outcome = Literal["survived", "collapsed", "not_converged", "crashed", "timed_out"]
OUTCOMES: tuple[Outcome, ...] = ("survived", "collapsed", "not_converged", "crashed", "timed_out")

MAX_HALVINGS = 6
LOOSENING = 100.0  # of the tolerance, on the last rung of the ladder
UNBALANCE_LIMIT = 0.01  # of the weight: the norm of the unbalanced forces in a converged step
_DEFAULT_STEP_S = 0.01
_STEPS_PER_PERIOD = 40


class HistorySettings(Settings, Keyed):
    """The [history] table of a study."""

    first_fields: ClassVar[str] = "time_step_s tolerance_m drift_cap trim trim_start trim_end free_vibration_periods"

    time_step_s: float | None = Field(default=None, ge=1e-4, le=0.05)
    tolerance_m: float = Field(default=1e-6, ge=1e-12, le=1e-3)
    drift_cap: float = Field(default=0.1, ge=0.005, le=0.5)
    trim: bool = True
    trim_start: float = Field(default=0.0001, ge=0, le=0.05)
    trim_end: float = Field(default=0.995, ge=0.9, le=1)
    free_vibration_periods: float = Field(default=3.0, ge=2, le=100)

    def step_s(self, period_s: float) -> float:
        """Whole fractions of 0.01 s keep the steps on the record's own samples."""
        return self.time_step_s or _DEFAULT_STEP_S / math.ceil(_DEFAULT_STEP_S * _STEPS_PER_PERIOD / period_s)


@dataclass(frozen=True, eq=False)
class Shaking:
    """Ground acceleration (g) at the analysis step from rest, and how to integrate it."""

    ground_g: Array = field(repr=False)
    step_s: float
    start_s: float = 0.0  # of the first sample, in the record's own time
    free_steps: int = 0  # at the end
    rayleigh: tuple[float, float] | None = None
    tolerance_m: float = 1e-6
    drift_cap: float = 0.1
    across_g: Array | None = field(default=None, repr=False)
    upward_g: Array | None = field(default=None, repr=False)

    @property
    def pose_stride(self) -> int:
        return pose_stride(len(self.ground_g), self.step_s)


def prepare_shaking(
    motion: Record | Motion, scale: float, modal: Modal, damping: Damping | None, settings: HistorySettings
) -> Shaking:
    motion = motion if isinstance(motion, Motion) else Motion(motion)
    record = motion.along
    period = modal.periods_s[0]
    step = settings.step_s(period)
    # In the samples of the first component. The window holds those of all the horizontal ones.
    windows = [
        np.multiply(
            arias_window(one, settings.trim_start, settings.trim_end) if settings.trim else (0, one.points - 1),
            one.dt_s / record.dt_s,
        )
        for one in (record, motion.across)
        if one
    ]
    first, last = max(float(np.min(windows)) - 1, 0), float(np.max(windows))
    samples = np.arange(first, last + 1e-6, step / record.dt_s)
    free_steps = math.ceil(settings.free_vibration_periods * period / step)

    def ground(one: Record) -> Array:
        own = np.interp(samples * (record.dt_s / one.dt_s), np.arange(one.points), one.accel_g)
        own[samples * (record.dt_s / one.dt_s) > one.points - 1 + 1e-5] = 0.0
        return np.concatenate([[0.0], own * scale, np.zeros(free_steps)])

    return Shaking(
        ground_g=ground(record),
        across_g=ground(motion.across) if motion.across else None,
        upward_g=ground(motion.upward) if motion.upward else None,
        step_s=step,
        start_s=first * record.dt_s - step,
        free_steps=free_steps,
        rayleigh=modal.rayleigh(damping) if damping else None,
        tolerance_m=settings.tolerance_m,
        drift_cap=settings.drift_cap,
    )


@dataclass(frozen=True, eq=False)
class Trace:
    """One run in full, with a row for each step.

    Attributes
    ----------
    time_s, ground_g : ndarray
        The record's own time (s), and the scaled ground acceleration (g).
    storey_drifts, floor_accel_g : ndarray
        A column for each storey, from the ground up. Accelerations are absolute.
    brace_names : tuple of str
    brace_elongation_m, brace_force_kN : ndarray
        A column for each of `brace_names`. Tension is positive.
    spring_names : tuple of str
        Of the hinges, panel zones, links and shear tabs.
    spring_deformation, spring_force : ndarray
        A column for each of `spring_names`: rad and kNm, or m and kN for a link. Sagging is positive.
    spring_rotates : tuple of bool
        For each of `spring_names`: whether its values are in rad and kNm.
    member_demands : dict
        By quantity, as in `History.demands`, and then by member: its peak.
    deformation
        The frame's shape about every 0.05 s, and when its members were damaged. `plots.plot_deformed` draws it.

    Examples
    --------
    >>> run.trace.storey_drifts.shape == (run.steps + 1, 3)
    True
    """

    time_s: Array
    ground_g: Array
    storey_drifts: Array
    floor_accel_g: Array
    brace_names: tuple[str, ...]
    brace_elongation_m: Array
    brace_force_kN: Array
    spring_names: tuple[str, ...] = ()
    spring_deformation: Array = field(default_factory=lambda: np.zeros((0, 0)))
    spring_force: Array = field(default_factory=lambda: np.zeros((0, 0)))
    deformation: Deformation | None = field(default=None, repr=False)
    spring_rotates: tuple[bool, ...] = ()
    member_demands: dict[str, dict[str, float]] = field(default_factory=dict, repr=False)


@dataclass(frozen=True)
class History:
    """What is kept of one response history. Lists run from the ground up, and drifts are ratios.

    Attributes
    ----------
    outcome : {"survived", "collapsed", "not_converged", "crashed", "timed_out"}
    max_drift : float
    peak_drifts, residual_drifts : tuple of float
        Only a run that survived has residual drifts.
    peak_floor_accel_g : tuple of float
        Absolute accelerations (g).
    critical_storey : int
        The one with the largest drift, from 1.
    end_time_s : float
        In the record's own time (s).
    drift_growing : bool
        At the end, the critical storey stood at its peak and was still moving out.
    buckled, fractured, yielded, capped : tuple of str
        The names of the members that did. To cap is to pass the peak strength. `events` gives them all by kind.
    steps, loosened_steps : int
        How many there were, and how many of them needed a looser tolerance.
    solver_cpu_s : float
    energy_error : float or None
        The share of the input energy that is unexplained; native solver only.
    message : str
        Why a run did not finish, or which limit ended it as a collapse.
    peaks : dict of str to float
        The largest size of each value that a script's `observe()` returned.
    demands : dict
        By quantity, such as "column_buckling" or "core_strain": its `peak`, the `member` that had it, and its peak in
        each storey, `by_storey`. Empty for a script, and for a run of release 0.2.0 or earlier.
    limit : object or None
        If a limit ended the run as a collapse: its `quantity`, the `member`, its `storey` and the `limit`.
    trace : Trace or None
        If it was asked for.
    inputs : tuple
        What `history` read from the model and the records. A study keeps this in its summary instead.

    Examples
    --------
    >>> run.outcome, len(run.peak_drifts)
    ('survived', 3)
    """

    outcome: Outcome
    max_drift: float = 0.0
    peak_drifts: tuple[float, ...] = ()
    residual_drifts: tuple[float, ...] = ()
    peak_floor_accel_g: tuple[float, ...] = ()
    critical_storey: int = 0
    end_time_s: float = 0.0
    drift_growing: bool = False
    buckled: tuple[str, ...] = ()
    fractured: tuple[str, ...] = ()
    steps: int = 0
    loosened_steps: int = 0
    solver_cpu_s: float = 0.0
    energy_error: float | None = None
    message: str = ""
    trace: Trace | None = field(default=None, repr=False, compare=False, metadata=NOT_STORED)
    peaks: dict[str, float] = field(default_factory=dict, hash=False)
    yielded: tuple[str, ...] = ()
    capped: tuple[str, ...] = ()
    inputs: tuple[Reading, ...] = field(default=(), repr=False, compare=False, metadata=NOT_STORED)
    demands: dict[str, Demand] = field(default_factory=dict, hash=False, repr=False)
    limit: LimitReached | None = None

    @property
    def events(self) -> dict[Event, tuple[str, ...]]:
        return {event: getattr(self, event) for event in EVENTS}
