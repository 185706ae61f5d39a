"""Building the correlated chart's table: for each length its weights, and then its limits."""

from typing import NamedTuple

import numpy as np

from runscan_tables._correlated.memories import memories
from runscan_tables._correlated.statistic import MOST_BLOCKS, TICKS, prior, statistic
from runscan_tables._correlated.table import CorrelatedTable, witness
from runscan_tables._limit_table import LIMIT, Ladder, Row
from runscan_tables._ranks.logarithms import Integers

from .._bounds import ladder_at_risk, limits_from
from .._row_recipe import RowRecipe
from .stable_series import stable_ratios

DRAWS = 32_000  # for each length and memory

#: The chance that one given bound is wrong for the memory that signals most often.
RISK = 1e-3

_TUNING_SHARE = 10  # the weights come from further draws, one for so many
_LEVEL_RATE, _SPREAD_RATE = 0.038, 0.012  # what the weights aim at, for an alpha near 0.05
_SMOOTH_RATE = 0.026  # the spread of a smooth series uses all its share, and gaps upset it most
_ROUNDS, _GAIN = 400, 5.0
_BLOCK_MARGIN = 1.5
_LEAST_WEIGHT = -2.0  # as a logarithm; it guards the memories between those of the family


class RowJob(NamedTuple):
    """One row of a table."""

    n: int
    draws: int

    @property
    def seconds(self) -> float:
        return self.draws * (4e-5 * min(self.n, MOST_BLOCKS) + 4e-6 * self.n)

    @property
    def memory(self) -> float:
        return 1e8 + 2000 * self.draws


def ladder(draws: int) -> tuple[Ladder, Integers]:
    return ladder_at_risk(draws, RISK)


def tuned_weights(job: RowJob) -> Integers:
    """Each memory's weight rises until it signals no more often than the rest.

    The weights decide the power alone: the limits come from other draws, and hold for any.
    """
    pieces = list(stable_ratios(job.n, job.draws // _TUNING_SHARE, "weights"))
    level = np.concatenate([[each.level for each in piece] for piece in pieces], axis=2)
    spread = np.hstack([[each.spread for each in piece] for piece in pieces])

    blocks = min(job.n, MOST_BLOCKS)
    family, tried = memories(blocks)
    least = np.full(len(family), _LEAST_WEIGHT)
    least[:tried] = np.log(prior(blocks)[:tried]) + 0.3  # lest a good fit alone pass for a change
    if job.n > blocks:
        # Means of blocks fall between the shortest memories, and would signal too often.
        least[:3] += _BLOCK_MARGIN
    aims = np.array(
        [_SMOOTH_RATE if m.period > 5 and m.share > 0.8 else _LEVEL_RATE for m in family]
    )
    weights = np.zeros(len(family))
    for _ in range(_ROUNDS):
        rates = (np.exp(weights) @ level < 1).mean(axis=1)
        weights = np.maximum(weights + _GAIN * (rates - aims), least)
    offset = np.sort(spread)[:, int((1 - _SPREAD_RATE) * spread.shape[1])].max()
    found: Integers = np.rint(TICKS * np.append(weights, offset)).astype(LIMIT)
    return found


def simulate(job: RowJob, weights: Integers, purpose: str) -> Integers:
    """The k-th smallest statistic of the draws, for the memory under which it is largest."""
    pieces = stable_ratios(job.n, job.draws, purpose)
    drawn = np.hstack([[statistic(each, weights) for each in piece] for piece in pieces])
    worst: Integers = np.sort(drawn).max(axis=0)
    return worst


def draw_row(job: RowJob) -> Row:
    weights = tuned_weights(job)
    limits = limits_from(simulate(job, weights, "table"), ladder(job.draws)[1])
    return Row(job.n, witness(job.n, weights), limits.astype(LIMIT), weights.astype(LIMIT))


class CorrelatedRecipe(RowRecipe):
    """The Recipe of the correlated chart's table."""

    table = CorrelatedTable
    work = staticmethod(draw_row)

    def ladder(self) -> Ladder:
        return ladder(self.draws)[0]

    def jobs(self) -> list[RowJob]:
        return [RowJob(n, self.draws) for n in self.lengths]
