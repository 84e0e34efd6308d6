"""Each form that a script may use, on the native solver against OpenSees running the script's own commands."""

import numpy as np
import pytest
from huntfill.solvers import get_solver
from huntfill.solvers.cross_checking import cross_check
from huntfill.solvers.history import Shaking
from huntfill.solvers.pushover import PushoverSettings
from kept_commands import Script
from script_forms import (
    BAY,
    FIBRE,
    FLANGES,
    FORMS,
    HEAVY,
    HINGE,
    SPRING,
    STEEL,
    adding,
    brace,
    columns_of,
    damped_by,
    grounded,
    loaded,
    portal,
)

# Far closer than a campaign asks, by the first word of each quantity
CLOSE = {"period": 1e-5, "gravity": 1e-5, "damping": 0.005, "the": 0.01}


def compared(model):
    assert model.measured.native_lacks == ()
    found = cross_check(get_solver("native"), get_solver("opensees"), model)
    assert not found.failure
    assert [str(one) for one in found.compared if one.difference > CLOSE[one.quantity.split()[0]]] == []
    return {one.quantity: one for one in found.compared}


@pytest.mark.parametrize("form", FORMS)
def test_a_form_moves_as_on_opensees(form):
    compared(loaded(portal(**FORMS[form])))


def test_doubled_gravity_is_carried_over():
    found = compared(loaded(portal(**FORMS["doubled gravity"])))
    assert found["gravity on the supports (kN)"].native == pytest.approx(2 * 230 * 4.448222, rel=1e-5)


def test_a_link_whose_ends_take_unequal_shares_of_p_delta_is_as_strong_as_on_opensees():
    """Those moments are in its forces but not in its matrix, so its periods are not OpenSees's."""
    link = ("element", "twoNodeLink", 9, 1, 3, "-mat", 11, SPRING, HINGE, "-dir", 1, 2, 3, "-pDelta", 0.7, 0.1)
    model, settings = loaded(portal(**adding(link))), PushoverSettings(step_drift=5e-4, max_drift=0.03)
    curves = [get_solver(name).pushover(model, np.ones(1), settings) for name in ("native", "opensees")]
    ours, theirs = (np.interp([0.01, 0.1], one.floor_displacements_m[:, 0], one.base_shear_kN) for one in curves)
    assert ours == pytest.approx(theirs, rel=2e-4)


def test_elastic_cycles_break_fibres_that_tire():
    """So their sections may not sleep. The frame whose fibres last shows that some have broken."""
    shaking = Shaking(0.02 * np.sin(np.arange(600) * 2 * np.pi / 50), 0.01)

    def drifts(solver, e0):
        model = loaded(portal(**columns_of(("uniaxialMaterial", "Fatigue", 13, STEEL, "-E0", e0), FIBRE, *FLANGES)))
        return get_solver(solver).history(model, shaking, keep_trace=True).trace.storey_drifts

    theirs = drifts("opensees", 3e-4)
    ours, lasting = (np.abs(drifts("native", e0) - theirs).max() / np.abs(theirs).max() for e0 in (3e-4, 0.2))
    assert ours < 0.02 and lasting > 0.2


def test_gravity_takes_the_steps_of_all_its_stages():
    assert loaded(portal(**FORMS["two stages of gravity"])).mesh.gravity_steps == 8


def test_one_ratio_of_modal_damping_serves_every_mode():
    ops = portal(**damped_by(("eigen", 2), ("modalDamping", 0.04), more=HEAVY))
    assert loaded(ops).mesh.modal_damping.ratios == (0.04, 0.04)


@pytest.mark.parametrize("stiffness", ["committed", "initial"])
def test_a_damping_ratio_takes_the_place_of_the_scripts_damping(stiffness):
    """The brace takes no damping, so that on the mass makes up for it."""
    ops = portal(
        **FORMS["modal damping"]
        | adding(("mass", 3, 0.3, 0.3, 40.0), ("mass", 4, 0.3, 0.3, 9.0), brace("truss", 2.0, 1))
    )
    model = loaded(ops, damping_ratio=0.03, damping_stiffness=stiffness)
    assert model.mends.mass_damping > 0
    assert compared(model)["damping in mode 1"].native == pytest.approx(0.03, rel=0.02)


def test_drifts_count_from_a_base_that_moves():
    ops = portal()
    ops.commands = [command for command in ops.commands if command.name != "fix"]
    isolators = Script()
    for foot in (1, 2):
        isolators.node(10 + foot, (foot - 1) * BAY, 0.0)
        isolators.fix(10 + foot, 1, 1, 1)
        isolators.fix(foot, 0, 1, 1)
        isolators.element("zeroLength", 10 + foot, 10 + foot, foot, "-mat", 20, "-dir", 1)
    at = next(index for index, command in enumerate(ops.commands) if command.name == "timeSeries")
    bearing = Script()
    bearing.uniaxialMaterial("Steel01", 20, 30.0, 100.0, 0.3)
    ops.commands[at:at] = bearing.commands + isolators.commands
    model = loaded(ops)
    assert model.mends.base_nodes
    compared(model)


@pytest.mark.parametrize(("dimensions", "freedoms"), [(1, 1), (2, 2)])
def test_a_model_with_fewer_freedoms(dimensions, freedoms):
    ops = Script()
    ops.model("basic", "-ndm", dimensions, "-ndf", freedoms)
    ops.uniaxialMaterial("Steel01", 1, 3e5, 2e4, 0.05)
    for node in range(3):
        ops.node(node, *[0.0, 3000.0 * node][:dimensions], "-mass", *[80.0, 0.0][:freedoms])
        if not node or freedoms == 2:
            ops.fix(node, *[int(not node), 1][:freedoms])
        if node:
            ops.element("zeroLength", node, node - 1, node, "-mat", 1, "-dir", 1)
    ops.rayleigh(0.5, 0.0, 0.0, 0.0)
    compared(ops.load_model(length_unit="mm", force_unit="N", floor_nodes=[1, 2], storey_heights=[3000, 3000]))


def test_quantities_are_kept_in_the_scripts_units():
    of_spring = {"elements": 9, "response": "force"}
    quantities = {
        "sway": {"nodes": 3},
        "turn": {"nodes": [3, 4], "freedom": 3},
        "axial": {"elements": [1, 2], "response": "force", "component": 1},
        "moment": {"elements": 3, "response": "force", "component": 3},
        "chord": {"elements": 1, "response": "deformation", "component": 2},
        "slip": {"elements": 9, "response": "deformation", "component": 2},
        "grip": of_spring | {"component": 2},
        "mixed": {"elements": [1, 9], "response": "force", "component": 1},
    }
    model = loaded(portal(**grounded("zeroLength", "-mat", HINGE, SPRING, "-dir", 3, 1)), quantities=quantities)
    found = compared(model)
    assert {f"the peak of {name}" for name in quantities} <= found.keys()
    assert found["the peak of grip"].native == pytest.approx(60 * 0.9)  # the spring's strength, in kip
