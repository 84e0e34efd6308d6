"""The pictures of a deforming frame."""

from dataclasses import replace
from functools import cache

import huntfill
import numpy as np
import pytest
from huntfill import Record, plots
from huntfill.report.animation import save_animation
from huntfill.report.plot_deformed import median_collapse
from huntfill.solvers import get_solver
from huntfill.solvers.history import Shaking
from matplotlib.figure import Figure
from PIL import Image
from support import ROOT, SOLVERS, far_field, mesh_of, shake


@cache
def collapse_of(name, solver):
    return shake(solver, mesh_of(name), Record("part", far_field("MUL009").accel_g[450:900], 0.01), 8.0, True)


def drawn(plot, *arguments):
    ax = Figure().add_subplot()
    plot(ax, *arguments)
    return {line.series_name: line.get_xydata() for line in ax.get_lines()}, ax.get_title()


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("name", ["x3", "smf4"])
@pytest.mark.lengthy
def test_the_nodes_move_with_their_floors_up_to_the_last_step(name, solver):
    trace, floors = collapse_of(name, solver).trace, mesh_of(name).floors
    _, times, poses, _ = trace.deformation
    sways = np.cumsum(trace.storey_drifts * [floor.height_m for floor in floors], axis=1)
    assert (times[0], times[-1]) == (trace.time_s[0], trace.time_s[-1])
    for index, floor in enumerate(floors):
        expected = np.interp(times, trace.time_s, sways[:, index])
        assert poses[:, list(floor.nodes)].real.mean(axis=1) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("name", ["x3", "smf4", "ebf3"])
def test_an_event_begins_between_a_shorter_run_without_it_and_one_with_it(name):
    """The solver's own findings, on the record cut short, are the outside value."""
    whole, mesh = collapse_of(name, "native"), mesh_of(name)
    engine, onsets = get_solver("native"), whole.trace.deformation.onsets
    assert {event: tuple(names) for event, names in onsets.items()} == whole.events and whole.yielded
    rayleigh, step = engine.modal(mesh).rayleigh(mesh.damping), np.diff(whole.trace.time_s).mean()
    for last in range(20, whole.steps, 15):
        short = engine.history(mesh, Shaking(whole.trace.ground_g[: last + 1], step, rayleigh=rayleigh))
        now = whole.trace.time_s[last]
        for event, since in onsets.items():
            assert {n for n, time in since.items() if time < now - 0.06} <= set(short.events[event]), (event, now)
            assert set(short.events[event]) <= {n for n, time in since.items() if time < now + 0.06}, (event, now)


def test_damage_is_drawn_only_once_it_has_happened(tmp_path):
    run = collapse_of("x3", "native")
    first, last = (drawn(plots.plot_deformed, run.trace, time)[0] for time in (0.0, None))
    assert not len(first["broken members"]) and len(last["broken members"])
    assert np.nanmax(last["at rest"], axis=0) == pytest.approx([6.0, 10.5]), "the leaning column is left out"
    save_animation(tmp_path / "run.gif", run.trace.deformation)
    with Image.open(tmp_path / "run.gif") as film:
        assert film.n_frames == len(run.trace.deformation.time_s)


def test_a_script_is_a_stick_of_floors():
    run = huntfill.history(ROOT / "models" / "oscillator.py", far_field("LOS000"), 3.0, keep_trace=True)
    lines, title = drawn(plots.plot_deformed, run.trace)
    assert title.endswith("× 2")
    assert np.abs(lines["elastic members"][1]) == pytest.approx([2 * 4.0 * run.max_drift, 4.0])


def test_the_collapse_in_the_report_is_that_of_the_median_record():
    results = huntfill.load_results(ROOT / "tests" / "fixtures" / "store-v1")
    bounds, run = results.assessments["xbf3"].capacity_bounds_g, median_collapse(results.models["xbf3"])
    assert run.sa_g == np.median([high for _, high in bounds.values()]) == bounds[run.record][1]
    lines, title = drawn(plots.plot_collapse, results)
    assert run.record in title and len(lines["broken members"])


@pytest.mark.parametrize(("name", "label"), [("ebf3", "Shear (kN)"), ("mrf5", "Moment (kNm)")])
def test_a_springs_loops_have_its_own_units_whatever_its_name(name, label):
    trace = collapse_of(name, "native").trace
    renamed = replace(trace, spring_names=tuple(f"spring {n}" for n in range(len(trace.spring_names))))
    ax = Figure().add_subplot()
    plots.plot_spring_loops(ax, renamed)
    assert ax.get_ylabel() == label
