"""Measuring a user's model before its first analysis. What is wrong is mended with a warning, or refused."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from huntfill.errors import InputError
from huntfill.quantities import Array, G
from huntfill.solvers.modal import lateral_modes
from huntfill.solvers.opensees.library import opensees
from huntfill.solvers.opensees.scripts import probes
from huntfill.solvers.opensees.scripts.building import build_script
from huntfill.solvers.opensees.scripts.damping_check import measure_damping
from huntfill.solvers.opensees.scripts.drafting import with_mesh
from huntfill.solvers.opensees.scripts.given import Given, named
from huntfill.solvers.opensees.scripts.gravity_check import load_warnings, supported_load
from huntfill.solvers.opensees.scripts.modes import ScriptModes
from huntfill.solvers.opensees.scripts.observing import Observer
from huntfill.solvers.opensees.scripts.trial import choose_solvers
from huntfill.user_models.captured_model import CapturedModel
from huntfill.user_models.commands import Note
from huntfill.user_models.patches import patch_warnings
from huntfill.user_models.script_facts import ScriptCheck
from huntfill.user_models.script_file import Quantity
from huntfill.user_models.taken import reading_of
from huntfill.user_models.user_model import SCRIPT_KILONEWTONS, UserFrame, UserModel

_NOTABLE = 0.1  # a relative difference in mass or sway
# One trial beyond its ultimate rotation breaks such a hinge, even if the step then converges elsewhere.
_FRAIL_MATERIALS = ("Bilin", "Bilin02")


class Measurement:
    """It starts from the domain as the script left it. `found_floors` are each floor's masses, if no one named them."""

    def __init__(
        self,
        model: UserModel,
        given: list[Given],
        warnings: Sequence[str] = (),
        found_floors: list[dict[int, float]] | None = None,
    ) -> None:
        self.model, self.frame, self.given, self.ops = model, model.frame, given, opensees()
        self.warnings, self.found_floors = list(warnings), found_floors
        self.coordinates = {node: np.array(self.ops.nodeCoord(node)) for node in self.ops.getNodeTags()}
        self.vertical = _vertical_axis(self.frame, self.coordinates)
        self.gravity_kN = 0.0

    def check_loads(self) -> None:
        if self.vertical:
            self.gravity_kN = supported_load(self.ops, self.vertical) * SCRIPT_KILONEWTONS[self.frame.force_unit]
        self.warnings += load_warnings(self.ops, self.given, self.model, self.gravity_kN if self.vertical else None)

    def mend(self, **changes: object) -> None:
        self.model = replace(self.model, mends=replace(self.model.mends, **changes))  # type: ignore[arg-type]

    def finish(self) -> UserModel:
        frame, floors = self.frame, self.model.floors
        weight_kN = sum(floor.weight_kN for floor in floors)
        self.warnings += patch_warnings(one.command for one in self.given)
        choice = choose_solvers(self.ops, self.given, self.model)
        self.warnings += choice.warnings
        self.mend(handler=choice.handler, system=choice.system)
        materials = {one.command.args[0] for one in named(self.given, "uniaxialMaterial")}
        self.mend(has_frail_hinges=not materials.isdisjoint(_FRAIL_MATERIALS))
        self.mend(missing_loads={axis: loads for axis in frame.axes if (loads := self._missing_loads(axis))})
        for axis in reversed(frame.axes[:2]):  # the first direction last: the rest is of that
            domain, observe = build_script(self.model.along(axis))
            modes = ScriptModes(domain)
            mass_t = self._checked_mass(modes.mass * domain.kilonewtons / domain.metres, weight_kN, axis)
            modal = lateral_modes(modes, floors)
            self._find_base(modes.vector_at(modal.periods_s[0]), axis, self.vertical)
        self._require_whole_floors(modes.vector_at(modal.periods_s[0]))
        observer = Observer(observe)
        observer.look()
        if observer.collapse:
            raise InputError(f"it counts as collapsed under gravity alone: {observer.collapse}.")
        damping = measure_damping(self.ops, self.given, self.model, modal, modes)
        self.mend(mass_damping=damping.on_mass)
        notes: Sequence[Note] = ()
        quantities: dict[str, Quantity] = {}
        if isinstance(self.model, CapturedModel):
            notes, quantities = self.model.captured.notes, self.model.settings.quantities
        own = (f"{self.model.script}: {text}" for text in dict.fromkeys(self.warnings + damping.warnings))
        found = ScriptCheck(
            str(choice.handler[0]), self.gravity_kN, mass_t, weight_kN, modal.periods_s, modal.mass_ratios,
            damping.ratios, bool(self.model.mends.base_nodes), tuple(observer.peaks), (*map(str, notes), *own),
            choice.system, frame.floor_nodes, tuple(floor.height_m for floor in floors),
            tuple(floor.weight_kN for floor in floors),
            limits={name: one.limits for name, one in quantities.items() if one.limits},
        )  # fmt: skip
        model = replace(self.model, measured=replace(found, inputs=(reading_of(self.model, found),)))
        return with_mesh(model, self.given, modal, self.vertical)

    def _require_whole_floors(self, mode: probes.Field) -> None:
        """Two frames side by side have their masses at the same levels too."""
        sways = {node: float(vector[self.frame.direction - 1]) for node, vector in mode.items()}
        means = [np.average([sways[n] for n in f], weights=list(f.values())) for f in self.found_floors or ()]
        for node, mean in zip(self.frame.floor_nodes, means, strict=False):
            if abs(sways[node] - mean) > _NOTABLE * np.abs(means).max():
                raise InputError(
                    f"its floors are not clear, since the masses at the level of node {node} do not sway together. Give"
                    " floor_nodes: a node of each floor, from the ground up."
                )

    def _missing_loads(self, axis: int) -> dict[int, list[float]]:
        domain, ops = build_script(self.model).domain, self.ops
        mass = probes.free_part(ops, probes.inertia(ops, probes.translation(ops, axis)))
        applied, total = (
            probes.free_part(ops, probes.ground_load(domain, axis)),
            sum(np.abs(v).sum() for v in mass.values()),
        )
        missing = {
            node: (applied[node] - mass[node]).tolist()
            for node in mass
            if np.abs(applied[node] - mass[node]).max() > 1e-6 * total
        }
        if missing and total:
            self.warnings.append(
                "OpenSees does not load the mass of its elements as it counts it, so the difference is added."
            )
        return missing if total else {}

    def _checked_mass(self, mass_t: float, weight_kN: float, axis: int) -> float:
        ratio = mass_t * G / weight_kN
        text = f"along axis {axis} they weigh {mass_t * G:.4g} kN, and floor_weights add up to {weight_kN:.4g} kN."
        if not 0.5 <= ratio <= 2:
            raise InputError(
                f"its masses do not match its floor weights: {text} Check the masses, the units and the direction."
            )
        if abs(ratio - 1) > _NOTABLE:
            self.warnings.append(
                f"Its masses differ from its floor weights: {text} The overstrength rests on the second."
            )
        return mass_t

    def _find_base(self, mode: probes.Field, axis: int, vertical: int | None) -> None:
        """On an isolator or a soft footing, the first storey's drift starts from the node that moves under it."""
        if not vertical:
            return
        first, height = self.coordinates[self.frame.floor_nodes[0]], self.frame.storey_heights[0]
        level = [
            node
            for node, at in self.coordinates.items()
            if abs(first[vertical - 1] - height - at[vertical - 1]) < 0.05 * height
        ]
        sway = abs(mode[self.frame.floor_nodes[0]][axis - 1])
        distances = {node: float(np.linalg.norm(self.coordinates[node] - first)) for node in level}
        under = [node for node in level if distances[node] < 1.01 * min(distances.values())]
        base = max(under, key=lambda node: abs(mode[node][axis - 1]))
        if abs(mode[base][axis - 1]) > 0.02 * sway:
            self.mend(base_nodes=self.model.mends.base_nodes | {axis: base})
            self.warnings.append(
                f"Its base moves, so drifts are measured from node {base}. A quantity can keep the base's travel."
            )


