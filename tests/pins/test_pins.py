"""Every kind of member and law, and every example model, gives what it gave. pinning.py says how to remake the pins."""

import numpy as np
import pytest
from general_meshes import MESHES
from pinning import (
    EXAMPLES,
    FRAMES,
    SOLVERS,
    as_expected,
    example_pin,
    flattened,
    frame_pin,
    frame_run,
    loops,
    mesh_pin,
    remade,
    solvers_of,
    stored,
)

# What each frame is there for: an event, and a member that must have it. Remade pins cannot then go quiet.
PURPOSES = {
    "fitted-box": ("fractured", "storey 1 rising"),
    "fitted-open": ("fractured", "storey 1 rising"),
    "fitted-tube": ("fractured", "storey 1 falling lower"),
    "seki-simpson": ("fractured", "storey 1 rising"),
    "fibre": ("fractured", "storey 1 rising"),
    "restrained": ("fractured", "storey 1 rising"),
    "restrained-fibre": ("fractured", "storey 1 rising"),
    "core-strain": ("fractured", "storey 1 rising"),
    "bowed-columns": ("yielded", "storey 1 rising"),
    "beam-hinges": ("capped", "storey 1 beam 1 right"),
    "given-hinges": ("fractured", "storey 1 beam 1 right"),
    "hollow-columns": ("capped", "storey 1 column 1 foot"),
    "panel-zones": ("yielded", "storey 1 panel 1"),
    "short-link": ("fractured", "storey 1 link 1"),
    "long-link": ("capped", "storey 1 link 1"),
    "bare-tabs": ("yielded", "storey 1 tabs left"),
    "composite-tabs": ("capped", "storey 1 tabs left"),
    "device-in-series": ("fractured", "storey 1 rising device"),
    "device-at-apex": ("fractured", "storey 1 device"),
    "dual": ("yielded", "storey 1 moment beam 1 left"),
}


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("name", FRAMES)
def test_a_frame_keeps_its_keys_and_its_results(name, solver):
    pin, found = stored("frames")[name][solver], frame_pin(name, solver)
    for analysis in ("modal", "run"):
        assert found[analysis]["key"] == pin[analysis]["key"], "users' stored results would no longer be reused"
        assert flattened(found[analysis]) == as_expected(pin, analysis)
    event, member = PURPOSES[name]
    assert member in found["run"]["events"][event] and found["run"]["outcome"] == "survived"


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("name", MESHES)
def test_a_general_mesh_keeps_its_key_and_its_results(name, solver):
    pin, found = stored("meshes")[name][solver], mesh_pin(name, solver)
    for analysis in pin:
        assert flattened(found[analysis]) == as_expected(pin, analysis)


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_pinned_hinges_deteriorate_from_cycle_to_cycle(solver):
    """Without that, a hinge that is pushed to where it has been would meet the same backbone again."""
    rotation, moment = loops(frame_run("hollow-columns", solver)[-1].trace)["storey 1 column 1 foot"]
    widest = np.abs(rotation).argmax()
    assert np.abs(moment[widest + 30 :]).max() < 0.8 * np.abs(moment[:widest]).max()


@pytest.mark.parametrize(
    ("name", "solver"),
    [
        pytest.param(name, solver, marks=[pytest.mark.lengthy] * (solver == "opensees"))
        for name, path in EXAMPLES.items()
        for solver in solvers_of(path)
    ],
)
def test_an_example_keeps_its_periods_and_drifts(name, solver):
    pin, found = stored("examples")[name][solver], example_pin(name, solver)
    for analysis in ("modal", "run"):
        assert flattened(found[analysis]) == as_expected(pin, analysis)


def test_a_pin_is_remade_only_under_a_new_key():
    old = {"run": {"key": "a", "peak_drifts": [0.01]}}
    assert remade("frame", old, {"run": {"key": "a", "peak_drifts": [0.010001]}}) is old
    assert remade("frame", old, {"run": {"key": "b", "peak_drifts": [0.02]}})["run"]["peak_drifts"] == [0.02]
    with pytest.raises(SystemExit, match="Raise the solver's revision"):
        remade("frame", old, {"run": {"key": "a", "peak_drifts": [0.02]}})
