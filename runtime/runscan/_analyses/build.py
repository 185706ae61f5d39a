"""The public way into the builder, which is imported only when `build` is called."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from runscan_tables._errors import ArgumentError

from .._base import arguments
from .._base.arguments import Numbers
from .._charts import CHARTS
from .._deciding.battery import battery
from .._deciding.request import Request, Shares, request
from .._lookup.search import PathLike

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
        with which it localizes. "ranks" stands alone, and begins at n = 10.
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
    from runscan_builder._build import CountRecipe
    from runscan_builder._grid import Grid
    from runscan_builder._parts import Recipe, build_table
    from runscan_builder._ranks.drawing import DRAWS, RankRecipe

    grid = request(chart, n=n, window=window, n1=n1, p0=p0, pattern=pattern, building=True)
    if jobs is not None and executor is not None:
        raise ArgumentError("an executor brings its own workers. Leave out jobs.")
    recipe: Recipe[Any, Any] = (
        RankRecipe(grid.lengths, grid.description(), DRAWS)
        if grid.charts == ["ranks"]
        else CountRecipe(
            [Grid(*part) for length in grid.lengths for part in _grids(grid, length)],
            grid.description(),
        )
    )
    build_table(
        Path(path),
        recipe,
        jobs=None if jobs is None else arguments.whole("jobs", jobs, 1),
        executor=executor,
        force=force,
        announce=(lambda line: print(line, file=sys.stderr)) if progress else None,
    )
    return Path(path)


def _grids(
    grid: Request, n: int
) -> Iterator[tuple[str, int, Sequence[int], list[int], tuple[str, ...]]]:
    """The fields of each Grid at this length."""
    needed: dict[str, set[int]] = {}  # the windows of each chart
    for name in grid.charts:
        if name == "screen":
            for (chart, window, _), _ in battery(n):
                needed.setdefault(chart, set()).add(window)
        else:
            needed.setdefault(name, set()).update(grid.windows_at(name, n))
    for name in list(needed):
        needed |= {companion: {0} for companion in CHARTS[name].companions}
    n1s = grid.ones_at(n)
    for name, windows in needed.items():
        if windows and n1s:
            words = grid.words if CHARTS[name].setting == "pattern" else ()
            yield name, n, n1s, sorted(windows), words
