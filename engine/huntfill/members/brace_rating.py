"""What a brace's settings come to: its end restraint, its slenderness and its life."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from huntfill.laws.steel import Fatigue
from huntfill.members import fracture
from huntfill.members.brace_modelling import BraceModelling
from huntfill.members.rating import MemberRating
from huntfill.mesh.life import Life
from huntfill.mesh.rolled import with_us_name
from huntfill.mesh.sections import Box, RestrainedCore, Section, Shape, Tube

WHITMORE_SPREAD = math.tan(math.radians(30))
_FEWEST_ELASTIC_CYCLES = 100  # a record has some tens of strong cycles


def gusset_spring(m: BraceModelling, shape: Shape, fy: float) -> tuple[float, float]:
    """Hsiao et al. (2012): K = E Ww t^3 / (12 Lave) in kNm/rad, and My = Ww t^2 fy / 6 in kNm."""
    E, whitmore = m.elastic_modulus_GPa * 1e6, shape.b + 2 * m.gusset_connection_m * WHITMORE_SPREAD
    return E * whitmore * m.gusset_thickness_m**3 / (
        12 * m.gusset_length_m
    ), whitmore * m.gusset_thickness_m**2 * fy / 6


def effective_length_factor(restraint: float, far_end_pinned: bool) -> float:
    """Of an elastic strut that cannot sway, with a spring of `restraint` EI / L at each end, or at one."""
    u = np.linspace(math.pi, 2 * math.pi, 2001)  # pi / k
    if far_end_pinned:
        surplus = restraint * (np.sin(u) - u * np.cos(u)) + u**2 * np.sin(u)
    else:
        surplus = restraint * np.sin(u / 2) + u * np.cos(u / 2)
    return float(math.pi / u[np.argmax(surplus <= 0) if surplus.min() <= 0 else -1])


@dataclass(frozen=True)
class ModelledBrace:
    """A brace between two work points. One that is crossed buckles, and tires, in two halves."""

    modelling: BraceModelling
    section: Section
    fy: float
    work_length_m: float
    crossed: bool = False

    @property
    def length_m(self) -> float:
        """Of the core, or of one buckling length."""
        if isinstance(self.section, RestrainedCore):
            return self.work_length_m * self.modelling.core_share
        return self.work_length_m * self.modelling.brace_length_ratio / (2 if self.crossed else 1)

    @property
    def yield_strain(self) -> float:
        return self.fy / (self.modelling.elastic_modulus_GPa * 1e6)

    @property
    def yield_m(self) -> float:
        """Its elongation at yield. That of a restrained brace takes in its end pieces."""
        if isinstance(self.section, RestrainedCore):
            return self.yield_strain * self.work_length_m * self.modelling.core_compliance
        return self.yield_strain * self.length_m

    @cached_property
    def buckling(self) -> fracture.BucklingBrace | None:
        m, shape = self.modelling, self.section
        if isinstance(shape, RestrainedCore):
            return None
        E = m.elastic_modulus_GPa * 1e6
        springs = {"pinned": 0.0, "spring": gusset_spring(m, shape, self.fy)[0], "fixed": 1e15}
        restraint = springs[m.gusset] * self.length_m / (E * shape.inertia("weak"))
        return fracture.BucklingBrace(
            shape, self.length_m, effective_length_factor(restraint, self.crossed), self.fy / E
        )

    @cached_property
    def endurance(self) -> fracture.Endurance | None:
        """None if it never breaks, or breaks fibre by fibre."""
        m = self.modelling
        if not m.fatigue or m.rule == "fibre":
            return None
        if self.buckling is None:
            return fracture.restrained_core(m.brb_overstrength)
        rule = fracture.seki_simpson if m.rule == "seki-simpson" else fracture.fitted_rule
        return fracture.within_tested_lives(self.buckling, rule(self.buckling))

    @property
    def fibre_fatigue(self) -> Fatigue | None:
        m = self.modelling
        if not m.fatigue or m.rule != "fibre":
            return None
        e0, slope = fracture.HOLLOW_FATIGUE if isinstance(self.section, Box | Tube) else fracture.OPEN_FATIGUE
        return Fatigue(m.fatigue_e0 or e0, m.fatigue_m or slope, m.fractured_stiffness_ratio)

    @property
    def strain_limit(self) -> float | None:
        """At which a restrained core breaks, either way."""
        return (self.modelling.core_strain_limit or None) if self.modelling.fatigue and not self.buckling else None

    @property
    def life(self) -> Life | None:
        if self.endurance is None:
            return None
        limit = None if self.buckling else max(fracture.CORE_STRAIN_LIMIT, self.strain_limit or 0.0) * self.length_m
        range_m = self.endurance.d0 * self.modelling.fracture_range_factor * self.length_m
        return Life(range_m, self.endurance.m, limit, elastic_range_m=2 * self.yield_m)

    def rating(self, storey: int, elongation_m: float) -> MemberRating:
        """With its life in cycles of this elongation of the work points, each way."""
        life = self.life
        return MemberRating(
            storey,
            self.section.name,
            slenderness=self.buckling.slenderness if self.buckling else None,
            life_cycles=life.cycles(2 * elongation_m / (2 if self.crossed else 1)) if life else None,
            warnings=tuple(f"Brace {with_us_name(self.section.name)}: {text}" for text in self._warnings()),
        )

    def _warnings(self) -> Iterator[str]:
        if self.endurance and self.endurance.outside:
            yield f"its life is uncertain, since its {'; its '.join(self.endurance.outside)}."
        if isinstance(self.section, RestrainedCore) and self.modelling.core_compliance < self.modelling.core_share:
            yield (
                f"its stiffness factor of {1 / self.modelling.core_compliance:.3g} is over its strain factor of"
                f" {1 / self.modelling.core_share:.3g}, so it is stiffer than its core. Give brb_strain_factor too."
            )
        if fibres := self.fibre_fatigue:
            cycles = (2 * self.yield_strain / fibres.e0) ** (1 / fibres.m)
            if cycles < _FEWEST_ELASTIC_CYCLES:
                yield (
                    f"the fibre rule counts elastic strain too, and would break it in {cycles:.2g} cycles that only"
                    " reach yield. Check fatigue_e0 and fatigue_m, or choose another fracture_rule."
                )
