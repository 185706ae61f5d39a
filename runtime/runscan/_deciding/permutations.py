"""The rank chart's p-value from the other orders of a series' own values."""

from collections import Counter
from functools import lru_cache
from math import ceil, log
from typing import NamedTuple

import numpy as np

from runscan_tables._errors import TooLargeError
from runscan_tables._ranks.shuffles import Shuffles
from runscan_tables._ranks.statistic import RankStatistic, rough_seconds
from runscan_tables._schema import MIN_RANK_TABLE_N

from .._base.arrays import Integers
from .._base.progress import track
from .._base.words import probability
from .orders import all_orders, count_orders

# These settle the p-values, and so are frozen.
_ENOUGH = 25  # orders as extreme as the series, at which the drawing stops
_USUAL_DRAWS = 999
_LONG_SERIES = 2000  # beyond it half as many, which give the same verdict at alpha = 0.05
_FEW_ORDERS = 20_000  # so few are all counted, unless they hold more than _FEW_VALUES in all
_FEW_VALUES = 5_000_000

_MOST_VALUES = 10**9  # in all the orders for one series: about a minute's work
_DRAWS_AT_ONCE = 64


class Plan(NamedTuple):
    """Either all the orders are counted, or at most this many are drawn."""

    orders: int
    counts_all: bool

    def usual_seconds(self, n: int) -> float:
        """For a stable series, whose drawing stops early."""
        drawn = _ENOUGH * (1 + log(self.orders / _ENOUGH))
        return rough_seconds(n, self.orders if self.counts_all else ceil(drawn))


class Permuted(NamedTuple):
    """`least_p_value` is that of the most alarming order, where all were counted; else 0."""

    statistic: int
    p_value: float
    draws: int
    counts_all: bool
    least_p_value: float


def plan_for(counts: list[int], alpha: float) -> Plan:
    """Enough orders to resolve alpha, for values of which `counts[k]` have the rank k."""
    n = sum(counts)
    most = _MOST_VALUES // n
    usual = _USUAL_DRAWS if n <= _LONG_SERIES else _USUAL_DRAWS // 2
    draws = max(usual, ceil(min(_ENOUGH / alpha, 2 * most)) - 1)
    few = most if n < MIN_RANK_TABLE_N else min(_FEW_ORDERS, _FEW_VALUES // n)
    if orders := count_orders(counts, min(max(few, draws), most)):
        return Plan(orders, counts_all=True)
    if draws > most:
        least = probability(_ENOUGH / most, is_bound=True).removeprefix("≤ ")
        raise TooLargeError(
            f"alpha = {alpha:g} is too small for the rank chart to resolve at n = {n:,}: it would "
            f"take more than {most:,} permutations. Give an alpha of at least {least}, or use the "
            "screen, which is exact at any alpha."
        )
    return Plan(draws, counts_all=False)


def permuted(ranks: Integers, alpha: float) -> Permuted:
    """For a series of at least two distinct values, given as their ranks from 0."""
    # A series, its negative and their reversals have one statistic. Let them share their draws.
    negated = ranks.max() - ranks
    key = min(each.astype("<u2").tobytes() for each in (ranks, ranks[::-1], negated, negated[::-1]))
    ranks = np.frombuffer(key, "<u2").astype(np.intp)
    counts = np.bincount(ranks)
    plan = plan_for(counts.tolist(), alpha)
    statistic = RankStatistic(counts)
    observed = statistic.of(ranks[None]).item()

    if plan.counts_all:
        values, reaching = _tail(tuple(counts.tolist()))
        p_value = reaching.item(values.searchsorted(observed)) / plan.orders
        return Permuted(observed, p_value, plan.orders, True, reaching.item(-1) / plan.orders)
    # The key is the order itself. Were it the set of values, all their orders would meet the same
    # draws, and the luck of those draws would set the false-alarm rate for good.
    p_value, draws = _drawn(statistic, observed, Shuffles(ranks, key), plan.orders)
    return Permuted(observed, p_value, draws, False, 0.0)


def least_permuted(counts: list[int], alpha: float) -> float:
    """The smallest p-value that `permuted` could give to values with these counts."""
    plan = plan_for(counts, alpha)
    if plan.counts_all:
        return _tail(tuple(counts))[1].item(-1) / plan.orders
    return 1 / (1 + plan.orders)


def _drawn(
    statistic: RankStatistic, observed: int, shuffles: Shuffles, most: int
) -> tuple[float, int]:
    """Besag and Clifford's sequential p-value, which is valid at every alpha, and its draws."""
    step, extreme = min(_DRAWS_AT_ONCE, statistic.rows_at_once), 0
    for before in track(range(0, most, step), "permutations"):
        (found,) = (statistic.of(shuffles.take(min(step, most - before))) >= observed).nonzero()
        if extreme + len(found) >= _ENOUGH:
            draws = before + found.item(_ENOUGH - extreme - 1) + 1
            return _ENOUGH / draws, draws
        extreme += len(found)
    return (1 + extreme) / (1 + most), most


@lru_cache(maxsize=512)
def _tail(counts: tuple[int, ...]) -> tuple[Integers, Integers]:
    """The values that the statistic takes, rising, and how many orders reach each."""
    statistic = RankStatistic(np.array(counts))
    seen: Counter[int] = Counter()
    for rows in all_orders(counts):
        seen.update(statistic.of(rows).tolist())
    values, orders = np.array(sorted(seen.items())).T
    return values, orders[::-1].cumsum()[::-1]
