"""How far a single analysis has come, told from its worker to the process that waits for it."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

Value = TypeVar("Value")

_INTERVAL_S = 0.5


@dataclass
class _Channel:
    file: Path
    due: float = 0.0


_channel: ContextVar[_Channel | None] = ContextVar("channel", default=None)


def beating_into(file: Path, call: Callable[[], Value]) -> Value:
    token = _channel.set(_Channel(file))
    try:
        return call()
    finally:
        _channel.reset(token)


def beat(words: Callable[[], str]) -> None:
    """Called at every step. It costs next to nothing unless somebody waits, and never stops an analysis."""
    if (channel := _channel.get()) and time.monotonic() > channel.due:
        channel.due = time.monotonic() + _INTERVAL_S
        with contextlib.suppress(OSError):
            channel.file.write_text(words(), encoding="utf-8")


def last_beat(file: Path) -> str:
    try:
        return file.read_text(encoding="utf-8")
    except OSError:
        return ""
