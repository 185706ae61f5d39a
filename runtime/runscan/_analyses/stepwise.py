"""The monitor of one series, which takes its values one at a time."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import repeat
from math import inf, isnan, nextafter
from statistics import median

from numpy.typing import ArrayLike

from runscan_tables._errors import ArgumentError, TooLargeError

from .._base import arguments
from .._base.conversion import LARGEST, convert, too_large
from .._base.series import Series
from .._base.words import Where
from .._monitoring.alarm_size import alarm_sentence, level_of
from .._monitoring.cusums import limit_for, rule_for
from .._monitoring.episode_rule import OpenEpisode, Scored, sharp_onset
from .._monitoring.monitor_warnings import MonitorWarnings
from .._monitoring.onset import kind_of_alarm, onset
from .._results import fast_constructor
from .._results.baseline import Baseline
from .._results.monitoring import Episode, MonitorResult

MAX_STREAM = 1_000_000
_HISTORY = 10_000  # values: enough to keep the rate, as benchmarks/monitor/line.py shows
_MOST_EPISODES = 1000
_MOST_WARNINGS = 100
_FIRST_ALARM = (
    *("status", "signal", "kind", "alarm", "alarm_label", "since", "since_label"),
    *("median_since", "shift", "spread_since", "text"),
)

_Change = tuple[str, int, str | None, Episode]  # "alarm" or "end", and the observation that told

_new_result = fast_constructor(MonitorResult)


class Monitor:
    """`monitor` for values that arrive one at a time.

    It stops at the first alarm: from then on, `update` returns that same result. Before an alarm
    it takes up to a million values. With `keep_going` it does neither, and runs in bounded memory.

    Parameters
    ----------
    base, run_length, keep_going
        As for `monitor`.

    Examples
    --------
    >>> import runscan
    >>> live = Monitor(runscan.baseline([3, 1, 4, 1, 5, 9, 2, 6] * 8))
    >>> [live.update(value).alarm for value in (2, 4, 1, 10, 12, 11, 13)]
    [None, None, None, None, None, None, 7]
    """

    def __init__(self, base: Baseline, *, run_length: int = 500, keep_going: bool = False) -> None:
        if not isinstance(base, Baseline):
            raise ArgumentError(
                f"the first argument must be a Baseline, not {type(base).__name__}. Make one with "
                "runscan.baseline(y), or read one with runscan.Baseline.load(path)."
            )
        self._base = base
        self._run_length = arguments.whole("the run length", run_length, 1)
        exact = limit_for(self._run_length)
        self._attained = None if base.memory else exact.run_length
        self._level = level_of(base.values, median(base.values))
        low, high = base.detection_limits
        self._least = -inf if low is None else nextafter(low, -inf)
        self._most = inf if high is None else nextafter(high, inf)
        earlier = map(self._censored, base.values)
        self._cusums = rule_for(earlier, int(base.key, 16), exact.limit, base.memory)
        self._warnings = MonitorWarnings(base)
        self._named: Baseline | Series = base
        self._label_name: str | None = None
        self._number = self._n = self._missing = self._excluded = 0
        self._recent: list[Scored] = []  # since all three sums were last zero
        self._alarm: MonitorResult | None = None
        self._keep_going, self._is_stopped = keep_going, False
        self._episodes: tuple[Episode, ...] = ()
        self._open: OpenEpisode | None = None
        if keep_going:
            self._cusums.most = len(base.values) + MAX_STREAM  # so the first alarm is the same

    def update(self, value: float | None, *, label: str | None = None) -> MonitorResult:
        """Take the next value. NaN or None is a missing one, which keeps its observation number.

        Returns
        -------
        MonitorResult
            What `monitor` gives for all the values so far, but for its `spec`.
        """
        if not isinstance(value, float):
            converted = convert(value).values
            if converted.ndim:
                raise ArgumentError("update takes one number. Call it once for each value.")
            value = converted.item()
        if not self._is_stopped:
            self._take(self._number + 1, None if label is None else str(label), float(value))
        return self.result

    def extend(self, new: ArrayLike | Series) -> MonitorResult:
        """Take several values. Those of a `Series` keep its numbers, labels and exclusions.

        Returns
        -------
        MonitorResult
            As for `update`.
        """
        self._feed(new)
        return self.result

    def _bound_history(self) -> None:
        self._cusums.most = _HISTORY

    def _feed(self, new: ArrayLike | Series) -> list[_Change]:
        series = new if isinstance(new, Series) else None
        values, _, warnings = convert(new.values if isinstance(new, Series) else new)
        if values.ndim != 1:
            raise ArgumentError(
                f"expected one series of new values, but the input has the shape {values.shape}. "
                "Pass one column; for a single value, a list of one."
            )
        if not self._keep_going or len(self._warnings.texts) < _MOST_WARNINGS:
            self._warnings.add(*(series.warnings if series else ()), *warnings)
        else:
            self._warnings.add(f"Only the first {_MOST_WARNINGS} warnings are kept in the result.")
        if series is not None and len(values):
            self._named, self._label_name = series, series.label_name
            self._warnings.check_series(series)
        changes, entries = [], values.tolist()
        numbers: Sequence[int] = range(self._number + 1, self._number + len(entries) + 1)
        labels: Iterable[str | None] = repeat(None)
        left_out: Iterable[bool] = repeat(False)
        if series is not None:
            numbers, left_out = series.numbers.tolist(), series.excluded.tolist()
            labels = labels if series.labels is None else series.labels
        for number, label, value, is_out in zip(numbers, labels, entries, left_out, strict=False):
            if self._is_stopped:
                break
            if is_out:
                self._excluded += 1
                self._cusums.skip()
            elif change := self._take(number, label, value):
                changes.append(change)
        return changes

    @property
    def result(self) -> MonitorResult:
        """The result so far."""
        if self._alarm is not None and self._is_stopped:
            return self._alarm
        first = {name: getattr(self._alarm, name) for name in _FIRST_ALARM} if self._alarm else {}
        named, (higher, lower, wider) = self._named, self._cusums.sums
        return _new_result(
            name=named.name,
            group=named.group,
            median_baseline=self._level.median,
            spread_baseline=self._level.spread,
            n_baseline=len(self._base.values),
            n=self._n,
            missing=self._missing,
            excluded=self._excluded,
            run_length=self._run_length,
            attained_run_length=self._attained,
            run_length_basis=self._warnings.run_length_basis,
            limit=self._cusums.limit,
            sum_higher=higher,
            sum_lower=lower,
            sum_wider=wider,
            measure=named.measure,
            subgroup_size=named.subgroup_size,
            label_name=self._label_name,
            detection_limits=self._base.detection_limits,
            warnings=self._warnings.texts,
            episodes=self._episodes,
            **first,
        )

    def _take(self, number: int, label: str | None, value: float) -> _Change | None:
        if abs(value) > LARGEST:
            raise too_large(f"observation {number}", value)
        if self._n == MAX_STREAM and self._cusums.most == inf:
            raise TooLargeError(
                f"the monitor ranks at most {MAX_STREAM:,} values, and these raised no alarm. "
                "Make a new baseline from the latest of them."
            )
        self._number = number
        if isnan(value):
            self._missing += 1
            self._cusums.skip()
            return None
        self._n += 1
        self._warnings.check_value(number, value)
        value = self._censored(value)
        if self._open is not None:
            return self._within(self._open, number, label, value)
        scores = self._cusums.add(value)
        greatest = max(self._cusums.sums)
        if greatest:
            self._recent.append(Scored(number, label, value, scores, self._cusums.ranked))
        else:
            self._recent.clear()
        return self._raise_alarm() if greatest >= self._cusums.limit else None

    def _raise_alarm(self) -> _Change:
        self._alarm = self._alarm or self._told()
        self._is_stopped = not self._keep_going
        kind = kind_of_alarm(self._cusums.sums)
        values = self._recent[onset([one.scores for one in self._recent], kind) :]
        if self._keep_going:
            values = values[sharp_onset(values, kind) :]
        first, last = values[0], values[-1]
        episode = Episode(
            kind=kind,
            since=first.number,
            since_label=first.label,
            alarm=last.number,
            alarm_label=last.label,
        )
        if self._keep_going:
            self._cusums.take_back(one.ranked for one in values)
            self._bound_history()
            self._recent.clear()
            self._open = OpenEpisode(kind, values, self._cusums.caution)
            if len(self._episodes) == _MOST_EPISODES:
                self._warnings.add(f"Only the last {_MOST_EPISODES:,} episodes are kept.")
            self._episodes = (*self._episodes[1 - _MOST_EPISODES :], episode)
        return "alarm", last.number, last.label, episode

    def _within(
        self, rule: OpenEpisode, number: int, label: str | None, value: float
    ) -> _Change | None:
        scores = self._cusums.score(value)
        last = rule.ends_with(Scored(number, label, value, scores, None)) if scores else None
        episode = self._episodes[-1]
        if rule.kind != episode.kind:
            self._episodes = (*self._episodes[:-1], replace(episode, kind=rule.kind))
        if last is None:
            return None
        episode = replace(episode, until=last.number, until_label=last.label)
        self._episodes, self._open = (*self._episodes[:-1], episode), None
        self._cusums.resume(one.value for one in rule.after)
        return "end", number, label, episode

    def _censored(self, value: float) -> float:
        """The baseline cannot tell values beyond its detection limits apart, so they all tie."""
        return self._least if value < self._least else self._most if value > self._most else value

    def _told(self) -> MonitorResult:
        quiet = self.result
        kind = kind_of_alarm(self._cusums.sums)
        first = onset([one.scores for one in self._recent], kind)
        since, alarm = self._recent[first], self._recent[-1]
        values = [one.value for one in self._recent[first:]]
        found = level_of(values, quiet.median_baseline)
        where: Where = {"start": since.number, "end": alarm.number}
        return replace(
            quiet,
            status="signal",
            signal=True,
            kind=kind,
            alarm=alarm.number,
            alarm_label=alarm.label,
            since=since.number,
            since_label=since.label,
            median_since=found.median,
            shift=found.shift,
            spread_since=found.spread,
            text=alarm_sentence(
                kind,
                where,
                values,
                self._base.values,
                quiet,
                has_memory=self._base.memory is not None,
            ),
        )
