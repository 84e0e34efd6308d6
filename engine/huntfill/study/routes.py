"""q by four routes, each with what it assumes."""

from __future__ import annotations

from typing import Any

from huntfill.assessment.collapse import Assessment
from huntfill.assessment.settings import AssessmentSettings

_PROPORTIONAL = "capacity is inversely proportional to q"


def q_routes(found: Assessment, pushover_q: float | None, settings: AssessmentSettings) -> dict[str, dict[str, Any]]:
    yield_drift = "P695's effective yield drift" if settings.yield_drift == "p695" else "the drift at Vmax"
    beta = "measured dispersion" if settings.beta == "measured" else f"ratings {settings.ratings}"
    beta = "the study" if settings.beta_total else beta
    routes = {
        "pushover": (
            pushover_q,
            "",
            f"overstrength x ductility; equal displacements; yield at {yield_drift}; no uncertainty",
        ),
        "p695": (
            found.q,
            "q",
            (
                f"{settings.probability:.0%} probability of collapse at the MCE; beta {found.beta_total:.3g} from"
                f" {beta}; SSF {found.ssf:.3g}; {_PROPORTIONAL}"
            ),
        ),
        "risk": (
            found.q_risk,
            "q_risk",
            (
                f"{100 * settings.target_probability_50y:g}% probability of collapse in 50 years at"
                f" {settings.confidence:.0%} confidence; {'with' if settings.risk_with_ssf else 'without'} SSF;"
                f" {_PROPORTIONAL}"
            ),
        ),
        "low_fractile": (
            found.q_low_fractile,
            "q_low_fractile",
            "as P695, with the fragility anchored at the intensity that 84% of the records survive",
        ),
    }
    return {
        name: {"q": q, "interval": found.intervals.get(key), "assumptions": text}
        for name, (q, key, text) in routes.items()
    }
