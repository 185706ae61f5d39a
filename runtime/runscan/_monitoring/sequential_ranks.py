"""Each new value's rank among all before it, as one of CELLS equally likely cells.

With t values so far, the new one included, the rank is (below + U · equal) / t for a uniform U.
While the values are exchangeable these ranks are independent and uniform, ties or none.
"""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable

import numpy as np

from runscan_tables._cusums import CELLS

_BLOCK = 1024
DRAW_BITS = 64


class Draws:
    """PCG64's raw stream, which NumPy keeps the same from release to release."""

    def __init__(self, key: int) -> None:
        self._stream = np.random.PCG64(key)
        self._drawn = array("Q")

    def __next__(self) -> int:
        if not self._drawn:
            self._drawn = array("Q", np.asarray(self._stream.random_raw(256))[::-1].tobytes())
        return self._drawn.pop()


class SequentialRanks:
    """The values are kept in order in short blocks, so that an insertion moves few of them."""

    def __init__(self, earlier: Iterable[float], key: int) -> None:
        ordered = array("d", sorted(earlier))
        self.count = len(ordered)
        self._blocks = [ordered[at : at + _BLOCK] for at in range(0, self.count, _BLOCK)]
        self._sizes = [len(block) for block in self._blocks]
        self._firsts = [block[0] for block in self._blocks[1:]]  # of each block but the first
        self._draws = Draws(key)

    def add(self, value: float, *, keep: bool = True) -> int:
        """The cell of the value's rank. Integers throughout, so no machine rounds differently."""
        at = before = below_before = 0
        block = first = self._blocks[0]
        if self._firsts:  # ties may run on through several blocks
            low, at = bisect_left(self._firsts, value), bisect_right(self._firsts, value)
            first, block = self._blocks[low], self._blocks[at]
            below_before = sum(self._sizes[:low])
            before = below_before + sum(self._sizes[low:at])
        place = bisect_right(block, value)
        is_new = first is block and (not place or block[place - 1] != value)
        below = below_before + (place if is_new else bisect_left(first, value))
        equal, total = before + place - below + 1, self.count + 1
        if keep:
            block.insert(place, value)
            self.count = total
            self._sizes[at] += 1
            if len(block) == 2 * _BLOCK:
                self._split(at)
        # The same as (CELLS * (below + U * equal)) // total, in smaller integers.
        return (CELLS * below + (CELLS * equal * next(self._draws) >> DRAW_BITS)) // total

    def remove(self, value: float) -> None:
        """Take out a value that was kept. `_firsts` still divides the blocks rightly."""
        for at in range(bisect_left(self._firsts, value), len(self._blocks)):
            if value in self._blocks[at]:
                self._blocks[at].remove(value)
                self._sizes[at] -= 1
                self.count -= 1
                return

    def _split(self, at: int) -> None:
        block = self._blocks[at]
        self._blocks[at : at + 1] = block[:_BLOCK], block[_BLOCK:]
        self._sizes[at : at + 1] = _BLOCK, _BLOCK
        self._firsts.insert(at, block[_BLOCK])
