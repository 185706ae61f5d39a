"""From the caller's options to a checked design: which charts run, under which level and rule."""

import os
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypedDict

from runscan_tables._errors import ArgumentError, TableMissError
from runscan_tables._tail import Cell

from .._base import arguments
from .._base.arguments import Interval
from .._charts import misfit, statistic_of
from .._charts.cut import Cut
from .._lookup.distribution import RULES
from .._lookup.search import Lookup, Tables, lookup, miss
from .battery import Member, battery
from .chart_kinds import CHART_KINDS, ChartKind
from .recommended_p0 import recommend_p0

SIDES = ("upper", "lower", "both", "spread")


class Settings(TypedDict, total=False):
    """The keywords of `design`, for a caller that uses them twice."""

    window: int | None
    pattern: str | None
    side: str | None
    p0: float | None
    threshold: float | None
    zone: Interval | None
    shift: str | None
    skewed: bool
    alpha: float
    rule: str
    top: int | None
    tables: Tables
    table_only: bool


class Design(NamedTuple):
    """`fixed` holds the members of a single chart; the screen's depend on n.

    A chart that cuts no values has no members.
    """

    chart: str
    fixed: tuple[Member, ...]
    alpha: float
    rule: str
    top: int
    lookup: Lookup

    @property
    def kind(self) -> ChartKind:
        return CHART_KINDS[self.chart]

    def members(self, n: int) -> tuple[Member, ...]:
        return self.fixed or battery(n)

    def misfit(self, n: int) -> str | None:
        """Why n values are too few for it, if they are. The screen fits itself to any n."""
        return misfit(self.fixed[0].statistic, n) if self.fixed else None

    def miss(self, cells: Sequence[Cell]) -> TableMissError:
        """The refusal under `table_only`, with a command that covers the whole design."""
        return miss(cells, None if self.fixed else "screen")


def design(
    chart: str = "screen",
    *,
    window: int | None = None,
    pattern: str | Iterable[str] | None = None,
    side: str | None = None,
    p0: float | None = None,
    threshold: float | None = None,
    zone: Interval | None = None,
    shift: str | None = None,
    skewed: bool = False,
    alpha: float = 0.05,
    rule: str = "conservative",
    top: int | None = None,
    tables: Tables = None,
    table_only: bool = False,
) -> Design:
    """Check the options against each other. `runs_chart` explains them."""
    found = lookup(tables, table_only)
    options = window, pattern, side, p0, threshold, zone, shift, skewed, alpha, rule, top
    try:
        return _remembered(chart, found, *options)  # type: ignore[arg-type]
    except TypeError:  # an option cannot be hashed
        return _checked(chart, found, *options)


def seed_for(plan: Design, seed: int | None) -> int | None:
    """The seed of the design's draws: None unless its rule is randomized."""
    if seed is not None:
        seed = arguments.whole("seed", seed, 0)
    if plan.rule != "randomized":
        return None
    return int.from_bytes(os.urandom(4), "little") if seed is None else seed


def _checked(
    chart: str,
    found: Lookup,
    window: int | None,
    pattern: str | Iterable[str] | None,
    side: str | None,
    p0: float | None,
    threshold: float | None,
    zone: Interval | None,
    shift: str | None,
    skewed: bool,
    alpha: float,
    rule: str,
    top: int | None,
) -> Design:
    arguments.one_of("rule", rule, RULES)
    if why := CHART_KINDS[arguments.one_of("chart", chart, CHART_KINDS)].why_no_settings:
        fixed: tuple[Member, ...] = ()
        _refuse_settings(
            why, window=window, pattern=pattern, side=side, p0=p0, threshold=threshold, zone=zone,
            shift=shift, skewed=skewed or None, rule=None if rule == "conservative" else rule,
        )  # fmt: skip
    else:
        statistic = statistic_of(chart, window, pattern)
        side = "upper" if side is None else arguments.one_of("side", side, SIDES)
        ways = (p0, threshold, zone, shift or skewed or None)
        if sum(way is not None for way in ways) > 1:
            raise ArgumentError(
                "--p0, --threshold, --zone and --shift with --skewed each set the threshold. "
                "Give only one of them."
            )
        if threshold is not None:
            cut = Cut(side, None, arguments.number("threshold", threshold))
        elif zone is not None:
            if side != "upper":
                raise ArgumentError("a zone already says which values count. Leave out --side.")
            cut = Cut(side, zone=arguments.interval("a zone", zone, "74.01:74.02 or 74.01: "))
        elif p0 is not None:
            cut = Cut(side, arguments.share("p0", p0, 0.2))
        else:
            when = "middle" if shift is None else shift
            cut = Cut(side, recommend_p0(chart, window=window, shift=when, skewed=skewed))
        cuts = [cut._replace(side=s) for s in ("upper", "lower")] if side == "both" else [cut]
        fixed = tuple(Member(statistic, cut) for cut in cuts)

    top = (3 if fixed else 1) if top is None else arguments.whole("top", top, 1)
    return Design(chart, fixed, arguments.share("alpha", alpha, 0.05), rule, top, found)


_remembered = lru_cache(maxsize=128, typed=True)(_checked)


def _refuse_settings(why: str, **options: object) -> None:
    for name, value in options.items():
        if value is not None:
            raise ArgumentError(
                f"{why} and cannot use --{name}. Leave it out, "
                f"or choose one chart with --chart {name if name == 'pattern' else 'scan'}."
            )
