"""The pushover keeps to the stable path. Expected values are Euler's loads, or come from a push with short steps."""

from dataclasses import replace
from itertools import pairwise
from types import SimpleNamespace

import huntfill
import numpy as np
import pytest
from huntfill.assessment.bilinear import CapacityCurve
from huntfill.assessment.capacity_curve import read_strength, ultimate_drift
from huntfill.assessment.settings import AssessmentSettings
from huntfill.assessment.target import Oscillator
from huntfill.mesh.parts import ElasticBeam, Floor, Mesh, Node, X, Y
from huntfill.results.pushover import read_capacity_curve
from huntfill.solvers import get_solver
from huntfill.solvers.pushover import PushoverCurve, PushoverSettings, push
from huntfill.systems.frame import build_mesh
from support import SOLVERS, NothingBreaks, changed, made_up_motion, mesh_of
from support import push as push_frame

LENGTH, EA, EI, PIECES = 4.0, 1e6, 1e3, 16
EULER_KN = np.pi**2 * EI / LENGTH**2

OFFICE = huntfill.Building(
    name="office",
    bracing="inverted-v",
    bay_m=6,
    steel="S355",
    frames_per_direction=2,
    gravity_share=0.05,
    seismic={"ag_g": 0.24, "ground": "B", "q": 2.5},
    modelling={"beam_fy_MPa": 444, "column_fy_MPa": 444, "brace_fy_MPa": 444, "brace_ends": "sized"},
    storey=[
        {"height_m": 3.5, "column": "HEA300", "hollow_corners": "hot"}
        | {"weight_kN": weight, "beam": beam, "brace": brace}
        for weight, beam, brace in [(4000, "HEA550", "SHS180x6.3"), (3400, "IPE600", "SHS150x6.3")]
    ],
)


def strut(bow):
    """Elastic and pinned. Its first end is the floor, and slides toward the other."""
    supports = {0: (Y,), PIECES: (X, Y)}
    along = np.linspace(0, 1, PIECES + 1)
    nodes = [Node(LENGTH * x, bow * LENGTH * np.sin(np.pi * x), supports.get(n, ())) for n, x in enumerate(along)]
    pieces = [ElasticBeam(i, j, EA, EI, "corotational") for i, j in pairwise(range(PIECES + 1))]
    return Mesh(tuple(nodes), (), tuple(pieces), (Floor((0,), LENGTH, EULER_KN),), None)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_straight_strut_gains_an_unstable_mode_at_each_of_eulers_loads(solver):
    analysis, found = get_solver(solver).static(strut(0), np.ones(1)), []
    for before, load in pairwise([0, 0.95, 1.05, 3.8, 4.2, 9.5]):
        assert analysis.step(0, (load - before) * EULER_KN * LENGTH / EA, False)
        found.append(analysis.unstable_modes())
    assert found == [0, 1, 1, 2, 3]


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("step_drift", [1e-4, 1e-3])
def test_long_steps_do_not_carry_a_strut_past_eulers_load(solver, step_drift):
    """The longer step alone would shorten the straight strut to 1.6 times that load."""
    settings = PushoverSettings(step_drift=step_drift, max_drift=0.005)
    curve = get_solver(solver).pushover(strut(1e-5), np.ones(1), settings)
    assert curve.base_shear_kN.max() == pytest.approx(EULER_KN, rel=0.015)
    assert (curve.ending, curve.unstable_steps) == ("drift cap", ())


def test_a_strut_with_no_bow_is_said_to_be_unstable_from_eulers_load_on():
    curve = get_solver("native").pushover(strut(0), np.ones(1), PushoverSettings(max_drift=0.005))
    assert curve.base_shear_kN[curve.unstable_steps[0]] == pytest.approx(EULER_KN, rel=0.06)


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_path_past_a_second_buckling_and_a_fracture(solver):
    """Release 0.2.0 found 1782 kN on both solvers where it did not leap, and stalled when the brace broke."""
    curve = push_frame(solver, build_mesh(OFFICE))
    shear, roof = curve.base_shear_kN, curve.floor_displacements_m[:, -1]
    assert shear.max() == pytest.approx(1782, rel=0.005)
    assert [event.kind for event in curve.events] == ["buckled", "buckled", "fractured"]
    assert (curve.ending, curve.unstable_steps) == ("strength lost", ())
    # The frame is never stiffer than at first, so no step may gain more load than the first would over its length.
    assert np.diff(shear).max() <= 1.01 * shear[1] / roof[1] * np.abs(np.diff(roof)).max()
    assert np.diff(roof).min() < 0


