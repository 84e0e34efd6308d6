"""The answer of a device's calibration."""

import math
from dataclasses import replace
from types import SimpleNamespace

import huntfill
import pytest
from huntfill import Calibration, InputError, Record
from huntfill.calibration import by_capacity
from huntfill.calibration.device_guide import design_rules, scope
from huntfill.report.device_methods import device_sentences, sizing_rules
from huntfill.report.plot_damage import member_places
from huntfill.report.plot_motion import plot_spring_loops
from huntfill.report.symbols import Explainer
from huntfill.results.calibration import ArchetypeResults, CalibrationResults, Governing, Trial
from huntfill.results.device_answer import DeviceAnswer
from huntfill.results.notation import Notation
from huntfill.systems.frame import build_mesh
from matplotlib.figure import Figure
from support import ROOT, changed, example, made_up_motion

DEVICE = ROOT / "models" / "devices" / "made-up.toml"
RECORDS = [Record(f"r{seed}", made_up_motion(seed, 300), 0.02) for seed in range(5)]
ARCHETYPES = {
    "system": "device", "device": str(DEVICE), "placement": "apex", "storeys": 1, "bay_m": 6, "height_m": 3.5,
    "floor_area_m2": 300, "floor_load_kN_m2": 5.5, "steel": "S355", "seismic": {"ag_g": 0.3, "ground": "C"},
    "design": {"plan_position": 0, "drift_limit": 0.03, "deformation_factor": 1},
}  # fmt: skip


def trial_at(q, margin, sized_by="device resistance", **keys):
    models = {"a": ArchetypeResults(1.0, sized_by, "", ())}
    return Trial(q, margin >= 1, governing=Governing("a", "", margin), models=models, **keys)


def test_the_ratings_must_be_stated():
    with pytest.raises(InputError, match=r"assessment\.ratings"):
        Calibration([], RECORDS, archetypes=ARCHETYPES)
    for assessment in ({"ratings": "BBB"}, {"beta_total": 0.6}):
        assert Calibration([], RECORDS, archetypes=ARCHETYPES, assessment=assessment).inputs.device_frames


@pytest.mark.parametrize(("true_q", "start"), [(2.6, 6), (5.3, 2.25), (4.4, 4), (9, 4), (1.2, 4)])
def test_the_search_for_another_capacity_follows_the_margin(true_q, start):
    trials, grid = [], [8, 7, 6, 5, 4, 3, 2, 1.5]
    while (q := by_capacity.next_q(trials, start, grid)) is not None:
        trials.append(trial_at(q, true_q / q))
    row = by_capacity.row_of(2.0, None, trials, start)
    assert len(trials) <= 3 and row.margin == true_q / start
    if 1.5 < true_q < 8:
        assert (row.passes_at, row.q, row.fails_at) == (int(true_q), pytest.approx(true_q), math.ceil(true_q))
    else:
        assert row.in_words == ("at least 8" if true_q > 8 else "below 1.5")


def test_a_q_that_the_limit_on_deformation_buys_is_said_to_be_so():
    stiffened = by_capacity.row_of(0.5, None, [trial_at(6, 1.1, "device deformation", strength_governs=False)], 4)
    tested = by_capacity.row_of(1, None, [trial_at(4, 1.1), trial_at(5, 0.9, "theta", strength_governs=False)], 4)
    answer = DeviceAnswer(False, {}, {}, 4, (stiffened, tested))
    assert [row[-1] for row in answer.tables()[0].rows] == ["device deformation", "device resistance"]
    assert answer.conclusions()[-1].startswith("At the multiple 0.5, limits other than strength")


def test_a_capacity_at_which_the_device_would_not_yield_is_not_tried(tmp_path):
    (tmp_path / "pin.toml").write_text(DEVICE.read_text().replace("capacity_m = 0.0845379", "capacity_m = 0.005"))
    archetypes, search = ARCHETYPES | {"device": tmp_path / "pin.toml"}, {"capacity_factors": [0.5]}
    plan = Calibration([], RECORDS, archetypes=archetypes, assessment={"ratings": "BBB"}, calibration=search)
    rows = by_capacity.by_capacity(plan.inputs, [trial_at(2, 1.1)], 2, None, None, tmp_path)
    assert [(row.capacity_m, row.in_words) for row in rows] == [(0.0025, "no design"), (0.005, "at least 2")]


@pytest.mark.parametrize(("frames", "torsion"), [(1, "without accidental"), (2, "with a factor of 1.6 for accidental")])
def test_the_rules_are_those_that_sized_the_frames(frames, torsion):
    pin = huntfill.load_device(DEVICE).model_copy(update={"envelope": None, "omega": 1.5, "beta": 1.2})
    frame = changed(example("device3"), frames_per_direction=frames).model_copy(update={"device": pin})
    sized = ArchetypeResults(1.0, "", "", (), torsion_factor=huntfill.check(frame).torsion_factor)
    rules = design_rules([frame], Trial(4, True, models={frame.name: sized}))
    assert torsion in rules["analysis"] and rules["drift"].endswith("is at most 1.50%.")
    assert "at 1.65 times their design strength in tension, and 1.98 times in compression" in rules["other members"]


def test_the_page_tells_a_device_s_beta_from_a_dispersion():
    frame = example("device3")
    rules = design_rules([frame], Trial(4, True, models={frame.name: ArchetypeResults(1.0, "", "", ())}))
    explain = Explainer(Notation())
    told = dict(explain(*rules, *rules.values()))
    assert {"omega", "Omega", "a device's beta"} <= told.keys() and "β" not in told and "fatigue" in rules
    assert "β" in dict(explain("beta"))


