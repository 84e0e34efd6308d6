"""The search for each candidate's parameters, and the choice among the candidates.

Parameters are mapped to a unit box. Each candidate starts from a guess and from the best of a fixed Sobol sequence
about it, and a pair also from its laws as they were fitted alone. Bounded least squares takes a few steps from each
start, and goes on from the best. Effort is counted in trials and not in seconds, so the answer is always the same.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import least_squares
from scipy.stats import qmc

from huntfill.devices.candidates import Candidate, Form, Parameter, Scales, law_name
from huntfill.devices.device import Material
from huntfill.devices.misfit import Driver, Errors, Target
from huntfill.quantities import Array

NEARLY_THE_BEST = 0.01  # of the peak force
_SOBOL_POINTS, _SOBOL_SPREAD = 64, 0.6
_FIRST_STEPS, _LAST_STEPS = 8, 40
_FINALISTS = 4  # among the pairs
_PAIR_STEPS = 40_000  # the pairs that are tried, times the steps of one trial
_DIFFERENCE = 1e-3
_STIFFNESS_WEIGHT = 0.03
_WILD = 10.0  # the residual of a law that gives no number
_DIGITS = 6


@dataclass(frozen=True, eq=False)
class Problem:
    targets: Sequence[Target]
    shares: Sequence[float]  # of each in the sum of squares
    judges: int  # the first so many grade a law; the others only pull on it
    scales: Scales
    stiffnesses: tuple[float, float]  # the least and the greatest that were measured


@dataclass(frozen=True, eq=False)
class FittedLaw:
    candidate: Candidate
    point: Array  # its parameters, in the unit box
    misfit: float  # the root of the sum of squares
    errors: Errors  # on the thinned rows of the test that it follows worst
    materials: tuple[Material, ...]
    stiffness: float

    @property
    def name(self) -> str:
        return law_name(self.candidate)

    @property
    def parameters(self) -> int:
        return len(self.point)


class _Trial:
    """One candidate on one problem."""

    def __init__(self, candidate: Candidate, problem: Problem, drive: Driver) -> None:
        self.candidate, self.problem, self.drive = candidate, problem, drive
        self._responses = lru_cache(maxsize=4)(self._drive)  # a difference in one law leaves the other as it was

    def _drive(self, material: Material) -> list[Array]:
        return [target.response(self.drive, [material]) for target in self.problem.targets]

    def values(self, point: Array) -> list[dict[str, float]]:
        places = iter(point.tolist())
        return [{one.name: _value(one, next(places)) for one in form.parameters} for form in self.candidate]

    def point(self, values: Sequence[dict[str, float]], shares: Sequence[float]) -> Array:
        return np.array([
            _place(one, own.get(one.name, one.start) * (share if one.is_shared else 1))
            for form, own, share in zip(self.candidate, values, shares, strict=True)
            for one in form.parameters
        ])  # fmt: skip

    def _arguments(self, point: Array) -> Iterator[tuple[str, tuple[float, ...]]]:
        for form, values in zip(self.candidate, self.values(point), strict=True):
            yield form.material, form.arguments(values, self.problem.scales)

    def _forces(self, point: Array) -> list[Array]:
        each = [self._responses((name, 1, *arguments)) for name, arguments in self._arguments(point)]
        return [np.sum(forces, axis=0) for forces in zip(*each, strict=True)]

    def _stiffness(self, point: Array) -> float:
        return sum(values["stiffness"] for values in self.values(point)) * self.problem.scales.stiffness

    def residuals(self, point: Array) -> Array:
        """Fat loops hardly fix the elastic stiffness, yet it sets a frame's period: so it is drawn to the measured."""
        problem, stiffness = self.problem, self._stiffness(point)
        low, high = problem.stiffnesses
        parts = [
            math.sqrt(share) * target.residuals(force)
            for target, share, force in zip(problem.targets, problem.shares, self._forces(point), strict=True)
        ]
        found = np.concatenate([*parts, [_STIFFNESS_WEIGHT * math.log(stiffness / min(max(stiffness, low), high))]])
        return found if np.abs(found).max() < _WILD else np.full(len(found), _WILD)

    def misfit(self, point: Array) -> float:
        return float(np.linalg.norm(self.residuals(point)))

    def _jacobian(self, point: Array) -> Array:
        """By differences wide enough to step over a law's small kinks."""
        here, steps = self.residuals(point), np.where(point > 0.5, -_DIFFERENCE, _DIFFERENCE)
        return np.array([self.residuals(point + step) - here for step in np.diag(steps)]).T / steps

    def refined(self, point: Array, steps: int) -> Array:
        return least_squares(self.residuals, point, self._jacobian, (0, 1), ftol=1e-3, xtol=1e-4, max_nfev=steps).x

    def scattered(self, centre: Array) -> list[Array]:
        """The best first."""
        offsets = qmc.Sobol(len(centre), scramble=False).random(_SOBOL_POINTS)[2:] - 0.5
        return sorted(np.clip(centre + _SOBOL_SPREAD * offsets, 0.01, 0.99), key=self.misfit)

    def law(self, point: Array) -> FittedLaw:
        materials: list[Material] = [
            (name, tag, *map(rounded, arguments)) for tag, (name, arguments) in enumerate(self._arguments(point), 1)
        ]
        materials += [("Parallel", 3, 1, 2)] if len(materials) > 1 else []
        judged = zip(self.problem.targets[: self.problem.judges], self._forces(point), strict=False)
        errors = worst([target.errors(force) for target, force in judged])
        stiffness = rounded(self._stiffness(point))
        return FittedLaw(self.candidate, point, self.misfit(point), errors, tuple(materials), stiffness)


