"""OpenSees's own materials, called from the compiled code."""

import gc
import subprocess
import sys
from functools import partial

import numpy as np
import psutil
import pytest
from huntfill.campaign.workers import in_worker
from huntfill.errors import AnalysisError
from huntfill.laws.borrowed import Borrowed
from huntfill.laws.elastic import Elastic
from huntfill.laws.equations import NO_RANGE
from huntfill.laws.imk import ImkBilinear, as_own_hinge
from huntfill.laws.law import NEVER, UnsupportedMaterial
from huntfill.laws.materials import commands_of
from huntfill.laws.min_max import MinMax
from huntfill.solvers.native.points import bridge, table
from huntfill.solvers.native.points.calls import COMMIT, EVALUATE, REVERT
from huntfill.solvers.native.points.drive import drive
from huntfill.solvers.native.points.loans import LOAN
from huntfill.solvers.native.points.probing import PROBED
from huntfill.solvers.native.points.table import arrange, initial_tangent_of, traits_of
from huntfill.solvers.opensees.library import opensees
from material_histories import STEEL, history, in_opensees, law_from

# Each yields at a strain of 0.002 and a stress of 100.
K = 5e4
BILIN = [K, 0.02, 0.02, 100.0, -100.0, *[0.8] * 4, *[1.0] * 4, 0.008, 0.008, 0.05, 0.05, 0.4, 0.4, 0.2, 0.2, 1.0, 1.0]
IMK = [K, *[0.008, 0.05, 0.2, 100.0, 1.1, 0.4] * 2]
ENVELOPE = [100.0, 0.002, 120.0, 0.01, 60.0, 0.05]
PINCHED = [100.0, 0.002, 115.0, 0.005, 120.0, 0.01, 40.0, 0.06, 0.5, 0.4, 0.05]
MATERIALS = {
    "Bilin": BILIN,
    "Bilin02": BILIN,
    "ElasticBilin": [K, 1e3, 0.002],
    "ElasticMultiLinear": [0.0, "-strain", -0.1, -0.002, 0.0, 0.002, 0.1, "-stress", -150.0, -100.0, 0.0, 100.0, 120.0],
    "ElasticPPGap": [K, 100.0, 0.001, 0.02, "damage"],
    "Hysteretic": [*ENVELOPE, *(-value for value in ENVELOPE), 0.8, 0.3, 0.01, 0.01, 0.2],
    "IMKBilin": [*IMK, 0.8, 0.9, 1.0, *[1.0] * 5],
    "IMKPeakOriented": [*IMK, 0.8, 0.9, 1.0, 1.1, *[1.0] * 6],
    "IMKPinching": [*IMK, 0.8, 0.9, 1.0, 1.1, *[1.0] * 6, 0.5, 0.4],
    "ModIMKPeakOriented": BILIN,
    "ModIMKPinching": [*BILIN[:5], 0.4, 0.4, 0.4, *BILIN[5:]],
    "MultiLinear": [0.002, 100.0, 0.01, 120.0, 0.5, 130.0],
    "Pinching4": [*PINCHED, *[0.0] * 15, 10.0, "energy"],
    "Steel4": [100.0, K, "-kin", 0.01, 25.0, 0.9, 0.15, "-iso", 0.002, 0.3, 1e-4, 3.0, 1.0, "-ult", 170.0, 2.0],
    "SteelMPF": [100.0, 100.0, K, 0.01, 0.01, 20.0, 0.925, 0.15],
    "UVCuniaxial": [K, 100.0, 30.0, 10.0, 0.0, 1.0, 2, 6000.0, 180.0, 600.0, 10.0],
    "BoucWen": [0.02, K, 2.0, 1.25e5, 1.25e5, 1.0, 0.01, 0.01, 0.01],
    "ENT": [K],
    "Hardening": [K, 100.0, 100.0, 300.0, 50.0],
    "SelfCentering": [K, 1e3, 100.0, 0.7, 0.006, 0.009, 0.5],
}
CASES = {name: [[name, 1, *arguments]] for name, arguments in MATERIALS.items()} | {
    "Pinching4, damaged by cycles": [["Pinching4", 1, *PINCHED, *[0.5, 0.2, 0.3, 0.2, 0.9] * 3, 10.0, "cycle"]],
    "TensionOnly": [["Hysteretic", 1, *MATERIALS["Hysteretic"]], ["TensionOnly", 2, 1]],
    "Penalty": [["Elastic", 1, 200.0, 3.0], ["Penalty", 2, 1, 10.0]],
    "MinMax": [["Pinching4", 1, *MATERIALS["Pinching4"]], ["MinMax", 2, 1, "-min", -0.012, "-max", 0.014]],
    "Fatigue": [["Steel4", 1, *MATERIALS["Steel4"]], ["Fatigue", 2, 1, "-E0", 0.04]],
    "InitStressMaterial": [STEEL, ["InitStressMaterial", 2, 1, 100.0]],
    "Maxwell": [["Maxwell", 1, 1e4, 100.0, 1.0, 1.0]],
}
OF_UNKNOWN_DIMENSIONS = ("ModIMKPeakOriented", "ModIMKPinching", "InitStressMaterial", "Maxwell", "Penalty")
DT = 0.01


