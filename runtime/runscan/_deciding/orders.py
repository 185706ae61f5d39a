"""Every distinct order of a set of values, of which `counts[k]` have the rank k."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import comb, prod

import numpy as np

from .._base.arrays import Bits, Integers

_VALUES_AT_ONCE = 2**18


def count_orders(counts: Sequence[int], most: int) -> int | None:
    """How many orders there are; None if more than `most`."""
    orders, length = 1, 0
    for count in counts:
        length += count
        orders *= comb(length, count)
        if orders > most:
            return None
    return orders


def all_orders(counts: Sequence[int]) -> Iterator[Integers]:
    """The orders as rows of ranks, some at a time.

    The commonest rank comes first, and each other is slotted in among those before it. An order's
    number has a digit for each such rank, which picks its slots.
    """
    commonest, *others = sorted(range(len(counts)), key=lambda rank: -counts[rank])
    sizes = [counts[rank] for rank in others]
    lengths = list(accumulate(sizes, initial=counts[commonest]))[1:]
    total, step = prod(map(comb, lengths, sizes)), max(1, _VALUES_AT_ONCE // sum(counts))
    binomials = [
        np.array([[comb(slot, k) for slot in range(length)] for k in range(size, 0, -1)])
        for length, size in zip(lengths, sizes, strict=True)
    ]
    for first in range(0, total, step):
        numbers = np.arange(first, min(first + step, total))
        rows = np.full((len(numbers), counts[commonest]), commonest)
        for rank, table in zip(others, binomials, strict=True):
            size, length = table.shape
            numbers, digits = np.divmod(numbers, comb(length, size))
            longer = np.full((len(rows), length), rank)
            longer[~_slots(digits, table)] = rows.ravel()
            rows = longer
        yield rows


def _slots(digits: Integers, binomials: Integers) -> Bits:
    """The slots s_k > ... > s_1 that each digit picks: it equals the sum of C(s_i, i)."""
    picked = np.zeros((len(digits), binomials.shape[1]), bool)
    for rising in binomials:
        slots = rising.searchsorted(digits, "right") - 1
        picked[np.arange(len(digits)), slots] = True
        digits = digits - rising[slots]
    return picked
