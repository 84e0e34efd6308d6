"""Each compiled law against OpenSees's material, on seeded random histories."""

import numpy as np
import pytest
from huntfill.keys import digest_of
from huntfill.laws.borrowed import Borrowed
from huntfill.laws.elastic import Elastic
from huntfill.laws.equations import NO_RANGE
from huntfill.laws.imk import Backbone, ImkBilinear
from huntfill.laws.iwan import multilinear
from huntfill.laws.law import UnsupportedMaterial
from huntfill.laws.materials import OWN_LAWS, borrowed_in, commands_of, laws_of
from huntfill.laws.series import Series
from huntfill.laws.steel import Fatigue, Steel
from huntfill.laws.steel02 import Steel02
from huntfill.laws.viscous import Viscous
from huntfill.laws.viscous_damper import ViscousDamper
from huntfill.solvers.native.points.drive import drive, drive_many
from huntfill.solvers.native.points.table import initial_tangent_of, traits_of
from huntfill.solvers.opensees.library import opensees
from material_histories import STEEL, history, in_opensees, law_from
from scipy.integrate import solve_ivp

ISOTROPIC = [0.05, 2.0, 0.03, 1.5]
CONCRETE = [-30.0, -0.002, -6.0, -0.006]
PINCHED = [200.0, 0.001, 300.0, 0.003, 330.0, 0.006, 250.0, 0.03, 0.5, 0.4, 0.05]
CASES = {
    "elastic": [["Elastic", 1, 200.0]],
    "elastic, viscous and softer in compression": [["Elastic", 1, 200.0, 3.0, 50.0]],
    "elastic, stiffer in compression": [["Elastic", 1, 0.0, 0.0, 50.0]],
    "plastic": [["ElasticPP", 1, 200.0, 0.002]],
    "plastic, unequal": [["ElasticPP", 1, 200.0, 0.002, -0.001]],
    "plastic, unequal and strained": [["ElasticPP", 1, 200.0, 0.002, -0.003, 0.001]],
    "steel01": [["Steel01", 1, 355.0, 2e5, 0.02]],
    "steel01, flat": [["Steel01", 1, 355, 200000, 0]],
    "steel01, softening": [["Steel01", 1, 355.0, 2e5, -0.01]],
    "steel01, isotropic": [["Steel01", 1, 355.0, 2e5, 0.02, *ISOTROPIC]],
    "steel02 of 3 numbers": [STEEL[:5]],
    "steel02 of 6": [STEEL],
    "steel02 of 10": [[*STEEL, *ISOTROPIC]],
    "steel02 of 11": [[*STEEL, *ISOTROPIC, 100.0]],
    "steel02, flat and round": [["Steel02", 1, 374.0, 2e5, 0.0, 1.0, 0.01, 0.01]],
    "hardening": [["Hardening", 1, 2e5, 355.0, 1e3, 3e3]],
    "concrete01": [["Concrete01", 1, *CONCRETE]],
    "concrete01, positive and spalling": [["Concrete01", 1, 30.0, 0.002, 0.0, 0.012]],
    "concrete02": [["Concrete02", 1, *CONCRETE, 0.1, 3.0, 1500.0]],
    "concrete02, ductile": [["Concrete02", 1, -39.0, -0.004, -31.0, -0.03, 0.3, 4.0, 300.0]],
    "concrete02 with no tension": [["Concrete02", 1, *CONCRETE, 0.1, 0.0, 1500.0]],
    "self-centring": [["SelfCentering", 1, 2e5, 1e4, 300.0, 0.7]],
    "self-centring, full": [["SelfCentering", 1, 2e5, 0.0, 300.0, 1.0]],
    "viscous": [["Viscous", 1, 100.0, 0.4]],
    "viscous, quadratic": [["Viscous", 1, 100.0, 2.0]],
    "limited": [STEEL, ["MinMax", 2, 1, "-min", -0.012, "-max", 0.014]],
    "limited one way": [["Elastic", 1, 200.0, 3.0], ["MinMax", 2, 1, "-max", 0.01]],
    "fatigue": [STEEL, ["Fatigue", 2, 1, "-E0", 0.04, "-m", -0.458]],
    "fatigue, flat and limited": [STEEL, ["Fatigue", 2, 1, "-m", -1.2, "-E0", 0.3, "-min", -0.015, "-max", 0.02]],
    "parallel": [STEEL, ["Viscous", 2, 50.0, 0.5], ["Parallel", 3, 1, 2, "-factors", 0.5, 2.0]],
    "strained": [STEEL, ["InitStrainMaterial", 2, 1, 0.003]],
    "multiplied": [["Elastic", 1, 200.0, 3.0], ["Multiplier", 2, 1, 2.5]],
    "nested": [
        STEEL, ["Fatigue", 2, 1, "-E0", 0.05], ["InitStrain", 3, 2, -0.001], ["Elastic", 4, 100.0],
        ["MinMax", 5, 4, "-min", -0.01], ["Parallel", 6, 3, 5, 1],
    ],
}  # fmt: skip
DT = 0.01


def assert_close(found, expected, tolerance=1e-7):
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance * np.abs(expected).max())


