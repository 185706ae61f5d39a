"""Reading a table file. Nothing is returned that has not passed its checksum."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from ._errors import TableError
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

_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_SUPERBLOCK_SIZE = 48
_CACHED_BLOCKS = 64
_RESTORE = "Copy it again from its source, or rebuild it with `runscan build`."


def shipped_paths() -> list[Path]:
    return sorted((Path(__file__).parent / "data").glob("*.h5"))


class Table:
    """A table file's index, and lookups through it.

    The file is open only during a read, as a plain read-only stream. So there is no lock to
    take, and no handle for threads or forked processes to share.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._check_superblock()
        with self._open() as file:
            self.format_version = self._checked_version(file.attrs)
            charts, self.index = file["charts"][:], file["blocks"][:]
            self.checksum = int(file.attrs["index_crc32"])
            if self.index.dtype != BLOCK or checksum(charts, self.index) != self.checksum:
                raise self._damaged("its index fails its checksum")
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
        with self._open() as file:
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
                    raise self._damaged(f"{self.charts[chart]} at n = {n} fails its checksum")
                yield block

    def _read_block(self, row: int) -> Block:
        (block,) = self.blocks([row])
        return block

    @contextmanager
    def _open(self) -> Iterator[h5py.File]:
        try:
            stream = self.path.open("rb")
        except OSError as error:
            raise self._unreadable(error) from error
        try:
            with stream, h5py.File(stream, "r") as file:
                yield file
        except TableError:
            raise
        except Exception as error:  # h5py reports damage under many exception types
            raise self._damaged(f"HDF5 reports: {error}") from error

    def _check_superblock(self) -> None:
        try:
            with self.path.open("rb") as stream:
                head = stream.read(_SUPERBLOCK_SIZE)
                size = stream.seek(0, 2)
        except OSError as error:
            raise self._unreadable(error) from error
        if not _SIGNATURE.startswith(head[:8]):
            raise self._foreign("it does not begin as an HDF5 file does")
        # Superblocks 2 and 3 with 8-byte addresses hold the file's length at byte 28.
        states_length = head[8:10] in (b"\x02\x08", b"\x03\x08")
        length = int.from_bytes(head[28:36], "little") if states_length else 0
        if size < max(length, _SUPERBLOCK_SIZE):
            raise TableError(
                f"table {self.path} is truncated: it ends after {size:,} bytes. {_RESTORE}"
            )

    def _checked_version(self, attributes: h5py.AttributeManager) -> int:
        if "format" not in attributes or bytes(np.bytes_(attributes["format"])) != FORMAT.encode():
            raise self._foreign("it is an HDF5 file of another kind")
        version = int(attributes["format_version"])
        if version > FORMAT_VERSION:
            raise TableError(
                f"table {self.path} has the newer format version {version}; this runscan reads "
                f"up to version {FORMAT_VERSION}. Upgrade runscan, or rebuild the table with it."
            )
        return version

    def _unreadable(self, error: OSError) -> TableError:
        if isinstance(error, FileNotFoundError):
            return TableError(
                f"table {self.path} is missing: no such file. Check the path given in --tables "
                "or RUNSCAN_TABLES, or make the table with `runscan build`."
            )
        return TableError(
            f"table {self.path} cannot be read: {error.strerror}. Give a readable .h5 file."
        )

    def _foreign(self, cause: str) -> TableError:
        return TableError(
            f"{self.path} is not a runscan table: {cause}. Give a file made by `runscan build`."
        )

    def _damaged(self, cause: str) -> TableError:
        return TableError(f"table {self.path} is damaged: {cause}. {_RESTORE}")


def _key(chart: Any, n: Any, window: Any) -> Any:
    return chart << 32 | n << 16 | window
