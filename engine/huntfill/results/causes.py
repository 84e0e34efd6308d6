"""What ended a record: the frame's instability, the drift limit, or a member.

A run stops at the drift cap whether or not the frame was falling, so the run below it must tell which. A frame that
is losing its stability goes from a moderate drift to any limit within one small step of intensity. One that is
only stopped by the limit was already near it.
"""

from __future__ import annotations

from huntfill.campaign.runs import Run
from huntfill.campaign.tracer import DRIFT_BRACKET
from huntfill.results.criterion import DECLARED, DRIFT_LIMIT, EITHER, INSTABILITY, UNFINISHED

_NEAR_THE_LIMIT = 0.85  # the last survival's drift, scaled in proportion to the collapse's intensity, over the limit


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
