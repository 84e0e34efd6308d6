"""What a solver must provide."""

from __future__ import annotations

from abc import ABC, abstractmethod

from huntfill.quantities import Array
from huntfill.solvers.history import History, Shaking
from huntfill.solvers.modal import Modal
from huntfill.solvers.pushover import PushoverCurve, PushoverSettings, push
from huntfill.solvers.static import StaticAnalysis
from huntfill.structure.user_model import Structure


class Solver(ABC):
    """Every analysis starts from the undamaged structure under gravity."""

    @abstractmethod
    def modal(self, structure: Structure) -> Modal: ...

    @abstractmethod
    def history(self, structure: Structure, shaking: Shaking, keep_trace: bool = False) -> History: ...

    @abstractmethod
    def static(self, structure: Structure, pattern: Array) -> StaticAnalysis:
        """Start to load the floors sideways in the proportions of `pattern`, which sums to 1 or -1."""

    def pushover(self, structure: Structure, pattern: Array, settings: PushoverSettings) -> PushoverCurve:
        return push(lambda shares: self.static(structure, shares), structure.floors, pattern, settings)
