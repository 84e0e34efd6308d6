import re
import shutil

import huntfill
import numpy as np
import pytest
from huntfill import InputError
from support import SMALL_MODEL, PaperSolver, SomeRecordsAreMild, write_study


def run(study, solver=None):
    return huntfill.run_study(study, study.parent / "out", solver=solver or PaperSolver(), jobs=2, report=False)


def test_every_measure_comes_from_the_same_runs(tmp_path):
    """The paper solver collapses at a PGA of 1 g, whatever the record."""
    results = run(write_study(tmp_path, 6, max_runs=12))
    found = results.summary["models"]["small"]
    assert found["measures"]["pga"]["s_ct_g"] == pytest.approx(1, rel=0.025)
    assert found["measures"]["pga"]["beta_records"] < 0.03 < found["measures"]["sa"]["beta_records"]
    assert found["s_ct_g"] == np.median(list(found["capacities_g"].values()))
    assert (found["s_mt_g"], found["cmr"]) == pytest.approx((1.08, found["s_ct_g"] / 1.08))
    assert "ASSUMED" in found["risk"]["hazard"]
    at_2_percent = np.median([0.2 / results.models["small"].factor(name, "pga") for name in found["capacities_g"]])
    assert found["drift_limits"][2]["fractiles_g"][1] == pytest.approx(at_2_percent, rel=1e-3)


def test_no_drift_is_rarer_than_a_larger_one_or_than_collapse(tmp_path):
    found = run(write_study(tmp_path, 9, max_runs=14), SomeRecordsAreMild()).summary["models"]["small"]
    for measure in found["measures"].values():
        rates = measure["by_drift"]["maf"]
        assert rates == sorted(rates, reverse=True)
        assert rates[0] > rates[-1] == pytest.approx(measure["maf_collapse"])


def test_scaling_the_suite_together_needs_no_new_run(tmp_path):
    study = write_study(tmp_path, 5)
    by_record = run(study)
    study.write_text(study.read_text().replace("[records]", '[records]\nscaling = "p695"'))
    together = run(study)
    assert huntfill.status(tmp_path / "out")["runs_reused"] == 50
    own, suite = (np.log(list(r.summary["models"]["small"]["capacities_g"].values())) for r in (by_record, together))
    assert suite.mean() == pytest.approx(own.mean())
    assert suite != pytest.approx(own)


@pytest.mark.lengthy
def test_stripes_agree_with_ida(tmp_path):
    median = run(write_study(tmp_path, 16)).summary["models"]["small"]["s_ct_g"]
    levels = [round(median * factor, 2) for factor in (0.5, 0.7, 0.85, 1, 1.2, 1.5, 2)]
    study = write_study(tmp_path, 16, f"[stripes]\nsa_g = {levels}\n[assessment]\nresamples = 40", max_runs=0)
    results = huntfill.run_study(study, tmp_path / "stripes", solver=PaperSolver(), jobs=2)
    found = results.summary["models"]["small"]
    assert (results.summary["kind"], sum(found["outcomes"].values())) == ("stripes", 16 * 7)
    assert found["s_ct_g"] == pytest.approx(median, rel=0.15)


def test_a_sweep_gives_one_table(tmp_path):
    study = write_study(tmp_path, 3, "[sweep]\ndamping_ratio = [0.02, 0.2]\ndrift_cap = [0.03]", max_runs=8)
    rows = {(row["setting"], row["value"]): row["s_ct_change"] for row in run(study, "native").summary["sweep"]}
    assert rows["as written", None] == rows["damping_ratio", 0.02] == 0
    assert rows["drift_cap", 0.03] < 0 < rows["damping_ratio", 0.2]


def hazard_file(path, imt, at_475):
    levels = np.geomspace(0.01, 30, 30)
    np.savetxt(
        path, np.column_stack([levels, (levels / at_475) ** -2 / 475]), delimiter=",", header=f"{imt} (g),annual rate"
    )


def test_avg_sa_is_never_silently_paired_with_an_sa_curve(tmp_path):
    hazard_file(tmp_path / "sa.csv", "SA(0.5)", 0.5)
    hazard_file(tmp_path / "avg.csv", "AvgSa", 0.4)

    def avg_sa_risk(more=""):
        study = write_study(tmp_path, 4, f'[hazard]\nfile = "sa.csv"\n{more}')
        return run(study).summary["models"]["small"]["measures"]["avg_sa"]["risk"]

    assert avg_sa_risk() is None
    assert "APPROXIMATE" in avg_sa_risk("approximate_avg_sa = true")["hazard"]
    assert avg_sa_risk('avg_sa_file = "avg.csv"')["slope_k"] == pytest.approx(2)
    with pytest.raises(InputError, match="not of AvgSa"):
        avg_sa_risk('avg_sa_file = "sa.csv"')
    with pytest.raises(InputError, match="avg_sa_file"):
        avg_sa_risk('[assessment]\nmeasure = "avg_sa"')


def test_a_curve_of_another_period_serves_only_when_scaled_to_the_code(tmp_path):
    hazard_file(tmp_path / "sa.csv", "SA(2.0)", 0.1)
    with pytest.raises(InputError, match=r"0\.5 s is needed"):
        run(write_study(tmp_path, 4, '[hazard]\nfile = "sa.csv"'))
    found = run(write_study(tmp_path, 4, '[hazard]\nfile = "sa.csv"\nscale_to_code = true')).summary["models"]["small"]
    assert found["maf_collapse"] == pytest.approx(
        (found["s_ct_g"] / 0.72) ** -2 / 475 * np.exp(2 * found["beta_t"] ** 2), rel=1e-3
    )