def _vertical_axis(frame: UserFrame, coordinates: dict[int, Array]) -> int | None:
    """The one along which the floors stand at their heights. None for a model without height."""
    floors, heights = np.array([coordinates[node] for node in frame.floor_nodes]), np.array(frame.storey_heights)
    everything = np.array(list(coordinates.values()))
    if frame.second_direction and everything.shape[1] < 3:
        raise InputError("second_direction needs a model in three dimensions.")
    upright = [
        a
        for a in range(everything.shape[1], 0, -1)
        if a not in frame.axes[:2] and floors[-1, a - 1] > everything[:, a - 1].min()
    ]
    for axis in upright:
        levels = floors[:, axis - 1]
        has_base = np.abs(everything[:, axis - 1] - levels[0] + heights[0]).min() < 0.05 * heights[0]
        if has_base and np.allclose(np.diff(levels), heights[1:], rtol=0.05):
            return axis
    if upright and (upright[0] == everything.shape[1] or np.ptp(floors[:, upright[0] - 1])):
        rises = np.diff(floors[:, upright[0] - 1], prepend=everything[:, upright[0] - 1].min())
        raise InputError(
            f"storey_heights are {heights.tolist()}, but the floor nodes rise by {rises.round(4).tolist()}."
            " Give each storey's own height, not its elevation."
        )
    return None
