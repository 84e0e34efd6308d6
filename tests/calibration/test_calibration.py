import json
from dataclasses import replace

import huntfill
import numpy as np
import pytest
from huntfill.calibration.search import SearchSettings, conclude, next_q, q_interval
from huntfill.calibration.trial import _is_same_frame, _unfilled
from huntfill.results.calibration import Redesign, Trial
from scipy.stats import norm
from support import SMALL_MODEL, PaperSolver, example, lines_in, made_up_motion, write_study


def search(judge, redesigns=()):
    trials, settings = [], SearchSettings()
    while (q := next_q(trials, settings)) is not None:
        trials.append(Trial(q, judge(q), strength_governs=False, redesigns=redesigns * (q == 8)))
    return conclude(trials, settings)


def test_the_largest_q_that_passes_is_found_on_an_uneven_curve():
    assert search(lambda q: q <= 4.6).q == 4.5
    uneven = search(lambda q: q <= 3 or 5.9 < q < 6.3)
    assert (uneven.q, "uneven" in uneven.explanation) == (6.25, True)


def test_a_pass_between_no_design_and_a_failure_is_found():
    assert search(lambda q: None if q < 2.4 else q < 2.6).q == 2.5
    assert "no design" in search(lambda q: None if q < 2.4 else False).explanation


@pytest.mark.parametrize(
    ("judge", "redesigns", "status"),
    [
        (lambda q: True, (), "above the search"),
        (lambda q: True, (Redesign(10, ()), Redesign(12, ("tall",))), "above the search"),
        (lambda q: True, tuple(Redesign(q, ()) for q in (10, 12, 16, 20)), "not limited by collapse"),
        (lambda q: q < 5 or None, (), "above the search"),
        (lambda q: False, (), "none passes"),
    ],
)
def test_a_search_limit_is_never_the_answer(judge, redesigns, status):
    answer = search(judge, redesigns)
    assert (answer.status, answer.q) == (status, None)
    assert ("lower bound" in answer.explanation) == (status == "above the search")
    assert ("cannot make them weaker" in answer.explanation) == (status == "not limited by collapse")


def test_near_the_largest_q_no_design_is_for_a_far_larger_one():
    trial = Trial(15, True, redesigns=(Redesign(18.75, ()), Redesign(20, ())))
    assert conclude([trial], SearchSettings(q_max=15)).status == "above the search"


def test_the_loop_on_the_native_solver_resumes_and_reports(tmp_path):
    table = "[calibration]\nq_min = 1.5\nq_max = 3.5\nq_step = 2\nq_resolution = 2\n[assessment]\nresamples = 50"
    study = write_study(tmp_path, 3, table, SMALL_MODEL.split("brace =")[0], max_runs=7)
    found = huntfill.calibrate(study, tmp_path / "out", solver="native", jobs=2)
    strong, weak = (trial["models"]["small"] for trial in found["trials"])
    assert strong["steel_t"] > weak["steel_t"]
    assert huntfill.check(tmp_path / "out" / "q3.5" / "small.toml").passed
    assert huntfill.load_results(tmp_path / "out" / "q3.5").summary["models"]["small"]["acmr"] == weak["acmr"]
    assert (tmp_path / "out" / "figures" / "calibration-acmr.pdf").exists()
    stored = lines_in(tmp_path / "out" / "runs.journal")
    assert huntfill.calibrate(study, tmp_path / "out", solver="native", jobs=2, report=False) == found
    assert lines_in(tmp_path / "out" / "runs.journal") == stored


def test_identical_designs_are_analysed_once(tmp_path):
    """Under so weak an action the lightest members pass at any q."""
    table = '[calibration]\ncriterion = "risk"\nq_min = 2.5\nq_max = 3\nq_step = 0.25\nwhole_curve = true'
    study = write_study(tmp_path, 3, table, SMALL_MODEL.replace("0.24", "0.01").replace("3000.0", "50.0"), max_runs=4)
    found = huntfill.calibrate(
        study, tmp_path / "out", solver=PaperSolver(log=str(tmp_path / "log")), jobs=1, report=False
    )
    assert (len(found["trials"]), lines_in(tmp_path / "log"), found["q"]) == (3, 12, None)


DRIFT_SIZED_PORTAL = """
    name = "portal"
    system = "moment"
    bay_m = 6.0
    steel = "S355"
    frames_per_direction = 1
    seismic = { ag_g = 0.15, ground = "B", q = 4 }
    design = { drift_limit = 0.005 }
    storey = [{ height_m = 3.5, weight_kN = 2000 }]"""
LEAST_CHEVRON = SMALL_MODEL.replace("0.24", "0.01").replace("3000.0", "50.0")


@pytest.mark.parametrize(
    ("model", "is_same"), [(LEAST_CHEVRON, True), (DRIFT_SIZED_PORTAL, False)], ids=["same", "not"]
)
def test_a_larger_q_is_said_not_to_matter_only_if_it_gives_the_same_frames(model, is_same, tmp_path):
    """The chevron has the least members that fit. Drift sizes the portal, and yet a larger q changes it."""
    search = "[calibration]\nq_min = 2.5\nq_max = 3\nq_resolution = 1\nmore_frames = false"
    table = f"{search}\n[assessment]\nresamples = 50\nmce = 'category'\ncategory = 'Bmin'"
    study, out = write_study(tmp_path, 6, table, model), tmp_path / "out"
    stored = huntfill.calibrate(study, out, solver=PaperSolver(), jobs=1, report=False)
    near, far = (huntfill.size_members(tmp_path / "model.toml", q) for q in (3, 20))
    assert (near.building.storey == far.building.storey) == is_same and (
        is_same or near.sized_by == "damage limitation"
    )
    assert stored["status"] == ("not limited by collapse" if is_same else "above the search")
    said = " ".join(huntfill.load_calibration(out).conclusions())
    assert ("cannot make them weaker" in said, "lower bound" in said) == (is_same, not is_same)