def test_every_law_has_a_case():
    assert {type(law_from(commands)) for commands in CASES.values()} | {Series, ViscousDamper} >= set(OWN_LAWS)


@pytest.mark.parametrize("commands", CASES.values(), ids=CASES)
def test_stress_and_tangents_are_those_of_opensees(commands):
    law = law_from(commands)
    assert not borrowed_in(law)
    for seed in range(12):
        strains, rates = history(seed, 0.01 if seed % 2 else 0.003)
        found, expected = drive(law, strains, rates, DT), in_opensees(commands, strains, rates, DT)
        for ours, theirs in zip(found, expected, strict=True):
            assert_close(ours[1:], theirs[1:])
        assert_close(found.stress, expected.stress)


@pytest.mark.parametrize("commands", CASES.values(), ids=CASES)
def test_a_law_gives_back_its_materials_and_can_be_scaled(commands):
    law, (strains, rates) = law_from(commands), history(1, 0.01)
    expected = in_opensees(commands, strains, rates, DT).stress
    assert_close(in_opensees(commands_of(law), strains, rates, DT).stress, expected)
    scaled, stretched = law.scaled(strain=25.4, stress=0.3), (25.4 * strains, 25.4 * rates, DT)
    assert_close(drive(scaled, *stretched).stress, 0.3 * expected)
    assert_close(in_opensees(commands_of(scaled), *stretched).stress, 0.3 * expected)
    assert initial_tangent_of(law) == pytest.approx(initial_tangent_of(Borrowed("Parallel", (law,))))


@pytest.mark.parametrize("commands", CASES.values(), ids=CASES)
def test_a_law_is_linear_in_the_range_that_it_claims(commands):
    law = law_from(commands)
    traits, (strains, rates) = traits_of(law), history(2, 1.0)
    assert traits.viscous == bool(in_opensees(commands, strains * 1e-4, rates, DT).damping.any())
    if traits.elastic != NO_RANGE:
        strains = np.clip(strains, *(0.999 * np.array(traits.elastic)))
        assert_close(in_opensees(commands, strains).stress, initial_tangent_of(law) * strains, 1e-3)


def test_fatigue_and_limits_break_in_those_histories():
    for name in ("limited", "fatigue", "fatigue, flat and limited"):
        ends = [abs(drive(law_from(CASES[name]), history(seed, 0.01)[0]).stress[-1]) for seed in range(1, 12, 2)]
        assert min(ends) < 1e-4


@pytest.mark.parametrize(("K", "alpha"), [(1e4, 1.0), (1e4, 0.35), (1e7, 0.5)])
def test_a_maxwell_damper_solves_its_equation(K, alpha):
    times = DT * np.arange(60)
    rates = 0.3 * np.sin(23 * times)
    law = ViscousDamper(K, 100.0, alpha)

    def slope(time, force):
        return K * (np.interp(time, times, rates) - np.sign(force) * np.abs(force / 100.0) ** (1 / alpha))

    exact = solve_ivp(slope, times[[0, -1]], [0.0], "LSODA", times, rtol=1e-9, atol=1e-9, max_step=DT).y[0]
    found = drive(law, 0 * rates, rates, DT)
    assert_close(found.stress, exact, 2e-6)
    nudged = drive(law, 0 * rates, rates + 1e-3 * (times == times[-1]), DT)
    assert (nudged.stress[-1] - found.stress[-1]) / 1e-3 == pytest.approx(found.damping[-1], rel=0.02)
    assert not found.tangent.any()
    assert_close(drive(law.scaled(3.0, 2.0), 0 * rates, 3 * rates, DT).stress, 2 * exact, 2e-6)


def test_a_maxwell_damper_agrees_with_opensees_and_rests_in_a_static_analysis():
    commands = [["ViscousDamper", 1, 1e4, 100.0, 0.4]]
    for seed in range(6):
        strains, rates = history(seed, 0.01)
        found = drive(law_from(commands), strains, rates, DT).stress
        assert_close(found, in_opensees(commands, strains, rates, DT).stress, 2e-3)  # OpenSees's is the less exact
    assert not np.any(drive(law_from(commands), strains))


def end_to_end_in_opensees(commands, strains):
    """The force in a chain of springs, one of each material. OpenSees's Series is no sound reference."""
    ops, last = opensees(), len(commands)
    ops.wipe()
    ops.model("basic", "-ndm", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)
    for command in commands:
        ops.uniaxialMaterial(*command)
        ops.node(tag := command[1], 0.0)
        ops.element("zeroLength", tag, tag - 1, tag, "-mat", tag, "-dir", 1)
    ops.timeSeries("Path", 1, "-dt", 1.0, "-values", *strains.tolist(), "-useLast")
    ops.pattern("Plain", 1, 1)
    ops.sp(last, 1, 1.0)
    ops.constraints("Lagrange")
    ops.system("FullGeneral")
    ops.test("NormUnbalance", 1e-9, 50_000)
    ops.algorithm("ModifiedNewton", "-initial")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    forces = [0.0]
    for _ in strains[1:]:
        assert ops.analyze(1) == 0
        forces.append(ops.basicForce(1)[0])
    return forces


