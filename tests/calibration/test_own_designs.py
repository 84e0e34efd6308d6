"""Calibrations of designs that the user lists, or that the user's script makes."""

import math

import huntfill
import pytest
from huntfill.calibration.search import SearchSettings, conclude, next_q
from huntfill.results.calibration import Trial
from support import ROOT, SMALL_MODEL, PaperSolver, made_up_motion

FAMILY = ROOT / "models" / "scripts" / "family.py"
SCRIPT_KEYS = {"length_unit": "m", "force_unit": "kN", "damping_ratio": 0.02, "seismic": {"ag_g": 0.3, "ground": "B"}}
RECORDS = [huntfill.Record(f"r{seed}", made_up_motion(seed, 300), 0.01) for seed in range(3)]

# One mass on a spring, whose strength is the plateau of the spectrum over q. It has no design below q = 2.
OSCILLATOR = """
import openseespy.opensees as ops
q, height, mass = 3.0, 3.0, 100.0
if q < 2:
    raise ValueError("no section is strong enough")
ops.model("basic", "-ndm", 2, "-ndf", 3)
ops.node(1, 0.0, 0.0)
ops.node(2, 0.0, height)
ops.fix(1, 1, 1, 1)
ops.fix(2, 0, 1, 1)
ops.mass(2, mass, 0.0, 0.0)
ops.uniaxialMaterial("Steel01", 1, 0.9 * 9.81 * mass / q, 16000.0, 0.001)
ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
"""


def family(folder, text=OSCILLATOR, search=None, **keys):
    (folder / "family.py").write_text(text)
    archetypes = {"script": folder / "family.py", **SCRIPT_KEYS, **keys}
    search = search or {"q_min": 2, "q_max": 4, "q_step": 2, "q_resolution": 2}
    return huntfill.Calibration(records=RECORDS, archetypes=archetypes, calibration=search, ida={"max_runs": 6})


def listed(folder, names, text=lambda q, name: SMALL_MODEL, qs=(3, 4), **keys):
    trials = [{"q": q, "models": [folder / name.format(q=q) for name in names]} for q in qs]
    for trial in trials:
        for path, name in zip(trial["models"], names, strict=True):
            path.parent.mkdir(exist_ok=True)
            path.write_text(text(trial["q"], name))
    return huntfill.Calibration(records=RECORDS, trial=trials, ida={"max_runs": 4}, **keys)


def test_only_listed_qs_are_tried():
    def answer(largest):
        trials, qs = [], (6.5, 4, 3, 2)
        while (q := next_q(trials, SearchSettings(), listed=qs)) is not None:
            trials.append(Trial(q, q <= largest))
        return [trial.q for trial in trials], conclude(trials, SearchSettings(), qs)

    assert (answer(5)[0], answer(5)[1].q) == ([6.5, 4, 3], 4)
    assert (answer(9)[1].status, answer(9)[1].q) == ("above the search", None)
    assert "Add designs" in answer(9)[1].explanation
    assert answer(1)[1].explanation == "No q tried from 2 to 6.5 passes."


def test_a_script_designs_for_each_q(tmp_path):
    search = {"q_min": 1.5, "q_max": 4, "q_step": 2, "q_resolution": 2, "whole_curve": True}
    huntfill.calibrate(family(tmp_path, search=search), tmp_path / "out", jobs=1)
    found = huntfill.load_calibration(tmp_path / "out")
    assert [(trial.q, trial.passed is None) for trial in found.trials] == [(1.5, True), (2, False), (4, False)]
    assert any("no section is strong enough" in text for text in found.all_warnings())
    for trial in found.trials[1:]:
        model = trial.models["family"]
        assert model.t1_s == pytest.approx(2 * math.pi * math.sqrt(100 / 16000), rel=1e-4)
        # It yields at the design shear, and hardens by under 3% up to the drift cap.
        assert model.overstrength == pytest.approx(1.015, abs=0.015)
        assert huntfill.load_results(tmp_path / "out" / f"q{trial.q:g}").assessments["family"].q_design == trial.q
    again = huntfill.load_model(tmp_path / "out" / "q4" / "family.toml")
    assert (again.settings.variables, again.frame.seismic.q) == ({"q": 4}, 4)
    page = (tmp_path / "out" / "report.html").read_text()
    assert "sized to EC8" not in page and "ratings BBB of FEMA P695 were ASSUMED" in page
    # FEMA P695, Tables 7-2 and 7-3: total dispersions of 0.525 and 0.675
    assert "ACMR of 1.96" in found.explanation and "2.38" in found.explanation and "about 17%" in found.explanation
    assert [trial.models["family"].fracture_share for trial in found.trials[1:]] == [None, None]


