"""The urn chain in integers: its state is the ones drawn so far, and it absorbs at a step score.

Cost for each score: n operations on a band of states about score * sqrt(n) / 10 wide.
"""

from collections.abc import Iterator
from math import comb, isqrt

from runscan_tables._statistics import step_score, step_splits


def highest_score(n: int, n1: int) -> int:
    """Reached where all the ones come first, at the split nearest to the last of them."""
    splits = step_splits(n)
    t = min(max(n1, splits[0]), splits[-1])
    return step_score(n, n1, t, min(t, n1))


def step_below(n: int, n1: int) -> list[int]:
    """Exact counts. One integer holds the band's counts, in fields too wide to overflow."""
    edge = step_splits(n).start
    fields = [(1 << n * count) - 1 for count in range(n1 + 2)]
    start = sum(comb(edge - 1, ones) << n * ones for ones in range(edge))
    finish = [comb(edge, n1 - ones) for ones in range(n1 + 1)]

    def surviving(score: int) -> int:
        ways, base = start, 0
        for low, high in _bands(n, n1, score):
            if low > high:
                return 0
            ways += ways << n
            ways = ways >> n * (low - base) if low >= base else ways << n * (base - low)
            ways &= fields[high - low + 1]
            base = low
        return sum((ways >> n * (m - base) & fields[1]) * finish[m] for m in range(base, high + 1))

    return [0] + [surviving(score) for score in range(1, highest_score(n, n1) + 1)]


def _bands(n: int, n1: int, score: int) -> Iterator[tuple[int, int]]:
    """For each split, the least and most ones before it that can occur and stay below the score."""
    scale, divisor, zeros = score * score * n1 * (n - n1), 100 * (n - 1), n - n1
    for t in step_splits(n):
        reach = isqrt((scale * t * (n - t) - 1) // divisor)
        low, high = -((reach - t * n1) // n), (t * n1 + reach) // n
        yield max(low, t - zeros, 0), min(high, n1)
