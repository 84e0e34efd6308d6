"""A user's own OpenSeesPy model: its description, and the files that build it."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import Field, SerializeAsAny, model_validator

from huntfill.building.design_keys import MAX_STOREYS
from huntfill.codes.code import Seismic
from huntfill.errors import InputError
from huntfill.keys import digest_of
from huntfill.mesh.deformation import Skeleton
from huntfill.mesh.parts import Damping, Floor, Mesh, heights_and_weights
from huntfill.quantities import KILONEWTONS, METRES
from huntfill.serialisation import to_json_value
from huntfill.user_models.cross_check import USE_OPENSEES
from huntfill.user_models.outline import Outline
from huntfill.user_models.script_facts import ScriptCheck, ScriptCorrections
from huntfill.validated import Settings

SCRIPT_KILONEWTONS = KILONEWTONS | {"mN": 1e-6}  # that of kg and mm; in a table's title it would mean MN

REVISION = 2  # raise it with any change to how scripts are measured, mended or integrated that alters their results
Positive = Annotated[float, Field(gt=0)]
Mode = Annotated[int, Field(ge=1, le=6)]
_Drift = Annotated[float, Field(gt=0, le=0.5)]
LevelDrifts = tuple[_Drift, _Drift, _Drift]
LengthUnit = Literal["m", "cm", "mm", "in", "ft"]
ForceUnit = Literal["kN", "N", "mN", "MN", "kip", "lbf", "tf"]


class UserFrame(Settings):
    """What the `build()` function of a model script returns. Lists run from the ground up, in the script's units.

    Parameters
    ----------
    floor_nodes : sequence of int
        A node of each floor.
    storey_heights, floor_weights : sequence of float
        In `length_unit` and `force_unit`.
    length_unit : {"m", "cm", "mm", "in", "ft"}
    force_unit : {"kN", "N", "mN", "MN", "kip", "lbf", "tf"}
    seismic : Seismic or dict
        The design action.
    damping_ratio : float or None
        Rayleigh damping, as a ratio of critical. None keeps whatever the script has set.
    damping_modes : (int, int), default (1, 3)
    damping_stiffness : {"committed", "initial"}, default "committed"
    direction : {1, 2, 3}, default 1
        The axis of shaking and pushing.
    name : str, optional
        By default the script's file name.
    depends_on : sequence of str
        Files that OpenSees itself reads.
    second_direction : {1, 2, 3}, optional
        The other horizontal axis of a 3D model, which is then shaken by pairs of components.
    corner_nodes : sequence of sequence of int
        Further vertical lines whose drifts count: a node of each floor for each.
    level_drifts : (float, float, float), optional
        The storey drifts of immediate occupancy, life safety and collapse prevention that suit its system.

    Examples
    --------
    >>> huntfill.UserFrame(
    ...     floor_nodes=[3], storey_heights=[160], floor_weights=[200], length_unit="in", force_unit="kip",
    ...     seismic=dict(ag_g=0.24, ground="B", q=3), damping_ratio=0.02,
    ... ).damping_modes
    (1, 3)
    """

    floor_nodes: tuple[int, ...] = Field(min_length=1, max_length=MAX_STOREYS)
    storey_heights: tuple[Positive, ...]
    floor_weights: tuple[Positive, ...]
    length_unit: LengthUnit
    force_unit: ForceUnit
    seismic: SerializeAsAny[Seismic]
    damping_ratio: float | None = Field(ge=0, le=0.3)
    damping_modes: tuple[Mode, Mode] = (1, 3)
    damping_stiffness: Literal["committed", "initial"] = "committed"
    direction: Literal[1, 2, 3] = 1
    name: str | None = Field(default=None, min_length=1, max_length=100)
    depends_on: tuple[str, ...] = ()
    second_direction: Literal[1, 2, 3] | None = None
    corner_nodes: tuple[tuple[int, ...], ...] = Field(default=(), max_length=20)
    level_drifts: LevelDrifts | None = None

    @property
    def axes(self) -> tuple[int, ...]:
        """Those that are shaken: its direction; and in two directions, the other and the vertical."""
        first, second = self.direction, self.second_direction
        return (first, second, 6 - first - second) if second else (first,)

    @model_validator(mode="after")
    def _plausible(self) -> UserFrame:
        if not len(self.floor_nodes) == len(self.storey_heights) == len(self.floor_weights):
            raise ValueError("floor_nodes, storey_heights and floor_weights need one entry for each floor")
        if any(len(line) != len(self.floor_nodes) for line in self.corner_nodes):
            raise ValueError("each list in corner_nodes needs one node for each floor")
        if self.level_drifts and list(self.level_drifts) != sorted(self.level_drifts):
            raise ValueError("list level_drifts in rising order")
        if self.second_direction == self.direction:
            raise ValueError("second_direction must differ from direction")
        if not all(0.1 <= height * METRES[self.length_unit] <= 100 for height in self.storey_heights):
            raise ValueError(f"storey_heights must be 0.1 to 100 m; are they really in {self.length_unit}?")
        return self


@dataclass(frozen=True)
class UserModel:
    """A model script with all that it needs, so that it can run on another machine.

    That is copies of its local files if it has a `build()`, and its commands if a model file names it.

    Attributes
    ----------
    root : str
        The folder that holds all the files.
    script : str
        Relative to `root`, like the keys of `files`.
    files : dict of str to bytes
    frame : UserFrame
        What the script's `build()` returned, or what its model file says and what was found.
    defaults, arguments : dict
        The arguments that `build()` takes, with those of their defaults that are numbers; and those it is called with.
    measured : ScriptCheck
    mends
        What its analyses put right, as `measured` explains.
    mesh, outline, opensees_pace
        Internal, and no part of the API. `measured.native_lacks` says whether the native solver can run the script.

    Examples
    --------
    >>> huntfill.load_model("models/oscillator.py").frame.floor_nodes
    (2,)
    """

    root: str
    script: str
    files: dict[str, bytes] = field(repr=False)
    frame: UserFrame
    defaults: dict[str, float | None] = field(default_factory=dict)
    arguments: dict[str, float] = field(default_factory=dict)
    measured: ScriptCheck = field(default_factory=ScriptCheck, repr=False)
    mends: ScriptCorrections = field(default_factory=ScriptCorrections, repr=False)
    mesh: Mesh | None = field(default=None, repr=False, compare=False)
    outline: Outline | None = field(default=None, repr=False, compare=False)
    opensees_pace: float = field(default=0.0, repr=False, compare=False)  # processor seconds for one of shaking

    def required_mesh(self) -> Mesh:
        if self.mesh is None:
            lacks = "; ".join(self.measured.native_lacks)
            raise InputError(f"{self.script}: the native solver cannot run it, for it lacks: {lacks}. {USE_OPENSEES}")
        return self.mesh

    @property
    def skeleton(self) -> Skeleton:
        heights_m = heights_and_weights(self.floors)[0]
        return self.outline.skeleton(heights_m) if self.outline else Skeleton.of(None, heights_m)

    @property
    def floors(self) -> tuple[Floor, ...]:
        frame = self.frame
        return tuple(
            Floor((node,), height * METRES[frame.length_unit], weight * SCRIPT_KILONEWTONS[frame.force_unit])
            for node, height, weight in zip(frame.floor_nodes, frame.storey_heights, frame.floor_weights, strict=True)
        )

    @property
    def damping(self) -> Damping | None:
        frame = self.frame
        ratio = frame.damping_ratio
        return None if ratio is None else Damping(ratio, frame.damping_modes, frame.damping_stiffness)

    def warnings(self) -> list[str]:
        return list(self.measured.warnings)

    def along(self, direction: int) -> UserModel:
        return replace(self, frame=self.frame.model_copy(update={"direction": direction, "second_direction": None}))

    @property
    def sways(self) -> list[tuple[int, int, float]]:
        """A script's members are not known."""
        return []

    @property
    def hashes(self) -> dict[str, str]:
        return {name: hashlib.sha256(data).hexdigest() for name, data in self.files.items()}

    @property
    def analysed_frame(self) -> dict[str, Any]:
        """The part of its description that changes its response."""
        return self.frame.model_dump(exclude={"name", "seismic", "depends_on", "level_drifts"}, exclude_defaults=True)

    @cached_property
    def digest(self) -> str:
        """A script may take its description from outside its files, so that is part of the key too."""
        return digest_of([self.script, self.hashes, self.analysed_frame, self.arguments, REVISION])

    def description(self) -> dict[str, Any]:
        """Enough to tell that a script is the same."""
        return self.frame.model_dump(mode="json") | {
            "script": self.script,
            "files": self.hashes,
            "measured": to_json_value(replace(self.measured, inputs=())),  # results keep those with all others
        }


Structure = Mesh | UserModel
