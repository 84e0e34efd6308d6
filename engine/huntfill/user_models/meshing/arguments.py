"""Reading a command's numbers and flags, and keeping count of what is not understood."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from huntfill.laws.law import UnsupportedMaterial
from huntfill.user_models.commands import Command

ANY_COUNT = range(2**31)
Counts = Collection[int]


class NotUnderstood(Exception):
    """Its text names the thing, as in "the element Joint2D"."""


class Arguments(NamedTuple):
    """The numbers before the first flag, and those after each flag."""

    numbers: list[Any]
    flags: dict[str, list[Any]]

    def value(self, flag: str, default: float = 0.0) -> float:
        return float(self.flags.get(flag, [default])[0])


class Lacks:
    """What the native solver lacks for a script, each with the commands that need it."""

    def __init__(self) -> None:
        self._needed_by: dict[str, list[Command]] = {}

    def add(self, what: str, command: Command | None = None) -> None:
        self._needed_by.setdefault(what, []).extend([command] if command else [])

    @contextmanager
    def noting(self, command: Command) -> Iterator[None]:
        """The rest of the block is passed over."""
        try:
            yield
        except (NotUnderstood, UnsupportedMaterial) as error:
            self.add(str(error).rstrip("."), command)
        except (LookupError, TypeError, ValueError, ArithmeticError):
            # OpenSees took it, so the script must still load, and run there.
            self.add(f"{title(command)} with these arguments", command)

    def read(
        self, command: Command, words: Sequence[Any], counts: Counts, flags: Mapping[str, Counts] = {}
    ) -> Arguments:
        """`counts` are how many numbers may come first, and `flags` how many may follow each. Others are noted."""
        (_, numbers), *options = by_flag(words)
        if len(numbers) not in counts:
            raise NotUnderstood(f"{title(command)} with {len(numbers)} numbers in place of {_either(counts)}")
        found: dict[str, list[Any]] = {}
        for flag, values in options:
            if flag not in flags:
                self.add(f"the flag {flag} of {title(command)}", command)
            elif flag in found:
                self.add(f"the flag {flag} twice in {title(command)}", command)
            elif len(values) not in flags[flag]:
                self.add(f"the flag {flag} of {title(command)} with {len(values)} numbers", command)
            else:
                found[flag] = values
        return Arguments(numbers, found)

    def listed(self) -> tuple[str, ...]:
        return tuple(what + _places(commands) for what, commands in self._needed_by.items())


def by_flag(words: Sequence[Any]) -> list[tuple[str, list[Any]]]:
    """Each word with the numbers after it. The first entry has no word."""
    found: list[tuple[str, list[Any]]] = [("", [])]
    for word in words:
        if isinstance(word, str):
            found.append((word, []))
        else:
            found[-1][1].append(word)
    return found


def title(command: Command) -> str:
    has_kind = command.args and isinstance(command.args[0], str) and not command.args[0].startswith("-")
    return f"`{command.name} {command.args[0]}`" if has_kind else f"`{command.name}`"


def _either(counts: Counts) -> str:
    return f"at least {counts.start}" if isinstance(counts, range) else " or ".join(map(str, counts))


def _places(commands: list[Command]) -> str:
    places = list(dict.fromkeys(command.place for command in commands))
    more = f", and {len(places) - 1} more line{'s' * (len(places) > 2)}" * (len(places) > 1)
    return f" ({places[0]}{more})" if places else ""
