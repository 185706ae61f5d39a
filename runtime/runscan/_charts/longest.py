"""The longest run of ones."""

from functools import lru_cache

import numpy as np

from runscan_tables._tail import Cell, Statistic

from .._base.arrays import Bits, Integers
from .._lookup.distribution import Distribution
from .chart import REGION_LEVEL, Chart, Get, Reading, Span, ones_so_far


class Longest(Chart):
    name = "longest"
    measures = "longest run of ones"
    traces = "run of ones"
    by_hand = "Take the length of the longest unbroken group of ones. 0110111001 gives 3."

    def trace(self, bits: Bits, statistic: Statistic) -> Integers:
        ones = ones_so_far(bits)
        return np.asarray(ones - np.maximum.accumulate(ones * ~bits, axis=-1))

    def read(self, bits: Bits, distribution: Distribution, top: int, get: Get) -> Reading:
        return longest_runs(bits, distribution, top, get)[1]


def longest_runs(bits: Bits, distribution: Distribution, top: int, get: Get) -> tuple[int, Reading]:
    """The number of runs of ones; and the longest of them, each judged as the longest run."""
    # A byte for each observation, with a space for a zero: Python's text search does the rest.
    text = b" " + bits.tobytes().replace(b"\0", b" ") + b" "
    runs = text.split()
    runs.sort(reverse=True)
    at = get(_longest_cell(distribution.n, distribution.n1))._tail.at

    spans: list[Span] = []
    rare, start, previous = 0, -1, b""
    for run in runs:
        length = len(run)
        p, is_bound = at(length)
        start = text.index(b" " + run + b" ", start + 1 if run == previous else 0)
        spans.append((start, start + length, length, p, is_bound))
        previous = run
        if p < REGION_LEVEL:
            rare += 1
        elif len(spans) >= top:
            break
    start, stop, longest, _, _ = spans[0]
    regions = sorted(spans[:rare]) if rare else ()
    return len(runs), Reading(longest, *at(longest), spans[:top], regions, (start, stop - 1))


@lru_cache(maxsize=256)
def _longest_cell(n: int, n1: int) -> Cell:
    return Cell(Statistic("longest"), n, n1)
