"""The charts that the screen runs. docs/technical/zero-one-charts.md gives the reasons."""

from functools import lru_cache
from typing import NamedTuple

from runscan_tables._tail import Statistic

from .._charts.cut import Cut

_RUNS_P0 = 0.5
_LEVEL_SCANS = ((5, 0.1), (10, 0.15), (15, 0.25), (25, 0.4))  # the window in percent of n, and p0
_LEVEL_STEPS = (0.2, 0.35, 0.5, 0.65, 0.8)
_SPREAD_SCAN = (20, 0.2)
_SPREAD_STEPS = (0.2, 0.5)
_SHORTEST_WINDOW = 4  # three ones in a row are seldom rare enough to signal among many charts


class Member(NamedTuple):
    """One chart of a design: a statistic of one cut."""

    statistic: Statistic
    cut: Cut


@lru_cache(maxsize=256)
def battery(n: int) -> tuple[Member, ...]:
    def scan(percent: int, p0: float, side: str) -> Member:
        window = max((n * percent + 50) // 100, _SHORTEST_WINDOW)
        return Member(Statistic("scan", window), Cut(side, p0))

    members = (
        Member(Statistic("runs"), Cut("upper", _RUNS_P0)),
        *(scan(*setting, side) for setting in _LEVEL_SCANS for side in ("upper", "lower")),
        *(Member(Statistic("step"), Cut("upper", p0)) for p0 in _LEVEL_STEPS),
        scan(*_SPREAD_SCAN, "spread"),
        *(Member(Statistic("step"), Cut("spread", p0)) for p0 in _SPREAD_STEPS),
    )
    return tuple(member for member in members if member.statistic.window < n)
