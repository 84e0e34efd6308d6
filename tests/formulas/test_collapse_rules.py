"""The rules of what counts as collapse, each against a calculation by hand."""

from dataclasses import replace
from types import SimpleNamespace

import huntfill
import numpy as np
import pytest
from huntfill.assessment.bilinear import CapacityCurve
from huntfill.assessment.bootstrap import Fragility
from huntfill.assessment.fragility import Capacities
from huntfill.assessment.frame_basis import FrameBasis
from huntfill.assessment.risk_route import RiskRoute
from huntfill.assessment.settings import AssessmentSettings
from huntfill.campaign.runs import Run
from huntfill.campaign.tracer import Point, capacity
from huntfill.hazard.curve import HazardCurve
from huntfill.mesh import catalogue
from huntfill.results.causes import cause_of
from huntfill.results.criterion import is_disputed, is_set_by_the_limit
from huntfill.results.defensible import proportional_q
from huntfill.results.pushover import _until_collapse
from huntfill.results.tabular import shown
from huntfill.solvers.demands import LimitReached
from huntfill.solvers.gauging import Gauging, interaction
from huntfill.solvers.history import History
from huntfill.solvers.pushover import PushoverCurve
from huntfill.systems.frame import build_mesh

# Of an HEB200 in S355, 4 m long. Lambda bar is 0.613 on curve b and 1.034 on curve c, so chi is 0.830 and 0.520.
STRONG_KN, WEAK_KN = 0.830 * 2772, 0.520 * 2772
STOREY = {"height_m": 4.0, "weight_kN": 500.0, "brace": "SHS80x5", "column": "HEB200", "beam": "IPE400"}


def frame(*storeys, **keys):
    usual = {"name": "frame", "bracing": "x", "bay_m": 6.0, "steel": "S355", "frames_per_direction": 1}
    usual |= {"seismic": {"ag_g": 0.1, "ground": "B", "q": 2}, "storey": [STOREY | own for own in storeys or [{}]]}
    return huntfill.Building(**usual | keys)


def resistance_kN(model, member="storey 1 column 1"):
    return next(1 / g.scale for g in build_mesh(model).gauges if (g.quantity, g.member) == ("column_buckling", member))


@pytest.mark.parametrize(
    ("axis", "elements", "expected"),
    [("strong", 1, WEAK_KN), ("weak", 1, WEAK_KN), ("strong", 4, WEAK_KN), ("weak", 4, STRONG_KN)],
)
def test_a_column_is_held_to_the_buckling_that_its_mesh_leaves_out(axis, elements, expected):
    model = frame(column_axis=axis, modelling={"column_elements": elements})
    assert resistance_kN(model) == pytest.approx(expected, rel=0.003)


def test_a_hinged_column_keeps_its_whole_limit_where_fibre_ones_are_bowed():
    storey = {key: value for key, value in STOREY.items() if key != "brace"}
    keys = frame().model_dump(exclude_unset=True, exclude={"bracing"})
    model = huntfill.Building(**keys | {"system": "moment", "storey": [storey], "modelling": {"column_elements": 4}})
    assert resistance_kN(model) == pytest.approx(WEAK_KN, rel=0.003)
    assert not any(gauge.quantity == "column_shortening" for gauge in build_mesh(model).gauges)


def test_a_spliced_column_has_its_weaker_section_over_its_own_storeys_height():
    model = frame({"column": "HEB400", "height_m": 6.0}, {"splice_m": 1.0})
    assert resistance_kN(model, "storey 2 column 1") == pytest.approx(WEAK_KN, rel=0.003)


def test_a_column_resists_with_the_models_steel():
    """Lambda bar is 1.034 sqrt(444 / 355 x 210 / 190) = 1.215, and chi 0.427."""
    model = frame(modelling={"column_fy_MPa": 444, "elastic_modulus_GPa": 190})
    assert resistance_kN(model) == pytest.approx(0.427 * 78.08e-4 * 444e3, rel=0.003)


def test_each_of_the_two_gravity_columns_stands_for_half_of_them():
    model = frame(gravity_frame={"columns": 6, "column": "HEB200"})
    assert resistance_kN(model, "storey 1 gravity columns") == pytest.approx(3 * WEAK_KN, rel=0.003)
    (gauge, _) = (g for g in build_mesh(model).gauges if "bending" in g.quantity and "gravity" in g.member)
    assert gauge.sensors[0].moment_kNm == pytest.approx(3 * 305.8e-6 * 355e3, rel=0.003)


def test_bending_counts_at_six_tenths_out_of_its_plane():
    """(6.62), with k_yy = 1 + (0.613 - 0.2) N / N_b under a uniform moment, and M_pl = 228.1 kNm."""
    column = next(g.sensors[0] for g in build_mesh(frame()).gauges if g.quantity == "column_buckling_with_bending")
    bending = (1 + 0.413 * 1000 / STRONG_KN) * 50 / 228.1
    assert interaction(column, -1000.0, 50.0, -50.0) == pytest.approx(1000 / WEAK_KN + 0.6 * bending, rel=0.003)
    assert interaction(column, 1000.0, 50.0, -50.0) == pytest.approx(50 / 228.1, rel=0.003), "tension does not buckle"


def test_bows_alternate_by_storey_and_shortening_is_over_the_height():
    mesh = build_mesh(frame({}, {}, modelling={"column_elements": 2}))
    middles = {node.y: node.x for node in mesh.nodes if 0 < abs(node.x) < 0.1}
    assert middles == pytest.approx({2.0: 0.004, 6.0: -0.004})
    assert {gauge.scale for gauge in mesh.gauges if gauge.quantity == "column_shortening"} == {0.25}


