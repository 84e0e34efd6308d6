"""A lone column as frames mesh it, and frames whose columns are too light, for tests and for the validation page."""

import math
from dataclasses import replace
from pathlib import Path

import huntfill
import numpy as np
from huntfill.mesh import catalogue
from huntfill.mesh.parts import Floor, Node, X, Y
from huntfill.mesh.sections import radius_of_gyration
from huntfill.solvers import get_solver
from huntfill.solvers.static import advance
from huntfill.systems.columns import add_fibre_column, resistance_of
from huntfill.systems.frame_draft import FrameDraft

MODELS = Path(__file__).parents[1] / "models"
FY, E = 355e3, 210e6


def lone_column(section, axis, slenderness, elements, solver="native"):
    """The peak load of a pin-ended column of this lambda bar, and the resistance that its limit takes (kN)."""
    length = slenderness * math.pi * math.sqrt(E / FY) * radius_of_gyration(catalogue.section(section), axis)
    storey = {"height_m": length, "weight_kN": 1000, "column": section}
    building = huntfill.Building(
        name="column", bracing="x", bay_m=6, steel="S355", frames_per_direction=1, column_axis=axis, storey=[storey],
        seismic={"ag_g": 0.2, "ground": "B", "q": 4}, modelling={"column_elements": elements, "root_fillets": True},
    )  # fmt: skip
    frame = FrameDraft(building, "", {})
    add_fibre_column(frame, 0, 0)
    resistance = resistance_of(building, 0, building.storey[0].shape("column"))
    # Laid on its side, since a static analysis pushes floors horizontally
    nodes = tuple(Node(node.y, node.x, {0: (X, Y), 1: (Y,)}.get(n, ())) for n, node in enumerate(frame.draft.nodes))
    mesh = replace(frame.draft.finish([Floor((1,), length, resistance.in_plane_kN)]), nodes=nodes, gauges=())
    analysis, loads = get_solver(solver).static(mesh, -np.ones(1)), [0.0]
    while loads[-1] > 0.995 * max(loads) or not loads[-1]:
        if not advance(analysis, 0, -resistance.in_plane_kN * length / (E * resistance.shape.area) / 200):
            break  # it snaps back
        loads.append(analysis.base_shear_kN())
    return max(loads), resistance.in_plane_kN


def light_frame(example, column, base, **modelling):
    """An example with this column in all storeys, bent about its weak axis."""
    keys = huntfill.load_model(MODELS / f"{example}.toml").model_dump(exclude_unset=True)
    storeys = [storey | {"column": column} for storey in keys["storey"]]
    changes = {
        "storey": storeys,
        "base": base,
        "column_axis": "weak",
        "modelling": keys.get("modelling", {}) | modelling,
    }
    return huntfill.Building(**keys | changes)
