"""Fragility from IDA capacities or from stripes, with censored records."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import log_ndtr, ndtr

from huntfill.quantities import Array

FRACTILES = (0.16, 0.5, 0.84)


@dataclass(frozen=True)
class Lognormal:
    median_g: float
    beta: float

    def probability(self, im_g: ArrayLike) -> Array:
        return ndtr(np.log(np.asarray(im_g) / self.median_g) / max(self.beta, 1e-12))


@dataclass(frozen=True, eq=False)
class Capacities:
    """One intensity for each record. A censored record is known only to be stronger than that."""

    im_g: Array
    censored: NDArray[np.bool_]

    def __len__(self) -> int:
        return len(self.im_g)

    def fractiles_g(self, records: NDArray[np.intp] | None = None) -> Array:
        """At 16, 50 and 84%, censored records counted at their bound."""
        return np.quantile(self.im_g if records is None else self.im_g[records], FRACTILES)

    def fractiles_are_bounds(self) -> NDArray[np.bool_]:
        """Which fractiles would rise if the censored records were stronger."""
        return np.quantile(np.where(self.censored, 1e12, self.im_g), FRACTILES) > self.fractiles_g() * (1 + 1e-9)

    def empirical(self) -> tuple[Array, Array]:
        """Intensities and the Kaplan-Meier probability of collapse at each."""
        order = np.lexsort((self.censored, self.im_g))
        collapsed = ~self.censored[order]
        standing = np.cumprod(1 - collapsed / np.arange(len(order), 0, -1))
        return self.im_g[order][collapsed], 1 - standing[collapsed]

    def maximum_likelihood(self) -> Lognormal | None:
        """None with fewer than two different collapses."""
        seen, bounds = np.log(self.im_g[~self.censored]), np.log(self.im_g[self.censored])
        if len(set(seen)) < 2:
            return None
        if not bounds.size:
            return Lognormal(math.exp(seen.mean()), float(seen.std()))

        def log_likelihood(mean: float, beta: float) -> float:
            exact = -0.5 * np.sum(((seen - mean) / beta) ** 2) - len(seen) * math.log(beta)
            return exact + np.sum(log_ndtr((mean - bounds) / beta))

        return _maximise(log_likelihood, float(seen.mean()))


@dataclass(frozen=True, eq=False)
class Stripes:
    """A row for each record and a column for each level: 1 if it exceeded the limit, 0 if not, NaN if undecided."""

    levels_g: Array
    exceeded: Array

    def __len__(self) -> int:
        return len(self.exceeded)

    def empirical(self) -> tuple[Array, Array]:
        decided = np.isfinite(self.exceeded).sum(axis=0)
        return self.levels_g[decided > 0], np.nansum(self.exceeded, axis=0)[decided > 0] / decided[decided > 0]

    def maximum_likelihood(self, records: NDArray[np.intp] | None = None) -> Lognormal | None:
        """Binomial likelihood. None unless collapses and survivals overlap and collapses grow with intensity."""
        table = self.exceeded if records is None else self.exceeded[records]
        failed, stood, logs = (table == 1).sum(axis=0), (table == 0).sum(axis=0), np.log(self.levels_g)
        if not (failed.any() and stood.any()) or logs[failed > 0].min() >= logs[stood > 0].max():
            return None
        if np.average(logs, weights=failed) <= np.average(logs, weights=stood):
            return None

        def log_likelihood(mean: float, beta: float) -> float:
            return failed @ log_ndtr((logs - mean) / beta) + stood @ log_ndtr((mean - logs) / beta)

        return _maximise(log_likelihood, float(logs.mean()))

    def fractiles_g(self, records: NDArray[np.intp] | None = None) -> Array:
        """The median, and one beta to each side of it; NaN if there is no fit."""
        fit = self.maximum_likelihood(records) or Lognormal(math.nan, math.nan)
        return fit.median_g * np.exp(fit.beta * np.array([-1.0, 0.0, 1.0]))

    def fractiles_are_bounds(self) -> NDArray[np.bool_]:
        return np.zeros(3, bool)


Evidence = Capacities | Stripes


def _maximise(log_likelihood: Callable[[float, float], float], mean: float) -> Lognormal:
    from scipy.optimize import minimize

    best = minimize(
        lambda x: -log_likelihood(x[0], math.exp(x[1])),
        [mean + 0.01, math.log(0.4)],
        method="Nelder-Mead",
        options={"xatol": 1e-6, "fatol": 1e-9, "initial_simplex": [[mean, -1], [mean + 0.3, -1], [mean, -0.5]]},
    )
    return Lognormal(math.exp(min(best.x[0], 50)), math.exp(best.x[1]))


def dispersion(fractiles_g: Array) -> Array:
    """Half the log distance between the 16% and the 84% fractile, along the last axis."""
    return np.log(fractiles_g[..., 2] / fractiles_g[..., 0]) / 2


@dataclass(frozen=True, eq=False)
class IdaCurve:
    """A record's survivals up to its capacity, by rising intensity. Beyond them it is flat, unless censored."""

    im_g: Array
    drift: Array
    censored: bool

    def reaches(self, drift: float) -> tuple[float, bool]:
        """The intensity at which the drift is first reached, and whether that is only a lower bound."""
        im, drifts = np.append(0.0, self.im_g), np.append(0.0, self.drift)
        beyond = np.flatnonzero(drifts >= drift)
        if not beyond.size:
            return float(im[-1]), self.censored
        segment = slice(beyond[0] - 1, beyond[0] + 1)
        return float(np.interp(drift, drifts[segment], im[segment])), False


def capacities_at(curves: Sequence[IdaCurve], drift: float) -> Capacities:
    """For the limit state of reaching this drift or collapsing."""
    im, censored = zip(*(curve.reaches(drift) for curve in curves), strict=True)
    return Capacities(np.array(im), np.array(censored))
