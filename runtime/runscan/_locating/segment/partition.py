"""A partition into flat and sloped segments, and what it explains."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats, Positions
from ..estimate.autocorrelation import lag1_correlation

_ROUNDING = 1e-12  # a sum of squares that only rounding leaves, in a series with the variance 1

# Moves "Curves and wandering": random walk.
_MAX_CORRELATION = 0.95
# Moves "Autocorrelation": 0.3.
_CLEAR_Z = 1.3  # standard errors, for a correlation to be allowed for


class Partition(NamedTuple):
    """Segment i is `ends[i]:ends[i + 1]`."""

    ends: list[int]
    sloped: list[bool]

    @property
    def is_unchanged(self) -> bool:
        """Whether it tells of no change at all."""
        return self.sloped == [False]


def centred_times(entries: Positions) -> Floats:
    """The places in time, counted from the middle one so that sums of their squares stay exact."""
    return (entries - entries.item(len(entries) // 2)).astype(np.float64)


def segment_means(x: Floats, ends: list[int]) -> Floats:
    """For each value, the mean of its segment."""
    if len(ends) == 2:
        return np.full(len(x), np.add.reduce(x) / len(x))
    bounds = np.array(ends)
    lengths = bounds[1:] - bounds[:-1]
    return np.asarray((np.add.reduceat(x, bounds[:-1]) / lengths).repeat(lengths))


def residuals(
    x: Floats, times: Floats, partition: Partition, weights: Floats | None = None
) -> Floats:
    """`x`, whose variance is near 1, less each segment's mean or least-squares line."""

    def means(terms: Floats) -> Floats:
        if weights is None:
            return segment_means(terms, partition.ends)
        return segment_means(weights * terms, partition.ends) / segment_means(
            weights, partition.ends
        )

    resid = x - means(x)
    if any(partition.sloped):
        offsets = (times - means(times)) * np.repeat(partition.sloped, np.diff(partition.ends))
        resid -= offsets * means(offsets * resid) / np.maximum(means(offsets * offsets), _ROUNDING)
    return resid if float(resid.dot(resid)) > _ROUNDING else np.zeros(len(x))


def variance_inflation(resid: Floats, count: int) -> float:
    """By how much the correlation in the residuals of `count` segments widens a mean's variance.

    It is 1 unless the correlation is fairly clear.
    """
    n, correlation = len(resid), lag1_correlation(resid)
    rho = min(correlation + 2 * count / n, _MAX_CORRELATION)  # each segment takes some of it away
    return (1 + rho) / (1 - rho) if correlation and rho > _CLEAR_Z / sqrt(n) else 1.0
