"""A quantity's deformation is that between an element's nodes, whatever strain its material reports."""

import math

import numpy as np
import pytest
from huntfill.solvers import get_solver
from huntfill.solvers.history import Shaking
from huntfill.solvers.opensees.scripts.building import build_script
from kept_commands import Script
from script_forms import BAY, HEIGHT, SPRING, STEEL, E, adding, brace, giving, loaded, portal

PULSE = Shaking(3.0 * np.sin(np.linspace(0, 2 * np.pi, 60)), 0.01)
COS = BAY / math.hypot(BAY, HEIGHT)
FRAIL = ("uniaxialMaterial", "MinMax", 13, STEEL, "-min", -0.002, "-max", 0.002)
FRAIL_SPRING = ("uniaxialMaterial", "MinMax", 13, SPRING, "-min", -0.002, "-max", 0.002)
STRESSED = ("uniaxialMaterial", "Steel02", 13, 50.0, E, 0.02, 18.0, 0.925, 0.15, 0.0, 1.0, 0.0, 1.0, 30.0)
SUPPORT = (("node", 9, BAY, HEIGHT), ("fix", 9, 1, 1, 1))
SPRINGS = ("element", "zeroLength", 9, 9, 4, "-mat", 13, 13, 13, "-dir", 2, 6, 1, "-orient", 0, 1, 0, -1, 0, 0)
# With the component, and the freedom of node 4 that it follows, and by how much
ELEMENTS = {
    "a broken truss": ((FRAIL, brace("truss", 0.5, 13)), 1, 1, COS),
    "a broken one in a wrapper": ((FRAIL, ("uniaxialMaterial", "Fatigue", 14, 13), brace("Truss", 0.5, 14)), 1, 1, COS),
    "an initial stress": ((STRESSED, brace("corotTruss", 0.5, 13)), 1, 1, COS),
    "InitStress": ((("uniaxialMaterial", "InitStressMaterial", 13, STEEL, 30.0), brace("truss", 0.5, 13)), 1, 1, COS),
    "a broken spring, across its axis": ((FRAIL_SPRING, *SUPPORT, SPRINGS), 1, 1, 1.0),
    "a broken hinge": ((FRAIL_SPRING, *SUPPORT, SPRINGS), 2, 3, 1.0),
    "a broken spring, along its axis": ((FRAIL_SPRING, *SUPPORT, SPRINGS), 3, 2, 1.0),
}


def watching(commands, component=1, **keys):
    return loaded(
        portal(**adding(*commands)),
        quantities={"own": {"elements": 9, "response": "deformation", "component": component}} | keys,
    )


@pytest.mark.parametrize("case", ELEMENTS)
def test_it_follows_the_nodes_on_both_solvers(case):
    commands, component, freedom, share = ELEMENTS[case]
    model = watching(commands, component, moved={"nodes": 4, "freedom": freedom})
    for solver in ("opensees", "native"):
        peaks = get_solver(solver).history(model, PULSE).peaks
        assert peaks["own"] == pytest.approx(share * peaks["moved"], rel=0.015)  # the corner also sinks a little


@pytest.mark.parametrize(("direction", "expected"), [(1, 2.0), (2, 3.0), (3, 1.0), (4, 5.0), (5, 6.0), (6, 4.0)])
def test_a_spring_in_space_deforms_along_its_own_axes(direction, expected):
    ops = Script()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    giving(("node", 1, 0.0, 0.0, 0.0), ("fix", 1, *[1] * 6), ("node", 2, 0.0, 0.0, 0.0, "-mass", *[1.0] * 6))(ops)
    giving(("uniaxialMaterial", "Elastic", 1, 100.0), ("uniaxialMaterial", "MinMax", 2, 1, "-max", 9.0))(ops)
    ops.element("zeroLength", 9, 1, 2, "-mat", *[2] * 6, "-dir", *range(1, 7), "-orient", 0, 2, 0, 0, 1, 1)
    quantity = {"elements": 9, "response": "deformation", "component": direction}
    model = ops.load_model(floor_nodes=[2], storey_heights=[3.0], quantities={"own": quantity})
    domain, observe = build_script(model)
    for freedom in range(1, 7):
        domain.ops.setNodeDisp(2, freedom, float(freedom), "-commit")
    assert model.falsely_strained and observe()["own"] == pytest.approx(expected)


def test_only_such_a_script_loses_its_stored_runs(monkeypatch):
    sound, frail = ([FRAIL, brace("truss", 0.5, material)] for material in (STEEL, 13))
    now = [watching(commands).digest for commands in (sound, frail)]
    monkeypatch.setattr("huntfill.user_models.captured_model.falsely_strained", lambda *_: {})
    before = [watching(commands).digest for commands in (sound, frail)]
    assert now[0] == before[0] and now[1] != before[1]
