"""The report of a results folder: which figures and tables it has, and in what order."""

from __future__ import annotations

from functools import partial
from pathlib import Path

import numpy as np

from huntfill.campaign import folder
from huntfill.readings import Reading
from huntfill.report import (
    comparison,
    methods,
    plot_damage,
    plot_devices,
    plot_frame,
    plot_ida,
    plot_motion,
    plot_risk,
    plot_verdict,
    tables,
    verdicts,
)
from huntfill.report.device_methods import device_sentences, sizing_rules
from huntfill.report.figures import save_figure
from huntfill.report.galleries import Gallery, Helpers, Plots, ShownFigure, draw_galleries
from huntfill.report.member_limits import member_tables
from huntfill.report.page import Chapter, Page
from huntfill.report.plot_calibration import CALIBRATION_LABELS, plot_calibration
from huntfill.report.plot_deformed import median_collapse, plot_collapse
from huntfill.report.style import measure_label
from huntfill.results.calibration import CalibrationResults, load_calibration
from huntfill.results.devices import device_tables
from huntfill.results.inputs_table import inputs_table
from huntfill.results.results import Results
from huntfill.results.store import load_results
from huntfill.results.summary import ModelAssessment
from huntfill.results.tabular import ResultTable

_SIDE_BY_SIDE = "Side by side"
_FRAME: Plots = [("frame", "The frame, with each storey's sections", plot_frame.plot_frame)]
_FRAME_OF_SCRIPT: Plots = [("frame", "The script's frame, with the weight of each floor", plot_frame.plot_frame)]
_BEFORE_IDA: Plots = [
    ("modes", "Lateral modes under gravity", plot_frame.plot_modes),
    ("spectra", "The unscaled records against the code spectrum", plot_motion.plot_spectra),
    ("pushover", "Pushover, its bilinear fit and its members' events", plot_frame.plot_pushover),
]
_AFTER_IDA: Plots = [
    ("drift-profiles", "Drift profiles just below collapse", plot_ida.plot_drift_profiles),
    ("collapse-storeys", "Where collapse happens", plot_ida.plot_collapse_storeys),
    ("fragility", "The fragility of collapse, with its dispersion β", plot_ida.plot_fragility),
    ("hazard", "Hazard curve", plot_risk.plot_hazard),
    ("maf", "The intensities that make up the MAF", plot_risk.plot_maf_contributions),
    ("drift-hazard", "Drift hazard curve", plot_risk.plot_drift_hazard),
    ("q-routes", "q by each route, with its interval", plot_verdict.plot_q_routes),
]
_OF_A_GROUP: Plots = [("group", "ACMR against period", plot_verdict.plot_group)]
_COLLAPSE: Plots = [
    ("collapse", "How the frame collapses under the median record, with each storey at its peak drift", plot_collapse)
]
_MARKED_IN_SCRIPTS = ". Only the native solver marks a script's yielding, and only of materials whose yield it knows"
_DAMAGE: Plots = [
    ("damage", "Damage at collapse. A marker's area is the share of the records that cause it", plot_damage.plot_damage)
]
_BY_DRIFT: Plots = [
    (
        "collapse-drifts",
        "How the margin depends on the drift that counts as collapse",
        plot_verdict.plot_collapse_drifts,
    )
]
_DEVICES: Plots = [
    (
        "device-loop",
        "The hardest-worked device in a typical run just short of losing one",
        plot_devices.plot_device_loop,
    ),
    ("device-demands", "The devices' peak deformation in every run", plot_devices.plot_device_demands),
]
_SAMPLED: Plots = [
    ("sensitivities", "Which parameters matter: one standard deviation of each", plot_verdict.plot_sensitivities)
]


def report_on(out: Path, helpers: Helpers | None = None) -> Path:
    return (_calibration_page(out) if (out / folder.CALIBRATION).is_file() else _study_page(out, helpers)).write(out)


def _ida_name(measure: str) -> str:
    return f"ida-{measure.replace('_', '')}"


def _plots_of(results: Results, name: str) -> Plots:
    found, model = results.models[name], results.assessments[name]
    kind = "Stripes" if results.settings.stripes else "IDA curves"
    curves: Plots = [
        (
            _ida_name(measure),
            f"{kind}: the largest drift under each record against {measure_label(model, measure)}, beside the MCE",
            partial(plot_ida.plot_ida, measure=measure),
        )
        for measure in model.measures
    ]
    by_drift = _BY_DRIFT if sum(np.isfinite(row.acmr) for row in model.by_collapse_drift) > 1 else []
    sampled = _SAMPLED if model.uncertainty and model.uncertainty.parameters else []
    damage = _DAMAGE if found.building and model.collapses else []
    after = [plot for plot in _AFTER_IDA if plot[0] not in _with_nothing_to_show(model)]
    collapse = _COLLAPSE if median_collapse(found, results.drift_below_cap(name)) else []
    if found.building is None:
        collapse = [(stem, caption + _MARKED_IN_SCRIPTS, plot) for stem, caption, plot in collapse]
    devices = _DEVICES if found.device_loop else []
    frame = _FRAME if found.building else _FRAME_OF_SCRIPT
    return collapse + damage + devices + frame + _BEFORE_IDA + curves + by_drift + after + sampled


def _with_nothing_to_show(model: ModelAssessment) -> list[str]:
    if model.fixes_collapse:
        return []
    of_collapses = [] if model.collapses else ["drift-profiles", "collapse-storeys"]
    has_rates = np.isfinite(model.measures[model.measure].by_drift.maf).any()
    return ["maf", "q-routes", *of_collapses, *([] if has_rates else ["drift-hazard"])]


