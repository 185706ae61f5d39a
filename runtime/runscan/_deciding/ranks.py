"""The rank chart's p-value: from a table where one serves, and otherwise by permutation."""

from typing import NamedTuple

import numpy as np

from runscan_tables._errors import TableMissError
from runscan_tables._ranks.statistic import rough_seconds
from runscan_tables._schema import MAX_TABLE_N, MIN_RANK_TABLE_N

from .._base.arrays import Bits, Floats
from .._base.progress import track
from .._lookup.ranks import RankLimits, rank_limits
from .design import Design
from .permutations import least_permuted, permuted, plan_for


class Decision(NamedTuple):
    """`least_p_value` is the smallest that any order could have; 0 if that is well below alpha."""

    statistic: int
    p_value: float
    source: str
    draws: int
    all_orders: bool
    least_p_value: float


def count_ties(ordered: Floats) -> int:
    """How many values repeat another."""
    return int(np.count_nonzero(ordered[1:] == ordered[:-1]))


def decide(design: Design, values: Floats, ordered: Floats, ties: int) -> Decision:
    """For values that are not all equal."""
    if tabled := _tabled(design, len(values), ties):
        statistics = tabled.statistic.of(ordered.searchsorted(values)[None])
        p_value = tabled.p_values(statistics).item()
        return Decision(statistics.item(), p_value, "table", tabled.draws, False, 0.0)
    distinct = ordered[np.append(True, ordered[1:] != ordered[:-1])]
    statistic, p_value, draws, counts_all, least = permuted(
        distinct.searchsorted(values), design.alpha
    )
    return Decision(statistic, p_value, "permutations", draws, counts_all, least)


def decide_rows(design: Design, values: Floats, ordered: Floats) -> tuple[Floats, Bits, Bits]:
    """For rows of one length: each p-value, whether the row signals, and whether it could."""
    count, n = values.shape
    p_value, assessable = np.full(count, np.nan), np.zeros(count, bool)
    ties = np.count_nonzero(ordered[:, 1:] == ordered[:, :-1], axis=1)
    left = ties < n - 1
    untied = left & (ties == 0)
    if untied.any() and (tabled := _tabled(design, n, 0)):
        order = values[untied].argsort()
        ranks = np.empty_like(order)
        np.put_along_axis(ranks, order, np.arange(n), axis=1)
        p_value[untied], assessable[untied] = tabled.p_values(tabled.statistic.of(ranks)), True
        left &= ~untied

    rows = np.flatnonzero(left).tolist()
    for index in track(range(len(rows)), "series"):
        row = rows[index]
        decision = decide(design, values[row], ordered[row], ties.item(row))
        p_value[row], assessable[row] = decision.p_value, decision.least_p_value <= design.alpha
    return p_value, p_value <= design.alpha, assessable


def least_p_value(design: Design, ordered: Floats) -> float:
    """The smallest that `decide` could give to any order of these values."""
    if tabled := _tabled(design, len(ordered), count_ties(ordered)):
        return tabled.smallest_bound
    return least_permuted(np.unique(ordered, return_counts=True)[1].tolist(), design.alpha)


def usual_seconds(design: Design, ordered: Floats) -> float:
    """Roughly how long `decide` takes on a stable series. What it would refuse is refused now."""
    n, ties = len(ordered), count_ties(ordered)
    if ties >= n - 1 or _tabled(design, n, ties):
        return 0.0
    counts = np.unique(ordered, return_counts=True)[1]
    return plan_for(counts.tolist(), design.alpha).usual_seconds(n)


def untied_seconds(design: Design, n: int, *, is_stable: bool) -> float:
    """Roughly how long the draws for a series without ties take. After a change, it is all."""
    if n < MIN_RANK_TABLE_N or _tabled(design, n, 0):
        return 0.0
    plan = plan_for([1] * n, design.alpha)
    return plan.usual_seconds(n) if is_stable else rough_seconds(n, plan.orders)


def _tabled(design: Design, n: int, ties: int) -> RankLimits | None:
    """The table's limits if they serve. Under `table_only` they must."""
    found = None if ties else rank_limits(design.lookup, n)
    if found and found.smallest_bound <= design.alpha:
        return found
    if design.lookup.table_only:
        raise _miss(n, ties, found)
    return None


def _miss(n: int, ties: int, found: RankLimits | None) -> TableMissError:
    cause, remedy = f"at n = {n}", "Drop --table-only to permute the series"
    if ties:
        cause = f"for a series with ties, and this one has only {n - ties} distinct values in {n}"
    elif found:
        cause = f"at an alpha below {found.smallest_bound:g}"
    elif MIN_RANK_TABLE_N <= n <= MAX_TABLE_N:
        return TableMissError(
            f"no table covers the rank chart {cause}. {remedy}, or build a table and add "
            f"--tables extra.h5:\n  runscan build extra.h5 --chart ranks --n {n}"
        )
    else:
        cause += f": rank tables run from n = {MIN_RANK_TABLE_N} to {MAX_TABLE_N}"
    return TableMissError(f"no table covers the rank chart {cause}. {remedy}.")
