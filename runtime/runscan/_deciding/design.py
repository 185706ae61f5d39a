"""From the caller's options to a checked design: which charts run, under which level and rule."""

import math
import os
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from runscan_tables._errors import ArgumentError, TableMissError
from runscan_tables._tail import Cell

from .._base import arguments
from .._charts import CHARTS, misfit, statistic_of
from .._charts.cut import Cut
from .._lookup.distribution import RULES
from .._lookup.search import Lookup, Tables, lookup, miss
from .battery import Member, battery
from .recommend import recommend_p0

SIDES = ("upper", "lower", "both", "spread")
DESIGNS = ("screen", *CHARTS)

Zone = tuple[float | None, float | None] | str


class Design(NamedTuple):
    """`fixed` holds the members of a single chart; those of the screen depend on n."""

    chart: str
    fixed: tuple[Member, ...]
    alpha: float
    rule: str
    top: int
    lookup: Lookup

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
    seed: int | None = None,
    tables: Tables = None,
    table_only: bool = False,
    **options: Any,
) -> tuple[Design, int | None]:
    """The design, and the seed of its draws: None unless the rule is randomized."""
    found = lookup(tables, table_only)
    try:
        plan = _remembered(chart, found, **options)
    except TypeError:  # an option cannot be hashed, or is unknown and fails again
        plan = _checked(chart, found, **options)
    if seed is not None:
        seed = arguments.whole("seed", seed, 0)
    if plan.rule != "randomized":
        return plan, None
    return plan, fresh_seed() if seed is None else seed


def fresh_seed() -> int:
    return int.from_bytes(os.urandom(4), "little")


def _checked(
    chart: str,
    found: Lookup,
    /,
    *,
    window: int | None = None,
    pattern: str | Iterable[str] | None = None,
    side: str | None = None,
    p0: float | None = None,
    threshold: float | None = None,
    zone: Zone | None = None,
    shift: str | None = None,
    skewed: bool = False,
    alpha: float = 0.05,
    rule: str = "conservative",
    top: int | None = None,
    **unknown: Any,
) -> Design:
    """Check the options against each other. docs/python.md explains them."""
    if unknown:
        raise TypeError(f"unexpected keyword argument {next(iter(unknown))!r}")
    arguments.one_of("rule", rule, RULES)
    if arguments.one_of("chart", chart, DESIGNS) == "screen":
        fixed: tuple[Member, ...] = ()
        _refuse_for_screen(
            window=window, pattern=pattern, side=side, p0=p0, threshold=threshold, zone=zone,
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
            cut = Cut(side, None, None, _zone(zone, side))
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


def _refuse_for_screen(**options: Any) -> None:
    for name, value in options.items():
        if value is not None:
            raise ArgumentError(
                f"the screen runs a fixed set of charts and cannot use --{name}. Leave it out, "
                f"or choose one chart with --chart {name if name == 'pattern' else 'scan'}."
            )


def _zone(zone: Zone, side: str) -> tuple[float, float]:
    """From (low, high) or "LOW:HIGH". An end that is left out is open."""
    if side != "upper":
        raise ArgumentError("a zone already says which values count. Leave out --side.")
    try:
        low, high = zone.split(":") if isinstance(zone, str) else zone
        ends = (
            -math.inf if low is None or low == "" else float(low),
            math.inf if high is None or high == "" else float(high),
        )
    except (TypeError, ValueError):
        ends = (math.nan, math.nan)
    if not ends[0] < ends[1]:
        raise ArgumentError(
            f"a zone is LOW:HIGH with LOW below HIGH, such as 74.01:74.02 or 74.01: ; got {zone!r}."
        )
    return ends
