"""The monitor's run length: a chain whose state is the three cumulative sums.

Without a change the classes of the ranks are independent, with known chances, so the sums form a
finite Markov chain that absorbs when one reaches the limit. Of the limit³ triples only those that
can occur become states. A step costs states × classes.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runscan_tables._cusums import CELLS, CLASSES, head_start

_CHANCES = np.array([one.cells for one in CLASSES]) / CELLS  # exact: CELLS is a power of two
_SCORES = np.array([one.scores for one in CLASSES])
_PRECISION = 1e-10


class Chain(NamedTuple):
    """`moves[c, s]` is the state that class c leads to from s. One past the last is the alarm."""

    moves: NDArray[np.intp]
    start: int


def chain(limit: int) -> Chain:
    cube = (limit,) * 3
    alarm = limit**3

    def successors(triples: NDArray[np.intp]) -> NDArray[np.intp]:
        sums = np.array(np.unravel_index(triples, cube))
        after = np.empty((len(CLASSES), len(triples)), np.intp)
        for row, scores in zip(after, _SCORES, strict=True):
            moved = np.maximum(sums + scores[:, None], 0)
            row[:] = np.ravel_multi_index(tuple(moved), cube, mode="clip")
            row[moved.max(axis=0) >= limit] = alarm
        return after

    start = int(np.ravel_multi_index((head_start(limit),) * 3, cube))
    reached = np.zeros(alarm + 1, bool)
    reached[[start, alarm]] = True
    newest = np.array([start])
    while len(newest):
        following = successors(newest)
        newest = np.unique(following[~reached[following]])
        reached[newest] = True
    state_of = np.cumsum(reached) - 1
    return Chain(state_of[successors(np.flatnonzero(reached[:alarm]))], int(state_of[start]))


def survival(moves: NDArray[np.intp]) -> Iterator[NDArray[np.float64]]:
    """For t = 0, 1, 2, …, the chance from each state that t values raise no alarm."""
    quiet = np.ones(moves.shape[1])
    while True:
        yield quiet
        quiet = _CHANCES @ np.append(quiet, 0.0)[moves]


def mean_run_length(limit: int) -> tuple[float, float]:
    """A lower and an upper bound that agree to ten digits.

    The mean is the sum over t of the chance of no alarm in t values. Once every state's chance
    falls by a factor between a and b in one step, it does so in each later step (the matrix has
    no negative entry), which traps the rest of the sum between two geometric series.
    """
    moves, start = chain(limit)
    total, quiet = 0.0, np.ones(moves.shape[1])
    # The chance of an alarm at the next value is carried itself: as a difference of two chances
    # near 1, it would lose six digits at the longest run length.
    ending = _CHANCES @ (moves == moves.shape[1])
    while True:
        rates = ending / quiet
        if rates.min() > 0:
            low, high = (total + quiet[start] / rate for rate in (rates.max(), rates.min()))
            if high - low <= _PRECISION * low:
                return float(low), float(high)
        total += quiet[start]
        quiet -= ending
        ending = _CHANCES @ np.append(ending, 0.0)[moves]
