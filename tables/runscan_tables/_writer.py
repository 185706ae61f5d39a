"""Writing a table file."""

import io
import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from ._container import Format
from ._output import replacing
from ._schema import BLOCK, CELL, FORMAT, FORMAT_VERSION, VALUE, Block, Rows, chart_name, checksum
from ._version import __version__

FILTERS = {"shuffle": True, "compression": "gzip", "fletcher32": True, "track_times": False}

_CHUNK = 8192


def write_table(
    path: Path, blocks: Iterable[Block], grid: Mapping[str, Any], scratch: Path | None = None
) -> None:
    """Write the blocks, holding one at a time. `path` changes only if all goes well."""
    with new_container(path, Format(FORMAT, FORMAT_VERSION), scratch) as (file, raw):
        _fill(file, blocks, grid, raw)


@contextmanager
def new_container(
    path: Path, kind: Format, scratch: Path | None = None
) -> Iterator[tuple[h5py.File, "_PatientFile"]]:
    """A table file of any kind to fill, and the stream under it, whose `failure` ends the work.

    Give each dataset the FILTERS, and write text attributes with `np.bytes_`: strings of
    variable length live in a heap that HDF5 does not checksum.
    """
    with replacing(path, scratch) as temporary, _PatientFile(temporary, "w+") as raw:
        try:
            with h5py.File(raw, "w", libver=("v110", "v110")) as file:
                file.attrs["format"] = np.bytes_(kind.name)
                file.attrs["format_version"] = np.array(kind.version, "<u4")
                file.attrs["builder_version"] = np.bytes_(__version__)
                yield file, raw
        finally:
            if raw.failure:
                raise raw.failure


class _PatientFile(io.FileIO):
    """Keeps a failed write from HDF5, which cannot close a file after one and may crash."""

    failure: OSError | None = None

    def write(self, data: Any, /) -> int:
        whole = rest = memoryview(data).cast("B")
        try:
            while rest and not self.failure:
                rest = rest[super().write(rest) :]
        except OSError as error:
            self.failure = error
        return len(whole)

    def truncate(self, size: int | None = None, /) -> int:
        try:
            return super().truncate(size)
        except OSError as error:
            self.failure = error
            return 0


def _fill(
    file: h5py.File, blocks: Iterable[Block], grid: Mapping[str, Any], raw: _PatientFile
) -> None:
    cells, values = (
        file.create_dataset(name, (0,), dtype, maxshape=(None,), chunks=(_CHUNK,), **FILTERS)
        for name, dtype in (("cells", CELL), ("values", VALUE))
    )
    names: dict[str, int] = {}
    rows = []
    for block in blocks:
        if raw.failure:
            return
        chart = names.setdefault(chart_name(block.statistic), len(names))
        key = (chart, block.n, block.statistic.window, block.direction)
        starts = (_append(cells, block.cells), _append(values, block.values))
        counts = (len(block.cells), len(block.values))
        rows.append((*key, *starts, *counts, checksum(block.cells, block.values)))

    charts = np.array([name.encode("ascii") for name in names])
    index = np.array(sorted(rows), BLOCK)
    file.create_dataset("charts", data=charts, **FILTERS)
    file.create_dataset("blocks", data=index, chunks=(min(len(index), _CHUNK),), **FILTERS)

    file.attrs["grid"] = np.bytes_(json.dumps(grid))
    file.attrs["index_crc32"] = np.array(checksum(charts, index), "<u4")


def _append(dataset: h5py.Dataset, rows: Rows) -> int:
    start = len(dataset)
    if len(rows):
        dataset.resize((start + len(rows),))
        dataset[start:] = rows
    return start
