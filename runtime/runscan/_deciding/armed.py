"""All that is settled by the numbers of ones alone, before the order of the values is seen."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from runscan_tables._errors import TableMissError
from runscan_tables._tail import Cell

from .._charts import CHARTS
from .._charts.chart import Chart
from .._lookup.distribution import Distribution
from .._results import Limit
from .battery import Member
from .design import Design
from .joint import joint_limits


class Armed(NamedTuple):
    """A chart with its limit. `fields` holds the part of its Evidence that is known so far."""

    member: int
    chart: Chart
    cell: Cell
    limit: Limit
    fields: dict[str, Any]


class Limits(NamedTuple):
    """The charts that count; and, if none of them could signal, the reason."""

    charts: tuple[Armed, ...]
    distributions: tuple[Distribution, ...]
    reason: str | None
    warnings: tuple[str, ...]


@lru_cache(maxsize=256)
def limits_for(design: Design, n: int, n1s: tuple[int, ...]) -> Limits:
    """`n1s` has an entry for each member. Those with only ones or only zeros drop out.

    Ties can make two members the same chart, which then counts once. Neither depends on the
    order of the values, so the level holds.
    """
    members = design.members(n)
    distinct: dict[tuple[str, Cell], int] = {}
    for index, ((statistic, cut), n1) in enumerate(zip(members, n1s, strict=True)):
        if 0 < n1 < n:
            distinct.setdefault((cut.side, Cell(statistic, n, n1)), index)
    cells = [cell for _, cell in distinct]
    if not cells:
        return Limits((), (), None, ())
    try:
        distributions = tuple(map(design.lookup.get, cells))
    except TableMissError:
        raise design.miss(cells) from None
    limits = joint_limits(distributions, design.alpha, design.rule)
    charts = tuple(
        Armed(i, CHARTS[cell.statistic.chart], cell, limit, settled(design, members[i], limit))
        for i, cell, limit in zip(distinct.values(), cells, limits, strict=True)
    )
    return Limits(charts, distributions, _why_none(design, n, limits), _warnings(design, limits))


def settled(design: Design, member: Member, limit: Limit) -> dict[str, Any]:
    (chart, window, words), (side, p0, _, zone) = member
    return {
        "chart": chart,
        "side": side,
        "window": window or None,
        "pattern": words or None,
        "p0": p0,
        "zone": zone and tuple(end if math.isfinite(end) else None for end in zone),
        "rule": design.rule,
        **limit.to_dict(),
        **dict.fromkeys(("threshold", "comparison", "n1", "ties", "statistic", "p_value")),
        **dict.fromkeys(("p_is_bound", "decided_by_draw", "signal"), False),
        **dict.fromkeys(("seed", "location")),
        **dict.fromkeys(("segments", "regions"), ()),
    }


def _why_none(design: Design, n: int, limits: Sequence[Limit]) -> str | None:
    if design.rule == "randomized" or any(limit.limit is not None for limit in limits):
        return None
    remedy = ", or choose another window or threshold" if design.fixed else ""
    return (
        f"No order of these {n} values could signal at alpha = {design.alpha:g}. "
        f"Collect more observations or finer readings{remedy}."
    )


def _warnings(design: Design, limits: Sequence[Limit]) -> tuple[str, ...]:
    attained = sum(limit.attained_alpha for limit in limits)
    if design.rule == "nearest" and attained > design.alpha * (1 + 1e-12):
        return (
            f"The nearest rule lets false alarms reach {attained:.3g} here, "
            f"above alpha = {design.alpha:g}.",
        )
    if design.rule == "randomized" and not attained:
        return (
            f"No outcome could signal outright at alpha = {design.alpha:g}: only the draw can.",
        )
    return ()
