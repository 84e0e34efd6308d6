"""The answer of a device's calibration."""

import math

import huntfill
import pytest
from huntfill import Calibration, InputError, Record
from huntfill.calibration import by_capacity
from huntfill.results.calibration import Governing, Trial
from support import ROOT, made_up_motion

DEVICE = ROOT / "models" / "devices" / "made-up.toml"
RECORDS = [Record(f"r{seed}", made_up_motion(seed, 300), 0.02) for seed in range(5)]
ARCHETYPES = {
    "system": "device", "device": str(DEVICE), "placement": "apex", "storeys": 1, "bay_m": 6, "height_m": 3.5,
    "floor_area_m2": 300, "floor_load_kN_m2": 5.5, "steel": "S355", "seismic": {"ag_g": 0.3, "ground": "C"},
    "design": {"plan_position": 0, "drift_limit": 0.03, "deformation_factor": 1},
}  # fmt: skip


def test_the_ratings_must_be_stated():
    with pytest.raises(InputError, match=r"assessment\.ratings"):
        Calibration([], RECORDS, archetypes=ARCHETYPES)
    for assessment in ({"ratings": "BBB"}, {"beta_total": 0.6}):
        assert Calibration([], RECORDS, archetypes=ARCHETYPES, assessment=assessment).inputs.device_frames


@pytest.mark.parametrize(("true_q", "start"), [(2.6, 6), (5.3, 2.25), (4.4, 4), (9, 4), (1.2, 4)])
def test_the_search_for_another_capacity_follows_the_margin(true_q, start):
    trials, grid = [], [8, 7, 6, 5, 4, 3, 2, 1.5]
    while (q := by_capacity.next_q(trials, start, grid)) is not None:
        trials.append(Trial(q, q <= true_q, governing=Governing("a", "", true_q / q)))
    row = by_capacity.row_of(2.0, None, trials, start)
    assert len(trials) <= 3 and row.margin == true_q / start
    if 1.5 < true_q < 8:
        assert (row.passes_at, row.q, row.fails_at) == (int(true_q), pytest.approx(true_q), math.ceil(true_q))
    else:
        assert row.in_words == ("at least 8" if true_q > 8 else "below 1.5")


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
