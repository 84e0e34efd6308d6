"""The assessment of collapse capacities from another program."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, get_args

import numpy as np
from pydantic import BeforeValidator, Field, PositiveFloat

from huntfill.assessment.bootstrap import Fragility
from huntfill.assessment.category import SiteCategory
from huntfill.assessment.collapse import assess_collapse
from huntfill.assessment.fragility import Capacities
from huntfill.assessment.frame_basis import FrameBasis
from huntfill.assessment.idle_keys import idle_collapse_keys, no_effect
from huntfill.assessment.q_routes import q_routes
from huntfill.assessment.settings import STATIC_SETTINGS, AssessmentSettings
from huntfill.codes.code import MCE_FACTOR
from huntfill.errors import InputError
from huntfill.hazard.curve import HazardCurve
from huntfill.hazard.formats.measures import fits_period
from huntfill.hazard.site import HazardSettings, Site, hazard_warnings
from huntfill.imported.capacity_file import CapacityTable, read_capacities
from huntfill.imported.imported_runs import RunsKind
from huntfill.imported.runs_file import holds_runs, read_runs
from huntfill.inputs.options import table_options
from huntfill.results.action import stated_mce_g
from huntfill.results.summary import CapacityAssessment
from huntfill.serialisation import field_values, to_json_value
from huntfill.standards import p695
from huntfill.study.inputs_read import hazard_readings, spectrum_readings
from huntfill.study.plausibility import HIGHEST_MCE_G, hazard_misfit, require_sound_assessment
from huntfill.validated import Settings, require, validate

_ROUNDING = 0.01
_USUAL_MARGINS = (0.35, 10.0)  # of S_CT over S_MT
_OF_RUNS = (
    "collapse_at_drift",
    "avg_sa_periods_s",
    "drift_limits",
    "level_drifts",
    "limits",
    "life_safety_probability_50y",
)


class _Frame(Settings):
    t1_s: float = Field(ge=0.01, le=20)
    ductility: float = Field(ge=1, le=200)
    s_mt_g: float = Field(ge=0.001, le=20)
    q: float = Field(ge=1, le=20)
    overstrength: float | None = Field(default=None, gt=0, le=100)


class _Capacities(Settings):
    capacities: dict[Annotated[str, BeforeValidator(str)], PositiveFloat] = Field(min_length=2)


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
    runs: RunsKind | None = None,
    columns: Mapping[str, str] | None = None,
    column_units: Mapping[str, str] | None = None,
    ignore: Sequence[str] = (),
    where: Mapping[str, str] | None = None,
    sheet: str | None = None,
    **settings: Any,
) -> dict[str, Any]:
    """Find the FEMA P695 margins, the risk and q from another program's collapse capacities, or its runs.

    Parameters
    ----------
    capacities : str, Path or mapping of str to float
        A table with the columns `record` and `sa_g`, or each record's capacity (g), in its own intensity.
        If `sa_g` is the median of a suite that was scaled as a whole, the risk needs a column `own_sa_g` beside it.
        A table of runs has the columns `record`, `sa_g`, `drift` and `collapsed`.
    t1_s : float
        First period (s).
    ductility : float
        Period-based ductility, from a pushover.
    s_mt_g : float
        The ordinate of the maximum considered earthquake (g). Unless `category` is given, it also sets the
        design category of the spectral shape factor.
    q : float
        The behaviour factor that the frame was designed for.
    hazard : HazardCurve, optional
        By default a power law through `s_mt_g` / 1.5 at 475 years is assumed.
    overstrength : float, optional
        Adds the pushover route to q.
    model : str, optional
        Which one, in a table with a `model` column.
    runs : {"ida", "stripes"}, optional
        What a table of runs holds, if its rows leave that open.
    columns : mapping of str to str, optional
        The title of the column for a role, where the table leaves it open: "record", "capacity", "station" and so on.
    column_units, ignore, where, sheet : optional
        A role's unit or multiplier; the columns that have no bearing; the value that the rows must have under a title;
        and a workbook's sheet.
    **settings
        The keys of a study's [assessment] table.

    Returns
    -------
    dict
        One model of summary.json, less what only runs can tell. Its `inputs` say what was read.

    Examples
    --------
    >>> found = huntfill.assess({"a": 1.2, "b": 1.7, "c": 2.4}, t1_s=0.55, ductility=4, s_mt_g=0.98, q=4)
    >>> round(found["cmr"], 2)
    1.73
    """
    require(hazard, HazardCurve | None, "assess: hazard")
    frame = validate(
        _Frame, {"t1_s": t1_s, "ductility": ductility, "s_mt_g": s_mt_g, "q": q, "overstrength": overstrength}, "assess"
    )
    if runs not in (None, *get_args(RunsKind)) or (runs and not isinstance(capacities, str | PathLike)):
        raise InputError('assess: runs is "ida" or "stripes", and goes with a file of runs.')
    chosen = validate(AssessmentSettings, settings, "assess")
    require_sound_assessment(chosen, "assess")
    category = SiteCategory.of_ordinate(chosen.category, frame.t1_s, frame.s_mt_g)
    _require_same_mce(frame, chosen, category.name)
    if isinstance(capacities, str | PathLike):
        path, options = Path(capacities), table_options("assess", columns, column_units, ignore, where, sheet)
        if runs or holds_runs(path, model, chosen.measure, options):
            table = read_runs(path, model, chosen, frame.t1_s, options, runs)
        else:
            table = read_capacities(path, model, chosen.measure, frame.t1_s, options)
    else:
        given = validate(_Capacities, {"capacities": capacities}, "assess").capacities
        table = CapacityTable(
            list(given), list(given), Capacities(np.array(list(given.values())), np.zeros(len(given), bool))
        )
    names, stations, evidence = table.names, table.stations, table.capacities
    if hazard and hazard.period_s and not (hazard.is_approximate or fits_period(hazard.period_s, frame.t1_s)):
        raise InputError(f"assess: the hazard curve is for {hazard.period_s:g} s, but t1_s is {frame.t1_s:g} s.")
    if hazard and hazard.measure not in (None, chosen.measure):
        raise InputError(
            f"assess: the capacities are in {chosen.measure}, but the hazard curve is of {hazard.measure}."
        )
    hazard = hazard or Site(HazardSettings()).assumed(frame.s_mt_g / MCE_FACTOR)
    ssf = chosen.ssf(frame.t1_s, frame.ductility, chosen.measure, category.name, None)
    archetype = FrameBasis(frame.ductility, frame.s_mt_g, ssf, frame.q)
    for_risk = Fragility.of(table.in_own_sa, stations, chosen) if table.in_own_sa else None
    life_safety = _life_safety(table, chosen)
    found = assess_collapse(Fragility.of(evidence, stations, chosen), archetype, hazard, chosen, life_safety, for_risk)
    idle = [*_idle_keys(table, chosen), *idle_collapse_keys(chosen)]
    each = zip(names, evidence.im_g, evidence.censored, strict=True) if isinstance(evidence, Capacities) else ()
    of_records = list(each)
    unlikely = _unit_warnings(frame, found.s_ct_g) + hazard_misfit(hazard, frame.s_mt_g / MCE_FACTOR, "S_MT / 1.5")
    inputs = (*table.inputs, *hazard_readings(hazard, chosen.measure), *spectrum_readings(chosen))
    return {"inputs": to_json_value(inputs)} | to_json_value(
        CapacityAssessment(
            **field_values(
                replace(found, warnings=(*table.warnings, *found.warnings, *hazard_warnings(hazard), *unlikely, *idle))
            ),
            t1_s=frame.t1_s,
            measure=chosen.measure,
            ductility=frame.ductility,
            q_routes=q_routes(
                found,
                frame.overstrength and frame.overstrength * frame.ductility,
                chosen,
                category.name,
                life_safety_drift=chosen.drift_levels(None).life_safety,
            ),
            capacities_g={name: capacity for name, capacity, _ in of_records},
            censored=tuple(name for name, _, censored in of_records if censored),
            outcomes={},
            source=table.source,
            category=category.name if chosen.measure == "sa" else None,
            category_source=category.source if chosen.measure == "sa" else "",
        )
    )


def _life_safety(table: CapacityTable, settings: AssessmentSettings) -> Fragility | None:
    """Only at a stated drift, since the table does not say which system it is of."""
    if not (table.at_drift and settings.level_drifts and settings.life_safety):
        return None
    found = Fragility.of(table.at_drift(settings.drift_levels(None).life_safety), table.stations, settings)
    return found if found.is_fixed else None


def _idle_keys(table: CapacityTable, settings: AssessmentSettings) -> list[str]:
    if not table.at_drift:
        return no_effect(settings, (*STATIC_SETTINGS, *_OF_RUNS), "on collapse capacities")
    acting = {"collapse_at_drift", "level_drifts", *["life_safety_probability_50y"] * bool(settings.level_drifts)}
    return no_effect(settings, (*STATIC_SETTINGS, *(key for key in _OF_RUNS if key not in acting)), "on these runs")


def _unit_warnings(frame: _Frame, s_ct_g: float) -> list[str]:
    if frame.s_mt_g > HIGHEST_MCE_G:
        return [f"S_MT is {frame.s_mt_g:g} g, which no site reaches. --s-mt is in g, not m/s2."]
    if np.isnan(s_ct_g) or _USUAL_MARGINS[0] <= (margin := s_ct_g / frame.s_mt_g) <= _USUAL_MARGINS[1]:
        return []
    return [f"The median capacity is {margin:.2g} times S_MT. Check that both are in g, not m/s2."]


def _require_same_mce(frame: _Frame, settings: AssessmentSettings, category: p695.Category) -> None:
    if settings.mce == "ec8":
        return
    stated = stated_mce_g(np.array([frame.t1_s]), settings, category) if settings.measure == "sa" else None
    if stated is None or abs(stated / frame.s_mt_g - 1) > _ROUNDING:
        gives = f"S_MT = {stated:.3g} g" if stated else f"no {settings.measure} for this frame"
        raise InputError(
            f"assess: mce = '{settings.mce}' gives {gives}, but s_mt_g (--s-mt) is {frame.s_mt_g:g}. "
            "Give the S_MT that you mean, and leave mce out."
        )