@pytest.mark.parametrize("step_drift", [5e-5, 2e-4, 1e-3])
def test_long_steps_find_the_same_path_at_every_buckling(step_drift):
    short, long = (push_frame("native", build_mesh(OFFICE), step_drift=step) for step in (1e-5, step_drift))
    assert long.base_shear_kN.max() == pytest.approx(short.base_shear_kN.max(), rel=0.01)
    assert long.floor_displacements_m[-1] == pytest.approx(short.floor_displacements_m[-1], rel=0.05)


def test_a_curve_that_still_rises_at_the_drift_cap_needs_no_shorter_step():
    curve = push_frame("native", mesh_of("smf4"), step_drift=1e-3, max_drift=0.005)
    assert (curve.ending, curve.step_drift) == ("drift cap", 1e-3)


def test_a_push_goes_on_through_a_dip_from_which_the_load_recovers():
    """With a softer beam, the load falls further before the brace in tension takes over."""
    storeys = [storey.model_dump() | {"brace": "SHS180x6.3", "beam": "HEA450"} for storey in OFFICE.storey]
    curve = push_frame("native", build_mesh(changed(OFFICE, storey=storeys)))
    shear = curve.base_shear_kN
    dip = np.argmax(shear < 0.75 * np.maximum.accumulate(shear))
    assert dip and shear[dip:].max() > 0.8 * shear.max()


def frame(storeys, members, **keys):
    storey = {"height_m": 3.5, "weight_kN": 3000} | members
    seismic = {"ag_g": 0.24, "ground": "B", "q": 3}
    usual = {"name": "frame", "steel": "S355", "bay_m": 6, "frames_per_direction": 2, "gravity_share": 0.05}
    return huntfill.Building(**usual, seismic=seismic, storey=[storey] * storeys, **keys)


LINKED = {"brace": "SHS160x10", "column": "HEB280", "beam": "HEB300"}


@pytest.mark.parametrize("solver", ["native", pytest.param("opensees", marks=pytest.mark.lengthy)])
def test_only_the_link_that_reaches_its_limit_first_breaks(solver):
    """With the roof held, the others unload. The first is in the storey that has drifted most."""
    curve = push_frame(solver, build_mesh(frame(4, LINKED, system="eccentric", link_m=0.7)))
    drifts = np.diff(curve.floor_displacements_m[curve.base_shear_kN.argmax()], prepend=0.0)
    assert [e.member for e in curve.events if e.kind == "fractured"] == [f"storey {drifts.argmax() + 1} link 1"]


def test_a_dual_frame_whose_link_breaks_is_as_strong_as_its_moment_frame():
    hinged = {"column": "HEB400", "beam": "HEB400", "doubler_mm": 20}
    keys = {"system": "dual", "bracing": "eccentric", "link_m": 0.5, "moment_bays": 8, "moment_bay_m": 9}
    members = LINKED | {"moment_column": "HEB400", "moment_beam": "HEB400", "doubler_mm": 20}
    dual = push_frame("native", build_mesh(frame(1, members, base="pinned", **keys)))
    alone = changed(frame(1, hinged, system="moment", bays=8, base="pinned"), bay_m=9)
    assert any(event.kind == "fractured" for event in dual.events)
    assert dual.base_shear_kN.max() >= 0.97 * push_frame("native", build_mesh(alone)).base_shear_kN.max()


SINGLE = {"brace": "SHS150x10", "column": "HEA160", "beam": "IPE240"}


