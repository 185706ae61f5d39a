"""From values to ones and zeros, in ways that ignore the order of the values."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import inf, nextafter
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .._base.arrays import Bits, Floats, Integers
from .._base.rounding import round_to_scale

Counts = TypeVar("Counts", int, Integers)

_UPPER, _LOWER = (">=", ">"), ("<=", "<")


class Cut(NamedTuple):
    """Which values count as ones. Just one of `p0`, `threshold` and `zone` is set."""

    side: str
    p0: float | None = None
    threshold: float | None = None
    zone: tuple[float, float] | None = None


@dataclass(slots=True)
class Ones:
    """A cut made: a one is a value for which `value <comparison> threshold` holds.

    As its side faces the values, a one is at least `least`.
    """

    n1: int
    threshold: float | None
    comparison: str
    ties: int
    least: float


def facing(
    cut: Cut, values: Floats, ordered: Floats, narrow: np.dtype[Any] | None
) -> tuple[Floats, Floats]:
    """The values as the cut's side sees them, where large means one; and the same sorted.

    The last axis runs along a series. Cuts by p0 on one side all face the values alike.
    """
    if cut.side == "upper":
        faced = values
    elif cut.side == "lower":
        faced, ordered = -values, -ordered[..., ::-1]
    else:
        by_rank, n = ordered.T, values.shape[-1]
        median = (by_rank[(n - 1) // 2] + by_rank[n // 2]) / 2
        # The quartiles set the scale, so that one wild value does not coarsen all the others.
        quartiles, distances = (-by_rank[n // 4], by_rank[-1 - n // 4]), np.abs(values.T - median)
        if values.ndim == 1:
            faced = round_to_scale(distances, max(quartiles), ordered.item(-1) - ordered.item(0))
        else:
            faced = round_to_scale(distances, np.maximum(*quartiles)).T
        ordered = faced.copy()
        ordered.sort()
    if narrow is None or cut.p0 is not None:
        return faced, ordered

    # A float32 0.7 lies below the decimal 0.7, and is meant to equal it.
    rounding = np.spacing(np.abs(values).astype(narrow)).astype(np.float64) / 2
    if cut.side == "spread":
        rounding += np.spacing(np.abs(median).astype(narrow))[..., None] / 2
    for edge in _edges(cut):
        faced = np.where(np.abs(faced - edge) <= rounding, edge, faced)
    return faced, np.sort(faced)


def place(cut: Cut, ordered: Floats) -> Ones:
    """Where the cut falls in one series. It sees only the sorted values of `facing`."""
    n, comparisons = len(ordered), _LOWER if cut.side == "lower" else _UPPER
    if cut.p0 is None:
        least = _edges(cut)[0]
        n1, above = _at_least_and_above(ordered, least)
        if cut.zone is not None:
            return Ones(n1 - _at_least_and_above(ordered, cut.zone[1])[0], None, "in", 0, least)
        return Ones(n1, cut.threshold, comparisons[0], n1 - above if n1 - above > 1 else 0, least)

    below, beyond, fraction, twice_aim = _quantile_position(n, cut.p0)
    low, high = ordered.item(below), ordered.item(beyond)
    threshold = low + (high - low) * fraction if low < high else low
    if comparisons is _LOWER:
        threshold = 0.0 - threshold
    if low < high:
        # Compare with the value above the gap: the interpolated one could round onto `low`.
        return Ones(n - beyond, threshold, comparisons[0], 0, high)
    n1, above = _at_least_and_above(ordered, low)
    if _ties_are_zeros(n1, above, twice_aim):
        return Ones(above, threshold, comparisons[1], n1 - above, nextafter(low, inf))
    return Ones(n1, threshold, comparisons[0], n1 - above if n1 - above > 1 else 0, low)


def marked(cut: Cut, faced: Floats, least: float | Floats) -> Bits:
    """The ones among the values of `facing`."""
    bits = faced >= least
    return bits if cut.zone is None else bits & (faced < cut.zone[1])


def marked_rows(cut: Cut, faced: Floats, ordered: Floats) -> Bits:
    """`place` and `marked`, for a series in each row."""
    if cut.p0 is None:
        return marked(cut, faced, _edges(cut)[0])
    below, beyond, _, twice_aim = _quantile_position(faced.shape[1], cut.p0)
    least = ordered[:, beyond, None]
    bits = marked(cut, faced, least)
    around = ordered[:, max(beyond - 1, 0) : below + 2]
    (tied,) = (np.count_nonzero(around == least, axis=1) > 1).nonzero()
    if len(tied):
        above = faced[tied] > least[tied]
        strict = _ties_are_zeros(bits[tied].sum(axis=1), above.sum(axis=1), twice_aim)
        bits[tied[strict]] = above[strict]
    return bits


def untied_n1(n: int, p0: float) -> int:
    """The number of ones that p0 gives where no two values are equal."""
    return n - _quantile_position(n, p0)[1]


def _ties_are_zeros(at_least: Counts, above: Counts, twice_aim: int) -> Any:
    """Values that tie at the quantile go where they leave n1 nearer to n * p0; on a draw, up."""
    return (at_least - above > 1) & (at_least + above > twice_aim)


def _at_least_and_above(ordered: Floats, value: float) -> tuple[int, int]:
    n = len(ordered)
    return n - int(ordered.searchsorted(value)), n - int(ordered.searchsorted(value, "right"))


def _edges(cut: Cut) -> Sequence[float]:
    """The known threshold or the zone's ends, as the side faces them."""
    if cut.zone is not None:
        return cut.zone
    assert cut.threshold is not None
    return (0.0 - cut.threshold if cut.side == "lower" else cut.threshold,)


@lru_cache(maxsize=4096)
def _quantile_position(n: int, p0: float) -> tuple[int, int, float, int]:
    """The quantile's position rounded down and up, its fractional part, and floor(2 * n * p0).

    In exact fractions of the decimal p0, so that rounding cannot move n1.
    """
    digits, _, exponent = repr(p0).partition("e")
    whole, _, decimals = digits.partition(".")
    share, unit = int(whole + decimals), 10 ** (len(decimals) - int(exponent or 0))
    below, rest = divmod((n - 1) * (unit - share), unit)
    return below, below + 1 if rest else below, rest / unit, 2 * n * share // unit
