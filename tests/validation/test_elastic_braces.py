"""A brace tires only beyond its elastic range, and the user hears of each member that is unlike those tested."""

from pathlib import Path

import huntfill
import numpy as np
import pytest
from huntfill.mesh.parts import Life
from huntfill.solvers import damage
from huntfill.systems.frame import build_mesh
from laboratory import specimens
from support import SMALL_MODEL, SOLVERS, PaperSolver, changed, cli, example, far_field, shake, write_study

STOCKY = Path(__file__).parent / "stocky_braces.toml"
YIELD_STRAIN = 355 / 210_000
# As in a rig: nearly all of the length is the brace's own, so the peaks are its strains.
RIG = {"brace_length_ratio": 0.98, "end_piece_area_factor": 1000, "gusset": "fixed"}


def cycled(section, length_m, ductilities, solver="native", **modelling):
    peaks = [sign * 0.98 * YIELD_STRAIN * ductility for ductility in ductilities for sign in (-1, 1)]
    return huntfill.brace_test(section, length_m, peaks=peaks, solver=solver, **RIG | modelling)


def test_only_ranges_beyond_the_elastic_one_count():
    """The rainflow example of ASTM E1049 has half a cycle of 3, 6 and 9, one and a half of 4, and one of 8."""
    counter = damage.counters([Life(20.0, -0.5, elastic_range_m=5.0)], static=False)[0]
    for value in np.interp(np.arange(0, 8.01, 0.125), np.arange(9), [0, 3, -1, 7, 1, 5, -2, 6, 0]):
        damage.breaks(counter, value, 0.0)
    assert counter.damage == pytest.approx((0.5 * 6**2 + 8**2 + 0.5 * 9**2) / 20**2)


@pytest.mark.parametrize(
    ("section", "rule", "solver"),
    [
        ("SHS350x10", "fitted", "opensees"),
        ("SHS350x10", "fitted", "native"),
        ("SHS140x16", "fitted", "native"),
        ("CHS323.9x6.3", "fitted", "native"),
        ("HEA300", "fitted", "native"),
        ("HEA300", "seki-simpson", "native"),
        ("BRB3000", "fitted", "native"),
    ],
)
@pytest.mark.lengthy
def test_no_life_is_so_short_that_elastic_cycles_spend_it(section, rule, solver):
    test = cycled(section, 2.5, [0.8] * 13, solver, fracture_rule=rule, fracture_range_factor=0.05)
    assert test.fracture_half_cycle is None


def test_elastic_cycles_leave_the_later_life_as_it_was():
    fresh, used = (cycled("SHS180x6.3", 4.0, [0.7] * before + [1.5] * 20).fracture_half_cycle for before in (0, 20))
    assert used == fresh + 2 * 20


@pytest.mark.parametrize("section", ["SHS350x10", "SHS400x6", "CHS323.9x6.3", "HEA300"])
@pytest.mark.lengthy
def test_a_brace_just_past_yield_lasts_as_long_as_the_worst_that_was_tested(section):
    """By Miner's sum on its reversals, that one would have lasted (6.1 / 2.2)^2 = 7.7 cycles of 1.1 yield strains."""
    worst = min(test.d0 / (test["fy_MPa"] / 200e3) for test in specimens().values() if test.broke)
    test = cycled(section, 2.0, [1.1] * 12)
    assert test.fracture_half_cycle / 2 == pytest.approx((worst / 2.2) ** 2, abs=1)
    assert "the least of any test" in test.warnings[0]


@pytest.mark.parametrize(
    ("name", "record", "sa_g", "solver"),
    [
        ("ebf5", "LOS000", 0.5, "native"),
        ("ebf3", "BOL000", 1.0, "native"),
        pytest.param("ebf5", "LOS000", 0.5, "opensees", marks=pytest.mark.lengthy),
    ],
)
def test_an_eccentric_frame_with_elastic_braces_responds_as_if_they_could_not_break(name, record, sa_g, solver):
    frame = huntfill.load_model(STOCKY) if name == "ebf5" else example(name)
    mesh, unbreakable = build_mesh(frame), build_mesh(changed(frame, modelling={"fatigue": False}))
    run, expected = shake(solver, mesh, far_field(record), sa_g), shake("native", unbreakable, far_field(record), sa_g)
    assert not {member.name for member in mesh.members} & {*expected.yielded, *expected.buckled, *run.fractured}
    assert run.peak_drifts == pytest.approx(expected.peak_drifts, rel=0.02)


