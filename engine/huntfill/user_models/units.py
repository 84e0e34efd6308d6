"""The units that a model file states for its script, held against gravity, the storeys' heights and steel's modulus."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from numbers import Real

import numpy as np

from huntfill.errors import InputError
from huntfill.quantities import METRES, G
from huntfill.user_models.commands import Command
from huntfill.user_models.user_model import SCRIPT_KILONEWTONS

_GRAVITY_OVER_WEIGHT = (0.8, 1.35)  # of a frame that carries its own floors
_NEXT_TO_NONE = 0.05  # of the weight, like the next
_NO_FRAME_CARRIES = 0.015
_STOREY_M = (2.0, 12.0)
_STEEL_KPA = (185e6, 220e6)
# Where a command has Young's modulus: the count of its leading arguments
_MODULUS_AT = {
    ("element", "elasticBeamColumn"): 5,
    ("element", "ModElasticBeam2d"): 5,
    ("uniaxialMaterial", "Steel02"): 3,
    ("uniaxialMaterial", "Steel01"): 3,
    ("uniaxialMaterial", "Steel4"): 3,
}


def length_units_that_fit(gravity_over_mass: float, heights: Sequence[float]) -> list[str]:
    """Those in which the script's load over its mass is about g, and its storeys have a usual height."""
    low, high = _GRAVITY_OVER_WEIGHT
    return [
        unit
        for unit, metres in METRES.items()
        if low <= gravity_over_mass * metres / G <= high and _usual(heights, unit)
    ]


def force_units_that_fit(commands: Iterable[Command], length_unit: str) -> list[str]:
    """Those in which some member has steel's modulus."""
    moduli = set(_moduli(commands))
    low, high = _STEEL_KPA
    return [
        unit
        for unit, kilonewtons in SCRIPT_KILONEWTONS.items()
        if any(low <= modulus * kilonewtons / METRES[length_unit] ** 2 <= high for modulus in moduli)
    ]


def unit_warnings(
    length_unit: str, force_unit: str, gravity_over_mass: float, heights: Sequence[float], commands: Iterable[Command]
) -> Iterator[str]:
    """Raises if both gravity and the heights speak for another unit of length, or the masses for another g."""
    fitting = length_units_that_fit(gravity_over_mass, heights)
    storey = f"its typical storey is {np.median(heights) * METRES[length_unit]:.3g} m high"
    if fitting and length_unit not in fitting:
        text = (
            f"its gravity load over its mass is {gravity_over_mass:.4g}, which is about g in {fitting[0]}/s2, not in"
            f" {length_unit}/s2"
        )
        if not _usual(heights, length_unit):
            raise InputError(f"length_unit: {text}; and in {length_unit}, {storey}. Is it in {fitting[0]}?")
        yield f"Check length_unit: {text}."
    elif not _usual(heights, length_unit):
        yield f"Check length_unit and the floors: in {length_unit}, {storey}."
    elif cause := _wrong_g(gravity_over_mass, length_unit):
        share = gravity_over_mass * METRES[length_unit] / G
        text = (
            f"its masses weigh {1 / share:.0f} times its gravity load, so they seem to be {cause}. Divide weights by"
            f" g = {G / METRES[length_unit]:.5g} {length_unit}/s2."
        )
        if share < _NO_FRAME_CARRIES:
            raise InputError(text)
        yield f"Check the masses: {text}"
    elif (forces := force_units_that_fit(commands, length_unit)) and force_unit not in forces:
        yield f"Check force_unit: its members have the modulus of steel in {' or '.join(forces)}, not in {force_unit}."


def _wrong_g(gravity_over_mass: float, length_unit: str) -> str:
    """What its masses are, if they are far too heavy and a usual slip explains by just how much."""
    low, high = _GRAVITY_OVER_WEIGHT
    if gravity_over_mass * METRES[length_unit] / G >= _NEXT_TO_NONE:
        return ""
    slips = {1.0: "weights that were never divided by g"}
    slips |= {G / metres: f"weights divided by g in {unit}/s2" for unit, metres in METRES.items()}
    return next((words for divisor, words in slips.items() if low <= gravity_over_mass / divisor <= high), "")


def _usual(heights: Sequence[float], unit: str) -> bool:
    return not heights or bool(_STOREY_M[0] <= np.median(heights) * METRES[unit] <= _STOREY_M[1])


def _moduli(commands: Iterable[Command]) -> Iterator[float]:
    for command in commands:
        at = _MODULUS_AT.get((command.name, str(command.args[0]))) if command.args else None
        if at and at < len(command.args) and isinstance(modulus := command.args[at], Real):
            yield float(modulus)
