"""Too many occurrences of given 0/1 words. They may overlap, and each word counts for itself."""

import numpy as np

from runscan_tables._tail import Statistic

from .._base.arrays import Bits, Integers
from .._lookup.distribution import Distribution
from .chart import Chart, Claim, Get, Reading, Span


class Pattern(Chart):
    name = "pattern"
    measures = "occurrences"
    traces = "occurrences so far"
    by_hand = "Count where each word begins, overlaps included. 0110111001 holds 11 three times."
    accumulates = True
    setting = "pattern"

    def trace(self, bits: Bits, statistic: Statistic) -> Integers:
        ending_here = np.zeros(bits.shape, np.int32)
        for word in statistic.words:
            ending_here[..., len(word) - 1 :] += _begins(bits, word)
        return ending_here.cumsum(axis=-1)

    def read(self, bits: Bits, distribution: Distribution, top: int, get: Get) -> Reading:
        found = sorted(
            (start, start + len(word))
            for word in distribution._cell.statistic.words
            for start in np.flatnonzero(_begins(bits, word)).tolist()
        )
        clumps: list[Span] = []
        for start, stop in found:
            count = 0
            if clumps and start < clumps[-1][1]:
                start, earlier_stop, count, _, _ = clumps.pop()
                stop = max(stop, earlier_stop)
            clumps.append((start, stop, count + 1, None, False))
        clumps.sort(key=lambda span: -span[2])
        centre = (clumps[0][0], clumps[0][1] - 1) if clumps else None
        return Reading(len(found), *distribution._tail.at(len(found)), clumps[:top], (), centre)

    def claims(self, n: int, reading: Reading, level: float) -> list[Claim]:
        words = f"the pattern occurs {reading.value} times, more often than chance allows"
        return [Claim(0, n, 0, words)]


def _begins(bits: Bits, word: str) -> Bits:
    """Whether the word begins at each position where it has room."""
    room = bits.shape[-1] - len(word) + 1
    found = np.ones((*bits.shape[:-1], room), bool)
    for offset, letter in enumerate(word):
        found &= bits[..., offset : offset + room] == (letter == "1")
    return found
