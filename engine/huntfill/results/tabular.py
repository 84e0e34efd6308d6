"""A table of results, and the wording that the terminal, a notebook and the report share."""

from __future__ import annotations

import html
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from huntfill.assessment.settings import Scaling

SCALING_NAMES: dict[Scaling, str] = {
    "per-record": "each record scaled by itself",
    "p695": "the suite scaled as a whole",
}
OUTDATED_RISK = (
    'These results are of release 0.2.0 or earlier, with scaling = "p695". Their MAFs in Sa(T1) can be two to three'
    " times too low, and the q and the verdicts that follow from risk too favourable, since the fragility was not in"
    " the hazard curve's intensity. Run the study again with this release to get the right ones."
)
OUTDATED_RISK_IN_SHORT = "outdated risk in Sa(T1): run the study again"


@dataclass(frozen=True)
class ResultTable:
    name: str
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]

    def __post_init__(self) -> None:
        if any(len(row) != len(self.header) for row in self.rows):
            raise ValueError(f"the rows of the table {self.name} do not match its header")

    def text_rows(self) -> list[list[str]]:
        return [[shown(cell) for cell in row] for row in self.rows]


class InWords(float):
    """A number that a CSV file keeps, and that a reader sees as words."""

    words: str

    def __new__(cls, value: float, words: str) -> InWords:
        number = super().__new__(cls, value)
        number.words = words
        return number


class Spelled(str):
    """A key that a CSV file keeps, and that a reader sees by its usual name."""

    words: str

    def __new__(cls, key: str, words: str) -> Spelled:
        text = super().__new__(cls, key)
        text.words = words
        return text


def shown(value: Any) -> str:
    if isinstance(value, InWords | Spelled):
        return value.words
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.2e}" if 0 < abs(value) < 1e-3 else f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return str(value)


class PassOrFail(Protocol):
    @property
    def passed(self) -> bool | None: ...

    @property
    def within_noise(self) -> bool: ...


def verdict(found: PassOrFail) -> str:
    if found.passed is None:
        return "not known"
    return ("passes" if found.passed else "fails") + (" (within the noise)" if found.within_noise else "")


def merged_warnings(by_model: Mapping[str, Iterable[str]]) -> list[str]:
    """Each once, with the models that it is about unless it is about all."""
    about: dict[str, list[str]] = {}
    for name, warnings in by_model.items():
        for warning in warnings:
            about.setdefault(warning, []).append(name)
    return [text if len(names) == len(by_model) else f"{', '.join(names)}: {text}" for text, names in about.items()]


def html_table(table: ResultTable, notes: Iterable[str] = ()) -> str:
    """For a notebook, which would also read $...$ as mathematics."""

    def wrapped(tag: str, texts: Iterable[str]) -> str:
        return "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts)

    rows = "".join(f"<tr>{wrapped('td', row)}</tr>" for row in table.text_rows())
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><table>{wrapped("caption", [table.title])}'
        f"<tr>{wrapped('th', table.header)}</tr>{rows}</table><ul>{wrapped('li', notes)}</ul></div>"
    )
