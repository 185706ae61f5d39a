"""Many series at once: the decision of `assess`, on arrays, without the localization."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from runscan_tables._container import one_opening
from runscan_tables._errors import ArgumentError, TableMissError
from runscan_tables._tail import Cell

from .._base.arguments import Interval, check_length
from .._base.arrays import Bits, Floats, Integers, Positions
from .._base.conversion import LARGEST, Converted, convert, too_large
from .._charts import CHARTS
from .._charts.cut import facing, marked_rows
from .._deciding.armed import arm
from .._deciding.battery import Member
from .._deciding.design import Design, design, seed_for
from .._deciding.joint import Draws, Part, counting, is_sharpened, joint_p, wins_draw
from .._lookup.distribution import Distribution
from .._lookup.search import Tables
from .._results.batch import BatchResult

_VALUES_AT_ONCE = 2**17


def batch(
    rows: ArrayLike,
    *,
    chart: str = "screen",
    window: int | None = None,
    pattern: str | Iterable[str] | None = None,
    p0: float | None = None,
    threshold: float | None = None,
    zone: Interval | None = None,
    shift: str | None = None,
    skewed: bool = False,
    side: str | None = None,
    alpha: float = 0.05,
    rule: str = "conservative",
    seed: int | None = None,
    top: int | None = None,
    tables: Tables = None,
    table_only: bool = False,
) -> BatchResult:
    """Decide for many series at once.

    Parameters
    ----------
    rows
        A series in each row. NaN is a missing value, so it can pad a shorter series.
    chart
        "screen", "ranks", or the name of one 0/1 chart.
    window, pattern, p0, threshold, zone, shift, skewed, side, alpha, rule, seed, tables, table_only
        As for that chart's function. `top` is accepted too, and has no effect.

    Returns
    -------
    BatchResult
        Arrays with an entry for each row: `p_value`, `signal` and `assessable`.

    Examples
    --------
    >>> batch([range(30), [1, 2] * 15]).signal
    array([ True, False])
    """
    plan = design(
        chart, window=window, pattern=pattern, p0=p0, threshold=threshold, zone=zone, shift=shift,
        skewed=skewed, side=side, alpha=alpha, rule=rule, top=top, tables=tables,
        table_only=table_only,
    )  # fmt: skip
    return decide_all(rows, plan, seed_for(plan, seed))


def decide_all(rows: ArrayLike, plan: Design, seed: int | None = None) -> BatchResult:
    # An array is converted a chunk at a time, so that memory does not grow with it.
    table, narrow = (rows, None) if isinstance(rows, np.ndarray) else _converted(rows)[:2]
    if table.ndim != 2 or not table.shape[1]:
        raise ArgumentError(
            f"batch needs a series in each row, but the input has the shape {table.shape}. "
            "For one series, use runscan.screen or a chart."
        )
    count, width = table.shape
    check_length(width)
    if problem := plan.misfit(width):
        raise ArgumentError(problem)

    p_value = np.full(count, np.nan)
    signal, assessable = np.zeros((2, count), bool)
    draws = None if seed is None else Draws(seed)
    at_once = max(1, _VALUES_AT_ONCE // width)
    for start in range(0, count, at_once):
        chunk, own, _ = _converted(table[start : start + at_once])
        uniform = draws.take(len(chunk)) if draws else np.ones(len(chunk))
        for which, values, ordered in _by_length(chunk, start):
            if not plan.misfit(values.shape[1]):
                at = start + which
                decided = _decide(plan, values, ordered, own or narrow, uniform[which])
                p_value[at], signal[at], assessable[at] = decided
    return BatchResult(p_value=p_value, signal=signal, assessable=assessable, seed=seed)


def _converted(rows: ArrayLike) -> Converted:
    converted = convert(rows)
    for warning in converted.warnings:
        warnings.warn(warning, stacklevel=4)
    return converted


def _by_length(chunk: Floats, first_row: int) -> Iterator[tuple[Positions, Floats, Floats]]:
    """The rows that have the same number of values, those values, and the same sorted."""
    ordered = np.sort(chunk)
    if ordered[:, 0].min() >= -LARGEST and ordered[:, -1].max() <= LARGEST:
        yield np.arange(len(chunk)), chunk, ordered
        return
    if len(wild := np.argwhere(np.abs(chunk) > LARGEST)):
        row, column = wild[0].tolist()
        raise too_large(f"rows[{first_row + row}, {column}]", chunk[row, column])
    present = ~np.isnan(chunk)
    for n, which in _groups(present.sum(axis=1)):
        if n:
            yield which, chunk[which][present[which]].reshape(-1, n), ordered[which, :n]


def _groups(keys: Integers) -> list[tuple[int, Positions]]:
    if keys.min() == keys.max():
        return [(int(keys[0]), np.arange(len(keys)))]
    order = keys.argsort(kind="stable")
    distinct, starts = np.unique(keys[order], return_index=True)
    return list(zip(distinct.tolist(), np.split(order, starts[1:]), strict=True))


def _decide(
    plan: Design, values: Floats, ordered: Floats, narrow: np.dtype[Any] | None, uniform: Floats
) -> tuple[Floats, Bits, Bits]:
    """Each row's p-value, whether it signals, and whether it could."""
    if plan.chart == "ranks":
        from .._deciding.ranks import decide_rows

        return decide_rows(plan, values, ordered)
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
    for distribution, rows in parts:
        least_possible[rows] = np.minimum(least_possible[rows], distribution._tail.values[-1])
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
                for n1, which in _groups(n1s[index])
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
    for _, which in _groups(kinds):
        if armed := arm(plan, n, tuple(n1s[:, which[0]].tolist())):
            possible[which] = armed.reason is None
            for chart in armed.charts:
                observed, values = statistics[chart.member, which], chart.signalling
                signal[which] |= (values.start <= observed) & (observed < values.stop)
                signal[which] |= wins_draw(chart.limit, observed, uniform[which])
    return signal, possible
