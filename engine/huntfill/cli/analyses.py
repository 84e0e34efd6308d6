"""modal, pushover, history and brace."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Exit, Option

import huntfill
from huntfill.cli import show
from huntfill.cli.options import Assignments, FigureFolder, Json, ModelFile, numbers_of, settings_of
from huntfill.cli.reading_flags import TABLE_KEYS, Keys, record_keys, table_keys, with_flags
from huntfill.errors import InputError
from huntfill.mesh.gauges import QUANTITIES
from huntfill.motions.suites import one_component
from huntfill.readings import Reading
from huntfill.results.pushover import PushoverAssessment
from huntfill.results.tabular import InWords, ResultTable
from huntfill.serialisation import from_json_value, to_json_value
from huntfill.solvers import SolverName
from huntfill.solvers.patterns import Pattern
from huntfill.standards.fema356 import DriftLevels

SolverOption = Annotated[SolverName, Option(case_sensitive=False)]


def modal(model: ModelFile, solver: SolverOption = "opensees", as_json: Json = False) -> None:
    """Periods, shapes and mass ratios of the lateral modes."""
    modes = huntfill.modal(model, solver=solver)
    if as_json:
        return show.document(to_json_value(modes) | {"inputs": modes.inputs})
    show.inputs(modes.inputs)
    rows = zip(modes.periods_s, modes.mass_ratios, modes.shapes, strict=True)
    shaped = [
        (number, period, ratio, " ".join(f"{v:.2f}" for v in shape))
        for number, (period, ratio, shape) in enumerate(rows, 1)
    ]
    show.table(ResultTable("", "Modes", ("mode", "period (s)", "mass ratio", "shape, from the ground up"), shaped))


def pushover(
    model: ModelFile,
    solver: SolverOption = "opensees",
    pattern: Pattern = "fema356",
    direction: Literal["positive", "negative"] = "positive",
    yield_drift: Annotated[
        Literal["p695", "peak"], Option(help="P695's effective yield drift, or the drift at Vmax.")
    ] = "p695",
    as_json: Json = False,
) -> None:
    """Push through the peak: overstrength, ductility, q and target displacements."""
    found = huntfill.pushover(
        model, solver=solver, pattern=pattern, direction=direction, yield_drift=yield_drift, progress=True
    )
    assert found.curve is not None
    points = {"roof_m": found.curve.floor_displacements_m[:, -1], "base_shear_kN": found.curve.base_shear_kN}
    show_pushover(found.as_dict() | {"curve": points}, found.inputs, as_json)
    raise Exit(int(found.curve.ending == "not converged" and not found.strength.reached_80_percent))


def show_pushover(content: dict[str, Any], inputs: tuple[Reading, ...], as_json: bool) -> None:
    show.warnings(content["warnings"])
    if as_json:
        return show.document(content | {"inputs": inputs})
    show.inputs(inputs)
    q = from_json_value(PushoverAssessment, content).defensible_q
    show.facts("Pushover", content | {"q": q})
    for key, title in (("targets", "Target displacement"), ("capacities", "Return period of each capacity")):
        rows = content[key]
        header = ("strength_left" if column == "strength_ratio" else column for column in next(iter(rows.values())))
        show.table(ResultTable("", title, ("", *header), [(name, *row.values()) for name, row in rows.items()]))
    if levels := content["drift_levels"]:
        show.paragraphs([f"The three performance levels are {DriftLevels(**levels)}."])
    if not isinstance(q, InWords):
        show.facts("q by R-mu-T relations", content["q_by_r_mu_t"])
        show.paragraphs(
            [
                "Each q here comes from one push. It allows for no cycles, no fatigue and no margin against collapse,"
                " so it can be several times the q that `huntfill calibrate` finds. Do not design with it."
            ]
        )


@with_flags(record_keys)
def history(
    model: ModelFile,
    record: Annotated[str, Argument(metavar="RECORD", help="A file, or p695-far-field:MUL009.")],
    sa: Annotated[float, Option("--sa", help="Sa(T1, 5%) in g.")],
    solver: SolverOption = "opensees",
    component: Annotated[int | None, Option(help="Which component of the file, from 1.")] = None,
    pair: Annotated[bool, Option("--pair", help="Both horizontal components at once, for a 3D script.")] = False,
    *,
    reading: Keys,
    assignments: Assignments = None,
    out: FigureFolder = None,
    as_json: Json = False,
) -> None:
    """One response history. --set takes the keys of a study's [history] table."""
    records = huntfill.load_records(record, **reading)
    level = [one for one in records if not one.vertical]
    if pair and len(level) != 2:
        raise InputError(f"{record}: --pair needs two horizontal components, not {len(level)}.")
    motion = level[0] if pair and not component else one_component(records, component, record)
    across = next(one for one in level if one is not motion) if pair else None
    show.warnings(motion.warnings)
    settings = settings_of(
        assignments, ("model", "record", "sa_g", "solver", "keep_trace", "across", "upward", "progress")
    )
    run = huntfill.history(
        model, motion, sa, solver=solver, keep_trace=out is not None, across=across, progress=True, **settings
    )
    if as_json:
        show.document(to_json_value(run) | {"inputs": run.inputs})
    else:
        show.inputs(run.inputs)
        # Without a row, nothing is claimed: not every event of a script is seen.
        events = {event: ", ".join(names) for event, names in run.events.items() if names}
        show.facts(f"{motion.name} at {sa:g} g", to_json_value(run) | run.peaks | events)
        residual = run.residual_drifts or [None] * len(run.peak_drifts)
        rows = [
            (n, *values)
            for n, values in enumerate(zip(run.peak_drifts, residual, run.peak_floor_accel_g, strict=True), 1)
        ]
        show.table(
            ResultTable("", "Storeys", ("storey", "peak drift", "residual drift", "floor acceleration (g)"), rows)
        )
        if demands := [(QUANTITIES.get(key, key), one.peak, one.member) for key, one in run.demands.items()]:
            show.table(ResultTable("", "Members' peak demands", ("quantity", "peak", "in"), demands))
    if out and run.trace:
        from huntfill.report.command_files import save_trace

        save_trace(out, run.trace)
    raise Exit(int(run.outcome not in ("survived", "collapsed")))


