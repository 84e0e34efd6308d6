"""What the native solver does not understand is named, with its place."""

import pytest
from huntfill import InputError
from huntfill.solvers import get_solver
from huntfill.user_models.meshing.script_mesh import mesh_of_script
from kept_commands import Script
from script_forms import HINGE, I_SECTION, SPRING, STEEL, E, giving, loaded, portal

BEAM = ("element", "elasticBeamColumn", 9, 1, 4, 1.0, E, 10.0, 1)
SPRING_9 = ("element", "zeroLength", 9, 3, 4, "-mat", SPRING, "-dir")
LINK = ("element", "twoNodeLink", 9, 1, 4, "-mat", SPRING, "-dir", 1)
OF_RULE_9 = ("element", "forceBeamColumn", 9, 1, 4, 1, 9)
OF_SECTION_9 = (("beamIntegration", "Lobatto", 9, 9, 3), OF_RULE_9)

# The first command is the one to blame.
BEFORE_GRAVITY = {
    "`element Joint2D`": [("element", "Joint2D", 9, 1, 2, 3, 4, 9, 1, 0)],
    "`element zeroLengthSection`": [("element", "zeroLengthSection", 9, 3, 4, 1)],
    "the flag -cMass of `element elasticBeamColumn`": [(*BEAM, "-mass", 1.0, "-cMass")],
    "the flag -damp of `element elasticBeamColumn`": [(*BEAM, "-damp", 1)],
    "the flag -mass twice in `element elasticBeamColumn`": [(*BEAM, "-mass", 1.0, "-mass", 2.0)],
    "the flag -mass of `element elasticBeamColumn` with 2 numbers": [(*BEAM, "-mass", 1.0, 2.0)],
    "`element elasticBeamColumn` with 5 numbers in place of 2 or 4": [(*BEAM, 7)],
    "`element elasticBeamColumn` with a `section WFSection2d`": [(*BEAM[:5], I_SECTION, 1)],
    "-release 4": [(*BEAM, "-release", 4)],
    "the flag -mass of `element ModElasticBeam2d`": [
        ("element", "ModElasticBeam2d", *BEAM[2:8], 4, 4, 2, 1, "-mass", 1)
    ],
    "the flag -cMass of `element truss`": [("element", "truss", 9, 1, 4, 1.0, STEEL, "-rho", 1.0, "-cMass", 1)],
    "-doRayleigh 2": [(*SPRING_9, 1, "-doRayleigh", 2)],
    "the flag -dampMats of `element zeroLength`": [(*SPRING_9, 1, "-dampMats", 1)],
    "-dir 5 of `element zeroLength`": [(*SPRING_9, 5)],
    "an -orient that leaves the plane": [(*SPRING_9, 1, "-orient", 1.0, 0.0, 1.0)],
    "`element twoNodeLink` whose -orient does not follow its nodes": [(*LINK, "-orient", 1.0, 0.0, 0.0)],
    "the flag -pDelta of `element twoNodeLink` without a law for each direction that it loads": [
        (*LINK, "-pDelta", 0.5, 0.5)
    ],
    "the flag -fast of `geomTransf Linear`": [("geomTransf", "Linear", 9, "-fast"), (*BEAM[:-1], 9)],
    "a corotational beam's offset across its axis, whose stiffness OpenSees gets wrong": [
        ("geomTransf", "Corotational", 9, "-jntOffset", 5.0, 0.0, 0.0, 0.0),
        (*BEAM[:-1], 9),
    ],
    "a corotational beam's offset along X at its second node, whose stiffness OpenSees gets wrong": [
        ("geomTransf", "Corotational", 9, "-jntOffset", 0.0, 0.0, -14.0, 0.0),
        ("element", "elasticBeamColumn", 9, 3, 4, 1.0, E, 10.0, 9),
    ],
    "a viscous material in a truss's section, to which OpenSees gives no rate": [
        ("element", "trussSection", 9, 1, 4, 9),
        ("uniaxialMaterial", "Elastic", 98, E, 10.0),
        ("uniaxialMaterial", "Parallel", 99, 98, STEEL),
        ("section", "Uniaxial", 9, 99, "P"),
    ],
    "the integration LowOrder": [("beamIntegration", "LowOrder", 9, 2, 1, 1, 0.2, 0.8), OF_RULE_9],
    "the integration Lobatto with 12 points": [("beamIntegration", "Lobatto", 9, 1, 12), OF_RULE_9],
    "`section RCSection2d`": [("section", "RCSection2d", 9, 1, 1, 1), *OF_SECTION_9],
    "a beam's section without a law for P or for Mz": [("section", "Aggregator", 9, HINGE, "Mz"), *OF_SECTION_9],
    "a section with two laws for Mz": [("section", "Aggregator", 9, HINGE, "Mz", "-section", 1), *OF_SECTION_9],
    "the material LimitState, which reads other parts of an OpenSees model": [
        ("uniaxialMaterial", "LimitState", 99, 1.0),
        ("element", "truss", 9, 1, 4, 1.0, 99),
    ],
    "the command `equalDOF_Mixed`": [("equalDOF_Mixed", 3, 4, 1, 1, 2)],
    "the command `setParameter`": [("setParameter", "-val", 1.0, "-ele", 1, "E")],
    "`rigidDiaphragm` with these arguments": [("rigidDiaphragm", 1, 3, 77)],
    "`rigidDiaphragm` along axis 2": [("rigidDiaphragm", 2, 3, 4)],
    "the flag -disp of `node`": [("node", 9, 0.0, 0.0, "-disp", 1.0, 0.0, 0.0)],
    "a model whose nodes differ in their freedoms": [("model", "basic", "-ndm", 2, "-ndf", 2)],
    "`remove element`": [("remove", "element", 3)],
    "the flag -damp of `region`": [("region", 1, "-ele", 1, "-damp", 1)],
}
AMONG_LOADS = {
    "`eleLoad -type -beamPoint`": [("eleLoad", "-ele", 3, "-type", "-beamPoint", -5.0, 0.5)],
    "`eleLoad -type -beamUniform` that varies, or covers a part of the span": [
        ("eleLoad", "-ele", 3, "-type", "-beamUniform", -1.0, 0.0, 0.2, 0.8)
    ],
    "the command `sp`": [("sp", 3, 1, 0.1)],
    "the flag -const of `load`": [("load", 3, 0.0, -1.0, 0.0, "-const")],
}
AFTER_GRAVITY = {
    "`element` after a step of its gravity analysis": [BEAM],
    "`equalDOF` after a step of its gravity analysis": [("equalDOF", 3, 4, 1)],
    "`remove loadPattern`": [("remove", "loadPattern", 1)],
    "a gravity analysis other than a static one by LoadControl": [("analyze", 1, 0.01)],
    "modal damping on modes that later commands change": [("modalDamping", 0.02), ("eigen", 1), ("mass", 3, 1, 0, 0)],
    "modal damping on the modes of `eigen -standard` or `-findLargest`": [
        ("eigen", "-standard", "-symmBandLapack", 1),
        ("modalDamping", 0.02),
    ],
}
CASES = {"more": BEFORE_GRAVITY, "loads": AMONG_LOADS, "damping": AFTER_GRAVITY}


