"""Every distinct order of a set of values, of which `counts[k]` have the rank k."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import comb, prod

import numpy as np

from .._base.arrays import Integers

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
    slots, length = [], counts[commonest]
    for rank in others:
        length += counts[rank]
        slots.append(np.array(list(combinations(range(length), counts[rank]))))

    total, step = prod(map(len, slots)), max(1, _VALUES_AT_ONCE // length)
    for first in range(0, total, step):
        numbers = np.arange(first, min(first + step, total))
        rows = np.full((len(numbers), counts[commonest]), commonest)
        for rank, choices in zip(others, slots, strict=True):
            numbers, digits = np.divmod(numbers, len(choices))
            free = np.ones((len(rows), rows.shape[1] + counts[rank]), bool)
            np.put_along_axis(free, choices[digits], False, axis=1)
            longer = np.full(free.shape, rank)
            longer[free] = rows.ravel()
            rows = longer
        yield rows
