"""Laws from the arguments of OpenSees's uniaxialMaterial command, and back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import takewhile
from typing import Any

from huntfill.laws.borrowed import Borrowed
from huntfill.laws.concrete01 import Concrete01
from huntfill.laws.concrete02 import Concrete02
from huntfill.laws.elastic import Elastic
from huntfill.laws.elastic_pp import ElasticPP
from huntfill.laws.equations import Equations, Lookup, Wrapper
from huntfill.laws.fatigue import Fatigued
from huntfill.laws.hardening import Hardening
from huntfill.laws.init_strain import InitStrain
from huntfill.laws.law import Law, UnsupportedMaterial
from huntfill.laws.min_max import MinMax
from huntfill.laws.parallel import Parallel
from huntfill.laws.scaled import Scaled
from huntfill.laws.self_centering import SelfCentering
from huntfill.laws.series import Series
from huntfill.laws.steel01 import Steel01
from huntfill.laws.steel02 import Steel02
from huntfill.laws.viscous import Viscous
from huntfill.laws.viscous_damper import ViscousDamper

# The laws that stand in for OpenSees's materials
OWN_LAWS: list[type[Equations] | type[Wrapper]] = [
    Concrete01,
    Concrete02,
    Elastic,
    ElasticPP,
    Fatigued,
    Hardening,
    InitStrain,
    MinMax,
    Parallel,
    Scaled,
    SelfCentering,
    Series,
    Steel01,
    Steel02,
    Viscous,
    ViscousDamper,
]

# Materials whose first argument is another's tag, and those that take tags up to their first flag
_WRAP_ONE = (
    "Damper", "DamperMaterial", "DuctileFracture", "Fatigue", "InitStrain", "InitStrainMaterial", "InitStress",
    "InitStressMaterial", "MinMax", "MinMaxMaterial", "Multiplier", "PathIndependent", "Penalty", "SimpleFracture",
    "SimpleFractureMaterial", "TensionOnly",
)  # fmt: skip
_WRAP_MANY = ("Parallel", "Series")
# These read other parts of an OpenSees model, such as an element, a backbone or the clock, which a lone copy lacks.
_NEED_A_MODEL = (
    "Backbone", "Continuum", "ContinuumUniaxial", "Creep", "CreepShrinkageACI209", "LimitState", "OOHysteretic",
    "PinchingLimitState", "PinchingLimitStateMaterial", "PyLiq1", "QzLiq1", "TzLiq1", "TDConcrete", "TDConcreteEXP",
    "TDConcreteMC10", "TDConcreteMC10NL", "TDConcreteNL",
)  # fmt: skip


def law_of(material: str, arguments: Sequence[Any], lookup: Lookup) -> Law:
    """From the arguments after the tag. It is one of our own if that covers them all, and is otherwise borrowed."""
    if material in _NEED_A_MODEL:
        raise UnsupportedMaterial(f"the material {material}, which reads other parts of an OpenSees model")
    if not arguments:
        raise UnsupportedMaterial(f"the material {material} with no arguments")
    for kind in OWN_LAWS:
        names = kind.materials if issubclass(kind, Wrapper) else (kind.material,)
        if material in names and (law := kind.read(list(arguments), lookup)):
            return law
    tags = int(material in _WRAP_ONE)
    if material in _WRAP_MANY:
        tags = len(list(takewhile(lambda argument: not isinstance(argument, str), arguments)))
    borrowed = Borrowed(material, (*map(lookup, arguments[:tags]), *arguments[tags:]))
    if any(command[0] == "Series" for command in commands_of(borrowed)):
        raise UnsupportedMaterial(f"the material {material}, which would need OpenSees's own Series")
    return borrowed


def laws_of(commands: Iterable[Sequence[Any]]) -> dict[int, Law]:
    """By their tags, from whole argument lists: a material, its tag, and the rest."""
    laws: dict[int, Law] = {}

    def lookup(tag: int) -> Law:
        if tag not in laws:
            raise UnsupportedMaterial(f"a material that wraps the material {tag}, which is not defined before it")
        return laws[tag]

    for material, tag, *arguments in commands:
        laws[tag] = law_of(material, arguments, lookup)
    return laws


def commands_of(law: Law) -> list[list[Any]]:
    """The argument lists that define it, with tags from 1. The last is the law itself."""
    commands: list[list[Any]] = []

    def define(material: str, /, *arguments: Any) -> int:
        commands.append([material, len(commands) + 1, *arguments])
        return len(commands)

    law.opensees(define)
    return commands


def runnable(law: Law) -> Equations | Wrapper | Borrowed:
    """The law itself if the native solver's points can run it, or else what its OpenSees materials stand for."""
    if isinstance(law, Wrapper | Borrowed) or (isinstance(law, Equations) and law.is_covered):
        return law
    return _from_its_materials(law)


@lru_cache(maxsize=1024)
def _from_its_materials(law: Law) -> Equations | Wrapper | Borrowed:
    commands = commands_of(law)
    return runnable(laws_of(commands)[len(commands)])


def initial_tangent(law: Law, of_borrowed: Callable[[Borrowed], float]) -> float:
    """Only OpenSees knows that of a borrowed material."""
    match one := runnable(law):
        case Wrapper():
            return one.initial_tangent([initial_tangent(inner, of_borrowed) for inner in one.inner])
        case Borrowed():
            return of_borrowed(one)
    return one.initial_tangent


def borrowed_in(law: Law) -> list[str]:
    """The materials that the native solver's points would borrow from OpenSees for it."""
    match runnable(law):
        case Borrowed(material):
            return [material]
        case Wrapper(inner=inner):
            return list(dict.fromkeys(material for one in inner for material in borrowed_in(one)))
    return []
