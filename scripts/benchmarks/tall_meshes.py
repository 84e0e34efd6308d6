"""How the native solver's time and memory grow with the storeys of a frame such as users script.

It has three bays, rigid floors, fibre columns, and loaded elastic beams between hinges. The ground shakes
it at its first period, gently, and then until its hinges yield. Times are microseconds a step and storey.
"""

import resource

import numpy as np
from huntfill.laws.steel01 import Steel01
from huntfill.laws.steel02 import Steel02
from huntfill.mesh.cross_sections import CrossSection, Fibres, Station
from huntfill.mesh.own_damping import Rayleigh
from huntfill.mesh.parts import ROTATION, Connector, ElasticBeam, Element, Floor, Mesh, Node, SectionBeam, Tie, X, Y
from huntfill.quantities import G
from huntfill.solvers import get_solver
from huntfill.solvers.history import Shaking
from huntfill.solvers.native.bar_setup import lobatto

LINES, BAY_M, STOREY_M, MASS_T, ROOF_DRIFT = 4, 6.0, 3.5, 10.0, 0.01
STEP_S, STEPS = 0.01, 3000
DAMPED = Rayleigh(committed=2e-3)


def tall_frame(storeys: int) -> Mesh:
    nodes = [Node(line * BAY_M, 0.0, (X, Y, ROTATION)) for line in range(LINES)]
    ties: list[Tie] = []
    elements: list[Element] = []
    floors, below = [], tuple(range(LINES))
    layers = tuple((y, 4e-3) for y in np.linspace(-0.3, 0.3, 16).tolist())
    stations = tuple(Station(*at, CrossSection((Fibres(Steel02(3.5e5, 2e8, 0.01), layers),))) for at in lobatto(5))
    for storey in range(1, storeys + 1):
        joints = tuple(range(len(nodes), len(nodes) + LINES))
        nodes += [Node(line * BAY_M, storey * STOREY_M, mass=(MASS_T, 0.0, 0.0)) for line in range(LINES)]
        elements += [
            SectionBeam(*ends, stations, "p-delta", rayleigh=DAMPED) for ends in zip(below, joints, strict=True)
        ]
        for bay in range(LINES - 1):
            ends = len(nodes), len(nodes) + 1
            for joint, end in zip(joints[bay:], ends, strict=False):
                nodes.append(Node(nodes[joint].x, nodes[joint].y))
                ties.append(Tie(joint, end))
                elements.append(Connector(joint, end, ((ROTATION, Steel01(600.0, 2e6, 0.005)),)))
            elements.append(ElasticBeam(*ends, 3e6, 2e5, "linear", load_kN_m=(0.0, -20.0), rayleigh=DAMPED))
            ties.append(Tie(joints[bay], joints[bay + 1], (X,)))
        floors.append(Floor(joints, STOREY_M, LINES * MASS_T * G))
        below = joints
    return Mesh(tuple(nodes), tuple(ties), tuple(elements), tuple(floors), None)


def main() -> None:
    solver = get_solver("native")
    print("| storeys | elastic | yielding | its drift | process (MB) |\n|---|---|---|---|---|")
    for storeys in (5, 10, 20, 40):
        mesh = tall_frame(storeys)
        omega = 2 * np.pi / solver.modal(mesh).periods_s[0]
        ground_g = 0.15 * ROOF_DRIFT * storeys * STOREY_M * omega**2 / G * np.sin(omega * STEP_S * np.arange(STEPS))
        paces = []
        for share in (0.01, 1.0):
            runs = [solver.history(mesh, Shaking(share * ground_g, STEP_S)) for _ in range(3)]
            paces.append(f"{min(1e6 * run.solver_cpu_s / run.steps / storeys for run in runs):.1f}")
        memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(f"| {storeys} | {' | '.join(paces)} | {runs[0].max_drift:.1%} | {memory:.0f} |", flush=True)


if __name__ == "__main__":
    main()