def _value(parameter: Parameter, place: float) -> float:
    low, high = parameter.low, parameter.high
    return low * (high / low) ** place if parameter.is_scale else low + (high - low) * place


def _place(parameter: Parameter, value: float) -> float:
    low, high = parameter.low, parameter.high
    place = math.log(value / low) / math.log(high / low) if parameter.is_scale else (value - low) / (high - low)
    return min(max(place, 0.01), 0.99)


def rounded(value: float) -> float:
    return float(f"{value:.{_DIGITS}g}")


def worst(errors: Sequence[Errors]) -> Errors:
    return Errors(*(max(column, key=abs) for column in zip(*errors, strict=True)))


def search(candidates: Sequence[Candidate], problem: Problem, drive: Driver) -> list[FittedLaw]:
    """Pairs are left out if a law alone is so close that none could be chosen over it."""
    laws, alone = [], dict[Form, dict[str, float]]()
    for trial in (_Trial(candidate, problem, drive) for candidate in candidates if len(candidate) == 1):
        guess = trial.point([{}], [1.0])
        point = trial.refined(_best_start(trial, [guess, *trial.scattered(guess)[:3]]), _LAST_STEPS)
        alone[trial.candidate[0]] = trial.values(point)[0]
        laws.append(trial.law(point))
    if any(law.misfit <= NEARLY_THE_BEST for law in laws):
        return laws
    pairs = [_Trial(candidate, problem, drive) for candidate in _affordable_pairs(candidates, laws, problem)]
    started = sorted(((one, _pair_start(one, alone)) for one in pairs), key=lambda pair: pair[0].misfit(pair[1]))
    for rank, (trial, point) in enumerate(started):
        laws.append(trial.law(trial.refined(point, _LAST_STEPS if rank < _FINALISTS else _FIRST_STEPS)))
    return laws


def polished(law: FittedLaw, problem: Problem, drive: Driver) -> FittedLaw:
    """A few more steps, on a finer problem with the same scales."""
    trial = _Trial(law.candidate, problem, drive)
    return trial.law(trial.refined(law.point, _FIRST_STEPS))


def _affordable_pairs(candidates: Sequence[Candidate], alone: Sequence[FittedLaw], problem: Problem) -> list[Candidate]:
    """On very long tests, only those whose laws did best alone."""
    misfits = {law.name: law.misfit for law in alone}
    pairs: list[Candidate] = [candidate for candidate in candidates if len(candidate) == 2]
    pairs.sort(key=lambda pair: sum(misfits.get(form.material, 0.0) for form in pair))
    return pairs[: max(2, _PAIR_STEPS // sum(len(target.path) for target in problem.targets))]


def _pair_start(trial: _Trial, alone: dict[Form, dict[str, float]]) -> Array:
    first, second = (alone.get(form, {}) for form in trial.candidate)
    starts = [trial.point([first, {}], [0.8, 0.2]), trial.point([{}, second], [0.2, 0.8])]
    if trial.candidate[0] is trial.candidate[1]:
        starts.pop()
    return _best_start(trial, [*starts, trial.scattered(trial.point([first, second], [0.5, 0.5]))[0]])


def _best_start(trial: _Trial, starts: Sequence[Array]) -> Array:
    return min((trial.refined(start, _FIRST_STEPS) for start in starts), key=trial.misfit)


def simplest(laws: Sequence[FittedLaw]) -> FittedLaw:
    """The fewest parameters among those of the best grade that are nearly the best of that grade."""
    graded = next(
        found for grade in ("good", "fair", "poor") if (found := [law for law in laws if law.errors.grade == grade])
    )
    best = min(law.misfit for law in graded)
    near = (law for law in graded if law.misfit <= best + NEARLY_THE_BEST)
    return min(near, key=lambda law: (law.parameters, law.misfit))
