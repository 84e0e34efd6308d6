"""The frame under its gravity load: the state from which every analysis starts."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from huntfill.errors import AnalysisError
from huntfill.mesh.freedoms import Combination, bar_ends, chord_of
from huntfill.mesh.parts import Beam, Mesh
from huntfill.quantities import Array
from huntfill.solvers.native import bar_setup, bars, spring_setup
from huntfill.solvers.native.element_events import ElementEvents
from huntfill.solvers.native.equilibrium import Loading, static_step
from huntfill.solvers.native.frame import Frame
from huntfill.solvers.native.initial_stiffness import differs_at_rest, with_linear_laws
from huntfill.solvers.native.lanes import LANES, RecordArray
from huntfill.solvers.native.setup import set_up
from huntfill.solvers.static import STATIC_TOLERANCE_M

_GRAVITY_STEPS = 5
# Iterations, and the stiffening with which they start
FAST = ((25, 0.0),)
PERSISTENT = ((200, 0.0), (500, 1.0))


class Standing:
    """Its frames are shared, so an analysis takes a copy."""

    def __init__(self, mesh: Mesh) -> None:
        self.frame = frame = set_up(mesh)
        span_loads = _SpanLoads(frame)
        # A script's prestress comes with its first step of gravity. Alone, it might crack the concrete.
        unloaded = frame.copy() if mesh.gravity_steps else frame
        _load(unloaded, span_loads if unloaded is frame else _SpanLoads(unloaded), 0.0, 0.0)
        self.at_rest = _initial_terms(unloaded)
        self._of_modes = unloaded.copy() if mesh.modal_damping and not mesh.modal_damping.under_gravity else frame
        steps = mesh.gravity_steps or _GRAVITY_STEPS
        for step in range(steps):
            _load(frame, span_loads, step / steps, (step + 1) / steps)

    @cached_property
    def asleep(self) -> Frame:
        """For histories: the sections that are elastic sleep. Those of an even beam do so only all together."""
        frame = self.frame.copy()
        table = frame.model.sections.table
        use = table["strain_use"] * np.abs(table["strain"]) + table["curvature_use"] * np.abs(table["curvature"])
        sleeps = table["may_sleep"] & (use < 1.0) & ~table["stale"]
        for element in frame.model.elements:
            own = slice(element["first_section"], element["end_section"])
            if element["is_even"]:
                sleeps[own] = sleeps[own].all()
                element["awake"] = not sleeps[own].all()
            element["changed"] &= not sleeps[own].all()
        table["awake"] = ~sleeps
        table["strain_change"][sleeps] = table["curvature_change"][sleeps] = 0.0
        return frame

    @cached_property
    def element_events(self) -> ElementEvents:
        return ElementEvents(self.frame)

    @cached_property
    def damped_modes(self) -> Array:
        if not (damping := self.frame.mesh.modal_damping):
            return np.zeros((0, 0))
        from huntfill.solvers.native.eigen import damped_modes  # brings scipy, which most histories do without

        return damped_modes(self._of_modes, damping.ratios)

    def reactions(self) -> Array:
        """By node and freedom: what its own elements resist, less its load. A tie carries nothing to a support."""
        frame, mesh = self.frame, self.frame.mesh
        found = -np.array([node.whole_load for node in mesh.nodes])
        sums: list[tuple[Combination, float]] = []
        for n, place in frame.bar_places.items():
            element = mesh.elements[n]
            forces = [frame.model.bars.end_forces[name][divmod(place, LANES)] for name in bars.FREEDOMS]
            loads = bar_setup.end_loads(element, chord_of(element, mesh))
            sums += zip(bar_ends(element), np.subtract(forces, loads), strict=True)
        springs = zip(spring_setup.describe(mesh), frame.model.springs.table["force"], strict=True)
        sums += [(one.deformation, force) for one, force in springs if not one.drives_bar]
        for movement, force in sums:
            for at, weight in movement:
                found[at] += weight * force
        return found


class _SpanLoads:
    """The part of gravity that acts inside the elements."""

    def __init__(self, frame: Frame) -> None:
        model, self._stale = frame.model, frame.model.sections.table["stale"]
        views = [model.bars.table[name] for name in ("rest_N", "rest_Mi", "rest_Mj")]
        views += [model.elements["fixed_end"], model.sections.table["load_N"], model.sections.table["load_M"]]
        has_any = any(isinstance(element, Beam) and any(element.load_kN_m) for element in frame.mesh.elements)
        self._whole = [(view, view.copy()) for view in views if has_any]

    def set_share(self, share: float) -> None:
        for view, whole in self._whole:
            view[:], self._stale[:] = share * whole, True


def _initial_terms(unloaded: Frame) -> RecordArray:
    if differs_at_rest(unloaded):
        unloaded = set_up(with_linear_laws(unloaded.mesh))
        _load(unloaded, _SpanLoads(unloaded), 0.0, 0.0)
    return unloaded.model.bars.terms.copy()


def loading(frame: Frame, constant: Array, pattern: Array) -> Loading:
    control, response = np.zeros_like(pattern), np.zeros_like(pattern)
    return Loading(constant, frame.folded(pattern), control, np.zeros(1), response, frame.model.stiffness.copy())


def _load(frame: Frame, span_loads: _SpanLoads, before: float, share: float) -> None:
    span_loads.set_share(share)
    load = loading(frame, np.zeros_like(frame.model.u), frame.model.gravity)
    load.factor[0] = before
    rungs = (*FAST, *PERSISTENT[:1])
    if not any(static_step(frame.model, load, share - before, STATIC_TOLERANCE_M, *rung) for rung in rungs):
        raise AnalysisError("the frame cannot carry its gravity load. Check the weights and gravity_share.")
