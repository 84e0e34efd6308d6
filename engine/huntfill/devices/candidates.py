"""The laws that are tried: each OpenSees material with its free parameters and their bounds.

Parameters are ratios to the test's own scales, so the search is the same in any units and at any size.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import NamedTuple

from huntfill.errors import InputError, suggestion

_OUT_OF_REACH = 100.0  # amplitudes
_ENDLESS = 1e6  # amplitudes of travel, for an energy that is never used up

Values = Mapping[str, float]


class Scales(NamedTuple):
    stiffness: float
    force: float  # at yield, roughly
    amplitude: float
    travel: float


class Parameter(NamedTuple):
    name: str
    low: float
    start: float
    high: float
    is_scale: bool = False  # searched by its logarithm
    is_shared: bool = False  # two laws in parallel start with a share each


@dataclass(frozen=True)
class Form:
    """A material with some of its arguments free. The others are fixed or tied."""

    material: str
    parameters: tuple[Parameter, ...]
    arguments: Callable[[Values, Scales], tuple[float, ...]]  # those after the tag


Candidate = tuple[Form, ...]  # in parallel

_STIFFNESS = Parameter("stiffness", 0.01, 1.0, 4.0, is_scale=True, is_shared=True)
_STRENGTH = Parameter("strength", 0.02, 1.0, 3.0, is_scale=True, is_shared=True)
_HARDENING = Parameter("hardening", 1e-4, 0.02, 0.7, is_scale=True)
_STEEL = (_STIFFNESS, _STRENGTH, _HARDENING)
_CYCLIC_STEEL = (
    Parameter("cR1", 0.3, 0.9, 0.97),
    Parameter("cR2", 0.02, 0.15, 3.0, is_scale=True),
    Parameter("a1", 0.0, 0.02, 0.2),
    Parameter("a3", 0.0, 0.02, 0.2),
)
_IMK = (*_STEEL, Parameter("negative", 0.25, 1.0, 4.0, is_scale=True))
_SOFTENING = (
    Parameter("to_cap", 0.02, 0.4, 2.0, is_scale=True),
    Parameter("past_cap", 0.05, 1.0, 20.0, is_scale=True),
    Parameter("residual", 0.01, 0.2, 0.9),
    Parameter("strength_life", 0.1, 3.0, 300.0, is_scale=True),
    Parameter("stiffness_life", 0.1, 10.0, 300.0, is_scale=True),
)
_PINCHING = (Parameter("kappa_force", 0.01, 0.4, 0.99), Parameter("kappa_deformation", 0.01, 0.5, 0.99))
_RELOADING = Parameter("reloading_life", 0.1, 10.0, 300.0, is_scale=True)


def _steel02(values: Values, scales: Scales) -> tuple[float, ...]:
    curvature = 20.0, values.get("cR1", 0.925), values.get("cR2", 0.15)
    isotropic = values.get("a1", 0.0), 1.0, values.get("a3", 0.0), 1.0
    strength, stiffness = values["strength"] * scales.force, values["stiffness"] * scales.stiffness
    return strength, stiffness, values["hardening"], *curvature, *isotropic


def _backbones(values: Values, scales: Scales) -> tuple[float, ...]:
    """Without the parameters of softening, the cap is out of reach."""
    stiffness = values["stiffness"] * scales.stiffness
    to_cap, past_cap = (values.get(name, _OUT_OF_REACH) * scales.amplitude for name in ("to_cap", "past_cap"))
    found = [stiffness]
    for ratio in (1.0, values["negative"]):
        strength = ratio * values["strength"] * scales.force
        cap_ratio = 1 + values["hardening"] * stiffness * to_cap / strength
        ultimate = strength / stiffness + 2 * _OUT_OF_REACH * scales.amplitude
        found += [to_cap, past_cap, ultimate, strength, cap_ratio, values.get("residual", 0.5)]
    return tuple(found)


def _lambdas(values: Values, scales: Scales, *names: str) -> list[float]:
    """The energy that each deterioration can take, over the yield force."""
    return [values[name] * scales.travel if name in values else _ENDLESS * scales.amplitude for name in names]


def _imk_bilin(values: Values, scales: Scales) -> tuple[float, ...]:
    lambdas = _lambdas(values, scales, "strength_life", "strength_life", "stiffness_life")
    return *_backbones(values, scales), *lambdas, *[1.0] * 5  # three exponents and two rates


def _imk_pinching(values: Values, scales: Scales) -> tuple[float, ...]:
    lambdas = _lambdas(values, scales, "strength_life", "strength_life", "reloading_life", "stiffness_life")
    return *_backbones(values, scales), *lambdas, *[1.0] * 6, values["kappa_force"], values["kappa_deformation"]


def _self_centering(values: Values, scales: Scales) -> tuple[float, ...]:
    stiffness = values["stiffness"] * scales.stiffness
    return stiffness, values["hardening"] * stiffness, values["strength"] * scales.force, values["flag"]


_PLAIN_STEEL02 = Form("Steel02", _STEEL, _steel02)
_STEEL02 = Form("Steel02", (*_STEEL, *_CYCLIC_STEEL), _steel02)
_FLAG = Form("SelfCentering", (*_STEEL, Parameter("flag", 0.01, 0.5, 1.0)), _self_centering)
_STABLE_IMK = (Form("IMKBilin", _IMK, _imk_bilin), Form("IMKPinching", (*_IMK, *_PINCHING), _imk_pinching))
_SOFTENING_IMK = (
    Form("IMKBilin", (*_IMK, *_SOFTENING), _imk_bilin),
    Form("IMKPinching", (*_IMK, *_PINCHING, *_SOFTENING, _RELOADING), _imk_pinching),
)
MATERIALS = ("Steel02", "IMKBilin", "IMKPinching", "SelfCentering")


def candidates(may_soften: bool, is_cyclic: bool, materials: tuple[str, ...] = ()) -> list[Candidate]:
    """Those alone come first. Given `materials`, only the candidates of just those."""
    forms = (_STEEL02, *(_SOFTENING_IMK if may_soften else _STABLE_IMK), _FLAG)
    if not (is_cyclic or materials):  # one push shows no pinching and no flag
        return [(forms[0],), (forms[1],), *combinations_with_replacement(forms[:2], 2)]
    found = [*((form,) for form in forms), (_PLAIN_STEEL02, _FLAG), *combinations_with_replacement(forms, 2)]
    return [one for one in found if not materials or sorted(form.material for form in one) == sorted(materials)]


def law_name(candidate: Candidate) -> str:
    return "+".join(form.material for form in candidate)


def materials_in(law: str) -> tuple[str, ...]:
    known, names = {name.lower(): name for name in MATERIALS}, [name.strip() for name in law.split("+")]
    unknown = [name for name in names if name.lower() not in known]
    if unknown or len(names) > 2:
        hint = suggestion(unknown[0], MATERIALS) if unknown else ""
        raise InputError(f"--law {law}: give one of {', '.join(MATERIALS)}, or two joined by +.{hint}")
    return tuple(known[name.lower()] for name in names)
