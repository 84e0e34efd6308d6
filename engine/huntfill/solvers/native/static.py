"""Gravity, and displacement control."""

from __future__ import annotations

import numpy as np

from huntfill.errors import AnalysisError
from huntfill.mesh.parts import ROTATION, Event, X
from huntfill.quantities import Array
from huntfill.solvers.demands import LimitReached
from huntfill.solvers.native.equilibrium import Loading, count_step, static_step
from huntfill.solvers.native.gauge_setup import Sensors
from huntfill.solvers.native.linear_solver import GROUP
from huntfill.solvers.native.setup import Frame
from huntfill.solvers.static import BUCKLED_OFFSET, STATIC_TOLERANCE_M, Shedding

_GRAVITY_STEPS = 5
_ITERATIONS = 25
# Iterations, and the stiffening with which they start
_FAST = ((_ITERATIONS, 0.0),)
_PERSISTENT = ((200, 0.0), (500, 1.0))


def _loading(frame: Frame, constant: Array, pattern: Array) -> Loading:
    control, response = np.zeros_like(pattern), np.zeros_like(pattern)
    return Loading(constant, pattern, control, np.zeros(1), response, frame.model.stiffness.copy())


def apply_gravity(frame: Frame, steps: int = _GRAVITY_STEPS, share: float = 1.0) -> None:
    loading = _loading(frame, np.zeros_like(frame.model.u), frame.model.gravity)
    for _ in range(steps):
        if not static_step(frame.model, loading, share / steps, STATIC_TOLERANCE_M, _ITERATIONS, 0.0):
            raise AnalysisError("the frame cannot carry its gravity load. Check the weights and gravity_share.")


class NativeStatic:
    def __init__(self, frame: Frame, sensors: Sensors, pattern: Array) -> None:
        self._frame, self._sensors, self._records = frame, sensors, sensors.records()
        self._loading = _loading(frame, frame.model.gravity, frame.on_floors(pattern))
        self._floor_means = np.array([frame.on_floors(unit) for unit in np.eye(len(pattern))])
        floors = frame.equations[[floor.nodes[0] for floor in frame.mesh.floors], X]
        rotations = frame.equations[:, ROTATION]
        self._equations = np.concatenate([floors, rotations[rotations < len(frame.model.u) - 1]])
        sways = frame.mesh.sways
        self._scales = np.append(np.ones(len(self._equations)), [1 / arm for *_, arm in sways])
        self._equations = np.append(self._equations, [frame.equations[node, way] for node, way, _ in sways]).astype(int)
        self._counters = sensors.counters(static=True)
        self._is_broken = self._counters["broken"][: len(frame.members)]  # a view
        self._has_collapsed = count_step(frame.model, frame.members, self._counters, self._records)
        self._gauged_springs = Shedding(self._weaken_gauged_spring)
        self._members, self._springs = Shedding(self._weaken_member), Shedding(self._weaken_spring)
        for spring in frame.spring_events.breaking_whole:  # they are weakened here, and not broken by the kernels
            sliders = frame.model.springs.sliders[self._sliders_of(spring)]
            sliders["break_low"], sliders["break_high"] = -np.inf, np.inf
        self._whole_sliders, self._was_stiffened = frame.model.springs.sliders.copy(), False

    def freedoms(self) -> Array:
        return self._frame.model.u[self._equations] * self._scales

    def step(self, freedom: int, increment: float, persist: bool) -> bool:
        frame = self._frame
        self._loading.control[:] = 0.0
        self._loading.control[self._equations[freedom]] = self._scales[freedom]
        for iterations, stiffening in _PERSISTENT if persist else _FAST:
            if static_step(frame.model, self._loading, float(increment), STATIC_TOLERANCE_M, iterations, stiffening):
                self._was_stiffened = stiffening > 0
                self._has_collapsed = count_step(frame.model, frame.members, self._counters, self._records)
                self._members.go_on(self._is_broken.nonzero()[0])
                self._gauged_springs.go_on(self._lost_springs())
                self._springs.go_on(frame.spring_events.broken_whole(frame.model.springs.table["extremes"]))
                return True
        return False

    def _lost_springs(self) -> list[int]:
        return self._sensors.gauging.broken_springs(self._sensors.broken(self._records))

    def _weaken_gauged_spring(self, spring: int, share: float) -> None:
        self._frame.model.springs.table["lost"][spring] = 1 - share

    def _broken_springs(self) -> list[str]:
        lost = [self._frame.mesh.springs[spring].name for spring in self._lost_springs()]
        return list(dict.fromkeys(self._frame.springs_with("fractured") + lost))

    def _sliders_of(self, spring: int) -> slice:
        return slice(*self._frame.model.springs.table[["first", "end"]][spring])

    def _weaken_spring(self, spring: int, share: float) -> None:
        own = self._sliders_of(spring)
        for name in ("stiffness", "low", "high"):
            self._frame.model.springs.sliders[name][own] = share and share * self._whole_sliders[name][own]

    def _weaken_member(self, member: int, share: float) -> None:
        model, record = self._frame.model, self._frame.members[member]
        elements = model.elements[record["first_element"] : record["end_element"]]
        sections = model.sections.table[elements[0]["first_section"] : elements[-1]["end_section"]]
        sections["stale"] = True
        model.sections.fibres["intact"][sections[0]["first_block"] : sections[-1]["end_block"]] = share

    def set_pattern(self, pattern: Array) -> None:
        self._loading.pattern[:] = pattern @ self._floor_means

    def unstable_modes(self) -> int | None:
        """L D L' has as many as D has (Sylvester), and the last step has left the inverses of its tiles."""
        model = self._frame.model
        tiles = model.factors[: GROUP * (len(model.u) - 1)].reshape(-1, GROUP, GROUP)
        return None if self._was_stiffened else int((np.linalg.eigvalsh(tiles) < 0).sum())

    def floor_displacements_m(self) -> Array:
        return self._floor_means @ self._frame.model.u

    def base_shear_kN(self) -> float:
        return float(self._loading.factor[0])

    def spent_members(self) -> int:
        return int(self._is_broken.sum()) + len(self._broken_springs())

    def is_shedding(self) -> bool:
        return any(one.is_under_way for one in (self._members, self._springs, self._gauged_springs))

    def has_collapsed(self) -> bool:
        return self._has_collapsed

    def limit_reached(self) -> LimitReached | None:
        return self._sensors.gauging.limit_reached(self._sensors.peaks(self._records, self._frame))

    def members_with(self, event: Event) -> list[str]:
        frame = self._frame
        if event == "fractured":
            broken = [frame.mesh.members[n].name for n in self._is_broken.nonzero()[0]]
            return list(dict.fromkeys(broken + frame.fractured())) + self._broken_springs()
        if event != "buckled":
            return frame.springs_with(event)
        start, middle, end = ((frame.members["position"] + frame.model.u[frame.members["freedoms"]]) @ [1, 1j]).T
        offsets = np.abs(((middle - start) / (end - start)).imag)
        return [m.name for m, offset in zip(frame.mesh.members, offsets, strict=True) if offset > BUCKLED_OFFSET]
