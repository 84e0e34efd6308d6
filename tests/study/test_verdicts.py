"""Verdicts, against closed forms. The paper solver's drift is a tenth of the PGA in g, and it collapses at 1 g."""

import csv
import math
from dataclasses import replace
from statistics import NormalDist
from types import SimpleNamespace

import huntfill
import numpy as np
import pytest
from huntfill import InputError
from huntfill.assessment.fragility import Stripes
from huntfill.assessment.groups import assess_group
from huntfill.assessment.settings import AssessmentSettings
from huntfill.hazard.site import Site
from huntfill.outputs import write_csv
from huntfill.report import tables, verdicts
from huntfill.results.assessing import assessors_of
from matplotlib.figure import Figure
from scipy.optimize import minimize
from scipy.stats import norm
from support import ROOT, SMALL_MODEL, PaperSolver, made_up_motion, write_study

EC8 = 'ag_g = 0.24\nground = "B"\nq = 4.0'
QUICK = "[assessment]\nresamples = 0\n"


def run(folder, extra="", records=3, seismic=EC8, max_runs=8, scaling="per-record", report=False):
    study = write_study(folder, records, extra, SMALL_MODEL.replace(EC8, seismic), max_runs)
    study.write_text(study.read_text().replace("[records]", f'[records]\nscaling = "{scaling}"'))
    return huntfill.run_study(study, folder / "out", solver=PaperSolver(), jobs=1, report=report)


def records():
    return [huntfill.Record(f"r{seed}", made_up_motion(seed), 0.01) for seed in range(3)]


def asce(site):
    return f'code = "asce7-16"\nr = 6\n{site}'


def ssf(period_s, ductility, epsilon):
    """FEMA P695, Appendix B, for the far-field set."""
    return math.exp(0.14 * (min(ductility, 8) - 1) ** 0.42 * (epsilon - min(0.6 * (1.5 - period_s), 0.6)))


def power_law_maf(at_475_g, median_g, beta):
    return (median_g / at_475_g) ** -3 / 475 * math.exp(4.5 * beta**2)


def rows(table):
    return [dict(zip(table.header, row, strict=True)) for row in table.rows]


@pytest.mark.parametrize(
    ("seismic", "stated", "category", "s_mt_g", "epsilon"),
    [
        (asce('category = "Dmin"'), "", "Dmin", 0.75, 1.0),
        (asce("sds_g = 0.167\nsd1_g = 0.067"), "", "Bmin", 0.25, 1.0),
        (asce('category = "Dmin"'), 'category = "Dmax"', "Dmax", 1.5, 1.5),
        ('ag_g = 0.12\nground = "B"\nq = 4.0\nimportance = 1.4', "", "Dmin", 0.6, 1.0),
        ('ag_g = 0.17\nground = "B"\nq = 4.0\nspectrum_type = 2', "", "Dmax", 1.5, 1.5),  # by its plateau of 0.86 g
    ],
)
def test_the_category_is_the_models_or_its_spectrums(tmp_path, seismic, stated, category, s_mt_g, epsilon):
    found = run(tmp_path, f'{QUICK}mce = "category"\n{stated}', 2, seismic).assessments["small"]
    assert (found.s_mt_g, found.ssf) == pytest.approx((s_mt_g, ssf(found.period_s, found.ductility, epsilon)))
    assert found.category == category and category in found.q_routes["p695"].assumptions
    assert any("category" in warning for warning in found.warnings) == bool(stated or "ag_g" in seismic)


@pytest.mark.parametrize(
    ("seismic", "at_1_s", "category", "epsilon"),
    [
        (EC8, 0.3, "Dmin", 1.0),
        (EC8.replace("0.24", "0.08"), 0.35, "Dmax", 1.5),
        (asce('category = "Dmax"'), 0.3, "Dmax", 1.5),
    ],
)
def test_a_tabulated_mce_is_the_sites_spectrum(tmp_path, seismic, at_1_s, category, epsilon):
    table = f'mce = "table"\nmce_table = [[0.1, 0.7], [0.4, 0.7], [1.0, {at_1_s}]]'
    found = run(tmp_path, QUICK + table, 2, seismic).assessments["small"]
    assert (found.category, found.ssf) == (category, pytest.approx(ssf(found.period_s, found.ductility, epsilon)))


