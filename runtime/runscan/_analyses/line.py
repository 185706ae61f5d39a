"""Watching every series of a baseline file at one false-alarm rate, in bounded memory."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from runscan_tables._errors import ArgumentError
from runscan_tables._monitor_limits import LONGEST, SHORTEST

from .._base import arguments
from .._base.sample import sample_of
from .._base.series import Series
from .._base.words import subject
from .._locating.spec import Spec, count_outside, upper_bound
from .._monitoring.cusums import limit_for
from .._results.baseline import Baseline
from .._results.monitoring import Episode, MonitorResult
from .._results.spec import SpecCount
from .stepwise import Monitor
from .watch import spec_for

_RECENT = 100
_MOST_NAMED = 100  # observations outside the specification, in a result: the latest


class Event(NamedTuple):
    """`what` is "alarm", "end" or "outside". `place` is that of the series in the line."""

    what: str
    place: int
    number: int
    label: str | None
    episode: Episode | None = None


class Line:
    """`recent[i]` holds the last (number, value) pairs of the series of `bases[i]`."""

    def __init__(
        self,
        bases: Sequence[Baseline],
        run_length: int = 500,
        specs: Sequence[Spec | None] = (),
        *,
        keep_going: bool = False,
    ) -> None:
        self.bases, self.run_length, self.keep_going = bases, run_length, keep_going
        each = _run_length_of_each(run_length, len(bases))
        self._monitors = [Monitor(base, run_length=each, keep_going=keep_going) for base in bases]
        if len(bases) > 1:
            for live in self._monitors:
                live._bound_history()
        given = specs or [None] * len(bases)
        self.specs = [s or spec_for(base, None) for s, base in zip(given, bases, strict=True)]
        self._counts: list[SpecCount | None] = [None] * len(bases)
        self._inside = [0] * len(bases)  # single values beside those of `_counts`
        self._names = [subject(base.name, base.group) for base in bases]
        self._said: list[list[str]] = [[] for _ in bases]
        self.recent = [deque[tuple[int, float]](maxlen=_RECENT) for _ in bases]

    def take(self, fresh: Sequence[Series | None]) -> list[Event]:
        """The next entries of each baseline's series, or None. Returns what they caused."""
        events = []
        for place, (live, series) in enumerate(zip(self._monitors, fresh, strict=True)):
            self._said[place] = []
            if series is None:
                continue
            known = len(live._warnings.texts)
            for what, number, label, episode in live._feed(series):
                events.append(Event(what, place, number, label, episode))
            added = live._warnings.texts[known:]
            self._said[place] = [text for text in added if text not in series.warnings]
            judged = ~(series.excluded | np.isnan(series.values))
            numbers, values = series.numbers[judged][-_RECENT:], series.values[judged][-_RECENT:]
            self.recent[place].extend(zip(numbers.tolist(), values.tolist(), strict=True))
            if len(values) and (spec := self.specs[place]):
                events += self._outside(place, series, spec)
        return sorted(events, key=lambda event: event.number)

    def result(self, place: int) -> MonitorResult:
        result, count = self._monitors[place].result, self._counts[place]
        if count is None:
            return result
        return replace(result, spec=replace(count, n=count.n + self._inside[place]))

    @property
    def results(self) -> list[MonitorResult]:
        return [self.result(place) for place in range(len(self.bases))]

    def conclusions(self) -> list[MonitorResult]:
        """The results with the bound on the share outside, which is too slow for every row."""
        results = self.results
        for place, one in enumerate(results):
            if one.spec and not one.signal:
                bound = upper_bound(one.spec.outside + one.spec.undecided, one.spec.n)
                results[place] = replace(one, spec=replace(one.spec, upper_bound=bound))
        return results

    def new_warnings(self) -> list[tuple[str, Sequence[str]]]:
        """Each series' name, and what its monitor, and not the reader, said of the last block."""
        return list(zip(self._names, self._said, strict=True))

    def _outside(self, place: int, series: Series, spec: Spec) -> list[Event]:
        before = self._counts[place]
        singles = series.values if series.singles is None else series.singles
        is_plain = not series.excluded.any() and series.detection_limits == (None, None)
        if before and is_plain and spec.low <= singles.min() and singles.max() <= spec.high:
            self._inside[place] += len(singles)
            return []
        new = count_outside(sample_of(series, any_length=True), spec)
        old = before or replace(new, n=0, below=0, above=0, outside=0, undecided=0, outside_at=())
        self._counts[place] = SpecCount(
            low=new.low,
            high=new.high,
            n=old.n + new.n,
            below=old.below + new.below,
            above=old.above + new.above,
            outside=old.outside + new.outside,
            undecided=old.undecided + new.undecided,
            n_by_phase=(),
            outside_by_phase=(),
            upper_bound=None,
            outside_at=(*old.outside_at, *new.outside_at)[-_MOST_NAMED:],
        )
        labels = dict(zip(series.numbers.tolist(), series.labels or (), strict=False))
        return [Event("outside", place, at, labels.get(at)) for at in new.outside_at]


def _run_length_of_each(run_length: int, count: int) -> int:
    """Rates of false alarms add, whatever the dependence between the series."""
    limit_for(arguments.whole("the run length", run_length, 1))
    if run_length * count > LONGEST:
        most = LONGEST // count
        remedy = f"Give --run-length {most} or less, or split" if most >= SHORTEST else "Split"
        raise ArgumentError(
            f"for one false alarm in {run_length:,} rounds, each of {count:,} series needs a run "
            f"length of {run_length * count:,}, and the exact limits end at {LONGEST:,}. {remedy} "
            "the line into several baseline files."
        )
    return run_length * count


def matched(bases: Sequence[Baseline], new: object) -> list[Series | None]:
    """Each baseline's series, by name and group."""
    if not isinstance(new, list | tuple) or not all(isinstance(one, Series) for one in new):
        raise ArgumentError("for many baselines, give a list of Series, as read_series returns.")
    found = {(one.name, one.group): one for one in new}
    if len(found) < len(new):
        raise ArgumentError("two of the new series have the same name and group. Join them.")
    return [found.get((base.name, base.group)) for base in bases]
