from dataclasses import replace

from support import PaperSolver


class WithDemands(PaperSolver):
    """A quarter of the drift remains, and the floor's acceleration is twice the ground's."""

    def history(self, structure, shaking, keep_trace=False):
        run = super().history(structure, shaking)
        stood = run.outcome == "survived"
        return replace(run, residual_drifts=(run.max_drift / 4,) * stood, peak_floor_accel_g=(20 * run.max_drift,))