def test_the_methods_name_the_test_the_law_and_the_rules():
    frame = example("device3")
    text = " ".join(device_sentences(frame))
    for fact in ("Steel02", "made-up-test.csv", "1.9% of the peak", "84.5 mm", "specimen broke", "-0.4 is assumed"):
        assert fact in text
    assert "AISC 341" in sizing_rules([frame]) and sizing_rules([example("xbf3")]) == "EC8 and EC3"


def test_an_answer_without_a_q_claims_no_more_than_it_has():
    counts = {"collapse_causes": {"instability": 6}, "device_losses": {"capacity": 3, "fatigue": 2, "none": 1}}
    trial = replace(trial_at(3, 0.6), models={"a": ArchetypeResults(None, "", "", (), **counts)})
    study = {"assessment": {"interval": 0.9}, "history": {"drift_cap": 0.1}, "trial": [{"q": 3}]}
    found = CalibrationResults(
        "none passes",
        None,
        None,
        "",
        "p695",
        (trial,),
        study,
        q_interval=(None, 3),
        device=DeviceAnswer(True, {}, {}, 3),
    )
    text = " ".join(found.conclusions())
    assert "below 3. That is at the tested capacity" in text and "takes 6 records" in text
    assert "in 5 of the 6 collapses: at its capacity in 3, and by fatigue alone in 2" in text
    assert "Add designs for a smaller q" in text and "holds only" not in text and "listed design rules" not in text


def test_a_lost_device_is_drawn_at_its_apex_and_up_to_its_loss():
    frame = changed(example("device3"), placement="apex")
    mesh = build_mesh(frame)
    assert member_places(mesh, 0.6)["storey 1 device"].real == frame.bay_m / 2
    trace = huntfill.history(frame, RECORDS[0], 6.0, solver="native", keep_trace=True).trace
    plot_spring_loops(ax := Figure().subplots(), trace)
    assert abs(trace.spring_deformation).max() > 0.15 and ax.get_xlabel() == "Deformation (m)"
    assert abs(ax.lines[0].get_xdata()).max() < 0.1


def test_the_range_is_that_of_the_frames():
    model = SimpleNamespace(building=example("device3"), modal=SimpleNamespace(periods_s=[0.6, 0.2]))
    plan = Calibration([], RECORDS, archetypes=ARCHETYPES, assessment={"ratings": "BCD"})
    found = scope([model], plan.inputs.settings, 5, by_risk=False)
    assert (found["weight of a floor on one frame"], found["first period"]) == ("850 to 1000 kN", "0.6 s")
    assert found["devices"] == "218 to 447 kN, which is 0.545 to 1.12 times the specimen"
    assert "0.288 g" in found["action"] and "B for the design rules, C for the tests and D" in found["uncertainty"]


def test_a_device_that_reaches_further_delivers_more():
    envelope = {"tension": [[0.01, 200], [0.02, 220], [0.04, 260]], "compression": [[0.01, 250], [0.04, 200]]}
    keys = {"design_strength_kN": 200, "stiffness_kN_m": 4e4, "capacity_m": 0.04, "fatigue": {"range_m": 0.1}}
    device = huntfill.Device(**keys, envelope=envelope, opensees=[["Steel01", 1, 200.0, 4e4, 0.05]])
    less, more = (by_capacity.reaching(device, factor) for factor in (0.5, 2))
    assert (more.capacity_m, more.fatigue.range_m, less.omega_at(less.capacity_m)) == pytest.approx((0.08, 0.2, 1.1))
    assert more.envelope.strengths_kN(0.08) == pytest.approx((340, 250))


@pytest.mark.lengthy
def test_from_a_device_that_never_broke_to_its_answer(tmp_path):
    (tmp_path / "pin.toml").write_text(DEVICE.read_text().replace("broke = true", "broke = false"))
    search = {"q_min": 1, "q_max": 16, "q_step": 3, "q_resolution": 3, "capacity_factors": [0.4]}
    archetypes = ARCHETYPES | {"device": str(tmp_path / "pin.toml")}
    plan = Calibration([], RECORDS, archetypes=archetypes, assessment={"ratings": "CDC"}, calibration=search)
    huntfill.calibrate(plan, tmp_path / "out", solver="native", jobs=1, audit=3)
    found = huntfill.load_calibration(tmp_path / "out")
    assert found.device.is_lower_bound and "lower bound" in found.explanation
    (losses,) = (model.device_losses for model in found.leading_trial.models.values())
    assert sum(losses.values()) == len(RECORDS) > losses.get("none", 0)
    assert "D for the tests" in found.device.scope["uncertainty"] and "84.5 mm" in found.device.rules["deformation"]
    small, tested = found.device.by_capacity
    assert tested.passes_at == found.largest_passing_q and small.margin < 0.9 * tested.margin
    assert [(audit.runs, audit.agrees) for audit in found.audits.values()] == [(3, True)]
    for name in ("q-by-capacity", "device-loop", "device-demands"):
        assert (tmp_path / "out" / "figures" / f"{name}.csv").read_text().count("\n") > 2
    (tmp_path / "pin.toml").unlink()
    folder = tmp_path / "out" / found.leading_trial.folder
    (model,) = huntfill.load_results(folder).models.values()
    assert huntfill.load_model(next(folder.glob("*.toml"))) == model.building
    loop = model.device_loop
    run = next(run for run in model.runs if (run.record, run.sa_g) == (loop.record, loop.sa_g))
    assert abs(loop.deformation_m).max() / 0.0845 == pytest.approx(
        run.history.demands["device_deformation"].peak, rel=0.015
    )
    assert 0 < loop.life_used < 1 and 0 < loop.energy_kNm < loop.travel_m * abs(loop.force_kN).max()
