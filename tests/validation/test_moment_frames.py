"""Two published moment frames, and the regressions behind other frames' hinges."""

import math

import huntfill
import numpy as np
import pytest
from huntfill.members import hinge_regressions as regressions
from huntfill.mesh.catalogue import section
from huntfill.mesh.sections import ISection
from huntfill.solvers import get_solver
from huntfill.solvers.history import HistorySettings, prepare_shaking
from huntfill.solvers.pushover import PushoverSettings
from huntfill.systems.frame import build_mesh
from huntfill.systems.model_warnings import warnings_of
from support import ROOT, SOLVERS, changed, example, far_field, mesh_of, push, shake

KIP, INCH, KSI = 4.44822, 0.0254, 6894.76
TWO_STOREYS = huntfill.load_model(ROOT / "tests" / "validation" / "two_storey_frame.toml")


def weightless(building):
    return build_mesh(changed(building, storey=[s.model_dump() | {"gravity_kN": 0} for s in building.storey]))


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_two_storey_frame_of_eads(solver):
    """The expected values are those of its published script, run with IMKBilin."""
    engine, mesh = get_solver(solver), build_mesh(TWO_STOREYS)
    assert engine.modal(weightless(TWO_STOREYS)).periods_s == pytest.approx((0.8236, 0.2118), rel=0.01)
    modal = engine.modal(mesh)
    assert modal.periods_s == pytest.approx((0.8337, 0.2128), rel=0.01)
    curve = engine.pushover(mesh, np.array([16.255, 31.636]) / 47.891, PushoverSettings())
    shears, drifts = curve.base_shear_kN / KIP, curve.floor_displacements_m[:, -1] / (324 * INCH)
    assert [shears.max(), *np.interp([0.02, 0.05], drifts, shears)] == pytest.approx([298.8, 295.9, 241.3], rel=0.01)
    run = engine.history(mesh, prepare_shaking(far_field("MUL009"), 1.0, modal, mesh.damping, HistorySettings()))
    assert run.peak_drifts == pytest.approx((0.0186, 0.0200), rel=0.03)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.lengthy
def test_the_four_storey_frame_of_elkady_and_lignos(solver):
    assert get_solver(solver).modal(weightless(example("smf4"))).periods_s[:3] == pytest.approx(
        (1.432, 0.449, 0.234), rel=0.02
    )
    assert push(solver, mesh_of("smf4"), pattern="modal").base_shear_kN.max() == pytest.approx(439.4 * KIP, rel=0.03)


@pytest.mark.parametrize(("offset_in", "strength_kip"), [(25.0, 438.2), (0.0, 377.9)])
def test_the_same_frame_on_its_centrelines(offset_in, strength_kip):
    frame = example("smf4")
    storeys = [storey.model_dump() | {"hinge_offset_m": None} for storey in frame.storey]
    hinges = {name: hinge.model_dump() | {"stiffness_kNm_rad": None} for name, hinge in frame.hinge.items()}
    modelling = {"panel_zone": "none", "beam_hinge_offset_m": offset_in * INCH}
    frame = changed(frame, storey=storeys, hinge=hinges, modelling=modelling)
    assert get_solver("native").modal(weightless(frame)).periods_s[0] == pytest.approx(1.433, rel=0.02)
    strength = push("native", build_mesh(frame), pattern="modal").base_shear_kN.max()
    assert strength == pytest.approx(strength_kip * KIP, rel=0.03)


def test_the_regression_gives_the_springs_that_its_authors_gave_that_frame():
    """Its columns take the rule for reduced beams, with the clear height unbraced. Their values are of the spring."""
    shape, clear = section("W24x103"), (156 - 21.2) * INCH
    hinge = regressions.beam_hinge(shape, 55 * KSI, clear, clear, reduced=True)
    theta_y = 16940 / (42.6e6 / 11)
    found = hinge.positive.theta_p - 0.1 * theta_y, hinge.positive.theta_pc + 1.1 * theta_y, hinge.lambdas[0]
    assert found == pytest.approx((0.0230, 0.246, 1.400), rel=0.12)
    assert 1.1 * regressions.beam_modulus(section("W21x73"), True) * 55 / INCH**3 == pytest.approx(6478, rel=0.03)


