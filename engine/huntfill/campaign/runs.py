"""A model's finished analyses."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from huntfill.campaign.case import Variation
from huntfill.campaign.device_loop import DeviceLoop
from huntfill.campaign.drift_levels import own_drift_levels
from huntfill.campaign.policy import FailurePolicy, UnfinishedAs, Verdict
from huntfill.campaign.tracer import Capacity, Point, capacity
from huntfill.codes.code import Seismic
from huntfill.quantities import Array
from huntfill.serialisation import from_json_value
from huntfill.solvers.history import History, HistorySettings
from huntfill.solvers.modal import Modal
from huntfill.solvers.pushover import PushoverCurve
from huntfill.standards.fema356 import DriftLevels
from huntfill.standards.p695 import RecordSet
from huntfill.systems import Building
from huntfill.user_models.cross_check import CrossCheck
from huntfill.user_models.outline import Outline
from huntfill.user_models.script_facts import ScriptCheck
from huntfill.validated import validate

ACROSS = "second direction"  # the name of that pushover
_PER_STOREY = ("peak_drifts", "residual_drifts", "peak_floor_accel_g")
_PER_RUN = (
    "outcome", "max_drift", "critical_storey", "end_time_s", "drift_growing", "steps", "loosened_steps", "solver_cpu_s",
)  # fmt: skip


@dataclass(frozen=True)
class Run:
    """One response history of a campaign.

    Attributes
    ----------
    record : str
    sa_g : float
        The scaled record's own Sa(T1, 5%) (g).
    scale : float
        The factor on the record.
    history : History
    stripe_g : float or None
        The level of its stripe (g), in a multiple-stripe analysis.
    versions : dict of str to str
        Of the packages that made it. Empty if it crashed or timed out, or if huntfill 0.1.0 made it.

    Examples
    --------
    >>> results.models["xbf3"].runs[0].history.outcome
    'survived'
    """

    record: str
    sa_g: float
    scale: float
    history: History
    stripe_g: float | None = None
    versions: dict[str, str] = field(default_factory=dict, hash=False, repr=False)

    def point(self, policy: FailurePolicy, reading: UnfinishedAs = "policy") -> Point:
        return Point(self.sa_g, policy.verdict(self.history, reading), self.history.max_drift)

    def verdict(self, policy: FailurePolicy, at_drift: float | None, reading: UnfinishedAs = "policy") -> Verdict:
        """With collapse taken at a drift below the cap, if one is given."""
        return "collapsed" if at_drift and self.history.max_drift >= at_drift else policy.verdict(self.history, reading)


@dataclass(frozen=True)
class Sample:
    """One record's IDA of a model with sampled parameters. Intensities are at the written model's period."""

    record: str
    round: int  # from 1
    values: dict[str, float]  # by setting, or by "setting, member"
    scores: dict[str, float]  # each setting's standard normal variable; over members, its mean
    t1_s: float = 0.0
    runs: tuple[Run, ...] = ()


@dataclass(frozen=True)
class RecordFacts:
    name: str
    station: str
    source: str
    sha256: str
    dt_s: float
    points: int
    record_set: RecordSet | None = None


@dataclass(frozen=True, eq=False)
class ModelResults:
    """Every analysis of one model of a study.

    Attributes
    ----------
    name : str
    description : dict
        The model file with its defaults filled in.
    sha256 : str
        Of the mesh or the script.
    heights_m, weights_kN : ndarray
        Of each storey and floor, from the ground up. Weights are of one frame.
    modal : Modal
    pushovers : dict of str to PushoverCurve
        By pattern and direction. The first is the study's own, and is also `pushover`.
    intensities_g : dict
        "sa", "avg_sa" and "pga" of each unscaled record (g), and "own_sa", which runs are scaled by. "suite_sa" is
        the median of the suite, normalised as in FEMA P695, at the scale that leaves this record unscaled. "sa" is
        "own_sa" or "suite_sa", by the study's scaling.
    runs, audit_runs : tuple of Run
        The second are the repeats on OpenSees.
    samples : tuple
        With [uncertainty]: the `record`, `round`, sampled `values`, `t1_s` and `runs` of each sampled model.
    modal_across : Modal or None
        Along the second direction, of a script that is shaken in two.
    device_loop : object or None
        Of a frame with devices: the hardest-worked one's loops, travel, energy and fatigue, in a typical run just short
        of losing one.
    at_lower_bound : bool
        A capacity is its bracket's lower end, not its middle. It is so in the results of release 0.1.0.
    outline, cross_check
        Of a script: its frame, for pictures; and how the native solver compared with OpenSees before it ran it.

    Examples
    --------
    >>> results.models["xbf3"].arrays()["peak_drifts"].shape
    (24, 3)
    """

    name: str
    description: dict[str, Any] = field(repr=False)
    sha256: str
    heights_m: Array
    weights_kN: Array
    modal: Modal
    pushovers: dict[str, PushoverCurve] = field(repr=False)
    intensities_g: dict[str, dict[str, float]] = field(repr=False)
    runs: tuple[Run, ...] = field(repr=False)
    audit_runs: tuple[Run, ...] = field(default=(), repr=False)
    samples: tuple[Sample, ...] = field(default=(), repr=False)
    modal_across: Modal | None = field(default=None, repr=False)
    at_lower_bound: bool = field(default=False, repr=False)
    outline: Outline | None = field(default=None, repr=False)
    cross_check: CrossCheck | None = field(default=None, repr=False)
    device_loop: DeviceLoop | None = field(default=None, repr=False)

    @property
    def pushover(self) -> PushoverCurve:
        return next(iter(self.pushovers.values()))

    @cached_property
    def seismic(self) -> Seismic:
        return validate(Seismic, self.description["seismic"], self.name)

    @cached_property
    def history_settings(self) -> HistorySettings:
        return validate(HistorySettings, self.description["history"], self.name)

    @property
    def variation(self) -> Variation | None:
        stored = self.description["variation"]
        return stored and from_json_value(Variation, stored)

    @cached_property
    def building(self) -> Building | None:
        """None for a script, and for a lateral system that is not registered here."""
        system = Building.chosen(self.description)[1]
        if "script" in self.description or system is None:
            return None
        keys = {key: value for key, value in self.description.items() if key not in ("history", "variation")}
        return validate(Building, system.as_analysed(keys), self.name)

    @property
    def drift_levels(self) -> DriftLevels | None:
        return own_drift_levels(self.building, self.description)

    @property
    def measured(self) -> ScriptCheck | None:
        """Of a script."""
        stored = self.description.get("measured")
        return from_json_value(ScriptCheck, stored) if stored else None

    def capacities(
        self,
        policy: FailurePolicy,
        slope_limit: float | None = None,
        reading: UnfinishedAs = "policy",
        at_drift: float | None = None,
    ) -> dict[str, Capacity]:
        """In each record's own Sa(T1)."""
        found = {
            name: capacity([run.point(policy, reading) for run in runs], slope_limit, at_drift)
            for name, runs in self.runs_by_record().items()
        }
        return {name: replace(one, at_lower=True) for name, one in found.items()} if self.at_lower_bound else found

    def factor(self, record: str, measure: str) -> float:
        """From a record's own Sa(T1) to another measure."""
        return self.intensities_g[measure][record] / self.intensities_g["own_sa"][record]

    def runs_by_record(self) -> dict[str, list[Run]]:
        """Each record's runs, by rising intensity."""
        grouped = defaultdict(list)
        for run in self.runs:
            grouped[run.record].append(run)
        return {name: sorted(runs, key=lambda run: run.sa_g) for name, runs in grouped.items()}

    def arrays(self) -> dict[str, NDArray[Any]]:
        return run_arrays(self.runs, len(self.heights_m))


def run_arrays(runs: tuple[Run, ...], storeys: int) -> dict[str, NDArray[Any]]:
    """A row for each run. Values that a run does not have are NaN."""
    missing = (np.nan,) * storeys
    return {
        **{name: np.array([getattr(run, name) for run in runs]) for name in ("record", "sa_g", "scale")},
        "stripe_g": np.array([run.stripe_g for run in runs], dtype=float),
        **{name: np.array([getattr(run.history, name) for run in runs]) for name in _PER_RUN},
        "energy_error": np.array([run.history.energy_error for run in runs], dtype=float),
        **{
            name: np.reshape([getattr(run.history, name) or missing for run in runs], (-1, storeys))
            for name in _PER_STOREY
        },
    }
