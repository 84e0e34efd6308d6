import math

import huntfill
import numpy as np
import pytest
from huntfill.assessment import risk
from huntfill.assessment.bootstrap import Fragility
from huntfill.assessment.collapse import assess_collapse, margins
from huntfill.assessment.fragility import Capacities, Estimate, Stripes, estimate
from huntfill.assessment.frame_basis import FrameBasis
from huntfill.assessment.groups import assess_group
from huntfill.assessment.ida_curve import IdaCurve
from huntfill.assessment.risk_route import RiskRoute
from huntfill.assessment.settings import AssessmentSettings
from huntfill.campaign.policy import FailurePolicy
from huntfill.campaign.tracer import IdaSettings, Point, Start, capacity, next_intensity
from huntfill.hazard.curve import HazardCurve
from scipy import stats
from scipy.integrate import quad
from scipy.optimize import minimize

FRAME = FrameBasis(ductility=4.0, s_mt_g=0.6, ssf=1.2, q_design=4.0)
HAZARD = HazardCurve.power_law(0.4, 475, 3.0)
STATIONS = [f"s{index // 2}" for index in range(44)]


def sample(median=1.5, beta=0.4, seed=0, count=44, limit=np.inf):
    values = median * np.exp(beta * np.random.default_rng(seed).normal(size=count))
    return Capacities(np.minimum(values, limit), values > limit)


def assessed(evidence, hazard=HAZARD, stations=STATIONS, life_safety=None, **keys):
    settings = AssessmentSettings(**keys)
    others = life_safety and Fragility.of(life_safety, stations, settings)
    return assess_collapse(Fragility.of(evidence, stations, settings), FRAME, hazard, settings, others)


def ideal(median, beta, limit=np.inf, count=44):
    values = median * np.exp(beta * stats.norm.ppf((np.arange(count) + 0.5) / count))
    return Capacities(np.minimum(values, limit), values > limit)


def test_censored_fit_and_empirical_curve_against_scipy():
    found = sample(limit=1.8)
    data = stats.CensoredData.right_censored(np.log(found.im_g), found.censored)
    fit = found.fits.first()
    assert (math.log(fit.median_g), fit.beta) == pytest.approx(stats.norm.fit(data), abs=1e-3)
    im_g, probability = found.empirical()
    assert probability == pytest.approx(stats.ecdf(data).cdf.evaluate(np.log(im_g)))


@pytest.mark.parametrize("limit", [2.1, 1.5])
def test_censored_records_do_not_count_at_their_bound(limit):
    whole, cut = assessed(ideal(2.0, 0.5)), assessed(ideal(2.0, 0.5, limit))
    assert (cut.s_ct_g, cut.q, cut.q_risk) == pytest.approx((2.0, whole.q, whole.q_risk), rel=0.05)
    assert cut.intervals["s_ct_g"][0] < 2.0 < cut.intervals["s_ct_g"][1]
    assert any("censored lognormal fit" in warning for warning in cut.warnings)


def test_without_collapses_there_are_only_bounds():
    found = assessed(sample(limit=0.3))
    assert found.within_noise and any("are lower bounds" in warning for warning in found.warnings)


def stripes_of(levels, collapses, records=44):
    return Stripes(np.array(levels), (np.arange(records)[:, None] < collapses).astype(float))


def test_the_stripes_fit_is_the_binomial_maximum():
    levels, collapses = np.array([0.5, 0.9, 1.4, 2.2]), np.array([1, 9, 17, 40])

    def misfit(x):
        return -stats.binom.logpmf(collapses, 44, stats.lognorm.cdf(levels, x[1], scale=x[0])).sum()

    fit = stripes_of(levels, collapses).fits.first()
    assert (fit.median_g, fit.beta) == pytest.approx(minimize(misfit, [1, 0.5], method="Nelder-Mead").x, rel=1e-3)


