"""Normal scores, on which a measure behaves alike whatever the data's distribution."""

from functools import lru_cache

import numpy as np

from .._base.arrays import Floats


def scores(values: Floats, ordered: Floats | None = None) -> Floats:
    """The normal scores of the mid-ranks, centred. Their variance is near 1, and less with ties."""
    if ordered is None:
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


def lag_one(centred: Floats) -> float:
    """The correlation of each value with the next; 0 where all are 0."""
    total = float(centred.dot(centred))
    return float(centred[1:].dot(centred[:-1])) / total if total else 0.0
