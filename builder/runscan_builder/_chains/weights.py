"""Binomial and hypergeometric probabilities to a few units in the last place.

They are built outwards from the mode by ratios: logarithms of factorials would lose five digits.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Band(NamedTuple):
    """A vector that is zero outside `start : start + len(values)`."""

    start: int
    values: Floats

    def item(self, place: int) -> float:
        index = place - self.start
        return float(self.values[index]) if 0 <= index < len(self.values) else 0.0

    def dense(self, low: int, stop: int) -> Floats:
        """The entries from `low` up to `stop`, zeros included."""
        start, values = self.between(low, stop)
        entries = np.zeros(max(stop - low, 0))
        entries[start - low : start - low + len(values)] = values
        return entries

    def moves(self, sources: range, targets: range) -> Floats:
        """The matrix that holds the entry `target - source`."""
        diagonals = self.dense(targets.start - sources.stop, targets.stop - sources.start)
        return np.array(sliding_window_view(diagonals, len(targets))[:0:-1])

    def between(self, low: int, stop: int) -> "Band":
        start = max(low, self.start)
        return Band(start, self.values[start - self.start : max(stop - self.start, 0)])

    def above(self, negligible: float) -> "Band":
        """Without the negligible entries at both ends."""
        (kept,) = (self.values > negligible).nonzero()
        if not len(kept):
            return Band(0, self.values[:0])
        return Band(self.start + int(kept[0]), self.values[kept[0] : kept[-1] + 1])


def binomial(trials: int, n: int, n1: int) -> Band:
    """Ones among `trials` independent draws, each a one with probability n1 / n."""
    return _from_ratios(0, trials, lambda k: ((trials - k) * n1, (k + 1) * (n - n1)))


def hypergeometric(n: int, n1: int, draws: int) -> Band:
    """Ones among the first `draws` places."""
    return _from_ratios(
        max(0, draws - n + n1),
        min(draws, n1),
        lambda k: ((draws - k) * (n1 - k), (k + 1) * (n - n1 - draws + k + 1)),
    )


def _from_ratios(low: int, high: int, ratio: Callable[[Floats], tuple[Floats, Floats]]) -> Band:
    """`ratio(k)` gives P(k + 1) / P(k), which falls with k, as a numerator and a denominator."""
    up, down = ratio(np.arange(low, high, dtype=np.float64))
    mode = int(np.count_nonzero(up > down))
    with np.errstate(under="ignore"):
        left = np.cumprod((down[:mode] / up[:mode])[::-1])[::-1]
        values = np.concatenate([left, [1.0], np.cumprod(up[mode:] / down[mode:])])
        return Band(low, values / values.sum()).above(1e-307)
