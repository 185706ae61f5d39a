"""Where a series changed, once a chart has signalled.

This describes; it never decides a signal. The series is split, best split first, where its ranks
differ most.
"""

from functools import lru_cache
from itertools import pairwise
from math import log, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Floats
from .._base.sample import median_of_sorted

_SHORTEST = 3  # observations in a piece
_MOST_SPLITS = 8
_GRID = 160  # a longer series is searched on this many boundaries first
_SECOND_CUT = 6.0  # the gain in twice the log-likelihood for which a stretch may also end


class Split(NamedTuple):
    """One cut for a step or two for a stretch, with z squared for the contrast of ranks."""

    cuts: tuple[int, ...]
    strength: float
    is_clear: bool  # so strong that it is worth telling without a chart's word for it


NO_SPLIT = Split((), 0.0, False)


def scores(values: Floats) -> Floats:
    """Normal scores of the mid-ranks, centred. Their variance is near 1, and less with ties."""
    ordered = values.copy()
    ordered.sort()
    twice_rank = ordered.searchsorted(values) + ordered.searchsorted(values, "right")
    found: Floats = _normal_scores(len(values)).take(twice_rank)
    found -= np.add.reduce(found) / len(found)
    return found


def best_split(values: Floats) -> Split:
    n = len(values)
    if n < 2 * _SHORTEST:
        return NO_SPLIT
    centred = scores(values)
    variance = float(centred.dot(centred)) / n
    if variance < 1e-12:
        return NO_SPLIT
    sums = np.zeros(n + 1)
    np.add.accumulate(centred, out=sums[1:])

    steps = sums * sums * _weights(n)
    cuts: tuple[int, ...] = (int(steps.argmax()),)
    contrast = steps.item(cuts[0])
    stretch, start, stop = _best_stretch(sums)
    unexplained = [max(n * variance - explained, 1e-9) for explained in (contrast, stretch)]
    if n * log(unexplained[0] / unexplained[1]) > _SECOND_CUT:
        cuts, contrast = (start, stop), stretch
    # Judged against a variance of 1, so that a few rare values among ties do not make a change.
    is_clear = contrast > 2 * log(n) + 8
    return Split(cuts, contrast / variance - _SECOND_CUT / 2 * (len(cuts) - 1), is_clear)


def boundaries(values: Floats, first: Split) -> list[int]:
    """The ends of the pieces: 0, the cuts of `first`, all clear cuts between those, and n."""
    ends = [0, *first.cuts, len(values)]
    splits = {(a, b): best_split(values[a:b]) for a, b in pairwise(ends)}
    for _ in range(_MOST_SPLITS - 1):
        clear = [piece for piece, split in splits.items() if split.is_clear]
        if not clear:
            break
        start, stop = max(clear, key=lambda piece: splits[piece].strength)
        cuts = [start + cut for cut in splits.pop((start, stop)).cuts]
        splits |= {(a, b): best_split(values[a:b]) for a, b in pairwise([start, *cuts, stop])}
        ends += cuts
    return sorted(ends)


def medians(values: Floats, ends: list[int]) -> list[float]:
    return [median_of_sorted(np.sort(values[a:b])) for a, b in pairwise(ends)]


def snapped(values: Floats, ends: list[int], levels: list[float]) -> list[int]:
    """Each cut moved past the values that lie far nearer to the level on its other side.

    Ranks do not see how large a jump is: to them, a value that is high for its own level belongs
    with the higher level beside it.
    """
    ends = ends.copy()
    for i, (left, right) in enumerate(pairwise(levels), 1):
        while ends[i + 1] - ends[i] > _SHORTEST and _strays(values.item(ends[i]), right, left):
            ends[i] += 1
        while ends[i] - ends[i - 1] > _SHORTEST and _strays(values.item(ends[i] - 1), left, right):
            ends[i] -= 1
    return ends


def _strays(value: float, own: float, other: float) -> bool:
    return abs(value - own) > 2 * abs(value - other)


def residuals(values: Floats, ends: list[int], levels: list[float] | None = None) -> Floats:
    """Each value less the level of its piece, by default its median."""
    leftover = values.copy()
    for (start, stop), level in zip(pairwise(ends), levels or medians(values, ends), strict=True):
        leftover[start:stop] -= level
    return leftover


def trend_and_correlation(leftover: Floats, ends: list[int]) -> tuple[float, float]:
    """Of residuals: z for a slope common to the pieces, and the lag-one correlation without it."""
    ranks = scores(leftover)
    time = np.concatenate([np.arange((a - b + 1) / 2, (b - a) / 2) for a, b in pairwise(ends)])
    spread = max(float(time.dot(time)), 1.0)
    slope = float(ranks.dot(time)) / spread
    ranks -= slope * time
    correlation = float(ranks[1:].dot(ranks[:-1])) / max(float(ranks.dot(ranks)), 1e-9)
    return slope * sqrt(spread), correlation


def _best_stretch(sums: Floats) -> tuple[float, int, int]:
    """The contrast, start and stop of the stretch that differs most from the rest."""
    n = len(sums) - 1
    stride = -(-n // _GRID)
    grid, weights = _stretch_grid(n, stride)
    best = _best_of(sums, grid, grid, weights)
    if stride == 1:
        return best
    starts, stops = (
        np.arange(max(end - stride, _SHORTEST), min(end + stride, n - _SHORTEST) + 1)
        for end in best[1:]
    )
    return _best_of(sums, starts, stops, _stretch_weights(n, starts, stops))


def _best_of(
    sums: Floats, starts: NDArray[np.intp], stops: NDArray[np.intp], weights: Floats
) -> tuple[float, int, int]:
    contrasts = sums[stops] - sums[starts][:, None]
    contrasts *= contrasts
    contrasts *= weights
    row, column = divmod(int(contrasts.argmax()), len(stops))
    return contrasts.item(row, column), starts.item(row), stops.item(column)


@lru_cache(maxsize=160)
def _stretch_grid(n: int, stride: int) -> tuple[NDArray[np.intp], Floats]:
    grid = np.arange(_SHORTEST, n - _SHORTEST + 1, stride)
    return grid, _stretch_weights(n, grid, grid)


def _stretch_weights(n: int, starts: NDArray[np.intp], stops: NDArray[np.intp]) -> Floats:
    return np.asarray(_weights(n)[np.maximum(stops - starts[:, None], 0)])


@lru_cache(maxsize=160)
def _weights(n: int) -> Floats:
    """By length k: one over the variance of a sum of k of n scores; 0 if a piece is too short."""
    weights = np.zeros(n + 1)
    k = np.arange(_SHORTEST, n - _SHORTEST + 1)
    weights[k] = n / (k * (n - k))
    return weights


@lru_cache(maxsize=160)
def _normal_scores(n: int) -> Floats:
    """By twice the mid-rank: the normal quantile, in the approximation by Tukey's lambda."""
    u = np.arange(2 * n + 1) / (2 * n)
    return np.asarray(4.91 * (u**0.14 - (1 - u) ** 0.14))