@pytest.fixture(scope="module")
def plain():
    return loaded(portal())


def lacks_of(model, ops):
    numbered = [type(one)(one.name, one.args, "frame.tcl", line) for line, one in enumerate(ops.commands, 1)]
    found = mesh_of_script(model, numbered, {1: 1.0})
    assert (found.mesh is None) == bool(found.lacks)
    return found.lacks


@pytest.mark.parametrize(("where", "what"), [(where, what) for where, cases in CASES.items() for what in cases])
def test_it_is_named_with_its_line(plain, where, what):
    commands = CASES[where][what]
    ops = portal(**{where: giving(*commands)})
    line = next(line for line, one in enumerate(ops.commands, 1) if (one.name, *one.args) == commands[0])
    assert lacks_of(plain, ops) == (f"{what} (frame.tcl, line {line})",)


def test_all_that_is_lacking_is_listed_once(plain):
    joints = [("element", "Joint2D", tag, 1, 2, 3, 4, tag, 1, 0) for tag in (7, 8, 9)]
    beam = ("element", "elasticBeamColumn", 10, 1, 4, 1.0, E, 10.0, 1, "-cMass", "-damp", 1)
    found = lacks_of(plain, portal(more=giving(*joints, beam), loads=giving(("sp", 3, 1, 0.1))))
    assert len(found) == 4 and sum("Joint2D" in one and "and 2 more lines" in one for one in found) == 1


def test_what_no_element_reaches_does_not_count(plain):
    idle = giving(
        ("uniaxialMaterial", "LimitState", 99, 1.0),
        ("section", "RCSection2d", 99, 1),
        ("beamIntegration", "LowOrder", 99),
        ("geomTransf", "Linear", 99, "-fast"),
        ("nDMaterial", "ElasticIsotropic", 1, 1.0, 0.3),
    )
    assert lacks_of(plain, portal(more=idle)) == ()


def test_a_model_in_space_is_refused_with_the_advice_to_use_opensees():
    ops = Script()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    place = ops.here
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, 0.0, 0.0, 3.0, "-mass", 50.0, 50.0, 0.0, 0.0, 0.0, 0.0)
    ops.fix(1, *[1] * 6)
    ops.geomTransf("Linear", 1, 1.0, 0.0, 0.0)
    ops.element("elasticBeamColumn", 1, 1, 2, 0.02, 2e8, 8e7, 1e-4, 4e-4, 8e-4, 1)
    model = ops.load_model(floor_nodes=[2])
    assert model.measured.native_lacks == (f"a model with -ndm 3 and -ndf 6 ({place})",)
    assert model.outline.points_m == ((0, 0), (0, 3))
    with pytest.raises(InputError, match=r"-ndm 3 and -ndf 6 \(frame.tcl, line \d+\). Use --solver opensees."):
        get_solver("native").modal(model)
