"""Watching new values against the baseline of one series, or of a whole line."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, overload

from numpy.typing import ArrayLike

from .._base.arguments import Interval
from .._base.series import Series
from .._base.words import subject
from .._results.baseline import Baseline
from .._results.baselines import Baselines
from .._results.monitoring import MonitorResult
from .line import Line, matched
from .specs import LineSpec, specs_of
from .stepwise import Monitor
from .watch import spec_for, with_counts, with_doubt_if_idle


@overload
def monitor(
    base: Baseline,
    new: ArrayLike | Series,
    *,
    run_length: int = 500,
    spec: Interval | None = None,
    keep_going: bool = False,
) -> MonitorResult: ...
@overload
def monitor(
    base: Baselines,
    new: Sequence[Series],
    *,
    run_length: int = 500,
    spec: LineSpec = None,
    keep_going: bool = False,
) -> list[MonitorResult]: ...
def monitor(
    base: Baseline | Baselines,
    new: Any,
    *,
    run_length: int = 500,
    spec: Any = None,
    keep_going: bool = False,
) -> MonitorResult | list[MonitorResult]:
    """Report the first alarm that new values raise against a baseline.

    Parameters
    ----------
    base
        From `baseline` or `Baseline.load`. With `Baselines`, `new` is a list of `Series`, and a
        list of results comes back in the order of the baselines.
    new
        All the measurements since the baseline, in time order. NaN is a missing value.
    run_length
        Without a change, a false alarm comes after at least this many values on average,
        whatever their distribution, if they are independent. With a baseline of the correlated
        chart this rests on a model and simulations. From 100 to 1,000,000. For many series
        it counts rounds between false alarms anywhere.
    spec
        Specification limits (low, high), by default the baseline's. They never move the alarm.
        For many series, as for `check`.
    keep_going
        Go on after an alarm, and list the `episodes`.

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
    if isinstance(base, Baselines):
        return _monitor_line(base, new, run_length, spec, keep_going)
    live = Monitor(base, run_length=run_length, keep_going=keep_going)
    limits = spec_for(base, spec)
    return with_counts(live.extend(new), new, limits)


def _monitor_line(
    bases: Baselines,
    new: Sequence[Series],
    run_length: int,
    spec: LineSpec,
    keep_going: bool,
) -> list[MonitorResult]:
    fresh = matched(bases, new)
    given, warnings = ([None] * len(new), []) if spec is None else specs_of(new, spec)
    limits = {(one.name, one.group): own for one, own in zip(new, given, strict=True)}
    specs = [None if one is None else limits[one.name, one.group] for one in fresh]
    line = Line(bases, run_length, specs, keep_going=keep_going)
    line.take(fresh)
    known = {(one.name, one.group) for one in bases}
    warnings += (
        f"Not watched, for want of a baseline: {subject(one.name, one.group) or 'a series'}."
        for one in new
        if (one.name, one.group) not in known
    )
    results = (replace(one, warnings=(*one.warnings, *warnings)) for one in line.conclusions())
    return list(map(with_doubt_if_idle, results))
