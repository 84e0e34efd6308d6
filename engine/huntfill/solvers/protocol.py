"""What a solver must provide."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, is_dataclass
from typing import Any, ClassVar, Literal

from huntfill.quantities import Array
from huntfill.solvers.history import History, Shaking
from huntfill.solvers.modal import Modal
from huntfill.solvers.pushover import PushoverCurve, PushoverSettings, push
from huntfill.solvers.static import StaticAnalysis
from huntfill.user_models.user_model import Structure, UserModel

Analysis = Literal["modal", "pushover", "run"]


@dataclass(frozen=True)
class Abilities:
    runs_scripts: bool = True
    meshes_scripts: bool = False  # it runs a script's mesh, which is first held to the script itself on OpenSees
    audited_by: str | None = None  # the solver on which its runs can be repeated
    packages: tuple[str, ...] = ()  # whose versions are kept with each run


class Solver(ABC):
    """Every analysis starts from the undamaged structure under gravity."""

    abilities: ClassVar[Abilities] = Abilities()
    # Part of every key. Raise one with any change to that analysis's results, so that older ones are not reused.
    revisions: ClassVar[Mapping[Analysis, int]] = {"modal": 1, "pushover": 2, "run": 1}
    # Earlier revisions whose runs solve the same equations at least as accurately, and so are still reused
    sound_run_revisions: ClassVar[tuple[int, ...]] = ()

    @property
    def name(self) -> str:
        return type(self).__qualname__

    def parameters(self) -> dict[str, Any]:
        """What sets this solver apart from others of its class. Dataclass fields that do not compare are left out."""
        if is_dataclass(self):
            return {field.name: getattr(self, field.name) for field in fields(self) if field.compare}
        return dict(vars(self))

    def packages(self, structure: Structure) -> tuple[str, ...]:
        """Those whose versions are kept with each run of this structure."""
        return self.abilities.packages

    def preparations(self, for_histories: bool) -> list[Callable[[], None]]:
        """What is still to be done once on this machine, which all workers would otherwise do at the same time."""
        return []

    def warm_up(self) -> None:  # noqa: B027
        """Load in an idle worker what its first history would."""

    @abstractmethod
    def modal(self, structure: Structure) -> Modal: ...

    @abstractmethod
    def history(self, structure: Structure, shaking: Shaking, keep_trace: bool = False) -> History: ...

    @abstractmethod
    def static(self, structure: Structure, pattern: Array) -> StaticAnalysis:
        """Start to load the floors sideways in the proportions of `pattern`, which sums to 1 or -1."""

    def reactions(self, model: UserModel) -> Array:
        """What supports and ties give each node of a script's mesh under gravity: along X and Y (kN), and a moment."""
        raise NotImplementedError

    def pushover(self, structure: Structure, pattern: Array, settings: PushoverSettings) -> PushoverCurve:
        return push(lambda shares: self.static(structure, shares), structure.floors, pattern, settings)
