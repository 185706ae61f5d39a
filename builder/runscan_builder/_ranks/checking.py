"""Checking a rank table: its checksums, its statistic, its bounds, and rows drawn again."""

import random
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from runscan_tables._ranks.statistic import untied
from runscan_tables._ranks.table import RankTable, Row
from runscan_tables._schema import MAX_TABLE_N, MIN_RANK_TABLE_N

from .bounds import ladder, most_allowed
from .drawing import RowJob, draw_row, simulate

_SAMPLE_SECONDS = 1.5
_FRESH_DRAWS = 20_000
_SHARES_CHECKED = (0.9, 0.5, 0.2, 0.05, 0.01, 0.001)
_FALSE_FAILURE = 1e-9  # the chance that one comparison with fresh draws fails a sound table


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
    fresh = RowJob(row.n, _FRESH_DRAWS)
    return list(_implausible(table, row, fresh, f"check {redraw.seed}"))


def _implausible(table: RankTable, row: Row, fresh: RowJob, purpose: str) -> Iterator[str]:
    """The limits that far more of the fresh draws reach than their bounds allow."""
    drawn, bounds = simulate(fresh, purpose), table.ladder.bounds
    for share in _SHARES_CHECKED:
        rung = int(np.abs(bounds - share).argmin())
        short = int(drawn.searchsorted(row.limits[rung]))
        if short <= most_allowed(fresh.draws, 1 - bounds.item(rung), _FALSE_FAILURE):
            yield (
                f"ranks, n = {row.n}: {fresh.draws - short:,} of {fresh.draws:,} fresh draws reach "
                f"the limit for p ≤ {bounds[rung]:g}"
            )
