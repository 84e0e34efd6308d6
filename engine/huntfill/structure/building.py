"""A model file: the building as the engineer describes it."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from huntfill.errors import Problems
from huntfill.inputs.toml import read_toml
from huntfill.standards import ec8
from huntfill.structure import catalogue
from huntfill.structure.bracing import Bracing
from huntfill.structure.modelling import Modelling
from huntfill.structure.sections import Axis, RestrainedCore, Section
from huntfill.validated import Settings, validate

MAX_STOREYS = 200
MAX_BAYS = 10

Role = Literal["brace", "column", "beam"]
ROLES: tuple[Role, ...] = ("brace", "column", "beam")
Fixity = Literal["fixed", "pinned"]


def _bending_section(written: str) -> str:
    found = catalogue.section(written)
    if isinstance(found, RestrainedCore):
        raise ValueError(f"'{written}' can only be a brace")
    return found.name


def _grade(written: object) -> object:
    return written.replace(" ", "").upper() if isinstance(written, str) else written


Grade = Annotated[Literal["S235", "S275", "S355", "S420", "S460"], BeforeValidator(_grade)]
_BraceName = Annotated[str, AfterValidator(lambda written: catalogue.section(written).name)]
_ShapeName = Annotated[str, AfterValidator(_bending_section)]


class Seismic(Settings):
    """The EC8 design action and the behaviour factor that the frame was designed for."""

    ag_g: float = Field(ge=0.01, le=1.5)
    ground: ec8.Ground
    q: float = Field(ge=1, le=20)
    spectrum_type: Literal[1, 2] = 1
    importance: float = Field(default=1.0, ge=0.5, le=2)

    @property
    def spectrum(self) -> ec8.Spectrum:
        return ec8.Spectrum.of(self.ag_g * self.importance, self.ground, self.spectrum_type)


class Storey(Settings):
    """Members may be left out only in a file given to `design`."""

    height_m: float = Field(ge=1, le=20)
    weight_kN: float = Field(ge=10, le=500_000)
    brace: _BraceName | None = None
    column: _ShapeName | None = None
    beam: _ShapeName | None = None

    def section(self, role: Role) -> Section:
        return catalogue.section(getattr(self, role))


class DesignRules(Settings):
    """The [design] table: the linear model and the nationally determined values of `check` and `design`."""

    method: Literal["response-spectrum", "lateral-force"] = "response-spectrum"
    combination: Literal["srss", "cqc"] = "srss"
    base: Fixity | None = None
    beam_load_kN_m: float | None = Field(default=None, ge=0, le=500)
    column_load_kN: float | None = Field(default=None, ge=0, le=20_000)
    beam_restraint_m: float = Field(default=0.0, ge=0, le=30)
    brace_buckling_ratio: float | None = Field(default=None, ge=0.2, le=1)
    hollow_finish: Literal["hot", "cold"] = "hot"
    drift_limit: float = Field(default=0.0075, ge=0.001, le=0.03)
    damage_reduction: float = Field(default=0.5, ge=0.1, le=1)
    theta_limit: float = Field(default=0.2, ge=0.1, le=0.3)
    spectrum_floor: float = Field(default=0.2, ge=0, le=1)
    omega_spread: float = Field(default=1.25, ge=1, le=10)
    gamma_ov: float = Field(default=1.25, ge=1, le=2)
    gamma_pb: float = Field(default=0.3, ge=0, le=1)
    gamma_m0: float = Field(default=1.0, ge=1, le=1.5)
    gamma_m1: float = Field(default=1.0, ge=1, le=1.5)
    column_group_storeys: int = Field(default=2, ge=1, le=MAX_STOREYS)


class Building(Settings):
    """One braced frame of a building, with its share of the weight."""

    name: str = Field(min_length=1, max_length=100)
    bracing: Bracing
    bay_m: float = Field(ge=1, le=30)
    steel: Grade
    frames_per_direction: int = Field(ge=1, le=100)
    bays: int = Field(default=1, ge=1, le=MAX_BAYS)
    diagonals_joined: bool = True
    base: Fixity = "fixed"
    beam_ends: Fixity = "pinned"
    column_axis: Axis = "strong"
    gravity_share: float = Field(default=0.0, ge=0, le=1)
    brace_steel: Grade | None = None
    beam_steel: Grade | None = None
    column_steel: Grade | None = None
    seismic: Seismic
    modelling: Modelling = Modelling()
    design: DesignRules = DesignRules()
    storey: tuple[Storey, ...] = Field(min_length=1, max_length=MAX_STOREYS)

    @model_validator(mode="before")
    @classmethod
    def _refuse_quickly(cls, data: object) -> object:
        if isinstance(data, dict) and isinstance(data.get("storey"), list) and len(data["storey"]) > MAX_STOREYS:
            raise ValueError(f"{len(data['storey'])} storeys are over the limit of {MAX_STOREYS}")
        return data

    def nominal_fy(self, role: Role) -> float:
        """Yield stress of the grade (kN/m2)."""
        return float((getattr(self, f"{role}_steel") or self.steel)[1:]) * 1e3

    def expected_fy(self, role: Role) -> float:
        """Yield stress of the nonlinear model (kN/m2)."""
        expected = getattr(self.modelling, f"{role}_fy_MPa")
        return self.nominal_fy(role) if expected is None else expected * 1e3

    def require_members(self, source: str | Path) -> None:
        problems = Problems()
        for number, storey in enumerate(self.storey, start=1):
            for role in ROLES:
                if getattr(storey, role) is None:
                    problems.add(f"{source}: storey[{number}].{role}: give a section, or let `huntfill design` choose.")
        problems.raise_if_any()


def read_building(path: Path, members_required: bool = True) -> Building:
    building = validate(Building, read_toml(path), path)
    if members_required:
        building.require_members(path)
    return building
