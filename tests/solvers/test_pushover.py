from types import SimpleNamespace

import numpy as np
import pytest
from huntfill.solvers import get_solver
from huntfill.solvers.pushover import PushoverSettings, push
from support import mesh_of


@pytest.mark.parametrize(("stuck_models", "ending"), [(2, "drift cap"), (99, "not converged")])
def test_a_push_that_stalls_starts_again_and_says_if_that_did_not_help(stuck_models, ending):
    mesh, built = mesh_of("brb3"), []

    def start(pattern):
        real = get_solver("native").static(mesh, pattern)
        built.append(real)
        if len(built) > stuck_models:
            return real
        stuck = SimpleNamespace(**{name: getattr(real, name) for name in dir(real) if not name.startswith("_")})
        stuck.step = lambda *args, **keys: real.floor_displacements_m()[-1] < 0.06 and real.step(*args, **keys)
        return stuck

    curve = push(start, mesh.floors, np.array([0.2, 0.3, 0.5]), PushoverSettings(max_drift=0.008))
    assert curve.ending == ending
    assert curve.floor_displacements_m[-1, -1] >= 0.06
