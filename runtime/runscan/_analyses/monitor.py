"""Watching new values against a baseline, all at once or one at a time."""

from dataclasses import replace
from math import inf, isnan, nextafter
from statistics import median
from typing import NamedTuple

from numpy.typing import ArrayLike

from runscan_tables._cusums import Sums
from runscan_tables._errors import ArgumentError, TooLargeError

from .._base import arguments
from .._base.arguments import Interval
from .._base.conversion import LARGEST, convert, too_large
from .._base.sample import Sample, sample_of
from .._base.series import Series
from .._base.words import Where
from .._locating.spec import Spec, count_outside, spec_of
from .._monitoring.alarm_size import alarm_sentence, level_of
from .._monitoring.cusums import limit_for, rule_for
from .._monitoring.monitor_warnings import MonitorWarnings
from .._monitoring.onset import kind_of_alarm, onset
from .._results import Stretch, fast_constructor
from .._results.baseline import Baseline
from .._results.monitoring import MonitorResult

MAX_STREAM = 1_000_000

_new_result = fast_constructor(MonitorResult)


def monitor(
    base: Baseline, new: ArrayLike | Series, *, run_length: int = 500, spec: Interval | None = None
) -> MonitorResult:
    """Report the first alarm that new values raise against a baseline.

    Parameters
    ----------
    base
        From `baseline` or `Baseline.load`.
    new
        All the measurements since the baseline, in time order. NaN is a missing value.
    run_length
        Without a change, a false alarm comes after at least this many values on average,
        whatever their distribution, if they are independent. With a baseline of the correlated
        chart this rests on a model and simulations. From 100 to 10,000.
    spec
        Specification limits (low, high), by default the baseline's. They never move the alarm.

    Returns
    -------
    MonitorResult
        The alarm, if there is one: its kind, where it came, since when and by how much.

    Examples
    --------
    >>> import runscan
    >>> base = runscan.baseline([3, 1, 4, 1, 5, 9, 2, 6] * 8)
    >>> seen = monitor(base, [2, 4, 1, 10, 12, 11, 13])
    >>> seen.kind, seen.since, seen.alarm
    ('higher', 4, 7)
    """
    live = Monitor(base, run_length=run_length)
    limits = spec_for(base, spec)
    return with_counts(live.extend(new), new, limits)


class _Recent(NamedTuple):
    number: int
    label: str | None
    value: float
    scores: Sums


class Monitor:
    """`monitor` for values that arrive one at a time.

    It stops at the first alarm: from then on, `update` returns that same result. Before an alarm
    it takes up to a million values.

    Parameters
    ----------
    base, run_length
        As for `monitor`.

    Examples
    --------
    >>> import runscan
    >>> live = Monitor(runscan.baseline([3, 1, 4, 1, 5, 9, 2, 6] * 8))
    >>> [live.update(value).alarm for value in (2, 4, 1, 10, 12, 11, 13)]
    [None, None, None, None, None, None, 7]
    """

    def __init__(self, base: Baseline, *, run_length: int = 500) -> None:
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
        self._recent: list[_Recent] = []  # since all three sums were last zero
        self._alarm: MonitorResult | None = None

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
        if self._alarm is None:
            self._take(self._number + 1, None if label is None else str(label), float(value))
        return self.result

    def extend(self, new: ArrayLike | Series) -> MonitorResult:
        """Take several values. Those of a `Series` keep its numbers, labels and exclusions.

        Returns
        -------
        MonitorResult
            As for `update`.
        """
        series = new if isinstance(new, Series) else None
        values, _, warnings = convert(new.values if isinstance(new, Series) else new)
        if values.ndim != 1:
            raise ArgumentError(
                f"expected one series of new values, but the input has the shape {values.shape}. "
                "Pass one column; for a single value, a list of one."
            )
        self._warnings.add(*(series.warnings if series else ()), *warnings)
        if series is not None and len(values):
            self._named, self._label_name = series, series.label_name
            self._warnings.check_series(series)
        for entry, value in enumerate(values.tolist()):
            if self._alarm is not None:
                break
            if series is None:
                self._take(self._number + 1, None, value)
            elif series.excluded[entry]:
                self._excluded += 1
                self._cusums.skip()
            else:
                label = None if series.labels is None else series.labels[entry]
                self._take(series.numbers.item(entry), label, value)
        return self.result

    @property
    def result(self) -> MonitorResult:
        """The result so far."""
        if self._alarm is not None:
            return self._alarm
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
        )

    def _take(self, number: int, label: str | None, value: float) -> None:
        if abs(value) > LARGEST:
            raise too_large(f"observation {number}", value)
        if self._n == MAX_STREAM:
            raise TooLargeError(
                f"the monitor ranks at most {MAX_STREAM:,} values, and these raised no alarm. "
                "Make a new baseline from the latest of them."
            )
        self._number = number
        if isnan(value):
            self._missing += 1
            self._cusums.skip()
            return
        self._n += 1
        self._warnings.check_value(number, value)
        value = self._censored(value)
        scores = self._cusums.add(value)
        greatest = max(self._cusums.sums)
        if greatest:
            self._recent.append(_Recent(number, label, value, scores))
        else:
            self._recent.clear()
        if greatest >= self._cusums.limit:
            self._alarm = self._told()

    def _censored(self, value: float) -> float:
        """The baseline cannot tell values beyond its detection limits apart, so they all tie."""
        return min(max(value, self._least), self._most)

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
