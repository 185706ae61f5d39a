"""Episodes, and the monitor's results for many series, in words."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..._base.words import counted, subject
from ..._results.monitoring import MonitorResult
from .monitoring import episode_sentence, headline, observation

if TYPE_CHECKING:
    from ..._analyses.line import Event

_MOST_LISTED = 5


def event_sentence(event: "Event", result: MonitorResult) -> str:
    name = subject(result.name, result.group) or "the series"
    at = observation(event.number, event.label, result)
    if event.episode is None:
        return f"Outside the specification: {name} at {at}."
    what = "Alarm" if event.what == "alarm" else "Back"
    return f"{what} at {at}: {name} {episode_sentence(event.episode, result)}"


def describe_line(results: Sequence[MonitorResult], run_length: int) -> str:
    """What is in alarm comes first, and the quiet series take one line."""
    back = [one for one in results if one.episodes and one.episodes[-1].until is not None]
    alarmed = [r for r in results if r.signal and not (r.episodes and r.episodes[-1].until)]
    outside = [one for one in results if one.spec and one.spec.outside]

    lines = [f"In alarm: {len(alarmed) or 'none'} of {len(results):,} series."]
    lines += [f"  {line}" for one in alarmed for line in _account(one)]
    if back:
        lines += ["", f"Back to normal: {len(back):,} series."]
        lines += [f"  {line}" for one in back for line in _account(one)]
    if outside:
        lines += ["", "Outside the specification:", *(f"  {_outside(one)}" for one in outside)]
    return "\n".join([*lines, "", *_without_alarm(results), *_promise(results, run_length)])


def _without_alarm(results: Sequence[MonitorResult]) -> list[str]:
    lines = []
    if idle := [subject(one.name, one.group) for one in results if not one.n]:
        lines.append(f"No new values for {len(idle):,} series: {_some(idle, '; ')}.")
    if quiet := sum(1 for one in results if one.n and not one.signal):
        lines.append(f"No alarm in {quiet:,} series.")
    return lines


def _account(result: MonitorResult) -> list[str]:
    if not result.episodes:
        return [headline(result), f"  {result.text}"]
    name, shown = subject(result.name, result.group), result.episodes[-_MOST_LISTED:]
    lines = [
        f"{name} {episode_sentence(one, result)} "
        f"Alarm at {observation(one.alarm, one.alarm_label, result)}."
        for one in reversed(shown)
    ]
    if earlier := len(result.episodes) - len(shown):
        lines.append(f"{name} had {counted(earlier, 'earlier episode')}; --json lists them.")
    return lines


def _outside(result: MonitorResult) -> str:
    assert result.spec is not None
    spec = result.spec
    where = _some([str(number) for number in spec.outside_at], ", ")
    return f"{subject(result.name, result.group)}: {spec.outside:,} of {spec.n:,}, at {where}."


def _some(items: Sequence[str], separator: str) -> str:
    more = " and more" if len(items) > 2 * _MOST_LISTED else ""
    return separator.join(items[: 2 * _MOST_LISTED]) + more


def _promise(results: Sequence[MonitorResult], run_length: int) -> list[str]:
    bases = [one.run_length_basis for one in results]
    lines = [
        f"If nothing changes, the aim is one false alarm anywhere in {run_length:,} rounds: each "
        f"series has a run length of {results[0].run_length:,}.",
        "That rests on fitted models and on simulations, and is not exact."
        if "model" in bases
        else "That presumes that each series' values are independent.",
    ]
    if void := bases.count("none"):
        lines.append(f"It may not hold for {void:,} of the series. See the warnings.")
    return lines


def line_warnings(said: Sequence[tuple[str, Sequence[str]]]) -> list[str]:
    """From each series' name and warnings: each warning once, with the series that it concerns."""
    subjects: dict[str, list[str]] = {}
    for name, warnings in said:
        for warning in dict.fromkeys(warnings):
            subjects.setdefault(warning, []).append(name)
    return [
        warning if len(names) == len(said) else f"{_some(names, '; ')}: {warning}"
        for warning, names in subjects.items()
    ]
