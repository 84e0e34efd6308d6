"""An inelastic oscillator with P-delta, in kN and m: the smallest model script."""

import math

import openseespy.opensees as ops
from huntfill import Seismic, UserFrame

PERIOD = 1.0
WEIGHT = 1000.0
HEIGHT = 4.0
YIELD_FORCE = 110.0
HARDENING = 0.01


def build() -> UserFrame:
    mass = WEIGHT / 9.80665
    p_delta = WEIGHT / HEIGHT
    stiffness = mass * (2 * math.pi / PERIOD) ** 2 + p_delta

    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", mass)
    ops.fix(1, 1)
    ops.uniaxialMaterial("Steel01", 1, YIELD_FORCE, stiffness, HARDENING)
    ops.uniaxialMaterial("Elastic", 2, -p_delta)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, 2, "-dir", 1, 1)
    ops.rayleigh(2 * 0.05 * 2 * math.pi / PERIOD, 0.0, 0.0, 0.0)

    return UserFrame(
        floor_nodes=(2,),
        storey_heights=(HEIGHT,),
        floor_weights=(WEIGHT,),
        length_unit="m",
        force_unit="kN",
        seismic=Seismic(ag_g=0.24, ground="B", q=4.0),
        damping_ratio=None,  # set above
    )
