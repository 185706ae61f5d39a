"""The file of a chart whose limits rest on draws: for each length, a limit for each p-value."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._container import Container, Format, one_opening
from ._errors import TableError
from ._schema import checksum
from ._writer import FILTERS, new_container

ENTRY = np.dtype([("n", "<u2"), ("witness", "<u4"), ("crc32", "<u4")])
BOUND = np.dtype("<f8")
LIMIT = np.dtype("<i4")

_NO_WEIGHTS = np.empty(0, LIMIT)


class Ladder(NamedTuple):
    """The falling p-values that a table can report, and the draws for each n behind them."""

    bounds: NDArray[np.float64]
    draws: int


class Row(NamedTuple):
    """At this n, the chance that the statistic reaches `limits[j]` is at most `bounds[j]`."""

    n: int
    witness: int
    limits: NDArray[np.int32]
    weights: NDArray[np.int32] = _NO_WEIGHTS  # of a statistic that the builder tunes


class LimitTable:
    """A table's index, and its rows. Nothing is returned that has not passed its checksum."""

    chart: str
    format: ClassVar[Format]
    current_statistic: ClassVar[str]  # the name of the one that this runscan works out
    is_weighted: ClassVar[bool] = False

    def __init__(self, path: Path) -> None:
        self.path, self._container = path, Container(path)
        with one_opening(), self._container.open() as file:
            self.format_version = self._container.checked_version(self.format)
            self.statistic: str = file.attrs["statistic"].decode("ascii")
            self.ladder = Ladder(file["bounds"][:], int(file.attrs["draws"]))
            self._index = file["lengths"][:]
            self.checksum = int(file.attrs["index_crc32"])
            typed = self._index.dtype == ENTRY and self.ladder.bounds.dtype == BOUND
            if not typed or _checksum(self.statistic, self.ladder, self._index) != self.checksum:
                raise self._container.damaged("its index fails its checksum")
            self.builder_version: str = file.attrs["builder_version"].decode("ascii")
            self.grid: dict[str, Any] = json.loads(file.attrs["grid"])
        self.lengths: list[int] = self._index["n"].tolist()
        self.cell_count = len(self.lengths)

    def row(self, n: int) -> Row:
        """For one of `lengths`."""
        position = self.lengths.index(n)
        _, stored_witness, crc = self._index[position].item()
        with self._container.open() as file:
            limits = file["limits"][position]
            weights = file["weights"][position] if self.is_weighted else _NO_WEIGHTS
        fits = limits.dtype == weights.dtype == LIMIT and limits.shape == self.ladder.bounds.shape
        if not fits or checksum(limits, weights) != crc:
            raise self._container.damaged(f"its row for n = {n} fails its checksum")
        return Row(n, stored_witness, limits, weights)

    def rows(self) -> list[Row]:
        with one_opening():
            return [self.row(n) for n in self.lengths]

    def require(self, row: Row, witness: int | None) -> None:
        """Refuse a row unless this runscan's statistic gives its witness."""
        if self.statistic != self.current_statistic or row.witness != witness:
            raise TableError(
                f'table {self.path} belongs to another statistic: its row of "{self.statistic}" '
                f"for n = {row.n} does not fit the chart of this runscan. Build it again "
                f"with `runscan build --chart {self.chart}`."
            )

    @classmethod
    def write(
        cls,
        path: Path,
        ladder: Ladder,
        rows: Iterable[Row],
        grid: Mapping[str, Any],
        scratch: Path | None = None,
    ) -> None:
        """Write the rows, which come in order of n. `path` changes only if all goes well."""
        listed, name = list(rows), cls.current_statistic
        limits = np.array([row.limits for row in listed], LIMIT)
        weights = np.array([row.weights for row in listed], LIMIT)
        entries = zip(listed, map(checksum, limits, weights), strict=True)
        index = np.array([(row.n, row.witness, crc) for row, crc in entries], ENTRY)
        with new_container(path, cls.format, scratch) as (file, _):
            file.create_dataset("lengths", data=index, **FILTERS)
            file.create_dataset("bounds", data=ladder.bounds.astype(BOUND), **FILTERS)
            file.create_dataset("limits", data=limits, chunks=(1, limits.shape[1]), **FILTERS)
            if cls.is_weighted:
                file.create_dataset("weights", data=weights, **FILTERS)
            file.attrs["statistic"] = np.bytes_(name)
            file.attrs["draws"] = np.array(ladder.draws, "<u8")
            file.attrs["grid"] = np.bytes_(json.dumps(grid))
            file.attrs["index_crc32"] = np.array(_checksum(name, ladder, index), "<u4")


def _checksum(statistic: str, ladder: Ladder, index: NDArray[Any]) -> int:
    name, draws = np.array(statistic.encode("ascii")), np.array(ladder.draws, "<u8")
    return checksum(name, draws, ladder.bounds.astype(BOUND), index)
