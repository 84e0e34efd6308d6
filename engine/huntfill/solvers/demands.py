"""What a run keeps of its members' gauges."""

from __future__ import annotations

from dataclasses import dataclass

from huntfill.mesh.deformation import element_name
from huntfill.mesh.gauges import QUANTITIES


@dataclass(frozen=True)
class Demand:
    """The peak of one quantity among the members that have it.

    Attributes
    ----------
    member : str
        The one in which it was largest.
    by_storey : tuple of float
        The largest in each storey, from the ground up, to four digits. Zero where no member has it.
    """

    member: str
    by_storey: tuple[float, ...]

    @property
    def peak(self) -> float:
        return max(self.by_storey)


@dataclass(frozen=True)
class LimitReached:
    """The limit that ended an analysis as a collapse.

    Attributes
    ----------
    quantity : str
        Such as "column_buckling", or the name of a script's quantity.
    limit : float
    member : str
        Empty for a script's quantity.
    storey : int
        Of the member, from 1.
    element : int or None
        For a script's quantity of elements: the tag of the one that reached the limit.
    """

    quantity: str
    limit: float
    member: str = ""
    storey: int = 0
    element: int | None = None

    @property
    def part(self) -> str:
        """The name of the member or the element, if there is one."""
        return self.member if self.element is None else element_name(self.element)

    @property
    def cause(self) -> str:
        """In a few words, which are the same for all members of its kind."""
        return self.quantity.replace("_", " ") if self.member else self.quantity

    def __str__(self) -> str:
        if not self.member:
            return f"{self.quantity} reached {self.limit:g}" + f" in {self.part}" * bool(self.part)
        return f"{self.member}: the {QUANTITIES.get(self.quantity, self.cause)} reached {self.limit:g}"