@pytest.mark.parametrize(("collapses", "beyond"), [((2, 3), (1, 4)), ((41, 42), (0.2, 0.67))])
def test_stripes_far_from_the_median_fix_nothing(collapses, beyond):
    stripes = stripes_of([0.67, 1.0], collapses)
    assert np.isnan(estimate(stripes).median_g)
    assert all(beyond[0] < level < beyond[1] for level in stripes.levels_to_add())


def test_a_median_just_beyond_the_stripes_gets_a_warning():
    assert any("beyond the stripes" in text for text in assessed(stripes_of([0.67, 1.0], (3, 18))).warnings)


def test_the_estimator_changes_the_risk_and_leaves_p695():
    counted, likeliest = (assessed(sample(), estimator=name) for name in ("counted", "maximum-likelihood"))
    assert counted.q == likeliest.q and counted.s_ct_g == np.median(sample().im_g)
    mean, beta = stats.norm.fit(np.log(sample().im_g))
    assert likeliest.maf_collapse == pytest.approx(
        (math.exp(mean) / 0.4) ** -3 / 475 * math.exp(4.5 * (beta**2 + 0.04)), rel=1e-4
    )


def test_a_lower_tail_that_the_lognormal_misses_gets_a_warning():
    usual = ideal(1.5, 0.3)
    weak = Capacities(np.append([0.3, 0.35], usual.im_g[2:]), usual.censored)
    assert [any("lower tail" in text for text in assessed(one).warnings) for one in (usual, weak)] == [False, True]
    assert any("lower tail" in text for text in assessed(stripes_of([0.3, 1, 1.4, 2], (4, 1, 22, 44))).warnings)


@pytest.mark.parametrize(("median", "governing"), [(0.4, "life_safety"), (1.2, "collapse")])
def test_the_limit_state_with_the_lower_q_governs(median, governing):
    found = assessed(ideal(1.5, 0.4), life_safety=ideal(median, 0.3), estimator="maximum-likelihood")

    def q(median, beta, probability):
        allowed = -math.log(1 - probability) / 50 * math.exp(0.6**2 / 2 - stats.norm.ppf(0.9) * 0.6)
        return 4 * (allowed / ((median / 0.4) ** -3 / 475 * math.exp(4.5 * (beta**2 + 0.04)))) ** (1 / 3)

    assert found.q_risk == pytest.approx(min(q(1.5, 0.4, 0.02), q(median, 0.3, 0.1)), rel=0.01)
    assert (found.risk.governing, found.risk.passed) == (governing, found.q_risk >= 4)


def test_stripes_recover_the_fragility_or_say_that_they_cannot():
    levels = np.array([0.8, 1.2, 1.8, 2.6])
    fit = Stripes(levels, (sample(count=4000).im_g[:, None] < levels).astype(float)).fits.first()
    assert (fit.median_g, fit.beta) == pytest.approx((1.5, 0.4), rel=0.03)
    assert Stripes(levels, np.tile([0.0, 0, 1, 1], (9, 1))).fits.first() is None


def test_a_drift_limit_is_met_where_the_curve_first_crosses_it():
    curve = IdaCurve(np.array([1.0, 2.0, 3.0]), np.array([0.02, 0.01, 0.05]), 3.0, censored=True)
    assert (curve.reaches(0.015), curve.reaches(0.08)) == ((0.75, False), (3.0, True))


def test_maf_on_a_curved_hazard_against_quadrature():
    def rate(s):
        return 2e-4 * np.exp(-2.5 * np.log(s) - 0.2 * np.log(s) ** 2)

    levels = np.geomspace(0.01, 20, 200)
    exact = quad(lambda s: rate(s) * stats.lognorm.pdf(s, 0.5, scale=1.4), 0.01, 20)[0]
    assert risk.maf(HazardCurve.from_points(levels, rate(levels)), 1.4, 0.5) == pytest.approx(exact, rel=1e-3)
    short = HazardCurve.from_points(levels[levels < 0.7], rate(levels[levels < 0.7]))
    found = assessed(sample(), short)
    assert any("beyond the ends" in warning for warning in found.warnings)


