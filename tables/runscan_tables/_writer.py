"""Writing a table file."""

import io
import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from ._output import replacing
from ._schema import BLOCK, CELL, FORMAT, FORMAT_VERSION, VALUE, Block, Rows, chart_name, checksum
from ._version import __version__

_CHUNK = 8192
_FILTERS = {"shuffle": True, "compression": "gzip", "fletcher32": True, "track_times": False}


def write_table(
    path: Path, blocks: Iterable[Block], grid: Mapping[str, Any], scratch: Path | None = None
) -> None:
    """Write the blocks, holding one at a time. `path` changes only if all goes well."""
    with replacing(path, scratch) as temporary, _PatientFile(temporary, "w+") as raw:
        try:
            with h5py.File(raw, "w", libver=("v110", "v110")) as file:
                _fill(file, blocks, grid, raw)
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
        file.create_dataset(name, (0,), dtype, maxshape=(None,), chunks=(_CHUNK,), **_FILTERS)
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
    file.create_dataset("charts", data=charts, **_FILTERS)
    file.create_dataset("blocks", data=index, chunks=(min(len(index), _CHUNK),), **_FILTERS)

    # Fixed-length strings: variable-length ones live in a heap that HDF5 does not checksum.
    file.attrs["format"] = np.bytes_(FORMAT)
    file.attrs["format_version"] = np.array(FORMAT_VERSION, "<u4")
    file.attrs["builder_version"] = np.bytes_(__version__)
    file.attrs["grid"] = np.bytes_(json.dumps(grid))
    file.attrs["index_crc32"] = np.array(checksum(charts, index), "<u4")


def _append(dataset: h5py.Dataset, rows: Rows) -> int:
    start = len(dataset)
    if len(rows):
        dataset.resize((start + len(rows),))
        dataset[start:] = rows
    return start
