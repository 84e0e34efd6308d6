"""Sizing a frame of any system.

Each member takes the lightest size that passes under the present forces, and the analysis is repeated. While a
storey drifts too far, the members that give most of its drift for their weight get a lower bound on their stiffness.
What passes is then trimmed, member by member.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from huntfill.building.building import Building
from huntfill.building.frame_parts import MAIN
from huntfill.codes.rules import STIFFNESS_RULES, STRENGTH_RULES, Rule
from huntfill.design.designer import AnalysedBuilding, Designer
from huntfill.design.even_overstrength import Candidate, choose_evenly
from huntfill.design.member_sizing import MemberGroup, Members, Size, member_groups
from huntfill.design.rules import FrameRules
from huntfill.design.verification import Verification
from huntfill.quantities import Array

_ROUNDS = 80
_SETTLING_ROUNDS = 4
_HOPELESS_ROUNDS = 10  # in which the dissipative members could not be made alike
_WORTHWHILE = 0.7  # of the best gain in stiffness for weight
_WORTH_AN_ALTERNATIVE = 0.95  # of the steel in the preferred one
_TRIM_REACH = 8  # lighter sections looked at for each member
_SHORTFALL_COST = 100.0  # of a brace's or link's missing stiffness, against its weight
_SPLICE_M = 1.2  # above the floor


class Sized(NamedTuple):
    building: Building  # the nearest miss, if there are conflicts
    sized_by: Verification | None  # None if there are conflicts
    conflicts: tuple[str, ...]
    steel_t: float
    overload: float = 1.0  # of the dissipative member that is furthest from strong enough


def lightest_frame(designer: Designer[Any]) -> Sized:
    """Of the designer's alternatives, of which the earlier are preferred. If none passes, the first's nearest miss."""
    best, *others = (FrameSizer(one).size() for one in designer.alternatives())
    for other in others:
        if not other.conflicts and (best.conflicts or other.steel_t < _WORTH_AN_ALTERNATIVE * best.steel_t):
            best = other
    return best


class FrameSizer:
    def __init__(self, designer: Designer[Any]) -> None:
        self._designer, self._building = designer, designer.without_members()
        self._groups = member_groups(self._building, designer.sizings())
        self._whole_stock = {group: group.sizing.stock(self._building.design.corners) for group in self._groups}
        self._start = {group: sizes[len(sizes) // 3] for group, sizes in self._whole_stock.items()}
        parts = self._analysed(self._start).parts
        self._stock = {
            group: [s for s in sizes if group.sizing.admits(parts[group.part], group.storeys[0], s)] or list(sizes)
            for group, sizes in self._whole_stock.items()
        }
        self._stiffest = {group: max(group.sizing.stiffness(s) for s in self._stock[group]) for group in self._groups}
        self._least = dict.fromkeys(self._groups, 0.0)
        self._uneven_rounds = 0

    def size(self) -> Sized:
        members, unsettled = self._start, 0
        trials: list[tuple[Members, AnalysedBuilding]] = []
        while len(trials) < _ROUNDS and self._uneven_rounds < _HOPELESS_ROUNDS:
            before, members = members, self._resized(members)
            rules = self._judged(members)
            trials.append((members, rules))
            unsettled = 0 if members == before else unsettled + 1
            if not rules.failed and len(trials) >= _SETTLING_ROUNDS:
                break
            if len(trials) > 1 and not self._stiffen(members, rules) and not unsettled:
                break
            if unsettled > _SETTLING_ROUNDS:
                self._keep_the_stiffer(before, members, rules)
        if passing := [trial for trial in trials if not trial[1].failed]:
            members, rules = self._trimmed(*min(passing, key=lambda trial: trial[1].steel_t))
            return Sized(rules.building, self._sized_by(members, rules), (), rules.steel_t)
        members, rules = min(trials, key=lambda trial: sum(one.ratio - 1 for one in trial[1].failed))
        overload = max(one.ratio for one in rules.checks if one.kind in STRENGTH_RULES)
        return Sized(
            rules.building,
            None,
            (*(one.failure for one in rules.failed), *self._limits(members, rules)),
            rules.steel_t,
            overload,
        )

    def _analysed(self, members: Members) -> AnalysedBuilding:
        building = self._building
        keys: list[dict[str, Any]] = [{} for _ in building.storey]
        for group, size in members.items():
            for index in group.storeys:
                keys[index] |= group.sizing.storey_keys(size, building, index)
        columns = {group.key for group in members if group.sizing.is_column}
        for below, own, storey in zip(keys, keys[1:], building.storey[1:], strict=False):
            changes = any(own[key] != below[key] for key in columns)
            if changes and building.design.detailing and storey.height_m >= 2 * _SPLICE_M:
                own["splice_m"] = _SPLICE_M
        return self._designer.analysed(_with(building, keys))

    def _judged(self, members: Members) -> AnalysedBuilding:
        """With the joints that these members need. Those do not change the analysis."""
        rules = self._analysed(members)
        storeys = range(len(self._building.storey))
        keys = [{k: v for part in rules.parts.values() for k, v in part.joint_keys(i).items()} for i in storeys]
        return self._designer.analysed(_with(rules.building, keys)) if any(keys) else rules

    def _resized(self, members: Members) -> Members:
        members = dict(members)
        for dissipative in (True, False):
            parts = self._analysed(members).parts
            even = self._even_members(parts[MAIN]) if dissipative and parts[MAIN].uniform else {}
            for group in (g for g in self._groups if (g.role == parts[g.part].roles[0]) == dissipative):
                members[group] = even.get(group) or self._lightest(parts[group.part], group, members)
        return members

    def _even_members(self, rules: FrameRules) -> Members:
        groups, design = self._groups[: len(self._building.storey)], self._building.design

        def candidates(group: MemberGroup) -> Iterator[Candidate]:
            for size in (size for size in self._stock[group] if self._suits(rules, group, size)):
                shortfall = max(self._least[group] / group.sizing.stiffness(size) - 1, 0.0)
                cost = group.cost(size) * (1 + _SHORTFALL_COST * shortfall)
                width = group.sizing.narrowing_width(size) if design.detailing else 0.0
                yield Candidate(size, group.sizing.reserve(rules, group.storeys[0], size), cost, width)

        chosen = choose_evenly([list(candidates(group)) for group in groups], design.omega_spread)
        self._uneven_rounds += chosen is None
        return dict(zip(groups, chosen or (), strict=False))

    def _lightest(self, rules: FrameRules, group: MemberGroup, members: Members) -> Size:
        fitting = list(filter(group.fit(members, self._building), self._stock[group])) or self._stock[group][-1:]
        sizes = [size for size in fitting if group.sizing.stiffness(size) >= self._least[group]] or fitting[-1:]
        found = next((size for size in sizes if self._suits(rules, group, size)), None)
        return found or min(sizes, key=lambda size: _worst_ratio(rules, group, size))

    def _suits(self, rules: FrameRules, group: MemberGroup, size: Size) -> bool:
        passes = all(group.sizing.passes(rules, index, size) for index in group.storeys)
        return passes and self._is_sensible(rules, group, size)

    def _is_sensible(self, rules: FrameRules, group: MemberGroup, size: Size) -> bool:
        return not self._building.design.detailing or all(
            group.sizing.is_sensible(rules, i, size) for i in group.storeys
        )

    def _stiffen(self, members: Members, rules: AnalysedBuilding) -> bool:
        """Returns whether any bound was raised. A member that could not meet its last bound is passed over."""
        excess = np.zeros(len(self._building.storey))
        for one in (one for one in rules.failed if one.kind in STIFFNESS_RULES):
            at = slice(one.storey - 1, one.storey) if one.storey else slice(None)
            excess[at] = np.maximum(excess[at], one.ratio - 1)
        free = [g for g in self._groups if self._least[g] <= g.sizing.stiffness(members[g]) < self._stiffest[g]]
        if not (excess.any() and free):
            return False
        gains = np.array([self._gain(rules.parts[group.part], group) for group in free])
        for storey in np.flatnonzero(excess):
            for group, gain in zip(free, gains[:, storey], strict=True):
                if gain >= _WORTHWHILE * gains[:, storey].max():
                    wanted = group.sizing.stiffness(members[group]) * (1 + min(excess[storey], 0.3))
                    self._least[group] = max(self._least[group], min(wanted, self._stiffest[group]))
        return True

    def _gain(self, rules: FrameRules, group: MemberGroup) -> Array:
        """For each storey. A member in bending gains stiffness about as the square of its weight."""
        if preference := group.sizing.scaling_preference:
            return preference * self._gain_of_scaling(rules, group)
        power = 2 if group.sizing.bends else 1
        shares = np.sum([rules.drift_shares(group.role, index) for index in group.storeys], axis=0)
        return power * shares / sum(rules.volume_m3(group.role, index) for index in group.storeys)

    def _gain_of_scaling(self, rules: FrameRules, group: MemberGroup) -> Array:
        """The spread of Omega ties the storeys together, so the whole frame grows, and with it its stiffness."""
        storeys = range(len(self._building.storey))
        members = [(role, index) for role in rules.roles for index in storeys]
        shares = np.sum([rules.drift_shares(*one) for one in members], axis=0)
        return np.where(np.isin(storeys, group.storeys), shares / sum(rules.volume_m3(*one) for one in members), 0.0)

    def _keep_the_stiffer(self, before: Members, members: Members, rules: AnalysedBuilding) -> None:
        """Of members that swing between two sections, and fail."""
        failing = {(one.member, one.storey - 1) for one in rules.failed}
        uneven = any(one.kind is Rule.OMEGA_SPREAD for one in rules.failed)
        for number, group in enumerate(self._groups):
            if (uneven and number < len(self._building.storey)) or any(
                (group.key, i) in failing for i in group.storeys
            ):
                self._least[group] = max(
                    self._least[group], *(group.sizing.stiffness(m[group]) for m in (before, members))
                )

    def _trimmed(self, members: Members, rules: AnalysedBuilding) -> tuple[Members, AnalysedBuilding]:
        while True:
            start = rules
            for group in self._groups:
                for lighter in self._lighter(members, rules.parts[group.part], group):
                    tried = self._judged(lighter)
                    if not tried.failed and all(
                        self._is_sensible(tried.parts[g.part], g, s) for g, s in lighter.items()
                    ):
                        members, rules = lighter, tried
                        break
            if rules is start:
                return members, rules

    def _lighter(self, members: Members, rules: FrameRules, group: MemberGroup) -> Iterator[Members]:
        """The two stiffest of the lighter sections that fit, and pass under the present forces."""
        fits = group.fit(members, self._building)
        dearest = group.cost(members[group]) * (1 - 1e-7)
        sizes = [size for size in self._stock[group] if group.cost(size) < dearest and fits(size)]
        sizes.sort(key=lambda size: -group.sizing.stiffness(size))
        for size in [size for size in sizes[:_TRIM_REACH] if self._suits(rules, group, size)][:2]:
            changed = members | {group: size}
            if all(other.fit(changed, self._building)(own) for other, own in changed.items()):
                yield changed

    def _sized_by(self, members: Members, rules: AnalysedBuilding) -> Verification:
        """Of the rules that ask for more steel, the one nearest its limit. Slenderness asks at the lightest brace."""
        lightest = {(g.key, g.storeys[0] + 1) for g in self._groups if members[g] == self._stock[g][0]}
        asking = [
            one
            for one in rules.checks
            if one.kind in (*STIFFNESS_RULES, *STRENGTH_RULES)
            or (one.kind is Rule.MOST_SLENDERNESS and (one.member, one.storey) in lightest)
        ]
        return max(asking, key=lambda one: one.ratio)

    def _limits(self, members: Members, rules: AnalysedBuilding) -> Iterator[str]:
        """What keeps a dissipative member at the end of its range from going further."""
        for group in reversed(self._groups[: len(self._building.storey)]):
            size, allowed, index = members[group], self._stock[group], group.storeys[0]
            if size in (allowed[0], allowed[-1]):
                whole, is_heaviest = self._whole_stock[group], size == allowed[-1]
                beyond = whole[whole.index(size) + 1 :] if is_heaviest else whole[: whole.index(size)]
                checks = (one for other in beyond for one in group.sizing.checks(rules.main, index, other))
                blocking = Counter(one.rule for one in checks if one.fails and one.kind not in STRENGTH_RULES)
                limit = blocking.most_common(1)[0][0] if blocking else "the catalogue"
                further, name = "heavier" if is_heaviest else "lighter", group.sizing.name(size)
                yield f"against {limit}: storey {index + 1} can take no {further} {group.role} than {name}"


def _with(building: Building, keys: Sequence[dict[str, Any]]) -> Building:
    storeys = tuple(storey.model_copy(update=own) for storey, own in zip(building.storey, keys, strict=True))
    return building.model_copy(update={"storey": storeys})


def _worst_ratio(rules: FrameRules, group: MemberGroup, size: Size) -> float:
    return max(one.ratio for index in group.storeys for one in group.sizing.checks(rules, index, size))
