"""Fitting a forecast of each score from those before it.

The candidates are autoregressions, alone or with a fading average for a slow memory under a quick
one. Each is fitted by least squares, and the one with the least penalized deviance is taken.
"""

from itertools import accumulate
from math import log
from typing import NamedTuple

import numpy as np

from .._base.arrays import Floats

_DECAYS = (0.6, 0.8, 0.9, 0.95)
_MOST_LAGS = 8
_READINGS_PER_LAG = 30
_PENALTY = 3.0  # deviance for each weight: with less, chance weights shorten the run length
_LEAST_GAIN = 0.01


class Forecast(NamedTuple):
    """`gain` is the share of a lasting shift that stays in the errors.

    `span` is the number of readings that tell as much of the level as one independent would.
    """

    weights: Floats
    decay: float
    slow_weight: float
    errors: Floats
    gain: float
    span: float


class _Fit(NamedTuple):
    cost: float
    columns: list[int]
    weights: Floats


def fit_forecast(scores: Floats) -> Forecast:
    lags = min(max(len(scores) // _READINGS_PER_LAG, 2), _MOST_LAGS)
    past, present = _past(scores, lags), scores[lags:] - scores[lags:].mean()
    products = past.T @ past + 1e-9 * np.eye(past.shape[1])  # an exact cycle would be singular
    sums = products, past.T @ present, float(present @ present), len(present)
    slow = [[], *([lags + at] for at in range(len(_DECAYS)))]
    fits = [_fit([*range(p), *one], *sums) for p in range(1, lags + 1) for one in slow]
    _, columns, weights = min(fits, key=lambda fit: fit.cost)
    if (total := float(weights.sum())) > 1 - _LEAST_GAIN:  # or a shift would vanish, or turn over
        weights *= (1 - _LEAST_GAIN) / total
    errors = present - past[:, columns] @ weights
    gain = 1 - float(weights.sum())
    span = float(errors.var() / scores.var()) / gain**2
    if columns[-1] < lags:
        return Forecast(weights, 0.0, 0.0, errors, gain, span)
    decay = _DECAYS[columns[-1] - lags]
    return Forecast(weights[:-1], decay, float(weights[-1]), errors, gain, span)


def _past(scores: Floats, lags: int) -> Floats:
    """Centred columns: the score at each lag, then each fading average."""
    columns = [scores[lags - lag : -lag] for lag in range(1, lags + 1)]
    columns += [_fading_average(scores, decay)[lags:-1] for decay in _DECAYS]
    past: Floats = np.column_stack(columns)
    past -= past.mean(axis=0)
    return past


def _fading_average(scores: Floats, decay: float) -> Floats:
    faded = accumulate(scores.tolist(), lambda old, new: new + decay * (old - new), initial=0.0)
    return np.fromiter(faded, float)


def _fit(columns: list[int], products: Floats, crossed: Floats, squares: float, n: int) -> _Fit:
    weights = np.linalg.solve(products[np.ix_(columns, columns)], crossed[columns])
    left = max(squares - float(weights @ crossed[columns]), 1e-9)
    return _Fit(n * log(left) + _PENALTY * len(columns), columns, np.asarray(weights, float))
