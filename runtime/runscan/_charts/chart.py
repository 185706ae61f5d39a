"""What every chart provides."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from runscan_tables._tail import Cell, Statistic

from .._base.arrays import Bits, Integers
from .._lookup.distribution import Distribution

Get = Callable[[Cell], Distribution]

#: A stretch with a p-value below this is a region, as in the paper.
REGION_LEVEL = 0.1

#: start and stop (positions, as in a slice), count, p-value, and whether that is a bound.
Span = tuple[int, int, int, float | None, bool]


@dataclass(slots=True)
class Reading:
    """What a chart sees in one series: its statistic with the p-value, and where it points."""

    value: int
    p_value: float
    p_is_bound: bool
    segments: Sequence[Span] = ()
    regions: Sequence[Span] = ()
    centre: tuple[int, int] | None = None  # the location lies midway between these positions
    sign: int = 1  # whether the first segment has more ones than the rest (1), or fewer (-1)


@dataclass(slots=True)
class Claim:
    """What a signal means: `values[start:stop]` has more ones (1), fewer (-1), or a pattern (0)."""

    start: int
    stop: int
    sign: int
    words: str = ""


class Chart(ABC):
    """A statistic of a 0/1 series, and where it points. Its chain is in the builder's engines."""

    name: str
    #: The statistic, in the user's words.
    measures: str
    #: The trace, in a few words.
    traces: str
    #: How to work the statistic out on paper.
    by_hand: str
    #: Whether the trace is a running count, which is highest at its end.
    accumulates = False
    #: The option without which the statistic is not defined: "window", "pattern" or none.
    setting: str | None = None
    #: Whether `top` means anything to it.
    lists_segments = True
    #: Other charts whose distributions `read` looks up.
    companions: tuple[str, ...] = ()

    @abstractmethod
    def trace(self, bits: Bits, statistic: Statistic) -> Integers:
        """A course along the last axis whose maximum is the statistic's `height`."""

    def height(self, value: int, n1: int) -> int:
        """A value of the statistic on the scale of the trace, where high is alarming."""
        return value

    def trace_start(self, n: int, statistic: Statistic) -> int:
        """The position in the series to which the trace's first entry belongs."""
        return 0

    def statistics(self, bits: Bits, statistic: Statistic) -> Integers:
        """The statistic of each row."""
        return np.asarray(self.trace(bits, statistic).max(axis=-1))

    @abstractmethod
    def read(self, bits: Bits, distribution: Distribution, top: int, get: Get) -> Reading:
        """The statistic of one series, its `top` segments and its regions."""

    def read_rows(
        self, bits: Bits, distributions: Sequence[Distribution], top: int, get: Get
    ) -> list[Reading]:
        """`read` for each row, which is one cut of the same series."""
        return [self.read(bits[row], each, top, get) for row, each in enumerate(distributions)]

    def claims(self, n: int, reading: Reading, level: float) -> list[Claim]:
        """What to report on a signal, strongest first. P-values up to `level` signal."""
        joined: list[tuple[int, int, int]] = []  # the count, start and stop
        for start, stop, count, p_value, _ in reading.regions:
            if (p_value or 0) > level:
                continue
            # A break that is short beside both regions does not make them two changes.
            if joined and 2 * (start - joined[-1][2]) <= min(joined[-1][0], count):
                earlier, start, _ = joined.pop()
                count = max(count, earlier)
            joined.append((count, start, stop))
        if not joined:
            return [Claim(*reading.segments[0][:2], 1)]
        if len(joined) == 1:
            return [Claim(joined[0][1], joined[0][2], 1)]
        joined.sort(key=itemgetter(0), reverse=True)
        return [Claim(start, stop, 1) for _, start, stop in joined]


def ones_so_far(bits: Bits) -> NDArray[np.int16]:
    """Running counts along the last axis. 16 bits hold any n that runscan accepts."""
    return np.add.accumulate(bits.astype(np.int16), -1, np.int16)
