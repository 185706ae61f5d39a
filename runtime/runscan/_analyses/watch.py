"""The work of `runscan monitor`: a file's entries through the monitor, whole or as they come."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._base.arguments import Interval
from .._base.arrays import Integers
from .._base.sample import Sample, sample_of
from .._base.series import Series, joined, part
from .._locating.spec import Spec, count_outside, spec_of
from .._reading.notices import Code, Notice
from .._results import Stretch
from .._results.baseline import Baseline
from .._results.monitoring import MonitorResult
from .stepwise import Monitor

_MOST_PARTS = 100  # a part of one row takes a kilobyte, so they are joined from time to time
_MOST_OF_A_KIND = 20  # warnings in the result: a stream may give them for months
_CUT_SHORT = f"Only the first {_MOST_OF_A_KIND} warnings of each kind are kept in the result."
_NONE_KEPT = "--rows and --exclude leave none of the rows so far."
_NOTHING = "No value was watched. If some were due, check the export or the gauge."


class Watched(NamedTuple):
    """A result with what it was made from."""

    base: Baseline
    series: Series
    result: MonitorResult

    def entries(self) -> Integers:
        """Where in the series the values stand that were there to be judged."""
        return np.flatnonzero(~self.series.excluded & ~np.isnan(self.series.values))

    def later(self) -> int:
        """How many values came after the alarm."""
        return max(len(self.entries()) - self.result.n, 0)

    def sums(self) -> Integers:
        """The three sums after each value that was judged, in three columns."""
        live = Monitor(self.base, run_length=self.result.run_length)
        # The gaps go in too: a memory fades over them.
        values = np.where(self.series.excluded, np.nan, self.series.values)
        entries = self.entries()[: self.result.n].tolist()
        steps = map(live.update, values[: entries[-1] + 1 if entries else 0].tolist())
        rows = [(seen.sum_higher, seen.sum_lower, seen.sum_wider) for seen in steps]
        return np.array([rows[entry] for entry in entries], np.int64).reshape(-1, 3)


def with_doubt_if_idle(result: MonitorResult) -> MonitorResult:
    """A failed export raises no alarm, and must not pass for a quiet process."""
    if result.n:
        return result
    text = _NONE_KEPT if result.excluded and not result.missing else _NOTHING
    return replace(result, warnings=(*result.warnings, text))


def spec_for(base: Baseline, given: Interval | None) -> Spec | None:
    chosen = base.spec if given is None else given
    return None if chosen is None else spec_of(chosen)


def with_counts(result: MonitorResult, new: ArrayLike | Series, spec: Spec | None) -> MonitorResult:
    """The result with the values outside the specification counted."""
    if spec is None:
        return result
    sample = sample_of(new, any_length=True)
    stable = not result.signal and result.n > 0
    return replace(result, spec=count_outside(sample, spec, _phases(sample, result), stable=stable))


def _phases(sample: Sample, result: MonitorResult) -> list[Stretch]:
    """The values before the change, if any, and those from its start on."""
    if result.since is None:
        return []
    first = next(at for at in range(result.n) if sample.number(at) == result.since)
    ends = [(0, first), (first, len(sample.values))]
    return [Stretch(**sample.stretch(start, stop)) for start, stop in ends if start < stop]


class Watch:
    """Follows a stream. Its entries are kept only if something will show or count them."""

    def __init__(
        self, base: Baseline, run_length: int, spec: Spec | None, *, is_drawn: bool
    ) -> None:
        self._base, self._spec, self._is_drawn = base, spec, is_drawn
        self.live = Monitor(base, run_length=run_length)
        self._parts: list[Series] = []
        self._counts: Counter[Code] = Counter()

    def take(self, series: Series, notices: Sequence[Notice] = ()) -> MonitorResult:
        """`notices` tell the kinds of the series' warnings."""
        surplus = {one.text for one in notices if self._counts[one.code] >= _MOST_OF_A_KIND}
        self._counts.update({one.code for one in notices})
        kept = tuple(_CUT_SHORT if text in surplus else text for text in series.warnings)
        result = self.live.extend(replace(series, warnings=kept))
        if result.alarm is not None:
            # How many rows came with the alarm's is an accident of timing.
            series = part(series, slice(series.numbers.tolist().index(result.alarm) + 1))
        if len(series.values) and (self._is_drawn or self._spec is not None):
            self._parts.append(series if self._is_drawn else replace(series, labels=None))
            if len(self._parts) > _MOST_PARTS:
                self._parts = [joined(self._parts)]
        return result

    def so_far(self, empty: Series) -> Watched:
        """`empty` has no entries, but the reader's last warnings."""
        result = self.live.result
        result = replace(result, warnings=(*result.warnings, *empty.warnings))
        series = joined(self._parts) if self._parts else empty
        return Watched(
            self._base, series, with_counts(with_doubt_if_idle(result), series, self._spec)
        )
