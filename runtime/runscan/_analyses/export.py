"""The limits over a whole grid, for export."""

from collections.abc import Sequence
from typing import NamedTuple

from runscan_tables._errors import TableMissError, TooLargeError
from runscan_tables._tail import Cell, Statistic

from .._base.progress import track
from .._deciding.grid_request import Request
from .._lookup.search import Lookup, miss


class LimitRow(NamedTuple):
    """The fields are the columns of the exported table."""

    chart: str
    n: int
    n1: int
    window: int | None
    alpha: float
    limit: int | None
    attained_alpha: float
    boundary: int
    gamma: float


def limit_rows(grid: Request, levels: Sequence[float], lookup: Lookup, most: int) -> list[LimitRow]:
    """In the order of chart, n, window, n1 and alpha."""
    lengths = [(chart, n) for chart in grid.charts for n in grid.lengths]
    count = len(levels) * sum(len(grid.windows_at(c, n)) * len(grid.ones_at(n)) for c, n in lengths)
    if count > most:
        raise TooLargeError(
            f"this grid has {count:,} limits, and this format takes at most {most:,}. "
            "Narrow it with --n, --window, --n1 or --p0."
        )
    cells = [
        Cell(Statistic(chart, window), n, n1)
        for chart, n in lengths
        for window in grid.windows_at(chart, n)
        for n1 in grid.ones_at(n)
    ]
    rows = []
    for index in track(range(len(cells)), "distributions"):
        (chart, window, _), n, n1 = cell = cells[index]
        try:
            distribution = lookup.get(cell)
        except TableMissError:
            raise miss([other for other in cells if other[:2] == cell[:2]]) from None
        for alpha in levels:
            at = distribution.limit(alpha)
            figures = (at.limit, at.attained_alpha, at.boundary, at.gamma)
            rows.append(LimitRow(chart, n, n1, window or None, alpha, *figures))
    return rows
