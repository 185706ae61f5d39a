"""runscan monitor for many series, with --continue, or with limits that count or have names."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from runscan_tables._errors import ArgumentError

from .._analyses.line import Event, Line
from .._analyses.specs import means_auto, specs_for
from .._analyses.watch import with_doubt_if_idle
from .._base.series import Series
from .._base.words import subject
from .._present.text.line import describe_line, event_sentence, line_warnings
from .._present.text.monitoring import describe
from .._reading import load
from .._reading.stream.line_reader import LineReader
from .._results.baselines import Baselines
from .._results.monitoring import MonitorResult
from . import terminal
from .drawings import Drawings
from .follow import follow_line
from .live_board import write_board

_NO_LIMITS_YET = (
    "With --follow, --spec auto takes the limits that the baselines saved, and so lacks them for "
    "{:,} series. Give --spec auto to `runscan baseline`, or give the limits here by name."
)


class Asked(NamedTuple):
    """The command's flags, but for those of reading and drawing."""

    run_length: int
    follow: bool
    spec: list[str] | None
    specs: Path | None
    spec_alarm: bool
    json: bool
    exit_code: bool


def monitor_line(
    bases: Baselines, file: str, reader: LineReader, drawings: Drawings, asked: Asked
) -> None:
    if drawings.plot:
        raise ArgumentError(
            "--plot draws the first alarm of one series. For many, or with --continue, "
            "--spec-alarm or limits by name, use --report FILE.html."
        )
    is_interrupted = False
    if asked.follow:
        line = _line_to_follow(bases, reader, asked)
        is_interrupted = _follow(file, reader, line, drawings, asked)
        results = [with_doubt_if_idle(one) for one in line.conclusions()]
    else:
        results = _read_whole(bases, file, reader, drawings, asked)

    if asked.json:
        terminal.out_json({"results": [one.to_dict() for one in results]})
    elif len(results) == 1:
        terminal.out(describe(results[0]))
    else:
        terminal.out(describe_line(results, asked.run_length))
    if is_interrupted:
        raise KeyboardInterrupt
    is_outside = asked.spec_alarm and any(one.spec and one.spec.outside for one in results)
    if asked.exit_code and (is_outside or any(one.signal for one in results)):
        raise SystemExit(1)


def _read_whole(
    bases: Baselines, file: str, reader: LineReader, drawings: Drawings, asked: Asked
) -> list[MonitorResult]:
    with terminal.progress():
        series = reader.read_all(load(file))
        line = _line(bases, series, reader, asked)
        line.take(series)
    results = [with_doubt_if_idle(one) for one in line.conclusions()]
    warnings = [*reader.notes, *_warnings(results)]
    if drawings.report:
        write_board(drawings.report, Path(file).name, line, warnings)
    terminal.warn([*warnings, *drawings.show()])
    return [replace(one, warnings=(*one.warnings, *reader.notes)) for one in results]


def _line_to_follow(bases: Baselines, reader: LineReader, asked: Asked) -> Line:
    """No row has come yet, so "auto" can only mean the limits that the baselines took."""
    named = [text for text in asked.spec or () if not means_auto(text)]
    line = _line(bases, [one.empty() for one in reader.each], reader, asked._replace(spec=named))
    if len(named) < len(asked.spec or ()) and not all(line.specs):
        terminal.warn([_NO_LIMITS_YET.format(line.specs.count(None))])
    return line


def _line(bases: Baselines, series: list[Series], reader: LineReader, asked: Asked) -> Line:
    is_given = asked.spec or asked.specs
    limits, warnings = specs_for(series, asked.spec, asked.specs) if is_given else ([], [])
    terminal.warn(warnings)
    line = Line(bases, asked.run_length, limits, keep_going=reader.keep_going)
    if asked.spec_alarm and not any(line.specs):
        raise ArgumentError("--spec-alarm needs limits. Give --spec, here or to the baseline.")
    return line


def _follow(file: str, reader: LineReader, line: Line, drawings: Drawings, asked: Asked) -> bool:
    ending = () if line.keep_going else ("alarm", "outside") if asked.spec_alarm else ("alarm",)
    terminal.warn(_warnings(line.results))
    if terminal.is_watched():
        until = "" if line.keep_going else " until the first alarm"
        terminal.err(f"Following {file}{until}. Ctrl-C stops.")

    def tell(events: list[Event]) -> bool:
        for event in events:
            say = terminal.err if asked.json else terminal.out
            say(event_sentence(event, line.result(event.place)))
        terminal.warn(line_warnings(line.new_warnings()))
        return any(event.what in ending for event in events)

    return follow_line(file, reader, line, drawings.report, tell, drawings.show)


def _warnings(results: list[MonitorResult]) -> list[str]:
    return line_warnings([(subject(one.name, one.group), one.warnings) for one in results])
