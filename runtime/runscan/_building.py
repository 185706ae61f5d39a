"""The public way into the builder, which is imported only when one of these is called."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from runscan_tables._errors import ArgumentError
from runscan_tables._schema import MAX_TABLE_N

from . import _arguments
from ._battery import battery
from ._charts import CHARTS, statistic_of
from ._design import DESIGNS
from ._dichotomize import untied_n1
from ._lookup import PathLike
from ._present.words import ranges

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from runscan_builder._grid import Grid

Numbers = int | str | Iterable[int]


def build(
    path: PathLike,
    *,
    n: Numbers,
    chart: str | Iterable[str] = ("runs", "scan", "longest"),
    window: Numbers | None = None,
    n1: Numbers | None = None,
    p0: float | str | Iterable[float] | None = None,
    pattern: str | Iterable[str] | None = None,
    jobs: int | None = None,
    executor: "Executor | None" = None,
    force: bool = False,
    progress: bool = False,
) -> Path:
    """Build a table file, and return its path. An interrupted build resumes when run again.

    Parameters
    ----------
    path
        The file to write. The work in hand is kept in the folder `<path>.parts`.
    n
        The lengths, up to 1000: a number, several, or text such as "101-150,200".
    chart
        Chart names, or "screen" for all that the screen looks up. "runs" brings "longest",
        with which it localizes.
    window, n1
        Given as n is; by default all. Each applies at the lengths where it fits.
    p0
        Shares that stand for n1, as in a series without ties.
    pattern
        The words of the pattern chart.
    jobs
        Worker processes, by default one a core. They import the calling script, so guard the
        call with `if __name__ == "__main__":`.
    executor
        Any `concurrent.futures` executor to use instead, such as a Dask client's.
    force
        Replace the file if it exists.
    progress
        Print the size and time ahead, and a progress bar, on standard error.
    """
    from runscan_builder._build import build_table

    lengths = _arguments.whole_numbers("n", n, 1, MAX_TABLE_N)
    charts = chart_names(chart, DESIGNS)
    windows = None if window is None else _arguments.whole_numbers("window", window, 1, lengths[-1])
    n1s = None if n1 is None else _arguments.whole_numbers("n1", n1, 0, lengths[-1])
    shares = None if p0 is None else _arguments.shares("p0", p0, 0.2)
    if n1s and shares:
        raise ArgumentError("--n1 and --p0 both set the number of ones. Give only one of them.")
    if "screen" in charts and (n1s or shares):
        raise ArgumentError("the screen sets its own thresholds. Leave out --n1 and --p0.")
    if windows and "scan" not in charts:
        raise ArgumentError("only the scan chart has a window. Add it, or leave out --window.")
    if pattern is not None and "pattern" not in charts:
        raise ArgumentError("--pattern needs --chart pattern. Add it, or leave out --pattern.")
    if jobs is not None and executor is not None:
        raise ArgumentError("an executor brings its own workers. Leave out jobs.")
    words = statistic_of("pattern", None, pattern).words if "pattern" in charts else ()

    grids: list[Grid] = []
    for length in lengths:
        ones = ones_at(length, n1s, shares)
        if ones:
            grids += _grids(charts, length, ones, windows, words)
    if not grids:
        raise ArgumentError("the grid is empty: it needs n of 2 or more, and n1 between 0 and n.")

    description = {
        "chart": charts,
        "n": ranges(lengths),
        "window": windows and ranges(windows),
        "n1": n1s and ranges(n1s),
        "p0": shares,
        "pattern": list(words) or None,
    }
    build_table(
        Path(path),
        grids,
        description,
        jobs=None if jobs is None else _arguments.whole("jobs", jobs, 1),
        executor=executor,
        force=force,
        announce=(lambda line: print(line, file=sys.stderr)) if progress else None,
    )
    return Path(path)


def chart_names(given: str | Iterable[str], choices: Sequence[str]) -> list[str]:
    """The distinct names in "runs,scan" or ["runs", "scan"]."""
    entries = [given] if isinstance(given, str) else list(given)
    names = [name.strip() for entry in entries for name in str(entry).split(",")]
    return list(dict.fromkeys(_arguments.one_of("chart", name, choices) for name in names or [""]))


def ones_at(n: int, n1s: Sequence[int] | None, shares: Sequence[float] | None) -> Sequence[int]:
    """The n1 of a grid at one length. Only ones or only zeros need no table."""
    if n1s is None and shares is None:
        return range(1, n)
    wanted = n1s or {untied_n1(n, share) for share in shares or ()}
    return sorted(n1 for n1 in wanted if 0 < n1 < n)


def _grids(
    charts: Sequence[str],
    n: int,
    n1s: Sequence[int],
    windows: Sequence[int] | None,
    words: tuple[str, ...],
) -> Iterator["Grid"]:
    from runscan_builder._grid import Grid

    needed: dict[str, set[int]] = {}  # the windows of each chart
    for name in charts:
        if name == "screen":
            for (chart, window, _), _ in battery(n):
                needed.setdefault(chart, set()).add(window)
        elif CHARTS[name].setting == "window":
            needed.setdefault(name, set()).update(w for w in windows or range(1, n + 1) if w <= n)
        else:
            needed[name] = {0}
    for name in list(needed):
        needed |= {companion: {0} for companion in CHARTS[name].companions}
    for name, fitting in needed.items():
        if fitting:
            own_words = words if CHARTS[name].setting == "pattern" else ()
            yield Grid(name, n, n1s, sorted(fitting), own_words)
