"""The tails of long series whose p-values are worked out one at a time."""

from math import exp, log, pi, sqrt

from runscan_tables._tail import P_FLOOR

from ._chains import Track, closed_forms, folded, urn, urn_float
from ._chains.folded_float import FoldedChain
from ._tails import LazyTail

_STEP_MAX_SCORE = 300  # the p-value of a score of 30 standard deviations bounds all higher ones


class LongestTail(LazyTail):
    def __init__(self, n: int, n1: int, track: Track) -> None:
        self.n, self.n1, self.gaps = n, n1, n - n1 + 1
        super().__init__(-(-n1 // self.gaps), n1, track)

    def evaluate(self, value: int) -> tuple[float, bool]:
        if self.guess(value) < P_FLOOR / 2:
            return P_FLOOR, True
        p = closed_forms.longest_tail(self.n, self.n1, value)
        return max(p, P_FLOOR), p <= P_FLOOR

    def guess(self, value: int) -> float:
        """An upper bound: each gap, as if the ones were drawn with replacement."""
        return self.gaps * (self.n1 / self.n) ** value


class FullWindowTail(LongestTail):
    """The longest run without its closed form: a run is also a window full of ones."""

    def evaluate(self, value: int) -> tuple[float, bool]:
        return FoldedChain(self.n, self.n1, value).tail(value)


class ScanTail(LazyTail):
    def __init__(self, n: int, n1: int, window: int, track: Track) -> None:
        self.chain = FoldedChain(n, n1, window)
        super().__init__(folded.lowest_scan(n, n1, window), min(window, n1), track)

    def evaluate(self, value: int) -> tuple[float, bool]:
        return self.chain.tail(value)

    def guess(self, value: int) -> float:
        """About the mean number of clusters of such windows."""
        chain = self.chain
        at_least, more = chain.in_one_window(value), chain.in_one_window(value + 1)
        excess = max(value * chain.n / chain.r - chain.n1 - 1, 0)
        return excess * (at_least - more) + 2 * at_least


class StepTail(LazyTail):
    tolerance = 1e-12

    def __init__(self, n: int, n1: int, track: Track) -> None:
        self.n, self.n1 = n, n1
        super().__init__(0, urn.highest_score(n, n1), track)

    def evaluate(self, value: int) -> tuple[float, bool]:
        if value > _STEP_MAX_SCORE:
            return self.at(_STEP_MAX_SCORE)[0], True
        return urn_float.step_tail(self.n, self.n1, value), False

    def guess(self, value: int) -> float:
        """As for a Brownian bridge, with the score raised by what a step overshoots it."""
        z = max(value / 10 + 1.2 / sqrt(self.n), 1)
        return exp(-z * z / 2) / sqrt(2 * pi) * ((z - 1 / z) * log(81) + 4 / z)
