"""What ended a record: the frame's instability, the drift limit, or a member.

A run stops at the drift cap whether or not the frame was falling, so the run below it must tell which. A frame that
is losing its stability goes from a moderate drift to any limit within one small step of intensity. One that is
only stopped by the limit was already near it. The same holds of a member that breaks at a limit: it does so in
every fall, but is the cause only if the run below had brought it near.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from huntfill.campaign.runs import Run
from huntfill.campaign.tracer import DRIFT_BRACKET
from huntfill.mesh.gauges import DEVICE_DEFORMATION
from huntfill.results.criterion import DECLARED, DRIFT_LIMIT, EITHER, INSTABILITY, UNFINISHED

_NEAR_THE_LIMIT = 0.85  # the last survival's drift, scaled in proportion to the collapse's intensity, over the limit
_KEPT_DIGITS = 0.9995  # a demand is rounded to four
SMALL_GAIN = 1.1  # of intensity: a frame that outlives an event by less was ended with it
CORE_STRAIN_LIMIT = "core strain limit"
_BREAKS = {"core_strain": CORE_STRAIN_LIMIT, DEVICE_DEFORMATION: "device's capacity"}


class Ending(NamedTuple):
    cause: str
    member: str = ""
    storey: int = 0  # of a member whose limit stopped the run


def ending_of(collapse: Run, stood: Sequence[Run], drift: float, breaking: Mapping[str, float]) -> Ending:
    """`stood` holds the survivals below it, by rising intensity, and `breaking` the limits at which members break."""
    cause, limit = cause_of(collapse, stood[-1] if stood else None, drift), collapse.history.limit
    if limit and cause == limit.cause:
        return Ending(cause, limit.part, limit.storey)
    breaks = (_break_before(collapse, stood, quantity, at) for quantity, at in breaking.items())
    return next(filter(None, breaks), Ending(cause))


def _break_before(collapse: Run, stood: Sequence[Run], quantity: str, limit: float) -> Ending | None:
    runs = [run for run in (*stood, collapse) if quantity in run.history.demands]
    peaks = [run.history.demands[quantity].peak for run in runs]
    broke = [peak >= _KEPT_DIGITS * limit for peak in peaks]
    if quantity not in collapse.history.demands or not broke[-1]:
        return None
    place = broke.index(True)
    if collapse.sa_g > SMALL_GAIN * runs[place].sa_g:
        return None
    if runs[place] is collapse:
        step = collapse.sa_g / runs[place - 1].sa_g
        if not place or step > DRIFT_BRACKET or peaks[place - 1] * step < _NEAR_THE_LIMIT * limit:
            return None
    return Ending(_BREAKS.get(quantity, quantity.replace("_", " ")), collapse.history.demands[quantity].member)


def cause_of(collapse: Run, survival: Run | None, drift: float) -> str:
    """Of a record's weakest run that counts as collapse at this drift, given its strongest survival below that."""
    history = collapse.history
    if history.max_drift < drift:
        if history.limit:
            return history.limit.cause
        return DECLARED if history.outcome == "collapsed" else UNFINISHED
    if history.outcome == "survived":
        return DRIFT_LIMIT
    if survival is None or collapse.sa_g > DRIFT_BRACKET * survival.sa_g:
        return EITHER
    in_proportion = survival.history.max_drift * collapse.sa_g / survival.sa_g
    return DRIFT_LIMIT if in_proportion >= _NEAR_THE_LIMIT * drift else INSTABILITY
