"""Performance groups of FEMA P695. By default the mean must reach ACMR10%, and each member ACMR20%."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from huntfill.assessment import bootstrap
from huntfill.assessment.bootstrap import Interval
from huntfill.assessment.collapse import CollapseAssessment
from huntfill.assessment.settings import Scaling
from huntfill.quantities import Array
from huntfill.standards import p695

_WithInterval = Literal["mean_acmr", "margin"]


@dataclass(frozen=True)
class GroupMargin:
    """A group's verdict under one way of scaling the records."""

    mean_acmr: float
    margin: float
    passed: bool | None
    within_noise: bool


@dataclass(frozen=True)
class GroupAtDrift:
    """A group's verdict with collapse taken at this drift."""

    drift: float
    mean_acmr: float
    acmr_required: float
    margin: float
    passed: bool | None
    within_noise: bool
    rough: bool  # too few runs of some member lie near this drift


@dataclass(frozen=True)
class GroupAssessment:
    """The verdict on a performance group.

    Attributes
    ----------
    members, failing_members : tuple of str
        The second are those below what is required of each.
    mean_acmr, acmr_required, acmr_10 : float
        The mean adjusted collapse margin ratio, what is required of it, and what would be at a probability of 10%.
    probability : float
        Of collapse at the MCE, that the mean is held to. Each member is held to twice as much.
    members_required : dict of str to float
        The ACMR that this asks of each.
    margin : float
        The least ratio of an ACMR to what is required of it. At 1 or more the group passes.
    passed, within_noise : bool
        The verdict, and whether the interval of the margin spans it. None if the members' stripes leave it open.
    mean_overstrength : float
    intervals : dict
        Bounds of "mean_acmr" and "margin".
    scalings : dict
        The `mean_acmr`, `margin` and verdict under "per-record" and "p695" scaling, in Sa(T1).
    by_collapse_drift : tuple
        The same with collapse taken at each `drift`.

    Examples
    --------
    >>> [group.members for group in results.groups.values()]
    [('xbf3',)]
    """

    members: tuple[str, ...]
    mean_acmr: float
    acmr_10: float
    failing_members: tuple[str, ...]
    margin: float
    passed: bool | None
    within_noise: bool
    mean_overstrength: float
    intervals: dict[_WithInterval, Interval]
    # Results up to release 0.2.0 lack these. They were judged at 10% and 20%.
    probability: float = 0.1
    acmr_required: float = 0.0
    members_required: dict[str, float] = field(default_factory=dict)
    scalings: dict[Scaling, GroupMargin] = field(default_factory=dict)
    by_collapse_drift: tuple[GroupAtDrift, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "acmr_required", self.acmr_required or self.acmr_10)


def _required_of_the_mean(members: Mapping[str, CollapseAssessment], probability: float) -> float:
    return p695.acceptable_ACMR(float(np.mean([member.beta_total for member in members.values()])), probability)


def _required_of_each(members: Mapping[str, CollapseAssessment], probability: float) -> dict[str, float]:
    return {name: p695.acceptable_ACMR_of_a_member(one.beta_total, probability) for name, one in members.items()}


def group_margin(members: Mapping[str, CollapseAssessment], acmr: Array, probability: float) -> Array:
    """`acmr` has a column for each member."""
    each = acmr / np.array(list(_required_of_each(members, probability).values()))
    return np.minimum(acmr.mean(axis=-1) / _required_of_the_mean(members, probability), each.min(axis=-1))


def assess_group(
    members: Mapping[str, CollapseAssessment],
    overstrengths: Mapping[str, float],
    resampled_acmr: Mapping[str, Array],
    level: float,
    probability: float = 0.1,
    acmr_bounds: Mapping[str, Interval] | None = None,
) -> GroupAssessment:
    """`resampled_acmr` must go together row by row. It is empty for a member that has no interval.

    `acmr_bounds` give the verdict where an ACMR is not known, if that is the same anywhere between them.
    """
    acmr, required = np.array([member.acmr for member in members.values()]), _required_of_each(members, probability)
    margin = float(group_margin(members, acmr, probability))
    least, most = np.array([acmr_bounds[name] for name in members]).T if acmr_bounds else (acmr, acmr)
    failing = tuple(name for name, high in zip(members, most, strict=True) if high < required[name])
    at_worst, at_best = (float(group_margin(members, bound, probability)) for bound in (least, most))
    passed = False if failing or at_best < 1 else True if at_worst >= 1 else None
    draws = all(len(resampled_acmr[name]) for name in members)
    intervals: dict[_WithInterval, Interval] = {}
    if draws:
        samples = np.column_stack([resampled_acmr[name] for name in members])
        intervals = {
            "mean_acmr": bootstrap.interval(samples.mean(axis=1), level),
            "margin": bootstrap.interval(group_margin(members, samples, probability), level),
        }
    return GroupAssessment(
        members=tuple(members),
        mean_acmr=float(acmr.mean()),
        acmr_10=_required_of_the_mean(members, 0.1),
        failing_members=failing,
        margin=margin,
        passed=passed,
        within_noise=passed is not None and (not draws or intervals["margin"][0] < 1 <= intervals["margin"][1]),
        mean_overstrength=float(np.mean([overstrengths[name] for name in members])),
        intervals=intervals,
        probability=probability,
        acmr_required=_required_of_the_mean(members, probability),
        members_required=required,
    )
