"""The p-values that a simulated table reports, and how many draws may reach the limit of each.

A limit is wrong if the true chance of reaching it exceeds its bound p. It can be wrong only if
at most `allowed` of the draws reach a value whose chance exceeds p, which is a binomial tail:
this is the Clopper-Pearson bound, solved for the count.
"""

from collections.abc import Iterator
from functools import cache
from math import lgamma, log, log1p, sqrt

import numpy as np

from runscan_tables._limit_table import Ladder, Row
from runscan_tables._ranks.logarithms import Integers

_FEWEST_ALLOWED = 10  # with fewer, a bound would be many times the chance that it bounds
_SHARES_CHECKED = (0.9, 0.5, 0.2, 0.05, 0.01, 0.001)
_FALSE_FAILURE = 1e-9  # the chance that one comparison with fresh draws fails a sound table

#: Every number of three significant digits from 0.999 down to 0.0000100.
CANDIDATES = [digits / 10**places for places in range(3, 8) for digits in range(999, 99, -1)]


@cache
def ladder_at_risk(draws: int, risk: float) -> tuple[Ladder, Integers]:
    """The ladder, and the most draws that may reach the limit of each of its bounds.

    `risk` is the chance that one given bound is wrong.
    """
    # Of the candidates that allow the same count, the last and smallest stays.
    by_count = {most_allowed(draws, bound, risk): bound for bound in CANDIDATES}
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


def limits_from(drawn: Integers, allowed: Integers) -> Integers:
    """Each limit is the least value that no more draws reach than its bound allows."""
    limits: Integers = drawn[len(drawn) - allowed - 1] + 1
    return limits


def implausible(ladder: Ladder, row: Row, drawn: Integers) -> Iterator[str]:
    """The limits that far more of the fresh draws reach than their bounds allow. They rise."""
    bounds, count = ladder.bounds, len(drawn)
    for share in _SHARES_CHECKED:
        rung = int(np.abs(bounds - share).argmin())
        short = int(drawn.searchsorted(row.limits[rung]))
        if short <= most_allowed(count, 1 - bounds.item(rung), _FALSE_FAILURE):
            yield (
                f"{count - short:,} of {count:,} fresh draws reach the limit for "
                f"p ≤ {bounds[rung]:g}"
            )
