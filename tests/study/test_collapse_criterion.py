"""Collapse at a lower drift. On paper the drift is a tenth of the PGA in g, so every capacity is known exactly."""

import json
import math
import re
from dataclasses import replace

import huntfill
import pytest
from huntfill import plots
from huntfill.campaign.tracer import Point, capacity
from huntfill.report import methods, tables, verdicts
from huntfill.report.member_limits import member_tables
from huntfill.results.observations import Observations
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from paper_collapses import BreakingCore, Buckling, Hardening, Softening, Unstable
from support import SMALL_MODEL, PaperSolver, write_study

DRIFTS = [0.03, 0.04, 0.05, 0.07, 0.1]
AT_4 = "[assessment]\ncollapse_at_drift = 0.04\n"
GROUP = '[groups]\nall = ["small"]\n'


def run(folder, extra="", solver=None, records=4, **keys):
    study = write_study(folder, records, extra, **keys)
    return huntfill.run_study(study, folder / "out", solver=solver or PaperSolver(), jobs=1, report=False)


@pytest.fixture(scope="module")
def both(tmp_path_factory):
    """The same study at the cap and then at 4%, and how many analyses each needed."""
    folder, found = tmp_path_factory.mktemp("criterion"), []
    for extra in (GROUP, GROUP + AT_4):
        log = folder / f"{len(found)}.log"
        log.touch()
        found.append((run(folder, extra, PaperSolver(log=str(log)), max_runs=14), len(log.read_text().split())))
    return *found, folder / "out"


def test_a_lower_drift_needs_no_new_run_and_gives_the_exact_capacities(both):
    (_, first), (results, second), _ = both
    assert first > 0 and second == 0
    assert results.assessments["small"].measures["pga"].s_ct_g == pytest.approx(0.4, rel=1e-3)


def test_a_row_of_the_table_is_what_the_study_gives_at_that_drift(both):
    (at_cap, _), (lower, _), _ = both
    rows = at_cap.summary["models"]["small"]["by_collapse_drift"]
    assert [row["drift"] for row in rows] == DRIFTS and rows == lower.summary["models"]["small"]["by_collapse_drift"]
    for results, row, index in ((at_cap, rows[-1], -1), (lower, rows[1], 1)):
        found = results.summary["models"]["small"]
        for key in ("s_ct_g", "acmr", "q", "passed", "q_risk", "maf_collapse", "collapse_causes"):
            assert row[key] == pytest.approx(found[key]), key
        assert row["intervals"]["q"] == found["intervals"]["q"]
        assert at_cap.groups["all"].by_collapse_drift[index].margin == results.groups["all"].margin


def test_every_measure_scaling_and_export_follows_the_criterion(both, tmp_path):
    (at_cap, _), (lower, _), out = both
    high, low = at_cap.assessments["small"], lower.assessments["small"]
    for kind in ("measures", "scalings"):
        for key, one in getattr(low, kind).items():
            assert one.s_ct_g / getattr(high, kind)[key].s_ct_g == pytest.approx(0.4, rel=0.03)
    curves = low.measures["sa"].by_drift
    assert curves.fractiles_g[-1, 1] == pytest.approx(low.s_ct_g) and curves.maf[-1] == pytest.approx(low.maf_collapse)
    runs = lower.runs_table()
    assert [verdict == "collapsed" for verdict in runs["read_as"]] == [drift >= 0.04 for drift in runs["max_drift"]]
    exported = huntfill.export(out, tmp_path)[2]
    again = huntfill.assess(exported, t1_s=0.5, ductility=low.ductility, s_mt_g=low.s_mt_g, q=4)
    assert again["s_ct_g"] == pytest.approx(low.s_ct_g) and "failure_mode" in exported.read_text()
    ax = Figure().add_subplot()
    plots.plot_ida(ax, lower, measure="pga")
    assert {round(line.get_ydata()[-1], 2) for line in ax.get_lines()[:4]} == {0.4}
    assert "Collapse is a storey drift of 4%. Runs go on to 10%." in " ".join(methods.statements(lower))


def test_the_headline_says_when_the_limit_sets_the_capacities_and_the_verdict(both):
    (results, _), *_ = both
    found = results.assessments["small"]
    assert found.collapse_causes == {"drift limit": 4}
    assert "not the frame, sets most capacities" in " ".join(verdicts.of_study(results))
    for passing, is_said in (([0.07, 0.1], True), ([0.05, 0.07, 0.1], False), ([], False)):
        rows = tuple(replace(row, passed=row.drift in passing) for row in found.by_collapse_drift)
        assert ("verdict depends on" in replace(found, by_collapse_drift=rows)._repr_html_()) is is_said
    shown = {table.name: table for table in tables.main_tables(results.overall)}
    assert [row[1] for row in shown["collapse-drifts"].text_rows()[:5]] == ["3%", "4%", "5%", "7%", "10%"]


