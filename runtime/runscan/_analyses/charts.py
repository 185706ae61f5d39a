"""The public functions for one series: the screen, and each 0/1 chart."""

from collections.abc import Iterable
from typing import cast

from numpy.typing import ArrayLike

from .._base.arguments import Interval
from .._base.series import Series
from .._deciding.design import Design, design, seed_for
from .._lookup.search import Tables
from .._results import ChartResult, Result
from .assess import assess_one


def screen(
    y: ArrayLike | Series,
    *,
    alpha: float = 0.05,
    top: int = 1,
    spec: Interval | None = None,
    tables: Tables = None,
    table_only: bool = False,
) -> Result:
    """Look for a change of any direction, length and time, under one false-alarm rate.

    Parameters
    ----------
    y
        The measurements in time order. NaN is a missing value.
    alpha
        At most this share of stable series signals, whatever their distribution, if their
        values are independent.
    top
        How many segments each of its charts lists.
    spec, tables, table_only
        As for `runs_chart`.

    Returns
    -------
    Result
        The verdict, and what changed and when.

    Examples
    --------
    >>> found = screen([1, 3, 2, 4] * 5 + [7, 9, 8, 6] * 5)
    >>> print(found.findings[0])
    Higher in observations 21–40: median 7.5 against 2.5 before.
    """
    plan = design(alpha=alpha, top=top, tables=tables, table_only=table_only)
    return assess_one(y, plan, None, spec)


