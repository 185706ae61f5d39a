"""Many series at once: the decision of `assess`, on arrays, without the localization."""

import warnings
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from runscan_tables._errors import ArgumentError

from .._base.arguments import Interval, check_length
from .._base.arrays import Floats, Positions, positions_by_value
from .._base.conversion import LARGEST, Converted, convert, too_large
from .._deciding.design import Design, design, seed_for
from .._deciding.joint import Draws
from .._lookup.search import Tables
from .._results.batch import BatchResult
from .methods import Rows, method_of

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
        "screen", "ranks", "correlated", or the name of one 0/1 chart.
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
    if not plan.kind.any_length:
        check_length(width)
    if problem := plan.misfit(width):
        raise ArgumentError(problem)

    p_value = np.full(count, np.nan)
    signal, assessable = np.zeros((2, count), bool)
    draws = None if seed is None else Draws(seed)
    decide_rows = method_of(plan.chart).decide_rows
    at_once = max(1, _VALUES_AT_ONCE // width)
    for start in range(0, count, at_once):
        chunk, own, _ = _converted(table[start : start + at_once])
        uniform = draws.take(len(chunk)) if draws else np.ones(len(chunk))
        for which, values, ordered in _by_length(chunk, start):
            if not plan.misfit(values.shape[1]):
                at = start + which
                present = None if values.shape[1] == width else ~np.isnan(chunk[which])
                alike = Rows(values, ordered, own or narrow, uniform[which], present)
                p_value[at], signal[at], assessable[at] = decide_rows(plan, alike)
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
    for n, which in positions_by_value(present.sum(axis=1)):
        if n:
            yield which, chunk[which][present[which]].reshape(-1, n), ordered[which, :n]
