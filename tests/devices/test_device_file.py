import pytest
from huntfill.devices.device_file import load_device
from huntfill.errors import InputError

BY_HAND = """
design_strength_kN = 400
stiffness_kN_m = 2e5
capacity_m = 0.04
opensees = [["Steel01", 1, 440.0, 2e5, 0.02], ["MinMax", 2, 1, "-max", 0.1]]
"""
ENVELOPE = """
[envelope]
tension = [[0.002, 400], [0.02, 500], [0.04, 450]]
compression = [[0.002, 380], [0.04, 760]]
"""


def device(tmp_path, text):
    (tmp_path / "pin.toml").write_text(text)
    return load_device(tmp_path / "pin.toml")


def test_a_file_by_hand_keeps_tags_whole_and_flags_as_text(tmp_path):
    pin = device(tmp_path, BY_HAND + "omega = 1.4\ndeformation_exponent = 0.5")
    assert (pin.name, pin.broke, pin.omega_at(0.01), pin.beta_at(0.01)) == ("pin", False, 1.4, 1.0)
    assert [type(word) for word in pin.opensees[1]] == [str, int, int, str, float]
    assert (pin.force_scale(1600), pin.deformation_scale(1600)) == (4, 2)


@pytest.mark.parametrize(
    ("deformation", "omega", "beta"),
    [(0.001, 0.5, 1), (0.011, 450 / 400, 470 / 450), (0.04, 1.25, 1.52), (1, 1.25, 1.52)],
)
def test_omega_and_beta_are_of_the_greatest_forces_so_far(tmp_path, deformation, omega, beta):
    pin = device(tmp_path, BY_HAND + ENVELOPE)
    assert (pin.omega_at(deformation), pin.beta_at(deformation)) == pytest.approx((omega, beta))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BY_HAND, "give omega"),
        (BY_HAND + "omega = 1.4" + ENVELOPE, "either them or it"),
        (BY_HAND.replace("0.04", "40") + "omega = 1.4", "capacity_m.*unit"),
        (BY_HAND.replace("= 2e5", "= 200") + "omega = 1.4", "before it yields"),
        (BY_HAND.replace('"MinMax", 2', '"MinMax", 7') + "omega = 1.4", "the tag 2"),
        (BY_HAND.replace("440.0", "nan") + "omega = 1.4", "finite"),
        (BY_HAND.replace("design_strength_kN = 400", "") + "omega = 1.4", "design_strength_kN: this key is required"),
        (BY_HAND + 'omega = 1.4\nunits = "kN m, rad"', "--length"),
        (BY_HAND + 'omega = 1.4\nUnits = "kip, in"', "this one is in kip, in"),
        (BY_HAND.replace("_kN = 400", "_kip = 90") + "omega = 1.4", "design_strength_kip: a device is in kN and m"),
        (BY_HAND.replace("_m = 0.04", "_in = 1.6") + "omega = 1.4", "Write capacity_m"),
        (BY_HAND + ENVELOPE.replace("0.02,", "0.05,"), "must grow"),
        (BY_HAND + ENVELOPE.replace("0.002", "2").replace("0.02", "20").replace("0.04", "40"), "it reaches 8 kN"),
        (BY_HAND + ENVELOPE.replace("0]", "0e3]"), r"points are \[m, kN\]"),
    ],
)
def test_a_wrong_file_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        device(tmp_path, text)


@pytest.mark.parametrize(
    ("tension", "compression", "forces"),
    [
        ([[0.002, 400], [0.03, 500], [0.04, 550]], [[0.002, 448], [0.03, 560]], (550, 1.12 * 550)),
        ([[0.002, 400], [0.03, 500]], [[0.002, 448], [0.03, 560], [0.04, 616]], (550, 1.12 * 550)),
        ([[0.002, 400], [0.02, 500], [0.04, 550]], [[0.0001, 30]], (550, 33)),
    ],
)
def test_a_side_that_the_test_left_short_hardens_as_the_other(tmp_path, tension, compression, forces):
    pin = device(tmp_path, f"{BY_HAND}[envelope]\ntension = {tension}\ncompression = {compression}")
    assert pin.envelope.strengths_kN(0.04) == pin.envelope.strengths_kN(1) == pytest.approx(forces)
