"""Analyses as chains of jobs, each done at most once: the journal answers for any that it holds."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar

from huntfill.campaign import analyses, folder
from huntfill.campaign.case import Case, CaseUnderMotion
from huntfill.campaign.crash_watch import CrashWatch, is_confirmed
from huntfill.campaign.device_loop import DeviceLoop, hardest_loop
from huntfill.campaign.jobs import FIRST_IN_LINE, Done, Failure, Job, Pool, value_of
from huntfill.campaign.journal import Journal
from huntfill.campaign.locking import claim
from huntfill.campaign.policy import FailurePolicy
from huntfill.campaign.progress import Listener, Tracker
from huntfill.campaign.runs import Run
from huntfill.campaign.scheduler import Chain, run_chains
from huntfill.campaign.tracer import (
    IdaSettings,
    Point,
    Start,
    likely_intensities,
    next_intensity,
    retry_intensity,
    rounded,
)
from huntfill.mesh.parts import Mesh
from huntfill.quantities import Array
from huntfill.serialisation import from_json_value, to_json_value
from huntfill.solvers.cross_checking import cross_check
from huntfill.solvers.history import History
from huntfill.solvers.modal import Modal
from huntfill.solvers.protocol import Solver
from huntfill.solvers.pushover import PushoverCurve, PushoverSettings
from huntfill.user_models.cross_check import CrossCheck
from huntfill.user_models.user_model import UserModel
from huntfill.version import VERSION, renumbered

_STATIC_TIME_LIMIT_S = 6 * 3600.0
_GENTLE = 0.01  # of the intensity of a run that crashed

Name = TypeVar("Name")
Value = TypeVar("Value")
Steps = Generator[Job, Done | Failure, Value]
Forecast = Iterator[tuple[float, Job]]


@contextmanager
def open_campaign(
    out: Path, policy: FailurePolicy, pool: Pool, retry_failed: bool = False, progress: Listener | None = None
) -> Iterator[Campaign]:
    """The pool is closed at the end."""
    with closing(pool), claim(out), closing(Journal(out / folder.JOURNAL)) as journal:
        tracker = Tracker(out, progress)
        yield Campaign(journal, tracker, pool, policy, CrashWatch(journal), retry_failed)
        tracker.begin("finished")


@dataclass(frozen=True)
class Campaign:
    """An open results folder and its workers."""

    journal: Journal
    tracker: Tracker
    pool: Pool
    policy: FailurePolicy
    crashes: CrashWatch
    retry_failed: bool = False

    def complete(self, stage: str, tasks: Mapping[Name, Steps[Value]]) -> dict[Name, Value]:
        """Run the tasks side by side, and return their values in the order given."""
        values = {}

        def keep(name: Name, steps: Steps[Value]) -> Chain:
            values[name] = yield from steps

        self.tracker.begin(stage)
        run_chains((keep(name, steps) for name, steps in tasks.items()), self.pool, self.tracker.tick)
        run_chains([self.crashes.check()], self.pool, self.tracker.tick)
        return {name: values[name] for name in tasks}

    def modal(self, solver: Solver, case: Case) -> Steps[Modal]:
        call = partial(solver.modal, case.structure)
        return self._once(Modal, case.key(solver, "modal"), call, f"{case.name}: modal analysis")

    def cross_check(self, solver: Solver, reference: Solver, case: Case) -> Steps[CrossCheck]:
        """Of a script. Each release makes its own, and so does each of OpenSeesPy."""
        assert isinstance(case.model, UserModel)
        call = partial(cross_check, solver, reference, case.model)
        key = case.key(solver, "run", "cross-check", VERSION, analyses.version_of("openseespy"))
        return self._once(CrossCheck, f"cross-check of {key}", call, f"{case.name}: the comparison with OpenSees")

    def pushover(self, solver: Solver, case: Case, pattern: Array, settings: PushoverSettings) -> Steps[PushoverCurve]:
        call = partial(solver.pushover, case.structure, pattern, settings)
        key = case.key(solver, "pushover", pattern.round(6), settings)
        return self._once(PushoverCurve, key, call, f"{case.name}: pushover")

    def device_loop(self, series: CaseUnderMotion, run: Run) -> Steps[DeviceLoop]:
        """Repeats one of its runs, to keep more than the peaks."""
        case = series.case
        assert isinstance(case.structure, Mesh)
        traced = partial(
            analyses.history, series.solver, case.structure, series.modal, series.motion, run.scale, case.history, True
        )
        call, key = partial(hardest_loop, traced, case.structure, run.sa_g), f"loop of {series.keys[0]}:{run.sa_g:.6g}"
        loop = yield from self._once(DeviceLoop, key, call, f"{case.name}: the loops of its devices")
        return replace(loop, record=run.record)

    def ida(self, series: CaseUnderMotion, starts: Sequence[Start], settings: IdaSettings) -> Steps[list[Run]]:
        """Replayed from the start each time, so that the result depends on the study and not on what else is stored.

        It takes the first of the `starts`, unless release 0.1.0 has begun this record from a later one.
        """
        start = next((one for one in starts[1:] if self._is_of_first_release(series, one.sa_g)), starts[0])
        self.tracker.plan(settings.max_runs, series.work)
        runs: list[Run] = []
        points: list[Point] = []
        while (sa_g := next_intensity(points, start, settings, self.policy)) is not None:
            runs_left = settings.max_runs - len(runs)
            likely = (
                (chance, self._job(series, level, 0))
                for chance, level in likely_intensities(tuple(points), start, settings, self.policy)
                if series.stored(self.journal, level) is None
            )
            runs.append((yield from self._watched_run(series, sa_g, runs_left, likely)))
            points.append(runs[-1].point(self.policy))
        self.tracker.plan(len(runs) - settings.max_runs, series.work)
        return runs

    def stripe(self, series: CaseUnderMotion, sa_g: float, stripe_g: float) -> Steps[list[Run]]:
        """One record in one stripe, with retries if it is undecided."""
        runs: list[Run] = []
        level: float | None = sa_g
        while level is not None:
            self.tracker.plan(1, series.work)
            runs.append(replace((yield from self._watched_run(series, rounded(level))), stripe_g=stripe_g))
            level = retry_intensity([run.point(self.policy) for run in runs], self.policy)
        return runs

    def run(self, series: CaseUnderMotion, sa_g: float) -> Steps[Run]:
        """One run that the study can do without, such as an audit's: its crash stops nothing, and is never reused."""
        entry, reused = yield from self._entry(series, sa_g, 1, None)
        return self._counted(series, sa_g, entry, reused)

    def _watched_run(
        self, series: CaseUnderMotion, sa_g: float, runs_left: int = 1, likely_next: Forecast | None = None
    ) -> Steps[Run]:
        entry, reused = yield from self._entry(series, sa_g, runs_left, likely_next)
        if entry["outcome"] not in ("crashed", "timed_out"):
            if not reused:
                self.crashes.confirm_crashes()
            if self.crashes.needs_a_finished_run:
                self.crashes.note_finished(self._job(series, sa_g, 0))
        elif entry["outcome"] == "crashed" and not reused:
            self.crashes.note_crash(self._job(series, sa_g, 0).key, entry, self._job(series, _GENTLE * sa_g, 0))
            if self.crashes.is_alarmed:
                yield from self.crashes.check()
        return self._counted(series, sa_g, entry, reused)

    def _entry(
        self, series: CaseUnderMotion, sa_g: float, runs_left: int, likely_next: Forecast | None
    ) -> Steps[tuple[dict[str, Any], bool]]:
        """The run as the journal holds it, and whether it already did."""
        stored = series.stored(self.journal, sa_g)
        if stored is not None and not self._is_worth_repeating(stored):
            return stored, True
        job = replace(self._job(series, sa_g, runs_left), likely_next=likely_next)
        entry = self._entry_of((yield job))
        self.journal.put(series.key_for(entry, sa_g), entry)
        return entry, False

    def _counted(self, series: CaseUnderMotion, sa_g: float, entry: dict[str, Any], reused: bool) -> Run:
        history = from_json_value(History, entry)
        self.tracker.count(history.outcome, series.work, reused)
        versions = _shared(**entry.get("versions", {}))
        return Run(series.motion.name, sa_g, sa_g / series.unscaled_sa_g, history, versions=versions)

    def _job(self, series: CaseUnderMotion, sa_g: float, runs_left: int) -> Job:
        solver, case, scale = series.solver, series.case, sa_g / series.unscaled_sa_g
        call = partial(analyses.history, solver, case.structure, series.modal, series.motion, scale, case.history)
        key, work = f"{series.keys[0]}:{sa_g:.6g}", runs_left * series.work
        return Job(key, partial(analyses.with_versions, solver, case.structure, call), self.policy.time_limit_s, work)

    def _is_of_first_release(self, series: CaseUnderMotion, sa_g: float) -> bool:
        stored = series.stored(self.journal, sa_g)
        return stored is not None and "versions" not in stored and bool(stored["steps"])

    def _entry_of(self, reply: Done | Failure) -> dict[str, Any]:
        if isinstance(reply, Done):
            history, versions = reply.value
            return to_json_value(history_of(replace(reply, value=history))) | {"versions": versions}
        limit = {"time_limit_s": self.policy.time_limit_s} if reply.outcome == "timed_out" else {}
        return to_json_value(history_of(reply)) | limit

    def _is_worth_repeating(self, stored: dict[str, Any]) -> bool:
        if stored["outcome"] == "timed_out":
            return self.retry_failed or stored["time_limit_s"] < self.policy.time_limit_s
        return stored["outcome"] == "crashed" and (self.retry_failed or not is_confirmed(stored))

    def _once(self, kind: type[Value], key: str, call: partial[Value], what: str) -> Steps[Value]:
        if key not in self.journal:
            reply = yield Job(key, call, _STATIC_TIME_LIMIT_S, FIRST_IN_LINE)
            self.journal.put(key, to_json_value(value_of(reply, what)))
        return from_json_value(kind, self.journal.get(key))


@cache
def _shared(**versions: str) -> dict[str, str]:
    """One dictionary for all the runs that have the same versions."""
    return renumbered(versions)


def history_of(reply: Done | Failure) -> History:
    """A run that failed or needed a looser tolerance keeps what the solver printed."""
    if isinstance(reply, Failure):
        return History(reply.outcome, message=reply.message)
    history: History = reply.value
    if reply.log and (history.outcome == "not_converged" or history.loosened_steps):
        return replace(history, message=f"{history.message}. OpenSees said: {reply.log}".lstrip(". "))
    return history
