"""The commands that a script gave, with OpenSees's answers. It cannot be asked about them afterwards."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from inspect import isbuiltin
from pathlib import Path
from typing import Any, NamedTuple

from huntfill.errors import InputError
from huntfill.solvers.opensees.capture.vocabulary import QUERIES, SILENT
from huntfill.user_models.commands import Command


class Given(NamedTuple):
    command: Command
    result: Any
    time: float  # the domain's own, after it


def named(given: Iterable[Given], *names: str) -> list[Given]:
    return [one for one in given if one.command.name in names]


def give(ops: Any, commands: Iterable[Command]) -> list[Given]:
    ops.wipe()
    given = []
    for command in commands:
        try:
            given.append(Given(command, getattr(ops, command.name)(*command.args), ops.getTime()))
        except ops.OpenSeesError:
            raise InputError(f"{command.place}: `{command.name}` raised OpenSeesError") from None
    return given


@contextmanager
def watching(ops: Any) -> Iterator[list[Given]]:
    """Those of a `build()` that runs meanwhile."""
    given: list[Given] = []
    originals = {name: call for name, call in vars(ops).items() if isbuiltin(call) and name not in QUERIES | SILENT}

    def watched(name: str) -> Any:
        def call(*args: Any) -> Any:
            if name == "wipe":
                given.clear()
            caller = sys._getframe(1)
            command = Command(name, args, Path(caller.f_code.co_filename).name, caller.f_lineno)
            given.append(Given(command, originals[name](*args), ops.getTime()))
            return given[-1].result

        return call

    for name in originals:
        setattr(ops, name, watched(name))
    try:
        yield given
    finally:
        for name, original in originals.items():
            setattr(ops, name, original)
