"""Archetypes that the user designs: what a calibration needs to know of them, however they are given."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from huntfill.campaign.case import Case
from huntfill.study.scripts import built_digest
from huntfill.systems import Building


@dataclass(frozen=True)
class OwnDesign:
    """One archetype at one q. Without a case, `origin` says why it has no design."""

    case: Case | None
    origin: str

    @cached_property
    def digest(self) -> str | None:
        """Of what shapes its response. A script's variables count only through what they build."""
        if self.case is None:
            return None
        model = self.case.model
        return self.case.structure.digest if isinstance(model, Building) else built_digest(model)


class OwnDesigns(ABC):
    groups: dict[str, str]  # each archetype's name, with its own performance group if it has one
    warnings: tuple[str, ...] = ()
    listed_qs: tuple[float, ...] = ()  # from the top down; none if there is a design for any q

    @abstractmethod
    def at(self, q: float) -> dict[str, OwnDesign]: ...

    @abstractmethod
    def first_cases(self) -> list[Case]:
        """Those that were loaded to check the input."""

    @abstractmethod
    def model_files(self, q: float, out: Path) -> list[str]:
        """Of a trial whose folder is `out`. Those that do not exist yet are written there."""


def as_archetype(case: Case, name: str, q: float) -> Case:
    """Neither the name nor q changes its response."""
    model, seismic = case.model, case.seismic.with_behaviour_factor(q)
    changes = {"name": name, "seismic": seismic}
    if isinstance(model, Building):
        model = model.model_copy(update=changes)
    else:
        model = replace(model, frame=model.frame.model_copy(update=changes))
    return Case.of(model, case.history)
