"""Finding a distribution: in the caller's tables, in the shipped ones, or by computing it."""

import os
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path

from runscan_tables._errors import ArgumentError, TableMissError
from runscan_tables._reader import Table, shipped_paths
from runscan_tables._schema import MAX_TABLE_N
from runscan_tables._statistics import DIRECTIONS, only_value
from runscan_tables._table_kinds import SimulatedTable, open_table
from runscan_tables._tail import Cell, Tail, stored_n1

from .._base.progress import track
from .distribution import Distribution

PathLike = str | os.PathLike[str]
Tables = PathLike | Iterable[PathLike] | None

SHIPPED_LENGTHS = {"charts.h5": 100, "screen.h5": 150}  # the longest series that each covers
_CACHED_DISTRIBUTIONS = 4096


class Lookup:
    """Distributions from one set of tables. `get(cell)` remembers the latest."""

    def __init__(self, own: Sequence[Table | SimulatedTable], table_only: bool) -> None:
        self.own = [table for table in own if isinstance(table, Table)]
        self.own_simulated = [table for table in own if not isinstance(table, Table)]
        self.table_only = table_only
        self.get = lru_cache(_CACHED_DISTRIBUTIONS)(self._find)

    def tables(self, n: int | None = None) -> Iterator[Table]:
        """In the order of search; with `n`, less the shipped ones that stop short of it.

        A shipped table is opened when it is first needed.
        """
        yield from self.own
        for path in shipped_paths():
            if n is None or n <= SHIPPED_LENGTHS.get(path.name, n):
                yield _shipped(path)

    def _find(self, cell: Cell) -> Distribution:
        statistic, n, n1 = cell
        if n1 in (0, n):
            only = Tail(only_value(cell), DIRECTIONS[statistic.chart], [1.0])
            return Distribution(cell, only, "computed")
        if tail := self._stored(cell):
            return Distribution(cell, tail, "table")
        if self.table_only:
            raise miss([cell])
        return Distribution(cell, _computed(_as_stored(cell)), "computed")

    def _stored(self, cell: Cell) -> Tail | None:
        if cell.n > MAX_TABLE_N:
            return None
        return next(
            filter(None, (table.find(_as_stored(cell)) for table in self.tables(cell.n))), None
        )

    def seconds(self, cells: Iterable[Cell]) -> float:
        """Roughly what it takes to compute the cells that no table holds."""
        missed = {_as_stored(cell) for cell in cells if not self._stored(cell)}
        if not missed:
            return 0.0
        from runscan_builder._engines import miss_seconds

        return sum(map(miss_seconds, sorted(missed)))


def _as_stored(cell: Cell) -> Cell:
    return cell._replace(n1=stored_n1(cell.statistic.chart, cell.n, cell.n1))


def lookup(tables: Tables, table_only: bool) -> Lookup:
    """The lookup over `tables`, then those in RUNSCAN_TABLES, then the shipped ones."""
    if tables is None and not os.environ.get("RUNSCAN_TABLES"):
        return _lookup((), bool(table_only))
    names = (*table_paths(tables), *_site_names())
    return _lookup(tuple([(name, _stamp(name)) for name in names]), bool(table_only))


def site_paths() -> list[Path]:
    return list(map(Path, _site_names()))


def _site_names() -> Iterable[str]:
    return filter(None, os.environ.get("RUNSCAN_TABLES", "").split(os.pathsep))


def table_paths(tables: Tables) -> list[str]:
    given = [tables] if isinstance(tables, str | os.PathLike) else tables or []
    try:
        return [os.fsdecode(path) for path in given]
    except TypeError:
        raise ArgumentError(f"tables must be a path or a list of paths; got {tables!r}.") from None


def miss(cells: Sequence[Cell], chart: str | None = None) -> TableMissError:
    """The refusal under `table_only`, with a command that covers the cells, or all of `chart`."""
    (name, window, words), n, _ = cells[0]
    if chart is None:
        n1s = ",".join(map(str, sorted({cell.n1 for cell in cells} - {0, n})))
        options = f"--chart {name} --n {n} --n1 {n1s}"
        if window:
            options += f" --window {window}"
        if words:
            options += f" --pattern {','.join(words)}"
    else:
        options = f"--chart {chart} --n {n}"
    remedy = (
        f"Drop --table-only to compute it, or build a table and add --tables extra.h5:\n"
        f"  runscan build extra.h5 {options}"
        if n <= MAX_TABLE_N
        else f"Drop --table-only to compute it: `runscan build` stops at n = {MAX_TABLE_N}."
    )
    return TableMissError(
        f"no table covers this case of the {chart or name} chart at n = {n}. {remedy}"
    )


def _stamp(name: str) -> tuple[int, ...]:
    """Changes when the file is replaced. Where there is no file, `open_table` gives the message."""
    try:
        status = os.stat(name)  # noqa: PTH116 (making a Path would cost more than this)
    except OSError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns


@lru_cache(maxsize=8)
def _lookup(stamped: tuple[tuple[str, tuple[int, ...]], ...], table_only: bool) -> Lookup:
    return Lookup([open_table(Path(name).absolute()) for name, _ in stamped], table_only)


@cache
def _shipped(path: Path) -> Table:
    return Table(path)


@lru_cache(maxsize=_CACHED_DISTRIBUTIONS)
def _computed(cell: Cell) -> Tail:
    from runscan_builder._engines import ENGINES

    return ENGINES[cell.statistic.chart].on_miss(cell, track)
