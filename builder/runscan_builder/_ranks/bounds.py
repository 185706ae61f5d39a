"""The p-values that a rank table reports, and how many draws may reach the limit of each.

A limit is wrong if the true chance of reaching it exceeds its bound p. It can be wrong only if
at most `allowed` of the draws reach a value whose chance exceeds p, which is a binomial tail:
this is the Clopper-Pearson bound, solved for the count.
"""

from functools import cache
from math import lgamma, log, log1p, sqrt

import numpy as np

from runscan_tables._ranks.logarithms import Integers
from runscan_tables._ranks.table import Ladder
from runscan_tables._schema import MAX_TABLE_N

#: The chance that any bound is wrong, among all those of all the lengths that can be built.
RISK = 1e-6

_FEWEST_ALLOWED = 10  # with fewer, a bound would be many times the chance that it bounds

#: Every number of three significant digits from 0.999 down to 0.0000100.
_CANDIDATES = [digits / 10**places for places in range(3, 8) for digits in range(999, 99, -1)]


@cache
def ladder(draws: int) -> tuple[Ladder, Integers]:
    """The ladder, and the most draws that may reach the limit of each of its bounds."""
    risk = RISK / (len(_CANDIDATES) * MAX_TABLE_N)
    # Of the candidates that allow the same count, the last and smallest stays.
    by_count = {most_allowed(draws, bound, risk): bound for bound in _CANDIDATES}
    counts = [count for count in by_count if count >= _FEWEST_ALLOWED]
    return Ladder(np.array([by_count[count] for count in counts]), draws), np.array(counts)


def most_allowed(draws: int, p: float, risk: float) -> int:
    """The largest k with P(Binomial(draws, p) <= k) <= risk, or -1. For a small risk."""
    mean = draws * p
    # The chance of a count below `first` is under exp(-60), by Bernstein's inequality.
    first = max(0, int(mean - 11 * sqrt(mean * (1 - p)) - 40))
    log_choices = lgamma(draws + 1) - lgamma(first + 1) - lgamma(draws - first + 1)
    log_first = log_choices + first * log(p) + (draws - first) * log1p(-p)
    k = np.arange(first, int(mean))
    log_ratios = np.log((draws - k) / (k + 1) * (p / (1 - p)))
    chances = np.exp(np.concatenate([[log_first], log_ratios]).cumsum())
    return first + int(chances.cumsum().searchsorted(risk, "right")) - 1
