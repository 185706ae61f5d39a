"""The public function of the rank chart."""

from typing import cast

from numpy.typing import ArrayLike

from .._base.arguments import Interval
from .._base.series import Series
from .._deciding.design import design
from .._lookup.search import Tables
from .._results.ranks import RankResult
from .assess import assess_one


def rank_chart(
    y: ArrayLike | Series,
    *,
    alpha: float = 0.05,
    spec: Interval | None = None,
    tables: Tables = None,
    table_only: bool = False,
) -> RankResult:
    """Look for a change of level or spread at every threshold and in every window at once.

    It depends on the ranks alone, and is more sensitive than `screen`. Its p-value is not exact:
    it is an upper bound from a table, or with ties and beyond the table comes from permutations.

    Parameters
    ----------
    y
        The measurements in time order. NaN is a missing value.
    alpha
        At most this share of stable series signals, whatever their distribution, if their
        values are independent.
    spec, tables
        As for `runs_chart`.
    table_only
        Refuse a series that no table covers, rather than permute it.

    Returns
    -------
    RankResult
        The verdict, what changed and when, and how the p-value was obtained.

    Examples
    --------
    >>> found = rank_chart([1, 3, 2, 4] * 5 + [7, 9, 8, 6] * 5)
    >>> found.signal, found.p_value, found.source, found.draws
    (True, 0.001, 'permutations', 999)
    >>> print(found.findings[0])
    Higher in observations 21–40: median 7.5 against 2.5 before.
    """
    plan = design("ranks", alpha=alpha, tables=tables, table_only=table_only)
    return cast(RankResult, assess_one(y, plan, None, spec))
