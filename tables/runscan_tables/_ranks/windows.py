"""The windows that the rank chart looks through, and their weights.

A step is a window that reaches an end of the series. Everything here is frozen: see `NAME` in
statistic.py.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import fsum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .logarithms import UNIT, Integers, ticks

LEVEL, SPREAD = 0, 1


class _Family(NamedTuple):
    """The steps and the inner windows of one score, with their shares of all the weight."""

    score: int
    step_share: float
    window_share: float  # split evenly among the lengths
    burst_share: float  # split among the lengths in proportion to 1 / length²
    shortest_window: int


_FAMILIES = (_Family(LEVEL, 0.21, 0.30, 0.22, 3), _Family(SPREAD, 0.21, 0.06, 0, 8))
_SHORTEST_STEP = 3
_SHORT_SERIES = 30  # below it little but a step in level can be seen, and the other weights fade
_LONG_SERIES = 1000  # beyond it, windows lie further apart to save time


class Windows(NamedTuple):
    """Window i covers `starts[i]:stops[i]` of the scores `score[i]`, LEVEL or SPREAD.

    `log_weights` are in ticks.
    """

    score: Integers
    starts: Integers
    stops: Integers
    log_weights: NDArray[np.float32]


@lru_cache(maxsize=8)
def windows(n: int) -> Windows:
    """For n of 2 or more. They and their weights are the same read backwards."""
    parts = []
    cuts, widths = _steps(n)
    fading = min(1.0, n / _SHORT_SERIES)
    for family in _FAMILIES:
        share = family.step_share if family.score == LEVEL else fading * family.step_share
        weights = share * widths / widths.sum()
        parts.append((np.full_like(cuts, family.score), np.zeros_like(cuts), cuts, weights))
        for length, share in _length_shares(family, n).items():
            starts = _starts(n, length)
            weights = np.full(len(starts), fading * share / len(starts))
            parts.append((np.full_like(starts, family.score), starts, starts + length, weights))
    score, starts, stops, weights = map(np.concatenate, zip(*parts, strict=True))
    log_weights = ticks((weights * UNIT).astype(np.int64))
    return Windows(score, starts, stops, log_weights.astype(np.float32))


def _steps(n: int) -> tuple[Integers, Integers]:
    """The numbers of values before a step, closer near the ends, and how many each stands for."""
    widths = {}
    cut = min(_SHORTEST_STEP, max(1, n // 4))
    while 2 * cut <= n:
        widths[cut] = widths[n - cut] = max(1, cut // 10)
        cut += widths[cut]
    return np.array(list(widths), np.intp), np.array(list(widths.values()), np.intp)


def _length_shares(family: _Family, n: int) -> dict[int, float]:
    lengths = [length for length in _lengths(n) if length >= family.shortest_window]
    total = fsum(1 / length**2 for length in lengths)
    return {
        length: family.window_share / len(lengths) + family.burst_share / (total * length**2)
        for length in lengths
    }


def _lengths(n: int) -> Iterator[int]:
    """3, 4, 6, 8, 11, 15, 21, ... up to a little over half of n."""
    length = 3
    while 20 * length <= 11 * n:
        yield length
        length = (14 * length + 5) // 10


def _starts(n: int, length: int) -> Integers:
    """Evenly spread, at most about a third of the length apart, and short of both ends."""
    stride = (length + 1) // (2 if n > _LONG_SERIES else 3)
    room = n - length - 2
    gaps = -(-room // stride)
    first_half = np.arange(gaps // 2 + 1, dtype=np.intp) * room // gaps
    second_half = room - first_half[2 * first_half < room]
    return 1 + np.concatenate([first_half, second_half[::-1]])