def runs_chart(
    y: ArrayLike | Series,
    *,
    p0: float | None = None,
    threshold: float | None = None,
    zone: Interval | None = None,
    shift: str | None = None,
    skewed: bool = False,
    side: str = "upper",
    alpha: float = 0.05,
    rule: str = "conservative",
    seed: int | None = None,
    top: int = 3,
    spec: Interval | None = None,
    tables: Tables = None,
    table_only: bool = False,
) -> ChartResult:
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
        "upper", "lower", "both" or "spread".
    alpha
        The false-alarm rate.
    rule
        "conservative", "randomized" or "nearest".
    seed
        For the randomized rule. By default it is drawn from the system, and reported.
    top
        How many segments to list.
    spec
        (low, high): count the values outside these limits. It never moves the verdict.
    tables
        Table files to search before the shipped ones.
    table_only
        Raise TableMissError rather than compute a distribution.

    Returns
    -------
    ChartResult
        The verdict, with the statistic, its limit and the longest runs.

    Examples
    --------
    >>> result = runs_chart([1, 2, 3, 4, 5, 9, 8, 7, 6, 10], p0=0.5)
    >>> result.signal, result.statistic, round(result.p_value, 4)
    (True, 1, 0.0238)
    """
    plan = design(
        "runs", p0=p0, threshold=threshold, zone=zone, shift=shift,
        skewed=skewed, side=side, alpha=alpha, rule=rule, top=top, tables=tables,
        table_only=table_only,
    )  # fmt: skip
    return _chart(y, plan, seed, spec)


def scan_chart(
    y: ArrayLike | Series,
    *,
    window: int,
    p0: float | None = None,
    threshold: float | None = None,
    zone: Interval | None = None,
    shift: str | None = None,
    skewed: bool = False,
    side: str = "upper",
    alpha: float = 0.05,
    rule: str = "conservative",
    seed: int | None = None,
    top: int = 3,
    spec: Interval | None = None,
    tables: Tables = None,
    table_only: bool = False,
) -> ChartResult:
    """The R-2 chart: signals when some `window` values in a row hold too many ones.

    The options are those of `runs_chart`.

    Returns
    -------
    ChartResult
        The verdict, with the statistic, its limit and the fullest windows.

    Examples
    --------
    >>> result = scan_chart([1, 2, 3, 9, 8, 7, 10, 4, 5, 6], window=4, p0=0.4)
    >>> result.signal, result.regions[0].start, result.regions[0].end
    (True, 4, 7)
    """
    plan = design(
        "scan", window=window, p0=p0, threshold=threshold, zone=zone, shift=shift,
        skewed=skewed, side=side, alpha=alpha, rule=rule, top=top, tables=tables,
        table_only=table_only,
    )  # fmt: skip
    return _chart(y, plan, seed, spec)


def longest_chart(
    y: ArrayLike | Series,
    *,
    p0: float | None = None,
    threshold: float | None = None,
    zone: Interval | None = None,
    shift: str | None = None,
    skewed: bool = False,
    side: str = "upper",
    alpha: float = 0.05,
    rule: str = "conservative",
    seed: int | None = None,
    top: int = 3,
    spec: Interval | None = None,
    tables: Tables = None,
    table_only: bool = False,
) -> ChartResult:
    """Signals when a run of ones is too long. The options are those of `runs_chart`.

    Returns
    -------
    ChartResult
        The verdict, with the statistic, its limit and the longest runs.
    """
    plan = design(
        "longest", p0=p0, threshold=threshold, zone=zone, shift=shift,
        skewed=skewed, side=side, alpha=alpha, rule=rule, top=top, tables=tables,
        table_only=table_only,
    )  # fmt: skip
    return _chart(y, plan, seed, spec)


def step_chart(
    y: ArrayLike | Series,
    *,
    p0: float | None = None,
    threshold: float | None = None,
    zone: Interval | None = None,
    shift: str | None = None,
    skewed: bool = False,
    side: str = "upper",
    alpha: float = 0.05,
    rule: str = "conservative",
    seed: int | None = None,
    top: int = 3,
    spec: Interval | None = None,
    tables: Tables = None,
    table_only: bool = False,
) -> ChartResult:
    """Signals on a lasting shift in either direction. The options are those of `runs_chart`.

    Returns
    -------
    ChartResult
        The verdict, with the statistic, its limit and the best split.
    """
    plan = design(
        "step", p0=p0, threshold=threshold, zone=zone, shift=shift,
        skewed=skewed, side=side, alpha=alpha, rule=rule, top=top, tables=tables,
        table_only=table_only,
    )  # fmt: skip
    return _chart(y, plan, seed, spec)


def alternation_chart(
    y: ArrayLike | Series,
    *,
    p0: float | None = None,
    threshold: float | None = None,
    zone: Interval | None = None,
    shift: str | None = None,
    skewed: bool = False,
    side: str = "upper",
    alpha: float = 0.05,
    rule: str = "conservative",
    seed: int | None = None,
    top: int = 3,
    spec: Interval | None = None,
    tables: Tables = None,
    table_only: bool = False,
) -> ChartResult:
    """Signals when the ones form too many runs. The options are those of `runs_chart`.

    Returns
    -------
    ChartResult
        The verdict, with the statistic, its limit and no place: the whole series alternates.
    """
    plan = design(
        "alternation", p0=p0, threshold=threshold, zone=zone, shift=shift,
        skewed=skewed, side=side, alpha=alpha, rule=rule, top=top, tables=tables,
        table_only=table_only,
    )  # fmt: skip
    return _chart(y, plan, seed, spec)


def pattern_chart(
    y: ArrayLike | Series,
    *,
    pattern: str | Iterable[str],
    p0: float | None = None,
    threshold: float | None = None,
    zone: Interval | None = None,
    shift: str | None = None,
    skewed: bool = False,
    side: str = "upper",
    alpha: float = 0.05,
    rule: str = "conservative",
    seed: int | None = None,
    top: int = 3,
    spec: Interval | None = None,
    tables: Tables = None,
    table_only: bool = False,
) -> ChartResult:
    """Signals when the 0/1 words of `pattern`, such as "1101,1011", occur too often.

    The options are those of `runs_chart`.

    Returns
    -------
    ChartResult
        The verdict, with the statistic, its limit and the largest clumps of occurrences.
    """
    plan = design(
        "pattern", pattern=pattern, p0=p0, threshold=threshold, zone=zone, shift=shift,
        skewed=skewed, side=side, alpha=alpha, rule=rule, top=top, tables=tables,
        table_only=table_only,
    )  # fmt: skip
    return _chart(y, plan, seed, spec)


def _chart(
    y: ArrayLike | Series, plan: Design, seed: int | None, spec: Interval | None
) -> ChartResult:
    return cast(ChartResult, assess_one(y, plan, seed_for(plan, seed), spec))
