"""Building a rank table: for each n, the statistic of many random orders."""

from typing import NamedTuple

import numpy as np

from runscan_tables._limit_table import LIMIT, Ladder, Row
from runscan_tables._ranks.logarithms import Integers
from runscan_tables._ranks.shuffles import Shuffles
from runscan_tables._ranks.statistic import NAME, rough_seconds, untied
from runscan_tables._ranks.table import RankTable, witness
from runscan_tables._schema import MAX_TABLE_N

from .._bounds import CANDIDATES, ladder_at_risk, limits_from
from .._row_recipe import RowRecipe

DRAWS = 1_000_000

#: The chance that any bound is wrong, among all those of all the lengths that can be built.
RISK = 1e-6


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


def ladder(draws: int) -> tuple[Ladder, Integers]:
    return ladder_at_risk(draws, RISK / (len(CANDIDATES) * MAX_TABLE_N))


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
    limits = limits_from(simulate(job, "table"), ladder(job.draws)[1])
    return Row(job.n, witness(untied(job.n)), limits.astype(LIMIT))


class RankRecipe(RowRecipe):
    """The Recipe of a rank table."""

    table = RankTable
    work = staticmethod(draw_row)

    def ladder(self) -> Ladder:
        return ladder(self.draws)[0]

    def jobs(self) -> list[RowJob]:
        return [RowJob(n, self.draws) for n in self.lengths]
