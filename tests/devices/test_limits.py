"""The capacity, the envelope and the fatigue point of tests whose answers are known."""

import numpy as np
import pytest
from huntfill.devices import specimen as measured
from huntfill.devices.cleaning import cleaned
from huntfill.devices.endurance import rainflow
from huntfill.devices.specimen import Specimen
from huntfill.errors import InputError
from hypothesis import given, settings
from hypothesis import strategies as st
from made_up_loops import GROWING, bilinear, flag, noisy, path_through, slider


def specimen(path, force, broke=None):
    return Specimen(cleaned("test", path, force, np.arange(len(path)))[0], broke)


def torn(peaks, half_cycle, at_mm, in_tension_only=False):
    """It loses its force on the way to this peak, counted from 0, as it passes `at_mm`."""
    path = path_through(peaks, 100)
    rows, force = np.arange(len(path)), bilinear(path)
    is_torn = rows >= np.argmax((rows > 100 * half_cycle) & (np.sign(peaks[half_cycle]) * (path - at_mm) > 0))
    return specimen(path, np.where(is_torn & ((force > 0) | (not in_tension_only)), 0.02 * force, force))


@pytest.mark.parametrize("law", [bilinear, flag])
@pytest.mark.parametrize("ending", [[], [0], [10, -10] * 20, [30, -30, 20, -20, 5, 0]])
def test_a_survivor_has_its_largest_amplitude(law, ending):
    path = path_through(GROWING + ending)
    one = specimen(noisy(path, 0.05), noisy(law(path), 3, seed=1))
    assert (one.failure, one.softens) == (None, False)
    assert one.capacity == pytest.approx(40, rel=0.01)


def test_pinched_trailing_cycles_are_no_failure():
    path = path_through([side * a * share for a in (5, 10, 20, 40) for share in (1, 0.7, 0.7) for side in (1, -1)])
    slack = np.where(path > 0, np.maximum.accumulate(path) - path, path - np.minimum.accumulate(path))
    force = np.sign(path) * np.clip(np.minimum(200, 100 * np.abs(path)) - 100 * slack, 0, None)
    assert specimen(path, force + slider(path, 50, 10)).failure is None


def test_the_envelope_and_the_stiffness_are_the_laws():
    path = path_through(GROWING)
    one = [specimen(path, np.where(bilinear(path) < 0, 1.2, 1) * bilinear(path))]
    for mm in (4, 15, 40):
        tension = 196 + 2 * mm
        assert measured.measured_envelope(one).strengths_kN(mm) == pytest.approx((tension, 1.2 * tension), rel=0.012)
    plain = [specimen(path, bilinear(path))]
    assert (measured.initial_stiffness(plain), measured.yield_force(plain)) == pytest.approx((100, 200), rel=0.02)


@pytest.mark.parametrize(
    ("half_cycle", "at_mm", "capacity"),
    [(20, 35, 35), (20, 10, 30), (21, -36, 36), (22, 20, 40), (22, -39, 40), (23, -30, 40)],
)
def test_a_rupture(half_cycle, at_mm, capacity):
    one = torn([*GROWING, 50, -50, 0], half_cycle, at_mm)
    assert one.failure.cause == "deformation"
    assert one.capacity == pytest.approx(capacity, abs=1)
    assert not one.softens
    assert np.allclose(one.followed.force, bilinear(one.followed.deformation), atol=10)  # the torn part is not fitted


@pytest.mark.parametrize("at_mm", [-14, 0, 14.5])
@pytest.mark.parametrize("in_tension_only", [False, True])
def test_a_rupture_in_small_cycles_is_by_fatigue_and_keeps_the_capacity(at_mm, in_tension_only):
    one = torn(GROWING + [15, -15] * 15, 44, at_mm, in_tension_only)
    assert (one.failure.cause, one.capacity) == ("fatigue", pytest.approx(40))
    assert len(one.until_failure.half_cycles) in (44, 45)


def test_a_gradual_loss_fails_at_80_percent_and_is_followed_to_the_end():
    path = path_through([side * a for a in (4, 10, 20, 30, 40, 50, 60) for side in (1, -1)], 200)
    strength = np.interp(np.maximum.accumulate(np.abs(path)), [20, 70], [200, 75])  # 160 kN at 36 mm
    one = specimen(path, slider(path, 100, strength))
    assert (one.capacity, one.softens, one.followed is one.test) == (pytest.approx(36, abs=0.3), True, True)


