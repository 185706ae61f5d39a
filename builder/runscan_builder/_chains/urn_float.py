"""The urn chain in floats, one step p-value at a time. docs/technical/chains.md derives it.

The states that stay below the score form a band, and the chain weighs the paths that have ever
left it. Nothing is subtracted, so small p-values stay precise.
Cost: 0.4 * n steps of two array operations on a band about score * sqrt(n) / 10 wide.
"""

from functools import lru_cache
from math import log2

import numpy as np
from numpy.typing import NDArray

from runscan_tables._statistics import step_score, step_splits

from .weights import Floats, hypergeometric

Integers = NDArray[np.int_]

#: Values and exponents: the numbers value * 2 ** exponent, which may lie beyond a float's range.
Wide = tuple[Floats, NDArray[np.intc]]

_STRIDE = 128  # steps between changes of unit; the weights at most double in each


def step_tail(n: int, n1: int, score: int) -> float:
    """P(statistic >= score), for a score of 1 or more."""
    n1 = min(n1, n - n1)
    # The band is the same read backwards, so one walk to the middle serves both halves of a path.
    splits = np.arange(step_splits(n).start, n - n // 2 + 1)
    lows, highs = splits - _most_ones(n, n - n1, splits, score), _most_ones(n, n1, splits, score)
    if (lows > highs).any():
        return 1.0
    start, chances = hypergeometric(n, n1, n // 2)
    ones = start + np.arange(len(chances))
    with np.errstate(under="ignore"):
        walk = _Walk(n1 / (n - n1), splits, lows, highs)
        first = walk.shares_that_left(n // 2, ones)
        second = walk.shares_that_left(n - n // 2, n1 - ones)
        left = float((chances * (first + (1 - first) * second)).sum())
        stayed = float((chances * (1 - first) * (1 - second)).sum())
    return left if left < 0.5 else 1 - stayed


def _most_ones(n: int, n1: int, splits: Integers, score: int) -> Integers:
    """For each split, the most ones before it that do not rise to the score."""
    t = splits.astype(np.float64)
    edge = (t * n1 + np.sqrt(t * (n - t) * (score**2 * n1 * (n - n1) / (100 * (n - 1))))) / n
    most = (edge + 1e-9).astype(np.int_)
    # Floats cannot tell on which side of a whole number these lie.
    for i in np.flatnonzero(edge - most < 1e-9).tolist():
        if step_score(n, n1, splits.item(i), most.item(i)) >= score:
            most[i] -= 1
    return np.asarray(np.minimum(most, splits))


class _Walk:
    """The weight of the paths that have left the band, where one with m ones weighs odds ** m.

    Each edge of the band rises by 0 or 1 a step. So it is enough to give the two states next to
    the band the weight of all paths, and what lies further out is never used.
    """

    def __init__(self, odds: float, splits: Integers, lows: Integers, highs: Integers) -> None:
        self.odds, self.first, self.last = odds, splits.item(0), splits.item(-1)
        self.done = 0
        self.beside = np.array([lows - 1, highs + 1])
        # In these units the paths of any one length weigh about 1 in all, or up to 2 ** _STRIDE.
        stride_starts = splits - (splits - self.first) % _STRIDE
        self.units = (stride_starts * log2(1 + odds)).astype(np.intc)
        values, exponents = self._all_paths(splits, self.beside)
        self.inflows = np.ldexp(values, exponents - self.units)
        self.weights = np.zeros(self.last + 3)  # entry m + 1 is for m ones

    def shares_that_left(self, t: int, ones: Integers) -> Floats:
        """Walk on to the split t. Of the paths with so many ones, what share has left the band?"""
        steps = t - self.first
        while self.done < steps:
            self._advance(min(steps, self.done - self.done % _STRIDE + _STRIDE))
        below, above = self.beside[:, steps]
        inside = (below < ones) & (ones < above)
        values, exponents = self._all_paths(t, ones[inside])
        shares = np.ones(len(ones))
        shares[inside] = np.ldexp(
            self.weights[ones[inside] + 1] / values, self.units[steps] - exponents
        )
        return shares

    def _advance(self, stop: int) -> None:
        steps = slice(self.done, stop)
        lowest, highest = self.beside.item(0, self.done), self.beside.item(1, stop)
        line = self.weights[lowest + 1 : highest + 2]
        places, inflows = (self.beside[:, steps] - lowest).tolist(), self.inflows[:, steps].tolist()

        # This loop is most of a long screen's time, so all that it uses is made ready here.
        entries, multiply, add = line.data, np.multiply, np.add
        fewer, more, moved, odds = line[:-1], line[1:], np.empty(len(line) - 1), np.array(self.odds)
        for below, above, from_below, from_above in zip(*places, *inflows, strict=True):
            entries[below] = from_below
            entries[above] = from_above
            multiply(fewer, odds, moved)
            add(more, moved, more)
        line *= 2.0 ** int(self.units[self.done] - self.units[stop])
        self.done = stop

    def _all_paths(self, t: Integers | int, ones: Integers) -> Wide:
        """C(t, ones) * odds ** ones."""
        plain, plain_exponents = _factorials(self.last, 1.0)
        tilted, tilted_exponents = _factorials(self.last, self.odds)
        m = np.minimum(np.maximum(ones, 0), t)
        zeros = t - m
        return (
            np.where(m == ones, plain[t] / (tilted[m] * plain[zeros]), 0.0),
            plain_exponents[t] - tilted_exponents[m] - plain_exponents[zeros],
        )


@lru_cache(maxsize=8)
def _factorials(last: int, odds: float) -> Wide:
    """k! / odds ** k up to k = last. Powers of two keep the product near 1, and round nothing."""
    factors = np.arange(last + 1) / odds
    factors[0] = 1
    exponents = np.log2(factors).cumsum().astype(np.intc)
    return np.ldexp(factors, -np.diff(exponents, prepend=exponents[:1])).cumprod(), exponents