def test_the_risk_route_has_its_closed_form():
    route, found = RiskRoute(HAZARD, FRAME, AssessmentSettings()), Estimate.of_fractiles(1.5 * np.exp([-0.4, 0, 0.4]))
    b, limit = 3 * 0.2, -math.log(0.98) / 50
    allowed = limit * math.exp(b**2 / 2 - stats.norm.ppf(0.9) * b)
    maf = (1.5 / 0.4) ** -3 / 475 * math.exp(9 * (0.4**2 + 0.2**2) / 2)
    assert (route.maf(found), route.q(found, "collapse")) == pytest.approx(
        (maf, 4 * (allowed / maf) ** (1 / 3)), rel=1e-4
    )


@pytest.mark.parametrize("beta", [0.3, 0.4, 0.6])
def test_the_low_fractile_route_meets_p695_at_the_tabulated_dispersion(beta):
    found = margins(Estimate.of_fractiles(1.5 * np.exp([-beta, 0, beta])), FRAME, AssessmentSettings())
    assert found["q_low_fractile"] == pytest.approx(found["q"] * math.exp(0.4 - beta))


def true_capacities(chance, stations):
    """A median of 1.5 g and a dispersion of 0.45. The two components of a station are correlated, as real ones are."""
    return 1.5 * np.exp(
        0.45 * (0.8 * np.repeat(chance.normal(size=stations), 2) + 0.6 * chance.normal(size=2 * stations))
    )


def traced(true_g, max_sa_g=50.0):
    settings, policy, found = IdaSettings(max_runs=10, max_sa_g=max_sa_g), FailurePolicy(), []
    for strength in true_g:
        points = []
        while not capacity(points).is_resolved(0.05) and (
            sa_g := next_intensity(points, Start(1.5, True), settings, policy)
        ):
            points.append(Point(sa_g, "collapsed" if sa_g >= strength else "survived"))
        found.append(capacity(points))
    return Capacities(np.array([one.sa_g for one in found]), np.array([one.censored for one in found]))


def test_the_tracers_median_is_unbiased():
    chance = np.random.default_rng(0)
    suites = [true_capacities(chance, 22) for _ in range(100)]
    assert abs(np.mean([np.log(estimate(traced(one)).median_g / np.median(one)) for one in suites])) < 0.003


@pytest.mark.parametrize("stations", [5, 22])
@pytest.mark.parametrize("kind", ["ida", "censored", "stripes"])
@pytest.mark.lengthy
def test_ninety_percent_intervals_cover_the_truth_about_that_often(stations, kind):
    chance, hits = np.random.default_rng(1), []
    levels, route = np.array([0.8, 1.1, 1.5, 2.0, 2.7]), RiskRoute(HAZARD, FRAME, AssessmentSettings())
    true_maf = (1.5 / 0.4) ** -3 / 475 * math.exp(4.5 * (0.45**2 + 0.2**2))
    for trial in range(400):
        true_g, settings = true_capacities(chance, stations), AssessmentSettings(resamples=200, seed=trial)
        seen = (
            Stripes(levels, 1.0 * (true_g[:, None] < levels))
            if kind == "stripes"
            else traced(true_g, 2.0 if kind == "censored" else 50)
        )
        if draws := Fragility.of(seen, STATIONS[: 2 * stations], settings).draws:
            bounds = np.quantile([draws.fractiles_g[:, 1], route.maf(draws)], [0.05, 0.95], axis=1)
            hits.append((bounds[0] <= [1.5, true_maf]) & (bounds[1] >= [1.5, true_maf]))
    assert len(hits) > 380 and np.mean(hits, axis=0) == pytest.approx(0.9, abs=0.05)


