"""A lasting shift: the split with the most unequal shares of ones before and after it."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from runscan_tables._statistics import step_score, step_splits
from runscan_tables._tail import Statistic

from .._base.arrays import Bits, Floats, Integers
from .._lookup.distribution import Distribution
from .chart import REGION_LEVEL, Chart, Claim, Get, Reading, ones_so_far


class Step(Chart):
    name = "step"
    measures = "step score"
    traces = "step score"
    by_hand = (
        "Let e be n/10 rounded up. For each t from e to n − e, with m ones among the first t, "
        "z² = (n·m − t·n1)² (n − 1) / (n1 (n − n1) t (n − t)). "
        "Take ten times the largest |z|, rounded down."
    )
    lists_segments = False

    def trace(self, bits: Bits, statistic: Statistic) -> Integers:
        n, n1 = len(bits), int(bits.sum())
        ones = ones_so_far(bits).tolist()
        return np.array([step_score(n, n1, t, ones[t - 1]) for t in step_splits(n)])

    def trace_start(self, n: int, statistic: Statistic) -> int:
        return step_splits(n).start - 1

    def statistics(self, bits: Bits, statistic: Statistic) -> Integers:
        rows, n = bits.shape
        scores = np.zeros(rows, np.int64)
        if n < 2:
            return scores
        ones = ones_so_far(bits)
        n1 = ones[:, -1].astype(np.int64)
        gaps = _squared_gaps(ones)
        best = gaps.argmax(axis=1)
        rough = np.sqrt(gaps[np.arange(rows), best] * 100 * (n - 1) / np.maximum(n1 * (n - n1), 1))
        scores[:] = rough
        # Floats cannot tell on which side of a whole number these lie.
        for row in np.flatnonzero((np.abs(rough - np.rint(rough)) < 1e-9) & (rough > 0)).tolist():
            t = step_splits(n)[best[row]]
            scores[row] = step_score(n, int(n1[row]), t, int(ones[row, t - 1]))
        return scores

    def read(self, bits: Bits, distribution: Distribution, top: int, get: Get) -> Reading:
        return self.read_rows(bits[None], [distribution], top, get)[0]

    def read_rows(
        self, bits: Bits, distributions: Sequence[Distribution], top: int, get: Get
    ) -> list[Reading]:
        n, ones = bits.shape[1], ones_so_far(bits)
        splits = step_splits(n)
        readings = []
        for row, best in enumerate(_squared_gaps(ones).argmax(axis=1).tolist()):
            t, n1 = splits[best], distributions[row].n1
            before = ones.item(row, t - 1)
            score = step_score(n, n1, t, before)
            p, is_bound = distributions[row]._tail.at(score)
            after = [(t, n, n1 - before, p, is_bound)]
            sign = 1 if n * before < t * n1 else -1
            regions = after if p < REGION_LEVEL else ()
            readings.append(Reading(score, p, is_bound, after, regions, (t - 1, t - 1), sign))
        return readings

    def claims(self, n: int, reading: Reading, level: float) -> list[Claim]:
        return [Claim(reading.segments[0][0], n, reading.sign)]


def _squared_gaps(ones: Integers) -> Floats:
    """z squared at each split, but for a factor that is the same at all of them."""
    n = ones.shape[-1]
    before, t, variances = _split_arrays(n)
    gaps: Floats = ones[..., before].astype(np.float64)
    gaps *= float(n)
    gaps -= t * ones[..., -1:].astype(np.float64)
    gaps *= gaps
    gaps /= variances
    return gaps


@lru_cache(maxsize=16)
def _split_arrays(n: int) -> tuple[slice, Floats, Floats]:
    splits = step_splits(n)
    t = np.array(splits, np.float64)
    return slice(splits.start - 1, splits.stop - 1), t, t * (n - t)
