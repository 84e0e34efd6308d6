"""Gauges: named quantities whose peaks a run keeps. At its limit, one ends the run or breaks the part that it reads.

Nodes, elements, members and springs are referred to by their position in the mesh.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar, Literal

from huntfill.keys import Keyed
from huntfill.mesh.life import Life

Measure = Literal["deformation", "force"]

DEVICE_DEFORMATION = "device_deformation"
# What the gauges of members measure: the name in results, and the title in reports
QUANTITIES = {
    "column_buckling": "column's axial force over its buckling resistance",
    "column_buckling_with_bending": "column's axial force and bending over its buckling resistance",
    "column_shortening": "column's shortening over its height",
    "core_strain": "core's strain",
    "core_cumulative_ductility": "core's cumulative ductility",
    DEVICE_DEFORMATION: "device's deformation over its capacity",
    "brace_buckling": "brace's axial force over its buckling resistance",
    "link_rotation": "link's rotation (rad)",
    "hinge_rotation": "hinge's rotation (rad)",
    "panel_rotation": "panel zone's rotation (rad)",
    "tab_rotation": "shear tab's rotation (rad)",
}


@dataclass(frozen=True)
class Movement(Keyed):
    """Of a node in one freedom, from the ground or from the node `base`."""

    key_kind: ClassVar[str] = "movement"
    first_fields = "node freedom base"

    node: int
    freedom: int
    base: int | None = None


@dataclass(frozen=True)
class ElementResponse(Keyed):
    """In the element's basic system, whose components are axial, at i and at j. A truss or a spring has one."""

    key_kind: ClassVar[str] = "element"
    first_fields = "element measure component"

    element: int
    measure: Measure
    component: int = 0


@dataclass(frozen=True)
class SpringResponse(Keyed):
    key_kind: ClassVar[str] = "spring"
    first_fields = "spring measure"

    spring: int
    measure: Measure = "deformation"


@dataclass(frozen=True)
class Stretch(Keyed):
    """Of a member's chord, for as long as the member is whole."""

    key_kind: ClassVar[str] = "stretch"
    first_fields = "member"

    member: int


@dataclass(frozen=True)
class PlasticTravel(Keyed):
    """The sum of the changes of a member's plastic stretch, each way, for as long as it is whole."""

    key_kind: ClassVar[str] = "plastic travel"
    first_fields = "member stiffness"

    member: int
    stiffness: float  # elastic, in kN/m


@dataclass(frozen=True)
class Compression(Keyed):
    """An element's axial force, and zero in tension."""

    key_kind: ClassVar[str] = "compression"
    first_fields = "element"

    element: int


@dataclass(frozen=True)
class Interaction(Keyed):
    """A column's compression and end moments over its buckling resistances, by `solvers.gauging.interaction`."""

    key_kind: ClassVar[str] = "interaction"
    first_fields = "foot top in_plane_kN out_of_plane_kN moment_kNm amplification"

    foot: int  # its first element
    top: int  # and its last
    in_plane_kN: float
    out_of_plane_kN: float
    moment_kNm: float
    amplification: float  # the moment counts for this share more when the compression is `in_plane_kN`


Sensor = Movement | ElementResponse | SpringResponse | Stretch | PlasticTravel | Compression | Interaction


@dataclass(frozen=True)
class Gauge(Keyed):
    """Its value is `scale` times the largest size among its sensors' readings.

    One with a `member` is a demand on that member. One without is a quantity that a script's model file names.
    At its `limit` the run ends as a collapse, unless it `breaks`: then it has one sensor, a `Stretch` or a spring's
    deformation, and that member or spring loses its strength. So it does at the end of `life`, which is in metres.
    """

    first_fields = "quantity sensors scale member storey limit breaks life"

    quantity: str
    sensors: tuple[Sensor, ...]
    scale: float = 1.0
    member: str = ""
    storey: int = 0  # from 1
    limit: float | None = None
    breaks: bool = False
    life: Life | None = None

    def __post_init__(self) -> None:
        first = self.sensors[0]
        is_on_part = isinstance(first, Stretch) or (isinstance(first, SpringResponse) and first.measure != "force")
        if (self.life and not self.breaks) or (self.breaks and (len(self.sensors) > 1 or not is_on_part)):
            raise ValueError(f"the gauge {self.quantity} must break, and read the deformation of one member or spring")

    @property
    def acts(self) -> bool:
        return self.limit is not None or self.life is not None

    @property
    def broken_spring(self) -> int | None:
        """The spring that it can break."""
        first = self.sensors[0]
        return first.spring if self.breaks and self.acts and isinstance(first, SpringResponse) else None
