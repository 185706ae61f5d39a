"""Checking a rank table: its checksums, its statistic, its bounds, and rows drawn again."""

import random
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from runscan_tables._ranks.statistic import untied
from runscan_tables._ranks.table import RankTable
from runscan_tables._schema import MAX_TABLE_N, MIN_RANK_TABLE_N

from .._bounds import implausible
from .drawing import RowJob, draw_row, ladder, simulate

_SAMPLE_SECONDS = 1.5
_FRESH_DRAWS = 20_000


class Redraw(NamedTuple):
    """One row to draw again: bit for bit if `seed` is None, and otherwise afresh."""

    path: Path
    job: RowJob
    seed: int | None


def rank_problems(table: RankTable) -> Iterator[str]:
    """All that can be seen without drawing. Damage, or another statistic, raises a TableError."""
    lengths, (bounds, draws) = table.lengths, table.ladder
    if (np.diff([MIN_RANK_TABLE_N - 1, *lengths, MAX_TABLE_N + 1]) <= 0).any():
        yield "the lengths are out of order, or out of range"
        return
    if not np.array_equal(bounds, ladder(draws)[0].bounds):
        yield f"the bounds are not those that {draws:,} draws support"
    for n in lengths:
        if (np.diff(table.limits_of(untied(n))) < 0).any():
            yield f"ranks, n = {n}: the limits fall"


def choose_redraws(table: RankTable, *, full: bool, seed: int) -> list[Redraw]:
    """Every row, or a sample of at least one."""
    if full:
        return [Redraw(table.path, RowJob(n, table.ladder.draws), None) for n in table.lengths]
    redraws: list[Redraw] = []
    for n in random.Random(seed).sample(table.lengths, len(table.lengths)):
        redraws.append(Redraw(table.path, RowJob(n, _FRESH_DRAWS), seed))
        if sum(redraw.job.seconds for redraw in redraws) > _SAMPLE_SECONDS:
            break
    return redraws


def redrawn_problems(redraw: Redraw) -> list[str]:
    table = RankTable(redraw.path)
    row = table.row(redraw.job.n)
    if redraw.seed is None and not np.array_equal(row.limits, draw_row(redraw.job).limits):
        return [f"ranks, n = {row.n}: differs from the same draws made again"]
    drawn = simulate(RowJob(row.n, _FRESH_DRAWS), f"check {redraw.seed}")
    return [f"ranks, n = {row.n}: {problem}" for problem in implausible(table.ladder, row, drawn)]
