"""Stable series under every memory, from PCG64's raw stream, which NumPy keeps the same."""

import hashlib
from collections.abc import Iterator
from functools import cache
from statistics import NormalDist

import numpy as np

from runscan_tables._correlated.memories import Floats, memories
from runscan_tables._correlated.statistic import MOST_BLOCKS, NAME, Ratios, ratios

_ROWS_AT_ONCE = 256


def stable_ratios(n: int, draws: int, purpose: str) -> Iterator[list[Ratios]]:
    """Some draws at a time, those of each memory. They depend on the arguments alone.

    The memories share their random numbers. That saves time, and keeps chance from deciding
    which of two like memories sets a limit.
    """
    blocks = min(n, MOST_BLOCKS)
    family, _ = memories(blocks)
    factors = [np.linalg.cholesky(memory.matrix(n, n / blocks)).T for memory in family]
    key = hashlib.sha256(f"{NAME}/{purpose}/{n}".encode()).digest()
    stream = np.random.PCG64(int.from_bytes(key, "little"))
    for start in range(0, draws, _ROWS_AT_ONCE):
        raw = stream.random_raw((min(_ROWS_AT_ONCE, draws - start), n))
        normal, *others = (
            _quantiles()[(raw >> np.uint64(shift)).astype(np.uint16)] for shift in (0, 16, 32, 48)
        )
        student = normal / np.sqrt(np.square(others).mean(axis=0))
        # Sixteen bits would tie now and then; bits of the divisor's part them.
        normal += others[0] * 2.0**-20
        yield [
            ratios((student if memory.shocks else normal) @ factor)
            for memory, factor in zip(family, factors, strict=True)
        ]


@cache
def _quantiles() -> Floats:
    quantile = NormalDist().inv_cdf
    return np.array([quantile((i + 0.5) / 2**16) for i in range(2**16)])
