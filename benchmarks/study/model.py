"""The study's design: its charts, its synthetic series, and the paper's figures."""

from itertools import product
from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import runscan

Floats = NDArray[np.float64]

ALPHA = 0.005
LENGTHS = (50, 100)
NOISES = ("normal", "exponential", "t(3)")
# The paper fixes the mean after the step, but not how it gets there. For exponential data,
# adding to the values and multiplying them give very different results, so both are run.
STRETCHED = "exponential, stretched"
MODELS = (*NOISES, STRETCHED)
TIMES = {"early": 20, "middle": 50, "late": 80}  # the percentage of the series before the step
SHIFTS = (0.5, 1.0, 1.5, 2.0)  # in standard deviations; our choice, as the paper's text has none
P0S = tuple(tenths / 10 for tenths in range(1, 10))
WINDOWS = {"R-1": None, "R-2(10)": 10, "R-2(25)": 25, "R-2(40)": 40}

# The paper's in-control table: a pair for each chart of WINDOWS, at each of LENGTHS.
PAPER_LEVELS = {
    "normal": ((0.0045, 0.0055), (0.0051, 0.0042), (0.0043, 0.0050), (0.0053, 0.0044)),
    "exponential": ((0.0057, 0.0053), (0.0042, 0.0046), (0.0039, 0.0053), (0.0054, 0.0059)),
    "t(3)": ((0.0055, 0.0056), (0.0048, 0.0045), (0.0049, 0.0058), (0.0055, 0.0048)),
}


class Case(NamedTuple):
    n: int
    time: str
    model: str

    @property
    def noise(self) -> str:
        return "exponential" if self.model == STRETCHED else self.model

    @property
    def tau(self) -> int:
        """The last observation before the step."""
        return self.n * TIMES[self.time] // 100

    def stepped(self, series: Floats, shift: float) -> Floats:
        """The series with their mean raised by `shift` after `tau`."""
        gain = series + 1 if self.model == STRETCHED else 1
        return series + shift * gain * (np.arange(self.n) >= self.tau)


CASES = tuple(Case(n, time, model) for model, n, time in product(MODELS, LENGTHS, TIMES))


def stream(*purpose: object) -> np.random.Generator:
    """Random numbers that depend on the purpose alone, and so not on the order of the work."""
    return np.random.default_rng(list("/".join(map(str, purpose)).encode()))


def stable(noise: str, rng: np.random.Generator, count: int, n: int) -> Floats:
    """In-control series, one a row, with the mean 0 and the standard deviation 1."""
    if noise == "exponential":
        return rng.standard_exponential((count, n)) - 1
    if noise == "t(3)":
        return rng.standard_t(3, (count, n)) / sqrt(3)
    return rng.standard_normal((count, n))


def recommended(chart: str, time: str, noise: str) -> float:
    window = WINDOWS[chart]
    return runscan.recommend_p0(
        "scan" if window else "runs", window=window, shift=time, skewed=noise == "exponential"
    )


def signal_rate(chart: str, p0: float, series: Floats, rng: np.random.Generator) -> float:
    window = WINDOWS[chart]
    result = runscan.batch(
        series,
        chart="scan" if window else "runs",
        window=window,
        p0=p0,
        alpha=ALPHA,
        rule="randomized",
        seed=int(rng.integers(2**32)),
    )
    return float(result.signal.mean())


def standard_error(rate: float, count: int) -> float:
    return sqrt(rate * (1 - rate) / count)
