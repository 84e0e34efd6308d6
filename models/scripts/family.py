"""Pinned frames, braced through yielding dampers, that design themselves for q. In kN and m; numbers are illustrative.

It is an ordinary OpenSeesPy script. A calibration holds its variables `q` and `storeys`.
"""

import openseespy.opensees as ops

q = 4.0
storeys = 2

G, E = 9.81, 210e6
BAY, HEIGHT, WEIGHT = 6.0, 3.5, 1500.0  # the weight of each floor
AG_G, SOIL, CORNER_S = 0.3, 1.2, 0.5  # EN 1998-1, type 1, ground B
YIELD_TRAVEL, BREAKING_TRAVEL = 0.004, 0.12  # of every damper

# The lateral force method of EN 1998-1, 4.3.3.2
period = 0.05 * (storeys * HEIGHT) ** 0.75
base_shear = AG_G * SOIL * 2.5 / q * min(1.0, CORNER_S / period) * storeys * WEIGHT
levels = range(1, storeys + 1)
shears = [base_shear * sum(range(level, storeys + 1)) / sum(levels) for level in levels]

ops.wipe()
ops.model("basic", "-ndm", 2, "-ndf", 3)
ops.geomTransf("PDelta", 1)
ops.geomTransf("Linear", 2)
ops.uniaxialMaterial("Elastic", 1, E)
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)

# Nodes 10 x level + 1 and + 2 are on the columns, + 3 is the beam's middle, and + 4 the braces' apex below it.
for line in (1, 2):
    ops.node(line, (line - 1) * BAY, 0.0)
    ops.fix(line, 1, 1, 0)
for level, shear in zip(levels, shears, strict=True):
    left, right, middle, apex = (10 * level + place for place in (1, 2, 3, 4))
    for node, x in ((left, 0.0), (right, BAY), (middle, BAY / 2), (apex, BAY / 2)):
        ops.node(node, x, level * HEIGHT)
    ops.fix(apex, 0, 0, 1)
    for node in (left, right):
        ops.mass(node, WEIGHT / G / 2, 0.0, 0.0)
        ops.load(node, 0.0, -WEIGHT / 2, 0.0)
        ops.element("elasticBeamColumn", 1000 + node, node - 10, node, 0.0149, E, 2.52e-4, 1)
        ops.element("elasticBeamColumn", 2000 + node, node, middle, 0.0085, E, 2.31e-4, 2, "-release", 1)
        ops.element("Truss", 3000 + node, node - 10, apex, 0.004, 1, "-doRayleigh", 1)
    ops.uniaxialMaterial("Steel02", 100 + level, shear, shear / YIELD_TRAVEL, 0.01, 18.0, 0.925, 0.15)
    ops.uniaxialMaterial("MinMax", 200 + level, 100 + level, "-min", -BREAKING_TRAVEL, "-max", BREAKING_TRAVEL)
    ops.element("zeroLength", level, apex, middle, "-mat", 200 + level, "-dir", 1)

ops.constraints("Plain")
ops.numberer("RCM")
ops.system("BandGeneral")
ops.test("NormDispIncr", 1e-9, 20)
ops.algorithm("Newton")
ops.integrator("LoadControl", 0.25)
ops.analysis("Static")
ops.analyze(4)
ops.loadConst("-time", 0.0)
