"""Whether a plain baseline's values depend on those before them, which voids its run length."""

from collections.abc import Sequence
from math import sqrt

import numpy as np

from .._locating.estimate.normal_scores import normal_scores

_FEWEST = 10
_SLOW_WEIGHTS = 0.8 ** np.arange(10)  # of the lags from 1 on: a slow memory under noise
# In standard errors. Together they mark about 3% of independent series.
_ABOVE, _BELOW, _SLOW_ABOVE = 1.95, -3.0, 2.6


def shows_correlation(values: Sequence[float]) -> bool:
    n = len(values)
    if n < _FEWEST:
        return False
    scores = normal_scores(np.array(values))
    squares = float(scores @ scores)
    if min(values) == max(values) or not squares:
        return False
    weights = _SLOW_WEIGHTS[: n // 4]
    lagged = np.array([scores[lag:] @ scores[:-lag] for lag in range(1, len(weights) + 1)])
    sizes = (lagged / squares + 1 / n) * sqrt(n)
    slow = float(weights @ sizes) / sqrt(weights @ weights)
    return bool(not _BELOW < sizes[0] < _ABOVE or slow > _SLOW_ABOVE)