def test_draws_of_two_models_go_together_even_where_simulations_are_dropped():
    true_g, settings, levels = sample(count=10).im_g, AssessmentSettings(), np.array([1.2, 1.5, 1.9])
    whole = Fragility.of(Capacities(true_g, np.zeros(10, bool)), STATIONS[:10], settings).draws
    striped = Fragility.of(Stripes(levels, 1.0 * (true_g[:, None] < levels)), STATIONS[:10], settings).draws
    assert len(whole.median_g) == len(striped.median_g) == 1000
    assert stats.spearmanr(whole.median_g, striped.median_g)[0] > 0.8


def test_a_close_verdict_is_within_the_noise():
    verdicts = [assessed(sample(median), None) for median in (0.5, 0.95, 2.0)]
    assert [found.within_noise for found in verdicts] == [False, True, False]
    assert (verdicts[0].passed, verdicts[2].passed) == (False, True)


@pytest.mark.parametrize(
    ("acmrs", "passed", "failing"), [((1.7, 2.4), True, ()), ((1.7, 2.0), False, ()), ((1.5, 3.0), False, ("0",))]
)
def test_a_group_needs_its_mean_and_each_member(acmrs, passed, failing):
    def member(acmr):
        return assessed(sample(acmr * 0.6 / 1.2, beta=0), None)

    members = {str(index): member(acmr) for index, acmr in enumerate(acmrs)}
    group = assess_group(members, dict.fromkeys(members, 2.0), dict.fromkeys(members, np.array([])), 0.9)
    assert (group.passed, group.failing_members) == (passed, failing)


@pytest.mark.parametrize(
    "text",
    [
        "record,sa_g\nA,1.0\nB,2.0\nC,4.0\n",
        "My results\n\nRecord;Sa (g);\nA;1,0;\n;;\nB;2,0;\nC;4;\nExported on Monday\n",
        'SA [m/s2]\tRECORD\n9.80665\tA\n19.6133\t"B"\n39.2266\tC',
    ],
)
def test_capacity_files_as_people_save_them(tmp_path, text):
    (tmp_path / "c.csv").write_text(text, encoding="utf-16")
    found = huntfill.assess(tmp_path / "c.csv", t1_s=1, ductility=3, s_mt_g=0.5, q=4)
    assert found["capacities_g"] == pytest.approx({"A": 1, "B": 2, "C": 4})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("record,sa\nA,1\nB,2\n", "no unit"), ("record,sa_g\nA,1\nA,2\n", "line 3"),
        ("record,sa_g\nA,1\nB,\nC,2\n", "line 3"),
        ("record,sa_g\nA,1,5\nB,2,5\n", "semicolons"), ("record,sa_g\nA,1\nB,-2\n", "implausible"),
        ("a,b\n1,2\n", "no header"),
    ],
)  # fmt: skip
def test_bad_capacity_files(tmp_path, text, cause):
    (tmp_path / "c.csv").write_text(text)
    with pytest.raises(huntfill.InputError, match=cause):
        huntfill.assess(tmp_path / "c.csv", t1_s=1, ductility=3, s_mt_g=0.5, q=4)


def test_the_errors_of_like_frames_do_not_cancel_under_few_stations():
    """Record by record these frames go together, yet their three stations' means are opposed."""
    frames = np.array([[1.08, 1.62, 2.26, 0.95, 1.86, 1.75], [1.65, 1.53, 2.37, 1.05, 1.30, 1.58]])
    logs = np.log(frames)
    assert np.corrcoef(logs.reshape(2, 3, 2).mean(axis=2))[0, 1] < -0.9
    drawn = [
        Fragility.of(Capacities(one, one < 0), STATIONS[:6], AssessmentSettings()).draws.median_g for one in frames
    ]
    low, high = np.quantile(np.log(drawn).mean(axis=0), [0.05, 0.95])
    student = 2 * stats.t.ppf(0.95, 5) * stats.sem(logs.mean(axis=0))
    assert 0.8 < (high - low) / student < 1.6
