"""Analyses as chains of jobs, each done at most once: the journal answers for any that it holds."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, TypeVar

from huntfill.campaign import analyses, codec
from huntfill.campaign.analyses import AnySolver
from huntfill.campaign.jobs import Done, Failure, Job, value_of
from huntfill.campaign.journal import Journal
from huntfill.campaign.policy import FailurePolicy
from huntfill.campaign.progress import Tracker
from huntfill.campaign.results import Run
from huntfill.campaign.tracer import IdaSettings, Point, next_intensity, retry_intensity, rounded
from huntfill.motions.record import Record
from huntfill.quantities import Array
from huntfill.solvers.history import History, HistorySettings
from huntfill.solvers.modal import Modal
from huntfill.solvers.pushover import PushoverCurve, PushoverSettings
from huntfill.structure.mesh import digest_of
from huntfill.structure.user_model import Structure

# Part of every key. Raise it with any change to a solver that changes results, so that older runs are not reused.
SOLVER_REVISION = 1
_STATIC_TIME_LIMIT_S = 6 * 3600.0
_FIRST_IN_LINE = 1e18

Value = TypeVar("Value")
Steps = Generator[Job, Done | Failure, Value]


def _key(kind: str, solver: AnySolver, structure: Structure, *more: Any) -> str:
    name = solver if isinstance(solver, str) else type(solver).__qualname__
    return f"{kind}:{digest_of([name, SOLVER_REVISION, structure.digest, *more])[:32]}"


@dataclass(frozen=True, eq=False)
class Series:
    """One record on one structure, at any intensity."""

    solver: AnySolver
    structure: Structure
    modal: Modal
    record: Record
    unscaled_sa_g: float
    settings: HistorySettings

    @cached_property
    def key(self) -> str:
        return _key("run", self.solver, self.structure, self.record.digest, self.settings.model_dump())

    @property
    def work(self) -> float:
        """Roughly in proportion to the time of one run."""
        return self.record.duration_s * len(self.modal.shapes[0])


@dataclass(frozen=True)
class Session:
    journal: Journal
    tracker: Tracker
    policy: FailurePolicy
    retry_failed: bool = False

    def modal(self, solver: AnySolver, structure: Structure, name: str) -> Steps[Modal]:
        call = partial(analyses.modal, solver, structure)
        return codec.modal_from(
            (yield from self._once(_key("modal", solver, structure), call, f"{name}: modal analysis"))
        )

    def pushover(
        self, solver: AnySolver, structure: Structure, pattern: Array, settings: PushoverSettings, name: str
    ) -> Steps[PushoverCurve]:
        call = partial(analyses.pushover, solver, structure, pattern, settings)
        key = _key("pushover", solver, structure, pattern.round(6).tolist(), settings.model_dump())
        return codec.pushover_from((yield from self._once(key, call, f"{name}: pushover")))

    def ida(self, series: Series, first_g: float, settings: IdaSettings) -> Steps[list[Run]]:
        """Replayed from the start each time, so that the result depends on the study and not on what else is stored."""
        self.tracker.plan(settings.max_runs, series.work)
        runs: list[Run] = []
        points: list[Point] = []
        while (sa_g := next_intensity(points, first_g, settings, self.policy)) is not None:
            runs.append((yield from self.run(series, sa_g, settings.max_runs - len(runs))))
            points.append(runs[-1].point(self.policy))
        self.tracker.plan(len(runs) - settings.max_runs, series.work)
        return runs

    def stripe(self, series: Series, sa_g: float, stripe_g: float) -> Steps[list[Run]]:
        """One record in one stripe, with retries if it is undecided."""
        runs: list[Run] = []
        level: float | None = sa_g
        while level is not None:
            self.tracker.plan(1, series.work)
            runs.append(replace((yield from self.run(series, rounded(level))), stripe_g=stripe_g))
            level = retry_intensity([run.point(self.policy) for run in runs], self.policy)
        return runs

    def run(self, series: Series, sa_g: float, runs_left: int = 1) -> Steps[Run]:
        key, scale = f"{series.key}:{sa_g:.6g}", sa_g / series.unscaled_sa_g
        stored = self.journal.get(key)
        reused = stored is not None and not self._is_worth_repeating(stored)
        if reused:
            history = codec.history_from(stored)
        else:
            call = partial(
                analyses.history, series.solver, series.structure, series.modal, series.record, scale, series.settings
            )
            history = history_of((yield Job(key, call, self.policy.time_limit_s, runs_left * series.work)))
            limit = {"time_limit_s": self.policy.time_limit_s} if history.outcome == "timed_out" else {}
            self.journal.put(key, codec.to_plain(history) | limit)
        self.tracker.count(history.outcome, series.work, reused)
        return Run(series.record.name, sa_g, scale, history)

    def _is_worth_repeating(self, stored: dict[str, Any]) -> bool:
        if stored["outcome"] == "timed_out":
            return self.retry_failed or stored["time_limit_s"] < self.policy.time_limit_s
        return stored["outcome"] == "crashed" and self.retry_failed

    def _once(self, key: str, call: partial[Any], what: str) -> Steps[dict[str, Any]]:
        if key not in self.journal:
            reply = yield Job(key, call, _STATIC_TIME_LIMIT_S, _FIRST_IN_LINE)
            self.journal.put(key, codec.to_plain(value_of(reply, what)))
        return self.journal.get(key)


def history_of(reply: Done | Failure) -> History:
    """A run that failed or needed a looser tolerance keeps what the solver printed."""
    if isinstance(reply, Failure):
        return History(reply.outcome, message=reply.message)
    history: History = reply.value
    if reply.log and (history.outcome == "not_converged" or history.loosened_steps):
        return replace(history, message=f"{history.message}. OpenSees said: {reply.log}".lstrip(". "))
    return history
