"""Many series at once: the decision of `_assess`, on arrays, without the localization."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from runscan_tables._errors import ArgumentError, TableMissError
from runscan_tables._tail import Cell

from .._base.arguments import check_length
from .._base.arrays import Bits, Floats, Integers
from .._base.sample import LARGEST, as_floats, too_large
from .._charts import CHARTS
from .._charts.cut import dichotomize_rows, facing
from .._deciding.battery import Member
from .._deciding.design import Design, design
from .._deciding.joint import ROUNDING, draws, is_sharpened, joint_limits
from .._lookup.distribution import Distribution
from .._results.batch import BatchResult

_VALUES_AT_ONCE = 2**17

Rows = NDArray[np.intp]


def batch(rows: ArrayLike, *, chart: str = "screen", **options: Any) -> BatchResult:
    """Decide for many series at once.

    Parameters
    ----------
    rows
        A series in each row. NaN is a missing value, so it can pad a shorter series.
    chart
        "screen", or the name of one chart.
    **options
        Those of `screen` or of that chart.

    Examples
    --------
    >>> batch([range(30), [1, 2] * 15]).signal
    array([ True, False])
    """
    plan, seed = design(chart, **options)
    table = rows if isinstance(rows, np.ndarray) else as_floats(rows)
    if table.ndim != 2 or not table.shape[1]:
        raise ArgumentError(
            f"batch needs a series in each row, but the input has the shape {table.shape}. "
            "For one series, use runscan.screen or a chart."
        )
    count, width = table.shape
    check_length(width)
    if problem := plan.misfit(width):
        raise ArgumentError(problem)

    p_value, signal, assessable = np.full(count, np.nan), *np.zeros((2, count), bool)
    generator = None if seed is None else draws(seed)
    at_once = max(1, _VALUES_AT_ONCE // width)
    for start in range(0, count, at_once):
        chunk = as_floats(table[start : start + at_once])
        uniform = generator.random(len(chunk)) if generator else np.ones(len(chunk))
        for which, values, ordered in _by_length(chunk, start):
            if not plan.misfit(values.shape[1]):
                at = start + which
                decided = _decide(plan, values, ordered, uniform[which])
                p_value[at], signal[at], assessable[at] = decided
    return BatchResult(p_value=p_value, signal=signal, assessable=assessable, seed=seed)


def _by_length(chunk: Floats, first_row: int) -> Iterator[tuple[Rows, Floats, Floats]]:
    """The rows that have the same number of values, those values, and the same sorted."""
    ordered = np.sort(chunk)
    if ordered[:, 0].min() >= -LARGEST and ordered[:, -1].max() <= LARGEST:
        yield np.arange(len(chunk)), chunk, ordered
        return
    for row, column in np.argwhere(np.abs(chunk) > LARGEST)[:1].tolist():
        raise too_large(f"rows[{first_row + row}, {column}]", chunk[row, column])
    present = ~np.isnan(chunk)
    for n, which in _groups(present.sum(axis=1)):
        if n:
            yield which, chunk[which][present[which]].reshape(-1, n), ordered[which, :n]


def _groups(keys: Integers) -> list[tuple[int, Rows]]:
    if keys.min() == keys.max():
        return [(int(keys[0]), np.arange(len(keys)))]
    order = keys.argsort(kind="stable")
    distinct, starts = np.unique(keys[order], return_index=True)
    return list(zip(distinct.tolist(), np.split(order, starts[1:]), strict=True))


def _decide(
    plan: Design, values: Floats, ordered: Floats, uniform: Floats
) -> tuple[Floats, Bits, Bits]:
    n = values.shape[1]
    members = plan.members(n)
    n1s, statistics = _statistics(members, values, ordered)
    try:
        parts = [
            (index, which, plan.lookup.get(Cell(member.statistic, n, n1)))
            for index, member in enumerate(members)
            for n1, which in _groups(n1s[index])
            if n1
        ]
    except TableMissError:
        cells = [Cell(members[0].statistic, n, n1) for n1 in np.unique(n1s).tolist()]
        raise plan.miss(cells) from None

    smallest, least_possible = np.full((2, len(values)), np.inf)
    for index, which, distribution in parts:
        smallest[which] = np.minimum(
            smallest[which], _p_values(distribution, statistics[index, which])
        )
    counts = np.count_nonzero(n1s, axis=0)
    smallest[counts == 0] = np.nan

    if is_sharpened(len(members), n):
        for _, which, distribution in parts:
            least_possible[which] = np.minimum(least_possible[which], distribution._tail.values[-1])
        p_value, best_case = (_totals(parts, level) for level in (smallest, least_possible))
    else:
        p_value, best_case = counts * smallest, None
    if len(members) > 1:
        p_value[np.abs(p_value - plan.alpha) <= ROUNDING * plan.alpha] = plan.alpha
    p_value = np.where(counts, np.minimum(p_value, 1), np.nan)

    if best_case is not None and plan.rule == "conservative":
        possible = (best_case <= plan.alpha * (1 + ROUNDING)) & (counts > 0)
        return p_value, p_value <= plan.alpha, possible
    return p_value, *_by_limits(plan, n, n1s, statistics, uniform)


def _statistics(
    members: Sequence[Member], values: Floats, ordered: Floats
) -> tuple[Integers, Integers]:
    """n1 and the statistic, by member and row. n1 is 0 where the member does not count."""
    n1s, statistics = np.zeros((2, len(members), len(values)), np.int64)
    faced = {side: facing(side, values, ordered) for side in {m.cut.side for m in members}}
    for index, (statistic, cut) in enumerate(members):
        bits = dichotomize_rows(cut, *faced[cut.side])
        statistics[index] = CHARTS[statistic.chart].statistics(bits, statistic)
        n1 = n1s[index]
        n1[:] = bits.sum(axis=1, dtype=np.int16) % values.shape[1]
        for earlier, other in enumerate(members[:index]):
            if other.statistic == statistic and other.cut.side == cut.side:
                n1[n1 == n1s[earlier]] = 0
    return n1s, statistics


def _p_values(distribution: Distribution, statistics: Integers) -> Floats:
    tail = distribution._tail
    if isinstance(tail.values, list):
        return np.array(tail.values)[np.maximum((statistics - tail.first) * tail.direction, 0)]
    distinct, inverse = np.unique(statistics, return_inverse=True)
    return np.array([tail.at(value)[0] for value in distinct.tolist()])[inverse]


def _totals(parts: Sequence[tuple[int, Rows, Distribution]], levels: Floats) -> Floats:
    """For each row, the sum of its charts' largest attainable p-values within its level."""
    totals = np.zeros(len(levels))
    for _, which, distribution in parts:
        rising = np.array([0.0, *distribution._tail.values[::-1]])
        totals[which] += rising[rising.searchsorted(levels[which], "right") - 1]
    return totals


def _by_limits(
    plan: Design, n: int, n1s: Integers, statistics: Integers, uniform: Floats
) -> tuple[Bits, Bits]:
    """Which rows signal, and which could. Rows with the same n1 throughout share their limits."""
    members = plan.members(n)
    signal, possible = np.zeros((2, n1s.shape[1]), bool)
    kinds = n1s[0] if len(members) == 1 else np.unique(n1s, axis=1, return_inverse=True)[1].ravel()
    for _, which in _groups(kinds):
        used = [(i, n1) for i, n1 in enumerate(n1s[:, which[0]].tolist()) if n1]
        if not used:
            continue
        distributions = tuple(plan.lookup.get(Cell(members[i].statistic, n, n1)) for i, n1 in used)
        limits = joint_limits(distributions, plan.alpha, plan.rule)
        for (index, _), distribution, limit in zip(used, distributions, limits, strict=True):
            observed = statistics[index, which]
            signal[which] |= (observed == limit.boundary) & (uniform[which] < limit.gamma)
            if limit.limit is not None:
                signal[which] |= (observed - limit.limit) * distribution._tail.direction >= 0
            possible[which] |= limit.limit is not None or plan.rule == "randomized"
    return signal, possible