@pytest.mark.parametrize(
    ("table", "s_mt"),
    [('mce = "category"\ncategory = "dmin"', 0.6), ('mce = "table"\nmce_table = [[0.1, 2.0], [0.9, 1.0]]', 1.5)],
)
def test_other_mce_spectra(tmp_path, table, s_mt):
    assert run(write_study(tmp_path, 2, f"[assessment]\n{table}")).summary["models"]["small"][
        "s_mt_g"
    ] == pytest.approx(s_mt)


def test_all_problems_are_listed_before_anything_is_written(tmp_path):
    study = write_study(tmp_path, 2, '[hazard]\nfile = "missing.csv"', SMALL_MODEL.replace("3.5", "3500"))
    (tmp_path / "records" / "r00.txt").write_text("0.1\nnan\n" * 9)
    (tmp_path / "records" / "r01.txt").write_text("0.0\n" * 18)
    with pytest.raises(InputError, match=r"(?s)height_m.*r00.*NaN.*r01.*silent.*missing\.csv"):
        run(study)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("hazard", ["", '[hazard]\nfile = "sa.csv"\nscale_to_code = true'])
@pytest.mark.lengthy
def test_importance_raises_the_demand_and_not_the_sites_hazard(tmp_path, hazard):
    hazard_file(tmp_path / "sa.csv", "SA(0.5)", 0.1)
    usual, important = (
        run(
            write_study(
                tmp_path,
                4,
                f"first_sa_g = 0.3\n{hazard}",
                SMALL_MODEL.replace("q = 4.0", f"q = 4.0\nimportance = {factor}"),
            )
        ).assessments["small"]
        for factor in (1.0, 1.4)
    )
    assert (important.maf_collapse, important.s_mt_g) == pytest.approx((usual.maf_collapse, 1.4 * usual.s_mt_g))
    years = [found.pushover.capacities["life-safety"].return_period_years for found in (usual, important)]
    assert years[0] == pytest.approx(years[1], rel=1e-4)


@pytest.mark.lengthy
def test_a_folders_name_does_not_choose_the_ssf(tmp_path):
    found = [run(write_study(tmp_path / name, 3)).assessments["small"].ssf for name in ("mine", "nearfield")]
    study = write_study(tmp_path / "said", 3, '[assessment]\nrecord_set = "near-field"')
    assert found[0] == found[1] != run(study).assessments["small"].ssf


def test_stripes_that_miss_the_median_say_what_to_add_and_lose_nothing(tmp_path):
    ida = run(write_study(tmp_path, 16)).assessments["small"]
    low = [round(float(level), 3) for level in np.quantile(list(ida.capacities_g.values()), [0.03, 0.1])]
    found = run(write_study(tmp_path, 16, f"[stripes]\nsa_g = {[low[0], low[1] * 0.999]}", max_runs=0))
    assert re.search(r"1 of 16 at .* Add levels near", " ".join(found.overall.all_warnings()))
    assert found.summary["models"]["small"]["s_ct_g"] is None
    (earlier,) = (tmp_path / "out" / "earlier").iterdir()
    assert huntfill.load_results(earlier).assessments["small"].q == ida.q


@pytest.mark.parametrize("measure", ["sa", "avg_sa"])
@pytest.mark.lengthy
def test_each_stripe_may_have_its_own_records_and_scale_factors(tmp_path, measure):
    """The paper solver collapses at a PGA of 1 g."""
    ida = run(write_study(tmp_path, 16))
    unscaled, median = ida.models["small"].intensities_g, ida.assessments["small"].measures[measure].s_ct_g
    text, expected = (
        f'models = ["model.toml"]\n[records]\ndt_s = 0.01\nunits = "g"\n[assessment]\nmeasure = "{measure}"\n',
        [],
    )
    for number, level in enumerate(round(median * factor, 2) for factor in (0.8, 1.0, 1.25)):
        scales = {
            name: level / unscaled[measure][name] * 1.03 for name in list(unscaled["sa"])[3 * number : 3 * number + 10]
        }
        (tmp_path / f"level{number}").mkdir()
        for name in scales:
            shutil.copy(tmp_path / "records" / f"{name}.txt", tmp_path / f"level{number}")
        rows = "".join(f"{index},{scale},{name}.txt\n" for index, (name, scale) in enumerate(scales.items()))
        (tmp_path / f"level{number}" / "list.csv").write_text("Record Number,Scale Factor,File Name\n" + rows)
        text += f'[[stripes.level]]\nsa_g = {level}\nsuite = "level{number}"\nscales = "level{number}/list.csv"\n'
        expected.append(np.mean([scale * unscaled["pga"][name] >= 1 for name, scale in scales.items()]))
    (tmp_path / "study.toml").write_text(text)
    found = huntfill.run_study(
        tmp_path / "study.toml", tmp_path / "stripes", solver=PaperSolver(), report=measure == "avg_sa"
    )
    assert (len(found.records), len(found.models["small"].runs)) == (16, 30)
    assert found.assessments["small"].measures[measure].empirical.probability == pytest.approx(expected)
    (tmp_path / "study.toml").write_text(text.replace('"level0/list.csv"', "0.01"))
    with pytest.raises(InputError, match="already scaled"):
        run(tmp_path / "study.toml")
