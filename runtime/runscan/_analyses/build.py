"""The public way into the builder, which is imported only when `build` is called."""

import sys
from collections.abc import Iterable
from concurrent.futures import Executor
from pathlib import Path

from runscan_tables._errors import ArgumentError

from .._base import arguments
from .._base.arguments import Numbers
from .._deciding.grid_request import Shares, request
from .._lookup.search import PathLike
from .methods import method_of

DEFAULT_CHARTS = ("runs", "scan", "longest")


def build(
    path: PathLike,
    *,
    n: Numbers,
    chart: str | Iterable[str] = DEFAULT_CHARTS,
    window: Numbers | None = None,
    n1: Numbers | None = None,
    p0: Shares | None = None,
    pattern: str | Iterable[str] | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    force: bool = False,
    progress: bool = False,
) -> Path:
    """Build a table file. An interrupted build resumes when run again.

    Parameters
    ----------
    path
        The file to write. The work in hand is kept in the folder `<path>.parts`.
    n
        The lengths, up to 1000: a number, several, or text such as "101-150,200".
    chart
        Chart names, or "screen" for all that the screen looks up. "runs" brings "longest",
        with which it localizes. "ranks" stands alone, and begins at n = 10. So does
        "correlated", from n = 30; it builds the few lengths that serve those asked for.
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

    Returns
    -------
    Path
        The table, to be given as `tables` or in RUNSCAN_TABLES.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     build(f"{folder}/extra.h5", chart="runs", n="101-105").name
    'extra.h5'
    """
    from runscan_builder._parts import build_table

    grid = request(chart, n=n, window=window, n1=n1, p0=p0, pattern=pattern, building=True)
    if jobs is not None and executor is not None:
        raise ArgumentError("an executor brings its own workers. Leave out jobs.")
    build_table(
        Path(path),
        method_of(grid.charts[0]).recipe(grid),  # charts that share a file share their method
        jobs=None if jobs is None else arguments.whole("jobs", jobs, 1),
        executor=executor,
        force=force,
        announce=(lambda line: print(line, file=sys.stderr)) if progress else None,
    )
    return Path(path)
