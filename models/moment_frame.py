"""A two-storey, one-bay steel moment frame with deteriorating hinges, in kip and inch.

It shows the form of a model script. The hinge parameters are illustrative, not calibrated.
"""

import openseespy.opensees as ops
from huntfill import Seismic, UserFrame

INCH, KIP = 1.0, 1.0
LENGTH_UNIT, FORCE_UNIT = "in", "kip"

GRAVITY = 386.0886 * INCH
E, FY = 29000 * KIP / INCH**2, 55 * KIP / INCH**2
BAY = 360 * INCH
HEIGHTS = (180 * INCH, 156 * INCH)
WEIGHTS = (700 * KIP, 600 * KIP)
# Area, inertia and plastic modulus
COLUMN = (38.5 * INCH**2, 4020 * INCH**4, 370 * INCH**3)
BEAM = (24.8 * INCH**2, 2850 * INCH**4, 244 * INCH**3)
SPRING_RATIO = 10  # of a hinge's stiffness to its member's
P_DELTA, LINEAR = 1, 2


def add_hinge(tag: int, joint: int, section: tuple[float, float, float], length: float) -> int:
    """A new node, joined to the joint by a bilinear Ibarra-Medina-Krawinkler spring."""
    _, inertia, plastic_modulus = section
    stiffness = (SPRING_RATIO + 1) * 6 * E * inertia / length
    # Rotations to the peak, from it to zero, and at rupture; yield moment; peak and residual over yield
    backbone = (0.025, 0.2, 0.2, FY * plastic_modulus, 1.1, 0.3)
    ops.node(tag, *ops.nodeCoord(joint))
    ops.equalDOF(joint, tag, 1, 2)
    ops.uniaxialMaterial("IMKBilin", tag, stiffness, *backbone, *backbone, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0)
    ops.element("zeroLength", tag, joint, tag, "-mat", tag, "-dir", 3)
    return tag


def add_member(tag: int, i: int, j: int, section: tuple[float, float, float], length: float, transform: int) -> None:
    ends = add_hinge(10 * tag + 1, i, section, length), add_hinge(10 * tag + 2, j, section, length)
    ops.element("elasticBeamColumn", tag, *ends, section[0], E, section[1] * (1 + 1 / SPRING_RATIO), transform)


def build() -> UserFrame:
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("PDelta", P_DELTA)
    ops.geomTransf("Linear", LINEAR)
    ops.uniaxialMaterial("Elastic", 1, E)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)

    # Nodes 10 x level + 1 and + 2 are the frame's joints; + 3 is the leaning column's.
    for line in (1, 2, 3):
        ops.node(line, (line - 1) * BAY, 0.0)
        ops.fix(line, 1, 1, 1)
    for level, (height, weight) in enumerate(zip(HEIGHTS, WEIGHTS, strict=True), start=1):
        left, right, leaning = (10 * level + line for line in (1, 2, 3))
        for line, node in enumerate((left, right, leaning)):
            ops.node(node, line * BAY, sum(HEIGHTS[:level]))
        for node in (left, right):
            ops.mass(node, weight / GRAVITY / 2, 0.0, 0.0)
            add_member(100 + node, node - 10, node, COLUMN, height, P_DELTA)
        add_member(200 + left, left, right, BEAM, BAY, LINEAR)
        ops.fix(leaning, 0, 0, 1)
        ops.element(
            "elasticBeamColumn", 100 + leaning, leaning - 10, leaning, 1e3 * INCH**2, E, 1e-6 * INCH**4, P_DELTA
        )
        ops.element("Truss", 200 + leaning, right, leaning, 1e3 * INCH**2, 1)
        ops.load(leaning, 0.0, -weight, 0.0)

    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-8 * INCH, 20)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.2)
    ops.analysis("Static")
    if ops.analyze(5) != 0:
        raise RuntimeError("gravity did not converge")

    return UserFrame(
        floor_nodes=(11, 21),
        storey_heights=HEIGHTS,
        floor_weights=WEIGHTS,
        length_unit=LENGTH_UNIT,
        force_unit=FORCE_UNIT,
        seismic=Seismic(ag_g=0.36, ground="C", q=6.0),
        damping_ratio=0.02,
        damping_modes=(1, 2),
    )
