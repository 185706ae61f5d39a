"""The public functions for one series and for one distribution."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, TypedDict, cast

from numpy.typing import ArrayLike

from runscan_tables._errors import ArgumentError
from runscan_tables._tail import Cell

from .._base import arguments
from .._base.series import Series
from .._charts import misfit, statistic_of
from .._charts.cut import untied_n1
from .._deciding.design import Zone, design
from .._lookup.distribution import Distribution
from .._lookup.search import Tables, lookup
from .._results import ChartResult, Result
from .assess import assess

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Options(TypedDict, total=False):
    """What every single chart takes. `runs_chart` describes them."""

    p0: float | None
    threshold: float | None
    zone: Zone | None
    shift: str | None
    skewed: bool
    side: str
    alpha: float
    rule: str
    seed: int | None
    top: int
    tables: Tables
    table_only: bool


def screen(
    y: ArrayLike | Series,
    *,
    alpha: float = 0.05,
    top: int = 1,
    tables: Tables = None,
    table_only: bool = False,
) -> Result:
    """Look for a change of any direction, length and time, under one false-alarm level.

    Parameters
    ----------
    y
        The measurements in time order. NaN is a missing value.
    alpha
        At most this share of stable series signals, whatever their distribution.
    top
        How many segments each of its charts lists.
    tables, table_only
        As for `runs_chart`.

    Examples
    --------
    >>> found = screen([1, 3, 2, 4] * 5 + [7, 9, 8, 6] * 5)
    >>> print(found.findings[0])
    Higher in observations 21–40: median 7.5 against 2.5 before.
    """
    return assess(y, *design(alpha=alpha, top=top, tables=tables, table_only=table_only))


def runs_chart(y: ArrayLike | Series, **options: "Unpack[Options]") -> ChartResult:
    """The R-1 chart: signals when the ones gather in too few runs.

    Parameters
    ----------
    y
        The measurements in time order. NaN is a missing value.
    p0
        The share of values to count as ones. By default `recommend_p0` sets it.
    threshold
        A known threshold, in place of p0.
    zone
        (low, high): count the values with low <= y < high. None leaves an end open.
    shift, skewed
        Passed to `recommend_p0`, in place of p0.
    side
        "upper" (the default), "lower", "both" or "spread".
    alpha
        The false-alarm level, 0.05 by default.
    rule
        "conservative" (the default), "randomized" or "nearest".
    seed
        For the randomized rule. By default it is drawn from the system, and reported.
    top
        How many segments to list, 3 by default.
    tables
        Table files to search before the shipped ones.
    table_only
        Raise TableMissError rather than compute a distribution.

    Examples
    --------
    >>> result = runs_chart([1, 2, 3, 4, 5, 9, 8, 7, 6, 10], p0=0.5)
    >>> result.signal, result.statistic, round(result.p_value, 4)
    (True, 1, 0.0238)
    """
    return cast(ChartResult, assess(y, *design("runs", **options)))


def scan_chart(y: ArrayLike | Series, *, window: int, **options: "Unpack[Options]") -> ChartResult:
    """The R-2 chart: signals when some `window` values in a row hold too many ones.

    The options are those of `runs_chart`.

    Examples
    --------
    >>> result = scan_chart([1, 2, 3, 9, 8, 7, 10, 4, 5, 6], window=4, p0=0.4)
    >>> result.signal, result.regions[0].start, result.regions[0].end
    (True, 4, 7)
    """
    return cast(ChartResult, assess(y, *design("scan", window=window, **options)))


def longest_chart(y: ArrayLike | Series, **options: "Unpack[Options]") -> ChartResult:
    """Signals when a run of ones is too long. The options are those of `runs_chart`."""
    return cast(ChartResult, assess(y, *design("longest", **options)))


def step_chart(y: ArrayLike | Series, **options: "Unpack[Options]") -> ChartResult:
    """Signals on a lasting shift in either direction. The options are those of `runs_chart`."""
    return cast(ChartResult, assess(y, *design("step", **options)))


def alternation_chart(y: ArrayLike | Series, **options: "Unpack[Options]") -> ChartResult:
    """Signals when the ones form too many runs. The options are those of `runs_chart`."""
    return cast(ChartResult, assess(y, *design("alternation", **options)))


def pattern_chart(
    y: ArrayLike | Series, *, pattern: str | Iterable[str], **options: "Unpack[Options]"
) -> ChartResult:
    """Signals when the 0/1 words of `pattern`, such as "1101,1011", occur too often.

    The options are those of `runs_chart`.
    """
    return cast(ChartResult, assess(y, *design("pattern", pattern=pattern, **options)))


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
