"""Braces against laboratory tests, published rules and hand counts."""

import math
from dataclasses import replace

import huntfill
import numpy as np
import pytest
from claims import claimed
from huntfill.members import fracture
from huntfill.members.brace_modelling import BraceModelling
from huntfill.members.brace_rating import effective_length_factor
from huntfill.members.braces import lone_brace
from huntfill.mesh.catalogue import section
from huntfill.mesh.parts import Life
from huntfill.solvers import damage, get_solver
from huntfill.solvers.cyclic import cycle
from huntfill.systems.frame import build_mesh
from laboratory import FOLDER, fit, left_out_d0, replay_left_out, specimens
from support import SOLVERS, cli, cli_json, example, far_field, push, shake


def counted(history, m):
    counter = damage.counters([Life(1.0, m)], static=False)[0]
    for value in history:
        damage.breaks(counter, value, 0.0)
    return counter.damage


@pytest.mark.parametrize("m", [-0.5, -0.3, -1.0])
def test_rainflow_gives_the_textbook_count_however_finely_it_is_sampled(m):
    peaks, cycles = np.array([-2, 1, -3, 5, -1, 3, -4, 4, -2]) + 2.0, {3: 0.5, 4: 1.5, 6: 0.5, 8: 1.0, 9: 0.5}
    expected = sum(count * span ** (-1 / m) for span, count in cycles.items())
    assert counted(peaks, m) == pytest.approx(expected)
    assert counted(np.interp(np.arange(0, 8.01, 0.125), np.arange(9), peaks), m) == pytest.approx(expected)


def test_a_long_swing_that_dies_away_is_counted_in_full():
    peaks = [(-0.98) ** n for n in range(200)]
    assert counted(peaks, -0.5) == pytest.approx(0.5 * (np.diff([0, *peaks]) ** 2).sum(), rel=0.01)


def test_seki_and_simpsons_check_value():
    shape = section("SHS101.6x6.4")
    brace = fracture.BucklingBrace(shape, 77 * math.sqrt(shape.inertia() / shape.area), 1.0, 1 / 434.8)
    assert fracture.seki_simpson(brace)[:3] == (pytest.approx(0.0539, abs=1e-4), -0.481, ())
    with pytest.raises(huntfill.InputError, match="no rule for circular"):
        fracture.seki_simpson(replace(brace, shape=section("CHS168.3x8")))


def test_a_restrained_core_lasts_the_published_23_cycles_at_2_percent():
    peaks = [-0.02 * 0.7, 0.02 * 0.7] * 30  # the core is 0.7 of the length
    test = huntfill.brace_test("BRB3000", 4.0, peaks=peaks, solver="native")
    assert test.fracture_half_cycle / 2 == pytest.approx(23, abs=1)


def test_effective_lengths_of_eulers_cases():
    found = [effective_length_factor(spring, pinned) for spring in (0, 1e9) for pinned in (False, True)]
    assert found == pytest.approx([1, 1, 0.5, 0.699], abs=0.001)


def test_the_shipped_rule_is_the_fit_to_the_tests():
    tests = list(specimens().values())
    for kind, found in fit(tests).items():
        shipped = fracture.FITS[kind]
        broken = [test for test in tests if test.broke and isinstance(test.brace.section, kind)]
        braces = [test.brace.buckling for test in broken]
        assert [shipped.d0(b) for b in braces] == pytest.approx([found.d0(b) for b in braces], rel=0.005)
        for limits, values in (
            (shipped.walls, [b.wall_slenderness for b in braces]),
            (shipped.lengths, [b.length_slenderness for b in braces]),
        ):
            assert limits == pytest.approx((min(values), max(values)), rel=0.01)
        errors = np.log([left_out_d0()[test.name] / test.d0 for test in broken])
        assert shipped.scatter == pytest.approx(np.sqrt(np.mean(errors**2)), abs=0.01)


@pytest.mark.lengthy
def test_life_and_strength_in_laboratories_that_the_fit_never_saw():
    tests = list(specimens().values())
    loops = [replay_left_out(test) for test in tests]
    lives = {test: test.life(found) for test, found in zip(tests, loops, strict=True)}
    logs = np.log([life for test, life in lives.items() if test.broke])
    assert 0.8 <= math.exp(logs.mean()) <= 1.25
    assert [math.exp(logs.mean()), len(logs)] == pytest.approx(claimed("laboratory"), abs=0.01)
    strengths = [-found.force_kN.min() / test["peak_compression_kN"] for test, found in zip(tests, loops, strict=True)]
    assert np.mean(strengths) == pytest.approx(1, abs=0.1)
    # These two miss the aims of 0.5 and of none. docs/braces.md says so, and must change with them.
    assert logs.std(ddof=1) == pytest.approx(0.56, abs=0.01)
    assert [test.name for test, life in lives.items() if not test.broke and life < 0.7] == ["Fell_W1"]


@pytest.mark.parametrize(
    ("solver", "elements", "points"), [("opensees", 2, 3), *(("native", n, p) for n in (2, 4, 8) for p in (3, 5))]
)
@pytest.mark.lengthy
def test_a_brace_that_was_pulled_straight_buckles_again(solver, elements, points):
    test = specimens()["Broderick_CyLS7-50H"]
    loops = test.replay(solver, test.peaks_m, brace_elements=elements, brace_integration_points=points, fatigue=False)
    assert loops.elongation_m[-1] == pytest.approx(test.peaks_m[-1])
    shape, brace = test.brace.section, test.brace.buckling
    euler = shape.area * test.brace.fy / brace.slenderness**2
    assert -loops.force_kN.min() < 12 / math.pi**2 * euler < 0.5 * shape.area * test.brace.fy


