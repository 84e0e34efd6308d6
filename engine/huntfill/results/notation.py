"""The symbols of a model's own code. Texts are written with q and Sa(T1), and are put into these as they are shown."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Protocol

from huntfill.results.tabular import ResultTable, html_table

# Not in a key, a flag or a file's name, which stay as they are typed
_FACTOR = r"(?<![\w./\\`'\"-])q(?![\w/\\`'\"-]|\.\w)"
_INTENSITY = r"Sa\(T1\b"
_CODE = r"`[^`]*`"


class Noted(Protocol):
    @property
    def factor_symbol(self) -> str: ...

    @property
    def code_period_s(self) -> float | None: ...


@dataclass(frozen=True)
class Notation:
    factor: str = "q"
    period: str = "T1"  # that of Sa
    names: tuple[str, ...] = ()  # the user's own words, which are never changed

    @classmethod
    def of(cls, models: Mapping[str, Noted], names: Iterable[str] = ()) -> Notation:
        """Models of several codes share q. If their periods differ, and are not all T1, it is T."""
        factors = {model.factor_symbol for model in models.values()}
        periods = {f"{one.code_period_s:.3g} s" if one.code_period_s else "T1" for one in models.values()}
        return cls(
            factors.pop() if len(factors) == 1 else "q", periods.pop() if len(periods) == 1 else "T", (*models, *names)
        )

    def text(self, text: str) -> str:
        if (self.factor, self.period) == ("q", "T1"):
            return text
        names = sorted(
            (name for name in self.names if re.search(f"{_FACTOR}|{_INTENSITY}", name) and name != "q"),
            key=len,
            reverse=True,
        )
        kept = "|".join((_CODE, *map(re.escape, names)))
        return re.sub(
            f"({kept})|({_FACTOR})|{_INTENSITY}",
            lambda found: found[1] or (self.factor if found[2] else f"Sa({self.period}"),
            text,
        )

    def texts(self, texts: Iterable[str]) -> list[str]:
        return list(map(self.text, texts))

    def html(self, table: ResultTable, notes: Iterable[str]) -> str:
        return html_table(self.table(table), self.texts(notes))

    def table(self, table: ResultTable) -> ResultTable:
        rows = [
            [self.text(cell) if type(cell) is str and cell not in self.names else cell for cell in row]
            for row in table.rows
        ]
        return replace(table, title=self.text(table.title), header=self.texts(table.header), rows=rows)
