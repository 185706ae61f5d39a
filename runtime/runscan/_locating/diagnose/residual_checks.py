"""What the phases leave unexplained: outliers, and correlation."""

from itertools import pairwise
from math import exp, log
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Bits, Floats
from ..estimate.autocorrelation import lag1_correlation
from ..estimate.outliers import fences
from ..segment.outline import Outline
from ..segment.partition import segment_means, variance_inflation

# None of these moves a row: see test_residual_checks.py.
_GROSS_RESIDUAL = 20.0  # in mean sizes of a residual: it counts in no correlation
_MIN_SCATTER = 0.05  # of a regime, over that of the whole series
_NEGLIGIBLE_SHARE = 2e-4  # of the variance: the correlation of so little is of no concern

# Changes are beyond what the correlation could make, if all of these hold.
_MILD_INFLATION = 2.8  # it inflates a mean's variance by less than this
_MIN_MEAN_LENGTH = 25  # the phases are this long on average, so that they cannot have absorbed it
_MIN_EXPLAINED = 6.0  # each explains this many times log n of the inflated residual variance
_MIN_LIKELIHOOD_GAIN = 3.5  # each adds this times log n to twice the log-likelihood of wandering


class ResidualChecks(NamedTuple):
    """`expected` is the level at each value, cycle included. `is_outlier` marks the outliers.

    `correlation` is that of the residuals at lag 1, and `stands_out` says that it is far too weak
    to have made the changes.
    """

    expected: Floats
    is_outlier: Bits
    correlation: float
    stands_out: bool


def check_residuals(values: Floats, found: Outline) -> ResidualChecks:
    n, count = len(values), len(found.partition.sloped)
    winsorized, unit, resid = found.winsorized, found.unit, found.resid
    sizes = np.abs(resid)
    least = _MIN_SCATTER * float(sizes.sum()) / n + 1e-30
    usual = np.maximum(segment_means(sizes, found.regimes), least)
    # A phase may scatter more than its regime, as the higher levels of skewed data do.
    widths = np.maximum(segment_means(sizes, found.partition.ends) / usual, 1.0)
    narrowed, level = found.narrowed, winsorized - unit * resid
    is_outlier = _outliers((narrowed - level) / widths, winsorized != narrowed, found)
    is_outlier |= found.faults
    expected = level + np.where(found.faults, 0.0, values - narrowed)

    variance = float(found.deseasonalized.dot(found.deseasonalized)) / n
    left = float(resid.dot(resid)) / n
    if left < _NEGLIGIBLE_SHARE * variance:
        return ResidualChecks(expected, is_outlier, 0.0, True)
    standard = resid / (usual * widths)
    # `winsorized` copies a neighbour there.
    standard[found.faults | (np.abs(narrowed - winsorized) > _GROSS_RESIDUAL * unit * usual)] = 0.0
    inflation = variance_inflation(standard, count)
    stands_out = _is_mild(inflation, n, count, variance, left) and _outdoes_wandering(found)
    return ResidualChecks(expected, is_outlier, lag1_correlation(standard), stands_out)


def _is_mild(inflation: float, n: int, count: int, variance: float, left: float) -> bool:
    """Whether the correlation is slight beside `count` phases that leave `left` of the variance."""
    is_ample = (variance - left) * n > _MIN_EXPLAINED * count * log(n) * inflation * left
    return inflation < _MILD_INFLATION and n >= _MIN_MEAN_LENGTH * count and is_ample


def _outdoes_wandering(found: Outline) -> bool:
    """Whether the phases foretell each value better than the value before it does alone.

    Phases take up the swings of a random walk, and leave residuals that only look mild.
    """
    n, count = len(found.resid), len(found.partition.sloped)
    ratio = exp(_MIN_LIKELIHOOD_GAIN * count * log(n) / n)
    return _innovation_squares(found.deseasonalized) > ratio * _innovation_squares(found.resid)


def _innovation_squares(x: Floats) -> float:
    """The sum of squares that a regression of each value on the one before leaves."""
    now, before = x[1:], x[:-1]
    return float(now.dot(now)) - float(now.dot(before)) ** 2 / (float(before.dot(before)) or 1.0)


def _outliers(resid: Floats, lone: Bits, found: Outline) -> Bits:
    """The values that stand apart from their neighbours, and beyond the fences of their regime."""
    if lone.any():
        for start, stop in pairwise(found.regimes):
            own = resid[start:stop]
            low, high = fences(np.sort(own), found.step)
            lone[start:stop] &= (own < low) | (own > high)
    return lone