@pytest.mark.lengthy
def test_variables_that_change_the_height_share_a_group(tmp_path):
    plan = family(tmp_path, FAMILY.read_text(), variables={"storeys": [1, 2, 8], "WEIGHT": [1000, 1500]})
    assert plan.inputs.groups["family WEIGHT=1000, short period"] == tuple(
        f"family storeys={storeys} WEIGHT=1000" for storeys in (1, 2)
    )
    assert len(plan.inputs.groups) == 4


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        (OSCILLATOR.replace("mass / q", "mass / 3"), {}, "same frames for q = 2 and 4"),
        (OSCILLATOR + "storeys = 1\nprint(storeys)", {"variables": {"storeys": [1, 2]}}, "same frames for 'family"),
        (OSCILLATOR, {"variables": {"q": [2, 3]}}, "each trial sets it"),
        (OSCILLATOR, {"q_variable": "R"}, "holds `R`, but the script uses no variable"),
        (OSCILLATOR, {"variables": {"mass": []}}, "one or more values"),
        (OSCILLATOR, {"storeys": [1, 2]}, "storeys: unknown key"),
    ],
    ids=range(6),
)
def test_a_script_that_cannot_be_a_family_is_refused(tmp_path, text, keys, message):
    with pytest.raises(huntfill.InputError, match=message):
        family(tmp_path, text, **keys)


@pytest.mark.lengthy
@pytest.mark.parametrize("strength", ["q", "3"])
def test_a_build_function_takes_q_as_an_argument(tmp_path, strength):
    body = "".join(f"    {line}\n" for line in OSCILLATOR.splitlines()[5:]).replace("/ q", f"/ {strength}")
    (tmp_path / "family.py").write_text(
        f"import huntfill\nimport openseespy.opensees as ops\ndef build(q=3.0, height=3.0, mass=100.0):\n{body}"
        "    return huntfill.UserFrame(floor_nodes=[2], storey_heights=[height], floor_weights=[9.81 * mass],"
        " length_unit='m', force_unit='kN', seismic=dict(ag_g=0.3, ground='B', q=3), damping_ratio=0.02)\n"
    )
    keys = {"records": RECORDS, "archetypes": {"script": tmp_path / "family.py", "variables": {"height": [3, 4]}}}
    if strength != "q":
        with pytest.raises(huntfill.InputError, match="same frames"):
            huntfill.Calibration(**keys)
        return
    case = huntfill.Calibration(**keys).inputs.own.at(8)["family height=4"].case
    assert (case.model.arguments, case.seismic.q, case.height_m) == ({"height": 4, "q": 8}, 8, 4)


def test_listed_designs_are_analysed_as_they_are(tmp_path):
    def text(q, name):
        return SMALL_MODEL.replace("3000.0", f"{3000 + q}.0")

    plan = listed(tmp_path, ["q{q}/low.toml"], text, calibration={"whole_curve": True})
    found = huntfill.calibrate(plan, tmp_path / "out", solver=PaperSolver(), jobs=1, report=False)
    assert [trial["q"] for trial in found["trials"]] == [3, 4]
    for q in (3, 4):
        model = huntfill.load_results(tmp_path / "out" / f"q{q}").models["small"].building
        given = huntfill.load_model(tmp_path / f"q{q}" / "low.toml")
        assert (model.storey, model.seismic.q) == (given.storey, q)
    assert sum("takes its models as designed for that q" in text for text in found["warnings"]) == 1


@pytest.mark.parametrize(
    ("files", "names"),
    [
        (["q{q}/low.toml", "q{q}/tall.toml"], ["low", "tall"]),
        (["low_q{q}.toml", "tall_q{q}.toml"], ["low", "tall"]),
        (["frame-3-q{q}.toml", "frame-6-q{q}.toml"], ["frame-3", "frame-6"]),
        (["{q}a.toml", "{q}b.toml"], ["archetype 1", "archetype 2"]),
    ],
)
def test_archetypes_are_known_from_q_to_q(tmp_path, files, names):
    plan = listed(tmp_path, files)
    assert plan.inputs.groups == {"all": tuple(names)}
    assert any("are the same frames" in text for text in plan.inputs.warnings())


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"qs": (3, 3)}, "listed twice"),
        ({"calibration": {"q_max": 6}}, "say which q are tried"),
        ({"models": ["other.toml"]}, "cannot be mixed"),
        ({"groups": {"low": ["smal"]}}, "no model is called 'smal'"),
        ({"text": lambda q, name: SMALL_MODEL.replace("0.24", f"0.{q}")}, r"differ in their \[seismic\]"),
        ({"text": lambda q, name: SMALL_MODEL.replace("height_m = ", f"height_m = {q}.0 #")}, "differ in height"),
    ],
)
def test_lists_that_do_not_fit_together_are_refused(tmp_path, keys, message):
    with pytest.raises(huntfill.InputError, match=message):
        listed(tmp_path, ["q{q}/low.toml"], **keys)


def test_listed_frames_with_devices_may_leave_the_ratings_to_be_assumed(tmp_path):
    trials = [{"q": q, "models": [ROOT / "models" / "device3.toml"]} for q in (3, 4)]
    for assessment, is_assumed in (({}, True), ({"ratings": "BBB"}, False), ({"beta_total": 0.6}, False)):
        plan = huntfill.Calibration(records=RECORDS, trial=trials, assessment=assessment)
        assert plan.inputs.assumes_ratings == is_assumed