def test_instability_gives_one_capacity_at_every_drift(tmp_path):
    found = run(tmp_path, solver=Unstable()).assessments["small"]
    assert {row.s_ct_g for row in found.by_collapse_drift} == {found.s_ct_g}
    assert found.collapse_causes == {"instability": 4}


def test_a_member_ends_a_record_only_if_it_fails_before_the_drift(tmp_path):
    results = run(tmp_path, solver=Buckling())
    found = results.assessments["small"]
    assert [row.collapse_causes for row in found.by_collapse_drift[1:3]] == [{"drift limit": 4}, {"column buckling": 4}]
    assert found.measures["pga"].s_ct_g == pytest.approx(0.45, rel=0.03)
    assert tables.collapse_causes(results.assessments).rows == [("small", "column buckling", 4, "column 2 (4)")]


@pytest.mark.parametrize(
    ("strain", "cause", "broken"),
    [
        (0.0399, "core strain limit", 0),
        (0.043, "core strain limit", 4),
        (0.02, "instability", 0),
        (0.06, "instability", 4),
    ],
)
@pytest.mark.lengthy
def test_a_core_ends_a_record_only_if_the_frame_falls_as_it_breaks(tmp_path, strain, cause, broken):
    """At 2% it breaks because the frame falls. At 6% the frame outlives it by half."""
    model = re.sub(r'brace = "\S+"', 'brace = "BRB2in2"', SMALL_MODEL)
    results = run(tmp_path, "resolution = 0.02\n", BreakingCore(strain), model=model, max_runs=14)
    found, is_by_core = results.assessments["small"], cause != "instability"
    assert all(row.collapse_causes == {cause: 4} for row in found.by_collapse_drift)
    assert {how.member for how in found.collapses.values()} == {"core 1" * is_by_core}
    assert any("strain of 4% ends 4 of 4 records" in text for text in found.warnings) is is_by_core
    assert ("a limit on the members sets most capacities" in found.criterion_in_words) is is_by_core
    *_, median, largest, _, _, _, count = member_tables(results)[0].text_rows()[0]
    assert (median == "broken", largest == "broken", int(count)) == (bool(broken), bool(broken), broken)
    members = results.members_table()
    assert members["broken"][::2] == [peak >= 0.04 for peak in members["peak"][::2]]


def test_a_drift_limit_does_not_set_capacities_that_hardly_rise_without_it(tmp_path):
    extra = "resolution = 0.01\n[assessment]\ncollapse_at_drift = 0.05\n"
    found = run(tmp_path, extra, Softening(), max_runs=16).assessments["small"]
    assert found.measures["pga"].s_ct_g == pytest.approx(0.94, rel=0.02)
    assert found.collapse_causes == {"instability": 4} and "sets most" not in found.criterion_in_words


def test_the_table_of_members_reads_runs_by_the_criterion(tmp_path):
    model = re.sub(r'brace = "\S+"', 'brace = "BRB2in2"', SMALL_MODEL)
    results = run(tmp_path, "[assessment]\ncollapse_at_drift = 0.01\n", BreakingCore(0.02), model=model)
    members = results.members_table()
    assert members["read_as"][::2] == results.runs_table()["read_as"] != members["outcome"][::2]


@pytest.mark.parametrize(("rough", "is_marked"), [(1, True), (3, False)])
def test_one_rough_record_marks_a_row_if_it_holds_the_median(both, rough, is_marked):
    """The capacities are 1, 2, 3 and 4 g. That of one record could as well be 60% higher."""
    _, (results, _), _ = both
    model, runs = results.models["small"], []
    for number, (name, (first, *_)) in enumerate(model.runs_by_record().items()):
        for share in (0.5, 1.6) if number == rough else (0.9, 1.1):
            history = replace(first.history, outcome="survived", max_drift=0.04 * share)
            runs.append(replace(first, record=name, sa_g=share * (number + 1), history=history))
    assert Observations(replace(model, runs=tuple(runs)), results.settings).is_rough is is_marked


def test_the_column_that_ended_the_records_is_marked(tmp_path):
    results = run(tmp_path, solver=Buckling())
    stored = results.summary["models"]["small"]
    for how in stored["collapses"].values():
        how["member"] = "storey 1 column 2"
    results = replace(results, summary=results.summary)
    frame = results.models["small"].building
    for plot in (plots.plot_damage, plots.plot_collapse):
        plot(ax := Figure().add_subplot(), results)
        ((x, y),) = next(line for line in ax.lines if line.get_marker() == "X").get_xydata()
        assert y == pytest.approx(frame.storey[0].height_m / 2) and frame.bay_m <= x < frame.bay_m + 1


def test_sparse_runs_are_called_rough_until_they_are_filled_there(tmp_path):
    low = "[assessment]\ncollapse_at_drift = 0.01\n"
    for ida, is_rough in (("fill = false\n", True), ("fill = false\nfill_drift = 0.01\n", False)):
        found = run(tmp_path, ida + low, max_runs=14).assessments["small"]
        assert found.by_collapse_drift[0].rough is is_rough
        assert any("Set ida.fill_drift = 0.01" in warning for warning in found.warnings) is is_rough


