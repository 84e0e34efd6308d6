"""The four buildings of MSc thesis EMK ME 2016/01 (National Technical University of Athens), as published."""

import huntfill
import numpy as np
import pytest
from claims import claimed
from huntfill.solvers import get_solver
from reference_study import NONLINEAR
from scipy import signal
from support import ROOT, SOLVERS, example, far_field, mesh_of, push, shake

# T1, T2 (s), first-mode mass, base and top shear (kN), roof (m), and of storey 1: theta, slenderness, Npl (kN)
LINEAR = {
    "xbf3": (0.841, 0.302, 0.867, 3274.86, 1565.61, 0.0249, 0.10, 1.46, 2817.28),
    "xbf6": (1.647, 0.592, 0.795, 3425.05, 1254.28, 0.0523, 0.20, 1.35, 3044.48),
    "xbf12": (2.442, 0.854, 0.755, 5892.48, 1294.71, 0.1046, 0.21, 1.35, 3044.48),
    "xbf12s": (2.351, 0.834, 0.752, 5812.95, 1287.01, 0.0941, 0.19, 1.43, 2263.13),
}


@pytest.mark.parametrize("name", NONLINEAR)
def test_modes(name):
    modal = get_solver("opensees").modal(mesh_of(name))
    assert modal.periods_s[0] == pytest.approx(NONLINEAR[name][0], rel=claimed("periods and strengths")[0])
    assert modal.mass_ratios[0] == pytest.approx(NONLINEAR[name][1], abs=0.015)


@pytest.mark.parametrize(
    ("solver", "name"),
    [
        *(("native", name) for name in NONLINEAR),
        ("opensees", "xbf3"),
        *(pytest.param("opensees", name, marks=pytest.mark.slow) for name in ("xbf6", "xbf12", "xbf12s")),
    ],
)
@pytest.mark.lengthy
def test_pushover(solver, name):
    curve = push(solver, mesh_of(name), quadratic_period_s=2.0)
    shear, roof = curve.base_shear_kN, curve.floor_displacements_m[:, -1] / (3.5 * len(curve.pattern))
    assert shear.max() == pytest.approx(NONLINEAR[name][2], rel=0.08)
    assert roof[shear.argmax()] == pytest.approx(NONLINEAR[name][3], rel=0.08)
    assert shear[-1] <= 0.8 * shear.max()
    assert np.diff(roof).min() < 0, "the frames snap back, and the curve follows"


@pytest.mark.lengthy
def test_xbf3_under_mulholland_on_both_solvers():
    """The response can fork, as it does near 1 g, where storey 2 may or may not buckle. So no one level is trusted."""
    record = huntfill.Record("part", far_field("MUL009").accel_g[300:1200], 0.01)
    drifts = [[shake(s, mesh_of("xbf3"), record, sa).max_drift for sa in (0.5, 0.75, 1, 1.25, 1.5)] for s in SOLVERS]
    ratios = np.divide(*drifts)
    assert np.median(np.abs(ratios - 1)) < 0.03 and np.exp(np.log(ratios).mean()) == pytest.approx(1, abs=0.05)


def test_xbf3_while_elastic_meets_a_modal_superposition():
    """scipy integrates each mode, with the damping that 2% in the first and third modes gives it."""
    record, mesh = far_field("MUL009"), mesh_of("xbf3")
    modes, run = get_solver("opensees").modal(mesh), shake("native", mesh, record, 0.1, True)
    omegas, weights = 2 * np.pi / np.array(modes.periods_s), np.array([floor.weight_kN for floor in mesh.floors])
    ratios = 0.02 * (omegas[0] * omegas[2] / omegas + omegas) / (omegas[0] + omegas[2])
    time, sways = run.trace.time_s - run.trace.time_s[0], 0.0
    for omega, ratio, shape in zip(omegas, ratios, np.array(modes.shapes), strict=True):
        response = signal.lsim(([-9.80665], [1, 2 * ratio * omega, omega**2]), run.trace.ground_g, time)[1]
        sways = sways + np.outer(response, shape) * (weights @ shape) / (weights @ shape**2)
    assert run.peak_drifts == pytest.approx(np.abs(np.diff(sways, prepend=0.0)).max(axis=0) / 3.5, rel=0.03)


@pytest.mark.parametrize("name", LINEAR)
def test_elastic_design(name):
    t1, t2, mass, base, top, roof, theta, slenderness, resistance = LINEAR[name]
    found = huntfill.check(example(name))
    first, last = found.storeys[0], found.storeys[-1]
    assert found.periods_s[0] == pytest.approx(t1, rel=0.02)
    assert found.periods_s[1] == pytest.approx(t2, rel=0.08)  # docs/design.md gives the difference
    assert found.mass_ratios[0] == pytest.approx(mass, abs=0.005)
    assert (found.base_shear_kN, last.shear_kN, last.displacement_m) == pytest.approx((base, top, roof), rel=0.04)
    assert first.theta == pytest.approx(theta, abs=0.01)
    assert (first.brace_slenderness, first.brace_resistance_kN) == pytest.approx((slenderness, resistance), rel=0.005)


def test_xbf3_member_checks():
    found = huntfill.check(example("xbf3"))
    assert [s.displacement_m for s in found.storeys] == pytest.approx([0.0089, 0.0175, 0.0249], rel=0.04)
    assert [s.shear_kN for s in found.storeys] == pytest.approx([3274.86, 2601.79, 1565.61], rel=0.04)
    assert [s.theta for s in found.storeys] == pytest.approx([0.10, 0.08, 0.05], abs=0.01)
    assert [s.brace_slenderness for s in found.storeys] == pytest.approx([1.46, 1.44, 1.40], abs=0.005)
    # The thesis does not amplify its theta of 0.10. Its top brace also carries gravity, which EC8 6.7.2(1) leaves out.
    assert [s.omega * s.amplification for s in found.storeys[:2]] == pytest.approx([1.38, 1.53], rel=0.04)
    top = {line.rule: line for line in found.checks if line.storey == 3 and line.member != "column"}
    assert top["brace buckling"].capacity == pytest.approx(769.79, rel=0.005)
    assert top["bending with axial force"].demand == pytest.approx(196.48, rel=0.005)
    beam = top["unbalanced force: bending with axial force"]
    assert beam.capacity == pytest.approx(3114.06, rel=0.005)
    # The thesis's 2230.74 kNm takes the compressed brace at 0.3 Nb; EC8 6.7.4 asks for 0.3 Npl.
    assert beam.demand == pytest.approx(2230.74 * 0.7 * 1846 / (1846 - 0.3 * 769.79) + 196.48, rel=0.005)


@pytest.mark.slow
def test_the_solvers_agree_on_the_median_capacity_of_xbf3(tmp_path):
    found = [
        huntfill.run_study(ROOT / "studies" / "xbf3.toml", tmp_path, solver=solver, report=False).summary["models"][
            "xbf3"
        ]
        for solver in ("opensees", "native")
    ]
    means = [model["maximum_likelihood"]["median_g"] for model in found]
    assert means[1] == pytest.approx(means[0], rel=claimed("mean capacity")[0])
    assert found[1]["s_ct_g"] == pytest.approx(found[0]["s_ct_g"], rel=0.03)
    for model in found:
        assert model["failures"]["undecided"] <= 0.01 * sum(model["outcomes"].values())
