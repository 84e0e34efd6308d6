"""Frames on paper that collapse in different ways. Workers import them from here."""

from dataclasses import replace

import numpy as np
from huntfill.solvers.demands import LimitReached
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
