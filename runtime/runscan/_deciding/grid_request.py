"""A grid as the user asks for it, for a build or an export."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from runscan_tables._errors import ArgumentError
from runscan_tables._schema import MAX_TABLE_N

from .._base import arguments
from .._base.arguments import Numbers
from .._base.words import ranges
from .._charts import CHARTS, statistic_of
from .._charts.cut import untied_n1
from .chart_kinds import CHART_KINDS

Shares = float | str | Iterable[float]

_EXPORTED = tuple(name for name, chart in CHARTS.items() if chart.setting != "pattern")


class Request(NamedTuple):
    """None stands for all that fit."""

    charts: list[str]
    lengths: list[int]
    windows: list[int] | None
    n1s: list[int] | None
    shares: list[float] | None
    words: tuple[str, ...]

    def ones_at(self, n: int) -> Sequence[int]:
        """Only ones or only zeros need no table."""
        if self.n1s is None and self.shares is None:
            return range(1, n)
        wanted = self.n1s or {untied_n1(n, share) for share in self.shares or ()}
        return sorted(n1 for n1 in wanted if 0 < n1 < n)

    def windows_at(self, chart: str, n: int) -> Sequence[int]:
        """All but the scan chart have the single window 0."""
        if chart not in CHARTS or CHARTS[chart].setting != "window":
            return (0,)
        return range(1, n + 1) if self.windows is None else [w for w in self.windows if w <= n]

    def description(self) -> dict[str, Any]:
        return {
            "chart": self.charts,
            "n": ranges(self.lengths),
            "window": self.windows and ranges(self.windows),
            "n1": self.n1s and ranges(self.n1s),
            "p0": self.shares,
            "pattern": list(self.words) or None,
        }


def request(
    chart: str | Iterable[str],
    *,
    n: Numbers,
    window: Numbers | None,
    n1: Numbers | None,
    p0: Shares | None,
    pattern: str | Iterable[str] | None = None,
    building: bool,
) -> Request:
    lengths = arguments.whole_numbers("n", n, 1, MAX_TABLE_N if building else arguments.MAX_N)
    charts = _chart_names(chart, tuple(CHART_KINDS) if building else _EXPORTED)
    windows = None if window is None else arguments.whole_numbers("window", window, 1, lengths[-1])
    n1s = None if n1 is None else arguments.whole_numbers("n1", n1, 0, lengths[-1])
    shares = None if p0 is None else arguments.shares("p0", p0, 0.2)
    _check_own_table(charts, lengths, window=window, n1=n1, p0=p0, pattern=pattern)
    _refuse_clashes(charts, bool(n1s), bool(shares), bool(windows), pattern is not None)
    words = statistic_of("pattern", None, pattern).words if "pattern" in charts else ()
    grid = Request(charts, lengths, windows, n1s, shares, words)
    if not any(grid.ones_at(each) and grid.windows_at(c, each) for each in lengths for c in charts):
        raise ArgumentError("the grid is empty: it needs n of 2 or more, and n1 between 0 and n.")
    return grid


def _check_own_table(charts: Sequence[str], lengths: Sequence[int], **settings: object) -> None:
    for chart in charts:
        kind = CHART_KINDS[chart]
        if kind.own_table is None:
            continue
        if len(charts) > 1:
            raise ArgumentError(
                f"the {kind.title}'s table is a file of its own kind. Build it with "
                f"--chart {chart} alone, and the other charts into another file."
            )
        for name, value in settings.items():
            if value is not None:
                raise ArgumentError(f"{kind.why_no_settings}. Leave out --{name}.")
        if lengths[0] < kind.own_table.shortest:
            raise ArgumentError(
                f"{kind.own_table.why_no_shorter}. Leave n = {lengths[0]} out of --n."
            )


def _refuse_clashes(
    charts: Sequence[str], n1s: bool, shares: bool, windows: bool, words: bool
) -> None:
    """Each flag says whether that option was given."""
    if n1s and shares:
        raise ArgumentError("--n1 and --p0 both set the number of ones. Give only one of them.")
    if "screen" in charts and (n1s or shares):
        raise ArgumentError("the screen sets its own thresholds. Leave out --n1 and --p0.")
    if windows and "scan" not in charts:
        raise ArgumentError("only the scan chart has a window. Add it, or leave out --window.")
    if words and "pattern" not in charts:
        raise ArgumentError("--pattern needs --chart pattern. Add it, or leave out --pattern.")


def _chart_names(given: str | Iterable[str], choices: Sequence[str]) -> list[str]:
    """The distinct names in "runs,scan" or ["runs", "scan"]."""
    entries = [given] if isinstance(given, str) else list(given)
    names = [name.strip() for entry in entries for name in str(entry).split(",")]
    return list(dict.fromkeys(arguments.one_of("chart", name, choices) for name in names or [""]))
