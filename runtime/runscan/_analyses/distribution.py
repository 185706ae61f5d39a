"""The public way to one distribution."""

from collections.abc import Iterable

from runscan_tables._errors import ArgumentError
from runscan_tables._tail import Cell

from .._base import arguments
from .._charts import misfit, statistic_of
from .._charts.cut import untied_n1
from .._lookup.distribution import Distribution
from .._lookup.search import Tables, lookup


def distribution(
    chart: str,
    *,
    n: int,
    n1: int | None = None,
    p0: float | None = None,
    window: int | None = None,
    pattern: str | Iterable[str] | None = None,
    tables: Tables = None,
    table_only: bool = False,
) -> Distribution:
    """The exact distribution of a chart's statistic in a stable series with n1 ones among n.

    `p0` may stand for `n1`, and gives the number of ones in a series without ties.

    Returns
    -------
    Distribution
        Its p-values, and its limit at any alpha.

    Examples
    --------
    >>> d = distribution("scan", n=40, n1=12, window=10)
    >>> round(d.p_value(7), 4), d.limit(0.05).limit
    (0.0525, 8)
    """
    statistic = statistic_of(chart, window, pattern)
    n = arguments.whole("n", n, 1)
    arguments.check_length(n)
    if (n1 is None) == (p0 is None):
        raise ArgumentError("give either --n1, the number of ones, or --p0, their share.")
    if n1 is None:
        n1 = untied_n1(n, arguments.share("p0", p0, 0.2))
    elif (n1 := arguments.whole("n1", n1, 0)) > n:
        raise ArgumentError(f"n1 counts the ones among n = {n}, so it cannot be {n1}.")
    if problem := misfit(statistic, n):
        raise ArgumentError(problem)
    return lookup(tables, table_only).get(Cell(statistic, n, n1))
