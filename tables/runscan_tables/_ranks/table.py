"""The rank table's file. docs/technical/formats.md describes it for other languages."""

import numpy as np
from numpy.typing import NDArray

from .._container import SHIPPED, Format
from .._limit_table import LIMIT, LimitTable
from .._schema import RANK_FORMAT, checksum
from .statistic import NAME, RankStatistic

SHIPPED_PATH = SHIPPED / "ranks.h5"


def witness(statistic: RankStatistic) -> int:
    """A checksum of the statistic on a few fixed orders: it ties a row to the code that drew it."""
    scrambled = np.arange(1, 17)[:, None] * np.arange(statistic.n, dtype=np.int64) ** 3 % 1009
    return checksum(statistic.of(scrambled.argsort(kind="stable")).astype(LIMIT))


class RankTable(LimitTable):
    """A row for each n, for series without ties."""

    chart = "ranks"
    format = Format(RANK_FORMAT, 1)
    current_statistic = NAME

    def limits_of(self, statistic: RankStatistic) -> NDArray[np.int32]:
        """The limits at the statistic's n, if they were drawn for this very statistic."""
        row = self.row(statistic.n)
        self.require(row, witness(statistic))
        return row.limits
