"""What the monitor has seen. The fields are the keys of the JSON output."""

from dataclasses import dataclass

from .record import Record
from .spec import SpecCount


@dataclass(frozen=True, kw_only=True)
class Episode(Record):
    """A stretch in which a series was not as in its baseline.

    Attributes
    ----------
    kind
        "higher", "lower" or "wider". The values after the alarm may correct it.
    since, since_label
        Its first observation, as estimated: for a large change more sharply than a result's.
    alarm, alarm_label
        The observation that raised its alarm.
    until, until_label
        Its last observation, as estimated once the process is back. None while it lasts.
    """

    kind: str
    since: int
    since_label: str | None
    alarm: int
    alarm_label: str | None
    until: int | None = None
    until_label: str | None = None


@dataclass(frozen=True, kw_only=True)
class MonitorResult(Record):
    """The first alarm, or that there is none yet. Later values enter only with `keep_going`.

    Attributes
    ----------
    name, group, measure, subgroup_size, label_name, detection_limits
        What was watched, as in a `Series`.
    status, signal
        "signal" and True after an alarm; otherwise "no_signal" and False.
    kind
        "higher", "lower" or "wider". It and the fields down to `text` are None without an alarm.
    alarm, alarm_label
        The observation that raised the alarm, counted in the new data from 1, and its label.
    since, since_label
        The observation at which the change seems to have begun, and its label.
    median_since, shift
        The median of the values from `since` to `alarm`, and that less `median_baseline`.
    spread_since
        Their median distance from `median_baseline`.
    text
        The change in words.
    median_baseline, spread_baseline, n_baseline
        The baseline's median, its values' median distance from that, and their number.
    n, missing, excluded
        The new values that were watched, missing and left out.
    run_length, attained_run_length
        The mean number of values to a false alarm: as asked for, and exactly, to two decimals,
        for independent values. The second is None if the baseline records a memory.
    run_length_basis
        "exact" for independent values; "model" if it rests on a recorded memory and simulations;
        "none" if it does not hold for this baseline, of which `warnings` give the reason.
    limit, sum_higher, sum_lower, sum_wider
        A cumulative sum that reaches the limit raises the alarm.
    episodes
        With `keep_going`, each change and its end, up to the last 1,000. Otherwise empty.
    spec
        All the new single values against the specification, or None. After an alarm, its phases
        are the values before `since`, if any, and those from `since` on.
    warnings
        What was skipped, and what weakens the answer.
    """

    name: str | None
    group: str | None
    status: str = "no_signal"
    signal: bool = False
    kind: str | None = None
    alarm: int | None = None
    alarm_label: str | None = None
    since: int | None = None
    since_label: str | None = None
    median_since: float | None = None
    shift: float | None = None
    spread_since: float | None = None
    text: str | None = None
    median_baseline: float
    spread_baseline: float
    n_baseline: int
    n: int
    missing: int
    excluded: int
    run_length: int
    attained_run_length: float | None
    run_length_basis: str = "exact"
    limit: int
    sum_higher: int
    sum_lower: int
    sum_wider: int
    measure: str
    subgroup_size: int
    label_name: str | None
    detection_limits: tuple[float | None, float | None]
    episodes: tuple[Episode, ...] = ()
    spec: SpecCount | None = None
    warnings: tuple[str, ...]

    def __str__(self) -> str:
        from .._present.text.monitoring import describe

        return describe(self)
