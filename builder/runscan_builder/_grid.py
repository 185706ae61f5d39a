"""The cells that a build covers, and their division into jobs."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from runscan_tables._tail import Cell, Statistic, stored_n1

from ._engines import ENGINES

_JOB_SECONDS = 1.0  # about the most work that an interruption loses, unless one pass is longer
_BYTES_PER_VALUE = 7.0  # after compression
_SECONDS_PER_LENGTH, _SECONDS_PER_CELL = 1e-3, 2e-5  # to round, save and join what was counted


class Grid(NamedTuple):
    """One chart at one n, for the given windows and n1, each increasing and within range."""

    chart: str
    n: int
    n1s: Sequence[int]
    windows: Sequence[int] = (0,)
    words: tuple[str, ...] = ()


class Pass(NamedTuple):
    """Cells that one run of a chain serves."""

    statistic: Statistic
    wanted: dict[int, Sequence[int]]


class Job(NamedTuple):
    """What a worker is handed, and what is saved as one piece."""

    passes: list[Pass]
    seconds: float
    memory: float


def rough_size(grids: Sequence[Grid]) -> tuple[int, float]:
    """Distributions and bytes on disk, from a sample of cells: quick for a grid of any size."""
    cells, values = 0, 0.0
    for chart, n, n1s, windows, words in grids:
        sample = [
            ENGINES[chart].size(Cell(Statistic(chart, window, words), n, n1))
            for window in _spread(windows)
            for n1 in _spread(n1s)
        ]
        count = len(windows) * len({stored_n1(chart, n, n1) for n1 in n1s})
        cells += count
        values += count * sum(sample) / len(sample)
    return cells, 10_000 + cells + values * _BYTES_PER_VALUE


def _spread(items: Sequence[int], count: int = 8) -> Sequence[int]:
    if len(items) <= count:
        return items
    return [items[(2 * i + 1) * len(items) // (2 * count)] for i in range(count)]


def plan(grids: Sequence[Grid]) -> list[Job]:
    """The jobs. They depend on the grid alone, so any number of workers writes the same file."""
    jobs: list[Job] = []
    for one in _passes(grids):
        seconds, memory = ENGINES[one.statistic.chart].effort(*one)
        cells = sum(map(len, one.wanted.values()))
        seconds += _SECONDS_PER_LENGTH * len(one.wanted) + _SECONDS_PER_CELL * cells
        if jobs and jobs[-1].seconds + seconds <= _JOB_SECONDS:
            last = jobs.pop()
            jobs.append(Job([*last.passes, one], last.seconds + seconds, max(last.memory, memory)))
        else:
            jobs.append(Job([one], seconds, memory))
    return jobs


def _passes(grids: Sequence[Grid]) -> Iterator[Pass]:
    passes: dict[tuple[Statistic, Hashable], dict[int, Sequence[int]]] = {}
    for chart, n, n1s, windows, words in sorted(grids, key=lambda grid: grid.n):
        stored = sorted({stored_n1(chart, n, n1) for n1 in n1s})
        for window in windows:
            statistic = Statistic(chart, window, words)
            wanted = passes.setdefault((statistic, ENGINES[chart].pass_of(statistic, n)), {})
            wanted[n] = sorted({*wanted[n], *stored}) if n in wanted else stored
    for key in sorted(passes):
        yield Pass(key[0], passes[key])
