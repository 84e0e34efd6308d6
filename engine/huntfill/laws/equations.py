"""The two sorts of law that the native solver compiles: those with equations, and those that wrap other laws."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import MISSING, astuple, fields
from numbers import Real
from typing import Any, ClassVar, NamedTuple, Self

from huntfill.laws.arithmetic import Named, Response, Values
from huntfill.laws.law import NEVER, DefineMaterial, Law, Thresholds

NO_RANGE = (0.0, 0.0)
NO_EVENTS = Thresholds(NEVER, NEVER, NEVER)

Lookup = Callable[[int], Law]  # from a material's tag


class Traits(NamedTuple):
    """The short cuts that a law allows a solver."""

    elastic: tuple[float, float] = NO_RANGE  # a virgin point may sleep in it: stress is strain times initial tangent
    viscous: bool = False  # it needs the strain rate and the time step


class Equations(Law, kind=None):
    """Its fields are the arguments of the OpenSees material, in their order."""

    material: ClassVar[str]
    argument_counts: ClassVar[tuple[int, ...]] = ()  # that OpenSees takes, if not just all or all that lack a default

    @classmethod
    def read(cls, arguments: Sequence[Any], lookup: Lookup) -> Self | None:
        """From the arguments after the tag. None if these equations do not cover them."""
        own = fields(cls)  # type: ignore[arg-type]
        counts = cls.argument_counts or (len(own), sum(field.default is MISSING for field in own))
        if len(arguments) not in counts or not are_numbers(arguments):
            return None
        law = cls(*map(float, arguments))
        return law if law.is_covered else None

    def opensees(self, define: DefineMaterial) -> int:
        return define(self.material, *(float(v) for v in astuple(self) if v is not None))  # type: ignore[call-overload]

    @property
    def is_covered(self) -> bool:
        """Whether the equations hold for these parameters. If not, OpenSees's own material is borrowed."""
        return True

    @property
    def constants(self) -> dict[str, float]:
        """What `respond` finds in its `law`. Every law of one class must give the same names."""
        return {field.name: getattr(self, field.name) for field in fields(self)}  # type: ignore[arg-type]

    @property
    def virgin(self) -> dict[str, float]:
        """What `respond` finds in its `state`, at first."""
        return {}

    @property
    @abstractmethod
    def initial_tangent(self) -> float: ...

    @property
    def traits(self) -> Traits:
        return Traits()

    @property
    def thresholds(self) -> Thresholds:
        return NO_EVENTS

    @staticmethod
    @abstractmethod
    def respond(law: Named, state: Named, strain: Values, rate: Values, dt: float) -> Response:
        """Take one whole step. `state` is a copy of the committed state: change it to the state at this strain."""


class Wrapper(Law, kind=None):
    """Each inner law takes a strain from `inward`. What `outward` makes of their responses is added up."""

    materials: ClassVar[tuple[str, ...]]  # its names in OpenSees

    @classmethod
    @abstractmethod
    def read(cls, arguments: Sequence[Any], lookup: Lookup) -> Self | None:
        """From the arguments after the tag. None if this wrapper does not cover them."""

    @property
    @abstractmethod
    def inner(self) -> tuple[Law, ...]: ...

    @property
    @abstractmethod
    def constants(self) -> list[dict[str, float]]:
        """For each inner law."""

    @property
    def virgin(self) -> dict[str, float]:
        return {}

    def initial_tangent(self, inner: Sequence[float]) -> float:
        return sum(inner)

    @abstractmethod
    def traits(self, inner: Sequence[Traits]) -> Traits: ...

    @property
    def thresholds(self) -> Thresholds:
        return thresholds_of(self.inner[0])

    @staticmethod
    def inward(law: Named, state: Named, strain: Values, rate: Values) -> tuple[Values, Values]:
        return strain, rate

    @staticmethod
    def settle(law: Named, state: Named, inner: Named) -> None:
        """Change the state, when a step is committed. `inner` has a strain, stress, tangent, damping and initial."""

    @staticmethod
    def outward(law: Named, state: Named, inner: Named) -> Response:
        return inner.stress, inner.tangent, inner.damping


def thresholds_of(law: Law) -> Thresholds:
    return getattr(law, "thresholds", NO_EVENTS)


def yielding_at(low: float, high: float) -> Thresholds:
    return NO_EVENTS._replace(yielded=(low, high))


def overlap(*ranges: tuple[float, float]) -> tuple[float, float]:
    return max(low for low, _ in ranges), min(high for _, high in ranges)


def are_numbers(arguments: Sequence[Any]) -> bool:
    return all(isinstance(argument, Real) and math.isfinite(argument) for argument in arguments)


def flagged_numbers(arguments: Sequence[Any], names: dict[str, str]) -> dict[str, float] | None:
    """Pairs of a flag and a number, by the names of those flags. None if there is anything else."""
    flags, numbers = arguments[::2], arguments[1::2]
    if len(flags) != len(numbers) or not are_numbers(numbers) or any(flag not in names for flag in flags):
        return None
    return {names[flag]: float(number) for flag, number in zip(flags, numbers, strict=True)}


def limit_flags(low: float, high: float) -> list[str | float]:
    return [word for pair in (("-min", float(low)), ("-max", float(high))) if math.isfinite(pair[1]) for word in pair]  # type: ignore[misc]
