"""Which of a script's elements have yielded, capped or broken, from the state that a run leaves.

Springs, trusses and fibres of Menegotto-Pinto steel keep their extremes. Any other law in a section keeps none, so it
counts as yielded if it ends beyond its yield strain, or with a plastic strain. Concrete does not count.
"""

from __future__ import annotations

import numpy as np

from huntfill.laws.equations import thresholds_of
from huntfill.laws.law import NEVER, Law, Thresholds
from huntfill.mesh.deformation import element_name
from huntfill.mesh.parts import EVENTS, Event, SectionBeam
from huntfill.quantities import Array
from huntfill.solvers.native import spring_setup
from huntfill.solvers.native.frame import Frame
from huntfill.solvers.native.lanes import LANES
from huntfill.solvers.native.setup import integrated_elements

_PLASTIC = 0.25  # of the yield strain. A rounded knee leaves less before it yields.
_SLACK = 1e-3  # of the other side's yield strain: a side as weak as this only goes slack


class ElementEvents:
    def __init__(self, standing: Frame) -> None:
        mesh, sections = standing.mesh, standing.model.sections.table
        springs = spring_setup.describe(mesh)
        self._springs = [element_name(mesh.element_tags[one.element or 0]) for one in springs]
        self._limits = np.reshape([_thresholds(one.law) for one in springs], (-1, len(Thresholds._fields), 2))
        self._sections: list[str] = []
        points: list[tuple[int, int, float, float]] = []  # its place, its section, and its yield strains
        for n, element in integrated_elements(mesh, sorted(standing.bar_places)).items():
            beam = mesh.elements[n]
            assert isinstance(beam, SectionBeam)
            for placed, position in zip(element.sections, _positions(beam), strict=True):
                index = len(self._sections)
                self._sections.append(element_name(mesh.element_tags[n], _end_near(position)))
                for place, lever in zip(
                    standing.points.places[sections["group"][index]], placed.layout.points, strict=False
                ):
                    if np.isfinite(yields := _thresholds(lever.law).yielded).all():
                        points.append((place, index, *yields))
        table = np.reshape(points, (-1, 4))
        self._at, self._of_points = divmod(table[:, 0].astype(int), LANES), table[:, 1].astype(int)
        self._low, self._high = table[:, 2], table[:, 3]
        self._of_blocks = np.repeat(np.arange(len(sections)), sections["end_block"] - sections["first_block"])
        self._prestrain = self._plastic_strains(standing)

    def of(self, frame: Frame, converged: bool) -> dict[Event, list[str]]:
        springs = frame.model.springs.table
        strains = springs["extremes"] * springs["inverse_length"][:, None]
        passed = (strains[:, None, 0] < self._limits[..., 0]) | (strains[:, None, 1] > self._limits[..., 1])
        found = {
            event: [self._springs[n] for n in np.flatnonzero(column)]
            for event, column in zip(Thresholds._fields, passed.T, strict=True)
        }
        found["yielded"] += [self._sections[n] for n in self._yielded_sections(frame, converged)]
        return {event: list(dict.fromkeys(found.get(event, []))) for event in EVENTS}

    def _yielded_sections(self, frame: Frame, converged: bool) -> list[int]:
        sections = frame.model.sections
        fibres = sections.fibres
        widest = np.maximum(np.maximum(fibres["max_strain"], -fibres["min_strain"]), np.abs(fibres["strain"]))
        found = self._of_blocks[(widest > sections.steels["yield_strain"][sections.steel_of]).any(axis=1)]
        if converged:  # a failed step leaves trial values in the points
            strains = frame.model.points.blocks["strain"][self._at]
            plastic = np.abs(self._plastic_strains(frame) - self._prestrain) > _PLASTIC * (self._high - self._low) / 2
            found = np.append(found, self._of_points[plastic | (strains < self._low) | (strains > self._high)])
        return sorted(set(found.tolist()))

    def _plastic_strains(self, frame: Frame) -> Array:
        blocks = frame.model.points.blocks
        strains, stresses, moduli = (blocks[name][self._at] for name in ("strain", "stress", "initial"))
        return strains - np.divide(stresses, moduli, out=strains.copy(), where=moduli != 0)


def _thresholds(law: Law) -> Thresholds:
    own = thresholds_of(law)
    low, high = own.yielded
    if not np.isfinite(own.yielded).all():
        return own
    return own._replace(yielded=(low if -low > _SLACK * high else NEVER[0], high if high > -_SLACK * low else NEVER[1]))


def _positions(beam: SectionBeam) -> list[float]:
    """A force-based beam's section in shear is one more at the same place."""
    has_shear = not beam.displacement_based
    return [one.position for one in beam.stations for _ in range(1 + (has_shear and bool(one.section.shear)))]


def _end_near(position: float) -> str:
    return "i" if position < 1 / 3 else "j" if position > 2 / 3 else ""
