"""What a calibration of frames with devices adds to its q: the terms on which it holds, and the effect of the test."""

from __future__ import annotations

from dataclasses import dataclass
from math import nan

from huntfill.results.tabular import InWords, ResultTable


@dataclass(frozen=True)
class AtCapacity:
    """The answer for a device that reaches `factor` times the deformations of the test, in frames sized for it."""

    factor: float
    capacity_m: float | None  # at the specimen's size; None if there are several devices
    margin: float | None  # at the q of the answer; None if some archetype has no design there
    passes_at: float | None
    fails_at: float | None  # the next q above
    q: float | None  # between the two, where the margin is 1
    sized_by: str = ""  # the rule that sizes the governing archetype, at the q that passes or else the one that fails
    strength_governs: bool = True  # in some archetype at that q

    @property
    def in_words(self) -> str:
        if self.q:
            return f"{self.q:.1f}"
        if self.passes_at:
            return f"at least {self.passes_at:g}"
        return f"below {self.fails_at:g}" if self.fails_at else "no design"


@dataclass(frozen=True)
class DeviceAnswer:
    is_lower_bound: bool  # a specimen never broke
    rules: dict[str, str]  # in words, by their subject. Empty for designs of the user's own.
    scope: dict[str, str]  # the range of the archetypes, and the terms of the assessment
    at_q: float  # of the trial that the scope and the margins are of
    by_capacity: tuple[AtCapacity, ...] = ()

    def conclusions(self, has_q: bool = True) -> list[str]:
        rules = "the listed design rules" if self.rules else "the rules that you designed by"
        opening = "The answer holds only with" if has_q else "These verdicts are for"
        found = [f"{opening} {rules}, and within the listed range of archetypes."]
        if self.by_capacity:
            each = "; ".join(f"{row.in_words} at {row.factor:.0%}" for row in self.by_capacity)
            found.append(f"With the device's capacity at a share of the tested one, q is {each}.")
        if stiffened := [f"{row.factor:g}" for row in self.by_capacity if not row.strength_governs]:
            found.append(
                f"At the multiple {', '.join(stiffened)}, limits other than strength size every archetype. The frames"
                " are then stronger than their q asks, so a larger q there is no sign of a better device."
            )
        return found

    def tables(self) -> list[ResultTable]:
        rows = [
            (r.factor, r.capacity_m, r.margin, r.passes_at, r.fails_at, InWords(r.q or nan, r.in_words), r.sized_by)
            for r in self.by_capacity
        ]
        margin = f"margin at q = {self.at_q:g}"
        header = ("times the test", "capacity (m)", margin, "passes at", "fails at", "q", "sized by")
        found = (
            ResultTable("design-rules", "Design rules that go with q", ("subject", "rule"), [*self.rules.items()]),
            ResultTable(
                "range", f"Range of the archetypes at q = {self.at_q:g}", ("subject", "range"), [*self.scope.items()]
            ),
            ResultTable("q-by-capacity", "q against the device's deformation capacity", header, rows),
        )
        return [table for table in found if table.rows]
