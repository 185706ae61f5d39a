"""Closed forms for the number of runs and the longest run, in integers: quick at any n.

For long series the integers are shares of a fixed unit, where whole counts would run to thousands
of digits. The smallest p-value reported is still 2 ** 100 units, so it rounds as the counts do.
"""

from collections.abc import Iterator
from itertools import accumulate
from math import comb, perm

_UNIT = 1 << 1100
_CERTAIN = 40  # a p-value within exp(-40) of 1 rounds to 1


def runs_below(n: int, n1: int) -> list[int]:
    """In proportion to the sums of C(n1 - 1, runs - 1) * C(n - n1 + 1, runs)."""
    gaps = n - n1 + 1
    most, mode = min(n1, gaps), n1 * gaps // (n + 1) + 1
    terms = [0] * (most + 1)
    terms[mode] = _UNIT
    # Rounded up, so that every number of runs that can occur keeps some weight.
    for runs in range(mode, most):
        terms[runs + 1] = -(terms[runs] * ((n1 - runs) * (runs - gaps)) // (runs * (runs + 1)))
    for runs in range(mode - 1, 0, -1):
        terms[runs] = -(terms[runs + 1] * (runs * (runs + 1)) // ((n1 - runs) * (runs - gaps)))
    return [0, *accumulate(terms)]


def longest_below(n: int, n1: int, length: int) -> int:
    """The exact count, by inclusion and exclusion over the gaps that hold `length` ones or more."""
    total = comb(n, n1)
    terms = list(_longest_terms(n, n1, length, total))
    return total - sum(terms[::2]) + sum(terms[1::2])


def longest_tail(n: int, n1: int, length: int) -> float:
    """P(longest run >= length), by the same sum."""
    terms = _longest_terms(n, n1, length, _UNIT)
    expected = next(terms, 0)
    # The gaps' counts are negatively associated, so none is that full with at most exp(-expected).
    if expected > _CERTAIN * _UNIT:
        return 1.0
    later = list(terms)
    return (expected - sum(later[::2]) + sum(later[1::2])) / _UNIT


def _longest_terms(n: int, n1: int, length: int, total: int) -> Iterator[int]:
    """C(gaps, j) * C(n - j * length, zeros) for j = 1, 2, ..., where C(n, n1) counts as `total`."""
    zeros, term = n - n1, total
    fewer, more = sorted((length, zeros))  # either order gives the ratio; this is the quicker
    for j in range(n1 // length):
        places = n - j * length
        term *= (zeros + 1 - j) * perm(places - more, fewer)
        term //= (j + 1) * perm(places, fewer)
        if not term:
            return
        yield term
