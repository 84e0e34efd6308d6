"""Displacement control."""

from __future__ import annotations

import numpy as np

from huntfill.laws.law import NEVER
from huntfill.mesh.parts import ROTATION, Event, X
from huntfill.quantities import Array
from huntfill.solvers.demands import LimitReached
from huntfill.solvers.native.equilibrium import count_step, static_step
from huntfill.solvers.native.frame import Frame
from huntfill.solvers.native.gauge_setup import Sensors
from huntfill.solvers.native.gravity import FAST, PERSISTENT, loading
from huntfill.solvers.native.linear_solver import GROUP
from huntfill.solvers.static import BUCKLED_OFFSET, STATIC_TOLERANCE_M, Shedding


class NativeStatic:
    def __init__(self, frame: Frame, sensors: Sensors, pattern: Array) -> None:
        self._frame, self._sensors, self._records = frame, sensors, sensors.records()
        self._loading = loading(frame, frame.model.gravity, frame.on_floors(pattern))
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
        self._members, self._springs = Shedding(self._weaken_member), Shedding(self._weaken_spring)
        frame.model.springs.table["breaks_at"] = NEVER  # they are weakened here, and not broken by the kernels
        self._was_stiffened = False

    def freedoms(self) -> Array:
        return self._frame.model.u[self._equations] * self._scales

    def step(self, freedom: int, increment: float, persist: bool) -> bool:
        frame = self._frame
        control = self._loading.control
        control[:] = 0.0
        control[self._equations[freedom]] = self._scales[freedom]
        if len(frame.model.links):
            control[:] = frame.folded(control)
        for iterations, stiffening in PERSISTENT if persist else FAST:
            frame.model.sections.table["is_cautious"] = stiffening > 0
            if static_step(frame.model, self._loading, float(increment), STATIC_TOLERANCE_M, iterations, stiffening):
                self._was_stiffened = stiffening > 0
                self._has_collapsed = count_step(frame.model, frame.members, self._counters, self._records)
                self._members.go_on(self._is_broken.nonzero()[0])
                broken = frame.spring_events.broken_whole(frame.model.springs.table["extremes"])
                self._springs.go_on({*broken, *self._lost_springs()})
                return True
        return False

    def _lost_springs(self) -> list[int]:
        return self._sensors.gauging.broken_springs(self._sensors.broken(self._records))

    def _broken_springs(self) -> list[str]:
        lost = [self._frame.mesh.springs[spring].name for spring in self._lost_springs()]
        return list(dict.fromkeys(self._frame.springs_with("fractured") + lost))

    def _weaken_spring(self, spring: int, share: float) -> None:
        self._frame.model.springs.table["lost"][spring] = 1 - share

    def _weaken_member(self, member: int, share: float) -> None:
        model, record = self._frame.model, self._frame.members[member]
        if record["first_element"] == record["end_element"]:
            self._weaken_spring(self._frame.spring_places[self._frame.mesh.members[member].elements[0]], share)
            return
        elements = model.elements[record["first_element"] : record["end_element"]]
        sections = model.sections.table[elements[0]["first_section"] : elements[-1]["end_section"]]
        sections["stale"] = True
        model.sections.fibres["intact"][sections[0]["first_block"] : sections[-1]["end_block"]] = share

    def set_pattern(self, pattern: Array) -> None:
        self._loading.pattern[:] = pattern @ self._floor_means

    def unstable_modes(self) -> int | None:
        """L D L' has as many as D has (Sylvester), and the last step has left the inverses of its tiles."""
        model = self._frame.model
        tiles = model.factors[: GROUP * self._frame.count].reshape(-1, GROUP, GROUP)
        return None if self._was_stiffened else int((np.linalg.eigvalsh(tiles) < 0).sum())

    def floor_displacements_m(self) -> Array:
        return self._floor_means @ self._frame.model.u - self._frame.model.u[self._frame.base]

    def base_shear_kN(self) -> float:
        return float(self._loading.factor[0])

    def spent_members(self) -> int:
        return int(self._is_broken.sum()) + len(self._broken_springs())

    def is_shedding(self) -> bool:
        return self._members.is_under_way or self._springs.is_under_way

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
