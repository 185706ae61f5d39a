"""The number of success runs, by inserting the zeros one at a time into a row of ones.

Section 2.1 of the paper, in integers. Cost: (n - n1) * min(n1, n - n1) products.
"""

from itertools import accumulate
from math import factorial


def runs_below(n: int, n1: int) -> list[int]:
    ways = [0, 1]  # by number of runs: the orders of insertion that lead there
    for t in range(1, n - n1 + 1):
        if len(ways) <= n1:
            ways.append(0)
        # Of the n1 + t places for the next zero, n1 - runs lie between two ones and split a run.
        for runs in range(len(ways) - 1, 0, -1):
            ways[runs] = ways[runs] * (t + runs) + ways[runs - 1] * (n1 - runs + 1)
    orders = factorial(n - n1)  # each sequence arises once for each order of its zeros
    return [0, *accumulate(count // orders for count in ways)]
