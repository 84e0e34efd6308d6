"""A run is a case under a motion at an intensity."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path, PurePath
from typing import Any

from huntfill.campaign.journal import Journal
from huntfill.codes.code import Seismic
from huntfill.keys import digest_of
from huntfill.mesh.gauges import Gauge
from huntfill.mesh.parts import Mesh
from huntfill.motions.motion import Motion
from huntfill.serialisation import from_json_value, to_json_value
from huntfill.solvers.history import History, HistorySettings
from huntfill.solvers.modal import Modal
from huntfill.solvers.protocol import Analysis, Solver
from huntfill.systems import Building
from huntfill.systems.frame import build_mesh, require_standing
from huntfill.user_models.meshing import script_mesh
from huntfill.user_models.user_model import Structure, UserModel

Model = Building | UserModel

_ROUNDING = 1.001  # demands are kept to four digits


@dataclass(frozen=True)
class Variation:
    """What a sweep changed."""

    model: str
    setting: str
    value: Any


@dataclass(frozen=True, eq=False)
class Case:
    """A model with all its parameters fixed, ready to analyse."""

    name: str
    model: Model
    structure: Structure
    seismic: Seismic
    history: HistorySettings
    variation: Variation | None = None

    @classmethod
    def of(cls, model: Model, history: HistorySettings, source: Path | None = None) -> Case:
        if isinstance(model, UserModel):
            return cls(model.frame.name or PurePath(model.script).stem, model, model, model.frame.seismic, history)
        mesh = build_mesh(model, str(source or model.name))
        require_standing(model, source or model.name)
        return cls(model.name, model, mesh, model.seismic, history)

    @property
    def height_m(self) -> float:
        return sum(floor.height_m for floor in self.structure.floors)

    @cached_property
    def across(self) -> Case | None:
        """The same model along its second direction, if it is shaken in two."""
        model = self.model
        if not (isinstance(model, UserModel) and model.frame.second_direction):
            return None
        turned = model.along(model.frame.second_direction)
        return replace(self, model=turned, structure=turned)

    def key(self, solver: Solver, analysis: Analysis, *inputs: Any, revision: int | None = None) -> str:
        """Of one analysis of this case. Names and the design action are no part of it: they change no response."""
        parameters = solver.parameters()
        maker = [solver.name, parameters] if parameters else solver.name
        revision = revision or solver.revisions[analysis]
        if isinstance(self.structure, UserModel) and solver.abilities.meshes_scripts:
            inputs = (*inputs, script_mesh.REVISION)
        elif isinstance(self.structure, UserModel) and self.structure.mends.has_frail_hinges and analysis == "run":
            inputs = (*inputs, "frail hinges")
        return f"{analysis}:{digest_of([maker, revision, self.structure.digest, *inputs])[:32]}"

    def description(self) -> dict[str, Any]:
        """Enough to build the model again, or to tell that a script is the same."""
        content = self.model.model_dump(mode="json") if isinstance(self.model, Building) else self.model.description()
        return content | {"history": self.history.model_dump(mode="json"), "variation": to_json_value(self.variation)}


@dataclass(frozen=True, eq=False)
class CaseUnderMotion:
    """At any intensity."""

    solver: Solver
    case: Case
    modal: Modal
    motion: Motion
    unscaled_sa_g: float
    scaled_at_s: float | None = None  # the period of that Sa, where it is not the case's own first

    @cached_property
    def keys(self) -> list[str]:
        """That of a new run, and then those of earlier revisions whose runs still serve.

        A run from before there were gauges has no demands. It serves where no gauge acts, since only then is the
        mesh's digest the same.
        """
        period = [] if self.scaled_at_s is None else [float(f"{self.scaled_at_s:.6g}")]
        inputs, mesh = [self.motion.digest, self.case.history, *period], self.case.structure
        gaugings: list[list[str]] = [[]]
        if isinstance(mesh, Mesh) and mesh.gauges:
            gaugings = [[mesh.gauges_digest], *([[]] if all(gauge.member for gauge in mesh.gauges) else [])]
        return [
            self.case.key(self.solver, "run", *inputs, *gauges, revision=revision)
            for gauges in gaugings
            for revision in (None, *self.solver.sound_run_revisions)
        ]

    def stored(self, journal: Journal, sa_g: float) -> Any:
        """The journal's entry for its run at this intensity, or None."""

        def entries(keys: list[str]) -> Iterator[Any]:
            return filter(None, (journal.get(f"{key}:{sa_g:.6g}") for key in keys))

        below = filter(self._stayed_below_limits, entries(self._keys_without_limits))
        whole = (entry for entry in entries(self._keys_while_whole) if self._stayed_whole(entry))
        return next(below, None) or next(entries(self.keys), None) or next(whole, None)

    def key_for(self, entry: Any, sa_g: float) -> str:
        """A run that reached no member's limit is kept as one without limits, so it serves for any above its peaks."""
        is_shared = self._keys_without_limits and self._stayed_below_limits(entry)
        return f"{(self._keys_without_limits if is_shared else self.keys)[0]}:{sa_g:.6g}"

    @cached_property
    def _limited(self) -> list[Gauge]:
        mesh = self.case.structure
        return [gauge for gauge in mesh.gauges if gauge.member and gauge.limit] if isinstance(mesh, Mesh) else []

    @cached_property
    def _keys_without_limits(self) -> list[str]:
        if not (self._limited and isinstance(mesh := self.case.structure, Mesh)):
            return []
        return replace(self, case=replace(self.case, structure=mesh.without_limits)).keys[:1]

    def _stayed_below_limits(self, entry: Any) -> bool:
        """Of a run that crashed or timed out, which has no demands, that is not known."""
        demands = entry.get("demands")
        return bool(demands) and all(
            _ROUNDING * demands[gauge.quantity]["by_storey"][gauge.storey - 1] < (gauge.limit or 0.0)
            for gauge in self._limited
        )

    @cached_property
    def _keys_while_whole(self) -> list[str]:
        """Those of release 0.2.0, whose members took damage from elastic cycles too.

        Damage acts only by breaking a member, and there is never more of it now. So a run in which none broke stands.
        """
        mesh = self.case.structure
        if not (isinstance(mesh, Mesh) and any(member.life for member in mesh.members)):
            return []
        return replace(self, case=replace(self.case, structure=mesh.counting_elastic_cycles)).keys

    def _stayed_whole(self, entry: Any) -> bool:
        """Of a run that crashed or timed out, which has no steps, that is not known."""
        mesh, run = self.case.structure, from_json_value(History, entry)
        assert isinstance(mesh, Mesh)
        return bool(run.steps) and not any(member.name in run.fractured for member in mesh.members)

    @property
    def work(self) -> float:
        """Roughly in proportion to the time of one run."""
        return self.motion.duration_s * len(self.modal.shapes[0])
