"""Collapse capacities of meshes on the native solver, all on one ladder of intensities, kept in a folder."""

import json
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import huntfill
import numpy as np
from huntfill.campaign.policy import FailurePolicy
from huntfill.campaign.tracer import IdaSettings, Point, Start, capacity, next_intensity
from huntfill.mesh.parts import Mesh
from huntfill.motions.record import Record
from huntfill.motions.spectra import sa_g
from huntfill.quantities import Array
from huntfill.solvers import get_solver
from huntfill.solvers.history import HistorySettings, prepare_shaking

IDA, HISTORY, POLICY = IdaSettings(fill=False, max_runs=16), HistorySettings(time_step_s=0.01), FailurePolicy()


@cache
def records() -> list[Record]:
    return list(huntfill.load_records("p695-far-field"))


@dataclass(frozen=True)
class Capacities:
    sa_g: Array
    outcomes: Counter[str]
    limits: Counter[str]  # the records whose first collapse a member's limit declared


@dataclass(frozen=True)
class Ladder:
    """The same period and the same first run, so that two models that agree get the same capacities."""

    period_s: float
    first_sa_g: float
    folder: Path

    def capacities(self, mesh: Mesh) -> Capacities:
        file = self.folder / f"{mesh.digest[:16]}-{self.period_s:.4g}-{self.first_sa_g:.4g}.json"
        found = json.loads(file.read_text(encoding="utf-8")) if file.exists() else {}
        for record in (one for one in records() if one.name not in found):
            found[record.name] = self._trace(mesh, record)
            self.folder.mkdir(parents=True, exist_ok=True)
            file.write_text(json.dumps(found), encoding="utf-8")
        return Capacities(
            np.array([one["sa_g"] for one in found.values()]),
            Counter(outcome for one in found.values() for outcome in one["outcomes"]),
            Counter(one["limit"] for one in found.values() if one["limit"]),
        )

    def _trace(self, mesh: Mesh, record: Record) -> dict[str, object]:
        solver, unscaled_g = get_solver("native"), sa_g(record, self.period_s)
        modal, runs = solver.modal(mesh), {}
        points: list[Point] = []
        while level := next_intensity(points, Start(self.first_sa_g, is_guess=True), IDA, POLICY):
            run = solver.history(mesh, prepare_shaking(record, level / unscaled_g, modal, mesh.damping, HISTORY))
            runs[level] = run
            points.append(Point(level, POLICY.verdict(run), run.max_drift))
        found = capacity(points)
        if found.upper_g is None or found.lower_g is None:
            raise SystemExit(f"{record.name}: the runs do not bracket a collapse.")
        limit = runs[found.upper_g].limit
        return {
            "sa_g": found.sa_g,
            "outcomes": [run.outcome for run in runs.values()],
            "limit": limit and limit.quantity,
        }
