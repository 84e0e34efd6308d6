"""The keys of any frame with braces, and the braces that they describe."""

from __future__ import annotations

import math
from abc import abstractmethod
from typing import Annotated, Any, ClassVar, NamedTuple, TypeVar

from pydantic import AfterValidator, Field

from huntfill.building.building import Building, Storey
from huntfill.building.design_keys import MAX_STOREYS
from huntfill.building.distributions import Distribution
from huntfill.building.section_keys import Grade
from huntfill.building.strokes import Stroke
from huntfill.members.brace_ends import with_sized_ends
from huntfill.members.brace_modelling import BraceModelling, StiffnessFactor, StrainFactor
from huntfill.members.brace_rating import ModelledBrace
from huntfill.members.rating import RATING_DRIFT, MemberRating
from huntfill.members.roles import BEAM, COLUMN, STEEL_SETTINGS, Role
from huntfill.mesh import catalogue
from huntfill.mesh.modelling import Modelling
from huntfill.mesh.sections import RestrainedCore

_BRACE_SETTINGS = tuple(key for key in BraceModelling.model_fields if key not in Modelling.model_fields)
BRACE = Role("brace", "brace_steel", "brace_fy_MPa", STEEL_SETTINGS + _BRACE_SETTINGS)

_CORE_KEYS = ("brb_stiffness_factor", "brb_strain_factor")  # of a storey, in place of those of [modelling]
_CORE_RULE = "by the fatigue rule of Zsarnóczay and Vigh (2017)"


class Diagonal(NamedTuple):
    """Where a diagonal meets the floor below and the floor above, in bays from the frame's left column."""

    bottom: float
    top: float


class BracedStorey(Storey):
    brace: Annotated[str, AfterValidator(lambda written: catalogue.section(written).name)] | None = None
    brb_stiffness_factor: StiffnessFactor = None
    brb_strain_factor: StrainFactor = None

    @property
    def is_restrained(self) -> bool:
        return self.brace is not None and isinstance(self.section("brace"), RestrainedCore)


def with_cores_as_analysed(stored: dict[str, Any]) -> dict[str, Any]:
    """A stored model that lacks `core_strain_limit` was analysed without one."""
    has_cores = any(isinstance(catalogue.section(storey["brace"]), RestrainedCore) for storey in stored["storey"])
    return stored | {"modelling": ({"core_strain_limit": 0.0} if has_cores else {}) | stored["modelling"]}


class DiagonalFrame(Building):
    """The geometry of any frame with diagonals."""

    @abstractmethod
    def diagonals(self, storey: int, bay: int = 0) -> tuple[Diagonal, ...]:
        """Storeys and bays count from 0."""

    def storey_diagonals(self, storey: int) -> list[Diagonal]:
        """Of all bays."""
        return [diagonal for bay in range(self.bays) for diagonal in self.diagonals(storey, bay)]

    @property
    def is_crossed(self) -> bool:
        """Whether each diagonal is held at its middle by the other."""
        return False

    @classmethod
    def as_analysed(cls, stored: dict[str, Any]) -> dict[str, Any]:
        return super().as_analysed(with_cores_as_analysed(stored))

    def brace_length_m(self, storey: int) -> float:
        """Between work points."""
        diagonal = self.diagonals(storey)[0]
        return math.hypot((diagonal.top - diagonal.bottom) * self.bay_m, self.storey[storey].height_m)

    def buckling_length_m(self, storey: int) -> float:
        """As the design check takes it."""
        return self.brace_length_m(storey) * (self.design.brace_buckling_ratio or (0.5 if self.is_crossed else 1.0))

    def brace_slope(self, storey: int) -> tuple[float, float]:
        """The cosine and the sine of the storey's diagonals."""
        sine = self.storey[storey].height_m / self.brace_length_m(storey)
        return math.sqrt(1 - sine**2), sine

    def outline(self, storey: int) -> list[Stroke]:
        braces = self.storey_diagonals(storey)
        return [*super().outline(storey), *(Stroke("brace", brace, (storey, storey + 1)) for brace in braces)]


class BracedFrame(DiagonalFrame):
    roles: ClassVar[tuple[Role, ...]] = (BRACE, COLUMN, BEAM)

    brace_steel: Grade | None = None
    modelling: BraceModelling = BraceModelling()
    storey: tuple[BracedStorey, ...] = Field(min_length=1, max_length=MAX_STOREYS)

    def brace_modelling(self, storey: int) -> BraceModelling:
        """With the values that this storey gives its restrained braces."""
        own = {key: value for key in _CORE_KEYS if (value := self.storey[storey].value(key)) is not None}
        return self.modelling.model_copy(update=own) if own else self.modelling

    def modelled_brace(self, storey: int) -> ModelledBrace:
        section, fy = self.storey[storey].section("brace"), self.expected_fy("brace")
        crossed = self.is_crossed and not isinstance(section, RestrainedCore)
        brace = ModelledBrace(self.brace_modelling(storey), section, fy, self.brace_length_m(storey), crossed)
        return with_sized_ends(brace, self.buckling_length_m(storey)) if self.modelling.brace_ends == "sized" else brace

    def ratings(self) -> list[MemberRating]:
        found = []
        for index, storey in enumerate(self.storey):
            found.append(
                self.modelled_brace(index).rating(
                    index + 1, RATING_DRIFT * storey.height_m * self.brace_slope(index)[0]
                )
            )
        return found

    def value_of(self, setting: str) -> float | None:
        m = self.modelling
        derived = {
            "brace_bow": m.unfactored_bow,
            "brace_notional_moment": m.notional_moment,
            "brb_compression_hardening": m.brb_compression_hardening or m.brb_hardening,
            "brb_compression_isotropic": m.compression_isotropic,
            "brb_stiffness_factor": 1 / m.core_compliance,
            "brb_strain_factor": 1 / m.core_share,
        }
        return derived.get(setting, super().value_of(setting))

    def usual_uncertainty(self) -> dict[str, Distribution]:
        found, braces = super().usual_uncertainty(), [self.modelled_brace(index) for index in range(len(self.storey))]
        if scatter := max((brace.endurance.scatter for brace in braces if brace.endurance), default=0):
            found["fracture_range_factor"] = Distribution(beta=scatter)
        if any(brace.buckling for brace in braces):
            found["brace_bow_factor" if self.modelling.brace_ends == "sized" else "brace_bow"] = Distribution(
                beta=0.67, per="member"
            )
        return found

    def modelled_as(self) -> str:
        rules = {
            "fitted": "break as a whole by huntfill's rule fitted to laboratory tests",
            "seki-simpson": "break as a whole by the rule of Seki and Simpson (2025)",
            "fibre": "break fibre by fibre in low-cycle fatigue",
        }
        m, restrained = self.modelling, {storey.is_restrained for storey in self.storey}
        of_cores = "in low-cycle fatigue, by the fibre rule" if m.rule == "fibre" else _CORE_RULE
        kinds = {
            False: f"corotational braces that buckle, and {rules[m.rule] if m.fatigue else 'never break'}",
            True: "buckling-restrained braces as trusses, whose cores "
            + (f"break {of_cores}" if m.fatigue else "never break"),
        }
        return ", and ".join((super().modelled_as(), *(kinds[kind] for kind in sorted(restrained))))


BracedT = TypeVar("BracedT", bound=BracedFrame)
