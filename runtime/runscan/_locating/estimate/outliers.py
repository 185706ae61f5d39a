"""Where outliers begin: beyond an exponential tail, or beyond a very wide gap."""

from functools import lru_cache
from math import inf

import numpy as np

from ..._base.arrays import Bits, Floats
from .gauge_step import step_of

# These move "Outliers and cycles": one value moved by 8 sd, or t(3).
_FALSE_NOTE_RATE = 0.02  # the chance that an exponential tail passes its fence
_OUTER_SHARE = 0.05  # of the values, beyond the outer order statistic of a tail
_INNER_SHARE = 0.4  # and beyond the inner one
_MIN_TAIL_SHARE = 0.3  # of both tails' lengths: few values can make either look short by chance

# These move no row: see test_outliers.py.
# Gaps, in ranges of the values within them. None counts under `_GROSS_GAP` gauge steps.
_WIDE_GAP = 2
_GROSS_GAP = 15
_VAST_GAP = 100
_SHORT_SERIES_GAP = 2500  # over n², is added to a gap: a few values can lie close by chance
_BEYOND_WIDE_GAP = 20  # per cent of the values, at most
_BEYOND_GROSS_GAP = 45
_MIN_DISTINCT = 6  # different values, for their range to be trusted
_GAP_OVER_BEYOND = 3  # or else, a gap over the range of the nearer half of the values beyond it
_MIN_UNTIED = 3  # values beyond the ties, to show the pace of a tail
# Moves no row: see test_sensors.py.
_MAX_PLACES = 50  # runs of outliers: more are a habit of the process


def find_outliers(values: Floats, ordered: Floats) -> Bits | None:
    """The outliers among values of one level, or None if there are none."""
    lowest, highest = ordered.item(0), ordered.item(-1)
    low, high = fences(ordered, step=0.0)  # which spares most series the search for their step
    if lowest < low or highest > high:
        low, high = fences(ordered, step_of(values, ordered))
    return (values < low) | (values > high) if lowest < low or highest > high else None