def test_of_two_limits_in_one_step_the_one_further_beyond_is_named():
    gauging = Gauging(build_mesh(frame({"column": "HEB400"}, {})))
    forces = {"storey 1 column 1": 1.01, "storey 2 column 2": 1.1}
    peaks = np.array([forces.get(g.member, 0.0) / g.scale * bool(g.limit) for g in gauging.owners])
    assert gauging.limit_reached(peaks) == LimitReached("column_buckling", 1.0, "storey 2 column 2", 2)
    assert gauging.result(peaks, [], False).demands["column_buckling"].by_storey == (1.01, 1.1)


def test_an_hss_has_the_area_of_the_tables():
    assert catalogue.section("HSS6x6x1/2").area / 0.0254**2 == pytest.approx(9.74, abs=0.005)


def run(sa_g, outcome, drift):
    return Run("r", sa_g, 1.0, History(outcome, drift))


@pytest.mark.parametrize(
    ("survival_g", "drift", "cause"),
    [(1.0, 0.072, "drift limit"), (1.0, 0.070, "instability"), (0.85, 0.072, "instability or drift limit")],
)
def test_the_run_below_a_collapse_tells_its_cause(survival_g, drift, cause):
    """Raised from 1 g to 1.2 g, its drift must be 8.5% for a limit of 10%."""
    assert cause_of(run(1.2, "collapsed", 0.1), run(survival_g, "survived", drift), 0.1) == cause


def test_a_run_that_stood_beyond_the_drift_was_ended_by_that_limit_and_an_unfinished_one_is_named():
    below = run(0.5, "survived", 0.01)
    assert cause_of(run(1.2, "survived", 0.06), below, 0.05) == "drift limit"
    assert cause_of(run(1.2, "not_converged", 0.06), below, 0.1) == "run did not finish"


def test_a_capacity_is_rough_beyond_a_gap_of_four_tenths():
    found = [capacity([Point(1, "survived", 0.02), Point(g, "survived", 0.06)], at_drift=0.05) for g in (1.39, 1.41)]
    assert [one.is_rough for one in found] == [False, True]
    assert capacity([Point(2, "survived", 0.08)], at_drift=0.05).sa_g == pytest.approx(1.25)


def test_the_headline_needs_most_records_and_a_change_from_five_to_ten_percent():
    assert [is_set_by_the_limit({"drift limit": n, "instability": 22}) for n in (22, 23)] == [False, True]
    for failing_up_to, expected in ((0.04, False), (0.05, True), (0.07, True)):
        rows = [SimpleNamespace(drift=drift, passed=drift > failing_up_to) for drift in (0.04, 0.05, 0.07, 0.1)]
        assert is_disputed(rows) is expected


def test_life_safety_is_no_rarer_than_a_collapse_that_ends_most_records_first():
    """Only the strongest record reaches the drift before its column buckles, which narrows the fitted dispersion."""
    settings, im_g = AssessmentSettings(resamples=0), np.geomspace(0.001, 30, 40)
    states = {
        state: Fragility.of(Capacities(np.array([0.2, 0.25, 0.3, 0.35, last]), np.zeros(5, bool)), "abcde", settings)
        for state, last in (("collapse", 1.5), ("life_safety", 0.6))
    }
    route = RiskRoute(HazardCurve(im_g, 1e-4 * im_g**-3, "a power law"), FrameBasis(2.0, 1.0, 1.0, 4.0), settings)
    found = route.assess(states)[0].limit_states
    assert route.maf(states["life_safety"].best) < found["life_safety"].maf == found["collapse"].maf


def test_a_margin_is_wide_beyond_twice_the_design_q():
    designed = SimpleNamespace(q_design=4.0, sized_by_drift=False)
    assert [shown(proportional_q(q, designed)) for q in (7.9, 8.1)] == ["7.9", "wide margin"]


def test_a_pushover_is_cut_by_its_worst_storey_unless_it_has_fallen_by_then():
    """The upper storey drifts three times as far as the lower, and reaches 3% a quarter along the last step."""
    moved = np.array([[0, 0], [0.02, 0.08], [0.1, 0.4]])
    limit = LimitReached("column_buckling", 1.0, "column", 1)
    curve = PushoverCurve(np.array([0, 100, 140.0]), moved, np.ones(2), (), "declared collapse", 1e-5, limit=limit)
    cut = _until_collapse(curve, np.array([4.0, 4.0]), 0.03)
    assert (cut.floor_displacements_m[-1, -1], cut.base_shear_kN[-1]) == pytest.approx((0.16, 110))
    assert (cut.ending, cut.limit) == ("drift cap", None)
    assert _until_collapse(replace(curve, base_shear_kN=np.array([0, 100, 0.0])), np.array([4.0, 4.0]), 0.03) is None


@pytest.mark.parametrize(("roof_m", "end_m"), [([0, 1, 4, 10], 10), ([0, 1, 6, 10], 6), ([0, 1, 1.5, 2.5], 2.5)])
def test_a_fit_ends_at_the_peak_only_if_that_comes_late_and_well_after_yield(roof_m, end_m):
    assert CapacityCurve(np.array(roof_m, float), np.array([0, 100, 110, 90.0])).fit_whole().end_m == end_m
