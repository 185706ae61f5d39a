"""Finding the correlated chart's limits: in the caller's tables, or in the shipped one."""

from collections.abc import Iterator
from functools import cache, lru_cache

from runscan_tables._correlated.table import SHIPPED_PATH, CorrelatedTable
from runscan_tables._limit_table import Ladder, Row

from .search import Lookup


@lru_cache(maxsize=64)
def correlated_limits(lookup: Lookup, n: int, alpha: float) -> tuple[Ladder, Row]:
    """From the first table that holds this tabled length and resolves alpha."""
    for table in _own(lookup):
        if n in table.lengths and table.ladder.bounds[-1] <= alpha:
            return table.ladder, table.checked_row(n)
    return _shipped().ladder, _shipped().checked_row(n)


def correlated_tables(lookup: Lookup) -> Iterator[CorrelatedTable]:
    """In the order of search."""
    yield from _own(lookup)
    yield _shipped()


def _own(lookup: Lookup) -> list[CorrelatedTable]:
    return [table for table in lookup.own_simulated if isinstance(table, CorrelatedTable)]


@cache
def _shipped() -> CorrelatedTable:
    return CorrelatedTable(SHIPPED_PATH)