def assert_close(found, expected, tolerance=2e-6):
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance * np.abs(expected).max())


def act(arranged, action, strain=None):
    """On every point of a table without wrappers. Returns the first one's stress."""
    points = arranged.points
    if strain is not None:
        points.blocks["strain"] = strain
    table._act(points.runs, points.blocks, points.memory.ctypes.data, action)
    return points.blocks["stress"][0, 0]


def step(arranged, strain):
    act(arranged, EVALUATE, strain)
    return act(arranged, COMMIT)


def loans(arranged):
    (run,) = arranged.loan_runs
    return np.ndarray(run["count"], LOAN, arranged.points.memory, run["committed"])


def test_all_that_are_probed_are_tested():
    assert set(PROBED) <= set(MATERIALS)


@pytest.mark.parametrize("commands", CASES.values(), ids=CASES)
def test_loops_are_those_of_opensees_whether_or_not_it_has_slept(commands):
    law = law_from(commands)
    for seed in range(8):
        strains, rates = history(seed, 0.01 if seed % 2 else 0.002)
        found, expected = drive(law, strains, rates, DT), in_opensees(commands, strains, rates, DT)
        assert_close(found.stress, expected.stress)
        assert_close(found.tangent[1:], expected.tangent[1:], 1e-4)
        is_viscous = (expected.stress != in_opensees(commands, strains, None, DT).stress).any()
        assert_close(found.damping[1:], is_viscous * expected.damping[1:])  # ModIMK gives its stiffness for it


@pytest.mark.parametrize("name", CASES)
def test_it_is_scaled_alike_on_both_solvers(name):
    law, (strains, rates) = law_from(CASES[name]), history(1, 0.01)
    expected = in_opensees(CASES[name], strains, rates, DT).stress
    scaled, stretched = law.scaled(strain=4.0, stress=0.3), (4 * strains, 4 * rates, DT)
    assert_close(drive(scaled, *stretched).stress, 0.3 * expected)
    assert initial_tangent_of(scaled) == pytest.approx(initial_tangent_of(law) * 0.3 / 4)
    assert_close(in_opensees(commands_of(law.scaled(stress=0.3)), strains, rates, DT).stress, 0.3 * expected)
    if name in OF_UNKNOWN_DIMENSIONS:
        with pytest.raises(UnsupportedMaterial, match=f"{name} with its strain scaled"):
            commands_of(scaled)
    else:
        assert_close(in_opensees(commands_of(scaled), *stretched).stress, 0.3 * expected)


@pytest.mark.parametrize("name", PROBED)
def test_stray_trials_leave_no_trace(name):
    arranged, (strains, _), random = arrange([[law_from(CASES[name])]]), history(1, 0.01), np.random.default_rng(0)
    found = []
    for strain in strains:
        act(arranged, EVALUATE, strain + 0.003 * random.normal())
        if random.random() < 0.3:
            act(arranged, REVERT)
        found.append(step(arranged, strain))
    assert_close(found, in_opensees(CASES[name], strains).stress)


@pytest.mark.parametrize("name", ["Bilin", "Bilin02", "Hysteretic", "IMKBilin", "IMKPeakOriented", "Pinching4"])
def test_a_hinge_is_not_called_until_it_yields(name):
    law = law_from(CASES[name])
    assert initial_tangent_of(law) == pytest.approx(K)
    assert traits_of(law).elastic == pytest.approx((-0.002, 0.002), rel=0.01)
    assert law.thresholds.yielded == pytest.approx((-0.002, 0.002))
    assert law.thresholds.capped == pytest.approx((-0.01, 0.01))
    assert law.thresholds.fractured == (NEVER if name in ("Hysteretic", "Pinching4") else (-0.2, 0.2))
    arranged = arrange([[law]])
    assert [step(arranged, strain) for strain in (0.0019, -0.0019)] == pytest.approx([95.0, -95.0])
    assert not loans(arranged)["material"].any()
    step(arranged, 0.0021)
    assert loans(arranged)["material"].all()


@pytest.mark.parametrize("name", ["Pinching4, damaged by cycles", "ElasticPPGap", "BoucWen", "TensionOnly", "Fatigue"])
def test_what_is_not_known_to_be_linear_does_not_sleep(name):
    low, high = traits_of(law_from(CASES[name])).elastic
    assert (low, high) == NO_RANGE or (name == "ElasticPPGap" and high < 0.001)


@pytest.mark.parametrize("name", ["Bilin", "Hysteretic", "Steel4", "InitStressMaterial"])
def test_copies_start_from_the_static_steps_and_share_nothing(name):
    gravity, (strains, _) = [0.001, 0.004, -0.003, 0.0005], history(1, 0.01)
    arranged = arrange([[law_from(CASES[name])] * 3])
    for strain in gravity:
        step(arranged, strain)
    first, second = arranged.copy(), arranged.copy().copy()
    del arranged
    found = [step(first, strain) for strain in strains[1:]]
    expected = in_opensees(CASES[name], np.array([0.0, *gravity, *strains[1:]])).stress[5:]  # which wipes OpenSees
    assert_close(found, expected)
    assert [step(second, strain) for strain in strains[1:]] == found
    with pytest.raises(ValueError, match="first 128 static steps"):
        first.copy()


