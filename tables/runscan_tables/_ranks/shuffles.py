"""Random orders from PCG64's raw stream, which NumPy keeps the same in every version."""

import hashlib

import numpy as np

from .logarithms import Integers

_RANK_BITS = np.uint64(2**15 - 1)  # room for every rank of the longest series


class Shuffles:
    """An endless sequence of random orders of the ranks. It depends on them and the key alone."""

    def __init__(self, ranks: Integers, key: bytes) -> None:
        self._ranks = ranks.astype(np.uint64)
        self._stream = np.random.PCG64(int.from_bytes(hashlib.sha256(key).digest(), "little"))

    def take(self, count: int) -> Integers:
        """The next `count` orders, one a row."""
        # Each rank rides in the low bits of a random number: sorting is far quicker than argsort.
        lots = self._stream.random_raw((count, len(self._ranks)))
        lots &= ~_RANK_BITS
        lots |= self._ranks
        lots.sort()
        lots &= _RANK_BITS
        return lots.view(np.int64)
