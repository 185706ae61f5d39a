"""Normal scores, on which a measure behaves alike whatever the data's distribution."""

from functools import lru_cache

import numpy as np

from ..._base.arrays import Floats


def normal_scores(values: Floats) -> Floats:
    """The normal scores of the mid-ranks, centred. Their variance is near 1, and less with ties."""
    ordered = np.sort(values)
    twice_rank = ordered.searchsorted(values)
    twice_rank += ordered.searchsorted(values, "right")
    found: Floats = _quantiles(len(values)).take(twice_rank)
    found -= np.add.reduce(found) / len(found)
    return found


@lru_cache(maxsize=32)
def _quantiles(n: int) -> Floats:
    """By twice the mid-rank: the normal quantile, in the approximation by Tukey's lambda."""
    u = np.arange(2 * n + 1) / (2 * n)
    return np.asarray(4.91 * (u**0.14 - (1 - u) ** 0.14))
