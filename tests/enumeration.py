"""The statistics straight from their definitions, and their distributions by listing every order.

Nothing here imports runscan.
"""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, groupby
from math import comb

CHARTS = [
    ("runs", {}),
    ("alternation", {}),
    ("longest", {}),
    ("step", {}),
    ("scan", {"window": 4}),
    ("pattern", {"pattern": ("101", "11")}),
]


def statistic(chart, bits, window=None, pattern=None):
    n, n1 = len(bits), sum(bits)
    runs = [len(list(run)) for bit, run in groupby(bits) if bit]
    if chart in ("runs", "alternation"):
        return len(runs)
    if chart == "longest":
        return max(runs, default=0)
    if chart == "scan":
        return max(sum(bits[i : i + window]) for i in range(n - window + 1))
    if chart == "pattern":
        text = "".join(str(int(bit)) for bit in bits)
        return sum(text.startswith(word, i) for word in pattern for i in range(n))
    edge = (n + 9) // 10
    z_squared = max(
        Fraction((n * sum(bits[:t]) - t * n1) ** 2 * (n - 1), n1 * (n - n1) * t * (n - t))
        for t in range(edge, n - edge + 1)
    )
    score = 0
    while (score + 1) ** 2 <= 100 * z_squared:
        score += 1
    return score


def orders(n, n1):
    for places in combinations(range(n), n1):
        yield [int(i in places) for i in range(n)]


@cache
def p_values(chart, n, n1, window=None, pattern=None):
    """The exact p-value of each value that can occur."""
    counts = Counter(statistic(chart, bits, window, pattern) for bits in orders(n, n1))
    sign = -1 if chart == "runs" else 1
    return {
        value: Fraction(sum(c for v, c in counts.items() if sign * v >= sign * value), comb(n, n1))
        for value in sorted(counts)
    }


def arrangements(values):
    """Every distinct order of values, tied or not. In a stable series all are equally likely."""
    if not values:
        yield ()
    for first in sorted(set(values)):
        rest = list(values)
        rest.remove(first)
        yield from ((first, *tail) for tail in arrangements(rest))
