"""What `speed` times, each in a process of its own: `workloads N STEP` prints the seconds."""

import sys
import time
from statistics import median

import numpy as np

import runscan


def seconds(n: int, step: float) -> float:
    """Of a call on a correlated series with this step: the first if it is long, or the median."""
    rng, taken = np.random.default_rng(n), []
    for _ in range(101 if n < 10_000 else 1):
        y = np.convolve(rng.normal(size=n + 40), 0.53 * 0.85 ** np.arange(41), "valid")
        y[6 * n // 10 :] += step
        start = time.perf_counter()
        runscan.correlated_chart(y)
        taken.append(time.perf_counter() - start)
    return median(taken)


if __name__ == "__main__":
    print(seconds(int(sys.argv[1]), float(sys.argv[2])))
