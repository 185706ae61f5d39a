"""All that is settled by the numbers of ones alone, before the order of the values is seen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress, groupby
from typing import NamedTuple

import numpy as np

from runscan_tables._container import one_opening
from runscan_tables._errors import TableMissError
from runscan_tables._tail import Cell

from .._base.arrays import Positions
from .._charts import CHARTS
from .._charts.chart import Chart
from .._charts.cut import Cut
from .._lookup.distribution import Distribution
from .._results import Evidence, Limit, fast_constructor
from .design import Design
from .joint import Joint, counting, signalling_values

_new_evidence = fast_constructor(Evidence)


@dataclass(slots=True)
class PreparedChart:
    """One member of a design. `blank` is its Evidence, less all that the values will show."""

    member: int
    cut: Cut
    distribution: Distribution
    limit: Limit
    signalling: range
    blank: Evidence


class ChartsOfKind(NamedTuple):
    """The prepared charts of one kind, which are read together."""

    chart: Chart
    rows: slice
    distributions: tuple[Distribution, ...]


class PreparedCharts(NamedTuple):
    """The charts that count; and, if none of them could signal, the reason.

    `rows` holds the same charts kind by kind, and `row_of` the row of each of `charts`.
    `side_of` is the place in `sides` of each row's side.
    """

    charts: tuple[PreparedChart, ...]
    rows: tuple[PreparedChart, ...]
    row_of: tuple[int, ...]
    sides: tuple[str, ...]
    side_of: Positions
    kinds: tuple[ChartsOfKind, ...]
    joint: Joint
    reason: str | None
    warnings: tuple[str, ...]


def cells_of(design: Design, n: int, n1s: Sequence[int]) -> dict[int, Cell]:
    """The cell of each member that counts. `n1s` has an entry for every member."""
    members = design.members(n)
    counts = counting(members, n, np.array(n1s)).tolist()
    return {i: Cell(members[i].statistic, n, n1s[i]) for i in compress(range(len(n1s)), counts)}


@lru_cache(maxsize=256)
def prepare(design: Design, n: int, n1s: tuple[int, ...]) -> PreparedCharts | None:
    """None if no member counts."""
    cells = cells_of(design, n, n1s)
    if not cells:
        return None
    try:
        with one_opening():
            distributions = [design.lookup.get(cell) for cell in cells.values()]
    except TableMissError:
        raise design.miss(list(cells.values())) from None
    joint, members = Joint(distributions, design.alpha, design.rule), design.members(n)
    charts = tuple(
        prepared_chart(design, member, members[member].cut, distribution, limit)
        for member, distribution, limit in zip(cells, distributions, joint.limits, strict=True)
    )
    order = sorted(range(len(charts)), key=lambda index: distributions[index].chart)
    rows, row_of = tuple(charts[i] for i in order), tuple(map(order.index, range(len(order))))
    sides = tuple(dict.fromkeys(chart.cut.side for chart in rows))
    side_of = np.array([sides.index(chart.cut.side) for chart in rows])
    kinds, start = [], 0
    for name, group in groupby((chart.distribution for chart in rows), lambda each: each.chart):
        own = tuple(group)
        kinds.append(ChartsOfKind(CHARTS[name], slice(start, start + len(own)), own))
        start += len(own)
    can_signal = design.rule == "randomized" or any(c.limit.limit is not None for c in charts)
    reason = None if can_signal else _too_few(design, n)
    return PreparedCharts(
        charts,
        rows,
        row_of,
        sides,
        side_of,
        tuple(kinds),
        joint,
        reason,
        _warnings(design, joint.limits),
    )


def prepared_chart(
    design: Design, member: int, cut: Cut, distribution: Distribution, limit: Limit
) -> PreparedChart:
    zone = None
    if cut.zone is not None:
        low, high = (end if math.isfinite(end) else None for end in cut.zone)
        zone = low, high
    blank = _new_evidence(
        chart=distribution.chart,
        side=cut.side,
        window=distribution.window,
        pattern=distribution.pattern,
        p0=cut.p0,
        zone=zone,
        n1=distribution.n1,
        rule=design.rule,
        limit=limit.limit,
        attained_alpha=limit.attained_alpha,
        boundary=limit.boundary,
        gamma=limit.gamma,
        source=limit.source,
        threshold=None,
        comparison="",
        ties=0,
        statistic=0,
        p_value=None,
        p_is_bound=False,
        signal=False,
        seed=None,
        decided_by_draw=False,
        location=None,
        segments=(),
        regions=(),
    )
    signalling = signalling_values(limit, distribution._tail.direction)
    return PreparedChart(member, cut, distribution, limit, signalling, blank)


def _too_few(design: Design, n: int) -> str:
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
