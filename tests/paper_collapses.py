"""Frames on paper that collapse in different ways. Workers import them from here."""

from dataclasses import replace

import numpy as np
from huntfill.solvers.demands import Demand, LimitReached
from huntfill.solvers.pushover import PushoverCurve
from support import PaperSolver


class Unstable(PaperSolver):
    """It stands at up to 2% drift, and falls at a PGA of 1 g."""

    def history(self, structure, shaking, keep_trace=False):
        run = super().history(structure, shaking, keep_trace)
        return replace(run, max_drift=run.max_drift / 5) if run.outcome == "survived" else run


class Buckling(PaperSolver):
    """A column buckles at a drift of 4.5%."""

    def history(self, structure, shaking, keep_trace=False):
        run, limit = super().history(structure, shaking, keep_trace), LimitReached("column_buckling", 1, "column 2", 1)
        return replace(run, outcome="collapsed", max_drift=0.045, limit=limit) if run.max_drift >= 0.045 else run


class Hardening(PaperSolver):
    def pushover(self, structure, pattern, settings):
        roof = np.array([[0], [0.02], [0.35]])
        return PushoverCurve(np.array([0.0, 900, 1230]), roof, pattern, (), "drift cap", 1e-5)


class BreakingCore(Unstable):
    """Its core is at this strain when the frame falls, and breaks on the way down in any case."""

    def __init__(self, strain):
        super().__init__()
        self.strain = strain

    def history(self, structure, shaking, keep_trace=False):
        run = super().history(structure, shaking, keep_trace)
        strain = self.strain * run.max_drift / 0.02 if run.outcome == "survived" else 0.0402
        broken = ("core 1",) * (strain >= 0.04)
        demands = {"core_strain": Demand("core 1", (min(strain, 0.0402),)), "column_buckling": Demand("column", (0.1,))}
        return replace(run, demands=demands, fractured=broken)


class Softening(PaperSolver):
    """It reaches 5% drift at a PGA of 0.94 g, and 8% just before it falls at 1 g."""

    def history(self, structure, shaking, keep_trace=False):
        run = super().history(structure, shaking, keep_trace)
        drift = float(np.interp(10 * run.max_drift, [0, 0.9, 0.94, 1], [0, 0.03, 0.05, 0.08]))
        return replace(run, max_drift=drift) if run.outcome == "survived" else run
