"""The partition of a series into regimes: stretches over which its scatter keeps one size."""

from math import log

import numpy as np

from ..._base.arrays import Floats
from .optimal_partition import candidate_segments
from .partition import segment_means, variance_inflation

# These move "Whole accounts": spread.
_MIN_LENGTH = 8
_DISPERSION = 0.6  # the variance of a normal residual's size, over its squared mean
_MIN_SIZE = 0.1  # of the mean size: the logarithm would make much of less
# Moves "Single changes": spread × 4.
_SHORTNESS_PENALTY = 0.5
# Moves "Curves and wandering": random walk with drift.
_MAX_ROUNDS = 4


def segment_spread(
    sizes: Floats, min_residual: float, penalty: float, block: float = 1.0
) -> list[int]:
    """The ends of the regimes, by the quasi-likelihood of sizes that vary in proportion to a mean.

    No size counts as less than `min_residual`. `penalty` is that of a cut, in units of log n.
    Each size is the mean of a `block` of values.
    """
    n = len(sizes)
    usual = float(np.add.reduce(sizes)) / n
    ends = [0, n]
    if n < 2 * _MIN_LENGTH or not usual:
        return ends
    sizes = np.maximum(sizes, max(min_residual, _MIN_SIZE * usual))
    segments = candidate_segments(np.log(sizes), _MIN_LENGTH)
    means = np.maximum(segments.sums(sizes) / segments.lengths, _MIN_SIZE * usual)
    gains = segments.lengths * np.log(means) * (-2 / log(n))
    penalties = penalty + _SHORTNESS_PENALTY * segments.shortness
    dispersion = least = _DISPERSION / block
    for _ in range(_MAX_ROUNDS):
        before = ends
        ends = segments.bounds[segments.best(gains - dispersion * penalties)[1]].tolist()
        if ends == before or len(ends) == 2:
            break
        relative = sizes / segment_means(sizes, ends) - 1
        variance = float(relative.dot(relative)) / n
        dispersion = max(variance * variance_inflation(relative, len(ends) - 1), least)
    return ends
