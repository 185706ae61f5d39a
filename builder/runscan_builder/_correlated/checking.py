"""Checking the correlated chart's table: its checksums, statistic and bounds, and fresh draws."""

import random
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from runscan_tables._correlated.statistic import LENGTHS
from runscan_tables._correlated.table import CorrelatedTable
from runscan_tables._limit_table import Row

from .._bounds import implausible
from .drawing import RowJob, draw_row, ladder, simulate

_FRESH_DRAWS = 1000  # for each memory


class Redraw(NamedTuple):
    """One row to hold against fresh draws, and with `full` to draw again bit for bit."""

    path: Path
    job: RowJob
    seed: int
    full: bool


def table_problems(table: CorrelatedTable) -> Iterator[str]:
    """All that can be seen without drawing. Damage, or another statistic, raises a TableError."""
    bounds, draws = table.ladder
    if table.lengths != [n for n in LENGTHS if n in table.lengths]:
        yield "the lengths are out of order, or not those that are tabled"
        return
    if not np.array_equal(bounds, ladder(draws)[0].bounds):
        yield f"the bounds are not those that {draws:,} draws support"
    for n in table.lengths:
        if (np.diff(table.checked_row(n).limits) < 0).any():
            yield f"correlated, n = {n}: the limits fall"


def choose_redraws(table: CorrelatedTable, *, full: bool, seed: int) -> list[Redraw]:
    """Every row, or one."""
    if full:
        jobs = [RowJob(n, table.ladder.draws) for n in table.lengths]
    else:
        jobs = [RowJob(random.Random(seed).choice(table.lengths), _FRESH_DRAWS)]
    return [Redraw(table.path, job, seed, full) for job in jobs]


def redrawn_problems(redraw: Redraw) -> list[str]:
    table = CorrelatedTable(redraw.path)
    row = table.row(redraw.job.n)
    if redraw.full and not _same(row, draw_row(redraw.job)):
        return [f"correlated, n = {row.n}: differs from the same draws made again"]
    drawn = simulate(RowJob(row.n, _FRESH_DRAWS), row.weights, f"check {redraw.seed}")
    return [f"correlated, n = {row.n}: {each}" for each in implausible(table.ladder, row, drawn)]


def _same(row: Row, other: Row) -> bool:
    return np.array_equal(row.limits, other.limits) and np.array_equal(row.weights, other.weights)
