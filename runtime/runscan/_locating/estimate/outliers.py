"""Where outliers begin: beyond an exponential tail, or beyond a very wide gap."""

from functools import lru_cache
from math import inf

import numpy as np

from ..._base.arrays import Bits, Floats

_FALSE_NOTES = 0.02  # the chance that an exponential tail passes its fence
_WIDE, _GROSS, _VAST = 2, 15, 100  # gaps, in ranges of the values within; none is under 15 steps
_FEW = 6  # different values
_COARSEST = 25  # the largest credible gauge step, in units of the last decimal place


def wild_among(values: Floats, ordered: Floats) -> Bits | None:
    """The outliers among values of one level, or None if there are none."""
    lowest, highest = ordered.item(0), ordered.item(-1)
    low, high = fences(ordered, step=0.0)  # which spares most series the search for their step
    if lowest < low or highest > high:
        low, high = fences(ordered, gauge_step(ordered))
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
    # Few values can make either tail look short by chance.
    least = max(step, 0.3 * (below + above))
    low, high = low - reach * max(below, least), high + reach * max(above, least)
    if step:
        low = min(low, -_fence_after_ties(-ordered[inner::-1], outer, step))
        high = max(high, _fence_after_ties(ordered[-1 - inner :], outer, step))
    # Outliers so many that the outer order statistic is one of them still leave a gap.
    gap_low, gap_high = _fences_at_gaps(ordered, step, _WIDE, n // 5)
    if gap_low > ordered.item(outer):
        low = gap_low
    if gap_high < ordered.item(-1 - outer):
        high = gap_high
    gross_low, gross_high = gross_fences(ordered, step)
    return max(low, gross_low), min(high, gross_high)


@lru_cache(maxsize=256)
def _tail_rule(n: int) -> tuple[int, int, float]:
    """The 95th and 60th percentiles as places from the end, and their `_reach`."""
    outer = max(round(0.05 * n) - 1, 1)
    inner = max(round(0.4 * n) - 1, outer + 1)
    return outer, inner, _reach(outer, inner)


def _reach(outer: int, inner: int) -> float:
    """The fence beyond the `outer` value from the end, in distances from the `inner` one to it."""
    # An exponential tail's spacings are independent, with means in proportion to these.
    means = 1 / np.arange(outer + 1, inner + 1)
    freedom = float(means.sum() ** 2 / means.dot(means))
    excess = freedom * ((outer / _FALSE_NOTES) ** (1 / freedom) - 1)
    return float(excess / means.sum())


def _fence_after_ties(tail: Floats, outer: int, step: float) -> float:
    """Zeros and non-detects tell nothing of a tail's pace, so it is taken from where they end.

    Ties that go on beyond them are those of a coarse gauge, and move no fence.
    """
    slack = 1e-6 * step
    count = len(tail) - int(tail.searchsorted(tail.item(0) + slack, "right"))
    if count < 3 or tail.item(-1 - count // 2) - tail.item(-count) <= slack:
        return -inf
    outer = min(outer, count // 2)
    start = tail.item(-1 - outer)
    return start + _reach(outer, count) * (start - tail.item(0))


def gross_fences(ordered: Floats, step: float) -> tuple[float, float]:
    """Fences at gaps that dwarf the range within them, with up to nearly half the values beyond."""
    return _fences_at_gaps(ordered, step, _GROSS, max(9 * len(ordered) // 20, 2))


def _fences_at_gaps(ordered: Floats, step: float, ratio: float, most: int) -> tuple[float, float]:
    """At gaps of `ratio` times the range from the far quartile, with at `most` so many beyond."""
    n = len(ordered)
    ratio += 2500 / n**2  # a few values can lie close together by chance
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
    wide = (gaps / ratio > rising[:-1] - rising.item(0)) & (gaps > _GROSS * step)
    for last in (first + np.flatnonzero(wide[first:])).tolist():
        gap, within = gaps.item(last), rising.item(last) - rising.item(0)
        # Among many ties, the range within rests on a few values and can be small by chance.
        # Then the gap must be wider still, or stand out among the values beyond it.
        if (
            np.count_nonzero(gaps[:last]) >= min(_FEW, last / 2)
            or gap > _VAST * max(within, step)
            or gap > 3 * (rising.item((last + len(rising)) // 2) - rising.item(last + 1))
        ):
            return rising.item(last)
    return inf


def gauge_step(ordered: Floats) -> float:
    """The least difference that the readings can show, as far as they tell it."""
    n = len(ordered)
    usual = ordered.item(n // 2)
    # Rounding parts equal readings, and a non-detect lies just beyond its limit.
    slack = min(2e-11 * abs(usual), 1e-6 * (ordered.item(-1) - ordered.item(0)))
    below = int(ordered.searchsorted(usual - slack))
    above = int(ordered.searchsorted(usual + slack, "right"))
    neighbours = [ordered.item(place) for place in (below - 1, above) if 0 <= place < n]
    nearest = min(neighbours, key=lambda value: abs(value - usual), default=usual)
    others = n - (above - below)
    # A gauge whose step were many times the usual reading would read 0 there.
    is_far = 2 * others < n and abs(nearest - usual) > 20 * abs(usual) > 0
    if others > max(n / 4, 1) and not is_far:
        return abs(nearest - usual)
    # Among readings so nearly constant, the nearest other one may itself be the wild value.
    place = min(_last_place(usual), _last_place(nearest))
    if 1 < place < inf and abs(usual) < 1e9:  # the last zeros of a whole number may be measured too
        place = 1.0
    credible = max(_COARSEST * place, abs(usual) / 50)
    return min(abs(nearest - usual), credible, 4 * abs(usual) or inf)


def _last_place(value: float) -> float:
    """The unit of the value's last decimal digit; infinite for 0, and for a ratio such as 1/3."""
    digits, exponent = f"{abs(value):.11e}".replace(".", "").split("e")
    used = len(digits.rstrip("0"))
    return float(f"1e{int(exponent) + 1 - used}") if 0 < used < 10 else inf


def bursts(marked: Bits) -> list[tuple[int, int]]:
    """The start and stop of each run of marked positions."""
    padded = np.concatenate(([False], marked, [False]))
    edges = np.flatnonzero(padded[1:] != padded[:-1]).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