def test_regressions_by_hand():
    """h / tw = 40, bf / 2 tf = 5 and Ls / d = 5; the other ratios are 1 or do not count."""
    shape = ISection("made up", 0.533, 0.2, 0.012, 0.02, 0.0065)
    beam = regressions.beam_hinge(shape, 355e3, 5.33, 2.0)
    assert (beam.positive.theta_p, beam.positive.theta_pc, beam.lambdas[0]) == pytest.approx(
        (0.03163, 0.1933, 1.355), rel=2e-3
    )
    assert beam.positive.my == pytest.approx(1.17 * shape.plastic_modulus() * 355e3) and not beam.outside
    slab = regressions.with_slab(beam)
    assert (slab.positive.my / slab.negative.my, slab.positive.theta_p) == pytest.approx((1.08, 0.05693), rel=2e-3)
    column = regressions.wide_flange_column_hinge(shape, 355e3, 80 * math.sqrt(shape.inertia("weak") / shape.area), 0.3)
    side = column.positive
    assert (side.theta_p, side.theta_pc, column.lambdas[0], side.residual_ratio, side.cap_ratio) == pytest.approx(
        (0.01462, 0.05793, 0.1612, 0.38, 1.0), rel=3e-3
    )
    assert side.my == pytest.approx(1.15 * 9 / 8 * 0.7 * shape.plastic_modulus() * 355e3)
    box = regressions.hollow_column_hinge(section("SHS400x16"), 380e3, 190e6, 0.2, "hartloper")
    assert (box.positive.theta_p, box.positive.theta_pc, box.lambdas[0]) == pytest.approx(
        (0.02935, 0.1202, 0.3472), rel=3e-3
    )


@pytest.mark.parametrize("stiffness", ["committed", "initial"])
@pytest.mark.parametrize("solver", SOLVERS)
def test_damping_is_what_was_asked_though_the_springs_take_none(solver, stiffness):
    """In one storey half of it comes from stiffness, so a twentieth would go missing."""
    storey = {"height_m": 4, "weight_kN": 1000, "gravity_kN": 0, "column": "HEB300", "beam": "IPE450"}
    modelling = {"damping_ratio": 0.03, "damping_stiffness": stiffness, "member_mass": False}
    mesh = build_mesh(example("mrf5", storey=[storey], bays=1, modelling=modelling))
    kick = huntfill.Record("kick", np.r_[0.0, 1.0, np.zeros(20)], 0.01)
    run = shake(solver, mesh, kick, 0.05, keep_trace=True, trim=False, free_vibration_periods=8, time_step_s=0.002)
    sway = run.trace.storey_drifts[:, 0]
    peaks = sway[1:-1][(sway[1:-1] > sway[:-2]) & (sway[1:-1] > sway[2:])]
    assert math.log(peaks[1] / peaks[6]) / (10 * math.pi) == pytest.approx(0.03, rel=0.01)


@pytest.mark.parametrize("name", ["smf4", "ebf3", "dual4"])
def test_the_solvers_agree(name):
    record = far_field("B-POE270")
    short = huntfill.Record("short", record.accel_g[300:1100], record.dt_s)
    theirs, ours = (shake(solver, mesh_of(name), short, 0.7 if name == "smf4" else 1.0) for solver in SOLVERS)
    assert ours.peak_drifts == pytest.approx(theirs.peak_drifts, rel=0.02)
    assert ours.yielded and len(set(ours.yielded) ^ set(theirs.yielded)) <= 2
    assert ours.energy_error < 1e-3


def test_members_outside_the_tested_range_are_named_in_one_warning():
    storey = {"height_m": 3.5, "weight_kN": 1000, "column": "HEB240", "beam": "IPE270"}
    frame = example("mrf5", bay_m=7.0, storey=[storey, storey | {"beam": "IPE240"}])
    (warning,) = warnings_of(frame)
    assert "in the beams of IPE270, IPE240 (tested: 2.5 to 7)" in warning and "HEB240" not in warning
