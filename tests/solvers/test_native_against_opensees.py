"""The native solver against OpenSees, level by level."""

from dataclasses import replace

import numba
import numpy as np
import pytest
from huntfill import InputError, Record, load_records
from huntfill.laws.steel import Fatigue, Steel
from huntfill.members.brace_modelling import BraceModelling
from huntfill.members.braces import lone_brace
from huntfill.mesh import catalogue
from huntfill.mesh.parts import FibreSection
from huntfill.solvers import get_solver
from huntfill.solvers.cyclic import cycle
from huntfill.solvers.history import Shaking
from huntfill.solvers.native import lanes, powers, section, section_setup
from huntfill.solvers.native.points.table import arrange
from huntfill.solvers.opensees.library import opensees
from huntfill.solvers.opensees.translate import Translator
from huntfill.systems.frame import build_mesh
from support import SOLVERS, example, far_field, mesh_of, push, shake

STEEL = Steel(355e3, 210e6, 0.003, 20.0, 0.925, 0.15, 0.0005, 0.01, 0.0005, 0.01)
FAMILY = ["x3", "inverted-v3", "v3", "diagonal3", "brb3"]


@numba.njit
def drive(sections, points, strains, stresses, tangents):
    one = sections.table[0]
    for step in range(len(strains)):
        one.strain, one.moved = strains[step], True
        section.integrate(sections, points, 1, 0.0)
        stresses[step], tangents[step] = one.N, 1 / one.f_NN
        section.commit(sections, points, 0.0)


def both_materials(steel, seed, spread):
    peaks = np.random.default_rng(seed).normal(0, spread, 150) * np.linspace(0.02, 1, 150)
    strains = np.interp(np.arange(1, 1500) / 10, np.arange(151), [0, *peaks])
    ours = np.zeros((2, len(strains)))
    placed, table = section_setup.Placed(section_setup.of_steel(FibreSection(steel, ((0.0, 1.0),))), 1.0), arrange([[]])
    drive(section_setup.arrange([placed], table), table.points, strains, *ours)
    ops = opensees()
    ops.wipe()
    ops.testUniaxialMaterial(Translator(ops).material(steel))
    theirs = np.array([(ops.setStrain(strain), ops.getStress(), ops.getTangent())[1:] for strain in strains]).T
    return strains, ours, theirs


def test_polynomial_power():
    power = numba.njit(lambda x, p: sum(powers.power(lanes.spread(x), lanes.spread(p))) / lanes.LANES)
    for x, p in np.exp(np.random.default_rng(0).uniform([-6, -3], [4, 3], (500, 2))):
        assert power(x, p) == pytest.approx(x**p, rel=1e-10, abs=0)
    assert power(0.0, 20.0) < 1e-100


@pytest.mark.parametrize("steel", [STEEL, Steel(235e3, 2e8, 0.02, 15.0, 0.9, 0.2, 0.04, 1.0, 0.01, 2.0)])
@pytest.mark.parametrize("seed", range(4))
def test_steel(steel, seed):
    _, ours, theirs = both_materials(steel, seed, 0.01)
    assert np.abs(ours[0] - theirs[0]).max() < 1e-7 * steel.fy
    assert np.abs(ours[1] - theirs[1]).max() < 1e-6 * steel.E


@pytest.mark.parametrize(("e0", "m"), [(0.095, -0.5), (0.191, -0.458), (0.3, -0.7), (2.0, -1.2)])
@pytest.mark.parametrize("seed", range(6))
def test_fatigue_breaks_a_fibre_in_the_same_step(e0, m, seed):
    strains, ours, theirs = both_materials(replace(STEEL, fatigue=Fatigue(e0, m, 1e-4)), seed, 0.04)
    broken = [np.abs(found[0] - 1e-4 * STEEL.E * strains) < 0.1 for found in (ours, theirs)]
    assert broken[1][-1]
    # OpenSees is read after its commit, which is when both break the fibre.
    assert broken[0].argmax() == broken[1].argmax() + 1


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        *((name, rule) for name in ("SHS140x10", "BRB3000") for rule in ("fitted", "fibre")),
        ("CHS168.3x6", "fitted"),
        ("HEA160", "seki-simpson"),
    ],
)
def test_cyclic_brace_to_fracture(name, rule):
    mesh = lone_brace(catalogue.section(name), 5.7, 355e3, BraceModelling(fracture_rule=rule))
    peaks = [sign * 5.7 * level for level in (0.003, 0.006, 0.01, 0.015, *[0.03] * 9) for sign in (-1, 1)]
    theirs, ours = (cycle(get_solver(solver).static(mesh, np.ones(1)), peaks, 4e-4, 5.7) for solver in SOLVERS)
    assert ours.fracture_half_cycle == theirs.fracture_half_cycle is not None
    assert ours.fracture_step == pytest.approx(theirs.fracture_step, rel=0.01)
    energies = [np.trapezoid(loops.force_kN, loops.elongation_m) for loops in (ours, theirs)]
    assert energies[0] == pytest.approx(energies[1], rel=0.01)
    assert ours.force_kN.max() == pytest.approx(theirs.force_kN.max(), rel=0.001)


@pytest.mark.parametrize("name", ["xbf3", "xbf6", "xbf12", *FAMILY])
def test_periods(name):
    theirs, ours = (get_solver(solver).modal(mesh_of(name)) for solver in SOLVERS)
    assert ours.periods_s == pytest.approx(theirs.periods_s, rel=1e-6)
    assert ours.mass_ratios == pytest.approx(theirs.mass_ratios, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "settings"), [*((name, {}) for name in FAMILY), ("xbf3", {"pattern": "adaptive", "direction": "negative"})]
)
def test_pushover_strength(name, settings):
    theirs, ours = (push(solver, mesh_of(name), max_drift=0.01, step_drift=3e-5, **settings) for solver in SOLVERS)
    assert "not converged" not in (ours.ending, theirs.ending)
    assert ours.base_shear_kN.max() == pytest.approx(theirs.base_shear_kN.max(), rel=0.01)


