"""The correlated chart's statistic: the log of a ratio of likelihoods, with a change to without.

The level and the spread each have one, and the statistic is the larger. It is cut to whole ticks,
which are many orders of magnitude coarser than BLAS and libm differ between machines.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .._ranks.logarithms import Integers
from .._schema import MIN_CORRELATED_N
from .likelihoods import likelihoods
from .memories import Floats, memories
from .scores import block_means, scores, surprises

#: Recorded in every table. Whatever changes a value of the statistic needs a new name.
NAME = "memory-likelihood-ratio-1"

TICKS = 64  # to one unit of the natural logarithm
MOST_BLOCKS = 100

#: The tabled lengths. The last serves for all longer series, which are cut into the same blocks.
LENGTHS = (MIN_CORRELATED_N, 40, 50, 70, MOST_BLOCKS, 3 * MOST_BLOCKS)

_INDEPENDENCE, _SHOCKS = 3.0, 0.5  # their weights with a change, where another memory has 1
_STILL_SHARE = 0.07  # of the readings begin five equal ones, in a series that stands still
_SHORT_REACH = 1.2
_DOUBT = 3.0  # in a short series, the log odds against a longer memory of the spread


class Ratios(NamedTuple):
    """All that the statistic needs of some rows, before the table's weights."""

    level: Floats  # by memory and row: the stable likelihood over that of a change
    spread: Floats  # by row: the log of the ratio the other way round


def ratios(rows: Floats) -> Ratios:
    """For rows of at least `LENGTHS[0]` readings."""
    n = rows.shape[1]
    blocks, z = min(n, MOST_BLOCKS), scores(rows)
    level = _stable_over_changed(z if n == blocks else scores(block_means(z, blocks)))
    return Ratios(level, _spread_ratios(z, blocks // 2))


def statistic(found: Ratios, weights: Integers) -> Integers:
    """`weights` are logarithms in ticks: one for each memory, and last the spread's."""
    level = -np.log(np.exp(weights[:-1] / TICKS) @ found.level)
    larger = np.maximum(level, found.spread - weights[-1] / TICKS)
    ticks: Integers = np.floor(larger * TICKS).astype(np.int64)
    return ticks


def neighbours(n: int) -> list[int]:
    """The tabled lengths on either side of n, or the one that serves it alone."""
    n = min(n, LENGTHS[-1])
    return sorted({max(m for m in LENGTHS if m <= n), min(m for m in LENGTHS if m >= n)})


def prior(blocks: int) -> Floats:
    """The weights of the memories that are tried with a change."""
    family, tried = memories(blocks)
    weights = [_INDEPENDENCE] + [1.0] * (tried - 1) + [_SHOCKS for m in family if m.shocks]
    return np.array([weight / sum(weights) for weight in weights])


def _spread_ratios(z: Floats, blocks: int) -> Floats:
    n, sizes = z.shape[1], surprises(z)
    same = z[:, 1:] == z[:, :-1]
    five_alike = same[:, :-3] & same[:, 1:-2] & same[:, 2:-1] & same[:, 3:]
    stands_still = np.count_nonzero(five_alike, axis=1) > _STILL_SHARE * n
    # A sensor that sticks has no spread, wherever it stands. A floor or a ceiling is no such fault.
    is_within = (z > z.min(axis=1, keepdims=True)) & (z < z.max(axis=1, keepdims=True))
    sizes[:, 2:] *= ~(five_alike & is_within[:, 4:] & stands_still[:, None])
    sizes = block_means(sizes, blocks)
    # The blocks of a standstill are set a little apart, so that their scores form a level of
    # their own, with a gap above it.
    is_least = sizes == sizes.min(axis=1, keepdims=True)
    sizes += (is_least & stands_still[:, None]) * (np.arange(1, blocks + 1) ** 3 * 7 % 53 / 530)
    # The root makes the means of sizes about symmetric.
    each = _stable_over_changed(scores(np.sqrt(sizes)))
    # On a coarse gauge or at a floor, the spread wanders with the level: no memory is doubted.
    weighed = np.where(stands_still, each.sum(axis=0), _spread_weights(min(n, LENGTHS[-1])) @ each)
    found: Floats = -np.log(weighed)
    return found


def _stable_over_changed(z: Floats) -> Floats:
    stable, changed = likelihoods(z.shape[1]).of(z)
    largest = changed.max(axis=0)
    mean = largest + np.log(prior(z.shape[1]) @ np.exp(changed - largest))
    found: Floats = np.exp(np.clip(stable - mean, -200, 200))
    return found


@lru_cache(maxsize=64)
def _spread_weights(n: int) -> Floats:
    """A spread that wanders is allowed for in full only where there is data enough to afford it."""
    doubt = _DOUBT * min(1.0, (LENGTHS[-1] - n) / (LENGTHS[-1] - MOST_BLOCKS))
    family, _ = memories(min(n, MOST_BLOCKS) // 2)
    return np.exp([-doubt * (memory.reach > _SHORT_REACH) for memory in family])
