"""A model's assessment as one flat row."""

from __future__ import annotations

import math
from typing import Any, get_args

from huntfill.assessment.collapse import WithInterval
from huntfill.results.defensible import proportional_q
from huntfill.results.summary import ModelAssessment
from huntfill.results.tabular import InWords

_PLAIN = (
    "measure", "scaling", "collapse_drift", "t1_s", "period_s", "q_design", "s_mt_g", "cmr", "ssf", "beta_records",
    "beta_total", "acmr_required", "passed", "within_noise", "ductility",
)  # fmt: skip


def assessment_row(name: str, found: ModelAssessment, records: int) -> dict[str, Any]:
    """`q_caveat` says why its proportional q means little, where it does."""
    varied, shown = found.variation, proportional_q(found.q, found)
    row: dict[str, Any] = {"model": name, "varied_from": varied and varied.model, "setting": varied and varied.setting}
    value = varied and (str(varied.value) if isinstance(varied.value, list | tuple | dict) else varied.value)
    row |= {"value": value, "records": records, **{key: getattr(found, key) for key in _PLAIN}}
    row["overstrength"] = found.pushover.overstrength
    for key in get_args(WithInterval):
        low, high = found.intervals.get(key, (None, None))
        row |= {key: getattr(found, key), f"{key}_low": low, f"{key}_high": high}
    row |= {"q_caveat": shown.words if isinstance(shown, InWords) else "", "censored": len(found.censored)}
    row |= {f"runs_{outcome}": count for outcome, count in found.outcomes.items()}
    row["warnings"] = " | ".join(found.warnings)
    return {key: None if isinstance(one, float) and math.isnan(one) else one for key, one in row.items()}