def test_our_own_hinge_stands_in_for_an_imk_bilin_that_it_covers():
    arguments = (*IMK[:7], 0.006, 0.04, 0.15, 80.0, 1.2, 0.3, 0.8, 0.9, 1.0, 1, 1, 1, 0.7, 0.6)
    hinge = as_own_hinge(Borrowed("IMKBilin", arguments))
    assert isinstance(hinge, ImkBilinear)
    assert commands_of(hinge) == [["IMKBilin", 1, *arguments]]
    for place, value in ((16, 1.2), (13, 0.0), (5, 1.0), (3, 0.005), (12, 1.0)):
        other = Borrowed("IMKBilin", (*arguments[:place], value, *arguments[place + 1 :]))
        assert as_own_hinge(other) is other


def test_runs_leak_no_memory():
    arranged, process = arrange([[law_from(CASES["Bilin"])] * 400]), psutil.Process()
    sizes = []
    for _ in range(150):  # over 50 MB of materials
        step(arranged.copy(), 0.01)
        sizes.append(process.memory_info().rss)
    gc.collect()
    assert sizes[-1] - sizes[10] < 5e6


def test_an_opensees_model_in_the_same_process_is_left_alone():
    ops, law = opensees(), Borrowed("Maxwell", (2e4, 100.0, 1.0, 1.0))
    in_opensees([["Elastic", 1, 7.0]], np.zeros(1), dt=0.25)
    stream = bridge.bridge().messages.value
    drive(law, [0.001, 0.002], [0.1, 0.1], DT)
    ops.testUniaxialMaterial(1)
    ops.setStrain(2.0)
    assert (ops.getStress(), bridge.bridge().time_step.value, bridge.bridge().messages.value) == (14.0, 0.25, stream)


def test_a_strain_that_is_no_number_never_reaches_the_material():
    arranged = arrange([[law_from(CASES["UVCuniaxial"])]])
    yielded = step(arranged, 0.01)
    assert np.isnan(act(arranged, EVALUATE, np.nan))
    act(arranged, REVERT)
    assert act(arranged, EVALUATE, 0.009) == pytest.approx(yielded - 0.001 * K)


def test_materials_that_print_are_silent_when_driven(capfd):
    tiring = law_from([STEEL, ["Fatigue", 2, 1, "-D_max", 0.9, "-E0", 0.01]])
    assert abs(drive(tiring, history(1, 0.01)[0]).stress[-1]) < 1e-4
    assert tuple(capfd.readouterr()) == ("", "")
    arranged = arrange([[tiring]])
    for strain in (0.05, -0.05, 0.05):
        step(arranged, strain)
    assert "FatigueMaterial" in capfd.readouterr().err  # in a worker, to its log


def test_a_material_that_opensees_refuses_is_named_with_its_reason():
    with pytest.raises(UnsupportedMaterial, match=r"the material Hysteretic, which OpenSees refuses: \w+"):
        drive(Borrowed("Hysteretic", (1.0, 2.0)), [0.0])
    assert drive(law_from(CASES["ENT"]).scaled(stress=2.0), [-1.0]).stress == [-2 * K]


@pytest.mark.lengthy
def test_a_material_that_ends_its_process_ends_only_a_worker():
    backwards = [100.0, 0.002, 120.0, 0.001, -100.0, -0.002, -120.0, -0.001, 1.0, 1.0, 0.0, 0.0]
    with pytest.raises(AnalysisError, match="the hinge"):
        in_worker(partial(drive, Borrowed("Hysteretic", tuple(backwards)), [0.01]), "the hinge")


@pytest.fixture
def asking_anew():
    bridge.obstacle.cache_clear()
    yield
    bridge.obstacle.cache_clear()


def test_on_windows_it_says_what_it_cannot_borrow(monkeypatch, asking_anew):
    law = MinMax(Borrowed("Bilin", tuple(BILIN)), high=0.1)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        assert bridge.lacks([Elastic(1.0), law, law]) == [
            "the material Bilin, which only OpenSees has (OpenSeesPy for Windows does not lend its materials)"
        ]
        with pytest.raises(UnsupportedMaterial, match="the material Bilin"):
            bridge.borrow(law)


def test_a_bridge_that_has_two_methods_the_wrong_way_round_is_not_used(monkeypatch, asking_anew):
    sound = bridge.bridge()
    swapped = sound.places | {"tangent": sound.places["initial"], "initial": sound.places["tangent"]}
    monkeypatch.setattr(bridge, "_connect", lambda: sound._replace(places=swapped))
    bridge.obstacle.cache_clear()
    assert "fails the test" in bridge.obstacle()


def test_asking_what_is_lacking_loads_nothing_heavy_for_our_own_laws():
    program = (
        "import sys; from huntfill.solvers.native.points.bridge import Elastic, lacks;"
        "print(lacks([Elastic(1.0)]), {'numba', 'openseespy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[] set()"
