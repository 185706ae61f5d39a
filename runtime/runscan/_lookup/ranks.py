"""Finding the rank chart's limits: in the caller's rank tables, or in the shipped one."""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from runscan_tables._ranks.statistic import RankStatistic, untied
from runscan_tables._ranks.table import SHIPPED_PATH, RankTable

from .._base.arrays import Floats, Integers
from .search import Lookup


class RankLimits(NamedTuple):
    """What a table knows of untied series of one length."""

    statistic: RankStatistic
    limits: Integers
    bounds: Floats  # the p-value's, by the number of limits reached
    smallest_bound: float
    draws: int

    def p_values(self, statistics: Integers) -> Floats:
        return self.bounds.take(self.limits.searchsorted(statistics, "right"))


@lru_cache(maxsize=256)
def rank_limits(lookup: Lookup, n: int) -> RankLimits | None:
    """From the first table that covers n, if one does."""
    for table in rank_tables(lookup):
        if n in table.lengths:
            statistic, (bounds, draws) = untied(n), table.ladder
            limits = table.limits_of(statistic).astype(np.int64)
            return RankLimits(statistic, limits, np.append(1.0, bounds), bounds.item(-1), draws)
    return None


def rank_tables(lookup: Lookup) -> Iterator[RankTable]:
    """In the order of search. The shipped one is opened when it is first needed."""
    yield from (table for table in lookup.own_simulated if isinstance(table, RankTable))
    yield _shipped()


@cache
def _shipped() -> RankTable:
    return RankTable(SHIPPED_PATH)
