"""The charts, one a file."""

from collections.abc import Iterable

from runscan_tables._errors import ArgumentError
from runscan_tables._tail import Statistic

from .._base import arguments
from .alternation import Alternation
from .chart import Chart
from .longest import Longest
from .pattern import Pattern
from .runs import Runs
from .scan import Scan
from .step import Step

CHARTS: dict[str, Chart] = {
    chart.name: chart for chart in (Runs(), Scan(), Longest(), Step(), Alternation(), Pattern())
}

_EXAMPLES = {"window": "10", "pattern": "101"}


def statistic_of(chart: str, window: int | None, pattern: str | Iterable[str] | None) -> Statistic:
    """Check that the chart has the setting that it needs, and no other."""
    setting = CHARTS[arguments.one_of("chart", chart, CHARTS)].setting
    for name, value in (("window", window), ("pattern", pattern)):
        if value is None and name == setting:
            raise ArgumentError(
                f"the {chart} chart needs a {name}. Add one, such as --{name} {_EXAMPLES[name]}."
            )
        if value is not None and name != setting:
            raise ArgumentError(f"the {chart} chart has no {name}. Leave out --{name}.")
    return Statistic(
        chart,
        0 if window is None else arguments.whole("window", window, 1),
        () if pattern is None else arguments.words(pattern),
    )


def misfit(statistic: Statistic, n: int) -> str | None:
    """Why the statistic is not defined for n observations, or None if it is."""
    if statistic.window > n:
        return (
            f"the window of {statistic.window} is longer than the {n} observations. "
            "Choose a shorter --window."
        )
    if statistic.words and max(map(len, statistic.words)) > n:
        return f"a word of the pattern is longer than the {n} observations. Shorten it."
    return None
