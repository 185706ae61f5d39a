"""What the values before foretell of each value, and what they leave."""

import numpy as np

from ..._base.arrays import Floats

_RIDGE = 1e-9  # of the sum of squares, so that a noiseless series has a solution too


def error_filter(x: Floats, order: int) -> Floats:
    """The weights, from lag 0, that turn centred values into their errors of prediction.

    They are those of least squares: Yule and Walker's are far off for a smooth series.
    """
    n = len(x)
    lagged = [x[order - lag : n - lag] for lag in range(order + 1)]
    sums = np.array([[one.dot(other) for other in lagged] for one in lagged])
    ridge = (_RIDGE * sums.item(0) or 1.0) * np.eye(order)
    return np.concatenate(([1.0], -np.linalg.solve(sums[1:, 1:] + ridge, sums[1:, 0])))


def prediction_errors(x: Floats, weights: Floats) -> Floats:
    """One for each value. The first few, which lack a past, are foretold from what follows."""
    order = len(weights) - 1
    errors = np.convolve(x, weights)[: len(x)]
    if order:
        errors[:order] = np.correlate(x[: 2 * order], weights)
    return errors
