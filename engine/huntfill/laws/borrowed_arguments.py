"""What is known of the arguments of the commonest borrowed materials, from OpenSees's manual. None is needed to run."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from huntfill.laws.equations import NO_EVENTS, are_numbers, yielding_at
from huntfill.laws.law import NEVER, Law, Thresholds

# A letter for each number: e for a strain, k for a modulus, and a dot for what does not change with the scale of strain
_POWERS = {"e": 1, "k": -1, ".": 0}
_BILIN = ("k....eeee....eeee..ee..", "k....eeee....eeee..ee...")
_IMK = "k" + "eee..." * 2
_NUMBERS = {
    "Bilin": _BILIN,
    "Bilin02": _BILIN,
    "ElasticBilin": ("kke", "kkekke"),
    "ElasticPPGap": ("k.e", "k.e."),
    "ENT": ("k",),
    "Hardening": ("k.kkk",),
    "Hysteretic": tuple(".e" * points + "." * others for points in (4, 6) for others in (4, 5)),
    "IMKBilin": (_IMK + "eee" + "." * 5,),
    "IMKPeakOriented": (_IMK + "eeee" + "." * 6,),
    "IMKPinching": (_IMK + "eeee" + "." * 8,),
    "MultiLinear": tuple("e." * points for points in range(2, 50)),
    "Pinching4": (".e" * 4 + "." * 19, ".e" * 8 + "." * 22),
    "SelfCentering": ("kk..e", "kk..ee", "kk..ee."),
    "SteelMPF": ("..k.....", "..k........."),
    "UVCuniaxial": tuple("k..k.k." + "kk" * backstresses for backstresses in range(1, 9)),
}
_RATIOS_AFTER_FLAGS = {"Steel4": ".k"}
_ONLY_LAWS = ("TensionOnly", "PathIndependent")


def strain_powers(material: str, arguments: Sequence[Any]) -> list[float] | None:
    """The power of the scale of strain by which each argument changes, if that is known."""
    numbers = next((len(list(run)) for is_word, run in groupby(arguments, _is_word) if not is_word), 0)
    if material == "BoucWen" and len(arguments) == numbers == 9:
        return [0, -1, 0, -arguments[2], -arguments[2], 0, -1, -1, -1]
    if material in _ONLY_LAWS and all(isinstance(argument, Law) for argument in arguments):
        letters = ""
    elif material in _RATIOS_AFTER_FLAGS:
        letters = _RATIOS_AFTER_FLAGS[material]
    elif material == "ElasticMultiLinear" and "-strain" in arguments:
        letters = _multilinear_letters(arguments)
    elif all(map(_is_word, arguments[numbers:])) and (
        fitting := [n for n in _NUMBERS.get(material, ()) if len(n) == numbers]
    ):
        letters = fitting[0]
    else:
        return None
    return [_POWERS[letter] for letter in letters.ljust(len(arguments), ".")]


def _is_word(argument: Any) -> bool:
    return isinstance(argument, str)


def _multilinear_letters(arguments: Sequence[Any]) -> str:
    """A viscosity may come before the flags."""
    letters, letter = "", "k"
    for argument in arguments:
        if _is_word(argument):
            letter = "e" if argument == "-strain" else "."
        letters += "." if _is_word(argument) else letter
    return letters


def stiffness_among(material: str, arguments: Sequence[Any]) -> float:
    """At rest, in tension. It is NaN for a material that is not named here."""
    if strain_powers(material, arguments) is None:
        return math.nan
    match material:
        case "Bilin" | "Bilin02" | "IMKBilin" | "IMKPeakOriented" | "IMKPinching" | "SelfCentering" | "UVCuniaxial":
            return float(arguments[0])
        case "BoucWen":
            return float(arguments[1] * (arguments[0] + (1 - arguments[0]) * arguments[5]))
        case "Steel4":
            return float(arguments[1])
        case "SteelMPF":
            return float(arguments[2])
        case "Hysteretic" | "Pinching4" if arguments[1]:
            return float(arguments[0] / arguments[1])
        case "MultiLinear" if arguments[0]:
            return float(arguments[1] / arguments[0])
    return math.nan


def thresholds_among(material: str, arguments: Sequence[Any]) -> Thresholds:
    """For the events of a spring. A material that is not named here reports none."""
    a = [abs(argument) if are_numbers([argument]) else argument for argument in arguments]
    if strain_powers(material, a) is None:
        return NO_EVENTS
    match material:
        case "Bilin" | "Bilin02" if a[0]:
            return _of_hinge((a[4] / a[0], a[14], a[20]), (a[3] / a[0], a[13], a[19]))
        case "IMKBilin" | "IMKPeakOriented" | "IMKPinching" if a[0]:
            return _of_hinge((a[10] / a[0], a[7], a[9]), (a[4] / a[0], a[1], a[3]))
        case "Hysteretic":
            half = 6 if len(a) >= 16 else 4
            return _of_envelope(a[half : 2 * half], a[:half])
        case "Pinching4":
            return _of_envelope(a[8:16] if len(a) > 30 else a[:8], a[:8])
        case "Steel4" if a[1]:
            return yielding_at(-a[0] / a[1], a[0] / a[1])
        case "SteelMPF" if a[2]:
            return yielding_at(-a[1] / a[2], a[0] / a[2])
        case "UVCuniaxial" if a[0]:
            return yielding_at(-a[1] / a[0], a[1] / a[0])
        case "MultiLinear":
            return yielding_at(-a[0], a[0])
    return NO_EVENTS


def _of_hinge(*sides: tuple[float, float, float]) -> Thresholds:
    """The negative side and the positive: the yield, plastic and ultimate rotation."""
    negative, positive = ((first, first + plastic, ultimate) for first, plastic, ultimate in sides)
    return Thresholds(*((-low, high) for low, high in zip(negative, positive, strict=True)))


def _of_envelope(*sides: Sequence[float]) -> Thresholds:
    """Each side has a stress and a strain in turn. It caps at its greatest stress, if it then falls."""

    def cap(side: Sequence[float]) -> float:
        stress, strain = max(zip(side[::2], side[1::2], strict=True))
        return strain if side[-2] < stress else NEVER[1]

    negative, positive = sides
    return Thresholds((-negative[1], positive[1]), (-cap(negative), cap(positive)), NEVER)
