"""The partition of a series into regimes: stretches over which its scatter keeps one size."""

from math import log

import numpy as np

from ..._base.arrays import Floats
from .optimal_partition import stretches_of
from .partition import inflation_of, piece_means

_SHORTEST = 8
_ROUNDS = 4
_DISPERSION = 0.6  # the variance of a normal residual's size, over its squared mean
_BREVITY = 0.5


def regimes_of(sizes: Floats, least: float, price: float) -> list[int]:
    """The ends of the regimes, by the quasi-likelihood of sizes that vary in proportion to a mean.

    No size counts as less than `least`. `price` is that of a cut, in units of log n.
    """
    n = len(sizes)
    usual = float(np.add.reduce(sizes)) / n
    ends = [0, n]
    if n < 2 * _SHORTEST or not usual:
        return ends
    sizes = np.maximum(sizes, max(least, 0.1 * usual))
    stretches = stretches_of(np.log(sizes), _SHORTEST)
    means = np.maximum(stretches.sums(sizes) / stretches.lengths, 0.1 * usual)
    gains = stretches.lengths * np.log(means) * (-2 / log(n))
    prices = price + _BREVITY * stretches.brevity
    dispersion = _DISPERSION
    for _ in range(_ROUNDS):
        before = ends
        ends = stretches.bounds[stretches.best(gains - dispersion * prices)[1]].tolist()
        if ends == before or len(ends) == 2:
            break
        relative = sizes / piece_means(sizes, ends) - 1
        variance = float(relative.dot(relative)) / n
        dispersion = max(variance * inflation_of(relative, len(ends) - 1), _DISPERSION)
    return ends
