"""The Mann–Whitney and Kolmogorov–Smirnov change-point statistics, for series without ties.

Each gives two rows with an entry for each series: the strongest evidence at any split that the
later values are higher, and that they are lower.
"""

import numpy as np
from numpy.typing import NDArray

from .model import Floats


def _ranks(series: Floats) -> NDArray[np.intp]:
    return series.argsort(axis=1).argsort(axis=1)


def mann_whitney(series: Floats) -> Floats:
    """The largest standardized rank sum."""
    n = series.shape[1]
    before = np.arange(1, n)
    deficit = ((n - 1) / 2 - _ranks(series)).cumsum(axis=1)[:, :-1]
    z = deficit / np.sqrt(before * (n - before) * (n + 1) / 12)
    return np.stack([z.max(axis=1), -z.min(axis=1)])


def kolmogorov_smirnov(series: Floats) -> Floats:
    """The largest D·√(k(n − k)/n), with D the distance between the first k and the rest."""
    count, n = series.shape
    ranks = np.ascontiguousarray(_ranks(series).T, np.int32)
    levels = np.arange(n, dtype=np.int32)[:, None]
    # After k observations, gap[j] is k(n − k) times (F_before − F_after) at the value of rank j.
    gap = np.zeros((n, count), np.int32)
    largest = np.zeros((2, count))
    for k in range(1, n):
        gap += (ranks[k - 1] <= levels) * np.int32(n) - (levels + 1)
        extremes = np.stack([gap.max(axis=0), -gap.min(axis=0)])
        np.maximum(largest, extremes / np.sqrt(n * k * (n - k)), out=largest)
    return largest
