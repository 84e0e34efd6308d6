"""Static analysis under displacement control, step by step."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Protocol

import numpy as np

from huntfill.mesh.parts import Event
from huntfill.quantities import Array
from huntfill.solvers.demands import LimitReached

BUCKLED_OFFSET = 0.01  # of the buckling length, at its middle
FRACTURED_AREA = 0.5  # of one section
STATIC_TOLERANCE_M = 1e-7
ROTATION_STEP_FACTOR = 25.0  # rad for each unit of drift, or of a brace's strain
HALVINGS = 6
_CANDIDATES = 6
LEAPS = (1, 4, 16)
# Of a broken member's strength. Shed at once, its force would throw the yielded members far past their unloading.
_KEPT_SHARES = (0.98, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05, 0.02, 0.005, 0.001, 0.0)


class StaticAnalysis(Protocol):
    def freedoms(self) -> Array:
        """What can be controlled: each floor's displacement (m), then the rotations of nodes and of members' halves."""

    def step(self, freedom: int, increment: float, persist: bool) -> bool:
        """Add to one freedom and find the load. With `persist`, try slower ways too. A failure changes nothing."""

    def set_pattern(self, pattern: Array) -> None:
        """Share the present load anew among the floors; the next step restores equilibrium."""

    def unstable_modes(self) -> int | None:
        """The number of negative eigenvalues of the tangent stiffness, if that can be found."""

    def floor_displacements_m(self) -> Array: ...

    def base_shear_kN(self) -> float: ...

    def spent_members(self) -> int:
        """How many have broken as a whole."""

    def is_shedding(self) -> bool:
        """Whether a member that has broken will lose more of its force in the next step."""

    def has_collapsed(self) -> bool:
        """Whether the model declares a collapse that it does not simulate."""

    def limit_reached(self) -> LimitReached | None:
        """The gauge's limit behind that collapse, if it has one."""

    def members_with(self, event: Event) -> list[str]:
        """The names of the members that show it now. One has buckled while it is bent by more than BUCKLED_OFFSET."""


class Shedding:
    """Parts of one kind, members or springs, that give up their strength over the few steps after they break."""

    def __init__(self, weaken: Callable[[int, float], None]) -> None:
        self._weaken = weaken  # leaves a part that share of its strength
        self._steps: Counter[int] = Counter()  # by part, since it broke
        self.is_under_way = False

    def go_on(self, broken: Iterable[int]) -> None:
        """Call after each step, with all the parts that have broken so far."""
        self._steps.update(broken)
        shares = {part: _KEPT_SHARES[n - 1] for part, n in self._steps.items() if n <= len(_KEPT_SHARES)}
        for part, share in shares.items():
            self._weaken(part, share)
        self.is_under_way = bool(shares)


def advance(analysis: StaticAnalysis, freedom: int, increment: float, depth: int = 0) -> bool:
    """One step, in halves if need be. After a failure the analysis may stand part of the way."""
    if analysis.step(freedom, increment, persist=depth >= 2):
        return True
    return depth < HALVINGS and all(advance(analysis, freedom, increment / 2, depth + 1) for _ in range(2))


def fastest_freedoms(rates: Array) -> list[int]:
    """The few that are worth controlling, the fastest first."""
    return [int(i) for i in np.argsort(-np.abs(rates), kind="stable")[:_CANDIDATES] if rates[i]]


def advance_fastest(analysis: StaticAnalysis, rates: Array, steps: Array) -> bool:
    """If the fastest freedom will not go on, try the next fastest, then longer steps that leap over a snap."""
    fastest = fastest_freedoms(rates)
    increments = steps * np.sign(rates)
    return advance(analysis, fastest[0], increments[fastest[0]]) or any(
        analysis.step(freedom, leap * increments[freedom], persist=True) for leap in LEAPS for freedom in fastest
    )
