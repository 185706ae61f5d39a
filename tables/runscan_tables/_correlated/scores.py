"""From rows of readings to the scores whose likelihoods are compared.

Normal scores undo skew and heavy tails, but they also close the gap that a gross change opens
between two levels. So a stretch of the scale is widened again where the values lie more thinly
than somewhere on either side of it, which no skew or heavy tail brings about.

Scores are whole numbers, so their sums are exact and ties among those sums are true ties.
"""

from functools import lru_cache
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .memories import Floats

Places = NDArray[np.integer[Any]]

_UNIT = 4096  # a score of one standard deviation
_KNOTS = (-2.1, -1.75, -1.4, -1.1, -0.8, -0.5, -0.17)  # in standard deviations, and mirrored
_OFF_CENTRE = 0.4812118250596
_MOST_SPAN = 24  # of the widened scale, in standard deviations
_MOST_QUANTILES = 4096  # worked out one by one


def scores(rows: Floats) -> Floats:
    """For rows of 15 values or more. Equal values get equal scores."""
    count, n = rows.shape
    order = rows.argsort()
    order += np.arange(0, count * n, n)[:, None]
    ordered = rows.take(order)
    normal = _normal_scores(ordered)
    found = _widening(ordered, normal)
    found += normal
    unsorted = np.empty(rows.shape)
    unsorted.put(order, found)
    return unsorted


def block_means(rows: Floats, blocks: int) -> Floats:
    ends = np.arange(blocks + 1) * rows.shape[1] // blocks
    means: Floats = np.add.reduceat(rows, ends[:-1], axis=1) / np.diff(ends)
    return means


def surprises(rows: Floats) -> Floats:
    """How far each score lies from what the two before it foretell, by least squares."""
    z = rows - np.rint(rows.mean(axis=1, keepdims=True))
    now, last, before = z[:, 2:], z[:, 1:-1], z[:, :-2]
    pairs = (last, last), (before, before), (last, before), (now, last), (now, before)
    ll, bb, lb, nl, nb = (np.einsum("ij,ij->i", *pair)[:, None] for pair in pairs)
    ll, bb = ll + _UNIT, bb + _UNIT  # so that a flat or an alternating row has a solution too
    determinant = ll * bb - lb * lb
    errors = now - (nl * bb - nb * lb) / determinant * last
    errors -= (nb * ll - nl * lb) / determinant * before
    sizes: Floats = np.rint(np.abs(errors, out=errors), out=errors)
    return sizes


def _normal_scores(ordered: Floats) -> Floats:
    """Tied values share the mean of their scores."""
    count, n = ordered.shape
    is_new = np.ones(ordered.shape, bool)
    np.not_equal(ordered[:, 1:], ordered[:, :-1], out=is_new[:, 1:])
    if is_new.all():
        return _quantiles(n)[None]
    starts = np.flatnonzero(is_new)
    sizes = np.diff(starts, append=count * n)
    shared = np.rint(np.add.reduceat(np.tile(_quantiles(n), count), starts) / sizes)
    return np.repeat(shared, sizes).reshape(count, n)


@lru_cache(maxsize=16)
def _quantiles(n: int) -> Floats:
    """In a very long row, neighbours in rank share a score."""
    count, quantile = min(n, _MOST_QUANTILES), NormalDist().inv_cdf
    lower = [round(_UNIT * quantile((2 * i + 1) / (2 * count))) for i in range(count // 2)]
    found = np.array([*lower, *[0] * (count % 2), *(-score for score in reversed(lower))], float)
    return found[(2 * np.arange(n) + 1) * count // (2 * n)]


@lru_cache(maxsize=16)
def _stretches(n: int) -> tuple[Places, Places]:
    """The ranks at which the stretches end, and each rank's stretch."""
    lower = {int(n * NormalDist().cdf(knot)) for knot in _KNOTS}
    ranks = np.array(sorted({*lower, *(n - 1 - rank for rank in lower)}))
    stretch_of = np.clip(ranks.searchsorted(np.arange(n)) - 1, 0, len(ranks) - 2)
    return ranks, stretch_of.astype(np.int8)


def _widening(ordered: Floats, normal: Floats) -> Floats:
    """What is added to the normal score of each value. Within a stretch it follows the values."""
    ranks, stretch_of = _stretches(ordered.shape[1])
    low, high = ordered[:, ranks[:1]], ordered[:, ranks[-1:]]
    span = np.where(high > low, high - low, 1.0)
    at = np.clip(ordered, low, high)
    at -= low
    at /= span
    lengths, widths = np.diff(at[:, ranks]), np.diff(normal[:, ranks])
    # A stretch within one tie has neither length nor width, and tells nothing.
    thinness = np.where(widths > 0, lengths / np.maximum(widths, 1), np.inf)
    below = np.minimum.accumulate(thinness, axis=1)
    above = np.minimum.accumulate(thinness[:, ::-1], axis=1)[:, ::-1]
    usual = np.maximum(np.maximum(below, above), 1 / (_MOST_SPAN * _UNIT))
    added = np.maximum(lengths / usual - widths, 0)
    slopes = added / np.where(added > 0, lengths, 1.0)
    offsets = added.cumsum(axis=1) - slopes * at[:, ranks[1:]]
    at *= slopes[:, stretch_of]
    at += offsets[:, stretch_of]
    # A gauge's even steps can land on a half exactly, where a change of units would tip them.
    at += _OFF_CENTRE
    widening: Floats = np.floor(at, out=at)
    return widening
