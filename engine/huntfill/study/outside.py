"""The assessment for results that come from other programs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import Field

from huntfill.assessment.collapse import Archetype, assess_collapse
from huntfill.assessment.fragility import Capacities
from huntfill.assessment.hazard import HazardCurve
from huntfill.assessment.settings import AssessmentSettings
from huntfill.assessment.target import Oscillator
from huntfill.campaign.codec import to_plain
from huntfill.errors import InputError
from huntfill.hazard_files.reading import HazardOptions, read_site
from huntfill.standards import p695
from huntfill.structure.building import Seismic
from huntfill.study.capacity_files import read_capacities, read_capacity_curve_file
from huntfill.study.routes import q_routes
from huntfill.study.site import MCE_FACTOR, HazardSettings, Site, hazard_warnings
from huntfill.study.statics import Pushover, read_capacity_curve
from huntfill.validated import Settings, validate


def load_hazard(
    path: str | Path,
    *,
    period_s: float | None = None,
    site: str | None = None,
    investigation_time_years: float | None = None,
    values: str | None = None,
    nearest: bool = False,
) -> HazardCurve:
    """One site's curve from a file or a folder, interpolated to `period_s` if that is given.

    `nearest` accepts the nearest curve where the file's periods do not reach that far.
    """
    if period_s is not None and not 0 <= period_s <= 20:
        raise InputError(f"--period {period_s:g}: give a period from 0 (PGA) to 20 s.")
    given = {"site": site, "investigation_time_years": investigation_time_years, "values": values}
    curves = read_site(Path(path), validate(HazardOptions, given, "hazard"))
    return curves.only() if period_s is None else curves.at(period_s, nearest)


class _Frame(Settings):
    t1_s: float = Field(ge=0.01, le=20)
    ductility: float = Field(ge=1, le=200)
    s_mt_g: float = Field(ge=0.001, le=20)
    q: float = Field(ge=1, le=20)
    overstrength: float | None = Field(default=None, gt=0, le=100)


def assess(
    capacities: str | Path | Mapping[str, float],
    *,
    t1_s: float,
    ductility: float,
    s_mt_g: float,
    q: float,
    hazard: HazardCurve | None = None,
    overstrength: float | None = None,
    model: str | None = None,
    **settings: Any,
) -> dict[str, Any]:
    """P695, risk and q from collapse capacities (g): a CSV file, or record names with their values.

    `settings` are the keys of a study's [assessment] table. The result is one model of summary.json, less what only
    runs can tell. Without `hazard`, a power law through S_MT / 1.5 at 475 years is assumed.
    """
    frame = validate(
        _Frame, {"t1_s": t1_s, "ductility": ductility, "s_mt_g": s_mt_g, "q": q, "overstrength": overstrength}, "assess"
    )
    chosen = validate(AssessmentSettings, settings, "assess")
    if isinstance(capacities, Mapping):
        names = stations = list(capacities)
        evidence = Capacities(np.array(list(capacities.values()), dtype=float), np.zeros(len(names), bool))
        if len(names) < 2 or not (np.isfinite(evidence.im_g) & (evidence.im_g > 0)).all():
            raise InputError("assess: give two or more capacities, all positive.")
    else:
        names, stations, evidence = read_capacities(Path(capacities), model)
    if hazard and hazard.measure not in (None, chosen.measure):
        raise InputError(
            f"assess: the capacities are in {chosen.measure}, but the hazard curve is of {hazard.measure}."
        )
    hazard = hazard or Site(HazardSettings()).assumed(frame.s_mt_g / MCE_FACTOR)
    ssf = (
        p695.SSF(frame.t1_s, frame.ductility, chosen.category, chosen.record_set or "far-field")
        if chosen.measure == "sa"
        else 1.0
    )
    found = assess_collapse(evidence, stations, Archetype(frame.ductility, frame.s_mt_g, ssf, frame.q), hazard, chosen)
    return to_plain(
        {
            "t1_s": frame.t1_s,
            "measure": chosen.measure,
            **to_plain(found),
            "ductility": frame.ductility,
            "q_routes": q_routes(found, frame.overstrength and frame.overstrength * frame.ductility, chosen),
            "capacities_g": dict(zip(names, evidence.im_g, strict=True)),
            "censored": [name for name, censored in zip(names, evidence.censored, strict=True) if censored],
            "outcomes": {},
            "warnings": [*found.warnings, *hazard_warnings(hazard)],
        }
    )


def assess_pushover(
    curve: str | Path,
    *,
    t1_s: float,
    height_m: float,
    masses_t: Sequence[float],
    shape: Sequence[float],
    seismic: Seismic,
    hazard_slope: float = 3.0,
    **settings: Any,
) -> Pushover:
    """The static methods for a CSV curve (roof_m, base_shear_kN). Masses and the mode run from the ground up."""
    numbers = np.array([t1_s, height_m, hazard_slope, *masses_t, *shape], dtype=float)
    if not len(masses_t) == len(shape) > 0 or not (np.isfinite(numbers) & (numbers > 0)).all():
        raise InputError(
            "target: give a mass and a mode ordinate for each floor; they, T1, the height and k must be positive."
        )
    frame = Oscillator(read_capacity_curve_file(Path(curve)), t1_s, np.array(masses_t, float), np.array(shape, float))
    return read_capacity_curve(
        frame, height_m, None, seismic, validate(AssessmentSettings, settings, "target"), hazard_slope
    )
