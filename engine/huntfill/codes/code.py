"""What a design code must tell the analysis, the assessment and the design."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import ClassVar, Literal, Self

from numpy.typing import ArrayLike

from huntfill.quantities import Array
from huntfill.standards.p695 import Category
from huntfill.validated import Choice, changed

Framing = Literal["moment", "eccentric", "restrained", "other"]  # as formulas for the period tell them apart

REFERENCE_RETURN_PERIOD_YEARS = 475.0
USUAL_DAMAGE_REDUCTION = 0.5
MCE_FACTOR = 1.5  # of the maximum considered earthquake over the design earthquake


class DesignCode(ABC):
    """The seismic action of one code at one site. Spectra are in g at 5% damping, and periods in s."""

    title: ClassVar[str]
    factor_symbol: ClassVar[str] = "q"  # of the behaviour factor
    reference_note: ClassVar[str] = ""  # for the methods, if `reference_g` is not the code's own

    @abstractmethod
    def elastic_g(self, periods_s: ArrayLike) -> Array:
        """The elastic spectrum that the frame is designed for, with its importance."""

    @abstractmethod
    def design_g(self, periods_s: ArrayLike, floor: float = 0.2) -> Array:
        """The reduced spectrum. `floor` is its lower bound over the ground's acceleration, if the code has one."""

    @property
    @abstractmethod
    def corner_s(self) -> float:
        """The period at which the plateau ends."""

    @property
    @abstractmethod
    def behaviour_factor(self) -> float: ...

    @abstractmethod
    def with_behaviour_factor(self, q: float) -> Self: ...

    def reference_g(self, periods_s: ArrayLike) -> Array:
        """What the site exceeds once in REFERENCE_RETURN_PERIOD_YEARS."""
        return self.elastic_g(periods_s)

    @property
    def reference_corner_s(self) -> float:
        """Where the plateau of `reference_g` ends."""
        return self.corner_s

    @property
    def damage_reduction(self) -> float:
        """Nu: the share of the design drift at which damage is checked."""
        return USUAL_DAMAGE_REDUCTION

    def mce_g(self, periods_s: ArrayLike) -> Array:
        return MCE_FACTOR * self.elastic_g(periods_s)

    def period_s(self, t1_s: float, height_m: float) -> float:
        """The period at which the intensity, S_MT and the spectral shape factor are taken."""
        return t1_s

    def for_framing(self, framing: Framing) -> Self:
        """Called by the building, for a code whose period depends on it."""
        return self

    def least_base_shear(self, t1_s: float, height_m: float) -> float | None:
        """Over the weight, if the code scales the modes' forces up to that of a formula."""
        return None

    @property
    def p695_category(self) -> Category | None:
        return None

    @property
    def ground_acceleration_g(self) -> float:
        return float(self.elastic_g(0.0))


CODES: dict[str, type[Seismic]] = {}


class Seismic(Choice, DesignCode):
    """The design action, and the behaviour factor that the frame was designed for.

    Parameters
    ----------
    code : str, default "ec8-2004"
        Or "ec8-2024" or "asce7-16". It decides the other keys; those of EN 1998-1:2004 follow.
    ag_g : float
        Reference peak ground acceleration on rock (g).
    ground : {"A", "B", "C", "D", "E"}
        Ground type.
    q : float
        Behaviour factor of the design.
    spectrum_type : {1, 2}, default 1
    importance : float, default 1.0
        Importance factor.

    Examples
    --------
    >>> site = huntfill.Seismic(ag_g=0.24, ground="B", q=4)
    >>> round(float(site.elastic_g(0.3)), 2)
    0.72
    """

    selector = "code"
    choices = CODES
    factor_key: ClassVar[str] = "q"  # the key that holds the behaviour factor

    code: str = "ec8-2004"

    @property
    def behaviour_factor(self) -> float:
        return self.value(self.factor_key)

    def with_behaviour_factor(self, q: float) -> Self:
        return changed(self, "design", **{self.factor_key: q})
