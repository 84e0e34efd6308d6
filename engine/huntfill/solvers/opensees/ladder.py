"""One step of a response history in OpenSees, with the retries that follow a failure."""

from __future__ import annotations

from collections.abc import Sequence

from huntfill.solvers.heartbeat import beat
from huntfill.solvers.history import LOOSENING, MAX_HALVINGS, UNBALANCE_LIMIT, Shaking
from huntfill.solvers.opensees.domain import Domain

Algorithm = tuple[str | int, ...]

LINE_SEARCH: Algorithm = ("NewtonLineSearch",)
ON_INITIAL_STIFFNESS: Algorithm = ("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", 20)
_ITERATIONS = 25
_SLOW_ITERATIONS = 100


class Ladder:
    """It begins the transient analysis. Every rung tests the balance of forces."""

    def __init__(
        self,
        domain: Domain,
        shaking: Shaking,
        weight_kN: float,
        algorithm: Algorithm,
        fallbacks: Sequence[Algorithm],
    ) -> None:
        self._domain, self._shaking, self._weight_kN = domain, shaking, weight_kN
        self._algorithm, self._fallbacks = algorithm, fallbacks
        self.loosened_steps = self._steps = 0
        domain.reset_analysis()
        self._use(algorithm, _ITERATIONS)
        domain.ops.integrator("Newmark", 0.5, 0.25)
        domain.ops.analysis("Transient")

    def advance(self, step_s: float, depth: int = 0) -> bool:
        if not depth:
            self._steps += 1
            beat(self._reached)
        if self._domain.ops.analyze(1, step_s) == 0:
            return True
        if depth in (2, MAX_HALVINGS) and any(self._try(algorithm, step_s, 1.0) for algorithm in self._fallbacks):
            return True
        if depth < MAX_HALVINGS:
            return self.advance(step_s / 2, depth + 1) and self.advance(step_s / 2, depth + 1)
        passed = self._try(self._algorithm, step_s, LOOSENING)
        self.loosened_steps += passed
        return passed

    def _reached(self) -> str:
        step_s, steps = self._shaking.step_s, len(self._shaking.ground_g) - 1
        return f"{self._steps * step_s:.1f} of {steps * step_s:.1f} s of shaking"

    def _try(self, algorithm: Algorithm, step_s: float, loosening: float) -> bool:
        self._use(algorithm, _SLOW_ITERATIONS, loosening)
        passed = self._domain.ops.analyze(1, step_s) == 0
        self._use(self._algorithm, _ITERATIONS)
        return passed

    def _use(self, algorithm: Algorithm, iterations: int, loosening: float = 1.0) -> None:
        domain = self._domain
        # The norms hold rotations too. A small unit of length loosens the first on them, and tightens the second.
        tolerance = self._shaking.tolerance_m * loosening / domain.metres
        unbalance = UNBALANCE_LIMIT * self._weight_kN / domain.kilonewtons
        domain.ops.test("NormDispAndUnbalance", tolerance, unbalance, iterations, 0)  # ignored without the print flag
        domain.ops.algorithm(*algorithm)