@pytest.mark.parametrize(("seismic", "period_s"), [(asce('category = "Dmax"'), 0.25), (EC8, None)])
def test_a_codes_own_period_stands_beside_the_numbers_that_are_taken_at_it(tmp_path, seismic, period_s):
    results = run(tmp_path, QUICK, 2, seismic)
    (row,) = rows(tables.main_tables(results.overall)[0])
    assert (row["T1 (s)"], row.get("Sa at (s)"), row["S_CT (g)"]) == (
        0.5,
        period_s,
        results.assessments["small"].s_ct_g,
    )
    for plot in (huntfill.plots.plot_ida, huntfill.plots.plot_fragility, huntfill.plots.plot_maf_contributions):
        plot(ax := Figure().subplots(), results)
        assert ("Sa(0.25 s, 5%) (g)" if period_s else "Sa(T1, 5%) (g)") in (ax.get_xlabel(), ax.get_ylabel())


@pytest.mark.parametrize(("s_mt_g", "epsilon"), [(0.3, 1.0), (0.1, 1.0), (0.9, 1.5)])
def test_imported_capacities_take_the_category_of_their_mce(s_mt_g, epsilon):
    found = huntfill.assess({"a": 1.2, "b": 1.7, "c": 2.4}, t1_s=1.0, ductility=4, s_mt_g=s_mt_g, q=4)
    assert found["ssf"] == pytest.approx(ssf(1.0, 4, epsilon))


