"""One wild trial breaks a Bilin hinge for good in OpenSees. The native solver reverts it before each trial."""

import huntfill
import pytest
from kept_commands import Script
from support import made_up_motion, shake


def bilin_frame():
    """Two storeys in kip and inch. Each joint is held by nothing but the hinges of its members."""
    ops = Script()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("PDelta", 1)
    for tag, moment in ((1, 18e3), (2, 11e3)):
        ops.uniaxialMaterial(
            "Bilin",
            tag,
            4e7,
            0.001,
            0.001,
            moment,
            -moment,
            *[1e3] * 4,
            *[1.0] * 4,
            0.025,
            0.025,
            0.3,
            0.3,
            *[0.4] * 4,
            1.0,
            1.0,
        )
    at = {10 * level + line: (300.0 * line, 160.0 * level) for level in range(3) for line in (1, 2)}
    for joint, point in at.items():
        ops.node(joint, *point, "-mass", 0.7 * (joint > 10), 0.0, 0.0)
    for tag, (i, j) in enumerate(((1, 11), (2, 12), (11, 21), (12, 22), (11, 12), (21, 22)), 1):
        for joint in (i, j):
            ops.node(100 * tag + joint, *at[joint])
            ops.equalDOF(joint, 100 * tag + joint, 1, 2)
            ops.element("zeroLength", 100 * tag + joint, joint, 100 * tag + joint, "-mat", 1 + (tag > 4), "-dir", 3)
        ops.element("elasticBeamColumn", tag, 100 * tag + i, 100 * tag + j, 35.0, 29000.0, 4000.0, 1)
    for foot in (1, 2):
        ops.fix(foot, 1, 1, 1)
    ops.rayleigh(0.25, 0.0, 0.001, 0.0)
    return ops.load_model(length_unit="in", force_unit="kip")


def test_a_wild_trial_is_no_collapse():
    """With a line search alone, OpenSees took this run past the drift cap."""
    model, record = bilin_frame(), huntfill.Record("made up", made_up_motion(5, 600), 0.01)
    ours, theirs = (shake(solver, model, record, 1.5) for solver in ("native", "opensees"))
    assert ours.outcome == theirs.outcome == "survived"
    assert theirs.peak_drifts == pytest.approx(ours.peak_drifts, rel=0.01)
    assert shake("opensees", model, record, 2.5).outcome == "collapsed"
