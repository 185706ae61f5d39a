"""The cells of a column, sorted by how they are written."""

from collections import Counter
from collections.abc import Collection, Iterator
from functools import cached_property
from itertools import chain

import numpy as np

from runscan_tables._errors import InputError

from ..._base.arrays import Bits, Floats
from ..._base.progress import track
from ..notices import as_argument, quoted
from ..rows.table import JOINT, DataTable
from ..syntax.quantities import without_limit
from ..syntax.tokens import for_float, is_missing, notation_of, shape_of

_BLOCK = 20_000


class WrittenColumn:
    """Each distinct shape is a number's notation, a missing value, or not a number."""

    def __init__(self, table: DataTable, at: int, cells: list[str]) -> None:
        self.table, self.at, self.cells = table, at, cells
        if at not in table.shape_counts:
            table.shape_counts[at] = Counter(chain.from_iterable(self._shape_blocks()))
        self.counts = table.shape_counts[at]
        self.notations = {shape: found for shape in self.counts if (found := notation_of(shape))}
        self.non_numeric = [s for s in self.counts if s not in self.notations and not is_missing(s)]

    def _shape_blocks(self) -> Iterator[list[str]]:
        for start in range(0, len(self.cells), _BLOCK):
            yield shape_of(JOINT.join(self.cells[start : start + _BLOCK])).split(JOINT)

    @cached_property
    def shapes(self) -> list[str]:
        """Of each cell. Equal shapes are one string in memory."""
        distinct = {shape: shape for shape in self.counts}
        return list(map(distinct.__getitem__, chain.from_iterable(self._shape_blocks())))

    def place(self, row: int) -> str:
        return self.table.place(row, self.at)

    def not_a_number(self, row: int, fault: str) -> InputError:
        cell = self.cells[row]
        return InputError(
            f"{self.place(row)}: {quoted(cell)} {fault}. Correct it, or treat "
            f"it as missing with --missing {as_argument(cell)}"
        )

    def non_detect(self, row: int) -> InputError:
        cell = self.cells[row]
        return InputError(
            f"{self.place(row)}: {quoted(cell)} is not a number. If it means below the detection "
            f"limit, pass --below {as_argument(without_limit(cell))}"
        )

    def having(self, shapes: Collection[str]) -> Bits:
        """A flag for each cell of one of these shapes."""
        if not shapes:
            return np.zeros(len(self.cells), bool)
        return np.fromiter(map(set(shapes).__contains__, self.shapes), bool, len(self.shapes))

    def values(self, mark: str) -> Floats:
        """NaN for each cell that is no number."""
        parts = {shape: slice(n.start, n.stop) for shape, n in self.notations.items()}
        are_bare = all(parts.get(shape) == slice(0, len(shape)) for shape in self.counts)
        values = np.empty(len(self.cells))
        for start in track(range(0, len(self.cells), _BLOCK), "blocks of values"):
            block = slice(start, start + _BLOCK)
            texts = self.cells[block]
            if not are_bare:
                pairs = zip(texts, self.shapes[block], strict=True)
                texts = [cell[parts[shape]] if shape in parts else "nan" for cell, shape in pairs]
            joined = JOINT.join(texts)
            if (rewritten := for_float(joined, mark)) != joined:
                texts = rewritten.split(JOINT)
            values[block] = np.fromiter(map(float, texts), np.float64, len(texts))
        return values
