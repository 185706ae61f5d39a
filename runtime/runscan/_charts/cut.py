"""From values to ones and zeros, in ways that ignore the order of the values."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .._base.arrays import Bits, Floats
from .._base.rounding import round_to_scale

_COMPARISONS = ((">=", ">"), ("<=", "<"))


class Cut(NamedTuple):
    """Which values count as ones. Just one of `p0`, `threshold` and `zone` is set."""

    side: str
    p0: float | None = None
    threshold: float | None = None
    zone: tuple[float, float] | None = None


class Ones(NamedTuple):
    """A cut made: a one is a value for which `value <comparison> threshold` holds."""

    bits: Bits
    n1: int
    threshold: float | None
    comparison: str
    ties: int


def facing(side: str, values: Floats, ordered: Floats) -> tuple[Floats, Floats]:
    """The values as a side sees them, where large means one; and the same sorted.

    The last axis runs along a series.
    """
    if side == "upper":
        return values, ordered
    if side == "lower":
        return -values, -ordered[..., ::-1]
    by_rank, n = ordered.T, values.shape[-1]
    median = (by_rank[(n - 1) // 2] + by_rank[n // 2]) / 2
    # The quartiles set the scale, so that one wild value does not coarsen all the others.
    scale = np.maximum(-by_rank[n // 4], by_rank[-1 - n // 4])
    distances = round_to_scale(np.abs(values.T - median), scale).T
    return distances, np.sort(distances)


def dichotomize(cut: Cut, faced: Floats, ordered: Floats) -> Ones:
    """Cut one series, given as `facing` returns it."""
    side, p0, threshold, _ = cut
    strict = False
    if p0 is None:
        bits = _fixed_bits(cut, faced)
        n1 = int(np.count_nonzero(bits))
        if threshold is None:
            return Ones(bits, n1, None, "in", 0)
        ties = int(np.count_nonzero(faced == _faced_threshold(side, threshold)))
    else:
        n = len(faced)
        below, fraction, twice_aim = _quantile_position(n, p0)
        low, high = ordered.item(below), ordered.item(below + (fraction > 0))
        if low < high:
            # Compare with the value above the gap: an interpolated one could round onto `low`.
            bits, n1, ties = faced >= high, n - below - 1, 0
            threshold = low + (high - low) * fraction
        else:
            at_least = n - int(ordered.searchsorted(low))
            above = n - int(ordered.searchsorted(low, "right"))
            ties, threshold = at_least - above, low
            strict = ties > 1 and at_least + above > twice_aim
            bits, n1 = (faced > low, above) if strict else (faced >= low, at_least)
        threshold = _faced_threshold(side, threshold)
    comparison = _COMPARISONS[side == "lower"][strict]
    return Ones(bits, n1, threshold, comparison, ties if ties > 1 else 0)


def dichotomize_rows(cut: Cut, faced: Floats, ordered: Floats) -> Bits:
    """The bits of `dichotomize` for a series in each row."""
    if cut.p0 is None:
        return _fixed_bits(cut, faced)
    n = faced.shape[1]
    below, fraction, twice_aim = _quantile_position(n, cut.p0)
    edge = ordered[:, below + bool(fraction), None]
    bits = faced >= edge
    neighbours = ordered[:, max(below - (not fraction), 0) : below + 2]
    (tied,) = (np.count_nonzero(neighbours == edge, axis=1) > 1).nonzero()
    if len(tied):
        above = faced[tied] > edge[tied]
        strict = bits[tied].sum(axis=1) + above.sum(axis=1) > twice_aim
        bits[tied[strict]] = above[strict]
    return bits


def untied_n1(n: int, p0: float) -> int:
    """The number of ones that p0 gives where no two values are equal."""
    below, fraction, _ = _quantile_position(n, p0)
    return n - below - bool(fraction)


def _fixed_bits(cut: Cut, faced: Floats) -> Bits:
    if cut.zone is not None:
        return (faced >= cut.zone[0]) & (faced < cut.zone[1])
    assert cut.threshold is not None
    return faced >= _faced_threshold(cut.side, cut.threshold)


def _faced_threshold(side: str, threshold: float) -> float:
    return 0.0 - threshold if side == "lower" else threshold


@lru_cache(maxsize=4096)
def _quantile_position(n: int, p0: float) -> tuple[int, float, int]:
    """The whole and fractional parts of the quantile's position, and floor(2 * n * p0).

    In exact fractions of the decimal p0, so that rounding cannot move n1.
    """
    exact = Fraction(repr(p0))
    below, fraction = divmod((n - 1) * (1 - exact), 1)
    return below, float(fraction), int(2 * n * exact)
