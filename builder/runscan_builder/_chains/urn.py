"""The step statistic, by the chain of ones drawn so far, which absorbs where a score is reached.

Cost for each score: n operations on a band of states about score * sqrt(n) / 10 wide.
"""

from collections.abc import Iterator
from math import comb, isqrt

import numpy as np

from runscan_tables._statistics import step_score, step_splits

from .weights import hypergeometric


def highest_score(n: int, n1: int) -> int:
    """Reached where all the ones, or all the zeros, come first."""
    return max(
        step_score(n, n1, t, ones)
        for t in step_splits(n)
        for ones in (min(t, n1), max(0, t - n + n1))
    )


def step_below(n: int, n1: int) -> list[int]:
    """Exact counts. One integer holds the band's counts, in fields too wide to overflow."""
    edge = step_splits(n).start
    fields = [(1 << n * count) - 1 for count in range(n1 + 2)]
    start = sum(comb(edge - 1, ones) << n * ones for ones in range(edge))
    finish = [comb(edge, n1 - ones) for ones in range(n1 + 1)]

    def surviving(score: int) -> int:
        ways, base = start, 0
        for low, high in _bands(n, n1, score):
            if low > high:
                return 0
            ways += ways << n
            ways = ways >> n * (low - base) if low >= base else ways << n * (base - low)
            ways &= fields[high - low + 1]
            base = low
        return sum((ways >> n * (m - base) & fields[1]) * finish[m] for m in range(base, high + 1))

    return [0] + [surviving(score) for score in range(1, highest_score(n, n1) + 1)]


def step_tail(n: int, n1: int, score: int) -> float:
    """P(statistic >= score) in floats. It sums what is absorbed, so small values stay precise."""
    t = step_splits(n).start - 1
    weights = hypergeometric(n, n1, t)
    chance = np.zeros(n1 + 2)
    first, stop = weights.start, weights.start + len(weights.values)
    chance[first:stop] = weights.values
    ones_left = np.arange(n1, -2.0, -1)

    absorbed = 0.0
    for low, high in _bands(n, n1, score):
        band = chance[first:stop]
        drawn = band * ones_left[first:stop]
        drawn /= n - t
        band -= drawn
        stop += 1
        chance[first + 1 : stop] += drawn
        t += 1
        while first < stop and (first < low or stop > high + 1):
            if first < low:
                state, first = first, first + 1
            else:
                state = stop = stop - 1
            if state >= t - n + n1:  # states with too many zeros hold rounding dust alone
                absorbed += chance.item(state)
            chance[state] = 0
        if first == stop:
            return 1.0
    return absorbed if absorbed < 0.5 else 1 - float(chance.sum())


def _bands(n: int, n1: int, score: int) -> Iterator[tuple[int, int]]:
    """For each split, the least and most ones before it that can occur and stay below the score."""
    scale, divisor, zeros = score * score * n1 * (n - n1), 100 * (n - 1), n - n1
    for t in step_splits(n):
        reach = isqrt((scale * t * (n - t) - 1) // divisor)
        low, high = -((reach - t * n1) // n), (t * n1 + reach) // n
        least = t - zeros if t > zeros else 0
        yield (low if low > least else least), (high if high < n1 else n1)