def test_a_frame_whose_column_is_crushed_is_not_thrown_backward():
    building = frame(3, SINGLE, bracing="diagonal", column_axis="weak")
    assert push_frame("native", build_mesh(building)).limit.cause == "column buckling"
    curve = push_frame("native", build_mesh(building.with_modelling("", column_buckling_limit=0)))
    assert curve.base_shear_kN.min() >= 0 and curve.floor_displacements_m[:, -1].min() >= 0
    assert curve.ending == "strength lost"


@pytest.mark.parametrize(("settings", "first"), [({}, "negative"), ({"direction": "positive"}, "positive")])
def test_a_study_credits_a_single_diagonal_with_its_lesser_ductility(tmp_path, settings, first):
    """Pushed the negative way the diagonal buckles, and the other way it yields."""
    building = frame(1, {"brace": "SHS120x8", "column": "HEB240", "beam": "IPE400"}, bracing="diagonal", base="pinned")
    records = [huntfill.Record(f"r{seed}", made_up_motion(seed), 0.01) for seed in range(3)]
    study = huntfill.Study([building], records, solver="native", ida={"max_runs": 6}, pushover=settings)
    found = huntfill.run_study(study, tmp_path, jobs=1, report=False).assessments["frame"]
    assert next(iter(found.pushovers)) == f"fema356 {first}"
    assert (found.pushover.ductility < 3) == (first == "negative")


@pytest.mark.parametrize(("first_peak", "ultimate"), [(101, 0.002), (99, 0.05)])
def test_a_dip_is_told_on_either_side_of_the_peak(first_peak, ultimate):
    drifts, shears = np.array([0, 0.002, 0.002, 0.01, 0.05, 0.05]), np.array([0, first_peak, 70, 100, 90, 0.0])
    frame = {"height_m": 7, "weight_kN": 500, "period_s": 0.4, "participation": 1.2, "design_sa_g": 0.1}
    (warning,) = read_strength(drifts, shears, **frame, yield_drift="p695").warnings
    assert ultimate_drift(drifts, shears, 0.8)[0] == pytest.approx(ultimate)
    assert "0.0020" in warning and "0.0500" in warning


def test_a_dip_that_just_misses_the_limit_is_told_though_the_push_ends_above_it():
    drifts, shears = np.array([0, 0.002, 0.02, 0.02, 0.05]), np.array([0, 100, 100, 80.2, 90])
    frame = {"height_m": 7, "weight_kN": 500, "period_s": 0.4, "participation": 1.2, "design_sa_g": 0.1}
    assert "0.0200 at 0.85" in read_strength(drifts, shears, **frame, yield_drift="p695").warnings[-1]


@pytest.mark.parametrize(
    ("keys", "told"),
    [({"step_drift": 1e-4}, []), ({"step_drift": 2e-4}, ["step of 0.0002"]), ({"unstable_steps": (2,)}, ["of 0.0100"])],
)
def test_a_long_step_and_an_unstable_branch_reach_the_user(keys, told):
    roof_m, shears = np.array([[0], [0.02], [0.04], [0.08]]), np.array([0, 900, 1000, 700.0])
    curve = replace(PushoverCurve(shears, roof_m, np.ones(1), (), "strength lost", 1e-5), **keys)
    frame = Oscillator(CapacityCurve.envelope(roof_m[:, 0], shears), 0.4, np.array([200.0]), np.ones(1), np.array([4]))
    found = read_capacity_curve(frame, 4, None, OFFICE.seismic, AssessmentSettings(), 3, curve).strength.warnings
    assert all(words in warning for words, warning in zip(told, found, strict=True))


@pytest.mark.parametrize(("stuck_models", "ending"), [(3, "drift cap"), (99, "not converged")])
def test_a_push_that_stalls_starts_again_and_says_if_that_did_not_help(stuck_models, ending):
    mesh, built = mesh_of("brb3"), []

    def start(pattern):
        real = get_solver("native").static(mesh, pattern)
        built.append(real)
        if len(built) > stuck_models:
            return real
        stuck = SimpleNamespace(**{name: getattr(real, name) for name in dir(real) if not name.startswith("_")})
        stuck.step = lambda *args, **keys: real.floor_displacements_m()[-1] < 0.06 and real.step(*args, **keys)
        return stuck

    curve = push(start, mesh.floors, np.array([0.2, 0.3, 0.5]), PushoverSettings(max_drift=0.008))
    assert curve.ending == ending
    assert curve.floor_displacements_m[-1, -1] >= 0.06


