"""The rank chart's statistic: the logarithm of a likelihood ratio, averaged over windows.

It is a whole number of ticks, and the same on every machine: sums run over whole numbers, where
their order cannot matter, and all else is single IEEE operations. Those round alike under a
change of sign, so negating or reversing a series leaves the statistic exactly as it is.
"""

from functools import lru_cache
from math import fsum, sqrt
from statistics import NormalDist

import numpy as np

from .logarithms import POWERS, TICK, UNIT_TICKS, Integers, ticks
from .windows import windows

#: Recorded in every rank table. Whatever changes a value of the statistic needs a new name.
NAME = "average-likelihood-ratio-1"

_SHIFT = 3.5  # the change that the likelihood ratios expect, in standard errors
_HEAVY_TAIL_ALLOWANCE = 0.35
_SCORE_UNIT = 1024
_TERMS_AT_ONCE = 2**16  # to stay within the processor's cache


class RankStatistic:
    """The statistic of any order of one set of values, of which `counts[k]` have the rank k.

    Ranks count the distinct values from 0 upwards. Without ties, every count is 1.
    """

    def __init__(self, counts: Integers) -> None:
        self.n = n = int(counts.sum())
        self._scores = _centred_scores(n, counts)
        score, starts, stops, self._log_weights = windows(n)
        # Places in the two scores' running sums, laid end to end.
        self._starts, self._stops = starts + score * (n + 1), stops + score * (n + 1)
        self.rows_at_once = max(1, _TERMS_AT_ONCE // len(starts))

        deviation, heaviness = np.array([_moments(row, counts, n) for row in self._scores]).T
        inside = stops - starts
        errors = deviation[score] * np.sqrt(inside * (n - inside) / (n - 1))
        # A sum of few heavy-tailed scores is far from normal, and would drown out the others.
        errors += _HEAVY_TAIL_ALLOWANCE * heaviness[score] * np.abs(n - 2 * inside) / n
        self._gains = (_SHIFT / TICK / errors).astype(np.float32)

    def of(self, ranks: Integers) -> Integers:
        """The statistic of each row of ranks."""
        count, step = len(ranks), self.rows_at_once
        if count > step:
            return np.concatenate([self.of(ranks[i : i + step]) for i in range(0, count, step)])
        running = np.zeros((count, 2, self.n + 1), np.float32)
        running[:, :, 1:] = self._scores.take(ranks, axis=1).cumsum(axis=2).swapaxes(0, 1)
        sums = running.reshape(count, -1)
        # Every place is in range; "clip" only spares the check.
        terms = sums.take(self._stops, axis=1, mode="clip")
        terms -= sums.take(self._starts, axis=1, mode="clip")
        np.abs(terms, out=terms)
        terms *= self._gains
        terms += self._log_weights
        # The largest term is scaled to about one UNIT, so that no change is clear enough to
        # overflow. Here "clip" gives the negligible terms the least power.
        largest = np.floor(terms.max(axis=1))
        terms -= (largest - UNIT_TICKS)[:, None]
        # One block for both: the allocator then keeps its memory, which halves the time.
        places, powers = np.empty((2, *terms.shape), np.int64)
        places[:] = terms
        total = POWERS.take(places, mode="clip", out=powers).sum(axis=1)
        statistics: Integers = ticks(total) + largest.astype(np.intp)
        return statistics


def untied(n: int) -> RankStatistic:
    return RankStatistic(np.ones(n, np.intp))


def rough_seconds(n: int, orders: int) -> float:
    """The time that it takes to make this many orders and to work out their statistics."""
    return 4.5e-8 * n * orders


def log_ratio(statistic: int) -> float:
    """The statistic as users see it: the natural logarithm of the averaged likelihood ratio."""
    return round(statistic * TICK - _SHIFT * _SHIFT / 2, 3)


@lru_cache(maxsize=8)
def _normal_scores(n: int) -> Integers:
    """The LEVEL and SPREAD scores of n untied values.

    Up to n = 20,000 no quantile lies near enough to a half for machines to round it differently.
    """
    quantile = NormalDist().inv_cdf
    lower = [round(_SCORE_UNIT * quantile((2 * i + 1) / (2 * n))) for i in range(n // 2)]
    middle = [0] if n % 2 else []
    level = np.array([*lower, *middle, *(-score for score in reversed(lower))], np.int64)
    return np.array([level, np.abs(level)])


def _centred_scores(n: int, counts: Integers) -> Integers:
    """Each rank's scores, averaged over its ties, less their mean; times n to keep them whole."""
    sums = np.add.reduceat(_normal_scores(n), counts.cumsum() - counts, axis=1)
    shared = np.rint(sums / counts).astype(np.int64)
    centred: Integers = n * shared - (shared * counts).sum(axis=1, keepdims=True)
    return centred


def _moments(scores: Integers, counts: Integers, n: int) -> tuple[float, float]:
    """The standard deviation, and the same times the root of the excess kurtosis, if any."""
    squares = np.square(scores, dtype=np.float64)
    variance = fsum((counts * squares).tolist()) / n
    if not variance:
        return 1.0, 0.0  # every sum is 0, whatever divides it
    fourth = fsum((counts * squares * squares).tolist()) / n
    return sqrt(variance), sqrt(max(0.0, fourth / variance - 3 * variance))
