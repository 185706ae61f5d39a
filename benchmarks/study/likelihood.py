"""The empirical likelihood ratio (ELR) change-point statistic for a shift in the mean.

At a split of n values into k values x and n − k values y, the ratio R is the largest
Π k·p_i · Π (n − k)·q_j over weights p and q that give both parts the same mean. By duality,

    −log R = max over a, b of  Σ log(1 + (a + b·x_i) / k) + Σ log(1 − (a + b·y_j) / (n − k)),

a concave problem in two variables, which Newton's method solves for all splits at once.
"""

from math import log

import numpy as np

from .model import Floats

# −2 log R is infinite where the two parts do not overlap. Every limit lies far below this cap.
CAP = 200.0
_TOLERANCE = 1e-9


def splits(n: int) -> range:
    """The sizes of the first part. The ends are left out, since tiny parts seldom overlap."""
    margin = 2 * int(log(n))
    return range(margin + 1, n - margin)


def likelihood_ratio(series: Floats) -> Floats:
    """The largest −2 log R among the splits where the mean rises, and among those where it falls.

    Two rows, with an entry for each series: at most `CAP`, and 0 where there is no such split.
    """
    count, n = series.shape
    sizes = np.array(splits(n))[:, None]
    signed = np.where(np.arange(n) < sizes, 1 / sizes, -1 / (n - sizes))
    centred = series - series.mean(axis=1, keepdims=True)

    # A row for each series and split. A term is one logarithm's argument in the formula above.
    values = np.repeat(centred, len(sizes), axis=0)
    by_a = np.tile(signed, (count, 1))
    by_b = by_a * values
    contest = np.repeat(np.arange(count), len(sizes)) + count * (by_b.sum(axis=1) > 0)
    reached = np.zeros(len(contest))
    best = np.zeros(2 * count)

    while len(contest):
        change = _newton_step(by_a, by_b)
        # The step also yields weights with equal means, and those bound what is left to gain.
        room = 1 - change.max(axis=1)
        shortfall = np.minimum(best[contest] + _TOLERANCE, CAP) - reached
        unsettled = (_dot(change, change) > shortfall * room) & (best[contest] < CAP)
        change, by_a, by_b = change[unsettled], by_a[unsettled], by_b[unsettled]
        contest, reached = contest[unsettled], reached[unsettled]

        # This damping keeps every term positive and always gains.
        growth = 1 + change / (1 - change.min(axis=1, keepdims=True))
        by_a /= growth
        by_b /= growth
        reached += 2 * np.log(growth.prod(axis=1))
        np.maximum.at(best, contest, reached)
    return np.minimum(best, CAP).reshape(2, count)


def _newton_step(by_a: Floats, by_b: Floats) -> Floats:
    """The relative change of each term, given the derivatives of its logarithm by a and b."""
    # The step projects a row of ones on the two derivatives. Making them orthogonal first keeps
    # it accurate when a few terms dominate both.
    norm_a = _dot(by_a, by_a)
    across = by_b - by_a * (_dot(by_a, by_b) / norm_a)[:, None]
    across *= (across.sum(axis=1) / _dot(across, across))[:, None]
    across += by_a * (by_a.sum(axis=1) / norm_a)[:, None]
    return across


def _dot(left: Floats, right: Floats) -> Floats:
    products: Floats = np.einsum("ij,ij->i", left, right)
    return products
