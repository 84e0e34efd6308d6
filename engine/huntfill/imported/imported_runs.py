"""What another program's runs say about collapse, as an IDA or as stripes."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from huntfill.assessment.fragility import Capacities, Evidence, Stripes
from huntfill.assessment.ida_curve import IdaCurve, capacities_at
from huntfill.campaign.tracer import Capacity, Point, capacity
from huntfill.errors import InputError
from huntfill.inputs.options import option

RunsKind = Literal["ida", "stripes"]

_MOST_STRIPES = 12  # more levels than these bracket each capacity well enough to count them
_LEVELS_LIMIT = 200
_FEWEST_IN_A_STRIPE = 3
_SAME_LEVEL = 0.005  # a level that is worked back from rounded scale factors differs this much between records
_WIDE_BRACKET = 1.25


@dataclass(frozen=True, eq=False)
class ImportedRuns:
    points: Mapping[str, list[Point]]  # of each record, by rising intensity
    where: str

    def kind(self) -> RunsKind:
        """The levels of an IDA follow from its outcomes, so a fit that takes them for stripes would be biased."""
        ladder, own = self._ladder, [self._levels_of(name) for name in self.points]
        if all(levels == ladder for levels in own):
            return "stripes" if len(ladder) <= _MOST_STRIPES else "ida"
        if all(len(levels) == 1 for levels in own):
            return "stripes"
        sizes = Counter(level for levels in own for level in levels)
        is_scattered = min(sizes.values()) < _FEWEST_IN_A_STRIPE and len(ladder) > _MOST_STRIPES
        if is_scattered or all(levels == ladder[: len(levels)] for levels in own):
            return "ida"
        raise InputError(
            f"{self.where}: its {len(ladder)} intensities are shared by some records and not by others. If each was"
            f" chosen from that record's earlier runs, give {option('runs', 'ida')}. If they were fixed beforehand,"
            f" give {option('runs', 'stripes')}."
        )

    def assessed(self, kind: RunsKind) -> list[str]:
        if len(self._bounds) < 2:
            raise InputError(f"{self.where}: at least two records with a decided run are needed.")
        return list(self.points if kind == "stripes" else self._bounds)

    def evidence(self, kind: RunsKind, drift: float | None) -> Evidence:
        """Of collapsing, or of reaching this drift."""
        return self._stripes(drift or math.inf) if kind == "stripes" else self._capacities(drift or math.inf)

    def in_own_sa(self, kind: RunsKind, factors: Mapping[str, float], drift: float | None) -> Capacities:
        if kind == "stripes":
            raise InputError(
                f"{self.where}: a record's own Sa(T1) cannot be used with stripes. Give {option('ignore', 'own_sa_g')};"
                " the MAF then takes the levels for the hazard's own measure."
            )
        found = self._capacities(drift or math.inf)
        return Capacities(found.im_g * [factors[name] for name in self._bounds], found.censored)

    def warnings(self, kind: RunsKind, drift: float | None) -> Iterator[str]:
        """`drift` is collapse too, if one is given."""
        if undecided := sum(point.verdict == "undecided" for points in self.points.values() for point in points):
            yield f"{undecided} runs are undecided, and are left out."
        if kind == "stripes":
            if self._stops_at_collapse(drift or math.inf):
                yield "No record is run again after it collapses. As stripes, that makes the frame seem too strong."
            return
        if lone := [name for name, points in self.points.items() if len(points) == 1]:
            yield f"These records have only one run, so check their names: {', '.join(lone[:10])}."
        bounds = [capacity(self.points[name], at_drift=drift) for name in self._bounds]
        if count := sum(one.lower_g is None and not one.crossing_g for one in bounds):
            yield f"{count} records collapse in their lowest run, which is taken for their capacity and is too high."
        if count := sum(one.lower_g is None and bool(one.crossing_g) for one in bounds):
            yield f"{count} records pass the collapse drift in their lowest run, so their capacities are rough."
        widths = [one.upper_g / one.lower_g for one in bounds if one.lower_g and one.upper_g]
        if widths and (usual := float(np.median(widths))) > _WIDE_BRACKET:
            yield (
                "A capacity lies between the last survival and the first collapse, which are usually"
                f" {usual - 1:.0%} apart. S_CT and the dispersion are no finer than that."
            )

    def _stops_at_collapse(self, drift: float) -> bool:
        cut_short = [
            points[-1].verdict == "collapsed" or points[-1].drift >= drift
            for points in self.points.values()
            if len(points) > 1 and self._levels[points[-1].sa_g] < self._ladder[-1]
        ]
        return len(cut_short) >= _FEWEST_IN_A_STRIPE and all(cut_short)

    @cached_property
    def _levels(self) -> dict[float, float]:
        """Each intensity's stripe, which is named by its middle one."""
        groups: list[list[float]] = []
        for sa_g in sorted(point.sa_g for points in self.points.values() for point in points):
            if not groups or sa_g > groups[-1][0] * (1 + _SAME_LEVEL):
                groups.append([])
            groups[-1].append(sa_g)
        return {sa_g: group[len(group) // 2] for group in groups for sa_g in group}

    @cached_property
    def _ladder(self) -> list[float]:
        return sorted(set(self._levels.values()))

    def _levels_of(self, name: str) -> list[float]:
        return [self._levels[point.sa_g] for point in self.points[name]]

    @cached_property
    def _bounds(self) -> dict[str, Capacity]:
        found = {name: capacity(points) for name, points in self.points.items()}
        return {name: one for name, one in found.items() if one.sa_g}

    def _capacities(self, drift: float) -> Capacities:
        curves = []
        for name, bounds in self._bounds.items():
            stood = [p for p in self.points[name] if p.verdict == "survived" and p.sa_g <= (bounds.lower_g or 0.0)]
            im_g, drifts = np.array([p.sa_g for p in stood]), np.array([p.drift for p in stood])
            curves.append(IdaCurve(im_g, drifts, bounds.sa_g or 0.0, bounds.censored))
        return capacities_at(curves, drift)

    def _stripes(self, drift: float) -> Stripes:
        places = {level: place for place, level in enumerate(self._ladder)}
        if len(places) > _LEVELS_LIMIT:
            raise InputError(f"{self.where}: its runs lie at {len(places)} levels, and {_LEVELS_LIMIT} is the limit.")
        exceeded = np.full((len(self.points), len(places)), np.nan)
        for row, points in zip(exceeded, self.points.values(), strict=True):
            for point in (point for point in points if point.verdict != "undecided"):
                row[places[self._levels[point.sa_g]]] = point.verdict == "collapsed" or point.drift >= drift
        return Stripes(np.array(self._ladder), exceeded)
