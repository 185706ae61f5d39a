"""Building a rank table: for each n, the statistic of many random orders."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from runscan_tables._ranks.logarithms import Integers
from runscan_tables._ranks.shuffles import Shuffles
from runscan_tables._ranks.statistic import NAME, rough_seconds, untied
from runscan_tables._ranks.table import LIMIT, RankTable, Row, witness, write_rank_table

from .bounds import ladder

DRAWS = 1_000_000

_BYTES_PER_ROW = 3000


class RowJob(NamedTuple):
    """One row of a table."""

    n: int
    draws: int

    @property
    def seconds(self) -> float:
        return rough_seconds(self.n, self.draws)

    @property
    def memory(self) -> float:
        return 16 * self.draws


def simulate(job: RowJob, purpose: str) -> Integers:
    """The statistics of random orders, rising. They depend on the job and the purpose alone."""
    statistic = untied(job.n)
    shuffles = Shuffles(np.arange(job.n), f"{NAME}/{purpose}/{job.n}".encode())
    drawn = np.empty(job.draws, LIMIT)
    for start in range(0, job.draws, statistic.rows_at_once):
        piece = drawn[start : start + statistic.rows_at_once]
        piece[:] = statistic.of(shuffles.take(len(piece)))
    drawn.sort()
    return drawn


def draw_row(job: RowJob) -> Row:
    """Each limit is the least value that no more draws reach than its bound allows."""
    _, allowed = ladder(job.draws)
    limits = simulate(job, "table")[job.draws - allowed - 1] + 1
    return Row(job.n, witness(untied(job.n)), limits.astype(LIMIT))


@dataclass(frozen=True)
class RankRecipe:
    """The Recipe of a rank table."""

    lengths: Sequence[int]
    description: Mapping[str, Any]
    draws: int

    narrowing = "Narrow it with --n"
    work = staticmethod(draw_row)

    def rough_size(self) -> tuple[int, float]:
        return len(self.lengths), 20_000 + _BYTES_PER_ROW * len(self.lengths)

    def jobs(self) -> list[RowJob]:
        return [RowJob(n, self.draws) for n in self.lengths]

    def content(self, job: RowJob) -> object:
        return NAME, job

    def save(self, part: Path, outcome: Row) -> None:
        write_rank_table(part, ladder(self.draws)[0], [outcome], {})

    def read(self, part: Path) -> list[Row]:
        return RankTable(part).rows()

    def join(self, path: Path, parts: Iterable[Path], scratch: Path) -> None:
        rows = (row for part in parts for row in self.read(part))
        write_rank_table(path, ladder(self.draws)[0], rows, self.description, scratch)