class Leaping(NothingBreaks):
    """Elastic up to 30 mm, from where every step lands far away."""

    def __init__(self, lands_m, lands_kN):
        self.at, self.lands_m, self.lands_kN = 0.0, lands_m, lands_kN

    def step(self, freedom, increment, persist):
        self.at = self.at + increment if self.at < 0.03 else self.lands_m
        return True

    def freedoms(self):
        return np.array([self.at])

    floor_displacements_m = freedoms

    def base_shear_kN(self):
        return self.lands_kN if self.at == self.lands_m else 1e4 * self.at

    def unstable_modes(self):
        return None


@pytest.mark.parametrize("lands", [(-3.0, 3e4), (-3.0, 310), (3.0, 100), (0.06, 100)])
def test_a_pushover_keeps_no_wild_step(lands):
    curve = push(lambda _: Leaping(*lands), [Floor((0,), 3.0, 100.0)], np.ones(1), PushoverSettings())
    assert (curve.ending, curve.base_shear_kN.max()) == ("not converged", pytest.approx(300, rel=0.01))


BRITTLE_STOREY = """
import openseespy.opensees as ops
from huntfill import UserFrame

def build(storey=1, strength=600.0, cap=0.05, fall=0.1, imk=0):
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)
    for n in (1, 2, 3):
        ops.node(n, 0.0, "-mass", 100.0)
        if n != storey:
            ops.uniaxialMaterial("Elastic", n, 4e4)
        elif imk:
            side = cap - 0.015, fall, 0.3, strength / 1.1, 1.1, 0.15
            ops.uniaxialMaterial("IMKBilin", n, strength / 1.1 / 0.015, *side, *side, 0.0, 0.0, 0.0, *[1.0] * 5)
        else:
            side = strength / 1.1, 0.015, strength, cap, 0.15 * strength, cap + fall
            ops.uniaxialMaterial("Hysteretic", n, *side, *(-value for value in side), 1.0, 1.0, 0.0, 0.0)
        ops.element("zeroLength", n, n - 1, n, "-mat", n, "-dir", 1)
    return UserFrame(
        floor_nodes=(1, 2, 3), storey_heights=[4] * 3, floor_weights=[980.665] * 3, length_unit="m", force_unit="kN",
        seismic=dict(ag_g=0.24, ground="B", q=4), damping_ratio=0.02,
    )
"""


@pytest.fixture(scope="module")
def brittle_building(tmp_path_factory):
    path = tmp_path_factory.mktemp("brittle") / "brittle.py"
    path.write_text(BRITTLE_STOREY)
    return huntfill.load_model(path)


@pytest.mark.parametrize("imk", [0, 1])
@pytest.mark.parametrize("storey", [1, 2, 3])
@pytest.mark.parametrize(("shear_kN", "cap", "fall"), [(845, 0.072, 0.001), (774, 0.079, 0.01)])
def test_a_storey_that_sheds_its_load_faster_than_the_others_unload(brittle_building, storey, imk, shear_kN, cap, fall):
    """No floor moves one way through that snap-back. The roof is furthest out at the peak, which statics give."""
    carried = shear_kN * np.array([6, 5, 3]) / 6
    arguments = {"storey": storey, "strength": float(carried[storey - 1]), "cap": cap, "fall": fall, "imk": imk}
    model = replace(brittle_building, arguments=arguments)
    curve = get_solver("opensees").pushover(model, np.array([1, 2, 3]) / 6, PushoverSettings())
    assert (curve.ending, curve.unstable_steps) == ("strength lost", ())
    assert curve.base_shear_kN.max() == pytest.approx(shear_kN, rel=0.01)
    ultimate_m, _ = ultimate_drift(curve.floor_displacements_m[:, -1], curve.base_shear_kN, 0.8)
    assert ultimate_m == pytest.approx(cap + np.delete(carried, storey - 1).sum() / 4e4, rel=0.03)
