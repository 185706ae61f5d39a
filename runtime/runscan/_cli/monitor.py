"""runscan monitor."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

from runscan_tables._errors import InputError, OutputError

from . import options, terminal
from .drawings import Drawings
from .options import argument, as_words, flag, option
from .reading_flags import ONE_SERIES, Group, reading_flags

if TYPE_CHECKING:
    from .._analyses.watch import Watch, Watched
    from .._reading import Options
    from .._reading.source.loading import Stamp
    from .._reading.stream.baseline_reader import BaselineReader
    from .._reading.stream.following import Followed
    from .._results.baseline import Baseline
    from .live_board import LiveBoard


@reading_flags(ONE_SERIES)
def monitor(
    baseline: Annotated[Path, argument("BASELINE.json", "Written by runscan baseline.")],
    file: options.File,
    *,
    run_length: Annotated[
        int, option("N", "Mean rounds to a false alarm in any series: 100 or more. Default: 500.")
    ] = 500,
    follow: Annotated[bool, flag("--follow", "Wait for more rows as the file grows.")] = False,
    keep_going: Annotated[bool, flag("--continue", "Go on after an alarm.")] = False,
    afresh: Annotated[bool, flag("--afresh", "Do not read FILE as the baseline was read.")] = False,
    reading: "Options",
    group: Group = None,
    spec: options.Spec = None,
    specs: options.Specs = None,
    spec_alarm: Annotated[
        bool, flag("--spec-alarm", "A value outside the limits is an alarm too.")
    ] = False,
    json: options.Json = False,
    plot: options.Plot = None,
    report: options.Report = None,
    open: options.Open = False,
    exit_code: options.ExitCode = False,
) -> None:
    """Watch new data against a baseline, and tell when it departs from it."""
    from .._results.baselines import Baselines

    bases, drawings = Baselines.load(baseline), Drawings(plot, report, open=open)
    drawings.check([file, baseline])
    texts = set(spec or ())
    is_bare = not specs and len(texts) < 2 and all(":" in t and "=" not in t for t in texts)
    if len(bases) == 1 and is_bare and not (keep_going or spec_alarm):
        asked = _One(run_length, follow, afresh, group, spec[-1] if spec else None, json, exit_code)
        _monitor_one(bases[0], baseline, file, reading, drawings, asked)
        return
    from .._reading.stream.line_reader import LineReader
    from .monitor_line import Asked, monitor_line

    reader = LineReader(bases, reading, group, afresh, keep_going)
    flags = Asked(run_length, follow, spec, specs, spec_alarm, json, exit_code)
    monitor_line(bases, file, reader, drawings, flags)


class _One(NamedTuple):
    run_length: int
    follow: bool
    afresh: bool
    group: str | None
    spec: str | None
    json: bool
    exit_code: bool


def _monitor_one(
    base: "Baseline", baseline: Path, file: str, reading: "Options", drawings: Drawings, asked: _One
) -> None:
    """The first alarm of one series, with its picture and its full report."""
    from .._analyses.line import Line
    from .._analyses.monitor import monitor
    from .._analyses.watch import Watch, Watched, spec_for, with_doubt_if_idle
    from .._present.text.monitoring import describe
    from .._reading import load
    from .._reading.source.loading import stamp_of
    from .._reading.stream.baseline_reader import BaselineReader
    from .._reading.stream.following import Followed
    from .live_board import LiveBoard

    run_length, follow, afresh, group, spec, json, exit_code = asked
    reader = BaselineReader(base, reading, group, afresh)

    is_interrupted = False
    if follow:
        watch = Watch(
            base, run_length, spec_for(base, spec), is_drawn=bool(drawings.plot or drawings.report)
        )
        followed = Followed(file)
        line = Line([base], run_length, [spec_for(base, spec)])
        with LiveBoard(
            drawings.report,
            Path(followed.name).name,
            line,
            lambda: followed.is_absent,
            drawings.show,
        ) as board:
            watched, is_interrupted = _follow(followed, reader, watch, board)
        drawings = drawings._replace(open=False)  # the board reloads into the report
        stamp = followed.stamp()
    else:
        with terminal.progress():
            source = load(file)
            series = reader.read(source)
            result = monitor(base, series, run_length=run_length, spec=spec)
        watched, stamp = Watched(base, series, with_doubt_if_idle(result)), stamp_of(source)

    if json:
        terminal.out_json({"results": [watched.result.to_dict()]})
    else:
        terminal.out(describe(watched.result, watched.later()))
    if not follow:
        terminal.warn(watched.result.warnings)
    settings = {"run_length": run_length, "afresh": afresh, "group": group, "spec": spec}
    command = ["monitor", str(baseline), file, *as_words({**reading, **settings})]
    try:
        _draw(drawings, watched, stamp, baseline, command)
    except OutputError as error:
        if not follow:
            raise
        # Whoever has the board open must not cost a script the alarm's exit status.
        terminal.warn([str(error)])
    if is_interrupted:
        raise KeyboardInterrupt
    if exit_code and watched.result.signal:
        raise SystemExit(1)


def _follow(
    followed: "Followed", reader: "BaselineReader", watch: "Watch", board: "LiveBoard"
) -> tuple["Watched", bool]:
    """Until the alarm or the end of a pipe. Also returns whether the user broke off before."""
    from .._reading.stream.growing import GrowingText

    text, is_interrupted = GrowingText(followed.name, reader), False
    said = watch.live.result.warnings
    terminal.warn(said)
    if terminal.is_watched():
        terminal.err(f"Following {followed.name} until the first alarm. Ctrl-C stops.")
    try:
        for series, notices in text.follow(followed.blocks(board.warn)):
            result = watch.take(series, notices)
            if board.path:
                board.take([series])
            terminal.warn(list(dict.fromkeys([*series.warnings, *result.warnings[len(said) :]])))
            said = result.warnings
            if result.signal:
                followed.check_unchanged()
                break
    except KeyboardInterrupt:
        is_interrupted = True
    closing = reader.empty()
    with suppress(*[InputError] * is_interrupted):  # the rows to come might have put it right
        closing = text.close()
    watched = watch.so_far(closing)
    terminal.warn(watched.result.warnings[len(watch.live.result.warnings) :])
    return watched, is_interrupted


def _draw(
    drawings: Drawings, watched: "Watched", data: "Stamp", baseline: Path, command: list[str]
) -> None:
    if drawings.plot:
        from .._present.pictures.canvas import save
        from .._present.pictures.monitoring import picture

        terminal.warn(save(picture(watched, titled=True), drawings.plot))
    if drawings.report:
        from .._present.pages.monitoring import write_report

        terminal.warn(write_report(drawings.report, watched, data, baseline, command))
        terminal.warn(drawings.show())
