"""The layout of a table file. docs/technical/formats.md describes it for other languages."""

import zlib
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._tail import Statistic, Tail

FORMAT = "runscan-table"
FORMAT_VERSION = 1
RANK_FORMAT = "runscan-rank-table"  # a file of another kind: see _ranks/table.py
CORRELATED_FORMAT = "runscan-correlated-table"  # and another: see _correlated/table.py

# Up to here the smallest probability, 1 / C(n, n/2), is a normal float64 above P_FLOOR.
MAX_TABLE_N = 1000
MIN_RANK_TABLE_N = 10  # below it the rank chart counts every order
MIN_CORRELATED_N = 30  # below it a memory cannot be told from a change

BLOCK = np.dtype(
    [
        ("chart", "<u2"),
        ("n", "<u2"),
        ("window", "<u2"),
        ("direction", "<i2"),
        ("cell_start", "<u8"),
        ("value_start", "<u8"),
        ("cell_count", "<u4"),
        ("value_count", "<u4"),
        ("crc32", "<u4"),
    ]
)
CELL = np.dtype([("n1", "<u2"), ("first", "<u4"), ("count", "<u4")])
VALUE = np.dtype("<f8")

Rows = NDArray[Any]


class Block(NamedTuple):
    """The tails of one statistic at one n: the unit that is read and checksummed."""

    statistic: Statistic
    n: int
    direction: int
    cells: Rows
    values: NDArray[np.float64]

    @classmethod
    def of(cls, statistic: Statistic, n: int, tails: Mapping[int, Tail]) -> "Block":
        """Pack tails, keyed by n1. The leading p-value of each, exactly 1, is left out."""
        ordered = sorted(tails.items())
        cells = np.array([(n1, t.first, len(t.values) - 1) for n1, t in ordered], CELL)
        values = np.array([p for _, t in ordered for p in t.values[1:]], VALUE)
        return cls(statistic, n, ordered[0][1].direction, cells, values)

    def tail(self, n1: int) -> Tail | None:
        row = int(self.cells["n1"].searchsorted(n1))
        if row == len(self.cells) or self.cells["n1"][row] != n1:
            return None
        _, first, count = self.cells[row].item()
        start = int(self.cells["count"][:row].sum())
        return Tail(first, self.direction, [1.0, *self.values[start : start + count].tolist()])


def checksum(*arrays: Rows) -> int:
    """CRC-32 of the arrays' packed little-endian bytes, one after another."""
    crc = 0
    for array in arrays:
        crc = zlib.crc32(array.tobytes(), crc)
    return crc


def chart_name(statistic: Statistic) -> str:
    """The entry of the `charts` dataset: "scan", or with words "pattern:101,111"."""
    return f"{statistic.chart}:{','.join(statistic.words)}" if statistic.words else statistic.chart


def named_statistic(name: str, window: int) -> Statistic:
    chart, _, words = name.partition(":")
    return Statistic(chart, window, tuple(words.split(",")) if words else ())
