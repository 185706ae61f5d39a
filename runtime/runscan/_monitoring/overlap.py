"""Noticing that new values begin with the baseline's last ones, as those of a rolling export do."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from math import prod

_BY_CHANCE = 1e-6


class Overlap:
    """Follows the first place in the baseline at which all the new values so far stand in a row."""

    def __init__(self, values: Sequence[float]) -> None:
        self._values = values
        self._start = self.length = 0
        self.is_open = True  # whether further values may yet complete it

    @cached_property
    def _letters(self) -> dict[float, str]:
        """As a text, the baseline can be searched by `str.find`."""
        return {value: chr(at) for at, value in enumerate(dict.fromkeys(self._values))}

    @cached_property
    def _text(self) -> str:
        return "".join(map(self._letters.__getitem__, self._values))

    def ends_with(self, value: float) -> bool:
        """Take the next value. Whether it completes an overlap that chance does not explain."""
        stop = self._start + self.length
        if self._values[stop] != value:
            if value not in self._values:
                self.is_open = False
                return False
            wanted = self._text[self._start : stop] + self._letters[value]
            self._start = self._text.find(wanted, self._start)
        self.length += 1
        self.is_open = 0 <= self._start < len(self._values) - self.length
        return not self.is_open and self._start >= 0 and self._chance() < _BY_CHANCE

    def _chance(self) -> float:
        """A coarse gauge repeats its steps too, so each value counts by the likelier of two shares.

        They are its share of the baseline, and of what else followed the value before it there.
        """
        values, tail = self._values, self._values[self._start :]
        counts, steps = Counter(values), Counter(pairwise(values))
        return (counts[tail[0]] / len(values)) * prod(
            max(counts[b] / len(values), (steps[a, b] - 1) / max(counts[a] - 1, 1))
            for a, b in pairwise(tail)
        )