@pytest.mark.parametrize("solver", SOLVERS)
def test_one_pull_breaks_a_thin_brace_only_well_past_yield(solver):
    """As in a pushover. Half a cycle of the range e does the damage (e / d0)^2 / 2, and d0 is 6 yield strains."""
    test = huntfill.brace_test("SHS400x6", 2.5, peaks=[0.02], solver=solver, **RIG)
    assert test.summary()["fracture_elongation_m"] == pytest.approx(2**0.5 * 6 * YIELD_STRAIN * 2.45, rel=0.01)


def test_the_fibre_rule_says_when_its_constants_would_break_an_elastic_brace():
    assert cycled("SHS140x8", 4.0, [0.1], fracture_rule="fibre").warnings == ()
    (warning,) = cycled("SHS140x8", 4.0, [0.1], fatigue_e0=10 * YIELD_STRAIN, fatigue_m=-0.5).warnings
    assert "in 25 cycles" in warning


def test_no_life_is_shown_for_a_brace_that_the_rating_drift_would_not_yield():
    assert {storey.life_cycles for storey in huntfill.check(STOCKY).storeys} == {None}  # the links take the drift
    stiff = example("brb3", modelling={"brace_fy_MPa": 1200, "brace_length_ratio": 0.98})
    assert {rating.life_cycles for rating in stiff.ratings()} == {None}


THIN = SMALL_MODEL.replace("SHS100x6", "SHS200x4").replace("RHS400x200x12", "IPE450")
LINKED = 'system = "eccentric"\nlink_m = 0.8\n' + THIN.replace('bracing = "inverted-v"\n', "")
HINGED = 'system = "moment"\n' + THIN.replace('bracing = "inverted-v"\n', "").replace('brace = "SHS200x4"\n', "")
DUAL = 'system = "dual"\nlink_m = 0.8\n' + THIN.replace("inverted-v", "eccentric")
WALL, WEB = "wall slenderness of 50 is outside", "h / tw is 14.2 in the beams of HEM400"


@pytest.mark.parametrize(
    ("model", "findings"),
    [
        (THIN, [WALL]),
        (LINKED, [WALL]),
        (HINGED.replace("IPE450", "HEM400"), [WEB]),
        (DUAL + 'moment_column = "HEB400"\nmoment_beam = "HEM400"\n', [WALL, WEB]),
    ],
    ids=["concentric", "eccentric", "moment", "dual"],
)
@pytest.mark.lengthy
def test_an_untested_member_is_among_the_studys_warnings(tmp_path, model, findings):
    study = write_study(tmp_path, 3, "[assessment]\nresamples = 50", model, max_runs=6)
    results = huntfill.run_study(study, tmp_path / "out", solver=PaperSolver(), jobs=1, report=False)
    for finding in findings:
        assert any(finding in warning for warning in results.overall.all_warnings())
        assert finding in (tmp_path / "out" / "summary.json").read_text()


@pytest.mark.lengthy
def test_the_command_and_the_report_name_an_untested_brace(tmp_path):
    study = write_study(tmp_path, 3, "[assessment]\nresamples = 50", LINKED, max_runs=8)
    said = cli("run", study, "--out", tmp_path / "out", "--solver", "native", "--jobs", 1).stderr
    assert WALL in " ".join(said.split())
    assert WALL in (tmp_path / "out" / "report.html").read_text()


def test_a_calibration_names_the_untested_braces_that_it_sized(tmp_path):
    """So weak an action takes the lightest brace that EC8 allows, which is more slender than any tested."""
    table = "[calibration]\nq_min = 2\nq_max = 3\nq_step = 1\nq_resolution = 1\n[assessment]\nresamples = 50"
    weak = SMALL_MODEL.split("brace =")[0].replace("0.24", "0.01").replace("3000.0", "50.0")
    study = write_study(tmp_path, 3, table, weak, max_runs=4)
    huntfill.calibrate(study, tmp_path / "out", solver=PaperSolver(), jobs=1, report=False)
    said = huntfill.load_calibration(tmp_path / "out").all_warnings()
    assert any("length slenderness of" in warning for warning in said)
