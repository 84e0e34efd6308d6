"""How far a campaign has come, for the terminal and for `huntfill status`."""

from __future__ import annotations

import contextlib
import json
import logging
import time
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

from huntfill.campaign import folder
from huntfill.campaign.locking import is_claimed
from huntfill.errors import InputError
from huntfill.solvers.history import OUTCOMES

_REPORT_INTERVAL_S = 0.5
_NO_WORK = 1e-3  # what rounding may leave


@dataclass(frozen=True)
class Progress:
    """How far a campaign has come: what the `progress` function of `run_study` is called with.

    Attributes
    ----------
    stage : str
    runs_done, runs_planned, runs_reused : int
    outcomes : dict of str to int
        The runs done, by outcome.
    elapsed_s : float
    time_left_s : float or None
        Of this stage, once it can be estimated.

    Examples
    --------
    >>> huntfill.Progress("response histories", runs_done=10, runs_planned=40).runs_done
    10
    """

    stage: str
    runs_done: int = 0
    runs_planned: int = 0
    runs_reused: int = 0
    outcomes: dict[str, int] = field(default_factory=dict)
    elapsed_s: float = 0.0
    time_left_s: float | None = None


Listener = Callable[[Progress], None]
_FIELDS = [one.name for one in fields(Progress)]


class Tracker:
    """Counts runs, and estimates the time left from their lengths."""

    def __init__(self, out: Path, listener: Listener | None) -> None:
        self._path, self._listener = out / folder.PROGRESS, listener
        self._stage = ""
        self._advice: Callable[[float], str] | None = None
        self._has_advised = False
        self._warned: set[str] = set()
        self._outcomes: Counter[str] = Counter(dict.fromkeys(OUTCOMES, 0))
        self._planned = self._reused = 0
        self._work_left = self._work_done = 0.0
        self._started = self._stage_started = self._reported = time.monotonic()

    def begin(self, stage: str) -> None:
        self._stage, self._stage_started, self._work_done = stage, time.monotonic(), 0.0
        self._report()

    def plan(self, runs: int, work_each: float) -> None:
        """Negative for runs that turned out not to be needed."""
        self._planned += runs
        self._work_left += runs * work_each

    def count(self, outcome: str, work: float, reused: bool) -> None:
        self._outcomes[outcome] += 1
        self._reused += reused
        self._work_left -= work
        self._work_done += 0.0 if reused else work

    def advise(self, advice: Callable[[float], str] | None) -> None:
        """Said once, as soon as it has a text for the work ahead that the journal does not hold."""
        self._advice = advice

    def warn(self, warnings: Iterable[str]) -> None:
        """Each once, although a calibration has a study for every q."""
        for warning in (one for one in warnings if one not in self._warned):
            self._warned.add(warning)
            logging.getLogger("huntfill").warning("warning: %s", warning)

    def tick(self) -> None:
        if (
            self._advice
            and not self._has_advised
            and self._work_left > _NO_WORK
            and (text := self._advice(self._work_left))
        ):
            self._has_advised = True
            logging.getLogger("huntfill").warning(text)
        if time.monotonic() > self._reported + _REPORT_INTERVAL_S:
            self._report()

    def _report(self) -> None:
        now = self._reported = time.monotonic()
        left = max(self._work_left, 0.0) / self._work_done * (now - self._stage_started) if self._work_done else None
        progress = Progress(
            self._stage,
            self._outcomes.total(),
            self._planned,
            self._reused,
            dict(self._outcomes),
            now - self._started,
            left,
        )
        with contextlib.suppress(PermissionError):  # Windows refuses while `status` is reading it
            folder.write_json(self._path, asdict(progress), durable=False)
        if self._listener:
            self._listener(progress)


def status(out: str | Path) -> dict[str, Any]:
    """Tell how far a campaign has come. It works while the campaign runs.

    Parameters
    ----------
    out : str or Path
        The results folder.

    Returns
    -------
    dict
        The fields of `Progress`, and `state`: "running", "finished" or "interrupted". If progress.json is damaged, the
        counts are None, and a `note` says so.

    Examples
    --------
    >>> huntfill.status("results/pulses")["state"]
    'finished'
    """
    out = Path(out)
    if not (out / folder.PROGRESS).exists() and not (out / folder.JOURNAL).exists():
        raise InputError(f"{out}: no campaign has been started in this folder.")
    progress = _last_progress(out)
    has_finished = progress["stage"] == "finished" if progress else _results_follow_the_runs(out)
    state = "running" if is_claimed(out) else "finished" if has_finished else "interrupted"
    if progress is None:
        note = (
            f"{folder.PROGRESS} is damaged or missing, so the counts are unknown, and the state is judged by the files'"
            " dates. No run is lost by that, and the same command writes it again."
        )
        return {"state": state, **dict.fromkeys(_FIELDS), "stage": "unknown", "outcomes": {}, "note": note}
    return {"state": state, **progress, "time_left_s": progress["time_left_s"] if state == "running" else None}


def _last_progress(out: Path) -> dict[str, Any] | None:
    """None if a power cut has torn it: it is not worth a wait for the disk twice a second."""
    try:
        progress = json.loads((out / folder.PROGRESS).read_bytes())
    except (OSError, ValueError):
        return None
    is_whole = isinstance(progress, dict) and progress.keys() >= set(_FIELDS) and isinstance(progress["outcomes"], dict)
    return progress if is_whole else None


def _results_follow_the_runs(out: Path) -> bool:
    def written(*names: str) -> float:
        return max(((out / name).stat().st_mtime for name in names if (out / name).exists()), default=0.0)

    return 0 < written(folder.RESULTS, folder.CALIBRATION) >= written(folder.JOURNAL)