@pytest.mark.parametrize(
    "others",
    [
        [["Elastic", 2, 1e5]],
        [["ElasticPP", 2, 3e5, 0.0012]],
        [["Steel01", 2, 300.0, 1e5, 0.05], ["Pinching4", 3, *PINCHED, *[0.0] * 15, 10.0, "energy"]],
        [["ElasticPPGap", 2, 1e5, 300.0, 0.001, 0.02, "damage"]],
    ],
    ids=lambda others: others[-1][0],
)
def test_a_series_is_a_chain_of_springs(others):
    commands = [STEEL, *others]
    law = law_from([*commands, ["Series", 9, *range(1, len(commands) + 1)]])
    for seed in range(3):
        strains, _ = history(seed, 0.012)
        assert_close(drive(law, strains).stress, end_to_end_in_opensees(commands, strains), 1e-6)
    near = drive(law, [0.005, 0.005 + 1e-8])
    assert np.diff(near.stress)[0] / 1e-8 == pytest.approx(near.tangent[1], rel=1e-3, abs=1.0)
    assert initial_tangent_of(Series((Elastic(2.0), Elastic(3.0), Elastic(6.0)))) == pytest.approx(1.0)


def test_a_dashpot_at_rest_has_a_finite_tangent():
    at_rest = drive(Viscous(100.0, 0.4), [0.0], [0.0], DT)
    assert (at_rest.stress[0], at_rest.damping[0]) == (0.0, pytest.approx(0.4 * 100.0 * 1e-11**-0.6))


def test_laws_side_by_side_in_lanes_do_not_disturb_each_other():
    laws = [law_from(commands).scaled(1 + n / 7, 1 + n) for n in range(3) for commands in CASES.values()]
    strains, rates = history(3, 0.01)
    for law, together in zip(laws, drive_many(laws, strains, rates, DT).stress, strict=True):
        assert_close(together, drive(law, strains, rates, DT).stress, 1e-12)


SIDE = Backbone(100.0, 0.005, 0.02, 0.4, 1.1, 0.4)


@pytest.mark.parametrize(
    "law",
    [
        Steel(355.0, 2e5, 0.01, fatigue=Fatigue(0.04, -0.458, 1e-4)),
        multilinear([(0.001, 100.0), (0.004, 150.0)], 1e3, limit=0.015),
        ImkBilinear(1e5, SIDE, SIDE, (0.5, 0.6, 0.7)),
    ],
    ids=lambda law: law.key_kind,
)
def test_the_laws_of_our_own_frames_run_and_scale_too(law):
    strains, _ = history(1, 0.01)
    expected = in_opensees(commands_of(law), strains).stress
    assert_close(drive(law, strains).stress, expected)
    assert_close(drive(law.scaled(3.0, 0.5), 3 * strains).stress, 0.5 * expected)
    assert type(law.scaled(3.0, 0.5)) is type(law)


@pytest.mark.parametrize(
    "commands",
    [
        [["Hardening", 1, 2e5, 355.0, 1e3, 3e3, 50.0]],
        [["SelfCentering", 1, 2e5, 1e4, 300.0, 0.7, 0.005, 0.008, 0.5]],
        [["ViscousDamper", 1, 1e4, 100.0, 0.4, 0.001]],
        [["Concrete02", 1, *CONCRETE]],
        [["Steel01", 1, 355.0, 2e5, 1.0]],
        [STEEL, ["Fatigue", 2, 1, "-D_max", 0.5, "-E0", 0.04]],
    ],
    ids=lambda commands: commands[-1][0],
)
def test_what_the_equations_do_not_cover_is_borrowed(commands):
    law, (strains, rates) = law_from(commands), history(1, 0.01)
    assert borrowed_in(law) == [commands[-1][0]]
    assert_close(drive(law, strains, rates, DT).stress, in_opensees(commands, strains, rates, DT).stress)


def test_what_cannot_be_a_law_is_refused_by_name():
    with pytest.raises(UnsupportedMaterial, match="LimitState, which reads other parts"):
        laws_of([["LimitState", 1, 1.0, 0.1]])
    with pytest.raises(UnsupportedMaterial, match="material 7, which is not defined"):
        laws_of([["Series", 1, 7, 8]])
    with pytest.raises(UnsupportedMaterial, match="TensionOnly, which would need OpenSees's own Series"):
        laws_of([STEEL, ["Series", 2, 1, 1], ["TensionOnly", 3, 2]])


def test_keys_tell_laws_apart():
    laws = [law_from(commands) for commands in CASES.values()]
    numbers = (1.0,) * 23
    laws += [Borrowed("IMKBilin", numbers), Borrowed("IMKPeakOriented", numbers), Elastic(1.0, 1.0, 1e-11)]
    laws += [
        Viscous(1.0, 1.0),
        Borrowed("TensionOnly", (Elastic(1.0),)),
        Borrowed("TensionOnly", (Steel02(1.0, 1.0, 0.0),)),
    ]
    assert len({digest_of(law) for law in laws}) == len(laws)
