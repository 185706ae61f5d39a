"""One level for one or several charts: their joint p-value, their limits, and the draw."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from .._base.progress import track
from .._lookup.distribution import Distribution
from .._results import Limit

# Up to here several charts are joined by Bonferroni's bound sharpened by discreteness, which
# needs their whole distributions. Longer series take the plain bound.
SHARPENED_MAX_N = 150

# A sum of p-values within this share of alpha equals alpha but for rounding.
ROUNDING = 1e-14


def is_sharpened(charts: int, n: int) -> bool:
    return charts > 1 and n <= SHARPENED_MAX_N


@lru_cache(maxsize=1024)
def joint_p(distributions: tuple[Distribution, ...], smallest: float, alpha: float) -> float:
    """A bound on the chance that some chart has a p-value of `smallest` or less."""
    if len(distributions) == 1:
        return smallest
    if is_sharpened(len(distributions), distributions[0].n):
        return min(1.0, _total(distributions, smallest, alpha))
    p = len(distributions) * smallest
    return alpha if abs(p - alpha) <= ROUNDING * alpha else min(1.0, p)


@lru_cache(maxsize=1024)
def joint_limits(distributions: tuple[Distribution, ...], alpha: float, rule: str) -> list[Limit]:
    """Each chart's limit. Under the conservative rule, one is reached just when p <= alpha."""
    count = len(distributions)
    if not is_sharpened(count, distributions[0].n):
        level = alpha if count == 1 else alpha / count * (1 + ROUNDING)
        return [distributions[i]._limit(level, rule) for i in track(range(count), "limits")]

    # The joint bound rises in steps, at the p-values that some chart can attain.
    steps = sorted({0.0}.union(*(d._tail.values for d in distributions)))
    crossing = bisect_left(steps, True, key=lambda step: _total(distributions, step, alpha) > alpha)
    inside, outside = steps[crossing - 1 : crossing + 1]
    low, high = (_total(distributions, step, alpha) for step in (inside, outside))
    gamma = (alpha - low) / (high - low)
    go_outside = rule == "nearest" and outside < 1 and (not low or gamma > 0.5 + 1e-12)

    limits = []
    for distribution in distributions:
        limit = distribution._limit(inside, "conservative")
        at_boundary = distribution._tail.at(limit.boundary)[0] == outside
        if go_outside and at_boundary:
            limit = replace(limit, limit=limit.boundary, attained_alpha=outside)
        limits.append(replace(limit, gamma=gamma * at_boundary))
    return limits


def draws(seed: int) -> "np.random.Generator":
    """The source of the randomized rule's uniform numbers: one for each series, in order."""
    return np.random.default_rng(seed)


def _total(distributions: Sequence[Distribution], level: float, alpha: float) -> float:
    """The sum over the charts of the largest attainable p-value that is at most `level`."""
    total = 0.0
    for distribution in distributions:
        tail = distribution._tail
        position = tail.first_at_most(level)
        if position < len(tail.values):
            total += tail.values[position]
    return alpha if abs(total - alpha) <= ROUNDING * alpha else total
