"""The ending-block chain with a counter, in floats, for long series.

It keeps only the band of (ones, occurrences) that holds any weight.
Cost: n * states * the area of that band, which grows as n.
"""

from collections.abc import Sequence
from math import prod, sqrt

import numpy as np

from . import Track
from .ending_block import Move, moves
from .weights import Band, Floats

# All that is dropped on the way adds up to far less than the smallest p-value reported.
_NEGLIGIBLE = 1e-19
SMALLEST_VALUE = 1e-12
_TRIM_EVERY = 4


def pattern_tail(words: Sequence[str], n: int, n1: int, track: Track) -> tuple[int, list[float]]:
    """The first number of occurrences that has any weight, and the p-values from there on."""
    chain = moves(words)
    most_hits = max(move.hits for move in chain)
    chance: Floats = np.zeros((len(chain) // 2, 1, 1))  # by state, ones and occurrences
    chance[0] = 1
    least_ones = least_count = 0
    first, second, third = _Buffer(), _Buffer(), _Buffer()
    for t in track(range(n), "observations"):
        states, rows, columns = chance.shape
        ones_left = n1 - least_ones - np.arange(rows)[:, None]
        weights = ((n - t - ones_left) / (n - t), ones_left / (n - t))
        first, second, moved = second, first, third.array(rows, columns)
        before, chance = chance, first.array(states, rows + 1, columns + most_hits)
        chance.fill(0)
        for source, bit, target, hits in chain:
            np.multiply(before[source], weights[bit], out=moved)
            chance[target, bit : bit + rows, hits : hits + columns] += moved
        if t % _TRIM_EVERY == 0 or t == n - 1:
            joint = chance.sum(axis=0)
            row, kept_rows = Band(0, joint.sum(axis=1)).above(_NEGLIGIBLE)
            column, kept_columns = Band(0, joint.sum(axis=0)).above(_NEGLIGIBLE)
            chance = chance[:, row : row + len(kept_rows), column : column + len(kept_columns)]
            least_ones, least_count = least_ones + row, least_count + column

    at_least = chance.sum(axis=(0, 1))[::-1].cumsum()[::-1]
    values = np.full(_most_occurrences(chain, n, n1) - least_count + 1, SMALLEST_VALUE)
    values[: len(at_least)] = np.maximum(at_least / at_least[0], SMALLEST_VALUE)
    return least_count, values.tolist()


class _Buffer:
    """Memory that is used again. Asking the system for it at every step would double the time."""

    def __init__(self) -> None:
        self._memory = np.empty(0)

    def array(self, *shape: int) -> Floats:
        if len(self._memory) < prod(shape):
            self._memory = np.empty(2 * prod(shape))
        return self._memory[: prod(shape)].reshape(shape)


def seconds(words: Sequence[str], n: int, n1: int) -> float:
    """A rough time for `pattern_tail`, from the variances of the ones and of the occurrences."""
    chain, p = moves(words), n1 / n
    states = len(chain) // 2
    rows = min(n1, n - n1, 7 * sqrt(n * p * (1 - p))) + 8
    columns = 12 * sqrt(n * _variance_per_draw(chain, p)) + 8
    return n * states * (6e-9 * rows * columns + 1e-9 * min(n1, n - n1) + 1e-5)


def _variance_per_draw(chain: Sequence[Move], p: float, draws: int = 200) -> float:
    source, bit, target, hits = np.array(chain).T
    states, weight = len(chain) // 2, np.where(bit, p, 1 - p)
    moments = np.zeros((3, states))  # E[count ** k; state] for k = 0, 1, 2
    moments[0, 0] = 1
    for _ in range(draws):
        m0, m1, m2 = moments[:, source] * weight
        moved = (m0, m1 + hits * m0, m2 + 2 * hits * m1 + hits * hits * m0)
        moments = np.array([np.bincount(target, m, states) for m in moved])
    _, mean, square = moments.sum(axis=1)
    return max(float(square - mean * mean), 0.0) / draws


def _most_occurrences(chain: Sequence[Move], n: int, n1: int) -> int:
    """The same chain with maxima in place of sums."""
    rare, count = (1, n1) if 2 * n1 <= n else (0, n - n1)
    unreached = -(2**30)
    best = np.full((len(chain) // 2, count + 1), unreached, np.int32)
    best[0, 0] = 0
    for _ in range(n):
        before, best = best, np.full_like(best, unreached)
        for source, bit, target, hits in chain:
            shift = 1 if bit == rare else 0
            into = best[target, shift:]
            np.maximum(into, before[source, : count + 1 - shift] + hits, out=into)
    return int(best[:, count].max())