@with_flags(table_keys)
def brace(
    section: Annotated[str, Argument(metavar="SECTION", help="Such as SHS140x10, HEA200 or BRB4000.")],
    length: Annotated[float, Option(help="Between work points (m).")],
    fy: Annotated[float, Option(help="Yield stress (MPa).")] = 355.0,
    peaks: Annotated[str | None, Option(help="Elongations over the length, such as -0.005,0.005,-0.01,0.01.")] = None,
    history: Annotated[
        Path | None, Option(help="A measured history: a table of elongation_mm and, optionally, force_kN.")
    ] = None,
    specimen: Annotated[str | None, Option(help="Which one, in a history with a test column.")] = None,
    *,
    reading: Keys,
    solver: SolverOption = "opensees",
    assignments: Assignments = None,
    out: FigureFolder = None,
    as_json: Json = False,
) -> None:
    """Cycle one brace to fracture. --set takes the keys of a model's [modelling] table."""
    settings = settings_of(
        assignments, ("section", "length_m", "fy_MPa", "peaks", "history", "specimen", "solver", *TABLE_KEYS)
    )
    test = huntfill.brace_test(
        section,
        length,
        fy_MPa=fy,
        peaks=numbers_of(peaks, "--peaks") if peaks else None,
        history=history,
        specimen=specimen,
        solver=solver,
        **reading,
        **settings,
    )
    if as_json:
        show.document(test.summary() | to_json_value(test))
    else:
        show.inputs(test.inputs)
        show.facts(section, test.summary())
    show.warnings(test.warnings)
    if out:
        from huntfill.report.command_files import save_brace_test

        save_brace_test(out, test)
