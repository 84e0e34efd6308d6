"""Several models on one axes, and on one page."""

import csv
from dataclasses import replace

import huntfill
import numpy as np
import pytest
from huntfill import plots
from huntfill.report import comparison, overlays, verdicts
from huntfill.report.compared import chosen_models, differences
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from scipy.stats import lognorm
from support import ROOT, SMALL_MODEL, PaperSolver, cli, cli_json, write_study

CURVES = [
    "plot_collapse_drifts", "plot_collapse_storeys", "plot_drift_hazard", "plot_drift_profiles", "plot_fragility",
    "plot_hazard", "plot_ida", "plot_maf_contributions", "plot_modes", "plot_pushover", "plot_q_routes", "plot_spectra",
]  # fmt: skip
NAMES = ["small", "$1_b", "third"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("three")
    study = write_study(folder, 5)
    for number, name in enumerate(NAMES):
        (folder / f"{number}.toml").write_text(SMALL_MODEL.replace("small", name).replace("0.24", f"0.{number + 1}"))
    study.write_text(study.read_text().replace('"model.toml"', '"0.toml", "1.toml", "2.toml"'))
    huntfill.run_study(study, folder / "out", solver=PaperSolver(), jobs=1, report=False)
    return folder / "out"


@pytest.fixture(scope="module")
def results(folder):
    return huntfill.load_results(folder)


@pytest.fixture
def ax():
    return Figure().add_subplot()


def legend_of(ax):
    legend = ax.get_legend()
    return {t.get_text(): to_hex(h.get_color()) for t, h in zip(legend.texts, legend.legend_handles, strict=True)}


def lines_of(ax):
    return [(to_hex(line.get_color()), line.get_xydata().tolist()) for line in ax.lines if len(line.get_xydata())]


@pytest.mark.parametrize("name", CURVES)
def test_three_models_differ_under_one_legend(name, results, ax):
    getattr(plots, name)(ax, results, NAMES)
    entries = list(legend_of(ax).items())[:3]
    assert [text.partition(",")[0] for text, _ in entries] == ["small", r"\$1_b", "third"]
    assert len({colour for _, colour in entries}) == 3
    one_by_one = Figure().add_subplot()
    for model in NAMES:
        getattr(plots, name)(one_by_one, results, model)
    np.testing.assert_equal(lines_of(one_by_one), lines_of(ax))
    assert one_by_one.get_xlim() + one_by_one.get_ylim() == pytest.approx(ax.get_xlim() + ax.get_ylim())


@pytest.mark.parametrize("name", CURVES)
def test_one_model_takes_a_style(name, results, ax):
    getattr(plots, name)(ax, results, c="#ff0000", label="mine", lw=3)
    assert legend_of(ax)["mine"] == "#ff0000"
    assert [line.get_linewidth() for line in ax.lines if line.get_label() == "mine"] == [3]


def test_each_model_may_have_its_own_style(results, folder, ax):
    (own,) = ax.plot([0, 1], [0, 1])
    plots.plot_fragility(ax, results, color=(0, 1, 0), label="first")
    plots.plot_fragility(ax, [folder], NAMES[1:], color=["red", "blue"], label=["a", "b"], linestyle=(0, (1, 1)))
    assert legend_of(ax) == {"first": "#00ff00", "a": "#ff0000", "b": "#0000ff", "MCE": "#000000"}
    assert own in ax.lines
    with pytest.raises(huntfill.InputError, match="one for each of the 3 models"):
        plots.plot_ida(ax, [results], color=["red", "blue"])
    with pytest.raises(huntfill.InputError, match="an axes of its own"):
        plots.plot_frame(ax, [results])
    with pytest.raises(TypeError, match="no argument 'mesure'"):
        plots.plot_ida(ax, results, mesure="pga")


def test_another_measure_on_the_same_axes_leaves_the_first_as_it_is(results, ax):
    for measure in ("sa", "pga"):
        plots.plot_ida(ax, results, NAMES[:2], measure=measure, label=[measure, "other"])
    tops = {line.get_label(): line.get_ydata()[-1] for line in ax.lines if line.get_label() in ("sa", "pga")}
    assert tops == pytest.approx({key: results.assessments["small"].measures[key].s_ct_g for key in ("sa", "pga")})


@pytest.mark.parametrize(
    ("table", "keys", "said"),
    [
        ("hazard", {"k": 2.5}, "with k = 2.5 for other"),
        ("assessment", {"beta_u": 0.11}, "0.11 for other"),
        ("assessment", {"beta_total": 0.66}, "0.66 for other"),
        ("ida", {"slope_limit": 0.2}, "0.2 for other"),
    ],
)
def test_unlike_conditions_are_named(results, table, keys, said):
    other = replace(results, study=results.study | {table: results.study[table] | keys})
    (difference,) = differences(chosen_models({"one": results, "other": other}, "small"))
    assert said in difference


def test_the_verdict_names_the_passes_that_are_in_doubt(results):
    small = results.assessments["small"]
    sure = replace(small, passed=True, within_noise=False, scalings={})
    narrow = replace(sure, within_noise=True, scalings={"p695": replace(small.scalings["p695"], passed=False)})
    said = " ".join(verdicts.of_several({"a": sure, "b": narrow, "c": replace(sure, passed=False)}))
    assert "a and b pass the" in said and "c fails the" in said and "could reverse the pass of b." in said
    assert "as in FEMA P695 itself, b would fail." in said


def test_the_tables_give_the_system_and_a_codes_period(results):
    models = results.summary["models"] | {"third": results.summary["models"]["third"] | {"period_s": 0.123}}
    other = replace(results, summary=results.summary | {"models": models})
    margins, factors = comparison.comparison_tables(comparison.models_of(other))
    assert margins.header[2] == "Sa at (s)" and [row[2] == row[1] for row in margins.rows] == [True, True, False]
    assert margins.rows[2][2] == 0.123 and factors.rows[0][1].endswith("of buckling braces")


def test_the_curves_are_the_models_own(results):
    def curve(plot, **options):
        plot(ax := Figure().add_subplot(), comparison.models_of(results), **options)
        return next(line for line in ax.lines if line.get_label() == "third").get_xydata()

    model, found = results.models["third"], results.assessments["third"]
    drift, share = curve(overlays.pushovers, over_weight=True).max(axis=0)
    assert share == pytest.approx(found.pushover.v_max_kN / (3000 / model.building.frames_per_direction))
    assert drift == pytest.approx(model.pushover.floor_displacements_m.max() / model.building.storey[0].height_m)
    assert curve(overlays.collapse_drifts)[-1] == pytest.approx([0.1, found.q / found.q_design])
    fit = curve(overlays.fragilities)
    assert np.interp(0.5, fit[:, 1], fit[:, 0]) == pytest.approx(found.s_ct_g, rel=1e-3)


def test_marks_on_an_axis_do_not_hide_each_other(results, ax):
    plots.plot_ida(ax, {"a": results, "b": results}, "small")
    first, second = (line for line in ax.lines if getattr(line, "series_name", "").endswith("MCE"))
    assert second.get_markersize() > first.get_markersize() and second.get_markerfacecolor() == "none"


def test_folders_of_any_release_are_compared(folder, results, tmp_path):
    old = ROOT / "tests" / "fixtures" / "store-v1"
    said = cli_json("compare", folder, old, "--model", "third", "--model", "xbf3", "--out", tmp_path)
    assert said["models"] == ["third", "xbf3"]
    assert "shaken by different records: 5 records for third; 3 records for xbf3" in said["warnings"][0]
    model = results.assessments["third"]
    with (tmp_path / "figures" / "fragility-over-mce.csv").open() as file:
        x, y = np.array([row[1:] for row in csv.reader(file) if row[0] == "third"], dtype=float).T
    assert y == pytest.approx(lognorm(model.beta_records, scale=model.cmr).cdf(x), abs=1e-6)
    with (tmp_path / "tables" / "comparison-margins.csv").open() as file:
        row = next(csv.DictReader(file))
    assert [float(row[key]) for key in ("ACMR", "ACMR low")] == pytest.approx([model.acmr, model.intervals["acmr"][0]])
    assert {path.suffix for path in tmp_path.glob("*/*")} == {".pdf", ".svg", ".png", ".csv", ".tex"}


def test_equal_names_are_told_apart(folder, results, ax):
    plots.plot_pushover(ax, {"native": results, "again": folder}, "small")
    assert list(legend_of(ax))[:2] == ["native", "again"]
    plots.plot_ida(other := Figure().add_subplot(), [results, folder], "small")
    assert list(legend_of(other))[:2] == ["small", "small, out"]


def test_a_comparison_loses_no_report(folder):
    assert "whose report would be lost" in cli("compare", folder, "--out", folder, code=2).stderr
    with pytest.raises(huntfill.InputError, match="only the model third"):
        huntfill.compare(folder, folder / "compared", models="third")


@pytest.mark.lengthy
def test_a_study_of_several_models_compares_them(folder):
    page = huntfill.write_report(folder).read_text(encoding="utf-8")
    assert "Side by side" in page
    assert "Collapse margins, with 90% intervals" in page
    with next(folder.glob("figures/all-models-*-pushover.csv")).open() as file:
        assert set(NAMES) <= {row[0] for row in csv.reader(file)}
