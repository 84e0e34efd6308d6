"""A model file: the building as the engineer describes it, with what all lateral systems have in common.

A building is data: its keys, and what follows from them. Storeys, bays and column lines count from 0.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, ClassVar, Self, TypeVar

from pydantic import Field, PrivateAttr, SerializeAsAny, model_validator

from huntfill.building.design_keys import MAX_STOREYS, DesignRules, Fixity
from huntfill.building.distributions import Distribution
from huntfill.building.grades import EXPECTED_FY_MPA, NOMINAL_FY_MPA, WITH_FULL_WALL
from huntfill.building.gravity_frame import GravityFrame
from huntfill.building.section_keys import Grade, ShapeName, bending_shape
from huntfill.building.strokes import Stroke
from huntfill.codes.code import Framing, Seismic
from huntfill.errors import Problems
from huntfill.members.devices import SizedDevice
from huntfill.members.rating import MemberRating
from huntfill.members.roles import BEAM, COLUMN, Role
from huntfill.mesh import catalogue, hss
from huntfill.mesh.modelling import Modelling
from huntfill.mesh.sections import Axis, Corners, Section, Shape
from huntfill.standards.fema356 import DriftLevels
from huntfill.us_units import WrittenKeys
from huntfill.validated import Choice, Settings, changed

MAX_BAYS = 10
MAX_FRAMES = 100


class Storey(Settings):
    """Members may be left out only in a file given to `design`."""

    height_m: float = Field(ge=1, le=20)
    weight_kN: float = Field(ge=10, le=500_000)
    gravity_kN: float | None = Field(default=None, ge=0, le=1_000_000)
    column: ShapeName | None = None
    beam: ShapeName | None = None
    splice_m: float | None = Field(default=None, ge=0.3, le=20)
    hollow_corners: Corners | None = None

    def section(self, role: str) -> Section:
        return catalogue.with_corners(catalogue.section(self.value(role)), self.hollow_corners)

    def shape(self, role: str) -> Shape:
        """Of a member that bends."""
        return catalogue.with_corners(bending_shape(self.value(role)), self.hollow_corners)


SYSTEMS: dict[str, type[Building]] = {}  # filled by systems.registry


class Building(Choice):
    """One frame of a building, with its share of the weight.

    It takes the keys of a model file, with tables as dictionaries. docs/files.md lists them all.

    Parameters
    ----------
    name : str
        Names the results.
    system : str, default "concentric"
        Or "moment", "eccentric", "dual", "shared-dual" or "device". Each adds keys of its own, such as `bracing`.
    bay_m : float
        Width of a bay (m).
    steel : str
        Grade, from "S235" to "S460", or an American one such as "A992".
    frames_per_direction : int
        The number of frames that share the building's weight.
    seismic : Seismic or dict
        The design action.
    storey : sequence of dict
        From the ground up: `height_m`, `weight_kN` of the whole floor, and the sections.

    Examples
    --------
    >>> storey = dict(height_m=3.5, weight_kN=3000, brace="SHS100x6", column="HEB200", beam="IPE400")
    >>> frame = huntfill.Building(
    ...     name="shop", bracing="x", bay_m=6, steel="S355", frames_per_direction=2,
    ...     seismic=dict(ag_g=0.24, ground="B", q=4), storey=[storey, storey],
    ... )
    >>> frame.storey[1].brace
    'SHS100x6'
    """

    selector = "system"
    choices = SYSTEMS
    roles: ClassVar[tuple[Role, ...]] = (COLUMN, BEAM)
    detail_keys: ClassVar[tuple[str, ...]] = ()  # of a storey: what sizing chooses beside the sections
    file_keys: ClassVar[tuple[str, ...]] = ()  # those that may name a file in place of a table
    archetype_defaults: ClassVar[Mapping[str, Any]] = {}  # for the keys that [archetypes] leaves out

    name: str = Field(min_length=1, max_length=100)
    system: str = "concentric"
    bay_m: float = Field(ge=1, le=30)
    steel: Grade
    frames_per_direction: int = Field(ge=1, le=MAX_FRAMES)
    bays: int = Field(default=1, ge=1, le=MAX_BAYS)
    base: Fixity = "fixed"
    beam_ends: Fixity = "pinned"
    column_axis: Axis = "strong"
    gravity_share: float = Field(default=0.0, ge=0, le=1)
    beam_steel: Grade | None = None
    column_steel: Grade | None = None
    seismic: SerializeAsAny[Seismic]
    modelling: Modelling = Modelling()
    design: DesignRules = DesignRules()
    gravity_frame: GravityFrame | None = None
    storey: tuple[Storey, ...] = Field(min_length=1, max_length=MAX_STOREYS)

    _written: WrittenKeys = PrivateAttr(default=WrittenKeys())

    @model_validator(mode="wrap")
    @classmethod
    def _remember_units(cls, data: Any, handler: Callable[[Any], Self]) -> Self:
        building = handler(data)
        if isinstance(data, Mapping):
            building._written = WrittenKeys.of(data)
        return building

    @property
    def written_keys(self) -> WrittenKeys:
        return self._written

    @model_validator(mode="before")
    @classmethod
    def _refuse_quickly(cls, data: object) -> object:
        if isinstance(data, dict) and isinstance(data.get("storey"), list) and len(data["storey"]) > MAX_STOREYS:
            raise ValueError(f"{len(data['storey'])} storeys are over the limit of {MAX_STOREYS}")
        return data

    @model_validator(mode="after")
    def _gravity_frame_fits(self) -> Self:
        frame = self.gravity_frame
        for role, names in (("column", frame.column), ("beam", frame.beam)) if frame else ():
            if names and len(names) not in (1, len(self.storey)):
                raise ValueError(
                    f"gravity_frame.{role}: give one section, or one for each of {len(self.storey)} storeys"
                )
        return self

    @model_validator(mode="after")
    def _splices_fit(self) -> Self:
        for number, storey in enumerate(self.storey, start=1):
            if storey.splice_m and (number == 1 or storey.splice_m > storey.height_m - 0.3):
                raise ValueError(
                    f"storey[{number}].splice_m: a splice joins this storey's column to the one below, and lies at"
                    " least 0.3 m under the floor above"
                )
        return self

    @model_validator(mode="after")
    def _tell_the_code_its_framing(self) -> Self:
        self.__dict__["seismic"] = self.seismic.for_framing(self.framing)
        return self

    @model_validator(mode="after")
    def _count_full_walls(self) -> Self:
        """The name of a section says which wall it has, so the grade is written into it."""
        self.__dict__.update(self._of_full_walled_grade(hss.with_full_wall))
        return self

    def without_implied_walls(self) -> Self:
        """To be given another grade, or written to a file where that may happen."""
        return self.model_copy(update=self._of_full_walled_grade(hss.with_design_wall))

    def _of_full_walled_grade(self, renamed: Callable[[str], str]) -> dict[str, Any]:
        """The tables that name such members, with their sections renamed."""
        roles = [role.name for role in self.roles if self.grade(role.name) == WITH_FULL_WALL]
        tables: dict[str, Any] = {}
        if roles:
            tables["storey"] = tuple(
                storey.model_copy(update={role: renamed(storey.value(role)) for role in roles if storey.value(role)})
                for storey in self.storey
            )
        if (frame := self.gravity_frame) and COLUMN.name in roles:
            tables["gravity_frame"] = frame.model_copy(update={"column": tuple(map(renamed, frame.column))})
        return tables

    @property
    def framing(self) -> Framing:
        return "other"

    @property
    def has_moment_bays(self) -> bool:
        """Among its `bays`."""
        return self.framing == "moment"

    @property
    def is_symmetric(self) -> bool:
        """Whether it resists a push from either side alike."""
        return True

    @property
    def drift_levels(self) -> DriftLevels | None:
        """A system that names none is judged at a braced frame's, with a warning."""
        return None

    @property
    def label(self) -> str:
        """Starts the name of an archetype."""
        return self.system

    @property
    def bracing_in_words(self) -> str:
        """Empty if the name of its system says all."""
        return ""

    @property
    def system_in_words(self) -> str:
        return ", ".join(filter(None, (self.system, self.bracing_in_words)))

    def beam_load_kN(self, storey: int) -> float:
        """On one bay of the nonlinear model."""
        if self.modelling.design_loads and self.design.beam_load_kN_m is not None:
            return self.design.beam_load_kN_m * self.bay_m
        return self.floor_load_kN(storey) * self.gravity_share / self.bays

    @property
    def column_load_kN(self) -> float:
        """On each column of the nonlinear model, from each floor."""
        return (self.design.column_load_kN or 0.0) * self.modelling.design_loads

    def load_on_frame_kN(self, storey: int) -> float:
        return self.bays * self.beam_load_kN(storey) + (self.bays + 1) * self.column_load_kN

    def with_frames(self, frames: int) -> Self:
        """The same building on so many frames. They share its gravity frame, and strips of floor that overlap."""
        gravity_frame = self.gravity_frame and self.gravity_frame.times(self.frames_per_direction / frames)
        found = self.model_copy(update={"frames_per_direction": frames, "gravity_frame": gravity_frame})
        loads = self.design.model_dump(include={"beam_load_kN_m", "column_load_kN"}, exclude_none=True)
        on_frame = self.width_m * loads.get("beam_load_kN_m", 0.0) + (self.bays + 1) * loads.get("column_load_kN", 0.0)
        share = min(map(found.floor_load_kN, range(len(self.storey))))
        if on_frame <= share:
            return found
        loads = {key: math.floor(100 * load * share / on_frame) / 100 for key, load in loads.items()}
        return found.model_copy(update={"design": self.design.model_copy(update=loads)})

    @property
    def width_m(self) -> float:
        return self.bays * self.bay_m

    def floor_load_kN(self, storey: int) -> float:
        """One frame's share of the floor's gravity load."""
        keys = self.storey[storey]
        return (keys.weight_kN if keys.gravity_kN is None else keys.gravity_kN) / self.frames_per_direction

    @classmethod
    def as_analysed(cls, stored: dict[str, Any]) -> dict[str, Any]:
        """The keys of a model in stored results, with those that its release lacked set to what that release did."""
        return stored | {"modelling": {"column_buckling_limit": 0.0} | stored["modelling"]}

    @classmethod
    def role(cls, name: str) -> Role:
        return next(role for role in cls.roles if role.name == name)

    def section_names(self, storey: int) -> dict[str, str]:
        """By role, of those that are given."""
        return {role.name: name for role in self.roles if (name := self.storey[storey].value(role.name))}

    def grade(self, role: str) -> str:
        return self.value(self.role(role).grade_key) or self.steel

    def nominal_fy(self, role: str) -> float:
        """Yield stress of the grade (kN/m2)."""
        return NOMINAL_FY_MPA[self.grade(role)] * 1e3

    def expected_fy(self, role: str) -> float:
        """Yield stress of the nonlinear model (kN/m2)."""
        by_grade = EXPECTED_FY_MPA if self.modelling.yield_stress == "expected" else NOMINAL_FY_MPA
        return (self.modelling.value(self.role(role).fy_key) or by_grade[self.grade(role)]) * 1e3

    def with_modelling(self, source: str | Path, **values: Any) -> Self:
        return self.model_copy(update={"modelling": changed(self.modelling, source, **values)}) if values else self

    def value_of(self, setting: str) -> float | None:
        """Of a modelling setting, also where its default depends on the model. Stating this value changes nothing."""
        role = next((role for role in self.roles if role.fy_key == setting), None)
        return self.expected_fy(role.name) / 1e3 if role else self.modelling.value(setting)

    def roles_with(self, setting: str) -> tuple[str, ...]:
        """Of the members that may each have a value of their own."""
        return tuple(role.name for role in self.roles if role.takes(setting))

    def usual_uncertainty(self) -> dict[str, Distribution]:
        """docs/uncertainty.md gives the sources."""
        found = {role.fy_key: Distribution(beta=0.07) for role in self.roles if role.required}
        return found | ({"damping_ratio": Distribution(beta=0.4)} if self.modelling.damping_ratio else {})

    def require_members(self, source: str | Path) -> None:
        problems = Problems()
        for number, storey in enumerate(self.storey, start=1):
            for role in self.roles:
                if role.required and storey.value(role.name) is None:
                    place = f"{source}: storey[{number}].{role.name}"
                    problems.add(f"{place}: give a section, or let `huntfill design` choose.")
        problems.raise_if_any()

    def unused_tables(self) -> list[str]:
        """Named tables that no storey refers to."""
        return []

    def files_read(self) -> dict[str, Path]:
        """By their `file_keys`, those that still hold what was read from them."""
        return {}

    def devices(self) -> list[SizedDevice]:
        """One of each storey's."""
        return []

    def ratings(self) -> list[MemberRating]:
        return []

    def member_warnings(self) -> list[str]:
        """Where members go beyond what their rules were made for. `systems.frame` has the hinges'."""
        return list(dict.fromkeys(warning for rating in self.ratings() for warning in rating.warnings))

    def elevation(self, storey: int) -> list[Stroke]:
        beside = self.gravity_frame.outline(storey, self.width_m, self.bay_m) if self.gravity_frame else []
        return self.outline(storey) + beside

    def outline(self, storey: int) -> list[Stroke]:
        """Of the lateral system alone."""
        columns = [Stroke("column", (line, line), (storey, storey + 1)) for line in range(self.bays + 1)]
        return [*columns, Stroke("beam", (0, self.bays), (storey + 1, storey + 1))]

    def modelled_as(self) -> str:
        """For the methods section of the report."""
        return "force-based fibre columns and beams of Menegotto-Pinto steel"


BuildingT = TypeVar("BuildingT", bound=Building)
