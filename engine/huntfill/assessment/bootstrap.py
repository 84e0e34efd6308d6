"""Record-to-record sampling error, as draws of what the true fragility may be.

Resampling the records themselves gives intervals that are far too short for a few stations. Instead the campaign is
simulated on the fitted lognormal, with its censoring or stripes and the correlation within its stations. Each
simulation's errors, in units of its own dispersion, are then taken off the real estimate. For the mean of a normal
sample, that is Student's interval.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from huntfill.assessment.fragility import SIDES, Estimate, Estimator, Evidence, Lognormal, Stripes, estimate
from huntfill.assessment.settings import AssessmentSettings
from huntfill.quantities import Array

Interval = tuple[float, float]

_FEWEST_STATIONS = 3
_STATIONS_THAT_SUFFICE = 10  # for their sums alone to show how two frames go together
_BATCH_VALUES = 2_000_000
_MOST_SIMULATIONS = 20  # for each draw: a simulation that has no fit is replaced
_LARGEST_BETA = 3.0


@dataclass(frozen=True, eq=False)
class Fragility:
    """Of one limit state: what was seen, the best estimate, and draws of the truth if they can be had."""

    evidence: Evidence
    best: Estimate
    draws: Estimate | None

    @classmethod
    def of(cls, evidence: Evidence, stations: Sequence[str], settings: AssessmentSettings) -> Fragility:
        drawn = _draws(evidence, stations, settings.estimator, settings.resamples, settings.seed)
        return cls(evidence, estimate(evidence, settings.estimator), drawn)

    @property
    def is_fixed(self) -> bool:
        """Stripes may fix no fragility."""
        return bool(np.isfinite(self.best.beta))

    def dispersed(self, ratio: float) -> Fragility:
        return replace(self, best=self.best.dispersed(ratio), draws=self.draws and self.draws.dispersed(ratio))

    def widened(self, factors: Array) -> Fragility:
        """With a further factor on each draw's capacities."""
        return replace(self, draws=self.draws and self.draws.scaled(factors))


def _draws(evidence: Evidence, stations: Sequence[str], estimator: Estimator, count: int, seed: int) -> Estimate | None:
    """Draws of one seed and the same stations go together row by row, across models and limit states.

    None with too few stations, or without a fit.
    """
    names, station_of = np.unique(stations, return_inverse=True)
    found, fit = estimate(evidence, estimator), evidence.fits.first()
    if not count or len(names) < _FEWEST_STATIONS or fit is None or not np.isfinite(found.beta):
        return None
    scores = evidence.scores(fit)
    simulated = _simulate(evidence, fit, scores, station_of, estimator, count, np.random.default_rng([seed, 1]))
    if simulated is None:
        return None
    again, fitted_betas = simulated
    scale = fit.beta / fitted_betas * _for_lost_freedom(len(names) - 1, evidence.bracketed_share)
    fractiles = found.fractiles_g / _error(again.fractiles_g / fit.median_g / np.exp(fit.beta * SIDES), scale[:, None])
    beta = np.minimum(found.beta * fit.beta / np.maximum(again.beta, 1e-9), _LARGEST_BETA)
    drawn = Estimate(fractiles, found.median_g / _error(again.median_g / fit.median_g, scale), beta)
    return drawn.rows(np.argsort(drawn.median_g)[_shared_ranks(scores, station_of, count, seed)])


def _for_lost_freedom(freedom: int, bracketed_share: float) -> float:
    """The simulations take the fit's word for where the bounds cut the capacities, and with few stations that is too
    sure. So, as in survival analysis, only the records that were seen to collapse count as degrees of freedom.
    """
    return float(stdtrit(freedom * max(bracketed_share, 0.5), 0.95) / stdtrit(freedom, 0.95))


def _error(ratio: Array, scale: Array) -> Array:
    return np.exp(np.clip(np.log(ratio) * scale, -10, 10))


def _simulate(
    evidence: Evidence,
    fit: Lognormal,
    scores: Array,
    station_of: NDArray[np.intp],
    estimator: Estimator,
    count: int,
    chance: np.random.Generator,
) -> tuple[Estimate, Array] | None:
    values_each = evidence.exceeded.size if isinstance(evidence, Stripes) else len(evidence)
    batch, kept = max(1, min(count, _BATCH_VALUES // values_each)), []
    for _ in range(_MOST_SIMULATIONS * count // batch):
        rho = _correlations(scores, station_of, batch, chance)[:, None]
        common = chance.standard_normal((batch, station_of.max() + 1))[:, station_of]
        z = np.sqrt(rho) * common + np.sqrt(1 - rho) * chance.standard_normal(common.shape)
        repeated = evidence.repeated_on(fit.median_g * np.exp(fit.beta * z))
        columns = np.column_stack([*repeated.estimates(estimator), repeated.fits.beta])
        kept.append(columns[np.isfinite(columns).all(axis=1)])
        if sum(map(len, kept)) >= count:
            rows = np.concatenate(kept)[:count]
            return Estimate(rows[:, :3], rows[:, 3], rows[:, 4]), rows[:, 5]
    return None


def _correlations(scores: Array, station_of: NDArray[np.intp], count: int, chance: np.random.Generator) -> Array:
    """Draws of the correlation between a station's components, by a one-way analysis of variance."""
    sizes, total = np.bincount(station_of), len(scores)
    stations = len(sizes)
    if stations == total:
        return np.zeros(count)
    means = np.bincount(station_of, scores) / sizes
    between = sizes @ (means - scores.mean()) ** 2 / (stations - 1)
    within = ((scores - means[station_of]) ** 2).sum() / (total - stations)
    ratio = between / max(within, 1e-12) / chance.f(stations - 1, total - stations, count)
    size = (total - sizes @ sizes / total) / (stations - 1)
    # Scores of censored records and stripes keep only part of the variance, and as much of the correlation.
    return np.clip((ratio - 1) / (ratio + size - 1) / np.clip(scores.var(), 0.1, 1), 0, 1)


def _shared_ranks(scores: Array, station_of: NDArray[np.intp], count: int, seed: int) -> NDArray[np.intp]:
    """How strong the frame looks under the same random weights of the stations.

    The sums of a few stations can by chance set two like frames against each other, so that their errors would cancel
    in a group's mean. Their components are then weighed too: with the fewest stations, as if each stood alone.
    """
    sizes, centred = np.bincount(station_of), scores - scores.mean()
    sums, chance = np.bincount(station_of, centred), np.random.default_rng(seed)
    looks = np.array([chance.standard_normal(len(sums)) @ sums for _ in range(count)])
    if share := np.interp(len(sums), (_FEWEST_STATIONS, _STATIONS_THAT_SUFFICE), (1.0, 0.0)):
        within = (centred - (sums / sizes)[station_of]) * np.sqrt(share * sizes[station_of])
        looks += chance.standard_normal((count, len(within))) @ within
    return np.argsort(np.argsort(looks))


def interval(values: Array, level: float) -> Interval:
    low, high = np.quantile(values, [(1 - level) / 2, (1 + level) / 2])
    return float(low), float(high)
