"""Taking a recorded memory out of new values, one at a time.

A saved baseline must raise the same alarms for good, so nothing here may change. It uses only
+ − × ÷ on floats, in a fixed order, which every machine rounds alike. Python's `sum` would not do:
its rounding changed in 3.12.
"""

from bisect import bisect_right
from collections import deque
from math import inf, nan

from .._results.memory import Memory
from .sequential_ranks import DRAW_BITS, Draws

_UNSETTLED = 2  # readings after a gap, whose forecasts rest on stale values
_PER_DRAW = 1 / (1 << DRAW_BITS)


class MemoryFilter:
    """`reach` scales the scores beyond which a reading is far outside."""

    def __init__(self, memory: Memory, key: int, reach: float) -> None:
        self._memory = memory
        self._lowest, self._highest = memory.far_below * reach, memory.far_above * reach
        self._draws = Draws(key + 1)  # apart from those that break the ranks' ties
        self._latest = deque([0.0] * len(memory.weights), len(memory.weights))
        self._slow = 0.0
        self._last, self._repeats = nan, 0
        self._missing = self._unsettled = 0
        self._doubt = 1.0

    def skip(self) -> None:
        """An observation without a value."""
        self._missing += 1

    def interrupt(self) -> None:
        """A gap of unknown length."""
        self._widen(inf)

    def forget(self) -> None:
        """Let no value so far enter a forecast."""
        self._latest.extend([0.0] * len(self._latest))
        self._slow = 0.0

    def error(self, value: float) -> tuple[float, int] | None:
        """The forecast's error, and 1 or -1 if the value is far above or below. None if held."""
        memory = self._memory
        if self._missing >= memory.spacing:
            self._widen((self._missing + 1 - memory.spacing) / (memory.spacing * memory.hold))
        self._missing = 0
        self._repeats = (self._repeats + 1) % memory.hold if value == self._last else 0
        self._last = value
        if self._repeats:
            return None

        score, side = self._score(value), 0
        # Cut off, so that a wild value does not spoil the forecasts after it for long.
        if score > self._highest:
            score, side = self._highest, 1
        elif score < self._lowest:
            score, side = self._lowest, -1
        error = score - memory.slow_weight * self._slow
        for weight, earlier in zip(memory.weights, self._latest, strict=True):
            error -= weight * earlier
        self._latest.appendleft(score)
        self._slow = score + memory.decay * (self._slow - score)
        if self._unsettled:
            self._unsettled -= 1
            error /= self._doubt
        return error + self._drawn(memory.blur), side

    def _widen(self, readings_lost: float) -> None:
        doubt = min(1 + readings_lost, self._memory.widening)
        self._doubt = max(doubt, self._doubt) if self._unsettled else doubt
        self._unsettled = _UNSETTLED

    def _score(self, value: float) -> float:
        knots, scores = self._memory.knots, self._memory.scores
        value += self._drawn(self._memory.step)
        at = bisect_right(knots, value, 1, len(knots) - 1) - 1
        along = (value - knots[at]) / (knots[at + 1] - knots[at])
        return scores[at] + along * (scores[at + 1] - scores[at])

    def _drawn(self, width: float) -> float:
        return width * (next(self._draws) * _PER_DRAW - 0.5) if width else 0.0
