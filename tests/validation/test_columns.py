"""Columns: their buckling resistance, the bowed ones that check it, and frames in which they are too light."""

import math

import numpy as np
import pytest
from column_checks import FY, E, light_frame, lone_column
from huntfill.building.design_keys import DesignRules
from huntfill.design.resistance import Actions, BeamColumn, Lengths
from huntfill.members.columns import ColumnResistance
from huntfill.mesh import catalogue
from huntfill.mesh.sections import radius_of_gyration
from huntfill.solvers.gauging import interaction
from huntfill.systems.frame import build_mesh
from support import far_field, shake


@pytest.mark.parametrize(("slenderness", "chi"), [(0.4, 0.8973), (1.0, 0.5399), (1.5, 0.3145)])
def test_a_bowed_column_buckles_between_its_first_yield_and_its_ideal_load(slenderness, chi):
    """Chi is the tabulated one of curve c. Perry's formula gives the first yield of a column bowed by L / 1000."""
    shape = catalogue.section("HEB240")
    peak, resistance = np.divide(lone_column("HEB240", "weak", slenderness, 8), shape.area * FY)
    eta = slenderness * math.pi * math.sqrt(E / FY) / 1000 * shape.b / 2 / radius_of_gyration(shape, "weak")
    phi = (1 + eta + slenderness**2) / 2
    assert resistance == pytest.approx(chi, abs=1e-4)
    assert resistance < 1 / (phi + math.sqrt(phi**2 - slenderness**2)) < peak < min(1, slenderness**-2)


@pytest.mark.parametrize(("section", "axis"), [("HEB240", "weak"), ("RHS300x200x10", "strong")])
@pytest.mark.parametrize("psi", [1.0, 0.3, -0.8])
def test_the_interaction_is_that_of_the_design_check(section, axis, psi):
    shape = catalogue.section(section)
    column = ColumnResistance(shape, axis, 4.0, FY, E, "hot").interaction(0, 0)
    checked = BeamColumn(shape, FY, DesignRules(), axis).interaction(Actions(900.0, 70.0, psi=psi), Lengths(4.0, 4.0))
    for Mi, Mj in ((70.0, -70.0 * psi), (70.0 * psi, -70.0)):
        assert interaction(column, -900.0, Mi, Mj) == pytest.approx(max(checked))


def shaken(solver, gravity_share, **modelling):
    frame = light_frame("x3", "HEB200", "fixed", **modelling).model_copy(update={"gravity_share": gravity_share})
    if gravity_share > 0.1:  # its own beams would be mechanisms
        storeys = tuple(storey.model_copy(update={"beam": "HEB500"}) for storey in frame.storey)
        frame = frame.model_copy(update={"storey": storeys})
    return shake(solver, build_mesh(frame), far_field("MUL009"), 1.0, keep_trace=True)


def test_both_solvers_end_a_run_at_the_same_column_and_time():
    native, opensees = (shaken(solver, 0.1) for solver in ("native", "opensees"))
    assert (native.outcome, native.limit.quantity, native.limit.storey) == ("collapsed", "column_buckling", 1)
    assert (opensees.limit, opensees.end_time_s) == (native.limit, pytest.approx(native.end_time_s, abs=0.011))


@pytest.mark.parametrize(
    ("modelling", "cause"),
    [({}, "column buckling"), ({"column_buckling_limit": 0, "column_elements": 4}, "column shortening")],
)
def test_a_crushed_column_ends_a_run_that_would_otherwise_go_on(modelling, cause):
    run, unlimited = shaken("native", 0.5, **modelling), shaken("native", 0.5, column_buckling_limit=0)
    assert (run.outcome, run.limit.cause) == ("collapsed", cause)
    assert run.end_time_s < unlimited.end_time_s and unlimited.demands["column_buckling"].peak > 1
