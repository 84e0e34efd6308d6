"""Telling a campaign on OpenSees how much time the native solver would save."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from huntfill.campaign.case import Case
from huntfill.user_models.user_model import UserModel

_FRAME_PACE = 0.045  # processor seconds on OpenSees for each storey of one of our frames, and each second of a record
_LONG_S = 900.0  # for our own frames, a shorter campaign is not worth the advice
_LONG_FOR_SCRIPTS_S = 60.0  # compiling, and comparing a script with OpenSees, can take half of that
_SPEED_UP = 20


def native_advice(cases: Sequence[Case]) -> Callable[[float], str] | None:
    """A function of the work ahead, whose text is empty if that is too little. None if a model cannot run there."""
    scripts = [case.model for case in cases if isinstance(case.model, UserModel)]
    if any(script.mesh is None for script in scripts):
        return None
    paces = [script.opensees_pace / len(script.floors) for script in scripts]
    pace = float(np.mean(paces + [_FRAME_PACE] * (len(cases) - len(scripts))))
    return partial(_advice, pace, _LONG_FOR_SCRIPTS_S if scripts else _LONG_S)


def _advice(pace: float, least_s: float, work: float) -> str:
    if (seconds := pace * work) <= least_s:
        return ""
    return (
        f"On OpenSees this campaign needs roughly {_spelt(seconds)} of processor time. The native solver should be able"
        f" to run it, and would save about {_spelt(seconds * (1 - 1 / _SPEED_UP))} of that:\n"
        "add --solver native, and --audit 8 to repeat some of its runs on OpenSees."
    )


def _spelt(seconds: float) -> str:
    size, unit = (3600, "hours") if seconds >= 7200 else (60, "minutes") if seconds >= 120 else (1, "seconds")
    return f"{float(f'{seconds / size:.2g}'):g} {unit}"