@pytest.fixture(scope="module")
def both_scalings(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scalings")
    extra = '[groups]\nall = ["small"]\n[assessment]\nresamples = 100'
    return {scaling: run(folder, extra, 9, scaling=scaling) for scaling in ("per-record", "p695")}


def test_no_risk_depends_on_the_scaling(both_scalings):
    own, suite = (found.summary["models"]["small"] for found in both_scalings.values())
    low, median, high = np.quantile(list(own["capacities_g"].values()), [0.16, 0.5, 0.84])
    expected = power_law_maf(0.72, median, math.hypot(math.log(high / low) / 2, 0.2))
    assert suite["maf_collapse"] == pytest.approx(expected, rel=1e-3)
    assert suite["beta_records"] != pytest.approx(own["beta_records"], rel=0.05)
    for read in (
        lambda m: (m["risk"], m["q_risk"], m["intervals"]["maf_collapse"], m["intervals"]["q_risk"]),
        lambda m: [limit["maf"] for limit in m["drift_limits"]],
        lambda m: m["measures"]["sa"]["by_drift"]["maf"],
    ):
        assert read(suite) == read(own)


def test_a_calibrations_chance_by_risk_does_not_depend_on_the_scaling(both_scalings):
    def draws(results):
        assessor = assessors_of(results, Site(results.settings.hazard))["small"]
        of_collapse = results.settings.assessment.model_copy(update={"life_safety": False})
        settings = results.settings.model_copy(update={"assessment": of_collapse})
        return replace(assessor, settings=settings).resampled_risk_margin().tolist()

    own, suite = map(draws, both_scalings.values())
    assert len(own) == 100 and suite == own


def test_both_scalings_are_reported_and_the_headline_is_named(both_scalings):
    motions = [made_up_motion(seed, 300 + 10 * (seed % 7)) for seed in range(9)]
    pgv = np.array([np.abs(np.cumsum(a[1:] + a[:-1])).max() for a in motions])
    sa = np.array(list(both_scalings["p695"].models["small"].intensities_g["own_sa"].values()))
    collapse_scales = pgv / [np.abs(a).max() for a in motions]  # of the suite, normalised to one PGV
    expected = np.exp(np.log(sa / pgv).mean()) * np.median(collapse_scales)
    for scaling, results in both_scalings.items():
        found, group = results.assessments["small"], results.groups["all"]
        assert found.scalings["p695"].s_ct_g == pytest.approx(expected, rel=0.03)
        for other, twin in both_scalings.items():
            assert found.scalings[other].q == twin.assessments["small"].q
            assert group.scalings[other].margin == twin.groups["all"].margin
        words = "each record scaled by itself" if scaling == "per-record" else "the suite scaled as a whole"
        assert found.scaling == scaling and words in tables.main_tables(results.overall)[0].title
        assert f"That is with {words}" in " ".join(verdicts.of_study(results))


@pytest.mark.parametrize("scaling", ["per-record", "p695"])
def test_exported_capacities_give_the_studys_margin_and_risk_again(both_scalings, scaling, tmp_path):
    study, table = both_scalings[scaling].assessments["small"], both_scalings[scaling].capacities_table()
    file = write_csv(tmp_path / "capacities.csv", list(table), zip(*table.values(), strict=True))
    found = huntfill.assess(file, t1_s=study.t1_s, ductility=study.ductility, s_mt_g=study.s_mt_g, q=4, resamples=0)
    assert (found["q"], found["maf_collapse"]) == pytest.approx((study.q, study.maf_collapse), rel=1e-4)


@pytest.mark.parametrize(("title", "last", "said"), [("own Sa", 2, "states no unit"), ("own_sa_g", 0, "implausible")])
def test_capacities_in_their_own_intensity_are_checked_too(tmp_path, title, last, said):
    (tmp_path / "table.csv").write_text(f"record,sa_g,{title}\na,1.2,1.1\nb,1.7,{last}\n")
    with pytest.raises(InputError, match=said):
        huntfill.assess(tmp_path / "table.csv", t1_s=0.5, ductility=4, s_mt_g=1, q=4)


def test_stripes_of_a_whole_suite_give_the_risk_of_the_records_own_intensity(tmp_path):
    """Their runs differ from those of stripes scaled record by record, so the two agree only nearly."""
    stripes = f"[stripes]\nsa_g = {np.geomspace(0.5, 5, 14).round(3).tolist()}\n{QUICK}"
    results = run(tmp_path, stripes, 12, max_runs=0, scaling="p695")
    unscaled, found = results.models["small"].intensities_g, results.assessments["small"]
    logs = np.log([unscaled["own_sa"][name] / unscaled["pga"][name] for name in unscaled["pga"]])
    expected = power_law_maf(0.72, math.exp(logs.mean()), math.hypot(logs.std(), 0.2))
    assert found.maf_collapse == pytest.approx(expected, rel=0.15)


def test_a_group_is_held_to_the_stated_probability(tmp_path):
    group = '[groups]\nall = ["small"]\n'
    results = run(tmp_path, f"{group}{QUICK}probability = 0.01\nbeta_total = 0.5")
    found, required = results.groups["all"], math.exp(2.3263 * 0.5)
    assert found.margin == pytest.approx(found.mean_acmr / required, rel=1e-4)
    assert found.members_required["small"] == pytest.approx(math.exp(2.0537 * 0.5), rel=1e-4)
    assert found.passed == results.assessments["small"].passed
    assert rows(tables.groups(results.overall))[0]["ACMR1%"] == pytest.approx(required, rel=1e-4)


def calibrate(folder, **settings):
    (folder / "model.toml").write_text(SMALL_MODEL)
    search = {"q_min": 2, "q_max": 2.5, "q_resolution": 1}
    plan = huntfill.Calibration([folder / "model.toml"], records(), calibration=search, **settings)
    huntfill.calibrate(plan, folder / "out", solver=PaperSolver(), jobs=1, report=False)
    return huntfill.load_calibration(folder / "out")


def test_a_calibration_is_held_to_the_stated_probability_and_names_its_idle_keys(tmp_path):
    keys = {"probability": 0.001, "beta_total": 0.6, "confidence": 0.8, "life_safety": True, "resamples": 0}
    found = calibrate(tmp_path, assessment=keys, hazard={"scale_to_code": True}, note="A note.")
    trial = found.trials[-1]
    required = math.exp(-NormalDist().inv_cdf(0.001) * 0.6)
    assert trial.governing.margin == pytest.approx(trial.models["small"].acmr / required)
    assert "life_safety" in trial.models["small"].risk.limit_states
    assert all(word in " ".join(found.all_warnings()) for word in ("confidence", "scale_to_code", "A note."))
    assert "each record scaled by itself" in found.conclusions()[-1]


OTHER_VALUES = {
    "measure": "pga", "avg_sa_periods_s": [0.2, 0.9], "mce": "category", "category": "Dmin", "record_set": "near-field",
    "yield_drift": "peak", "beta": "measured", "beta_total": 0.4, "ratings": "CCC", "estimator": "maximum-likelihood",
    "beta_u": 0.3, "probability": 0.05, "target_probability_50y": 0.01, "life_safety": False, "confidence": 0.6,
    "life_safety_probability_50y": 0.2, "risk_with_ssf": True, "drift_limits": [0.01], "framing_type": 2,
    "performance_level": "collapse-prevention", "level_drifts": [0.01, 0.02, 0.03], "c0_table": "other",
    "eak_ground": "D", "interval": 0.7, "resamples": 30, "seed": 1, "collapse_at_drift": 0.05,
}  # fmt: skip
TESTED_ELSEWHERE = {"mce_table", "limits", "p695_3d_factor"}  # they need another key, or a script


@pytest.mark.lengthy
def test_every_key_of_the_assessment_changes_a_number(tmp_path):
    def numbers(value):
        if isinstance(value, dict | list):
            return [n for item in (value.values() if isinstance(value, dict) else value) for n in numbers(item)]
        return [value] if isinstance(value, float) else []

    def assessed(**keys):
        study = huntfill.Study([ROOT / "models" / "brb3.toml"], records(), assessment={"resamples": 20} | keys)
        return numbers(huntfill.run_study(study, tmp_path, solver=PaperSolver(), jobs=1, report=False).summary)

    assert set(AssessmentSettings.model_fields) == set(OTHER_VALUES) | TESTED_ELSEWHERE
    usual = assessed()
    assert [key for key, value in OTHER_VALUES.items() if assessed(**{key: value}) == usual] == []


def test_keys_that_cannot_act_are_named(tmp_path):
    extra = (
        "[history]\ntrim = false\ntrim_end = 0.99\n[failures]\nretries = 0\nnudge = 0.02\n"
        '[pushover]\npattern = "uniform"\nquadratic_period_s = 2\n[hazard]\nsite = "Athens"\nscale_to_code = true\n'
        f'{QUICK}seed = 3\nbeta = "measured"\nratings = "CCC"\nlife_safety = false\nlife_safety_probability_50y = 0.2\n'
        'measure = "pga"\nrisk_with_ssf = true\nframing_type = 2\nperformance_level = "limited-damage"'
    )
    said = " ".join(run(tmp_path, extra, 2, scaling="p695").overall.warnings)
    idle = "trim_end nudge quadratic_period_s site scale_to_code seed ratings life_safety_probability_50y risk_with_ssf"
    assert [key for key in (*idle.split(), "performance_level", "scaling") if f".{key}" not in said] == []
    with pytest.raises(InputError, match=r"sweep\.trim_end.*trim = false"):
        run(tmp_path, "[history]\ntrim = false\n[sweep]\ntrim_end = [0.95]")


@pytest.fixture(scope="module")
def low_stripes(tmp_path_factory):
    """No record reaches a PGA of 1 g at these levels."""
    folder = tmp_path_factory.mktemp("stripes")
    extra = '[stripes]\nsa_g = [0.15, 0.25, 0.35, 0.5]\n[groups]\nall = ["small"]\n[assessment]\nresamples = 50'
    run(folder, extra, 12, max_runs=0)
    return folder / "out"


def test_stripes_without_a_collapse_keep_all_that_they_fix(low_stripes):
    results = huntfill.load_results(low_stripes)
    unscaled, found = results.models["small"].intensities_g, results.summary["models"]["small"]
    levels = np.array([0.15, 0.25, 0.35, 0.5])
    pga_over_sa = np.array([unscaled["pga"][name] / unscaled["sa"][name] for name in unscaled["sa"]])
    assert [stripe["drift"] for stripe in found["stripes"]] == pytest.approx(
        levels * np.median(pga_over_sa) / 10, rel=1e-3
    )
    life_safety = found["risk"]["limit_states"]["life_safety"]
    sides = np.sign(np.outer(pga_over_sa, levels) / 10 - 0.015)
    probit = minimize(lambda p: -norm.logcdf(sides * (np.log(levels) - p[0]) / p[1]).sum(), [-1.8, 0.3])
    assert life_safety["fragility"]["median_g"] == pytest.approx(math.exp(probit.x[0]), rel=1e-3)
    assert [found[key] for key in ("s_ct_g", "acmr", "q", "q_risk", "maf_collapse", "passed")] == [None] * 6
    assert (found["s_ct_bounds_g"], results.groups["all"].passed) == ([0.5, None], None)
    assert (found["risk"]["passed"], found["risk"]["governing"]) == (False, "life_safety")
    with huntfill.export(low_stripes)[1].open() as file:
        assert len(list(csv.DictReader(file))) == 48
    said = " ".join((*verdicts.of_study(results), *results.overall.all_warnings()))
    assert "S_CT is above 0.5 g" in said and "0 of 12 at 0.5 g" in said and "nan" not in said


@pytest.mark.lengthy
def test_stripes_without_a_collapse_have_a_report(low_stripes):
    huntfill.write_report(low_stripes)
    assert (low_stripes / "figures" / "small-drift-hazard.png").exists()
    assert (low_stripes / "tables" / "stripes.csv").exists()


def test_a_sweep_on_stripes_without_a_collapse_shows_each_variants_drift_limits(tmp_path):
    results = run(tmp_path, f"[stripes]\nsa_g = [0.15, 0.3]\n[sweep]\ndamping_ratio = [0.05]\n{QUICK}", 3, max_runs=0)
    (table,) = (table for table in tables.main_tables(results.overall) if table.title == "Drift limits")
    assert {row["model"] for row in rows(table)} == {"small", "small (damping_ratio = 0.05)"}


@pytest.mark.parametrize(
    ("ag_g", "levels", "passed"), [(0.02, [0.4, 0.5], True), (1.5, [6, 7], False), (0.24, [6, 7], None)]
)
def test_stripes_on_one_side_of_the_median_may_still_give_a_verdict(tmp_path, ag_g, levels, passed):
    """S_MT is 4.5 ag, and the required ACMR about 2."""
    seismic = EC8.replace("0.24", str(ag_g))
    found = run(tmp_path, f"[stripes]\nsa_g = {levels}", 3, seismic, max_runs=0).assessments["small"]
    assert found.passed is passed and math.isnan(found.q)


@pytest.mark.parametrize(
    ("failing", "bounds"), [([0, 1, 3, 4], (2, 3)), ([0, 1, 2, 2], (2, None)), ([3, 1, 4, 4], (None, 3))]
)
def test_the_median_is_bounded_only_by_levels_that_all_beyond_them_agree_with(failing, bounds):
    """Of four records."""
    exceeded = (np.arange(4)[:, None] < failing).astype(float)
    assert Stripes(np.array([1.0, 2.0, 3.0, 4.0]), exceeded).median_bounds_g() == bounds


@pytest.mark.parametrize(("acmr", "passed"), [(1.4, False), (3.0, None)])
def test_one_member_can_fail_a_group_whose_mean_is_not_known(acmr, passed):
    """ACMR20% is exp(0.84 x 0.5) = 1.52."""
    members = {name: SimpleNamespace(acmr=value, beta_total=0.5) for name, value in (("a", acmr), ("b", math.nan))}
    assert assess_group(members, dict.fromkeys(members, 2.0), dict.fromkeys(members, ()), 0.9).passed is passed


@pytest.mark.parametrize(
    ("a", "b", "passed", "failing"),
    [
        ((0, 1.4), (3, math.inf), False, ("a",)),
        ((0, 1.8), (1.9, 1.9), False, ()),
        ((0, 1.8), (3, 3), None, ()),
        ((1.6, math.inf), (2.3, 2.3), True, ()),
        ((1.6, math.inf), (2.1, math.inf), None, ()),
        ((1.4, math.inf), (9, math.inf), None, ()),
    ],
)
def test_a_group_is_judged_by_its_members_bounds(a, b, passed, failing):
    """Each member needs exp(0.84 x 0.5) = 1.52, and their mean exp(1.28 x 0.5) = 1.90."""
    members = dict.fromkeys("ab", SimpleNamespace(acmr=math.nan, beta_total=0.5))
    found = assess_group(members, dict.fromkeys("ab", 2.0), dict.fromkeys("ab", ()), 0.9, 0.1, {"a": a, "b": b})
    assert (found.passed, found.failing_members) == (passed, failing)


@pytest.mark.parametrize(("ag_g", "level", "passed"), [(0.02, 0.5, True), (1.5, 4, False), (0.24, 6, None)])
def test_one_stripe_may_give_a_groups_verdict(tmp_path, ag_g, level, passed):
    extra = f'[stripes]\nsa_g = [{level}]\n[groups]\nall = ["small"]'
    results = run(tmp_path, extra, 3, EC8.replace("0.24", str(ag_g)), max_runs=0)
    assert results.groups["all"].passed is passed
    assert {True: "passes", False: "fails", None: "no verdict"}[passed] in verdicts.of_study(results)[0]


@pytest.mark.parametrize("level", [0.3, 1.1])
def test_one_stripe_keeps_all_that_it_fixes(tmp_path, level):
    """Some records collapse at the second level."""
    results = run(tmp_path, f"[stripes]\nsa_g = [{level}]", 9, max_runs=0)
    unscaled, found = results.models["small"].intensities_g, results.summary["models"]["small"]
    pga = np.array([level * unscaled["pga"][name] / unscaled["sa"][name] for name in unscaled["sa"]])
    (row,) = rows(tables.stripes(results.assessments))
    assert (row["collapsed"], row["drift"]) == (sum(pga >= 1), pytest.approx(np.median(pga[pga < 1]) / 10, rel=0.01))
    assert (row["collapsed"] > 0) == (level > 1)
    assert [found[key] for key in ("s_ct_g", "q", "q_risk", "maf_collapse")] == [None] * 4
    assert all(limit["maf"] is None for limit in found["drift_limits"])
    with huntfill.export(tmp_path / "out")[0].open() as file:
        assert len(list(csv.DictReader(file))) == 9
    assert "nan" not in " ".join((*verdicts.of_study(results), *results.overall.all_warnings()))


@pytest.mark.lengthy
def test_one_stripe_has_a_report(tmp_path):
    run(tmp_path, '[stripes]\nsa_g = [0.3]\n[groups]\nall = ["small"]', max_runs=0, report=True)
    assert "S_CT is above 0.3 g" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert (tmp_path / "out" / "tables" / "stripes.csv").exists()


def test_stripes_need_a_level(tmp_path):
    with pytest.raises(InputError, match="one or more levels"):
        run(tmp_path, "[stripes]\nsa_g = []", max_runs=0)


def test_life_safety_alone_passes_no_frame(tmp_path):
    stripes = f"[stripes]\nsa_g = [0.1, 0.15, 0.25]\n{QUICK}"
    risk = run(tmp_path, stripes, 6, EC8.replace("0.24", "0.01"), max_runs=0).assessments["small"].risk
    assert risk.limit_states["life_safety"].q > 4 and risk.passed is None


def test_the_table_of_collapse_judges_collapse_alone(tmp_path):
    results = run(tmp_path, QUICK, 5, EC8.replace("0.24", "0.12"))
    (collapse,) = rows(tables.risk(results.assessments))
    assert collapse["P in 50 years"] < 0.01 and collapse["target"].startswith("passes")
    states = {row["limit state"]: row for row in rows(tables.limit_states(results.assessments))}
    assert states["life safety"]["P in 50 years"] > 0.1 and states["life safety"]["verdict"].startswith("fails")
    said = " ".join(verdicts.of_study(results))
    assert "passes the target of 2% for collapse" in said and "fails the target of 10% for life safety" in said


@pytest.mark.parametrize(
    ("name", "stated", "drifts"),
    [
        ("smf4", None, (0.007, 0.025, 0.05)),
        ("smf4", (0.01, 0.02, 0.03), (0.01, 0.02, 0.03)),
        *((name, None, (0.005, 0.015, 0.02)) for name in ("brb3", "ebf3", "dual4")),
    ],
)
@pytest.mark.lengthy
def test_each_system_is_judged_at_its_own_drifts(tmp_path, name, stated, drifts):
    keys = {"resamples": 0, "measure": "pga"} | ({"level_drifts": stated} if stated else {})
    study = huntfill.Study([ROOT / "models" / f"{name}.toml"], records(), assessment=keys, ida={"max_runs": 8})
    results = huntfill.run_study(study, tmp_path, solver=PaperSolver(), jobs=1, report=False)
    found = results.assessments[name]
    assert found.risk.limit_states["life_safety"].fragility.median_g == pytest.approx(10 * drifts[1], rel=1e-3)
    assert found.drift_levels.drifts == found.pushover.drift_levels.drifts == drifts
    if not stated:
        assert tuple(limit.drift for limit in found.drift_limits) == drifts
        assert "FEMA 356" in found.drift_levels.source


@pytest.mark.parametrize(("stated", "drift"), [("", 0.015), ("level_drifts=(0.007, 0.025, 0.05),", 0.025)])
def test_a_script_says_what_it_is_judged_at_and_may_state_it(tmp_path, stated, drift):
    text = (ROOT / "models" / "oscillator.py").read_text().replace("UserFrame(\n", f"UserFrame({stated}\n")
    (tmp_path / "oscillator.py").write_text(text)
    found = huntfill.pushover(tmp_path / "oscillator.py")
    assert found.performance.capacities["life-safety"].roof_m == pytest.approx(4.0 * drift)
    assert any("0.5%, 1.5% and 2%" in warning for warning in found.strength.warnings) == (not stated)
