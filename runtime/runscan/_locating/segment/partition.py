"""A partition into flat and sloped pieces, and what it explains."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats, Positions
from ..estimate.autocorrelation import lag_one

_DUST = 1e-12  # a sum of squares that only rounding leaves, in a series with the variance 1


class Pieces(NamedTuple):
    """Piece i is `ends[i]:ends[i + 1]`."""

    ends: list[int]
    sloped: list[bool]

    @property
    def is_blank(self) -> bool:
        """Whether it tells of no change at all."""
        return self.sloped == [False]


def times_of(entries: Positions) -> Floats:
    """The places in time, counted from the middle one so that sums of their squares stay exact."""
    return (entries - entries.item(len(entries) // 2)).astype(np.float64)


def piece_means(x: Floats, ends: list[int]) -> Floats:
    """For each value, the mean of its piece."""
    if len(ends) == 2:
        return np.full(len(x), np.add.reduce(x) / len(x))
    bounds = np.array(ends)
    lengths = bounds[1:] - bounds[:-1]
    return np.asarray((np.add.reduceat(x, bounds[:-1]) / lengths).repeat(lengths))


def residuals(x: Floats, times: Floats, pieces: Pieces, weights: Floats | None = None) -> Floats:
    """`x`, whose variance is near 1, less each piece's mean or least-squares line."""

    def means(terms: Floats) -> Floats:
        if weights is None:
            return piece_means(terms, pieces.ends)
        return piece_means(weights * terms, pieces.ends) / piece_means(weights, pieces.ends)

    rest = x - means(x)
    if any(pieces.sloped):
        offsets = (times - means(times)) * np.repeat(pieces.sloped, np.diff(pieces.ends))
        rest -= offsets * means(offsets * rest) / np.maximum(means(offsets * offsets), _DUST)
    return rest if float(rest.dot(rest)) > _DUST else np.zeros(len(x))


def inflation_of(rest: Floats, count: int) -> float:
    """The factor by which correlation in the residuals of `count` pieces widens a mean's variance.

    It is 1 unless the correlation is fairly clear.
    """
    n, correlation = len(rest), lag_one(rest)
    rho = min(correlation + 2 * count / n, 0.95)  # each piece takes some of it away
    return (1 + rho) / (1 - rho) if correlation and rho > 1.3 / sqrt(n) else 1.0
