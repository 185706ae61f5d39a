"""Closed forms for the number of runs and the longest run: exact, and quick at any n."""

from math import comb, perm


def runs_below(n: int, n1: int) -> list[int]:
    """Sums of C(n1 - 1, runs - 1) * C(n - n1 + 1, runs), each term from the one before."""
    gaps = n - n1 + 1
    below, term = [0, 0], gaps
    for runs in range(1, min(n1, gaps) + 1):
        below.append(below[-1] + term)
        term = term * ((n1 - runs) * (gaps - runs)) // (runs * (runs + 1))
    return below


def longest_below(n: int, n1: int, length: int, total: int | None = None) -> int:
    """Inclusion and exclusion over the gaps between zeros that hold `length` ones or more.

    Term j is C(gaps, j) * C(n - j * length, gaps - 1). `total` is C(n, n1), if already known.
    """
    gaps = n - n1 + 1
    count = term = total or comb(n, n1)
    for j in range(min(n1 // length, gaps)):
        used = j * length
        term = -term * ((gaps - j) * perm(n1 - used, length)) // ((j + 1) * perm(n - used, length))
        count += term
    return count
