"""What the builder and the runtime must agree on about the 0/1 statistics."""

from math import isqrt

from ._tail import Cell

#: 1 where large values are alarming, -1 where small ones are.
DIRECTIONS = {"runs": -1, "alternation": 1, "longest": 1, "scan": 1, "step": 1, "pattern": 1}


def step_splits(n: int) -> range:
    """The numbers of values that may stand before a step: all but a tenth at each end."""
    edge = -(-n // 10)
    return range(edge, n - edge + 1)


def step_score(n: int, n1: int, t: int, ones: int) -> int:
    """floor(10 * |z|), exactly, for `ones` ones among the first t."""
    return isqrt(100 * (n * ones - t * n1) ** 2 * (n - 1) // (n1 * (n - n1) * t * (n - t)))


def only_value(cell: Cell) -> int:
    """The statistic of the one sequence that has only ones, or only zeros."""
    (chart, window, words), n, n1 = cell
    if chart == "pattern":
        letter = "1" if n1 else "0"
        return sum(n - len(word) + 1 for word in words if set(word) == {letter})
    of_ones = {"runs": 1, "alternation": 1, "longest": n, "scan": window, "step": 0}
    return of_ones[chart] if n1 else 0
