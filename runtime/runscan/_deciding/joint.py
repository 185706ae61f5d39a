"""One false-alarm rate for one or several charts: which count, their p-value, and their limits.

Each rule is written on arrays with an entry for each series, and serves one series as well.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Bits, Floats, Integers, Positions
from .._base.progress import track
from .._lookup.distribution import Distribution, takes_boundary
from .._results import Limit, replace
from .battery import Member

# Up to here several charts are joined by Bonferroni's bound sharpened by discreteness, which
# needs their whole distributions. Longer series take the plain bound.
SHARPENED_MAX_N = 150

# A sum of p-values within this share of alpha equals alpha but for rounding.
_ROUNDING = 1e-14

_BEYOND_ANY = 2**30 - 1  # no statistic is as large


class Part(NamedTuple):
    """A chart's distribution, and the series to which it applies."""

    distribution: Distribution
    rows: Positions | slice = slice(None)


def counting(members: Sequence[Member], n: int, n1s: Integers) -> Bits:
    """Which charts count, by member and series.

    Those with only ones or only zeros drop out. Ties can make two members the same chart, which
    then counts once. Neither depends on the order of the values, so the false-alarm rate holds.
    """
    counts = (n1s > 0) & (n1s < n)
    alike: dict[object, list[int]] = {}
    for index, (statistic, cut) in enumerate(members):
        earlier = alike.setdefault((statistic, cut.side), [])
        for other in earlier:
            counts[index] &= n1s[index] != n1s[other]
        earlier.append(index)
    return counts


def is_sharpened(charts: int, n: int) -> bool:
    return charts > 1 and n <= SHARPENED_MAX_N


def joint_p(parts: Sequence[Part], smallest: Floats, alpha: float) -> Floats:
    """For each series, a bound on the chance that some chart has a p-value of `smallest` or less.

    It is not yet capped at 1.
    """
    sharpened = is_sharpened(len(parts), parts[0].distribution.n)
    totals, charts = np.zeros((2, len(smallest)))
    for distribution, rows in parts:
        charts[rows] += 1
        if sharpened:
            attainable = distribution._attainable
            totals[rows] += attainable[attainable[1:].searchsorted(smallest[rows], "right")]
    if not sharpened:
        totals = charts * smallest
    totals[(charts > 1) & (np.abs(totals - alpha) <= _ROUNDING * alpha)] = alpha
    return np.asarray(totals)


class Joint:
    """The charts of one series, under one alpha and rule.

    Under the conservative rule, one of the `limits` is reached just when `p_value` <= alpha.
    """

    def __init__(self, distributions: Sequence[Distribution], alpha: float, rule: str) -> None:
        self._parts, self._alpha = [Part(each) for each in distributions], alpha
        self._p_values: dict[float, float] = {}
        count = len(distributions)
        if is_sharpened(count, distributions[0].n):
            self.limits = self._sharpened_limits(rule)
        else:
            level = alpha if count == 1 else alpha / count * (1 + _ROUNDING)
            steps = track(range(count), "limits")
            self.limits = [distributions[index]._limit(level, rule) for index in steps]

    def p_value(self, smallest: float) -> float:
        if len(self._parts) == 1:
            return smallest
        if smallest not in self._p_values:
            total = joint_p(self._parts, np.array([smallest]), self._alpha).item()
            self._p_values[smallest] = min(1.0, total)
        return self._p_values[smallest]

    def _sharpened_limits(self, rule: str) -> list[Limit]:
        # The joint bound rises in steps, at the p-values that some chart can attain. It passes
        # alpha between the plain bound's level and alpha itself.
        steps = np.sort(np.concatenate([part.distribution._attainable for part in self._parts]))
        ends = self._alpha / len(self._parts), self._alpha * (1 + 2 * _ROUNDING)
        first, last = steps.searchsorted(ends, "right").tolist()
        steps = steps[first - 1 : last + 1]
        totals = joint_p(self._parts, steps, self._alpha)
        crossing = int(totals.searchsorted(self._alpha, "right"))
        inside, outside = steps[crossing - 1 : crossing + 1].tolist()
        low, high = totals[crossing - 1 : crossing + 1].tolist()
        gamma = (self._alpha - low) / (high - low)
        limits = []
        for distribution, _ in self._parts:
            limit = distribution._limit(inside, "conservative")
            at_boundary = distribution._tail.at(limit.boundary)[0] == outside
            if at_boundary and takes_boundary(rule, outside, low, gamma):
                limit = replace(limit, limit=limit.boundary, attained_alpha=outside)
            limits.append(replace(limit, gamma=gamma if at_boundary else 0.0))
        return limits


def signalling_values(limit: Limit, direction: int) -> range:
    """The values of the statistic that reach the limit."""
    if limit.limit is None:
        return range(0)
    return range(limit.limit, _BEYOND_ANY) if direction > 0 else range(limit.limit + 1)


def wins_draw(limit: Limit, statistic: int | Integers, draw: float | Floats) -> Any:
    """The randomized rule signals at the boundary too, on a draw below gamma."""
    return (statistic == limit.boundary) & (draw < limit.gamma)


class Draws:
    """The randomized rule's uniform numbers: one for each series, in order.

    They come from PCG64's raw stream, which NumPy promises to keep; its Generator's may change.
    """

    def __init__(self, seed: int) -> None:
        self._stream = np.random.PCG64(seed)

    def take(self, count: int) -> Floats:
        return np.asarray((self._stream.random_raw(count) >> np.uint64(11)) * 2.0**-53)