def strong_part():
    return Record("part", far_field("MUL009").accel_g[450:900], 0.01)


@pytest.mark.parametrize("name", ["xbf3", *FAMILY])
@pytest.mark.parametrize(("intensity", "tolerance"), [(0.08, 0.001), (0.7, 0.03)])
def test_histories(name, intensity, tolerance):
    theirs, ours = (shake(solver, mesh_of(name), strong_part(), intensity, True) for solver in SOLVERS)
    assert (ours.outcome, ours.steps) == (theirs.outcome, theirs.steps)
    assert np.abs(np.subtract(ours.peak_drifts, theirs.peak_drifts)).max() < tolerance * theirs.max_drift
    assert ours.trace.brace_force_kN.max() == pytest.approx(theirs.trace.brace_force_kN.max(), rel=tolerance)
    assert ours.energy_error < 1e-5
    if intensity < 0.1:
        assert ours.peak_floor_accel_g == pytest.approx(theirs.peak_floor_accel_g, rel=tolerance)
        assert ours.buckled == theirs.buckled == ()


@pytest.mark.parametrize("name", FAMILY)
@pytest.mark.lengthy
def test_every_bracing_type_runs_to_collapse(name):
    # At 0.01 s a buckling brace can leave a step with several solutions, and the solvers need not find the same.
    theirs, ours = (shake(solver, mesh_of(name), strong_part(), 8.0, time_step_s=0.0025) for solver in SOLVERS)
    assert ours.outcome == theirs.outcome == "collapsed"
    assert ours.critical_storey == theirs.critical_storey
    assert ours.end_time_s == pytest.approx(theirs.end_time_s, abs=0.1)
    assert bool(ours.buckled) == bool(theirs.buckled) == (name != "brb3")


@pytest.mark.parametrize(
    "changes",
    [
        {"base": "pinned", "beam_ends": "fixed", "column_axis": "weak", "gravity_share": 0.1, "bays": 2},
        {"modelling": {"member_mass": False}},
        {
            "modelling": {
                "gusset": "fixed",
                "frame_transformation": "corotational",
                "damping_stiffness": "initial",
                "brace_elements": 4,
            }
        },
        {
            "modelling": {
                "gusset": "pinned",
                "frame_transformation": "linear",
                "web_fibres": 5,
                "root_fillets": True,
            }
        },
    ],
)
@pytest.mark.lengthy
def test_settings_are_honoured_alike(changes):
    mesh = build_mesh(example("xbf3", **changes))
    theirs, ours = (shake(solver, mesh, strong_part(), 0.45) for solver in SOLVERS)
    assert ours.max_drift == pytest.approx(theirs.max_drift, rel=0.03)
    assert ours.max_drift != pytest.approx(shake("native", mesh_of("xbf3"), strong_part(), 0.45).max_drift, rel=0.01)


@pytest.mark.parametrize("solver", ["native", pytest.param("opensees", marks=pytest.mark.lengthy)])
def test_a_collapse_leaves_no_damage_behind(solver):
    before = shake(solver, mesh_of("x3"), strong_part(), 0.3)
    assert shake(solver, mesh_of("x3"), strong_part(), 8.0).fractured
    assert shake(solver, mesh_of("x3"), strong_part(), 0.3).peak_drifts == before.peak_drifts


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_run_that_cannot_converge_says_so(solver):
    run = get_solver(solver).history(mesh_of("x3"), Shaking(np.array([0, 0.1, 0.1, np.nan, 0.1]), 0.01))
    assert (run.outcome, run.steps) == ("not_converged", 2)
    assert run.message


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_tolerance_is_the_one_asked_for(solver, capfd):
    """OpenSees answers a malformed test command with a warning, and carries on with a test of its own."""
    loose, tight = (shake(solver, mesh_of("brb3"), strong_part(), 0.7, tolerance_m=t).max_drift for t in (1e-3, 1e-8))
    assert 1e-7 < abs(loose / tight - 1) < 0.05
    assert "No ConvergenceTest" not in capfd.readouterr().err


def test_a_mesh_that_native_cannot_analyse_is_refused_by_name():
    mesh = mesh_of("x3")
    scattered = replace(mesh, members=(replace(mesh.members[0], elements=mesh.members[0].elements[::-1]),))
    with pytest.raises(InputError, match="nor steel elements that follow each other"):
        get_solver("native").modal(scattered)


@pytest.mark.parametrize(("name", "intensities"), [("xbf3", (0.3, 0.7, 1.1)), ("mrf5", (0.3, 0.6))])
@pytest.mark.lengthy
def test_ending_steps_early_costs_no_accuracy(name, intensities):
    """Against a thousandth of the tolerance, which also tightens every short cut."""
    runs = [(record, sa) for record in load_records("p695-far-field")[::4] for sa in intensities]
    usual, exact = (
        np.array([shake("native", mesh_of(name), *run, tolerance_m=tolerance).max_drift for run in runs])
        for tolerance in (1e-6, 1e-9)
    )
    errors = np.abs(usual / exact - 1)[exact < 0.03]
    assert len(errors) > 15 and np.median(errors) < 0.003 and np.percentile(errors, 95) < 0.01