def test_stripes_count_the_runs_beyond_the_drift(tmp_path):
    stripes = '[stripes]\nsa_g = [0.3, 0.5]\n[assessment]\nmeasure = "pga"\ncollapse_at_drift = 0.04\n'
    found = run(tmp_path, stripes, max_runs=None).assessments["small"]
    assert [stripe.collapsed for stripe in found.stripes] == [0, 4] and found.s_ct_bounds_g == (0.3, 0.5)
    assert found.by_collapse_drift[-1].collapse_causes == {"no collapse": 4}


def test_samples_follow_the_criterion(tmp_path):
    results = run(tmp_path, AT_4 + "[uncertainty]\nbrace_fy_MPa = { beta = 0.1 }\n")
    samples, found = results.samples_table(), results.assessments["small"]
    assert samples["sa_g"] == pytest.approx([found.capacities_g[record] for record in samples["record"]])
    assert found.uncertainty.s_ct_g == pytest.approx(found.s_ct_g)


def test_the_pushover_ends_at_the_collapse_drift_and_gives_no_q_if_it_never_falls(tmp_path):
    results = run(tmp_path, AT_4, Hardening())
    found = results.assessments["small"].pushover
    assert (found.ultimate_drift, found.v_max_kN) == pytest.approx((0.04, 1020))  # 0.14 m, and 1 kN for each mm
    assert tables.pushovers(results.assessments).text_rows()[0][2::3][:2] == ["1020 (at its end)", "0.04 (at its end)"]
    assert tables.routes(results.assessments).text_rows()[0][2] == "never falls" and found.q > 1


def test_a_lower_cap_ends_the_pushover_as_a_lower_collapse_drift_does(tmp_path):
    found = run(tmp_path, "[history]\ndrift_cap = 0.04\n", Hardening()).assessments["small"].pushover
    assert (found.ultimate_drift, found.v_max_kN) == pytest.approx((0.04, 1020))


def test_a_limit_that_ends_every_run_at_a_small_drift_is_no_drift_to_the_cap(tmp_path):
    """All that is known is that the record reaches 4.5% by its one run, and not that it reaches 10%."""
    limits = "first_sa_g = 20\n[assessment]\ndrift_limits = [0.0225]\n"
    found = run(tmp_path, limits, Buckling(), max_runs=1).assessments["small"]
    assert found.drift_limits[0].fractiles_g[1] == pytest.approx(10)


def test_a_drift_beyond_the_cap_is_refused(tmp_path):
    with pytest.raises(huntfill.InputError, match=r"runs stop at history\.drift_cap, 0\.1"):
        run(tmp_path, "[assessment]\ncollapse_at_drift = 0.15\n")


def test_the_first_crossing_counts_and_so_does_a_run_that_did_not_finish():
    weaving = [Point(1, "survived", 0.02), Point(2, "survived", 0.06), Point(3, "survived", 0.03)]
    assert capacity(weaving, at_drift=0.05).sa_g == pytest.approx(1.75) and capacity(weaving, at_drift=0.07).censored
    assert capacity([*weaving, Point(1.5, "undecided", 0.05)], at_drift=0.05).sa_g == 1.5
    assert capacity([*weaving, Point(1.5, "undecided", 0.04)], at_drift=0.05).sa_g == pytest.approx(1.75)


@given(
    st.lists(st.tuples(st.sampled_from(["survived", "survived", "collapsed", "undecided"]), st.floats(0.001, 0.099)))
)
def test_a_capacity_never_falls_as_the_drift_rises(runs):
    points = [Point(1 + n / 3, verdict, drift) for n, (verdict, drift) in enumerate(runs)]
    found = [capacity(points, at_drift=drift) for drift in (*DRIFTS[:-1], None)]
    capacities = [math.inf if one.censored else one.sa_g for one in found]
    assert capacities == sorted(capacities)


def test_a_calibration_states_its_criterion_and_runs_near_it(tmp_path):
    search = "[calibration]\nq_min = 3\nq_max = 4\nq_resolution = 1\n[assessment]\ncollapse_at_drift = 0.03\n"
    file = write_study(tmp_path, 4, search, SMALL_MODEL.replace("3000.0", "1000.0"), max_runs=None)
    huntfill.calibrate(file, tmp_path / "out", solver=PaperSolver(), jobs=1, report=False)
    found = huntfill.load_calibration(tmp_path / "out")
    assert "A storey drift of 3% counts as collapse." in " ".join(found.conclusions())
    for trial in found.trials:
        row = trial.by_collapse_drift[0]
        assert (row.drift, row.passed, row.margin, row.rough) == (0.03, trial.passed, trial.governing.margin, False)
        stored = json.loads((tmp_path / "out" / f"q{trial.q:g}" / "summary.json").read_text())["models"]["small"]
        assert stored["measures"]["pga"]["s_ct_g"] == pytest.approx(0.3, rel=1e-3)
    assert found.drift_verdicts_table().header == ("q", "3%", "4%", "5%", "7%", "10%")
