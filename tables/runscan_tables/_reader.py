"""Reading a table file. Nothing is returned that has not passed its checksum."""

import json
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from ._container import SHIPPED, Container, Format, one_opening
from ._schema import (
    BLOCK,
    CELL,
    FORMAT,
    FORMAT_VERSION,
    VALUE,
    Block,
    chart_name,
    checksum,
    named_statistic,
)
from ._tail import Cell, Tail

_CACHED_BLOCKS = 64


def shipped_paths() -> list[Path]:
    """The shipped tables of this kind."""
    return [SHIPPED / "charts.h5", SHIPPED / "screen.h5"]


class Table:
    """A table file's index, and lookups through it."""

    def __init__(self, path: Path) -> None:
        self.path, self._container = path, Container(path)
        with one_opening(), self._container.open() as file:
            self.format_version = self._container.checked_version(Format(FORMAT, FORMAT_VERSION))
            charts, self.index = file["charts"][:], file["blocks"][:]
            self.checksum = int(file.attrs["index_crc32"])
            if self.index.dtype != BLOCK or checksum(charts, self.index) != self.checksum:
                raise self._container.damaged("its index fails its checksum")
            self.charts: list[str] = [name.decode("ascii") for name in charts]
            self.builder_version: str = file.attrs["builder_version"].decode("ascii")
            self.grid: dict[str, Any] = json.loads(file.attrs["grid"])
            self.cell_count, self.value_count = len(file["cells"]), len(file["values"])
        self.keys = _key(*(self.index[name].astype(np.int64) for name in ("chart", "n", "window")))
        self._block = lru_cache(_CACHED_BLOCKS)(self._read_block)

    def find(self, cell: Cell) -> Tail | None:
        """The cell's tail, or None if this table does not cover it."""
        name = chart_name(cell.statistic)
        if name not in self.charts:
            return None
        key = _key(self.charts.index(name), cell.n, cell.statistic.window)
        row = int(self.keys.searchsorted(key))
        if row == len(self.keys) or self.keys[row] != key:
            return None
        return self._block(row).tail(cell.n1)

    def blocks(self, rows: Iterable[int] | None = None) -> Iterator[Block]:
        """The blocks at these rows of the index; by default all, in their order on disk."""
        with self._container.open() as file:
            cells, values = file["cells"], file["values"]
            for row in self.index["cell_start"].argsort() if rows is None else rows:
                chart, n, window, direction, cell, value, *counts, crc = self.index[row].item()
                block = Block(
                    named_statistic(self.charts[chart], window),
                    n,
                    direction,
                    cells[cell : cell + counts[0]],
                    values[value : value + counts[1]],
                )
                typed = block.cells.dtype == CELL and block.values.dtype == VALUE
                if not typed or checksum(block.cells, block.values) != crc:
                    raise self._container.damaged(
                        f"{self.charts[chart]} at n = {n} fails its checksum"
                    )
                yield block

    def _read_block(self, row: int) -> Block:
        (block,) = self.blocks([row])
        return block


def _key(chart: Any, n: Any, window: Any) -> Any:
    return chart << 32 | n << 16 | window
