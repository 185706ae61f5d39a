"""The correlated chart's table. docs/technical/formats.md describes it for other languages."""

import numpy as np

from .._container import SHIPPED, Format
from .._limit_table import LIMIT, LimitTable, Row
from .._ranks.logarithms import Integers
from .._schema import CORRELATED_FORMAT, checksum
from .memories import memories
from .statistic import MOST_BLOCKS, NAME, ratios, statistic

SHIPPED_PATH = SHIPPED / "correlated.h5"


def witness(n: int, weights: Integers) -> int:
    """A checksum of the statistic on a few fixed series: it ties a row to the code that drew it."""
    noise = np.arange(1, 9)[:, None] * np.arange(7, n + 7, dtype=np.int64) ** 3 % 1009 - 504.0
    series = np.vstack([noise[:3], noise[3:6].cumsum(axis=1), noise[6:] * np.arange(n)])
    return checksum(statistic(ratios(series), weights).astype(LIMIT))


class CorrelatedTable(LimitTable):
    """Each row holds the statistic's weights beside its limits."""

    chart = "correlated"
    format = Format(CORRELATED_FORMAT, 1)
    current_statistic = NAME
    is_weighted = True

    def checked_row(self, n: int) -> Row:
        """The row, if it was drawn for this very statistic."""
        row = self.row(n)
        fits = len(row.weights) == len(memories(min(n, MOST_BLOCKS))[0]) + 1
        self.require(row, witness(n, row.weights) if fits else None)
        return row
