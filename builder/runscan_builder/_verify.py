"""Checking a table: its checksums and index, every tail's invariants, and cells done again."""

import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from math import comb
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np

from runscan_tables._correlated.table import CorrelatedTable
from runscan_tables._errors import TableError
from runscan_tables._ranks.table import RankTable
from runscan_tables._reader import Table
from runscan_tables._schema import MAX_TABLE_N, Block
from runscan_tables._statistics import DIRECTIONS
from runscan_tables._table_kinds import open_table
from runscan_tables._tail import Cell, Statistic, Tail

from . import _workers
from ._build import count_job
from ._chains.folded_float import MAX_ERROR
from ._correlated import checking as correlated
from ._engines import ENGINES
from ._grid import Grid, Job, plan
from ._parts import progress_bar
from ._ranks.checking import Redraw, choose_redraws, rank_problems, redrawn_problems

_SAMPLE_CELLS = 150  # for each chart
_SAMPLE_SECONDS = 1.2  # for each chart; a costly chart is cut to fewer cells, but never to none
_SECOND_METHOD = 5e-6  # seconds for each observation and value, at the most


class Verdict(NamedTuple):
    """How much was checked, and what is wrong. No problems means that the table passed."""

    cells: int
    recomputed: int
    problems: list[str]


class _Recount(NamedTuple):
    path: Path
    job: Job


Task = TypeVar("Task", _Recount, Redraw, correlated.Redraw)


def verify_table(path: Path, *, full: bool, seed: int, jobs: int | None, progress: bool) -> Verdict:
    """Nothing is worked out again unless all else holds."""
    try:
        table = open_table(path)
        return _VERIFIERS[type(table)](table, full, seed, jobs, progress)
    except TableError as error:
        return Verdict(0, 0, [str(error)])


def _verify_counts(
    table: Table, full: bool, seed: int, jobs: int | None, progress: bool
) -> Verdict:
    problems, grids = list(_index_problems(table)), []
    for block in table.blocks():
        problems += _block_problems(block)
        chart, window, words = block.statistic
        grids.append(Grid(chart, block.n, block.cells["n1"].tolist(), (window,), words))
    if problems:
        return Verdict(table.cell_count, 0, problems)
    chosen = grids if full else _sample(grids, random.Random(seed))
    recounts = [_Recount(table.path, job) for job in plan(chosen)]
    problems = _run(_recomputed_problems, recounts, jobs, progress)
    return Verdict(table.cell_count, sum(len(grid.n1s) for grid in chosen), problems)


def _verify_ranks(
    table: RankTable, full: bool, seed: int, jobs: int | None, progress: bool
) -> Verdict:
    if problems := list(rank_problems(table)):
        return Verdict(table.cell_count, 0, problems)
    redraws = choose_redraws(table, full=full, seed=seed)
    return Verdict(table.cell_count, len(redraws), _run(redrawn_problems, redraws, jobs, progress))


def _verify_correlated(
    table: CorrelatedTable, full: bool, seed: int, jobs: int | None, progress: bool
) -> Verdict:
    if problems := list(correlated.table_problems(table)):
        return Verdict(table.cell_count, 0, problems)
    redraws = correlated.choose_redraws(table, full=full, seed=seed)
    problems = _run(correlated.redrawn_problems, redraws, jobs, progress)
    return Verdict(table.cell_count, len(redraws), problems)


_VERIFIERS: dict[type, Callable[..., Verdict]] = {
    Table: _verify_counts,
    RankTable: _verify_ranks,
    CorrelatedTable: _verify_correlated,
}


def _run(
    check: Callable[[Task], list[str]], tasks: Sequence[Task], jobs: int | None, progress: bool
) -> list[str]:
    problems = []
    seconds = sum(task.job.seconds for task in tasks)
    workers = _workers.worker_count(jobs, seconds)
    with (
        progress_bar(seconds, shown=progress) as bar,
        closing(_workers.run(check, dict(enumerate(tasks)), workers)) as finished,
    ):
        for number, found in finished:
            problems += found
            bar.update(min(tasks[number].job.seconds, seconds - bar.n))
    return sorted(problems)