def test_life_does_not_depend_on_the_mesh():
    peaks = [sign * 5.7 * level for level in (0.003, 0.006, *[0.01] * 30) for sign in (-1, 1)]
    broke = set()
    for elements, points in ((2, 3), (2, 5), (4, 3), (8, 5)):
        modelling = BraceModelling(brace_elements=elements, brace_integration_points=points)
        mesh = lone_brace(section("SHS140x8"), 5.7, 355e3, modelling)
        broke.add(cycle(get_solver("native").static(mesh, np.ones(1)), peaks, 4e-4, 5.7).fracture_half_cycle)
    assert len(broke) == 1 and None not in broke


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_pushover_breaks_braces_and_loses_their_strength(solver):
    whole, brittle = (
        push(
            solver, build_mesh(example("brb3", modelling={"fracture_range_factor": f})), max_drift=0.02, step_drift=1e-4
        )
        for f in (1, 0.05)
    )
    assert whole.base_shear_kN[-1] > 0.9 * whole.base_shear_kN.max()
    assert brittle.base_shear_kN[-1] <= 0.8 * brittle.base_shear_kN.max()
    assert any(event.kind == "fractured" for event in brittle.events)


@pytest.mark.parametrize("stiffness", ["committed", "initial"])
@pytest.mark.parametrize("solver", SOLVERS)
def test_a_broken_brace_carries_nothing_and_damps_nothing(solver, stiffness):
    record = huntfill.Record("part", far_field("MUL009").accel_g[450:900], 0.01)
    mesh = build_mesh(example("brb3", modelling={"fracture_range_factor": 0.05, "damping_stiffness": stiffness}))
    run, other = (shake(name, mesh, record, 0.9, True) for name in (solver, *set(SOLVERS) - {solver}))
    broken = [index for index, member in enumerate(mesh.members) if member.name in run.fractured]
    forces = np.abs(run.trace.brace_force_kN[:, broken])
    assert broken and (forces[-1] < 0.01 * forces.max(axis=0)).all()
    assert run.fractured == other.fractured and run.max_drift == pytest.approx(other.max_drift, rel=0.03)


def test_a_brace_outside_the_tested_range_is_named():
    thin = huntfill.brace_test("SHS200x4", 6.0, peaks=[0.001], solver="native")
    assert any("wall slenderness of 50 is outside" in text for text in thin.warnings)
    assert huntfill.brace_test("SHS140x8", 6.0, peaks=[0.001], solver="native").warnings == ()


def test_constants_of_the_fibre_rule_choose_it():
    assert [BraceModelling(**keys).rule for keys in ({}, {"fatigue_e0": 0.1}, {"fatigue_m": -0.4})] == [
        "fitted",
        "fibre",
        "fibre",
    ]
    with pytest.raises(huntfill.InputError, match="belong to the fibre rule"):
        huntfill.brace_test("SHS140x8", 6.0, fracture_rule="fitted", fatigue_e0=0.1)


def test_the_command_draws_the_model_over_a_measured_history(tmp_path):
    brace = ("brace", "SHS101.6x5.49", "--length", 3.046, "--fy", 460, "--solver", "native")
    history = ("--history", FOLDER / "histories.csv")
    found = cli_json(*brace, *history, "--specimen", "Fell_HSS1-1", "--out", tmp_path)
    assert found["measured_peak_compression_kN"] == pytest.approx(698, rel=0.02)
    assert found["peak_tension_kN"] == pytest.approx(1099, rel=0.1)
    assert list(tmp_path.glob("*.png"))
    assert "--specimen" in cli(*brace, *history, code=2).stderr


def test_a_noisy_history_in_inches_has_the_reversals_of_the_clean_one(tmp_path):
    peaks = [0, -0.02, 0.02, -0.04, 0.04]
    dense = np.interp(np.arange(0, 4.001, 0.005), range(5), peaks) + np.random.default_rng(0).normal(0, 3e-5, 801)
    np.savetxt(tmp_path / "test.csv", dense / 0.0254, header="Displacement (in)", comments="")
    measured = huntfill.brace_test("SHS100x6", 4.0, history=tmp_path / "test.csv", solver="native").summary()
    clean = huntfill.brace_test("SHS100x6", 4.0, peaks=np.divide(peaks[1:], 4).tolist(), solver="native").summary()
    assert measured["energy_kNm"] == pytest.approx(clean["energy_kNm"], rel=0.01)
    np.savetxt(tmp_path / "test.csv", dense * 1000, header="elongation_m", comments="")
    with pytest.raises(huntfill.InputError, match="Check the units"):
        huntfill.brace_test("SHS100x6", 4.0, history=tmp_path / "test.csv", solver="native")


@pytest.mark.parametrize("name", ["Tremblay_RHS19", "Fell_P2-1"])
def test_fibres_that_break_in_tension_do_not_throw_the_brace_off_its_history(name):
    test = specimens()[name]
    elongation = test.replay(fracture_rule="fibre", brace_notional_moment=0.005).elongation_m
    assert np.abs(elongation).max() < 1.02 * np.abs(test.extended_m).max()