def test_a_gradual_loss_in_small_cycles_is_by_fatigue():
    path = path_through(GROWING + [15, -15] * 60)
    cycle = (np.arange(len(path)) / 40 - len(GROWING)) / 2
    one = specimen(path, slider(path, 100, np.interp(cycle, [20, 60], [200, 120])))  # 160 kN after 40 cycles
    assert (one.failure.cause, one.capacity, one.softens) == ("fatigue", 40, True)
    assert cycle[one.failure.row] == pytest.approx(40.5, abs=1)


def test_the_users_word_on_how_it_ended():
    path = path_through(GROWING + [15, -15] * 10)
    assert specimen(path, bilinear(path), broke=True).failure.cause == "fatigue"
    assert Specimen(torn([*GROWING, 50], 20, 35).test, broke=False).failure is None


def test_rainflow_gives_the_example_of_astm_e1049():
    counts = {}
    for span, count in rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2]):
        counts[span] = counts.get(span, 0) + count
    assert counts == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}


def test_the_fatigue_curve_passes_through_the_test():
    path = path_through([10, -10] * 32)
    curve = measured.fatigue_curve([specimen(path, bilinear(path))], -0.5)
    assert (20 / curve.range_m) ** -2 == pytest.approx(31.5 + 0.5 / 4, rel=1e-4)  # the first half has half the range


def test_several_specimens():
    early, late, tired = torn(GROWING, 20, 33), torn(GROWING, 20, 38), torn([8, -8] * 30, 50, 4)
    push = path_through([90], 200)
    pushed = specimen(push, bilinear(push))
    assert measured.capacity([late, early, tired, pushed]) == early.capacity
    assert measured.fatigue_curve([late, tired], -0.4) == measured.fatigue_curve([tired], -0.4)
    assert (measured.fatigue_curve([pushed], -0.4), measured.capacity([pushed])) == (None, 90)
    assert measured.measured_envelope([pushed]).strengths_kN(90) == pytest.approx((376, 376))


def test_survivors_show_the_most_that_any_reached():
    near, far = (specimen(path, bilinear(path)) for path in (path_through(GROWING[:16]), path_through(GROWING)))
    assert measured.capacity([near, far]) == pytest.approx(40)
    assert measured.fatigue_curve([near, far], -0.4) == measured.fatigue_curve([far], -0.4)
    strong = specimen(near.test.deformation, 1.5 * near.test.force)
    assert measured.measured_envelope([strong, far]).strengths_kN(20) == pytest.approx([1.5 * 236] * 2, rel=0.012)


def test_the_weakest_that_tired_gives_the_life_and_cycles_after_its_rupture_do_not_count():
    early, late = torn([8, -8] * 30, 20, 7), torn([8, -8] * 30, 50, 7)
    curve = measured.fatigue_curve([late, early], -0.5)
    assert (16 / curve.range_m) ** -2 == pytest.approx(10, abs=0.5)


@given(
    st.lists(st.integers(-40, 40), min_size=1, max_size=12),
    st.sampled_from([bilinear, flag, lambda path: np.maximum(bilinear(path), 0)]),
    st.floats(0, 1.2),
    st.floats(0, 0.9),
    st.sampled_from([None, True]),
)
@settings(max_examples=150)
def test_any_history_gives_limits_within_it_or_is_refused(peaks, law, lost_at, left, broke):
    path = path_through(peaks, 25)
    force = law(path) * np.where(np.arange(len(path)) > lost_at * len(path), left, 1)
    try:
        one = [specimen(path, force, broke)]
    except InputError:
        return
    assert 0 < measured.capacity(one) <= 1.01 * np.abs(path).max()  # slack at the start may pass for an offset
    envelope = measured.measured_envelope(one)
    greatest = [max(kN for _, kN in side) for side in (envelope.tension, envelope.compression)]
    assert 0 < max(greatest) <= 1.01 * np.abs(force).max()
    # Only the side that the test left shorter is carried on.
    longer = int(envelope.compression[-1][0] > envelope.tension[-1][0])
    assert envelope.strengths_kN(100)[longer] == pytest.approx(greatest[longer])
    assert greatest[1 - longer] <= envelope.strengths_kN(100)[1 - longer] < np.inf
    assert np.isfinite(measured.fitting_problem(one).scales).all()
    measured.fatigue_curve(one, -0.4)
