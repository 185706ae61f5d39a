"""What is timed inside a process: python -m benchmarks.ranks.workloads NAME JSON_ARGUMENTS."""

import json
import sys
from collections.abc import Callable, Sequence
from functools import partial
from time import perf_counter

import numpy as np
from numpy.typing import NDArray

import runscan

Floats = NDArray[np.float64]

_ROUNDS, _SERIES_A_ROUND = 30, 50


def _series(count: int, n: int, shift: float) -> Floats:
    rows = np.random.default_rng(n).standard_normal((count, n))
    rows[:, n // 2 :] += shift
    return rows


def _seconds(decide: Callable[[Floats], object], inputs: Sequence[Floats]) -> float:
    start = perf_counter()
    for each in inputs:
        decide(each)
    return (perf_counter() - start) / len(inputs)


def decisions(shift: float, tied: bool) -> float:
    """Calls of statsmodels' runs test that take as long as one rank chart, at n = 100.

    The two take turns on series never seen before, so a busy spell slows both.
    """
    from statsmodels.sandbox.stats.runs import runstest_1samp

    rows = _series(_ROUNDS * _SERIES_A_ROUND, 100, shift)
    peer = partial(runstest_1samp, cutoff="median")
    ratios = [
        _seconds(runscan.rank_chart, list(group)) / _seconds(peer, list(group))
        for group in np.split(rows.round(1) if tied else rows, _ROUNDS)
    ]
    return float(np.median(ratios))


def many(count: int) -> float:
    """The time of `batch` with the rank chart, over its time with the screen."""
    rows = _series(count, 100, 0)
    ranks, screen = (
        min(_seconds(partial(runscan.batch, chart=chart), [rows]) for _ in range(2))
        for chart in ("ranks", "screen")
    )
    return ranks / screen


def long(n: int) -> float:
    return _seconds(runscan.rank_chart, list(_series(1, n, 1)))


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*json.loads(sys.argv[2]))))
