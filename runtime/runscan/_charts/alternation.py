"""Too many runs of ones: the mark of over-adjustment, or of two streams taken in turn."""

from runscan_tables._tail import Cell

from .._base.arrays import Bits
from .chart import Claim, Get, Reading
from .runs import Runs


class Alternation(Runs):
    name = "alternation"
    ranks_segments = False
    companions = ()

    def read(self, bits: Bits, cell: Cell, top: int, get: Get) -> Reading:
        return Reading(int(self.statistics(bits, cell.statistic)))

    def claims(self, bits: Bits, reading: Reading, level: float) -> list[Claim]:
        return [Claim(0, len(bits), 0, "the values go up and down more often than chance allows")]
