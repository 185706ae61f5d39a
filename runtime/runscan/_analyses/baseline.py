"""Fixing a baseline: assess the series, and keep it unless it signals."""

from dataclasses import replace
from typing import Any, overload

from numpy.typing import ArrayLike

from .._base import arguments
from .._base.arguments import Interval
from .._base.series import Series
from .._deciding.chart_kinds import BASELINE_CHARTS
from .._deciding.design import Design, design
from .._lookup.search import Tables
from .._results.baseline import Baseline
from .._results.baselines import Baselines
from .assess import assess_one
from .fixing import fix
from .line_baseline import fix_line
from .specs import LineSpec, specs_of


@overload
def baseline(
    y: list[Series],
    *,
    chart: str = "screen",
    alpha: float = 0.05,
    force: bool = False,
    spec: LineSpec = None,
    tables: Tables = None,
    table_only: bool = False,
) -> Baselines: ...
@overload
def baseline(
    y: ArrayLike | Series,
    *,
    chart: str = "screen",
    alpha: float = 0.05,
    force: bool = False,
    spec: Interval | None = None,
    tables: Tables = None,
    table_only: bool = False,
) -> Baseline: ...
def baseline(
    y: Any,
    *,
    chart: str = "screen",
    alpha: float = 0.05,
    force: bool = False,
    spec: Any = None,
    tables: Tables = None,
    table_only: bool = False,
) -> Baseline | Baselines:
    """Assess a series and, unless it signals, fix it as the baseline for `monitor`.

    Parameters
    ----------
    y
        The measurements in time order. NaN is a missing value. A list of `Series` gives
        `Baselines`, and is refused only for those that signal after Holm's correction.
    chart
        What assesses them: "screen", "ranks" or "correlated". With the last, the baseline records
        the series' memory, and the monitor allows for it.
    alpha
        The false-alarm rate of that assessment.
    force
        Accept a series that signals, or is too short for its memory. The baseline records it.
    spec
        Specification limits (low, high), which `monitor` then uses. None leaves an end open.
        For a list, as for `check`.
    tables, table_only
        As for `runs_chart`.

    Returns
    -------
    Baseline
        Its `warnings` tell of outliers, correlation and too few values.

    Raises
    ------
    ArgumentError
        If the series signals. The message names its last steady phase. Or if it is too short for
        its memory: the message gives the length needed.

    Examples
    --------
    >>> base = baseline([3, 1, 4, 1, 5, 9, 2, 6] * 8)
    >>> base.n, base.status, base.forced
    (64, 'no_signal', False)
    """
    plan = baseline_design(chart, alpha, tables, table_only)
    if isinstance(y, list | tuple) and y and all(isinstance(one, Series) for one in y):
        limits, warnings = specs_of(y, spec)
        series = [replace(one, warnings=(*one.warnings, *warnings)) for one in y]
        return fix_line(series, plan, limits, force)[0]
    return fix(y, assess_one(y, plan, None, spec), plan, force)


def baseline_design(chart: str, alpha: float, tables: Tables, table_only: bool) -> Design:
    arguments.one_of("a baseline's chart", chart, BASELINE_CHARTS)
    return design(chart, alpha=alpha, tables=tables, table_only=table_only)
