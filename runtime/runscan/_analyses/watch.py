"""The work of `runscan monitor`: a file's entries through the monitor, whole or as they come."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._base.arrays import Integers
from .._base.series import Series, joined, part
from .._locating.spec import Spec
from .._results.baseline import Baseline
from .._results.monitoring import MonitorResult
from .monitor import Monitor, with_counts

_MOST_PARTS = 100  # a part of one row takes a kilobyte, so they are joined from time to time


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
        steps = map(live.update, self.series.values[self.entries()[: self.result.n]].tolist())
        rows = [(seen.sum_higher, seen.sum_lower, seen.sum_wider) for seen in steps]
        return np.array(rows, np.int64).reshape(-1, 3)


class Watch:
    """Follows a stream. Its entries are kept only if something will show or count them."""

    def __init__(
        self, base: Baseline, run_length: int, spec: Spec | None, *, is_drawn: bool
    ) -> None:
        self._base, self._spec, self._is_drawn = base, spec, is_drawn
        self.live = Monitor(base, run_length=run_length)
        self._parts: list[Series] = []

    def take(self, series: Series) -> MonitorResult:
        """The reader's warnings stay out of the result: a stream may give them for months."""
        result = self.live.extend(replace(series, warnings=()))
        if result.alarm is not None:
            # How many rows came with the alarm's is an accident of timing.
            series = part(series, slice(series.numbers.tolist().index(result.alarm) + 1))
        if len(series.values) and (self._is_drawn or self._spec is not None):
            self._parts.append(series if self._is_drawn else replace(series, labels=None))
            if len(self._parts) > _MOST_PARTS:
                self._parts = [joined(self._parts)]
        return result

    def so_far(self, empty: Series) -> Watched:
        series = joined(self._parts) if self._parts else empty
        return Watched(self._base, series, with_counts(self.live.result, series, self._spec))
