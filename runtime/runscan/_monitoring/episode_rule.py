"""Where an episode began, and when the process is back.

Saved baselines must give the same episodes for good, so nothing here may change. The constants
are set by benchmarks/monitor/line.py. Only + − × ÷ are used, which every machine rounds alike.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from runscan_tables._cusums import CELLS, CLASSES, KINDS, Sums

from .onset import kind_of_alarm

_USUAL = [sum(one.cells * one.scores[at] for one in CLASSES) / CELLS for at in range(len(KINDS))]
_BACK = 100  # evidence that ends an episode
_STILL_OFF = 40  # evidence of another kind, among the same values, that keeps it open
_MODERATE = 4  # about the mean score after a shift of one standard deviation


class Scored(NamedTuple):
    """A value that was judged. `ranked` is what it added to the history, if anything."""

    number: int
    label: str | None
    value: float
    scores: Sums
    ranked: float | None


def sharp_onset(values: Sequence[Scored], kind: str) -> int:
    """The likeliest start of a change of any size. The sums' own runs early for a large one."""
    column = KINDS.index(kind)
    totals = accumulate(one.scores[column] - _USUAL[column] for one in reversed(values))
    fits = [total * abs(total) / count for count, total in enumerate(totals, 1)]
    return len(values) - 1 - fits.index(max(fits))


class OpenEpisode:
    """A cumulative sum the other way round: of the evidence that the change is over.

    `caution` multiplies the evidence needed, for values that are not independent.
    """

    def __init__(self, kind: str, values: Sequence[Scored], caution: int) -> None:
        self._caution = caution
        self._begin(kind, values)

    def _begin(self, kind: str, values: Sequence[Scored]) -> None:
        self.kind, self._column = kind, KINDS.index(kind)
        self._total, self._count = sum(one.scores[self._column] for one in values), len(values)
        self._last, self._evidence = values[-1], 0.0
        self.after: list[Scored] = []  # since the evidence was last zero

    def ends_with(self, new: Scored) -> Scored | None:
        """Take the next value. If the process is now back, the episode's last value."""
        column = self._column
        # The larger the change, the sooner ordinary values tell against it.
        reference = max((self._total / self._count - _MODERATE) / 2, 0.0)
        self._evidence += reference - new.scores[column]
        self.after.append(new)
        if self._evidence <= 0:
            self._total += sum(one.scores[column] for one in self.after)
            self._count += len(self.after)
            self._last, self._evidence, self.after = new, 0.0, []
        if self._evidence < _BACK * self._caution:
            return None
        higher, lower, wider = map(sum, zip(*(one.scores for one in self.after), strict=True))
        if max(higher, lower, wider) >= _STILL_OFF * self._caution:
            kind = kind_of_alarm((higher, lower, wider))
            # A few values can pass a wider spread off as a shift. A swing across is a new episode.
            if kind != self.kind and "wider" in (kind, self.kind):
                self._begin(kind, self.after)
                return None
        return self._last
