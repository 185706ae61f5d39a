"""The kinds of table file: the exact counts of the 0/1 charts, and those that rest on draws."""

from collections.abc import Sized
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from ._container import SHIPPED, Container
from ._reader import Table, shipped_paths
from ._schema import CORRELATED_FORMAT, RANK_FORMAT

if TYPE_CHECKING:
    from ._limit_table import Ladder


class TableFile(Protocol):
    """What a table of any kind says of itself."""

    path: Path
    format_version: int
    builder_version: str
    checksum: int
    grid: dict[str, Any]
    cell_count: int  # its distributions


class SimulatedTable(TableFile, Protocol):
    """Limits of one chart's statistic, with a row for each of `lengths`."""

    chart: str
    statistic: str
    lengths: list[int]
    ladder: "Ladder"

    def rows(self) -> Sized: ...


class _Reader(NamedTuple):
    """Given by name, so that only those who use a chart wait for its code to load."""

    module: str
    name: str
    shipped: str


_SIMULATED = {
    RANK_FORMAT: _Reader("._ranks.table", "RankTable", "ranks.h5"),
    CORRELATED_FORMAT: _Reader("._correlated.table", "CorrelatedTable", "correlated.h5"),
}


def open_table(path: Path) -> Table | SimulatedTable:
    reader = _SIMULATED.get(Container(path).format_name())
    if reader is None:
        return Table(path)
    table: SimulatedTable = getattr(import_module(reader.module, __package__), reader.name)(path)
    return table


def all_shipped_paths() -> list[Path]:
    return [*shipped_paths(), *(SHIPPED / reader.shipped for reader in _SIMULATED.values())]