def _what_was_read(inputs: tuple[Reading, ...]) -> list[ResultTable]:
    """Results of earlier releases do not say."""
    return [inputs_table(inputs, every_name=True)] if inputs else []


def _study_page(out: Path, helpers: Helpers | None) -> Page:
    results = load_results(out)
    study = results.overall
    ranked = [name for name, group in study.groups.items() if np.isfinite(group.mean_acmr)]
    galleries = {f"Group {name}": Gallery(name, _OF_A_GROUP) for name in ranked}
    galleries |= {f"Model {name}": Gallery(name, _plots_of(results, name)) for name in study.unvaried}
    galleries[_SIDE_BY_SIDE] = Gallery("all models", comparison.plots_of_a_study(results))
    drawn, governing = draw_galleries(out, results, galleries, helpers), verdicts.governing_model(study)
    first = (_ida_name(study.models[governing].measure), "fragility", "collapse-drifts", "collapse", "damage")
    own = drawn[f"Model {governing}"]
    whose = f"{governing}: " * (len(study.unvaried) > 1)
    leading = [figure._replace(caption=whose + figure.caption) for name in first if (figure := own.pop(name, None))]
    lead = Chapter(governing, leading, verdicts.of_study(results))
    groups = [
        figure._replace(caption=f"Group {name}: {figure.caption}")
        for name in ranked
        for figure in drawn[f"Group {name}"].values()
    ]
    of_several = [Chapter(_SIDE_BY_SIDE, list(drawn[_SIDE_BY_SIDE].values())), Chapter("Groups", groups)]
    sections = [chapter for chapter in of_several if chapter.figures]
    for name in sorted(study.unvaried, key=lambda name: name != governing):
        words = [] if name == governing else verdicts.of_model(results, name)
        sections.append(Chapter(f"Model {name}", list(drawn[f"Model {name}"].values()), words, name == governing))
    main, details = [*tables.main_tables(study), *member_tables(results)], tables.detail_tables(study)
    main += device_tables(results.models)
    if len(study.unvaried) > 1:
        main = [*main, *comparison.comparison_tables(comparison.models_of(results))]
    if results.has_outdated_risk:
        main, details = tables.with_outdated_risk(main), tables.with_outdated_risk(details)
    return Page(
        "Collapse assessment",
        lead,
        study.all_warnings(),
        main,
        [*details, *_what_was_read(study.inputs)],
        sections,
        methods.statements(results),
        methods.input_tables(results),
        results.notation,
    )


def _of_devices(
    out: Path, found: CalibrationResults, results: Results | None
) -> tuple[list[Chapter], list[ResultTable]]:
    """q against their capacity, and their demands in the archetype that governs the answer's trial."""
    if not (results and found.device and (trial := found.leading_trial) and trial.governing):
        return [], []
    name = trial.governing.archetype
    plots: Plots = [
        (file, f"{caption}: {name} at q = {trial.q:g}", partial(plot, results=results, model=name))
        for file, caption, plot in (_DEVICES if results.models[name].device_loop else [])
    ]
    if found.device.by_capacity:
        by_capacity = partial(plot_devices.plot_q_by_capacity, calibration=found)
        plots.insert(0, ("q-by-capacity", "q against the device's deformation capacity", by_capacity))
    figures = [ShownFigure(caption, save_figure(out / "figures", file, plot)) for file, caption, plot in plots]
    return [Chapter("The device", figures)], [*found.device_tables(), *device_tables(results.models)]


def _leading_results(out: Path, found: CalibrationResults) -> Results | None:
    """The page can be drawn from calibration.json alone."""
    trial = found.leading_trial
    return load_results(out / trial.folder) if trial and (out / trial.folder / folder.RESULTS).is_file() else None


def _calibration_page(out: Path) -> Page:
    found = load_calibration(out)
    figures = {
        key: ShownFigure(
            f"{title} against the design q",
            save_figure(
                out / "figures",
                f"calibration-{key.replace('_', '-')}",
                partial(plot_calibration, calibration=found, quantity=key),
            ),
        )
        for key, title in CALIBRATION_LABELS.items()
        if not (key == "steel_t" and found.has_own_designs)
    }
    first = ("probability", "acmr" if found.criterion == "p695" else "maf_collapse")
    results = _leading_results(out, found)
    buildings = [model.building for model in results.models.values() if model.building] if results else []
    designed = (
        "designed by their author, whose rules are not checked here"
        if found.has_own_designs
        else f"sized to {sizing_rules(buildings)}"
    )
    statements = (
        f"For each q the archetypes are {designed}. They are analysed, and judged by '{found.criterion}'.",
        *filter(None, dict.fromkeys(" ".join(device_sentences(one)) for one in buildings)),
        methods.collapse_statement(found.study),
        "The folder of each q holds its designs and results. `huntfill report` on it gives its figures, versions and"
        " input hashes.",
    )
    main = found.verdict_table(), found.drift_verdicts_table(), found.table()
    of_devices, their_tables = _of_devices(out, found, results)
    return Page(
        "Calibration of q",
        Chapter("", [figures.pop(key) for key in first], found.conclusions()),
        found.all_warnings(),
        [table for table in (*main, *their_tables) if table.rows],
        [
            found.modes_table(),
            *(table for table in [found.drifts_table()] if table.rows),
            *_what_was_read(found.inputs),
        ],
        [*of_devices, Chapter("Against q", list(figures.values()))],
        statements,
        [methods.settings_table("Settings", found.study)],
        found.notation,
    )
