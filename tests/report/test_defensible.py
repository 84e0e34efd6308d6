"""What the analysis cannot defend is said in words wherever a reader meets it, and stays a number in the data."""

import csv
import re
from dataclasses import replace

import huntfill
import numpy as np
import pytest
from huntfill import plots
from huntfill.assessment.bilinear import CapacityCurve
from huntfill.building.as_read import reading_of
from huntfill.outputs import write_csv
from huntfill.report import methods, tables, verdicts
from huntfill.report.latex import to_latex
from huntfill.results.defensible import pushover_q, rate_with_interval
from huntfill.results.tabular import shown
from huntfill.systems.sizing_rule import is_sized_by_drift
from matplotlib.figure import Figure
from support import ROOT, SMALL_MODEL, PaperSolver, example, write_study


@pytest.fixture(scope="module")
def strong(tmp_path_factory):
    """A frame on a site with a tenth of its shaking, and a variant that never breaks."""
    folder, extra = tmp_path_factory.mktemp("strong"), "[sweep]\nfatigue = [false]"
    study = write_study(folder, 4, extra, SMALL_MODEL.replace("0.24", "0.024"))
    return huntfill.run_study(study, folder / "out", solver=PaperSolver(), jobs=1, report=False)


def test_a_wide_margin_gives_no_q_to_any_reader(strong, tmp_path):
    found = strong.assessments["small"]
    assert strong.summary["models"]["small"]["q"] > 2 * found.q_design
    words = " ".join(verdicts.of_study(strong))
    assert "by a wide margin" in words and "huntfill calibrate" in words and "supports q" not in words
    assert "q=<wide margin>" in repr(found) and "wide margin" in strong._repr_html_()
    for table in (*tables.main_tables(strong.overall), *tables.detail_tables(strong.overall)):
        if "q" in table.header and table.name != "pushover":
            cells = {row[table.header.index("q")] for row in table.text_rows() if "pushover" not in row}
            assert all(cell == "wide margin" or float(cell) <= 8 for cell in cells), table.name
            assert not re.search(rf"\b{shown(found.q)}\b", to_latex(table)), table.name
    headline = tables.main_tables(strong.overall)[0]
    with write_csv(tmp_path / "headline.csv", headline.header, headline.rows).open() as file:
        assert float(next(csv.DictReader(file))["q"]) == pytest.approx(found.q)
    ax = Figure().add_subplot()
    plots.plot_q_routes(ax, strong)
    assert "P695" not in {line.series_name for line in ax.get_lines()}


def test_a_frame_that_drift_sizes_gives_no_q_either(strong):
    assert [is_sized_by_drift(example(name)) for name in ("mrf5", "xbf3")] == [True, False]
    found = replace(strong.assessments["small"], q=5.0, sized_by_drift=True)
    assert "q=<sized by drift>" in repr(found) and "q=5," in repr(replace(found, sized_by_drift=False))


@pytest.mark.parametrize(
    ("maf", "high", "said"),
    [(4e-4, 1693.0, ["4.00e-04", "no bound"]), (4e-4, 0.3, ["4.00e-04", "no bound"]), (0.08, 0.15, ["0.08", "0.15"]),
     (30.0, 90.0, ["over 1", "no bound"])],
)  # fmt: skip
def test_rates_beyond_reason_are_not_printed(maf, high, said):
    assert list(map(shown, rate_with_interval(maf, (maf / 2, high))[::2])) == said


def test_a_pushover_gives_a_q_only_if_it_falls_and_stays_within_reason():
    said = [shown(pushover_q(q, falls)) for q, falls in ((6.4, True), (6.4, False), (70.9, True))]
    assert said == ["6.4", "never falls", "beyond any code"]


def test_a_curve_that_hardens_and_then_breaks_is_fitted_up_to_its_peak():
    fit = CapacityCurve(np.array([0, 1, 10, 10.1]), np.array([0, 100, 145, 116.0])).fit_whole()
    assert (fit.yield_m, fit.yield_kN, fit.end_m, fit.end_kN) == pytest.approx((1, 100, 10, 145))
    falling = CapacityCurve(np.array([0, 1, 10.0]), np.array([0, 100, 80.0])).fit_whole()
    assert (falling.yield_kN, falling.end_m, falling.end_kN) == pytest.approx((100, 10, 80))


def test_the_methods_name_the_rule_of_the_braces_that_ran():
    restrained, buckling = example("brb3").modelled_as(), example("xbf3").modelled_as()
    assert "Zsarnóczay" in restrained and "fitted" not in restrained and "corotational" not in restrained
    assert "fitted" in buckling and "restrained" not in buckling
    assert "cores never break" in example("brb3", modelling={"fatigue": False}).modelled_as()


def test_the_methods_say_once_what_frames_share_and_name_those_that_differ(strong):
    said, variant = methods.statements(strong), list(strong.models)[1]
    assert " ".join(said).count("gravity frame") == 1
    assert [text.startswith(f"{variant}: ") for text in said if "never break" in text] == [True]


def test_the_methods_give_what_a_referee_asks_first():
    frame = example(
        "brb3", modelling={"brace_fy_MPa": 289.579806313, "brb_compression_hardening": 0.03, "damping_ratio": 0.03}
    )
    said = " ".join(methods._frame_sentences(frame))
    assert "290 MPa in the braces" in said and "cores harden at 2%, and at 3% in compression" in said
    assert "damping is 3% in modes 1 and 3" in said and "a leaning column" in said and "of restrained braces" in said
    keys = {"fy_MPa": frame.modelling.brace_fy_MPa, "bay_m": 6.096, "height_m": 3.5}
    assert [value for _, value in methods.settings_table("", keys).rows] == [
        "289.579806313 (42 ksi)",
        "6.096 (20 ft)",
        "3.5",
    ]


@pytest.mark.parametrize(
    ("drift", "rule"),
    [(0.05, "5%;"), (0.07, "7%, or has reached 5% and is still growing;"), (None, "5% and is still growing;")],
)
def test_the_rule_for_unfinished_runs_is_said_once(strong, drift, rule):
    study = strong.study | {"assessment": {"collapse_at_drift": drift}}
    assert f"only if its drift has reached {rule}" in methods.collapse_statement(study)


def test_a_system_that_the_file_leaves_out_is_assumed():
    assert [
        reading_of(huntfill.load_model(ROOT / "models" / f"{name}.toml")).facts["system"].basis
        for name in ("xbf3", "ebf3")
    ] == ["assumed", "stated"]