def fences(ordered: Floats, step: float) -> tuple[float, float]:
    """Of sorted values or residuals, those below the first fence or above the second are outliers.

    Each tail is continued as an exponential one, from two of its order statistics. `step` is the
    gauge step, which can only move the fences outwards.
    """
    n = len(ordered)
    if n < 3:
        return -inf, inf
    outer, inner, reach = _tail_rule(n)
    low, high = ordered.item(outer), ordered.item(-1 - outer)
    below, above = ordered.item(inner) - low, high - ordered.item(-1 - inner)
    least = max(step, _MIN_TAIL_SHARE * (below + above))
    low, high = low - reach * max(below, least), high + reach * max(above, least)
    if step:
        low = min(low, -_fence_after_ties(-ordered[inner::-1], outer, step))
        high = max(high, _fence_after_ties(ordered[-1 - inner :], outer, step))
    # Outliers so many that the outer order statistic is one of them still leave a gap.
    gap_low, gap_high = _fences_at_gaps(ordered, step, _WIDE_GAP, _BEYOND_WIDE_GAP * n // 100)
    if gap_low > ordered.item(outer):
        low = gap_low
    if gap_high < ordered.item(-1 - outer):
        high = gap_high
    gross_low, gross_high = gross_fences(ordered, step)
    return max(low, gross_low), min(high, gross_high)


@lru_cache(maxsize=256)
def _tail_rule(n: int) -> tuple[int, int, float]:
    """The 95th and 60th percentiles as places from the end, and their `_reach`."""
    outer = max(round(_OUTER_SHARE * n) - 1, 1)
    inner = max(round(_INNER_SHARE * n) - 1, outer + 1)
    return outer, inner, _reach(outer, inner)


def _reach(outer: int, inner: int) -> float:
    """The fence beyond the `outer` value from the end, in distances from the `inner` one to it."""
    # An exponential tail's spacings are independent, with means in proportion to these.
    means = 1 / np.arange(outer + 1, inner + 1)
    freedom = float(means.sum() ** 2 / means.dot(means))
    excess = freedom * ((outer / _FALSE_NOTE_RATE) ** (1 / freedom) - 1)
    return float(excess / means.sum())


def _fence_after_ties(tail: Floats, outer: int, step: float) -> float:
    """Zeros and non-detects tell nothing of a tail's pace, so it is taken from where they end.

    Ties that go on beyond them are those of a coarse gauge, and move no fence.
    """
    slack = 1e-6 * step
    count = len(tail) - int(tail.searchsorted(tail.item(0) + slack, "right"))
    if count < _MIN_UNTIED or tail.item(-1 - count // 2) - tail.item(-count) <= slack:
        return -inf
    outer = min(outer, count // 2)
    start = tail.item(-1 - outer)
    return start + _reach(outer, count) * (start - tail.item(0))


def gross_fences(ordered: Floats, step: float) -> tuple[float, float]:
    """Fences at gaps that dwarf the range within them, with up to nearly half the values beyond."""
    most = max(_BEYOND_GROSS_GAP * len(ordered) // 100, 2)
    return _fences_at_gaps(ordered, step, _GROSS_GAP, most)


def _fences_at_gaps(ordered: Floats, step: float, ratio: float, most: int) -> tuple[float, float]:
    """At gaps of `ratio` times the range from the far quartile, with at `most` so many beyond."""
    n = len(ordered)
    ratio += _SHORT_SERIES_GAP / n**2
    side, most = n // 4, min(most, (n - 1) // 2)
    low, high = -inf, inf
    base, top = ordered.item(side), ordered.item(-1 - most)
    if ordered.item(-1) - top > ratio * (top - base):
        high = _before_gap(ordered[side:], most, step, ratio)
    base, bottom = ordered.item(-1 - side), ordered.item(most)
    if bottom - ordered.item(0) > ratio * (base - bottom):
        low = -_before_gap(-ordered[-1 - side :: -1], most, step, ratio)
    return low, high


def _before_gap(rising: Floats, most: int, step: float, ratio: float) -> float:
    gaps, first = rising[1:] - rising[:-1], len(rising) - 1 - most
    wide = (gaps / ratio > rising[:-1] - rising.item(0)) & (gaps > _GROSS_GAP * step)
    for last in (first + np.flatnonzero(wide[first:])).tolist():
        gap, within = gaps.item(last), rising.item(last) - rising.item(0)
        # Among many ties, the range within rests on a few values and can be small by chance.
        # Then the gap must be wider still, or stand out among the values beyond it.
        if (
            np.count_nonzero(gaps[:last]) >= min(_MIN_DISTINCT, last / 2)
            or gap > _VAST_GAP * max(within, step)
            or gap
            > _GAP_OVER_BEYOND * (rising.item((last + len(rising)) // 2) - rising.item(last + 1))
        ):
            return rising.item(last)
    return inf


def stray_outliers(values: Floats, is_outlier: Bits, expected: Floats | float) -> Bits:
    """The outliers; or where they are too many to be strays, those that stand out among them.

    One value that comes again and again is a logger's code, however often it comes.
    """
    if np.count_nonzero(is_outlier[1:] > is_outlier[:-1]) + is_outlier[0] <= _MAX_PLACES:
        return is_outlier
    own, distances = values[is_outlier], np.abs(values - expected)[is_outlier]
    readings, counts = np.unique(own, return_counts=True)
    is_kept = own == readings[counts.argmax()]
    is_kept &= 2 * counts.max() > len(own)
    if not is_kept.all():
        others = np.sort(distances[~is_kept])
        is_kept |= distances > max(fences(others, 0.0)[1], _GROSS_GAP * others.item(0))
    strays = is_outlier.copy()
    strays[is_outlier] = is_kept
    return strays


def marked_runs(marked: Bits) -> list[tuple[int, int]]:
    """The start and stop of each run of marked positions."""
    padded = np.concatenate(([False], marked, [False]))
    edges = np.flatnonzero(padded[1:] != padded[:-1]).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
