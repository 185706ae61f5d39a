"""Where a series changed, once a chart has signalled.

This describes; it never decides a signal. The series is split, best split first, where its ranks
differ most, and the pieces are then read from left to right as excursions and lasting shifts.
"""

from functools import lru_cache
from itertools import pairwise
from math import log, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._sample import Floats, median_of_sorted

_SHORTEST = 3  # observations in a piece
_MOST_SPLITS = 8
_GRID = 160  # a longer series is searched on this many boundaries first
_SECOND_CUT = 6.0  # the gain in twice the log-likelihood for which a stretch may also end
_SAME_LEVEL = 3.0  # pieces nearer than this many standard errors


class Split(NamedTuple):
    """One cut for a step or two for a stretch, with z squared for the contrast of ranks."""

    cuts: tuple[int, ...]
    strength: float
    is_clear: bool  # so strong that it is worth telling without a chart's word for it


class Change(NamedTuple):
    """`inside` and `outside` hold the positions of the new level and of the one that it left."""

    start: int
    stop: int
    z: float
    inside: NDArray[np.intp]
    outside: NDArray[np.intp]
    gradual: bool = False


def scores(values: Floats) -> Floats:
    """Normal scores of the mid-ranks, centred. Their variance is near 1, and less with ties."""
    ordered = np.sort(values)
    twice_rank = ordered.searchsorted(values) + ordered.searchsorted(values, "right")
    found: Floats = _normal_scores(len(values))[twice_rank]
    return found - found.sum() / len(found)


def best_split(values: Floats) -> Split:
    n = len(values)
    if n < 2 * _SHORTEST:
        return Split((), 0.0, False)
    centred = scores(values)
    variance = float(centred @ centred) / n
    if variance < 1e-12:
        return Split((), 0.0, False)
    sums = np.zeros(n + 1)
    centred.cumsum(out=sums[1:])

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


def residuals(values: Floats, ends: list[int]) -> Floats:
    """Each value less the median of its piece."""
    pieces = [values[a:b] for a, b in pairwise(ends)]
    return np.concatenate([piece - median_of_sorted(np.sort(piece)) for piece in pieces])


def trend_and_correlation(leftover: Floats, ends: list[int]) -> tuple[float, float]:
    """Of residuals: z for a slope common to the pieces, and the lag-one correlation without it."""
    ranks = scores(leftover)
    time = np.concatenate([np.arange(b - a) - (b - a - 1) / 2 for a, b in pairwise(ends)])
    spread = max(float(time @ time), 1.0)
    slope = float(ranks @ time) / spread
    ranks -= slope * time
    return slope * sqrt(spread), float(ranks[1:] @ ranks[:-1]) / max(float(ranks @ ranks), 1e-9)


def changes(values: Floats, ends: list[int], trend: float) -> list[Change]:
    """Read the pieces as excursions, which return to the level they left, and lasting shifts."""
    n = len(values)
    pieces = [np.arange(a, b) for a, b in pairwise(ends)]
    if len(pieces) < 2:
        return []

    def contrast(inside: NDArray[np.intp], outside: NDArray[np.intp]) -> Change:
        ranks = scores(values[np.concatenate([inside, outside])])
        variance = float(ranks @ ranks) * len(inside) * len(outside) / len(ranks) ** 2
        z = float(ranks[: len(inside)].sum()) / sqrt(max(variance, 1e-12))
        return Change(int(inside[0]), int(inside[-1]) + 1, z, inside, outside)

    levels: list[list[NDArray[np.intp]]] = []  # the pieces at each lasting level
    excursions: list[tuple[NDArray[np.intp], int]] = []  # with the level that each leaves
    if len(pieces[0]) < n / 10:  # too short to be the level of the process: a start-up effect
        excursions.append((pieces.pop(0), 0))
    while pieces:
        away = 0
        if levels:
            level = np.concatenate(levels[-1])
            for count, piece in enumerate(pieces[1:], 1):
                turns = contrast(piece, pieces[count - 1]).z * contrast(pieces[count - 1], level).z
                if turns < 0 and abs(contrast(piece, level).z) < _SAME_LEVEL:
                    away = count
                    break
        if not away:
            levels.append([])
        excursions += [(piece, len(levels) - 1) for piece in pieces[:away]]
        levels[-1].append(pieces[away])
        del pieces[: away + 1]

    lasting = [np.concatenate(level) for level in levels]
    found: list[Change] = []
    for piece, left in excursions:
        change = contrast(piece, lasting[left])
        if found and found[-1].stop == change.start and found[-1].z * change.z > 0:
            change = contrast(np.concatenate([found.pop().inside, piece]), lasting[left])
        found.append(change)

    shifts: list[Change] = []
    for before, after in pairwise(lasting):
        change = contrast(after, before)
        slope = trend * np.sign(change.z)
        if shifts and shifts[-1].z * change.z > 0 and slope > 2:  # the next stair of one drift
            earlier = shifts.pop()
            change = contrast(np.concatenate([earlier.inside, after]), earlier.outside)
            change = change._replace(gradual=True)
        shifts.append(change._replace(gradual=change.gradual or bool(slope > 3)))
    for index, shift in enumerate(shifts):
        reversals = [later.start for later in shifts[index:] if later.z * shift.z < 0]
        found.append(shift._replace(stop=min(reversals, default=n)))
    return found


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