def _index_problems(table: Table) -> Iterator[str]:
    if (np.diff(table.keys) <= 0).any():
        yield "the index is not in order, or lists a block twice"
    in_file_order = np.sort(table.index, order="cell_start")
    for name, length in (("cell", table.cell_count), ("value", table.value_count)):
        ends = np.cumsum(in_file_order[f"{name}_count"], dtype=np.uint64).tolist()
        if [*in_file_order[f"{name}_start"].tolist(), length] != [0, *ends]:
            yield f"the index does not cover the {name}s exactly once"


def _block_problems(block: Block) -> Iterator[str]:
    statistic, n, direction, cells, values = block
    n1s, counts = cells["n1"].astype(int), cells["count"].astype(int)
    where = _place(statistic, n)
    if direction != DIRECTIONS.get(statistic.chart):
        yield f"{where}: not a chart, or not the alarming side, that this runscan knows"
    elif (
        n > MAX_TABLE_N
        or statistic.window > n
        or bool(statistic.window) != (statistic.chart == "scan")
    ):
        yield f"{where}: n or the window is out of range"
    elif not len(n1s) or (np.diff([0, *n1s, n]) <= 0).any() or counts.sum() != len(values):
        yield f"{where}: its cells are out of order, or do not add up to its values"
    else:
        owner = np.repeat(n1s, counts)
        totals = np.repeat([float(comb(n, n1)) for n1 in n1s.tolist()], counts)
        sequences = values * totals
        with np.errstate(invalid="ignore"):
            rules = {
                "a p-value lies outside (0, 1]": (values > 0) & (values <= 1),
                "the p-values rise": (np.diff(values, prepend=1) <= 0)
                | (np.diff(owner, prepend=0) > 0),
                "a p-value is not a whole number of sequences": (
                    np.abs(sequences - np.rint(sequences)) <= 1e-15 * sequences
                ),
            }
        for broken, holds in rules.items():
            yield from (f"{where}, n1 = {n1}: {broken}" for n1 in np.unique(owner[~holds]))


def _sample(grids: list[Grid], rng: random.Random) -> list[Grid]:
    """Cells of each chart, all equally likely."""
    chosen: list[Grid] = []
    for chart in sorted({grid.chart for grid in grids}):
        own = [grid for grid in grids if grid.chart == chart]
        ends = np.cumsum([len(grid.n1s) for grid in own])
        seconds = 0.0
        for cell in rng.sample(range(ends[-1]), min(_SAMPLE_CELLS, int(ends[-1]))):
            row = int(ends.searchsorted(cell, "right"))
            chosen.append(own[row]._replace(n1s=[own[row].n1s[cell - ends[row]]]))
            _, n, (n1,), (window,), words = chosen[-1]
            values = ENGINES[chart].size(Cell(Statistic(chart, window, words), n, n1))
            seconds += plan(chosen[-1:])[0].seconds + _SECOND_METHOD * n * values
            if seconds > _SAMPLE_SECONDS:
                break
    return chosen


def _recomputed_problems(task: _Recount) -> list[str]:
    """Each cell must equal a fresh exact count bit for bit, and agree with the second method."""
    path, job = task
    table, problems = Table(path), []
    for block in count_job(job):
        for n1 in block.cells["n1"].tolist():
            cell = Cell(block.statistic, block.n, n1)
            stored, fresh = table.find(cell), block.tail(n1)
            where = f"{_place(block.statistic, block.n)}, n1 = {n1}"
            if stored is None or fresh is None or vars(stored) != vars(fresh):
                problems.append(f"{where}: differs from a fresh exact count")
            elif not _agrees(
                stored, ENGINES[cell.statistic.chart].second_opinion(cell, _untracked)
            ):
                problems.append(f"{where}: differs from the second method")
    return problems


def _agrees(stored: Tail, other: Tail) -> bool:
    for position, p in enumerate([*stored.values, 0.0]):
        expected, is_bound = other.at(stored.first + stored.direction * position)
        if p > expected + MAX_ERROR or (p < expected - MAX_ERROR and not is_bound):
            return False
    return True


def _untracked(steps: range, what: str) -> range:
    return steps


def _place(statistic: Statistic, n: int) -> str:
    window = f", window = {statistic.window}" if statistic.window else ""
    return f"{statistic.chart}, n = {n}{window}"