def test_a_nearest_miss_is_not_the_same_frame(tmp_path):
    (tmp_path / "model.toml").write_text(LEAST_CHEVRON)
    design = huntfill.size_members(tmp_path / "model.toml")
    assert _is_same_frame(design, design) and not _is_same_frame(design, replace(design, conflicts=("theta",)))


@pytest.mark.parametrize(
    ("names", "fill", "drift"), [(["x3"], False, 0.015), (["mrf5"], False, 0.025), (["x3", "mrf5"], True, None)]
)
def test_a_calibration_by_risk_finds_each_systems_own_life_safety(names, fill, drift):
    models, records = (
        [example(name) for name in names],
        [huntfill.Record(f"r{n}", made_up_motion(n), 0.01) for n in (0, 1)],
    )
    settings = huntfill.Calibration(models, records, calibration={"criterion": "risk"}).inputs.settings
    ida = _unfilled(settings, models)["ida"]
    assert (ida.fill, ida.fill_drift) == (fill, drift)


def test_the_same_claim_of_an_earlier_release_opens_as_a_lower_bound(tmp_path):
    claim = "At q = 2 the frames pass, but drift sizes them, so a larger q cannot make them weaker."
    stored = {"status": "not limited by collapse", "q": None, "largest_passing_q": 2.0, "explanation": claim}
    stored |= {"criterion": "p695", "trials": [{"q": 2.0, "passed": True, "strength_governs": False}], "study": {}}
    (tmp_path / "calibration.json").write_text(json.dumps(stored))
    found = huntfill.load_calibration(tmp_path)
    assert found.explanation == claim and "take 2 as a lower bound" in found.conclusions()[1]


def test_plane_archetypes_get_no_factor_for_three_dimensions(tmp_path):
    with pytest.raises(huntfill.InputError, match="p695_3d_factor"):
        huntfill.calibrate(write_study(tmp_path, extra="[assessment]\np695_3d_factor = true"), tmp_path / "out")


def test_the_interval_is_that_of_the_draws_and_the_scan_goes_on_to_its_foot():
    largest = norm(4.2, 1.0).ppf(np.linspace(0.001, 0.999, 999))  # from 2.56 to 5.84 at 90%
    trials = []
    while (q := next_q(trials, SearchSettings())) is not None:
        trials.append(Trial(q, q <= 4.2, probability=np.mean(q <= largest)))
    assert q_interval({trial.q: trial.q <= largest for trial in trials}, 0.9) == (2, 6)
    assert 1.5 not in [trial.q for trial in trials]
    assert q_interval({q: q <= largest for q in (3, 4, 5)}, 0.9) == (None, None)


def paper_calibration(folder, table, records=12):
    study = write_study(folder, records, f"[calibration]\nq_min = 2\nq_max = 3\nq_resolution = 1\n{table}", max_runs=12)
    huntfill.calibrate(study, folder / "out", solver=PaperSolver(log=str(folder / "log")), jobs=1, report=False)
    return huntfill.load_calibration(folder / "out")


def test_a_verdict_beyond_doubt_takes_fewer_runs(tmp_path):
    screened, fine = (
        paper_calibration(
            (tmp_path / word).mkdir() or tmp_path / word,
            f"screening = {word}\n[assessment]\nmce = 'category'\ncategory = 'Bmin'",
        )
        for word in ("true", "false")
    )
    assert (
        [(t.passed, t.probability) for t in screened.trials]
        == [(t.passed, t.probability) for t in fine.trials]
        == [(True, 1)] * 2
    )
    assert lines_in(tmp_path / "true" / "log") == lines_in(tmp_path / "false" / "log") - 2 * 2 * 12


@pytest.mark.lengthy
def test_archetypes_by_risk_with_uncertain_models(tmp_path):
    table = """
        [archetypes]
        system = "moment"
        storeys = 1
        bay_m = 6
        height_m = 3.5
        floor_area_m2 = 200
        floor_load_kN_m2 = 5
        steel = "S275"
        seismic = { ag_g = 0.3, ground = "B" }
        [uncertainty]
        [assessment]
        resamples = 200
        [calibration]
        criterion = "risk"
        q_min = 3
        q_max = 4
        q_resolution = 1"""
    study = write_study(tmp_path, 6, table)
    study.write_text("".join(line for line in study.read_text().splitlines(True) if not line.startswith("models")))
    huntfill.calibrate(study, tmp_path / "out", solver="native", jobs=1, report=False)
    found = huntfill.load_calibration(tmp_path / "out")
    trial, assessed = found.trials[-1], huntfill.load_results(tmp_path / "out" / "q4").assessments["moment-1"]
    states = assessed.risk.limit_states
    assert assessed.uncertainty and set(states) == {"collapse", "life_safety"}
    assert trial.governing.margin == pytest.approx(min(state.q for state in states.values()) / 4)
    assert (0.05 <= trial.probability <= 0.95) == assessed.risk.within_noise
    assert any("moment-1 governs" in text and "storey 1" in text for text in found.conclusions())
