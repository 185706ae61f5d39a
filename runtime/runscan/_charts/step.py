"""A lasting shift: the split with the most unequal shares of ones before and after it."""

from functools import lru_cache

import numpy as np

from runscan_tables._statistics import step_score, step_splits
from runscan_tables._tail import Cell, Statistic

from .._base.arrays import Bits, Floats, Integers
from .chart import REGION_LEVEL, Chart, Claim, Get, Reading, ones_so_far


class Step(Chart):
    name = "step"
    measures = "step score"
    by_hand = (
        "Let e be n/10 rounded up. For each t from e to n − e, with m ones among the first t, "
        "z² = (n·m − t·n1)² (n − 1) / (n1 (n − n1) t (n − t)). "
        "Take ten times the largest |z|, rounded down."
    )
    ranks_segments = False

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
        gaps = _squared_gaps(ones, n1[:, None])
        best = gaps.argmax(axis=1)
        rough = np.sqrt(gaps[np.arange(rows), best] * 100 * (n - 1) / np.maximum(n1 * (n - n1), 1))
        scores[:] = rough
        # Floats cannot tell on which side of a whole number these lie.
        for row in np.flatnonzero((np.abs(rough - np.rint(rough)) < 1e-9) & (rough > 0)).tolist():
            t = step_splits(n)[best[row]]
            scores[row] = step_score(n, int(n1[row]), t, int(ones[row, t - 1]))
        return scores

    def read(self, bits: Bits, cell: Cell, top: int, get: Get) -> Reading:
        _, n, n1 = cell
        splits, _, variances = _split_arrays(n)
        # The running sum of n * bit - n1 is the gap of `_squared_gaps`, in fewer steps.
        gaps = np.add.accumulate(_moves(n, n1).take(bits))[splits]
        best = int((gaps * gaps / variances).argmax())
        t = splits.start + 1 + best
        before = (int(gaps.item(best)) + t * n1) // n
        score = step_score(n, n1, t, before)
        p, is_bound = get(cell)._tail.at(score)
        after = [(t, n, n1 - before, p, is_bound)]
        return Reading(score, after, after if p < REGION_LEVEL else (), (t - 1, t - 1))

    def claims(self, bits: Bits, reading: Reading, level: float) -> list[Claim]:
        t = reading.segments[0][0]
        return [Claim(t, len(bits), 1 if bits[t:].mean() > bits[:t].mean() else -1)]


def _squared_gaps(ones: Integers, n1: Integers) -> Floats:
    """z squared at each split, but for a factor that is the same at all of them."""
    n = ones.shape[-1]
    before, t, variances = _split_arrays(n)
    gaps: Floats = ones[..., before].astype(np.float64)
    gaps *= float(n)
    gaps -= t * n1
    gaps *= gaps
    gaps /= variances
    return gaps


@lru_cache(maxsize=256)
def _moves(n: int, n1: int) -> Floats:
    return np.array([-n1, n - n1], np.float64)


@lru_cache(maxsize=16)
def _split_arrays(n: int) -> tuple[slice, Floats, Floats]:
    splits = step_splits(n)
    t = np.array(splits, np.float64)
    return slice(splits.start - 1, splits.stop - 1), t, t * (n - t)
