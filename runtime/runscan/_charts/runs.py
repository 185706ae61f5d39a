"""The paper's R-1: too few runs of ones."""

import numpy as np

from runscan_tables._tail import Statistic

from .._base.arrays import Bits, Integers
from .._lookup.distribution import Distribution
from .chart import Chart, Claim, Get, Reading, ones_so_far
from .longest import longest_runs

CLUSTERED = "the values gather in fewer and longer runs than chance allows"


class Runs(Chart):
    name = "runs"
    measures = "runs of ones"
    traces = "ones that follow\na one, so far"
    by_hand = "Count the runs: the unbroken groups of ones. 0110111001 has 3."
    accumulates = True
    companions: tuple[str, ...] = ("longest",)

    def trace(self, bits: Bits, statistic: Statistic) -> Integers:
        """Each one either starts a run or follows a one, so few runs make this course high."""
        return ones_so_far(bits & ~run_starts(bits))

    def height(self, value: int, n1: int) -> int:
        return n1 - value

    def statistics(self, bits: Bits, statistic: Statistic) -> Integers:
        return np.asarray(run_starts(bits).sum(axis=-1))

    def read(self, bits: Bits, distribution: Distribution, top: int, get: Get) -> Reading:
        count, reading = longest_runs(bits, distribution, top, get)
        reading.value = count
        reading.p_value, reading.p_is_bound = distribution._tail.at(count)
        return reading

    def claims(self, n: int, reading: Reading, level: float) -> list[Claim]:
        if not reading.regions:
            return [Claim(0, n, 0, CLUSTERED)]
        return super().claims(n, reading, 1.0)


def run_starts(bits: Bits) -> Bits:
    starts = bits.copy()
    starts[..., 1:] &= ~bits[..., :-1]
    return starts
