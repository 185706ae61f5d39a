"""The screen and the single 0/1 charts on many series: the same decision, on arrays."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from runscan_tables._container import one_opening
from runscan_tables._errors import TableMissError
from runscan_tables._tail import Cell

from ..._base.arrays import Bits, Floats, Integers, Positions, positions_by_value
from ..._charts import CHARTS
from ..._charts.cut import facing, marked_rows
from ..._deciding.battery import Member
from ..._deciding.design import Design
from ..._deciding.joint import Part, counting, is_sharpened, joint_p, wins_draw
from ..._deciding.prepared_charts import prepare
from ..._lookup.distribution import Distribution
from . import Rows


def decide_rows(plan: Design, rows: Rows) -> tuple[Floats, Bits, Bits]:
    values, ordered, narrow, uniform, _ = rows
    count, n = values.shape
    members = plan.members(n)
    n1s, statistics = _statistics(members, values, ordered, narrow)
    n1s[~counting(members, n, n1s)] = 0

    parts = []
    smallest = np.full(count, np.inf)
    for index, which, distribution in _distributions(plan, n, n1s):
        parts.append(Part(distribution, which))
        p_values = _p_values(distribution, statistics[index, which])
        smallest[which] = np.minimum(smallest[which], p_values)
    counted = n1s.max(axis=0) > 0
    if not parts:
        return np.full(count, np.nan), counted, counted
    smallest[~counted] = np.nan
    p_value = np.where(counted, np.minimum(joint_p(parts, smallest, plan.alpha), 1), np.nan)

    if not is_sharpened(len(members), n) or plan.rule != "conservative":
        return p_value, *_by_limits(plan, n, n1s, statistics, uniform)
    # With ties nearly every row has limits of its own, and the p-value tells the same sooner.
    least_possible = np.full(count, np.inf)
    for distribution, own in parts:
        least_possible[own] = np.minimum(least_possible[own], distribution._tail.values[-1])
    possible = counted & (joint_p(parts, least_possible, plan.alpha) <= plan.alpha)
    return p_value, p_value <= plan.alpha, possible


def _statistics(
    members: Sequence[Member], values: Floats, ordered: Floats, narrow: np.dtype[Any] | None
) -> tuple[Integers, Integers]:
    """n1 and the statistic, by member and row."""
    n1s, statistics = np.zeros((2, len(members), len(values)), np.int64)
    by_side = {cut.side: cut for _, cut in members}
    faced = {side: facing(cut, values, ordered, narrow) for side, cut in by_side.items()}
    for index, (statistic, cut) in enumerate(members):
        bits = marked_rows(cut, *faced[cut.side])
        statistics[index] = CHARTS[statistic.chart].statistics(bits, statistic)
        n1s[index] = bits.sum(axis=1, dtype=np.int16)
    return n1s, statistics


def _distributions(
    plan: Design, n: int, n1s: Integers
) -> list[tuple[int, Positions, Distribution]]:
    """Each member's distributions, with the rows that have them. An n1 of 0 does not count."""
    members = plan.members(n)
    try:
        with one_opening():
            return [
                (index, which, plan.lookup.get(Cell(member.statistic, n, n1)))
                for index, member in enumerate(members)
                for n1, which in positions_by_value(n1s[index])
                if n1
            ]
    except TableMissError:
        cells = [Cell(members[0].statistic, n, n1) for n1 in np.unique(n1s).tolist()]
        raise plan.miss(cells) from None


def _p_values(distribution: Distribution, statistics: Integers) -> Floats:
    tail = distribution._tail
    if isinstance(tail.values, list):
        return np.array(tail.values)[np.maximum((statistics - tail.first) * tail.direction, 0)]
    distinct, inverse = np.unique(statistics, return_inverse=True)
    return np.array([tail.at(value)[0] for value in distinct.tolist()])[inverse]


def _by_limits(
    plan: Design, n: int, n1s: Integers, statistics: Integers, uniform: Floats
) -> tuple[Bits, Bits]:
    """Which rows signal, and which could. Rows with the same n1 throughout share their limits."""
    signal, possible = np.zeros((2, n1s.shape[1]), bool)
    kinds = n1s[0] if len(n1s) == 1 else np.unique(n1s, axis=1, return_inverse=True)[1].ravel()
    for _, which in positions_by_value(kinds):
        if prepared := prepare(plan, n, tuple(n1s[:, which[0]].tolist())):
            possible[which] = prepared.reason is None
            for chart in prepared.charts:
                observed, values = statistics[chart.member, which], chart.signalling
                signal[which] |= (values.start <= observed) & (observed < values.stop)
                signal[which] |= wins_draw(chart.limit, observed, uniform[which])
    return signal, possible
