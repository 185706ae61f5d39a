"""The public function that checks many series together."""

from collections.abc import Sequence

from runscan_tables._errors import ArgumentError

from .._base import arguments
from .._base.series import Series
from .._deciding.chart_kinds import WHOLE_SERIES
from .._deciding.design import design
from .._lookup.search import Tables
from .._results import Result, replace
from .check import check as check_series
from .specs import LineSpec, specs_of


def check(
    series: Sequence[Series],
    *,
    chart: str = "screen",
    alpha: float = 0.05,
    spec: LineSpec = None,
    tables: Tables = None,
    table_only: bool = False,
) -> list[Result]:
    """Assess many series, as the command does: each against its limits, and with Holm's p-value.

    Parameters
    ----------
    series
        As `read_series` returns them.
    chart
        "screen", "ranks" or "correlated".
    alpha
        The false-alarm rate of each series. Compare `p_adjusted` with it to hold it for them all.
    spec
        "auto" for the limits that the file holds; or a mapping from the name of a column, a group
        or "COLUMN / GROUP" to (low, high); or one (low, high) for all.
    tables, table_only
        As for `runs_chart`.

    Returns
    -------
    list of Result
        In the order of the series. One that is too short is `not_assessable`.

    Examples
    --------
    >>> import io, runscan
    >>> rows = "".join(f"{at},{at * 7 % 5}\\n" for at in range(40))
    >>> both = runscan.read_series(io.StringIO("wear,gap\\n" + rows), column=["wear", "gap"])
    >>> [one.spec and one.spec.outside for one in check(both, spec={"wear": (None, 36)})]
    [3, None]
    """
    is_list = isinstance(series, list | tuple)
    if not is_list or not series or not all(isinstance(one, Series) for one in series):
        raise ArgumentError(
            "check takes a list of Series, as read_series returns. For one series of numbers, "
            "call screen; for the rows of an array, batch."
        )
    arguments.one_of("the chart", chart, tuple(WHOLE_SERIES))
    plan = design(chart, alpha=alpha, tables=tables, table_only=table_only)
    limits, warnings = specs_of(series, spec)
    results = check_series(series, plan, grouped=True, specs=limits).results
    return [replace(one, warnings=(*one.warnings, *warnings)) for one in results]
